//! The methods of numbers. Those that `f64` has already are declared for the transpiler to find.

use easy_ext::ext;

use super::Method;
use crate::arguments::{integer, within};
use crate::{Decimal, Result, Str};

/// Beize's methods on a number.
#[ext(NumberMethods)]
impl f64 {
    /// -1 or 1, or the number itself if it is zero or NaN.
    #[doc(alias = ".sign")]
    #[inline]
    pub fn sign(self) -> f64 {
        if self == 0.0 { self } else { self.signum() }
    }

    /// The number without its sign.
    #[doc(alias = ".abs")]
    pub fn abs(self) -> f64 {
        f64::abs(self)
    }

    /// The nearest whole number that is not less.
    #[doc(alias = ".ceil")]
    pub fn ceil(self) -> f64 {
        f64::ceil(self)
    }

    /// The nearest whole number, with halves taken away from zero.
    #[doc(alias = ".round")]
    pub fn round(self) -> f64 {
        f64::round(self)
    }

    /// The number without its fraction.
    #[doc(alias = ".truncate")]
    #[inline]
    pub fn truncate(self) -> f64 {
        self.trunc()
    }

    /// `**`
    pub fn powf(self, exponent: f64) -> f64 {
        f64::powf(self, exponent)
    }

    /// Whether it is neither infinite nor NaN.
    #[doc(alias = ".isFinite")]
    pub fn is_finite(&self) -> bool {
        f64::is_finite(*self)
    }

    /// Whether it is one of the two infinities.
    #[doc(alias = ".isInfinite")]
    pub fn is_infinite(&self) -> bool {
        f64::is_infinite(*self)
    }

    /// Whether it is NaN.
    #[doc(alias = ".isNaN")]
    pub fn is_nan(&self) -> bool {
        f64::is_nan(*self)
    }

    /// Whether it is below zero, or is negative zero.
    #[doc(alias = ".isNegative")]
    #[inline]
    pub fn has_minus_sign(self) -> bool {
        self.is_sign_negative() && !self.is_nan()
    }

    /// -1, 0 or 1, in an order where negative zero precedes zero and NaN comes last.
    #[doc(alias = ".compareTo")]
    #[inline]
    pub fn compare_to(self, other: f64) -> f64 {
        let unsigned_nan = |number: f64| if number.is_nan() { f64::NAN.abs() } else { number };
        f64::from(unsigned_nan(self).total_cmp(&unsigned_nan(other)) as i8)
    }

    /// The number with this many significant digits.
    #[doc(alias = ".toPrecisionString")]
    pub fn to_precision_string(self, digits: f64) -> Result<Str> {
        Ok(with_precision(self, within(digits, 1, 21)? as usize).into())
    }

    /// A whole number in another base, with lower-case letters.
    #[doc(alias = ".toRadixString")]
    pub fn to_radix_string(self, radix: f64) -> Result<Str> {
        let (number, radix) = (integer(self)?, within(radix, 2, 36)?);
        let base = u64::from(radix);
        let quotients = std::iter::successors(Some(number.unsigned_abs()), |&rest| {
            (rest >= base).then(|| rest / base)
        });
        let digits = quotients.filter_map(|rest| char::from_digit((rest % base) as u32, radix));
        let reversed: Vec<char> = digits.chain((number < 0).then_some('-')).collect();
        Ok(reversed.into_iter().rev().collect())
    }
}

fn with_precision(number: f64, precision: usize) -> String {
    if !number.is_finite() {
        return Decimal(number).to_string();
    }
    let (digits, exponent) = significant_digits(number.abs(), precision);
    let with_point = |place: usize| match digits.split_at(place) {
        (whole, "") => whole.to_owned(),
        (whole, fraction) => format!("{whole}.{fraction}"),
    };
    let unsigned = match exponent {
        -6..0 => format!("0.{}{digits}", "0".repeat((-exponent - 1) as usize)),
        0.. if (exponent as usize) < precision => with_point(exponent as usize + 1),
        _ => format!("{}e{exponent:+}", with_point(1)),
    };
    if number.is_sign_negative() { format!("-{unsigned}") } else { unsigned }
}

/// The leading digits and the power of ten of the first. Unlike in Rust, an exact half rounds up.
fn significant_digits(number: f64, count: usize) -> (String, i32) {
    /// No float has more significant digits than this.
    const EXACT: usize = 770;
    let text = format!("{number:.EXACT$e}").replace('.', "");
    let (exact, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    let exponent: i32 = exponent.parse().unwrap_or(0);
    let leading: u128 = exact[..=count].parse().unwrap_or(0);
    let mut digits = format!("{:0count$}", (leading + 5) / 10);
    let carry = i32::from(digits.len() > count);
    digits.truncate(count);
    (digits, exponent + carry)
}

pub(super) fn method(name: &str) -> Option<Method<f64>> {
    Some(match name {
        "sign" => |this, _| Ok(this.sign().into()),
        "abs" => |this, _| Ok(this.abs().into()),
        "ceil" => |this, _| Ok(this.ceil().into()),
        "round" => |this, _| Ok(this.round().into()),
        "truncate" => |this, _| Ok(this.truncate().into()),
        "isFinite" => |this, _| Ok(this.is_finite().into()),
        "isInfinite" => |this, _| Ok(this.is_infinite().into()),
        "isNaN" => |this, _| Ok(this.is_nan().into()),
        "isNegative" => |this, _| Ok(this.has_minus_sign().into()),
        "compareTo" => |this, given| Ok(this.compare_to(given.number(0)?).into()),
        "toPrecisionString" => |this, given| Ok(this.to_precision_string(given.number(0)?)?.into()),
        "toRadixString" => |this, given| Ok(this.to_radix_string(given.number(0)?)?.into()),
        _ => return None,
    })
}
