//! Constructors that lowerings and passes share.

use la_arena::Arena;

use super::visit::rewrite_expressions;
use super::{
    Block, Candidate, Choice, Conventions, Expression, ExpressionId, ExpressionKind, Function,
    FunctionForm, FunctionId, Label, LabelId, Literal, Logic, Module, ModuleId, Operation, Program,
    Statement, StatementKind, Test, Type, Usage, Variable, VariableId,
};
use crate::source::{FileId, Span};

impl Program {
    pub(crate) fn new(conventions: Conventions) -> Self {
        Self {
            conventions,
            boundary: super::Boundary::default(),
            modules: Arena::new(),
            functions: Arena::new(),
            variables: Arena::new(),
            classes: Arena::new(),
            records: Arena::new(),
            aliases: Vec::new(),
            labels: Arena::new(),
            warnings: Vec::new(),
        }
    }

    /// Adds a module with an empty top level, so that others can refer to it before it is lowered.
    pub(crate) fn add_module(&mut self, name: &str, file: FileId) -> ModuleId {
        let span = Span { file, start: 0, end: 0 };
        let body = Function { span, form: FunctionForm::ModuleBody, ..Function::default() };
        let body = self.functions.alloc(body);
        let module = self.modules.alloc(Module { name: name.to_owned(), body });
        self.functions[body].module = Some(module);
        module
    }

    pub(crate) fn set_module_body(&mut self, module: ModuleId, body: Block) {
        self.functions[self.modules[module].body].body = body;
    }

    pub(crate) fn add_variable(&mut self, name: &str, span: Span) -> VariableId {
        self.variables.alloc(Variable { name: name.to_owned(), span, ..Variable::default() })
    }

    pub(crate) fn add_typed_variable(&mut self, name: &str, ty: Type, span: Span) -> VariableId {
        let variable = self.add_variable(name, span);
        self.variables[variable].declared_type = Some(ty);
        variable
    }

    /// Adds a variable that the script has no name for. Name it after what it holds.
    pub(crate) fn add_temporary(&mut self, name: &str, span: Span) -> VariableId {
        let variable = self.add_variable(name, span);
        self.variables[variable].is_temporary = true;
        variable
    }

    /// Adds a temporary of a known type, for a pass that runs after inference.
    pub(crate) fn add_resolved(&mut self, name: &str, ty: &Type, span: Span) -> VariableId {
        let variable = self.add_temporary(name, span);
        self.variables[variable].ty = ty.clone();
        variable
    }

    /// A read of a variable that has its type already.
    pub(crate) fn read(&self, variable: VariableId, span: Span) -> Expression {
        Expression::variable(variable, span).typed(self.variables[variable].ty.clone())
    }

    pub(crate) fn add_label(&mut self, name: Option<&str>) -> LabelId {
        self.labels.alloc(Label { name: name.map(str::to_owned), is_written: false })
    }

    /// Adds a function and gives the expression that defines it.
    pub(crate) fn define(&mut self, function: Function) -> Expression {
        let span = function.span;
        Expression::new(ExpressionKind::Function(self.functions.alloc(function)), span)
    }

    /// Defines a `fn` that a pass has made, below the comment that opens a module.
    pub(crate) fn define_item(&mut self, function: FunctionId, module: ModuleId) {
        self.functions[function].module = Some(module);
        let span = self.functions[function].span;
        let definition =
            Expression::new(ExpressionKind::Function(function), span).typed(Type::Unit);
        let body = &mut self.functions[self.modules[module].body].body;
        let heading = body.iter().take_while(|own| own.comment_text().is_some()).count();
        let start =
            if body.get(heading).is_some_and(Statement::is_trivia) { heading + 1 } else { 0 };
        body.insert(start, Statement::evaluate(definition));
    }

    /// Makes `value` safe to clone and evaluate more than once, by binding it in `prologue` unless
    /// it is a literal or a variable. The caller sees to it that such a variable stays unchanged.
    pub(crate) fn reusable(
        &mut self,
        name: &str,
        value: Expression,
        prologue: &mut Block,
    ) -> Expression {
        match value.kind {
            ExpressionKind::Literal(_) | ExpressionKind::Key(_) | ExpressionKind::Variable(..) => {
                value
            }
            _ => self.bind(name, value, prologue),
        }
    }

