//! Turns each `grammars/DIALECT/grammar.js` into a compiled parser and a Rust module that names it.

use std::path::Path;
use std::{fs, thread};

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use tree_sitter_generate::{ALLOC_HEADER, ARRAY_HEADER, OptLevel, PARSER_HEADER};

use crate::{Result, read, watch};

/// Builds the parsers of `dialects`, and writes `grammars.rs` with a module for each.
pub fn write(grammars: &Path, dialects: &[String], out_dir: &Path) -> Result {
    let mut modules = TokenStream::new();
    thread::scope(|scope| -> Result {
        let mut builds = Vec::new();
        for dialect in dialects {
            let folder = grammars.join(dialect);
            watch(&folder);
            let output = out_dir.join("parsers").join(dialect);
            println!("cargo::rustc-link-search=native={}", output.display());
            println!("cargo::rustc-link-lib=static=tree-sitter-{dialect}");
            modules.extend(module(dialect, &folder)?);
            // The generator's JavaScript runtime is shared, so grammars are evaluated in turn.
            let grammar = evaluate(&folder)?;
            builds.push(scope.spawn(move || {
                build_parser(dialect, &grammar, &folder, &output)
                    .map_err(|error| format!("in the {dialect} grammar: {error}"))
            }));
        }
        for build in builds {
            build.join().map_err(|_| "the parser generator panicked")??;
        }
        Ok(())
    })?;
    Ok(fs::write(out_dir.join("grammars.rs"), modules.to_string())?)
}

/// Runs `grammar.js`, which gives the grammar as JSON.
fn evaluate(folder: &Path) -> Result<String> {
    let path = folder.join("grammar.js");
    tree_sitter_generate::load_grammar_file(&path, Some("native"))
        .map_err(|error| format!("{}: {error}", path.display()).into())
}

/// Generates and compiles one parser, leaving out each step whose input is unchanged.
fn build_parser(dialect: &str, grammar: &str, folder: &Path, output: &Path) -> Result {
    let headers = output.join("tree_sitter");
    fs::create_dir_all(&headers)?;
    let parser = output.join("parser.c");
    unless_done(&output.join("generated"), &[grammar, PARSER_HEADER], || {
        let mut warnings = Vec::new();
        let (name, code) = tree_sitter_generate::generate_parser_for_grammar(
            grammar,
            Some((0, 1, 0)),
            OptLevel::default(),
            &mut warnings,
        )
        .map_err(|error| error.to_string())?;
        if name != dialect {
            return Err(format!("its name must be `{dialect}`, not `{name}`").into());
        }
        for warning in warnings {
            println!("cargo::warning={dialect}: {}", warning.to_string().replace('\n', " "));
        }
        fs::write(headers.join("alloc.h"), ALLOC_HEADER)?;
        fs::write(headers.join("array.h"), ARRAY_HEADER)?;
        fs::write(headers.join("parser.h"), PARSER_HEADER)?;
        Ok(fs::write(&parser, code)?)
    })?;

    let scanner = Some(folder.join("scanner.c")).filter(|path| path.is_file());
    let scanner_text = scanner.as_deref().map(read).transpose()?.unwrap_or_default();
    let shared = folder.with_file_name("scanner.h");
    watch(&shared);
    let shared_text = read(&shared)?;
    unless_done(
        &output.join("compiled"),
        &[grammar, PARSER_HEADER, &scanner_text, &shared_text],
        || {
            let mut build = cc::Build::new();
            build.std("c11").include(output).file(&parser).files(&scanner);
            build.warnings(false).cargo_metadata(false).out_dir(output);
            Ok(build.try_compile(&format!("tree-sitter-{dialect}"))?)
        },
    )
}

/// Runs `step` unless `stamp` records that it succeeded with these same inputs.
fn unless_done(stamp: &Path, inputs: &[&str], step: impl FnOnce() -> Result) -> Result {
    let digest = blake3::hash(inputs.join("\0").as_bytes()).to_hex();
    if fs::read_to_string(stamp).is_ok_and(|recorded| recorded == digest.as_str()) {
        return Ok(());
    }
    fs::write(stamp, "")?;
    step()?;
    Ok(fs::write(stamp, digest.as_str())?)
}

fn module(dialect: &str, folder: &Path) -> Result<TokenStream> {
    let name = format_ident!("{dialect}");
    let constructor = format_ident!("tree_sitter_{dialect}");
    let highlights = read(&folder.join("highlights.scm"))?;
    Ok(quote! {
        /// One dialect's generated parser.
        pub mod #name {
            /// The query that classifies tokens for highlighting.
            pub const HIGHLIGHTS: &str = #highlights;

            /// The grammar, for a `tree_sitter::Parser`.
            pub fn language() -> tree_sitter::Language {
                unsafe extern "C" {
                    fn #constructor() -> *const ();
                }
                // SAFETY: tree-sitter generated this function, which is all that `from_raw` asks.
                unsafe { tree_sitter_language::LanguageFn::from_raw(#constructor) }.into()
            }
        }
    })
}
