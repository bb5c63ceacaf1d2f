//! Dictionaries, sets, objects and string builders whose types are known.

mod builder;
mod dict;
mod matched;
mod object;
mod set;
mod walk;

pub use builder::StringBuilder;
pub use dict::Dict;
pub use matched::{Matched, TextSearch};
pub use object::ObjectMethods;
pub use set::Set;
