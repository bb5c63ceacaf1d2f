//! What the command line accepts. The doc comments here are the text of `--help`.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};
use encoding_rs::Encoding;

use crate::dialects::{DIALECTS, Dialect};
use crate::{Extensions, Options};

/// Turns Beize, Gentee, OX, Wallaby and Hiko scripts into Rust, and runs them as native programs
#[derive(Parser)]
#[command(name = "rustward", bin_name = "rustward", version)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Build a script if it has changed, then run it
    Run(RunArguments),
    /// Compile a script to an optimised executable
    Build(BuildArguments),
    /// Print a script's Rust
    Emit(EmitArguments),
    /// Write a cargo project that needs no rustward
    Convert(ConvertArguments),
    /// Report the errors of scripts, and build nothing
    Check(CheckArguments),
    /// Show or empty the build cache
    #[command(subcommand)]
    Cache(CacheCommand),
    /// Print a script that makes a shell complete rustward's arguments
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct RunArguments {
    /// The script, or - for standard input, and then the script's own arguments
    #[arg(required = true, trailing_var_arg = true, num_args = 1..)]
    #[arg(value_names = ["SCRIPT", "ARGS"], value_hint = ValueHint::AnyPath)]
    pub command: Vec<OsString>,
    #[command(flatten)]
    pub reading: ReadingArguments,
}

#[derive(Args)]
pub struct BuildArguments {
    /// The script, or - for standard input
    pub script: PathBuf,
    /// Where to put the executable [default: the script's name, in the current folder]
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Compile for another machine
    #[arg(long, value_name = "TRIPLE")]
    pub target: Option<String>,
    #[command(flatten)]
    pub reading: ReadingArguments,
}

#[derive(Args)]
pub struct EmitArguments {
    /// The script, or - for standard input
    pub script: PathBuf,
    /// Write a page with the script and its Rust side by side
    #[arg(long, value_name = "FILE", conflicts_with = "stage")]
    pub html: Option<PathBuf>,
    /// Which stage of the translation to print
    #[arg(long, value_enum, default_value_t = Stage::Rust)]
    pub stage: Stage,
    /// Print the intermediate representation as this pass leaves it
    #[arg(long, value_name = "PASS", conflicts_with = "html", value_parser = PossibleValuesParser::new(crate::passes::names()))]
    pub after: Option<String>,
    /// Translate the script as a library
    #[arg(long)]
    pub lib: bool,
    #[command(flatten)]
    pub reading: ReadingArguments,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Stage {
    /// The syntax tree
    Tree,
    /// The intermediate representation
    Ir,
    /// Each variable's type, and the line that made it dynamic
    Types,
    /// The Rust
    Rust,
}

#[derive(Args)]
pub struct ConvertArguments {
    /// The script, or - for standard input
    pub script: PathBuf,
    /// The project's folder, which must be new or empty
    #[arg(short, long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub output: PathBuf,
    /// Write into a folder that is not empty, replacing only the project's own files
    #[arg(long)]
    pub force: bool,
    /// Write a library, whose functions are the script's exports
    #[arg(long)]
    pub lib: bool,
    #[command(flatten)]
    pub reading: ReadingArguments,
}

#[derive(Args)]
pub struct CheckArguments {
    /// The scripts, or - for standard input
    #[arg(required = true, value_name = "SCRIPT")]
    pub scripts: Vec<PathBuf>,
    /// Only parse each file, and follow no import
    #[arg(long)]
    pub syntax: bool,
    /// Check the scripts as libraries
    #[arg(long)]
    pub lib: bool,
    /// How to print diagnostics
    #[arg(long, value_enum, default_value_t = Format::Text)]
    pub format: Format,
    #[command(flatten)]
    pub reading: ReadingArguments,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// With the script's lines, on standard error
    Text,
    /// As an array of objects, on standard output
    Json,
}

#[derive(Subcommand)]
pub enum CacheCommand {
    /// Print the cache's folder
    Dir,
    /// Remove everything in the cache
    Clean,
}

#[derive(Args)]
#[command(next_help_heading = "Reading the script")]
pub struct ReadingArguments {
    /// The script's language [default: by its extension]
    #[arg(long, value_name = "NAME", ignore_case = true, value_parser = dialect_parser())]
    dialect: Option<&'static Dialect>,
    /// Also look for imports in this folder
    #[arg(short = 'I', long = "include", value_name = "DIR", value_hint = ValueHint::DirPath)]
    include_folders: Vec<PathBuf>,
    /// Compile in this script, or those in this folder, for the program to load while it runs
    #[arg(long = "load", value_name = "PATH", value_hint = ValueHint::AnyPath)]
    load_paths: Vec<PathBuf>,
    /// Let the script use the public items of this Rust file
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    host: Option<PathBuf>,
    /// The encoding of files with no byte-order mark, such as windows-1252 [default: utf-8]
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    encoding: Option<&'static Encoding>,
    /// Infer no types: the program does the same, more slowly
    #[arg(long)]
    no_infer: bool,
    /// Refuse a script that has a print statement
    #[arg(long)]
    disable_print: bool,
}

impl ReadingArguments {
    /// The same, as the library takes it.
    pub fn options(&self) -> Options {
        Options {
            dialect: self.dialect,
            include_folders: self.include_folders.clone(),
            encoding: self.encoding,
            infer: !self.no_infer,
            disable_print: self.disable_print,
        }
    }

