//! What each format verb makes of each kind of value.

use super::float::{general_float, plain_float, scientific_float, with_point};
use super::{Printable, Shape, printed, quoted};
use crate::text::code_to_char;

/// The flags, width and precision in front of a verb.
#[derive(Clone, Copy, Default)]
pub(super) struct Directive {
    pub plus: bool,
    pub left: bool,
    pub alternate: bool,
    pub zeros: bool,
    pub space: bool,
    pub width: usize,
    pub precision: Option<usize>,
}

impl Directive {
    /// Appends the value, or `%!verb(type=value)` when the verb does not suit it.
    pub fn apply(mut self, verb: char, value: &dyn Printable, output: &mut Vec<u8>) {
        // With `%v` these two flags mean something else: `%#v` is the form in source code.
        self.plus &= verb != 'v';
        let is_source = self.alternate && verb == 'v';
        self.alternate &= verb != 'v';
        let field = match value.shape() {
            shape if verb == 'T' => Some(self.padded(type_name(shape).as_bytes())),
            Shape::Bool(flag) if verb == 't' => Some(self.padded(flag.to_string().as_bytes())),
            Shape::Bool(flag) => self.integer(verb, i64::from(flag)),
            Shape::Int(number) => self.integer(verb, number),
            Shape::Float(number) => self.float(verb, number),
            Shape::Text(bytes) => self.text(if is_source { 'q' } else { verb }, bytes),
            Shape::Compound => {
                let text = printed(value);
                self.text(verb, &text).or(Some(text))
            }
        };
        if let Some(field) = field {
            return output.extend(field);
        }
        output.extend_from_slice(format!("%!{verb}(").as_bytes());
        describe(value, output);
        output.push(b')');
    }

    fn integer(mut self, verb: char, number: i64) -> Option<Vec<u8>> {
        let size = number.unsigned_abs();
        let character = code_to_char(number).to_string();
        let (prefix, digits) = match verb {
            'd' | 'v' => ("", size.to_string()),
            'b' => ("0b", format!("{size:b}")),
            'o' => ("0", format!("{size:o}")),
            'O' => ("0o", format!("{size:o}")),
            'x' => ("0x", format!("{size:x}")),
            'X' => ("0X", format!("{size:X}")),
            'c' => return Some(self.padded(character.as_bytes())),
            'q' => return Some(self.quoted(character.as_bytes(), '\'')),
            'U' => {
                self.zeros = false;
                let shown = if self.alternate && number >= 0x20 {
                    format!(" '{character}'")
                } else {
                    String::new()
                };
                return Some(self.padded(format!("U+{number:04X}{shown}").as_bytes()));
            }
            _ => return None,
        };
        if number == 0 && self.precision == Some(0) {
            return Some(vec![b' '; self.width]);
        }
        let sign = self.sign(number < 0);
        let least_digits = match self.precision {
            Some(precision) => precision,
            None if self.zeros && !self.left => self.width.saturating_sub(sign.len()),
            None => 0,
        };
        self.zeros = false;
        let digits = format!("{digits:0>least_digits$}");
        let is_marked = (self.alternate || verb == 'O') && !digits.starts_with(prefix);
        let prefix = if is_marked { prefix } else { "" };
        Some(self.padded(format!("{sign}{prefix}{digits}").as_bytes()))
    }

    fn float(mut self, verb: char, number: f64) -> Option<Vec<u8>> {
        let text = match verb {
            'f' | 'F' => plain_float(number, self.precision.or(Some(6))),
            'e' | 'E' => scientific_float(number, self.precision.or(Some(6))),
            'g' | 'G' | 'v' => general_float(number, self.precision),
            _ => return None,
        };
        let significant = if matches!(verb, 'g' | 'G') { self.precision.unwrap_or(6) } else { 0 };
        let text = if self.alternate && number.is_finite() {
            with_point(&text, significant)
        } else {
            text
        };
        let text = if verb.is_ascii_uppercase() { text.replace('e', "E") } else { text };
        self.plus |= text.starts_with('+') && !self.space;
        let sign = self.sign(text.starts_with('-'));
        let digits = text.trim_start_matches(['+', '-']);
        let filled = self.zeros && !self.left && number.is_finite();
        let least_digits = if filled { self.width.saturating_sub(sign.len()) } else { 0 };
        self.zeros = false;
        Some(self.padded(format!("{sign}{digits:0>least_digits$}").as_bytes()))
    }

    fn text(self, verb: char, bytes: &[u8]) -> Option<Vec<u8>> {
        let limit = self.precision.unwrap_or(usize::MAX);
        let shortened = &bytes[..char_starts(bytes).nth(limit).unwrap_or(bytes.len())];
        match verb {
            's' | 'v' => Some(self.padded(shortened)),
            'q' if self.alternate && str::from_utf8(shortened).is_ok_and(fits_backquotes) => {
                Some(self.padded(&[b"`", shortened, b"`"].concat()))
            }
            'q' => Some(self.quoted(shortened, '"')),
            'x' | 'X' => {
                let pairs: Vec<String> =
                    bytes.iter().take(limit).map(|byte| format!("{byte:02x}")).collect();
                let prefix = if self.alternate && !pairs.is_empty() { "0x" } else { "" };
                let gap = if self.space { format!(" {prefix}") } else { String::new() };
                let text = format!("{prefix}{}", pairs.join(&gap));
                let text = if verb == 'X' { text.to_uppercase() } else { text };
                Some(self.padded(text.as_bytes()))
            }
            _ => None,
        }
    }

    /// With the flag `+`, only ASCII stays unescaped.
    fn quoted(self, bytes: &[u8], quote: char) -> Vec<u8> {
        let escaped = |symbol: char| match u32::from(symbol) {
            code @ 0x80..=0xffff if self.plus => format!("\\u{code:04x}"),
            code @ 0x10000.. if self.plus => format!("\\U{code:08x}"),
            _ => symbol.to_string(),
        };
        self.padded(quoted(bytes, quote).chars().map(escaped).collect::<String>().as_bytes())
    }

    fn sign(self, negative: bool) -> &'static str {
        match self {
            _ if negative => "-",
            Self { plus: true, .. } => "+",
            Self { space: true, .. } => " ",
            _ => "",
        }
    }

    fn padded(self, text: &[u8]) -> Vec<u8> {
        let filler = if self.zeros && !self.left { b'0' } else { b' ' };
        let padding = vec![filler; self.width.saturating_sub(char_starts(text).count())];
        if self.left { [text, &padding].concat() } else { [&padding, text].concat() }
    }
}

fn fits_backquotes(text: &str) -> bool {
    !text.contains(|symbol: char| symbol == '`' || (symbol.is_ascii_control() && symbol != '\t'))
}

/// Appends `type=value`.
pub(super) fn describe(value: &dyn Printable, output: &mut Vec<u8>) {
    output.extend_from_slice(type_name(value.shape()).as_bytes());
    output.push(b'=');
    value.print_to(output);
}

fn type_name(shape: Shape) -> &'static str {
    match shape {
        Shape::Int(_) | Shape::Bool(_) => "int64",
        Shape::Float(_) => "float64",
        Shape::Text(_) => "string",
        Shape::Compound => "object",
    }
}

/// The offsets of the bytes that do not continue a UTF-8 sequence.
fn char_starts(bytes: &[u8]) -> impl Iterator<Item = usize> {
    (0..bytes.len()).filter(|&offset| bytes[offset] & 0xc0 != 0x80)
}
