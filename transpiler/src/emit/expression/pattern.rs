//! Tests that take an `Option` or an enum apart.

use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::Emitter;
use crate::emit::code::{Code, Context, Form, Precedence};
use crate::ir::{Expression, Test, Type};

impl<'a> Emitter<'a> {
    pub(super) fn test(&mut self, subject: &'a Expression, test: &Test) -> Code {
        let (scrutinee, pattern) = (self.scrutinee(subject), self.test_pattern(subject, test));
        match test.bindings().is_empty() {
            true => Code::tight(quote!(matches!(#scrutinee, #pattern))),
            false => Code::new(quote!(let #pattern = #scrutinee), Precedence::Comparison),
        }
    }

    /// What a pattern is matched against. It is borrowed unless it is `Copy`.
    pub(in crate::emit) fn scrutinee(&mut self, subject: &'a Expression) -> Code {
        if subject.ty.is_copy() {
            return self.owned(subject, Context::Open);
        }
        let code = self.expression(subject, Context::Open);
        let Type::Record(id) = subject.ty else { return reference(code) };
        let is_bare = subject.as_variable().is_some_and(|own| self.bare.contains(&own));
        match self.names.kind(id) {
            Some((field, _)) => code.method(quote!(#field)).prefixed(quote!(&)),
            None if is_bare || self.program.records[id].is_plain => reference(code),
            None if code.form == Form::Reference => code.prefixed(quote!(&**)),
            None => code.prefixed(quote!(&*)),
        }
    }

    pub(in crate::emit) fn test_pattern(
        &mut self,
        subject: &Expression,
        test: &Test,
    ) -> TokenStream {
        let borrowing =
            test.bindings().into_iter().filter(|&own| self.program.variables[own].lender.is_some());
        self.scope.references.extend(borrowing);
        match (test, subject.ty.as_record()) {
            (Test::Variants(variants, fields), Some(id)) => {
                let bound: Vec<_> = fields
                    .iter()
                    .map(|(field, own)| (&**field, self.names.variable(*own)))
                    .collect();
                let patterns =
                    variants.iter().map(|&index| self.variant_pattern(id, index, &bound));
                quote!(#(#patterns)|*)
            }
            _ => {
                let names = test.bindings().into_iter().map(|own| self.names.variable(own));
                quote!(Some(#(#names)*))
            }
        }
    }

    /// What is in an `Option` that is known to be there.
    pub(super) fn unwrap(&mut self, option: &'a Expression) -> Code {
        self.file.uses_prelude = true;
        self.place(option).method(quote!(known())).with_form(Form::Reference)
    }
}

fn reference(code: Code) -> Code {
    if code.form == Form::Reference { code } else { code.prefixed(quote!(&)) }
}
