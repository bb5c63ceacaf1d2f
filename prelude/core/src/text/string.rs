//! The representation of a string.
//!
//! A `Str` is one word. If its lowest bit is set, the lowest byte holds the length and the others
//! hold the text. Otherwise it points to a [`Header`] that the bytes follow. Valid UTF-8 that fits in
//! the word is *always* kept there, so short strings compare as integers.

use std::alloc::{self, Layout};
use std::cell::{Cell, OnceCell};
use std::num::NonZero;
use std::ptr::{self, NonNull};
use std::{slice, str};

use super::hash::{hash_bytes, hash_word, pack};
use super::position::{decode, repair};
use crate::heap::{STRING, drop_reference, retain};
use crate::{fatal, utf16};

const INLINE: usize = size_of::<usize>() - 1;

/// The top bit of each byte of text in an inline string.
const HIGH_BITS: usize = (usize::MAX / 0xff * 0x80) << 8;

/// The length of the longest string, in bytes.
const LONGEST: usize = (i32::MAX - 64) as usize;

/// Ordered so that the encoding of two joined strings is the greater of theirs.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Encoding {
    Ascii,
    Utf8,
    /// WTF-8: text with the unpaired surrogates that UTF-16 allows.
    Surrogates,
    /// Bytes that have not been checked, or that failed the check.
    Bytes,
}

#[repr(C)]
struct Header {
    /// Comes first, as it does in a `Gc`, so that `Value` clones both alike.
    count: Cell<u32>,
    /// Always [`STRING`].
    kind: u32,
    length: u32,
    capacity: u32,
    notes: OnceCell<Box<Notes>>,
    /// Zero until it is needed.
    hash: Cell<u32>,
    encoding: Cell<Encoding>,
}

/// What has been worked out about a string that is not ASCII.
#[derive(Default)]
pub(super) struct Notes {
    /// The text with U+FFFD for invalid bytes.
    repaired: OnceCell<String>,
    /// The length in each kind of unit; zero until it is needed.
    pub(super) lengths: [Cell<usize>; 2],
    /// For each kind of unit, the last position looked up and its byte offset.
    pub(super) cursors: [Cell<(usize, usize)>; 2],
}

/// An immutable string that is cheap to clone. It holds bytes, which are nearly always UTF-8.
#[repr(transparent)]
pub struct Str(NonNull<Header>);

impl Str {
    /// The empty string.
    #[inline(always)]
    pub const fn new() -> Self {
        Self::inline(0, 0)
    }

    /// A string of these very bytes, valid UTF-8 or not.
    #[inline]
    pub fn from_bytes(bytes: &[u8]) -> Self {
        match *bytes {
            [byte] if byte.is_ascii() => Self::inline(byte.into(), 1),
            _ => Self::from_any_bytes(bytes),
        }
    }

    fn from_any_bytes(bytes: &[u8]) -> Self {
        match str::from_utf8(bytes) {
            Ok(text) => Self::from(text),
            Err(_) => Self::allocate(bytes, bytes.len(), Encoding::Bytes),
        }
    }

    /// The bytes, exactly as they were given.
    #[inline(always)]
    pub fn as_bytes(&self) -> &[u8] {
        let start = match self.header() {
            Some(_) => self.heap_bytes().cast_const(),
            None => ptr::from_ref(self)
                .cast::<u8>()
                .wrapping_add(cfg!(target_endian = "little") as usize),
        };
        // SAFETY: that many bytes are initialised there, and only `&mut self` changes them.
        unsafe { slice::from_raw_parts(start, self.len()) }
    }

    /// The text, with U+FFFD in the place of any bytes that are not UTF-8.
    #[inline(always)]
    pub fn as_str(&self) -> &str {
        match self.header() {
            Some(header) if header.encoding.get() > Encoding::Utf8 => self.checked_text(header),
            // SAFETY: inline strings and the other encodings are valid UTF-8.
            _ => unsafe { str::from_utf8_unchecked(self.as_bytes()) },
        }
    }

