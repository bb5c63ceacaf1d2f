//! The second phase finds a type for everything, and a candidate for each operation.

pub(super) mod class_copies;
pub(super) mod inference;
pub(super) mod narrow;
pub(super) mod records;
pub(super) mod resolve;
pub(super) mod specialise;
