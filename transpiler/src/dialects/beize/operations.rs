//! What Beize's operators mean, as operations over its prelude.

use std::collections::HashMap;

use crate::ir::{Candidate, Operation, Operator, Type};
use crate::library::Library;

/// The operations that every script needs.
pub(super) struct Operations {
    pub truthiness: Operation,
    pub get: Operation,
    pub set: Operation,
    pub index: Operation,
    pub set_index: Operation,
    pub call: Operation,
    pub print: Operation,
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
        let readable = library.function("Option::present");
        let writable = library.function("Option::assignable");

        let to_text = of(
            vec![Candidate::Identity(Type::Text)],
            &["decimal", "List::listing", "Operators::to_text"],
        );
        let join = vec![Candidate::Join(to_text)];
        let same_record = vec![Candidate::SameRecord];
        let binary = [
            ("+", of([number(Operator::Add), join].concat(), &["add", "Operators::add"])),
            ("-", of(number(Operator::Subtract), &["Operators::subtract"])),
            ("*", of(number(Operator::Multiply), &["Operators::multiply"])),
            ("/", of(number(Operator::Divide), &["Operators::divide"])),
            ("//", library.operation(&["Operators::floor_divide"])),
            ("%", library.operation(&["modulo", "Operators::modulo"])),
            ("**", library.operation(&["f64::powf", "Operators::power"])),
            ("&", of(boolean(Operator::BitAnd), &["bit_and", "Operators::bit_and"])),
            ("|", of(boolean(Operator::BitOr), &["bit_or", "Operators::bit_or"])),
            ("^", of(boolean(Operator::BitXor), &["bit_xor", "Operators::bit_xor"])),
            ("<", of(number(Operator::Less), &["Operators::less"])),
            ("<=", of(number(Operator::LessOrEqual), &["Operators::less_or_equal"])),
            (">", of(number(Operator::Greater), &["Operators::greater"])),
            (">=", of(number(Operator::GreaterOrEqual), &["Operators::greater_or_equal"])),
            ("==", of([scalars(Operator::Equal), same_record].concat(), &["Operators::equals"])),
            ("!=", of(scalars(Operator::NotEqual), &["Operators::differs"])),
            ("is", library.operation(&["Operators::is"])),
        ];
        Self {
            truthiness: of(
                vec![Candidate::Identity(Type::Bool), Candidate::RecordIsPresent],
                &["List::is_not_empty", "Operators::is_truthy"],
            ),
            get: of(vec![Candidate::Field], &["Operators::get"]).with_presence(readable),
            set: of(vec![Candidate::SetField], &["Operators::set"]).with_presence(writable),
            index: library.operation(&["List::item", "Operators::index"]).with_presence(readable),
            set_index: library
                .operation(&["List::set_item", "Operators::set_index"])
                .with_presence(writable),
            call: of(vec![Candidate::Call], &["Operators::call"]),
            print: library.operation(&["print_list", "print"]),
            negate: of(number(Operator::Negate), &["Operators::negate"]),
            complement: library.operation(&["bit_not", "Operators::bit_not"]),
            quotient: library.operation(&["quotient", "Operators::floor_divide"]),
            binary: binary.into(),
        }
    }

    /// The operation of an operator that always evaluates both operands.
    pub(super) fn binary(&self, operator: &str) -> Operation {
        self.binary[operator].clone()
    }
}
