//! The uses of a class that need no class at run time.

use std::collections::{HashMap, HashSet};

use super::Classes;
use crate::facts::control::is_pure;
use crate::facts::survey::Survey;
use crate::ir::visit::{Visitor, walk_expression};
use crate::ir::{
    Candidate, Cause, ClassId, Expression, ExpressionKind, FunctionId, Member, MemberKind, Program,
    Role, VariableId,
};

#[derive(Clone, Copy)]
pub(super) enum Use {
    Construction,
    Test,
    /// A call of a method, or of the constructor, as this class has it.
    Inherited(FunctionId),
    /// Each of the rest is of the static member that is in this variable.
    Read {
        variable: VariableId,
        is_constant: bool,
    },
    Write(VariableId),
    Call(VariableId),
}

#[derive(Default)]
pub(super) struct Uses {
    pub constructed: HashSet<ClassId>,
    /// Each other use of a class.
    pub obstacles: Vec<(ClassId, Cause)>,
}

impl Uses {
    pub(super) fn of(program: &Program, survey: &Survey, classes: &Classes) -> Self {
        let mut finder = Finder { program, classes, uses: Self::default(), parent: None };
        survey.functions.iter().for_each(|&own| finder.block(&program.functions[own].body));
        let mut uses = finder.uses;
        for &id in classes.held.values() {
            let class = &program.classes[id];
            let mut kinds: HashMap<&str, bool> = HashMap::new();
            let members = class.lineage.iter().flat_map(|&own| &program.classes[own].members);
            // A setter that is overridden apart from its getter, or the reverse, would need a rule.
            let is_mixed =
                members.filter(|own| matches!(own.kind, MemberKind::Instance(_))).any(|own| {
                    let is_method = own.kind == MemberKind::Instance(Role::Method);
                    *kinds.entry(&own.name).or_insert(is_method) != is_method
                });
            let reason = format!("`{}` has a method and an accessor of one name", class.name);
            uses.obstacles.extend(is_mixed.then_some((id, Cause { span: class.span, reason })));
        }
        uses
    }
}

struct Finder<'a> {
    program: &'a Program,
    classes: &'a Classes,
    uses: Uses,
    /// The variable that the class being built inherits from.
    parent: Option<VariableId>,
}

impl Visitor for Finder<'_> {
    fn expression(&mut self, expression: &Expression) {
        match (&expression.kind, self.classes.use_in(self.program, expression)) {
            (ExpressionKind::Class(class, _), _) => {
                let outer =
                    std::mem::replace(&mut self.parent, self.program.classes[*class].parent);
                walk_expression(self, expression);
                self.parent = outer;
            }
            (ExpressionKind::Operation(_, operands), Some((class, found))) => {
                self.uses.constructed.extend(matches!(found, Use::Construction).then_some(class));
                let own = usize::from(matches!(found, Use::Test | Use::Inherited(_)));
                let others = operands.iter().enumerate().filter(|&(position, _)| position != own);
                others.for_each(|(_, operand)| self.expression(operand));
            }
            (&ExpressionKind::Variable(variable, _), _) if self.parent != Some(variable) => {
                if let Some(&class) = self.classes.held.get(&variable) {
                    let reason =
                        format!("`{}` is used as a value", self.program.classes[class].name);
                    self.uses.obstacles.push((class, Cause { span: expression.span, reason }));
                }
            }
            _ => walk_expression(self, expression),
        }
    }
}

impl Classes {
    pub(super) fn use_in(
        &self,
        program: &Program,
        expression: &Expression,
    ) -> Option<(ClassId, Use)> {
        let (candidate, operands) = expression.as_operation()?;
        let class =
            |position: usize| self.held.get(&operands.get(position)?.as_variable()?).copied();
        let member = |class: ClassId| {
            let is_it = |member: &&Member| Some(&*member.name) == operands[1].as_key();
            program.classes[class].members.iter().filter(is_it).find_map(|member| {
                match member.kind {
                    MemberKind::Static { is_constant } => Some((member.variable, is_constant)),
                    _ => None,
                }
            })
        };
        let id = class(matches!(candidate, Candidate::InstanceOf | Candidate::Inherited).into())?;
        let is_class = !program.classes[id].is_namespace;
        let found = match candidate {
            Candidate::Call if is_class => Use::Construction,
            Candidate::InstanceOf if is_class => Use::Test,
            Candidate::Inherited => Use::Inherited(self.inherited(program, id, &operands[2..])?),
            Candidate::Field => {
                let (variable, is_constant) = member(id)?;
                // A function gets its full name from the class that it is put in.
                let is_constant = is_constant && !self.functions.contains_key(&variable);
                Use::Read { variable, is_constant }
            }
            Candidate::SetField => {
                let (variable, is_constant) = member(id)?;
                (!is_constant && !self.functions.contains_key(&variable))
                    .then_some(Use::Write(variable))?
            }
            Candidate::Method => {
                let (variable, _) = member(id)?;
                self.functions.contains_key(&variable).then_some(Use::Call(variable))?
            }
            _ => return None,
        };
        Some((id, found))
    }

    /// The function that a key and arguments call, on an instance that is taken as of this class.
    fn inherited(
        &self,
        program: &Program,
        class: ClassId,
        call: &[Expression],
    ) -> Option<FunctionId> {
        let (name, arguments) = (call.first()?.as_key()?, &call[1..]);
        let lineage = program.classes[class].lineage.iter().enumerate();
        let mut members = lineage.flat_map(|(depth, &own)| {
            let may_construct = depth == 0 || program.classes[class].inherits_constructor;
            program.classes[own].members.iter().filter(move |member| match member.kind {
                MemberKind::Constructor => may_construct,
                kind => kind == MemberKind::Instance(Role::Method),
            })
        });
        let id = *self.functions.get(&members.find(|member| member.name == name)?.variable)?;
        let function = &program.functions[id];
        let takes_all = arguments.iter().skip(function.parameters.len()).all(is_pure);
        (function.rest.or(function.arguments).is_none() && takes_all).then_some(id)
    }

    /// The function that sets up a new instance, with the variable that holds it.
    pub(super) fn initialiser(
        &self,
        program: &Program,
        class: ClassId,
    ) -> Option<(VariableId, FunctionId)> {
        let class = &program.classes[class];
        let reach = if class.inherits_constructor { class.lineage.len() } else { 1 };
        let mut members =
            class.lineage[..reach].iter().flat_map(|&own| &program.classes[own].members);
        let variable = members.find(|member| member.kind == MemberKind::Constructor)?.variable;
        Some((variable, self.functions[&variable]))
    }
}
