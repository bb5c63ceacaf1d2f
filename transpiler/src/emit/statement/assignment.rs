//! Declarations and assignments.

use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::Emitter;
use crate::emit::code::{Code, Context, Form};
use crate::emit::expression::{compound_token, needs_context};
use crate::facts::control::has_own_effect;
use crate::ir::visit::{Node, Tree};
use crate::ir::{Expression, ExpressionKind, Storage, Type, Usage, VariableId};

impl<'a> Emitter<'a> {
    pub(super) fn declaration(
        &mut self,
        id: VariableId,
        value: Option<&'a Expression>,
    ) -> TokenStream {
        let variable = &self.program.variables[id];
        if let Storage::Global(_) = variable.storage {
            self.declare_static(id);
            return value.map(|value| self.assignment(id, value)).unwrap_or_default();
        }
        let pattern = self.pattern(id);
        if let Some(value) = value.filter(|_| variable.is_reference && !variable.ty.is_copy()) {
            let value = self.expression(value, Context::Open);
            self.scope.references.extend((value.form == Form::Reference).then_some(id));
            return quote!(let #pattern = #value;);
        }
        let is_annotated = value.is_none_or(needs_context);
        let mut ty = is_annotated.then(|| self.ty(&variable.ty));
        let mut value = value.map(|value| {
            self.owned(value, if is_annotated { Context::Typed } else { Context::Open })
        });
        if variable.storage == Storage::Shared {
            let shared = self.prelude("Shared");
            ty = ty.map(|ty| quote!(#shared<#ty>));
            value = value.map(|value| Code::tight(quote!(#shared::new(#value))));
        }
        let (ty, value) = (ty.into_iter(), value.into_iter());
        quote!(let #pattern #(: #ty)* #(= #value)*;)
    }

    pub(super) fn assignment(&mut self, id: VariableId, value: &'a Expression) -> TokenStream {
        let place = self.variable_path(id);
        let is_own = |operand: &Expression| matches!(operand.kind, ExpressionKind::Variable(read, usage) if read == id && usage != Usage::Snapshot);
        if self.program.variables[id].storage != Storage::Local {
            let update = self.update_cell(&Code::tight(place), value, is_own);
            return quote!(#update;);
        }
        match &value.kind {
            ExpressionKind::Native(operator, operands) => {
                let other = match operands.as_slice() {
                    [left, right] if is_own(left) => Some(right),
                    [left, right] if is_own(right) && operator.commutes() => Some(left),
                    _ => None,
                };
                if let Some((other, operator)) = other.zip(compound_token(*operator)) {
                    let other = self.owned(other, Context::Typed);
                    return quote!(#place #operator #other;);
                }
            }
            ExpressionKind::Concat(parts) => {
                if let [first, rest @ ..] = parts.as_slice()
                    && is_own(first)
                    && !rest.is_empty()
                {
                    // A piece must not borrow the text that it is appended to.
                    let piece = match rest {
                        [only] if only.any(|node| node.mentioned_variable() == Some(id)) => {
                            self.owned(only, Context::Open)
                        }
                        _ => self.piece(rest),
                    };
                    return quote!(#place += #piece;);
                }
            }
            _ => {}
        }
        let value = self.owned(value, Context::Typed);
        quote!(#place = #value;)
    }

    /// Stores in a `Slot`, `Shared` or `Global`, appending in place if the value extends its text.
    pub(in crate::emit) fn update_cell(
        &mut self,
        cell: &Code,
        value: &'a Expression,
        reads_cell: impl Fn(&Expression) -> bool,
    ) -> Code {
        if let ExpressionKind::Concat(parts) = &value.kind
            && let [first, rest @ ..] = parts.as_slice()
            && reads_cell(first)
            && !rest.is_empty()
        {
            if !rest.iter().any(may_run_script_code) {
                let piece = self.piece(rest);
                return cell.method(quote!(append(#piece)));
            }
            let (old, piece) = (self.owned(first, Context::Typed), self.piece(rest));
            return cell.method(quote!(set_joined(#old, #piece)));
        }
        let value = self.owned(value, Context::Typed);
        cell.method(quote!(set(#value)))
    }
}

/// A library function can call back into the script only through a value that is not plain.
fn may_run_script_code(value: &Expression) -> bool {
    value.any(|node| match node {
        Node::Expression(Expression {
            kind: ExpressionKind::Library(signature, operands), ..
        }) => {
            signature.throws
                || operands.iter().any(|operand| !operand.ty.is_copy() && operand.ty != Type::Text)
        }
        Node::Expression(inner) => has_own_effect(inner),
        Node::Statement(_) => true,
    })
}
