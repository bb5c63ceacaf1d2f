//! Puts the files of an embedded script together with its host's, as a program or as a library.
//!
//! A library's script moves down into the module `script`, and refers to itself only by relative
//! paths, so that the crate's root is free for the exports and can be included anywhere.

mod exports;

use std::ops::Range;
use std::path::Path;

use proc_macro2::{TokenStream, TokenTree};

use super::{Mode, Output, RustFile};
use crate::embedding::host::Host;
use crate::embedding::{BINDINGS_MODULE, EXPORTS_MODULE, HOST_MODULE, Typing};
use crate::ir::Program;

/// The module of a library that holds the script.
pub(crate) const SCRIPT_MODULE: &str = "script";

/// The cargo feature of each prelude that a library needs.
const LIBRARY_FEATURE: &str = "library";

/// The modules that the entry declares besides the script's own.
pub(super) fn modules(program: &Program) -> Vec<&'static str> {
    match (program.boundary.has_host, program.boundary.library) {
        (false, _) => Vec::new(),
        (true, Some(_)) => vec![BINDINGS_MODULE],
        (true, None) => vec![BINDINGS_MODULE, HOST_MODULE],
    }
}

pub(crate) fn embed(
    output: &mut Output,
    program: &Program,
    host: &Host,
    typing: Typing,
    mode: Mode,
) {
    let prelude = format!("rustward_{}", program.conventions.library.name);
    let is_library = program.boundary.library.is_some();
    if !is_library && !program.boundary.has_host {
        return;
    }
    for (index, file) in output.files.iter_mut().enumerate() {
        if file.path == Path::new(EXPORTS_MODULE).with_extension("rs") && is_library {
            *file = exports::public_file(file, program, &prelude, typing);
        } else if index > 0 && file.text.contains(&format!("crate::{BINDINGS_MODULE}::")) {
            // The emitter takes a binding for a use of the prelude. The lines must stay as they are.
            let import = format!("use {prelude}::*;");
            file.text =
                file.text.replacen(&import, &format!("#[allow(unused_imports)] {import}"), 1);
        }
        if mode == Mode::Readable && (is_library || index == 0) {
            relocate(file, if index == 0 { "" } else { "super::" });
        }
    }
    let host_path = format!("{}super::{HOST_MODULE}", if is_library { "super::" } else { "" });
    let [own, bindings] =
        host.rust_files(&prelude, &host_path).map_or([None, None], |files| files.map(Some));
    output.files.extend(bindings);
    if is_library {
        let root = root(&mut output.files[0], program, &prelude);
        output.files[0].path = "mod.rs".into();
        output
            .files
            .iter_mut()
            .for_each(|file| file.path = Path::new(SCRIPT_MODULE).join(&file.path));
        output.files.insert(0, root);
        output.features.push(LIBRARY_FEATURE.to_owned());
    }
    output.files.extend(own);
}

/// `lib.rs`, which takes over what only a crate's root can say.
fn root(entry: &mut RustFile, program: &Program, prelude: &str) -> RustFile {
    let is_heading = |line: &&str| {
        line.starts_with("//!") || line.starts_with("#![") || line.starts_with([' ', ')'])
    };
    let lines: Vec<&str> = entry.text.lines().collect();
    let (heading, rest) =
        lines.split_at(lines.iter().take_while(|line| is_heading(line) || line.is_empty()).count());
    let host =
        if program.boundary.has_host { format!("pub mod {HOST_MODULE};\n") } else { String::new() };
    let text = format!(
        "{}{host}mod {SCRIPT_MODULE};

pub use {prelude}::guest::{{self, Error, Result, Value}};
#[allow(unused_imports)]
pub use {SCRIPT_MODULE}::{EXPORTS_MODULE}::*;
",
        heading.iter().map(|line| format!("{line}\n")).collect::<String>(),
    );
    entry.origins.drain(..heading.len());
    entry.text = (rest.join("\n") + "\n").replacen(
        &format!("mod {EXPORTS_MODULE};"),
        &format!("pub mod {EXPORTS_MODULE};"),
        1,
    );
    RustFile { path: "lib.rs".into(), origins: vec![None; text.lines().count()], text }
}

/// Replaces each `crate::` that is code, and not in a string or a comment.
fn relocate(file: &mut RustFile, prefix: &str) {
    fn find(tokens: TokenStream, found: &mut Vec<Range<usize>>) {
        for token in tokens {
            match token {
                TokenTree::Group(group) => find(group.stream(), found),
                TokenTree::Ident(word) if word == "crate" => found.push(word.span().byte_range()),
                _ => {}
            }
        }
    }
    let mut found = Vec::new();
    find(file.text.parse().expect("the emitter wrote Rust"), &mut found);
    for word in found.into_iter().rev() {
        if file.text[word.end..].starts_with("::") {
            file.text.replace_range(word.start..word.end + "::".len(), prefix);
        }
    }
}
