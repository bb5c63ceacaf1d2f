//! `file`: a file that stays open between reads and writes.

use std::cell::RefCell;
use std::fs::{self, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::os::unix::fs::OpenOptionsExt;
use std::rc::Rc;
use std::sync::{Arc, Mutex};

use rustward_prelude::{Result, plain_data, trace};

use super::{Doing, absolute_path};
use crate::error::Fault;
use crate::thread::locked;
use crate::{Buffer, CREATE, Item, Parcel, Printable, READONLY, Reference, TRUNC};

/// A variable's file. Copies, in any thread, share the open file and its position.
#[derive(Clone, Default)]
pub struct File(Rc<RefCell<Arc<Opened>>>);

#[derive(Default)]
struct Opened {
    path: String,
    /// Empty before the file is opened and after it is closed.
    handle: Mutex<Option<fs::File>>,
}

trace!(File);
plain_data!(File);

/// Opens a file to read and write. Flags: `CREATE`, `TRUNC`, `READONLY`.
#[doc(alias = "OpenFile")]
pub fn open_file(path: &str, flags: i64) -> Result<File> {
    let path = absolute_path(path)?;
    let writes = flags & READONLY == 0;
    let mut options = OpenOptions::new();
    options.mode(0o644);
    if flags & CREATE != 0 && !fs::exists(&path).unwrap_or(true) {
        options.clone().append(true).create(true).open(&path).doing("open", &path)?;
    }
    let handle = options.read(true).write(writes).open(&path).doing("open", &path)?;
    if flags & TRUNC != 0 {
        handle.set_len(0).doing("truncate", &path)?;
    }
    Ok(File::of(Arc::new(Opened { path, handle: Mutex::new(Some(handle)) })))
}

impl File {
    /// Reads at most `size` bytes; none at the end of the file.
    #[doc(alias = "Read")]
    pub fn read(&self, size: i64) -> Result<Buffer> {
        let size = u64::try_from(size).map_err(|_| Fault::InvalidParameter.error())?;
        self.using("read", |handle, _| {
            // A pipe or a terminal gives what it has, and is not waited on for the rest.
            let mut bytes = vec![0; size.min(handle.metadata()?.len().max(1 << 16)) as usize];
            let length = handle.read(&mut bytes)?;
            bytes.truncate(length);
            Ok(Buffer::from(bytes))
        })
    }

    /// Writes bytes, and returns the file.
    #[doc(alias = "Write")]
    pub fn write(&self, buffer: &Buffer) -> Result<File> {
        self.using("write", |handle, _| handle.write_all(&buffer.contents())).map(|()| self.clone())
    }

    /// Moves to an offset from the start (0), from here (1) or from the end (2), and returns it.
    #[doc(alias = "SetPos")]
    pub fn seek(&self, offset: i64, origin: i64) -> Result<i64> {
        let target = match origin {
            0 => SeekFrom::Start(offset as u64),
            1 => SeekFrom::Current(offset),
            2 => SeekFrom::End(offset),
            _ => return Err(Fault::InvalidParameter.error()),
        };
        self.using("seek", |handle, _| handle.seek(target)).map(|position| position as i64)
    }

    /// Closes the file.
    #[doc(alias = "CloseFile")]
    pub fn close(&self) -> Result<()> {
        locked(&self.opened().handle)
            .take()
            .map(drop)
            .ok_or_else(|| Fault::InvalidParameter.error())
    }

    pub(super) fn using<T>(
        &self,
        action: &str,
        work: impl FnOnce(&mut fs::File, &str) -> io::Result<T>,
    ) -> Result<T> {
        let opened = self.opened();
        let mut handle = locked(&opened.handle);
        let handle = handle.as_mut().ok_or_else(|| Fault::InvalidParameter.error())?;
        work(handle, &opened.path).doing(action, &opened.path)
    }

    fn of(opened: Arc<Opened>) -> Self {
        Self(Rc::new(RefCell::new(opened)))
    }

    fn opened(&self) -> Arc<Opened> {
        self.0.borrow().clone()
    }
}

impl PartialEq for File {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Printable for File {
    fn print_to(&self, output: &mut Vec<u8>) {
        self.opened().path.print_to(output);
    }
}

impl Item for File {
    fn initial() -> Self {
        Self::default()
    }

    fn copied(&self) -> Self {
        Self::of(self.opened())
    }

    fn pack(&self) -> Parcel<Self> {
        let opened = self.opened();
        Parcel::new(move || Self::of(Arc::clone(&opened)))
    }
}

impl Reference for File {
    fn overwrite(&self, source: &Self) {
        self.0.replace(source.opened());
    }
}
