//! Parses the source of a regular expression into a tree.

use std::ops::RangeInclusive;

use super::first_unit;

pub(super) enum Node {
    Unit(Unit),
    Assertion(Assertion),
    Sequence(Vec<Node>),
    Alternatives(Vec<Node>),
    /// A capturing group, counted from 0.
    Group(usize, Box<Node>),
    BackReference(usize),
    LookAround {
        behind: bool,
        negated: bool,
        body: Box<Node>,
    },
    Repeat {
        times: RangeInclusive<usize>,
        greedy: bool,
        body: Box<Node>,
    },
}

/// What matches exactly one character.
pub(super) enum Unit {
    Any,
    Member(Member),
    Class { negated: bool, members: Vec<Member> },
}

pub(super) enum Member {
    Range(u32, u32),
    /// `\d`, `\s` or `\w`, or its complement.
    Kind {
        test: fn(u8) -> bool,
        negated: bool,
    },
}

#[derive(Clone, Copy)]
pub(super) enum Assertion {
    LineStart,
    LineEnd,
    WordBoundary,
    NoWordBoundary,
}

type Parsed<T> = Result<T, &'static str>;

/// The tree of `source` and the number of its capturing groups.
pub(super) fn parse(source: &[u8], unicode: bool) -> Parsed<(Node, usize)> {
    let mut parser = Parser { rest: source, unicode, group_count: 0, highest_reference: 0 };
    let tree = parser.alternatives()?;
    if !parser.rest.is_empty() {
        return Err("a `)` closes no group");
    }
    if parser.highest_reference > parser.group_count {
        return Err("a back reference names no group");
    }
    Ok((tree, parser.group_count))
}

pub(super) fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

fn single(code: u32) -> Member {
    Member::Range(code, code)
}

struct Parser<'a> {
    rest: &'a [u8],
    unicode: bool,
    group_count: usize,
    highest_reference: usize,
}

