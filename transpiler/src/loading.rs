//! Reads a script and, in turn, every file that it imports. This is the only input to a translation.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fs, io};

use crate::diagnostic::Diagnostic;
use crate::dialects::Dialect;
use crate::source::{
    FileId, FolderLayout, Found, ImportRequest, ImportTarget, NotFound, Origin, Script,
    SearchPlace, SourceFile, Sources, Span, Surroundings, decode, real_path, tidy,
};
use crate::syntax::{self, Import, ParsedFile};
use crate::{Extensions, Options, limits};

impl Script {
    /// Reads the script at `path`, which may be the folder of a Wallaby site.
    pub fn read(path: impl Into<PathBuf>) -> io::Result<Self> {
        let path = path.into();
        if path.is_dir() {
            let fault = "it is a folder, and has no `bin/index.wby` or `apps/root/bin/index.wby`";
            let dialect = Dialect::of_path(&path)
                .filter(|own| FolderLayout::of(&path, own.folder_layouts).is_some());
            dialect.ok_or_else(|| io::Error::new(io::ErrorKind::IsADirectory, fault))?;
            return Ok(Self::new(path, []));
        }
        Self::from_reader(&path, fs::File::open(&path)?)
    }
}

/// A script with all its imports, parsed.
#[derive(Debug, Default)]
pub struct Loaded {
    /// Every file that was read.
    pub sources: Sources,
    /// Their trees, by their ids. A file that is broken is empty here, unless it is loaded alone.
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
    loader.add(script);
    loader.add_folder();
    for path in &extensions.load_paths {
        loader.add_loadable(path);
    }
    let mut next = 0;
    while let Some(file) = loader.loaded.files.get(next) {
        let source = Arc::clone(&file.source);
        let requests = (dialect.imports)(&file.tree, &source);
        let imports = requests.iter().map(|request| loader.import(request, &source)).collect();
        loader.loaded.files[next].imports = imports;
        next += 1;
    }
    loader.loaded
}

/// Loads `script` without following its imports.
pub fn load_alone(script: &Script, dialect: &Dialect, options: &Options) -> Loaded {
    let mut loader = Loader::new(script, dialect, options);
    let (_, parsed) = loader.parse(script);
    loader.loaded.files.extend(parsed);
    loader.add_folder();
    loader.loaded
}

struct Loader<'a> {
    entry: &'a Path,
    dialect: &'a Dialect,
    options: &'a Options,
    /// Files by their real path, so that each is loaded once however it is spelled.
    known: HashMap<PathBuf, FileId>,
    /// The files that could not be decoded or parsed.
    broken: HashSet<FileId>,
    loaded: Loaded,
}

impl<'a> Loader<'a> {
    fn new(script: &'a Script, dialect: &'a Dialect, options: &'a Options) -> Self {
        let (known, broken, loaded) = Default::default();
        Self { entry: &script.path, dialect, options, known, broken, loaded }
    }

    fn add(&mut self, script: &Script) -> FileId {
        let (id, parsed) = self.parse(script);
        let parsed = parsed.filter(|file| !file.tree.root_node().has_error()).or_else(|| {
            self.broken.insert(id);
            let empty = Arc::new(SourceFile::new(id, &script.path, ""));
            syntax::parse(empty, &(self.dialect.language)(), &mut Vec::new())
        });
        let origin = Origin::of(script);
        self.known.insert(origin.path.clone(), id);
        self.loaded.files.extend(parsed.map(|file| ParsedFile { origin, ..file }));
        id
    }

    /// Adds the scripts in the entry, if that is a folder.
    fn add_folder(&mut self) {
        if let Some(layout) = FolderLayout::of(self.entry, self.dialect.folder_layouts) {
            for path in layout.scripts(self.entry, |path| self.dialect.claims(path)) {
                self.file(&path, Span::default());
            }
        }
    }

