//! From a script's path, which a visitor may have chosen, to a file that the script may use.

use std::borrow::Cow;
use std::fs::{self, Metadata};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use percent_encoding::percent_decode_str;

use super::{Folder, Layout, current_app};
use crate::errors::failure;
use crate::platform::http_error;
use crate::{Error, Result};

/// The folder at which a path starts, and which it cannot leave.
#[derive(Clone, Copy)]
pub enum Area<'name> {
    /// The data of the running app, or a flat site's whole folder.
    App,
    /// The data of the app with this name.
    OtherApp(&'name str),
    /// The data that all apps share.
    Global,
}

/// A file within the site, which need not exist.
pub struct Place {
    /// Absolute, and free of links.
    pub path: PathBuf,
    /// None unless there is a regular file.
    pub metadata: Option<Metadata>,
}

impl Area<'_> {
    /// The file at `path`.
    pub fn locate(self, path: &str) -> Result<Place> {
        self.locate_within(path, 0)
    }

    /// The same for a download, which must also stay in its first folder, such as `public`.
    pub fn locate_download(self, path: &str) -> Result<Place> {
        self.locate_within(&decoded(path)?, 1)
    }

    /// A file that must exist. Its path may be as it stands in a URL.
    pub fn locate_existing(self, path: &str) -> Result<Place> {
        let mut place = self.locate(path)?;
        if place.metadata.is_none() && path.contains('%') {
            place = self.locate(&decoded(path)?)?;
        }
        match place.metadata {
            Some(_) => Ok(place),
            None => Err(failure("FileError", format_args!("there is no file {path:?}"))),
        }
    }

    /// Links may lead anywhere within the area and the first `fenced` segments of the path.
    fn locate_within(self, path: &str, fenced: usize) -> Result<Place> {
        let (folder, app) = (Folder::get(), current_app());
        let mut segments = match self {
            Self::Global => vec!["data"],
            _ if folder.layout == Layout::Flat => Vec::new(),
            Self::App => vec!["apps", &app, "data"],
            Self::OtherApp(name) => vec!["apps", name, "data"],
        };
        let fence_length = segments.len() + fenced;
        segments.extend(path.split('/').filter(|segment| !matches!(*segment, "" | ".")));
        if !is_open(&segments) {
            return Err(out_of_bounds(path));
        }

        let (place, is_linked) =
            follow(&folder.root, &segments).map_err(|error| match error.kind() {
                ErrorKind::NotFound => out_of_bounds(path),
                _ => file_error("find", path, &error),
            })?;
        let stays_inside = || {
            let inner = place.path.strip_prefix(&folder.root).ok().and_then(Path::to_str);
            let real: Vec<&str> = inner.into_iter().flat_map(|inner| inner.split('/')).collect();
            let fence = &segments[..fence_length.min(segments.len())];
            inner.is_some() && real.starts_with(fence) && is_open(&real)
        };
        if (is_linked && !stays_inside()) || folder.settings_file.as_ref() == Some(&place.path) {
            return Err(out_of_bounds(path));
        }
        Ok(place)
    }
}

impl Place {
    /// The file's text; none if there is no file.
    pub fn read(&self) -> io::Result<Option<String>> {
        if self.metadata.is_none() {
            return Ok(None);
        }
        let lossy = |error: std::string::FromUtf8Error| {
            String::from_utf8_lossy(error.as_bytes()).into_owned()
        };
        Ok(Some(String::from_utf8(fs::read(&self.path)?).unwrap_or_else(lossy)))
    }
}

/// Walks down from `root`, and tells whether it met a link. One that leads nowhere is an error.
fn follow(root: &Path, segments: &[&str]) -> io::Result<(Place, bool)> {
    let (mut path, mut metadata, mut is_linked) = (root.to_owned(), None, false);
    for segment in segments {
        path.push(segment);
        metadata = match fs::symlink_metadata(&path) {
            Ok(link) if link.is_symlink() => {
                (path, is_linked) = (fs::canonicalize(&path)?, true);
                Some(fs::metadata(&path)?)
            }
            Ok(found) => Some(found),
            Err(error) if means_absence(&error) => None,
            Err(error) => return Err(error),
        };
    }
    Ok((Place { path, metadata: metadata.filter(Metadata::is_file) }, is_linked))
}

/// Any other failure must not read as a missing file, which a script would then start anew.
fn means_absence(error: &io::Error) -> bool {
    use ErrorKind::{InvalidFilename, NotADirectory, NotFound};

    matches!(error.kind(), NotFound | NotADirectory | InvalidFilename)
}

/// Whether a path from the root is clear of hidden files, of `..` and of scripts.
fn is_open(segments: &[&str]) -> bool {
    let is = |index: usize, name: &str| {
        segments.get(index).is_some_and(|segment| segment.eq_ignore_ascii_case(name))
    };
    let is_plain = |segment: &&str| {
        let is_hidden = segment.starts_with('.') && *segment != ".well-known";
        let extension = segment.rsplit_once('.').map_or("", |(_, extension)| extension);
        let is_script = extension.eq_ignore_ascii_case("wby");
        !(segment.is_empty() || is_hidden || is_script || segment.contains(['/', '\\', '\0']))
    };
    let holds_scripts = is(0, "bin") || (is(0, "apps") && is(2, "bin"));
    !holds_scripts && segments.iter().all(is_plain)
}

/// A URL's path without its escapes. An escaped slash would get past a script's own checks.
fn decoded(path: &str) -> Result<Cow<'_, str>> {
    let plain = percent_decode_str(path).decode_utf8().ok();
    plain
        .filter(|plain| plain.matches('/').count() == path.matches('/').count())
        .ok_or_else(|| out_of_bounds(path))
}

fn out_of_bounds(path: &str) -> Error {
    http_error(404, format_args!("{path:?} is not among the files that this call may use"))
}

#[cold]
pub fn file_error(verb: &str, path: &str, error: &io::Error) -> Error {
    failure("FileError", format_args!("cannot {verb} {path:?}: {error}"))
}
