//! The server that runs a site's pages, and the names that the language itself gives a page.
//!
//! One thread speaks HTTP with every visitor. Pages run on a pool of other threads, each with a
//! heap of its own, and get a request only once all of it has arrived.

mod arguments;
pub(super) mod body;
mod connection;
mod depth;
pub(super) mod exchange;
mod patience;
mod pool;
mod server;
pub(super) mod settings;
pub(super) mod storage;
mod visit;

use std::sync::Arc;

pub use depth::check_depth;
pub use storage::read_for_update;

use self::arguments::Arguments;
use self::settings::Settings;
use super::folder::{self, Folder, Layout};
use crate::errors::failure;
use crate::{Error, Global, Object, Result, Str, Value, exit, output};

/// The page that every request runs.
type Entry = Arc<dyn Fn() -> Result + Send + Sync>;

/// The captures of the latest route that matched.
pub(super) static PARAMS: Global<Value> = Global::new();

/// Serves a site whose pages are in `bin`, as the command line says, until it is told to stop.
pub fn serve(index: impl Fn() -> Result + Send + Sync + 'static) {
    run(Layout::Flat, Arc::new(index));
}

/// Serves a site whose pages are in `apps`, as the command line says, until it is told to stop.
pub fn serve_apps(index: impl Fn() -> Result + Send + Sync + 'static) {
    run(Layout::Apps, Arc::new(index));
}

fn run(layout: Layout, entry: Entry) {
    let arguments = Arguments::of_process();
    let served = arguments.root(layout).and_then(|root| {
        let settings_file = arguments.settings_file(&root)?;
        Settings::load(settings_file.as_deref())?.install();
        Folder { root, layout, settings_file }.install();
        #[cfg(feature = "jwt")]
        super::jwt::prepare()?;
        server::run(&arguments.address, entry)
    });
    if let Err(message) = served {
        output::write_error_line(format_args!("error: {message}"));
        exit(1);
    }
}

/// Runs a page of another app.
pub fn in_app(app: &str, page: impl FnOnce() -> Result) -> Result {
    folder::with_app(app, page)
}

/// The error of a `dispatch` to a page that the site lacks.
#[cold]
pub fn no_page(name: &str) -> Error {
    failure("DispatchError", format_args!("the site has no page {name:?}"))
}

/// `__APP__`: the name of the running app.
pub fn app() -> Str {
    folder::current_app()
}

/// `__PARAMS__`: the captures of the latest `web.match` that succeeded.
pub fn params() -> Value {
    if PARAMS.get().is_null() {
        PARAMS.set(Object::new().into());
    }
    PARAMS.get()
}

/// `__PROJECT_ID__`: the setting `project_id`, or else the name of the site's folder.
pub fn project_id() -> Str {
    let folder_name = || Folder::get().root.file_name().unwrap_or_default().to_string_lossy();
    Settings::get().text("project_id").unwrap_or_else(|| folder_name().into_owned()).into()
}
