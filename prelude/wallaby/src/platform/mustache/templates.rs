//! Reads templates, and keeps each until its file changes.

use std::cell::RefCell;
use std::collections::HashMap;
use std::fmt::Display;
use std::fs::Metadata;
use std::os::unix::fs::MetadataExt;
use std::path::PathBuf;
use std::rc::Rc;

use ramhorns::Template;

use crate::Result;
use crate::errors::failure;
use crate::platform::folder::{Area, file_error};

/// The cache starts afresh at this size.
const MOST_CACHED: usize = 256;

/// Differs between two versions of a file: its inode, its size and the time of its last change.
type Stamp = (u64, u64, i64, i64);
type Cached = (Option<Stamp>, Rc<Template<'static>>);

thread_local! {
    static PARSED: RefCell<HashMap<PathBuf, Cached>> = RefCell::default();
}

pub(super) fn load(area: Area<'_>, path: &str) -> Result<Rc<Template<'static>>> {
    let place = area.locate_existing(path)?;
    let stamp_of = |file: &Metadata| (file.ino(), file.len(), file.ctime(), file.ctime_nsec());
    let stamp = place.metadata.as_ref().map(stamp_of);
    match PARSED.with_borrow(|parsed| parsed.get(&place.path).cloned()) {
        Some((known, template)) if known == stamp => return Ok(template),
        _ => {}
    }

    let invalid = |fault: &dyn Display| failure("TemplateError", format_args!("{path:?}: {fault}"));
    let source =
        place.read().map_err(|error| file_error("read", path, &error))?.unwrap_or_default();
    if source.contains("{{=") {
        return Err(invalid(&"changing the delimiters is not supported"));
    }
    let template = Rc::new(Template::new(with_standard_spacing(&source)).map_err(|e| invalid(&e))?);
    PARSED.with_borrow_mut(|parsed| {
        if parsed.len() >= MOST_CACHED {
            parsed.clear();
        }
        parsed.insert(place.path, (stamp, Rc::clone(&template)));
    });
    Ok(template)
}

/// Mustache drops the line of a tag that stands alone, and keeps the space at the end of a file.
/// The parser does neither, so this removes the one and puts a comment after the other.
fn with_standard_spacing(source: &str) -> String {
    let stands_alone = |line: &&str| {
        let tag = line.strip_prefix("{{").and_then(|rest| rest.strip_suffix("}}"));
        tag.is_some_and(|tag| tag.starts_with(['#', '^', '/', '!']) && !tag.contains("}}"))
    };
    let lines = source.trim_start_matches('\u{feff}').split_inclusive('\n');
    let lines = lines.map(|line| Some(line.trim()).filter(stands_alone).unwrap_or(line));
    lines.chain(["{{! end }}"]).collect()
}
