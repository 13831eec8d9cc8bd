//! The file that a name in the output folder stands for, when it is a symbolic link.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

/// As many links in a row as Linux follows.
const LONGEST_CHAIN: usize = 40;

/// Where the links from `path` end. The file there need not exist yet.
pub fn followed(path: &Path) -> io::Result<PathBuf> {
    let mut end = path.to_path_buf();
    for _ in 0..=LONGEST_CHAIN {
        if !end.is_symlink() {
            return Ok(end);
        }
        end = folder_of(&end).join(fs::read_link(&end)?);
    }
    Err(io::Error::other("its links go round in a circle"))
}

pub fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// One spelling for all the paths to a file that is no link. Its folder must exist.
pub fn canonical(file: &Path) -> io::Result<PathBuf> {
    Ok(folder_of(file).canonicalize()?.join(file.file_name().unwrap_or_default()))
}
