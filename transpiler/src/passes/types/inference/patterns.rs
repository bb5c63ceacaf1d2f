//! Matches operands against the signature of a library function.

use super::operations::Operand;
use super::terms::{Cell, Empty, Kind, Shape, Term};
use super::{Site, Solver};
use crate::ir::{ExpressionKind, FunctionId};
use crate::library::{Parameter, Pattern, Signature};

/// One use of a library function.
#[derive(Clone)]
pub(super) struct Instance {
    pub generics: Vec<Cell>,
    /// The result's class, where it has one.
    result: Option<Term>,
}

/// The operands that a function takes, each with its parameter.
fn arguments<'tree>(
    signature: &'static Signature,
    operands: &[Operand<'tree>],
) -> Option<Vec<(Operand<'tree>, &'static Parameter)>> {
    let takes_key = signature.takes_key();
    let taken = || operands.iter().filter(|operand| takes_key || operand.term.kind != Kind::Key);
    let paired = taken()
        .enumerate()
        .map(|(position, operand)| Some((*operand, signature.parameter_for(position)?)));
    signature.accepts_count(taken().count()).then(|| paired.collect())?
}

fn scalar(pattern: &Pattern) -> Option<Kind> {
    Some(match pattern {
        Pattern::Bool => Kind::Bool,
        Pattern::Int => Kind::Int,
        Pattern::Float => Kind::Float,
        Pattern::Char => Kind::Char,
        Pattern::Text => Kind::Text,
        Pattern::Key => Kind::Key,
        _ => return None,
    })
}

/// The shape of a pattern that stands for a class, and the patterns of its cells.
fn structure(pattern: &Pattern) -> Option<(Shape, Vec<&'static Pattern>)> {
    Some(match *pattern {
        Pattern::Named(name, arguments) => (Shape::Named(name), arguments.iter().collect()),
        Pattern::Closure(parameters, result) => {
            (Shape::Function, parameters.iter().chain([result]).collect())
        }
        Pattern::Iterator { item, throws } => (Shape::Iterator { throws }, vec![item]),
        _ => return None,
    })
}

