//! Classes, as each dialect describes them to the passes.
//!
//! A lowering always builds a class at run time, inside an `ExpressionKind::Class`. The description
//! lets the `classes` pass do without that, where the program never changes the class.

use la_arena::Idx;

use super::{Cause, FunctionId, Operation, VariableId};
use crate::source::Span;

pub(crate) type ClassId = Idx<Class>;

#[derive(Clone, Debug)]
pub(crate) struct Class {
    pub name: String,
    pub span: Span,
    /// The variable that holds its parent.
    pub parent: Option<VariableId>,
    pub members: Vec<Member>,
    /// Whether the parent's constructor stands in for a missing one.
    pub inherits_constructor: bool,
    /// Whether it is only an object of static members, which makes no instances.
    pub is_namespace: bool,
    /// How the dialect calls a function.
    pub call: Operation,
    /// Why it has to be built at run time. Then `members` need list no more than its constants.
    pub cause: Option<Cause>,

    // The `classes` pass fills in the rest.
    /// The class itself, and then its parent and so on.
    pub lineage: Vec<ClassId>,
    /// What an instance can call, with what it inherits. A name's first entry hides the others.
    pub methods: Vec<Method>,
    /// The comment above it, which a blank line with the class's span sets apart from its members.
    pub documentation: Vec<String>,
}

impl Class {
    pub(crate) fn new(name: &str, span: Span, call: Operation) -> Self {
        Self {
            name: name.to_owned(),
            span,
            parent: None,
            members: Vec::new(),
            inherits_constructor: true,
            is_namespace: false,
            call,
            cause: None,
            lineage: Vec::new(),
            methods: Vec::new(),
            documentation: Vec::new(),
        }
    }

    /// Has the class built at run time, because of what stands at `span`.
    pub(crate) fn keep_dynamic(&mut self, span: Span, reason: &str) {
        let reason = format!("`{}` is built at run time, since {reason}", self.name);
        self.cause.get_or_insert(Cause { span, reason });
    }

    /// Its furthest known ancestor.
    pub(crate) fn root(&self) -> ClassId {
        self.lineage[self.lineage.len() - 1]
    }
}

/// A member, whose value a `Let` ahead of the class puts in `variable`.
#[derive(Clone, Debug)]
pub(crate) struct Member {
    pub name: String,
    pub kind: MemberKind,
    pub variable: VariableId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MemberKind {
    Constructor,
    Instance(Role),
    /// A value or a function of the class itself, which does not use the class as `this`.
    Static {
        is_constant: bool,
    },
}

/// How a function of an instance comes to be called.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    Method,
    Getter,
    Setter,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Method {
    pub name: String,
    pub role: Role,
    pub function: FunctionId,
}

impl Method {
    pub(crate) fn rust_name(&self) -> String {
        if self.role == Role::Setter { format!("set_{}", self.name) } else { self.name.clone() }
    }
}
