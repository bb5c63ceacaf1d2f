//! Numbers as text, digit for digit as JavaScript writes them.

use std::ops::RangeInclusive;

use crate::errors::range_error;
use crate::{Operators, Result, Str};

/// No number has as many significant decimal digits as this.
const EXACT_DIGITS: usize = 800;

/// Significant digits, the first of which is worth ten to the power of `exponent`.
struct Digits {
    text: String,
    exponent: i32,
}

impl Digits {
    fn parse(scientific: &str) -> Self {
        let (mantissa, exponent) = scientific.split_once('e').unwrap_or_default();
        Self { text: mantissa.replace('.', ""), exponent: exponent.parse().unwrap_or_default() }
    }

    fn shortest(number: f64) -> Self {
        Self::parse(&format!("{:e}", number.abs()))
    }

    fn exact(number: f64) -> Self {
        Self::parse(&format!("{:.EXACT_DIGITS$e}", number.abs()))
    }

    /// Keeps `count` digits. A half goes up, where Rust's own formatting would go to even.
    fn rounded(self, count: i32) -> Self {
        let Ok(count) = usize::try_from(count) else {
            return Self { text: String::new(), ..self };
        };
        let (kept, dropped) = self.text.split_at(count);
        if dropped < "5" {
            return Self { text: kept.to_owned(), ..self };
        }
        let mut text = kept.trim_end_matches('9').to_owned();
        let last = text.pop();
        text.push(last.map_or('1', |digit| char::from(digit as u8 + 1)));
        Self {
            text: format!("{text:0<count$}"),
            exponent: self.exponent + i32::from(last.is_none()),
        }
    }

    fn scientific(&self) -> String {
        let (first, rest) = self.text.split_at(1);
        format!("{first}{}{rest}e{:+}", if rest.is_empty() { "" } else { "." }, self.exponent)
    }

    fn positional(&self, decimals: i32) -> String {
        let digit = |power: i32| {
            let index = usize::try_from(self.exponent - power).ok();
            index
                .and_then(|index| self.text.as_bytes().get(index))
                .map_or('0', |digit| char::from(*digit))
        };
        let whole = (0..=self.exponent.max(0)).rev().map(digit);
        whole
            .chain((decimals > 0).then_some('.'))
            .chain((1..=decimals).map(|place| digit(-place)))
            .collect()
    }
}

fn checked(count: f64, range: RangeInclusive<i32>, what: &str) -> Result<i32> {
    let outside =
        || range_error(format_args!("{what} must be from {} to {}", range.start(), range.end()));
    Some(count as i32).filter(|count| range.contains(count)).ok_or_else(outside)
}

fn signed(number: f64, magnitude: String) -> Str {
    Str::from(if number < 0.0 { "-" } else { "" }) + magnitude
}

/// The number with this many digits after the point.
#[doc(alias = "std.number.to_fixed")]
pub fn to_fixed(number: f64, decimals: f64) -> Result<Str> {
    let decimals = checked(decimals, 0..=100, "the number of decimals")?;
    if !number.is_finite() || number.abs() >= 1e21 {
        return Ok(number.to_text());
    }
    let digits = Digits::exact(number);
    let count = digits.exponent + 1 + decimals;
    Ok(signed(number, digits.rounded(count).positional(decimals)))
}

/// The number with an exponent, and by default as many digits as it needs.
#[doc(alias = "std.number.to_exponential")]
pub fn to_exponential(number: f64, decimals: Option<f64>) -> Result<Str> {
    let digits = match decimals {
        _ if !number.is_finite() => return Ok(number.to_text()),
        Some(decimals) => {
            Digits::exact(number).rounded(checked(decimals, 0..=100, "the number of decimals")? + 1)
        }
        None => Digits::shortest(number),
    };
    Ok(signed(number, digits.scientific()))
}

/// The number with this many significant digits.
#[doc(alias = "std.number.to_precision")]
pub fn to_precision(number: f64, precision: Option<f64>) -> Result<Str> {
    let Some(precision) = precision.filter(|_| number.is_finite()) else {
        return Ok(number.to_text());
    };
    let precision = checked(precision, 1..=100, "the precision")?;
    let digits = Digits::exact(number).rounded(precision);
    let is_plain = (-6..precision).contains(&digits.exponent);
    Ok(signed(
        number,
        if is_plain {
            digits.positional(precision - 1 - digits.exponent)
        } else {
            digits.scientific()
        },
    ))
}

/// The number in a radix from 2 to 36, by default 10.
#[doc(alias = "std.number.to_string")]
pub fn to_string(number: f64, radix: Option<f64>) -> Result<Str> {
    let radix = checked(radix.unwrap_or(10.0), 2..=36, "the radix")?.unsigned_abs();
    if radix == 10 || !number.is_finite() {
        return Ok(number.to_text());
    }
    let (fraction, carries) = fraction_digits(number.abs(), radix);
    let base = f64::from(radix);
    let whole = number.abs().trunc() + f64::from(carries);
    let quotients = std::iter::successors(Some(whole), |rest| {
        (*rest >= base).then(|| ((rest - rest % base) / base).trunc())
    });
    let whole: Vec<u32> = quotients.map(|rest| (rest % base) as u32).collect();

    let spell = |digit: &u32| char::from_digit(*digit, radix);
    let point = (!fraction.is_empty()).then_some('.');
    let text =
        whole.iter().rev().filter_map(spell).chain(point).chain(fraction.iter().filter_map(spell));
    Ok(signed(number, text.collect()))
}

/// As many digits of the fraction as tell the number from its neighbours, and whether rounding
/// them carries into the whole part.
fn fraction_digits(number: f64, radix: u32) -> (Vec<u32>, bool) {
    let mut tolerance = ((number.next_up() - number) / 2.0).max(super::MIN_VALUE);
    let mut rest = number.fract();
    let mut digits = Vec::new();
    while rest >= tolerance {
        rest *= f64::from(radix);
        tolerance *= f64::from(radix);
        let digit = rest as u32;
        digits.push(digit);
        rest = rest.fract();
        let is_nearer_above = rest > 0.5 || (rest == 0.5 && digit % 2 == 1);
        if is_nearer_above && rest + tolerance > 1.0 {
            while digits.pop_if(|last| *last + 1 == radix).is_some() {}
            let carries = digits.last_mut().map(|last| *last += 1).is_none();
            return (digits, carries);
        }
    }
    (digits, false)
}