impl Solver<'_> {
    pub(super) fn fits_signature(
        &mut self,
        signature: &'static Signature,
        operands: &[Operand<'_>],
    ) -> bool {
        arguments(signature, operands).is_some_and(|arguments| {
            arguments.iter().all(|(operand, parameter)| match parameter.pattern {
                Pattern::Callback(parameters, result) => {
                    self.fits_callback(operand, parameters, result)
                }
                _ => self.fits_pattern(operand.term, &parameter.pattern),
            })
        })
    }

    fn fits_pattern(&mut self, term: Term, pattern: &Pattern) -> bool {
        let term = self.terms.current(term);
        match pattern {
            Pattern::Dynamic | Pattern::Any | Pattern::Generic(_) | Pattern::Maybe(_) => {
                term.kind != Kind::Key
            }
            Pattern::Optional(inner) => {
                term.kind != Kind::Dynamic
                    && term.empty != Some(Empty::Blank)
                    && (term.kind == Kind::Unknown || self.fits_pattern(term.present(), inner))
            }
            Pattern::Unit => term == Term::ABSENT,
            _ if term.empty.is_some() => false,
            _ => match structure(pattern) {
                Some((shape, parts)) => self.parts_of(term, &shape).is_some_and(|cells| {
                    cells.len() == parts.len()
                        && cells
                            .into_iter()
                            .zip(parts)
                            .all(|(cell, part)| self.can_become(cell, part))
                }),
                None => scalar(pattern) == Some(term.kind),
            },
        }
    }

    /// Whether a cell has a pattern's type, or can still be widened to it.
    fn can_become(&mut self, cell: Cell, pattern: &Pattern) -> bool {
        let term = self.terms.read(cell);
        term == Term::NEVER || self.fits_pattern(term, pattern)
    }

    fn parts_of(&mut self, term: Term, shape: &Shape) -> Option<Vec<Cell>> {
        self.terms
            .class_of(term)
            .filter(|class| class.shape == *shape)
            .map(|class| class.cells.clone())
    }

    /// The function that an operand defines, if it can be a plain Rust closure.
    fn callback(&mut self, operand: &Operand<'_>) -> Option<FunctionId> {
        let ExpressionKind::Function(function) = operand.expression.kind else { return None };
        self.has_shape(operand.term, &Shape::Function).then_some(function)
    }

    fn fits_callback(
        &mut self,
        operand: &Operand<'_>,
        parameters: &[Pattern],
        result: &Pattern,
    ) -> bool {
        let Some(id) = self.callback(operand) else { return false };
        let own = &self.program.functions[id].parameters;
        own.len() <= parameters.len()
            && own
                .iter()
                .zip(parameters)
                .all(|(&variable, pattern)| self.can_become(self.variables[variable], pattern))
            && (*result == Pattern::Unit || self.can_become(self.results[id], result))
    }

    pub(super) fn apply_signature(
        &mut self,
        key: (Site, usize),
        signature: &'static Signature,
        operands: &[Operand<'_>],
    ) -> Term {
        let Instance { generics, mut result } =
            self.instances.get(&key).cloned().unwrap_or_else(|| Instance {
                generics: signature.generics.iter().map(|_| self.content_cell()).collect(),
                result: None,
            });
        let Some(arguments) = arguments(signature, operands) else {
            panic!("`{}` cannot take {} operands", signature.name, operands.len());
        };
        for (operand, parameter) in arguments {
            match (parameter.pattern, self.callback(&operand)) {
                (Pattern::Callback(parameters, result), Some(function)) => {
                    self.bind_callback(function, parameters, result, &generics);
                }
                _ => self.bind(operand.term, &parameter.pattern, &generics),
            }
        }
        for (generic, &cell) in signature.generics.iter().zip(&generics) {
            let term = self.terms.read(cell);
            // The library knows one kind of `None`, and the two empty values together are dynamic.
            if generic.is_nullable || term.empty == Some(Empty::Blank) {
                self.terms.flow(Term::ABSENT, cell);
            }
            if generic.is_boxable {
                self.terms.escape(term);
            }
        }
        let term = self.produce(&signature.result, &generics, &mut result);
        self.instances.insert(key, Instance { generics, result });
        term
    }

    fn bind_callback(
        &mut self,
        function: FunctionId,
        parameters: &[Pattern],
        result: &Pattern,
        generics: &[Cell],
    ) {
        for (&variable, pattern) in
            self.program.functions[function].parameters.iter().zip(parameters)
        {
            self.equate(self.variables[variable], pattern, generics);
        }
        if *result != Pattern::Unit {
            self.equate(self.results[function], result, generics);
        }
        self.refresh(function);
    }

    /// Passes a value to a parameter.
    fn bind(&mut self, term: Term, pattern: &Pattern, generics: &[Cell]) {
        match *pattern {
            Pattern::Dynamic => self.terms.escape(term),
            Pattern::Generic(index) => self.terms.flow(term, generics[index]),
            Pattern::Maybe(index) if term.empty == Some(Empty::Blank) => {
                self.terms.flow(term, generics[index])
            }
            Pattern::Maybe(index) => self.terms.flow(term.present(), generics[index]),
            Pattern::Optional(inner) => self.bind(term.present(), inner, generics),
            _ => {
                let Some((shape, parts)) = structure(pattern) else { return };
                for (cell, part) in
                    self.parts_of(term, &shape).unwrap_or_default().into_iter().zip(parts)
                {
                    self.equate(cell, part, generics);
                }
            }
        }
    }

    /// Gives a cell exactly a pattern's type.
    fn equate(&mut self, cell: Cell, pattern: &Pattern, generics: &[Cell]) {
        if let Pattern::Generic(index) = *pattern {
            return self.terms.unify(cell, generics[index]);
        }
        let held = self.terms.read(cell);
        let mut class = matches!(held.kind, Kind::Heap(_)).then_some(held.present());
        self.bind(held, pattern, generics);
        let term = self.produce(pattern, generics, &mut class);
        self.terms.flow(term, cell);
    }

    /// A value of a pattern's type. Its class, if it has one, is made once and kept in `class`.
    fn produce(&mut self, pattern: &Pattern, generics: &[Cell], class: &mut Option<Term>) -> Term {
        match *pattern {
            Pattern::Never => Term::NEVER,
            Pattern::Unit => Term::ABSENT,
            Pattern::Generic(index) => self.terms.read(generics[index]),
            Pattern::Maybe(index) => self.terms.read(generics[index]).or_absent(),
            Pattern::Optional(inner) => self.produce(inner, generics, class).or_absent(),
            _ => {
                let Some((shape, parts)) = structure(pattern) else {
                    return Term::of(scalar(pattern).unwrap_or(Kind::Dynamic));
                };
                let term = *class.get_or_insert_with(|| {
                    let cells = parts.iter().map(|_| self.terms.cell(Term::NEVER)).collect();
                    self.terms.class(shape.clone(), cells)
                });
                for (cell, part) in
                    self.parts_of(term, &shape).unwrap_or_default().into_iter().zip(parts)
                {
                    self.equate(cell, part, generics);
                }
                term
            }
        }
    }
}
