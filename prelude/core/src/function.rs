//! Dynamically typed function values.
//!
//! The collector cannot see inside a Rust closure. Whatever could lead back to the function is
//! therefore passed as *captures*, which the function keeps and lends to its code on each call.

use std::cell::{OnceCell, RefCell};

use crate::{Error, Gc, List, Object, Payload, Result, Slot, Str, Table, Trace, Tracer, Value};

thread_local! {
    static NAMED: RefCell<Table<Function>> = const { RefCell::new(Table::new()) };
}

/// A function that takes and returns dynamic values. It compares by identity.
#[repr(transparent)]
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Function(Payload<Contents>);

struct Contents {
    code: Box<dyn Code>,
    arity: Option<u32>,
    name: Slot<Str>,
    properties: OnceCell<Object>,
}

trait Code {
    fn invoke(&self, this: &Value, arguments: &[Value]) -> Result<Value>;
    fn trace_captures(&self, tracer: &mut Tracer);
}

impl<C: Trace, F: Fn(&C, &Value, &[Value]) -> Result<Value>> Code for (C, F) {
    fn invoke(&self, this: &Value, arguments: &[Value]) -> Result<Value> {
        (self.1)(&self.0, this, arguments)
    }

    fn trace_captures(&self, tracer: &mut Tracer) {
        self.0.trace(tracer);
    }
}

impl Function {
    /// A function of `N` parameters. Missing arguments are null, and extra ones are dropped.
    #[inline]
    pub fn new<const N: usize>(code: impl Fn([Value; N]) -> Result<Value> + 'static) -> Self {
        Self::build((), Some(N as u32), move |(), _, arguments| code(arguments_from(arguments)))
    }

    /// As [`new`](Self::new), for code that uses its receiver.
    #[inline]
    pub fn method<const N: usize>(
        code: impl Fn(&Value, [Value; N]) -> Result<Value> + 'static,
    ) -> Self {
        Self::build((), Some(N as u32), move |(), this, arguments| {
            code(this, arguments_from(arguments))
        })
    }

    /// A function that takes its receiver and any number of arguments.
    #[inline]
    pub fn variadic(code: impl Fn(&Value, &[Value]) -> Result<Value> + 'static) -> Self {
        Self::build((), None, move |(), this, arguments| code(this, arguments))
    }

    /// As [`new`](Self::new), with captures that the collector sees.
    #[inline]
    pub fn capturing<C: Trace, const N: usize>(
        captures: C,
        code: impl Fn(&C, [Value; N]) -> Result<Value> + 'static,
    ) -> Self {
        Self::build(captures, Some(N as u32), move |captures, _, arguments| {
            code(captures, arguments_from(arguments))
        })
    }

    /// As [`method`](Self::method), with captures that the collector sees.
    #[inline]
    pub fn capturing_method<C: Trace, const N: usize>(
        captures: C,
        code: impl Fn(&C, &Value, [Value; N]) -> Result<Value> + 'static,
    ) -> Self {
        Self::build(captures, Some(N as u32), move |captures, this, arguments| {
            code(captures, this, arguments_from(arguments))
        })
    }

    /// As [`variadic`](Self::variadic), with captures that the collector sees.
    #[inline]
    pub fn capturing_variadic<C: Trace>(
        captures: C,
        code: impl Fn(&C, &Value, &[Value]) -> Result<Value> + 'static,
    ) -> Self {
        Self::build(captures, None, code)
    }

    /// The one function registered under `path`, which is this one the first time.
    ///
    /// It gives a Rust `fn` the same identity wherever the script uses it as a value. Its name is
    /// what follows the last `::`.
    pub fn named(self, path: &'static str) -> Self {
        if let Some(registered) = NAMED.with_borrow(|named| named.get_text(path).cloned()) {
            return registered;
        }
        NAMED.with_borrow_mut(|named| named.insert(&path.into(), self.clone()));
        self.with_name(path.rsplit("::").next().unwrap_or(path))
    }

    /// Gives the function a name, without registering it.
    pub fn with_name(self, name: impl Into<Str>) -> Self {
        self.0.name.set(name.into());
        self
    }

    /// Calls the function.
    #[inline(always)]
    pub fn invoke(&self, this: &Value, arguments: &[Value]) -> Result<Value> {
        self.0.code.invoke(this, arguments)
    }

    /// The name, which is empty for an anonymous function.
    pub fn name(&self) -> Str {
        self.0.name.get()
    }

    /// The number of parameters, unless the function is variadic.
    #[inline]
    pub fn arity(&self) -> Option<usize> {
        self.0.arity.map(|arity| arity as usize)
    }

    /// The function's properties, which are made on first use.
    pub fn properties(&self) -> &Object {
        self.0.properties.get_or_init(Object::new)
    }

    /// The function's properties, if it has ever had any.
    #[inline]
    pub fn existing_properties(&self) -> Option<&Object> {
        self.0.properties.get()
    }

    /// A number that no other living value has.
    #[inline]
    pub fn address(&self) -> usize {
        Gc::address(&self.0)
    }

    #[inline]
    fn build<C: Trace>(
        captures: C,
        arity: Option<u32>,
        code: impl Fn(&C, &Value, &[Value]) -> Result<Value> + 'static,
    ) -> Self {
        Self::from_code(Box::new((captures, code)), arity)
    }

    fn from_code(code: Box<dyn Code>, arity: Option<u32>) -> Self {
        Self(Payload::new(Contents {
            code,
            arity,
            name: Slot::default(),
            properties: OnceCell::new(),
        }))
    }
}

impl Default for Function {
    /// A function that throws when it is called.
    fn default() -> Self {
        Self::variadic(|_, _| Err(undefined_function()))
    }
}

/// What the default function value throws when it is called.
pub const UNDEFINED_FUNCTION: &str = "a function was called before it was defined";

#[cold]
pub(crate) fn undefined_function() -> Error {
    Error::new(UNDEFINED_FUNCTION)
}

pub(crate) fn forget_named_functions() {
    drop(NAMED.take());
}

/// The first `N` arguments, padded with null.
#[inline(always)]
pub fn arguments_from<const N: usize>(arguments: &[Value]) -> [Value; N] {
    std::array::from_fn(|index| arguments.get(index).cloned().unwrap_or_default())
}

/// The arguments after the first `skipped`, as a list.
pub fn rest_from(arguments: &[Value], skipped: usize) -> List {
    List::from(arguments.get(skipped..).unwrap_or_default().to_vec())
}

impl Trace for Contents {
    fn trace(&self, tracer: &mut Tracer) {
        self.code.trace_captures(tracer);
        if let Some(properties) = self.properties.get() {
            properties.trace(tracer);
        }
    }
}

impl Trace for Function {
    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        self.0.trace(tracer);
    }
}
