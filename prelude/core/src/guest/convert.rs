//! Conversions between Rust's types and the static types of translated code, in both directions.

use super::Mismatch;
use crate::{Data, List, Str};

/// A value that has a counterpart of type `T` on the other side.
pub trait Convert<T> {
    /// The counterpart. An integer that does not fit is refused, never cut or rounded.
    fn convert(self) -> Result<T, Mismatch>;
}

macro_rules! always {
    ($($from:ty => $to:ty: $conversion:expr;)+) => {$(
        impl Convert<$to> for $from {
            #[inline]
            fn convert(self) -> Result<$to, Mismatch> {
                Ok($conversion(self))
            }
        }
    )+};
}

always! {
    () => (): std::convert::identity;
    bool => bool: std::convert::identity;
    char => char: std::convert::identity;
    char => Str: Str::from;
    &str => Str: Str::from;
    String => Str: Str::from;
    &str => String: String::from;
    Str => String: |text: Str| text.as_str().to_owned();
    f64 => f64: std::convert::identity;
    f32 => f64: f64::from;
    f64 => f32: |number| number as f32;
    i64 => f32: |integer| integer as f32;
}

macro_rules! integers {
    ($($integer:ty)+) => {$(
        always! { $integer => f64: |integer| integer as f64; }

        impl Convert<$integer> for i64 {
            #[inline]
            fn convert(self) -> Result<$integer, Mismatch> {
                <$integer>::try_from(self).map_err(|_| integers!(@beyond $integer))
            }
        }

        impl Convert<$integer> for f64 {
            #[inline]
            fn convert(self) -> Result<$integer, Mismatch> {
                // The largest 64-bit integers round up to a number that they are not.
                let (integer, end) = (self as $integer, <$integer>::MAX as f64 + 1.0);
                match integer as f64 == self && self < end {
                    true => Ok(integer),
                    false if self.fract() == 0.0 => Err(integers!(@beyond $integer)),
                    false => Err(Mismatch { expected: "a whole number", found: "a fraction" }),
                }
            }
        }
    )+};
    (@beyond $integer:ty) => {
        Mismatch {
            expected: concat!("a number that fits `", stringify!($integer), "`"),
            found: "one out of its range",
        }
    };
}

integers!(i8 i16 i32 i64 isize u8 u16 u32 u64 usize);

macro_rules! to_script_integer {
    ($($integer:ty)+) => {$(
        impl Convert<i64> for $integer {
            #[inline]
            fn convert(self) -> Result<i64, Mismatch> {
                i64::try_from(self).map_err(|_| integers!(@beyond i64))
            }
        }
    )+};
}

to_script_integer!(i8 i16 i32 isize u8 u16 u32 u64 usize);

impl<A: Convert<B>, B> Convert<Option<B>> for Option<A> {
    #[inline]
    fn convert(self) -> Result<Option<B>, Mismatch> {
        self.map(A::convert).transpose()
    }
}

impl<A: Convert<B>, B> Convert<Vec<B>> for Vec<A> {
    fn convert(self) -> Result<Vec<B>, Mismatch> {
        self.into_iter().map(A::convert).collect()
    }
}

impl<A: Clone + Convert<B>, B> Convert<Vec<B>> for &[A] {
    fn convert(self) -> Result<Vec<B>, Mismatch> {
        self.iter().cloned().map(A::convert).collect()
    }
}

impl<A: Data + Convert<B>, B> Convert<Vec<B>> for List<A> {
    fn convert(self) -> Result<Vec<B>, Mismatch> {
        self.items().map(A::convert).collect()
    }
}

impl<A: Convert<B>, B: Data> Convert<List<B>> for Vec<A> {
    fn convert(self) -> Result<List<B>, Mismatch> {
        self.into_iter().map(A::convert).collect()
    }
}

impl<A: Clone + Convert<B>, B: Data> Convert<List<B>> for &[A] {
    fn convert(self) -> Result<List<B>, Mismatch> {
        self.iter().cloned().map(A::convert).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_convert_only_if_they_are_kept() {
        assert_eq!(255.0_f64.convert(), Ok(255_u8));
        assert_eq!((-0.0_f64).convert(), Ok(0_u8));
        for number in [256.0, -1.0, 0.5, f64::NAN, f64::INFINITY] {
            assert!(Convert::<u8>::convert(number).is_err(), "{number}");
        }
        assert_eq!((i64::MIN as f64).convert(), Ok(i64::MIN));
        assert!(Convert::<i64>::convert(i64::MAX as f64).is_err());
        assert!(Convert::<i64>::convert(u64::MAX).is_err());
    }
}
