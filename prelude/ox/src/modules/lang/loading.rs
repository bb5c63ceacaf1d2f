//! `OX.file` and `OX.script`, which run the scripts that `--load` has compiled in.
//!
//! A script is known by its contents, so it is found wherever it has moved to, and a change is
//! noticed. Only when the file is gone, and the original too, does its path alone decide.

use std::cell::RefCell;
use std::fs;
use std::path::{Component, Path, PathBuf};

use crate::call_stack;
use crate::classes::object::SCRIPT;
use crate::input_text::cannot_open;
use crate::internal::*;
use crate::modules::{self, path::normpath};
use crate::objects::property::CONSTANT;
use crate::os::{as_path, path_text};

static SCRIPTS: Global<List<Gc<Compiled>>> = Global::new();
static CALL: Key = Key::new("$call");

struct Compiled {
    /// Where it was when it was compiled.
    path: PathBuf,
    fingerprint: String,
    /// The files that only loadable scripts import, by their path from its folder, with their fingerprints.
    imports: RefCell<Vec<(PathBuf, String)>>,
    package: RefCell<Option<String>>,
    top_level: Value,
    module: Once,
}

trace!(Compiled: top_level, module);

/// A function that is called once at most, and what came of that.
struct Once {
    function: Slot<Value>,
    result: Slot<Value>,
    failure: Slot<Option<Error>>,
}

trace!(Once: function, result, failure);

impl Once {
    fn new(function: Value) -> Self {
        Self { function: Slot::new(function), result: Slot::default(), failure: Slot::default() }
    }

    /// Makes the call unless it has been made. What it threw is thrown again each time.
    fn run(&self, this: &Value, arguments: &[Value]) -> Result<()> {
        let function = self.function.replace(Value::Null);
        if !function.is_null() {
            match call_stack::kept(|| function.call_with(this, arguments)) {
                Ok(result) => self.result.set(result),
                Err(error) => self.failure.set(Some(error)),
            }
        }
        self.failure.get().map_or(Ok(()), Err)
    }
}

/// Makes a script loadable. `OX.file` runs `top_level`, and `module` gives `OX.script` its object.
pub fn add_script(
    path: &str,
    fingerprint: &str,
    top_level: impl Into<Value>,
    module: impl Into<Value>,
) {
    SCRIPTS.get().push(Gc::new(Compiled {
        path: path.into(),
        fingerprint: fingerprint.into(),
        imports: RefCell::default(),
        package: RefCell::default(),
        top_level: top_level.into(),
        module: Once::new(module.into()),
    }));
}

/// Notes a file that a loadable script imports, so that a change in it is noticed too.
pub fn add_import(script: &str, relative_path: &str, fingerprint: &str) {
    if let Some(script) = compiled_at(Path::new(script)) {
        script.imports.borrow_mut().push((relative_path.into(), fingerprint.into()));
    }
}

/// Notes that a loadable script is a library of this package.
pub fn add_to_package(script: &str, package: &str) {
    if let Some(script) = compiled_at(Path::new(script)) {
        script.package.replace(Some(package.into()));
    }
}

/// A script that has yet to run. Calling it runs it, once, and gives its last value.
#[doc(alias = "OX.file()")]
pub fn file(path: &Str) -> Result<Value> {
    let script = compiled(as_path(path))?.ok_or_else(|| cannot_open(path))?;
    let interface = SCRIPT.interface().shallow_copy();
    let object = Value::from(Object::with_class(interface.clone()));
    let captures = (object.clone(), Once::new(script.top_level.clone()));
    let run = Function::capturing_variadic(captures, |(object, top_level), _, arguments| {
        top_level.run(object, arguments).map(|()| top_level.result.replace(Value::Null))
    });
    interface.define(&CALL, run.into(), CONSTANT);
    Ok(object)
}

/// The script object of what `ref` would find under this name. A relative path is from the working folder.
#[doc(alias = "OX.script()")]
pub fn script(name: &Str) -> Result<Value> {
    script_beside("", name)
}

/// As [`script`], with a relative path from the folder of the script `caller`.
pub fn script_beside(caller: &str, name: &Str) -> Result<Value> {
    if !["./", "../", "/"].iter().any(|start| name.as_bytes().starts_with(start.as_bytes())) {
        return from_package(name.as_str());
    }
    let mut path = Path::new(caller).with_file_name("").join(as_path(name));
    if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ox")) {
        path.add_extension("ox");
    }
    let missing = || REFERENCE_ERROR.raise(format!("cannot find script \"{name}\""));
    compiled(&path)?.ok_or_else(missing)?.object()
}

