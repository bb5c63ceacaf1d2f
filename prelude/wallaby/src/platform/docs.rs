//! `ext.Docs`: the oldest way to read a site's files.

use super::folder::Area;
use super::site::storage;
use crate::{Result, Str};

/// The text of a file of the running app, or `undefined`.
#[doc(alias = "ext.Docs.get_data")]
pub fn get_data(path: &str) -> Result<Option<Str>> {
    storage::read(Area::App, path)
}
