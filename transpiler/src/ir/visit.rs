//! Walking the tree. A walk stays in one function: it does not enter function definitions.

use super::{
    Block, Expression, ExpressionKind, FunctionForm, FunctionId, Program, Statement, StatementKind,
    VariableId,
};

/// Declares a visitor trait and its walks, once for shared and once for mutable references.
macro_rules! visitor {
    ($visitor:ident, $block:ty, $walk_block:ident, $walk_statement:ident, $walk_expression:ident $(, $mutable:tt)?) => {
        /// Each method walks the children by default, in the order of evaluation.
        pub(crate) trait $visitor: Sized {
            fn block(&mut self, block: &$($mutable)? $block) {
                $walk_block(self, block);
            }

            fn statement(&mut self, statement: &$($mutable)? Statement) {
                $walk_statement(self, statement);
            }

            fn expression(&mut self, expression: &$($mutable)? Expression) {
                $walk_expression(self, expression);
            }
        }

        pub(crate) fn $walk_block(visitor: &mut impl $visitor, block: &$($mutable)? $block) {
            for statement in block {
                visitor.statement(statement);
            }
        }

        pub(crate) fn $walk_statement(visitor: &mut impl $visitor, statement: &$($mutable)? Statement) {
            match &$($mutable)? statement.kind {
                StatementKind::Let(_, Some(value))
                | StatementKind::Assign(_, value)
                | StatementKind::Expression(value)
                | StatementKind::Return(Some(value))
                | StatementKind::Throw(value) => visitor.expression(value),
                StatementKind::If { condition, then, otherwise } => {
                    visitor.expression(condition);
                    visitor.block(then);
                    visitor.block(otherwise);
                }
                StatementKind::Loop(repeat) => {
                    if let Some(condition) = &$($mutable)? repeat.condition {
                        visitor.expression(condition);
                    }
                    visitor.block(&$($mutable)? repeat.body);
                    visitor.block(&$($mutable)? repeat.step);
                }
                StatementKind::ForEach(each) => {
                    visitor.expression(&$($mutable)? each.iterable);
                    visitor.block(&$($mutable)? each.body);
                }
                StatementKind::Block(_, body) => visitor.block(body),
                StatementKind::Try(attempt) => {
                    visitor.block(&$($mutable)? attempt.body);
                    if let Some(catch) = &$($mutable)? attempt.catch {
                        visitor.block(&$($mutable)? catch.body);
                    }
                    if let Some(finally) = &$($mutable)? attempt.finally {
                        visitor.block(finally);
                    }
                }
                StatementKind::Let(_, None)
                | StatementKind::Return(None)
                | StatementKind::Break(_)
                | StatementKind::Continue(_)
                | StatementKind::Label(_)
                | StatementKind::Goto(_)
                | StatementKind::Comment(_)
                | StatementKind::BlankLine => {}
            }
        }

        pub(crate) fn $walk_expression(visitor: &mut impl $visitor, expression: &$($mutable)? Expression) {
            match &$($mutable)? expression.kind {
                ExpressionKind::List(operands, _)
                | ExpressionKind::Operation(_, operands)
                | ExpressionKind::Concat(operands)
                | ExpressionKind::Call(_, operands)
                | ExpressionKind::Present(_, operands)
                | ExpressionKind::CallClosure(operands)
                | ExpressionKind::Library(_, operands)
                | ExpressionKind::Native(_, operands) => {
                    for operand in operands {
                        visitor.expression(operand);
                    }
                }
                ExpressionKind::Object(fields, _)
                | ExpressionKind::Instance(_, fields)
                | ExpressionKind::Variant(_, _, fields)
                | ExpressionKind::Record(_, fields) => {
                    for (_, value) in fields {
                        visitor.expression(value);
                    }
                }
                ExpressionKind::Not(operand)
                | ExpressionKind::Class(_, operand)
                | ExpressionKind::IsAbsent(operand)
                | ExpressionKind::Unwrap(operand)
                | ExpressionKind::Is(operand, _)
                | ExpressionKind::Field(operand, _)
                | ExpressionKind::Convert(operand) => visitor.expression(operand),
                ExpressionKind::Logical(_, left, right)
                | ExpressionKind::Choose(_, left, right)
                | ExpressionKind::SetField(left, _, right) => {
                    visitor.expression(left);
                    visitor.expression(right);
                }
                ExpressionKind::If(condition, then, otherwise) => {
                    visitor.expression(condition);
                    visitor.expression(then);
                    visitor.expression(otherwise);
                }
                ExpressionKind::Block(statements, value) => {
                    visitor.block(statements);
                    visitor.expression(value);
                }
                ExpressionKind::Range(range) => {
                    visitor.expression(&$($mutable)? range.start);
                    visitor.expression(&$($mutable)? range.end);
                }
                ExpressionKind::Literal(_)
                | ExpressionKind::Key(_)
                | ExpressionKind::Default(_)
                | ExpressionKind::Variable(..)
                | ExpressionKind::Function(_)
                | ExpressionKind::Load(_) => {}
            }
        }
    };
}

