//! The binary form of a struct.
//!
//! An integer is its length in bytes and then a zigzag varint. Any other field starts with a tag
//! that no such length can equal; text and bytes go on with their length, as an integer.

use rustward_prelude::Result;

use crate::error::{Fault, library_error};
use crate::{Buffer, Record};

const LONGEST_VARINT: u8 = 10;
pub(crate) const TEXT_TAG: u8 = 12;
pub(crate) const FLOAT_TAG: u8 = 13;
pub(crate) const BYTES_TAG: u8 = 14;

/// Collects the encoded fields of a struct.
#[doc(hidden)]
#[derive(Default)]
pub struct Encoder(Vec<u8>);

impl Encoder {
    pub(crate) fn integer(&mut self, number: i64) {
        let mut rest = ((number << 1) ^ (number >> 63)) as u64;
        let mut varint = Vec::new();
        while rest >= 0x80 {
            varint.push(rest as u8 | 0x80);
            rest >>= 7;
        }
        varint.push(rest as u8);
        self.0.push(varint.len() as u8);
        self.0.extend(varint);
    }

    pub(crate) fn float(&mut self, number: f64) {
        self.0.push(FLOAT_TAG);
        self.0.extend(number.to_le_bytes());
    }

    pub(crate) fn bytes(&mut self, tag: u8, bytes: &[u8]) {
        self.0.push(tag);
        self.integer(bytes.len() as i64);
        self.0.extend_from_slice(bytes);
    }
}

/// The encoded fields that are still to be read.
#[doc(hidden)]
pub struct Decoder<'a>(&'a [u8]);

impl<'a> Decoder<'a> {
    fn take(&mut self, length: usize) -> Result<&'a [u8]> {
        let ended = if self.0.is_empty() { "EOF" } else { "unexpected EOF" };
        self.0.split_off(..length).ok_or_else(|| library_error(ended))
    }

    fn expect(&mut self, tag: u8) -> Result {
        if self.take(1)? == [tag] { Ok(()) } else { Err(Fault::Undecodable.error()) }
    }

    pub(crate) fn integer(&mut self) -> Result<i64> {
        let &[length @ 1..=LONGEST_VARINT] = self.take(1)? else {
            return Err(Fault::Undecodable.error());
        };
        let groups = self.take(length.into())?.iter().rev();
        let zigzag = groups.fold(0_u64, |total, group| total << 7 | u64::from(group & 0x7f));
        Ok((zigzag >> 1) as i64 ^ -((zigzag & 1) as i64))
    }

    pub(crate) fn float(&mut self) -> Result<f64> {
        self.expect(FLOAT_TAG)?;
        let bytes = self.take(8)?.try_into().map_err(|_| Fault::Undecodable.error())?;
        Ok(f64::from_le_bytes(bytes))
    }

    pub(crate) fn bytes(&mut self, tag: u8) -> Result<&'a [u8]> {
        self.expect(tag)?;
        let length = self.integer()?.try_into().map_err(|_| Fault::Undecodable.error())?;
        self.take(length)
    }
}

/// The `int`, `bool`, `char`, `float`, `str` and `buf` fields of a struct, as bytes.
#[doc(alias = "StructEncode")]
pub fn encode_record<R: Record>(record: &R) -> Buffer {
    let mut encoder = Encoder::default();
    for (_, field) in record.all_fields() {
        field.encode_field(&mut encoder);
    }
    Buffer::from(encoder.0)
}

/// Sets the fields of a struct from what `StructEncode` made.
#[doc(alias = "StructDecode")]
pub fn decode_record<R: Record>(buffer: &Buffer, record: &R) -> Result<()> {
    let bytes = buffer.contents();
    let mut decoder = Decoder(&bytes);
    record.all_fields().into_iter().try_for_each(|(_, field)| field.decode_field(&mut decoder))
}
