//! The temporary files in which output is written, and clearing away those that a killed run left.
//!
//! A run locks a draft before it writes in it, and the system frees the lock when the run ends in any way.
//! So a draft that has content and no lock is abandoned.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::Path;
use std::time::Duration;
use tempfile::{Builder, NamedTempFile};

const PREFIX: &str = ".eulersum-draft-";
/// Where no lock can tell, a draft that has not been written for this long is taken to be abandoned.
const LONGEST_PAUSE: Duration = Duration::from_secs(3600);

/// A new file that is removed again unless it is kept. Others may read it, as the umask allows.
pub fn new_file(folder: &Path, prefix: &str, suffix: &str) -> io::Result<NamedTempFile> {
    let create = |path: &Path| File::options().read(true).append(true).create_new(true).open(path);
    Builder::new().prefix(prefix).suffix(suffix).make_in(folder, create)
}

pub fn new_draft(folder: &Path) -> io::Result<NamedTempFile> {
    let draft = new_file(folder, PREFIX, "")?;
    // Some file systems have no locks.
    let _ = draft.as_file().lock();
    Ok(draft)
}

pub fn remove_abandoned(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let is_draft = entry.file_name().to_string_lossy().starts_with(PREFIX)
            && entry.file_type().is_ok_and(|kind| kind.is_file());
        if is_draft && is_abandoned(&entry.path()).unwrap_or(false) {
            let _ = fs::remove_file(entry.path());
        }
    }
}

fn is_abandoned(draft: &Path) -> io::Result<bool> {
    let metadata = draft.metadata()?;
    let is_old = metadata.modified()?.elapsed().is_ok_and(|pause| pause > LONGEST_PAUSE);
    // An empty draft takes no room, and its run may be about to lock it.
    if metadata.len() == 0 {
        return Ok(is_old);
    }
    Ok(match File::open(draft)?.try_lock_shared() {
        Ok(()) => true,
        Err(TryLockError::WouldBlock) => false,
        Err(TryLockError::Error(_)) => is_old,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::io::Write;

    #[test]
    fn a_draft_in_use_is_left_alone() {
        let folder = tempfile::tempdir().unwrap();
        let (empty, mut begun) = (new_draft(folder.path()).unwrap(), new_draft(folder.path()).unwrap());
        begun.write_all(b"text").unwrap();
        remove_abandoned(folder.path());
        assert!(empty.path().exists() && begun.path().exists());
    }
}
