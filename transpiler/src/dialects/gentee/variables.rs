//! Declaring variables, and the `{ ... }` lists that initialise them.

use tree_sitter::Node;

use super::functions::Local;
use super::lowering::{Checked, Lowering, Origin, Value};
use super::operators::native;
use super::structs::Field;
use super::types::Type;
use crate::diagnostic::Diagnostic;
use crate::dialects::common::tree::{children, field, fields};
use crate::ir::visit::{VisitorMut, walk_expression_mut};
use crate::ir::{
    self, Block, Choice, Expression, ExpressionKind, Literal, Operator, Statement, StatementKind,
    VariableId,
};
use crate::source::Span;

/// What becomes of a value of a reference type that is stored.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Storing {
    /// `=`
    Copy,
    /// `&=`
    Alias,
}

impl Lowering<'_> {
    pub(super) fn find_variable(&self, name: &str) -> Option<(VariableId, Type)> {
        self.scopes.all(name).find_map(|(_, local)| match local {
            Local::Variable(variable, ty) => Some((*variable, ty.clone())),
            Local::Function(_) => None,
        })
    }

    /// Brings a variable into scope. One with a bad name is reported, but still declared.
    pub(super) fn declare_variable(&mut self, node: Node<'_>, ty: &Type) -> VariableId {
        let outcome = self.check_variable_name(node);
        self.report(outcome);
        let name = self.text(node);
        let variable = self.add_variable(name, ty, self.span(node));
        self.scopes.bind(name, Local::Variable(variable, ty.clone()));
        self.frame.variables.push(variable);
        variable
    }

    fn check_variable_name(&self, node: Node<'_>) -> Checked {
        let name = self.lowercase_name(node)?;
        if self.type_named(name).is_some() {
            return self
                .refuse(node, format!("a variable cannot be named after the type `{name}`"));
        }
        if self.find_variable(name).is_some() {
            return self.refuse(node, format!("there is already a variable `{name}` here"));
        }
        let is_function = self.unit.names.functions(name).next().is_some()
            || self.local_function(name).is_some()
            || self.builtins.has_function(name);
        if is_function {
            let message = format!("the variable `{name}` has the name of a function");
            return Err(Diagnostic::warning(self.span(node), message));
        }
        Ok(())
    }

    /// `int a b`, `str ? title = "none"` or `arr.int list &= {1, 2}`
    pub(super) fn variable_declaration(&mut self, node: Node<'_>, block: &mut Block) -> Checked {
        let ty = self.written_type(field(node, "type"))?;
        for name in fields(node, "name") {
            let span = self.span(name);
            let variable = self.declare_variable(name, &ty);
            let mut value = match node.child_by_field_name("value") {
                Some(value) => self.first_value(&ty, field(node, "operator"), value)?,
                None => self.initial_value(&ty, span),
            };
            if let Some(marker) = node.child_by_field_name("optional") {
                value = self.unless_given(value, marker, span)?;
            }
            if value.may_be_shared() {
                self.sightings.shared.insert(variable);
            }
            // The variable is in scope in its own initialiser, where it has its initial value.
            if self.sightings.mentioned.contains(&variable) {
                let initial = self.initial_value(&ty, span).code;
                block.push(Statement::declare(variable, Some(initial), span));
                block.push(Statement::assign(variable, value.code, span));
            } else {
                declare_in_place(variable, value.code, block, span);
            }
        }
        Ok(())
    }

    /// The argument given for the optional variable at `span`, or else `default`.
    fn unless_given(&self, default: Value, marker: Node<'_>, span: Span) -> Checked<Value> {
        let Some(&(_, given)) = self.frame.optional.iter().find(|(name, _)| *name == span) else {
            return self
                .refuse(marker, "an optional variable belongs in the outermost block of a `func`");
        };
        let given = Expression::variable(given, span);
        Ok(Value::new(Expression::choose(Choice::IfPresent, given, default.code, span), default.ty))
    }

    fn first_value(&mut self, ty: &Type, operator: Node<'_>, node: Node<'_>) -> Checked<Value> {
        let storing = if operator.kind() == "=" { Storing::Copy } else { Storing::Alias };
        if node.kind() == "initializer" {
            let value = self.initializer(ty, node, storing)?;
            return Ok(self.stored(value, storing));
        }
        let value = self.inspect(node)?;
        match (storing, ty, &value.ty) {
            (Storing::Copy, ..) => {
                let value = self.converted(ty, value, operator)?;
                Ok(self.stored(value, storing))
            }
            (Storing::Alias, Type::Int, Type::Int) => {
                let span = self.span(operator);
                let operands = vec![Expression::literal(Literal::Int(0), span), value.code];
                Ok(Value::new(native(Operator::BitAnd, ty, operands, span), Type::Int))
            }
            (Storing::Alias, ..) => {
                self.check_alias(ty, &value, operator)?;
                Ok(self.stored(value, storing))
            }
        }
    }

    fn stored(&mut self, value: Value, storing: Storing) -> Value {
        if storing == Storing::Copy && value.may_be_shared() {
            let span = value.code.span;
            return Value::fresh(self.call("copy", vec![value.code], span), value.ty);
        }
        self.share(&value);
        value
    }

    fn initializer(&mut self, ty: &Type, node: Node<'_>, storing: Storing) -> Checked<Value> {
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

/// Declares a variable. If its value is built up in a temporary, the variable takes that one's place.
fn declare_in_place(variable: VariableId, mut value: Expression, block: &mut Block, span: Span) {
    struct Renamer(VariableId, VariableId);

    impl VisitorMut for Renamer {
        fn expression(&mut self, expression: &mut Expression) {
            match &mut expression.kind {
                ExpressionKind::Variable(read, _) if *read == self.0 => *read = self.1,
                _ => walk_expression_mut(self, expression),
            }
        }
    }

    if let ExpressionKind::Block(steps, built) = &mut value.kind
        && let Some(Statement { kind: StatementKind::Let(temporary, Some(first)), .. }) =
            steps.first_mut()
        && built.as_variable() == Some(*temporary)
        && matches!(first.kind, ExpressionKind::Default(_))
    {
        let mut renamer = Renamer(std::mem::replace(temporary, variable), variable);
        renamer.block(steps);
        block.append(steps);
    } else {
        block.push(Statement::declare(variable, Some(value), span));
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
        let list =
            ExpressionKind::List(items.collect::<Checked<_>>()?, Some(element.representation()));
        Ok(Expression::new(list, self.span))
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
                _ => super::literals::constant_text(key, &lowering.unit.file.source),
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
        let mut block = Block::new();
        let empty = lowering.initial_value(&Type::Buffer, self.span);
        let buffer = lowering.bind("bytes", empty, &mut block);
        for &entry in entries {
            let value = match entry.kind() {
                "initializer" => return lowering.refuse(entry, "the list for buf is not nested"),
                _ => lowering.inspect(entry)?,
            };
            if !matches!(value.ty, Type::Int | Type::Char | Type::Str | Type::Buffer) {
                let message = format!("a buf is made of int, char, str and buf, not {}", value.ty);
                return lowering.refuse(entry, message);
            }
            let span = lowering.span(entry);
            let appended = lowering.builtin("AssignAdd", vec![buffer.clone(), value], span);
            block.push(Statement::evaluate(appended.code));
        }
        Ok(buffer.code.after(block))
    }
}
