//! Searching a folder.

use rustward_prelude::{Gc, List, Result, Str};

use super::{FileInfo, list};
use crate::pattern::Filter;
use crate::{ONLYDIRS, ONLYFILES, RECURSIVE, REGEXP, paths};

/// The entries of a folder that fit a pattern. Flags: `RECURSIVE`, `ONLYFILES`, `ONLYDIRS`, `REGEXP`.
#[doc(alias = "ReadDir")]
pub fn search(path: impl Into<Str>, flags: i64, pattern: &str) -> Result<List<Gc<FileInfo>>> {
    search_except(path, flags, &List::from([Str::from(pattern)]), &List::new())
}

/// The entries of a folder that fit one of `patterns` and none of `ignored`.
#[doc(alias = "ReadDir")]
pub fn search_except(
    path: impl Into<Str>,
    flags: i64,
    patterns: &List<Str>,
    ignored: &List<Str>,
) -> Result<List<Gc<FileInfo>>> {
    let expressions = flags & REGEXP != 0;
    let filter = Filter { wanted: patterns.to_vec(), ignored: ignored.to_vec(), expressions };
    let found = List::new();
    collect(&paths::absolute(path)?, flags, &filter, &found)?;
    Ok(found)
}

/// What a folder holds comes before the folder itself.
fn collect(path: &Str, flags: i64, filter: &Filter, found: &List<Gc<FileInfo>>) -> Result {
    for entry in list(path)?.items() {
        let (name, is_folder) = (entry.name.get(), entry.is_dir.get());
        if filter.ignores(&name)? {
            continue;
        }
        entry.dir.set(path.clone());
        if is_folder && flags & RECURSIVE != 0 {
            collect(&paths::of(&entry), flags, filter, found)?;
        }
        let other_kind = if is_folder { ONLYFILES } else { ONLYDIRS };
        if flags & (ONLYFILES | ONLYDIRS) != other_kind && filter.wants(&name)? {
            found.push(entry);
        }
    }
    Ok(())
}
