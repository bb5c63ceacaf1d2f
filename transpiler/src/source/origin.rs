//! What a running program can know a script file by.

use std::fs;
use std::path::{Component, Path, PathBuf};

use super::Script;

/// Where a file was, and what it held, when it was translated.
#[derive(Clone, Debug, Default, Hash)]
pub struct Origin {
    /// Its absolute path, with links resolved.
    pub path: PathBuf,
    /// The 64-bit FNV-1a hash of its bytes, which the prelude computes again to notice a change.
    pub fingerprint: u64,
    /// Whether `--load` names it.
    pub is_loadable: bool,
    /// The package that lists this loadable file as a library.
    pub package: Option<String>,
}

impl Origin {
    pub(crate) fn of(script: &Script) -> Self {
        let mix = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        let fingerprint = script.bytes.iter().fold(0xcbf2_9ce4_8422_2325, mix);
        Self { path: real_path(&script.path), fingerprint, ..Self::default() }
    }
}

pub fn real_path(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
}

/// Drops each `.`, and each `folder/..` unless a symbolic link makes that another place.
pub fn tidy(path: &Path) -> PathBuf {
    let mut tidied = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if tidied.file_name().is_some() && !tidied.is_symlink() => {
                tidied.pop();
            }
            other => tidied.push(other),
        }
    }
    tidied
}
