//! Finds what the path of a `ref` names. The loader calls this; the lowering reads no file.

use std::fs;
use std::path::{Path, PathBuf};

use super::manifest::{self, Manifest};
use super::{DIALECT, builtins};
use crate::source::{Found, NotFound, Surroundings, tidy};

/// Follows `./script`, `package/library` or `package`.
pub(super) fn find(path: &str, surroundings: &Surroundings<'_>) -> Result<Found, NotFound> {
    if is_file_path(path) {
        let file = folder_of(surroundings.importer).join(path);
        // A tool is often started through a link, and its scripts lie beside the real file.
        let beside_real =
            || script_at(&fs::canonicalize(surroundings.importer).ok()?.with_file_name(path));
        return script_at(&file).or_else(beside_real).ok_or_else(|| NotFound {
            message: format!(
                "cannot find the import `{}`",
                with_extension(Path::new(path)).display()
            ),
            help: format!(
                "looked for `{}`; check the name, which is relative to the script's folder",
                tidy(&with_extension(&file)).display()
            ),
        });
    }
    let found = match path.split_once('/') {
        Some((package, name)) => library(package, name, surroundings)?,
        None => whole_package(path, surroundings)?,
    };
    found.ok_or_else(|| NotFound {
        message: format!("cannot find the import `{path}`"),
        help: "check the name, or add the folder that holds its package with `-I DIR`".to_owned(),
    })
}

/// Whether the path leads to a file, rather than into a package.
pub(super) fn is_file_path(path: &str) -> bool {
    path.starts_with("./") || path.starts_with("../") || Path::new(path).is_absolute()
}

/// The package of which the script at this absolute path is a library.
pub(super) fn package_of(script: &Path) -> Option<String> {
    let folder = script.parent()?;
    let manifest = Manifest::read(folder).ok()??;
    let is_it = |name: &String| with_extension(&folder.join(name)) == script;
    libraries(folder, &manifest).iter().any(is_it).then(|| package_name(folder, &manifest))
}

fn library(
    package: &str,
    name: &str,
    surroundings: &Surroundings<'_>,
) -> Result<Option<Found>, NotFound> {
    if let Some(module) = builtins::module_at(package, without_extension(name)) {
        return Ok(Some(Found { builtins: vec![module], ..Found::default() }));
    }
    for folder in package_folders(package, surroundings) {
        if let Some(found) = script_at(&folder.join(name)) {
            return Ok(Some(found));
        }
        let manifest = Manifest::read(&folder)?.unwrap_or_default();
        // Upstream compares the name with the manifest's in any case.
        let is_it =
            |own: &&String| without_extension(own).eq_ignore_ascii_case(without_extension(name));
        if let Some(listed) = manifest.libraries.iter().flatten().find(is_it) {
            return listed_library(&folder, listed, &manifest).map(Some);
        }
    }
    Ok(None)
}

fn whole_package(
    package: &str,
    surroundings: &Surroundings<'_>,
) -> Result<Option<Found>, NotFound> {
    let mut whole = Found { builtins: builtins::modules_of(package), ..Found::default() };
    for folder in package_folders(package, surroundings) {
        let manifest = Manifest::read(&folder)?;
        let is_declared = manifest.is_some();
        let manifest = manifest.unwrap_or_default();
        let mut names = libraries(&folder, &manifest);
        if !is_declared && names.is_empty() {
            continue;
        }
        names.retain(|name| {
            !is_declared || builtins::module_at(package, without_extension(name)).is_none()
        });
        for name in names {
            let Found { paths, builtins, natives } = listed_library(&folder, &name, &manifest)?;
            whole.paths.extend(paths);
            whole.builtins.extend(builtins);
            whole.natives.extend(natives);
        }
        return Ok(Some(whole));
    }
    Ok(Some(whole).filter(|whole| !whole.builtins.is_empty()))
}

