//! The top level of a page becomes a function, so that each `dispatch` runs it afresh.

use std::collections::HashSet;

use tree_sitter::Node;

use super::dispatch::Passed;
use super::{Given, Page, Site};
use crate::dialects::common::tree::{children, descendants, field};
use crate::dialects::wallaby::lowering::Lowering;
use crate::dialects::wallaby::names::Binding;
use crate::ir::{
    Block, Expression, ExpressionKind, Function, Statement, StatementKind, VariableId,
};

impl Lowering<'_, '_> {
    /// Lowers a file, whether it is a site's folder, one of its pages or any other script.
    pub(in super::super) fn module_body(&mut self, root: Node<'_>) -> Block {
        match self.site.map(|site| (site, site.page_of(self.file))) {
            Some((site, _)) if self.file.source.id.index() == 0 => self.server(site, root),
            Some((site, Some(page))) => self.page(page, site, root),
            _ => self.top_level(root),
        }
    }

    /// Whether this file is a page, which `return` can leave.
    pub(in super::super) fn is_page(&self) -> bool {
        self.site.is_some_and(|site| site.page_of(self.file).is_some())
    }

    fn server(&mut self, site: &Site<'_>, root: Node<'_>) -> Block {
        let span = self.span(root);
        let index = self.call_page(&site.pages[0], &Passed::Entries(Vec::new()), span);
        let index = self.as_callback(index);
        let serve = if site.has_apps { "site::serve_apps" } else { "site::serve" };
        vec![Statement::evaluate(self.invoke(serve, vec![index], span))]
    }

    fn page(&mut self, page: &Page<'_>, site: &Site<'_>, root: Node<'_>) -> Block {
        let span = self.span(root);
        let parameters = match &page.given {
            Given::Named(names) => Vec::from_iter(names.iter().map(|name| {
                let variable = self.program.add_variable(name, span);
                self.scopes.bind(name, Binding::Variable(variable));
                variable
            })),
            Given::Map => vec![*self.given.map.insert(self.program.add_temporary("given", span))],
        };
        let module = &self.modules[page.file.index()];
        if !module.functions.is_empty() {
            // A function may move up past them, and a template sees those that it does not name.
            for binding in module.variables.values() {
                if let Binding::Upcoming(variable) = *binding {
                    self.captured.insert(variable);
                    self.hoisted.insert(variable);
                }
            }
        }

        let mut statements = self.top_level(root);
        let mut module_body = take_heading(&mut statements, root);
        let mut body = Block::new();
        if site.can_save(self.file) {
            body.push(Statement::evaluate(self.invoke("site::read_for_update", Vec::new(), span)));
        }
        body.append(&mut self.given.declarations);
        body.extend(self.with_functions_hoisted(statements, root));

        let name = Some("page".to_owned());
        let function =
            self.program.define(Function { name, span, parameters, body, ..Function::default() });
        module_body.push(Statement::declare(page.function, Some(function), span));
        module_body
    }

    /// Within a function, a declared one has to be defined before it is used. They all move up if
    /// any is named above its declaration; otherwise they stay below the variables that they use.
    fn with_functions_hoisted(&self, statements: Block, root: Node<'_>) -> Block {
        let functions = self.modules[self.file.source.id.index()].functions.values();
        let functions: HashSet<VariableId> = functions
            .filter_map(|binding| match *binding {
                Binding::Function(variable, _) => Some(variable),
                _ => None,
            })
            .collect();
        let moves = self.names_a_function_early(root);
        let (mut declarations, mut moved, mut rest) = (Block::new(), Block::new(), Block::new());
        for statement in statements {
            let span = statement.span;
            match statement.kind {
                StatementKind::Let(variable, Some(function)) if functions.contains(&variable) => {
                    declarations.push(Statement::declare(variable, None, span));
                    if moves {
                        let is_about_it = |above: &&Statement| matches!(&above.kind, StatementKind::Comment(comment) if !comment.is_trailing);
                        let comments = rest.iter().rev().take_while(is_about_it).count();
                        moved.extend(rest.drain(rest.len() - comments..));
                    }
                    let place = if moves { &mut moved } else { &mut rest };
                    place.push(Statement::assign(variable, function, span));
                }
                StatementKind::Let(variable, None) if self.hoisted.contains(&variable) => {
                    declarations.push(statement);
                }
                _ => rest.push(statement),
            }
        }
        [declarations, moved, rest].concat()
    }

    fn names_a_function_early(&self, root: Node<'_>) -> bool {
        let mut seen = HashSet::new();
        children(root).into_iter().any(|statement| {
            let is_function = statement.kind() == "function_declaration";
            let is_early = is_function && seen.contains(self.text(field(statement, "name")));
            let names = descendants(statement, |_| true).filter(|node| node.kind() == "identifier");
            seen.extend(names.map(|name| self.text(name)));
            is_early
        })
    }

    /// The variable for a name that only the map from `dispatch` can hold, in a page that has one.
    pub(in super::super) fn given_variable(&mut self, identifier: Node<'_>) -> Option<VariableId> {
        let (map, name, span) = (self.given.map?, self.text(identifier), self.span(identifier));
        let mut known = self.given.declarations.iter().filter_map(Statement::declared_variable);
        if let Some(variable) = known.find(|known| self.program.variables[*known].name == name) {
            return Some(variable);
        }
        let variable = self.program.add_variable(name, span);
        let value =
            self.operations.get(Expression::variable(map, span), Expression::key(name, span), span);
        self.given.declarations.push(Statement::declare(variable, Some(value), span));
        Some(variable)
    }

    /// The variables that a template sees: those in scope, over any in the map from `dispatch`.
    pub(super) fn view(&mut self, node: Node<'_>) -> Expression {
        let span = self.span(node);
        let in_scope = self.defined_variables(span);
        let Some(map) = self.given.map else { return in_scope };
        let taken = self.given.declarations.iter().filter_map(Statement::declared_variable);
        let entry = |variable: VariableId| {
            (self.program.variables[variable].name.clone(), Expression::variable(variable, span))
        };
        let taken: Vec<_> = taken.map(entry).collect();
        let taken =
            (!taken.is_empty()).then(|| Expression::new(ExpressionKind::Object(taken, None), span));
        let copy = self.invoke("Operators::to_map", vec![Expression::variable(map, span)], span);
        let merge = |view, part| self.invoke("Operators::merged", vec![view, part], span);
        taken.into_iter().chain([in_scope]).fold(copy, merge)
    }
}

/// The map that a page gets from `dispatch`, and the variables that have been taken out of it.
#[derive(Default)]
pub(in super::super) struct GivenVariables {
    map: Option<VariableId>,
    declarations: Block,
}

/// Takes the comment that opens the file, unless it is about the statement below it.
fn take_heading(statements: &mut Block, root: Node<'_>) -> Block {
    let length = statements.iter().take_while(|first| first.comment_text().is_some()).count();
    let is_apart = statements.get(length).is_some_and(Statement::is_trivia)
        || children(root).first().is_some_and(|first| first.kind() == "import_statement");
    statements.drain(..if is_apart { length } else { 0 }).collect()
}
