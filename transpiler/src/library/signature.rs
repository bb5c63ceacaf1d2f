//! What the transpiler knows about one library function.
//!
//! The build script includes this file too, so it uses nothing else of the crate.

pub(crate) struct Signature {
    /// Its path from the crate's root: `modulo`, `math::sqrt`, `List::push`.
    pub name: &'static str,
    pub style: Style,
    pub generics: &'static [Generic],
    /// A method's receiver comes first.
    pub parameters: &'static [Parameter],
    pub result: Pattern,
    pub yields: Yield,
    /// Whether it returns a `Result`.
    pub throws: bool,
    /// The cargo features of the prelude crate that it needs.
    pub features: &'static [&'static str],
    /// The names that scripts know it by, from `#[doc(alias = "...")]`.
    pub aliases: &'static [&'static str],
    /// Its position among the crate's declarations.
    pub order: u32,
}

/// How a use of it is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    Function,
    Method,
    Constant,
}

/// A type parameter, with what its bounds demand.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Generic {
    /// `T: Nullable`: the type must admit the absent value.
    pub is_nullable: bool,
    /// `T: Operand` or `T: Into<Value>`: the type must have a dynamic form.
    pub is_boxable: bool,
    /// `T: MaybeAbsent`: the function treats the absent value specially.
    pub sees_absence: bool,
    /// `T: Keyed` or `T: PartialEq`: the type must be hashed and compared as the script does it.
    pub is_keyed: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Parameter {
    pub name: &'static str,
    pub pattern: Pattern,
    pub passing: Passing,
    /// Whether it is a slice that takes all the remaining arguments.
    pub is_variadic: bool,
}

/// How an argument is handed over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Passing {
    /// `T`
    Owned,
    /// `&T`
    Borrowed,
    /// `&str`
    StringSlice,
    /// `impl Into<Value>` or `impl Into<Str>`: by value, with no conversion.
    Convertible,
    /// `impl Operand` or another `impl Trait`: by value or by reference, with no conversion.
    Operand,
}

/// The Rust form of a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Yield {
    Owned,
    /// `&T`
    Borrowed,
    /// `&str`
    StringSlice,
    /// `String`
    String,
    /// `impl Display`
    Display,
}

/// A type in a signature, which may mention the signature's type parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pattern {
    Never,
    Unit,
    Bool,
    Int,
    Float,
    /// `Whole` or `Length`: a number of a dialect that has only floats, which is known to be whole.
    Whole {
        is_natural: bool,
    },
    /// `impl Numeric`: a whole number or any other, as it is.
    Number,
    Char,
    Text,
    Key,
    Dynamic,
    /// `impl Inspected`: any value, which the function neither changes nor keeps.
    Viewed,
    /// `dyn Trait` or `impl Trait`: any type as it is.
    Any,
    Optional(&'static Pattern),
    Named(&'static str, &'static [Pattern]),
    Tuple(&'static [Pattern]),
    /// The type parameter with this index.
    Generic(usize),
    /// `T::Maybe`: the type parameter or the absent value.
    Maybe(usize),
    /// `Closure<(A, B), R>`
    Closure(&'static [Pattern], &'static Pattern),
    /// `impl FnMut(A, B) -> Result<R>`
    Callback(&'static [Pattern], &'static Pattern),
    Iterator {
        item: &'static Pattern,
        throws: bool,
    },
}

impl Signature {
    /// Whether it gives the length of its one operand, a list or text.
    pub(crate) fn is_length(&self) -> bool {
        self.result == Pattern::Whole { is_natural: true }
            && matches!(
                self.parameters,
                [Parameter { pattern: Pattern::Named("List", _) | Pattern::Text, .. }]
            )
    }

    /// The last segment of its path.
    pub(crate) fn short_name(&self) -> &'static str {
        self.name.rsplit("::").next().unwrap_or(self.name)
    }

    pub(crate) fn takes_key(&self) -> bool {
        self.parameters.iter().any(|parameter| parameter.pattern == Pattern::Key)
    }

    /// Whether it can be called with this many arguments.
    pub(crate) fn accepts_count(&self, count: usize) -> bool {
        match self.parameters.last() {
            Some(last) if last.is_variadic => count + 1 >= self.parameters.len(),
            _ => count == self.parameters.len(),
        }
    }

    /// The parameter that takes the argument at this position.
    pub(crate) fn parameter_for(&self, position: usize) -> Option<&'static Parameter> {
        self.parameters.get(position).or(self.parameters.last().filter(|last| last.is_variadic))
    }
}

impl std::fmt::Debug for Signature {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(self.name)
    }
}
