//! `std/ast`, which exports nothing, and the constants of the global `Ast`. No tree is ever made.

use crate::classes::enumeration::Numbering;
use crate::internal::*;

/// In the order of their numbers.
const NODE_TYPES: &str = "script if do_while while sched yield for for_as case case_func try \
    return throw break continue block value id string format unary_expr \
    binary_expr assi rev_assi func class ref ref_item expr_block exprs_block \
    all skip plus minus typeof bit_rev logic_not global owned parenthese \
    spread get_ptr get_value get lookup exp add sub match mul div mod shl \
    shr ushr lt gt le ge instof eq ne none bit_or bit_xor bit_and logic_and \
    logic_or comma call args params arg rest item_pattern prop_pattern \
    array_pattern object_pattern prop curr_object expr_name const var method \
    accessor array object array_append object_set decl this argv enum \
    bitfield doc";
const DECLARATION_TYPES: &str = "DECL_CONST DECL_PARAM DECL_VAR DECL_REF";

static MODULE: Builtin = Builtin::new(Definition::module);

pub(super) static AST: Builtin = Builtin::new(|| {
    let numbered = |names: &'static str| names.split(' ').zip(0..).collect::<Vec<_>>();
    Definition::class("Ast")
        .enumeration("Type", Numbering::Consecutive, &numbered(NODE_TYPES))
        .enumeration("DeclType", Numbering::Consecutive, &numbered(DECLARATION_TYPES))
});

/// The module's exports as an object.
pub fn module() -> Value {
    MODULE.value()
}
