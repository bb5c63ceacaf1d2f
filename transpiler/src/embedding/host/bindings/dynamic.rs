//! Bindings for a dynamic dialect: a dispatcher for each set of overloads, and each item as a value.

use std::collections::HashMap;
use std::rc::Rc;

use heck::ToUpperCamelCase;
use indexmap::IndexMap;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::crossing::{locals, owned_type, place};
use super::typed::Form;
use super::{Writer, distinct, host_path};
use crate::Diagnostic;
use crate::embedding::host::declarations::{Function, Kind, Name};
use crate::embedding::host::shapes::{Lending, Shape, Taking};
use crate::embedding::host::{Callee, Member, Members};
use crate::embedding::{Typing, lasting};
use crate::library::{Pattern, Signature};

/// Functions by their positions among the declared ones, in that order.
type Overloads = Vec<usize>;

/// The bindings that have been written, since several names may lead to one.
#[derive(Default)]
struct Written {
    typed: HashMap<(usize, usize), &'static Signature>,
    sets: HashMap<Overloads, Rc<Member>>,
}

impl Writer<'_> {
    pub(super) fn dynamic_items(&mut self) {
        let mut written = Written::default();
        self.host.globals = self.members(&[], &mut written);
        let methods = self.overloads(|function| function.kind == Kind::Method);
        for (name, set) in methods {
            let member = self.overloaded(set, &mut written);
            self.host.methods.insert(name, member);
        }
        for name in self.declared.types.iter().map(|ty| &ty.name) {
            let path = name.path();
            let own = self.overloads(|function| {
                function.kind == Kind::Method && function.name.parent == path
            });
            let entries = own.keys().filter_map(|method| {
                let code = dynamic_form(self.host.methods[method].callee.as_ref()?.general);
                Some(quote!((#method, #code)))
            });
            self.add_hosted(name, &entries.collect::<Vec<_>>());
            let path = host_path(name);
            let conversion = quote! {
                impl From<#path> for guest::Value {
                    fn from(value: #path) -> Self { guest::Handle::new(value).into() }
                }
            };
            self.add_item(conversion, name.span);
        }
    }

    /// The functions that pass `test`, by each name that scripts know.
    fn overloads(&self, test: impl Fn(&Function) -> bool) -> IndexMap<String, Overloads> {
        let mut sets: IndexMap<String, Overloads> = IndexMap::new();
        for (index, function) in
            self.declared.functions.iter().enumerate().filter(|(_, own)| test(own))
        {
            self.spellings(&function.name)
                .into_iter()
                .for_each(|name| sets.entry(name).or_default().push(index));
        }
        sets
    }

    /// What the file, a module or a type holds.
    fn members(&mut self, parent: &[Ident], written: &mut Written) -> Members {
        let declared = self.declared;
        let mut members = Members::new();
        for (name, set) in
            self.overloads(|own| own.kind == Kind::Function && own.name.parent == parent)
        {
            members.insert(name, self.overloaded(set, written));
        }
        let mut others = Vec::new();
        for constant in declared
            .functions
            .iter()
            .filter(|own| own.kind == Kind::Constant && own.name.parent == parent)
        {
            let value = lasting(self.typed(constant, Form::First(0)));
            let member = Member {
                name: constant.name.text(),
                value,
                callee: None,
                members: Members::new(),
                is_module: false,
            };
            others.push((&constant.name, constant.name.text(), member));
        }
        let types = declared.types.iter().map(|ty| (&ty.name, false));
        for (name, is_module) in types.chain(declared.modules.iter().map(|name| (name, true))) {
            if name.parent == parent {
                let member = Member { is_module, ..self.namespace(name, written) };
                others.push((name, name.text().to_upper_camel_case(), member));
            }
        }
        for (name, cased, member) in others {
            let member = Rc::new(member);
            for spelling in distinct([name.text(), cased].into_iter().chain(name.aliases.clone())) {
                // A spelling that is only derived gives way, as the module `queue` does to `Queue`.
                let is_written = spelling == name.text() || name.aliases.contains(&spelling);
                if !members.contains_key(&spelling) {
                    members.insert(spelling, Rc::clone(&member));
                } else if is_written {
                    let refusal = Diagnostic::error(
                        name.span,
                        format!("scripts already know something as `{spelling}`"),
                    );
                    self.diagnostics.push(refusal.with_help("only functions can share a name"));
                }
            }
        }
        members
    }

    fn namespace(&mut self, name: &Name, written: &mut Written) -> Member {
        let members = self.members(&name.path(), written);
        let entries = members.iter().map(|(name, member)| {
            let (function, failure) =
                (binding(member.value), member.value.throws.then(|| quote!(?)));
            let value = boxed(quote!(#function() #failure), member.value);
            quote!((#name, #value))
        });
        let (entries, function) =
            (entries.collect::<Vec<_>>(), self.function_name("", name, "value"));
        let item =
            quote!(pub fn #function() -> Result<Value> { Ok(Host::namespace(&[#(#entries),*])) });
        let value = lasting(self.add_function(item, name.span));
        let callee = members.get("new").and_then(|new| new.callee.clone());
        Member { name: name.text(), value, callee, members, is_module: false }
    }

    fn overloaded(&mut self, set: Overloads, written: &mut Written) -> Rc<Member> {
        if let Some(member) = written.sets.get(&set) {
            return Rc::clone(member);
        }
        let functions: Vec<&Function> =
            set.iter().map(|&index| &self.declared.functions[index]).collect();
        let counts: Vec<_> = functions.iter().map(|function| function.counts()).collect();
        let longest =
            functions.iter().map(|function| function.parameters.len()).max().unwrap_or_default();
        let mut typed = Vec::new();
        for count in 0..=longest {
            let fitting: Vec<_> = set
                .iter()
                .zip(&functions)
                .filter(|(_, own)| own.counts().contains(&count))
                .collect();
            // A typed overload must take just the values that would lead the dispatcher to it.
            for &(&index, function) in &fitting {
                if !self.is_plain(function, count, fitting.len() > 1) {
                    break;
                }
                let binding = || lasting(self.typed(function, Form::First(count)));
                typed.push(*written.typed.entry((index, count)).or_insert_with(binding));
            }
        }
        let (name, general) = (&functions[0].name, self.dispatcher(&functions));
        let most =
            counts.iter().map(|counts| *counts.end()).max().filter(|&most| most != usize::MAX);
        let most =
            most.map(Literal::usize_unsuffixed).map_or(quote!(usize::MAX), |most| quote!(#most));
        let function = self.function_name("", name, "value");
        // The path gives the value its identity, and its end the value's name.
        let (path, code) = (format!("::{function}::{}", name.text()), dynamic_form(general));
        let item = quote!(pub fn #function() -> Value { Host::function(concat!(module_path!(), #path), #most, #code) });
        let value = lasting(self.add_function(item, name.span));

        let can_fail = functions.iter().any(|function| function.can_fail);
        let callee = Some(Callee { typed, general, counts, can_fail });
        let member =
            Member { name: name.text(), value, callee, members: Members::new(), is_module: false };
        Rc::clone(written.sets.entry(set).or_insert(Rc::new(member)))
    }

    /// Whether the first `count` parameters are numbers, booleans and strings, and the last of them.
    fn is_plain(&self, function: &Function, count: usize, must_be_exact: bool) -> bool {
        let is_plain = |shape: &Shape| match shape {
            Shape::Bool | Shape::Text => true,
            Shape::Float(_) if must_be_exact => self.manners.typing == Typing::Floats,
            Shape::Integer(_) if must_be_exact => self.is_shared(shape),
            Shape::Float(_) | Shape::Integer(_) => true,
            _ => false,
        };
        function.rest().is_none()
            && function.parameters[..count].iter().all(|parameter| match &parameter.taking {
                Taking::Data(Shape::Optional(inner), _) => is_plain(inner),
                Taking::Data(shape, _) => is_plain(shape),
                Taking::Handle(..) | Taking::Callback(_) => false,
            })
    }

    /// Adds the function that calls the first overload whose parameters the arguments convert to.
    fn dispatcher(&mut self, functions: &[&Function]) -> &'static Signature {
        let result = |function: &Function| self.script_type(&function.result.shape);
        let spelled = |function: &Function| result(function).map(|ty| ty.to_string());
        let common = result(functions[0])
            .filter(|_| functions.iter().all(|own| spelled(own) == spelled(functions[0])));
        let attempts: Vec<_> =
            functions.iter().map(|own| self.attempt(own, common.is_some())).collect();
        let (name, ty) = (&functions[0].name, common.unwrap_or(quote!(Value)));
        let (text, function) = (name.text(), self.function_name("call", name, ""));
        let item = quote! {
            pub fn #function(arguments: &[Value]) -> Result<#ty> {
                let mut call = Call::new(#text, arguments);
                #(#attempts)*
                Err(call.refusal())
            }
        };
        lasting(self.add_function(item, name.span))
    }

    fn attempt(&self, function: &Function, is_typed: bool) -> TokenStream {
        let (locals, counts) = (locals(function), function.counts());
        let arguments = function.parameters.iter().enumerate().map(|(position, parameter)| {
            let method = match (&parameter.taking, function.rest()) {
                (_, Some(item)) if position + 1 == locals.len() => {
                    let item = owned_type(item);
                    quote!(rest::<#item>)
                }
                (Taking::Data(_, Lending::Str), _) => quote!(get::<Str>),
                (Taking::Data(shape, _), _) => {
                    let ty = owned_type(shape);
                    quote!(get::<#ty>)
                }
                (Taking::Handle(index, _), _) => {
                    let path = host_path(&self.declared.types[*index].name);
                    quote!(get::<guest::Handle<#path>>)
                }
                (Taking::Callback(_), _) => quote!(callback),
            };
            let (index, place) = (Literal::usize_unsuffixed(position), place(function, position));
            quote!(call.#method(#index, #place))
        });
        let least = Literal::usize_unsuffixed(*counts.start());
        let most = Literal::usize_unsuffixed(*counts.end());
        let counts =
            if function.rest().is_some() { quote!(#least..) } else { quote!(#least..=#most) };
        let (call, result) = self.invocation(function, &locals, is_typed);
        let (statements, value) = (call.tokens, result.tokens);
        quote! {
            if call.has(#counts) #(&& let Some(#locals) = #arguments)* {
                #statements
                return Ok(#value);
            }
        }
    }
}

fn binding(signature: &Signature) -> Ident {
    format_ident!("{}", signature.short_name())
}

/// A dispatcher, with its result as a `Value`.
fn dynamic_form(dispatcher: &Signature) -> TokenStream {
    let function = binding(dispatcher);
    let value = boxed(quote!(#function(arguments)?), dispatcher);
    quote!(|arguments| Ok(#value))
}

/// The result of a binding, as a `Value`.
fn boxed(value: TokenStream, binding: &Signature) -> TokenStream {
    match binding.result {
        Pattern::Dynamic => value,
        Pattern::Named(..) => quote!(#value.convert(Value::from).into()),
        _ => quote!(#value.into()),
    }
}
