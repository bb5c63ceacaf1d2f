//! The platform that Wallaby's sites were hosted on: a web server, and the `ext.` modules.

// Each script takes only some of the features, and so only part of what the modules share.
#![cfg_attr(
    not(all(feature = "jwt", feature = "markdown", feature = "mustache", feature = "sign-in")),
    allow(dead_code, unused_imports)
)]

#[cfg(feature = "site")]
pub mod docs;
#[cfg(any(feature = "markdown", feature = "mustache", feature = "site"))]
mod folder;
#[cfg(feature = "site")]
pub mod github;
#[cfg(feature = "sign-in")]
pub mod google;
#[cfg(feature = "jwt")]
pub mod jwt;
#[cfg(feature = "markdown")]
pub mod markdown;
#[cfg(feature = "mustache")]
pub mod mustache;
#[cfg(feature = "sign-in")]
mod oauth;
#[cfg(feature = "path-regexp")]
pub mod path_regexp;
#[cfg(feature = "site")]
pub mod site;
#[cfg(feature = "squel")]
pub mod squel;
#[cfg(feature = "site")]
pub mod web;

use std::fmt::Display;

use crate::errors::error_map;
use crate::{Error, Key};

/// The name of an error that chooses the status of the response.
const HTTP_ERROR: &str = "HttpError";

static STATUS: Key = Key::new("status");

/// An error that is the visitor's fault. Unless it is caught, the response has this status.
#[cold]
fn http_error(status: u16, message: impl Display) -> Error {
    let error = error_map(HTTP_ERROR, &message);
    error.put(&STATUS, f64::from(status).into());
    Error::new(error)
}
