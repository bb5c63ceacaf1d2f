//! `Array`.

use crate::internal::*;
use crate::objects::class::Maker;
use crate::objects::property::store;

pub(crate) static ARRAY: Builtin = Builtin::new(|| {
    Definition::class("Array")
        .maker(Maker::Special(new_array))
        .function("is", |call| Ok(call.value(0).as_list().is_some()))
        .accessor(
            "length",
            |call| Ok(array(call)?.length()),
            |call| array(call)?.set_length(to_index(call.number(0)?)?),
        )
        .method("$iter", |call| Ok(array(call)?.iter()))
        .method("$to_str", |call| {
            array(call)?.joined(&call.optional_text(0)?.unwrap_or_else(|| ",".into()))
        })
        .method("push", |call| {
            array(call).map(|list| call.arguments.iter().for_each(|item| list.push(item.clone())))
        })
        .method("pop", |call| Ok(array(call)?.pop()))
        .method("insert", |call| match call.rest(1) {
            [] => array(call).map(drop),
            items => array(call)?.insert_all(call.number(0)?, items.to_vec()),
        })
        .method("remove", |call| array(call)?.remove_many(call.number(0)?, call.number_or(1, 1.0)?))
        .method("slice", |call| {
            Ok(array(call)?.slice(call.number(0)?, call.number_or(1, f64::INFINITY)?))
        })
        .method("has", |call| Ok(array(call)?.find_from(call.value(0), call.number(1)?) >= 0.0))
        .method("find", |call| Ok(array(call)?.find_from(call.value(0), call.number(1)?)))
        .method("sort", |call| match call.value(0) {
            Value::Null => array(call)?.sort(),
            compare => {
                array(call)?.sort_with(|left, right| compare.call(&[left, right])?.to_number())
            }
        })
});

fn array(call: Call<'_>) -> Result<&List> {
    call.this.as_list().ok_or_else(|| not_a("an array"))
}

fn new_array(interface: Object) -> Result<Value> {
    let array = Value::List(List::new());
    if interface != ARRAY.interface() {
        store(&array)?.set_class(Some(interface));
    }
    Ok(array)
}
