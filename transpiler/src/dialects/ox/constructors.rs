//! Plain classes, whose `$init` only sets fields.
//!
//! Such an `$init` becomes a function that returns an object literal, so that type inference can
//! make the instances structs. The class then has no `$init`, which is sound only if every
//! instance comes from a call that names the class.

use std::collections::HashSet;

use tree_sitter::Node;

use super::declarations::{Declaration, Kind, is_variable, variable_name};
use super::tree::{self, children, descendants, field};
use super::{Lowering, classes};
use crate::ir::visit::rewrite_expressions;
use crate::ir::{Block, Class, Expression, ExpressionKind, Statement, StatementKind, VariableId};
use crate::source::FileId;
use crate::syntax::ParsedFile;

/// The body of a plain `$init`.
struct Initializer<'a> {
    method: Node<'a>,
    /// The statements before the first that mentions `this`.
    preparation: Vec<Node<'a>>,
    /// The name of each field, and the expression that it is set to.
    fields: Vec<(Node<'a>, Node<'a>)>,
}

/// What a script does with its classes, besides calling them and comparing with them.
pub(super) struct ClassUses {
    /// The names that each file uses in any other way.
    names: HashSet<(FileId, String)>,
    /// Whether any file may get from an instance to its class.
    is_reflective: bool,
}

impl ClassUses {
    pub(super) fn of(files: &[ParsedFile]) -> Self {
        let mut uses = Self { names: HashSet::new(), is_reflective: false };
        for file in files {
            // Going by parents spares tree-sitter a search from the root for each name.
            for parent in descendants(file.tree.root_node(), |_| true) {
                uses.note(file, parent);
            }
        }
        uses
    }

    fn note(&mut self, file: &ParsedFile, parent: Node<'_>) {
        if compares(file, parent) {
            return;
        }
        let nodes = children(parent);
        for (position, &node) in nodes.iter().enumerate() {
            let next = nodes.get(position + 1).map(Node::kind);
            let is_harmless = matches!(
                (parent.kind(), next),
                ("member", _) | ("chain", Some("arguments")) | ("assignment", Some("class"))
            );
            if is_variable(node) && !is_harmless {
                self.names.insert((file.source.id, variable_name(file, node).to_owned()));
            }
            let previous = nodes[..position].last().map(|&previous| file.text(previous));
            self.is_reflective |= match node.kind() {
                "unary" => file.text(field(node, "operator")) == "typeof",
                "member" => match file.text(tree::inner(node)) {
                    "$init" => previous != Some(".$inf"),
                    name => name == "$class",
                },
                _ => false,
            };
        }
    }

    /// Whether this declares a plain class.
    pub(super) fn is_plain(&self, file: &ParsedFile, declaration: &Declaration<'_>) -> bool {
        let value = || declaration.node.parent()?.child_by_field_name("right");
        declaration.kind == Kind::Constant
            && !declaration.is_public
            && !self.is_reflective
            && !self.names.contains(&(file.source.id, declaration.name.to_owned()))
            && value()
                .is_some_and(|node| node.kind() == "class" && initializer(file, node).is_some())
    }
}

/// Whether a node only compares its operands.
fn compares(file: &ParsedFile, node: Node<'_>) -> bool {
    match node.kind() {
        "binary" => matches!(file.text(field(node, "operator")), "==" | "!=" | "instof"),
        kind => matches!(kind, "case" | "item_case" | "arm"),
    }
}

