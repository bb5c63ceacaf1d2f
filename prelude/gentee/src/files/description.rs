//! The `finfo` struct.

use easy_ext::ext;
use rustward_prelude::{Gc, Slot, Str, trace};

use crate::{Time, record};

/// What is known about a file or a folder.
#[derive(Default)]
pub struct FileInfo {
    pub(crate) name: Slot<Str>,
    pub(crate) size: Slot<i64>,
    pub(crate) mode: Slot<i64>,
    pub(crate) time: Slot<Gc<Time>>,
    pub(crate) is_dir: Slot<bool>,
    pub(crate) dir: Slot<Str>,
}

trace!(FileInfo);
record!(FileInfo, "finfo", name: "Name", size: "Size", mode: "Mode",
    time: "Time", is_dir: "IsDir", dir: "Dir");

/// The fields of `finfo`.
#[ext(FileInfoFields)]
impl Gc<FileInfo> {
    /// The name, without the folder.
    #[doc(alias = "finfo.Name")]
    pub fn name(&self) -> Str {
        self.name.get()
    }

    /// Sets `Name`.
    pub fn set_name(&self, value: Str) {
        self.name.set(value);
    }

    /// The size in bytes.
    #[doc(alias = "finfo.Size")]
    pub fn size(&self) -> i64 {
        self.size.get()
    }

    /// Sets `Size`.
    pub fn set_size(&self, value: i64) {
        self.size.set(value);
    }

    /// The permission bits, and Go's bits for the kind of file.
    #[doc(alias = "finfo.Mode")]
    pub fn mode(&self) -> i64 {
        self.mode.get()
    }

    /// Sets `Mode`.
    pub fn set_mode(&self, value: i64) {
        self.mode.set(value);
    }

    /// When it last changed.
    #[doc(alias = "finfo.Time")]
    pub fn time(&self) -> Gc<Time> {
        self.time.get()
    }

    /// Sets `Time`.
    pub fn set_time(&self, value: Gc<Time>) {
        self.time.set(value);
    }

    /// Whether it is a folder.
    #[doc(alias = "finfo.IsDir")]
    pub fn is_dir(&self) -> bool {
        self.is_dir.get()
    }

    /// Sets `IsDir`.
    pub fn set_is_dir(&self, value: bool) {
        self.is_dir.set(value);
    }

    /// The folder it is in; only the searching forms of `ReadDir` fill this in.
    #[doc(alias = "finfo.Dir")]
    pub fn dir(&self) -> Str {
        self.dir.get()
    }

    /// Sets `Dir`.
    pub fn set_dir(&self, value: Str) {
        self.dir.set(value);
    }
}
