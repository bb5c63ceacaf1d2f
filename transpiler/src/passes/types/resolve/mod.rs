//! Applies what inference decided: every expression gets its type, every operation becomes its
//! chosen candidate, and every widening becomes an explicit `Convert`.

mod operations;

use std::collections::HashMap;

use crate::facts::survey::defined_functions;
use crate::ir::visit::{VisitorMut, rewrite_blocks, walk_expression_mut, walk_statement_mut};
use crate::ir::{
    Block, Class, Expression, ExpressionKind, ForEach, FunctionForm, FunctionId, Literal, Program,
    Statement, StatementKind, Type, VariableId,
};
use crate::passes::types::inference::{Site, Solution};

pub(in crate::passes) fn run(program: &mut Program, solution: &Solution) {
    // A function comes after the one that defines it, which settles its form and result.
    for function in defined_functions(program) {
        program.rewrite(function, |program, body| {
            Resolver { program, solution, function, aliases: HashMap::new() }.block(body);
            if program.functions[function].result == Type::Unit {
                rewrite_blocks(body, discard_returned_values);
            }
        });
    }
}

fn discard_returned_values(block: &mut Block) {
    for mut statement in std::mem::take(block) {
        if let StatementKind::Return(value) = &mut statement.kind {
            block.extend(value.take().map(Statement::evaluate));
        }
        block.push(statement);
    }
}

/// Widens an expression to a type.
fn coerce(value: &mut Expression, target: &Type) {
    if value.ty == *target
        || matches!(value.ty, Type::Never)
        || matches!(target, Type::Never | Type::Unit)
    {
        return;
    }
    match &mut value.kind {
        ExpressionKind::Literal(Literal::Absent | Literal::Blank) => {}
        ExpressionKind::Block(_, last) => coerce(last, target),
        ExpressionKind::If(_, then, otherwise)
            if !value.ty.is_copy() && value.ty != Type::Text || value.ty == Type::Unit =>
        {
            coerce(then, target);
            coerce(otherwise, target);
        }
        _ => {
            let (span, id) = (value.span, value.id);
            let operand = value.take();
            // What has no value, or can only be blank, is there for its effects.
            let kind = if operand.ty == Type::Unit
                || operand.ty == Type::Dynamic && *target != Type::Dynamic
            {
                let empty = if operand.ty == Type::Unit { Literal::Absent } else { Literal::Blank };
                let empty = Expression::literal(empty, span).typed(target.clone());
                ExpressionKind::Block(vec![Statement::evaluate(operand)], Box::new(empty))
            } else {
                ExpressionKind::Convert(Box::new(operand))
            };
            *value = Expression { id, ..Expression::new(kind, span) };
        }
    }
    value.ty = target.clone();
}

struct Resolver<'a> {
    program: &'a mut Program,
    solution: &'a Solution,
    function: FunctionId,
    /// The narrowed variables that proved needless, with the variables that they stand for.
    aliases: HashMap<VariableId, VariableId>,
}

