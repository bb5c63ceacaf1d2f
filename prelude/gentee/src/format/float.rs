//! The three notations of a float.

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
        Some(precision) => format!("{number:.precision$}"),
        None => number.to_string(),
    })
}

/// The digits and the exponent of a finite float in scientific notation.
fn split_scientific(number: f64, precision: Option<usize>) -> (String, i32) {
    let text = match precision {
        Some(precision) => format!("{number:.precision$e}"),
        None => format!("{number:e}"),
    };
    let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    (digits.to_owned(), exponent.parse().unwrap_or(0))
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

/// The form for the flag `#`: always a decimal point, and zeros up to so many significant digits.
pub(super) fn with_point(text: &str, significant: usize) -> String {
    let (digits, exponent) = text.split_at(text.find('e').unwrap_or(text.len()));
    let present = digits.trim_start_matches(['-', '0', '.']).replace('.', "").len().max(1);
    let point = if digits.contains('.') { "" } else { "." };
    format!("{digits}{point}{}{exponent}", "0".repeat(significant.saturating_sub(present)))
}

fn without_trailing_zeros(digits: &str) -> &str {
    if digits.contains('.') { digits.trim_end_matches('0').trim_end_matches('.') } else { digits }
}
