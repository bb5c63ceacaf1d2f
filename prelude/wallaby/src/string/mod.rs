//! `std.string`. Positions count UTF-16 units.

mod building;
mod parts;
#[cfg(feature = "regex")]
mod patterns;
mod searching;

pub use building::*;
pub use parts::*;
#[cfg(feature = "regex")]
pub use patterns::*;
pub use searching::*;
