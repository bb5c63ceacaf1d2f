//! `Iterator`, the parent of every iterator, and the class of the built-in ones.

use crate::internal::*;
use crate::sequence::Sequence;

pub(crate) static ITERATOR: Builtin = Builtin::new(|| {
    Definition::class("Iterator")
        .method("$iter", |call| Ok(call.this.clone()))
        .method("$to_str", |call| {
            let (separator, head, tail) = (call.text(0)?, call.text(1)?, call.text(2)?);
            Ok(head + Sequence::of(call.this).joined(&separator)? + tail)
        })
        .method("to_array", |call| Sequence::of(call.this).to_array())
        .method("map", |call| {
            let convert =
                Closure::capturing(call.value(0).clone(), |convert, (item,)| convert.call(&[item]));
            Ok(Sequence::of(call.this).map(convert))
        })
        .method("select", |call| {
            let test = Closure::capturing(call.value(0).clone(), |test, (item,)| {
                Ok(test.call(&[item])?.is_truthy())
            });
            Sequence::of(call.this).select(test)
        })
});

pub(crate) static NATIVE_ITERATOR: Builtin = Builtin::new(|| {
    Definition::class("NativeIterator")
        .parent(&ITERATOR)
        .getter("end", |call| this(call)?.source().at_end())
        .getter("value", |call| this(call)?.source().peek())
        .method("next", |call| this(call)?.source().advance())
        .method("$close", |call| this(call)?.source().close())
});

fn this(call: Call) -> Result<Sequence> {
    Sequence::builtin(call.this).ok_or_else(|| not_a("a built-in iterator"))
}
