//! `std/dir`: the names in a folder.

use std::cell::Cell;
use std::fs;

use crate::classes::iterator::ITERATOR;
use crate::internal::*;
use crate::os::{as_path, failure, path_text};

static MODULE: Builtin = Builtin::new(|| Definition::module().constant("Dir", dir_class()));

static DIR: Builtin = Builtin::new(|| {
    Listing::define("Dir").method("$init", |call| {
        let dots = [".", ".."].map(Str::from);
        call.attach(Listing::new(dots.into_iter().chain(names_in(&call.text(0)?)?).collect()))
    })
});

/// The module's exports as an object.
pub fn module() -> Value {
    MODULE.value()
}

/// The class `Dir`.
#[doc(alias = "Dir")]
pub fn dir_class() -> Value {
    DIR.value()
}

/// The names in a folder, without `.` and `..`, in the file system's order.
pub(super) fn names_in(folder: &Str) -> Result<Vec<Str>> {
    let entries = fs::read_dir(as_path(folder));
    let names = entries
        .and_then(|entries| entries.map(|entry| Ok(path_text(entry?.file_name()))).collect());
    names.map_err(failure("opendir", &[folder]))
}

/// An iterator over names that were read when it was made.
pub(super) struct Listing {
    names: Vec<Str>,
    /// `None` once closed.
    position: Cell<Option<usize>>,
}

trace!(Listing);

impl State for Listing {
    const NOUN: &str = "a directory";
}

impl Listing {
    pub(super) fn new(names: Vec<Str>) -> Self {
        Self { names, position: Cell::new(Some(0)) }
    }

    /// A class that lacks only the `$init` that attaches a listing.
    pub(super) fn define(name: &str) -> Definition {
        Definition::class(name)
            .parent(&ITERATOR)
            .getter("end", |call| Ok(call.state::<Self>()?.current()?.is_none()))
            .getter("value", |call| call.state::<Self>()?.current())
            .method("next", |call| {
                let listing = call.state::<Self>()?;
                listing.position.set(Some(listing.open_position()? + 1));
                Ok(())
            })
            .method("$close", |call| call.state::<Self>().map(|listing| listing.position.set(None)))
    }

    fn open_position(&self) -> Result<usize> {
        self.position.get().ok_or_else(|| REFERENCE_ERROR.raise("directory is already closed"))
    }

    fn current(&self) -> Result<Option<Str>> {
        Ok(self.names.get(self.open_position()?).cloned())
    }
}