/// The libraries that the manifest lists, or else every script that is not known to be something else.
fn libraries(folder: &Path, manifest: &Manifest) -> Vec<String> {
    if let Some(listed) = &manifest.libraries {
        return listed.clone();
    }
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let scripts = entries.filter(|entry| DIALECT.claims(&entry.path()) && entry.path().is_file());
    let mut names: Vec<String> =
        scripts.filter_map(|entry| entry.file_name().into_string().ok()).collect();
    let is_program =
        |name: &str| manifest.executables.iter().any(|program| without_extension(program) == name);
    names.retain(|name| {
        !manifest::FILE_NAMES.contains(&name.as_str()) && !is_program(without_extension(name))
    });
    names.sort();
    names
}

fn listed_library(folder: &Path, name: &str, manifest: &Manifest) -> Result<Found, NotFound> {
    let path = folder.join(name);
    let unbuilt = || manifest.has_native_modules.then(|| native(without_extension(name)));
    script_at(&path).or_else(unbuilt).ok_or_else(|| NotFound {
        message: format!("cannot find the library `{name}`, which the package's manifest lists"),
        help: format!("looked for `{}`", tidy(&with_extension(&path)).display()),
    })
}

/// The script at a path whose extension may be left out, or what stands in for a native module there.
fn script_at(path: &Path) -> Option<Found> {
    let script = with_extension(path);
    if script.is_file() {
        return Some(Found { paths: vec![script], ..Found::default() });
    }
    let name = without_extension(path.file_name()?.to_str()?);
    let folder = fs::canonicalize(folder_of(path)).ok()?;
    if let Some(module) =
        builtins::module_at(&folder.file_name().unwrap_or_default().to_string_lossy(), name)
    {
        return Some(Found { builtins: vec![module], ..Found::default() });
    }
    let exists = |extension: &&str| folder.join(format!("{name}.{extension}")).is_file();
    ["oxn", "oxn.c"].iter().any(exists).then(|| native(name))
}

fn native(name: &str) -> Found {
    Found { natives: vec![name.to_owned()], ..Found::default() }
}

/// Where the package may be, in order.
///
/// An `-I` folder holds packages, or an installation's folders of them, or is the package itself.
/// So is the entry script's folder, which lets a script that a program loads use the program's package.
fn package_folders(package: &str, surroundings: &Surroundings<'_>) -> Vec<PathBuf> {
    let include_folders = surroundings.include_folders.iter().map(PathBuf::as_path);
    let installed = format!("{}-pc-linux-gnu", std::env::consts::ARCH);
    let inside =
        |folder: &Path| ["", &installed, "all"].map(|part| folder.join(part).join(package));
    let is_it = |folder: &&Path| matches!(Manifest::read(folder), Ok(Some(manifest)) if package_name(folder, &manifest) == package);
    let own = include_folders.clone().chain([folder_of(surroundings.entry)]).filter(is_it);
    include_folders
        .flat_map(inside)
        .filter(|folder| folder.is_dir())
        .chain(own.map(Path::to_owned))
        .collect()
}

fn package_name(folder: &Path, manifest: &Manifest) -> String {
    let folder_name = || Some(fs::canonicalize(folder).ok()?.file_name()?.to_str()?.to_owned());
    manifest.name.clone().or_else(folder_name).unwrap_or_default()
}

fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn with_extension(path: &Path) -> PathBuf {
    let is_native = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("oxn"));
    match (DIALECT.claims(path), is_native) {
        (true, _) => path.to_owned(),
        (_, true) => path.with_extension("ox"),
        _ => path.with_added_extension("ox"),
    }
}

fn without_extension(name: &str) -> &str {
    let is_ours =
        |extension: &str| ["ox", "oxn"].iter().any(|own| extension.eq_ignore_ascii_case(own));
    name.rsplit_once('.').filter(|(_, extension)| is_ours(extension)).map_or(name, |(stem, _)| stem)
}
