//! Script files: decoding them, asking for their imports, and naming places in them.

mod decoding;
mod file;
mod folder;
mod imports;
mod origin;
mod script;
mod span;

pub use decoding::decode;
pub use file::{SourceFile, Sources};
pub use folder::{FolderLayout, files_under};
pub use imports::{
    Found, ImportRequest, ImportTarget, Loading, NotFound, SearchPlace, Surroundings,
};
pub use origin::{Origin, real_path, tidy};
pub use script::Script;
pub use span::{FileId, Span};