    fn parse(&mut self, script: &Script) -> (FileId, Option<ParsedFile>) {
        let too_large = script.bytes.len() > limits::FILE_BYTES;
        let decoded = decode(if too_large { &[] } else { &script.bytes }, self.options.encoding);
        let source = self.loaded.sources.add(&script.path, decoded.text);
        let id = source.id;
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
            return (
                id,
                syntax::parse(source, &(self.dialect.language)(), &mut self.loaded.diagnostics),
            );
        }
        (id, None)
    }

    /// Adds what one `--load` names. No place in a script stands for it, so errors are at the start.
    fn add_loadable(&mut self, path: &Path) {
        let (start, shown) = (Span::default(), path.display());
        let Some(package_of) = self.dialect.loading.package_of_loadable else {
            let message =
                format!("`--load {shown}`: {} scripts load none at run time", self.dialect.name);
            return self.loaded.diagnostics.push(Diagnostic::error(start, message));
        };
        let paths =
            if path.is_dir() { self.scripts_under(path) } else { Ok(vec![path.to_owned()]) };
        let paths = match paths.and_then(|paths| fs::metadata(path).and(Ok(paths))) {
            Ok(paths) if !paths.is_empty() => paths,
            outcome => {
                let reason =
                    outcome.map_or_else(|error| error.to_string(), |_| "it holds no script".into());
                let message = format!("cannot use `--load {shown}`: {reason}");
                return self.loaded.diagnostics.push(Diagnostic::error(start, message));
            }
        };
        for path in paths {
            let Some(id) = self.file(&path, start) else { return };
            // A folder may hold the entry script too, which is running already.
            if id != FileId::default() {
                let origin = &mut self.loaded.files[id.index()].origin;
                (origin.is_loadable, origin.package) = (true, package_of(&origin.path));
            }
        }
    }

    /// The scripts at any depth, in the order of their paths. Hidden and linked folders are left out.
    fn scripts_under(&self, folder: &Path) -> io::Result<Vec<PathBuf>> {
        let mut scripts = Vec::new();
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            let path = entry.path();
            if entry.file_type()?.is_dir()
                && !entry.file_name().as_encoded_bytes().starts_with(b".")
            {
                scripts.extend(self.scripts_under(&path)?);
            } else if self.dialect.claims(&path) && path.is_file() {
                scripts.push(tidy(&path));
            }
        }
        scripts.sort();
        Ok(scripts)
    }

    fn import(&mut self, request: &ImportRequest, importer: &SourceFile) -> Import {
        let span = request.span;
        let Found { paths, builtins, natives } = match self.find(request, importer) {
            Ok(found) => found,
            Err(_) if request.optional => Found::default(),
            Err(NotFound { message, help }) => {
                self.loaded.diagnostics.push(Diagnostic::error(span, message).with_help(help));
                return Import { span, is_incomplete: true, ..Import::default() };
            }
        };
        let mut files: Vec<FileId> =
            paths.iter().filter_map(|path| self.file(&tidy(path), span)).collect();
        files.retain(|id| !self.broken.contains(id));
        Import { span, is_incomplete: files.len() < paths.len(), files, builtins, natives }
    }

    fn folders(&self, search: &[SearchPlace], importer: &SourceFile) -> Vec<PathBuf> {
        let beside = |file: &Path| vec![file.parent().map(Path::to_owned).unwrap_or_default()];
        let folders = search.iter().flat_map(|place| match place {
            SearchPlace::BesideImporter => beside(&importer.path),
            SearchPlace::BesideEntry => {
                match FolderLayout::of(self.entry, self.dialect.folder_layouts) {
                    Some(layout) => vec![layout.root_of(self.entry, &importer.path)],
                    None => beside(self.entry),
                }
            }
            SearchPlace::IncludeFolders => self.options.include_folders.clone(),
        });
        folders.collect()
    }

    fn find(&self, request: &ImportRequest, importer: &SourceFile) -> Result<Found, NotFound> {
        match &request.target {
            ImportTarget::File(names) => {
                let folders = self.folders(request.search, importer);
                let within =
                    |folder: PathBuf| names.iter().map(move |name| tidy(&folder.join(name)));
                let candidates: Vec<PathBuf> = folders.into_iter().flat_map(within).collect();
                let path = candidates.iter().find(|path| path.is_file());
                let path = path.ok_or_else(|| not_found(request, names, &candidates))?;
                Ok(Found { paths: vec![path.clone()], ..Found::default() })
            }
            ImportTarget::Named(name, find) => {
                let include_folders = &self.options.include_folders;
                find(
                    name,
                    &Surroundings { importer: &importer.path, entry: self.entry, include_folders },
                )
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

fn not_found(request: &ImportRequest, names: &[PathBuf], candidates: &[PathBuf]) -> NotFound {
    let mut tried: Vec<String> =
        candidates.iter().map(|path| format!("`{}`", path.display())).collect();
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
    NotFound { message: format!("cannot find the import `{name}`"), help: help.join("; ") }
}
