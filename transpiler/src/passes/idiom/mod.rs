//! The third phase says in Rust's idiom what the script says in its own.

mod appending;
pub(super) mod callbacks;
pub(super) mod constants;
pub(super) mod floats;
pub(super) mod loops;
pub(super) mod patterns;
pub(super) mod split;
pub(super) mod tidy;
