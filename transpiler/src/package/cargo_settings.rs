//! The user's own cargo settings and variables, as far as they say which tools to run.
//!
//! Cargo compiles the prelude, but we call rustc for the script, and the two must agree. The
//! `cargo-config2` crate does not follow `include`, so the files are read here.

use std::env;
use std::fs;
use std::path::{self, Path, PathBuf};

use cargo_platform::{Cfg, Platform};
use toml::{Table, Value};

use super::cache::Key;
use super::error::Result;
use super::isolation::{WORKING_FOLDER, program_from};

/// The settings files, the one that counts most first.
#[derive(Default)]
pub struct CargoSettings {
    files: Vec<(PathBuf, Table)>,
}

impl CargoSettings {
    /// Reads the files that cargo will see. One that it cannot read is for cargo to complain of.
    pub fn load() -> Self {
        let mut settings = Self::default();
        let folders =
            [Some(Path::new(WORKING_FOLDER).join(".cargo")), home("CARGO_HOME", ".cargo")];
        for folder in folders.into_iter().flatten() {
            let names = ["config", "config.toml"].map(|name| folder.join(name));
            if let Some(path) = names.into_iter().find(|path| path.is_file()) {
                settings.read(path);
            }
        }
        settings
    }

    /// Changes whenever these settings may name other tools.
    pub fn key(&self) -> Key {
        let files = self.files.iter().map(|(path, table)| (path, table.to_string()));
        let names = env::vars_os().filter_map(|(name, _)| name.into_string().ok());
        let linkers = names.filter(|name| is_linker_variable(name));
        let mut linkers: Vec<_> = linkers.map(|name| (program_from(&name), name)).collect();
        linkers.sort();
        Key::of(&(files.collect::<Vec<_>>(), linkers, self.rustc()))
    }

    /// The compiler, if one is named.
    pub fn rustc(&self) -> Option<PathBuf> {
        self.program(&["RUSTC", "CARGO_BUILD_RUSTC"], &["build", "rustc"])
    }

    /// The program that wraps each call of the compiler. An empty variable turns it off.
    pub fn rustc_wrapper(&self) -> Option<PathBuf> {
        self.program(&["RUSTC_WRAPPER", "CARGO_BUILD_RUSTC_WRAPPER"], &["build", "rustc-wrapper"])
    }

    /// The linker for `target`. `describe` gives the target's `cfg` lines, should a table need them.
    pub fn linker(
        &self,
        target: &str,
        describe: impl FnOnce() -> Result<String>,
    ) -> Result<Option<PathBuf>> {
        let variable = format!("CARGO_TARGET_{}_LINKER", target.replace(['-', '.'], "_"));
        let named = self.program(&[&variable.to_uppercase()], &["target", target, "linker"]);
        let tables = self.files.iter().filter_map(|(_, table)| table.get("target")?.as_table());
        let conditional: Vec<(Platform, PathBuf)> = tables
            .flat_map(Table::keys)
            .filter(|key| key.starts_with("cfg("))
            .filter_map(|key| {
                Some((key.parse().ok()?, self.program(&[], &["target", key, "linker"])?))
            })
            .collect();
        if named.is_some() || conditional.is_empty() {
            return Ok(named);
        }
        let facts: Vec<Cfg> = describe()?.lines().flat_map(str::parse).collect();
        let fitting =
            conditional.into_iter().find(|(platform, _)| platform.matches(target, &facts));
        Ok(fitting.map(|(_, linker)| linker))
    }

    /// Adds a file, and after it those that it includes, the last first.
    fn read(&mut self, path: PathBuf) {
        let identity = |path: &Path| fs::canonicalize(path).ok();
        if self.files.iter().any(|(known, _)| identity(known) == identity(&path)) {
            return;
        }
        let Some(table) =
            fs::read_to_string(&path).ok().and_then(|text| text.parse::<Table>().ok())
        else {
            return;
        };
        let entries = table.get("include").and_then(Value::as_array).into_iter().flatten();
        let names = entries.filter_map(|entry| entry.get("path").unwrap_or(entry).as_str());
        let included: Vec<PathBuf> =
            names.filter_map(|name| Some(path.parent()?.join(name))).collect();
        self.files.push((path, table));
        for path in included.into_iter().rev() {
            self.read(path);
        }
    }

    /// The program that the first of `variables` to be set names, or else the setting at `keys`.
    fn program(&self, variables: &[&str], keys: &[&str]) -> Option<PathBuf> {
        if let Some(variable) = variables.iter().find(|name| env::var_os(name).is_some()) {
            return program_from(variable);
        }
        let (file, name) = self.files.iter().find_map(|(file, table)| {
            let setting =
                keys[1..].iter().try_fold(table.get(keys[0])?, |table, key| table.get(key));
            Some((file, setting?.as_str()?))
        })?;
        match name {
            "" => None,
            // A relative path starts beside the folder that holds the file.
            _ if name.contains(path::is_separator) => Some(file.ancestors().nth(2)?.join(name)),
            _ => Some(name.into()),
        }
    }
}

/// Whether this is `CARGO_TARGET_<TRIPLE>_LINKER`.
pub fn is_linker_variable(name: &str) -> bool {
    name.starts_with("CARGO_TARGET_") && name.ends_with("_LINKER")
}

/// The folder that `variable` names, or else `default` in the user's home.
pub fn home(variable: &str, default: &str) -> Option<PathBuf> {
    let named = env::var_os(variable).and_then(|folder| path::absolute(folder).ok());
    named.or_else(|| Some(env::home_dir()?.join(default)))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The linker that these files in a folder `home` name, relative to the folder around that.
    fn linker(files: &[(&str, &str)]) -> Option<String> {
        let root = tempfile::tempdir().unwrap();
        let home = root.path().join("home");
        fs::create_dir(&home).unwrap();
        files.iter().for_each(|(name, text)| fs::write(home.join(name), text).unwrap());
        let mut settings = CargoSettings::default();
        settings.read(home.join(files[0].0));
        let found = settings.linker("some-target", || Ok("unix\ntarget_os=\"linux\"\n".into()));
        Some(found.unwrap()?.to_str()?.replace(root.path().to_str()?, "ROOT"))
    }

    #[test]
    fn the_linker_is_the_one_that_cargo_takes() {
        let cases = [
            ("target.some-target.linker = 'clang'", Some("clang")),
            ("target.some-target.linker = 'tools/cc'", Some("ROOT/tools/cc")),
            ("target.other-target.linker = 'clang'", None),
            ("target.'cfg(all(unix, target_os = \"linux\"))'.linker = '/cc'", Some("/cc")),
            ("target.'cfg(not(unix))'.linker = 'cc'", None),
            ("target.'cfg(unix)'.linker = 'a'\ntarget.some-target.linker = 'b'", Some("b")),
            ("include = ['a.toml', { path = 'b.toml' }, 'config.toml']", Some("b")),
            ("include = ['a.toml']\ntarget.some-target.linker = 'own'", Some("own")),
            ("not toml", None),
        ];
        let [a, b] = ["a", "b"].map(|name| format!("target.some-target.linker = '{name}'"));
        for (text, expected) in cases {
            let found = linker(&[("config.toml", text), ("a.toml", &a), ("b.toml", &b)]);
            assert_eq!(found.as_deref(), expected, "{text}");
        }
    }
}
