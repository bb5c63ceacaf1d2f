//! JSON text to values.
//!
//! This is no crate's reader because scripts see what `serde_json` refuses: half of a surrogate
//! pair, a number such as `1e400`, and the very character and place of a mistake. Nor is that crate
//! quicker: making these same values of 2 MB of records took each of them about 20 ms of CPU time.

use std::fmt;

use crate::{List, Object, Str, Value, stack_is_low, utf16};

/// How JSON becomes a dialect's values.
#[derive(Clone, Debug, Default)]
pub struct Reader {
    /// What `null` becomes.
    pub null: Value,
    /// Whether a number with no fraction and no exponent becomes a [`Value::Int`], if it fits.
    pub integers: bool,
}

/// Makes a dialect's values of the parts of a JSON text.
pub trait JsonBuilder {
    /// Any value.
    type Value;
    /// An object that is being filled.
    type Members;

    /// How many arrays and objects may lie within each other, if the stack has the room.
    const DEEPEST: usize = usize::MAX;

    /// `null`.
    fn null(&self) -> Self::Value;
    /// `true` or `false`.
    fn boolean(&self, flag: bool) -> Self::Value;
    /// A number, as it was written.
    fn number(&self, literal: &str) -> Self::Value;
    /// A string.
    fn text(&self, text: Str) -> Self::Value;
    /// An array.
    fn list(&self, items: Vec<Self::Value>) -> Self::Value;
    /// An object without members.
    fn start_object(&self) -> Self::Members;
    /// Adds a member. Its key may have come before.
    fn add_member(&self, members: &Self::Members, key: Str, value: Self::Value);
    /// The finished object.
    fn finish_object(&self, members: Self::Members) -> Self::Value;
}

impl JsonBuilder for Reader {
    type Value = Value;
    type Members = Object;

    fn null(&self) -> Value {
        self.null.clone()
    }

    fn boolean(&self, flag: bool) -> Value {
        Value::Bool(flag)
    }

    #[inline]
    fn number(&self, literal: &str) -> Value {
        let integer = self.integers.then(|| literal.parse().ok()).flatten();
        integer.map_or_else(|| Value::Number(literal.parse().unwrap_or(f64::NAN)), Value::Int)
    }

    fn text(&self, text: Str) -> Value {
        Value::Str(text)
    }

    fn list(&self, items: Vec<Value>) -> Value {
        List::from(items).into()
    }

    fn start_object(&self) -> Object {
        Object::new()
    }

    #[inline]
    fn add_member(&self, members: &Object, key: Str, value: Value) {
        members.put_at(&key.into(), value);
    }

    fn finish_object(&self, members: Object) -> Value {
        members.into()
    }
}

/// Where and why a text is not JSON.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    /// What should have come, such as `a value`.
    pub expected: &'static str,
    /// What came instead; `None` at the end of the text.
    pub found: Option<char>,
    /// The byte offset.
    pub offset: usize,
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "invalid JSON at position {}: expected {}, found ",
            self.offset, self.expected
        )?;
        match self.found {
            Some(character) => write!(formatter, "{character:?}"),
            None => formatter.write_str("the end of the text"),
        }
    }
}

impl std::error::Error for SyntaxError {}

type Parsed<T> = Result<T, SyntaxError>;

impl Reader {
    /// Reads one JSON value, with nothing but white space around it.
    pub fn read(&self, text: &str) -> Result<Value, SyntaxError> {
        let mut parser = Parser { builder: self, text, offset: 0, depth: 0 };
        let value = parser.value()?;
        parser.skip_space();
        if parser.peek().is_some() {
            Err(parser.expected("the end of the text"))
        } else {
            Ok(value)
        }
    }
}

/// Reads the value that a text starts with, whatever follows it.
pub fn read_first<B: JsonBuilder>(text: &str, builder: &B) -> Result<B::Value, SyntaxError> {
    Parser { builder, text, offset: 0, depth: 0 }.value()
}

struct Parser<'input, B> {
    builder: &'input B,
    text: &'input str,
    /// Always between two characters.
    offset: usize,
    depth: usize,
}

impl<'input, B: JsonBuilder> Parser<'input, B> {
    fn value(&mut self) -> Parsed<B::Value> {
        self.skip_space();
        match self.peek() {
            Some(b'[' | b'{') if self.depth == B::DEEPEST || stack_is_low() => {
                Err(self.expected("less nesting"))
            }
            Some(b'[') => self.list(),
            Some(b'{') => self.object(),
            Some(b'"') => self.string().map(|text| self.builder.text(text)),
            Some(b'-' | b'0'..=b'9') => self.number(),
            _ if self.take("true") => Ok(self.builder.boolean(true)),
            _ if self.take("false") => Ok(self.builder.boolean(false)),
            _ if self.take("null") => Ok(self.builder.null()),
            _ => Err(self.expected("a value")),
        }
    }

