//! Reads what a package says of itself, and runs none of it.

use std::fs;
use std::path::Path;
use std::sync::Arc;

use serde_json::Value as Json;
use tree_sitter::Node;

use super::tree::{children, field};
use super::{DIALECT, literals};
use crate::source::{FileId, NotFound, SourceFile};
use crate::syntax;

/// The manifest of an installed package, the template for it, and the script that both are made from.
pub(super) const FILE_NAMES: [&str; 3] = ["package.ox", "package.ox.in", BUILD_SCRIPT];
const BUILD_SCRIPT: &str = "build.ox";

#[derive(Debug, Default)]
pub(super) struct Manifest {
    pub name: Option<String>,
    /// `None` if only running a build script would tell.
    pub libraries: Option<Vec<String>>,
    pub executables: Vec<String>,
    /// Whether a library that has no file may be one that a C compiler makes.
    pub has_native_modules: bool,
}

impl Manifest {
    /// The manifest of the package in `folder`, if it has one.
    pub(super) fn read(folder: &Path) -> Result<Option<Self>, NotFound> {
        for name in FILE_NAMES {
            let path = folder.join(name);
            let Ok(bytes) = fs::read(&path) else { continue };
            let text = String::from_utf8_lossy(&bytes);
            let fields = match serde_json::from_str(&text).ok().or_else(|| last_value(&text)) {
                Some(fields @ Json::Object(_)) => fields,
                None if name != BUILD_SCRIPT => {
                    let message = format!("the manifest `{}` is malformed", path.display());
                    return Err(NotFound { message, help: "it must be a JSON object".to_owned() });
                }
                _ => continue,
            };
            let names = |key: &str| -> Option<Vec<String>> {
                let items = fields[key].as_array()?.iter();
                Some(items.filter_map(|item| Some(item.as_str()?.trim().to_owned())).collect())
            };
            return Ok(Some(Self {
                name: fields["name"].as_str().map(str::to_owned),
                libraries: names("libraries").or_else(|| (name != BUILD_SCRIPT).then(Vec::new)),
                executables: names("executables").unwrap_or_default(),
                has_native_modules: [".oxn", "oxn_modules", "oxngen_targets"]
                    .iter()
                    .any(|sign| text.contains(sign)),
            }));
        }
        Ok(None)
    }
}

/// The value of a script's last statement, as far as it is constant. `None` for a syntax error.
fn last_value(text: &str) -> Option<Json> {
    let source = Arc::new(SourceFile::new(FileId::default(), "", text.replace("\r\n", "\n")));
    let file = syntax::parse(source, &(DIALECT.language)(), &mut Vec::new())?;
    let root = Some(file.tree.root_node()).filter(|root| !root.has_error())?;
    let last = children(root).pop().filter(|last| last.kind() == "expression_statement");
    let value = last.and_then(|statement| children(statement).pop());
    Some(value.map_or(Json::Null, |value| constant(&file.source, value)))
}

/// Strings, and arrays and objects of them. Anything else is null.
fn constant(source: &SourceFile, node: Node<'_>) -> Json {
    let entry = |pair: Node<'_>| {
        let key = field(pair, "key");
        let name =
            literals::constant_text(source, key).unwrap_or_else(|| source.text_of(key).to_owned());
        (name, constant(source, field(pair, "value")))
    };
    let items = children(node).into_iter();
    match node.kind() {
        "array" => items.map(|item| constant(source, item)).collect(),
        "object" => items.filter(|item| item.kind() == "pair").map(entry).collect(),
        _ => literals::constant_text(source, node).into(),
    }
}
