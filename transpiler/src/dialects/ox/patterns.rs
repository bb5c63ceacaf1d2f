//! Patterns: what `=>`, `for … as`, `catch` and parameters bind.

use tree_sitter::Node;

use super::assignments::Place;
use super::collections::PropertyName;
use super::tree::{children, field};
use super::{Lowering, declarations};
use crate::ir::{Block, Choice, Expression, Literal};

impl<'a> Lowering<'a> {
    /// Evaluates `value`, and then assigns it or its parts to `target`.
    pub(super) fn bind_target(&mut self, target: Node<'a>, value: Expression, block: &mut Block) {
        match target.kind() {
            "array_pattern" => {
                let source = self.stable("items", value, &[target], block);
                self.bind_array(target, &source, block);
            }
            "object_pattern" => {
                let source = self.stable("object", value, &[target], block);
                self.bind_object(target, &source, block);
            }
            _ => {
                let place = self.place(target);
                let value = match place {
                    Place::Variable(_) => value,
                    _ => self.stable("value", value, &[target], block),
                };
                self.store(place, value, self.span(target), block);
            }
        }
    }

    /// Binds an item of a pattern or a parameter. Its default replaces null.
    pub(super) fn bind_item(&mut self, item: Node<'a>, mut value: Expression, block: &mut Block) {
        if let Some(default) = item.child_by_field_name("default") {
            let default = self.expression(default);
            value = Expression::choose(Choice::Present, value, default, self.span(item));
        }
        let target = item.child_by_field_name("target").unwrap_or_else(|| field(item, "key"));
        self.bind_target(target, value, block);
    }

    /// The items of a pattern or a parameter list, of which only the last may be `...rest`.
    pub(super) fn pattern_items(&mut self, pattern: Node<'a>) -> Vec<Node<'a>> {
        let items = children(pattern);
        if let Some(&rest) = items.iter().rev().skip(1).find(|item| item.kind() == "rest_pattern") {
            self.refuse(rest, "nothing may follow an item with `...`");
        }
        items
    }

    fn bind_array(&mut self, pattern: Node<'a>, source: &Expression, block: &mut Block) {
        for (position, item) in self.pattern_items(pattern).into_iter().enumerate() {
            let span = self.span(item);
            let position = Expression::literal(Literal::Float(position as f64), span);
            let value = match item.kind() {
                "hole" => continue,
                "rest_pattern" => {
                    self.library_call("Access::items_from", vec![source.clone(), position], span)
                }
                _ => self.script.operations.element(source.clone(), position, span),
            };
            self.bind_item(item, value, block);
        }
    }

    fn bind_object(&mut self, pattern: Node<'a>, source: &Expression, block: &mut Block) {
        let mut taken = vec![source.clone()];
        for item in self.pattern_items(pattern) {
            let span = self.span(item);
            let value = match item.child_by_field_name("key").map(|key| self.property_name(key)) {
                None => self.library_call("Access::fields_except", taken.clone(), span),
                Some(PropertyName::Constant(key)) => {
                    taken.push(Expression::text(&key, span));
                    self.script.operations.get(source.clone(), &key, span)
                }
                Some(PropertyName::Computed(key)) => {
                    let key = self.stable("key", key, &[pattern], block);
                    taken.push(key.clone());
                    self.script.operations.element(source.clone(), key, span)
                }
            };
            self.bind_item(item, value, block);
        }
    }

    /// Lowers `[b, a] => [a, b]` without the array, and tells whether it had that form.
    pub(super) fn bind_pairwise(
        &mut self,
        array: Node<'a>,
        pattern: Node<'a>,
        block: &mut Block,
    ) -> bool {
        if array.kind() != "array" || pattern.kind() != "array_pattern" {
            return false;
        }
        let (sources, items) = (children(array), children(pattern));
        let is_single = |node: &Node<'_>| {
            !matches!(node.kind(), "hole" | "spread" | "item_if" | "item_case" | "rest_pattern")
        };
        if sources.len() != items.len() || !sources.iter().chain(&items).all(is_single) {
            return false;
        }
        let mut values = Vec::new();
        for (&source, &item) in sources.iter().zip(&items) {
            let target = field(item, "target");
            let name = match declarations::is_variable(target) {
                true => format!("new_{}", declarations::variable_name(self.file, target)),
                false => "value".to_owned(),
            };
            let value = self.expression(source);
            values.push(self.stable(&name, value, &[array, pattern], block));
        }
        for (item, value) in items.into_iter().zip(values) {
            self.bind_item(item, value, block);
        }
        true
    }
}