    /// Evaluates `value` into a temporary at the end of `prologue`, and gives a read of it.
    pub(crate) fn bind(
        &mut self,
        name: &str,
        value: Expression,
        prologue: &mut Block,
    ) -> Expression {
        let span = value.span;
        let temporary = self.add_temporary(name, span);
        prologue.push(Statement::declare(temporary, Some(value), span));
        Expression::variable(temporary, span)
    }

    /// Gives every expression an id of its own, from one up, and says how many ids there are.
    pub(crate) fn number_expressions(&mut self) -> usize {
        let mut last = ExpressionId::default();
        for function in self.functions.values_mut() {
            rewrite_expressions(&mut function.body, |expression| {
                last.0 += 1;
                expression.id = last;
            });
        }
        last.index() + 1
    }

    /// Lends out a function's body, so that a pass can change it and the program together.
    pub(crate) fn rewrite(&mut self, id: FunctionId, pass: impl FnOnce(&mut Self, &mut Block)) {
        let mut body = std::mem::take(&mut self.functions[id].body);
        pass(self, &mut body);
        self.functions[id].body = body;
    }
}

impl Expression {
    pub(crate) fn new(kind: ExpressionKind, span: Span) -> Self {
        Self { kind, span, id: ExpressionId::default(), ty: Type::Dynamic }
    }

    pub(crate) fn literal(literal: Literal, span: Span) -> Self {
        Self::new(ExpressionKind::Literal(literal), span)
    }

    pub(crate) fn absent(span: Span) -> Self {
        Self::literal(Literal::Absent, span)
    }

    /// What a variable or result holds when the script gives it nothing.
    pub(crate) fn initial(declared: Option<Type>, span: Span) -> Self {
        declared
            .map_or_else(|| Self::absent(span), |ty| Self::new(ExpressionKind::Default(ty), span))
    }

    pub(crate) fn text(text: impl Into<String>, span: Span) -> Self {
        Self::literal(Literal::Text(text.into()), span)
    }

    pub(crate) fn key(name: impl Into<String>, span: Span) -> Self {
        Self::new(ExpressionKind::Key(name.into()), span)
    }

    pub(crate) fn variable(variable: VariableId, span: Span) -> Self {
        Self::new(ExpressionKind::Variable(variable, Usage::Keep), span)
    }

    pub(crate) fn operation(
        operation: impl Into<Operation>,
        operands: Vec<Self>,
        span: Span,
    ) -> Self {
        Self::new(ExpressionKind::Operation(operation.into(), operands), span)
    }

    pub(crate) fn logical(logic: Logic, left: Self, right: Self, span: Span) -> Self {
        Self::new(ExpressionKind::Logical(logic, Box::new(left), Box::new(right)), span)
    }

    pub(crate) fn negation(operand: Self, span: Span) -> Self {
        Self::new(ExpressionKind::Not(Box::new(operand)), span)
    }

    pub(crate) fn choose(choice: Choice, left: Self, right: Self, span: Span) -> Self {
        Self::new(ExpressionKind::Choose(choice, Box::new(left), Box::new(right)), span)
    }

    pub(crate) fn conditional(condition: Self, then: Self, otherwise: Self, span: Span) -> Self {
        Self::new(
            ExpressionKind::If(Box::new(condition), Box::new(then), Box::new(otherwise)),
            span,
        )
    }

    /// This value after the statements of `prologue`, if there are any.
    pub(crate) fn after(self, prologue: Block) -> Self {
        if prologue.is_empty() {
            return self;
        }
        let span = self.span;
        Self::new(ExpressionKind::Block(prologue, Box::new(self)), span)
    }