impl Parser<'_> {
    fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix.as_bytes()).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, prefix: &str, complaint: &'static str) -> Parsed<()> {
        if self.eat(prefix) { Ok(()) } else { Err(complaint) }
    }

    fn next_code(&mut self) -> Option<u32> {
        let (code, width) = first_unit(self.rest, self.unicode)?;
        self.rest = &self.rest[width..];
        Some(code)
    }

    /// Reads up to `limit` digits, and at least one.
    fn number(&mut self, radix: u32, limit: usize) -> Option<u32> {
        let digits =
            self.rest.iter().take(limit).map_while(|&byte| char::from(byte).to_digit(radix));
        let (count, value) = digits.fold((0, 0_u32), |(count, value), digit| {
            (count + 1, value.saturating_mul(radix).saturating_add(digit))
        });
        self.rest = &self.rest[count..];
        (count > 0).then_some(value)
    }

    fn count(&mut self) -> Option<usize> {
        self.number(10, usize::MAX).map(|count| count as usize)
    }

    fn alternatives(&mut self) -> Parsed<Node> {
        let mut alternatives = Vec::new();
        loop {
            let mut terms = Vec::new();
            while !matches!(self.rest, [] | [b'|' | b')', ..]) {
                terms.push(self.term()?);
            }
            alternatives.push(Node::Sequence(terms));
            if !self.eat("|") {
                return Ok(Node::Alternatives(alternatives));
            }
        }
    }

    fn term(&mut self) -> Parsed<Node> {
        if self.eat("^") {
            return Ok(Node::Assertion(Assertion::LineStart));
        }
        if self.eat("$") {
            return Ok(Node::Assertion(Assertion::LineEnd));
        }
        let atom = self.atom()?;
        Ok(match self.quantifier()? {
            Some(times) => Node::Repeat { times, greedy: !self.eat("?"), body: Box::new(atom) },
            None => atom,
        })
    }

    fn quantifier(&mut self) -> Parsed<Option<RangeInclusive<usize>>> {
        for (sign, times) in [("?", 0..=1), ("*", 0..=usize::MAX), ("+", 1..=usize::MAX)] {
            if self.eat(sign) {
                return Ok(Some(times));
            }
        }
        if !self.eat("{") {
            return Ok(None);
        }
        let least = self.count();
        let most = if self.eat(",") {
            self.count().unwrap_or(usize::MAX)
        } else {
            least.ok_or("a number must follow `{`")?
        };
        self.expect("}", "a `{` is not closed")?;
        Ok(Some(least.unwrap_or(0)..=most))
    }

    fn atom(&mut self) -> Parsed<Node> {
        if let [b'\\', b'1'..=b'9', ..] = self.rest {
            self.eat("\\");
            let number = self.count().unwrap_or(1);
            self.highest_reference = self.highest_reference.max(number);
            return Ok(Node::BackReference(number - 1));
        }
        Ok(if self.eat(".") {
            Node::Unit(Unit::Any)
        } else if self.eat("\\b") {
            Node::Assertion(Assertion::WordBoundary)
        } else if self.eat("\\B") {
            Node::Assertion(Assertion::NoWordBoundary)
        } else if self.eat("[") {
            Node::Unit(self.class()?)
        } else if self.eat("(") {
            let group = self.group()?;
            self.expect(")", "a `(` is not closed")?;
            group
        } else {
            Node::Unit(Unit::Member(self.member()?))
        })
    }

    fn group(&mut self) -> Parsed<Node> {
        if self.eat("?:") {
            return self.alternatives();
        }
        if !self.eat("?") {
            let index = self.group_count;
            self.group_count += 1;
            return Ok(Node::Group(index, Box::new(self.alternatives()?)));
        }
        let behind = self.eat("<");
        let negated = self.eat("!");
        if !negated {
            self.expect("=", "`:`, `=`, `!`, `<=` or `<!` must follow `(?`")?;
        }
        Ok(Node::LookAround { behind, negated, body: Box::new(self.alternatives()?) })
    }

    fn class(&mut self) -> Parsed<Unit> {
        let negated = self.eat("^");
        let mut members = Vec::new();
        while !self.eat("]") {
            let member = self.member()?;
            members.push(match member {
                Member::Range(first, _) if !self.rest.starts_with(b"-]") && self.eat("-") => {
                    let Member::Range(last, _) = self.member()? else {
                        return Err("a range must end in a character");
                    };
                    Member::Range(first.min(last), first.max(last))
                }
                _ => member,
            });
        }
        Ok(Unit::Class { negated, members })
    }

    fn member(&mut self) -> Parsed<Member> {
        if !self.eat("\\") {
            return self.next_code().map(single).ok_or("a `[` is not closed");
        }
        let code = self.next_code().ok_or("nothing follows the last `\\`")?;
        let Ok(letter) = u8::try_from(code) else { return Ok(single(code)) };
        let negated = letter.is_ascii_uppercase();
        Ok(match letter {
            b'd' | b'D' => Member::Kind { test: |byte| byte.is_ascii_digit(), negated },
            b's' | b'S' => Member::Kind { test: crate::text::is_space, negated },
            b'w' | b'W' => Member::Kind { test: is_word, negated },
            b'x' => single(self.number(16, 2).ok_or("hexadecimal digits must follow `\\x`")?),
            b'u' => single(self.code_point().ok_or("a code point must follow `\\u`")?),
            _ => single(crate::text::escaped_byte(letter).into()),
        })
    }

    fn code_point(&mut self) -> Option<u32> {
        if self.eat("{") {
            let code = self.number(16, usize::MAX)?;
            return (self.eat("}") && code <= char::MAX.into()).then_some(code);
        }
        let first = self.number(16, 4)?;
        if (0xD800..0xDC00).contains(&first) && self.eat("\\u") {
            let pair = [first as u16, self.number(16, 4)? as u16];
            return char::decode_utf16(pair).next()?.ok().map(u32::from);
        }
        Some(first)
    }
}
