//! `Function`.

use crate::internal::*;
use crate::objects::class::{Maker, labelled};

pub(crate) static FUNCTION: Builtin = Builtin::new(|| {
    Definition::class("Function")
        .maker(Maker::Conversion(|_| {
            Err(TYPE_ERROR.raise("\"Function\" cannot load source at run time"))
        }))
        .function("is", |call| Ok(call.value(0).as_function().is_some()))
        .method("call", |call| call.this.call_with(call.value(0), call.rest(1)))
        .method("$to_str", |call| labelled("Function", ' ', call.this))
        .c_methods(&["to_c"])
});
