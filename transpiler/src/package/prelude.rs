//! The prelude crates, whose source the build script puts inside this binary.

use std::path::Path;

use super::error::{PackageError, Result};
use super::files::PlannedFile;
use super::manifest;
use crate::dialects::Dialect;

/// The source of one prelude crate.
pub struct PreludeCrate {
    /// Its folder: `core`, or a dialect's name.
    pub name: &'static str,
    /// Its name for cargo.
    pub package: &'static str,
    /// A hash of all the rest.
    pub fingerprint: &'static str,
    /// Its manifest, which inherits nothing from a workspace.
    pub manifest: &'static str,
    /// A lock file with the versions of its dependencies that we test with.
    pub lock: &'static str,
    /// Its other files.
    pub files: &'static [(&'static str, &'static [u8])],
}

static CRATES: &[PreludeCrate] = &include!(concat!(env!("OUT_DIR"), "/prelude.rs"));

/// The two crates that a script of one dialect links against.
#[derive(Clone, Copy)]
pub struct Prelude {
    /// What all dialects share.
    pub core: &'static PreludeCrate,
    /// The dialect's operators and library. It re-exports the core.
    pub dialect: &'static PreludeCrate,
}

impl Prelude {
    /// The folder of a cargo project that holds these crates.
    pub const FOLDER: &str = "prelude";

    /// The prelude of `dialect`.
    pub fn of(dialect: &Dialect) -> Result<Self> {
        let find = |name: &str| {
            let found = CRATES.iter().find(|one| one.name == name);
            found.ok_or_else(|| PackageError::Bug(format!("this build lacks the {name} prelude")))
        };
        Ok(Self { core: find("core")?, dialect: find(dialect.name)? })
    }

    /// The name by which generated code refers to the dialect's crate.
    pub fn library_name(self) -> String {
        self.dialect.package.replace('-', "_")
    }

    /// The files of both crates, relative to a project. `prefix` goes before their package names.
    pub fn files(self, prefix: Option<&str>) -> Vec<PlannedFile> {
        let mut files = Vec::new();
        for one in [self.core, self.dialect] {
            let folder = Path::new(Self::FOLDER).join(one.name);
            let manifest = match prefix {
                Some(prefix) => manifest::renamed_prelude(one, self.core, prefix),
                None => one.manifest.to_owned(),
            };
            files.push(PlannedFile::new(folder.join("Cargo.toml"), manifest));
            let sources = one.files.iter();
            files.extend(sources.map(|&(path, bytes)| PlannedFile::new(folder.join(path), bytes)));
        }
        files
    }

    /// Whether either crate, or one that they depend on, is called `package`.
    pub fn uses_name(self, package: &str) -> bool {
        self.dialect.lock.replace('_', "-").contains(&format!("name = \"{package}\""))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dialects::DIALECTS;

    #[test]
    fn the_published_package_would_hold_every_prelude() {
        let embedded = Path::new(env!("CARGO_MANIFEST_DIR")).join("embedded");
        for dialect in DIALECTS {
            let prelude = Prelude::of(dialect).unwrap();
            for folder in [prelude.core, prelude.dialect].map(|one| embedded.join(one.name)) {
                assert!(folder.join("manifest.toml").is_file(), "{}", folder.display());
                assert!(folder.join("src/lib.rs").is_file(), "{}", folder.display());
            }
        }
    }
}
