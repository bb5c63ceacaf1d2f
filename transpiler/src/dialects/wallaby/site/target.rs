//! What the syntax of a call of `dispatch` says about where it leads.

use indexmap::IndexMap;
use tree_sitter::Node;

use super::{Page, Site};
use crate::dialects::common::tree::{children, field, without_parentheses};
use crate::syntax::ParsedFile;

/// The arguments of `dispatch(page, variables)` or `dispatch(app, page, variables)`.
pub(super) struct Target<'tree> {
    pub app: Name<'tree>,
    pub page: Name<'tree>,
    pub variables: Option<Node<'tree>>,
}

pub(super) enum Name<'tree> {
    Known(String),
    Computed(Node<'tree>),
    /// The running app, which a module from an `-I` folder does not know.
    RunningApp,
}

impl<'tree> Target<'tree> {
    /// None unless `node` calls something named `dispatch` with arguments that it can take.
    pub(super) fn of(node: Node<'tree>, file: &ParsedFile, site: &Site<'_>) -> Option<Self> {
        if node.kind() != "call"
            || file.text(without_parentheses(field(node, "callee"))) != "dispatch"
        {
            return None;
        }
        let arguments = children(field(node, "arguments"));
        let arguments: Vec<_> = arguments.into_iter().map(without_parentheses).collect();
        let is_text = |node: Node<'_>| matches!(node.kind(), "string" | "template" | "binary");
        let (app, page, variables) = match arguments[..] {
            _ if arguments.iter().any(|argument| argument.kind() == "spread") => return None,
            [app, page, variables] => (Some(app), page, Some(variables)),
            [app, page] if site.has_apps && is_text(page) => (Some(app), page, None),
            [page, variables] => (None, page, Some(variables)),
            [page] => (None, page, None),
            _ => return None,
        };
        let name = |node| {
            plain_string(node, file).map_or(Name::Computed(node), |text| Name::Known(text.into()))
        };
        let app = match app.filter(|app| file.text(*app) != "__APP__") {
            Some(app) => name(app),
            None => site.app_of(file).map_or(Name::RunningApp, |own| Name::Known(own.into())),
        };
        Some(Self { app, page: name(page), variables })
    }

    pub(super) fn may_be(&self, page: &Page<'_>) -> bool {
        self.app.may_be(&page.app) && self.page.may_be(&page.path)
    }

    /// The variables with their values, if the call spells out their names.
    pub(super) fn entries<'text>(
        &self,
        file: &'text ParsedFile,
    ) -> Option<IndexMap<&'text str, Node<'tree>>> {
        let Some(map) = self.variables else { return Some(IndexMap::new()) };
        let entry = |entry: Node<'tree>| {
            let part = |name| entry.child_by_field_name(name).unwrap_or(entry);
            let key = part("key");
            let name =
                if key.kind() == "identifier" { file.text(key) } else { plain_string(key, file)? };
            Some((name, part("value")))
        };
        let written = (map.kind() == "map").then(|| children(map))?;
        let entries: IndexMap<_, _> = written.iter().copied().map(entry).collect::<Option<_>>()?;
        (entries.len() == written.len()).then_some(entries)
    }
}

impl Name<'_> {
    fn may_be(&self, name: &str) -> bool {
        !matches!(self, Self::Known(known) if known != name)
    }
}

/// The text of a string literal that has no escapes.
fn plain_string<'text>(node: Node<'_>, file: &'text ParsedFile) -> Option<&'text str> {
    let text = file.text(node);
    (node.kind() == "string" && !text.contains('\\')).then(|| &text[1..text.len() - 1])
}
