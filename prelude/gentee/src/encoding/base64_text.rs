//! Base64, with the standard alphabet and padding.

use base64::engine::general_purpose::{GeneralPurpose, PAD};
use base64::{DecodeError, Engine, alphabet};
use rustward_prelude::Result;

use crate::Buffer;
use crate::error::library_error;

/// Like Go's, it ignores the unused bits of the last symbol.
const ENGINE: GeneralPurpose =
    GeneralPurpose::new(&alphabet::STANDARD, PAD.with_decode_allow_trailing_bits(true));

/// The bytes in Base64.
#[doc(alias = "Base64")]
pub fn to_base64(buffer: &Buffer) -> String {
    ENGINE.encode(buffer.contents().as_slice())
}

/// The bytes that Base64 text stands for; line breaks in it are skipped.
#[doc(alias = "UnBase64")]
pub fn from_base64(text: &str) -> Result<Buffer> {
    let symbols = text.replace(['\r', '\n'], "");
    ENGINE.decode(&symbols).map(Buffer::from).map_err(|error| {
        let offset = match error {
            DecodeError::InvalidByte(offset, _) => offset,
            _ => symbols.len() / 4 * 4,
        };
        library_error(format_args!("illegal base64 data at input byte {offset}"))
    })
}
