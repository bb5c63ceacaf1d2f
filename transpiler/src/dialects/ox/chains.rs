//! Chains of member accesses, indices and calls, such as `a?.b[0](c).{d: 1}`.

use tree_sitter::Node;

use super::Lowering;
use super::assignments::Place;
use super::collections::PropertyName;
use super::expressions::Purpose;
use super::names::Binding;
use super::operations::Operations;
use super::tree::{children, field, fields, inner};
use crate::ir::{Block, Expression};

/// One step of a chain.
#[derive(Clone, Copy)]
pub(super) struct Link<'a> {
    pub kind: LinkKind,
    /// The name, the index, the `arguments`, or whatever else stands after the punctuation.
    pub node: Node<'a>,
    /// Whether a `?` stands before it or earlier, so that null here ends the whole chain.
    pub is_guarded: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LinkKind {
    /// `.name`
    Member,
    /// `[index]`
    Index,
    /// `(arguments)`, or a string after its tag.
    Call,
    /// `.(… $ …)`
    Apply,
    /// `.[items]`
    Append,
    /// `.{items}`
    Set,
}

fn links<'a>(suffixes: &[Node<'a>]) -> Vec<Link<'a>> {
    let mut is_guarded = false;
    let link = |&suffix: &Node<'a>| {
        is_guarded |= suffix.kind() == "optional";
        let suffix = if suffix.kind() == "optional" { inner(suffix) } else { suffix };
        let kind = match suffix.kind() {
            "member" => LinkKind::Member,
            "index" => LinkKind::Index,
            "application" => LinkKind::Apply,
            "appending" => LinkKind::Append,
            "setting" => LinkKind::Set,
            _ => return Link { kind: LinkKind::Call, node: suffix, is_guarded },
        };
        Link { kind, node: inner(suffix), is_guarded }
    };
    suffixes.iter().map(link).collect()
}

fn head_and_links(chain: Node<'_>) -> (Node<'_>, Vec<Link<'_>>) {
    let mut suffixes = children(chain);
    let head = suffixes.remove(0);
    (head, links(&suffixes))
}

impl<'a> Lowering<'a> {
    pub(super) fn chain(&mut self, node: Node<'a>) -> Expression {
        let (head, links) = head_and_links(node);
        self.headed_chain(head, &links)
    }

    pub(super) fn chain_place(&mut self, node: Node<'a>) -> Place {
        let (head, links) = head_and_links(node);
        let Some((&last, leading)) = links.split_last() else { return Place::Invalid };
        let object = self.headed_chain(head, leading);
        self.link_place(object, last)
    }

    fn link_place(&mut self, object: Expression, link: Link<'a>) -> Place {
        if !matches!(link.kind, LinkKind::Member | LinkKind::Index) {
            self.refuse(link.node, "this cannot be assigned to");
            return Place::Invalid;
        }
        match self.link_name(link) {
            PropertyName::Constant(key) => Place::Property(object, key),
            PropertyName::Computed(index) => Place::Item(object, index),
        }
    }

    pub(super) fn link_name(&mut self, link: Link<'a>) -> PropertyName {
        match link.kind {
            LinkKind::Member => self.property_name(link.node),
            _ => PropertyName::Computed(self.expression(link.node)),
        }
    }

    /// An item of an object literal that acts on `object`, as `reset()` or `size.width = 2` do.
    pub(super) fn action(&mut self, object: Expression, node: Node<'a>) -> Expression {
        let first = match node.child_by_field_name("key") {
            Some(key) => Link { kind: LinkKind::Member, node: key, is_guarded: false },
            None => {
                let node = field(node, "function");
                Link { kind: LinkKind::Apply, node, is_guarded: false }
            }
        };
        let links = [vec![first], links(&fields(node, "suffix"))].concat();
        match links.split_last() {
            Some((&last, leading)) if node.child_by_field_name("operator").is_some() => {
                let object = self.follow(object, leading);
                let place = self.link_place(object, last);
                self.assign(place, node, Purpose::Effect)
            }
            _ => self.follow(object, &links),
        }
    }

    fn headed_chain(&mut self, head: Node<'a>, mut links: &[Link<'a>]) -> Expression {
        // `L"…"` marks a string for translation.
        if let [first, rest @ ..] = links
            && self.text(head) == "L"
            && matches!(first.node.kind(), "string" | "raw_string")
            && first.kind == LinkKind::Call
        {
            let text = self.string(first.node);
            return self.follow(text, rest);
        }
        let Some(mut binding) = self.binding(head) else {
            let value = self.expression(head);
            return self.follow(value, links);
        };
        while let Binding::Namespace(_, exports) = &binding
            && let [Link { kind: LinkKind::Member, node, .. }, rest @ ..] = links
            && let Some(export) = exports.get(self.text(*node))
        {
            (binding, links) = (export.clone(), rest);
        }
        let (value, links) = self
            .reflective_start(&binding, head, links)
            .or_else(|| self.resolved_start(&binding, head, links))
            .unwrap_or_else(|| (self.read_binding(&binding, self.span(head)), links));
        self.follow(value, links)
    }

    fn follow(&mut self, mut value: Expression, mut links: &[Link<'a>]) -> Expression {
        while let Some(link) = links.first() {
            if link.is_guarded {
                let mut prologue = Vec::new();
                let object = self.stable("object", value, &[], &mut prologue);
                let (next, rest) = self.step(object.clone(), links);
                return unless_null(object, self.follow(next, rest), prologue);
            }
            (value, links) = self.step(value, links);
        }
        value
    }

    /// Takes the first link, or the first two if they call a method, and gives the others.
    fn step<'links>(
        &mut self,
        value: Expression,
        links: &'links [Link<'a>],
    ) -> (Expression, &'links [Link<'a>]) {
        let Some((&link, rest)) = links.split_first() else { return (value, links) };
        let span = self.span(link.node);
        let next = match (link.kind, rest) {
            (LinkKind::Member | LinkKind::Index, [call, rest @ ..])
                if call.node.kind() == "arguments" =>
            {
                return (self.method_call(value, link, *call), rest);
            }
            (LinkKind::Member | LinkKind::Index, _) => self.read_link(value, link),
            (LinkKind::Call, _) => self.call(value, link.node),
            (LinkKind::Apply, _) => self.apply_lambda(link.node, value),
            (LinkKind::Append, _) => self.append_items(value, &children(link.node), span),
            (LinkKind::Set, _) => self.set_properties(value, link.node),
        };
        (next, rest)
    }

    pub(super) fn read_link(&mut self, object: Expression, link: Link<'a>) -> Expression {
        let span = self.span(link.node);
        let name = self.link_name(link);
        let operations = &self.script.operations;
        match (name, link.kind) {
            (PropertyName::Constant(key), _) => operations.get(object, &key, span),
            (PropertyName::Computed(index), LinkKind::Index) => {
                operations.item(object, index, span)
            }
            (PropertyName::Computed(key), _) => operations.element(object, key, span),
        }
    }
}

/// Null if `guard` is, and otherwise `value`.
pub(super) fn unless_null(guard: Expression, value: Expression, prologue: Block) -> Expression {
    let span = value.span;
    Expression::conditional(Operations::is_null(guard), Expression::absent(span), value, span)
        .after(prologue)
}