fn initializer<'a>(file: &ParsedFile, class: Node<'a>) -> Option<Initializer<'a>> {
    let members = classes::members(field(class, "body"));
    let mut names = HashSet::new();
    let mut found = None;
    for (member, is_static) in members {
        let name = member.child_by_field_name("name").filter(|name| is_name(*name))?;
        if is_static || member.kind() != "method" || !names.insert(file.text(name)) {
            return None;
        }
        found = found.or((file.text(name) == "$init").then_some(member));
    }
    let method = found.filter(|_| class.child_by_field_name("parent").is_none())?;
    let body = Some(field(method, "body")).filter(|body| body.kind() == "block")?;

    let mut preparation = children(body);
    let first = preparation.iter().position(|&statement| tree::contains(statement, &["this"]))?;
    let assignments = preparation.split_off(first).into_iter();
    let fields = assignments.map(|statement| assigned_fields(file, statement));
    let fields = fields.collect::<Option<Vec<_>>>()?.concat();

    let is_plain = |&(name, value): &(Node<'_>, Node<'_>)| {
        is_name(name)
            && names.insert(file.text(name))
            && !tree::contains(value, &["this", "function"])
    };
    let is_closed = !tree::contains(method, &["return_statement"])
        && !tree::contains(field(method, "parameters"), &["this"]);
    (is_closed && fields.iter().all(is_plain)).then_some(Initializer {
        method,
        preparation,
        fields,
    })
}

fn is_name(node: Node<'_>) -> bool {
    matches!(node.kind(), "identifier" | "hash_identifier")
}

/// The names and values in `this.name = value` or `this.{name: value, name}`.
fn assigned_fields<'a>(
    file: &ParsedFile,
    statement: Node<'a>,
) -> Option<Vec<(Node<'a>, Node<'a>)>> {
    let on_this = |chain: Node<'a>, kind: &str| match children(chain)[..] {
        [head, suffix]
            if chain.kind() == "chain" && head.kind() == "this" && suffix.kind() == kind =>
        {
            Some(tree::inner(suffix))
        }
        _ => None,
    };
    let node = (statement.kind() == "expression_statement").then(|| tree::inner(statement))?;
    if node.kind() == "assignment" && file.text(field(node, "operator")) == "=" {
        return Some(vec![(on_this(field(node, "left"), "member")?, field(node, "right"))]);
    }
    let pair = |item: Node<'a>| match item.kind() {
        "pair" => Some((field(item, "key"), field(item, "value"))),
        _ => is_name(item).then_some((item, item)),
    };
    children(on_this(node, "setting")?).into_iter().map(pair).collect()
}

impl<'a> Lowering<'a> {
    /// The value of a plain class, after the assignment of its constructor.
    pub(super) fn plain_class(
        &mut self,
        node: Node<'a>,
        name: &str,
        class: VariableId,
        constructor: VariableId,
    ) -> Expression {
        let Some(initializer) = initializer(self.file, node) else { return self.class(node, name) };
        let mut assembly = self.start_class(node, name);
        let mut made = None;
        for (member, is_static) in classes::members(field(node, "body")) {
            if member != initializer.method {
                self.member(member, is_static, &mut assembly);
                continue;
            }
            self.trivia.before(member, &mut assembly.block);
            let name = self.script.program.variables[constructor].name.clone();
            let function = self.function_with(member, Some(name), |lowering, block| {
                lowering.construct(&initializer, class, block);
            });
            made = Some(function.kind.clone());
            assembly.block.push(Statement::assign(constructor, function, self.span(member)));
        }
        // Only at the top level may the constructor mention the methods below it.
        if let Some(ExpressionKind::Function(made)) = made
            && self.frame.is_top_level
            && self.frame.loops.is_empty()
        {
            self.script.program.variables[class].is_disposable = true;
            rewrite_expressions(&mut self.script.program.functions[made].body, |literal| {
                if let ExpressionKind::Object(_, Some(own)) = &mut literal.kind {
                    own.methods.clone_from(&assembly.methods);
                }
            });
        }
        assembly.finish()
    }

    fn construct(&mut self, initializer: &Initializer<'a>, class: VariableId, block: &mut Block) {
        let body = field(initializer.method, "body");
        let span = self.span(body);
        for &statement in &initializer.preparation {
            self.statement(statement, block);
        }
        let mut fields = Vec::new();
        for &(name, value) in &initializer.fields {
            fields.push((self.property_key(name), self.expression(value)));
        }
        self.trivia.finish(body, block);
        let value = Some(Box::new(Expression::variable(class, span)));
        let attach = self.script.operations.library.function("instance");
        let class = Class { value, attach, methods: Vec::new() };
        let instance = Expression::new(ExpressionKind::Object(fields, Some(class)), span);
        block.push(Statement::new(StatementKind::Return(Some(instance)), span));
    }
}
