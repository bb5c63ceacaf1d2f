//! The draft's machine types, such as `__i32`: an `int` or a `float` that must fit in fewer bits.

use std::ops::RangeInclusive;

use super::annotations::Annotation;

/// The integers that a type holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Width {
    pub bits: u32,
    pub is_signed: bool,
}

impl Width {
    pub(super) fn range(self) -> RangeInclusive<i128> {
        let count = 1 << self.bits;
        if self.is_signed { -count / 2..=count / 2 - 1 } else { 0..=count - 1 }
    }
}

/// What a name such as `__i32` or `__u8__` stands for, if 64 bits can hold it.
pub(super) fn named(name: &str) -> Option<Annotation> {
    let name = name.strip_prefix("__")?;
    let name = match name.strip_suffix("__").unwrap_or(name) {
        "size" => "i64",
        "limb" => "u64",
        // It is a carry or a flag, not a sign.
        "i1" => "u1",
        other => other,
    };
    let (letter, bits) = name.split_at_checked(1)?;
    match (letter, bits.parse().ok()?) {
        ("i", 64) => Some(Annotation::Int),
        ("i" | "u", bits @ 1..=64) => {
            Some(Annotation::Sized(Width { bits, is_signed: letter == "i" }))
        }
        ("f", 32) => Some(Annotation::Single),
        ("f", 64) => Some(Annotation::Float),
        _ => None,
    }
}
