//! The first phase gives the tree the shape of ordinary Rust. It knows no types.

pub(super) mod classes;
pub(super) mod flatten;
pub(super) mod globals;
pub(super) mod goto;
pub(super) mod items;
pub(super) mod prune;
pub(super) mod sink;
