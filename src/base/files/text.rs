//! Text from a file, whatever its encoding and line ends.

use crate::base::error::{Error, Result};
use crate::base::progress::note;
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::fs::File;
use std::io::{self, BufRead, Read};
use std::path::Path;

/// The most that is read from a pipe or a device, which may never end.
const LONGEST_STREAM: u64 = 1 << 29;

/// The text of `path`, or of standard input for `-`, with `\n` line ends.
pub fn read_text(path: &Path) -> Result<String> {
    let bytes = read_bytes(path).map_err(|cause| Error::io("read", path, cause))?;
    let (text, guessed) = decode(bytes).map_err(|cause| Error::io("read", path, cause))?;
    if let Some(line) = guessed {
        note(format_args!(
            "note: {}:{line}: text that is not UTF-8 was read as Windows-1252; \
             if it is in another code page, save it as UTF-8",
            path.display()
        ));
    }
    Ok(text)
}

/// Calls `action` with each line of standard input and its number, as soon as the line has come.
pub fn each_line_of_input(mut action: impl FnMut(usize, &str) -> Result<()>) -> Result<()> {
    let unreadable = |cause| Error::io("read", Path::new("-"), cause);
    let mut input = io::stdin().lock();
    if marked_encoding(input.fill_buf().map_err(unreadable)?).is_some() {
        drop(input);
        return (1..)
            .zip(read_text(Path::new("-"))?.lines())
            .try_for_each(|(number, line)| action(number, line));
    }
    let mut number = 0;
    for bytes in input.take(LONGEST_STREAM).split(b'\n') {
        let bytes = bytes.map_err(unreadable)?;
        let text = String::from_utf8(bytes)
            .unwrap_or_else(|error| WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into());
        for line in text.trim_end_matches(['\r', '\x1a', '\0']).split('\r') {
            number += 1;
            action(number, line)?;
        }
    }
    Ok(())
}

fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let source: Box<dyn Read> = match path.to_str() {
        Some("-") => Box::new(io::stdin()),
        _ if path.is_file() => return std::fs::read(path),
        _ => Box::new(File::open(path)?),
    };
    let mut bytes = Vec::new();
    if source.take(LONGEST_STREAM).read_to_end(&mut bytes)? as u64 == LONGEST_STREAM {
        return Err(io::Error::other("the stream is longer than 512 MB; save it as a file"));
    }
    Ok(bytes)
}

/// The encoding that the first bytes show, and the length of its mark.
fn marked_encoding(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    let zeros = |parity| bytes.iter().take(400).skip(parity).step_by(2).filter(|b| **b == 0).count();
    let most = bytes.len().min(400) / 4;
    Encoding::for_bom(bytes).or(match (zeros(0) > most, zeros(1) > most) {
        (false, true) => Some((UTF_16LE, 0)),
        (true, false) => Some((UTF_16BE, 0)),
        _ => None,
    })
}

/// The text, and the first line that rests on a guess at the code page.
fn decode(bytes: Vec<u8>) -> std::result::Result<(String, Option<usize>), String> {
    let kinds: [(&[u8], &str); 6] = [
        (b"PK\x03\x04", "a workbook or a zip archive"),
        (b"\xd0\xcf\x11\xe0", "an Office document"),
        (b"%PDF", "a PDF"),
        (b"\x1f\x8b", "compressed with gzip"),
        (b"\xff\xfe\0\0", "UTF-32"),
        (b"\0\0\xfe\xff", "UTF-32"),
    ];
    if let Some((_, kind)) = kinds.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(format!("it is {kind}; save it as plain UTF-8 text"));
    }
    let (mut text, guessed) = match marked_encoding(&bytes) {
        Some((encoding, mark)) => {
            let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
            (
                text.ok_or(format!("it begins as {} text, but is damaged or cut short", encoding.name()))?
                    .into(),
                None,
            )
        }
        None => String::from_utf8(bytes).map(|text| (text, None)).unwrap_or_else(|error| {
            let before = &error.as_bytes()[..error.utf8_error().valid_up_to()];
            let line = 1 + before.iter().filter(|b| **b == b'\n').count();
            // Two editors may have written the file, so lines that are UTF-8 stay so.
            let lines = error.as_bytes().split_inclusive(|b| *b == b'\n');
            let guess = |line| WINDOWS_1252.decode_without_bom_handling(line).0;
            (
                lines.map(|line| str::from_utf8(line).map_or_else(|_| guess(line), Into::into)).collect(),
                Some(line),
            )
        }),
    };
    text.truncate(text.trim_end_matches(['\0', '\x1a']).len());
    if text.contains('\0') {
        return Err("it is not text: it has NUL bytes".into());
    }
    if text.contains(['\r', '\u{feff}']) {
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n").replace('\u{feff}', "");
    }
    Ok((text, guessed))
}

/// Turns positions in a text into line numbers.
pub struct Lines(Vec<usize>);

impl Lines {
    pub fn of(text: &str) -> Self {
        Self(text.match_indices('\n').map(|(at, _)| at).collect())
    }

    /// The line of the byte at `offset`, counted from 1.
    pub fn at(&self, offset: usize) -> usize {
        1 + self.0.partition_point(|&end| end < offset)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let units = || "a,é\r\nb\r\n".encode_utf16();
        let little: Vec<u8> = units().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = units().flat_map(u16::to_be_bytes).collect();
        let marked = [[b"\xff\xfe", &little[..]].concat(), [b"\xfe\xff", &big[..]].concat()];
        for bytes in marked.into_iter().chain([little, big, "\u{feff}a,é\rb\r\x1a".into()]) {
            assert_eq!(decode(bytes).unwrap(), ("a,é\nb\n".into(), None));
        }
        assert_eq!(decode(b"a\n\xe9".into()).unwrap(), ("a\né".into(), Some(2)));
        assert_eq!(decode(b"\xc3\xa9\n\xe9".into()).unwrap(), ("é\né".into(), Some(2)));
    }

    #[test]
    fn what_is_not_text_is_named() {
        assert!(decode(b"PK\x03\x04...".into()).unwrap_err().contains("workbook"));
        assert!(decode(b"\xff\xfea\0b".into()).unwrap_err().contains("cut short"));
    }
}
