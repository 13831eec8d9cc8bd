//! Saved work: records that are appended as they come, and checked when they are read.
//!
//! Each process writes its own log, so runs and shards need no locks. A line is
//! `checksum key payload`; the key is a hash of all that decides the payload.

use crate::error::{Error, Result};
use crate::files::Folder;
use rayon::prelude::*;
use sha2::{Digest, Sha256};
use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::SystemTime;

/// Names the layout of a log.
const SUFFIX: &str = ".v1.log";

/// 128 bits of SHA-256.
pub fn hash(text: &str) -> u128 {
    Sha256::digest(text).iter().take(16).fold(0, |hash, byte| hash << 8 | u128::from(*byte))
}

pub struct Store {
    out: PathBuf,
    /// `DIR/.work`, which need not exist until something is saved.
    path: PathBuf,
    log: Mutex<Option<File>>,
}

/// What was read from the logs.
#[derive(Default)]
pub struct Saved {
    pub records: HashMap<u128, String>,
    pub damaged: usize,
}

fn checked(line: &[u8]) -> Option<(u128, &str)> {
    let (checksum, rest) = str::from_utf8(line).ok()?.split_once(' ')?;
    let (key, payload) = rest.split_once(' ')?;
    (u128::from_str_radix(checksum, 16) == Ok(hash(rest)))
        .then_some((u128::from_str_radix(key, 16).ok()?, payload))
}

impl Store {
    pub fn in_folder(out: &Path) -> Self {
        Self { out: out.into(), path: out.join(Folder::WORK), log: Mutex::new(None) }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Makes the folder, and hides it from git.
    pub fn folder(&self) -> Result<Folder> {
        Folder::for_work(&self.out)
    }

    /// The sound records whose keys are `wanted`. Of two with one key, the later counts.
    pub fn load(&self, wanted: impl Fn(&u128) -> bool + Sync) -> Saved {
        let paths = fs::read_dir(&self.path).into_iter().flatten().flatten().map(|entry| entry.path());
        let mut logs: Vec<_> =
            paths.filter(|log| log.to_string_lossy().ends_with(SUFFIX) && log.is_file()).collect();
        logs.sort();
        let read = |log: &PathBuf| {
            let Ok(file) = File::open(log) else { return Saved { damaged: 1, ..Saved::default() } };
            let mut saved = Saved::default();
            for line in BufReader::new(file).split(b'\n').map_while(io::Result::ok) {
                match checked(&line) {
                    Some((key, payload)) if wanted(&key) => drop(saved.records.insert(key, payload.into())),
                    Some(_) => {}
                    None => saved.damaged += 1,
                }
            }
            saved
        };
        logs.par_iter().map(read).reduce(Saved::default, |mut earlier, later| {
            earlier.records.extend(later.records);
            Saved { damaged: earlier.damaged + later.damaged, ..earlier }
        })
    }

    fn new_log(&self) -> Result<File> {
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_micros();
        let log = self.folder()?.new_file(&format!("{now:020}-"), SUFFIX).and_then(|log| Ok(log.keep()?.0));
        log.map_err(|cause| self.failure(cause))
    }

    fn failure(&self, cause: io::Error) -> Error {
        Error::io("save work in", &self.path, format!("{cause}; the same command will go on from here"))
    }

    /// `payload` is one line.
    pub fn save(&self, key: u128, payload: &str) -> Result<()> {
        let record = format!("{key:032x} {payload}");
        let line = format!("{:032x} {record}\n", hash(&record));
        let mut slot = self.log.lock().unwrap_or_else(PoisonError::into_inner);
        // A log that failed may end in half a line, so it is not put back.
        let mut log = slot.take().map_or_else(|| self.new_log(), Ok)?;
        log.write_all(line.as_bytes()).map_err(|cause| self.failure(cause))?;
        *slot = Some(log);
        Ok(())
    }
}
