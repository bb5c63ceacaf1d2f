//! Variables with fields and indexes after them, such as `order.lines[i]`.

use tree_sitter::Node;

use super::declarations::is_constant_name;
use super::effects::Effect;
use super::lowering::{Checked, Lowering, Origin, Value};
use super::structs::{Access, Field};
use super::types::Type;
use crate::dialects::common::tree::{field, without_parentheses};
use crate::ir::{Block, Expression, Statement};
use crate::source::Span;

/// A value, and the way from it to one of its parts.
#[derive(Clone, Debug)]
pub(super) struct Place {
    pub root: Value,
    pub steps: Vec<Step>,
    /// Whether the root is a variable of the script, so that the place can be assigned.
    pub is_variable: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Step {
    pub selector: Selector,
    /// The type of the part that it leads to.
    ty: Type,
    span: Span,
}

#[derive(Clone, Debug)]
pub(super) enum Selector {
    Field(Field),
    Index(Value),
}

impl Place {
    pub(super) fn ty(&self) -> &Type {
        self.steps.last().map_or(&self.root.ty, |step| &step.ty)
    }

    /// The place that holds this one, and the step from there.
    pub(super) fn split_last(&self) -> Option<(Self, Step)> {
        let mut owner = self.clone();
        let last = owner.steps.pop()?;
        Some((owner, last))
    }

    fn indexes(&self) -> impl Iterator<Item = &Value> {
        self.steps.iter().filter_map(|step| match &step.selector {
            Selector::Index(index) => Some(index),
            Selector::Field(_) => None,
        })
    }
}

impl Lowering<'_> {
    pub(super) fn place(&mut self, node: Node<'_>) -> Checked<Place> {
        let node = without_parentheses(node);
        let (mut place, step) = match node.kind() {
            "field_expression" => {
                let owner = self.place(field(node, "owner"))?;
                let name = field(node, "field");
                let field = self.field_named(owner.ty(), self.text(name), name)?;
                let (ty, span) = (field.ty.clone(), self.span(name));
                (owner, Step { selector: Selector::Field(field), ty, span })
            }
            "index_expression" => {
                let owner = self.place(field(node, "owner"))?;
                let step = self.index_step(&owner, node)?;
                (owner, step)
            }
            "identifier" if !is_constant_name(self.text(node)) => {
                return Ok(Place {
                    root: self.variable(node)?,
                    steps: Vec::new(),
                    is_variable: true,
                });
            }
            _ => {
                return Ok(Place {
                    root: self.inspect(node)?,
                    steps: Vec::new(),
                    is_variable: false,
                });
            }
        };
        place.steps.push(step);
        Ok(place)
    }

    pub(super) fn variable(&mut self, node: Node<'_>) -> Checked<Value> {
        let name = self.text(node);
        let Some((variable, ty)) = self.find_variable(name) else {
            return self.refuse(node, format!("there is no variable `{name}` here"));
        };
        self.sightings.mentioned.insert(variable);
        let code = Expression::variable(variable, self.span(node));
        Ok(Value { origin: Origin::Variable(variable), ..Value::new(code, ty) })
    }

    fn index_step(&mut self, owner: &Place, node: Node<'_>) -> Checked<Step> {
        if !owner.is_variable {
            return self.refuse(node, "only a variable or a part of one can be indexed");
        }
        let Some(ty) = owner.ty().element() else {
            return self.refuse(node, format!("{} cannot be indexed", owner.ty()));
        };
        let node = field(node, "index");
        let index = self.expression(node)?;
        match (owner.ty(), &index.ty) {
            (Type::Map(_), _) | (Type::Object, Type::Str) => {
                self.expect(&Type::Str, &index, node)?
            }
            _ => self.expect(&Type::Int, &index, node)?,
        }
        Ok(Step { selector: Selector::Index(index), ty, span: self.span(node) })
    }

    /// The value at a place that an expression names.
    pub(super) fn place_value(&mut self, node: Node<'_>) -> Checked<Value> {
        let mut place = self.place(node)?;
        let mut prologue = Block::new();
        self.order_indexes(&mut place, &mut prologue);
        let value = self.read(&place, false);
        Ok(Value { code: value.code.after(prologue), ..value })
    }

    /// Evaluates the indexes ahead of everything else, if one of them could disturb another step.
    pub(super) fn order_indexes(&mut self, place: &mut Place, block: &mut Block) {
        let acts = |index: &Value| self.effect(&index.code) >= Effect::Acts;
        let disturbs = match (&place.root.ty, place.steps.len()) {
            (Type::Str, _) => place.indexes().any(|index| self.assigns_variables(&index.code)),
            (_, steps) => steps > 1 && place.indexes().any(acts),
        };
        if disturbs {
            self.bind_indexes(place, block);
        }
    }

