//! Constructors. A script fills an empty instance in, where Rust has to make it whole.
//!
//! The statements that only set and read fields work on variables instead, as do those of the
//! parents' constructors. The instance is made ahead of the first statement that needs it.

use std::collections::{HashMap, HashSet, VecDeque};

use indexmap::IndexMap;
use la_arena::RawIdx;

use super::Classes;
use super::uses::{Use, Uses};
use crate::facts::calls::calls_in;
use crate::facts::control::{Jump, escaping_jumps, is_pure};
use crate::facts::survey::Survey;
use crate::ir::visit::{Node, Tree, rewrite_blocks, rewrite_expressions};
use crate::ir::{
    Block, Candidate, ClassId, Expression, ExpressionKind, Function, FunctionId, MemberKind,
    Program, Renaming, Statement, StatementKind, VariableId,
};
use crate::source::Span;

/// Defines a constructor for each class that has instances, and gives the variables that hold them.
pub(super) fn make(
    program: &mut Program,
    classes: &Classes,
    uses: &Uses,
) -> HashMap<ClassId, VariableId> {
    let parents: HashSet<ClassId> =
        program.classes.values().flat_map(|class| class.lineage.iter().skip(1)).copied().collect();
    let mut constructors = HashMap::new();
    let mut ahead_of: HashMap<VariableId, Statement> = HashMap::new();
    for (&variable, &id) in &classes.held {
        let class = &program.classes[id];
        // Even if nothing makes one, the methods need an instance to give `this` its type.
        let is_leaf = !parents.contains(&id)
            && class.members.iter().any(|own| !matches!(own.kind, MemberKind::Static { .. }));
        if class.cause.is_some() || !(is_leaf || uses.constructed.contains(&id)) {
            continue;
        }
        let (span, name) = (class.span, format!("new_{}", class.name));
        let method_name = if class.lineage.len() == 1 { "new".to_owned() } else { name.clone() };
        let own = class.members.iter().find(|member| member.kind == MemberKind::Constructor);
        let place = own.map_or(variable, |member| member.variable);
        let first_own = RawIdx::from(program.variables.len() as u32);
        let function = match classes.initialiser(program, id) {
            Some((_, initialiser)) => program.copy_function(initialiser),
            None => program.functions.alloc(Function { span, ..Function::default() }),
        };
        let this = program.functions[function].receiver.take();
        let this = this.unwrap_or_else(|| program.add_variable("this", span));
        program.rewrite(function, |program, body| {
            let (fields, block) = (IndexMap::new(), Block::new());
            *body =
                Builder { program, classes, class: id, level: id, first_own, this, fields, block }
                    .build(body.split_off(0));
        });
        program.functions[function].method_name = Some(method_name);
        program.functions[function].is_constructor = true;
        let holder = program.add_temporary(&name, span);
        let definition = Expression::new(ExpressionKind::Function(function), span);
        ahead_of.insert(
            place,
            Statement::declare(holder, Some(definition), program.functions[function].span),
        );
        constructors.insert(id, holder);
    }
    for module in program.modules.values() {
        let body = &mut program.functions[module.body].body;
        for statement in std::mem::take(body) {
            if let StatementKind::Let(own, Some(_)) | StatementKind::Assign(own, _) = statement.kind
            {
                body.extend(ahead_of.remove(&own));
            }
            body.push(statement);
        }
    }
    constructors
}

/// The functions that are called by something other than an initialiser that is itself not called.
pub(super) fn called_functions(program: &Program, survey: &Survey) -> HashSet<FunctionId> {
    let members = program.classes.values().flat_map(|class| &class.members);
    let holders: HashSet<VariableId> =
        members.filter(|own| own.kind == MemberKind::Constructor).map(|own| own.variable).collect();
    let mut initialisers = HashSet::new();
    for statement in program.modules.values().flat_map(|own| &program.functions[own.body].body) {
        if let StatementKind::Let(variable, Some(value)) = &statement.kind
            && holders.contains(variable)
        {
            initialisers.extend(value.as_function());
        }
    }
    let mut called = HashSet::new();
    let mut pending = survey.functions.clone();
    pending.retain(|function| !initialisers.contains(function));
    while let Some(function) = pending.pop() {
        pending.extend(calls_in(program, function).into_iter().filter(|&own| called.insert(own)));
    }
    called
}

