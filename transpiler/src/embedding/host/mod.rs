//! A host: a Rust file whose public functions, constants and types every file of a script can use.
//!
//! `declarations` reads the file, and `bindings` writes a module that adapts it to the prelude's
//! types. A dialect asks for a name's [`Member`] and lowers it as a value; `calls` then turns the
//! calls of such values into calls of the bindings.

mod bindings;
pub(crate) mod blame;
mod calls;
pub(crate) mod crates;
mod declarations;
mod shapes;

use std::hash::{Hash, Hasher};
use std::ops::RangeInclusive;
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use indexmap::IndexMap;

use super::BINDINGS_MODULE;
use crate::dialects::Dialect;
use crate::ir::Expression;
use crate::library::Signature;
use crate::source::{SourceFile, Span};
use crate::{Diagnostic, RustFile, Script, Sources, limits};

/// Things by the names that scripts know them by.
pub(crate) type Members = IndexMap<String, Rc<Member>>;

/// What a host offers. The default one has no file, and offers nothing.
#[derive(Debug, Default)]
pub(crate) struct Host {
    file: Option<Arc<SourceFile>>,
    /// The generated module, less its imports, with the line of the host that each line serves.
    bindings: Vec<(String, Option<Span>)>,
    /// For a dynamic dialect, the top level of the file.
    globals: Members,
    /// For a dynamic dialect, the methods of all types. The receiver is the first argument.
    methods: Members,
    /// For a static dialect, every overload and constant, with its names as aliases.
    pub overloads: Vec<&'static Signature>,
    /// For a static dialect, each name of each type, and the type's path.
    pub types: Vec<(String, &'static str)>,
}

/// A function, constant, type or module of a host, for a dynamic dialect.
#[derive(Debug)]
pub(crate) struct Member {
    name: String,
    /// Gives it as a value.
    value: &'static Signature,
    callee: Option<Callee>,
    /// What a module or a type holds.
    pub members: Members,
    is_module: bool,
}

/// The overloads of one name.
#[derive(Clone, Debug)]
struct Callee {
    /// For arguments whose types are known.
    typed: Vec<&'static Signature>,
    /// For any arguments.
    general: &'static Signature,
    /// How many arguments each overload takes.
    counts: Vec<RangeInclusive<usize>>,
    /// Whether any of them returns a `Result`.
    can_fail: bool,
}

impl Host {
    /// Reads the file at `path`, and adds it to `sources`.
    pub(super) fn load(
        path: &Path,
        dialect: &Dialect,
        sources: &mut Sources,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let (text, fault) = match read_text(path) {
            Ok(text) => (text, None),
            Err(fault) => (String::new(), Some(fault)),
        };
        let file = sources.add(path, text);
        diagnostics.extend(fault.map(|fault| {
            Diagnostic::error(Span::new(file.id, 0..0), format!("cannot read the host: {fault}"))
        }));
        diagnostics.extend(crates::named_by(&file).err());
        let declared = declarations::read(&file, dialect.manners.typing, diagnostics);
        Self { file: Some(file), ..bindings::write(&declared, &dialect.manners, diagnostics) }
    }

    pub(crate) fn file(&self) -> Option<&SourceFile> {
        self.file.as_deref()
    }

    /// The module that stands in for an import of `path`, such as `"db/sqlite.oxn"` or `ext.redis`.
    ///
    /// That is the one whose alias is the path, or else whose name is the path's last part.
    pub(crate) fn stand_in(&self, path: &str) -> Option<&Rc<Member>> {
        let stem = path.strip_suffix(".oxn").unwrap_or(path);
        let names = [path, stem, stem.rsplit(['/', '.']).next().unwrap_or(stem)];
        names.iter().find_map(|name| self.globals.get(*name).filter(|member| member.is_module))
    }

    /// The host's own file and the bindings, which find the host's module at `path`.
    pub(crate) fn rust_files(&self, prelude: &str, path: &str) -> Option<[RustFile; 2]> {
        let file = self.file()?;
        let lines = 1..=file.text.lines().count().max(1) as u32;
        let origins = lines.map(|line| Some(Span::new(file.id, file.line_range(line)))).collect();
        let own = RustFile { path: "host.rs".into(), text: file.text.clone(), origins };

        let heading = bindings::heading(prelude, path);
        let heading = heading.lines().map(|line| (line, None));
        let lines = heading.chain(self.bindings.iter().map(|(line, origin)| (&**line, *origin)));
        let (lines, origins): (Vec<&str>, _) = lines.unzip();
        let (path, text) = (format!("{BINDINGS_MODULE}.rs").into(), lines.join("\n") + "\n");
        Some([own, RustFile { path, text, origins }])
    }

    /// What a name means where the script declares nothing by it.
    pub(crate) fn global(&self, name: &str) -> Option<&Rc<Member>> {
        self.globals.get(name)
    }

    /// The methods of this name, as a function whose first argument is the receiver.
    pub(crate) fn method(&self, name: &str) -> Option<&Rc<Member>> {
        self.methods.get(name)
    }
}

/// Hashes everything of the host's that a build depends on.
impl Hash for Host {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.file().map(|file| (file.name(), &file.text, crates::stamps(file))).hash(state);
    }
}

impl Member {
    /// The library function without parameters that gives it as a value.
    pub(crate) fn signature(&self) -> &'static Signature {
        self.value
    }

    pub(crate) fn value(&self, span: Span) -> Expression {
        Expression::operation(self.value, Vec::new(), span)
    }

    /// Whether a call of it can give the host's `Err`.
    pub(crate) fn can_fail(&self) -> bool {
        self.callee.as_ref().is_some_and(|callee| callee.can_fail)
    }
}

fn read_text(path: &Path) -> Result<String, String> {
    let bytes = Script::read(path).map_err(|error| error.to_string())?.bytes;
    if bytes.len() > limits::FILE_BYTES {
        return Err(format!("it is larger than {} MiB", limits::FILE_BYTES >> 20));
    }
    let text = String::from_utf8(bytes).map_err(|_| "it is not UTF-8")?;
    Ok(text.trim_start_matches('\u{feff}').replace("\r\n", "\n"))
}
