//! From a translation to something that runs: a cargo project, or an executable in the cache.

mod build_script;
mod builder;
mod cache;
mod cargo_settings;
mod destination;
mod error;
mod files;
mod formatting;
mod host_crates;
mod isolation;
mod libraries;
mod manifest;
mod naming;
mod prelude;
mod project;
mod settings;
mod site_data;
mod toolchain;

pub use build_script::{Build, BuildError};
pub use builder::Builder;
pub use cache::{Cache, FileStamp};
pub use destination::convert;
pub use error::PackageError;
pub use files::{copy_atomically, files_under, write_atomically};
pub use naming::named_path;
pub use settings::{BuildSettings, Profile};
