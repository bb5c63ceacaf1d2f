//! What an installation of upstream's interpreter, with its default prefix, would say on this target.

use std::env;
use std::path::Path;

use crate::internal::*;

const PREFIX: &str = "/usr";

/// The prefix of the installation.
#[doc(alias = "OX.install_dir")]
pub fn install_folder() -> Str {
    PREFIX.into()
}

/// The folder under the prefix that holds the C library.
#[doc(alias = "OX.lib_dir")]
pub fn library_folder() -> Str {
    let processor = if cfg!(target_arch = "x86") { "i386" } else { env::consts::ARCH };
    let folders = [format!("lib/{processor}-linux-gnu"), format!("lib{}", usize::BITS)];
    let has_c_library = |folder: &String| Path::new(PREFIX).join(folder).join("libc.so").exists();
    folders.into_iter().find(has_c_library).map_or_else(|| "lib".into(), Str::from)
}

/// Where the interpreter would look for packages.
#[doc(alias = "OX.package_dirs")]
pub fn package_folders() -> List<Str> {
    match env::var("OX_PACKAGE_DIRS") {
        Ok(folders) => folders.split(',').map(Str::from).collect(),
        Err(_) => [target(), "all".into()]
            .into_iter()
            .map(|part| install_folder() + "/share/ox/pkg/" + part)
            .collect(),
    }
}

/// The four parts below, with dashes between.
#[doc(alias = "OX.target")]
pub fn target() -> Str {
    architecture() + '-' + vendor() + '-' + operating_system() + '-' + abi()
}

/// The processor, such as `x86_64`.
#[doc(alias = "OX.arch")]
pub fn architecture() -> Str {
    if cfg!(target_arch = "x86") { "i686" } else { env::consts::ARCH }.into()
}

/// The second part of the target.
#[doc(alias = "OX.vendor")]
pub fn vendor() -> Str {
    if cfg!(target_vendor = "apple") { "apple" } else { "pc" }.into()
}

/// The operating system, such as `linux`.
#[doc(alias = "OX.os")]
pub fn operating_system() -> Str {
    env::consts::OS.into()
}

/// The last part of the target.
#[doc(alias = "OX.abi")]
pub fn abi() -> Str {
    if cfg!(target_env = "musl") { "musl" } else { "gnu" }.into()
}

/// What the interpreter is linked with, which its native modules need too.
#[doc(alias = "OX.libs")]
pub fn linker_flags() -> Str {
    "-lm -lpthread -ldl -lffi ".into()
}

/// The version of the interpreter that this library follows.
#[doc(alias = "OX.version")]
pub fn version() -> Str {
    "0.0.2".into()
}
