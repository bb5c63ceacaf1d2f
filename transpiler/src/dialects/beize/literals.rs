//! The values of number and string literals.

use std::ops::Range;

pub(super) fn number(text: &str) -> f64 {
    match text.strip_prefix("0x").or(text.strip_prefix("0X")) {
        Some(digits) => u128::from_str_radix(digits, 16).map_or(f64::INFINITY, |n| n as f64),
        None => text.parse().unwrap_or(f64::NAN),
    }
}

/// The value of a string literal, or the place in `literal` of a malformed escape.
///
/// Escapes name UTF-16 code units, so two of them may make one character.
pub(super) fn string(literal: &str) -> Result<String, Range<usize>> {
    let end = literal.len() - 1;
    if literal.starts_with('r') {
        return Ok(literal[2..end].to_owned());
    }
    let mut units: Vec<u16> = Vec::new();
    let mut characters = literal[..end].char_indices().skip(1);
    while let Some((start, mut character)) = characters.next() {
        if character == '\\' {
            character = match characters.next().map_or('\\', |(_, escaped)| escaped) {
                'b' => '\u{8}',
                'f' => '\u{c}',
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                'v' => '\u{b}',
                kind @ ('u' | 'x') => {
                    let length = if kind == 'u' { 4 } else { 2 };
                    let unit = literal.get(start + 2..start + 2 + length).and_then(code_unit);
                    units.push(unit.ok_or(start..start + 2)?);
                    characters.nth(length - 1);
                    continue;
                }
                other => other,
            };
        }
        units.extend_from_slice(character.encode_utf16(&mut [0; 2]));
    }
    Ok(String::from_utf16_lossy(&units))
}

fn code_unit(digits: &str) -> Option<u16> {
    u16::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))
}