fn from_package(name: &str) -> Result<Value> {
    let (package, library) =
        name.split_once('/').map_or((name, None), |(package, library)| (package, Some(library)));
    let is_wanted = |own: &str| {
        library.is_none_or(|library| library.trim_end_matches(".ox").eq_ignore_ascii_case(own))
    };
    let builtins =
        modules::LIBRARIES.iter().filter(|&&(own, name, _)| own == package && is_wanted(name));
    let mut objects: Vec<Value> = builtins.map(|(_, _, module)| module()).collect();
    for script in SCRIPTS.get().items() {
        let stem = script.path.file_stem().unwrap_or_default().to_string_lossy();
        let is_listed = script.package.borrow().as_deref() == Some(package);
        let is_inside = library.is_some() && script.path.with_file_name("").ends_with(package);
        if (is_listed || is_inside) && is_wanted(&stem) {
            objects.push(compiled(&script.path)?.unwrap_or(script).object()?);
        }
    }
    match objects.as_slice() {
        [] => Err(not_compiled_in(name)),
        [only] => Ok(only.clone()),
        several => several
            .iter()
            .try_fold(crate::script_object(), |whole, object| whole.with_fields(object)),
    }
}

impl Compiled {
    fn object(&self) -> Result<Value> {
        self.module.run(&Value::Null, &[]).map(|()| self.module.result.get())
    }

    /// The first of its imports that differs from what was compiled, if the script now lies at `path`.
    fn changed_import(&self, path: &Path) -> Option<PathBuf> {
        self.imports.borrow().iter().find_map(|(relative, compiled)| {
            let import = path.with_file_name("").join(relative);
            (fingerprint(&fs::read(&import).ok()?) != *compiled).then_some(import)
        })
    }
}

fn compiled_at(path: &Path) -> Option<Gc<Compiled>> {
    SCRIPTS.get().items().find(|script| script.path == path)
}

/// What was compiled from the file at `path`. `None` if there is no such file, and never was.
fn compiled(path: &Path) -> Result<Option<Gc<Compiled>>> {
    let Ok((real, bytes)) = fs::canonicalize(path).and_then(|real| Ok((real, fs::read(path)?)))
    else {
        return Ok(left_behind(path));
    };
    let fingerprint = fingerprint(&bytes);
    let likeness = |script: &Gc<Compiled>| {
        script
            .path
            .iter()
            .rev()
            .zip(real.iter().rev())
            .take_while(|(own, other)| own == other)
            .count()
    };
    let twins = SCRIPTS.get().items().filter(|script| script.fingerprint == fingerprint);
    match twins.max_by_key(likeness) {
        Some(script) => {
            script.changed_import(&real).map_or(Ok(Some(script)), |import| Err(changed(&import)))
        }
        None if compiled_at(&real).is_some() => Err(changed(path)),
        None => Err(not_compiled_in(&path.to_string_lossy())),
    }
}

/// The one script that `path` names, among those whose source is no longer where it was.
fn left_behind(path: &Path) -> Option<Gc<Compiled>> {
    let normal = normpath(&path_text(path));
    let ending: PathBuf =
        as_path(&normal).components().filter(|part| *part != Component::ParentDir).collect();
    let is_it = |script: &Gc<Compiled>| {
        ending.file_name().is_some() && script.path.ends_with(&ending) && !script.path.exists()
    };
    let mut found = SCRIPTS.get().items().filter(is_it);
    found.next().filter(|_| found.next().is_none())
}

/// The 64-bit FNV-1a hash, as the transpiler computes it.
fn fingerprint(bytes: &[u8]) -> String {
    let mix = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    format!("{:016x}", bytes.iter().fold(0xcbf2_9ce4_8422_2325, mix))
}

fn changed(path: &Path) -> Error {
    let path = path.display();
    REFERENCE_ERROR.raise(format!(
        "\"{path}\" has changed since it was compiled in: build the program again with --load"
    ))
}

fn not_compiled_in(name: &str) -> Error {
    REFERENCE_ERROR.raise(format!(
        "\"{name}\" is not compiled in: build the program with --load and the script's path"
    ))
}
