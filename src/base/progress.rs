//! What a run says on stderr: notes, and progress as a bar or as occasional lines.

use super::ticker::Ticker;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};
use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, Write};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

/// When stderr last showed progress.
static LAST_SIGN: Mutex<Option<Instant>> = Mutex::new(None);

fn last_sign() -> std::sync::MutexGuard<'static, Option<Instant>> {
    LAST_SIGN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Work without steps to count. While it lives, a long silence is broken by a line with the time so far.
pub struct Waiting {
    _ticker: Ticker,
}

impl Waiting {
    pub fn new(activity: &'static str) -> Self {
        let start = Instant::now();
        let break_the_silence = move |pause| {
            if last_sign().is_none_or(|sign| sign.elapsed() >= pause) {
                note(format_args!("still {activity}: {} so far", duration(start.elapsed().as_secs_f64())));
            }
            next_pause(start.elapsed())
        };
        Self { _ticker: Ticker::start(Duration::from_secs(3), break_the_silence) }
    }
}

/// The pauses between lines double, so that the log of a long run stays short.
fn next_pause(elapsed: Duration) -> Duration {
    elapsed.clamp(Duration::from_secs(5), Duration::from_secs(300))
}

/// Writes a line to stderr. A closed stderr does not stop the work.
pub fn note(line: impl Display) {
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

/// A duration as a person would say it.
pub fn duration(seconds: f64) -> String {
    match seconds {
        ..1.0 => format!("{seconds:.2} s"),
        ..120.0 => format!("{seconds:.1} s"),
        ..7200.0 => format!("{:.1} min", seconds / 60.0),
        _ => format!("{:.1} h", seconds / 3600.0),
    }
}

/// `1 sum`, `2 sums`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// One stage of a run.
pub struct Progress {
    bar: ProgressBar,
    /// When a log gets its next line.
    next_line: Mutex<Duration>,
}

impl Progress {
    pub fn new(stage: impl Into<Cow<'static, str>>, steps: usize) -> Self {
        let style = ProgressStyle::with_template("{msg} {wide_bar} {pos}/{len}, {eta} left");
        let bar = ProgressBar::with_draw_target(Some(steps as u64), ProgressDrawTarget::stderr())
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
            .with_message(stage)
            .with_finish(ProgressFinish::AndClear);
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(500));
        }
        Self { bar, next_line: Mutex::new(Duration::from_secs(2)) }
    }

    pub fn step(&self) {
        self.advance(1);
    }

    pub fn advance(&self, steps: usize) {
        self.bar.inc(steps as u64);
        if !self.bar.is_hidden() {
            *last_sign() = Some(Instant::now());
            return;
        }
        let mut next = self.next_line.lock().unwrap_or_else(PoisonError::into_inner);
        let elapsed = self.bar.elapsed();
        if elapsed >= *next && Some(self.bar.position()) != self.bar.length() {
            *next = elapsed + next_pause(elapsed);
            *last_sign() = Some(Instant::now());
            let (done, all) = (self.bar.position(), self.bar.length().unwrap_or(0));
            let left = elapsed.as_secs_f64() * all.saturating_sub(done) as f64 / done as f64;
            note(format_args!("{}: {done} of {all}, about {} left", self.bar.message(), duration(left)));
        }
    }
}
