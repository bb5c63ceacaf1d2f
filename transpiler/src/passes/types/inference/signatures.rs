//! Matches operands against the signature of a library function.

use super::candidates::Operand;
use super::store::{Cell, Empty, Interval, Kind, Origin, Reason, Shape, Term};
use super::{Site, Solver};
use crate::library::{Generic, Parameter, Pattern, Signature};

/// One use of a library function.
#[derive(Clone)]
pub(super) struct Instance {
    pub generics: Vec<Cell>,
    /// The result's family, where it has one.
    result: Option<Term>,
}

/// The type parameters of the call being examined, and what gets the blame for a dynamic value.
struct Binding<'a> {
    generics: &'a [Cell],
    taken: Origin,
    given: Origin,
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

/// The shape of a pattern that stands for a family, and the patterns of its cells.
fn structure(pattern: &Pattern) -> Option<(Shape, Vec<&'static Pattern>)> {
    Some(match *pattern {
        Pattern::Named(name, arguments) => (Shape::Named(name), arguments.iter().collect()),
        Pattern::Tuple(parts) => (Shape::Tuple, parts.iter().collect()),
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
        let is_offered = match signature.result {
            Pattern::Whole { .. } | Pattern::Optional(Pattern::Whole { .. }) => {
                self.finds_integers()
            }
            Pattern::Named(name, _) if self.store.typed_only.contains(&name) => self.infer,
            _ => true,
        };
        is_offered
            && arguments(signature, operands).is_some_and(|arguments| {
                arguments.iter().all(|(operand, parameter)| match parameter.pattern {
                    Pattern::Callback(parameters, result) => {
                        self.fits_callback(operand.term, parameters, result)
                    }
                    _ => self.fits_pattern(operand.term, &parameter.pattern),
                })
            })
    }

    fn fits_pattern(&mut self, term: Term, pattern: &Pattern) -> bool {
        let term = self.store.current(term);
        match (pattern, term.kind) {
            (
                Pattern::Dynamic
                | Pattern::Viewed
                | Pattern::Any
                | Pattern::Generic(_)
                | Pattern::Maybe(_),
                kind,
            ) => kind != Kind::Key,
            (Pattern::Optional(inner), kind) => {
                !term.is_dynamic()
                    && term.empty != Some(Empty::Blank)
                    && (kind == Kind::Unknown || self.fits_pattern(term.present(), inner))
            }
            (Pattern::Unit, _) => term == Term::ABSENT,
            _ if term.empty.is_some() => false,
            (Pattern::Bool, Kind::Bool)
            | (Pattern::Int, Kind::Int)
            | (Pattern::Whole { .. }, Kind::Whole(_))
            | (Pattern::Float | Pattern::Number, Kind::Float | Kind::Whole(_))
            | (Pattern::Char, Kind::Char)
            | (Pattern::Text, Kind::Text)
            | (Pattern::Key, Kind::Key) => true,
            _ => structure(pattern).is_some_and(|(shape, parts)| {
                let cells = self.parts_of(term, shape, parts.len());
                cells.len() == parts.len()
                    && self.store.shape_of(term) == Some(shape)
                    && cells.into_iter().zip(parts).all(|(cell, part)| self.can_become(cell, part))
            }),
        }
    }

    /// Whether a cell has a pattern's type, or can still be widened to it.
    fn can_become(&mut self, cell: Cell, pattern: &Pattern) -> bool {
        let term = self.store.read(cell);
        term == Term::NEVER || self.fits_pattern(term, pattern)
    }

    /// The cells of a term, once its family has given way to a shape as far as it can.
    fn parts_of(&mut self, term: Term, shape: Shape, count: usize) -> Vec<Cell> {
        self.store.give_way(term, shape);
        if self.store.shape_of(term) != Some(shape) {
            return Vec::new();
        }
        if shape == Shape::Function {
            self.store.add_parameters(term, count - 1);
        }
        self.store.cells_of(term)
    }

    fn fits_callback(&mut self, function: Term, parameters: &[Pattern], result: &Pattern) -> bool {
        let cells = self.store.cells_of(function);
        let Some((&returned, own)) = cells.split_last() else { return false };
        self.can_call(function, &[])
            && own.len() <= parameters.len()
            && own.iter().zip(parameters).all(|(&cell, pattern)| self.can_become(cell, pattern))
            && (*result == Pattern::Unit || self.can_become(returned, result))
    }

    /// Gives the result, unless the candidate withdraws. The last one has to stay.
    pub(super) fn apply_signature(
        &mut self,
        key: (Site, usize),
        signature: &'static Signature,
        operands: &[Operand<'_>],
        is_last: bool,
    ) -> Option<Term> {
        let mut instance = self.instances.get(&key).cloned().unwrap_or_else(|| Instance {
            generics: signature.generics.iter().map(|_| self.content_cell()).collect(),
            result: None,
        });
        let Some(arguments) = arguments(signature, operands) else {
            panic!("`{}` cannot take {} operands", signature.name, operands.len());
        };
        // A typed candidate would have done, were it not for an operand that is dynamic already.
        let earlier = operands.iter().find_map(|operand| self.store.current(operand.term).origin());
        let binding = Binding {
            generics: &instance.generics,
            taken: earlier.unwrap_or(self.store.here(Reason::TakenBy(signature))),
            given: earlier.unwrap_or(self.store.here(Reason::GivenBy(signature))),
        };
        for (operand, parameter) in arguments {
            match parameter.pattern {
                Pattern::Callback(parameters, result) => {
                    self.bind_callback(&operand, parameters, result, &binding);
                }
                _ => self.bind(operand.term, &parameter.pattern, &binding),
            }
        }
        if self.program.conventions.shrinking.contains(&signature.name) {
            self.store.mark_shrinking(operands[0].term);
        }
        let adds_absence = |pattern: &Pattern| matches!(pattern, Pattern::Maybe(_));
        let adds_absence = adds_absence(&signature.result)
            || signature.parameters.iter().any(|own| adds_absence(&own.pattern));
        for (generic, &cell) in signature.generics.iter().zip(&instance.generics) {
            self.meet_bounds(generic, adds_absence, cell, binding.taken);
        }
        let term = self.produce(&signature.result, &binding, &mut instance.result);
        let result = (is_last || self.can_give(term, &signature.result, false)).then_some(term);
        self.instances.insert(key, instance);
        result
    }

    fn meet_bounds(&mut self, generic: &Generic, adds_absence: bool, cell: Cell, origin: Origin) {
        let term = self.store.read(cell);
        // The library knows one kind of `None`, and the two empty values together are dynamic.
        let sees_absence = adds_absence || generic.sees_absence || generic.is_boxable;
        if generic.is_nullable || sees_absence && term.empty == Some(Empty::Blank) {
            self.store.flow(Term::ABSENT, cell);
        }
        let is_record = self.store.shape_of(term) == Some(Shape::Object);
        if generic.is_keyed && !is_record && term.is_heap() {
            self.store.flow(Term::dynamic(origin), cell);
        }
        if generic.is_boxable {
            self.store.escape(term, origin);
            if matches!(term.kind, Kind::Whole(_)) {
                self.store.flow(Term::FLOAT, cell);
            }
        }
    }

    /// Whether a result has its pattern's type, or one that the emitter can convert that to.
    fn can_give(&mut self, term: Term, pattern: &Pattern, must_be_exact: bool) -> bool {
        let pattern = if let Pattern::Optional(inner) = pattern { inner } else { pattern };
        let Some((shape, parts)) = structure(pattern) else {
            let is_whole = matches!(term.kind, Kind::Whole(_));
            return !must_be_exact
                || self.fits_pattern(term, pattern) && (*pattern != Pattern::Float || !is_whole);
        };
        let is_rigid = match shape {
            Shape::Named(name) => self.store.typed_only.contains(&name),
            _ => shape == Shape::Tuple,
        };
        if self.store.shape_of(term) != Some(shape) {
            let mut inner = parts.into_iter();
            return !is_rigid && inner.all(|part| self.can_give(Term::NEVER, part, false));
        }
        self.store.cells_of(term).into_iter().zip(parts).all(|(cell, part)| {
            let held = self.store.read(cell);
            self.can_give(held, part, is_rigid || must_be_exact)
        })
    }

    fn bind_callback(
        &mut self,
        callback: &Operand<'_>,
        parameters: &[Pattern],
        result: &Pattern,
        binding: &Binding<'_>,
    ) {
        let cells = self.store.cells_of(callback.term);
        let Some((&returned, own)) = cells.split_last() else { return };
        for (&cell, pattern) in own.iter().zip(parameters) {
            self.equate(cell, pattern, binding);
        }
        if *result != Pattern::Unit {
            self.equate(returned, result, binding);
        }
        callback.expression.as_function().into_iter().for_each(|own| self.refresh(own));
    }

    /// Passes a value to a parameter.
    fn bind(&mut self, term: Term, pattern: &Pattern, binding: &Binding<'_>) {
        match *pattern {
            Pattern::Dynamic => self.store.escape(term, binding.taken),
            Pattern::Any => self.store.give_way(term, Shape::LIST),
            Pattern::Viewed => self.view(term, binding.taken),
            Pattern::Generic(index) => self.store.flow(term, binding.generics[index]),
            Pattern::Maybe(index) if term.empty == Some(Empty::Blank) => {
                self.store.flow(term, binding.generics[index]);
            }
            Pattern::Maybe(index) => self.store.flow(term.present(), binding.generics[index]),
            Pattern::Optional(inner) => self.bind(term.present(), inner, binding),
            _ => {
                let Some((shape, parts)) = structure(pattern) else { return };
                for (cell, part) in self.parts_of(term, shape, parts.len()).into_iter().zip(parts) {
                    self.equate(cell, part, binding);
                }
            }
        }
    }

    /// Gives a cell exactly a pattern's type.
    fn equate(&mut self, cell: Cell, pattern: &Pattern, binding: &Binding<'_>) {
        if let Pattern::Generic(index) = *pattern {
            return self.store.unify(cell, binding.generics[index]);
        }
        let held = self.store.read(cell);
        let mut family = held.is_heap().then_some(held.present());
        self.bind(held, pattern, binding);
        let term = self.produce(pattern, binding, &mut family);
        self.store.flow(term, cell);
    }

    /// A value of a pattern's type. Its family, if it has one, is made once and kept in `family`.
    fn produce(
        &mut self,
        pattern: &Pattern,
        binding: &Binding<'_>,
        family: &mut Option<Term>,
    ) -> Term {
        Term::of(match *pattern {
            Pattern::Never => Kind::Unknown,
            Pattern::Unit => return Term::ABSENT,
            Pattern::Bool => Kind::Bool,
            Pattern::Int => Kind::Int,
            Pattern::Whole { is_natural } => Kind::Whole(Interval::of_result(is_natural)),
            Pattern::Float | Pattern::Number => Kind::Float,
            Pattern::Char => Kind::Char,
            Pattern::Text => Kind::Text,
            Pattern::Key => Kind::Key,
            Pattern::Generic(index) => return self.store.read(binding.generics[index]),
            Pattern::Maybe(index) => return self.store.read(binding.generics[index]).or_absent(),
            Pattern::Optional(inner) => return self.produce(inner, binding, family).or_absent(),
            _ => {
                let Some((shape, parts)) = structure(pattern) else {
                    return Term::dynamic(binding.given);
                };
                let term = *family.get_or_insert_with(|| {
                    let cells = parts.iter().map(|_| self.store.cell(Term::NEVER)).collect();
                    self.store.family(shape, cells)
                });
                if self.store.shape_of(term) == Some(shape) {
                    for (cell, part) in self.store.cells_of(term).into_iter().zip(parts) {
                        self.equate(cell, part, binding);
                    }
                }
                return term;
            }
        })
    }
}
