//! The hash of strings and of table keys: one folded multiplication for each eight bytes.

const SEED: u64 = 0x243f_6a88_85a3_08d3;
const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;

#[inline]
fn fold(word: u64) -> u64 {
    let product = u128::from(word ^ SEED) * u128::from(MULTIPLIER);
    product as u64 ^ (product >> 64) as u64
}

/// Never zero, so that zero can stand for a hash that is not known yet.
#[inline]
pub(crate) fn hash_word(word: u64) -> u32 {
    let folded = fold(word);
    ((folded ^ folded >> 32) as u32).max(1)
}

/// For fewer than eight bytes, this is the [`hash_word`] of their little-endian value.
pub(crate) fn hash_bytes(bytes: &[u8]) -> u32 {
    let (words, rest) = bytes.as_chunks::<8>();
    let state = words.iter().fold(0, |state, word| fold(state ^ u64::from_le_bytes(*word)));
    hash_word(state ^ pack(rest))
}

/// The little-endian value of up to eight bytes, read without a loop or a call to `memcpy`.
#[inline(always)]
pub(super) fn pack(bytes: &[u8]) -> u64 {
    let length = bytes.len();
    if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        u64::from(u32::from_le_bytes(*first))
            | u64::from(u32::from_le_bytes(*last)) << ((length - 4) * 8)
    } else if length > 0 {
        let byte = |index: usize| u64::from(bytes[index]) << (index * 8);
        byte(0) | byte(length / 2) | byte(length - 1)
    } else {
        0
    }
}
