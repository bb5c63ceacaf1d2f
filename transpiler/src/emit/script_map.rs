//! The table that lets a running program name the script's lines.

use std::collections::HashMap;

use indexmap::IndexSet;
use proc_macro2::Literal;
use quote::{format_ident, quote};

use super::layout::Markers;
use super::{Mode, RustFile};
use crate::ir::Program;
use crate::source::{Sources, Span};

/// The name of the module that holds the table.
pub(super) const MODULE: &str = "script_map";

pub(super) struct ScriptMap<'a> {
    sources: &'a Sources,
    /// Each site's place, and the name of the function that it is in.
    sites: IndexSet<(Span, &'a str)>,
    /// The function that each statement is in.
    statements: HashMap<Span, &'a str>,
}

impl<'a> ScriptMap<'a> {
    pub(super) fn new(sources: &'a Sources) -> Self {
        Self { sources, sites: IndexSet::new(), statements: HashMap::new() }
    }

    pub(super) fn site(&mut self, span: Span, function: &'a str) -> Literal {
        Literal::usize_unsuffixed(
            self.sites.insert_full((Span { end: span.start, ..span }, function)).0,
        )
    }

    pub(super) fn note_statement(&mut self, span: Span, function: &'a str) {
        self.statements.insert(span, function);
    }

    pub(super) fn into_file(mut self, program: &Program, files: &[RustFile]) -> RustFile {
        let mut lines = Vec::new();
        for file in files {
            let path = file.path.to_string_lossy();
            let mut previous = None;
            for (index, &origin) in file.origins.iter().enumerate() {
                if let Some(span) = origin.filter(|_| origin != previous) {
                    let site =
                        self.site(span, self.statements.get(&span).copied().unwrap_or_default());
                    let line = Literal::usize_unsuffixed(index + 1);
                    lines.push(quote!(RustLine { file: #path, line: #line, site: #site }));
                    previous = origin;
                }
            }
        }
        let sites = self.sites.iter().map(|&(span, function)| {
            let source = &self.sources[span.file];
            let (file, (line, column)) = (source.name(), source.position(span.start));
            quote!(Site { file: #file, line: #line, column: #column, function: #function })
        });
        let prelude = format_ident!("rustward_{}", program.conventions.library.name);
        let tokens = quote! {
            use #prelude::*;
            pub static SCRIPT_MAP: ScriptMap = ScriptMap { sites: &[#(#sites),*], lines: &[#(#lines),*] };
        };
        Markers::default().print(format!("{MODULE}.rs").into(), tokens, Mode::Traced)
    }
}
