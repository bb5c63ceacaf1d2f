//! Script files: reading and decoding them, finding their imports, and naming places in them.

mod decoding;
mod file;
mod folder;
mod imports;
mod loading;
mod origin;
mod script;
mod span;

pub use file::{SourceFile, Sources};
pub use folder::{FolderLayout, files_under};
pub use imports::{
    Found, ImportRequest, ImportTarget, Loading, NotFound, SearchPlace, Surroundings,
};
pub use loading::{Loaded, load, load_alone, tidy};
pub use origin::Origin;
pub use script::Script;
pub use span::{FileId, Span};
