//! The function tables of `docs/gentee-library.md` follow from the declarations in `prelude/gentee`.
//!
//! A line `<!-- declared in a.rs b -->` stands above each table and names its files and folders.
//! `UPDATE_DOCS=1` rewrites the tables.

#![cfg(feature = "gentee")]

use std::fs;
use std::path::{Path, PathBuf};

use quote::ToTokens;
use syn::{Attribute, FnArg, ImplItem, Item, Meta, ReturnType, Signature};

const MARKER: &str = "<!-- declared in ";

/// The modules whose functions are called by their paths.
const MODULES: [&str; 3] = ["archives", "files", "paths"];

/// Rust types, without spaces and references, and their names in Gentee.
#[rustfmt::skip]
const TYPES: [(&str, &str); 27] = [
    ("i64", "int"), ("f64", "float"), ("bool", "bool"), ("char", "char"), ("str", "str"),
    ("Str", "str"), ("String", "str"), ("'staticstr", "str"), ("implInto<Str>", "str"),
    ("implDisplay", "str"), ("Buffer", "buf"), ("Set", "set"), ("Obj", "obj"), ("File", "file"),
    ("Handle", "handle"), ("Thread", "thread"), ("Failure", "error"), ("IntRange", "range"),
    ("Gc<Time>", "time"), ("Gc<FileInfo>", "finfo"), ("Gc<HeadInfo>", "hinfo"),
    ("Gc<TraceEntry>", "trace"), ("Closure<(Obj,Obj),i64>", "cmpobjfunc"),
    ("[dynPrintable]", "any..."), ("T", "T"), ("R", "struct"), ("()", ""),
];

#[test]
fn the_tables_follow_from_the_declarations() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let (path, sources) = (root.join("docs/gentee-library.md"), root.join("prelude/gentee/src"));
    let page = fs::read_to_string(&path).unwrap();

    let mut expected = String::new();
    let mut lines = page.lines().peekable();
    while let Some(line) = lines.next() {
        expected += &format!("{line}\n");
        if let Some(names) = line.strip_prefix(MARKER).and_then(|rest| rest.strip_suffix(" -->")) {
            while lines.next_if(|line| line.starts_with('|')).is_some() {}
            expected += "| Gentee | Meaning | Rust |\n|---|---|---|\n";
            expected.extend(names.split(' ').flat_map(|name| rows(&sources.join(name))));
        }
    }
    for row in rows(&sources) {
        assert!(expected.contains(&row), "no table of the page covers {row}");
    }
    if std::env::var_os("UPDATE_DOCS").is_some() {
        fs::write(path, expected).unwrap();
    } else {
        assert!(page == expected, "the page is out of date: run this test with UPDATE_DOCS=1");
    }
}

/// The rows of a file, or of every file under a folder.
fn rows(path: &Path) -> Vec<String> {
    if let Ok(entries) = fs::read_dir(path) {
        let mut paths: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
        paths.sort_by_key(|path| (!path.ends_with("mod.rs"), path.clone()));
        return paths.iter().flat_map(|path| rows(path)).collect();
    }
    let inside = path.iter().rev().take_while(|&part| part != "src");
    let names: Vec<_> = inside.filter_map(|part| Path::new(part).file_stem()?.to_str()).collect();
    let module = names.last().copied().filter(|name| MODULES.contains(name)).unwrap_or_default();
    let mut rows = Vec::new();
    for item in syn::parse_file(&fs::read_to_string(path).unwrap()).unwrap().items {
        match item {
            Item::Fn(function) => rows.extend(row(&function.attrs, &function.sig, module)),
            Item::Impl(block) => rows.extend(block.items.iter().filter_map(|item| match item {
                ImplItem::Fn(method) => row(&method.attrs, &method.sig, &spelled(&block.self_ty)),
                _ => None,
            })),
            _ => {}
        }
    }
    rows
}

/// The row of a function that scripts can name. `owner` is its type or module, if any.
fn row(attributes: &[Attribute], signature: &Signature, owner: &str) -> Option<String> {
    let documentation = || attributes.iter().filter(|attribute| attribute.path().is_ident("doc"));
    let aliases = documentation().filter_map(|attribute| text_of(&attribute.parse_args().ok()?));
    let forms: Vec<String> = aliases.map(|alias| form(&alias, signature, owner)).collect();
    let meaning: String =
        documentation().filter_map(|attribute| text_of(&attribute.meta)).collect();
    let path = match owner.split('<').next() {
        Some("") | None => signature.ident.to_string(),
        Some(owner) => format!("{owner}::{}", signature.ident),
    };
    let meaning = meaning.trim().replace('|', "\\|");
    (!forms.is_empty()).then(|| format!("| {} | {meaning} | `{path}` |\n", forms.join(", ")))
}

fn form(alias: &str, signature: &Signature, owner: &str) -> String {
    let result = match &signature.output {
        ReturnType::Default => String::new(),
        ReturnType::Type(_, result) => script_type(&spelled(result)),
    };
    if alias.contains('.') {
        return format!("`{result} {alias}`");
    }
    let parameters = signature.inputs.iter().map(|input| match input {
        FnArg::Receiver(_) => script_type(owner),
        FnArg::Typed(parameter) => match script_type(&spelled(&parameter.ty)) {
            rest if rest.ends_with("...") => rest,
            name => format!("{name} {}", spelled(&parameter.pat).trim_start_matches('_')),
        },
    });
    let call = format!("{alias}({}) {result}", parameters.collect::<Vec<_>>().join(", "));
    format!("`{}`", call.trim_end())
}

fn script_type(rust: &str) -> String {
    if let Some((_, name)) = TYPES.iter().find(|(known, _)| *known == rust) {
        return (*name).to_owned();
    }
    match rust.strip_suffix('>').and_then(|rest| rest.split_once('<')) {
        Some(("Result", inner)) => script_type(inner),
        Some(("List", inner)) => format!("arr.{}", script_type(inner)),
        Some(("Map", inner)) => format!("map.{}", script_type(inner)),
        Some(("Option", inner)) => format!("{} ?", script_type(inner)),
        _ => panic!("`{rust}` is no type of Gentee"),
    }
}

fn spelled(syntax: &impl ToTokens) -> String {
    syntax.to_token_stream().to_string().replace([' ', '&'], "")
}

/// The string in `name = "string"`.
fn text_of(meta: &Meta) -> Option<String> {
    let text: syn::LitStr =
        syn::parse2(meta.require_name_value().ok()?.value.to_token_stream()).ok()?;
    Some(text.value())
}
