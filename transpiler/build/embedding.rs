//! Puts the prelude's source inside the binary, each crate with a manifest that stands alone.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::TokenStream;
use quote::quote;
use toml::{Table, Value};

use crate::{Result, read, watch};

/// The prelude crates that this build needs, and the workspace that they belong to.
pub struct Prelude {
    workspace_manifest: PathBuf,
    lock: PathBuf,
    crates: Vec<Crate>,
}

struct Crate {
    name: String,
    manifest: PathBuf,
    source: PathBuf,
}

impl Prelude {
    /// Finds the core crate and those of `dialects`.
    ///
    /// A checkout has them beside this package. `cargo package` takes nothing from outside a
    /// package, nor any folder that holds a `Cargo.toml`, so the published crate gets them through
    /// the links in `embedded`, under other names.
    pub fn locate(package: &Path, dialects: &[String]) -> Self {
        let checkout = package.parent().filter(|root| root.join("prelude/core").is_dir());
        let embedded = package.join("embedded");
        let (workspace, crates, manifest, lock) = match checkout {
            Some(root) => (root, root.join("prelude"), "Cargo.toml", "Cargo.lock"),
            None => (embedded.as_path(), embedded.clone(), "manifest.toml", "lock.toml"),
        };
        let names = ["core"].into_iter().chain(dialects.iter().map(String::as_str));
        let located = names.map(|name| Crate {
            name: name.to_owned(),
            manifest: crates.join(name).join(manifest),
            source: crates.join(name).join("src"),
        });
        Self {
            workspace_manifest: workspace.join(manifest),
            lock: workspace.join(lock),
            crates: located.collect(),
        }
    }

    /// Each crate's name and `src` folder.
    pub fn source_folders(&self) -> Vec<(String, PathBuf)> {
        self.crates.iter().map(|one| (one.name.clone(), one.source.clone())).collect()
    }

    /// Writes `prelude.rs`, an array of `PreludeCrate`.
    pub fn write(&self, out_dir: &Path) -> Result {
        let (workspace, lock) = (read_table(&self.workspace_manifest)?, read_table(&self.lock)?);
        let crates = self.crates.iter().map(|one| one.embed(&workspace, &lock));
        let crates = crates.collect::<Result<Vec<_>>>()?;
        Ok(fs::write(out_dir.join("prelude.rs"), quote!([#(#crates),*]).to_string())?)
    }
}

impl Crate {
    fn embed(&self, workspace: &Table, lock: &Table) -> Result<TokenStream> {
        let manifest = stand_alone(read_table(&self.manifest)?, workspace)?;
        let package = manifest["package"]["name"].as_str().ok_or("a package needs a name")?;
        let lock = prune(lock, package).to_string();
        let manifest = manifest.to_string();

        watch(&self.source);
        let mut files = Vec::new();
        collect_files(&self.source, "src", &mut files)?;
        files.sort();
        let mut hasher = blake3::Hasher::new();
        hasher.update(manifest.as_bytes()).update(lock.as_bytes());
        for (name, path) in &files {
            hasher.update(name.as_bytes()).update(blake3::hash(&fs::read(path)?).as_bytes());
        }
        let fingerprint = hasher.finalize().to_string();

        let name = &self.name;
        let files = files.iter().map(|(name, path)| {
            let path = path.to_string_lossy();
            quote!((#name, include_bytes!(#path)))
        });
        Ok(quote! {
            PreludeCrate {
                name: #name,
                package: #package,
                fingerprint: #fingerprint,
                manifest: #manifest,
                lock: #lock,
                files: &[#(#files),*],
            }
        })
    }
}

fn read_table(path: &Path) -> Result<Table> {
    watch(path);
    read(path)?.parse().map_err(|error| format!("{}: {error}", path.display()).into())
}

/// Fills in what a manifest inherits from the workspace, and drops what only our tests need.
fn stand_alone(mut manifest: Table, workspace: &Table) -> Result<Table> {
    let shared = &workspace["workspace"]["package"];
    let package = manifest.get_mut("package").and_then(Value::as_table_mut);
    for (key, value) in package.ok_or("a prelude manifest needs a [package]")? {
        if value.get("workspace").is_some() {
            *value = shared.get(key).ok_or(format!("the workspace has no `{key}`"))?.clone();
        }
    }
    let for_tests = ["dev-dependencies", "lints", "test", "bench", "example"];
    manifest.retain(|key, _| !for_tests.contains(&key));
    Ok(manifest)
}

/// The part of a lock file that `root` depends on.
fn prune(lock: &Table, root: &str) -> Table {
    let packages = lock["package"].as_array().map_or(&[][..], Vec::as_slice);
    let mut needed = BTreeSet::new();
    let mut pending = vec![root];
    while let Some(name) = pending.pop() {
        if needed.insert(name) {
            let versions = packages.iter().filter(|package| package["name"].as_str() == Some(name));
            let lists = versions.filter_map(|package| package.get("dependencies")?.as_array());
            pending.extend(lists.flatten().filter_map(|entry| entry.as_str()?.split(' ').next()));
        }
    }
    let is_needed = |package: &&Value| package["name"].as_str().is_some_and(|n| needed.contains(n));
    let mut pruned = lock.clone();
    pruned["package"] = Value::Array(packages.iter().filter(is_needed).cloned().collect());
    pruned
}

fn collect_files(folder: &Path, prefix: &str, files: &mut Vec<(String, PathBuf)>) -> Result {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = format!("{prefix}/{}", entry.file_name().to_string_lossy());
        if entry.path().is_dir() {
            collect_files(&entry.path(), &name, files)?;
        } else if !name.contains("/.") {
            files.push((name, entry.path()));
        }
    }
    Ok(())
}
