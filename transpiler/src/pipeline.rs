//! The stages of a translation, in order: parse, lower, analyse, emit.

use std::any::Any;
use std::hash::{Hash, Hasher};
use std::path::PathBuf;
use std::{fmt, thread};

use crate::diagnostic::{self, Diagnostic};
use crate::dialects::{DIALECTS, Dialect};
use crate::embedding::Embedding;
use crate::emit::{self, Mode, RustFile};
use crate::loading;
use crate::source::{Script, Sources};
use crate::syntax::ParsedFile;
use crate::{Extensions, Options, ir, limits, passes};

/// Translates a script, and the files that it imports, into Rust.
///
/// It reads those imports and does no other input or output. It never runs the script.
pub fn translate(script: &Script, options: &Options) -> Result<Translation, Error> {
    translate_with(script, options, &Extensions::default())
}

/// As [`translate`], with what `extensions` add to the script.
pub fn translate_with(
    script: &Script,
    options: &Options,
    extensions: &Extensions,
) -> Result<Translation, Error> {
    on_big_stack(|| {
        Ok(ParsedScript::new(script, options, extensions)?.lower()?.analyse().emit(Mode::Readable))
    })?
}

/// A script as Rust.
#[derive(Debug)]
pub struct Translation {
    /// The language that it was in.
    pub dialect: &'static Dialect,
    /// The script's files, which spans refer to.
    pub sources: Sources,
    /// What the script's author should know.
    pub warnings: Vec<Diagnostic>,
    /// The files of a crate's `src` folder, with `main.rs` or `lib.rs` first.
    pub files: Vec<RustFile>,
    /// The cargo features that the crate needs of the dialect's prelude.
    pub features: Vec<String>,
}

/// Why there is no translation.
#[derive(Debug)]
pub enum Error {
    /// No dialect was named, and the extension of this path stands for none.
    UnknownDialect(PathBuf),
    /// The script has errors.
    Refused {
        /// The files that were read.
        sources: Sources,
        /// The errors and the warnings, in the order of the text.
        diagnostics: Vec<Diagnostic>,
    },
    /// Rustward itself failed.
    Internal(String),
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownDialect(path) => {
                let known = DIALECTS.iter().map(|dialect| {
                    format!("{} (.{})", dialect.name, dialect.extensions.join(", ."))
                });
                let (path, known) = (path.display(), known.collect::<Vec<_>>().join(", "));
                writeln!(formatter, "cannot tell the language of `{path}` from its extension")?;
                write!(formatter, "help: name it with `--dialect`, as one of {known}")
            }
            Self::Refused { sources, diagnostics } => {
                formatter.write_str(diagnostic::render_all(diagnostics, sources, false).trim_end())
            }
            Self::Internal(message) => formatter.write_str(message),
        }
    }
}

impl std::error::Error for Error {}

/// A script whose files were all found, and have no syntax error.
pub struct ParsedScript<'a> {
    /// Its language.
    pub dialect: &'static Dialect,
    /// Its files.
    pub sources: Sources,
    /// Their trees.
    pub files: Vec<ParsedFile>,
    options: &'a Options,
}

impl<'a> ParsedScript<'a> {
    /// Parses `script` and all that it imports.
    pub fn new(
        script: &Script,
        options: &'a Options,
        extensions: &'a Extensions,
    ) -> Result<Self, Error> {
        let dialect = options.dialect_of(script)?;
        let mut loaded = loading::load(script, dialect, options, extensions);
        Embedding::surround(&mut loaded, dialect, extensions);
        if !loaded.diagnostics.is_empty() && dialect.loading.survives_missing_imports {
            // The script is refused either way, but its author learns all the reasons at once.
            (dialect.lower)(&loaded.files, options, &mut loaded.diagnostics);
        }
        let (sources, _) = accept(loaded.sources, loaded.diagnostics)?;
        Ok(Self { dialect, sources, files: loaded.files, options })
    }

