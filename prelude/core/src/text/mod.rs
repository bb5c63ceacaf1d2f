//! Text: the string type, and how strings are joined and measured.

mod hash;
mod piece;
pub(crate) mod position;
#[allow(unsafe_code)]
mod string;
mod template;
mod traits;

pub(crate) use hash::{hash_bytes, hash_word};
pub use piece::*;
pub use string::*;
