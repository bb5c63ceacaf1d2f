//! The `pub fn`s of a library.
//!
//! The emitter has written each export as a function like any other. This reads that Rust, keeps its
//! comments and its body, and gives it plain parameters and a result that can leave the thread. So
//! it holds for whatever types and ways of passing the analyses have chosen.

use std::collections::{BTreeSet, HashSet};

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::visit::Visit;
use syn::{FnArg, GenericArgument, Item, ItemFn, Pat, PathArguments, ReturnType, Stmt, Type};

use crate::embedding::Typing;
use crate::emit::RustFile;
use crate::emit::names::{SCRIPT, snake};
use crate::ir::{Export, Program};
use crate::passes::guest::is_shallow;

pub(super) fn public_file(
    emitted: &RustFile,
    program: &Program,
    prelude: &str,
    typing: Typing,
) -> RustFile {
    let items = syn::parse_file(&emitted.text).expect("the emitter wrote Rust").items;
    let (prelude, top_level) = (format_ident!("{prelude}"), format_ident!("{SCRIPT}"));
    let mut writer = Writer { typing, taken: HashSet::new(), shown: BTreeSet::new() };
    let mut sections = Vec::new();
    for item in items {
        let export = |function: &ItemFn| {
            let is_it = |export: &&Export| {
                function.sig.ident
                    == program.functions[export.function].name.as_deref().unwrap_or_default()
            };
            program.boundary.exports.iter().find(is_it)
        };
        match item {
            Item::Fn(function) if let Some(export) = export(&function) => {
                let origin = program.functions[export.function].span;
                sections.push((
                    writer.function(function, export, is_shallow(program, export.function)),
                    Some(origin),
                ));
            }
            Item::Use(_) => {}
            other => sections.push((other.into_token_stream(), None)),
        }
    }
    let shown = writer.shown.iter().map(|path| path.parse::<TokenStream>().expect("it was a path"));
    let imports = quote!(use #prelude::*; #(pub use #shown;)*);
    let state = quote! {
        thread_local! {
            static SCRIPT: guest::Script = const { guest::Script::new(crate::#top_level) };
        }
    };
    let unused = program.boundary.exports.is_empty().then(|| quote!(#![allow(dead_code)]));
    let heading = quote!(#![doc = " What the script offers to Rust."] #unused);

    let (mut text, mut origins) = (String::new(), Vec::new());
    for (tokens, origin) in
        [(heading, None), (imports, None), (state, None)].into_iter().chain(sections)
    {
        let section = prettyplease::unparse(&syn::parse2(tokens).expect("an export parses"));
        let section = if text.is_empty() { section } else { format!("\n{section}") };
        origins.extend(section.lines().map(|line| origin.filter(|_| !line.is_empty())));
        text += &section;
    }
    RustFile { path: emitted.path.clone(), text, origins }
}

struct Writer {
    typing: Typing,
    taken: HashSet<String>,
    /// The script's structs that a signature mentions.
    shown: BTreeSet<String>,
}

/// Which way a value goes. Rust lends what it gives, and owns what it gets.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Way {
    In,
    Out,
}

impl Writer {
    fn function(&mut self, emitted: ItemFn, export: &Export, is_shallow: bool) -> TokenStream {
        let mut name = snake(&export.name);
        while !self.taken.insert(name.clone()) {
            name = format!("{}_again", name.trim_end_matches('_'));
        }
        let (mut parameters, mut prologue) = (Vec::new(), TokenStream::new());
        for input in &emitted.sig.inputs {
            let FnArg::Typed(input) = input else { continue };
            let local = match &*input.pat {
                Pat::Ident(binding) => binding.ident.clone(),
                _ => format_ident!("_argument_{}", parameters.len()),
            };
            let (public, value) = self.parameter(&local, &input.ty, &name);
            let pattern = &input.pat;
            parameters.push(quote!(#local: #public));
            prologue.extend(value.map(|value| quote!(let #pattern = #value;)));
        }

        let unit: Type = syn::parse_quote!(());
        let written = if let ReturnType::Type(_, ty) = &emitted.sig.output { &**ty } else { &unit };
        let (own, throws) = match parts(written) {
            Some((wrapper, content)) if wrapper == "Result" => {
                (content.first().copied().unwrap_or(&unit), true)
            }
            _ => (written, false),
        };
        let (mut public, conversion) = self.result(own, &name);
        let (work, outcome) = outcome_of(&emitted);
        let body = match (conversion, throws) {
            (None, true) => quote!(#work #outcome),
            (None, false) => quote!(#work Ok(#outcome)),
            (Some(conversion), _) => {
                let failure = throws.then(|| quote!(?));
                quote!(#work let result: #own = #outcome #failure; #conversion)
            }
        };
        let entry = if is_shallow { quote!(call_directly) } else { quote!(call) };
        let mut body = quote!(guest::Script::#entry(&SCRIPT, move || { #prologue #body }));
        if export.is_variadic {
            parameters.push(quote!(arguments: impl guest::Arguments<guest::Dialect>));
            (public, body) = (quote!(guest::Value), quote!(#body?.call(arguments)));
        }
        let documentation =
            emitted.attrs.iter().filter(|attribute| attribute.path().is_ident("doc"));
        let many = (parameters.len() > 7).then(|| quote!(#[allow(clippy::too_many_arguments)]));
        // Inlined, the caller keeps its `Result` in registers, and finds the thread's state directly.
        let inline = is_shallow.then(|| quote!(#[inline]));
        let name = format_ident!("{name}");
        quote!(#(#documentation)* #many #inline pub fn #name(#(#parameters),*) -> guest::Result<#public> { #body })
    }

    /// The public type of a parameter, and what makes the script's type of it.
    fn parameter(
        &mut self,
        local: &Ident,
        ty: &Type,
        function: &str,
    ) -> (TokenStream, Option<TokenStream>) {
        let (own, lend) = match ty {
            Type::Reference(lent) => (&*lent.elem, Some((lent.and_token, lent.mutability))),
            _ => (ty, None),
        };
        let lend = lend.map(|(sign, mutability)| quote!(#sign #mutability));
        let target = match own {
            Type::Slice(slice) => slice.elem.as_ref().to_token_stream(),
            _ => TokenStream::new(),
        };
        let target = if target.is_empty() { quote!(#own) } else { quote!(Vec<#target>) };
        let (public, value) = match self.plain(own, Way::In) {
            _ if is_named(own, "Value") => {
                (quote!(impl Into<guest::Value>), quote!(guest::Host::boxed(#local)))
            }
            _ if is_named(own, "Obj") => {
                let place = format!("`{local}` of `{function}`");
                (
                    quote!(impl Into<guest::Value>),
                    quote!(guest::Host::convert::<Obj>(#local.into(), #place)?),
                )
            }
            _ if is_named(own, "Str") || is_named(own, "String") => {
                (quote!(&str), quote!(#own::from(#local)))
            }
            Some(public)
                if !is_named(own, "str") && public.to_string() != quote!(#ty).to_string() =>
            {
                let place = format!("`{local}` of `{function}`");
                (public, quote!(guest::Host::convert::<#target>(#local, #place)?))
            }
            _ => return (self.as_it_is(ty), None),
        };
        (public, Some(quote!(#lend #value)))
    }

    /// The public type of a result, and what makes a `Result` of that from the script's `result`.
    fn result(&mut self, own: &Type, function: &str) -> (TokenStream, Option<TokenStream>) {
        if is_named(own, "Value") {
            return (quote!(guest::Value), Some(quote!(Ok(guest::Value::from_raw(result)))));
        }
        match self.plain(own, Way::Out) {
            Some(public) if public.to_string() != quote!(#own).to_string() => {
                let place = format!("the result of `{function}`");
                (public, Some(quote!(guest::Host::convert(result, #place))))
            }
            _ => (self.as_it_is(own), None),
        }
    }

    /// The type that Rust would have for it, if it converts to one.
    fn plain(&self, ty: &Type, way: Way) -> Option<TokenStream> {
        let (name, arguments) = match ty {
            Type::Reference(lent) => return self.plain(&lent.elem, way),
            Type::Slice(slice) => ("Vec".to_owned(), vec![&*slice.elem]),
            _ => parts(ty)?,
        };
        let inner = || self.plain(arguments.first()?, way);
        Some(match (name.as_str(), way) {
            // That a number is always whole is a finding of inference, and no promise to a caller.
            ("i64" | "usize", _) if self.typing == Typing::Floats => quote!(f64),
            ("bool" | "char" | "i64" | "f64", _) => quote!(#ty),
            ("Str" | "str" | "String", Way::In) => quote!(&str),
            ("Str" | "str" | "String", Way::Out) => quote!(String),
            ("Obj", _) => quote!(guest::Value),
            ("Buffer", Way::In) => quote!(&[u8]),
            ("Buffer", Way::Out) => quote!(Vec<u8>),
            ("Option", _) => inner().map(|inner| quote!(Option<#inner>))?,
            ("List" | "Vec", Way::In) => inner().map(|item| quote!(&[#item]))?,
            ("List" | "Vec", Way::Out) => inner().map(|item| quote!(Vec<#item>))?,
            ("Map", _) => inner().map(|value| quote!(std::collections::HashMap<String, #value>))?,
            _ => return None,
        })
    }

    /// A type of the prelude's or the script's, which the caller must be able to name.
    fn as_it_is(&mut self, ty: &Type) -> TokenStream {
        struct Paths<'a>(&'a mut BTreeSet<String>);

        impl Visit<'_> for Paths<'_> {
            fn visit_path(&mut self, path: &syn::Path) {
                if path.segments.first().is_some_and(|first| first.ident == "crate") {
                    self.0.insert(path.to_token_stream().to_string());
                }
                syn::visit::visit_path(self, path);
            }
        }

        Paths(&mut self.shown).visit_type(ty);
        quote!(#ty)
    }
}

/// The statements of a function's body, and then its value.
fn outcome_of(function: &ItemFn) -> (TokenStream, TokenStream) {
    struct Returns(bool);

    impl Visit<'_> for Returns {
        fn visit_expr_return(&mut self, _: &syn::ExprReturn) {
            self.0 = true;
        }
    }

    let (body, output, mut returns) = (&function.block, &function.sig.output, Returns(false));
    returns.visit_block(body);
    match body.stmts.as_slice() {
        _ if returns.0 => (quote!(let call = || #output #body;), quote!(call())),
        [work @ .., Stmt::Expr(value, None)] if *output != ReturnType::Default => {
            (quote!(#(#work)*), quote!(#value))
        }
        [work @ .., Stmt::Expr(last, None)] => (quote!(#(#work)* #last;), quote!(())),
        work => (quote!(#(#work)*), quote!(())),
    }
}

/// The name and the type arguments of one of Rust's or the prelude's types.
fn parts(ty: &Type) -> Option<(String, Vec<&Type>)> {
    let Type::Path(syn::TypePath { path, .. }) = ty else { return None };
    let last = path.segments.last().filter(|_| path.segments[0].ident != "crate")?;
    let arguments = match &last.arguments {
        PathArguments::AngleBracketed(list) => list.args.iter().collect(),
        _ => Vec::new(),
    };
    let types = arguments.into_iter().filter_map(|argument| match argument {
        GenericArgument::Type(ty) => Some(ty),
        _ => None,
    });
    Some((last.ident.to_string(), types.collect()))
}

fn is_named(ty: &Type, name: &str) -> bool {
    parts(ty).is_some_and(|(own, _)| own == name)
}
