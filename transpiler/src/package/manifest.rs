//! The `Cargo.toml` files that we write.

use toml::{Table, Value, toml};

use super::prelude::{Prelude, PreludeCrate};
use super::settings::Profile;
use crate::Translation;
use crate::embedding::host::crates;

/// The cargo profile in which the cache builds preludes. No user's configuration mentions it.
pub const CACHE_PROFILE: &str = "rustward";

const PROJECT_LINTS: &str = r#"
[lints.rust]
# The script's integers wrap, also where rustc can see it coming.
arithmetic_overflow = "allow"
"#;

const PROJECT_PROFILES: &str = r#"
[profile.dev]
# Where the script's language does not let integers wrap, the program checks them itself.
overflow-checks = false

[profile.release]
lto = true
codegen-units = 1
# An uncaught error reports the Rust lines that it came through.
debug = "line-tables-only"
"#;

/// The manifest of a converted project, which is a workspace of its own unless it is a `member`.
pub fn project(name: &str, prelude: Prelude, translation: &Translation, member: bool) -> String {
    let own = dependency(prelude, &translation.features, member.then_some(name));
    let mut manifest = package(name, &own, &crates::of(translation));
    if translation.is_library() {
        // A dependency's profiles count for nothing, so a library's code relies on none.
        let package = prelude.dialect.package;
        manifest += &format!(
            "\n[features]\n# Converts `Value` to and from serde's types.\nserde = [\"{package}/serde\"]\n"
        );
        return manifest + &if member { String::new() } else { own_workspace() };
    }
    manifest += PROJECT_LINTS;
    if member {
        manifest += &format!(
            "\n# The script's integers wrap, so debug builds need this in the workspace's manifest:\n\
            # [profile.dev.package.{name}]\n# overflow-checks = false\n"
        );
    } else {
        manifest += &own_workspace();
        manifest += PROJECT_PROFILES;
    }
    manifest
}

/// The manifest of an empty crate through which the cache has cargo build a prelude.
pub fn prelude_host(
    prelude: Prelude,
    features: &[String],
    crates: &Table,
    profile: Profile,
) -> String {
    let quick = profile == Profile::Quick;
    let level = if quick { 0 } else { 3 };
    let profile = toml! {
        inherits = "release"
        opt-level = level
        incremental = quick
        debug = false
        debug-assertions = false
        overflow-checks = false
        lto = false
        panic = "unwind"
    };
    let package = package("rustward-host", &dependency(prelude, features, None), crates);
    format!("{package}{}\n[profile.{CACHE_PROFILE}]\n{profile}", own_workspace())
}

/// The manifest of a prelude crate in somebody's workspace, where each package needs its own name.
pub fn renamed_prelude(one: &PreludeCrate, core: &PreludeCrate, prefix: &str) -> String {
    let mut manifest: Table = one.manifest.parse().expect("the build script wrote it");
    manifest["package"]["name"] = format!("{prefix}-{}", one.package).into();
    let library = one.package.replace('-', "_");
    manifest.insert("lib".into(), toml! { name = library test = false doctest = false }.into());
    let dependency = manifest.get_mut("dependencies").and_then(|all| all.get_mut(core.package));
    if let Some(Value::Table(dependency)) = dependency {
        dependency.insert("package".into(), format!("{prefix}-{}", core.package).into());
    }
    manifest.to_string()
}

fn package(name: &str, prelude: &str, crates: &Table) -> String {
    let package = toml! { name = name version = "0.1.0" edition = "2024" publish = false };
    let crates: String = crates.iter().map(|(name, entry)| format!("{name} = {entry}\n")).collect();
    format!("[package]\n{package}\n[dependencies]\n{prelude}\n{crates}")
}

fn dependency(prelude: Prelude, features: &[String], prefix: Option<&str>) -> String {
    let PreludeCrate { name, package, .. } = prelude.dialect;
    let mut details = Table::new();
    details.insert("path".into(), format!("{}/{name}", Prelude::FOLDER).into());
    if let Some(prefix) = prefix {
        details.insert("package".into(), format!("{prefix}-{package}").into());
    }
    if !features.is_empty() {
        details.insert("features".into(), features.to_vec().into());
    }
    format!("{package} = {}", Value::Table(details))
}

/// The prelude is no member, so that cargo resolves only the optional crates that are in use.
fn own_workspace() -> String {
    let comment = "# A workspace of its own, so that it builds wherever it is put.";
    format!("\n{comment}\n[workspace]\nexclude = [\"{}\"]\n", Prelude::FOLDER)
}
