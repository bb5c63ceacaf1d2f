//! The host's functions and handles. Its `Err` is the error `host_error`, and is checked as any is.

use tree_sitter::Node;

use super::Lowering;
use super::calls::METHODS;
use crate::dialects::common::tree::field;
use crate::embedding::host::Member;
use crate::ir::Expression;

/// What the prelude raises for a host's `Err`.
const HOST_ERROR: &str = "host_error";

impl<'a> Lowering<'a> {
    /// What `name` or `module.name` is, if it is the host's.
    pub(super) fn host_member(&self, node: Node<'a>) -> Option<&'a Member> {
        let member = match node.kind() {
            "identifier" if self.find(node).is_none() => {
                self.file.embedding.host.global(self.text(node))
            }
            "member" => {
                self.host_member(field(node, "object"))?.members.get(self.text(field(node, "name")))
            }
            _ => None,
        };
        member.map(AsRef::as_ref)
    }

    pub(super) fn host_call(
        &mut self,
        member: &Member,
        arguments: Vec<Expression>,
        node: Node<'a>,
    ) -> Expression {
        if member.can_fail() {
            let errors = self.flow.sink();
            self.flow.throw(HOST_ERROR, errors);
            self.may_throw(node, Some(errors), format!("`{}`", self.text(field(node, "callee"))));
        }
        let span = self.span(node);
        member.call(arguments, span).unwrap_or_else(|refusal| {
            self.diagnostics.push(refusal);
            Expression::absent(span)
        })
    }

    /// Calls a method that a type of the host's has. If arrays have it too, the receiver decides.
    pub(super) fn host_method(
        &mut self,
        receiver: Expression,
        name: &str,
        mut arguments: Vec<Expression>,
        node: Node<'a>,
    ) -> Expression {
        let Some(member) = self.file.embedding.host.method(name) else { return receiver };
        arguments.insert(0, receiver);
        let own = METHODS
            .iter()
            .find(|(names, count, _)| names.contains(&name) && count + 1 == arguments.len());
        let Some((.., paths)) = own else { return self.host_call(member, arguments, node) };

        let (span, mut prologue) = (self.span(node), Vec::new());
        let arguments: Vec<Expression> = arguments
            .into_iter()
            .map(|value| self.program.bind("argument", value, &mut prologue))
            .collect();
        let is_handle = self.library_call(&["value::is_handle"], vec![arguments[0].clone()], node);
        let hosts = self.host_call(member, arguments.clone(), node);
        Expression::conditional(is_handle, hosts, self.library_call(paths, arguments, node), span)
            .after(prologue)
    }
}
