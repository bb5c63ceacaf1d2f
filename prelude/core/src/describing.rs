//! Shows what is behind a reference under `{:?}`, without asking every type for `Debug`.

use std::fmt::{self, Debug, Formatter};

use crate::{CycleGuard, Trace};

/// A value as its [`Trace::describe`] shows it.
pub(crate) fn described<T: Trace + ?Sized>(value: &T) -> impl Debug {
    fmt::from_fn(|formatter| value.describe(formatter))
}

/// Shows what is at an address, unless that is being shown already.
pub(crate) fn describe_once(
    address: usize,
    formatter: &mut Formatter<'_>,
    describe: impl FnOnce(&mut Formatter<'_>) -> fmt::Result,
) -> fmt::Result {
    const DESCRIBING: usize = 7;

    match CycleGuard::enter_pair(address, DESCRIBING) {
        Some(_visit) => describe(formatter),
        None => formatter.write_str(".."),
    }
}

/// Lets `trace!` use a type's `Debug` if it has one: a method on `Probe` wins over one on `&Probe`.
#[doc(hidden)]
pub mod probing {
    use std::fmt::{Debug, Formatter, Result};

    pub struct Probe<'a, T>(pub &'a T);

    pub trait WithDebug {
        fn probe(&self, formatter: &mut Formatter<'_>) -> Result;
    }

    impl<T: Debug> WithDebug for Probe<'_, T> {
        fn probe(&self, formatter: &mut Formatter<'_>) -> Result {
            self.0.fmt(formatter)
        }
    }

    pub trait WithoutDebug {
        fn probe(&self, formatter: &mut Formatter<'_>) -> Result {
            formatter.write_str("..")
        }
    }

    impl<T> WithoutDebug for &Probe<'_, T> {}
}

/// The `describe` of a type that `trace!` is used on.
#[doc(hidden)]
#[macro_export]
macro_rules! describe_by_debug {
    () => {
        fn describe(&self, formatter: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
            #[allow(unused_imports, reason = "one of the two applies")]
            use $crate::probing::{WithDebug as _, WithoutDebug as _};
            (&$crate::probing::Probe(self)).probe(formatter)
        }
    };
}
