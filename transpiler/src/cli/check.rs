//! `rustward check`

use std::path::Path;
use std::process::ExitCode;

use serde_json::json;

use super::arguments::{CheckArguments, Format};
use super::failure::{Failure, REFUSED};
use super::streams;
use crate::diagnostic::Diagnostic;
use crate::loading;
use crate::pipeline::{self, ParsedScript};
use crate::source::Sources;
use crate::{Error, Extensions, Options};

/// Checks every script, whatever is wrong with those before it.
pub fn check(arguments: &CheckArguments) -> Result<ExitCode, Failure> {
    let options = arguments.reading.options();
    let extensions = Extensions { library: arguments.lib, ..arguments.reading.extensions() };
    let mut objects = Vec::new();
    let mut all_accepted = true;
    for path in &arguments.scripts {
        let checked = check_one(path, &options, &extensions, arguments.syntax);
        all_accepted &= checked.is_ok();
        match (checked, arguments.format) {
            (Ok((sources, diagnostics)), Format::Text) => streams::report(&diagnostics, &sources),
            (Err(failure), Format::Text) => drop(failure.report()),
            (
                Ok((sources, diagnostics))
                | Err(Failure::Translation(Error::Refused { sources, diagnostics })),
                Format::Json,
            ) => objects.extend(diagnostics.iter().map(|one| one.to_json(&sources))),
            (Err(failure), Format::Json) => {
                let (message, path) = (failure.message(), path.to_string_lossy());
                objects.push(json!({ "severity": "error", "message": message, "path": path }));
            }
        }
    }
    if arguments.format == Format::Json {
        streams::print(&format!("{:#}\n", json!(objects)))?;
    }
    Ok(if all_accepted { ExitCode::SUCCESS } else { ExitCode::from(REFUSED) })
}

/// Returns the warnings of a script that is accepted.
fn check_one(
    path: &Path,
    options: &Options,
    extensions: &Extensions,
    syntax_only: bool,
) -> Result<(Sources, Vec<Diagnostic>), Failure> {
    let script = streams::read_script(path)?;
    if syntax_only {
        let loaded = loading::load_alone(&script, options.dialect_of(&script)?, options);
        return Ok(pipeline::accept(loaded.sources, loaded.diagnostics)?);
    }
    let analysed = ParsedScript::new(&script, options, extensions)?.lower()?.analyse();
    let warnings = [analysed.warnings, analysed.program.warnings].concat();
    Ok(pipeline::accept(analysed.sources, warnings)?)
}
