//! Reads a pattern in Go's syntax.
//!
//! The `regex` crate's syntax is close to it but differs all over: in what `\w` and `\b` know, in
//! what is literal in a class, in the names of groups, and in every error. So the pattern is read
//! here, straight into the tree that the crate's engines run.

use regex_syntax::hir::{Capture, Class, ClassUnicode, Dot, Hir, Look, Repetition};

use super::class;

/// Go's limit on a count, on the product of nested counts, and on nesting.
const LIMIT: u32 = 1000;

/// An error is Go's text for it.
pub(super) type Parsed<T> = Result<T, String>;

pub(super) fn fault<T>(reason: &str, culprit: &str) -> Parsed<T> {
    Err(format!("{reason}: `{culprit}`"))
}

/// The tree, and the name of each group from the whole match on.
pub(super) fn parse(pattern: &str) -> Parsed<(Hir, Vec<String>)> {
    let mut parser =
        Parser { pattern, rest: pattern, flags: Flags::default(), names: vec![String::new()] };
    let whole = parser.alternatives(0)?;
    if parser.rest.is_empty() {
        Ok((whole.tree, parser.names))
    } else {
        fault("unexpected )", pattern)
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Flags {
    pub ignores_case: bool,
    is_multiline: bool,
    dot_takes_newline: bool,
    is_ungreedy: bool,
}

struct Piece {
    tree: Hir,
    /// How many times counts repeat its most repeated part.
    copies: u32,
}

impl Piece {
    fn joined(pieces: Vec<Self>, join: fn(Vec<Hir>) -> Hir) -> Self {
        let copies = pieces.iter().map(|piece| piece.copies).max().unwrap_or(1);
        Self { tree: join(pieces.into_iter().map(|piece| piece.tree).collect()), copies }
    }
}

pub(super) struct Parser<'pattern> {
    pattern: &'pattern str,
    pub rest: &'pattern str,
    pub flags: Flags,
    names: Vec<String>,
}

impl<'pattern> Parser<'pattern> {
    pub(super) fn next(&mut self) -> Option<char> {
        let symbol = self.rest.chars().next()?;
        self.rest = &self.rest[symbol.len_utf8()..];
        Some(symbol)
    }

    pub(super) fn eat(&mut self, text: &str) -> bool {
        self.rest.strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }

    /// What has been read since `start` was the rest.
    pub(super) fn since(&self, start: &'pattern str) -> &'pattern str {
        &start[..start.len() - self.rest.len()]
    }

    fn alternatives(&mut self, depth: u32) -> Parsed<Piece> {
        if depth > LIMIT {
            return fault("expression nests too deeply", self.pattern);
        }
        let mut branches = vec![self.sequence(depth)?];
        while self.eat("|") {
            branches.push(self.sequence(depth)?);
        }
        Ok(Piece::joined(branches, Hir::alternation))
    }

    fn sequence(&mut self, depth: u32) -> Parsed<Piece> {
        let (mut pieces, mut last_repetition) = (Vec::new(), None);
        while !self.rest.is_empty() && !self.rest.starts_with(['|', ')']) {
            let start = self.rest;
            let Some(bounds) = self.bounds()? else {
                last_repetition = None;
                match self.rest.starts_with('(') {
                    true => pieces.extend(self.group(depth)?),
                    false => pieces
                        .extend(self.atoms()?.into_iter().map(|tree| Piece { tree, copies: 1 })),
                }
                continue;
            };
            let greedy = self.eat("?") == self.flags.is_ungreedy;
            if let Some(earlier) = last_repetition.replace(start) {
                return fault("invalid nested repetition operator", self.since(earlier));
            }
            let Some(Piece { tree, copies }) = pieces.pop() else {
                return fault("missing argument to repetition operator", self.since(start));
            };
            let (min, max) = bounds;
            let copies = if max == Some(0) { 1 } else { copies * max.unwrap_or(min).max(1) };
            if copies > LIMIT {
                return fault("invalid repeat count", self.since(start));
            }
            let tree = Hir::repetition(Repetition { min, max, greedy, sub: Box::new(tree) });
            pieces.push(Piece { tree, copies });
        }
        Ok(Piece::joined(pieces, Hir::concat))
    }

    /// Reads `*`, `+`, `?` or a count. A brace that starts no count is an ordinary character.
    fn bounds(&mut self) -> Parsed<Option<(u32, Option<u32>)>> {
        for (operator, bounds) in [("*", (0, None)), ("+", (1, None)), ("?", (0, Some(1)))] {
            if self.eat(operator) {
                return Ok(Some(bounds));
            }
        }
        let start = self.rest;
        let Some((counts, rest)) = start.strip_prefix('{').and_then(|rest| rest.split_once('}'))
        else {
            return Ok(None);
        };
        let count = |digits: &str| match digits.as_bytes() {
            [] | [b'0', _, ..] => None,
            bytes => {
                bytes.iter().all(u8::is_ascii_digit).then(|| digits.parse().unwrap_or(u32::MAX))
            }
        };
        let (least, most) = counts.split_once(',').unwrap_or((counts, counts));
        let (min, max) = match (count(least), count(most)) {
            (Some(min), max) if max.is_some() || most.is_empty() => (min, max),
            _ => return Ok(None),
        };
        self.rest = rest;
        if !(min..=LIMIT).contains(&max.unwrap_or(min)) {
            return fault("invalid repeat count", self.since(start));
        }
        Ok(Some((min, max)))
    }

    /// Reads a group, or flags that hold to the end of the group around them.
    fn group(&mut self, depth: u32) -> Parsed<Option<Piece>> {
        let (start, outer_flags) = (self.rest, self.flags);
        let is_lookbehind = start.starts_with("(?<=") || start.starts_with("(?<!");
        let name = if start.len() > 4 && !is_lookbehind && (self.eat("(?P<") || self.eat("(?<")) {
            Some(self.group_name(start)?)
        } else if self.eat("(?") {
            if self.read_flags(start)? == ')' {
                return Ok(None);
            }
            None
        } else {
            self.eat("(").then_some("")
        };
        let index = self.names.len() as u32;
        self.names.extend(name.map(str::to_owned));
        let mut inner = self.alternatives(depth + 1)?;
        if !self.eat(")") {
            return fault("missing closing )", self.pattern);
        }
        self.flags = outer_flags;
        if name.is_some() {
            inner.tree = Hir::capture(Capture { index, name: None, sub: Box::new(inner.tree) });
        }
        Ok(Some(inner))
    }

    fn group_name(&mut self, start: &'pattern str) -> Parsed<&'pattern str> {
        let Some((name, rest)) = self.rest.split_once('>') else {
            return fault("invalid named capture", start);
        };
        self.rest = rest;
        let is_word = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        if is_word && !name.is_empty() {
            Ok(name)
        } else {
            fault("invalid named capture", self.since(start))
        }
    }

    /// Reads `i-s:` or `i)`, and gives the last character.
    fn read_flags(&mut self, start: &'pattern str) -> Parsed<char> {
        let mut is_set = true;
        loop {
            let follows_minus = self.since(start).ends_with('-');
            match self.next() {
                Some('i') => self.flags.ignores_case = is_set,
                Some('m') => self.flags.is_multiline = is_set,
                Some('s') => self.flags.dot_takes_newline = is_set,
                Some('U') => self.flags.is_ungreedy = is_set,
                Some('-') if is_set => is_set = false,
                Some(end @ (':' | ')')) if !follows_minus => return Ok(end),
                _ => return fault("invalid or unsupported Perl syntax", self.since(start)),
            }
        }
    }

    /// One atom, or one for each character of `\Q...\E`.
    fn atoms(&mut self) -> Parsed<Vec<Hir>> {
        if self.eat(r"\Q") {
            let (text, rest) = self.rest.split_once(r"\E").unwrap_or((self.rest, ""));
            self.rest = rest;
            return Ok(text.chars().map(|symbol| self.literal(symbol)).collect());
        }
        let Flags { is_multiline, dot_takes_newline, .. } = self.flags;
        let looks = [
            ("^", if is_multiline { Look::StartLF } else { Look::Start }),
            ("$", if is_multiline { Look::EndLF } else { Look::End }),
            (r"\A", Look::Start),
            (r"\z", Look::End),
            (r"\b", Look::WordAscii),
            (r"\B", Look::WordAsciiNegate),
        ];
        let atom = if let Some((_, look)) = looks.into_iter().find(|(own, _)| self.eat(own)) {
            Hir::look(look)
        } else if self.eat(".") {
            Hir::dot(if dot_takes_newline { Dot::AnyChar } else { Dot::AnyCharExceptLF })
        } else if self.rest.starts_with('[') {
            of_class(self.bracketed_class()?)
        } else if let Some(named) = self.escaped_class()? {
            of_class(named)
        } else {
            let symbol = self.character()?;
            self.literal(symbol)
        };
        Ok(vec![atom])
    }

    fn literal(&self, symbol: char) -> Hir {
        of_class(self.adjusted(class::of_ranges([(symbol, symbol)]), false))
    }
}

fn of_class(class: ClassUnicode) -> Hir {
    Hir::class(Class::Unicode(class))
}
