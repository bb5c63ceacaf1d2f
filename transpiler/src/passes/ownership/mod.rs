//! The last phase works out what the borrow checker and the lints will want to know.

pub(super) mod borrowed_functions;
pub(super) mod captures;
pub(super) mod liveness;
pub(super) mod plain;
pub(super) mod recursion;
pub(super) mod throws;
