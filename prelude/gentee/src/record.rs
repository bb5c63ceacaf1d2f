//! Structs. The [`record!`](crate::record) macro lists a struct's fields; the rest follows here.

use rustward_prelude::{Gc, Result, Slot, Trace};

use crate::format::{Labelled, print_items};
use crate::{Decoder, Encoder, Item, Parcel, Printable, Reference};

/// What [`record!`](crate::record) implements.
#[doc(hidden)]
pub trait Fields: Trace + Sized {
    const NAME: &'static str;

    fn initial_fields() -> Self;
    fn copied_fields(&self) -> Self;
    fn packed_fields(&self) -> Parcel<Self>;
    fn take_fields(&self, source: Self);
    fn fields(&self) -> Vec<(&'static str, &dyn Field)>;
}

/// A field of any type.
#[doc(hidden)]
pub trait Field: Printable {
    fn encode_field(&self, encoder: &mut Encoder);
    fn decode_field(&self, decoder: &mut Decoder) -> Result;
}

/// Makes `Gc<Name>` a Gentee struct: `record!(Point, "point", x: "X", y: "Y");`.
///
/// The strings are the names that the script uses, which printing shows. Every field is a `Slot`.
/// Where the fields have the script's names, `record!(Point as "point": x, y);` says the same.
#[macro_export]
macro_rules! record {
    ($name:ident as $script_name:literal : $($field:ident),+) => {
        $crate::record!($name, $script_name $(, $field: stringify!($field))+);
    };
    ($name:ident, $script_name:literal $(, $field:ident : $label:expr)* $(,)?) => {
        impl $crate::Fields for $name {
            const NAME: &'static str = $script_name;

            #[inline]
            fn initial_fields() -> Self {
                Self { $($field: $crate::Slot::new($crate::Item::initial()),)* }
            }

            fn copied_fields(&self) -> Self {
                Self { $($field: $crate::Slot::new($crate::Item::copied(&self.$field.get())),)* }
            }

            fn packed_fields(&self) -> $crate::Parcel<Self> {
                $(let $field = $crate::Item::pack(&self.$field.get());)*
                $crate::Parcel::new(move || Self { $($field: $crate::Slot::new($field.open()),)* })
            }

            fn take_fields(&self, _source: Self) {
                $(self.$field.set(_source.$field.get());)*
            }

            fn fields(&self) -> ::std::vec::Vec<(&'static str, &dyn $crate::Field)> {
                ::std::vec![$(($label, &self.$field as &dyn $crate::Field)),*]
            }
        }
    };
}

/// Any struct.
pub trait Record: Reference {
    #[doc(hidden)]
    fn all_fields(&self) -> Vec<(&'static str, &dyn Field)>;
}

impl<R: Fields> Record for Gc<R> {
    fn all_fields(&self) -> Vec<(&'static str, &dyn Field)> {
        self.fields()
    }
}

impl<T: Item> Printable for Slot<T> {
    fn print_to(&self, output: &mut Vec<u8>) {
        self.get().print_to(output);
    }
}

impl<T: Item> Field for Slot<T> {
    fn encode_field(&self, encoder: &mut Encoder) {
        self.get().encode(encoder);
    }

    fn decode_field(&self, decoder: &mut Decoder) -> Result {
        T::decode(decoder).map_or(Ok(()), |value| value.map(|value| self.set(value)))
    }
}

impl<R: Fields> Printable for Gc<R> {
    fn print_to(&self, output: &mut Vec<u8>) {
        R::NAME.print_to(output);
        print_items(self.fields().into_iter().map(|(name, field)| Labelled(name, field)), output);
    }
}

impl<R: Fields> Item for Gc<R> {
    #[inline]
    fn initial() -> Self {
        Self::new(R::initial_fields())
    }

    fn copied(&self) -> Self {
        Self::new(self.copied_fields())
    }

    fn pack(&self) -> Parcel<Self> {
        let fields = self.packed_fields();
        Parcel::new(move || Self::new(fields.open()))
    }
}

impl<R: Fields> Reference for Gc<R> {
    fn overwrite(&self, source: &Self) {
        // The source may be a part of this struct, so it is copied whole before anything changes.
        self.take_fields(source.copied_fields());
    }
}
