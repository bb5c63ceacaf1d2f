//! Writes numbers in the notations of C's `printf`, which OX's formats follow.

/// The digits of a fraction when no precision is given.
pub(crate) const DEFAULT_PRECISION: usize = 6;

/// OX keeps a width or precision in one byte.
pub(crate) const MOST_DIGITS: usize = 254;

/// The number as an integer, if it is whole and fits 64 bits, signed or not.
pub(crate) fn whole(number: f64) -> Option<i128> {
    let fits = (i64::MIN as f64..u64::MAX as f64).contains(&number);
    (fits && number.fract() == 0.0).then_some(number as i128)
}

/// The `n` format: a whole number in full, any other as [`general`].
pub(crate) fn natural(number: f64, precision: usize) -> String {
    whole(number).map_or_else(|| general(number, precision), |integer| integer.to_string())
}

/// `%f`.
pub(crate) fn fixed(number: f64, precision: usize) -> String {
    non_finite(number).map_or_else(|| format!("{number:.precision$}"), String::from)
}

/// `%e`.
pub(crate) fn exponential(number: f64, precision: usize) -> String {
    if let Some(word) = non_finite(number) {
        return word.into();
    }
    let (mantissa, exponent) = scientific(number, precision);
    format!("{mantissa}e{exponent:+03}")
}

/// `%g`: `digits` significant digits, without trailing zeros.
pub(crate) fn general(number: f64, digits: usize) -> String {
    if let Some(word) = non_finite(number) {
        return word.into();
    }
    let precision = digits.saturating_sub(1);
    let (mantissa, exponent) = scientific(number, precision);
    match precision.checked_add_signed(-exponent) {
        Some(decimals) if exponent >= -4 => without_trailing_zeros(&fixed(number, decimals)).into(),
        _ => format!("{}e{exponent:+03}", without_trailing_zeros(&mantissa)),
    }
}

/// The integer part of the number in a base from 2 to 36.
pub(crate) fn in_radix(number: f64, radix: u32) -> String {
    let integer = number as i64;
    let radix_wide = u64::from(radix);
    let quotients = std::iter::successors(Some(integer.unsigned_abs()), |rest| {
        (*rest >= radix_wide).then_some(rest / radix_wide)
    });
    let digits = quotients.filter_map(|rest| char::from_digit((rest % radix_wide) as u32, radix));
    let reversed: Vec<char> = digits.chain((integer < 0).then_some('-')).collect();
    reversed.into_iter().rev().collect()
}

fn non_finite(number: f64) -> Option<&'static str> {
    match number {
        f64::INFINITY => Some("inf"),
        f64::NEG_INFINITY => Some("-inf"),
        _ => number.is_nan().then_some("nan"),
    }
}

fn scientific(number: f64, precision: usize) -> (String, isize) {
    let text = format!("{number:.precision$e}");
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    (mantissa.into(), exponent.parse().unwrap_or(0))
}

fn without_trailing_zeros(digits: &str) -> &str {
    if digits.contains('.') { digits.trim_end_matches('0').trim_end_matches('.') } else { digits }
}
