//! Works out which errors each function can throw, and refuses the calls that ignore them.
//!
//! A function may be called above its definition, so the lowering only records a graph: the *sinks*
//! where errors collect, and the edges that they pass along. It is solved once the script is lowered.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use tree_sitter::Node;

use super::Lowering;
use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// A place where errors collect: the exit of a function, or what a catch clause is offered.
#[derive(Clone, Copy)]
pub(super) struct Sink(usize);

/// What becomes of an error in the code that is being lowered.
#[derive(Clone, Copy)]
pub(super) struct Handling {
    pub sink: Sink,
    /// Whether a call that can throw may stand here.
    pub is_guarded: bool,
    /// Whether this is a condition, to which a catch clause could be added.
    pub is_condition: bool,
}

impl Handling {
    pub(super) fn guarded(sink: Sink) -> Self {
        Self { sink, is_guarded: true, is_condition: false }
    }
}

/// Which errors pass along an edge.
pub(super) enum Filter<'a> {
    All,
    Only(IndexSet<&'a str>),
    Except(IndexSet<&'a str>),
}

/// Something that is only allowed if it turns out not to throw.
struct Unguarded {
    span: Span,
    source: Sink,
    subject: String,
    is_condition: bool,
}

#[derive(Default)]
pub(super) struct ErrorFlow<'a> {
    /// For each sink, where its errors go on to.
    edges: Vec<Vec<(Sink, Filter<'a>)>>,
    thrown: Vec<(Sink, &'a str)>,
    unguarded: Vec<Unguarded>,
}

impl<'a> ErrorFlow<'a> {
    pub(super) fn sink(&mut self) -> Sink {
        self.edges.push(Vec::new());
        Sink(self.edges.len() - 1)
    }

    pub(super) fn throw(&mut self, name: &'a str, sink: Sink) {
        self.thrown.push((sink, name));
    }

    pub(super) fn pass(&mut self, from: Sink, to: Sink, filter: Filter<'a>) {
        self.edges[from.0].push((to, filter));
    }

    /// A new sink for some of the errors of another.
    pub(super) fn part(&mut self, whole: Sink, filter: Filter<'a>) -> Sink {
        let part = self.sink();
        self.pass(whole, part, filter);
        part
    }

    pub(super) fn unguarded_errors(&self) -> Vec<Diagnostic> {
        let errors = self.solve();
        let refused = self.unguarded.iter().filter(|site| !errors[site.source.0].is_empty());
        let describe = |site: &Unguarded| {
            let names: Vec<String> =
                errors[site.source.0].iter().map(|name| format!("`{name}`")).collect();
            let (fault, help) = if site.is_condition {
                (
                    "this condition has no catch clause",
                    "add `catch { }` after the statement's block, or put `try` or `trap` before the call",
                )
            } else {
                (
                    "nothing here handles that",
                    "put `try` before it to pass the error on, `trap` before it to end the program, or `catch VALUE` after it",
                )
            };
            Diagnostic::error(
                site.span,
                format!("{} can throw {}, but {fault}", site.subject, names.join(" or ")),
            )
            .with_help(help)
        };
        refused.map(describe).collect()
    }

    fn solve(&self) -> Vec<BTreeSet<&'a str>> {
        let mut errors = vec![BTreeSet::new(); self.edges.len()];
        let mut pending = self.thrown.clone();
        while let Some((sink, name)) = pending.pop() {
            if errors[sink.0].insert(name) {
                let open = self.edges[sink.0].iter().filter(|(_, filter)| match filter {
                    Filter::All => true,
                    Filter::Only(names) => names.contains(name),
                    Filter::Except(names) => !names.contains(name),
                });
                pending.extend(open.map(|&(onward, _)| (onward, name)));
            }
        }
        errors
    }
}

impl Lowering<'_> {
    /// Notes that `node` throws whatever collects in `source`, if that is known.
    pub(super) fn may_throw(
        &mut self,
        node: Node<'_>,
        source: Option<Sink>,
        subject: impl Into<String>,
    ) {
        let Handling { sink, is_guarded, is_condition } = self.frame.handling;
        match source {
            Some(source) if is_guarded => self.flow.pass(source, sink, Filter::All),
            Some(source) => self.flow.unguarded.push(Unguarded {
                span: self.file.span(node),
                source,
                subject: subject.into(),
                is_condition,
            }),
            None => {}
        }
    }

    /// Of two library functions, the one that passes errors on if that is allowed here, and
    /// otherwise the one that traps them.
    pub(super) fn passing_or_trapping(
        &self,
        passing: &'static str,
        trapping: &'static str,
    ) -> &'static str {
        if self.frame.handling.is_guarded { passing } else { trapping }
    }

    pub(super) fn handled<R>(
        &mut self,
        handling: Handling,
        lower: impl FnOnce(&mut Self) -> R,
    ) -> R {
        let outer = std::mem::replace(&mut self.frame.handling, handling);
        let result = lower(self);
        self.frame.handling = outer;
        result
    }
}
