//! Reads a script and, in turn, every file that it imports. This is the only input to a translation.

use std::collections::HashMap;
use std::fs;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use super::decoding::decode;
use super::{FileId, ImportRequest, ImportTarget, Script, SearchPlace, SourceFile, Sources, Span};
use crate::diagnostic::Diagnostic;
use crate::dialects::Dialect;
use crate::syntax::{self, Import, ParsedFile};
use crate::{Extensions, Options, limits};

/// A script with all its imports, parsed.
#[derive(Debug, Default)]
pub struct Loaded {
    /// Every file that was read.
    pub sources: Sources,
    /// Their trees. Unless there are diagnostics, a file's id is its index here.
    pub files: Vec<ParsedFile>,
    /// What kept a file from being found, decoded or parsed.
    pub diagnostics: Vec<Diagnostic>,
}

/// Loads `script`, the scripts to compile in with it, and everything that they import.
pub fn load(
    script: &Script,
    dialect: &Dialect,
    options: &Options,
    extensions: &Extensions,
) -> Loaded {
    let mut loader = Loader::new(script, dialect, options);
    for path in &extensions.load_paths {
        loader.file(path, Span::default());
    }
    let mut next = 0;
    while let Some(file) = loader.loaded.files.get(next) {
        let source = Arc::clone(&file.source);
        let requests = if file.tree.root_node().has_error() {
            Vec::new()
        } else {
            (dialect.imports)(&file.tree, &source)
        };
        let imports = requests.iter().map(|request| loader.import(request, &source)).collect();
        loader.loaded.files[next].imports = imports;
        next += 1;
    }
    loader.loaded
}

/// Loads `script` without following its imports.
pub fn load_alone(script: &Script, dialect: &Dialect, options: &Options) -> Loaded {
    Loader::new(script, dialect, options).loaded
}

struct Loader<'a> {
    entry: &'a Path,
    dialect: &'a Dialect,
    options: &'a Options,
    /// Files by their real path, so that each is loaded once however it is spelled.
    known: HashMap<PathBuf, FileId>,
    loaded: Loaded,
}

impl<'a> Loader<'a> {
    fn new(script: &'a Script, dialect: &'a Dialect, options: &'a Options) -> Self {
        let (known, loaded) = Default::default();
        let mut loader = Self { entry: &script.path, dialect, options, known, loaded };
        loader.add(script);
        loader
    }

    fn add(&mut self, script: &Script) -> FileId {
        let too_large = script.bytes.len() > limits::FILE_BYTES;
        let decoded = decode(if too_large { &[] } else { &script.bytes }, self.options.encoding);
        let source = self.loaded.sources.add(&script.path, decoded.text);
        let id = source.id;
        self.known.insert(real_path(&script.path), id);
        let mut refuse = |offset: usize, message: String, help: &str| {
            let error = Diagnostic::error(Span::new(id, offset..offset), message);
            self.loaded.diagnostics.push(error.with_help(help));
        };
        if too_large {
            let message = format!("this file is larger than {} MiB", limits::FILE_BYTES >> 20);
            refuse(0, message, "split it, or have the script read its data when it runs");
        } else if let Some((offset, message)) = decoded.fault {
            let help = "save the file as UTF-8, or name its encoding with `--encoding`, such as \
                windows-1252, gbk or utf-16le";
            refuse(offset, message, help);
        } else {
            let parsed = syntax::parse(source, self.dialect, &mut self.loaded.diagnostics);
            self.loaded.files.extend(parsed);
        }
        id
    }

    fn import(&mut self, request: &ImportRequest, importer: &SourceFile) -> Import {
        let folders = self.folders(request.search, importer);
        let found = folders.iter().map(|folder| self.find(&request.target, folder));
        let paths = found.into_iter().find(|paths| !paths.is_empty()).unwrap_or_default();
        if paths.is_empty() && !request.optional {
            self.loaded.diagnostics.push(not_found(request, &folders));
        }
        let files = paths.iter().filter_map(|path| self.file(path, request.span)).collect();
        Import { span: request.span, files }
    }

    fn folders(&self, search: &[SearchPlace], importer: &SourceFile) -> Vec<PathBuf> {
        let beside = |file: &Path| vec![file.parent().map(Path::to_owned).unwrap_or_default()];
        let folders = search.iter().flat_map(|place| match place {
            SearchPlace::BesideImporter => beside(&importer.path),
            SearchPlace::BesideEntry => beside(self.entry),
            SearchPlace::IncludeFolders => self.options.include_folders.clone(),
        });
        folders.collect()
    }

    fn find(&self, target: &ImportTarget, folder: &Path) -> Vec<PathBuf> {
        match target {
            ImportTarget::File(candidates) => {
                let mut paths = candidates.iter().map(|candidate| tidy(&folder.join(candidate)));
                paths.find(|path| path.is_file()).into_iter().collect()
            }
            ImportTarget::Folder(name) => {
                let entries = fs::read_dir(folder.join(name)).into_iter().flatten().flatten();
                let mut paths: Vec<PathBuf> = entries.map(|entry| tidy(&entry.path())).collect();
                paths.retain(|path| self.dialect.claims(path) && path.is_file());
                paths.sort();
                paths
            }
        }
    }

    fn file(&mut self, path: &Path, import: Span) -> Option<FileId> {
        if let Some(&id) = self.known.get(&real_path(path)) {
            return Some(id);
        }
        if self.known.len() >= limits::FILES {
            let message = format!("a script may have at most {} files", limits::FILES);
            self.loaded.diagnostics.push(Diagnostic::error(import, message));
            return None;
        }
        match Script::read(path) {
            Ok(script) => Some(self.add(&script)),
            Err(error) => {
                let message = format!("cannot read `{}`: {error}", path.display());
                self.loaded.diagnostics.push(Diagnostic::error(import, message));
                None
            }
        }
    }
}

fn not_found(request: &ImportRequest, folders: &[PathBuf]) -> Diagnostic {
    let names = match &request.target {
        ImportTarget::File(candidates) => candidates.as_slice(),
        ImportTarget::Folder(name) => std::slice::from_ref(name),
    };
    let paths = folders.iter().flat_map(|folder| names.iter().map(|name| tidy(&folder.join(name))));
    let mut tried: Vec<String> = paths.map(|path| format!("`{}`", path.display())).collect();
    tried.dedup();
    let mut help = Vec::new();
    if !tried.is_empty() {
        help.push(format!("looked for {}", tried.join(", ")));
    }
    help.push(if request.search.contains(&SearchPlace::IncludeFolders) {
        "check the name, or add the folder that holds it with `-I DIR`".to_owned()
    } else {
        "check the name, which is relative to the script's folder".to_owned()
    });
    let name = names.first().map(|name| name.display().to_string()).unwrap_or_default();
    Diagnostic::error(request.span, format!("cannot find the import `{name}`"))
        .with_help(help.join("; "))
}

fn real_path(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
}

/// Drops each `.`, and each `folder/..` unless a symbolic link makes that another place.
fn tidy(path: &Path) -> PathBuf {
    let mut tidied = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if tidied.file_name().is_some() && !tidied.is_symlink() => {
                tidied.pop();
            }
            other => tidied.push(other),
        }
    }
    tidied
}
