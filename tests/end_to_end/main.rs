//! Tests that use rustward as a user does. They are one crate, so that they are linked once.

#[cfg(all(unix, feature = "beize"))]
mod cache;
#[cfg(all(unix, feature = "beize", feature = "gentee"))]
mod commands;
#[cfg(all(unix, feature = "beize"))]
mod convert;
mod converted_fixtures;
mod documentation;
#[cfg(all(unix, feature = "beize", feature = "gentee", feature = "hiko"))]
#[cfg(all(feature = "ox", feature = "wallaby"))]
mod embedding;
#[cfg(feature = "wallaby")]
mod fetch;
mod fixtures;
mod generated;
#[cfg(all(unix, feature = "beize"))]
mod input;
#[cfg(feature = "hiko")]
mod jumps;
mod library_pages;
#[cfg(all(unix, feature = "beize"))]
mod limits;
#[cfg(all(unix, feature = "ox"))]
mod loading;
#[cfg(all(unix, feature = "beize", feature = "gentee", feature = "hiko"))]
mod output;
#[cfg(unix)]
mod programs;
mod released;
#[cfg(all(unix, feature = "wallaby"))]
mod sites;
mod snapshots;
#[cfg(all(target_os = "linux", feature = "beize"))]
mod toolchain;

use std::env;
use std::path::PathBuf;

use rustward_tests::Sandbox;

/// A folder under `target` that outlives the test run, so that compiled preludes are kept.
fn lasting(name: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name)
}

/// An empty folder, with the cache that all tests share.
fn sandbox() -> Sandbox {
    let cache = env::var_os("RUSTWARD_CACHE").map_or_else(|| lasting("cache"), PathBuf::from);
    Sandbox::new(env!("CARGO_BIN_EXE_rustward"), cache)
}
