//! A manuscript with the files that it inputs, as one text.

use super::Markup;
use super::authorship::{LineRange, our_lines, separate};
use super::clean::without_comments;
use super::scan::{group, skip_spaces, tokens};
use crate::base::files::read_text;
use std::path::{Path, PathBuf};

/// The most files that are read, and how deep they may lie. Each may input another twice.
const MOST_FILES: usize = 2000;
const DEEPEST: usize = 32;

#[derive(Default)]
pub struct Whole {
    pub text: String,
    /// For each stretch of lines: its first line in `text`, its file, and its first line there.
    stretches: Vec<(usize, String, usize)>,
    lines: usize,
    /// The lines of `text` that our templates wrote, in order.
    ours: Vec<LineRange>,
    /// The files that are being read, the outermost first.
    open: Vec<PathBuf>,
    files_read: usize,
}

impl Whole {
    pub fn of(path: &Path, source: &str, markup: Markup) -> Self {
        let mut whole = Self::default();
        whole.include(path, source, markup, path.parent().unwrap_or(Path::new("")));
        whole
    }

    /// The file and the line there, for a line of the whole.
    pub fn place(&self, line: usize) -> (&str, usize) {
        let before = &self.stretches[..self.stretches.partition_point(|stretch| stretch.0 <= line)];
        before.last().map_or(("", line), |(first, file, own)| (file, own + line - first))
    }

    /// The author's text, and that of our templates. Both keep the line numbers of the whole.
    pub fn by_writer(&self) -> (String, String) {
        separate(&self.text, &self.ours)
    }

    /// `ours` are the lines of `source` that our templates wrote.
    fn append(&mut self, path: &Path, source: &str, part: std::ops::Range<usize>, ours: &[LineRange]) {
        let own_line = 1 + source[..part.start].matches('\n').count();
        let count = 1 + source[part.clone()].matches('\n').count();
        self.stretches.push((self.lines + 1, path.display().to_string(), own_line));
        for range in ours {
            let (first, last) = (own_line.max(*range.start()), (own_line + count - 1).min(*range.end()));
            if first <= last {
                self.ours.push(self.lines + 1 + first - own_line..=self.lines + 1 + last - own_line);
            }
        }
        self.lines += count;
        self.text.extend([&source[part], " \n"]);
    }

    fn include(&mut self, path: &Path, source: &str, markup: Markup, root: &Path) {
        self.open.push(path.canonicalize().unwrap_or_default());
        let (visible, mut done) = (without_comments(source, markup), 0);
        let ours = our_lines(source);
        for (at, command) in
            tokens(&visible, 0).filter(|(_, token)| ["\\input", "\\include", "\\subfile"].contains(token))
        {
            let (name, end) = file_name(&visible, at + command.len());
            let folders = [root, path.parent().unwrap_or(root)];
            let mut candidates = folders
                .into_iter()
                .flat_map(|folder| [format!("{name}.tex"), name.into()].map(|name| folder.join(name)));
            let is_new = |file: &PathBuf| file.canonicalize().is_ok_and(|file| !self.open.contains(&file));
            let has_room = at >= done && self.open.len() < DEEPEST && self.files_read < MOST_FILES;
            let file = candidates.find(|file| file.is_file()).filter(|file| has_room && is_new(file));
            if let Some((text, file)) = file.and_then(|file| Some((read_text(&file).ok()?, file))) {
                self.files_read += 1;
                self.append(path, &visible, done..at, &ours);
                self.include(&file, &text, markup, root);
                done = end;
            }
        }
        self.append(path, &visible, done..visible.len(), &ours);
        self.open.pop();
    }
}

/// The name in braces, or up to the next space, and the position after it.
fn file_name(text: &str, at: usize) -> (&str, usize) {
    if let Some(inside) = group(text, at) {
        return (text[inside.clone()].trim(), inside.end + 1);
    }
    let start = skip_spaces(text, at);
    let name = text[start..].split(|c: char| c.is_whitespace() || c == '\\').next().unwrap_or("");
    (name, start + name.len())
}
