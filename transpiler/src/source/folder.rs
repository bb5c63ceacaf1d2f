//! A folder as a script. It counts as an empty first file, and brings the scripts in it along.

use std::fs;
use std::path::{Path, PathBuf};

/// One way in which a dialect lets a folder be a script.
#[derive(Clone, Copy, Debug)]
pub struct FolderLayout {
    /// The file that shows a folder to have this layout.
    pub entry: &'static str,
    /// The folders of scripts, in whose path `*` stands for any name. Each is where the imports of
    /// its scripts start.
    pub roots: &'static str,
}

impl FolderLayout {
    /// The first of these layouts that `folder` has.
    pub fn of(folder: &Path, layouts: &[Self]) -> Option<Self> {
        layouts.iter().copied().find(|layout| folder.join(layout.entry).is_file())
    }

    /// Every script of the folder: the entry, and then the others by their paths.
    pub fn scripts(self, folder: &Path, is_script: impl Fn(&Path) -> bool) -> Vec<PathBuf> {
        let mut scripts: Vec<_> =
            self.roots(folder).iter().flat_map(|root| files_under(root)).collect();
        let entry = folder.join(self.entry);
        scripts.retain(|path| is_script(path) && path.is_file() && *path != entry);
        scripts.insert(0, entry);
        scripts
    }

    /// The root that holds `script`.
    pub fn root_of(self, folder: &Path, script: &Path) -> PathBuf {
        let mut roots = self.roots(folder).into_iter();
        let entry = folder.join(self.entry);
        roots.find(|root| script.starts_with(root)).unwrap_or_else(|| entry.with_file_name(""))
    }

    fn roots(self, folder: &Path) -> Vec<PathBuf> {
        self.roots.split('/').fold(vec![folder.to_owned()], |parents, name| match name {
            "*" => parents.iter().flat_map(|parent| entries(parent)).collect(),
            _ => parents.iter().map(|parent| parent.join(name)).collect(),
        })
    }
}

/// The files at any depth that are not hidden. A link counts as a file.
pub fn files_under(folder: &Path) -> Vec<PathBuf> {
    let expand = |path: PathBuf| {
        if path.is_dir() && !path.is_symlink() { files_under(&path) } else { vec![path] }
    };
    entries(folder).into_iter().flat_map(expand).collect()
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let visible = entries.filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    let mut paths: Vec<PathBuf> = visible.map(|entry| entry.path()).collect();
    paths.sort();
    paths
}
