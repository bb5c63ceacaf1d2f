//! Spells an analysed program as Rust.
//!
//! Each construct becomes tokens; a file's tokens are parsed by `syn` and printed by
//! `prettyplease`. Comments, blank lines and origins travel as markers, which `layout` replaces.

mod closure;
mod code;
pub(crate) mod embedding;
mod expression;
mod function;
mod layout;
mod lints;
mod methods;
mod module;
mod names;
mod record;
mod script_map;
mod slices;
mod statement;
mod tuples;
mod types;

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;

use indexmap::IndexSet;

use crate::facts::survey::Survey;
use crate::ir::{FunctionId, Program, VariableId};
use crate::source::{Sources, Span};

/// What the Rust is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    /// To be read and maintained. Errors name Rust lines.
    Readable,
    /// To be run. Each `?` also notes the script's line, so that errors can name that.
    Traced,
}

pub(crate) struct Output {
    /// `main.rs` comes first.
    pub files: Vec<RustFile>,
    /// The cargo features of the dialect's prelude crate that the code needs.
    pub features: Vec<String>,
}

/// One file of generated Rust.
#[derive(Clone, Debug)]
pub struct RustFile {
    /// Its path within the package's `src` folder.
    pub path: PathBuf,
    /// Its contents.
    pub text: String,
    /// For each line, the statement of the script that it came from.
    pub origins: Vec<Option<Span>>,
}

pub(crate) fn emit(program: &Program, sources: &Sources, mode: Mode) -> Output {
    let survey = Survey::of(program);
    let bare = methods::bare_parameters(program, &survey);
    let names = names::Names::assign(program, &survey, methods::find(program, &survey, &bare));
    let mut emitter = Emitter {
        program,
        survey: &survey,
        names: &names,
        mode,
        uses: lints::Uses::of(program, &survey),
        slices: slices::slice_parameters(program, &survey),
        bare,
        tuples: tuples::Tuples::of(program, &survey),
        script_map: (mode == Mode::Traced).then(|| script_map::ScriptMap::new(sources)),
        features: IndexSet::new(),
        file: module::File::default(),
        scope: Scope::default(),
    };
    let mut files: Vec<RustFile> =
        program.modules.iter().map(|(id, _)| emitter.module(id)).collect();
    let script_map = emitter.script_map.map(|map| map.into_file(program, &files));
    files.extend(script_map);
    let mut features: Vec<String> = emitter.features.into_iter().map(str::to_owned).collect();
    features.sort_unstable();
    Output { files, features }
}

struct Emitter<'a> {
    program: &'a Program,
    survey: &'a Survey,
    names: &'a names::Names,
    mode: Mode,
    uses: lints::Uses,
    /// The text parameters that are `&str`.
    slices: HashSet<VariableId>,
    /// The parameters that borrow a struct without its `Gc`.
    bare: HashSet<VariableId>,
    tuples: tuples::Tuples,
    script_map: Option<script_map::ScriptMap<'a>>,
    features: IndexSet<&'static str>,
    file: module::File,
    scope: Scope,
}

/// Where in a Rust `fn` the emitter is.
#[derive(Default)]
struct Scope {
    /// The `fn` or module body.
    item: Option<FunctionId>,
    /// The innermost function, which `return` leaves.
    function: Option<FunctionId>,
    /// What the `fn` calls in place of itself.
    twin: Option<proc_macro2::Ident>,
    /// The variables that are references here.
    references: HashSet<VariableId>,
    /// The temporaries that only the next `match` reads, with their values.
    subjects: HashMap<VariableId, code::Code>,
    /// What a jump from here has to cross, outermost first.
    frames: Vec<statement::Frame>,
    lints: lints::Lints,
}