    /// What is added to the script.
    pub fn extensions(&self) -> Extensions {
        Extensions { load_paths: self.load_paths.clone(), host: self.host.clone(), library: false }
    }
}

fn dialect_parser() -> impl TypedValueParser<Value = &'static Dialect> {
    let names = PossibleValuesParser::new(DIALECTS.iter().map(|dialect| dialect.name));
    names.try_map(|name| Dialect::named(&name).ok_or("no such dialect"))
}

/// Takes the labels of the Encoding Standard, also in the spellings that other tools use for them.
fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    let label = label.to_ascii_lowercase();
    let label = match label.as_str() {
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        "utf16" | "utf16le" | "utf-16-le" => "utf-16le",
        "utf16be" | "utf-16-be" => "utf-16be",
        other => other,
    };
    let spellings = [label.to_owned(), label.replace('_', "-"), label.replace(['-', '_'], "")];
    let mut known =
        spellings.iter().map(|name| Encoding::for_label_no_replacement(name.as_bytes()));
    known.find_map(|encoding| encoding).ok_or(
        "no such encoding; some are windows-1252, latin1, windows-1251, gbk, shift_jis and utf-16le",
    )
}

/// Reads `rustward ./script` as `rustward run ./script`, which is how `#!` starts a script.
pub fn with_implied_run(mut arguments: Vec<OsString>) -> Vec<OsString> {
    let names_script = arguments.get(1).is_some_and(|first| {
        !first.to_str().is_some_and(|name| name == "help" || Command::has_subcommand(name))
            && Path::new(first).is_file()
    });
    if names_script {
        arguments.insert(1, "run".into());
    }
    arguments
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;

    #[test]
    fn the_definition_is_consistent() {
        Arguments::command().debug_assert();
    }

    #[test]
    fn all_that_follows_the_script_is_its_own() {
        let line = ["rustward", "run", "--no-infer", "a.ox", "--", "--help", "-I", "x"];
        let Command::Run(run) = Arguments::parse_from(line).command else { panic!("not run") };
        assert_eq!(run.command, line[3..]);
        assert!(run.reading.no_infer && run.reading.include_folders.is_empty());
    }

    #[test]
    fn encodings_go_by_their_common_names() {
        for label in ["latin1", "Latin-1", "cp1252", "ISO_8859_1"] {
            assert_eq!(encoding(label), Ok(encoding_rs::WINDOWS_1252));
        }
        assert!(encoding("morse").is_err());
    }
}
