//! The names and the modules that the platform adds to the language.

use tree_sitter::Node;

use crate::diagnostic::Diagnostic;
use crate::dialects::wallaby::builtins::Argument;
use crate::dialects::wallaby::lowering::Lowering;
use crate::ir::Expression;
use crate::library::Signature;

const NAMES: [&str; 4] = ["dispatch", "__APP__", "__PARAMS__", "__PROJECT_ID__"];

/// The modules that mean nothing without a request.
const MODULES: [&str; 5] = ["ext.Docs", "ext.github", "ext.google", "ext.jwt", "ext.web"];

const ADVICE: &str = "give rustward the site's folder, which holds `bin/index.wby` or \
    `apps/root/bin/index.wby`";

/// The last parameter of a function that fills a template, which no script passes.
const VIEW: &str = "view";

pub(in super::super) fn takes_view(signature: &Signature) -> bool {
    signature.parameters.last().is_some_and(|last| last.name == VIEW)
}

impl Lowering<'_, '_> {
    /// The value of `node`, if it is one of the platform's names.
    pub(in super::super) fn platform_value(&self, node: Node<'_>) -> Option<Expression> {
        let (name, span) = (self.text(node), self.span(node));
        if node.kind() != "identifier" || self.is_declared(name) {
            return None;
        }
        let function = match (name, self.site) {
            // There is no debugger to wait for.
            ("pause", _) => return Some(Expression::absent(span)),
            ("__APP__", Some(site)) => match site.app_of(self.file) {
                Some(app) => return Some(Expression::text(app, span)),
                None => "site::app",
            },
            ("__PARAMS__", Some(_)) => "site::params",
            ("__PROJECT_ID__", Some(_)) => "site::project_id",
            _ => return None,
        };
        Some(self.invoke(function, Vec::new(), span))
    }

    /// What is wrong with this use of `identifier`, if it is one of the platform's names.
    pub(in super::super) fn misused_platform_name(
        &self,
        identifier: Node<'_>,
    ) -> Option<Diagnostic> {
        let name = NAMES.into_iter().find(|name| *name == self.text(identifier))?;
        let error = |fault| Diagnostic::error(self.span(identifier), format!("`{name}` {fault}"));
        Some(match self.site {
            None => error("works only in a site").with_help(ADVICE),
            Some(_) if name == "dispatch" => error("can only be called, with a page's name")
                .with_help("write `dispatch(page, variables)` or `dispatch(app, page, variables)`"),
            Some(_) => error("is a value that the platform sets"),
        })
    }

    /// Refuses the import of a module that only a site can use. It says whether all is well.
    pub(in super::super) fn admit_module(&mut self, name: &str, path: Node<'_>) -> bool {
        // They all bring in text from outside, which a slice can cut through a surrogate pair.
        self.program.conventions.text_is_unicode &=
            !name.starts_with("ext.") || name == "ext.mysql";
        let is_misplaced = self.site.is_none() && MODULES.contains(&name);
        if is_misplaced {
            let message = format!("the module `{name}` works only in a site");
            self.report(Diagnostic::error(self.span(path), message).with_help(ADVICE));
        }
        !is_misplaced
    }

    /// Adds the variables in scope to the arguments of a function that fills a template.
    pub(in super::super) fn pass_view(
        &mut self,
        overloads: &[&Signature],
        arguments: &mut Vec<Argument<'_>>,
        call: Node<'_>,
    ) {
        let with_view = overloads.iter().filter(|signature| takes_view(signature));
        let counts: Vec<usize> =
            with_view.map(|signature| signature.parameters.len() - 1).collect();
        let Some(&most) = counts.iter().max() else { return };
        if !counts.contains(&arguments.len()) {
            let message = "this takes a template, and fills it from the variables in scope";
            self.refuse(call, message);
            arguments.resize_with(most, || Argument::Value(Expression::absent(self.span(call))));
        }
        arguments.push(Argument::Value(self.view(call)));
    }
}
