//! Choosing the function that a call means, and calling it.

use std::rc::Rc;

use tree_sitter::Node;

use super::arguments::Arguments;
use super::builtins::{Overload, fits_rest};
use super::functions::Routine;
use super::lowering::{Checked, Lowering, Origin, Value};
use super::operations::Primitive;
use super::types::{FunctionType, Type, accept_all, describe_call};
use crate::diagnostic::Diagnostic;
use crate::dialects::common::tree::field;
use crate::ir::{Block, Candidate, Expression};
use crate::library::Signature;
use crate::source::Span;

#[derive(Clone, Debug)]
pub(super) enum Callee {
    Script(Rc<Routine>),
    Library(Overload),
    Primitive(Primitive),
    /// A variable of a `fn` type.
    Variable(Expression, Rc<FunctionType>),
}

impl Callee {
    /// The number of arguments ahead of those that are packed into a list, and their type.
    pub(super) fn rest(&self) -> Option<(usize, Type)> {
        match self {
            Self::Script(routine) => Some((routine.parameters.len(), routine.rest.clone()?)),
            Self::Library(overload) => overload.rest.clone(),
            Self::Primitive(_) | Self::Variable(..) => None,
        }
    }

    pub(super) fn optional(&self) -> &[(String, Type)] {
        match self {
            Self::Script(routine) => &routine.optional,
            Self::Library(overload) => &overload.optional,
            Self::Primitive(_) | Self::Variable(..) => &[],
        }
    }
}

fn types_of(values: &[Value]) -> Vec<Type> {
    values.iter().map(|value| value.ty.clone()).collect()
}

