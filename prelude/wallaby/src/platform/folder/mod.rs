//! The site's folder, and the app that is running. Outside a site it is the current folder.

mod paths;

use std::path::PathBuf;
use std::sync::OnceLock;
use std::{env, fs};

pub(super) use paths::{Area, Place, file_error};

use crate::{Global, Str};

/// The app that every request starts in.
const FIRST_APP: &str = "root";

static FOLDER: OnceLock<Folder> = OnceLock::new();
static APP: Global<Option<Str>> = Global::new();

/// Where a site keeps its pages and its data.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Layout {
    /// Pages in `bin`, and data anywhere else.
    Flat,
    /// `apps/NAME/bin`, `apps/NAME/data`, and a shared `data`.
    Apps,
}

pub(super) struct Folder {
    /// Absolute, and free of links.
    pub root: PathBuf,
    pub layout: Layout,
    /// The real path of the settings, which no script may reach.
    pub settings_file: Option<PathBuf>,
}

impl Folder {
    pub(super) fn install(self) {
        FOLDER.get_or_init(|| self);
    }

    pub(super) fn get() -> &'static Self {
        FOLDER.get_or_init(|| Self {
            root: env::current_dir().and_then(fs::canonicalize).unwrap_or_else(|_| ".".into()),
            layout: Layout::Flat,
            settings_file: None,
        })
    }
}

pub(super) fn current_app() -> Str {
    APP.get().unwrap_or_else(|| FIRST_APP.into())
}

/// Runs `work` with `app` as the current app.
pub(super) fn with_app<T>(app: &str, work: impl FnOnce() -> T) -> T {
    let outer = APP.replace(Some(app.into()));
    let result = work();
    APP.set(outer);
    result
}
