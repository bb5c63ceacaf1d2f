//! [`text!`](crate::text!), which is `format!` for strings whose bytes need not be UTF-8.
//!
//! Rust's formatting passes `&str` alone. So a string that displays itself with replacement
//! characters also leaves itself here, and the writer takes that when it is handed the same text.

use std::cell::Cell;
use std::fmt::{self, Write};

use super::Str;

thread_local! {
    static INEXACT: Cell<Option<Str>> = const { Cell::new(None) };
    /// Where that string's text with replacements is. It is quicker to look at.
    static INEXACT_ADDRESS: Cell<usize> = const { Cell::new(0) };
}

/// As `format!`, but it gives a [`Str`](crate::Str), and keeps bytes that are not UTF-8.
#[macro_export]
macro_rules! text {
    ($($arguments:tt)*) => {
        $crate::Str::formatted(::std::format_args!($($arguments)*))
    };
}

impl Str {
    /// What [`text!`](crate::text!) calls.
    pub fn formatted(arguments: fmt::Arguments<'_>) -> Str {
        let mut writer = Exact(Str::new());
        // Writing to a string cannot fail, and a `Display` that gives up has written all it will.
        let _ = writer.write_fmt(arguments);
        writer.0
    }
}

/// Notes a string that is about to be displayed with replacement characters.
#[cold]
pub(super) fn note_inexact(text: &Str) {
    INEXACT_ADDRESS.set(text.as_str().as_ptr().addr());
    INEXACT.set(Some(text.clone()));
}

struct Exact(Str);

impl Write for Exact {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let is_noted = text.as_ptr().addr() == INEXACT_ADDRESS.get();
        match is_noted.then(|| INEXACT.take()).flatten() {
            Some(original) => self.0 += original,
            None => self.0.push_str(text),
        }
        Ok(())
    }
}
