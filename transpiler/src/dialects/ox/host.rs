//! What passes between an OX script and the Rust around it.

use super::names::{Binding, Exports, Variable};
use crate::embedding::host::Host;
use crate::ir::VariableId;

/// The public names that the script itself gives values, for a library to export.
pub(super) fn exported(exports: &Exports) -> Vec<(String, VariableId)> {
    let own = exports.iter().filter_map(|(name, binding)| match *binding {
        Binding::Variable(Variable { id, .. }) | Binding::Namespace(id, _) => {
            Some((name.clone(), id))
        }
        Binding::Builtin(_) | Binding::Host(_) => None,
    });
    own.collect()
}

/// What the host offers in place of these native modules, and those that it has no module for.
pub(super) fn stand_ins(host: &Host, natives: &[String]) -> (Exports, Vec<String>) {
    let modules = natives.iter().filter_map(|native| host.stand_in(native));
    let members = modules.flat_map(|module| &module.members);
    let names = members.map(|(name, member)| (name.clone(), Binding::Host(member.signature())));
    let lacking = natives.iter().filter(|native| host.stand_in(native).is_none());
    (names.collect(), lacking.cloned().collect())
}
