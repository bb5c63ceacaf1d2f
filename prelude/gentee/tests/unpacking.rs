//! Unpacking writes only inside its target folder.

#![cfg(feature = "archive")]

use std::fs;
use std::io::{self, Write};

use rustward_gentee::{Result, caught, unpack_tar_gz, unpack_zip};

type Unpack = fn(&str, &str) -> Result;
type Build = fn(&str, &str);

const FORMATS: [(&str, Build, Unpack); 2] =
    [("tar", plain_tar_gz, unpack_tar_gz), ("zip", plain_zip, unpack_zip)];

/// A new folder that holds an empty `target` and a file `outside/kept`.
fn workplace(name: &str) -> String {
    let folder = format!("{}/unpacking/{name}", env!("CARGO_TARGET_TMPDIR"));
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(format!("{folder}/target")).unwrap();
    fs::create_dir_all(format!("{folder}/outside")).unwrap();
    fs::write(format!("{folder}/outside/kept"), "old").unwrap();
    folder
}

fn assert_untouched(folder: &str) {
    assert_eq!(fs::read_to_string(format!("{folder}/outside/kept")).unwrap(), "old");
}

fn tar_gz(path: &str, name: &str, kind: tar::EntryType) {
    let mut header = tar::Header::new_old();
    // The crate's own setter refuses the names that these tests need.
    header.as_old_mut().name[..name.len()].copy_from_slice(name.as_bytes());
    header.set_entry_type(kind);
    header.set_mode(0o644);
    header.set_size(3);
    header.set_cksum();
    let file = flate2::write::GzEncoder::new(fs::File::create(path).unwrap(), Default::default());
    let mut builder = tar::Builder::new(file);
    builder.append(&header, io::Cursor::new("new")).unwrap();
    builder.into_inner().unwrap().finish().unwrap();
}

fn plain_tar_gz(path: &str, name: &str) {
    tar_gz(path, name, tar::EntryType::Regular);
}

fn plain_zip(path: &str, name: &str) {
    let mut writer = zip::ZipWriter::new(fs::File::create(path).unwrap());
    writer.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
    writer.write_all(b"new").unwrap();
    writer.finish().unwrap();
}

/// Unpacks an archive of one entry in each format, after `prepare` has seen the workplace.
fn unpack_entry(case: &str, entry: &str, prepare: fn(&str), check: fn(&str, Result)) {
    for (format, build, unpack) in FORMATS {
        let folder = workplace(&format!("{case}-{format}"));
        prepare(&folder);
        build(&format!("{folder}/archive"), entry);
        check(&folder, unpack(&format!("{folder}/archive"), &format!("{folder}/target")));
        assert_untouched(&folder);
    }
}

fn refused(_: &str, outcome: Result) {
    assert!(caught(outcome.unwrap_err()).text().ends_with("leads out of the target folder"));
}

fn written_inside(folder: &str, outcome: Result) {
    outcome.unwrap();
    assert_eq!(fs::read_to_string(format!("{folder}/target/kept")).unwrap(), "new");
}

#[test]
fn a_name_that_climbs_out_is_refused() {
    unpack_entry("climb", "inner/../../outside/kept", |_| {}, refused);
}

#[test]
fn a_symbolic_link_in_the_target_is_not_followed() {
    let link = |folder: &str| {
        std::os::unix::fs::symlink("../outside", format!("{folder}/target/link")).unwrap();
    };
    unpack_entry("symbolic", "link/kept", link, refused);
}

#[test]
fn a_hard_link_in_the_target_is_replaced() {
    let link = |folder: &str| {
        fs::hard_link(format!("{folder}/outside/kept"), format!("{folder}/target/kept")).unwrap();
    };
    unpack_entry("hard", "kept", link, written_inside);
}

#[test]
fn a_link_in_an_archive_is_refused() {
    let folder = workplace("link-entry");
    tar_gz(&format!("{folder}/archive"), "link", tar::EntryType::Symlink);
    assert!(unpack_tar_gz(&format!("{folder}/archive"), &format!("{folder}/target")).is_err());
}
