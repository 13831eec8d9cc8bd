//! A catalog as LaTeX, whole or a few rows at a time.
//!
//! The built-in styles print the variable `cut` around the loops over families and blocks. With a mark
//! there, parts that were rendered in parallel can be cut out and joined.

use super::blocks::Equation;
use super::escape::escape;
use super::legend::Legend;
use super::templates::{DEFAULT_TITLE, Templates, heading};
use crate::base::error::{Error, Result};
use crate::base::parallel;
use crate::base::progress::Progress;
use crate::catalog::{Entry, Title};
use rayon::prelude::*;
use serde::Serialize;
use std::ops::Range;
use tera::Context;

/// No title that LaTeX can set holds it.
pub(super) const CUT: &str = "\0cut\0";
const BLOCKS_IN_A_PART: usize = 4;

/// The fragment to `\input`, and a whole document around it. Or a stretch of both.
pub struct Pages {
    pub appendix: String,
    pub standalone: String,
}

impl Pages {
    pub const NAMES: [&str; 2] = ["appendix.tex", "standalone.tex"];

    fn shared(text: String) -> Self {
        Self { appendix: text.clone(), standalone: text }
    }
}

#[derive(Serialize)]
struct Section<'a, Blocks> {
    title: &'a str,
    blocks: Blocks,
}

type Blocks<'a> = Vec<Vec<Equation<'a>>>;

fn same_title(a: &Entry, b: &Entry) -> bool {
    a.family_tex == b.family_tex && (a.family == b.family || escape(&a.family) == escape(&b.family))
}

pub(super) fn lost_cut() -> Error {
    Error::invalid("a title holds a NUL character")
}

/// The rows that have been set so far.
#[derive(Default)]
struct Cursor {
    done: usize,
    last: Option<Entry>,
    /// The text that ends the section of `last`.
    closing: String,
}

impl Templates {
    fn sections<'a>(&self, entries: &'a [Entry]) -> Result<Vec<(String, Blocks<'a>)>> {
        parallel::try_map(&entries.chunk_by(same_title).collect::<Vec<_>>(), |&family| {
            Ok((heading(&family[0].family, &family[0].family_tex), self.layout.blocks(family)?))
        })
    }

    fn around(
        &self,
        title: Option<&Title>,
        legend: &Legend,
        families: &impl Serialize,
        cut: &str,
    ) -> Result<Pages> {
        let mut context = self.context_with(legend);
        context
            .insert("title", &title.map_or(DEFAULT_TITLE.into(), |title| heading(&title.text, &title.tex)));
        context.insert("families", families);
        context.insert("cut", cut);
        let appendix = self.render(&self.style, &context)?;
        context.insert("appendix", &appendix);
        Ok(Pages { standalone: self.render("standalone", &context)?, appendix })
    }

    pub fn pages(&self, title: Option<&Title>, entries: &[Entry]) -> Result<Pages> {
        let sections = self.sections(entries)?;
        let families: Vec<_> = sections.iter().map(|(title, blocks)| Section { title, blocks }).collect();
        self.around(title, &Legend::of(entries.iter()), &families, "")
    }

    /// The opening of a section, some of its blocks, and its closing.
    fn part(&self, plain: &Context, section: &Section<&[Vec<Equation>]>) -> Result<[String; 3]> {
        let mut context = plain.clone();
        context.insert("families", &[section]);
        let text = self.render(&self.style, &context)?;
        match text.split(CUT).collect::<Vec<_>>()[..] {
            [_, opening, blocks, closing, _] => Ok([opening, blocks, closing].map(String::from)),
            _ => Err(lost_cut()),
        }
    }

    /// Sets the entries that follow the cursor. Unless they are the last, their last block waits for more.
    fn advance(&self, cursor: &mut Cursor, entries: &[Entry], are_last: bool) -> Result<Vec<String>> {
        let mut sections = self.sections(entries)?;
        let waiting = sections.last_mut().filter(|_| !are_last).and_then(|(_, blocks)| blocks.pop());
        let count = entries.len() - waiting.map_or(0, |block| block.len());
        let goes_on = cursor.last.as_ref().is_some_and(|last| same_title(last, &entries[0]));
        let mut parts = Vec::new();
        for (i, (title, blocks)) in sections.iter().enumerate() {
            let opens = |j| j == 0 && (i > 0 || !goes_on);
            parts.extend(
                blocks
                    .chunks(BLOCKS_IN_A_PART)
                    .enumerate()
                    .map(|(j, blocks)| (opens(j), Section { title, blocks })),
            );
        }
        let mut plain = self.context_with(&Legend::of([].into_iter()));
        plain.insert("cut", CUT);
        let (texts, mut text) =
            (parallel::try_map(&parts, |(_, section)| self.part(&plain, section))?, Vec::new());
        for ((opens, _), [opening, blocks, closing]) in parts.iter().zip(texts) {
            if *opens {
                text.extend([std::mem::replace(&mut cursor.closing, closing), opening]);
            }
            text.push(blocks);
        }
        (cursor.done, cursor.last) = (cursor.done + count, entries[..count].last().cloned());
        sections.into_par_iter().flat_map(|(_, blocks)| blocks).for_each(drop);
        Ok(text)
    }

    /// Gives `write` the pages of `count` rows in stretches. A user's template gets all rows at once.
    pub fn stream(
        &self,
        title: Option<&Title>,
        legend: &Legend,
        count: usize,
        read: impl Fn(Range<usize>) -> Result<Vec<Entry>> + Sync,
        mut write: impl FnMut(Pages) -> Result<()> + Send,
    ) -> Result<()> {
        let read =
            |range| Ok(parallel::by_stretches(range, &read)?.into_iter().flatten().collect::<Vec<_>>());
        if !self.is_built_in {
            return write(self.pages(title, &read(0..count)?)?);
        }
        let frame = self.around(title, legend, &[Section { title: "", blocks: [(); 0] }], CUT)?;
        let halves =
            |text: &str| Some((text.split_once(CUT)?.0.to_string(), text.rsplit_once(CUT)?.1.to_string()));
        let (appendix, standalone) =
            halves(&frame.appendix).zip(halves(&frame.standalone)).ok_or_else(lost_cut)?;
        write(Pages { appendix: appendix.0, standalone: standalone.0 })?;
        let (mut cursor, progress) = (Cursor::default(), Progress::new("rows set", count));
        let next = || {
            let range = cursor.done..count.min(cursor.done + parallel::window());
            if range.is_empty() {
                return Ok(None);
            }
            let entries = read(range.clone())?;
            let texts = self.advance(&mut cursor, &entries, range.end == count)?;
            progress.advance(cursor.done - range.start);
            Ok(Some((texts, entries)))
        };
        // The entries too are freed while the next are set.
        parallel::pipeline(next, |(texts, _)| write(Pages::shared(texts.concat())))?;
        write(Pages::shared(cursor.closing))?;
        write(Pages { appendix: appendix.1, standalone: standalone.1 })
    }
}