    fn bind_indexes(&mut self, place: &mut Place, block: &mut Block) {
        let is_assigned = place.indexes().any(|index| self.assigns_variables(&index.code));
        for step in place.steps.iter_mut().rev() {
            if let Selector::Index(index) = &mut step.selector {
                let name = if index.ty == Type::Str { "key" } else { "index" };
                *index = match is_assigned {
                    true => self.bind(name, index.clone(), block),
                    false => self.reusable(name, index.clone(), block),
                };
            }
        }
    }

    /// Makes a place safe to read and to write more than once, by evaluating the way to it once.
    pub(super) fn settle(&mut self, place: &mut Place, block: &mut Block) {
        self.bind_indexes(place, block);
        // A string is changed by storing another, so its character belongs to the string's holder.
        let is_character = place.split_last().is_some_and(|(owner, _)| *owner.ty() == Type::Str);
        let holder = place.steps.len().saturating_sub(1 + usize::from(is_character));
        let steps = place.steps.split_off(holder);
        if let Some(last) = place.steps.last() {
            let name = match &last.selector {
                Selector::Field(field) => field.name.clone(),
                Selector::Index(_) => "element".to_owned(),
            };
            let holder = self.read(place, true);
            place.root = self.bind(&name, holder, block);
        }
        place.steps = steps;
    }

    /// Reads a place. On the way to a write, a key that a map lacks is added.
    pub(super) fn read(&mut self, place: &Place, is_for_write: bool) -> Value {
        place.steps.iter().fold(place.root.clone(), |owner, step| {
            let origin = owner.origin;
            let code = match &step.selector {
                Selector::Index(index) => {
                    self.element(owner, index.clone(), is_for_write, step.span)
                }
                Selector::Field(field) => {
                    let stored = field.stored(owner.code, step.span);
                    match field.access {
                        Access::Recursive => self.call("defined", vec![stored], step.span),
                        Access::Record | Access::Library { .. } => stored,
                    }
                }
            };
            Value { origin, ..Value::new(code, step.ty.clone()) }
        })
    }

    pub(super) fn element(
        &mut self,
        owner: Value,
        index: Value,
        is_for_write: bool,
        span: Span,
    ) -> Expression {
        let getter = match (&owner.ty, &index.ty, is_for_write) {
            (Type::Array(_), ..) => "List::get",
            (Type::Map(_), Type::Int, _) => "Map::value_at",
            (Type::Map(_), _, false) => "Map::get",
            (Type::Map(_), _, true) => "Map::entry",
            (Type::Str, ..) => "Str::char_at",
            (Type::Buffer, ..) => "Buffer::get",
            (Type::Set, ..) => "Set::get",
            (Type::Range, ..) => "IntRange::get",
            (_, Type::Int, false) => "Obj::get",
            (_, Type::Int, true) => "Obj::entry",
            (_, _, false) => "Obj::get_key",
            (_, _, true) => "Obj::entry_key",
        };
        let result = owner.ty.element().unwrap_or_default();
        self.fallible_call(getter, vec![owner.code, index.code], &result, span)
    }

    /// Puts a value at a place, instead of the one that is there.
    pub(super) fn write(&mut self, place: &Place, value: Expression, span: Span) -> Statement {
        let Some((owner, last)) = place.split_last() else {
            let variable = place.root.code.as_variable().expect("only a variable is assigned");
            self.sightings.assigned.insert(variable);
            return Statement::assign(variable, value, span);
        };
        let holder = self.read(&owner, true);
        let index = match last.selector {
            Selector::Field(field) => return field.store(holder.code, value, span),
            Selector::Index(index) => index,
        };
        let setter = match (&holder.ty, &index.ty) {
            (Type::Str, _) => {
                let operands = vec![holder.code, index.code, value];
                let changed = self.fallible_call("Str::with_char", operands, &Type::Str, span);
                return self.write(&owner, changed, span);
            }
            (Type::Array(_), _) => "List::set",
            (Type::Map(_), _) => "Map::set",
            (Type::Buffer, _) => "Buffer::set",
            (Type::Set, _) => "Set::set",
            (_, Type::Int) => "Obj::set",
            _ => "Obj::set_key",
        };
        let operands = vec![holder.code, index.code, value];
        Statement::evaluate(self.fallible_call(setter, operands, &Type::Nothing, span))
    }

    /// What finding a place may do, apart from the last step's reading or writing.
    pub(super) fn effect_of_finding(&self, place: &Place) -> Effect {
        let through_map = |steps: &[Step]| {
            let is_key =
                |step: &Step| matches!(&step.selector, Selector::Index(key) if key.ty == Type::Str);
            steps.iter().any(is_key)
        };
        let way = match place.steps.split_last() {
            None => Effect::None,
            Some((_, [])) => self.effect(&place.root.code),
            Some((_, earlier)) if through_map(earlier) => Effect::Acts,
            Some(_) => Effect::Observes,
        };
        place.indexes().map(|index| self.effect(&index.code)).fold(way, Effect::max)
    }
}