    fn list(&mut self) -> Parsed<B::Value> {
        let mut items = Vec::new();
        self.members("]", "`,` or `]`", |parser| parser.value().map(|item| items.push(item)))?;
        Ok(self.builder.list(items))
    }

    fn object(&mut self) -> Parsed<B::Value> {
        let members = self.builder.start_object();
        self.members("}", "`,` or `}`", |parser| {
            parser.skip_space();
            let key = parser.string()?;
            parser.skip_space();
            parser.require(":", "`:`")?;
            parser.builder.add_member(&members, key, parser.value()?);
            Ok(())
        })?;
        Ok(self.builder.finish_object(members))
    }

    #[inline]
    fn members(
        &mut self,
        closer: &str,
        expected: &'static str,
        mut member: impl FnMut(&mut Self) -> Parsed<()>,
    ) -> Parsed<()> {
        self.offset += 1;
        self.skip_space();
        if self.take(closer) {
            return Ok(());
        }
        self.depth += 1;
        loop {
            member(self)?;
            self.skip_space();
            if !self.take(",") {
                self.depth -= 1;
                return self.require(closer, expected);
            }
        }
    }

    #[inline]
    fn string(&mut self) -> Parsed<Str> {
        let is_plain = |byte| byte != b'"' && byte != b'\\' && byte >= b' ';
        self.require("\"", "a string")?;
        let mut text = Str::from(self.take_while(is_plain));
        while self.take("\\") {
            text += self.escape()?;
            text += self.take_while(is_plain);
        }
        self.require("\"", "the end of the string").map(|()| text)
    }

    fn escape(&mut self) -> Parsed<Str> {
        if self.take("u") {
            let mut units = vec![self.unit()?];
            while self.take("\\u") {
                units.push(self.unit()?);
            }
            return Ok(utf16::from_units(units));
        }
        let character = match self.peek() {
            Some(byte @ (b'"' | b'\\' | b'/')) => char::from(byte),
            Some(b'b') => '\u{8}',
            Some(b'f') => '\u{c}',
            Some(b'n') => '\n',
            Some(b'r') => '\r',
            Some(b't') => '\t',
            _ => return Err(self.expected("an escape")),
        };
        self.offset += 1;
        Ok(character.into())
    }

    fn unit(&mut self) -> Parsed<u16> {
        (0..4).try_fold(0, |unit, _| {
            let digit = self.peek().and_then(|byte| char::from(byte).to_digit(16));
            let digit = digit.ok_or_else(|| self.expected("a hexadecimal digit"))?;
            self.offset += 1;
            Ok(unit << 4 | digit as u16)
        })
    }

    fn number(&mut self) -> Parsed<B::Value> {
        let start = self.offset;
        self.take("-");
        if !self.take("0") {
            self.digits()?;
        }
        if self.take(".") {
            self.digits()?;
        }
        if self.take("e") || self.take("E") {
            let _signed = self.take("+") || self.take("-");
            self.digits()?;
        }
        Ok(self.builder.number(&self.text[start..self.offset]))
    }

    fn digits(&mut self) -> Parsed<()> {
        if self.take_while(|byte| byte.is_ascii_digit()).is_empty() {
            Err(self.expected("a digit"))
        } else {
            Ok(())
        }
    }

    #[inline]
    fn skip_space(&mut self) {
        while let Some(b' ' | b'\t' | b'\n' | b'\r') = self.peek() {
            self.offset += 1;
        }
    }

    /// `belongs` must say the same of every byte that is not ASCII.
    #[inline]
    fn take_while(&mut self, belongs: impl Fn(u8) -> bool) -> &'input str {
        let start = self.offset;
        self.offset +=
            self.text.as_bytes()[start..].iter().take_while(|&&byte| belongs(byte)).count();
        &self.text[start..self.offset]
    }

    #[inline]
    fn take(&mut self, token: &str) -> bool {
        let present = self.text.as_bytes()[self.offset..].starts_with(token.as_bytes());
        self.offset += if present { token.len() } else { 0 };
        present
    }

    #[inline]
    fn require(&mut self, token: &str, expected: &'static str) -> Parsed<()> {
        if self.take(token) { Ok(()) } else { Err(self.expected(expected)) }
    }

    fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.offset).copied()
    }

    #[cold]
    fn expected(&self, expected: &'static str) -> SyntaxError {
        SyntaxError {
            expected,
            found: self.text[self.offset..].chars().next(),
            offset: self.offset,
        }
    }
}
