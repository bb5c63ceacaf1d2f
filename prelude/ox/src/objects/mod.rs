//! OX's object model: properties, calls, classes, and how the built-in ones are defined.
//!
//! An object's class slot holds its *interface*, the `$inf` of its class. A class copies its
//! parents' members into its own interface, so a property is never more than one step away.

mod access;
mod building;
pub(crate) mod class;
pub(crate) mod definition;
pub(crate) mod element;
pub(crate) mod native;
pub(crate) mod property;

pub use access::*;
pub use building::*;
