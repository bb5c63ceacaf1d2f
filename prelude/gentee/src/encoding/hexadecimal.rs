//! Bytes as pairs of hexadecimal digits.

use rustward_prelude::Result;

use crate::Buffer;
use crate::error::library_error;

/// The bytes in lower-case hexadecimal.
#[doc(alias = "Hex")]
pub fn to_hex(buffer: &Buffer) -> String {
    let bytes = buffer.contents();
    let halves = bytes.iter().flat_map(|byte| [byte >> 4, byte & 0xf]);
    halves.map(|half| char::from(b"0123456789abcdef"[usize::from(half)])).collect()
}

/// The bytes that hexadecimal text stands for.
#[doc(alias = "UnHex")]
pub fn from_hex(text: &str) -> Result<Buffer> {
    let digit = |byte: u8| {
        let symbol = char::from(byte);
        symbol.to_digit(16).map(|value| value as u8).ok_or_else(|| {
            library_error(format_args!("encoding/hex: invalid byte: U+{byte:04X} '{symbol}'"))
        })
    };
    let bytes = text.as_bytes().chunks(2).map(|pair| match (digit(pair[0])?, pair.get(1)) {
        (high, Some(&low)) => Ok(high << 4 | digit(low)?),
        (_, None) => Err(library_error("encoding/hex: odd length hex string")),
    });
    bytes.collect::<Result<Vec<u8>>>().map(Buffer::from)
}
