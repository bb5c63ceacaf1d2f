//! Sites: a folder of pages that becomes a web server.
//!
//! The folder itself is the first, empty, file, and its module starts the server. Each page is a
//! module with one function, `page`, whose parameters are the variables that `dispatch` gives it.

mod depth;
mod dispatch;
mod names;
mod pages;
mod saving;
mod target;

use std::collections::HashSet;
use std::path::Path;

use indexmap::IndexSet;

pub(super) use self::depth::guard_recursion;
pub(super) use self::names::takes_view;
pub(super) use self::pages::GivenVariables;
use self::target::Target;
use super::modules::ScriptModule;
use crate::dialects::common::tree::descendants;
use crate::ir::{Program, VariableId};
use crate::source::{FileId, FolderLayout};
use crate::syntax::ParsedFile;

/// The flat layout comes first, since such a site may also hold an empty entry of the other.
pub(super) const LAYOUTS: &[FolderLayout] = &[
    FolderLayout { entry: "bin/index.wby", roots: "bin" },
    FolderLayout { entry: "apps/root/bin/index.wby", roots: "apps/*/bin" },
];

/// The app that every request starts in. A flat site has no other.
const FIRST_APP: &str = "root";

/// What the lowering knows about the pages before it comes to any of them.
pub(super) struct Site<'script> {
    has_apps: bool,
    /// By file: its app, unless it comes from an `-I` folder.
    apps: Vec<Option<String>>,
    /// The first is the one that every request runs.
    pages: Vec<Page<'script>>,
    /// The functions and variables through which a script can save a file.
    saving_names: HashSet<&'script str>,
}

struct Page<'script> {
    file: FileId,
    app: String,
    /// As `dispatch` spells it: `/auth/login`.
    path: String,
    /// Holds the function that runs it.
    function: VariableId,
    given: Given<'script>,
}

/// The variables that a page gets from `dispatch`.
enum Given<'script> {
    /// Every call that can reach the page spells its entries out. Each is a parameter.
    Named(IndexSet<&'script str>),
    /// Some call passes a map of unknown keys. The page takes it, and looks any undeclared name up.
    Map,
}

impl<'script> Site<'script> {
    /// The site, if the script is one. Its modules are named after their paths.
    pub(super) fn of(
        files: &'script [ParsedFile],
        modules: &[ScriptModule<'script>],
        program: &mut Program,
    ) -> Option<Self> {
        // Only a folder brings other files along without importing any.
        let (folder, index) = (&files[0].source, &files.get(1)?.source);
        let index =
            index.path.strip_prefix(&folder.path).ok().filter(|_| folder.text.is_empty())?;
        let (has_apps, saving_names) = (index.starts_with("apps"), saving::names(files));
        let mut site = Self { has_apps, apps: Vec::new(), pages: Vec::new(), saving_names };

        for (file, module) in files.iter().zip(modules) {
            let inner = file.source.path.strip_prefix(&folder.path).ok();
            let place = inner.and_then(|inner| app_and_path(inner, has_apps));
            site.apps.push(place.as_ref().map(|(app, _)| app.clone()));
            let Some((app, path)) = place else { continue };
            let name = site.full_name(&app, &path);
            program.modules[module.id].name = name.trim_start_matches('/').replace('/', "_");
            if !module.is_imported || site.pages.is_empty() {
                let function = program.add_variable("page", file.span(file.tree.root_node()));
                let (file, given) = (file.source.id, Given::Named(IndexSet::new()));
                site.pages.push(Page { file, app, path, function, given });
            }
        }
        files.iter().for_each(|file| site.note_dispatches(file));
        Some(site)
    }

    /// Gives each page the variables of the calls in `file` that can reach it.
    fn note_dispatches(&mut self, file: &'script ParsedFile) {
        for node in descendants(file.tree.root_node(), |_| true) {
            let Some(target) = Target::of(node, file, self) else { continue };
            let entries = target.entries(file);
            for page in self.pages.iter_mut().filter(|page| target.may_be(page)) {
                match (&mut page.given, &entries) {
                    (Given::Named(names), Some(entries)) => names.extend(entries.keys()),
                    (given, _) => *given = Given::Map,
                }
            }
        }
    }

    fn app_of(&self, file: &ParsedFile) -> Option<&str> {
        if self.has_apps { self.apps[file.source.id.index()].as_deref() } else { Some(FIRST_APP) }
    }

    fn page_of(&self, file: &ParsedFile) -> Option<&Page<'script>> {
        self.pages.iter().find(|page| page.file == file.source.id)
    }

    /// A page's name among all those of the site.
    fn full_name(&self, app: &str, path: &str) -> String {
        if self.has_apps { format!("{app}{path}") } else { path.to_owned() }
    }
}

/// `apps/blog/bin/post/show.wby` is `/post/show` of `blog`.
fn app_and_path(file: &Path, has_apps: bool) -> Option<(String, String)> {
    let file = file.with_extension("");
    let segments: Vec<&str> = file.iter().map(|segment| segment.to_str()).collect::<Option<_>>()?;
    let (app, path) = match segments.as_slice() {
        ["apps", app, "bin", path @ ..] if has_apps => (*app, path),
        ["bin", path @ ..] if !has_apps => (FIRST_APP, path),
        _ => return None,
    };
    Some((app.to_owned(), format!("/{}", path.join("/"))))
}
