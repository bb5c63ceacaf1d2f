//! Turns a script into an executable in the cache, doing only the steps whose input changed.

use std::env;
use std::fs;
use std::path::{Path, PathBuf};

use super::cache::{Area, Cache, FileStamp, Key, touch};
use super::error::{AtPath, PackageError, Result};
use super::files::{self, write_atomically};
use super::libraries::Libraries;
use super::prelude::Prelude;
use super::project;
use super::settings::BuildSettings;
use super::toolchain::{Toolchain, not_started};
use crate::pipeline::{ParsedScript, Translation};

/// How much of rustc's complaint about generated code is shown.
const SHOWN_LINES: usize = 60;

/// Builds one script.
pub struct Builder {
    cache: Cache,
    settings: BuildSettings,
    /// The file that says which program this script, as it is now, became.
    record: PathBuf,
}

/// What an earlier build of the same script left.
pub struct Built {
    /// The executable, which stays in the cache.
    pub executable: PathBuf,
    /// The script's warnings, as they were given to [`Builder::compile`].
    pub warnings: String,
}

impl Builder {
    /// Prepares to build `script`.
    pub fn new(script: &ParsedScript<'_>, settings: BuildSettings) -> Result<Self> {
        let cache = Cache::open()?;
        let prelude = Prelude::of(script.dialect)?;
        let our_build = env::current_exe().ok().and_then(|path| FileStamp::of(&path));
        let ourselves = (our_build, prelude.core.fingerprint, prelude.dialect.fingerprint);
        let record = cache.entry(Area::Scripts, Key::of(&(ourselves, &settings, script)));
        Ok(Self { cache, settings, record })
    }

    /// The script's executable, if the script, its imports, our build and the toolchain are as they
    /// were when it was compiled. This translates nothing, and as a rule starts no process.
    pub fn cached(&self) -> Option<Built> {
        let record = fs::read_to_string(&self.record).ok()?;
        let [program, rustc, identity, warnings]: [String; 4] =
            serde_json::from_str(&record).ok()?;
        let executable = self.cache.entry(Area::Programs, Key::of(&program));
        // With no working toolchain at all, what the last one built is the best there is.
        let current =
            identity == toolchain_identity(Path::new(&rustc)) || Toolchain::discover().is_err();
        (current && touch(&self.record) && touch(&executable))
            .then_some(Built { executable, warnings })
    }

    /// Compiles the script's translation, unless the same Rust was compiled before.
    pub fn compile(&self, translation: &Translation, warnings: &str) -> Result<PathBuf> {
        let limit = Cache::limit()?;
        let toolchain = Toolchain::discover()?;
        let libraries = Libraries {
            toolchain: &toolchain,
            target: toolchain.target(self.settings.target.as_deref())?,
            profile: self.settings.profile,
            prelude: Prelude::of(translation.dialect)?,
            features: &translation.features,
        };
        let rust: Vec<_> = translation.files.iter().map(|file| (&file.path, &file.text)).collect();
        let flags = self.settings.profile.rustc_flags();
        let program = Key::of(&(libraries.key(), &self.settings, flags, rust)).to_string();
        // Hashed once more, so that not even a damaged record can name a file outside the cache.
        let executable = self.cache.entry(Area::Programs, Key::of(&program));

        let work = self.cache.begin_work()?;
        let compiled = if touch(&executable) {
            Ok(())
        } else {
            self.run_rustc(translation, &libraries, &executable)
        };
        let recorded = compiled.and_then(|()| {
            let identity = toolchain_identity(&toolchain.rustc);
            let record = [&program, &*toolchain.rustc.to_string_lossy(), &identity, warnings];
            write_atomically(&self.record, serde_json::json!(record).to_string().as_bytes())
        });
        drop(work);
        self.cache.trim(limit, &executable);
        recorded.map(|()| executable)
    }

    fn run_rustc(
        &self,
        translation: &Translation,
        libraries: &Libraries<'_>,
        executable: &Path,
    ) -> Result {
        let mut rustc = libraries.toolchain.rustc(libraries.target);
        libraries.provide(&self.cache, &mut rustc)?;
        let scratch = self.cache.scratch()?;
        let sources = project::rust_files(translation);
        files::write_all(scratch.path(), &sources)?;

        let output = scratch.path().join("script.exe");
        let lints = if self.settings.deny_warnings { "-Dwarnings" } else { "--cap-lints=allow" };
        let mut remapping = scratch.path().as_os_str().to_owned();
        remapping.push("=");
        rustc.args(["--crate-name=script", "--edition=2024", "-Cstrip=debuginfo", lints]);
        // Integers wrap, also where rustc can see it coming.
        rustc.arg("-Aarithmetic_overflow");
        rustc.args(self.settings.profile.rustc_flags()).arg("--remap-path-prefix").arg(remapping);
        rustc.arg(scratch.path().join("src/main.rs")).arg("-o").arg(&output);
        let compiled = rustc.output().map_err(|error| not_started(&rustc, &error))?;
        if compiled.status.success() {
            // Otherwise a power cut could leave an empty file under the final name.
            let flushed =
                fs::File::options().append(true).open(&output).and_then(|f| f.sync_data());
            return flushed.and_then(|()| fs::rename(&output, executable)).at("create", executable);
        }

        let said = String::from_utf8_lossy(&compiled.stderr);
        let said = format!("{said}rustc ended with {}", compiled.status);
        Err(PackageError::from_tool_output(&said).unwrap_or_else(|| {
            // Kept as an ordinary entry, which ages and goes like any other.
            let kept = executable.with_extension("failed");
            let place = match files::write_all(&kept, &sources) {
                Ok(()) => format!("It is in {}", kept.display()),
                Err(error) => error.to_string(),
            };
            let shown: Vec<&str> = said.lines().take(SHOWN_LINES).collect();
            let shown = shown.join("\n");
            PackageError::Bug(format!("the generated Rust did not compile\n{shown}\n{place}"))
        }))
    }
}

/// Changes when `rustc` is updated, or another toolchain is chosen.
fn toolchain_identity(rustc: &Path) -> String {
    Key::of(&(Toolchain::selection(), FileStamp::of(rustc))).to_string()
}
