//! Splits text into OX's own tokens, which is how upstream reads JSON and the number in a string.

use crate::internal::*;
use crate::numbers::reading::split_literal;
use crate::text::{escaped_byte, trim_start};

#[derive(Debug, PartialEq)]
pub(crate) enum Token<'a> {
    /// A number or a character.
    Number(f64),
    Text(Str),
    Word(&'a [u8]),
    Sign(u8),
    End,
}

/// What is wrong with a text, and at which byte.
pub(crate) struct Fault {
    pub(crate) offset: usize,
    pub(crate) message: &'static str,
}

pub(crate) struct Tokens<'a> {
    length: usize,
    rest: &'a [u8],
    /// Where the last token began.
    start: usize,
}

impl<'a> Tokens<'a> {
    pub(crate) fn new(text: &'a [u8]) -> Self {
        let mut tokens = Self { length: text.len(), rest: trim_start(text), start: 0 };
        if tokens.strip(b"#!") {
            tokens.take_while(|byte| byte != b'\n');
        }
        tokens
    }

    /// How many bytes have been read.
    pub(crate) fn offset(&self) -> usize {
        self.length - self.rest.len()
    }

    /// A fault in the last token.
    pub(crate) fn fault(&self, message: &'static str) -> Fault {
        Fault { offset: self.start, message }
    }

    fn fault_here(&self, message: &'static str) -> Fault {
        Fault { offset: self.offset(), message }
    }

    pub(crate) fn read(&mut self) -> Result<Token<'a>, Fault> {
        self.skip_space()?;
        let Some(&first) = self.rest.first() else { return Ok(Token::End) };
        let is_in_word = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$');
        match first {
            b'0'..=b'9' => self.number().map(Token::Number),
            b'"' => self.string().map(Token::Text),
            b'\'' if self.strip(b"''") => self.raw_string().map(Token::Text),
            b'\'' => self.character().map(Token::Number),
            _ if is_in_word(first) => Ok(Token::Word(self.take_while(is_in_word))),
            _ if first.is_ascii_punctuation() && self.strip(&[first]) => Ok(Token::Sign(first)),
            _ => Err(self.fault("illegal character")),
        }
    }

    fn take_while(&mut self, belongs: impl Fn(u8) -> bool) -> &'a [u8] {
        self.rest
            .split_off(..self.rest.iter().take_while(|&&byte| belongs(byte)).count())
            .unwrap_or_default()
    }

    fn strip(&mut self, prefix: &[u8]) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    /// Takes what comes before `end`, and skips that.
    fn take_until(&mut self, end: &[u8]) -> Option<&'a [u8]> {
        let (taken, rest) =
            self.rest.split_at(self.rest.windows(end.len()).position(|window| window == end)?);
        self.rest = &rest[end.len()..];
        Some(taken)
    }

    fn skip_space(&mut self) -> Result<(), Fault> {
        loop {
            self.rest = trim_start(self.rest);
            self.start = self.offset();
            if self.strip(b"//") {
                self.take_while(|byte| byte != b'\n');
            } else if self.strip(b"/*") {
                self.take_until(b"*/").ok_or_else(|| self.fault("this comment has no end"))?;
            } else {
                return Ok(());
            }
        }
    }

    fn number(&mut self) -> Result<f64, Fault> {
        let (number, rest) =
            split_literal(self.rest).ok_or_else(|| self.fault("this number lacks a digit"))?;
        self.rest = rest;
        Some(number)
            .filter(|number| number.is_finite())
            .ok_or_else(|| self.fault("number value overflow"))
    }

    fn character(&mut self) -> Result<f64, Fault> {
        self.strip(b"'");
        let code = if self.strip(b"\\") {
            Some(self.escape()?)
        } else {
            let first =
                self.rest.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
            first.inspect(|first| self.rest = &self.rest[first.len_utf8()..]).map(u32::from)
        };
        code.filter(|_| self.strip(b"'"))
            .map(f64::from)
            .ok_or_else(|| self.fault("expected one character in quotes"))
    }

    fn string(&mut self) -> Result<Str, Fault> {
        self.strip(b"\"");
        let mut text = Str::new();
        loop {
            text.push_bytes(self.take_while(|byte| byte != b'"' && byte != b'\\'));
            if self.strip(b"\"") {
                return Ok(text);
            } else if !self.strip(b"\\") {
                return Err(self.fault("this string has no end"));
            } else if !self.strip(b"\n") {
                push_code(&mut text, self.escape()?);
            }
        }
    }

    /// What follows `''`. A blank first or last line is left out.
    fn raw_string(&mut self) -> Result<Str, Fault> {
        let mut text =
            self.take_until(b"''").ok_or_else(|| self.fault("this string has no end"))?;
        let is_blank = |line: &[u8]| trim_start(line).is_empty();
        if let Some(first) =
            text.iter().position(|&byte| byte == b'\n').filter(|&end| is_blank(&text[..end]))
        {
            text = &text[first + 1..];
        }
        if let Some(last) =
            text.iter().rposition(|&byte| byte == b'\n').filter(|&start| is_blank(&text[start..]))
        {
            text = &text[..last];
        }
        Ok(Str::from_bytes(text))
    }

    /// The code that what follows a backslash stands for.
    fn escape(&mut self) -> Result<u32, Fault> {
        let letter = self.rest.first().copied().filter(u8::is_ascii_graphic);
        let letter = letter.ok_or_else(|| self.fault_here("illegal escape character"))?;
        self.strip(&[letter]);
        let code = match letter {
            b'x' => self.hexadecimal(2),
            b'u' => self.code_point(),
            _ => Some(escaped_byte(letter).into()),
        };
        code.ok_or_else(|| self.fault_here("expected the hexadecimal digits of a character"))
    }

    fn hexadecimal(&mut self, count: usize) -> Option<u32> {
        let (digits, rest) = self.rest.split_at_checked(count).filter(|_| count > 0)?;
        let append = |code: u32, &digit: &u8| {
            code.checked_mul(16)?.checked_add(char::from(digit).to_digit(16)?)
        };
        let code = digits.iter().try_fold(0, append).filter(|&code| code <= char::MAX.into())?;
        self.rest = rest;
        Some(code)
    }

    fn code_point(&mut self) -> Option<u32> {
        if self.strip(b"{") {
            let count = self.rest.iter().take_while(|byte| byte.is_ascii_hexdigit()).count();
            return self.hexadecimal(count).filter(|_| self.strip(b"}"));
        }
        let (first, after_first) = (self.hexadecimal(4)?, self.rest);
        if (0xD800..0xDC00).contains(&first)
            && self.strip(b"\\u")
            && let Some(second) = self.hexadecimal(4)
            && let Some(Ok(paired)) = char::decode_utf16([first as u16, second as u16]).next()
        {
            return Some(paired.into());
        }
        self.rest = after_first;
        Some(first)
    }
}

/// Appends a code point as UTF-8. Half a surrogate pair gets three bytes, like its neighbours.
pub(crate) fn push_code(text: &mut Str, code: u32) {
    match char::from_u32(code) {
        Some(character) => *text += character,
        None => text.push_bytes(&[
            0xE0 | (code >> 12) as u8,
            0x80 | (code >> 6) as u8 & 0x3F,
            0x80 | code as u8 & 0x3F,
        ]),
    }
}
