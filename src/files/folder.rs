//! An output folder, whose files are replaced whole and together.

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

    /// Where drafts are written: beside the saved work, which git ignores, if there is any.
    fn scratch(&self) -> Self {
        Self(Some(self.0.join(Self::WORK)).filter(|work| work.is_dir()).unwrap_or(self.0.clone()))
    }

    fn draft(&self, content: &[u8]) -> io::Result<NamedTempFile> {
        let mut draft = self.scratch().new_file(DRAFT, "")?;
        draft.as_file_mut().write_all(content)?;
        Ok(draft)
    }

    /// Writes every file in full before any is replaced. Runs take turns where the file
    /// system has locks, so the files in the folder come from one run.
    pub fn publish(&self, files: &[(&str, &str)]) -> Result<()> {
        let lock = File::open(&self.0).ok().filter(|folder| folder.lock().is_ok());
        let failure = |name: &str, cause| Error::io("write", &self.0.join(name), cause);
        let mut drafts = Vec::new();
        for (name, content) in files {
            let synced = |draft: NamedTempFile| draft.as_file().sync_data().map(|()| draft);
            drafts.push(self.draft(content.as_bytes()).and_then(synced).map_err(|e| failure(name, e))?);
        }
        for ((name, _), draft) in files.iter().zip(drafts) {
            draft.persist(self.0.join(name)).map_err(|error| failure(name, error.error))?;
        }
        drop(lock);
        self.remove_old_drafts();
        Ok(())
    }

    /// Drafts that a killed run left. A recent one may belong to a run on another machine.
    fn remove_old_drafts(&self) {
        for entry in fs::read_dir(self.scratch().0).into_iter().flatten().flatten() {
            let age = || entry.metadata().ok()?.modified().ok()?.elapsed().ok();
            if entry.file_name().to_string_lossy().starts_with(DRAFT)
                && age().is_some_and(|age| age.as_secs() > 3600)
            {
                let _ = fs::remove_file(entry.path());
            }
        }
    }
}
