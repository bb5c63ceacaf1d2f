//! A file or a string that is parsed at run time, and how a fault in it is shown.

use crate::internal::*;
use crate::os::as_path;
use crate::text::escape_letter;

pub(crate) struct InputText {
    /// `None` for a string.
    path: Option<Str>,
    pub(crate) text: Str,
}

impl InputText {
    pub(crate) fn of_text(text: Str) -> Self {
        Self { path: None, text }
    }

    pub(crate) fn of_file(path: &Str) -> Result<Self> {
        let bytes = std::fs::read(as_path(path)).map_err(|_| cannot_open(path))?;
        Ok(Self { path: Some(path.clone()), text: Str::from_bytes(&bytes) })
    }

    /// A file's path, or the start of a string with C's escapes.
    pub(crate) fn name(&self) -> Str {
        const LONGEST: usize = 31;

        if let Some(path) = &self.path {
            return path.clone();
        }
        let mut name = String::new();
        for &byte in self.text.as_bytes() {
            let shown = match (byte, escape_letter(byte)) {
                (b'"' | b'\\', _) => format!("\\{}", char::from(byte)),
                (b' '..=b'~', _) => char::from(byte).into(),
                (_, Some(letter)) => format!("\\{}", char::from(letter)),
                (_, None) => format!("\\x{byte:02x}"),
            };
            if name.len() + shown.len() > LONGEST {
                name.truncate(LONGEST - "...".len());
                return (name + "...").into();
            }
            name += &shown;
        }
        name.into()
    }

    /// Says on standard error what is wrong at a byte, with its line and column.
    pub(crate) fn complain(&self, offset: usize, fault: &str) {
        let before = &self.text.as_bytes()[..offset];
        let line = before.iter().filter(|&&byte| byte == b'\n').count() + 1;
        let line_start = before.rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
        let column = String::from_utf8_lossy(line_start).chars().count() + 1;
        output::write_error_bytes(
            format!("\"{}\": {line}.{column}: error: {fault}\n", self.name()).as_bytes(),
        );
    }
}

pub(crate) fn cannot_open(path: &Str) -> Error {
    ACCESS_ERROR.raise(Str::from("cannot open file \"") + path.clone() + '"')
}
