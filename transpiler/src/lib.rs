//! Rustward turns scripts in five languages into Rust that a person can read and cargo can build.
//!
//! [`translate`] takes a script and gives Rust files or diagnostics. [`Translation::format`] has
//! rustfmt lay the files out, and [`convert`] writes them as a cargo project.
//!
//! ```
//! # #[cfg(feature = "beize")] {
//! use rustward::{Options, Script, translate};
//!
//! let script = Script::new("double.beize", "double := -> n { return 2 * n; }; print double(4);");
//! let translation = translate(&script, &Options::default()).unwrap();
//! assert!(translation.files[0].text.contains("fn double("));
//!
//! let refusal = translate(&Script::new("broken.beize", "x := ;"), &Options::default());
//! assert!(refusal.unwrap_err().to_string().contains("broken.beize:1:6"));
//! # }
//! ```
//!
//! [`Build`] makes a script a module of a cargo project, from that project's `build.rs`.

#![cfg_attr(
    not(all(
        feature = "beize",
        feature = "gentee",
        feature = "hiko",
        feature = "ox",
        feature = "wallaby"
    )),
    allow(dead_code, unused_imports, reason = "the shared code serves every dialect")
)]

pub mod cli;
mod diagnostic;
mod dialects;
mod embedding;
mod emit;
mod extensions;
mod facts;
mod ir;
mod library;
mod limits;
mod loading;
mod options;
mod package;
mod passes;
mod pipeline;
mod source;
mod syntax;
mod view;

pub use diagnostic::{Diagnostic, Severity};
pub use dialects::{DIALECTS, Dialect};
pub use emit::RustFile;
pub use extensions::Extensions;
pub use options::Options;
pub use package::{Build, BuildError, PackageError, convert};
pub use pipeline::{Error, Translation, translate, translate_with};
pub use source::{FileId, Script, SourceFile, Sources, Span};
