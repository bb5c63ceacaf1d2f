//! Array and object literals, and `.[…]` and `.{…}`, which add the same items to an existing value.

use std::collections::HashSet;

use tree_sitter::Node;

use super::assignments::Place;
use super::statements::evaluate;
use super::tree::{children, field, fields, inner};
use super::{Lowering, literals};
use crate::ir::{Block, Candidate, Expression, ExpressionKind, Operation};
use crate::source::Span;
use crate::syntax::ParsedFile;

/// The most members that a `bitfield` may have.
const BITFIELD_WIDTH: usize = 32;

/// More steps than this are not chained, because rustc is slow on long chains.
pub(super) const LONGEST_CHAIN: usize = 32;

pub(super) enum PropertyName {
    Constant(String),
    Computed(Expression),
}

/// A call of a method of the prelude's `Building`, which gives its receiver back.
pub(super) struct Step {
    pub method: &'static str,
    pub operands: Vec<Expression>,
    pub span: Span,
}

fn is_conditional(item: &Node<'_>) -> bool {
    matches!(item.kind(), "item_if" | "item_case")
}

/// Whether copying an object may leave this key out.
fn is_hidden(key: &str) -> bool {
    key.contains(['$', '#'])
}

/// Whether an item is plain data, which neither reads nor changes anything.
fn is_data(file: &ParsedFile, item: Node<'_>) -> bool {
    match item.kind() {
        "null" | "true" | "false" | "number" | "hole" | "escape" => true,
        "array" | "object" | "string" | "raw_string" | "unary" => {
            children(item).into_iter().all(|child| is_data(file, child))
        }
        "pair" => {
            let key = field(item, "key");
            matches!(key.kind(), "identifier" | "string")
                && key.named_child_count() == 0
                && !is_hidden(file.text(key))
                && is_data(file, field(item, "value"))
        }
        _ => false,
    }
}

/// The items one by one, except that a long run of plain data stays together, as a table.
fn batches<'items, 'a>(
    file: &'a ParsedFile,
    items: &'items [Node<'a>],
) -> impl Iterator<Item = &'items [Node<'a>]> {
    let runs = items.chunk_by(|&left, &right| is_data(file, left) && is_data(file, right));
    runs.flat_map(|run| run.chunks(if run.len() > LONGEST_CHAIN { run.len() } else { 1 }))
}

