//! The command line.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

use crate::Options;
use crate::dialects::Dialect;
use crate::source::{self, Script};

#[derive(Parser)]
enum Command {
    Check {
        #[arg(long)]
        syntax: bool,
        #[arg(short = 'I')]
        include: Vec<PathBuf>,
        scripts: Vec<PathBuf>,
    },
    Emit {
        #[arg(long)]
        stage: String,
        script: PathBuf,
    },
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let mut options = Options::default();
    let (scripts, syntax, tree) = match Command::parse() {
        Command::Check { syntax, include, scripts } => {
            options.include_folders = include;
            (scripts, syntax, false)
        }
        Command::Emit { script, .. } => (vec![script], true, true),
    };
    let mut status = 0;
    for path in scripts {
        let (Some(dialect), Ok(script)) = (Dialect::of_path(&path), Script::read(&path)) else {
            eprintln!("error: cannot read {} as a script", path.display());
            return ExitCode::from(65);
        };
        let load = if syntax { source::load_alone } else { source::load };
        let mut loaded = load(&script, dialect, &options);
        if tree {
            loaded.files.iter().for_each(|file| print!("{}", crate::syntax::print_tree(file)));
        }
        if !syntax && loaded.diagnostics.is_empty() {
            (dialect.lower)(&loaded.files, &options, &mut loaded.diagnostics);
        }
        for diagnostic in &loaded.diagnostics {
            eprintln!("{}", diagnostic.render(&loaded.sources, false));
            status = if diagnostic.is_error() { 65 } else { status };
        }
    }
    ExitCode::from(status)
}
