//! Passes OX's byte strings to the operating system, and its failures back.

use std::ffi::OsStr;
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use crate::internal::*;

pub(crate) fn as_path(text: &Str) -> &Path {
    Path::new(OsStr::from_bytes(text.as_bytes()))
}

pub(crate) fn path_text(path: impl AsRef<OsStr>) -> Str {
    Str::from_bytes(path.as_ref().as_bytes())
}

/// `folder/name`.
pub(crate) fn child_path(folder: &Str, name: &Str) -> Str {
    Str::from_bytes(&[folder.as_bytes(), b"/", name.as_bytes()].concat())
}

/// Words a failed system call as OX does: `"rename" ("a", "b") failed: No such file or directory`.
pub(crate) fn failure(call: &str, arguments: &[&Str]) -> impl FnOnce(io::Error) -> Error {
    move |error| {
        let quoted: Vec<String> =
            arguments.iter().map(|argument| format!("\"{argument}\"")).collect();
        let arguments =
            if quoted.is_empty() { String::new() } else { format!(" ({})", quoted.join(", ")) };
        SYSTEM_ERROR.raise(format!("\"{call}\"{arguments} failed: {}", reason(&error)))
    }
}

/// The system's own words for an error.
pub(crate) fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().into()
}

/// The whole of a file.
pub(crate) fn read_file(path: &Str) -> Result<Str> {
    let bytes = std::fs::read(as_path(path)).map_err(|error| {
        SYSTEM_ERROR.raise(format!("\"open\" \"{path}\" failed: {}", reason(&error)))
    })?;
    Ok(Str::from_bytes(&bytes))
}
