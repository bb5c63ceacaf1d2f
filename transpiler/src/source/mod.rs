//! Script files: reading and decoding them, finding their imports, and naming places in them.

mod decoding;
mod file;
mod imports;
mod loading;
mod script;
mod span;

pub use file::{SourceFile, Sources};
pub use imports::{ImportRequest, ImportTarget, SearchPlace};
pub use loading::{load, load_alone};
pub use script::Script;
pub use span::{FileId, Span};