impl VisitorMut for Resolver<'_> {
    fn block(&mut self, block: &mut Block) {
        for mut statement in std::mem::take(block) {
            if let StatementKind::Let(variable, _) | StatementKind::Assign(variable, _) =
                statement.kind
                && self.solution.disposed.contains(&variable)
            {
                continue;
            }
            walk_statement_mut(self, &mut statement);
            match &mut statement.kind {
                StatementKind::Let(
                    narrowed,
                    Some(Expression { kind: ExpressionKind::Present(_, operands), .. }),
                ) => {
                    self.aliases.extend(Some(*narrowed).zip(operands[0].as_variable()));
                    continue;
                }
                StatementKind::Let(variable, Some(value))
                | StatementKind::Assign(variable, value) => {
                    coerce(value, &self.program.variables[*variable].ty);
                }
                StatementKind::Return(Some(value)) => {
                    coerce(value, &self.program.functions[self.function].result)
                }
                StatementKind::ForEach(each) => self.widen_item(each),
                _ => {}
            }
            block.push(statement);
        }
    }

    fn expression(&mut self, expression: &mut Expression) {
        self.drop_methods(expression);
        let operand_sites = operations::operand_sites(expression);
        walk_expression_mut(self, expression);
        expression.ty = self.solution.type_of(expression.id).clone();
        let (ty, span) = (&expression.ty, expression.span);
        match &mut expression.kind {
            ExpressionKind::Literal(Literal::Absent) => expression.ty = Type::Unit,
            ExpressionKind::Variable(variable, _) => {
                *variable = self.aliases.get(variable).copied().unwrap_or(*variable);
            }
            ExpressionKind::Present(check, operands) if operands[0].ty != *ty => {
                expression.kind = ExpressionKind::Library(check, std::mem::take(operands));
            }
            ExpressionKind::List(items, _) => {
                if let Type::Named(_, element) = ty {
                    items.iter_mut().for_each(|item| coerce(item, &element[0]));
                }
            }
            ExpressionKind::Object(fields, _) | ExpressionKind::Record(_, fields) => {
                for (name, value) in fields.iter_mut() {
                    coerce(value, &self.field_type(ty, name));
                }
                if let ExpressionKind::Object(_, Some(Class { value: Some(class), .. })) =
                    &mut expression.kind
                {
                    coerce(class, &Type::Dynamic);
                }
            }
            ExpressionKind::Function(function) if matches!(ty, Type::Closure(..)) => {
                self.program.functions[*function].form = FunctionForm::Typed;
            }
            ExpressionKind::Call(function, operands) => {
                for (binding, operand) in self.program.functions[*function].bindings().zip(operands)
                {
                    coerce(operand, &self.program.variables[binding].ty);
                }
            }
            ExpressionKind::If(_, then, otherwise) => {
                coerce(then, ty);
                coerce(otherwise, ty);
            }
            ExpressionKind::Concat(parts) => *parts = operations::join_parts(std::mem::take(parts)),
            ExpressionKind::Operation(operation, operands) => {
                let (site, operands) = (Site::Own(expression.id), std::mem::take(operands));
                let id = expression.id;
                *expression =
                    self.operation(site, &operation.clone(), operands, &operand_sites, span);
                expression.id = id;
            }
            ExpressionKind::Choose(choice, left, right) => {
                let (choice, ty, id) = (choice.clone(), ty.clone(), expression.id);
                *expression =
                    self.choose(&choice, operand_sites[0], [left.take(), right.take()], ty, span);
                expression.id = id;
            }
            _ => {}
        }
    }
}

impl Resolver<'_> {
    /// Takes from an object literal what only inference, or only its dynamic form, has a use for.
    fn drop_methods(&self, literal: &mut Expression) {
        let ExpressionKind::Object(fields, class) = &mut literal.kind else { return };
        class.iter_mut().for_each(|class| class.methods.clear());
        if let Type::Record(record) = *self.solution.type_of(literal.id) {
            let declared = &self.program.records[record].fields;
            fields.retain(|(name, _)| declared.iter().any(|field| field.name == *name));
            literal.kind = ExpressionKind::Record(record, std::mem::take(fields));
        }
    }

    fn field_type(&self, record: &Type, name: &str) -> Type {
        let Type::Record(record) = record else { return Type::Dynamic };
        let field = self.program.records[*record].fields.iter().find(|field| field.name == name);
        field.map_or(Type::Dynamic, |field| field.ty.clone())
    }

    /// Evaluates a value into a temporary at the end of `block`, and gives a read of it.
    fn bind(&mut self, name: &str, value: Expression, block: &mut Block) -> Expression {
        let ty = value.ty.clone();
        let read = self.program.bind(name, value, block).typed(ty.clone());
        read.as_variable()
            .into_iter()
            .for_each(|variable| self.program.variables[variable].ty = ty.clone());
        read
    }

    /// Converts the item of a loop whose variable has a wider type.
    fn widen_item(&mut self, each: &mut ForEach) {
        let Type::Iterator { item, .. } = &each.iterable.ty else { return };
        let variable = self.program.variables[each.variable].clone();
        if variable.ty != **item {
            let narrow = self.program.add_temporary(&variable.name, variable.span);
            self.program.variables[narrow].ty = (**item).clone();
            let mut value = Expression::variable(narrow, variable.span).typed((**item).clone());
            coerce(&mut value, &variable.ty);
            each.body.insert(0, Statement::declare(each.variable, Some(value), variable.span));
            each.variable = narrow;
        }
    }
}
