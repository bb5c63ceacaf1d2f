//! The top level of a file, and the rules for names.

use std::rc::Rc;

use tree_sitter::Node;

use super::lowering::{Checked, Lowering};
use super::names::{Reach, Symbol};
use super::types::{FunctionType, Type};
use crate::diagnostic::Diagnostic;
use crate::dialects::common::tree::{children, field, fields};
use crate::ir::{Alias, Block, Statement, StatementKind};
use crate::source::Span;

/// Whether a name has the form of a constant's: it has nothing but capitals, digits and `_`.
pub(super) fn is_constant_name(name: &str) -> bool {
    name.chars().all(|letter| letter.is_uppercase() || letter.is_ascii_digit() || letter == '_')
}

impl Lowering<'_> {
    /// Lowers the current file. The entry's `run` becomes the end of its top level.
    pub(super) fn declarations(&mut self) {
        let root = self.unit.file.tree.root_node();
        let mut body = Block::new();
        let mut run = None;
        for node in children(root) {
            if node.kind() == "header_comment" {
                self.unit.trivia.finish(node, &mut body);
                body.push(Statement::new(StatementKind::BlankLine, self.span(node)));
                continue;
            }
            let start = body.len();
            self.unit.trivia.before(node, &mut body);
            let outcome = match node.kind() {
                "run_declaration" if run.is_some() => {
                    self.refuse(node, "a file has only one `run`")
                }
                "run_declaration" => self.run_declaration(node, run.insert(body.split_off(start))),
                "function_declaration" => self.function_declaration(node, &mut body),
                "struct_declaration" => self.struct_declaration(node, &mut body),
                "function_type_declaration" => self.function_type_declaration(node, &mut body),
                "constant_declaration" => self.constant_declaration(node, &mut body),
                "enumeration" => self.enumeration(node, &mut body),
                _ => self.include(node, &mut body),
            };
            self.report(outcome);
        }
        if run.is_none() && self.unit.is_program() && self.diagnostics.is_empty() {
            let start = Span::new(self.unit.file.source.id, 0..0);
            let refusal = Diagnostic::error(start, "this script has no `run`");
            self.diagnostics.push(refusal.with_help("a script starts at `run { ... }`"));
        }
        body.extend(run.into_iter().flatten());
        self.unit.trivia.finish(root, &mut body);
        if self.unit.is_entry() {
            body.splice(0..0, self.startup.take_prologue());
        }
        self.program.set_module_body(self.unit.module, body);
    }

    /// `fn compare(int, int) bool`
    fn function_type_declaration(&mut self, node: Node<'_>, block: &mut Block) -> Checked {
        let name = self.new_type_name(field(node, "name"))?;
        let parameters = fields(node, "parameter").into_iter().map(|ty| self.written_type(ty));
        let definition = FunctionType {
            name: name.to_owned(),
            parameters: parameters.collect::<Checked<_>>()?,
            result: self.result_type(node)?,
        };
        let ty = Type::Function(Rc::new(definition));
        let alias = Alias {
            name: name.to_owned(),
            ty: ty.representation(),
            module: self.unit.module,
            span: self.span(node),
            documentation: self.take_documentation(node, block),
        };
        self.program.aliases.push(alias);
        self.declare(node, field(node, "name"), Symbol::Type(ty));
        Ok(())
    }

    /// Adds a name to the file, as public if `declaration` starts with `pub`.
    pub(super) fn declare(&mut self, declaration: Node<'_>, name: Node<'_>, symbol: Symbol) {
        let is_public = declaration.child(0).is_some_and(|first| first.kind() == "visibility");
        let reach = if is_public { Reach::Importers } else { Reach::Includers };
        let (text, span) = (self.text(name), self.span(name));
        self.unit.names.declare(text, symbol, reach, span);
    }

    /// The type with this name, such as `int` or `map.arr.point`.
    pub(super) fn type_named(&self, name: &str) -> Option<Type> {
        let mut words = name.rsplit('.');
        let innermost = match words.next()? {
            "arr" => Type::array(Type::Str),
            "map" => Type::map(Type::Str),
            word => {
                self.unit.names.declared_type(word).cloned().or(self.builtins.type_named(word))?
            }
        };
        words.try_fold(innermost, |element, word| match word {
            "arr" => Some(Type::array(element)),
            "map" => Some(Type::map(element)),
            _ => None,
        })
    }

    pub(super) fn written_type(&self, node: Node<'_>) -> Checked<Type> {
        /// Rust would give up on a deeper type.
        const DEEPEST: usize = 32;

        let name = self.text(node);
        if name.split('.').count() > DEEPEST {
            return self.refuse(node, format!("a type may be nested at most {DEEPEST} deep"));
        }
        self.type_named(name)
            .map_or_else(|| self.refuse(node, format!("`{name}` is not a type")), Ok)
    }

    /// The result of a function or a `fn` type.
    pub(super) fn result_type(&self, node: Node<'_>) -> Checked<Type> {
        node.child_by_field_name("result").map_or(Ok(Type::Nothing), |ty| self.written_type(ty))
    }
}

impl<'files> Lowering<'files> {
    /// The name of a variable, function or type.
    pub(super) fn lowercase_name(&self, node: Node<'_>) -> Checked<&'files str> {
        let name = self.text(node);
        if is_constant_name(name) {
            let message = format!("`{name}` needs a lowercase letter, since it is not a constant");
            return self.refuse(node, message);
        }
        Ok(name)
    }

    pub(super) fn new_type_name(&self, node: Node<'_>) -> Checked<&'files str> {
        let name = self.lowercase_name(node)?;
        match self.type_named(name) {
            Some(_) => self.refuse(node, format!("there is already a type `{name}`")),
            None => Ok(name),
        }
    }
}
