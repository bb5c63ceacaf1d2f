//! Reads and saves the site's files so that no update is lost.
//!
//! A page that can save takes a lock on the site's folder at its first read, and keeps it until the
//! request ends. The lock is the system's, so it binds other processes too, and dies with its own.
//! Any other page reads without it: a save replaces a file in one step, so a reader sees it whole.
//!
//! A router may read a file before it dispatches to a page that saves. What it read is checked on
//! entering that page. If it has changed, the request starts again, this time with the lock.

use std::cell::RefCell;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::errors::failure;
use crate::platform::folder::{Area, Folder, Place, file_error};
use crate::{Result, Str};

/// Only the lock's holder writes it, so one name will do, and a crash leaves at most one a folder.
const UNFINISHED: &str = ".wallaby-save";

thread_local! {
    static TRANSACTION: RefCell<Transaction> = RefCell::default();
}

#[derive(Default)]
struct Transaction {
    may_save: bool,
    lock: Option<File>,
    /// The files that were read without the lock, and what they held.
    unlocked_reads: Vec<(PathBuf, Option<Str>)>,
    must_restart: bool,
}

impl Transaction {
    fn lock(&mut self) -> Result {
        if self.lock.is_none() {
            let locked =
                File::open(&Folder::get().root).and_then(|root| root.lock().map(|()| root));
            self.lock = Some(locked.map_err(|error| file_error("lock", "/", &error))?);
            self.must_restart =
                !std::mem::take(&mut self.unlocked_reads).into_iter().all(is_current);
        }
        if self.must_restart {
            return Err(failure("FileError", "a file has changed, so the request starts again"));
        }
        Ok(())
    }
}

fn is_current((path, text): (PathBuf, Option<Str>)) -> bool {
    let metadata = fs::metadata(&path).ok().filter(fs::Metadata::is_file);
    Place { path, metadata }.read().is_ok_and(|now| now.as_deref() == text.as_deref())
}

/// Says that the request may go on to save, so that what it reads must not change under it.
pub fn read_for_update() -> Result {
    TRANSACTION.with_borrow_mut(|transaction| {
        transaction.may_save = true;
        if transaction.unlocked_reads.is_empty() { Ok(()) } else { transaction.lock() }
    })
}

/// The text of a file; none if there is no such file.
pub(crate) fn read(area: Area<'_>, path: &str) -> Result<Option<Str>> {
    TRANSACTION.with_borrow_mut(|transaction| {
        if transaction.may_save {
            transaction.lock()?;
        }
        let place = area.locate(path)?;
        let text = place.read().map_err(|error| file_error("read", path, &error))?.map(Str::from);
        let read = (place.path, text.clone());
        if transaction.lock.is_none() && transaction.unlocked_reads.last() != Some(&read) {
            transaction.unlocked_reads.push(read);
        }
        Ok(text)
    })
}

/// Creates or replaces a file. When this returns, the new content is on the disk.
pub(crate) fn save(area: Area<'_>, path: &str, content: &[u8]) -> Result {
    TRANSACTION.with_borrow_mut(Transaction::lock)?;
    replace(&area.locate(path)?, content).map_err(|error| file_error("save", path, &error))
}

fn replace(place: &Place, content: &[u8]) -> io::Result<()> {
    let folder = place.path.parent().filter(|_| !place.path.is_dir());
    let folder = folder.ok_or(io::ErrorKind::IsADirectory)?;
    create_folder(folder)?;
    let unfinished = folder.join(UNFINISHED);
    // If it cannot be removed, creating it fails and says why.
    let _ = fs::remove_file(&unfinished);
    let mut file = File::create_new(&unfinished)?;
    let mut complete = || {
        if let Some(old) = &place.metadata {
            file.set_permissions(old.permissions())?;
        }
        file.write_all(content)?;
        file.sync_all()?;
        fs::rename(&unfinished, &place.path)
    };
    complete().inspect_err(|_| drop(fs::remove_file(&unfinished)))?;
    File::open(folder)?.sync_all()
}

/// A new folder lasts only once the one that names it has reached the disk.
fn create_folder(folder: &Path) -> io::Result<()> {
    let Some(parent) = folder.parent().filter(|_| !folder.is_dir()) else { return Ok(()) };
    create_folder(parent)?;
    fs::create_dir(folder)?;
    File::open(parent)?.sync_all()
}

/// Whether the request has to be run again. It keeps the lock, so that happens at most once.
pub(super) fn take_restart() -> bool {
    TRANSACTION.with_borrow_mut(|transaction| std::mem::take(&mut transaction.must_restart))
}

/// Gives up the lock.
pub(super) fn finish() {
    TRANSACTION.take();
}
