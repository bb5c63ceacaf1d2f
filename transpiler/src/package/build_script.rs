//! Translates a script while cargo builds the project that holds it.

use std::path::{self, Path, PathBuf};
use std::{env, fmt, fs, process};

use heck::ToSnakeCase;
use toml::Table;

use super::error::{AtPath, PackageError};
use super::files::{self, PlannedFile};
use crate::embedding::HOST_MODULE;
use crate::embedding::host::crates::host_of;
use crate::emit::embedding::SCRIPT_MODULE;
use crate::{Error, Extensions, Options, Script, Translation, diagnostic, translate_with};

/// Makes a script a module of a cargo project, from that project's `build.rs`.
///
/// ```no_run
/// rustward::Build::new("scripts/shop.beize").host("src/host.rs").compile();
/// ```
///
/// The project depends on the dialect's prelude with its feature `library`, and has
/// `mod shop { include!(concat!(env!("OUT_DIR"), "/shop.rs")); }`.
#[derive(Clone, Debug)]
#[must_use = "nothing is translated until `compile` is called"]
pub struct Build {
    script: PathBuf,
    name: Option<String>,
    out_dir: Option<PathBuf>,
    options: Options,
    extensions: Extensions,
}

/// Why [`Build::try_compile`] failed.
#[derive(Debug)]
#[non_exhaustive]
pub enum BuildError {
    /// The script was not translated.
    Translation(Error),
    /// A file could not be read or written.
    Package(PackageError),
}

impl Build {
    /// Prepares to translate the script at `path`, which is relative to the project's folder.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        let extensions = Extensions { library: true, ..Extensions::default() };
        Self {
            script: path.into(),
            name: None,
            out_dir: None,
            options: Options::default(),
            extensions,
        }
    }

    /// Offers the script the public items of this Rust file, which becomes its module `host`.
    pub fn host(mut self, path: impl Into<PathBuf>) -> Self {
        self.extensions.host = Some(path.into());
        self
    }

    /// Also looks for imports in this folder.
    pub fn include(mut self, folder: impl Into<PathBuf>) -> Self {
        self.options.include_folders.push(folder.into());
        self
    }

    /// Reads the script with these options, and with the folders that are included already.
    pub fn options(mut self, mut options: Options) -> Self {
        options.include_folders.splice(0..0, self.options.include_folders);
        self.options = options;
        self
    }

    /// Writes `NAME.rs`, where the name would be the script's in snake case.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }

    /// Writes into this folder, and not into `OUT_DIR`.
    pub fn out_dir(mut self, folder: impl Into<PathBuf>) -> Self {
        self.out_dir = Some(folder.into());
        self
    }

    /// Translates the script. If that fails, shows why and ends the build script.
    pub fn compile(self) {
        if let Err(error) = self.try_compile() {
            eprintln!("{error}");
            process::exit(1);
        }
    }

    /// Translates the script, tells cargo its warnings and its files, and gives the file to include.
    pub fn try_compile(self) -> Result<PathBuf, BuildError> {
        let out_dir = self.out_dir.clone().or_else(|| env::var_os("OUT_DIR").map(PathBuf::from));
        let out_dir = out_dir.ok_or_else(|| {
            PackageError::request(
                "OUT_DIR is not set",
                "call this from `build.rs`, or name a folder with `out_dir`",
            )
        })?;
        watch(&self.script);
        self.options.include_folders.iter().for_each(|folder| watch(folder));
        let script = Script::read(&self.script).at("read", &self.script)?;
        let translation = translate_with(&script, &self.options, &self.extensions)
            .map_err(BuildError::Translation)?;
        translation.sources.iter().skip(1).for_each(|file| watch(&file.path));
        let warnings = diagnostic::render_all(&translation.warnings, &translation.sources, false);
        for line in warnings.lines().map(str::to_owned).chain(missing_features(&translation)) {
            println!("cargo::warning={line}");
        }

        let stem = self.script.file_stem().unwrap_or_default().to_string_lossy();
        let name = self.name.unwrap_or_else(|| stem.to_snake_case());
        let out_dir = path::absolute(&out_dir).at("find", &out_dir)?;
        files::write_all(&out_dir, &planned_files(&translation, &name, &out_dir))?;
        Ok(out_dir.join(format!("{name}.rs")))
    }
}

fn watch(path: &Path) {
    println!("cargo::rerun-if-changed={}", path.display());
}

/// The library, with a root that `include!` accepts. The host stays where its author edits it.
fn planned_files(translation: &Translation, name: &str, out_dir: &Path) -> Vec<PlannedFile> {
    let modules = translation.files.iter().filter(|file| file.path.starts_with(SCRIPT_MODULE));
    let mut planned: Vec<_> = modules
        .map(|file| PlannedFile::new(Path::new(name).join(&file.path), &*file.text))
        .collect();

    let located = |path: &Path| {
        format!(
            "#[path = {:?}]\n",
            path::absolute(path).as_deref().unwrap_or(path).to_string_lossy()
        )
    };
    let root = &translation.files[0].text;
    let items =
        root.lines().skip_while(|line| !line.starts_with("mod ") && !line.starts_with("pub mod "));
    let root = items.map(|line| match host_of(translation) {
        Some(host) if line == format!("pub mod {HOST_MODULE};") => format!("{}{line}\n", located(&host.path)),
        _ if line == format!("mod {SCRIPT_MODULE};") => {
            let place = located(&out_dir.join(name).join(SCRIPT_MODULE).join("mod.rs"));
            format!("#[allow(unused, arithmetic_overflow, clippy::all, clippy::pedantic)]\n{place}{line}\n")
        }
        _ if line.contains("::guest::") => format!("#[allow(unused_imports)]\n{line}\n"),
        _ => format!("{line}\n"),
    });
    planned.push(PlannedFile::new(format!("{name}.rs"), root.collect::<String>()));
    planned
}

/// What to say if the project's manifest plainly lacks a feature of the prelude that the script needs.
fn missing_features(translation: &Translation) -> Option<String> {
    let manifest: Table =
        fs::read_to_string(env::var_os("CARGO_MANIFEST_PATH")?).ok()?.parse().ok()?;
    let package = format!("rustward-{}", translation.dialect.name);
    let entry = manifest.get("dependencies").and_then(|all| all.get(&package));
    if entry.is_some_and(|entry| entry.get("workspace").is_some()) {
        return None;
    }
    let listed =
        entry.and_then(|entry| entry.get("features")?.as_array()).map_or(&[][..], Vec::as_slice);
    let is_listed = |feature: &String| listed.iter().any(|own| own.as_str() == Some(feature));
    let needed = &translation.features;
    (!needed.iter().all(is_listed)).then(|| {
        format!("the script needs the dependency `{package}` with `features = {needed:?}`")
    })
}

impl From<PackageError> for BuildError {
    fn from(error: PackageError) -> Self {
        Self::Package(error)
    }
}

impl fmt::Display for BuildError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Translation(error @ Error::Refused { .. }) => error.fmt(formatter),
            Self::Translation(error) => write!(formatter, "error: {error}"),
            Self::Package(error) => write!(formatter, "error: {error}"),
        }
    }
}

impl std::error::Error for BuildError {}
