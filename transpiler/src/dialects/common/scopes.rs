//! Nested scopes that map names to whatever a lowering binds them to.

use std::collections::HashMap;

/// A stack of scopes. Looking a name up takes the same time at any depth.
#[derive(Debug)]
pub(crate) struct Scopes<Binding> {
    /// For each name, its bindings with their depths, innermost last.
    bindings: HashMap<String, Vec<(usize, Binding)>>,
    /// For each open scope, the names that it binds.
    open: Vec<Vec<String>>,
}

impl<Binding> Default for Scopes<Binding> {
    fn default() -> Self {
        Self { bindings: HashMap::new(), open: vec![Vec::new()] }
    }
}

impl<Binding> Scopes<Binding> {
    pub(crate) fn enter(&mut self) {
        self.open.push(Vec::new());
    }

    pub(crate) fn leave(&mut self) {
        for name in self.open.pop().unwrap_or_default() {
            self.bindings.entry(name).or_default().pop();
        }
    }

    /// How many scopes are open.
    pub(crate) fn depth(&self) -> usize {
        self.open.len()
    }

    /// Binds a name in the innermost scope, hiding any earlier binding.
    pub(crate) fn bind(&mut self, name: &str, binding: Binding) {
        let depth = self.depth();
        if let Some(scope) = self.open.last_mut() {
            scope.push(name.to_owned());
            self.bindings.entry(name.to_owned()).or_default().push((depth, binding));
        }
    }

    /// The bindings of a name with the depths of their scopes, innermost first.
    pub(crate) fn all(&self, name: &str) -> impl Iterator<Item = (usize, &Binding)> {
        let bindings = self.bindings.get(name).into_iter().flatten();
        bindings.rev().map(|(depth, binding)| (*depth, binding))
    }

    /// Every name that is or has been bound, in no particular order.
    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.bindings.keys().map(String::as_str)
    }

    pub(crate) fn find(&self, name: &str) -> Option<&Binding> {
        self.all(name).next().map(|(_, binding)| binding)
    }

    pub(crate) fn find_innermost(&self, name: &str) -> Option<&Binding> {
        self.all(name)
            .next()
            .filter(|(depth, _)| *depth == self.depth())
            .map(|(_, binding)| binding)
    }
}
