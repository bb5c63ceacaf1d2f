//! A piece of Rust that yields a value, with what its user needs to know about it.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};

/// How tightly an expression binds, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Precedence {
    /// Closures and ranges.
    Loose,
    /// Expressions that end in a block, which need parentheses only where something follows.
    Braced,
    Or,
    And,
    Comparison,
    BitOr,
    BitXor,
    BitAnd,
    Shift,
    Sum,
    Product,
    Cast,
    Prefix,
    Postfix,
}

/// How an expression relates to the value of its IR type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    /// It is the value, and nothing else owns it.
    Temporary,
    /// It names a place that must keep its value.
    Place,
    /// It names a place whose value may be moved out.
    Movable,
    /// It names a `Copy` variable that changes before its user is done with it.
    Snapshot,
    Reference,
    /// Text as `&str`.
    StringSlice,
    /// Text as `String`.
    String,
    /// Text as something that implements `Display`.
    Display,
}

/// Whether rustc knows from the surroundings which type is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Context {
    Typed,
    Open,
}

#[derive(Clone)]
pub(super) struct Code {
    tokens: TokenStream,
    precedence: Precedence,
    pub form: Form,
    /// Whether the tokens give a `Result`, so that a `?` is due.
    is_fallible: bool,
}

impl Code {
    pub(super) fn new(tokens: TokenStream, precedence: Precedence) -> Self {
        Self { tokens, precedence, form: Form::Temporary, is_fallible: false }
    }

    /// A call, a name or a literal.
    pub(super) fn tight(tokens: TokenStream) -> Self {
        Self::new(tokens, Precedence::Postfix)
    }

    pub(super) fn loose(tokens: TokenStream) -> Self {
        Self::new(tokens, Precedence::Loose)
    }

    pub(super) fn braced(tokens: TokenStream) -> Self {
        Self::new(tokens, Precedence::Braced)
    }

    /// A call that returns a `Result`.
    pub(super) fn fallible(tokens: TokenStream) -> Self {
        Self { is_fallible: true, ..Self::tight(tokens) }
    }

    pub(super) fn with_form(self, form: Form) -> Self {
        Self { form, ..self }
    }

    /// The tokens, in parentheses if they bind more loosely than this.
    pub(super) fn at_least(&self, precedence: Precedence) -> TokenStream {
        if self.precedence < precedence { quote!((#self)) } else { quote!(#self) }
    }

    /// The tokens, in parentheses unless they bind more tightly than this.
    pub(super) fn beyond(&self, precedence: Precedence) -> TokenStream {
        if self.precedence <= precedence { quote!((#self)) } else { quote!(#self) }
    }

    /// The tokens as the last operand of an operator.
    pub(super) fn after(&self, precedence: Precedence) -> TokenStream {
        if self.precedence == Precedence::Braced { quote!(#self) } else { self.beyond(precedence) }
    }

    /// The tokens, in parentheses if they have a binary operator of another rank.
    pub(super) fn unmixed(&self, precedence: Precedence) -> TokenStream {
        if self.precedence == precedence { quote!(#self) } else { self.beyond(Precedence::Product) }
    }

    pub(super) fn receiver(&self) -> TokenStream {
        self.at_least(Precedence::Postfix)
    }

    pub(super) fn method(&self, call: TokenStream) -> Self {
        let receiver = self.receiver();
        Self::tight(quote!(#receiver.#call))
    }

    pub(super) fn prefixed(&self, operator: TokenStream) -> Self {
        let operand = self.after(Precedence::Cast);
        Self::new(quote!(#operator #operand), Precedence::Prefix)
    }

    /// Whether it ends in `as f64`, after which a `<` would open type arguments.
    pub(super) fn ends_in_cast(&self) -> bool {
        matches!(self.tokens.clone().into_iter().last(), Some(TokenTree::Ident(last)) if last == "f64")
    }

    /// The value as a `Result`, without the detour of `Ok(..?)`.
    pub(super) fn into_result(self) -> TokenStream {
        if self.is_fallible { self.tokens } else { quote!(Ok(#self)) }
    }
}

impl ToTokens for Code {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.tokens.to_tokens(tokens);
        if self.is_fallible {
            tokens.extend(quote!(?));
        }
    }
}
