//! Does without the classes that a program never changes, and never uses as values.
//!
//! ```text
//! Point: class {                       fn Point.new(x) { return instance of Point { x } }
//!     $init(x) { this.x = x }    =>    fn Point.double(this) { return this.x * 2 }
//!     double() => this.x * 2           p = Point.new(1)
//! }
//! p = Point(1)
//! ```
//!
//! A hierarchy stands or falls together. If inference then finds that an instance has to be a
//! dynamic value, the program is lowered again with that hierarchy built at run time.

mod constructors;
mod uses;

use std::collections::{HashMap, HashSet};

use indexmap::IndexMap;
use uses::{Use, Uses};

use crate::facts::survey::{Survey, defined_functions};
use crate::ir::visit::rewrite_expressions;
use crate::ir::{
    Candidate, Cause, ClassId, Expression, ExpressionKind, FunctionId, MemberKind, Method, Program,
    Statement, StatementKind, VariableId,
};

/// The classes that are known when the program is translated.
#[derive(Default)]
struct Classes {
    /// Those that a module's top level puts in a variable for good.
    held: IndexMap<VariableId, ClassId>,
    /// The function that each member's variable holds.
    functions: HashMap<VariableId, FunctionId>,
}

/// Says whether there were any classes.
pub(in crate::passes) fn run(program: &mut Program) -> bool {
    if program.classes.is_empty() {
        return false;
    }
    let survey = Survey::of(program);
    let classes = Classes::of(program, &survey);
    classes.link(program);
    let uses = Uses::of(program, &survey, &classes);
    for (class, cause) in &uses.obstacles {
        program.classes[*class].cause.get_or_insert_with(|| cause.clone());
    }
    share_causes(program);
    classes.name_methods(program);
    let constructors = constructors::make(program, &classes, &uses);
    for function in defined_functions(program) {
        program.rewrite(function, |program, body| {
            rewrite_expressions(body, |own| classes.rewrite_use(program, &constructors, own));
        });
    }
    remove_definitions(program, &classes, &constructors);
    true
}

impl Classes {
    fn of(program: &Program, survey: &Survey) -> Self {
        let mut classes = Self::default();
        for statement in program.modules.values().flat_map(|own| &program.functions[own.body].body)
        {
            let (variable, value, assignments) = match &statement.kind {
                StatementKind::Let(variable, Some(value)) => (*variable, value, 0),
                StatementKind::Assign(variable, value) => (*variable, value, 1),
                _ => continue,
            };
            match value.kind {
                _ if survey.facts(variable).assignments != assignments => {}
                ExpressionKind::Class(class, _) => _ = classes.held.insert(variable, class),
                ExpressionKind::Function(function) => {
                    _ = classes.functions.insert(variable, function)
                }
                _ => {}
            }
        }
        classes
    }

    /// Gives each class its lineage, or else the reason why it has to be built at run time.
    fn link(&self, program: &mut Program) {
        let held: HashSet<ClassId> = self.held.values().copied().collect();
        let ids: Vec<ClassId> = program.classes.iter().map(|(id, _)| id).collect();
        for id in ids {
            let mut lineage = vec![id];
            let mut fault = (!held.contains(&id)).then_some("it is not a constant of a top level");
            while let Some(parent) = program.classes[lineage[lineage.len() - 1]].parent {
                match self.held.get(&parent).filter(|parent| !lineage.contains(parent)) {
                    Some(&parent) => lineage.push(parent),
                    None => {
                        fault = Some("its parent is not known until the program runs");
                        break;
                    }
                }
            }
            let class = &mut program.classes[id];
            class.lineage = lineage;
            fault.into_iter().for_each(|fault| class.keep_dynamic(class.span, fault));
        }
    }

