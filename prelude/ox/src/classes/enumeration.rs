//! The tables that a named `enum` or `bitfield` makes, from numbers back to names.

use super::object::with_views;
use crate::internal::*;
use crate::objects::property::CONSTANT;

static ENUMERATION: Builtin = Builtin::new(|| {
    with_views(Definition::of(Object::new()), |table, part| {
        let members = state::<Enumeration>(table)?.members.iter();
        let parts =
            members.map(|(name, number)| part.of(f64::from(*number).into(), |_| Ok(name.clone())));
        Ok(parts.collect::<Result<List>>()?.iter().into())
    })
});

#[derive(Clone, Copy)]
pub(crate) enum Numbering {
    /// `enum`: 0, 1, 2, 3...
    Consecutive,
    /// `bitfield`: 1, 2, 4, 8...
    Bits,
}

impl Numbering {
    pub(crate) fn number_at(self, place: u32) -> u32 {
        match self {
            Self::Consecutive => place,
            Self::Bits => 1_u32.wrapping_shl(place),
        }
    }
}

pub(crate) struct Enumeration {
    numbering: Numbering,
    members: Vec<(Value, u32)>,
}

trace!(Enumeration);

impl State for Enumeration {
    const NOUN: &str = "an enumeration";
}

/// Gives `owner` a constant for each member, and the table under `name` unless that is empty.
pub(crate) fn define(owner: &Object, name: &str, numbering: Numbering, members: Vec<(Value, u32)>) {
    if !name.is_empty() {
        let table = ENUMERATION.instance_with(Enumeration { numbering, members: members.clone() });
        owner.define_at(&name.into(), table.into(), CONSTANT);
    }
    for (member, number) in members {
        owner.define_at(&member, f64::from(number).into(), CONSTANT);
    }
}

impl Enumeration {
    /// The name of an enum's member, or an array of the names of a bitfield's bits.
    pub(crate) fn name_of(&self, number: f64) -> Result<Value> {
        let (number, mut members) = (to_bits(number)?, self.members.iter().cloned());
        Ok(match self.numbering {
            Numbering::Consecutive => {
                members.find(|member| member.1 == number).map(|member| member.0).into()
            }
            Numbering::Bits => members
                .filter(|&(_, bits)| number & bits == bits)
                .map(|(name, _)| name)
                .collect::<List>()
                .into(),
        })
    }

    pub(crate) fn numbers(&self) -> List {
        self.members.iter().map(|(_, number)| f64::from(*number).into()).collect()
    }

    pub(crate) fn read_only(&self) -> Error {
        ACCESS_ERROR.raise(match self.numbering {
            Numbering::Consecutive => "cannot set property of enumeration",
            Numbering::Bits => "cannot set property of bitfield",
        })
    }
}
