//! An output folder, whose files are replaced whole and together.

use super::backups::Ledger;
use super::drafts::{self, new_draft, remove_abandoned};
use super::links;
use crate::base::error::{Error, Result};
use crate::base::ticker::Ticker;
use rayon::prelude::*;
use sha2::{Digest, Sha256};
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;
use tempfile::NamedTempFile;

pub struct Folder(PathBuf);

/// A file on its way to the folder. It is removed unless it is published.
pub struct Draft {
    name: &'static str,
    /// The file that it will replace. This is no link.
    target: PathBuf,
    file: NamedTempFile,
    checksum: Sha256,
}

impl Draft {
    pub fn add(&mut self, text: &str) -> Result<()> {
        self.checksum.update(text);
        self.file
            .as_file_mut()
            .write_all(text.as_bytes())
            .map_err(|cause| Error::io("write", &self.target, cause))
    }

    /// Waits until the disk has it.
    fn sync(&self) -> Result<()> {
        self.file.as_file().sync_data().map_err(|cause| Error::io("write", &self.target, cause))
    }
}

/// Sends the drafts to the disk while `work` writes them, so that little is left to wait for.
pub fn syncing<T>(drafts: &mut [Draft], work: impl FnOnce(&mut [Draft]) -> T) -> T {
    // Files that are opened anew leave any error of the disk for the last sync to find.
    let files: Vec<File> = drafts.iter().filter_map(|draft| File::open(draft.file.path()).ok()).collect();
    let _ticker = Ticker::start(Duration::from_millis(100), move |pause| {
        files.iter().for_each(|file| drop(file.sync_data()));
        pause
    });
    work(drafts)
}

impl Folder {
    /// The subfolder for saved work.
    pub const WORK: &str = ".work";

    /// Makes the folder, and refuses now if nothing can be written in it.
    pub fn open(path: &Path) -> Result<Self> {
        if path.as_os_str().is_empty() {
            return Err(Error::invalid("the name of the output folder is empty"));
        }
        let refusal = |cause| Error::io("write in the output folder", path, cause);
        if path.exists() && !path.is_dir() {
            return Err(refusal(io::Error::other("it is a file")));
        }
        fs::create_dir_all(path).and_then(|()| new_draft(path)).map_err(refusal)?;
        Ok(Self(path.into()))
    }

    /// Makes the folder, and refuses now if `names` could not be written in it later.
    /// The drafts of killed runs go first, since they may be what fills the disk.
    pub fn for_output(path: &Path, names: &[&str]) -> Result<Self> {
        remove_abandoned(&path.join(Self::WORK));
        let folder = Self::open(path)?;
        let mut targets = Vec::new();
        for name in names {
            let refusal = |cause| Error::io("write", &path.join(name), cause);
            let target = folder.prepare(name).map_err(refusal)?;
            if let Some(other) = targets.iter().position(|earlier| *earlier == target) {
                return Err(refusal(io::Error::other(format!("it is the same file as {}", names[other]))));
            }
            targets.push(target);
        }
        Ok(folder)
    }

    /// Makes sure that a draft can replace the file `name`, and returns the canonical path of that file.
    fn prepare(&self, name: &str) -> io::Result<PathBuf> {
        let path = self.0.join(name);
        let target = links::followed(&path)?;
        if target.is_dir() {
            return Err(io::Error::other("it is a folder"));
        }
        if target != path {
            if path.exists() && !path.is_file() {
                return Err(io::Error::other("it is a link to something that is not a regular file"));
            }
            remove_abandoned(links::folder_of(&target));
            let is_closed = |cause: io::Error| {
                io::Error::other(format!("it is a link to {}: {}", target.display(), cause.kind()))
            };
            new_draft(links::folder_of(&target)).map_err(is_closed)?;
        }
        links::canonical(&target)
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    /// A new file that is removed again unless it is kept. Others may read it, as the umask allows.
    pub fn new_file(&self, prefix: &str, suffix: &str) -> io::Result<NamedTempFile> {
        drafts::new_file(&self.0, prefix, suffix)
    }

    /// The folder for saved work inside `out`, made if need be and hidden from git.
    pub fn for_work(out: &Path) -> Result<Self> {
        let work = Self::open(&out.join(Self::WORK))?;
        if !work.0.join(".gitignore").exists() {
            work.replace(".gitignore", "*\n")?;
        }
        Ok(work)
    }

    fn written(&self, content: &str) -> io::Result<NamedTempFile> {
        let mut draft = new_draft(&self.0)?;
        draft.as_file_mut().write_all(content.as_bytes())?;
        draft.as_file().sync_data().map(|()| draft)
    }

    /// Replaces a file that no user edits, whole or not at all.
    pub fn replace(&self, name: &str, content: &str) -> Result<()> {
        let path = self.0.join(name);
        let written = self.written(content).and_then(|draft| Ok(draft.persist(&path)?));
        written.map(drop).map_err(|cause| Error::io("write", &path, cause))
    }

    /// Waits for other runs, where the file system has locks. NFS shares a lock between
    /// machines only on a regular file that is open for writing.
    fn lock(&self) -> Option<File> {
        let file = File::options().create(true).append(true).open(self.0.join("lock")).ok()?;
        file.lock().is_ok().then_some(file)
    }

    /// A link is written through. Its draft lies beside the file at its end, which may be on another disk.
    pub fn draft(&self, name: &'static str) -> Result<Draft> {
        let (work, path) = (Self::for_work(&self.0)?, self.0.join(name));
        let refusal = |cause| Error::io("write", &path, cause);
        let target = links::followed(&path).map_err(refusal)?;
        let folder = if target == path { work.path() } else { links::folder_of(&target) };
        let file = new_draft(folder).map_err(refusal)?;
        Ok(Draft { name, target, file, checksum: Sha256::new() })
    }

    /// Every file is on the disk in full before any is replaced, and what was not ours is kept as a backup.
    /// Runs take turns, so the files in the folder come from one run.
    pub fn publish(&self, drafts: Vec<Draft>) -> Result<()> {
        let work = Self::for_work(&self.0)?;
        drafts.par_iter().map(Draft::sync).collect::<Vec<_>>().into_iter().collect::<Result<()>>()?;
        let _lock = work.lock();
        let mut ledger = Ledger::read(&work.0);
        for draft in &drafts {
            ledger.make_way(&draft.target, draft.name, draft.checksum.clone())?;
        }
        work.replace(Ledger::NAME, &ledger.text())?;
        for Draft { file, target, .. } in drafts {
            file.persist(&target).map_err(|error| Error::io("write", &target, error.error))?;
        }
        Ok(())
    }
}