    /// Builds the IR. This is where a script's static errors are found.
    pub fn lower(self) -> Result<LoweredScript<'a>, Error> {
        let Self { dialect, sources, files, options } = self;
        let mut diagnostics = Vec::new();
        let mut program = (dialect.lower)(&files, options, &mut diagnostics);
        files[0].embedding.connect(&mut program, dialect, &files[0], &mut diagnostics);
        let (sources, warnings) = accept(sources, diagnostics)?;
        Ok(LoweredScript { sources, files, warnings, program, dialect, options })
    }
}

/// Hashes everything that the translation depends on.
impl Hash for ParsedScript<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        // The other options have done their work: they decided which files these are.
        let Options { infer, disable_print, dialect: _, include_folders: _, encoding: _ } =
            self.options;
        (self.dialect.name, infer, disable_print, self.files.len()).hash(state);
        self.files[0].embedding.hash(state);
        for file in &self.files {
            (file.source.name(), &file.source.text, &file.imports).hash(state);
        }
        // Only a program that can load scripts knows where its files were.
        if self.files.iter().any(|file| file.origin.is_loadable) {
            self.files.iter().for_each(|file| file.origin.hash(state));
        }
    }
}

/// A script that is accepted, as IR.
pub struct LoweredScript<'a> {
    /// Its files.
    pub sources: Sources,
    /// Their trees.
    pub files: Vec<ParsedFile>,
    /// What its author should know.
    pub warnings: Vec<Diagnostic>,
    /// Its IR.
    pub program: ir::Program,
    dialect: &'static Dialect,
    options: &'a Options,
}

impl LoweredScript<'_> {
    /// Runs the analyses, which the emitter needs.
    pub fn analyse(mut self) -> Self {
        passes::analyse(&mut self.program, self.options.infer, &mut |_, _| {});
        self
    }

    /// The IR as text, as one of the passes leaves it.
    pub fn dump_after(mut self, pass: &str) -> String {
        let mut text = String::new();
        passes::analyse(&mut self.program, self.options.infer, &mut |name, program| {
            if name == pass {
                text = ir::dump(program);
            }
        });
        text
    }

    /// Writes the Rust of an analysed script.
    pub fn emit(&self, mode: Mode) -> Translation {
        let mut output = emit::emit(&self.program, &self.sources, mode);
        let (host, typing) = (&self.files[0].embedding.host, self.dialect.manners.typing);
        emit::embedding::embed(&mut output, &self.program, host, typing, mode);
        let emit::Output { files, features } = output;
        let (sources, warnings) = (self.sources.clone(), self.warnings.clone());
        Translation { dialect: self.dialect, sources, warnings, files, features }
    }
}

/// Orders the diagnostics, and refuses the script if one of them is an error.
pub fn accept(
    sources: Sources,
    mut diagnostics: Vec<Diagnostic>,
) -> Result<(Sources, Vec<Diagnostic>), Error> {
    diagnostics.sort_by_key(|diagnostic| (diagnostic.span.file, diagnostic.span.start));
    diagnostics.dedup();
    if diagnostics.iter().any(Diagnostic::is_error) {
        return Err(Error::Refused { sources, diagnostics });
    }
    Ok((sources, diagnostics))
}

/// Runs `work` with enough stack for the deepest tree that is accepted, and survives its panic.
pub fn on_big_stack<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T, Error> {
    let explain = |panic: Box<dyn Any + Send>| {
        let formatted = panic.downcast_ref::<String>().map(String::as_str);
        let message = formatted.or_else(|| panic.downcast_ref::<&str>().copied());
        let message = message.unwrap_or("a panic");
        format!("internal error: {message}\nThis is a bug in rustward, not in the script.")
    };
    thread::scope(|scope| {
        let builder = thread::Builder::new().name("rustward".into());
        let thread = builder.stack_size(limits::stack_bytes()).spawn_scoped(scope, work);
        let thread = thread.map_err(|error| format!("cannot reserve a stack: {error}"))?;
        thread.join().map_err(explain)
    })
    .map_err(Error::Internal)
}
