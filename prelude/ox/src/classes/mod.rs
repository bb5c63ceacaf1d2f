//! The built-in classes, as the objects that a script sees.

pub(crate) mod array;
pub(crate) mod buffer;
pub(crate) mod collection;
pub(crate) mod enumeration;
pub(crate) mod error;
pub(crate) mod function;
pub(crate) mod iterator;
pub(crate) mod object;
pub(crate) mod proxy;
pub(crate) mod regex;
pub(crate) mod scalar;
pub(crate) mod string;

pub use regex::regex;