    /// Lists the methods of each class. One whose name is unique in its hierarchy goes by that.
    fn name_methods(&self, program: &mut Program) {
        let mut namesakes: HashMap<(ClassId, String), Vec<FunctionId>> = HashMap::new();
        for &id in self.held.values() {
            if program.classes[id].cause.is_some() {
                continue;
            }
            let lineage = &program.classes[id].lineage;
            let members = lineage.iter().flat_map(|&own| &program.classes[own].members);
            let methods = members.filter_map(|member| {
                let MemberKind::Instance(role) = member.kind else { return None };
                let function = self.functions[&member.variable];
                Some(Method { name: member.name.clone(), role, function })
            });
            let methods: Vec<Method> = methods.collect();
            for method in &methods {
                let key = (program.classes[id].root(), method.rust_name());
                namesakes.entry(key).or_default().push(method.function);
            }
            program.classes[id].methods = methods;
        }
        let mut namesakes = Vec::from_iter(namesakes);
        namesakes.sort_unstable();
        for ((_, name), functions) in namesakes {
            let is_unique = functions.iter().all(|&own| own == functions[0]);
            for id in functions {
                if program.functions[id].receiver.is_none() {
                    let this = program.add_temporary("this", program.functions[id].span);
                    program.functions[id].receiver = Some(this);
                }
                let function = &mut program.functions[id];
                function.method_name =
                    if is_unique { Some(name.clone()) } else { function.name.clone() };
            }
        }
    }

    fn rewrite_use(
        &self,
        program: &Program,
        constructors: &HashMap<ClassId, VariableId>,
        expression: &mut Expression,
    ) {
        let Some((class, found)) = self.use_in(program, expression) else { return };
        let (span, class) = (expression.span, (class, &program.classes[class]));
        let ExpressionKind::Operation(operation, operands) = &mut expression.kind else { return };
        match found {
            Use::Read { variable, is_constant } if is_constant || class.1.cause.is_none() => {
                *expression = Expression::variable(variable, span);
            }
            _ if class.1.cause.is_some() => {}
            Use::Construction => {
                operands[0] = Expression::variable(constructors[&class.0], operands[0].span);
            }
            Use::Test => {
                *operation = Candidate::IsInstance(class.0).into();
                operands.truncate(1);
            }
            Use::Inherited(function) => {
                operands.drain(1..3);
                let count = 1 + program.functions[function].parameters.len();
                operands.resize(count, Expression::absent(span));
                let skipped = usize::from(program.functions[function].receiver.is_none());
                expression.kind = ExpressionKind::Call(function, operands.split_off(skipped));
            }
            Use::Write(variable) => {
                let write = Statement::assign(variable, operands[2].take(), span);
                *expression = Expression::absent(span).after(vec![write]);
            }
            Use::Call(variable) => {
                *operation = class.1.call.clone();
                operands.splice(..2, [Expression::variable(variable, span)]);
            }
            Use::Read { .. } => {}
        }
    }
}

/// A class that is built at run time takes its whole hierarchy with it.
fn share_causes(program: &mut Program) {
    let mut causes: HashMap<ClassId, Cause> = HashMap::new();
    for class in program.classes.values() {
        if let Some(cause) = &class.cause {
            causes.entry(class.root()).or_insert_with(|| cause.clone());
        }
    }
    for class in program.classes.values_mut() {
        class.cause = class.cause.take().or_else(|| causes.get(&class.root()).cloned());
    }
}

/// Takes out what nothing needs any longer, and gives each class the comment above it.
fn remove_definitions(
    program: &mut Program,
    classes: &Classes,
    constructors: &HashMap<ClassId, VariableId>,
) {
    let survey = Survey::of(program);
    let called = constructors::called_functions(program, &survey);
    let mut needless: HashSet<VariableId> = HashSet::new();
    for (&variable, &id) in &classes.held {
        let class = &program.classes[id];
        needless.extend(class.cause.is_none().then_some(variable));
        for member in &class.members {
            let is_needless = match (member.kind, &class.cause) {
                (MemberKind::Constructor, None) => {
                    !called.contains(&classes.functions[&member.variable])
                }
                (MemberKind::Static { .. }, Some(_)) => survey.facts(member.variable).reads == 0,
                _ => false,
            };
            needless.extend(is_needless.then_some(member.variable));
        }
    }
    let lineages = constructors.keys().flat_map(|&id| &program.classes[id].lineage);
    let documented: HashMap<_, ClassId> =
        lineages.map(|&id| (program.classes[id].span, id)).collect();
    for module in Vec::from_iter(program.modules.values().map(|module| module.body)) {
        program.rewrite(module, |program, body| {
            for statement in std::mem::take(body) {
                match (&statement.kind, documented.get(&statement.span)) {
                    (StatementKind::Let(own, _) | StatementKind::Assign(own, _), _)
                        if needless.contains(own) => {}
                    (StatementKind::BlankLine, Some(&class)) => {
                        program.classes[class].documentation = Statement::take_comments(body);
                    }
                    _ => body.push(statement),
                }
            }
        });
    }
}
