//! `std/dir_r`: the paths in a folder and all the folders below it.

use super::dir::{Listing, names_in};
use crate::classes::enumeration::Numbering;
use crate::internal::*;
use crate::os::{as_path, child_path, failure};

static MODULE: Builtin =
    Builtin::new(|| Definition::module().constant("DirR", recursive_dir_class()));

const FOLDERS_FIRST: u32 = 0;
const FOLDERS_LAST: u32 = 1;
const NO_FOLDERS: u32 = 2;

static DIR_R: Builtin = Builtin::new(|| {
    let orders =
        [("DIR_FIRST", FOLDERS_FIRST), ("DIR_LAST", FOLDERS_LAST), ("DIR_SKIP", NO_FOLDERS)];
    Listing::define("DirR")
        .enumeration("Order", Numbering::Consecutive, &orders)
        .function("rmdir", |call| remove_tree(&call.text(0)?))
        .method("$init", |call| {
            let folder = call.text(0)?;
            let prefix = call.optional_text(2)?.unwrap_or_else(|| folder.clone());
            let mut paths = Vec::new();
            walk(&folder, &prefix, to_u32(call.number(1)?)?, &mut paths)?;
            call.attach(Listing::new(paths))
        })
});

/// The module's exports as an object.
pub fn module() -> Value {
    MODULE.value()
}

/// The class `DirR`.
#[doc(alias = "DirR")]
pub fn recursive_dir_class() -> Value {
    DIR_R.value()
}

/// Removes a folder with all that it holds. A link is removed, not followed.
#[doc(alias = "DirR.rmdir()")]
pub fn remove_tree(folder: &Str) -> Result<()> {
    std::fs::remove_dir_all(as_path(folder)).map_err(failure("rmdir", &[folder]))
}

fn walk(folder: &Str, prefix: &Str, order: u32, paths: &mut Vec<Str>) -> Result<()> {
    if order != NO_FOLDERS {
        paths.extend([".", ".."].map(|dots| child_path(prefix, &dots.into())));
    }
    for name in names_in(folder)? {
        let (path, shown) = (child_path(folder, &name), child_path(prefix, &name));
        if !as_path(&path).is_dir() {
            paths.push(shown);
            continue;
        }
        paths.extend((order == FOLDERS_FIRST).then(|| shown.clone()));
        walk(&path, &shown, order, paths)?;
        paths.extend((order == FOLDERS_LAST).then_some(shown));
    }
    Ok(())
}
