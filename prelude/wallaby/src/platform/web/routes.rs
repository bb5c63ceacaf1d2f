//! Matching the request's path with a pattern.

use super::request::path;
use crate::platform::path_regexp::captures;
use crate::platform::site::PARAMS;
use crate::{Result, Value};

/// Whether the whole path fits the pattern. If so, its captures become `__PARAMS__`.
#[doc(alias = "ext.web.match")]
pub fn matches(pattern: &str) -> Result<bool> {
    Ok(captures(pattern, &path())?.map(|found| PARAMS.set(found.into())).is_some())
}

/// One capture of the pattern in the path, or `undefined`.
#[doc(alias = "ext.web.get_match_param")]
pub fn match_param(pattern: &str, name: &str) -> Result<Value> {
    Ok(captures(pattern, &path())?.and_then(|found| found.own_at(&name.into())).unwrap_or_default())
}
