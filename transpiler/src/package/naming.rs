//! The name of a converted project.

use std::path::{Path, PathBuf};

use heck::ToKebabCase;

/// Names that cargo refuses or warns about for a program, and Windows for a file.
const RESERVED: &str = "alloc core proc-macro std test build deps examples incremental \
    aux con nul prn com1 com2 com3 com4 lpt1 lpt2 lpt3";

/// A path to the script that ends in its name, as `.` does not.
pub fn named_path(script: &Path) -> PathBuf {
    let real = || script.canonicalize().ok();
    script.file_name().is_none().then(real).flatten().unwrap_or_else(|| script.to_owned())
}

/// A valid package name as near as can be to the script's. `taken` tells of other packages.
pub fn package_name(script: &Path, taken: impl Fn(&str) -> bool) -> String {
    let stem = script.file_stem().unwrap_or_default().to_string_lossy();
    let name = stem.replace(|character: char| !character.is_ascii(), " ").to_kebab_case();
    let is_keyword = syn::parse_str::<syn::Ident>(&name.replace('-', "_")).is_err();
    if name.is_empty() {
        "script".to_owned()
    } else if name.starts_with(|first: char| first.is_ascii_digit()) {
        format!("script-{name}")
    } else if is_keyword || RESERVED.split(' ').any(|word| word == name) || taken(&name) {
        format!("{name}-script")
    } else {
        name
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_file_name_gives_a_valid_package() {
        let name = |path: &str| package_name(Path::new(path), |name| name == "regex");
        assert_eq!(name("tools/wordCount.ox"), "word-count");
        assert_eq!(name("2 My Script.HKM"), "script-2-my-script");
        assert_eq!(name("日本語.g"), "script");
        assert_eq!(name("a\"\n[b].g"), "a-b");
        for word in ["std", "test", "build", "match", "self", "regex"] {
            assert_eq!(name(&format!("{word}.ox")), format!("{word}-script"));
        }
    }
}
