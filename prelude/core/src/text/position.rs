//! Positions in a string, counted in characters or in UTF-16 units.
//!
//! A string remembers its length and the last position looked up, so that a loop over the positions
//! of a string that is not ASCII still takes linear time.

use super::Str;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Unit {
    Character,
    Utf16,
}

impl Unit {
    /// How many units the character that starts with this byte has; none for a later byte.
    #[inline]
    fn count(self, byte: u8) -> usize {
        usize::from(!is_continuation(byte)) + usize::from(self == Self::Utf16 && byte >= 0xf0)
    }

    /// The number of units in the first `offset` bytes.
    pub(crate) fn position(self, text: &Str, offset: usize) -> usize {
        if text.is_ascii() {
            return offset.min(text.len());
        }
        text.as_wtf8().iter().take(offset).map(|&byte| self.count(byte)).sum()
    }

    #[inline]
    pub(crate) fn length(self, text: &Str) -> usize {
        if text.is_ascii() { text.len() } else { self.remembered_length(text) }
    }

    fn remembered_length(self, text: &Str) -> usize {
        let Some(notes) = text.notes() else { return self.position(text, usize::MAX) };
        let length = &notes.lengths[self as usize];
        if length.get() == 0 {
            length.set(self.position(text, usize::MAX));
        }
        length.get()
    }

    /// The position and the byte offset of the character that holds `wanted`, or of the end.
    pub(crate) fn locate(self, text: &Str, wanted: usize) -> (usize, usize) {
        if text.is_ascii() {
            return (wanted.min(text.len()), wanted.min(text.len()));
        }
        let bytes = text.as_wtf8();
        let cursor = text.notes().map(|notes| &notes.cursors[self as usize]);
        let nearby =
            cursor.map(|cursor| cursor.get()).filter(|&(position, _)| position / 2 <= wanted);
        let (mut position, mut offset) = nearby.unwrap_or((0, 0));
        while position > wanted {
            offset -= 1;
            position -= self.count(bytes[offset]);
        }
        while let Some(&byte) =
            bytes.get(offset).filter(|&&byte| position + self.count(byte) <= wanted)
        {
            position += self.count(byte);
            offset += 1;
        }
        if let Some(cursor) = cursor {
            cursor.set((position, offset));
        }
        (position, offset)
    }
}

#[inline]
pub(crate) fn is_continuation(byte: u8) -> bool {
    byte & 0xc0 == 0x80
}

/// The code point at the start of some WTF-8, which must not be empty.
#[inline]
pub(crate) fn decode(bytes: &[u8]) -> u32 {
    let length = bytes[0].leading_ones() as usize;
    let first = u32::from(bytes[0]) & (0x7f >> length);
    bytes.iter().take(length).skip(1).fold(first, |code, byte| code << 6 | u32::from(byte & 0x3f))
}

/// The text with one U+FFFD for each surrogate and for each other invalid sequence.
pub(super) fn repair(mut bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    while let Some(chunk) = bytes.utf8_chunks().next() {
        text.push_str(chunk.valid());
        bytes = &bytes[chunk.valid().len()..];
        let skipped = if matches!(bytes, [0xed, 0xa0..=0xbf, 0x80..=0xbf, ..]) {
            3
        } else {
            chunk.invalid().len()
        };
        text.extend((skipped > 0).then_some(char::REPLACEMENT_CHARACTER));
        bytes = &bytes[skipped..];
    }
    text
}