struct Builder<'a> {
    program: &'a mut Program,
    classes: &'a Classes,
    class: ClassId,
    /// The last class whose constructor was taken in. Only one further up can follow.
    level: ClassId,
    /// The variables from this one on were made for the constructor.
    first_own: RawIdx,
    this: VariableId,
    /// The variable that stands for each field that is set so far.
    fields: IndexMap<String, VariableId>,
    block: Block,
}

impl Builder<'_> {
    fn build(mut self, body: Block) -> Block {
        let span = self.program.variables[self.this].span;
        let mut rest = VecDeque::from(body);
        while let Some(statement) = rest.pop_front() {
            if let Some(inlined) = self.inherited_part(&statement) {
                inlined.into_iter().rev().for_each(|own| rest.push_front(own));
            } else if let Err(statement) = self.prepare(statement) {
                rest.push_front(*statement);
                break;
            }
        }
        let instance = self.instance(span);
        if rest.is_empty() {
            self.block.push(Statement::returning(instance));
            return self.block;
        }
        let mut rest = Block::from(rest);
        let this = Expression::variable(self.this, span);
        rewrite_blocks(&mut rest, |block| {
            for mut statement in std::mem::take(block) {
                if let StatementKind::Return(value) = &mut statement.kind {
                    block.extend(value.replace(this.clone()).map(Statement::evaluate));
                }
                block.push(statement);
            }
        });
        self.block.push(Statement::declare(self.this, Some(instance), span));
        self.block.extend(rest.into_iter().chain([Statement::returning(this)]));
        self.block
    }

    /// The statements of the parent's constructor, if this one calls it.
    fn inherited_part(&mut self, statement: &Statement) -> Option<Block> {
        let StatementKind::Expression(call) = &statement.kind else { return None };
        let (class, Use::Inherited(parent)) = self.classes.use_in(self.program, call)? else {
            return None;
        };
        let (_, operands) = call.as_operation()?;
        let is_initialiser = self.classes.initialiser(self.program, class)?.1 == parent
            && self.program.classes[self.level].lineage[1..].contains(&class);
        let returns = escaping_jumps(&self.program.functions[parent].body).contains(&Jump::Return);
        if !is_initialiser || returns || operands[0].as_variable() != Some(self.this) {
            return None;
        }
        self.level = class;
        let copy = self.program.copy_function(parent);
        let Function { receiver, parameters, mut body, .. } =
            std::mem::take(&mut self.program.functions[copy]);
        let mut renaming = Renaming::of(receiver.map(|receiver| (receiver, self.this)));
        let mut arguments = operands[3..].iter().cloned();
        let are_plain = operands[3..].iter().all(is_pure);
        let mut block = Block::new();
        for parameter in parameters {
            let argument = arguments.next().unwrap_or_else(|| Expression::absent(call.span));
            let is_read_only = self.mentions(&body[..], parameter) == self.reads(&body, parameter);
            match argument
                .as_variable()
                .filter(|&own| is_read_only && are_plain && self.is_own(own))
            {
                Some(same) => _ = renaming.variables.insert(parameter, same),
                None if argument.as_literal().is_some() && is_read_only => {
                    rewrite_expressions(&mut body, |own| {
                        if own.as_variable() == Some(parameter) {
                            *own = argument.clone();
                        }
                    });
                }
                None => block.push(Statement::declare(parameter, Some(argument), call.span)),
            }
        }
        self.program.rename(&mut body, &mut renaming);
        block.extend(body);
        Some(block)
    }

    /// Whether only the constructor's own statements can change a variable.
    fn is_own(&self, variable: VariableId) -> bool {
        variable.into_raw() >= self.first_own
    }

    /// How often a variable is read, outside the functions that some code defines.
    fn reads(&self, code: &[Statement], variable: VariableId) -> usize {
        let mut count = 0;
        code.for_each(|node| {
            count += usize::from(
                matches!(node, Node::Expression(own) if own.as_variable() == Some(variable)),
            );
        });
        count
    }

    /// How often a variable is read or assigned, also in the functions that some code defines.
    fn mentions(&self, code: &(impl Tree + ?Sized), variable: VariableId) -> usize {
        let mut count = 0;
        code.for_each(|node| {
            count += usize::from(node.mentioned_variable() == Some(variable));
            if let Node::Expression(Expression { kind: ExpressionKind::Function(inner), .. }) = node
            {
                count += self.mentions(&self.program.functions[*inner].body[..], variable);
            }
        });
        count
    }

    /// The key of the field that an operation reads or writes on `this`, and whether it writes.
    fn field_in<'tree>(&self, expression: &'tree Expression) -> Option<(&'tree str, bool)> {
        let (candidate @ (Candidate::Field | Candidate::SetField), [object, key, ..]) =
            expression.as_operation()?
        else {
            return None;
        };
        let (key, methods) = (key.as_key()?, &self.program.classes[self.class].methods);
        (object.as_variable() == Some(self.this) && methods.iter().all(|own| own.name != key))
            .then_some((key, matches!(candidate, Candidate::SetField)))
    }

    /// Takes in a statement that can do without the instance, or else hands it back.
    fn prepare(&mut self, mut statement: Statement) -> Result<(), Box<Statement>> {
        let added = match &statement.kind {
            StatementKind::Expression(write) => self.field_in(write),
            _ => None,
        };
        let added = added.filter(|&(key, writes)| writes && !self.fields.contains_key(key));
        let added = added.map(|(key, _)| key.to_owned());
        let mut accesses = usize::from(added.is_some());
        statement.for_each(|node| {
            if let Node::Expression(access) = node {
                let is_known =
                    self.field_in(access).is_some_and(|(key, _)| self.fields.contains_key(key));
                accesses += usize::from(is_known);
            }
        });
        let leaves = !escaping_jumps(std::slice::from_ref(&statement)).is_empty();
        if leaves || accesses != self.mentions(&statement, self.this) {
            return Err(Box::new(statement));
        }
        let span = statement.span;
        let field = added.map(|key| {
            let variable = self.program.add_temporary(&key, span);
            if let StatementKind::Expression(Expression {
                kind: ExpressionKind::Operation(_, operands),
                ..
            }) = &mut statement.kind
            {
                statement = Statement::declare(variable, Some(operands[2].take()), span);
            }
            (key, variable)
        });
        let mut block = vec![statement];
        rewrite_expressions(&mut block, |access| {
            let Some(&variable) = self.field_in(access).and_then(|(key, _)| self.fields.get(key))
            else {
                return;
            };
            let ExpressionKind::Operation(_, operands) = &mut access.kind else { return };
            *access = match operands.get_mut(2).map(Expression::take) {
                Some(value) => {
                    Expression::absent(span).after(vec![Statement::assign(variable, value, span)])
                }
                None => Expression::variable(variable, access.span),
            };
        });
        self.block.append(&mut block);
        self.fields.extend(field);
        Ok(())
    }

    /// The literal, into which the last values move while that keeps their order.
    fn instance(&mut self, span: Span) -> Expression {
        let mut fields: Vec<(String, Expression)> = Vec::new();
        // Once a value with an effect has stayed behind, no earlier one may pass it.
        let mut end = self.block.len();
        for (key, variable) in std::mem::take(&mut self.fields).into_iter().rev() {
            let is_it = |own: &Statement| own.declared_variable() == Some(variable);
            let position = self.block.iter().position(is_it).expect("each field is declared");
            let later = &self.block[position + 1..];
            let mut value = Expression::variable(variable, span);
            let is_unused = self.mentions(later, variable) == 0
                && fields.iter().all(|(_, other)| self.mentions(other, variable) == 0);
            let is_last = position < end && later.iter().all(Statement::is_trivia);
            if let StatementKind::Let(_, Some(own)) = &self.block[position].kind
                && is_unused
                && (is_last || self.is_steady(own, later))
            {
                value = own.clone();
                self.block.remove(position);
            } else {
                end = 0;
            }
            fields.push((key, value));
        }
        fields.reverse();
        Expression::new(ExpressionKind::Instance(self.class, fields), span)
    }

    /// Whether a value would be the same after some statements.
    fn is_steady(&self, value: &Expression, later: &[Statement]) -> bool {
        match value.as_variable() {
            Some(own) => self.is_own(own) && self.mentions(later, own) == self.reads(later, own),
            None => value.as_literal().is_some(),
        }
    }
}
