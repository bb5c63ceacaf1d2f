//! What every program made by Rustward stands on: values, a collected heap, errors and output.
//!
//! Nothing here belongs to one language. A dialect's crate adds its operators and its library as
//! traits on these types, which is why they have few methods, and none with a popular name.
//!
//! No handle is `Send`: each thread has a heap of its own.

#![warn(missing_docs)]
#![deny(unsafe_code, clippy::undocumented_unsafe_blocks)]

pub mod chars;
mod closure;
mod constant;
#[allow(unsafe_code)]
mod coroutine;
mod cycle_guard;
mod data;
mod describing;
mod error;
mod flow;
mod function;
#[allow(unsafe_code)]
mod global;
pub mod guest;
mod heap;
#[cfg(feature = "http-client")]
pub mod http_client;
pub mod input;
pub mod json;
mod keyed;
#[allow(unsafe_code)]
mod list;
mod literal;
mod location;
mod map;
mod number;
mod object;
pub mod output;
mod process;
mod rare;
#[allow(unsafe_code)]
mod slot;
mod sort;
mod table;
mod text;
pub mod utf16;
mod value;
mod viewing;
mod whole;
#[cfg(feature = "zoned-time")]
pub mod zoned_time;

pub use std::slice::from_ref;

pub use closure::*;
pub use constant::*;
pub use coroutine::*;
pub use cycle_guard::*;
pub use data::*;
#[doc(hidden)]
pub use describing::probing;
pub use error::*;
pub use flow::*;
pub use function::*;
pub use global::*;
pub use heap::*;
pub use keyed::*;
pub use list::*;
pub use literal::*;
pub use location::*;
pub use map::*;
pub use number::*;
pub use object::*;
pub use process::*;
pub use rare::*;
pub use slot::*;
pub use sort::*;
pub use table::*;
pub use text::*;
pub use value::*;
pub use viewing::*;
pub use whole::*;
