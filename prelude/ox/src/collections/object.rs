//! An object that is used with computed keys, and whose values have one type.

use easy_ext::ext;

use crate::internal::*;
use crate::objects::element::not_a_name;
use crate::sequence::Sequence;

/// What OX does with such an object. Its keys are never removed.
#[ext(ObjectMethods)]
impl<V: Data> Map<Str, V> {
    /// `object[key]`, with a key that may be null.
    pub fn item_if_named(&self, key: &Option<Str>) -> V::Maybe {
        key.as_ref().map_or_else(V::none, |key| self.item(key))
    }

    /// `object[key] = value`, with a key that may be null.
    pub fn set_item_if_named(&self, key: &Option<Str>, value: V) -> Result<()> {
        key.as_ref().map(|key| self.set_item(key, value)).ok_or_else(not_a_name)
    }

    /// `object[key]`, with a key of any type.
    pub fn item_by(&self, key: impl Operand) -> V::Maybe {
        self.item_if_named(&key.operand().as_str().cloned())
    }

    /// `object[key] = value`, with a key of any type.
    pub fn set_item_by(&self, key: impl Operand, value: V) -> Result<()> {
        self.set_item_if_named(&key.operand().as_str().cloned(), value)
    }

    /// An iterator over the names that are not private.
    #[doc(alias = "Object.keys()")]
    pub fn keys(&self) -> Sequence<Str> {
        self.walk(|key, _| key)
    }

    /// An iterator over their values, which are read as it goes.
    #[doc(alias = "Object.values()")]
    pub fn values(&self) -> Sequence<V> {
        self.walk(|_, value| value)
    }

    /// An iterator over those names with their values.
    #[doc(alias = "Object.entries()")]
    pub fn entries(&self) -> Sequence<(Str, V)> {
        self.walk(|key, value| (key, value))
    }
}

#[ext(Walking)]
impl<V: Data> Map<Str, V> {
    fn walk<T: Data>(&self, pick: fn(Str, V) -> T) -> Sequence<T> {
        let entries =
            self.entry_list().items().filter(|(key, _)| !key.as_bytes().starts_with(b"#"));
        let read = Closure::capturing(self.clone(), move |map, ((key, first),): ((Str, V),)| {
            let value = map.value_at(&key).unwrap_or(first);
            Ok(pick(key, value))
        });
        Sequence::over(entries.collect()).map(read)
    }
}
