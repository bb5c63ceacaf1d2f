//! Turns a script into an executable in the cache, doing only the steps whose input changed.

use std::env;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use super::cache::{Area, Cache, FileStamp, Key, touch};
use super::error::{AtPath, PackageError, Result, blames_the_code};
use super::files::{self, write_atomically};
use super::libraries::Libraries;
use super::prelude::Prelude;
use super::project;
use super::settings::BuildSettings;
use super::toolchain::{Toolchain, linker_identity, not_started};
use crate::embedding::host::crates;
use crate::limits;
use crate::pipeline::{ParsedScript, Translation};

/// How much of rustc's complaint about generated code is shown.
const SHOWN_LINES: usize = 60;

/// Deeply nested scripts need more stack than rustc takes by default.
const RUSTC_STACK_BYTES: usize = 256 << 20;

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
        let [program, rustc, linker, identity, warnings]: [String; 5] =
            serde_json::from_str(&record).ok()?;
        let executable = self.cache.entry(Area::Programs, Key::of(&program));
        // With no working toolchain at all, what the last one built is the best there is.
        let current =
            identity == toolchain_identity(&rustc, &linker) || Toolchain::discover().is_err();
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
            crates: &crates::of(translation),
        };
        let rust: Vec<_> = translation.files.iter().map(|file| (&file.path, &file.text)).collect();
        let flags = self.settings.profile.rustc_flags();
        let linker = toolchain.linker(libraries.target)?;
        let tools = (libraries.key(), linker_identity(linker.as_deref()));
        let program = Key::of(&(tools, &self.settings, flags, rust)).to_string();
        // Hashed once more, so that not even a damaged record can name a file outside the cache.
        let executable = self.cache.entry(Area::Programs, Key::of(&program));

        let work = self.cache.begin_work()?;
        let compiled = if touch(&executable) {
            Ok(())
        } else {
            self.run_rustc(translation, &libraries, linker.as_deref(), &executable)
        };
        let recorded = compiled.and_then(|()| {
            let linker = linker.unwrap_or_default();
            let [rustc, linker] = [&toolchain.rustc, &linker].map(|path| path.to_string_lossy());
            let record =
                [&program, &*rustc, &*linker, &toolchain_identity(&rustc, &linker), warnings];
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
        linker: Option<&Path>,
        executable: &Path,
    ) -> Result {
        let mut rustc = libraries.toolchain.rustc(libraries.target, linker);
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
        let compiled = run_with_enough_stack(&mut rustc)?;
        if compiled.status.success() {
            // Otherwise a power cut could leave an empty file under the final name.
            let flushed =
                fs::File::options().append(true).open(&output).and_then(|f| f.sync_data());
            return flushed.and_then(|()| fs::rename(&output, executable)).at("create", executable);
        }

        let said = String::from_utf8_lossy(&compiled.stderr);
        let said = format!("{said}rustc ended with {}", compiled.status);
        Err(PackageError::from_tool_output(&said).unwrap_or_else(|| {
            if !blames_the_code(&said) {
                return PackageError::unexplained(&said);
            }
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

/// Every thread of rustc gets the stack that is asked for, so under a limit on memory it is given
/// more only once it has crashed for want of it.
fn run_with_enough_stack(rustc: &mut Command) -> Result<Output> {
    let run = |rustc: &mut Command| rustc.output().map_err(|error| not_started(rustc, &error));
    let mut stack = RUSTC_STACK_BYTES;
    if let Some(memory) = limits::memory() {
        let first = run(rustc)?;
        if first.status.code().is_some() {
            return Ok(first);
        }
        stack = stack.min(memory / 16);
    }
    run(rustc.env("RUST_MIN_STACK", stack.to_string()))
}

/// Changes when a tool is updated, or another is chosen. An empty `linker` is the default one.
fn toolchain_identity(rustc: &str, linker: &str) -> String {
    let linker = linker_identity((!linker.is_empty()).then_some(linker.as_ref()));
    Key::of(&(Toolchain::selection(), FileStamp::of(rustc.as_ref()), linker)).to_string()
}
