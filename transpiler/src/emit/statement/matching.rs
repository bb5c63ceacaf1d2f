//! The `match` that a ladder of tests of one variable amounts to.

use std::collections::HashSet;

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use super::Position;
use super::branch::{Parts, as_guard, lone_if};
use crate::emit::Emitter;
use crate::emit::code::{Context, Form};
use crate::emit::expression::needs_context;
use crate::ir::{
    Expression, ExpressionKind, Literal, Logic, Operator, Program, Statement, StatementKind,
    Storage, Test, Type,
};

/// What one arm matches.
pub(in crate::emit) enum Case<'a> {
    Constants(Vec<&'a Expression>),
    Variants(&'a Test),
}

/// The leading tests of a ladder that ask distinct things of one variable.
pub(in crate::emit) struct Cases<'a> {
    pub subject: &'a Expression,
    pub cases: Vec<Case<'a>>,
    literals: Vec<&'a Literal>,
    variants: HashSet<usize>,
    /// How often the cases read the subject.
    reads: usize,
}

impl<'a> Cases<'a> {
    /// The cases among the first of these conditions, if they are enough for a `match`.
    pub(in crate::emit) fn find(
        program: &'a Program,
        conditions: &[&'a Expression],
        has_rest: bool,
    ) -> Option<Self> {
        let mut pairs = Vec::new();
        let subject = match &conditions.first()?.kind {
            ExpressionKind::Is(subject, Test::Variants(..)) => &**subject,
            _ => gather_comparisons(program, conditions[0], &mut pairs).map(|()| pairs[0].0)?,
        };
        subject.as_variable()?;
        let mut found = Self {
            subject,
            cases: Vec::new(),
            literals: Vec::new(),
            variants: HashSet::new(),
            reads: 0,
        };
        let count = conditions.iter().take_while(|own| found.add(program, own).is_some()).count();
        // One constant reads as well with `if`, and so does one variant with nothing beside it.
        let has_rest = has_rest || count < conditions.len();
        (count > 1 || count == 1 && has_rest && !found.variants.is_empty()).then_some(found)
    }

    /// Whether the subject is a float, and every case a whole number.
    fn are_whole(&self) -> bool {
        *self.subject.ty.present() == Type::Float
            && self.literals.iter().any(|own| matches!(own, Literal::Int(_)))
    }

    fn add(&mut self, program: &'a Program, condition: &'a Expression) -> Option<()> {
        let is_subject = |own: &Expression| own.as_variable() == self.subject.as_variable();
        if let ExpressionKind::Is(subject, test @ Test::Variants(variants, _)) = &condition.kind {
            // One variant has to be left for what follows, or rustc would find that unreachable.
            let count = program.records[subject.ty.as_record()?].variants.len();
            let is_new = variants.iter().all(|own| !self.variants.contains(own));
            (is_subject(subject) && is_new && self.variants.len() + variants.len() < count)
                .then_some(())?;
            self.variants.extend(variants);
            self.cases.push(Case::Variants(test));
            return Some(());
        }
        let mut pairs = Vec::new();
        gather_comparisons(program, condition, &mut pairs)?;
        for &(subject, _, literal) in &pairs {
            let is_alike = self.literals.first().is_none_or(|first| first.ty() == literal.ty());
            (is_subject(subject) && is_alike && !self.literals.contains(&literal)).then_some(())?;
            self.literals.push(literal);
        }
        self.reads += pairs.len();
        self.cases.push(Case::Constants(pairs.into_iter().map(|(_, case, _)| case).collect()));
        Some(())
    }
}

/// Collects the parts of `a == 1 || a == 2`, if the condition is nothing else.
fn gather_comparisons<'a>(
    program: &'a Program,
    condition: &'a Expression,
    pairs: &mut Vec<(&'a Expression, &'a Expression, &'a Literal)>,
) -> Option<()> {
    match &condition.kind {
        ExpressionKind::Logical(Logic::Or, left, right) => {
            gather_comparisons(program, left, pairs)?;
            gather_comparisons(program, right, pairs)
        }
        ExpressionKind::Native(Operator::Equal, operands) => {
            let [subject, case] = operands.as_slice() else { return None };
            pairs.push((subject, case, constant(program, case)?));
            Some(())
        }
        _ => None,
    }
}

/// Whether `as_str` can stand for text that is compared with this. It shows the bytes that are not
/// UTF-8 as U+FFFD.
pub(in crate::emit) fn is_exact(program: &Program, text: &str) -> bool {
    program.conventions.text_is_unicode || !text.contains('\u{fffd}')
}

/// The tests of an `if` and of each `else if` after it.
fn ladder(first: Parts<'_>) -> Vec<Parts<'_>> {
    let mut ladder = vec![first];
    while let Some(([], next)) = lone_if(ladder[ladder.len() - 1].2) {
        ladder.push(next);
    }
    ladder
}

/// The value of an expression that can stand as a pattern.
fn constant<'a>(program: &'a Program, case: &'a Expression) -> Option<&'a Literal> {
    let literal = match &case.kind {
        ExpressionKind::Convert(inner)
            if inner.ty == *case.ty.present() || inner.ty == Type::Int =>
        {
            return constant(program, inner);
        }
        ExpressionKind::Variable(own, _) if case.ty != Type::Text => {
            program.variables[*own].constant.as_ref()?
        }
        _ => case.as_literal()?,
    };
    match literal {
        Literal::Float(number) => number.is_finite().then_some(literal),
        Literal::Text(text) => is_exact(program, text).then_some(literal),
        Literal::Int(_) | Literal::Char(_) => Some(literal),
        _ => None,
    }
}

impl<'a> Emitter<'a> {
    fn cases_of(&self, ladder: &[Parts<'a>]) -> Option<Cases<'a>> {
        let conditions: Vec<&Expression> = ladder.iter().map(|parts| parts.0).collect();
        Cases::find(self.program, &conditions, !ladder.last()?.2.is_empty())
    }

    /// Keeps the value of a temporary for the `match` that follows, if nothing else reads it.
    pub(super) fn defer_subject(
        &mut self,
        statement: &'a Statement,
        next: Option<&'a Statement>,
    ) -> bool {
        if let StatementKind::Let(variable, Some(value)) = &statement.kind
            && let Some(StatementKind::If { condition, then, otherwise }) =
                next.map(|own| &own.kind)
            && self.program.variables[*variable].is_temporary
            && self.program.variables[*variable].storage == Storage::Local
            && !needs_context(value)
            && self.cases_of(&ladder((condition, then, otherwise))).is_some_and(|cases| {
                cases.subject.as_variable() == Some(*variable)
                    && cases.reads == self.survey.facts(*variable).reads
            })
        {
            let value = self.place(value);
            self.scope.subjects.insert(*variable, value);
            return true;
        }
        false
    }

    pub(super) fn matching(&mut self, first: Parts<'a>, position: Position) -> Option<TokenStream> {
        let ladder = ladder(first);
        let cases = self.cases_of(&ladder)?;
        let (subject, mut arms) = (self.match_subject(&cases), TokenStream::new());
        for (case, (_, body, _)) in cases.cases.iter().zip(&ladder) {
            let pattern = self.case_pattern(&cases, case);
            arms.extend(self.match_arm(&pattern, body, position));
        }
        let mut rest: &[Statement] = ladder[cases.cases.len() - 1].2;
        let mut pattern = self.remaining_pattern(&cases);
        if let Some((subject, test, [last])) = rest.first().and_then(as_guard)
            && last.is_unreachable()
            && subject.as_variable() == cases.subject.as_variable()
            && matches!(test, Test::Variants(own, _) if own.len() + cases.variants.len() == self.variant_count(subject))
        {
            (pattern, rest) = (self.test_pattern(subject, test), &rest[1..]);
        }
        arms.extend(self.match_arm(&pattern, rest, position));
        Some(quote!(match #subject { #arms }))
    }

    /// One simple statement needs no semicolon, and so rustfmt takes its braces away.
    fn match_arm(
        &mut self,
        pattern: &TokenStream,
        body: &'a [Statement],
        position: Position,
    ) -> TokenStream {
        let is_simple = |only: &Statement| match &only.kind {
            StatementKind::Expression(value) => matches!(value.ty, Type::Unit | Type::Never),
            StatementKind::Assign(..) | StatementKind::Return(_) | StatementKind::Throw(_) => true,
            StatementKind::Break(_) | StatementKind::Continue(_) => true,
            _ => false,
        };
        let mut tokens = Vec::from_iter(self.block(body, position));
        if matches!(body, [only] if is_simple(only) && self.definition(only).is_none()) {
            tokens.pop_if(|last| matches!(last, TokenTree::Punct(own) if own.as_char() == ';'));
        }
        quote!(#pattern => { #(#tokens)* })
    }

    fn variant_count(&self, subject: &Expression) -> usize {
        subject.ty.as_record().map_or(0, |id| self.program.records[id].variants.len())
    }

    /// The one variant that the cases leave, or else `_`.
    pub(in crate::emit) fn remaining_pattern(&self, cases: &Cases<'_>) -> TokenStream {
        let mut left =
            (0..self.variant_count(cases.subject)).filter(|own| !cases.variants.contains(own));
        match (cases.subject.ty.as_record(), left.next(), left.next()) {
            (Some(id), Some(only), None) => self.variant_pattern(id, only, &[]),
            _ => quote!(_),
        }
    }

    pub(in crate::emit) fn match_subject(&mut self, cases: &Cases<'a>) -> TokenStream {
        let subject = cases.subject;
        let code = match subject.ty.present() {
            Type::Float if cases.are_whole() => {
                self.file.uses_prelude = true;
                self.place(subject).method(quote!(whole()))
            }
            Type::Text if subject.ty.is_optional() => {
                self.place(subject).method(quote!(as_deref()))
            }
            Type::Text => match self.expression(subject, Context::Open) {
                code if code.form == Form::StringSlice => code,
                code => code.method(quote!(as_str())),
            },
            _ => self.scrutinee(subject),
        };
        quote!(#code)
    }

    pub(in crate::emit) fn case_pattern(
        &mut self,
        cases: &Cases<'a>,
        case: &Case<'a>,
    ) -> TokenStream {
        let constants = match case {
            Case::Variants(test) => return self.test_pattern(cases.subject, test),
            Case::Constants(constants) => constants,
        };
        let patterns = constants.iter().map(|&(mut constant)| {
            while let ExpressionKind::Convert(inner) = &constant.kind {
                constant = inner;
            }
            let code = self.expression(constant, Context::Typed);
            quote!(#code)
        });
        if cases.are_whole() || cases.subject.ty.is_optional() {
            return quote!(Some(#(#patterns)|*));
        }
        quote!(#(#patterns)|*)
    }
}
