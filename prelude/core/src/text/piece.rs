//! Joining strings with `+` and `+=`.

use std::fmt::{Display, Write};
use std::ops::{Add, AddAssign};

use super::Str;

/// Something that can be appended to a [`Str`].
pub trait Piece {
    /// Appends this to `text`.
    fn append_to(self, text: &mut Str);
}

impl Piece for &str {
    #[inline]
    fn append_to(self, text: &mut Str) {
        text.push_str(self);
    }
}

impl Piece for &Str {
    #[inline]
    fn append_to(self, text: &mut Str) {
        text.push_string(self);
    }
}

impl Piece for Str {
    #[inline]
    fn append_to(self, text: &mut Str) {
        text.push_string(&self);
    }
}

impl Piece for String {
    #[inline]
    fn append_to(self, text: &mut Str) {
        text.push_str(&self);
    }
}

impl Piece for &String {
    #[inline]
    fn append_to(self, text: &mut Str) {
        text.push_str(self);
    }
}

impl Piece for char {
    #[inline]
    fn append_to(self, text: &mut Str) {
        text.push_str(self.encode_utf8(&mut [0; 4]));
    }
}

impl Piece for i64 {
    #[inline]
    fn append_to(self, text: &mut Str) {
        append_displayed(text, &self);
    }
}

impl Piece for bool {
    #[inline]
    fn append_to(self, text: &mut Str) {
        text.push_str(if self { "true" } else { "false" });
    }
}

/// The result of [`shown`].
pub struct Shown<T>(T);

/// Makes a piece of whatever can be displayed, without a string in between.
#[inline]
pub fn shown<T: Display>(value: T) -> Shown<T> {
    Shown(value)
}

impl<T: Display> Piece for Shown<T> {
    #[inline]
    fn append_to(self, text: &mut Str) {
        append_displayed(text, &self.0);
    }
}

fn append_displayed(text: &mut Str, value: &dyn Display) {
    // Writing to a string cannot fail, and a `Display` that gives up has written all it will.
    let _ = write!(text, "{value}");
}

impl<P: Piece> Add<P> for Str {
    type Output = Self;

    #[inline]
    fn add(mut self, piece: P) -> Self {
        piece.append_to(&mut self);
        self
    }
}

impl<P: Piece> AddAssign<P> for Str {
    #[inline]
    fn add_assign(&mut self, piece: P) {
        piece.append_to(self);
    }
}

impl Str {
    /// The template with a piece in the place of each `{}`. Unlike `format!`, this keeps bytes that
    /// are not UTF-8.
    pub fn template<const N: usize>(template: &str, pieces: [Str; N]) -> Str {
        fill(template, &pieces)
    }
}

fn fill(template: &str, pieces: &[Str]) -> Str {
    let mut text = Str::new();
    let mut rest = template;
    for piece in pieces {
        let Some((literal, after)) = rest.split_once('{') else { break };
        text += literal;
        text += piece;
        rest = after.strip_prefix('}').unwrap_or(after);
    }
    text + rest
}
