//! Answering with a file.

use std::fs::File;
use std::io::{self, Seek, SeekFrom};
use std::ops::Range;
use std::os::unix::fs::MetadataExt;

use hyper::header::{HeaderValue, IF_RANGE, RANGE};

use super::freshness::is_fresh;
use super::media_types::{BINARY, content_type};
use super::response::{has_header, set_header, set_last_modified, set_status, status};
use crate::Result;
use crate::platform::folder::{Area, file_error};
use crate::platform::http_error;
use crate::platform::site::body::Body;
use crate::platform::site::exchange::{Reply, Visit};

/// Answers with a file of the running app. `path` is as in a URL. A missing file throws a 404.
#[doc(alias = "ext.web.send_file")]
pub fn send_file(path: &str) -> Result {
    send(Area::App, path)
}

/// The same for a file of the app with this name.
#[doc(alias = "ext.web.send_file")]
pub fn send_app_file(app: &str, path: &str) -> Result {
    send(Area::OtherApp(app), path)
}

fn send(area: Area<'_>, path: &str) -> Result {
    let place = area.locate_download(path)?;
    if place.metadata.is_none() {
        return Err(http_error(404, format_args!("there is no file {path:?}")));
    }
    let unreadable = |error: io::Error| file_error("read", path, &error);
    let mut file = File::open(&place.path).map_err(unreadable)?;
    // Of the open file, since a save may have replaced the one that was found.
    let metadata = file.metadata().map_err(unreadable)?;
    let size = metadata.len();

    let name = place.path.file_name().unwrap_or_default().to_string_lossy();
    let media_type = HeaderValue::try_from(content_type(&name));
    let media_type = media_type.unwrap_or(HeaderValue::from_static(BINARY));
    Reply::with(|reply| reply.body = Some((Body::default(), media_type.clone())));
    let tag = format!("\"{size:x}-{:x}-{:x}\"", metadata.mtime(), metadata.mtime_nsec());
    for (name, value) in
        [("etag", &*tag), ("cache-control", "no-cache"), ("accept-ranges", "bytes")]
    {
        if !has_header(name) {
            set_header(name, value)?;
        }
    }
    set_last_modified(metadata.mtime() as f64 * 1000.0)?;
    if is_fresh() {
        return set_status(304.0);
    }

    let mut range = 0..size;
    if let Some(part) = wanted_part(&Visit::current(), size, &tag).filter(|_| status() == 200.0) {
        set_status(206.0)?;
        set_header("content-range", format!("bytes {}-{}/{size}", part.start, part.end - 1))?;
        file.seek(SeekFrom::Start(part.start)).map_err(unreadable)?;
        range = part;
    }
    let body = Body::of_file(file, range.end - range.start).map_err(unreadable)?;
    Reply::with(|reply| reply.body = Some((body, media_type)));
    Ok(())
}

/// The one range that the visitor asks for. To any other wish, the whole file is a valid answer.
fn wanted_part(visit: &Visit, size: u64, tag: &str) -> Option<Range<u64>> {
    let is_same_file = visit.header(IF_RANGE).is_none_or(|known| known == tag);
    let range = match visit.header(RANGE)?.strip_prefix("bytes=")?.split_once('-')? {
        ("", count) => size.saturating_sub(count.parse().ok()?)..size,
        (first, "") => first.parse().ok()?..size,
        (first, last) => first.parse().ok()?..size.min(last.parse::<u64>().ok()?.saturating_add(1)),
    };
    (is_same_file && !range.is_empty()).then_some(range)
}
