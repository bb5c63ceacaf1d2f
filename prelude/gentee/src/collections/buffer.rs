//! `buf`: bytes that can change.

use std::cell::{Ref, RefCell, RefMut};
use std::rc::Rc;

use rustward_prelude::{List, Result, Str, plain_data, trace};

use super::position;
use crate::encoding::{BYTES_TAG, Decoder, Encoder};
use crate::error::Fault;
use crate::format::print_items;
use crate::{Item, Parcel, Printable, Reference};

/// No buffer is made larger than this in one step: such a size is a mistake in the script.
const LARGEST_SIZE: i64 = 8 << 30;

/// Bytes that all clones of the buffer share. It compares by identity.
#[derive(Clone, Default)]
pub struct Buffer(Rc<RefCell<Vec<u8>>>);

trace!(Buffer);
plain_data!(Buffer);

impl Buffer {
    /// An empty buffer.
    pub fn new() -> Buffer {
        Self::default()
    }

    /// The low byte of each number: a literal.
    pub fn from_list(bytes: &List<i64>) -> Buffer {
        Self::from(bytes.items().map(|byte| byte as u8).collect::<Vec<_>>())
    }

    /// The bytes of a string.
    #[doc(alias = "buf")]
    pub fn from_text(text: &Str) -> Buffer {
        Self::from(text.as_bytes().to_vec())
    }

    /// The bytes as a string.
    #[doc(alias = "str")]
    pub fn to_text(&self) -> Str {
        Str::from_bytes(&self.contents())
    }

    /// `buffer[index]`.
    #[inline]
    pub fn get(&self, index: i64) -> Result<i64> {
        self.nth(position(index)).ok_or_else(|| Fault::Index.error())
    }

    /// `buffer[index] = value`.
    #[inline]
    pub fn set(&self, index: i64, value: i64) -> Result<()> {
        let mut bytes = self.contents_mut();
        let byte = bytes.get_mut(position(index)).ok_or_else(|| Fault::Index.error())?;
        *byte = to_byte(value)?;
        Ok(())
    }

    /// The number of bytes.
    #[doc(alias = "Len")]
    #[inline]
    pub fn length(&self) -> i64 {
        self.contents().len() as i64
    }

    /// Whether there are any bytes.
    #[doc(alias = "bool")]
    pub fn is_filled(&self) -> bool {
        self.length() > 0
    }

    /// Walks the bytes by index, and so sees changes made on the way.
    pub fn bytes(&self) -> impl Iterator<Item = i64> + use<> {
        let buffer = self.clone();
        (0..).map_while(move |index| buffer.nth(index))
    }

    /// Appends one byte, from 0 to 255.
    #[doc(alias = "AssignAdd")]
    #[inline]
    pub fn push_byte(&self, value: i64) -> Result<()> {
        to_byte(value).map(|byte| self.contents_mut().push(byte))
    }

    /// Appends a character in UTF-8.
    #[doc(alias = "AssignAdd")]
    pub fn push_char(&self, character: char) {
        self.contents_mut().extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
    }

    /// Appends the bytes of a string.
    #[doc(alias = "AssignAdd")]
    pub fn push_str(&self, text: &Str) {
        self.contents_mut().extend_from_slice(text.as_bytes());
    }

    /// Appends the bytes of a buffer.
    #[doc(alias = "AssignAdd")]
    pub fn append_all(&self, other: &Buffer) {
        self.splice(self.length(), self.length(), other);
    }

    /// A new buffer with the bytes of both.
    #[doc(alias = "Add")]
    pub fn joined(&self, other: &Buffer) -> Buffer {
        Self::from([self.contents().as_slice(), &other.contents()].concat())
    }

    /// A new buffer with `length` bytes from `offset` on.
    #[doc(alias = "Subbuf")]
    pub fn part(&self, offset: i64, length: i64) -> Result<Buffer> {
        let part = self.copy_of(offset, length).ok_or_else(|| Fault::InvalidParameter.error())?;
        Ok(Self::from(part))
    }

    /// Removes bytes from `offset` on, or before it if `length` is negative. Returns the buffer.
    #[doc(alias = "Del")]
    pub fn remove(&self, offset: i64, length: i64) -> Result<Buffer> {
        self.check_offset(offset)?;
        let start = (offset + length.min(0)).max(0);
        Ok(self.splice(start, start.saturating_add_unsigned(length.unsigned_abs()), &Self::new()))
    }

