//! `break`, `continue`, `fallthrough` and `goto`, and the checks on them.

use std::collections::{BTreeMap, HashSet};
use std::ops::Range;

use tree_sitter::Node;

use super::Lowering;
use super::functions::own_nodes;
use crate::diagnostic::Diagnostic;
use crate::dialects::common::tree::{children, field, has_field, without_parentheses};
use crate::ir::{Label, LabelId, Statement, StatementKind, VariableId};

/// What the jumps of one function can reach.
#[derive(Default)]
pub(super) struct Jumps<'a> {
    /// The enclosing loops and switches, innermost last.
    pub breakables: Vec<Breakable<'a>>,
    /// For each enclosing block, the labels in it and those of the switches directly in it.
    blocks: Vec<Targets<'a>>,
    /// The case labels of each enclosing switch.
    pub switches: Vec<Targets<'a>>,
    /// Where `fallthrough` leads in each enclosing switch.
    pub next_cases: Vec<Option<Node<'a>>>,
    /// What the function's `goto case` and `goto default` statements ask for.
    pub wanted_cases: HashSet<String>,
    /// Each `goto`, and the offset of its label.
    taken: Vec<(Node<'a>, usize)>,
    pub declared: Vec<Declared>,
}

/// Labels by how a `goto` names them: `again`, `case 2` or `default`.
pub(super) type Targets<'a> = BTreeMap<String, Vec<Node<'a>>>;

pub(super) struct Breakable<'a> {
    pub names: Vec<&'a str>,
    pub is_loop: bool,
    pub on_break: StatementKind,
    pub on_continue: StatementKind,
}

/// A variable, and the bytes from its declaration to the end of its scope.
pub(super) struct Declared {
    pub variable: VariableId,
    pub scope: Range<usize>,
}

impl<'a> Lowering<'a> {
    pub(super) fn label_of(&mut self, node: Node<'a>) -> LabelId {
        let name = match node.child_by_field_name("name") {
            Some(name) => self.text(name).to_owned(),
            None => {
                let key = self.case_keys(node).swap_remove(0).replace('-', "minus ");
                key.split(|other: char| !other.is_alphanumeric())
                    .filter(|word| !word.is_empty())
                    .collect::<Vec<_>>()
                    .join("_")
            }
        };
        *self.labels.entry(node).or_insert_with(|| {
            self.program.labels.alloc(Label { name: Some(name), is_written: true })
        })
    }

    /// A label for a loop or a switch, called what the script calls it.
    pub(super) fn label_named(&mut self, names: &[&str], otherwise: Option<&str>) -> LabelId {
        let name = names.last().copied().or(otherwise).map(str::to_owned);
        self.program.labels.alloc(Label { name, is_written: !names.is_empty() })
    }

    /// The ways in which a `goto` can name a `case_label`.
    pub(super) fn case_keys(&self, label: Node<'a>) -> Vec<String> {
        let values = children(label);
        if values.is_empty() {
            vec!["default".to_owned()]
        } else {
            values.into_iter().map(|value| self.case_key(value)).collect()
        }
    }

    fn case_key(&self, value: Node<'a>) -> String {
        let value = without_parentheses(value);
        let text = self.text(value);
        let meaning = match value.kind() {
            "number" => super::numbers::integer(text).map(|integer| integer.to_string()),
            "string" | "character" => {
                super::literals::unquote(text).map(|text| format!("{text:?}"))
            }
            _ => None,
        };
        format!("case {}", meaning.unwrap_or_else(|| text.split_whitespace().collect()))
    }

    fn goto_key(&self, goto: Node<'a>) -> String {
        match (goto.child_by_field_name("label"), goto.child_by_field_name("case")) {
            (Some(label), _) => self.text(label).to_owned(),
            (_, Some(value)) => self.case_key(value),
            _ => "default".to_owned(),
        }
    }

    /// A switch is laid out before the jumps below it are lowered, so it has to be told of them.
    pub(super) fn note_case_gotos(&mut self, body: Node<'a>) {
        let gotos = own_nodes(body)
            .filter(|node| node.kind() == "goto_statement" && !has_field(*node, "label"));
        self.frame.jumps.wanted_cases = gotos.map(|goto| self.goto_key(goto)).collect();
    }

