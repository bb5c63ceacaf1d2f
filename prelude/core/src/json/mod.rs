//! Reading and writing JSON, keeping the order of keys. A dialect says how its values map to it.

mod read;
mod write;

pub use read::*;
pub use write::*;
