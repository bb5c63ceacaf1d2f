//! The IR as indented text, for `emit --stage ir`.

use super::visit::{Visitor, walk_block, walk_expression, walk_statement};
use super::{
    Expression, ExpressionKind, LabelId, Program, Statement, StatementKind, Test, VariableId,
};

/// One line for each node, with its operands below it.
pub(crate) fn dump(program: &Program) -> String {
    let mut dumper = Dumper { program, text: String::new(), depth: 0 };
    for (id, record) in program.records.iter() {
        let heading = format!(
            "record {}#{}{}",
            record.name,
            id.into_raw(),
            marks([(record.is_plain, "plain")])
        );
        dumper.node(&heading, |dumper| {
            for field in record.all_fields() {
                let marks = marks([(field.is_mutable, "mutable")]);
                dumper.node(&format!("{}: {:?}{marks}", field.key, field.ty), |_| {});
            }
        });
    }
    for (id, function) in program.functions.iter() {
        let marks = marks([(function.throws, "throws"), (function.needs_frame, "keeps-frame")]);
        let bindings: Vec<String> = function.bindings().map(|id| dumper.variable(id)).collect();
        let name = function.name.as_deref().unwrap_or_default();
        let (form, result) = (function.form, &function.result);
        let number = id.into_raw();
        let heading =
            format!("{form:?} {name}#{number}({}) -> {result:?}{marks}", bindings.join(", "));
        dumper.node(&heading, |dumper| walk_block(dumper, &function.body));
    }
    dumper.text
}

fn marks<const N: usize>(marks: [(bool, &str); N]) -> String {
    marks.into_iter().filter(|&(holds, _)| holds).flat_map(|(_, name)| [" ", name]).collect()
}

struct Dumper<'program> {
    program: &'program Program,
    text: String,
    depth: usize,
}

impl Dumper<'_> {
    fn node(&mut self, heading: &str, children: impl FnOnce(&mut Self)) {
        self.text.extend(std::iter::repeat_n("  ", self.depth));
        self.text.extend([heading, "\n"]);
        self.depth += 1;
        children(self);
        self.depth -= 1;
    }

    fn variable(&self, id: VariableId) -> String {
        format!("{}#{}", self.program.variables[id].name, id.into_raw())
    }

    fn label(&self, id: LabelId) -> String {
        format!(
            "'{}#{}",
            self.program.labels[id].name.as_deref().unwrap_or_default(),
            id.into_raw()
        )
    }
}

impl Visitor for Dumper<'_> {
    fn block(&mut self, block: &[Statement]) {
        if !block.is_empty() {
            self.node("do", |dumper| walk_block(dumper, block));
        }
    }

    fn statement(&mut self, statement: &Statement) {
        let heading = match &statement.kind {
            StatementKind::Let(id, _) => {
                let variable = &self.program.variables[*id];
                format!("let {}: {:?} ({:?})", self.variable(*id), variable.ty, variable.storage)
            }
            StatementKind::Assign(id, _) => format!("assign {}", self.variable(*id)),
            StatementKind::Expression(expression) => return self.expression(expression),
            StatementKind::If { .. } => "if".to_owned(),
            StatementKind::Loop(repeat) => format!("loop {}", self.label(repeat.label)),
            StatementKind::ForEach(each) => {
                format!("for {} {}", self.label(each.label), self.variable(each.variable))
            }
            StatementKind::Block(None, _) => "block".to_owned(),
            StatementKind::Block(Some(label), _) => format!("block {}", self.label(*label)),
            StatementKind::Break(label) => format!("break {}", self.label(*label)),
            StatementKind::Continue(label) => format!("continue {}", self.label(*label)),
            StatementKind::Return(_) => "return".to_owned(),
            StatementKind::Throw(_) => "throw".to_owned(),
            StatementKind::Try(attempt) => {
                let catch = if attempt.catch.is_some() { " catch" } else { "" };
                format!("try{catch}{}", if attempt.finally.is_some() { " finally" } else { "" })
            }
            StatementKind::Label(label) => format!("label {}", self.label(*label)),
            StatementKind::Goto(label) => format!("goto {}", self.label(*label)),
            StatementKind::Comment(comment) => format!("// {}", comment.text),
            StatementKind::BlankLine => return,
        };
        self.node(&heading, |dumper| walk_statement(dumper, statement));
    }

    fn expression(&mut self, expression: &Expression) {
        let heading = match &expression.kind {
            ExpressionKind::Literal(literal) => format!("{literal:?}"),
            ExpressionKind::Key(name) => format!(".{name}"),
            ExpressionKind::Default(_) => "default".to_owned(),
            ExpressionKind::Variable(id, usage) => format!("{} ({usage:?})", self.variable(*id)),
            ExpressionKind::List(..) => "list".to_owned(),
            ExpressionKind::Object(fields, _) | ExpressionKind::Record(_, fields) => {
                format!("object {:?}", names(fields))
            }
            ExpressionKind::Class(id, _) => format!("class {}", self.program.classes[*id].name),
            ExpressionKind::Instance(id, fields) => {
                format!("instance of {} {:?}", self.program.classes[*id].name, names(fields))
            }
            ExpressionKind::Variant(id, index, fields) => {
                let variant = &self.program.records[*id].variants[*index];
                format!("variant {} {:?}", variant.name, names(fields))
            }
            ExpressionKind::Unwrap(_) => "unwrap".to_owned(),
            ExpressionKind::Is(_, test) => {
                let bound: Vec<String> =
                    test.bindings().into_iter().map(|id| self.variable(id)).collect();
                match test {
                    Test::Present(_) => format!("is present {bound:?}"),
                    Test::Variants(variants, _) => format!("is among {variants:?} {bound:?}"),
                }
            }
            ExpressionKind::Function(id) => format!("function #{}", id.into_raw()),
            ExpressionKind::Operation(operation, _) => format!("{:?}", operation.candidates),
            ExpressionKind::Logical(logic, ..) => format!("{logic:?}"),
            ExpressionKind::Not(_) => "not".to_owned(),
            ExpressionKind::Choose(..) => "choose".to_owned(),
            ExpressionKind::If(..) => "if".to_owned(),
            ExpressionKind::Block(..) => "block".to_owned(),
            ExpressionKind::Concat(_) => "concat".to_owned(),
            ExpressionKind::Range(_) => "range".to_owned(),
            ExpressionKind::Load(id) => format!("load {}", self.program.modules[*id].name),
            ExpressionKind::Call(id, _) => format!("call #{}", id.into_raw()),
            ExpressionKind::CallClosure(_) => "call".to_owned(),
            ExpressionKind::Library(signature, _) | ExpressionKind::Present(signature, _) => {
                signature.name.to_owned()
            }
            ExpressionKind::Native(operator, _) => format!("{operator:?}"),
            ExpressionKind::IsAbsent(_) => "is absent".to_owned(),
            ExpressionKind::Field(_, name) => format!("field {name}"),
            ExpressionKind::SetField(_, name, _) => format!("set field {name}"),
            ExpressionKind::Convert(_) => "convert".to_owned(),
        };
        let heading = format!("{heading}: {:?}", expression.ty);
        self.node(&heading, |dumper| walk_expression(dumper, expression));
    }
}

fn names(fields: &[(String, Expression)]) -> Vec<&str> {
    fields.iter().map(|(name, _)| name.as_str()).collect()
}
