//! Warns of a member that no value which reaches an access has.

use super::Resolver;
use crate::diagnostic::Diagnostic;
use crate::ir::RecordId;
use crate::source::Span;

impl Resolver<'_> {
    /// Scripts read options that nobody gives, so a read is doubted only if it looks misspelt.
    pub(super) fn doubt_member(&mut self, id: RecordId, name: &str, is_called: bool, span: Span) {
        let record = &self.program.records[id];
        let classes = self.solution.classes.get(&id).into_iter().flatten().flatten();
        let methods = classes.flat_map(|&class| &self.program.classes[class].methods);
        let names = record.all_fields().map(|own| &own.key).chain(methods.map(|own| &own.name));
        let nearest = names
            .map(|own| (strsim::damerau_levenshtein(own, name), own))
            .filter(|&(distance, _)| distance * 3 <= name.chars().count())
            .min();
        if nearest.is_some_and(|(distance, _)| distance == 0) || nearest.is_none() && !is_called {
            return;
        }
        let owner = if record.name.is_empty() {
            "this object".to_owned()
        } else {
            format!("`{}`", record.name)
        };
        let warning = Diagnostic::warning(span, format!("{owner} has no member `{name}`"));
        let help =
            nearest.map_or("calling it throws".to_owned(), |(_, own)| format!("it has `{own}`"));
        self.program.warnings.push(warning.with_help(help));
    }
}
