//! OX's JSON, which is read with the language's own tokens and written with 21 digits.

mod reader;
mod writer;

pub(crate) use reader::read;
pub(crate) use writer::{Style, write};
