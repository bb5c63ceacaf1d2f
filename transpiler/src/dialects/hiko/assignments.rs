//! `=`, the compound assignments, `++` and `--`.

use tree_sitter::Node;

use super::Lowering;
use super::annotations::Annotation;
use super::names::{Binding, Meaning};
use crate::dialects::common::tree::{children, descendants, field, without_parentheses};
use crate::ir::{Block, Expression, Literal, Statement, VariableId};

/// What is assigned to. An element's operands can be evaluated more than once where that is needed.
enum Place {
    Variable(VariableId, Option<Annotation>),
    Element(Box<(Expression, Expression)>),
}

/// Whether evaluating `node` could change a variable.
pub(super) fn has_effects(node: Node<'_>) -> bool {
    super::catching::could_throw(node)
        || descendants(node, |_| true).any(|inner| matches!(inner.kind(), "assignment" | "update"))
}

impl<'a> Lowering<'a> {
    pub(super) fn assignment(&mut self, node: Node<'a>, is_used: bool) -> Expression {
        let (span, symbol, source) =
            (self.span(node), field(node, "operator").kind(), node.child_by_field_name("right"));
        let target = field(node, if source.is_some() { "left" } else { "target" });
        let operator = &symbol[..symbol.len() - 1];
        let mut steps = Block::new();
        let is_reused = is_used || !operator.is_empty();
        let Some(place) = self.place(
            without_parentheses(target),
            is_reused.then(|| children(node).into_iter().any(has_effects)),
            &mut steps,
        ) else {
            return source.map_or(Expression::absent(span), |source| self.expression(source));
        };
        let annotation = if let Place::Variable(_, annotation) = place { annotation } else { None };

        let mut result = None;
        let mut value = match source {
            Some(source) if operator.is_empty() => self.expression_of(source, annotation),
            _ => {
                let mut old = self.read(&place, target);
                if is_used && source.is_none() && target.start_byte() == node.start_byte() {
                    old = self.program.bind("previous", old, &mut steps);
                    result = Some(old.clone());
                }
                let operand = source.map_or(Expression::literal(Literal::Int(1), span), |source| {
                    self.expression(source)
                });
                self.checked_when_run(
                    self.binary_operation(operator, old, operand, node),
                    annotation,
                )
            }
        };
        match place {
            Place::Variable(variable, _) => {
                steps.push(Statement::assign(variable, value, span));
                result.get_or_insert(Expression::variable(variable, span));
            }
            Place::Element(operands) => {
                let (array, index) = *operands;
                if is_used && result.is_none() {
                    value = self.program.bind("element", value, &mut steps);
                    result = Some(value.clone());
                }
                steps.push(Statement::evaluate(self.library_call(
                    &["array::set", "value::set"],
                    vec![array, index, value],
                    node,
                )));
            }
        }
        result.filter(|_| is_used).unwrap_or(Expression::absent(span)).after(steps)
    }

    /// `reuse` is given if the place is evaluated twice, and says whether variables may change between.
    fn place(&mut self, node: Node<'a>, reuse: Option<bool>, steps: &mut Block) -> Option<Place> {
        if node.kind() == "index" {
            let (array, index) = self.index_operands(node);
            let mut keep = |name, operand| match reuse {
                Some(true) => self.program.bind(name, operand, steps),
                Some(false) => self.program.reusable(name, operand, steps),
                None => operand,
            };
            return Some(Place::Element(Box::new((keep("array", array), keep("index", index)))));
        }
        if node.kind() != "identifier" {
            self.refuse(
                node,
                "this cannot be assigned to",
                "assign to a variable or to an element of an array",
            );
            return None;
        }
        let name = self.text(node);
        match self.resolve(node)? {
            Binding {
                variable,
                meaning: Meaning::Variable { is_mutable: true, annotation, .. },
            } => return Some(Place::Variable(variable, annotation)),
            Binding { meaning: Meaning::Variable { .. }, .. } => {
                self.refuse(node, format!("`{name}` is immutable"), "declare it with `var`")
            }
            Binding { meaning: Meaning::Function(_), .. } => self.refuse(
                node,
                format!("`{name}` is a function, and cannot be assigned to"),
                "use a `var`",
            ),
        };
        None
    }

    fn read(&self, place: &Place, node: Node<'a>) -> Expression {
        match place {
            Place::Variable(variable, _) => Expression::variable(*variable, self.span(node)),
            Place::Element(operands) => self.element(operands.0.clone(), operands.1.clone(), node),
        }
    }
}
