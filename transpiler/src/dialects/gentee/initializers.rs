//! The `{ ... }` lists that initialise arrays, maps, structs, buffers and sets.

use tree_sitter::Node;

use super::literals::constant_text;
use super::lowering::{Checked, Lowering, Origin, Value};
use super::structs::Field;
use super::types::Type;
use super::variables::Storing;
use crate::dialects::common::tree::{children, field};
use crate::ir::{self, Block, Expression, ExpressionKind, Statement};
use crate::source::Span;

/// A new array of these items.
pub(super) fn list(items: Vec<Expression>, element: &Type, span: Span) -> Expression {
    Expression::new(ExpressionKind::List(items, Some(element.representation())), span)
}

impl Lowering<'_> {
    pub(super) fn initializer(
        &mut self,
        ty: &Type,
        node: Node<'_>,
        storing: Storing,
    ) -> Checked<Value> {
        self.check_colon(node);
        let mut builder = Initializer { storing, is_fresh: true, span: self.span(node) };
        let entries = children(node);
        let wants_pairs = matches!(ty, Type::Map(_) | Type::Struct(_));
        if let Some(&odd) = entries.iter().find(|entry| (entry.kind() == "pair") != wants_pairs) {
            let form = if wants_pairs { "`key: value` pairs" } else { "values without keys" };
            return self.refuse(odd, format!("the list for {ty} holds {form}"));
        }
        let code = match ty {
            Type::Array(element) => builder.array(self, element, &entries)?,
            Type::Map(element) => builder.map(self, element, &entries)?,
            Type::Struct(_) => builder.structure(self, ty, &entries)?,
            Type::Buffer => builder.buffer(self, &entries)?,
            Type::Set => {
                let members = builder.array(self, &Type::Int, &entries)?;
                self.call("Set::from_list", vec![members], builder.span)
            }
            _ => return self.refuse(node, format!("{ty} cannot be made from a list")),
        };
        let origin = if builder.is_fresh { Origin::Fresh } else { Origin::Unknown };
        Ok(Value { origin, ..Value::new(code, ty.clone()) })
    }
}

/// Builds the value of one `{ ... }` list.
struct Initializer {
    storing: Storing,
    /// Whether nothing else holds any of the entries so far.
    is_fresh: bool,
    span: Span,
}

impl Initializer {
    fn entry(
        &mut self,
        lowering: &mut Lowering<'_>,
        ty: &Type,
        node: Node<'_>,
    ) -> Checked<Expression> {
        let value = if node.kind() == "initializer" {
            lowering.initializer(ty, node, self.storing)?
        } else {
            let value = lowering.inspect(node)?;
            lowering.expect(ty, &value, node)?;
            // A copy is made of the whole list, once its last entry has had its effects.
            if self.storing == Storing::Alias {
                lowering.share(&value);
            }
            value
        };
        self.is_fresh &= !value.may_be_shared();
        Ok(value.code)
    }

