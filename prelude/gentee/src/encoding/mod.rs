//! Data as text or bytes: Base64, hexadecimal, JSON and the binary form of a struct.

#[cfg(feature = "base64")]
mod base64_text;
mod binary;
mod hexadecimal;
mod json_reader;
mod json_writer;

#[cfg(feature = "base64")]
pub use self::base64_text::*;
pub use self::{binary::*, hexadecimal::*, json_reader::*, json_writer::*};