/// The key of `key: value`, or of `key` alone.
fn key_of(item: Node<'_>) -> Option<Node<'_>> {
    match item.kind() {
        "pair" => Some(field(item, "key")),
        "identifier" | "hash_identifier" => Some(item),
        _ => None,
    }
}

impl<'a> Lowering<'a> {
    pub(super) fn build(&self, receiver: Expression, step: Step) -> Expression {
        let operands = [receiver].into_iter().chain(step.operands).collect();
        self.library_call(&format!("Building::{}", step.method), operands, step.span)
    }

    /// As [`build`](Self::build), on an array that nothing else holds yet, which may be copied.
    fn build_fresh(&self, array: Expression, step: Step) -> Expression {
        let typed =
            if step.method == "with_item" { "List::followed_by" } else { "List::followed_by_all" };
        let general = format!("Building::{}", step.method);
        let operation = self.script.operations.library.operation(&[typed, &general]);
        Expression::operation(
            operation,
            [array].into_iter().chain(step.operands).collect(),
            step.span,
        )
    }

    /// An array literal, or the arguments of a call as an array.
    pub(super) fn array(&mut self, node: Node<'a>) -> Expression {
        let span = self.span(node);
        let items = children(node);
        let is_single = |item: &&Node<'_>| item.kind() != "spread" && !is_conditional(item);
        let (leading, rest) = items.split_at(items.iter().take_while(is_single).count());
        let list = self.list(leading, span);
        self.append_items(list, rest, span)
    }

    fn array_item(&mut self, item: Node<'a>) -> Expression {
        if item.kind() == "hole" { Expression::absent(self.span(item)) } else { self.operand(item) }
    }

    fn array_step(&mut self, batch: &[Node<'a>]) -> Step {
        let span = self.span(batch[0]);
        let (method, value) = match *batch {
            [item] if item.kind() == "spread" => ("with_items", self.expression(inner(item))),
            [item] => ("with_item", self.array_item(item)),
            _ => ("with_items", self.list(batch, span)),
        };
        Step { method, operands: vec![value], span }
    }

    fn list(&mut self, items: &[Node<'a>], span: Span) -> Expression {
        let values = items.iter().map(|&item| self.array_item(item)).collect();
        Expression::new(ExpressionKind::List(values, None), span)
    }

    pub(super) fn append_items(
        &mut self,
        mut array: Expression,
        items: &[Node<'a>],
        span: Span,
    ) -> Expression {
        if items.iter().any(is_conditional) || batches(self.file, items).count() > LONGEST_CHAIN {
            let mut block = Vec::new();
            let array = self.stable("items", array, items, &mut block);
            self.append_each(&array, items, &mut block);
            return Expression { span, ..array }.after(block);
        }
        let is_fresh = matches!(array.kind, ExpressionKind::List(..));
        for batch in batches(self.file, items) {
            let step = self.array_step(batch);
            array = if is_fresh { self.build_fresh(array, step) } else { self.build(array, step) };
        }
        array
    }

    fn append_each(&mut self, array: &Expression, items: &[Node<'a>], block: &mut Block) {
        for batch in batches(self.file, items) {
            let item = batch[0];
            self.trivia.before(item, block);
            let effect = if is_conditional(&item) {
                self.conditional_items(item, array, Self::append_each)
            } else {
                let step = self.array_step(batch);
                self.build(array.clone(), step)
            };
            evaluate(effect, block);
        }
    }

    /// An `if` or a `case` whose branches hold items, which `add` adds to `target`.
    fn conditional_items(
        &mut self,
        node: Node<'a>,
        target: &Expression,
        add: fn(&mut Self, &Expression, &[Node<'a>], &mut Block),
    ) -> Expression {
        let mut branch = |lowering: &mut Self, items: Node<'a>| {
            let mut block = Vec::new();
            add(lowering, target, &children(items), &mut block);
            Expression::absent(lowering.span(items)).after(block)
        };
        match node.kind() {
            "item_if" => self.if_over(node, &mut branch),
            _ => self.case_over(node, &mut branch),
        }
    }

    pub(super) fn property_name(&mut self, node: Node<'a>) -> PropertyName {
        match self.constant_name(node) {
            Some(key) => PropertyName::Constant(key),
            None => PropertyName::Computed(self.expression(node)),
        }
    }

    pub(super) fn constant_name(&mut self, node: Node<'a>) -> Option<String> {
        match node.kind() {
            "identifier" | "hash_identifier" => Some(self.property_key(node)),
            _ => literals::constant_text(&self.file.source, node),
        }
    }

    /// The value of `key: value` or of `key` alone. A function there has a `this` of its own.
    pub(super) fn property_value(&mut self, item: Node<'a>) -> Expression {
        match item.child_by_field_name("value") {
            Some(value) if value.kind() == "function" => self.method(value, None),
            Some(value) => self.expression(value),
            None => self.read_name(item),
        }
    }

    pub(super) fn object(&mut self, node: Node<'a>) -> Expression {
        self.object_of(&children(node), self.span(node))
    }

    fn object_of(&mut self, items: &[Node<'a>], span: Span) -> Expression {
        let mut keys = HashSet::new();
        let mut leading = Vec::new();
        for &item in items {
            match key_of(item).and_then(|key| self.constant_name(key)) {
                Some(key) if keys.insert(key.clone()) => {
                    leading.push((key, self.property_value(item)));
                }
                _ => break,
            }
        }
        let rest = &items[leading.len()..];
        let mut object = Expression::new(ExpressionKind::Object(leading, None), span);
        if rest.len() > LONGEST_CHAIN
            || rest.iter().any(|item| item.kind() == "action" || is_conditional(item))
        {
            let mut block = Vec::new();
            let object = self.script.program.bind("object", object, &mut block);
            self.set_each(&object, rest, &mut block);
            return object.after(block);
        }
        let mut is_empty = rest.len() == items.len();
        let mut has_spread = false;
        for &item in rest {
            let span = self.span(item);
            let key = key_of(item).and_then(|key| self.constant_name(key));
            object = match key.filter(|key| has_spread && !is_hidden(key)) {
                Some(key) => {
                    let part = ExpressionKind::Object(vec![(key, self.property_value(item))], None);
                    self.merge(
                        "Building::with_fields",
                        vec![object, Expression::new(part, span)],
                        span,
                    )
                }
                None if item.kind() == "spread" => {
                    has_spread = true;
                    let source = self.expression(inner(item));
                    match is_empty {
                        true => self.merge("copy_of", vec![source], span),
                        false => self.merge("Building::with_fields", vec![object, source], span),
                    }
                }
                None => {
                    let step = self.object_step(item);
                    self.build(object, step)
                }
            };
            is_empty = false;
        }
        object
    }

    /// Spreads structs into a new one, or else calls this function.
    fn merge(&self, function: &str, operands: Vec<Expression>, span: Span) -> Expression {
        let general = self.script.program.conventions.library.candidate(function);
        Expression::operation(
            Operation::new([Candidate::MergeStrictly(is_hidden), general]),
            operands,
            span,
        )
    }

    /// `object.{items}`
    pub(super) fn set_properties(&mut self, object: Expression, items: Node<'a>) -> Expression {
        let mut block = Vec::new();
        let object = self.stable("object", object, &[items], &mut block);
        self.set_each(&object, &children(items), &mut block);
        object.after(block)
    }

    fn set_each(&mut self, object: &Expression, items: &[Node<'a>], block: &mut Block) {
        for batch in batches(self.file, items) {
            let item = batch[0];
            self.trivia.before(item, block);
            if batch.len() > 1 {
                let span = self.span(item);
                let operands = vec![self.object_of(batch, span)];
                evaluate(
                    self.build(object.clone(), Step { method: "with_fields", operands, span }),
                    block,
                );
                continue;
            }
            if let Some(key) = key_of(item) {
                let place = match self.property_name(key) {
                    PropertyName::Constant(key) => Place::Property(object.clone(), key),
                    PropertyName::Computed(key) => Place::Item(object.clone(), key),
                };
                let value = self.property_value(item);
                self.store(place, value, self.span(item), block);
                continue;
            }
            let effect = match item.kind() {
                "action" => self.action(object.clone(), item),
                "item_if" | "item_case" => self.conditional_items(item, object, Self::set_each),
                _ => {
                    let step = self.object_step(item);
                    self.build(object.clone(), step)
                }
            };
            evaluate(effect, block);
        }
    }

    fn object_step(&mut self, item: Node<'a>) -> Step {
        let span = self.span(item);
        let (method, operands) = match key_of(item).map(|key| self.property_name(key)) {
            Some(PropertyName::Constant(key)) => {
                ("with_field", vec![Expression::key(key, span), self.property_value(item)])
            }
            Some(PropertyName::Computed(key)) => {
                ("with_entry", vec![key, self.property_value(item)])
            }
            None if item.kind() == "spread" => ("with_fields", vec![self.expression(inner(item))]),
            None => return self.enumeration(item),
        };
        Step { method, operands, span }
    }

    /// `enum name { … }` or `bitfield name { … }`
    pub(super) fn enumeration(&mut self, node: Node<'a>) -> Step {
        let span = self.span(node);
        let is_bitfield = self.text(field(node, "kind")) == "bitfield";
        let members = fields(node, "item");
        if is_bitfield && members.len() > BITFIELD_WIDTH {
            self.refuse(node, format!("a bitfield may have at most {BITFIELD_WIDTH} members"));
        }
        let name = node.child_by_field_name("name").map_or("", |name| self.text(name));
        let names = [name].into_iter().chain(members.into_iter().map(|member| self.text(member)));
        let operands = names.map(|name| Expression::text(name, span)).collect();
        Step { method: if is_bitfield { "with_bitfield" } else { "with_enum" }, operands, span }
    }
}
