//! An output folder, whose files are replaced whole and together.

use super::backups::Ledger;
use crate::error::{Error, Result};
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use tempfile::{Builder, NamedTempFile};

const DRAFT: &str = ".eulersum-draft-";

pub struct Folder(PathBuf);

impl Folder {
    /// The subfolder for saved work.
    pub const WORK: &str = ".work";

    /// Makes the folder, and refuses now if `names` could not be written in it later.
    pub fn open(path: &Path, names: &[&str]) -> Result<Self> {
        if path.as_os_str().is_empty() {
            return Err(Error::invalid("the name of the output folder is empty"));
        }
        let refusal = |cause| Error::io("write in the output folder", path, cause);
        if path.exists() && !path.is_dir() {
            return Err(refusal(io::Error::other("it is a file")));
        }
        let folder = Self(path.into());
        fs::create_dir_all(path).and_then(|()| folder.new_file(DRAFT, "")).map_err(refusal)?;
        match names.iter().map(|name| path.join(name)).find(|file| file.is_dir()) {
            Some(file) => Err(Error::io("write", &file, "it is a folder")),
            None => Ok(folder),
        }
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    /// A new file that is removed again unless it is kept. Others may read it, as the umask allows.
    pub fn new_file(&self, prefix: &str, suffix: &str) -> io::Result<NamedTempFile> {
        let create = |path: &Path| File::options().append(true).create_new(true).open(path);
        Builder::new().prefix(prefix).suffix(suffix).make_in(&self.0, create)
    }

    /// The folder for saved work inside `out`, made if need be and hidden from git.
    pub fn for_work(out: &Path) -> Result<Self> {
        let work = Self::open(&out.join(Self::WORK), &[])?;
        if !work.0.join(".gitignore").exists() {
            work.replace(".gitignore", "*\n")?;
        }
        Ok(work)
    }

    fn draft(&self, content: &str) -> io::Result<NamedTempFile> {
        let mut draft = self.new_file(DRAFT, "")?;
        draft.as_file_mut().write_all(content.as_bytes())?;
        draft.as_file().sync_data().map(|()| draft)
    }

    /// Replaces a file that no user edits, whole or not at all.
    pub fn replace(&self, name: &str, content: &str) -> Result<()> {
        let path = self.0.join(name);
        let written = self.draft(content).and_then(|draft| Ok(draft.persist(&path)?));
        written.map(drop).map_err(|cause| Error::io("write", &path, cause))
    }

    /// Waits for other runs, where the file system has locks. NFS shares a lock between
    /// machines only on a regular file that is open for writing.
    fn lock(&self) -> Option<File> {
        let file = File::options().create(true).append(true).open(self.0.join("lock")).ok()?;
        file.lock().is_ok().then_some(file)
    }

    /// Writes every file in full before any is replaced, and keeps what was not ours as a backup.
    /// Runs take turns, so the files in the folder come from one run.
    pub fn publish(&self, files: &[(&str, &str)]) -> Result<()> {
        let work = Self::for_work(&self.0)?;
        let failure = |name: &str, cause| Error::io("write", &self.0.join(name), cause);
        let mut drafts = Vec::new();
        for (name, content) in files {
            drafts.push(work.draft(content).map_err(|cause| failure(name, cause))?);
        }
        let _lock = work.lock();
        let mut ledger = Ledger::read(&work.0);
        for (name, content) in files {
            ledger.make_way(&self.0, name, content)?;
        }
        work.replace(Ledger::NAME, &ledger.text())?;
        for ((name, _), draft) in files.iter().zip(drafts) {
            draft.persist(self.0.join(name)).map_err(|error| failure(name, error.error))?;
        }
        work.remove_old_drafts();
        Ok(())
    }

    /// Drafts that a killed run left. A recent one may belong to a run on another machine.
    fn remove_old_drafts(&self) {
        for entry in fs::read_dir(&self.0).into_iter().flatten().flatten() {
            let age = || entry.metadata().ok()?.modified().ok()?.elapsed().ok();
            if entry.file_name().to_string_lossy().starts_with(DRAFT)
                && age().is_some_and(|age| age.as_secs() > 3600)
            {
                let _ = fs::remove_file(entry.path());
            }
        }
    }
}