    /// Inserts bytes at `offset`, and returns the buffer.
    #[doc(alias = "Insert")]
    pub fn insert(&self, offset: i64, other: &Buffer) -> Result<Buffer> {
        self.check_offset(offset).map(|()| self.splice(offset, offset, other))
    }

    /// Writes over the bytes from `offset` on, growing if need be, and returns the buffer.
    #[doc(alias = "Write")]
    pub fn write_at(&self, offset: i64, other: &Buffer) -> Result<Buffer> {
        self.check_offset(offset).map(|()| self.splice(offset, offset + other.length(), other))
    }

    /// Cuts the buffer or pads it with zeros, and returns it.
    #[doc(alias = "SetLen")]
    pub fn resize(&self, size: i64) -> Result<Buffer> {
        let mut bytes = self.contents_mut();
        let growth = position(size).saturating_sub(bytes.len());
        if !(0..=LARGEST_SIZE).contains(&size) || bytes.try_reserve(growth).is_err() {
            return Err(Fault::InvalidParameter.error());
        }
        bytes.resize(position(size), 0);
        Ok(self.clone())
    }

    /// Appends an integer as 8 bytes, lowest first, and returns the buffer.
    #[doc(alias = "EncodeInt")]
    pub fn push_int(&self, number: i64) -> Buffer {
        self.contents_mut().extend(number.to_le_bytes());
        self.clone()
    }

    /// The integer in the 8 bytes from `offset` on.
    #[doc(alias = "DecodeInt")]
    pub fn int_at(&self, offset: i64) -> Result<i64> {
        let bytes = self.contents().get(position(offset)..).and_then(<[u8]>::first_chunk).copied();
        bytes.map(i64::from_le_bytes).ok_or_else(|| Fault::Undecodable.error())
    }

    #[inline]
    pub(crate) fn contents(&self) -> Ref<'_, Vec<u8>> {
        self.0.borrow()
    }

    #[inline]
    pub(crate) fn contents_mut(&self) -> RefMut<'_, Vec<u8>> {
        self.0.borrow_mut()
    }

    pub(crate) fn replace(&self, bytes: Vec<u8>) {
        self.0.replace(bytes);
    }

    #[inline]
    fn nth(&self, index: usize) -> Option<i64> {
        self.contents().get(index).map(|&byte| byte.into())
    }

    fn copy_of(&self, offset: i64, length: i64) -> Option<Vec<u8>> {
        Some(self.contents().get(position(offset)..)?.get(..position(length))?.to_vec())
    }

    fn check_offset(&self, offset: i64) -> Result {
        if (0..=self.length()).contains(&offset) {
            Ok(())
        } else {
            Err(Fault::InvalidParameter.error())
        }
    }

    /// Puts `other`, which may be this very buffer, in the place of a range that starts inside it.
    fn splice(&self, start: i64, end: i64, other: &Self) -> Self {
        let range = position(start)..position(end.min(self.length()));
        let source = if self == other { other.copied() } else { other.clone() };
        self.contents_mut().splice(range, source.contents().iter().copied());
        self.clone()
    }
}

#[inline]
fn to_byte(value: i64) -> Result<u8> {
    u8::try_from(value).map_err(|_| Fault::Byte.error())
}

impl From<Vec<u8>> for Buffer {
    fn from(bytes: Vec<u8>) -> Self {
        Self(Rc::new(RefCell::new(bytes)))
    }
}

impl PartialEq for Buffer {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Printable for Buffer {
    fn print_to(&self, output: &mut Vec<u8>) {
        print_items(self.bytes(), output);
    }
}

impl Item for Buffer {
    fn initial() -> Self {
        Self::new()
    }

    fn copied(&self) -> Self {
        Self::from(self.contents().clone())
    }

    fn pack(&self) -> Parcel<Self> {
        let bytes = self.contents().clone();
        Parcel::new(move || Self::from(bytes.clone()))
    }

    fn encode(&self, encoder: &mut Encoder) {
        encoder.bytes(BYTES_TAG, &self.contents());
    }

    fn decode(decoder: &mut Decoder) -> Option<Result<Self>> {
        Some(decoder.bytes(BYTES_TAG).map(|bytes| Self::from(bytes.to_vec())))
    }
}

impl Reference for Buffer {
    fn overwrite(&self, source: &Self) {
        self.0.swap(&source.copied().0);
    }
}
