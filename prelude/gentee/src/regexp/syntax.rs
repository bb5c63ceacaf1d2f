//! Rewrites a Go pattern for the `regex` crate.
//!
//! Go's `\w`, `\d`, `\s` and `\b` know only ASCII, it has `\Q...\E` and octal escapes, and it takes
//! literally several things that the crate reads as syntax: a stray `{`, and `[`, `&&`, `--` and
//! `~~` inside a class.

use regex::Regex;
use regex_syntax::ast::{self, ErrorKind};

/// The compiled pattern, or Go's reason for refusing it.
pub(super) fn compile(pattern: &str) -> Result<Regex, String> {
    let mut translator = Translator { rest: pattern, output: String::new() };
    translator.pattern()?;
    let translated = translator.output;
    Regex::new(&translated).map_err(|_| explain(pattern, &translated))
}

fn explain(pattern: &str, translated: &str) -> String {
    let Err(error) = ast::parse::Parser::new().parse(translated) else {
        return format!("invalid or unsupported Perl syntax: `{pattern}`");
    };
    let rest = translated.get(error.span().start.offset..).unwrap_or(pattern);
    let culprit = translated.get(error.span().start.offset..error.span().end.offset);
    let (reason, text) = match error.kind() {
        ErrorKind::GroupUnopened => ("unexpected )", pattern),
        ErrorKind::GroupUnclosed => ("missing closing )", pattern),
        ErrorKind::RepetitionMissing => {
            ("missing argument to repetition operator", rest.get(..1).unwrap_or(rest))
        }
        ErrorKind::RepetitionCountInvalid => ("invalid repeat count", culprit.unwrap_or(rest)),
        ErrorKind::ClassRangeInvalid => ("invalid character class range", culprit.unwrap_or(rest)),
        _ => ("invalid or unsupported Perl syntax", culprit.unwrap_or(rest)),
    };
    format!("{reason}: `{text}`")
}

struct Translator<'a> {
    rest: &'a str,
    output: String,
}

impl<'a> Translator<'a> {
    fn next(&mut self) -> Option<char> {
        let symbol = self.rest.chars().next()?;
        self.rest = &self.rest[symbol.len_utf8()..];
        Some(symbol)
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    fn copy(&mut self, length: usize) {
        let text = self.take(length);
        self.output += text;
    }

    fn literal(&mut self, symbol: char) {
        self.output += &regex::escape(symbol.encode_utf8(&mut [0; 4]));
    }

    fn pattern(&mut self) -> Result<(), String> {
        while let Some(symbol) = self.next() {
            match symbol {
                '\\' => self.escape()?,
                '[' => self.class()?,
                '{' if !self.at_repeat_count() => self.literal(symbol),
                _ => self.output.push(symbol),
            }
        }
        Ok(())
    }

    fn at_repeat_count(&self) -> bool {
        let Some((bounds, _)) = self.rest.split_once('}') else { return false };
        let (least, most) = bounds.split_once(',').unwrap_or((bounds, ""));
        !least.is_empty() && least.bytes().chain(most.bytes()).all(|byte| byte.is_ascii_digit())
    }

    fn class(&mut self) -> Result<(), String> {
        let whole = self.rest;
        self.output.push('[');
        self.copy(usize::from(self.rest.starts_with('^')));
        let mut first = true;
        while first || !self.rest.starts_with(']') {
            first = false;
            let is_single = self.class_member(whole)?;
            if is_single && self.rest.starts_with('-') && !self.rest.starts_with("-]") {
                self.copy(1);
                self.class_member(whole)?;
            }
        }
        self.copy(1);
        Ok(())
    }

    /// Copies one member of a class, and says whether it is one character, which can start a range.
    fn class_member(&mut self, class: &str) -> Result<bool, String> {
        if let Some(end) = self.rest.strip_prefix("[:").and_then(|name| name.find(":]")) {
            self.copy(end + 4);
            return Ok(false);
        }
        match self.next().ok_or_else(|| format!("missing closing ]: `[{class}`"))? {
            '\\' => {
                let is_single = !self.rest.starts_with(['d', 'D', 'w', 'W', 's', 'S', 'p', 'P']);
                self.escape().map(|()| is_single)
            }
            symbol => {
                self.literal(symbol);
                Ok(true)
            }
        }
    }

    fn escape(&mut self) -> Result<(), String> {
        let symbol = self.next().ok_or("trailing backslash at end of expression: ``")?;
        match symbol {
            'd' => self.output += "[0-9]",
            'D' => self.output += "[^0-9]",
            'w' => self.output += "[0-9A-Za-z_]",
            'W' => self.output += "[^0-9A-Za-z_]",
            's' => self.output += r"[\t\n\f\r ]",
            'S' => self.output += r"[^\t\n\f\r ]",
            'b' => self.output += r"(?-u:\b)",
            'B' => self.output += r"(?-u:\B)",
            'a' | 'f' | 'n' | 'r' | 't' | 'v' | 'A' | 'z' => self.output.extend(['\\', symbol]),
            'p' | 'P' | 'x' => self.braced_escape(symbol),
            'Q' => {
                let (text, rest) = self.rest.split_once(r"\E").unwrap_or((self.rest, ""));
                self.output += &regex::escape(text);
                self.rest = rest;
            }
            '0'..='7' if symbol == '0' || self.octal_digits() > 0 => {
                let digits = format!("{symbol}{}", self.take(self.octal_digits()));
                let code = u32::from_str_radix(&digits, 8).unwrap_or(0);
                self.output += &format!(r"\x{{{code:x}}}");
            }
            _ if symbol.is_ascii() && !symbol.is_ascii_alphanumeric() => self.literal(symbol),
            _ => return Err(format!("invalid escape sequence: `\\{symbol}`")),
        }
        Ok(())
    }

    fn octal_digits(&self) -> usize {
        self.rest.bytes().take(2).take_while(|byte| (b'0'..=b'7').contains(byte)).count()
    }

    /// `\p{Greek}`, its negation `\p{^Greek}`, or `\x{10FFFF}`.
    fn braced_escape(&mut self, symbol: char) {
        if let Some(rest) = self.rest.strip_prefix("{^") {
            self.output += if symbol == 'p' { r"\P{" } else { r"\p{" };
            self.rest = rest;
        } else {
            self.output.extend(['\\', symbol]);
            if !self.rest.starts_with('{') {
                return;
            }
        }
        self.copy(self.rest.find('}').map_or(0, |end| end + 1));
    }
}
