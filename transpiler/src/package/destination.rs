//! Writes a converted project into a folder of the user's, harming nothing that is there.

use std::fs;
use std::path::{self, Path};
use std::time::Duration;

use toml::{Table, Value};

use super::error::{AtPath, PackageError, Result};
use super::files::{self, PlannedFile, folder_of};
use super::isolation::{isolated, succeeds_within};
use super::{project, site_data};
use crate::Translation;

/// Writes a cargo project to `folder`, which must be absent or empty unless `force` is set.
///
/// With `force` the project's own files are replaced, and every other file is left alone. The
/// project is completed in a hidden folder first, so a failure leaves nothing half written.
pub fn convert(translation: &Translation, folder: &Path, force: bool) -> Result {
    let exists = folder.exists();
    let mut planned = project::files(translation, is_workspace_member(folder))?;
    planned.extend(site_data::files(translation, folder)?);
    if exists {
        check_vacancy(folder, &planned, force)?;
    }
    let parent = if exists { folder } else { folder_of(folder) };
    fs::create_dir_all(parent).at("create", parent)?;
    let staging = files::staging_folder(parent).at("write to", parent)?;
    let staged = path::absolute(staging.path().join("project")).at("find", parent)?;
    files::write_all(&staged, &planned)?;
    trim_lock_file(&staged);

    if !exists {
        return fs::rename(&staged, folder).at("create", folder);
    }
    for file in &planned {
        let path = folder.join(&file.path);
        fs::create_dir_all(folder_of(&path)).at("create", folder_of(&path))?;
        fs::rename(staged.join(&file.path), &path).at("write", &path)?;
    }
    Ok(())
}

fn check_vacancy(folder: &Path, planned: &[PlannedFile], force: bool) -> Result {
    let refuse = |path: &Path, fault: &str, help: &str| {
        Err(PackageError::request(format!("`{}` {fault}", path.display()), help))
    };
    if !folder.is_dir() {
        return refuse(folder, "is not a folder", "name a new or empty folder with `-o`");
    }
    if !force && fs::read_dir(folder).at("read", folder)?.next().is_some() {
        let help = "name another folder, or pass `--force` to replace the project's own files";
        return refuse(folder, "is not empty", help);
    }
    for file in planned {
        let parts = file.path.ancestors().filter(|part| !part.as_os_str().is_empty());
        for (depth, part) in parts.enumerate() {
            let path = folder.join(part);
            // A link to a folder is no folder here: writing through it would reach outside.
            if fs::symlink_metadata(&path).is_ok_and(|present| present.is_dir() != (depth > 0)) {
                return refuse(&path, "is in the way", "move it, or name another folder");
            }
        }
    }
    Ok(())
}

/// Whether the nearest workspace around `folder` lists it, as `members = ["crates/*"]` may.
fn is_workspace_member(folder: &Path) -> bool {
    let Ok(folder) = path::absolute(folder) else { return false };
    let folder = folder
        .ancestors()
        .find_map(|known| Some(known.canonicalize().ok()?.join(folder.strip_prefix(known).ok()?)));
    let membership = |folder: &Path, root: &Path| {
        let manifest: Table = fs::read_to_string(root.join("Cargo.toml")).ok()?.parse().ok()?;
        let workspace = manifest.get("workspace")?;
        let list = |key: &str| {
            let entries = workspace.get(key).and_then(Value::as_array).into_iter().flatten();
            entries.filter_map(Value::as_str).map(|entry| entry.trim_start_matches("./"))
        };
        let relative: path::PathBuf = folder.strip_prefix(root).ok()?.components().collect();
        let options = glob::MatchOptions { require_literal_separator: true, ..Default::default() };
        let mut members = list("members").flat_map(|m| glob::Pattern::new(m.trim_end_matches('/')));
        let listed = members.any(|pattern| pattern.matches_path_with(&relative, options));
        Some(listed && !list("exclude").any(|excluded| relative.starts_with(excluded)))
    };
    folder.is_some_and(|folder| {
        folder.ancestors().skip(1).find_map(|root| membership(&folder, root)).unwrap_or(false)
    })
}

/// Has cargo drop the crates that this script does not use. If it cannot, the first build will.
fn trim_lock_file(project: &Path) {
    if project.join("Cargo.lock").is_file() {
        let mut cargo = isolated("cargo");
        cargo.args(["update", "--workspace", "--offline", "--manifest-path"]);
        cargo.arg(project.join("Cargo.toml"));
        succeeds_within(cargo, Duration::from_secs(20));
    }
}