    /// The number of bytes.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.header().map_or((self.word() & 0xff) >> 1, |header| header.length as usize)
    }

    /// Whether there are no bytes.
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.word() == 1
    }

    /// Whether every byte is ASCII, so that bytes, characters and UTF-16 units count alike. O(1).
    #[inline(always)]
    pub fn is_ascii(&self) -> bool {
        self.encoding() == Encoding::Ascii
    }

    /// Whether the bytes are valid UTF-8, so that [`as_str`](Self::as_str) loses nothing.
    pub fn is_utf8(&self) -> bool {
        self.as_str().as_ptr() == self.as_bytes().as_ptr()
    }

    /// A hash of the bytes, worked out once.
    #[inline]
    pub fn cached_hash(&self) -> u32 {
        let Some(header) = self.header() else { return hash_word(self.inline_text() as u64) };
        if header.hash.get() == 0 {
            header.hash.set(hash_bytes(self.as_bytes()));
        }
        header.hash.get()
    }

    /// Appends text, in place if nothing else refers to this string.
    #[inline]
    pub fn push_str(&mut self, text: &str) {
        let length = self.len();
        if self.header().is_none() && length + text.len() <= INLINE {
            let joined = self.inline_text() | (pack(text.as_bytes()) as usize) << (length * 8);
            *self = Self::inline(joined, length + text.len());
        } else {
            self.extend(text.as_bytes(), encoding_of(text));
        }
    }

    /// Appends bytes, valid UTF-8 or not.
    pub fn push_bytes(&mut self, bytes: &[u8]) {
        match str::from_utf8(bytes) {
            Ok(text) => self.push_str(text),
            // Two invalid halves can make a valid whole, which may have to be inline.
            Err(_) if self.len() + bytes.len() <= INLINE => {
                *self = Self::from_bytes(&[self.as_bytes(), bytes].concat())
            }
            Err(_) => self.extend(bytes, Encoding::Bytes),
        }
    }

    #[inline]
    pub(super) fn push_string(&mut self, other: &Self) {
        if !self.push_word(other) {
            self.push_any(other);
        }
    }

    /// Appends a short ASCII string with one store, if the block is this string's alone and has room.
    #[inline(always)]
    fn push_word(&mut self, other: &Self) -> bool {
        let Some(header) = self.header().filter(|_| other.word() & (HIGH_BITS | 1) == 1) else {
            return false;
        };
        let length = header.length as usize;
        if header.count.get() != 1
            || header.notes.get().is_some()
            || length + INLINE >= header.capacity as usize
        {
            return false;
        }
        // SAFETY: nothing else refers to the block, which has room for a whole word after its text.
        let header = unsafe {
            self.heap_bytes()
                .add(length)
                .cast::<usize>()
                .write_unaligned(other.inline_text().to_le());
            self.0.as_mut()
        };
        header.length += other.len() as u32;
        header.hash.set(0);
        true
    }

    /// Whether this is `text`. Short text is always inline, so a literal takes one comparison.
    #[inline(always)]
    pub(super) fn is(&self, text: &str) -> bool {
        if text.len() <= INLINE {
            let inline = Self::from(text);
            *self == inline
        } else {
            self.as_bytes() == text.as_bytes()
        }
    }

    fn push_any(&mut self, other: &Self) {
        match other.header().map(|header| header.encoding.get()) {
            None => self.push_str(other.as_str()),
            Some(_) if self.is_empty() => *self = other.clone(),
            Some(Encoding::Bytes) => self.push_bytes(other.as_bytes()),
            Some(Encoding::Surrogates) => self.push_surrogates(other.as_bytes()),
            Some(encoding) => self.extend(other.as_bytes(), encoding),
        }
    }

    /// A string of well-formed WTF-8.
    #[inline]
    pub(crate) fn from_wtf8(bytes: &[u8]) -> Self {
        match *bytes {
            [byte] if byte.is_ascii() => Self::inline(byte.into(), 1),
            _ => Self::from_any_wtf8(bytes),
        }
    }

    fn from_any_wtf8(bytes: &[u8]) -> Self {
        match str::from_utf8(bytes) {
            Ok(text) => Self::from(text),
            Err(_) => Self::allocate(bytes, bytes.len(), Encoding::Surrogates),
        }
    }

    /// The text as well-formed WTF-8, in which the first byte of a character gives its length.
    #[inline]
    pub(crate) fn as_wtf8(&self) -> &[u8] {
        if self.encoding() == Encoding::Bytes { self.as_str().as_bytes() } else { self.as_bytes() }
    }

    /// Joins the halves of a surrogate pair, if they meet here.
    #[cold]
    fn push_surrogates(&mut self, bytes: &[u8]) {
        match (self.as_bytes(), bytes) {
            ([before @ .., 0xed, a @ 0xa0..=0xaf, b], [0xed, c @ 0xb0..=0xbf, d, after @ ..])
                if self.encoding() == Encoding::Surrogates =>
            {
                let pair = utf16::from_units(
                    [decode(&[0xed, *a, *b]), decode(&[0xed, *c, *d])].map(|unit| unit as u16),
                );
                *self = Self::from_wtf8(&[before, pair.as_bytes(), after].concat());
            }
            _ => self.extend(bytes, Encoding::Surrogates),
        }
    }

    /// Where results about a long string are kept; a short one has no such place.
    pub(super) fn notes(&self) -> Option<&Notes> {
        self.header().map(|header| &**header.notes.get_or_init(Box::default))
    }

    #[inline(always)]
    fn word(&self) -> usize {
        self.0.addr().get()
    }

    #[inline(always)]
    fn header(&self) -> Option<&Header> {
        // SAFETY: an even word points to a header, which this string's count keeps alive.
        if self.word() & 1 == 0 { Some(unsafe { self.0.as_ref() }) } else { None }
    }

    #[inline(always)]
    fn heap_bytes(&self) -> *mut u8 {
        self.0.as_ptr().wrapping_add(1).cast()
    }

    /// `text` is the little-endian value of the bytes.
    #[inline(always)]
    const fn inline(text: usize, length: usize) -> Self {
        let placed = if cfg!(target_endian = "little") { text << 8 } else { text.swap_bytes() };
        // SAFETY: the lowest bit is set.
        Self(NonNull::without_provenance(unsafe {
            NonZero::new_unchecked(placed | length << 1 | 1)
        }))
    }

    #[inline(always)]
    fn inline_text(&self) -> usize {
        if cfg!(target_endian = "little") {
            self.word() >> 8
        } else {
            (self.word() & !0xff).swap_bytes()
        }
    }

    #[inline(always)]
    fn encoding(&self) -> Encoding {
        match self.header() {
            Some(header) => header.encoding.get(),
            None if self.word() & HIGH_BITS == 0 => Encoding::Ascii,
            None => Encoding::Utf8,
        }
    }

    #[cold]
    fn checked_text<'text>(&'text self, header: &'text Header) -> &'text str {
        let notes = header.notes.get_or_init(Box::default);
        if notes.repaired.get().is_none()
            && let Ok(text) = str::from_utf8(self.as_bytes())
        {
            header.encoding.set(Encoding::Utf8);
            return text;
        }
        notes.repaired.get_or_init(|| repair(self.as_bytes()))
    }

    fn from_long(text: &str) -> Self {
        Self::allocate(text.as_bytes(), text.len(), encoding_of(text))
    }

    fn allocate(bytes: &[u8], capacity: usize, encoding: Encoding) -> Self {
        let capacity = capacity.max(bytes.len());
        let layout = layout_for(capacity);
        let header = Header {
            count: Cell::new(1),
            kind: STRING,
            hash: Cell::new(0),
            length: bytes.len() as u32,
            capacity: capacity as u32,
            notes: OnceCell::new(),
            encoding: Cell::new(encoding),
        };
        // SAFETY: the layout is not empty, and has room for the header and the bytes.
        unsafe {
            let pointer = allocated(alloc::alloc(layout));
            pointer.write(header);
            ptr::copy_nonoverlapping(bytes.as_ptr(), pointer.add(1).cast().as_ptr(), bytes.len());
            Self(pointer)
        }
    }

    /// The result must be too long to be inline, or invalid.
    fn extend(&mut self, bytes: &[u8], encoding: Encoding) {
        if bytes.is_empty() {
            return;
        }
        let length = self.len();
        let needed = length + bytes.len();
        let encoding = encoding.max(self.encoding());
        match self.header().map(|header| (header.count.get(), header.capacity as usize)) {
            Some((1, capacity)) if needed <= capacity => {}
            Some((1, capacity)) => {
                let grown = (capacity * 2).min(LONGEST).max(needed);
                let size = layout_for(grown).size();
                // SAFETY: nothing else refers to the block, which was made with that layout.
                unsafe {
                    self.0 = allocated(alloc::realloc(
                        self.0.as_ptr().cast(),
                        layout_for(capacity),
                        size,
                    ));
                    self.0.as_mut().capacity = grown as u32;
                }
            }
            // A little slack, since one append is usually followed by another.
            _ => {
                *self =
                    Self::allocate(self.as_bytes(), (needed + 8).next_multiple_of(16) + 8, encoding)
            }
        }
        // SAFETY: the block is now this string's alone, so `bytes` is not in it, and it has room.
        let header = unsafe {
            ptr::copy_nonoverlapping(bytes.as_ptr(), self.heap_bytes().add(length), bytes.len());
            self.0.as_mut()
        };
        header.length = needed as u32;
        header.hash.set(0);
        header.encoding.set(encoding);
        header.notes.take();
    }
}

