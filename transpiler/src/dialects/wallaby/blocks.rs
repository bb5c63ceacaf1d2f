//! Blocks: their scopes, and the calls that `defer` leaves for their end.

use tree_sitter::Node;

use super::lowering::Lowering;
use super::names::Binding;
use super::survey::names_in_functions;
use super::tree::declared_names;
use crate::dialects::common::tree::{children, field, without_parentheses};
use crate::ir::{Block, Expression, Statement, StatementKind, Try, VariableId};

/// A call that runs when the statements from `position` on are left, in whatever way.
struct Deferred {
    position: usize,
    call: Expression,
}

impl Lowering<'_, '_> {
    /// Lowers a file. Its functions can be used from anywhere in it.
    pub(super) fn top_level(&mut self, root: Node<'_>) -> Block {
        let module = &self.modules[self.file.source.id.index()];
        let in_functions = names_in_functions(self.file, root);
        let mut variables = Vec::new();
        for (name, &binding) in &module.variables {
            self.scopes.bind(name, binding);
            if let Binding::Upcoming(variable) = binding {
                variables.push(variable);
                // The function may be declared further down, and yet be called at any time.
                if module.is_imported || in_functions.contains(name) {
                    self.captured.insert(variable);
                    self.hoisted.insert(variable);
                }
            }
        }
        for (name, &binding) in &module.functions {
            self.scopes.bind(name, binding);
        }
        variables.sort();
        self.statements(root, variables)
    }

    /// Lowers `{ ... }` in a scope of its own.
    pub(super) fn block(&mut self, node: Node<'_>) -> Block {
        self.scopes.enter();
        let functions =
            children(node).into_iter().filter(|item| item.kind() == "function_declaration");
        let names =
            declared_names(node).into_iter().chain(functions.map(|item| field(item, "name")));
        let variables = names.filter_map(|identifier| self.announce(identifier)).collect();
        let block = self.statements(node, variables);
        self.scopes.leave();
        block
    }

    fn announce(&mut self, identifier: Node<'_>) -> Option<VariableId> {
        let name = self.text(identifier);
        if name == "_" || self.scopes.find_innermost(name).is_some() {
            return None;
        }
        let variable = self.program.add_variable(name, self.span(identifier));
        self.scopes.bind(name, Binding::Upcoming(variable));
        Some(variable)
    }

    /// Lowers the statements of a block whose variables have been announced.
    fn statements(&mut self, container: Node<'_>, variables: Vec<VariableId>) -> Block {
        let statements = children(container);
        for import in statements.iter().filter(|item| item.kind() == "import_statement") {
            self.bind_import(*import);
        }

        let mut block = Block::new();
        let mut deferred = Vec::new();
        for statement in statements {
            self.trivia.before(statement, &mut block);
            if statement.kind() == "defer_statement" {
                let call = self.deferred_call(field(statement, "call"), &mut block);
                deferred.push(Deferred { position: block.len(), call });
            } else {
                self.statement(statement, &mut block);
            }
        }
        self.trivia.finish(container, &mut block);

        for Deferred { position, call } in deferred.into_iter().rev() {
            let span = call.span;
            let mut body = block.split_off(position);
            if container.kind() == "source_file" {
                body = self.keep_functions(body, &mut block);
            }
            let guarded = Try { body, catch: None, finally: Some(vec![Statement::evaluate(call)]) };
            block.push(Statement::new(StatementKind::Try(guarded), span));
        }

        let hoisted = variables.into_iter().filter(|variable| self.hoisted.contains(variable));
        let declare =
            |variable| Statement::declare(variable, None, self.program.variables[variable].span);
        let after_heading = block.iter().take_while(|statement| statement.is_trivia()).count();
        let position = (block[..after_heading].iter())
            .rposition(|statement| matches!(statement.kind, StatementKind::BlankLine))
            .map_or(0, |blank| blank + 1);
        block.splice(position..position, hoisted.map(declare));
        block
    }

    /// Evaluates the callee and the arguments now, and gives the call to make later.
    fn deferred_call(&mut self, call: Node<'_>, block: &mut Block) -> Expression {
        match without_parentheses(call) {
            call if call.kind() == "call" => self.call(call, Some(block)),
            _ => self.refuse(call, "`defer` needs a call, as in `defer close(connection);`"),
        }
    }

    /// Takes the declared functions, with their comments, out of what follows a `defer` at the top
    /// level, since they can be used from anywhere in the file.
    fn keep_functions(&self, statements: Block, top_level: &mut Block) -> Block {
        let functions = &self.modules[self.file.source.id.index()].functions;
        let is_function = |variable: VariableId| {
            let binding = functions.get(self.program.variables[variable].name.as_str());
            matches!(binding, Some(Binding::Function(function, _)) if *function == variable)
        };
        let mut rest = Block::new();
        for statement in statements {
            if matches!(statement.kind, StatementKind::Let(variable, _) if is_function(variable)) {
                let comments = rest.iter().rev().take_while(|before| is_leading_comment(before));
                top_level.extend(rest.drain(rest.len() - comments.count()..));
                top_level.push(statement);
            } else {
                rest.push(statement);
            }
        }
        rest
    }
}

fn is_leading_comment(statement: &Statement) -> bool {
    matches!(&statement.kind, StatementKind::Comment(comment) if !comment.is_trailing)
}
