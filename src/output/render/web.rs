//! A catalog as a web page, written a few rows at a time.
//!
//! The built-in template prints the variable `cut` around the sums of each family. With a mark there, the
//! page is rendered once without sums, and the sums are rendered in stretches, cut out, and put in.

use super::appendix::{CUT, lost_cut};
use super::legend::Legend;
use super::page::{self, Family, Index, Page};
use super::templates::{DEFAULT_TITLE, Templates};
use crate::base::error::Result;
use crate::base::parallel;
use crate::base::progress::Progress;
use crate::catalog::{Entry, Title};
use std::ops::Range;

/// Gives `write` each row's number and its text, in order. `set` makes the texts of a stretch of rows.
fn each_row(
    stage: &'static str,
    count: usize,
    set: impl Fn(Range<usize>) -> Result<Vec<String>> + Sync,
    mut write: impl FnMut(usize, &str) -> Result<()> + Send,
) -> Result<()> {
    let (progress, mut rows) = (Progress::new(stage, count), 0..);
    parallel::in_order(count, set, |texts| {
        progress.advance(texts.len());
        texts.iter().zip(&mut rows).try_for_each(|(text, row)| write(row, text))
    })
}

/// The JSON for the page's script.
fn write_data(index: &Index, mut write: impl FnMut(&str) -> Result<()> + Send) -> Result<()> {
    write("{\"sums\":[")?;
    let set = |rows: Range<usize>| {
        rows.map(|row| Ok(format!("{}{}", if row > 0 { "," } else { "" }, index.data(row)?))).collect()
    };
    each_row("rows exported", index.count(), set, |_, text| write(text))?;
    write(&format!("],\"definitions\":{}}}", page::definitions()))
}

impl Templates {
    /// Gives `write` the web page in stretches. A user's template for it gets all rows at once.
    pub fn stream_page(
        &self,
        title: Option<&Title>,
        entries: &[Entry],
        mut write: impl FnMut(&str) -> Result<()> + Send,
    ) -> Result<()> {
        let (index, legend) = (Index::new(entries, self.layout)?, Legend::of(entries.iter()));
        let mut frame =
            index.frame(title.unwrap_or(&Title { text: DEFAULT_TITLE.into(), ..Title::default() }));
        if self.has_own_page {
            return write(&self.render_page(&legend, &filled(frame, &index)?, "")?);
        }
        frame.data = CUT.into();
        let frame = self.render_page(&legend, &frame, CUT)?;
        let (body, end) = frame.rsplit_once(CUT).ok_or_else(lost_cut)?;
        // These stand before each family's sums, and after the last family's.
        let mut joints = body.split(CUT).step_by(2);
        let set = |rows| self.articles(&index, rows);
        each_row("rows set", index.count(), set, |row, article| {
            if index.begins_a_family(row) {
                write(joints.next().ok_or_else(lost_cut)?)?;
            }
            write(article)
        })?;
        write(joints.next().ok_or_else(lost_cut)?)?;
        write_data(&index, &mut write)?;
        write(end)
    }

    /// The markup of each of some rows. Each is rendered as a family of its own, to have cuts around it.
    fn articles(&self, index: &Index, rows: Range<usize>) -> Result<Vec<String>> {
        let mut page = Page::default();
        for row in rows {
            let mut family = Family::default();
            family.sums.push(index.sum(row)?);
            page.families.push(family);
        }
        let text = self.render_page(&Legend::of([].into_iter()), &page, CUT)?;
        Ok(text.split(CUT).skip(1).step_by(2).map(String::from).collect())
    }
}

/// The frame of a page, with all its sums and its data.
fn filled(mut page: Page, index: &Index) -> Result<Page> {
    let sums = parallel::try_map(&Vec::from_iter(0..index.count()), |&row| index.sum(row))?;
    let mut families_begun = 0;
    for (row, sum) in sums.into_iter().enumerate() {
        families_begun += usize::from(index.begins_a_family(row));
        page.families[families_begun - 1].sums.push(sum);
    }
    write_data(index, |text| {
        page.data += text;
        Ok(())
    })?;
    Ok(page)
}
