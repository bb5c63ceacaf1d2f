//! Constants. One that follows from literals becomes a Rust `const`. Any other is computed before
//! `run` starts, provided that `run` can reach a use of it.

use std::collections::{HashMap, HashSet};
use std::mem;
use std::rc::Rc;

use tree_sitter::Node;

use super::declarations::is_constant_name;
use super::functions::{Frame, FrameKind};
use super::lowering::{Checked, Lowering, Value};
use super::names::Symbol;
use super::types::Type;
use crate::dialects::common::tree::{field, fields};
use crate::ir::{
    self, Block, Candidate, Expression, ExpressionKind, Literal, Statement, StatementKind,
    VariableId,
};
use crate::source::Span;

#[derive(Debug)]
pub(super) struct Constant {
    pub variable: VariableId,
    ty: Type,
    known: Option<Literal>,
    /// Whether the variable is a function that gives the value, which any thread may call.
    is_function: bool,
}

/// What must be computed before `run`.
#[derive(Default)]
pub(super) struct Startup {
    /// The function or constant being lowered. The entry's `run` is `None`.
    pub current: Option<VariableId>,
    /// The functions and constants that each one mentions.
    mentions: HashMap<Option<VariableId>, Vec<VariableId>>,
    /// The computed constants, under the span of the statement that computes each.
    computed: HashMap<Span, VariableId>,
    /// `SCRIPT`, once something has used it.
    script_path: Option<Rc<Constant>>,
    prologue: Block,
}

impl Startup {
    pub(super) fn mention(&mut self, item: VariableId) {
        self.mentions.entry(self.current).or_default().push(item);
    }

    /// The statements that go ahead of all others.
    pub(super) fn take_prologue(&mut self) -> Block {
        mem::take(&mut self.prologue)
    }

    fn reached_from_run(&mut self) -> HashSet<VariableId> {
        let mut reached = HashSet::new();
        let mut pending = vec![None];
        while let Some(item) = pending.pop() {
            let mentioned = self.mentions.remove(&item).unwrap_or_default();
            pending.extend(mentioned.into_iter().filter(|&item| reached.insert(item)).map(Some));
        }
        reached
    }
}

impl Constant {
    fn read(&self, span: Span) -> Value {
        let mut code = Expression::variable(self.variable, span);
        if self.is_function {
            code = Expression::operation(Candidate::Call, vec![code], span);
        }
        Value { known: self.known.clone(), ..Value::new(code, self.ty.clone()) }
    }
}

/// Whether a Rust `const` can be written the way the script wrote this, as in `60 * 60`.
fn is_formula(expression: &Expression) -> bool {
    match &expression.kind {
        ExpressionKind::Literal(_) | ExpressionKind::Variable(..) => true,
        ExpressionKind::Operation(operation, operands) => {
            matches!(*operation.candidates, [Candidate::Native(_, ir::Type::Int | ir::Type::Float)])
                && operands.iter().all(is_formula)
        }
        _ => false,
    }
}

