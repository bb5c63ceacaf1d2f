//! A script inside a Rust program: the host that it calls, and the exports by which it is called.
//!
//! The passes and the emitter see nothing new. A host's functions reach them as library functions,
//! those of a generated module of bindings, and each export as a small function of the script's.

pub(crate) mod exports;
pub(crate) mod host;

use std::rc::Rc;

use crate::dialects::Dialect;
use crate::ir::Program;
use crate::library::Signature;
use crate::library::reading::Declaration;
use crate::loading::Loaded;
use crate::syntax::ParsedFile;
use crate::{Diagnostic, Extensions};

use self::host::Host;

/// The modules that an embedded script's crate has beside the script's own.
pub(crate) const HOST_MODULE: &str = "host";
pub(crate) const EXPORTS_MODULE: &str = "exports";
pub(crate) use crate::library::reading::HOST_BINDINGS as BINDINGS_MODULE;

/// What a dialect says about its scripts' dealings with Rust.
pub(crate) struct Manners {
    pub typing: Typing,
    /// A Rust function's name, as the dialect's own functions are spelled.
    pub casing: fn(&str) -> String,
    /// The library function that calls any value, in a dialect that has such.
    pub dynamic_call: Option<&'static str>,
    /// Whether an import may name a native module, which a host's module can stand in for.
    pub has_native_modules: bool,
    /// Where nothing is declared public: the kinds of node whose top-level names are exports,
    /// either as declarations or as the values of declarations.
    pub exported_kinds: &'static [&'static str],
}

/// How a dialect types its values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Typing {
    /// Dynamically, and every number is an `f64`.
    Floats,
    /// Dynamically, and integers are a type of their own.
    Integers,
    /// Statically, as Gentee does: there is no null, and integers wrap.
    Static,
}

/// The Rust around one script.
#[derive(Debug, Default, Hash)]
pub(crate) struct Embedding {
    pub host: Host,
    pub is_library: bool,
}

impl Embedding {
    /// Reads the host that `extensions` name, and shows it to every file of a script.
    pub(crate) fn surround(loaded: &mut Loaded, dialect: &Dialect, extensions: &Extensions) {
        let Loaded { sources, files, diagnostics, .. } = loaded;
        let mut faults = Vec::new();
        let load = |path| Host::load(path, dialect, sources, &mut faults);
        let host = extensions.host.as_deref().map(load).unwrap_or_default();
        // An import that found nothing is one of a native module, if the host has that.
        let imports = files.iter_mut().flat_map(|file| &mut file.imports);
        for import in imports.filter(|import| import.is_incomplete && import.files.is_empty()) {
            let path = sources.text(import.span).trim_matches(['"', '\'']);
            if dialect.manners.has_native_modules && host.stand_in(path).is_some() {
                diagnostics.retain(|fault| fault.span != import.span);
                import.is_incomplete = false;
                import.natives.push(path.to_owned());
            }
        }
        diagnostics.append(&mut faults);
        let embedding = Rc::new(Self { host, is_library: extensions.library });
        files.iter_mut().for_each(|file| file.embedding = Rc::clone(&embedding));
    }

    /// Completes a lowered program.
    pub(crate) fn connect(
        &self,
        program: &mut Program,
        dialect: &Dialect,
        entry: &ParsedFile,
        diagnostics: &mut Vec<Diagnostic>,
    ) {
        if self.host.file().is_none() && !self.is_library {
            return;
        }
        for module in program.modules.values_mut() {
            let name = heck::ToSnakeCase::to_snake_case(&*module.name);
            if [HOST_MODULE, EXPORTS_MODULE, BINDINGS_MODULE, "guest"].contains(&&*name) {
                module.name.push_str("_script");
            }
        }
        self.host.call_directly(program, diagnostics);
        program.boundary.has_host = self.host.file().is_some();
        if self.is_library {
            exports::define(program, &dialect.manners, entry, diagnostics);
        }
    }
}

/// The signature of a function that no prelude table has, under the path `name`.
pub(crate) fn signature(name: &str, declaration: &syn::Signature) -> Signature {
    let read = Declaration::Function(declaration).describe(name.to_owned(), None);
    read.unwrap_or_else(|| panic!("the signature of `{name}` cannot be read"))
}

/// Keeps a signature for as long as the process lasts, as the prelude's are kept.
pub(crate) fn lasting(signature: Signature) -> &'static Signature {
    Box::leak(Box::new(signature))
}
