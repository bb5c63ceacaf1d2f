//! Statements.

use super::{Expression, ExpressionKind, FunctionId, LabelId, Type, VariableId};
use crate::source::Span;

/// Statements in a scope of their own.
pub(crate) type Block = Vec<Statement>;

#[derive(Clone, Debug)]
pub(crate) struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum StatementKind {
    /// Brings a new variable into being; it must precede every mention of it, in the same or an
    /// enclosing block. With no value it starts absent, or as its declared type's default.
    ///
    /// What is mentioned before it is defined is hoisted: `Let(variable, None)` and a later
    /// `Assign`, which the passes fold back together where they can. Only the `Let` of a function
    /// at the top level of a module, never reassigned, may come after its uses.
    Let(VariableId, Option<Expression>),
    Assign(VariableId, Expression),
    Expression(Expression),
    /// The condition is a `Bool`. An `else if` is an `If` alone in `otherwise`.
    If {
        condition: Expression,
        then: Block,
        otherwise: Block,
    },
    Loop(Loop),
    ForEach(ForEach),
    /// A nested scope, which `Break` can leave if it has a label.
    Block(Option<LabelId>, Block),
    Break(LabelId),
    Continue(LabelId),
    Return(Option<Expression>),
    /// The operand is an `Error`, made by an operation of the dialect or bound by a `Catch`.
    Throw(Expression),
    Try(Try),
    /// A target for `Goto`. The first pass turns both into blocks and loops.
    Label(LabelId),
    Goto(LabelId),
    Comment(Comment),
    BlankLine,
}

/// `while`, three-part `for` and endless loops.
#[derive(Clone, Debug)]
pub(crate) struct Loop {
    pub label: LabelId,
    /// Tested before each round.
    pub condition: Option<Expression>,
    pub body: Block,
    /// Runs after the body and after `Continue`. It does not see the body's variables.
    pub step: Block,
}

/// A loop over an iterator.
#[derive(Clone, Debug)]
pub(crate) struct ForEach {
    pub label: LabelId,
    /// New in each round.
    pub variable: VariableId,
    /// Counts the rounds from 0. It is declared an `Int`, and is never assigned.
    pub index: Option<VariableId>,
    /// Of type `Iterator`.
    pub iterable: Expression,
    pub body: Block,
}

#[derive(Clone, Debug)]
pub(crate) struct Try {
    pub body: Block,
    pub catch: Option<Catch>,
    /// Runs on every way out of `body` and `catch`.
    pub finally: Option<Block>,
}

#[derive(Clone, Debug)]
pub(crate) struct Catch {
    /// Holds the `Error`. An operation of the dialect gets the thrown value out of it.
    pub error: VariableId,
    pub body: Block,
}

/// One line of a comment, without its markers.
#[derive(Clone, Debug)]
pub(crate) struct Comment {
    pub text: String,
    /// Whether it followed code on the same line.
    pub is_trailing: bool,
}

impl Statement {
    /// The variable that this statement brings into being.
    pub(crate) fn declared_variable(&self) -> Option<VariableId> {
        match &self.kind {
            StatementKind::Let(variable, _) => Some(*variable),
            StatementKind::ForEach(each) => Some(each.variable),
            StatementKind::Try(attempt) => attempt.catch.as_ref().map(|catch| catch.error),
            _ => None,
        }
    }

    /// The label by which a jump leaves or continues this statement.
    pub(crate) fn own_label(&self) -> Option<LabelId> {
        match &self.kind {
            StatementKind::Loop(repeat) => Some(repeat.label),
            StatementKind::ForEach(each) => Some(each.label),
            StatementKind::Block(label, _) => *label,
            _ => None,
        }
    }

    /// The function that this statement does nothing but define.
    pub(crate) fn defined_function(&self) -> Option<FunctionId> {
        match &self.kind {
            StatementKind::Expression(definition) => definition.as_function(),
            _ => None,
        }
    }

    pub(crate) fn is_unreachable(&self) -> bool {
        let StatementKind::Expression(value) = &self.kind else { return false };
        matches!(value.kind, ExpressionKind::Default(Type::Never))
    }

    /// Takes the lines of comment off the end of a block.
    pub(crate) fn take_comments(block: &mut Block) -> Vec<String> {
        let is_line =
            |own: &&Self| matches!(&own.kind, StatementKind::Comment(line) if !line.is_trailing);
        let start = block.len() - block.iter().rev().take_while(is_line).count();
        block.drain(start..).filter_map(|own| own.comment_text().map(str::to_owned)).collect()
    }

    pub(crate) fn comment_text(&self) -> Option<&str> {
        match &self.kind {
            StatementKind::Comment(comment) => Some(&comment.text),
            _ => None,
        }
    }

    /// Whether this is a comment or a blank line.
    pub(crate) fn is_trivia(&self) -> bool {
        matches!(self.kind, StatementKind::Comment(_) | StatementKind::BlankLine)
    }
}
