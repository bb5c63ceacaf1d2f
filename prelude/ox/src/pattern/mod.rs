//! OX's regular expressions, as a backtracking matcher.
//!
//! They need look-around and back references over bytes that may not be UTF-8. `regex` has neither,
//! and `regress` takes only `&str`. `fancy-regex` 0.21 has all three, and over 12,000 searches of log
//! lines callgrind counted 39 million instructions for it, 60 for `regress` and 85 for this. But it
//! adds 40 CPU seconds to the first build of any OX script, whose strings all have `match`, and 11
//! million instructions to compile the six patterns, where this takes 0.2. OX's syntax would still
//! need a parser here.

mod byte_set;
mod matcher;
mod program;
mod syntax;

use std::ops::Range;

use byte_set::ByteSet;
use matcher::Matcher;
use program::Instruction;

/// The letters after a literal's closing slash, as the bits of `Re`'s constants.
#[derive(Clone, Copy, Default)]
pub(crate) struct Flags(pub(crate) u32);

impl Flags {
    pub(crate) const IGNORE_CASE: u32 = 1;
    pub(crate) const MULTILINE: u32 = 2;
    pub(crate) const DOT_ALL: u32 = 4;
    pub(crate) const UNICODE: u32 = 8;
    pub(crate) const PERFECT: u32 = 16;

    /// The letter of each bit, lowest first.
    const LETTERS: &[u8] = b"imdup";

    /// Reads flag letters, ignoring unknown ones.
    pub(crate) fn from_letters(letters: &[u8]) -> Self {
        let bits = Self::LETTERS.iter().enumerate();
        Self(bits.filter(|(_, letter)| letters.contains(letter)).map(|(bit, _)| 1 << bit).sum())
    }

    pub(crate) fn letters(self) -> impl Iterator<Item = u8> {
        let bits = Self::LETTERS.iter().enumerate();
        bits.filter(move |(bit, _)| self.has(1 << bit)).map(|(_, &letter)| letter)
    }

    fn has(self, flag: u32) -> bool {
        self.0 & flag != 0
    }
}

/// Where a match and each of its groups lie in the text.
#[derive(Clone)]
pub(crate) struct Found {
    pub(crate) whole: Range<usize>,
    /// Groups 1 and up. One that took no part in the match is `None`.
    pub(crate) groups: Vec<Option<Range<usize>>>,
}

impl Found {
    pub(crate) fn group(&self, number: usize) -> Option<Range<usize>> {
        match number.checked_sub(1) {
            None => Some(self.whole.clone()),
            Some(index) => self.groups.get(index)?.clone(),
        }
    }
}

/// A compiled regular expression.
pub(crate) struct Pattern {
    instructions: Vec<Instruction>,
    /// What a match can start with, if that is known.
    first_bytes: Option<ByteSet>,
    group_count: usize,
    register_count: usize,
    pub(crate) flags: Flags,
}

impl Pattern {
    /// Compiles `source`, or says what is wrong with it.
    pub(crate) fn new(source: &[u8], flags: Flags) -> Result<Self, &'static str> {
        let (tree, group_count) = syntax::parse(source, flags.has(Flags::UNICODE))?;
        let (instructions, register_count) = program::compile(tree, group_count, flags);
        let first_bytes = ByteSet::starting(&instructions, flags);
        Ok(Self { instructions, first_bytes, group_count, register_count, flags })
    }

    /// The first match that starts at or after `start`.
    pub(crate) fn find(&self, text: &[u8], mut start: usize) -> Option<Found> {
        let mut matcher = Matcher::new(self, text);
        while start <= text.len() {
            if let Some(first) =
                self.first_bytes.as_ref().filter(|_| !self.flags.has(Flags::PERFECT))
            {
                start += text[start..].iter().position(|&byte| first.has(byte))?;
            }
            if let Some(end) = matcher.run(0, start) {
                let groups = (0..self.group_count).map(|index| matcher.group(index)).collect();
                return Some(Found { whole: start..end, groups });
            }
            if self.flags.has(Flags::PERFECT) {
                break;
            }
            start = self.step(text, start);
        }
        None
    }

    /// The position one character after `position`.
    pub(crate) fn step(&self, text: &[u8], position: usize) -> usize {
        let rest = text.get(position..).unwrap_or_default();
        position + first_unit(rest, self.flags.has(Flags::UNICODE)).map_or(1, |(_, width)| width)
    }
}

