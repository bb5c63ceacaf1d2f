//! Reads JSON. Comments, bare names, missing or trailing commas, and OX's number literals and
//! escapes are all accepted.

use crate::internal::*;
use crate::numbers::reading::split_literal;
use crate::text::{escaped_byte, trim_start};

/// The value that `text` starts with.
pub(crate) fn read(text: &[u8]) -> Option<Value> {
    Reader { rest: text.strip_prefix("\u{feff}".as_bytes()).unwrap_or(text) }.value()
}

struct Reader<'a> {
    rest: &'a [u8],
}

impl<'a> Reader<'a> {
    fn take(&mut self, count: usize) -> Option<&'a [u8]> {
        self.rest.split_off(..count)
    }

    fn take_while(&mut self, belongs: impl Fn(u8) -> bool) -> &'a [u8] {
        self.take(self.rest.iter().take_while(|&&byte| belongs(byte)).count()).unwrap_or_default()
    }

    fn strip(&mut self, prefix: &[u8]) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    /// The first byte of the next token.
    fn peek(&mut self) -> Option<u8> {
        loop {
            self.rest = trim_start(self.rest);
            if self.strip(b"//") {
                self.take_while(|byte| byte != b'\n');
            } else if self.strip(b"/*") {
                self.take(self.rest.windows(2).position(|pair| pair == b"*/")? + 2);
            } else {
                return self.rest.first().copied();
            }
        }
    }

    fn eat(&mut self, sign: u8) -> bool {
        self.peek() == Some(sign) && self.strip(&[sign])
    }

    fn value(&mut self) -> Option<Value> {
        if stack_is_low() {
            None
        } else if self.eat(b'[') {
            self.array().map(Value::List)
        } else if self.eat(b'{') {
            self.object().map(Value::Object)
        } else if self.eat(b'"') {
            self.string().map(Value::Str)
        } else if self.eat(b'-') {
            self.number().map(|number| Value::Number(-number))
        } else if self.eat(b'+') {
            self.number().map(Value::Number)
        } else {
            self.number().map(Value::Number).or_else(|| self.constant())
        }
    }

    fn word(&mut self) -> &'a [u8] {
        self.take_while(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$' | 0x80..))
    }

    fn constant(&mut self) -> Option<Value> {
        match self.word() {
            b"null" => Some(Value::Null),
            b"true" => Some(true.into()),
            b"false" => Some(false.into()),
            b"NaN" => Some(f64::NAN.into()),
            _ => None,
        }
    }

    fn number(&mut self) -> Option<f64> {
        self.peek()?;
        if self.strip(b"Infinity") {
            return Some(f64::INFINITY);
        }
        let (number, rest) = split_literal(self.rest)?;
        self.rest = rest;
        Some(number)
    }

    fn array(&mut self) -> Option<List> {
        let mut items = Vec::new();
        while !self.eat(b']') {
            items.push(self.value()?);
            self.eat(b',');
        }
        Some(items.into())
    }

    fn object(&mut self) -> Option<Object> {
        let object = Object::new();
        while !self.eat(b'}') {
            let name = match self.peek()? {
                b'"' => self.take(1).and_then(|_| self.string())?,
                b'0'..=b'9' => return None,
                _ => Some(Str::from_bytes(self.word())).filter(Str::has_text)?,
            };
            self.eat(b':').then_some(())?;
            object.put_at(&name.into(), self.value()?);
            self.eat(b',');
        }
        Some(object)
    }

    /// What follows an opening quote.
    fn string(&mut self) -> Option<Str> {
        let mut text = Str::new();
        loop {
            text.push_bytes(self.take_while(|byte| byte != b'"' && byte != b'\\'));
            if self.take(1)? == b"\"" {
                return Some(text);
            }
            match self.take(1)?[0] {
                b'\n' => {}
                b'x' => text += char::from_u32(self.hexadecimal(2)?)?,
                b'u' => {
                    text +=
                        char::from_u32(self.code_point()?).unwrap_or(char::REPLACEMENT_CHARACTER)
                }
                letter => text.push_bytes(&[escaped_byte(letter)]),
            }
        }
    }

    fn hexadecimal(&mut self, count: usize) -> Option<u32> {
        u32::from_str_radix(str::from_utf8(self.take(count)?).ok()?, 16).ok()
    }

    fn code_point(&mut self) -> Option<u32> {
        if self.strip(b"{") {
            let code = self.hexadecimal(self.rest.iter().position(|&byte| byte == b'}')?);
            return self.take(1).and(code);
        }
        let first = self.hexadecimal(4)?;
        if (0xD800..0xDC00).contains(&first) && self.strip(b"\\u") {
            let pair = [first as u16, self.hexadecimal(4)? as u16];
            return Some(char::decode_utf16(pair).next()?.map_or(first, u32::from));
        }
        Some(first)
    }
}
