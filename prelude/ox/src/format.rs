//! The format after the `!` in a template's hole, as in `"{price!08.2f}"`.

use crate::internal::*;
use crate::numbers::writing::{DEFAULT_PRECISION, MOST_DIGITS, exponential, fixed, natural};
use crate::text::from_code_point;

/// `[0|-][width][.precision]kind`.
struct Format {
    zero_padded: bool,
    left_aligned: bool,
    width: usize,
    precision: usize,
    kind: char,
}

impl Format {
    fn parse(spec: &str) -> Self {
        let sizes = spec.trim_end_matches(char::is_alphabetic);
        let (width, precision) = sizes.split_once('.').unwrap_or((sizes, ""));
        let size = |digits: &str| digits.parse().ok().map(|size: usize| size.min(MOST_DIGITS));
        Self {
            zero_padded: width.starts_with('0'),
            left_aligned: width.starts_with('-'),
            width: size(width.trim_start_matches('-')).unwrap_or(0),
            precision: size(precision).unwrap_or(DEFAULT_PRECISION),
            kind: spec[sizes.len()..].chars().next().unwrap_or('s'),
        }
    }

    fn number(&self, number: f64) -> Str {
        // A negative number shows its 64-bit two's complement.
        let unsigned = if number < 0.0 { number as i64 as u64 } else { number as u64 };
        let mut digits = match self.kind {
            'o' => format!("{unsigned:o}"),
            'x' => format!("{unsigned:x}"),
            'u' => unsigned.to_string(),
            'd' => (number as i64).to_string(),
            'f' => fixed(number, self.precision),
            'e' => exponential(number, self.precision),
            _ => natural(number, self.precision),
        };
        if self.zero_padded && number.is_finite() {
            let zeros = "0".repeat(self.width.saturating_sub(digits.len()));
            digits.insert_str(usize::from(digits.starts_with('-')), &zeros);
        }
        digits.into()
    }

    fn align(&self, text: Str) -> Str {
        let spaces = " ".repeat(self.width.saturating_sub(text.len()));
        if self.left_aligned { text + spaces } else { Str::from(spaces) + text }
    }
}

pub(crate) fn format(value: &Value, spec: &str) -> Result<Str> {
    let format = Format::parse(spec);
    Ok(format.align(match format.kind {
        's' => value.to_text()?,
        'c' => from_code_point(value.to_number()?)?,
        _ => format.number(value.to_number()?),
    }))
}