#[inline]
fn encoding_of(text: &str) -> Encoding {
    if text.is_ascii() { Encoding::Ascii } else { Encoding::Utf8 }
}

#[inline]
fn layout_for(capacity: usize) -> Layout {
    match Layout::from_size_align(size_of::<Header>() + capacity, align_of::<Header>()) {
        Ok(layout) if capacity <= LONGEST => layout,
        _ => fatal("a string grew longer than 2 GiB"),
    }
}

#[inline]
fn allocated(block: *mut u8) -> NonNull<Header> {
    NonNull::new(block.cast()).unwrap_or_else(|| fatal("out of memory"))
}

impl From<&str> for Str {
    #[inline]
    fn from(text: &str) -> Self {
        if text.len() <= INLINE {
            Self::inline(pack(text.as_bytes()) as usize, text.len())
        } else {
            Self::from_long(text)
        }
    }
}

impl PartialEq for Str {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
            || ((self.word() | other.word()) & 1 == 0 && self.as_bytes() == other.as_bytes())
    }
}

impl Clone for Str {
    #[inline(always)]
    fn clone(&self) -> Self {
        if let Some(header) = self.header() {
            retain(&header.count);
        }
        Self(self.0)
    }
}

impl Drop for Str {
    #[inline(always)]
    fn drop(&mut self) {
        if self.header().is_some() {
            // SAFETY: the word points to a header, whose count this string has a share of.
            unsafe { drop_reference(self.0.cast()) }
        }
    }
}

/// # Safety
/// The block is a live string's, and nothing refers to it.
#[inline]
pub(crate) unsafe fn free_string(block: NonNull<u8>) {
    // SAFETY: the header is read once, and the block was made with this layout.
    unsafe {
        let header = block.cast::<Header>().read();
        alloc::dealloc(block.as_ptr(), layout_for(header.capacity as usize));
    }
}
