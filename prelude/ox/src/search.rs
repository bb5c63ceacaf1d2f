//! Finds, splits at and replaces a string or a regular expression.

use std::cell::Cell;
use std::rc::Rc;

use crate::classes::regex::{Regex, match_object};
use crate::internal::*;
use crate::pattern::{Found, Pattern};
use crate::sequence::Source;

/// What is searched for.
pub(crate) enum Needle {
    Text(Str),
    Pattern(Rc<Pattern>),
}

pub(crate) enum Replacement<'a> {
    /// Text in which `$&`, `$1`, `` $` ``, `$'` and `$$` are expanded.
    Template(&'a Str),
    /// Called with each match.
    Function(&'a Value),
}

impl<'a> Replacement<'a> {
    pub(crate) fn new(value: &'a Value) -> Self {
        value.as_str().map_or(Self::Function(value), Self::Template)
    }
}

impl Needle {
    pub(crate) fn new(value: &Value) -> Result<Self> {
        match value.as_object().and_then(Object::payload::<Regex>) {
            Some(regex) => Ok(Self::Pattern(regex.pattern.clone())),
            None => value.to_text().map(Self::Text),
        }
    }

    /// The first match that starts at or after `start`.
    #[inline]
    pub(crate) fn find(&self, text: &Str, start: usize) -> Option<Found> {
        let needle = match self {
            Self::Pattern(pattern) => return pattern.find(text.as_bytes(), start),
            Self::Text(needle) => needle.as_bytes(),
        };
        let rest = text.as_bytes().get(start..)?;
        let offset = match *needle {
            [] => 0,
            [only] => rest.iter().position(|&byte| byte == only)?,
            [first, ..] => rest
                .windows(needle.len())
                .position(|window| window[0] == first && window == needle)?,
        };
        Some(Found { whole: start + offset..start + offset + needle.len(), groups: Vec::new() })
    }

    /// Where the search goes on after a match. It moves past an empty one.
    pub(crate) fn resume(&self, text: &Str, found: &Found) -> usize {
        match self {
            _ if !found.whole.is_empty() => found.whole.end,
            Self::Pattern(pattern) => pattern.step(text.as_bytes(), found.whole.end),
            Self::Text(_) => found.whole.end + 1,
        }
    }

    /// The matches from `start` on that do not overlap.
    pub(crate) fn find_all(&self, text: &Str, start: usize) -> impl Iterator<Item = Found> {
        std::iter::successors(self.find(text, start), |found| {
            self.find(text, self.resume(text, found))
        })
    }

    /// Replaces the first `limit` matches from `start` on.
    pub(crate) fn replace(
        &self,
        text: &Str,
        replacement: &Replacement,
        start: usize,
        limit: usize,
    ) -> Result<Str> {
        let (mut result, mut copied) = (Str::new(), 0);
        for found in self.find_all(text, start).take(limit) {
            result.push_bytes(&text.as_bytes()[copied..found.whole.start]);
            copied = found.whole.end;
            match replacement {
                Replacement::Template(template) => {
                    expand(template.as_bytes(), text.as_bytes(), &found, &mut result)
                }
                Replacement::Function(function) => {
                    result += function.call(&[match_object(text, found)])?.to_text()?
                }
            }
        }
        result.push_bytes(&text.as_bytes()[copied..]);
        Ok(result)
    }
}

/// A `u` or an `l` after the `$` puts the part in upper or lower case.
fn expand(mut template: &[u8], text: &[u8], found: &Found, result: &mut Str) {
    while let Some(dollar) = template.iter().position(|&byte| byte == b'$') {
        result.push_bytes(&template[..dollar]);
        let (case, reference) = match &template[dollar + 1..] {
            [case @ (b'u' | b'l'), reference @ ..] => (Some(case), reference),
            reference => (None, reference),
        };
        let group = |number: u8| &text[found.group(number.into()).unwrap_or_default()];
        let (part, rest) = match reference {
            [b'&', rest @ ..] => (group(0), rest),
            [b'`', rest @ ..] => (&text[..found.whole.start], rest),
            [b'\'', rest @ ..] => (&text[found.whole.end..], rest),
            [tens @ b'0'..=b'9', units @ b'0'..=b'9', rest @ ..] => {
                (group((tens - b'0') * 10 + (units - b'0')), rest)
            }
            [digit @ b'0'..=b'9', rest @ ..] => (group(digit - b'0'), rest),
            [b'$', rest @ ..] | rest => (&b"$"[..], rest),
        };
        match case {
            Some(b'u') => result.push_bytes(&part.to_ascii_uppercase()),
            Some(_) => result.push_bytes(&part.to_ascii_lowercase()),
            None => result.push_bytes(part),
        }
        template = rest;
    }
    result.push_bytes(template);
}

/// The iterator that `split` gives.
pub(crate) struct Pieces {
    text: Str,
    separator: Needle,
    current: Cell<Option<Piece>>,
}

#[derive(Clone, Copy)]
struct Piece {
    start: usize,
    end: usize,
    next_start: Option<usize>,
}

trace!(Pieces);

impl Pieces {
    pub(crate) fn new(text: Str, separator: Needle) -> Self {
        let pieces = Self { text, separator, current: Cell::new(None) };
        pieces.current.set(Some(pieces.piece_at(0)));
        pieces
    }

    /// An empty separator never makes an empty piece.
    fn piece_at(&self, start: usize) -> Piece {
        let length = self.text.len();
        let separates = |Found { whole, .. }: &Found| {
            !whole.is_empty() || (start < whole.start && whole.end < length)
        };
        let mut found = self.separator.find(&self.text, start);
        while let Some(skipped) = found.as_ref().filter(|found| !separates(found)) {
            found = self.separator.find(&self.text, self.separator.resume(&self.text, skipped));
        }
        match found {
            Some(Found { whole, .. }) => {
                Piece { start, end: whole.start, next_start: Some(whole.end) }
            }
            None => Piece { start, end: length, next_start: None },
        }
    }
}

impl<T: From<Str>> Source<T> for Pieces {
    fn peek(&self) -> Result<Option<T>> {
        Ok(self
            .current
            .get()
            .map(|piece| Str::from_bytes(&self.text.as_bytes()[piece.start..piece.end]).into()))
    }

    fn advance(&self) -> Result<()> {
        self.current.set(
            self.current.get().and_then(|piece| piece.next_start).map(|start| self.piece_at(start)),
        );
        Ok(())
    }
}
