//! `file`: a file that stays open between reads and writes.

use std::cell::RefCell;
use std::fs::{self, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::os::unix::fs::OpenOptionsExt;
use std::rc::Rc;
use std::sync::{Arc, Mutex};

use rustward_prelude::{Result, Str, output, plain_data, trace};

use super::{Doing, open_with};
use crate::error::Fault;
use crate::paths::{absolute, native};
use crate::thread::locked;
use crate::{Buffer, CREATE, Item, Parcel, Printable, READONLY, Reference, TRUNC};

/// A variable's file. Copies, in any thread, share the open file and its position.
#[derive(Clone, Default)]
pub struct File(Rc<RefCell<Arc<Opened>>>);

#[derive(Default)]
struct Opened {
    path: Vec<u8>,
    /// Empty before the file is opened and after it is closed.
    handle: Mutex<Option<fs::File>>,
}

trace!(File);
plain_data!(File);

/// Opens a file to read and write. Flags: `CREATE`, `TRUNC`, `READONLY`.
#[doc(alias = "OpenFile")]
pub fn open(path: impl Into<Str>, flags: i64) -> Result<File> {
    let path = &absolute(path)?;
    // Rust creates no file that is opened only to be read.
    if flags & CREATE != 0 && !fs::exists(native(path)).unwrap_or(true) {
        open_with(OpenOptions::new().append(true).create(true).mode(0o644), path)?;
    }
    let handle = open_with(OpenOptions::new().read(true).write(flags & READONLY == 0), path)?;
    if flags & TRUNC != 0 {
        handle.set_len(0).doing("truncate", path)?;
    }
    let path = path.as_bytes().to_vec();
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
        work: impl FnOnce(&mut fs::File, &Str) -> io::Result<T>,
    ) -> Result<T> {
        let opened = self.opened();
        let mut handle = locked(&opened.handle);
        let handle = handle.as_mut().ok_or_else(|| Fault::InvalidParameter.error())?;
        let path = &Str::from_bytes(&opened.path);
        output::flush();
        work(handle, path).doing(action, path)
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
        output.extend_from_slice(&self.opened().path);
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
