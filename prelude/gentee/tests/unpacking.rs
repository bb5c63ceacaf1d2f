//! Unpacking writes only inside its target folder, and opens nothing to more readers.

#![cfg(feature = "archive")]

use std::fs;
use std::io::{self, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt};

use rustward_gentee::archives::{self, unpack_tar_gz, unpack_zip};
use rustward_gentee::{FileInfoFields, Result, Str, caught, files};

type Unpack = fn(&str, &str) -> Result;
type Build = fn(&str, &str);

const FORMATS: [(&str, Build, Unpack); 2] = [
    ("tar", plain_tar_gz, |archive, folder| unpack_tar_gz(archive, folder)),
    ("zip", plain_zip, |archive, folder| unpack_zip(archive, folder)),
];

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
    let mut archive = rawzip::ZipArchiveWriter::new(fs::File::create(path).unwrap());
    let file = archive.new_file(rawzip::path::EntryPath::verbatim(name.as_bytes()));
    let (mut entry, settings) = file.unix_permissions(0o644).start().unwrap();
    let mut writer = settings.wrap(&mut entry);
    writer.write_all(b"new").unwrap();
    let (_, summary) = writer.finish().unwrap();
    entry.finish(summary).unwrap();
    archive.finish().unwrap();
}

fn mode_of(path: String) -> u32 {
    fs::metadata(path).unwrap().mode() & 0o777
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
    assert!(unpack_tar_gz(format!("{folder}/archive"), format!("{folder}/target")).is_err());
}

#[test]
fn a_symbolic_link_within_the_target_is_followed() {
    let link =
        |folder: &str| std::os::unix::fs::symlink(".", format!("{folder}/target/link")).unwrap();
    unpack_entry("inner", "link/kept", link, written_inside);
}

#[test]
fn a_private_file_stays_private() {
    let private = |folder: &str| {
        let file = fs::File::create(format!("{folder}/target/kept")).unwrap();
        file.set_permissions(fs::Permissions::from_mode(0o600)).unwrap();
    };
    unpack_entry("private", "kept", private, |folder, outcome| {
        written_inside(folder, outcome);
        assert_eq!(mode_of(format!("{folder}/target/kept")), 0o600);
    });
}

#[test]
fn modes_times_and_names_survive_packing() -> Result {
    let packers: [Unpack; 2] =
        [|to, from| archives::pack_tar_gz(to, from), |to, from| archives::pack_zip(to, from)];
    for ((format, _, unpack), pack) in FORMATS.into_iter().zip(packers) {
        let folder = workplace(&format!("round-{format}"));
        let name = Str::from_bytes(&[b"/secret/caf\xe9", &[b'x'; 120][..]].concat());
        let [source, copy] =
            ["source", "target"].map(|own| Str::of(format!("{folder}/{own}")) + &name);
        files::create_directory(format!("{folder}/source/secret"))?;
        files::write(&source, "text")?;
        files::set_mode(&source, 0o600)?;
        files::set_time(&source, &rustward_gentee::time_from_unix(1_000_000_001))?;
        files::set_mode(format!("{folder}/source/secret"), 0o700)?;
        files::create_directory(format!("{folder}/source/open"))?;

        pack(&format!("{folder}/archive"), &format!("{folder}/source"))?;
        unpack(&format!("{folder}/archive"), &format!("{folder}/target"))?;
        let info = files::info(&copy)?;
        assert_eq!(
            (info.mode(), rustward_gentee::time_to_unix(&info.time())),
            (0o600, 1_000_000_001)
        );
        assert_eq!(files::read(&copy)?, "text");
        assert_eq!(mode_of(format!("{folder}/target/secret")), 0o700);
        assert_eq!(
            mode_of(format!("{folder}/target/open")),
            mode_of(format!("{folder}/source/open"))
        );
    }
    Ok(())
}

#[test]
fn a_name_is_stored_as_given_and_as_often() -> Result {
    let folder = workplace("names");
    let (zip, tar) = (format!("{folder}/a.zip"), format!("{folder}/a.tgz"));
    for archive in [archives::create_zip(&zip)?, archives::create_tar_gz(&tar)?] {
        for name in ["./a", "é", "é"] {
            archives::add(&archive, format!("{folder}/outside/kept"), name)?;
        }
        archives::close(&archive)?;
    }
    for entries in [archives::list_zip(&zip)?, archives::list_tar_gz(&tar)?] {
        assert_eq!(Vec::from_iter(entries.items().map(|entry| entry.name())), ["./a", "é", "é"]);
    }
    Ok(())
}

#[test]
fn a_damaged_entry_leaves_the_old_file() {
    let folder = workplace("damaged");
    let archive = format!("{folder}/archive");
    plain_zip(&archive, "kept");
    let mut bytes = fs::read(&archive).unwrap();
    let start = bytes.windows(3).position(|window| window == b"new").unwrap();
    bytes[start] = b'N';
    fs::write(&archive, bytes).unwrap();
    let failure = caught(unpack_zip(&archive, format!("{folder}/outside")).unwrap_err());
    assert_eq!(failure.text(), "zip: checksum error");
    assert_untouched(&folder);
    assert_eq!(fs::read_dir(format!("{folder}/outside")).unwrap().count(), 1);
}
