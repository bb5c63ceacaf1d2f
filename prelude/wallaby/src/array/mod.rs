//! `std.array`.

mod callbacks;
mod changes;
mod queries;

pub use callbacks::*;
pub use changes::*;
pub use queries::*;
