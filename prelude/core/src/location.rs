//! Where in the script something happened.
//!
//! A program from `rustward run` or `rustward build` carries a [`ScriptMap`]. A converted project is
//! there to be edited, so it has none and reports its own Rust lines.

use std::backtrace::Backtrace;
use std::borrow::Cow;
use std::fmt;
use std::panic::Location;
use std::path::Path;
use std::sync::OnceLock;

static INSTALLED: OnceLock<&'static ScriptMap> = OnceLock::new();

/// The places in a script where an error can arise or pass.
pub struct ScriptMap {
    /// What [`Located::at`](crate::Located::at) indexes.
    pub sites: &'static [Site],
    /// The site that each stretch of Rust came from, sorted by file and line.
    pub lines: &'static [RustLine],
}

/// A place in a script.
pub struct Site {
    /// The script's path.
    pub file: &'static str,
    /// The line, from 1.
    pub line: u32,
    /// The column, from 1.
    pub column: u32,
    /// The enclosing function; empty at the top level.
    pub function: &'static str,
}

/// The first line of a stretch of Rust that came from one site.
pub struct RustLine {
    /// The end of the Rust file's path.
    pub file: &'static str,
    /// The line, from 1.
    pub line: u32,
    /// An index into [`ScriptMap::sites`].
    pub site: u32,
}

impl ScriptMap {
    /// Makes errors report the script's lines.
    pub fn install(&'static self) {
        INSTALLED.get_or_init(|| self);
    }
}

/// One entry of a call stack. It displays as `path:line:column`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame {
    /// The path of the script, or of the Rust file in a converted project.
    pub file: Cow<'static, str>,
    /// The line, from 1.
    pub line: u32,
    /// The column, from 1.
    pub column: u32,
    /// The enclosing function; empty at the top level, or if it is not known.
    pub function: Cow<'static, str>,
}

impl Frame {
    /// The place in the script that called this, through any `#[track_caller]` functions.
    #[track_caller]
    pub fn caller() -> Option<Frame> {
        Self::of_location(Location::caller())
    }

    /// The place in the script that a place in the Rust came from.
    pub fn of_location(location: &'static Location<'static>) -> Option<Frame> {
        let (file, line, column) = (location.file(), location.line(), location.column());
        if !is_project_file(file) {
            return None;
        }
        let Some(map) = script_map() else {
            return Some(Self { file: file.into(), line, column, function: "".into() });
        };
        let candidates = map
            .lines
            .iter()
            .filter(|entry| entry.line <= line && Path::new(file).ends_with(entry.file));
        frame_of_site(candidates.max_by_key(|entry| (entry.file.len(), entry.line))?.site)
    }
}

impl fmt::Display for Frame {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}:{}", self.file, self.line, self.column)
    }
}

#[inline]
pub(crate) fn script_map() -> Option<&'static ScriptMap> {
    INSTALLED.get().copied()
}

pub(crate) fn frame_of_site(site: u32) -> Option<Frame> {
    let Site { file, line, column, function } = *script_map()?.sites.get(site as usize)?;
    Some(Frame { file: file.into(), line, column, function: function.into() })
}

/// Tells the translated script from the prelude, the standard library and other crates.
fn is_project_file(file: &str) -> bool {
    // The preludes lie side by side, so this file's own path shows where they are.
    let preludes = file!().strip_suffix("core/src/location.rs").filter(|folder| !folder.is_empty());
    let in_prelude = preludes.is_some_and(|folder| file.contains(folder) && file.contains("/src/"));
    let in_library =
        ["/registry/src/", "/rustc/", "/rustlib/"].iter().any(|folder| file.contains(folder));
    file.ends_with(".rs") && !in_prelude && !in_library
}

/// The standard library only shows a backtrace as text: `3: function`, then `at file:line:column`.
pub(crate) fn frames_of_backtrace(backtrace: &Backtrace) -> Vec<Frame> {
    let text = backtrace.to_string();
    let lines = || text.lines().map(str::trim);
    let frame = |(symbol, place): (&str, &str)| {
        let mut parts = place.strip_prefix("at ")?.rsplitn(3, ':');
        let (column, line) = (parts.next()?.parse().ok()?, parts.next()?.parse().ok()?);
        let file = parts.next().filter(|file| is_project_file(file))?.trim_start_matches("./");
        let function =
            symbol.rsplit([':', ' ']).find(|part| !part.is_empty() && !part.starts_with('{'))?;
        Some(Frame {
            file: file.to_owned().into(),
            line,
            column,
            function: function.to_owned().into(),
        })
    };
    lines().zip(lines().skip(1)).filter_map(frame).collect()
}
