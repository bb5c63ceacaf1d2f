//! Finds the functions that can be Rust methods of a struct.

use std::collections::HashMap;

use crate::facts::survey::Survey;
use crate::ir::visit::{Node, Tree};
use crate::ir::{Expression, ExpressionKind, FunctionForm, FunctionId, Program, RecordId, Type};

/// The methods that can take `&self`, with their structs. One that stores, compares or returns its
/// receiver needs the `Gc` around the struct, and stays a function.
pub(super) fn find(program: &Program, survey: &Survey) -> HashMap<FunctionId, RecordId> {
    let owner = |id: FunctionId| {
        let function = &program.functions[id];
        let receiver =
            function.receiver.filter(|&receiver| survey.facts(receiver).assignments == 0)?;
        let Type::Record(record) = program.variables[receiver].ty else { return None };
        let is_beside = program.records[record].module == survey.definition(id).module;
        (function.method_name.is_some() && is_beside).then_some((id, record))
    };
    let mut methods: HashMap<FunctionId, RecordId> =
        survey.functions.iter().copied().filter_map(owner).collect();
    loop {
        let known = methods.clone();
        methods.retain(|&method, _| only_borrows_receiver(program, survey, method, &known));
        if methods.len() == known.len() {
            return methods;
        }
    }
}

fn only_borrows_receiver(
    program: &Program,
    survey: &Survey,
    method: FunctionId,
    methods: &HashMap<FunctionId, RecordId>,
) -> bool {
    let Some(receiver) = program.functions[method].receiver else { return false };
    let facts = survey.facts(receiver);
    let mut borrows = 0;
    for &user in &facts.users {
        let mut closures = survey.enclosing(user).take_while(|&outer| outer != method);
        if !closures
            .all(|closure| matches!(program.functions[closure].form, FunctionForm::Callback { .. }))
        {
            return false;
        }
        program.functions[user].body.for_each(|node| {
            let Node::Expression(Expression { kind, .. }) = node else { return };
            let borrowed = match kind {
                ExpressionKind::Field(record, _) | ExpressionKind::SetField(record, ..) => {
                    Some(&**record)
                }
                ExpressionKind::Call(callee, operands) if methods.contains_key(callee) => {
                    operands.first()
                }
                _ => None,
            };
            borrows += usize::from(borrowed.and_then(Expression::as_variable) == Some(receiver));
        });
    }
    borrows == facts.reads
}