impl Lowering<'_> {
    /// The function of the file or the library that takes these arguments.
    pub(super) fn resolve(&self, name: &str, arguments: &[Type]) -> Option<Callee> {
        let script = |fits: &dyn Fn(&Routine) -> bool| {
            self.unit.names.functions(name).find(|own| fits(own)).cloned().map(Callee::Script)
        };
        script(&|routine| routine.rest.is_none() && routine.parameters == arguments)
            .or_else(|| self.resolve_builtin(name, arguments))
            .or_else(|| {
                script(&|routine| {
                    let split = arguments.split_at_checked(routine.parameters.len());
                    split.zip(routine.rest.as_ref()).is_some_and(|((leading, others), rest)| {
                        accept_all(&routine.parameters, leading)
                            && others.iter().all(|ty| fits_rest(rest, ty))
                    })
                })
            })
    }

    fn resolve_builtin(&self, name: &str, arguments: &[Type]) -> Option<Callee> {
        let primitive = Primitive::find(name, arguments).map(Callee::Primitive);
        primitive.or_else(|| self.builtins.overload(name, arguments).map(Callee::Library))
    }

    /// `name(a, b, option: c)` or `a.name(b)`
    pub(super) fn call_expression(&mut self, node: Node<'_>) -> Checked<Value> {
        let mut arguments = Arguments::default();
        if let Some(receiver) = node.child_by_field_name("receiver") {
            arguments.positional.push(self.inspect(receiver)?);
        }
        self.arguments(field(node, "arguments"), &mut arguments)?;

        let function = field(node, "function");
        let (name, span) = (self.text(function), self.span(function));
        let callee = self.callee(function, &types_of(&arguments.positional))?;
        let mut prologue = Block::new();
        let optional = self.optional_arguments(name, &callee, &mut arguments, &mut prologue)?;
        let value = match arguments.positional.pop_if(|only| {
            name == "str"
                && only.known.is_some()
                && matches!(callee, Callee::Library(ref own) if own.signature.parameters.len() == 1)
        }) {
            Some(known) => self.as_text(known),
            None => self.invoke(name, callee, arguments.positional, optional, span),
        };
        Ok(Value { code: value.code.after(prologue), ..value })
    }

    /// A function comes before a variable of its name, and that before a local function.
    fn callee(&mut self, node: Node<'_>, arguments: &[Type]) -> Checked<Callee> {
        let name = self.text(node);
        if let Some(callee) = self.resolve(name, arguments) {
            return Ok(callee);
        }
        if let Some((_, Type::Function(ty))) = self.find_variable(name) {
            if !accept_all(&ty.parameters, arguments) {
                let wanted = describe_call(name, &ty.parameters);
                let given = describe_call(name, arguments);
                return self.refuse(node, format!("`{given}` does not fit the type of `{wanted}`"));
            }
            return Ok(Callee::Variable(self.variable(node)?.code, ty));
        }
        let local = self.local_function(name).filter(|local| local.parameters == arguments);
        local.map(Callee::Script).ok_or_else(|| self.no_function(name, arguments, node))
    }

    fn no_function(&self, name: &str, arguments: &[Type], node: Node<'_>) -> Diagnostic {
        let message = format!("there is no function `{}`", describe_call(name, arguments));
        let refusal = Diagnostic::error(self.span(node), message);
        let own = self.unit.names.functions(name).cloned().chain(self.local_function(name));
        let own = own.map(|routine| {
            let fixed = routine.parameters.iter().map(Type::to_string);
            let all: Vec<String> =
                fixed.chain(routine.rest.iter().map(|ty| format!("{ty}..."))).collect();
            format!("{name}({})", all.join(", "))
        });
        let overloads: Vec<String> = own.chain(self.builtins.describe(name)).collect();
        match overloads.is_empty() {
            true => refusal.with_help("a function must be declared above its first use"),
            false => refusal.with_help(format!("there is `{}`", overloads.join("`, `"))),
        }
    }

    /// Calls the function of this name that takes the arguments, or refuses them at `node`.
    pub(super) fn call_overloaded(
        &mut self,
        name: &str,
        arguments: Vec<Value>,
        node: Node<'_>,
    ) -> Checked<Value> {
        let types = types_of(&arguments);
        let callee =
            self.resolve(name, &types).ok_or_else(|| self.no_function(name, &types, node))?;
        Ok(self.apply(name, callee, arguments, self.span(node)))
    }

    /// Calls a built-in that the lowering knows to take these arguments.
    pub(super) fn builtin(&mut self, name: &str, arguments: Vec<Value>, span: Span) -> Value {
        let types = types_of(&arguments);
        let callee = self.resolve_builtin(name, &types);
        let callee =
            callee.unwrap_or_else(|| panic!("the prelude lacks {}", describe_call(name, &types)));
        self.apply(name, callee, arguments, span)
    }

    /// Calls a function without giving any of its optional parameters.
    pub(super) fn apply(
        &mut self,
        name: &str,
        callee: Callee,
        arguments: Vec<Value>,
        span: Span,
    ) -> Value {
        let optional = vec![None; callee.optional().len()];
        self.invoke(name, callee, arguments, optional, span)
    }

    fn invoke(
        &mut self,
        name: &str,
        callee: Callee,
        arguments: Vec<Value>,
        optional: Vec<Option<Value>>,
        span: Span,
    ) -> Value {
        let rest = callee.rest();
        let (function, result, is_fresh) = match callee {
            Callee::Primitive(primitive) => return self.primitive(primitive, arguments, span),
            Callee::Library(overload) => {
                return self.invoke_library(name, overload, arguments, optional, span);
            }
            Callee::Variable(function, ty) => (function, ty.result.clone(), false),
            Callee::Script(routine) => {
                self.startup.mention(routine.variable);
                let function = Expression::variable(routine.variable, span);
                (function, routine.result.clone(), routine.result_is_fresh.get())
            }
        };
        arguments.iter().for_each(|argument| self.share(argument));
        let is_local =
            function.as_variable().is_some_and(|own| self.sightings.local_functions.contains(&own));
        let mut operands = self.operands(arguments, rest, optional, span);
        operands.insert(0, function);
        let code = match self.needs.call_traces && !is_local {
            true => self.traced(name, Candidate::Call, operands, &result, span),
            false => Expression::operation(Candidate::Call, operands, span),
        };
        Value {
            origin: if is_fresh { Origin::Fresh } else { Origin::Unknown },
            ..Value::new(code, result)
        }
    }

    fn invoke_library(
        &mut self,
        name: &str,
        Overload { signature, result, rest, .. }: Overload,
        arguments: Vec<Value>,
        optional: Vec<Option<Value>>,
        span: Span,
    ) -> Value {
        // A result can be an argument, or hold a part of one. `ThreadData` hands out what it keeps.
        let may_return = |argument: &Value| {
            argument.ty.is_reference()
                && (argument.ty == result
                    || (self.holds_references(&result) && self.holds_references(&argument.ty)))
        };
        let is_fresh = name != "ThreadData" && !arguments.iter().any(may_return);
        if !is_fresh || name == "SetThreadData" {
            arguments.iter().for_each(|argument| self.share(argument));
        }
        let operands = self.operands(arguments, rest, optional, span);
        let code = self.library_call(name, signature, operands, &result, span);
        Value {
            origin: if is_fresh { Origin::Fresh } else { Origin::Unknown },
            ..Value::new(code, result)
        }
    }

    /// Calls a function of the prelude by its Rust path.
    pub(super) fn call(&self, path: &str, operands: Vec<Expression>, span: Span) -> Expression {
        Expression::operation(self.library.function(path), operands, span)
    }

    /// Like [`call`](Self::call), for a function that the trace of an error should show.
    pub(super) fn fallible_call(
        &mut self,
        path: &str,
        operands: Vec<Expression>,
        result: &Type,
        span: Span,
    ) -> Expression {
        let signature = self.library.function(path);
        self.library_call(
            signature.aliases.first().unwrap_or(&""),
            signature,
            operands,
            result,
            span,
        )
    }

    fn library_call(
        &mut self,
        name: &str,
        signature: &'static Signature,
        operands: Vec<Expression>,
        result: &Type,
        span: Span,
    ) -> Expression {
        match self.needs.error_traces && signature.throws {
            true => self.traced(name, Candidate::Library(signature), operands, result, span),
            false => Expression::operation(signature, operands, span),
        }
    }

    /// `&name.type`
    pub(super) fn function_reference(&mut self, node: Node<'_>) -> Checked<Value> {
        let (function, type_node) = (field(node, "function"), field(node, "type"));
        let (name, span) = (self.text(function), self.span(node));
        let ty = self.written_type(type_node)?;
        let Type::Function(wanted) = &ty else {
            return self.refuse(type_node, format!("`{ty}` is not a `fn` type"));
        };
        let routine = match self.resolve(name, &wanted.parameters) {
            Some(Callee::Script(routine)) if routine.rest.is_none() => routine,
            Some(Callee::Script(_)) => {
                return self.refuse(node, "a variadic function cannot be a value");
            }
            Some(_) => return self.refuse(node, "a built-in function cannot be a value"),
            None => return Err(self.no_function(name, &wanted.parameters, function)),
        };
        if !wanted.result.accepts(&routine.result) {
            let message =
                format!("`{name}` gives {}, but `{ty}` gives {}", routine.result, wanted.result);
            return self.refuse(node, message);
        }
        self.startup.mention(routine.variable);
        if routine.optional.is_empty() {
            return Ok(Value::new(Expression::variable(routine.variable, span), ty));
        }

        // The type knows nothing of optional parameters, so the value is a function that omits them.
        let (mut parameters, mut operands) =
            (Vec::new(), vec![Expression::variable(routine.variable, span)]);
        for ty in &routine.parameters {
            let parameter = self.add_variable("argument", ty, span);
            parameters.push(parameter);
            operands.push(Expression::variable(parameter, span));
        }
        operands.extend(routine.optional.iter().map(|_| Expression::absent(span)));
        let call = Value::new(
            Expression::operation(Candidate::Call, operands, span),
            routine.result.clone(),
        );
        Ok(Value::new(self.function_giving(None, parameters, call), ty))
    }
}