    fn array(
        &mut self,
        lowering: &mut Lowering<'_>,
        element: &Type,
        entries: &[Node<'_>],
    ) -> Checked<Expression> {
        let items = entries.iter().map(|&entry| self.entry(lowering, element, entry));
        let items = items.collect::<Checked<_>>()?;
        Ok(lowering.table(items, element, self.span))
    }

    fn map(
        &mut self,
        lowering: &mut Lowering<'_>,
        element: &Type,
        entries: &[Node<'_>],
    ) -> Checked<Expression> {
        /// Past this many entries, a chain of calls is too deep for rustc.
        const LONGEST_CHAIN: usize = 16;

        let mut pairs = Vec::new();
        for &pair in entries {
            let key = self.entry(lowering, &Type::Str, field(pair, "key"))?;
            pairs.push([key, self.entry(lowering, element, field(pair, "value"))?]);
        }
        let empty = lowering.initial_value(&Type::map(element.clone()), self.span);
        if pairs.len() <= LONGEST_CHAIN {
            return Ok(pairs.into_iter().fold(empty.code, |map, [key, value]| {
                lowering.call("Map::with", vec![map, key, value], self.span)
            }));
        }
        if pairs.iter().all(|[key, _]| matches!(key.kind, ExpressionKind::Literal(_))) {
            let (keys, values) = pairs.into_iter().map(|[key, value]| (key, value)).unzip();
            let lists =
                vec![list(keys, &Type::Str, self.span), lowering.table(values, element, self.span)];
            return Ok(lowering.call("Map::from_lists", lists, self.span));
        }
        let mut block = Block::new();
        let map = lowering.bind("entries", empty, &mut block).code;
        for [key, value] in pairs {
            let span = key.span;
            block.push(Statement::evaluate(lowering.call(
                "Map::set",
                vec![map.clone(), key, value],
                span,
            )));
        }
        Ok(map.after(block))
    }

    fn structure(
        &mut self,
        lowering: &mut Lowering<'_>,
        ty: &Type,
        entries: &[Node<'_>],
    ) -> Checked<Expression> {
        let mut given: Vec<(Field, Expression)> = Vec::new();
        for &pair in entries {
            let key = field(pair, "key");
            let name = match key.kind() {
                "identifier" => Some(lowering.text(key).to_owned()),
                _ => constant_text(key, &lowering.unit.file.source),
            };
            let Some(name) = name else {
                return lowering.refuse(key, "expected the name of a field");
            };
            let named = lowering.field_named(ty, &name, key)?;
            let value = self.entry(lowering, &named.ty, field(pair, "value"))?;
            given.push((named, value));
        }

        let is_repeated = |position: usize| {
            given[..position].iter().any(|(field, _)| field.name == given[position].0.name)
        };
        let repeats: Vec<bool> = (0..given.len()).map(is_repeated).collect();
        if let (ir::Type::Record(record), false) = (ty.representation(), repeats.contains(&true)) {
            let mut fields: Vec<_> =
                given.into_iter().map(|(field, value)| (field.name, value)).collect();
            fields.extend(lowering.unusual_fields(ty, &fields, self.span));
            return Ok(Expression::new(ExpressionKind::Record(record, fields), self.span));
        }
        // Of two values for one field the first counts.
        let mut block = Block::new();
        let initial = lowering.initial_value(ty, self.span);
        let built = lowering.bind(&ty.to_string(), initial, &mut block).code;
        for ((field, value), is_repeat) in given.into_iter().zip(repeats) {
            block.push(match is_repeat {
                true => Statement::evaluate(value),
                false => field.store(built.clone(), value, self.span),
            });
        }
        Ok(built.after(block))
    }

    fn buffer(&self, lowering: &mut Lowering<'_>, entries: &[Node<'_>]) -> Checked<Expression> {
        let mut values = Vec::new();
        for &entry in entries {
            let value = match entry.kind() {
                "initializer" => return lowering.refuse(entry, "the list for buf is not nested"),
                _ => lowering.inspect(entry)?,
            };
            if !matches!(value.ty, Type::Int | Type::Char | Type::Str | Type::Buffer) {
                let message = format!("a buf is made of int, char, str and buf, not {}", value.ty);
                return lowering.refuse(entry, message);
            }
            values.push(value);
        }
        if values.iter().all(|value| matches!(value.known_int(), Some(0..=255))) {
            let bytes =
                list(values.into_iter().map(|value| value.code).collect(), &Type::Int, self.span);
            return Ok(lowering.call("Buffer::from_list", vec![bytes], self.span));
        }

        let mut block = Block::new();
        let empty = lowering.initial_value(&Type::Buffer, self.span);
        let buffer = lowering.bind("bytes", empty, &mut block);
        for (&entry, value) in entries.iter().zip(values) {
            let span = lowering.span(entry);
            let appended = lowering.builtin("AssignAdd", vec![buffer.clone(), value], span);
            block.push(Statement::evaluate(appended.code));
        }
        Ok(buffer.code.after(block))
    }
}
