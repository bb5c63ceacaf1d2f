//! What Beize's operators mean, as operations over its prelude.

use std::collections::HashMap;
use std::rc::Rc;

use crate::ir::{Candidate, Conversion, Operation, Operator, Type};
use crate::library::Library;

pub(super) const TO_STRING: &str = "__toString__";

/// The operations that every script needs.
pub(super) struct Operations {
    pub truthiness: Operation,
    pub get: Operation,
    pub set: Operation,
    pub index: Operation,
    pub set_index: Operation,
    pub call: Operation,
    pub call_on: Operation,
    pub print: Operation,
    /// The text that an instance gives for itself, or else the value as it is.
    pub own_text: Operation,
    /// What the library's methods check of their arguments.
    pub argument_checks: Rc<[Conversion]>,
    pub negate: Operation,
    pub complement: Operation,
    /// `//` by a constant other than zero, which cannot fail on numbers.
    pub quotient: Operation,
    binary: HashMap<&'static str, Operation>,
}

impl Operations {
    pub(super) fn new(library: &'static Library) -> Self {
        let of = |first: Vec<Candidate>, names: &[&str]| {
            Operation::new(
                first.into_iter().chain(names.iter().map(|name| library.candidate(name))),
            )
        };
        let number = |operator| vec![Candidate::Native(operator, Type::Float)];
        let boolean = |operator| vec![Candidate::Native(operator, Type::Bool)];
        let scalars = |operator| {
            Vec::from(
                [Type::Float, Type::Bool, Type::Text].map(|ty| Candidate::Native(operator, ty)),
            )
        };
        let whole = |operator| vec![Candidate::Whole(operator)];
        let bits = |operator| [boolean(operator), whole(operator)].concat();
        let readable = library.function("Option::present");
        let callable = library.function("Option::callable");
        let writable = library.function("Option::assignable");

        let to_text = of(
            vec![Candidate::Identity(Type::Text), Candidate::TextMethod(TO_STRING)],
            &["digits", "decimal", "Operators::to_text"],
        );
        let join = vec![Candidate::Join(to_text)];
        let same_record = vec![Candidate::IsSame];
        let binary = [
            ("+", of([number(Operator::Add), join].concat(), &["add", "Operators::add"])),
            ("-", of(number(Operator::Subtract), &["subtract", "Operators::subtract"])),
            ("*", of(number(Operator::Multiply), &["multiply", "Operators::multiply"])),
            ("/", of(number(Operator::Divide), &["divide", "Operators::divide"])),
            ("//", of(whole(Operator::Divide), &["Operators::floor_divide"])),
            ("%", of(whole(Operator::Remainder), &["modulo", "Operators::modulo"])),
            ("**", library.operation(&["f64::powf", "Operators::power"])),
            ("&", of(bits(Operator::BitAnd), &["bit_and", "Operators::bit_and"])),
            ("|", of(bits(Operator::BitOr), &["bit_or", "Operators::bit_or"])),
            ("^", of(bits(Operator::BitXor), &["bit_xor", "Operators::bit_xor"])),
            ("<", of(number(Operator::Less), &["less", "Operators::less"])),
            ("<=", of(number(Operator::LessOrEqual), &["at_most", "Operators::less_or_equal"])),
            (">", of(number(Operator::Greater), &["greater", "Operators::greater"])),
            (
                ">=",
                of(number(Operator::GreaterOrEqual), &["at_least", "Operators::greater_or_equal"]),
            ),
            ("==", of([scalars(Operator::Equal), same_record].concat(), &["Operators::equals"])),
            ("is", of(vec![Candidate::InstanceOf], &["Operators::is"])),
        ];
        Self {
            truthiness: of(
                vec![Candidate::Identity(Type::Bool), Candidate::IsPresent],
                &["List::is_not_empty", "object::has_entries", "Operators::is_truthy"],
            ),
            get: of(vec![Candidate::Field], &["Map::member", "Operators::get"])
                .with_presence(readable),
            set: of(vec![Candidate::SetField], &["Map::set_member", "Operators::set"])
                .with_presence(writable),
            index: of(
                vec![Candidate::InBounds, Candidate::Element],
                &["List::item", "Map::item", "Operators::index"],
            )
            .with_presence(readable),
            set_index: library
                .operation(&["List::set_item", "Map::set_item", "Operators::set_index"])
                .with_presence(writable),
            call: of(vec![Candidate::Call], &["Operators::call"]).with_presence(callable),
            call_on: of(vec![Candidate::CallOn], &["Operators::call_on"]).with_presence(callable),
            print: library.operation(&["print"]),
            own_text: Operation::new([
                Candidate::TextMethod(TO_STRING),
                Candidate::ItemTexts(TO_STRING),
                Candidate::Unchanged,
            ]),
            argument_checks: Rc::from([
                Conversion::Argument(Type::Float, library.operation(&["Operators::expect_number"])),
                Conversion::Argument(Type::Text, library.operation(&["Operators::expect_string"])),
            ]),
            negate: of(number(Operator::Negate), &["Operators::negate"]),
            complement: library.operation(&["bit_not", "Operators::bit_not"]),
            quotient: of(whole(Operator::Divide), &["quotient", "Operators::floor_divide"]),
            binary: binary.into(),
        }
    }

    /// The operation of an operator that always evaluates both operands.
    pub(super) fn binary(&self, operator: &str) -> Operation {
        self.binary[operator].clone()
    }
}
