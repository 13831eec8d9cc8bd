//! Tables that took long, kept in the user's cache folder. Whatever is wrong with a file, the table is derived again.

use super::table::{Monomial, Table};
use super::words::unknowns;
use crate::base::files::Folder;
use etcetera::BaseStrategy;
use rug::Integer;
use sha2::{Digest, Sha256};
use std::path::{Path, PathBuf};

/// It rises with any change to the table of a level, or to this format.
fn version(level: u32) -> u32 {
    if level == 6 { 2 } else { 1 }
}

/// In `$EULERSUM_CACHE`, or else in the folder `eulersum` of the user's cache. Nowhere if that variable is empty.
pub fn file(level: u32, weight: u32) -> Option<PathBuf> {
    let folder = match std::env::var_os("EULERSUM_CACHE") {
        Some(folder) => PathBuf::from(Some(folder).filter(|folder| !folder.is_empty())?),
        None => etcetera::choose_base_strategy().ok()?.cache_dir().join("eulersum"),
    };
    Some(folder.join(format!("level-{level}-weight-{weight}.v{}.table", version(level))))
}

/// The first line of a file. The checksum covers what the table is for.
fn header(level: u32, weight: u32, body: &str) -> String {
    let name = format!("eulersum table {} {level} {weight}", version(level));
    let digest = Sha256::new().chain_update(&name).chain_update(body).finalize();
    format!("{name} {}", digest.iter().map(|byte| format!("{byte:02x}")).collect::<String>())
}

/// After the header come the basis, the denominator, and a line for each unknown.
pub fn save(file: &Path, level: u32, weight: u32, table: &Table) {
    let mut lines =
        vec![serde_json::to_string(&table.basis).unwrap_or_default(), format!("{:x}", table.denominator)];
    for word in unknowns(level, weight, weight) {
        lines.push(table.numerators[&word].iter().map(|n| format!("{n:x}")).collect::<Vec<_>>().join(" "));
    }
    let body = lines.join("\n");
    if let (Some(folder), Some(name)) = (file.parent(), file.file_name().and_then(|name| name.to_str())) {
        // A cache that cannot be written only costs time.
        let _ = Folder::open(folder)
            .and_then(|folder| folder.replace(name, &format!("{}\n{body}", header(level, weight, &body))));
    }
}

/// The table in a file, if its header and its checksum are right.
pub fn load(file: &Path, level: u32, weight: u32) -> Option<Table> {
    // Reading a pipe or a device might never end.
    if !file.is_file() {
        return None;
    }
    let text = std::fs::read_to_string(file).ok()?;
    let (first_line, body) = text.split_once('\n')?;
    if first_line != header(level, weight, body) {
        return None;
    }
    let mut lines = body.lines();
    let basis: Vec<Monomial> = serde_json::from_str(lines.next()?).ok()?;
    let denominator = hexadecimal(lines.next()?)?;
    let mut rows = Vec::new();
    for word in unknowns(level, weight, weight) {
        rows.push((word, lines.next()?.split(' ').map(hexadecimal).collect::<Option<_>>()?));
    }
    Some(Table { basis, denominator, numerators: rows.into_iter().collect() })
}

fn hexadecimal(text: &str) -> Option<Integer> {
    Integer::from_str_radix(text, 16).ok()
}
