//! Telling our own unedited output from a user's file, and keeping the user's.

use crate::base::error::{Error, Result};
use crate::base::progress::note;
use sha2::{Digest, Sha256};
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// Lines `checksum name` for the files that we wrote in a folder.
pub struct Ledger(Vec<String>);

fn line(name: &str, content: Sha256) -> String {
    let checksum: String = content.finalize().iter().map(|byte| format!("{byte:02x}")).collect();
    format!("{checksum} {name}")
}

fn checksum_of(path: &Path) -> io::Result<Sha256> {
    let (mut file, mut checksum, mut buffer) = (File::open(path)?, Sha256::new(), vec![0; 1 << 16]);
    while let length @ 1.. = file.read(&mut buffer)? {
        checksum.update(&buffer[..length]);
    }
    Ok(checksum)
}

impl Ledger {
    pub const NAME: &str = "written";

    /// A ledger that is missing or damaged only causes backups.
    pub fn read(work: &Path) -> Self {
        Self(
            fs::read_to_string(work.join(Self::NAME)).unwrap_or_default().lines().map(String::from).collect(),
        )
    }

    pub fn text(&self) -> String {
        self.0.iter().map(|line| format!("{line}\n")).collect()
    }

    /// Prepares for `content` to replace the file `name`, which is at `path`: backs that up unless it is ours, or
    /// the same. Our old file stays listed, since the run may be killed before it is replaced.
    pub fn make_way(&mut self, path: &Path, name: &str, content: Sha256) -> Result<()> {
        let new = line(name, content);
        let present = path.is_file().then(|| checksum_of(path).ok()).flatten().map(|old| line(name, old));
        let ours = present.filter(|old| *old == new || self.0.contains(old));
        if ours.is_none() && path.symlink_metadata().is_ok() {
            let backup = back_up(path).map_err(|cause| Error::io("keep a backup of", path, cause))?;
            note(format_args!(
                "note: {} is not known to be our unedited output, so it is kept as {}",
                path.display(),
                backup.display()
            ));
        }
        self.0.retain(|old| old.split_once(' ').is_some_and(|(_, file)| file != name));
        self.0.extend(ours.filter(|old| *old != new).into_iter().chain([new]));
        Ok(())
    }
}

/// Moves a file to the first free name of the form `appendix.tex.1.bak`.
fn back_up(path: &Path) -> io::Result<PathBuf> {
    for number in 1.. {
        let backup = path.with_added_extension(format!("{number}.bak"));
        // Creating the name claims it, even against a run that holds no lock.
        match File::create_new(&backup) {
            Ok(_) => return fs::rename(path, &backup).map(|()| backup),
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            Err(error) => return Err(error),
        }
    }
    Err(io::Error::other("every name is taken"))
}
