//! How an executable is compiled.

use std::env;

use super::error::{PackageError, Result};

/// A balance between the time to compile and the time to run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Profile {
    /// Nothing is optimised, not even the prelude.
    Quick,
    /// The script is optimised, and linked with the optimised prelude.
    Run,
    /// The script and the prelude are optimised as one.
    Build,
}

impl Profile {
    /// What rustc is told when it compiles the script's crate.
    pub(super) fn rustc_flags(self) -> &'static [&'static str] {
        match self {
            Self::Quick => &["-Copt-level=0", "-Cdebug-assertions=off", "-Cembed-bitcode=no"],
            Self::Run => &["-Copt-level=3", "-Cembed-bitcode=no"],
            Self::Build => &["-Copt-level=3", "-Clto=fat", "-Ccodegen-units=1"],
        }
    }
}

/// Everything but the toolchain that decides which executable a translation becomes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct BuildSettings {
    /// How far to optimise.
    pub profile: Profile,
    /// The target triple, if it is not this machine's.
    pub target: Option<String>,
    /// Whether a rustc warning in generated code is a failure.
    pub deny_warnings: bool,
}

impl BuildSettings {
    /// Settings with `profile`, unless `RUSTWARD_PROFILE` names another.
    pub fn from_environment(profile: Profile, target: Option<String>) -> Result<Self> {
        let profile = match env::var("RUSTWARD_PROFILE").unwrap_or_default().as_str() {
            "" => profile,
            "quick" => Profile::Quick,
            "run" => Profile::Run,
            "build" => Profile::Build,
            other => {
                let message = format!("RUSTWARD_PROFILE names the unknown profile `{other}`");
                return Err(PackageError::request(message, "use `quick`, `run` or `build`"));
            }
        };
        let deny_warnings = env::var_os("RUSTWARD_WARNINGS").is_some_and(|value| value == "deny");
        Ok(Self { profile, target, deny_warnings })
    }
}
