//! Reads numbers spelled as OX's literals, for `Number("...")` and JSON.

use crate::tokens::{Token, Tokens};

/// The number or the character that `text` spells, with an optional minus sign; otherwise NaN.
pub(crate) fn parse_number(text: &[u8]) -> f64 {
    let mut tokens = Tokens::new(text);
    let (sign, literal) = match tokens.read() {
        Ok(Token::Sign(b'-')) => (-1.0, tokens.read()),
        first => (1.0, first),
    };
    match (literal, tokens.read()) {
        (Ok(Token::Number(number)), Ok(Token::End)) => sign * number,
        _ => f64::NAN,
    }
}

/// The unsigned literal that `text` starts with, and what follows it.
pub(crate) fn split_literal(text: &[u8]) -> Option<(f64, &[u8])> {
    let radix = match text {
        [b'0', b'b' | b'B', ..] => 2,
        [b'0', b'o' | b'O', ..] => 8,
        [b'0', b'x' | b'X', ..] => 16,
        [b'0'..=b'9', ..] => return split_decimal(text),
        _ => return None,
    };
    let rest = skip_digits(&text[2..], radix)?;
    let digits = text[2..text.len() - rest.len()].iter();
    let digits = digits.filter_map(|&byte| char::from(byte).to_digit(radix));
    Some((digits.fold(0.0, |number, digit| number * f64::from(radix) + f64::from(digit)), rest))
}

fn split_decimal(text: &[u8]) -> Option<(f64, &[u8])> {
    let mut rest = skip_digits(text, 10)?;
    if let [b'.', b'0'..=b'9', ..] = rest {
        rest = skip_digits(&rest[1..], 10)?;
    }
    if let [b'e' | b'E', b'+' | b'-', exponent @ ..] | [b'e' | b'E', exponent @ ..] = rest {
        rest = skip_digits(exponent, 10)?;
    }
    let literal = str::from_utf8(&text[..text.len() - rest.len()]).ok()?;
    let number = literal.parse().or_else(|_| literal.replace('_', "").parse());
    Some((number.ok()?, rest))
}

/// What follows a run of digits and separators, which must hold a digit.
fn skip_digits(text: &[u8], radix: u32) -> Option<&[u8]> {
    let is_digit = |byte: &u8| char::from(*byte).is_digit(radix);
    let (run, rest) =
        text.split_at(text.iter().take_while(|byte| is_digit(byte) || **byte == b'_').count());
    run.iter().any(is_digit).then_some(rest)
}
