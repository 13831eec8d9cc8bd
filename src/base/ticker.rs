//! A chore that a thread of its own repeats while other work goes on.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;

/// The chore is repeated as long as this lives.
pub struct Ticker {
    _end: Sender<()>,
}

impl Ticker {
    /// `chore` is first done after `pause`, and returns the next pause. If no thread can be had, it is never done.
    pub fn start(mut pause: Duration, mut chore: impl FnMut(Duration) -> Duration + Send + 'static) -> Self {
        let (_end, ended) = mpsc::channel();
        let _ = std::thread::Builder::new().spawn(move || {
            while ended.recv_timeout(pause) == Err(RecvTimeoutError::Timeout) {
                pause = chore(pause);
            }
        });
        Self { _end }
    }
}
