//! Plain classes, whose `$init` only sets fields.
//!
//! Such an `$init` becomes a function that returns an object literal, so that type inference can
//! make the instances structs. The class then has no `$init`, which is sound only if every
//! instance comes from a call that names the class.

use std::collections::HashSet;

use tree_sitter::Node;

use super::declarations::{Declaration, Kind};
use super::tree::{self, children, field};
use super::{Lowering, classes};
use crate::ir::visit::rewrite_expressions;
use crate::ir::{Block, Class, Expression, ExpressionKind, Statement, StatementKind, VariableId};
use crate::syntax::ParsedFile;

/// The body of a plain `$init`.
struct Initializer<'a> {
    method: Node<'a>,
    /// The statements before the first that mentions `this`.
    preparation: Vec<Node<'a>>,
    /// The name of each field, and the expression that it is set to.
    fields: Vec<(Node<'a>, Node<'a>)>,
}

/// Whether a declaration in the function whose body is `scope` is of a plain class.
pub(super) fn is_plain_class(
    file: &ParsedFile,
    declaration: &Declaration<'_>,
    scope: Node<'_>,
) -> bool {
    let class = declaration.node.parent().and_then(|parent| parent.child_by_field_name("right"));
    declaration.kind == Kind::Constant
        && !declaration.is_public
        && class.is_some_and(|class| class.kind() == "class" && initializer(file, class).is_some())
        && !tree::any(scope, |node| {
            node != declaration.node
                && super::declarations::is_variable(node)
                && super::declarations::variable_name(file, node) == declaration.name
                && !is_called(node)
                && !is_compared(file, node)
        })
        && !tree::any(file.tree.root_node(), |node| may_reach_a_class(file, node))
}

fn is_called(name: Node<'_>) -> bool {
    name.parent().is_some_and(|parent| parent.kind() == "chain")
        && name.next_named_sibling().is_some_and(|suffix| suffix.kind() == "arguments")
}

fn is_compared(file: &ParsedFile, operand: Node<'_>) -> bool {
    operand.parent().is_some_and(|parent| match parent.kind() {
        "binary" => matches!(file.text(field(parent, "operator")), "==" | "!=" | "instof"),
        "case" | "arm" => true,
        _ => false,
    })
}

/// Whether this could get from an instance to its class or its `$init`.
fn may_reach_a_class(file: &ParsedFile, node: Node<'_>) -> bool {
    let follows_interface =
        || node.prev_named_sibling().is_some_and(|before| file.text(before) == ".$inf");
    match node.kind() {
        "unary" => file.text(field(node, "operator")) == "typeof" && !is_compared(file, node),
        "member" => match file.text(tree::inner(node)) {
            "$init" => !follows_interface(),
            name => name == "$class",
        },
        _ => false,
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
