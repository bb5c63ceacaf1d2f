//! Every name on a dialect's library page can be used: a script that uses them all is accepted
//! without a word about any of them, and its Rust compiles.

use std::collections::BTreeSet;
use std::fs;

use rustward::DIALECTS;
use rustward_tests::{Run, repository};

use crate::converted_fixtures::lint;
use crate::sandbox;

/// A code span in the column of names of a table.
struct Entry {
    /// The heading above the table.
    section: String,
    /// The head of the table's first column.
    table: String,
    /// The span, up to any parenthesis.
    name: String,
    /// What stands between its parentheses, if it has any.
    parameters: Option<Vec<String>>,
}

impl Entry {
    /// Its parentheses, with the variable `any` for each parameter.
    fn arguments(&self) -> String {
        let count = self.parameters.as_ref().map(Vec::len);
        count.map(|count| format!("({})", vec!["any"; count].join(", "))).unwrap_or_default()
    }
}

/// The entries of a page, from the heading `start` on, in the tables with one of these heads.
fn entries(page: &str, start: &str, heads: &[&str]) -> Vec<Entry> {
    let text = fs::read_to_string(repository().join("docs").join(page)).unwrap();
    let (mut section, mut table, mut entries) = ("", None, Vec::new());
    for line in text.lines().skip_while(|line| *line != start) {
        if line.starts_with('#') {
            section = line.trim_start_matches(['#', ' ']);
        }
        let cells: Vec<&str> =
            line.strip_prefix('|').unwrap_or_default().split('|').map(str::trim).collect();
        table = table.or(Some(cells[0])).filter(|_| line.starts_with('|'));
        let Some(table) = table.filter(|head| heads.contains(head)) else { continue };
        for span in cells[usize::from(table == "Kind")].split('`').skip(1).step_by(2) {
            let (name, rest) =
                span.split_once('(').map_or((span, None), |(name, rest)| (name, Some(rest)));
            let parameters = rest.and_then(|rest| rest.split(')').next()).map(|list| {
                list.split(", ")
                    .filter(|parameter| !parameter.is_empty())
                    .map(String::from)
                    .collect()
            });
            entries.push(Entry {
                section: section.into(),
                table: table.into(),
                name: name.into(),
                parameters,
            });
        }
    }
    assert!(!entries.is_empty(), "docs/{page} has no library under `{start}`");
    entries
}

/// Each name after its owner or a receiver, and its arguments.
fn beize_uses() -> Vec<(String, String)> {
    let mut owner = String::new();
    let uses = entries("beize.md", "## Library", &["Method", "Name"]).into_iter().map(|entry| {
        if let Some((named, _)) = entry.name.split_once('.').filter(|(named, _)| !named.is_empty())
        {
            owner = named.to_owned();
        }
        let receiver = match entry.section.as_str() {
            "Strings" => "\"text\".",
            "Numbers" => "(1.5).",
            "Lists" => "[any].",
            _ if entry.name.starts_with('.') => &owner,
            _ => "",
        };
        (format!("{receiver}{}", entry.name), entry.arguments())
    });
    uses.collect()
}

fn beize() -> String {
    let uses =
        beize_uses().into_iter().map(|(name, arguments)| format!("print {name}{arguments};\n"));
    format!("any := Convert.decodeJson(\"1\");\n{}", String::from_iter(uses))
}

fn gentee() -> String {
    let entries = entries("gentee-library.md", "## Constants", &["Gentee", "Name"]);
    let functions = entries.iter().enumerate().map(|(number, entry)| {
        let (types, statement) = match (&entry.parameters, entry.name.split_once('.')) {
            (Some(parameters), _) => {
                let required = parameters.iter().filter(|parameter| !parameter.contains('?'));
                let types: Vec<&str> =
                    required.filter_map(|parameter| parameter.split(' ').next()).collect();
                let arguments =
                    Vec::from_iter((0..types.len()).map(|index| format!("given{index}")));
                (types, format!("{}({})", entry.name, arguments.join(", ")))
            }
            (None, Some((typed_owner, field))) => (
                Vec::from_iter(typed_owner.split(' ').next_back()),
                format!("Print(given0.{field})"),
            ),
            (None, None) => (Vec::new(), format!("Print({})", entry.name)),
        };
        let parameters = types.iter().enumerate().map(|(index, &name)| {
            let name = match name {
                "any..." => "int".to_owned(),
                "struct" => "sample".to_owned(),
                _ => name.replace(".T", ".int"),
            };
            format!("{name} given{index}")
        });
        format!(
            "func use{number}({}) {{\n    {statement}\n}}\n",
            Vec::from_iter(parameters).join(", ")
        )
    });
    format!("struct sample {{\n    int field\n}}\n{}run {{}}\n", String::from_iter(functions))
}

