//! The files that a converted site reads while it runs.

use std::fs;
use std::path::Path;

use super::error::{AtPath, Result};
use super::files::PlannedFile;
use crate::Translation;
use crate::source::{self, FileId, FolderLayout};

/// Where the server looks for them in its project.
const FOLDER: &str = "site";

/// What a project's README has to add for a site.
pub const NOTE: &str = "
The server's templates and data are in `site`, and it saves there. `cargo run -- --help` lists its
options. Settings were not copied: give them in the environment or in `site/.env`.
";

/// Whether the script is a site's folder.
pub fn is_site(translation: &Translation) -> bool {
    FolderLayout::of(&translation.sources[FileId(0)].path, translation.dialect.folder_layouts)
        .is_some()
}

/// A copy of all but the scripts, hidden files and links, for the project in `destination`.
///
/// A file that is there already is left out, since the server may have saved to it.
pub fn files(translation: &Translation, destination: &Path) -> Result<Vec<PlannedFile>> {
    if !is_site(translation) {
        return Ok(Vec::new());
    }
    let site = &translation.sources[FileId(0)].path;
    let mut planned = vec![PlannedFile::new(Path::new(FOLDER).join(".gitkeep"), "")];
    for path in
        [site.clone(), site.join(".well-known")].iter().flat_map(|at| source::files_under(at))
    {
        let Ok(inner) = path.strip_prefix(site) else { continue };
        let copy = Path::new(FOLDER).join(inner);
        // An earlier conversion may lie within the site, or even on top of it.
        let is_project = |folder: &Path| site.join(folder).join("Cargo.toml").is_file();
        let is_data = fs::symlink_metadata(&path).is_ok_and(|found| found.is_file())
            && !translation.dialect.claims(&path)
            && !inner
                .ancestors()
                .skip(1)
                .any(|folder| is_project(folder) && is_built(inner, folder));
        if is_data && fs::symlink_metadata(destination.join(&copy)).is_err() {
            planned.push(PlannedFile::new(copy, fs::read(&path).at("read", &path)?));
        }
    }
    Ok(planned)
}

/// Whether `file` lies in one of the folders that a converted project at `project` has.
fn is_built(file: &Path, project: &Path) -> bool {
    [FOLDER, "prelude", "src", "target"].iter().any(|own| file.starts_with(project.join(own)))
}
