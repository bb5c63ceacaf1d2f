//! Rustward turns scripts in five languages into Rust that a person can read and cargo can build.

pub mod cli;
pub mod diagnostic;
pub mod dialects;
pub mod ir;
mod library;
mod options;
pub mod source;
pub mod syntax;

pub use options::Options;