    /// Lowers something within reach of the labels among these statements.
    pub(super) fn with_targets<R>(
        &mut self,
        statements: &[Node<'a>],
        lower: impl FnOnce(&mut Self) -> R,
    ) -> R {
        let mut targets = Targets::new();
        for &node in statements {
            match node.kind() {
                "label" => {
                    targets.entry(self.text(field(node, "name")).to_owned()).or_default().push(node)
                }
                "switch_statement" => self.add_cases(node, &mut targets),
                _ => {}
            }
        }
        self.frame.jumps.blocks.push(targets);
        let result = lower(self);
        self.frame.jumps.blocks.pop();
        result
    }

    pub(super) fn goto(&mut self, node: Node<'a>) -> Option<Statement> {
        let (key, jumps) = (self.goto_key(node), &self.frame.jumps);
        let mut nearest_first = jumps.switches.iter().rev().chain(jumps.blocks.iter().rev());
        match nearest_first.find_map(|targets| targets.get(&key)).map_or(&[][..], Vec::as_slice) {
            &[target] => {
                self.frame.jumps.taken.push((node, target.start_byte()));
                let label = self.label_of(target);
                return Some(self.statement_at(node, StatementKind::Goto(label)));
            }
            [] => {
                let help = "a `goto` stays in its function, and enters no nested block except a `switch` beside it";
                self.refuse(node, format!("there is no label `{key}` within reach"), help)
            }
            several => {
                let lines: Vec<String> = several
                    .iter()
                    .map(|label| (label.start_position().row + 1).to_string())
                    .collect();
                let message = format!(
                    "`goto {key}` is ambiguous: there is such a label on lines {}",
                    lines.join(" and ")
                );
                let help = if has_field(node, "label") {
                    "give the labels different names"
                } else {
                    "move the `goto` into the switch that it means, or put the other switch in a block of its own"
                };
                self.refuse(node, message, help)
            }
        };
        None
    }

    pub(super) fn fallthrough(&mut self, node: Node<'a>) -> Option<Statement> {
        let Some(&Some(next)) = self.frame.jumps.next_cases.last() else {
            self.refuse(
                node,
                "there is no case for `fallthrough` to go to",
                "use it in a switch, before the last case",
            );
            return None;
        };
        let label = self.label_of(next);
        Some(self.statement_at(node, StatementKind::Goto(label)))
    }

    /// `break` and `continue`. Without a label, `continue` passes over a switch.
    pub(super) fn loop_jump(&mut self, node: Node<'a>) -> Option<Statement> {
        let (is_break, name) = (
            node.kind() == "break_statement",
            node.child_by_field_name("label").map(|name| self.text(name)),
        );
        let is_meant = |target: &&Breakable<'a>| {
            name.map_or(is_break || target.is_loop, |name| target.names.contains(&name))
        };
        if let Some(target) = self.frame.jumps.breakables.iter().rfind(is_meant) {
            return Some(self.statement_at(
                node,
                if is_break { &target.on_break } else { &target.on_continue }.clone(),
            ));
        }
        match name {
            Some(name) => self.refuse(
                node,
                format!("no loop or switch around this is labelled `{name}`"),
                format!("write `{name}:` before it, or use `goto`"),
            ),
            None if is_break => self.refuse(
                node,
                "`break` is outside a loop or a switch",
                "an `else` or a catch clause is not part of its loop",
            ),
            None => self.refuse(
                node,
                "`continue` is outside a loop",
                "to start a switch again, label it and name the label",
            ),
        };
        None
    }

    /// Refuses each use of a variable that a `goto` can reach without passing its declaration.
    pub(super) fn check_skipped_declarations(&mut self) {
        let Jumps { taken, declared, .. } = &self.frame.jumps;
        for Declared { variable, scope } in declared {
            // From the first label that is entered from outside, the rest of the scope is suspect,
            // and so are the labels that it jumps back to.
            let mut entry: Option<(Node<'_>, usize)> = None;
            while let Some(&earlier) = taken.iter().find(|&&(goto, label)| {
                let suspect = entry.map_or(scope.end, |(_, label)| label);
                (scope.start..suspect).contains(&label)
                    && !(scope.start..suspect).contains(&goto.start_byte())
            }) {
                entry = Some((entry.map_or(earlier.0, |(goto, _)| goto), earlier.1));
            }
            let Some((goto, label)) = entry else { continue };
            let mut uses = self.names.uses.get(variable).into_iter().flatten();
            if let Some(&span) = uses.find(|span| span.start as usize > label) {
                let (name, line) =
                    (&self.program.variables[*variable].name, goto.start_position().row + 1);
                let error = Diagnostic::error(
                    span,
                    format!("the `goto` on line {line} can skip the declaration of `{name}`"),
                );
                self.diagnostics
                    .push(error.with_help(format!("declare `{name}` before the `goto`")));
            }
        }
    }
}
