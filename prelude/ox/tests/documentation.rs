//! Checks that the tables of `docs/ox-library.md` name exactly what the library defines.

use std::collections::BTreeSet;
use std::process::ExitCode;

use rustward_ox::*;

const PAGE: &str = include_str!("../../../docs/ox-library.md");

/// What every class has, and what a constructor stands for.
const IMPLIED: [&str; 5] = ["$class", "$inf", "$init", "$name", "$scope"];

static INTERFACE: Key = Key::new("$inf");
static SIZE: Key = Key::new("size");

type Names = BTreeSet<String>;

fn modules() -> Vec<(&'static str, Value)> {
    vec![
        ("std/char", chars::module()),
        ("std/copy", copy::module()),
        ("std/dir", dir::module()),
        ("std/dir_r", dir_r::module()),
        ("std/fiber", fiber::module()),
        ("std/fs", fs::module()),
        ("std/io", io::module()),
        ("std/lang", lang::module()),
        ("std/log", log::module()),
        ("std/math", math::module()),
        ("std/option", option::module()),
        ("std/path", path::module()),
        ("std/path_conv", path_conv::module()),
        ("std/process", process::module()),
        ("std/queue", queue::module()),
        ("std/rand", rand::module()),
        ("std/shell", shell::module()),
        #[cfg(feature = "socket")]
        ("std/socket", socket::module()),
        ("std/system", system::module()),
        ("std/temp_file", temp_file::module()),
        ("std/text_util", text_util::module()),
        ("std/thread", thread::module()),
        ("std/time", time::module()),
        ("std/uri", uri::module()),
        ("xml/xml_input", xml_input::module()),
    ]
}

/// Every class that a script can reach, and the objects `Object` and `JSON`.
fn classes() -> Result<Vec<(String, Value)>> {
    let a_match = "a".call_method(&Key::new("match"), &["a".into()])?;
    let mut classes = vec![
        ("Match".into(), a_match.type_of()?),
        ("String.Builder".into(), global::string_class().item("Builder")?),
    ];
    let modules = modules().into_iter().map(|(_, module)| module);
    for module in modules.chain([global::module(), json::module()]) {
        for (name, export) in module.as_object().unwrap().own_entries() {
            // The page describes the types of buffers, and the constants of `Ast`, in general.
            let is_general = export.get(&SIZE)?.as_number().is_some() || name.equals("Ast");
            if !is_general && export.as_object().is_some_and(|export| export.class().is_none()) {
                classes.push((name.to_text()?.to_string(), export));
            }
        }
    }
    Ok(classes)
}

fn defined(object: &Value) -> Names {
    let keys = object.as_object().map(Object::own_keys).unwrap_or_default();
    let names = keys.iter().map(|key| key.as_str().unwrap().to_string());
    names.filter(|name| !IMPLIED.contains(&name.as_str())).collect()
}

/// The `name` of each `` `owner.name(...)` `` in the first column of the table under a heading.
fn documented(heading: &str) -> Names {
    let section = PAGE.lines().skip_while(|line| line.trim_start_matches(['#', ' ']) != heading);
    let rows = section.skip(1).take_while(|line| !line.starts_with('#'));
    let cells = rows.filter_map(|row| row.strip_prefix('|')?.split('|').next());
    let spans = cells.flat_map(|cell| cell.split('`').skip(1).step_by(2));
    spans.filter_map(|span| span.split('(').next()?.rsplit('.').next()).map(String::from).collect()
}

#[test]
fn each_module_has_a_row_for_each_export() {
    let status = run(|| {
        for (name, module) in modules() {
            assert_eq!(documented(name), defined(&module), "{name}");
        }
        Ok(())
    });
    assert_eq!(status, ExitCode::SUCCESS);
}

#[test]
fn each_class_has_a_row_for_each_member() {
    let status = run(|| {
        let classes = classes()?;
        for (name, class) in &classes {
            let members = &defined(class) | &defined(&class.get(&INTERFACE)?);
            let mut listed = documented(name);
            assert!(listed.is_subset(&members), "{name} lacks {:?}", &listed - &members);

            listed.extend(documented("Members that need C types"));
            for (_, parent) in classes.iter().filter(|(_, other)| other != class) {
                if instance(Object::new(), class).instance_of(parent)? {
                    listed.extend(defined(&parent.get(&INTERFACE)?));
                }
            }
            assert!(members.is_subset(&listed), "{name} also has {:?}", &members - &listed);
        }
        Ok(())
    });
    assert_eq!(status, ExitCode::SUCCESS);
}
