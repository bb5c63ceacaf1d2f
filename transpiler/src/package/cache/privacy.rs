//! We execute what is in the cache, so nobody else may be able to put anything there.

use std::fs::DirBuilder;
use std::path::Path;

use crate::package::error::{PackageError, Result};

/// What to do when the cache cannot be used where it is.
pub const ADVICE: &str = "set RUSTWARD_CACHE to a folder of your own";

/// Creates `store` in `folder` if need be, and makes sure that only this user controls it.
pub fn secure(folder: &Path, store: &Path) -> Result {
    create_and_check(folder, store).map_err(|error| {
        let message = format!("cannot use `{}` as the cache: {error}", folder.display());
        PackageError::environment(message, ADVICE)
    })
}

#[cfg(unix)]
fn create_and_check(folder: &Path, store: &Path) -> std::io::Result<()> {
    use std::fs::{self, Permissions};
    use std::io::Error;
    use std::os::unix::fs::{DirBuilderExt, MetadataExt, PermissionsExt};

    const STICKY: u32 = 0o1000;
    let user = rustix::process::geteuid().as_raw();
    let foreign = || Err(Error::other("another user could change what is in it"));
    let create = |path| DirBuilder::new().recursive(true).mode(0o700).create(path);

    create(folder)?;
    // Whoever may write to the outer folder could swap the store, unless the folder is sticky.
    let outer = fs::metadata(folder)?;
    let open_to_others = outer.mode() & 0o022 != 0 && outer.mode() & STICKY == 0;
    if outer.uid() != user && (outer.uid() != 0 || open_to_others) {
        return foreign();
    }
    if open_to_others {
        fs::set_permissions(folder, Permissions::from_mode(outer.mode() & !0o022))?;
    }

    create(store)?;
    let inner = fs::symlink_metadata(store)?;
    if inner.uid() != user || !inner.is_dir() {
        return foreign();
    }
    if inner.mode() & 0o077 != 0 {
        fs::set_permissions(store, Permissions::from_mode(0o700))?;
    }
    Ok(())
}

/// Elsewhere a new folder inherits the access rules of the user's profile.
#[cfg(not(unix))]
fn create_and_check(_folder: &Path, store: &Path) -> std::io::Result<()> {
    DirBuilder::new().recursive(true).create(store)
}
