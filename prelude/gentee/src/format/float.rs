//! The notations of a float.

/// No float has a digit other than 0 beyond this place, and Rust takes no huge precision.
const LAST_PLACE: usize = 1100;
const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;

fn zeros_beyond_last_place(precision: usize) -> String {
    "0".repeat(precision.saturating_sub(LAST_PLACE))
}

/// The name of a float that has no digits.
fn special(number: f64) -> Option<String> {
    let name = match number {
        f64::INFINITY => "+Inf",
        f64::NEG_INFINITY => "-Inf",
        _ if number.is_nan() => "NaN",
        _ => return None,
    };
    Some(name.to_owned())
}

/// `1234.5`; without a precision, the fewest digits that read back as the same float.
pub(crate) fn plain_float(number: f64, precision: Option<usize>) -> String {
    special(number).unwrap_or_else(|| match precision {
        Some(precision) => {
            format!("{number:.*}{}", precision.min(LAST_PLACE), zeros_beyond_last_place(precision))
        }
        None => number.to_string(),
    })
}

/// The digits and the exponent of a finite float in scientific notation.
fn split_scientific(number: f64, precision: Option<usize>) -> (String, i32) {
    let text = match precision {
        Some(precision) => format!("{number:.*e}", precision.min(LAST_PLACE)),
        None => format!("{number:e}"),
    };
    let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    (
        digits.to_owned() + &zeros_beyond_last_place(precision.unwrap_or(0)),
        exponent.parse().unwrap_or(0),
    )
}

/// `1.2345e+03`.
pub(crate) fn scientific_float(number: f64, precision: Option<usize>) -> String {
    special(number).unwrap_or_else(|| {
        let (digits, exponent) = split_scientific(number, precision);
        format!("{digits}e{exponent:+03}")
    })
}

/// `%g`: scientific for large and small exponents, else plain, never with trailing zeros.
pub(super) fn general_float(number: f64, significant: Option<usize>) -> String {
    if let Some(name) = special(number) {
        return name;
    }
    let significant = significant.map(|count| count.max(1));
    let (digits, exponent) = split_scientific(number, significant.map(|count| count - 1));
    let threshold = significant.map_or(6, |count| count as i32);
    if exponent < -4 || exponent >= threshold {
        return format!("{}e{exponent:+03}", without_trailing_zeros(&digits));
    }
    let decimals = significant.map(|count| (count as i32 - 1 - exponent) as usize);
    without_trailing_zeros(&plain_float(number, decimals)).to_owned()
}

/// The sign, and the whole number and the power of two whose product is a finite float.
fn split_binary(number: f64) -> (&'static str, u64, i32) {
    let bits = number.abs().to_bits();
    let (biased, fraction) = ((bits >> FRACTION_BITS) as i32, bits & ((1 << FRACTION_BITS) - 1));
    let sign = if number.is_sign_negative() { "-" } else { "" };
    (sign, u64::from(biased > 0) << FRACTION_BITS | fraction, biased.max(1) - 1075)
}

/// `4503599627370496p-52`.
pub(super) fn binary_float(number: f64) -> String {
    let (sign, whole, exponent) = split_binary(number);
    special(number).unwrap_or_else(|| format!("{sign}{whole}p{exponent:+}"))
}

/// `0x1.8p+01`.
pub(super) fn hexadecimal_float(number: f64, precision: Option<usize>) -> String {
    let (sign, whole, exponent) = split_binary(number);
    let top = whole.checked_ilog2().unwrap_or(0);
    let mut exponent = if whole == 0 { 0 } else { exponent + top as i32 };
    let mut bits = whole << (FRACTION_BITS - top);
    if let Some(precision @ ..13) = precision {
        // To the nearest, and a tie to the even one.
        let dropped = FRACTION_BITS - 4 * precision as u32;
        bits = (bits + (1 << (dropped - 1)) - 1 + (bits >> dropped & 1)) >> dropped << dropped;
        if bits >> FRACTION_BITS > 1 {
            (bits, exponent) = (bits >> 1, exponent + 1);
        }
    }
    let digits = format!("{bits:014x}");
    let (first, fraction) = (&digits[..1], digits[1..].trim_end_matches('0'));
    let zeros = "0".repeat(precision.unwrap_or(0).saturating_sub(fraction.len()));
    let point = if fraction.is_empty() && zeros.is_empty() { "" } else { "." };
    special(number)
        .unwrap_or_else(|| format!("{sign}0x{first}{point}{fraction}{zeros}p{exponent:+03}"))
}

/// The form for the flag `#`: always a decimal point, and zeros up to so many significant digits.
pub(super) fn with_point(text: &str, significant: usize) -> String {
    let mark = if text.contains('x') { 'p' } else { 'e' };
    let (digits, exponent) = text.split_at(text.find(mark).unwrap_or(text.len()));
    let present = digits.trim_start_matches(['-', '0', '.']).replace('.', "").len().max(1);
    let point = if digits.contains('.') { "" } else { "." };
    format!("{digits}{point}{}{exponent}", "0".repeat(significant.saturating_sub(present)))
}

fn without_trailing_zeros(digits: &str) -> &str {
    if digits.contains('.') { digits.trim_end_matches('0').trim_end_matches('.') } else { digits }
}
