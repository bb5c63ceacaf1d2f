//! `dispatch`: a call of a page, or a choice among those that its name can be.

use tree_sitter::Node;

use super::target::{Name, Target};
use super::{Given, Page, Site};
use crate::diagnostic::Diagnostic;
use crate::dialects::wallaby::lowering::Lowering;
use crate::dialects::wallaby::operations::Conversion;
use crate::ir::{
    Block, Expression, ExpressionKind, Function, FunctionForm, Literal, Statement, StatementKind,
};
use crate::source::Span;

/// The evaluated variables of a call. They can be read once for each page that it may lead to.
pub(super) enum Passed {
    Entries(Vec<(String, Expression)>),
    Map(Expression),
}

impl Lowering<'_, '_> {
    /// Lowers `node` if it calls `dispatch`. For a deferred call, `now` evaluates the arguments.
    pub(in super::super) fn dispatch(
        &mut self,
        node: Node<'_>,
        now: Option<&mut Block>,
    ) -> Option<Expression> {
        let site = self.site.filter(|_| !self.is_declared("dispatch"))?;
        let (target, span) = (Target::of(node, self.file, site)?, self.span(node));
        let mut block = Block::new();
        let evaluation = now.unwrap_or(&mut block);
        let name = self.page_name(&target, site, span);
        let name = self.pin("name", name, evaluation);
        let passed = self.passed(&target, evaluation);

        let pages: Vec<_> = site.pages.iter().filter(|page| target.may_be(page)).collect();
        let missing = StatementKind::Throw(self.invoke("site::no_page", vec![name.clone()], span));
        let mut choice = vec![Statement::new(missing, span)];
        if pages.is_empty() {
            let warning =
                Diagnostic::warning(span, "this names no page of the site, and will throw");
            let help = "a page is a script under `bin` that nothing imports, as in `/auth/login`";
            self.report(warning.with_help(help));
        }
        for page in pages.into_iter().rev() {
            let run = vec![Statement::evaluate(self.run_page(page, &passed, site, span))];
            choice = if matches!(name.kind, ExpressionKind::Literal(_)) {
                run
            } else {
                let own = Expression::text(site.full_name(&page.app, &page.path), span);
                vec![Statement::branch(
                    self.operations.equal(name.clone(), own, span),
                    run,
                    choice,
                    span,
                )]
            };
        }
        block.extend(choice);
        Some(Expression::absent(span).after(block))
    }

    /// The page's full name, which is a literal if it is known.
    fn page_name(&mut self, target: &Target<'_>, site: &Site<'_>, span: Span) -> Expression {
        let mut text = |name: &Name<'_>| match name {
            Name::Known(text) => Expression::text(text, span),
            Name::RunningApp => self.invoke("site::app", Vec::new(), span),
            Name::Computed(node) => {
                let value = self.expression(*node);
                self.operations.convert(Conversion::Text, value)
            }
        };
        let (app, page) = (text(&target.app), text(&target.page));
        match (&app.kind, &page.kind) {
            (
                ExpressionKind::Literal(Literal::Text(app)),
                ExpressionKind::Literal(Literal::Text(page)),
            ) => Expression::text(site.full_name(app, page), span),
            _ if site.has_apps => Expression::new(ExpressionKind::Concat(vec![app, page]), span),
            (ExpressionKind::Literal(_), _) => page,
            _ => page.after(vec![Statement::evaluate(app)]),
        }
    }

    fn passed(&mut self, target: &Target<'_>, block: &mut Block) -> Passed {
        let mut evaluate = |lowering: &mut Self, name: &str, node| {
            let value = lowering.expression(node);
            lowering.pin(name, value, block)
        };
        match (target.entries(self.file), target.variables) {
            (None, Some(map)) => Passed::Map(evaluate(self, "variables", map)),
            (entries, _) => {
                let entry = |(name, node): (&str, _)| (name.to_owned(), evaluate(self, name, node));
                Passed::Entries(entries.into_iter().flatten().map(entry).collect())
            }
        }
    }

    fn run_page(
        &mut self,
        page: &Page<'_>,
        passed: &Passed,
        site: &Site<'_>,
        span: Span,
    ) -> Expression {
        let call = self.call_page(page, passed, span);
        if site.app_of(self.file) == Some(&page.app) {
            return call;
        }
        let operands = vec![Expression::text(&page.app, span), self.as_callback(call)];
        self.invoke("site::in_app", operands, span)
    }

    pub(super) fn call_page(&self, page: &Page<'_>, passed: &Passed, span: Span) -> Expression {
        let mut operands = vec![Expression::variable(page.function, span)];
        match (&page.given, passed) {
            (Given::Named(names), Passed::Entries(entries)) => {
                let value =
                    |name| entries.iter().find(|(key, _)| key == name).map(|entry| entry.1.clone());
                operands.extend(
                    names.iter().map(|name| value(name).unwrap_or(Expression::absent(span))),
                );
            }
            (Given::Map, Passed::Entries(entries)) => {
                operands.push(Expression::new(ExpressionKind::Object(entries.clone(), None), span));
            }
            (_, Passed::Map(map)) => {
                operands.push(self.invoke("Operators::to_map", vec![map.clone()], span))
            }
        }
        Expression::operation(self.operations.call.clone(), operands, span)
    }

    /// A Rust closure that makes the call.
    pub(super) fn as_callback(&mut self, call: Expression) -> Expression {
        let (span, form) = (call.span, FunctionForm::Callback { parameters: 0 });
        let body = vec![Statement::evaluate(call)];
        self.program.define(Function { span, form, body, ..Function::default() })
    }
}