    /// This value as a `Bool`. Operators that yield an operand become plain logic.
    pub(crate) fn into_condition(self, truthiness: &Operation) -> Self {
        let span = self.span;
        let logic = match self.kind {
            ExpressionKind::Choose(Choice::Truthy(_), ..) => Logic::Or,
            ExpressionKind::Choose(Choice::Falsy(_), ..) => Logic::And,
            ExpressionKind::Logical(..)
            | ExpressionKind::Not(_)
            | ExpressionKind::Literal(Literal::Bool(_)) => return self,
            _ => return Self::operation(truthiness.clone(), vec![self], span),
        };
        match self.kind {
            ExpressionKind::Choose(_, left, right) => Self::logical(
                logic,
                left.into_condition(truthiness),
                right.into_condition(truthiness),
                span,
            ),
            _ => self,
        }
    }

    /// The variable that this expression reads, if that is all it does.
    pub(crate) fn as_variable(&self) -> Option<VariableId> {
        match self.kind {
            ExpressionKind::Variable(variable, _) => Some(variable),
            _ => None,
        }
    }

    pub(crate) fn as_literal(&self) -> Option<&Literal> {
        match &self.kind {
            ExpressionKind::Literal(literal) => Some(literal),
            _ => None,
        }
    }

    pub(crate) fn as_key(&self) -> Option<&str> {
        match &self.kind {
            ExpressionKind::Key(name) => Some(name),
            _ => None,
        }
    }

    pub(crate) fn as_function(&self) -> Option<FunctionId> {
        match self.kind {
            ExpressionKind::Function(function) => Some(function),
            _ => None,
        }
    }

    /// The first candidate and the operands, if this is an operation.
    pub(crate) fn as_operation(&self) -> Option<(&Candidate, &[Self])> {
        match &self.kind {
            ExpressionKind::Operation(operation, operands) => {
                Some((operation.candidates.first()?, operands))
            }
            _ => None,
        }
    }

    /// Takes the expression out of its place, for a pass that puts another there.
    pub(crate) fn take(&mut self) -> Self {
        std::mem::replace(self, Self::absent(self.span))
    }

    /// Whether this typed value is `None`, or the absent `Value`.
    pub(crate) fn absence_test(self) -> Self {
        let span = self.span;
        Self::new(ExpressionKind::IsAbsent(Box::new(self)), span).typed(Type::Bool)
    }

    /// Whether this typed value matches a pattern.
    pub(crate) fn is(self, test: Test) -> Self {
        let span = self.span;
        Self::new(ExpressionKind::Is(Box::new(self), test), span).typed(Type::Bool)
    }

    /// What is in this `Option`, which is known to be there.
    pub(crate) fn unwrapped(self) -> Self {
        let (span, ty) = (self.span, self.ty.present().clone());
        Self::new(ExpressionKind::Unwrap(Box::new(self)), span).typed(ty)
    }

    pub(crate) fn typed(self, ty: Type) -> Self {
        Self { ty, ..self }
    }
}

impl Statement {
    pub(crate) fn new(kind: StatementKind, span: Span) -> Self {
        Self { kind, span }
    }

    pub(crate) fn declare(variable: VariableId, value: Option<Expression>, span: Span) -> Self {
        Self::new(StatementKind::Let(variable, value), span)
    }

    pub(crate) fn assign(variable: VariableId, value: Expression, span: Span) -> Self {
        Self::new(StatementKind::Assign(variable, value), span)
    }

    /// Evaluates for effect. The passes flatten a `Block`, `If` or `Choose` here into statements
    /// and drop the unused read that ends it, so a lowering need not know whether a value is used.
    pub(crate) fn evaluate(expression: Expression) -> Self {
        let span = expression.span;
        Self::new(StatementKind::Expression(expression), span)
    }

    /// Stands where the types show that control cannot get.
    pub(crate) fn unreachable(span: Span) -> Self {
        Self::evaluate(Expression::initial(Some(Type::Never), span).typed(Type::Never))
    }

    pub(crate) fn returning(value: Expression) -> Self {
        let span = value.span;
        Self::new(StatementKind::Return(Some(value)), span)
    }

    pub(crate) fn branch(condition: Expression, then: Block, otherwise: Block, span: Span) -> Self {
        Self::new(StatementKind::If { condition, then, otherwise }, span)
    }
}
