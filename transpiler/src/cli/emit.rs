//! `rustward emit`

use std::io;
use std::path::Path;

use super::arguments::{EmitArguments, Stage};
use super::failure::Failure;
use super::streams;
use crate::emit::{Mode, RustFile};
use crate::loading;
use crate::pipeline::{self, ParsedScript};
use crate::source::Script;
use crate::{Extensions, Options, ir, package, syntax, view};

/// Prints one stage of a script's translation, or writes the side-by-side page.
pub fn emit(arguments: &EmitArguments) -> Result<(), Failure> {
    let (script, options) = (streams::read_script(&arguments.script)?, arguments.reading.options());
    let extensions = Extensions { library: arguments.lib, ..arguments.reading.extensions() };
    if arguments.stage == Stage::Tree {
        return print_tree(&script, &options);
    }
    let lowered = ParsedScript::new(&script, &options, &extensions)?.lower()?;
    streams::report(&lowered.warnings, &lowered.sources);
    if let Some(pass) = &arguments.after {
        return streams::print(&lowered.dump_after(pass));
    }
    if arguments.stage == Stage::Ir {
        return streams::print(&ir::dump(&lowered.program));
    }
    let analysed = lowered.analyse();
    if arguments.stage == Stage::Types {
        return streams::print(&view::describe_types(&analysed.program, &analysed.sources));
    }
    let mut translation = analysed.emit(Mode::Readable);
    translation.format();
    let Some(path) = &arguments.html else {
        let rust = listing(&translation.files);
        let in_colour = streams::wants_colour(&io::stdout());
        return streams::print(&if in_colour { view::for_terminal(&rust) } else { rust });
    };
    let page = view::page(&analysed, &translation);
    if path == Path::new("-") {
        return streams::print(&page);
    }
    streams::protect_sources(path, &translation.sources)?;
    Ok(package::write_atomically(path, page.as_bytes())?)
}

/// Prints the tree of a broken script too, since that is when one most wants to see it.
fn print_tree(script: &Script, options: &Options) -> Result<(), Failure> {
    let loaded = loading::load_alone(script, options.dialect_of(script)?, options);
    streams::print(&loaded.files.iter().map(syntax::print_tree).collect::<String>())?;
    pipeline::accept(loaded.sources, loaded.diagnostics)?;
    Ok(())
}

/// The files one after another, each under its name if there are several.
fn listing(files: &[RustFile]) -> String {
    if let [only] = files {
        return only.text.clone();
    }
    let named = files
        .iter()
        .map(|file| format!("// ---- src/{} ----\n\n{}", file.path.display(), file.text));
    named.collect::<Vec<_>>().join("\n")
}
