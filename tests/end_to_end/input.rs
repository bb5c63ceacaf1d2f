//! Files as people save and name them.

use std::ffi::OsStr;
use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{PermissionsExt, symlink};

use rustward_tests::{Run, files_under};

use crate::sandbox;

const SCRIPT: &str = "# café\nprint \"café\";\nprint 2;\n";
const OUTPUT: &str = "café\n2\n";

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[test]
fn every_way_to_save_a_script_gives_the_same_rust() {
    let user = sandbox();
    let emit = |bytes: &[u8], options: &[&str]| {
        user.write("saved.beize", bytes).rustward(&["emit", "saved.beize"]).args(options).run()
    };
    let rust = emit(SCRIPT.as_bytes(), &[]).succeeded();
    let marked = format!("\u{feff}{}", SCRIPT.replace('\n', "\r\n"));
    emit(marked.as_bytes(), &[]).printed(&rust);
    emit(&utf16(&marked, u16::to_le_bytes), &[]).printed(&rust);
    emit(&utf16(&marked, u16::to_be_bytes), &["--encoding=gbk"]).printed(&rust);
    emit(SCRIPT.replace('\n', "\r").as_bytes(), &[]).printed(&rust);
    emit(SCRIPT.trim_end().as_bytes(), &[]).printed(&rust);

    let latin: Vec<u8> = SCRIPT.chars().map(|character| character as u8).collect();
    emit(&latin, &[]).failed(65, &["saved.beize:1:6", "--encoding"]);
    emit(&latin, &["--encoding", "latin1"]).printed(&rust);
    let unmarked = utf16("print 1;\n", u16::to_le_bytes);
    emit(&unmarked, &[]).failed(65, &["saved.beize:1:2", "utf-16le"]);
    emit(&unmarked, &["--encoding", "utf-16le"]).succeeded();
    emit(&latin, &["--encoding", "morse"]).failed(2, &["windows-1252"]);
}

#[test]
fn an_empty_file_does_nothing() {
    sandbox().write("empty.beize", "").rustward(&["run", "empty.beize"]).run().printed("");
}

#[test]
fn any_name_will_do() {
    let user = sandbox();
    let names = ["std.beize", "test.beize", "build.beize", "LOUD.BEIZE", "2 é 日本/1 {a}\"b\\.fbs"];
    let not_unicode = cfg!(target_os = "linux").then(|| OsStr::from_bytes(b"caf\xe9.beize"));
    for name in names.map(OsStr::new).into_iter().chain(not_unicode) {
        user.write(name, SCRIPT).rustward(&["run"]).arg(name).run().printed(OUTPUT);
    }
}

#[test]
fn nothing_is_written_beside_the_script() {
    let user = sandbox();
    user.write("shelf/script.beize", SCRIPT);
    let permit = |mode| fs::set_permissions(user.path("shelf"), PermissionsExt::from_mode(mode));
    permit(0o555).unwrap();
    let outcome = user.shell("cd shelf && rustward run script.beize").run();
    permit(0o755).unwrap();
    outcome.printed(OUTPUT);
    assert_eq!(files_under(&user.path("")), [user.path("shelf/script.beize")]);
}

#[test]
fn a_file_is_loaded_once_however_it_is_spelled() {
    let user = sandbox();
    let imports = ["lib/once.beize", "./lib/../lib/once.beize", "link/once.beize"];
    let lines =
        imports.iter().zip('a'..).map(|(path, name)| format!("import \"{path}\" as {name};\n"));
    user.write("main.beize", lines.collect::<String>()).write("lib/once.beize", "print 1;");
    symlink("lib", user.path("link")).unwrap();
    user.rustward(&["run", "main.beize"]).run().printed("1\n");
}

#[test]
fn what_is_missing_is_named_with_a_remedy() {
    let user = sandbox();
    user.write("notes.txt", SCRIPT).write("lost.beize", "\nimport \"gone.beize\" as gone;\n");
    user.rustward(&["run", "notes.txt"]).run().failed(65, &["notes.txt", "--dialect", ".beize"]);
    user.rustward(&["run", "--dialect", "BEIZE", "notes.txt"]).run().printed(OUTPUT);
    user.rustward(&["run", "absent.beize"]).run().failed(65, &["cannot read `absent.beize`"]);
    user.rustward(&["run", "lost.beize"]).run().failed(65, &["lost.beize:2:", "looked for `gone"]);
}
