//! What removes or replaces a file destroys no more than it is asked to.

use std::fs;
use std::os::unix::fs::symlink;

use rustward_gentee::{Result, caught, files};

/// A new folder with `real/kept`, an `empty` folder, a `link` to `real` and a `file`.
fn workplace(name: &str) -> String {
    let folder = format!("{}/destroying/{name}", env!("CARGO_TARGET_TMPDIR"));
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(format!("{folder}/real")).unwrap();
    fs::create_dir_all(format!("{folder}/empty")).unwrap();
    fs::write(format!("{folder}/real/kept"), "old").unwrap();
    fs::write(format!("{folder}/file"), "other").unwrap();
    symlink("real", format!("{folder}/link")).unwrap();
    folder
}

/// The end of the error's text, or `done`.
fn ending(outcome: Result) -> String {
    let text = outcome.map_or_else(|error| caught(error).text(), |()| "done".into());
    text.rsplit(": ").next().unwrap().to_owned()
}

#[test]
fn removing_a_link_leaves_what_it_leads_to() {
    for (path, removed, removed_whole) in [
        ("link", "done", "done"),
        ("link/", "not a directory", "done"),
        ("link//", "not a directory", "done"),
        ("link/.", "invalid argument", "invalid argument"),
        ("link/./", "invalid argument", "invalid argument"),
        ("empty/..", "directory not empty", "invalid argument"),
    ] {
        let (one, other) = (workplace("remove"), workplace("remove-whole"));
        assert_eq!(ending(files::remove(format!("{one}/{path}"))), removed, "{path}");
        assert_eq!(
            ending(files::remove_directory(format!("{other}/{path}"))),
            removed_whole,
            "{path}"
        );
        assert_eq!(fs::exists(format!("{other}/link")).unwrap(), removed_whole != "done");
        for folder in [one, other] {
            assert_eq!(fs::read_to_string(format!("{folder}/real/kept")).unwrap(), "old");
        }
    }
}

#[test]
fn renaming_replaces_no_folder() {
    let folder = workplace("rename");
    let outcome = files::rename(format!("{folder}/real"), format!("{folder}/empty"));
    assert_eq!(ending(outcome), "file exists");
}

#[test]
fn a_copy_that_cannot_work_leaves_its_target() {
    let folder = workplace("copy");
    for (source, expected) in [("empty", "is a directory"), ("link/kept", "they are the same file")]
    {
        let outcome = files::copy(format!("{folder}/{source}"), format!("{folder}/real/kept"));
        assert_eq!(ending(outcome.map(drop)), expected);
        assert_eq!(fs::read_to_string(format!("{folder}/real/kept")).unwrap(), "old");
    }
}

#[test]
#[expect(deprecated, reason = "projects that the first release converted use these names")]
fn the_former_names_still_work() -> Result {
    use rustward_gentee::{join_path, read_file, remove_directory};

    let folder = workplace("former");
    remove_directory(&format!("{folder}/link/"))?;
    assert_eq!(read_file(&join_path(&[&folder, &"real", &"kept"]))?, "old");
    Ok(())
}
