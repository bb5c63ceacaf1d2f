//! What each format verb makes of each kind of value.

use super::float::{
    binary_float, general_float, hexadecimal_float, plain_float, scientific_float, with_point,
};
use super::quote::is_printable;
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
            shape if verb == 'T' => self.text('s', type_name(shape).as_bytes()),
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
        self.describe(value, output);
        output.push(b')');
    }

    /// Appends `type=value`. The flags apply to the value as they would to `%d`, `%g` or `%s`.
    pub fn describe(self, value: &dyn Printable, output: &mut Vec<u8>) {
        output.extend_from_slice(type_name(value.shape()).as_bytes());
        output.push(b'=');
        let verb = match value.shape() {
            Shape::Int(_) | Shape::Bool(_) => 'd',
            Shape::Float(_) => 'g',
            Shape::Text(_) | Shape::Compound => 's',
        };
        self.apply(verb, value, output);
    }

    fn integer(mut self, verb: char, number: i64) -> Option<Vec<u8>> {
        let size = number.unsigned_abs();
        let character = code_to_char(number).to_string();
        let (prefix, digits) = match verb {
            'd' | 'v' => ("", size.to_string()),
            'b' => ("0b", format!("{size:b}")),
            'o' | 'O' => ("0", format!("{size:o}")),
            'x' => ("0x", format!("{size:x}")),
            'X' => ("0X", format!("{size:X}")),
            'c' => return Some(self.padded(character.as_bytes())),
            'q' => return Some(self.quoted(character.as_bytes(), '\'')),
            'U' => {
                self.zeros = false;
                let exact = u32::try_from(number).ok().and_then(char::from_u32);
                let shown = exact.filter(|&own| self.alternate && is_printable(own));
                let shown = shown.map(|own| format!(" '{own}'")).unwrap_or_default();
                let digits = with_zeros(&format!("{number:04X}"), self.precision.unwrap_or(0));
                return Some(self.padded(format!("U+{digits}{shown}").as_bytes()));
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
        let digits = with_zeros(&digits, least_digits);
        let prefix = if self.alternate && !digits.starts_with(prefix) { prefix } else { "" };
        let octal = if verb == 'O' { "0o" } else { "" };
        Some(self.padded(format!("{sign}{octal}{prefix}{digits}").as_bytes()))
    }

    fn float(mut self, verb: char, number: f64) -> Option<Vec<u8>> {
        let text = match verb {
            'f' | 'F' => plain_float(number, self.precision.or(Some(6))),
            'e' | 'E' => scientific_float(number, self.precision.or(Some(6))),
            'g' | 'G' | 'v' => general_float(number, self.precision),
            'x' | 'X' => hexadecimal_float(number, self.precision),
            'b' => binary_float(number),
            _ => return None,
        };
        let counts_digits = matches!(verb, 'g' | 'G' | 'x');
        let significant = if counts_digits { self.precision.unwrap_or(6) } else { 0 };
        let text = match self.alternate && number.is_finite() && verb != 'b' {
            true => with_point(&text, significant),
            false => text,
        };
        let is_capital = verb.is_ascii_uppercase() && number.is_finite();
        let text = if is_capital { text.to_uppercase() } else { text };
        self.plus |= text.starts_with('+') && !self.space;
        let sign = self.sign(text.starts_with('-'));
        let digits = text.trim_start_matches(['+', '-']);
        let filled = self.zeros && !self.left && number.is_finite();
        let least_digits = if filled { self.width.saturating_sub(sign.len()) } else { 0 };
        self.zeros = false;
        Some(self.padded(format!("{sign}{}", with_zeros(digits, least_digits)).as_bytes()))
    }

    fn text(self, verb: char, bytes: &[u8]) -> Option<Vec<u8>> {
        let limit = self.precision.unwrap_or(usize::MAX);
        let end = self.precision.and_then(|count| char_starts(bytes).nth(count));
        let shortened = &bytes[..end.unwrap_or(bytes.len())];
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
        let padding = vec![filler; self.width - char_starts(text).take(self.width).count()];
        if self.left { [text, &padding].concat() } else { [&padding, text].concat() }
    }
}

fn with_zeros(digits: &str, least: usize) -> String {
    "0".repeat(least.saturating_sub(digits.len())) + digits
}

fn fits_backquotes(text: &str) -> bool {
    !text.contains(|symbol: char| {
        matches!(symbol, '`' | '\u{feff}') || (symbol.is_ascii_control() && symbol != '\t')
    })
}

fn type_name(shape: Shape) -> &'static str {
    match shape {
        Shape::Int(_) | Shape::Bool(_) => "int64",
        Shape::Float(_) => "float64",
        Shape::Text(_) => "string",
        Shape::Compound => "object",
    }
}

/// Where each character starts. A byte that is not UTF-8 counts as one.
fn char_starts(bytes: &[u8]) -> impl Iterator<Item = usize> {
    let lengths = bytes.utf8_chunks().flat_map(|chunk| {
        chunk.valid().chars().map(char::len_utf8).chain(chunk.invalid().iter().map(|_| 1))
    });
    lengths.scan(0, |offset, length| Some(std::mem::replace(offset, *offset + length)))
}
