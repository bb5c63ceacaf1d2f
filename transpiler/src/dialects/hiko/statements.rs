//! Blocks, and the choice among statements.

use tree_sitter::Node;

use super::Lowering;
use crate::dialects::common::tree::{children, field};
use crate::ir::{Block, Statement, StatementKind};

impl<'a> Lowering<'a> {
    pub(super) fn block(&mut self, node: Node<'a>) -> Block {
        self.scoped(node, |this| this.statements_of(node))
    }

    /// The statements of a block or of the file, whose labels they can all jump to.
    pub(super) fn statements_of(&mut self, container: Node<'a>) -> Block {
        let nodes = children(container);
        let mut block = self.with_targets(&nodes, |this| this.statements(&nodes));
        self.trivia.finish(container, &mut block);
        block
    }

    pub(super) fn statements(&mut self, nodes: &[Node<'a>]) -> Block {
        let mut block = Block::new();
        let mut names = Vec::new();
        for &node in nodes {
            self.trivia.before(node, &mut block);
            block.append(&mut self.statement(node, &names));
            if node.kind() == "label" {
                names.push(self.text(field(node, "name")))
            } else {
                names.clear()
            }
        }
        block
    }

    /// `names` are the labels that stand directly before the statement.
    fn statement(&mut self, node: Node<'a>, names: &[&'a str]) -> Block {
        match node.kind() {
            "if_statement" => self.if_statement(node),
            "while_statement" => self.while_statement(node, names),
            "do_statement" => self.do_statement(node, names),
            "for_statement" => self.for_statement(node, names),
            "for_in_statement" => self.for_in_statement(node, names),
            "switch_statement" => self.switch_statement(node, names),
            "try_statement" => self.try_statement(node),
            "function_declaration" => self.function_declaration(node),
            "throw_statement" => self.raise(node, node.child_by_field_name("name"), false),
            "trap_statement" => self.raise(node, node.child_by_field_name("name"), true),
            "expression_statement" => self.expression_statement(children(node)[0]),
            "block" => {
                let body = self.block(node);
                vec![self.statement_at(node, StatementKind::Block(None, body))]
            }
            "label" => {
                let label = self.label_of(node);
                vec![self.statement_at(node, StatementKind::Label(label))]
            }
            "declaration" => vec![self.declaration(node)],
            "return_statement" => vec![self.return_statement(node)],
            "yield_statement" => vec![self.yield_statement(node)],
            "break_statement" | "continue_statement" => self.loop_jump(node).into_iter().collect(),
            "fallthrough_statement" => self.fallthrough(node).into_iter().collect(),
            "goto_statement" => self.goto(node).into_iter().collect(),
            _ => {
                self.check_directive(node);
                Block::new()
            }
        }
    }

    fn expression_statement(&mut self, node: Node<'a>) -> Block {
        if node.kind() == "unary"
            && field(node, "operator").kind() == "trap"
            && field(node, "operand").kind() == "identifier"
        {
            return self.raise(node, Some(field(node, "operand")), true);
        }
        vec![Statement::evaluate(self.effect(node))]
    }

    /// Looks at a statement that runs nothing.
    fn check_directive(&mut self, node: Node<'a>) {
        match node.kind() {
            "type_definition" => {
                self.unsupported(node, "type definitions", "keep the members in an array")
            }
            "syntax_extension" => self.unsupported(node, "syntax extensions", "use a function"),
            "import_statement" if self.text(children(node)[0]) != "std" => {
                self.unsupported(node, "imports other than `std`", "put the code in this file")
            }
            _ => return,
        };
    }
}