/// The code and width of the first character. A byte that starts no character stands for itself.
fn first_unit(text: &[u8], unicode: bool) -> Option<(u32, usize)> {
    let &byte = text.first()?;
    match (unicode && !byte.is_ascii()).then(|| first_character(text)).flatten() {
        Some(character) => Some((character.into(), character.len_utf8())),
        None => Some((byte.into(), 1)),
    }
}

/// The character that `text` starts with, if it starts with valid UTF-8.
pub(crate) fn first_character(text: &[u8]) -> Option<char> {
    text[..text.len().min(4)].utf8_chunks().next()?.valid().chars().next()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn find<'a>(source: &str, flags: &str, text: &'a str) -> Option<&'a str> {
        let pattern = Pattern::new(source.as_bytes(), Flags::from_letters(flags.as_bytes()));
        Some(&text[pattern.unwrap().find(text.as_bytes(), 0)?.whole])
    }

    #[test]
    fn matches() {
        let cases = [
            ("a{,2}", "", "aaa", Some("aa")),
            ("(a|ab)+?c", "", "xaabc", Some("aabc")),
            ("(a*)*b", "", "aab", Some("aab")),
            (r"(\w)\1", "", "abccd", Some("cc")),
            ("(?<=a+b)c.", "", "bc1 aabc2", Some("c2")),
            ("a(?!b).", "", "ab ac", Some("ac")),
            ("a|ab", "p", "ab", Some("ab")),
            ("b", "p", "ab", None),
            ("^b$", "m", "a\nb\nc", Some("b")),
            ("[^A-C]", "i", "abcd", Some("d")),
            ("x.", "u", "xé", Some("xé")),
        ];
        for (source, flags, text, expected) in cases {
            assert_eq!(find(source, flags, text), expected, "/{source}/{flags}");
        }
    }

    /// With the flag `u` and no first bytes, the matcher takes no short cut.
    #[test]
    fn short_cuts_change_no_match() {
        let atoms = ["a", "B", ".", "[^a]", r"\w", "(a|b)", "(b?)", "(?=a)", "(?<!b+)", r"\b", "$"];
        let counts = ["", "*", "+", "?", "{2}", "{0}", "{1,2}", "{2,1}", "+?"];
        let terms = atoms.map(|atom| counts.map(|count| format!("{atom}{count}"))).concat();
        for (first, second) in terms.iter().flat_map(|one| terms.iter().map(move |two| (one, two)))
        {
            let source = format!("{first}({second})");
            let compile =
                |flags| Pattern::new(source.as_bytes(), Flags(flags | Flags::IGNORE_CASE));
            let (Ok(quick), Ok(plain)) = (compile(0), compile(Flags::UNICODE)) else { continue };
            let plain = Pattern { first_bytes: None, ..plain };
            for text in ["", "aab", " bAaa\nb", "-bb"] {
                let found = |pattern: &Pattern| {
                    pattern.find(text.as_bytes(), 0).map(|found| (found.whole, found.groups))
                };
                assert_eq!(found(&quick), found(&plain), "/{source}/ on {text:?}");
            }
        }
    }

    #[test]
    fn refuses_malformed_sources() {
        for source in ["(", ")", "[a", "a{2", "a{x}", r"\", r"\xg", "(?x)", r"\2", r"\u{110000}"] {
            assert!(Pattern::new(source.as_bytes(), Flags::default()).is_err(), "{source}");
        }
    }
}
