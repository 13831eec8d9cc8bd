//! Saved work: records that are appended as they come, and checked when they are read.
//!
//! Each process writes its own log, so runs and shards need no locks. A line is
//! `checksum key payload`; the key is a hash of all that decides the payload.

use crate::base::error::{Error, Result};
use crate::base::files::Folder;
use rayon::prelude::*;
use sha2::{Digest, Sha256};
use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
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
    /// This process's log, and its length.
    log: Mutex<Option<(Arc<Log>, u64)>>,
}

struct Log {
    path: PathBuf,
    /// Only our own log stays open, since there may be thousands.
    file: Option<File>,
}

/// Where a record stands. Payloads are not kept in memory.
#[derive(Clone)]
pub struct Place {
    log: Arc<Log>,
    offset: u64,
    length: usize,
}

/// What was read from the logs.
#[derive(Default)]
pub struct Saved {
    pub records: HashMap<u128, Place>,
    pub damaged: usize,
}

fn checked(line: &[u8]) -> Option<(u128, &str)> {
    let (checksum, rest) = str::from_utf8(line).ok()?.split_once(' ')?;
    let (key, payload) = rest.split_once(' ')?;
    (u128::from_str_radix(checksum, 16) == Ok(hash(rest)))
        .then_some((u128::from_str_radix(key, 16).ok()?, payload))
}

/// Fills `buffer` from `offset` on. Threads may read one file at the same time.
#[cfg(unix)]
fn read_at(file: &File, buffer: &mut [u8], offset: u64) -> io::Result<()> {
    std::os::unix::fs::FileExt::read_exact_at(file, buffer, offset)
}

/// The same on Windows. A read that falls short fails the record's checksum.
#[cfg(windows)]
fn read_at(file: &File, buffer: &mut [u8], offset: u64) -> io::Result<()> {
    std::os::windows::fs::FileExt::seek_read(file, buffer, offset).map(drop)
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
            let (mut saved, mut end) = (Saved::default(), 0);
            let log = Arc::new(Log { path: log.clone(), file: None });
            for line in BufReader::with_capacity(1 << 16, file).split(b'\n').map_while(io::Result::ok) {
                let place = Place { log: log.clone(), offset: end, length: line.len() };
                end += line.len() as u64 + 1;
                match checked(&line) {
                    Some((key, _)) if wanted(&key) => drop(saved.records.insert(key, place)),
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

    /// The payloads of records that were sound when they were found.
    pub fn read<'a>(&self, places: impl IntoIterator<Item = &'a Place>) -> Result<Vec<String>> {
        let mut open: Option<(&Path, File)> = None;
        let mut read = |Place { log, offset, length }: &'a Place| {
            if log.file.is_none() && open.as_ref().is_none_or(|(path, _)| *path != log.path) {
                open = Some((&log.path, File::open(&log.path)?));
            }
            let (file, mut line) =
                (log.file.as_ref().or(open.as_ref().map(|(_, file)| file)), vec![0; *length]);
            file.map(|file| read_at(file, &mut line, *offset)).transpose()?;
            checked(&line)
                .map(|(_, payload)| payload.into())
                .ok_or(io::Error::other("it was changed during the run"))
        };
        let failure = |cause| {
            Error::io("read the saved work in", &self.path, format!("{cause}; give the same command again"))
        };
        places.into_iter().map(|place| read(place).map_err(failure)).collect()
    }

    fn new_log(&self) -> Result<(Arc<Log>, u64)> {
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_micros();
        let log = self.folder()?.new_file(&format!("{now:020}-"), SUFFIX).and_then(|log| Ok(log.keep()?));
        let (file, path) = log.map_err(|cause| self.failure(cause))?;
        Ok((Arc::new(Log { path, file: Some(file) }), 0))
    }

    fn failure(&self, cause: io::Error) -> Error {
        Error::io("save work in", &self.path, format!("{cause}; the same command will go on from here"))
    }

    /// `payload` is one line.
    pub fn save(&self, key: u128, payload: &str) -> Result<Place> {
        let record = format!("{key:032x} {payload}");
        let line = format!("{:032x} {record}\n", hash(&record));
        let mut slot = self.log.lock().unwrap_or_else(PoisonError::into_inner);
        // A log that failed may end in half a line, so it is not put back.
        let (log, offset) = slot.take().map_or_else(|| self.new_log(), Ok)?;
        log.file
            .iter()
            .try_for_each(|mut file| file.write_all(line.as_bytes()))
            .map_err(|cause| self.failure(cause))?;
        *slot = Some((log.clone(), offset + line.len() as u64));
        Ok(Place { log, offset, length: line.len() - 1 })
    }
}