fn hiko() -> String {
    let uses = entries("hiko.md", "## Library", &["Call"]).into_iter().enumerate().map(
        |(number, entry)| {
            let name = entry
                .name
                .split_once('.')
                .map_or(entry.name.clone(), |(_, method)| format!("any.{method}"));
            format!("fn use{number}(any) {{ trap {{ {name}{}; }} }}\n", entry.arguments())
        },
    );
    uses.collect()
}

fn ox() -> String {
    let entries = entries("ox-library.md", "## Built-in classes", &["Name"]);
    let modules =
        entries.iter().map(|entry| entry.section.as_str()).filter(|section| section.contains('/'));
    let references = BTreeSet::from_iter(modules.chain(["json"]))
        .into_iter()
        .map(|module| format!("ref \"{module}\"\n"));
    let uses = entries.iter().map(|entry| {
        let name = match entry.name.split_once('.') {
            Some(("text", member)) => format!("\"text\".{member}"),
            Some(("number", member)) => format!("1.5.{member}"),
            Some(("array", member)) => format!("[any].{member}"),
            Some(("dict", member)) => format!("Dict().{member}"),
            Some(("set", member)) => format!("Set().{member}"),
            Some((instance, member)) if instance.starts_with(char::is_lowercase) => {
                format!("any.{member}")
            }
            _ => entry.name.clone(),
        };
        format!("any({name}{})\n", entry.arguments())
    });
    format!(
        "{}any = JSON.from_str(\"1\")\n{}",
        String::from_iter(references),
        String::from_iter(uses)
    )
}

fn wallaby() -> String {
    let entries = entries("wallaby.md", "## The library", &["Function", "Name", "Kind"]);
    let alias =
        |entry: &Entry| entry.section.contains('.').then(|| entry.section.replace('.', "_"));
    let imports = entries
        .iter()
        .filter_map(|entry| Some(format!("import {} as {};\n", entry.section, alias(entry)?)));
    let uses = entries.iter().map(|entry| {
        let module = alias(entry).map(|alias| alias + ".").unwrap_or_default();
        let is_function = entry.table != "Name" && entry.name.starts_with(char::is_lowercase);
        let arguments = match entry.name.as_str() {
            _ if entry.parameters.is_some() || !is_function => entry.arguments(),
            "random" => "()".to_owned(),
            _ => "(any)".to_owned(),
        };
        format!("info({module}{}{arguments});\n", entry.name)
    });
    let imports = String::from_iter(BTreeSet::from_iter(imports));
    format!("{imports}let any = parse_json('1');\n{}", String::from_iter(uses))
}

/// The warnings that a page itself announces.
const ANNOUNCED: &[&str] = &["needs a parser", "needs C pointers", "that are compiled in"];

#[test]
fn every_documented_name_translates_and_compiles() {
    let projects = sandbox();
    for dialect in DIALECTS {
        let script = match dialect.name {
            "beize" => beize(),
            "gentee" => gentee(),
            "hiko" => hiko(),
            "ox" => ox(),
            "wallaby" => wallaby(),
            other => panic!("nothing uses the library of {other}"),
        };
        let file = format!("library.{}", dialect.extensions[0]);
        let converted =
            projects.write(&file, script).rustward(&["convert", &file, "-o", dialect.name]).run();
        let mut warnings = converted.stderr.lines().filter(|line| line.starts_with("warning"));
        let is_clean =
            warnings.all(|warning| ANNOUNCED.iter().any(|phrase| warning.contains(phrase)));
        assert!(converted.status == Some(0) && is_clean, "{}", converted.stderr);
    }
    let names = Vec::from_iter(DIALECTS.iter().map(|dialect| dialect.name.to_owned()));
    lint(&projects, &names, &["-Dwarnings", "-Aclippy::all"]);
}

/// Beize reads a member that is missing as null, so that only a run can tell.
#[cfg(feature = "beize")]
#[test]
fn every_documented_member_of_beize_exists() {
    let tests = beize_uses()
        .into_iter()
        .map(|(name, _)| format!("if (typeof({name}) == typeof(null)) {{ print {name:?}; }}\n"));
    let user = sandbox();
    user.write("members.beize", format!("any := 1;\n{}", String::from_iter(tests)));
    user.rustward(&["run", "members.beize"]).run().printed("");
}
