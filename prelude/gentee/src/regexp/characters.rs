//! The parts of a pattern that stand for one character: classes and escapes.

use regex_syntax::hir::ClassUnicode;

use super::class;
use super::syntax::{Parsed, Parser, fault};

const BAD_RANGE: &str = "invalid character class range";

impl Parser<'_> {
    /// Under `(?i)` the other cases are added first, so a negated class has none of them.
    pub(super) fn adjusted(&self, mut class: ClassUnicode, is_negated: bool) -> ClassUnicode {
        if self.flags.ignores_case {
            class.case_fold_simple();
        }
        if is_negated {
            class.negate();
        }
        class
    }

    /// `[^a-z\d[:space:]]`
    pub(super) fn bracketed_class(&mut self) -> Parsed<ClassUnicode> {
        let whole = self.rest;
        self.eat("[");
        let is_negated = self.eat("^");
        // A bracket that comes first is a member.
        let mut members = self.class_member(whole)?;
        while !self.eat("]") {
            members.union(&self.class_member(whole)?);
        }
        if is_negated {
            members.negate();
        }
        Ok(members)
    }

    fn class_member(&mut self, whole: &str) -> Parsed<ClassUnicode> {
        let start = self.rest;
        if start.is_empty() {
            return fault("missing closing ]", whole);
        }
        if let Some((name, rest)) = start.strip_prefix("[:").and_then(|rest| rest.split_once(":]"))
        {
            self.rest = rest;
            let (name, is_negated) = without_caret(name);
            let Some(named) = class::posix(name) else {
                return fault(BAD_RANGE, self.since(start));
            };
            return Ok(self.adjusted(named, is_negated));
        }
        if let Some(named) = self.escaped_class()? {
            return Ok(named);
        }
        let low = self.character()?;
        let is_range = self.rest.len() > 1 && !self.rest.starts_with("-]") && self.eat("-");
        let high = if is_range { self.character()? } else { low };
        if high < low {
            return fault(BAD_RANGE, self.since(start));
        }
        Ok(self.adjusted(class::of_ranges([(low, high)]), false))
    }

    /// `\d`, `\W`, `\pL`, `\P{Greek}` and the like, if one comes next.
    pub(super) fn escaped_class(&mut self) -> Parsed<Option<ClassUnicode>> {
        let start = self.rest;
        let [b'\\', letter, ..] = *start.as_bytes() else { return Ok(None) };
        let is_capital = letter.is_ascii_uppercase();
        if let Some(named) = class::perl(letter.to_ascii_lowercase().into()) {
            self.rest = &start[2..];
            return Ok(Some(self.adjusted(named, is_capital)));
        }
        if !self.eat(r"\p") && !self.eat(r"\P") {
            return Ok(None);
        }
        let name = if self.eat("{") {
            let Some((name, rest)) = self.rest.split_once('}') else {
                return fault(BAD_RANGE, start);
            };
            self.rest = rest;
            name
        } else {
            self.next();
            &self.since(start)[2..]
        };
        let (name, has_caret) = without_caret(name);
        let Some(named) = class::unicode(name) else { return fault(BAD_RANGE, self.since(start)) };
        Ok(Some(self.adjusted(named, is_capital != has_caret)))
    }

    /// A character as it is, or escaped.
    pub(super) fn character(&mut self) -> Parsed<char> {
        let start = self.rest;
        let is_escaped = self.eat("\\");
        let Some(symbol) = self.next() else {
            return fault("trailing backslash at end of expression", "");
        };
        let code = match symbol {
            _ if !is_escaped => return Ok(symbol),
            'a' => Some(0x07),
            'f' => Some(0x0c),
            'n' => Some(0x0a),
            'r' => Some(0x0d),
            't' => Some(0x09),
            'v' => Some(0x0b),
            'x' => self.hexadecimal(),
            '0'..='7' => self.octal(symbol),
            _ => (symbol.is_ascii() && !symbol.is_ascii_alphanumeric()).then_some(symbol.into()),
        };
        let Some(code) = code else { return fault("invalid escape sequence", self.since(start)) };
        Ok(char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER))
    }

    /// One digit other than 0 would be a back-reference, and there are none.
    fn octal(&mut self, first: char) -> Option<u32> {
        let more = self.rest.bytes().take(2).take_while(|byte| matches!(byte, b'0'..=b'7')).count();
        let digits;
        (digits, self.rest) = self.rest.split_at(more);
        u32::from_str_radix(&format!("{first}{digits}"), 8)
            .ok()
            .filter(|_| first == '0' || more > 0)
    }

    /// `7F` or `{10FFFF}`
    fn hexadecimal(&mut self) -> Option<u32> {
        if !self.eat("{") {
            let [high, low] = [self.next(), self.next()];
            return Some(high?.to_digit(16)? * 16 + low?.to_digit(16)?);
        }
        let mut code = self.next()?.to_digit(16)?;
        while !self.eat("}") {
            code =
                Some(code * 16 + self.next()?.to_digit(16)?).filter(|&code| code <= 0x10_ffff)?;
        }
        Some(code)
    }
}

fn without_caret(name: &str) -> (&str, bool) {
    name.strip_prefix('^').map_or((name, false), |name| (name, true))
}