visitor!(Visitor, [Statement], walk_block, walk_statement, walk_expression);
visitor!(VisitorMut, Block, walk_block_mut, walk_statement_mut, walk_expression_mut, mut);

/// A node that a search meets.
#[derive(Clone, Copy)]
pub(crate) enum Node<'tree> {
    Statement(&'tree Statement),
    Expression(&'tree Expression),
}

impl Node<'_> {
    /// The variable that this node reads or assigns.
    pub(crate) fn mentioned_variable(self) -> Option<VariableId> {
        match self {
            Self::Statement(Statement { kind: StatementKind::Assign(variable, _), .. }) => {
                Some(*variable)
            }
            Self::Statement(_) => None,
            Self::Expression(expression) => expression.as_variable(),
        }
    }

    /// The functions that may run because of this node: one that it calls, loads or makes a value
    /// of, or the methods of an instance that it makes.
    pub(crate) fn reached_functions(self, program: &Program) -> Vec<FunctionId> {
        let Self::Expression(expression) = self else { return Vec::new() };
        match expression.kind {
            ExpressionKind::Call(function, _) => vec![function],
            ExpressionKind::Load(module) => vec![program.modules[module].body],
            ExpressionKind::Function(function)
                if program.functions[function].form != FunctionForm::Item =>
            {
                vec![function]
            }
            ExpressionKind::Instance(class, _) => {
                program.classes[class].methods.iter().map(|method| method.function).collect()
            }
            _ => Vec::new(),
        }
    }
}

/// A piece of the tree that can be searched.
pub(crate) trait Tree {
    fn accept(&self, visitor: &mut impl Visitor);

    /// Calls `action` on every node, parents first.
    fn for_each(&self, action: impl FnMut(Node<'_>)) {
        self.accept(&mut Each(action));
    }

    fn any(&self, mut test: impl FnMut(Node<'_>) -> bool) -> bool {
        let mut found = false;
        self.for_each(|node| found = found || test(node));
        found
    }
}

impl Tree for [Statement] {
    fn accept(&self, visitor: &mut impl Visitor) {
        visitor.block(self);
    }
}

impl Tree for Statement {
    fn accept(&self, visitor: &mut impl Visitor) {
        visitor.statement(self);
    }
}

impl Tree for Expression {
    fn accept(&self, visitor: &mut impl Visitor) {
        visitor.expression(self);
    }
}

struct Each<Action>(Action);

impl<Action: FnMut(Node<'_>)> Visitor for Each<Action> {
    fn statement(&mut self, statement: &Statement) {
        self.0(Node::Statement(statement));
        walk_statement(self, statement);
    }

    fn expression(&mut self, expression: &Expression) {
        self.0(Node::Expression(expression));
        walk_expression(self, expression);
    }
}

/// Calls `action` on every expression of a block, operands first.
pub(crate) fn rewrite_expressions(block: &mut Block, action: impl FnMut(&mut Expression)) {
    struct Rewrite<Action>(Action);

    impl<Action: FnMut(&mut Expression)> VisitorMut for Rewrite<Action> {
        fn expression(&mut self, expression: &mut Expression) {
            walk_expression_mut(self, expression);
            self.0(expression);
        }
    }

    Rewrite(action).block(block);
}

/// Calls `action` on a block and every block in it, inner ones first.
pub(crate) fn rewrite_blocks(block: &mut Block, action: impl FnMut(&mut Block)) {
    struct Rewrite<Action>(Action);

    impl<Action: FnMut(&mut Block)> VisitorMut for Rewrite<Action> {
        fn block(&mut self, block: &mut Block) {
            walk_block_mut(self, block);
            self.0(block);
        }
    }

    Rewrite(action).block(block);
}