impl Lowering<'_> {
    /// `const { LIMIT = 10 }`
    pub(super) fn constant_declaration(&mut self, node: Node<'_>, block: &mut Block) -> Checked {
        for constant in fields(node, "constant") {
            self.unit.trivia.before(constant, block);
            self.constant(node, field(constant, "name"), field(constant, "value"), block)?;
        }
        Ok(())
    }

    /// `const 1 << IOTA { READ WRITE }`
    pub(super) fn enumeration(&mut self, node: Node<'_>, block: &mut Block) -> Checked {
        for (iota, name) in (0..).zip(fields(node, "name")) {
            self.unit.trivia.before(name, block);
            self.iota = Some(iota);
            let outcome = self.constant(node, name, field(node, "value"), block);
            self.iota = None;
            outcome?;
        }
        Ok(())
    }

    fn constant(
        &mut self,
        declaration: Node<'_>,
        name: Node<'_>,
        expression: Node<'_>,
        block: &mut Block,
    ) -> Checked {
        let text = self.text(name);
        if !is_constant_name(text) {
            return self.refuse(name, "the name of a constant has only capitals, digits and `_`");
        }
        let is_predefined = matches!(text, "IOTA" | "SCRIPT");
        let is_declared = self.unit.names.constant(text).is_some();
        if is_predefined || is_declared || self.builtins.constant(text).is_some() {
            return self.refuse(name, format!("there is already a constant `{text}`"));
        }

        let variable = self.program.add_variable(text, self.span(name));
        self.startup.current = Some(variable);
        self.frame = Frame::new(FrameKind::Run, "run", Type::Nothing);
        let value = self.expression(expression)?;
        if !value.ty.is_basic() {
            let message =
                format!("a constant is an int, float, bool, char or str, not {}", value.ty);
            return self.refuse(expression, message);
        }
        let constant = self.define_constant(variable, value, block);
        if constant.known.is_none() {
            self.startup.computed.insert(self.span(name), variable);
        }
        self.declare(declaration, name, Symbol::Constant(constant));
        Ok(())
    }

    fn define_constant(
        &mut self,
        variable: VariableId,
        value: Value,
        block: &mut Block,
    ) -> Rc<Constant> {
        let span = self.program.variables[variable].span;
        let is_const = value.known.as_ref().is_some_and(Literal::suits_const);
        let is_function = self.needs.threads && !is_const;
        self.unit.needs_loading |= !is_const;
        let constant =
            Constant { variable, ty: value.ty.clone(), known: value.known.clone(), is_function };
        if is_function {
            // A `static` belongs to one thread, so the library keeps the value for all of them.
            let name = self.program.variables[variable].name.clone();
            let key = format!("{name} of file {}", self.unit.file.source.id.0);
            let ty = value.ty.clone();
            let operands = vec![Expression::text(key, span), self.thunk(None, value)];
            let remembered = Value::new(self.call("constant", operands, span), ty);
            let getter = self.thunk(Some(name), remembered);
            block.push(Statement::declare(variable, Some(getter), span));
            block.push(Statement::evaluate(constant.read(span).code));
        } else {
            self.program.variables[variable].declared_type = Some(value.ty.representation());
            // A formula that overflows needs a `static`, which only the entry's own thread is sure to see.
            let keeps_formula = self.unit.is_entry()
                && !self.needs.threads
                && self.iota.is_none()
                && is_formula(&value.code);
            let (first, computation) = match value.known {
                Some(_) if keeps_formula => (Some(value.code), None),
                Some(literal) => (Some(Expression::literal(literal, span)), None),
                None => (None, Some(Statement::assign(variable, value.code, span))),
            };
            block.push(Statement::declare(variable, first, span));
            block.extend(computation);
        }
        Rc::new(constant)
    }

    /// The value of a name in capitals.
    pub(super) fn constant_value(&mut self, node: Node<'_>) -> Checked<Value> {
        let (name, span) = (self.text(node), self.span(node));
        if let Some(constant) = self.unit.names.constant(name).cloned() {
            self.startup.mention(constant.variable);
            return Ok(constant.read(span));
        }
        if let Some((signature, ty)) = self.builtins.constant(name) {
            return Ok(Value::new(Expression::operation(signature, Vec::new(), span), ty));
        }
        match (name, self.iota) {
            ("SCRIPT", _) => Ok(self.script_path(span).read(span)),
            ("IOTA", Some(iota)) => Ok(Value::literal(Literal::Int(iota), span)),
            ("IOTA", None) => {
                self.refuse(node, "`IOTA` belongs between `const` and a list of names")
            }
            _ => self.refuse(node, format!("there is no constant `{name}`")),
        }
    }

    /// The absolute path of the entry script, found before the script can change its folder.
    fn script_path(&mut self, span: Span) -> Rc<Constant> {
        if let Some(constant) = &self.startup.script_path {
            return Rc::clone(constant);
        }
        let variable = self.program.add_variable("SCRIPT", span);
        let path = Value::text(&self.entry_name(), span);
        let absolute = self.builtin("AbsPath", vec![path], span);
        let mut prologue = Block::new();
        let constant = self.define_constant(variable, absolute, &mut prologue);
        self.startup.prologue = prologue;
        Rc::clone(self.startup.script_path.insert(constant))
    }

    /// Takes out the computation of each constant that `run` has no way to use.
    pub(super) fn drop_unused_constants(&mut self) {
        let reached = self.startup.reached_from_run();
        let is_needed = |statement: &Statement| {
            matches!(statement.kind, StatementKind::Let(..))
                || self
                    .startup
                    .computed
                    .get(&statement.span)
                    .is_none_or(|own| reached.contains(own))
        };
        for (_, module) in self.program.modules.iter() {
            self.program.functions[module.body].body.retain(is_needed);
        }
    }
}
