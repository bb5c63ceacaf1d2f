//! The bounds of whole numbers, within which `i64` and `f64` give the same results.
//!
//! One thing is assumed and not proved: that no run counts past 2^48 in small steps. That would
//! take days even if the program did nothing else.

use crate::ir::Operator;

/// Half of what an `f64` holds exactly, which leaves a count room to pass its assumed bound.
const LIMIT: i64 = 1 << 52;
/// The bound of a count. No other bound is likely to be this odd number.
const COUNTED: i64 = (1 << 48) - 59;
const LARGEST_STEP: i64 = 16;
/// No list or text is longer than this.
const LONGEST: i64 = (1 << 40) - 1;
/// A bound that keeps growing skips to the next of these.
const THRESHOLDS: [i64; 8] =
    [0, (1 << 8) - 1, (1 << 20) - 1, (1 << 31) - 1, (1 << 32) - 1, LONGEST, COUNTED, LIMIT];
/// Every dialect's bit operators agree on the numbers from zero up to this.
const LARGEST_BITS: i64 = i32::MAX as i64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Interval {
    pub low: i64,
    pub high: i64,
}

impl Interval {
    pub(crate) const ALL: Self = Self { low: -LIMIT, high: LIMIT };

    /// What a library function's `Length` or `Whole` stays within.
    pub(crate) fn of_result(is_natural: bool) -> Self {
        Self { low: if is_natural { 0 } else { -LONGEST }, high: LONGEST }
    }

    pub(crate) fn of_literal(number: f64) -> Option<Self> {
        let whole = number as i64;
        let is_exact = (whole as f64).to_bits() == number.to_bits();
        (is_exact && whole.unsigned_abs() < 1 << 47).then_some(Self { low: whole, high: whole })
    }

    fn checked(low: i128, high: i128) -> Option<Self> {
        let within = |bound: i128| i64::try_from(bound).ok().filter(|bound| bound.abs() <= LIMIT);
        Some(Self { low: within(low)?, high: within(high)? })
    }

    pub(crate) fn join(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// The part of this within `bounds`, or one number if there is none.
    pub(crate) fn clamp(self, bounds: Self) -> Self {
        let low = self.low.max(bounds.low);
        Self { low, high: self.high.min(bounds.high).max(low) }
    }

    /// This interval, with each bound that has moved since `before` at a threshold.
    pub(super) fn widened(self, before: Self) -> Self {
        let above = |bound| THRESHOLDS.into_iter().find(|&own| own >= bound).unwrap_or(LIMIT);
        Self {
            low: if self.low < before.low { -above(-self.low) } else { self.low },
            high: if self.high > before.high { above(self.high) } else { self.high },
        }
    }

    fn holds_zero(self) -> bool {
        self.low <= 0 && self.high >= 0
    }

    fn is_step(self) -> bool {
        self.low >= -LARGEST_STEP && self.high <= LARGEST_STEP
    }

    fn has_bits(self) -> bool {
        self.low >= 0 && self.high <= LARGEST_BITS
    }

    fn negated(self) -> Self {
        Self { low: -self.high, high: -self.low }
    }

    fn sum(self, other: Self) -> Option<Self> {
        let counts = |count: i64, step: Self| count.abs() == COUNTED && step.is_step();
        let bound = |left: i64, right: i64| match () {
            () if counts(left, other) => left.into(),
            () if counts(right, self) => right.into(),
            () => i128::from(left) + i128::from(right),
        };
        Self::checked(bound(self.low, other.low), bound(self.high, other.high))
    }

    fn product(self, other: Self) -> Option<Self> {
        let may_be_minus_zero =
            self.holds_zero() && other.low < 0 || other.holds_zero() && self.low < 0;
        let corners = [self.low, self.high]
            .map(|left| [other.low, other.high].map(|right| i128::from(left) * i128::from(right)));
        let corners = corners.as_flattened();
        Self::checked(*corners.iter().min()?, *corners.iter().max()?).filter(|_| !may_be_minus_zero)
    }

    /// The result of an operator, if it is sure to be whole too. `Divide` drops the fraction.
    pub(crate) fn apply(operator: Operator, operands: &[Self]) -> Option<Self> {
        let (left, right) = match *operands {
            [only] if operator == Operator::Negate => {
                return (!only.holds_zero()).then(|| only.negated());
            }
            [only] if operator == Operator::Absolute => {
                return Some(Self { low: 0, high: only.high.max(-only.low) });
            }
            [left, right] => (left, right),
            _ => return None,
        };
        let divides = left.low >= 0 && right.low > 0;
        let has_bits = left.has_bits() && right.has_bits();
        let shifts = left.has_bits() && right.low >= 0 && right.high < 31;
        let high = match operator {
            Operator::Add => return left.sum(right),
            Operator::Subtract => return left.sum(right.negated()),
            Operator::Multiply => return left.product(right),
            Operator::Minimum => {
                return Some(Self {
                    low: left.low.min(right.low),
                    high: left.high.min(right.high),
                });
            }
            Operator::Maximum => {
                return Some(Self {
                    low: left.low.max(right.low),
                    high: left.high.max(right.high),
                });
            }
            Operator::Remainder if divides => right.high - 1,
            Operator::Divide if divides => left.high / right.low,
            Operator::BitAnd if has_bits => left.high.min(right.high),
            Operator::BitOr | Operator::BitXor if has_bits => {
                (left.high.max(right.high) as u64 + 1).next_power_of_two() as i64 - 1
            }
            Operator::ShiftLeft if shifts && left.high << right.high <= LARGEST_BITS => {
                left.high << right.high
            }
            Operator::ShiftRight if shifts => left.high >> right.low,
            _ => return None,
        };
        Some(Self { low: 0, high })
    }

    /// The numbers for which `number OPERATOR other` can hold.
    pub(crate) fn satisfying(operator: Operator, other: Self) -> Self {
        // A count's bound has to stay what it is, so that a step from it is known to be one.
        let beside = |bound: i64, step| if bound.abs() == COUNTED { bound } else { bound + step };
        match operator {
            Operator::Less => Self { high: beside(other.high, -1), ..Self::ALL },
            Operator::LessOrEqual => Self { high: other.high, ..Self::ALL },
            Operator::Greater => Self { low: beside(other.low, 1), ..Self::ALL },
            Operator::GreaterOrEqual => Self { low: other.low, ..Self::ALL },
            Operator::Equal => other,
            _ => Self::ALL,
        }
    }
}
