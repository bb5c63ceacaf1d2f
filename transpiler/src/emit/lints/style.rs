//! What clippy would say of the script's own way of putting things.
//!
//! Rewriting these would hide what the author wrote, or change what it does, so each is allowed on
//! the function that has it. They are matters of form, and so are looked for in the Rust.

use syn::punctuated::Punctuated;
use syn::visit::{self, Visit};
use syn::visit_mut::VisitMut;
use syn::{BinOp, Block, Expr, ExprBinary, Lit, Stmt, UnOp};

use super::{Lint, Lints};

const SAME_OPERANDS: Lint = Lint("clippy::eq_op", "the script has the same operand twice");
const NOT_A_NUMBER: Lint = Lint("clippy::zero_divided_by_zero", "the script makes NaN this way");
const ROUNDED_CONSTANT: Lint = Lint("clippy::approx_constant", "the script's own digits");
const LONGER_LOGIC: Lint = Lint("clippy::nonminimal_bool", "the script's own logic");
const FIXED_LOGIC: Lint = Lint("clippy::overly_complex_bool_expr", "the script's own logic");
const TWO_BOUNDS: Lint = Lint("clippy::manual_range_contains", "the script tests each bound");
const NEGATED_ORDER: Lint =
    Lint("clippy::neg_cmp_op_on_partial_ord", "this holds for NaN, as in the script");
const NEUTRAL_OPERAND: Lint = Lint("clippy::identity_op", "the script's own arithmetic");
const ZERO_OPERAND: Lint = Lint("clippy::erasing_op", "the script's own arithmetic");
const MINUS_ONE: Lint = Lint("clippy::neg_multiply", "the script's own arithmetic");
const OFF_BY_ONE: Lint = Lint("clippy::int_plus_one", "the script's own comparison");
const SAME_BRANCHES: Lint = Lint("clippy::if_same_then_else", "the script's branches do the same");
const EMPTY_BRANCH: Lint = Lint("clippy::needless_ifs", "the script's branch is empty");
const MANY_PARAMETERS: Lint = Lint("clippy::too_many_arguments", "the script's own parameters");
const PLACEHOLDER_NAME: Lint = Lint("clippy::disallowed_names", "the script's own names");
const LATE_VALUE: Lint = Lint("clippy::needless_late_init", "the script assigns it later");
const SWAP: Lint = Lint("clippy::manual_swap", "the script swaps by hand");
const ONLY_PASSED_ON: Lint = Lint("clippy::only_used_in_recursion", "the script only passes it on");
const FIXED_CONDITION: Lint =
    Lint("clippy::while_immutable_condition", "the script's condition does not change");
const COUNTER: Lint = Lint("clippy::explicit_counter_loop", "the script counts the rounds itself");

/// The constants whose first digits clippy knows.
const CONSTANTS: [f64; 12] = {
    use std::f64::consts::*;
    [
        E,
        PI,
        TAU,
        SQRT_2,
        LN_2,
        LN_10,
        LOG2_E,
        LOG10_E,
        FRAC_PI_2,
        FRAC_PI_4,
        FRAC_1_PI,
        FRAC_1_SQRT_2,
    ]
};

pub(in crate::emit) fn allow(file: &mut syn::File) {
    Annotator.visit_file_mut(file);
}

struct Annotator;

impl Annotator {
    fn annotate(attributes: &mut Vec<syn::Attribute>, search: impl FnOnce(&mut Search)) {
        let mut found = Search::default();
        search(&mut found);
        let parser = syn::Attribute::parse_outer;
        attributes.extend(
            syn::parse::Parser::parse2(parser, found.lints.attributes()).unwrap_or_default(),
        );
    }
}

impl VisitMut for Annotator {
    fn visit_item_fn_mut(&mut self, item: &mut syn::ItemFn) {
        Self::annotate(&mut item.attrs, |search| search.function(&item.sig, &item.block));
    }

    fn visit_impl_item_fn_mut(&mut self, item: &mut syn::ImplItemFn) {
        Self::annotate(&mut item.attrs, |search| search.function(&item.sig, &item.block));
    }

    fn visit_item_const_mut(&mut self, item: &mut syn::ItemConst) {
        Self::annotate(&mut item.attrs, |search| search.visit_expr(&item.expr));
    }
}

#[derive(Default)]
struct Search {
    lints: Lints,
    function: String,
    /// Each mention of a plain name, and whether it is in an argument of a recursive call.
    mentions: Vec<(String, bool)>,
    in_recursive_call: bool,
    assigned: Vec<String>,
    calls: usize,
}

impl Search {
    fn function(&mut self, signature: &syn::Signature, body: &Block) {
        self.function = signature.ident.to_string();
        self.lints.add_if(signature.inputs.len() > 7, MANY_PARAMETERS);
        self.visit_signature(signature);
        self.visit_block(body);
        for input in &signature.inputs {
            let syn::FnArg::Typed(syn::PatType { pat, .. }) = input else { continue };
            let syn::Pat::Ident(parameter) = &**pat else { continue };
            let mut mentions =
                self.mentions.iter().filter(|(name, _)| parameter.ident == name).peekable();
            let is_only_passed_on =
                mentions.peek().is_some() && mentions.all(|&(_, is_passed)| is_passed);
            self.lints.add_if(is_only_passed_on, ONLY_PASSED_ON);
        }
    }

    fn binary(&mut self, ExprBinary { left, op, right, .. }: &ExprBinary) {
        let (left, right) = (bare(left), bare(right));
        let either = |number: &str| is_number(left, number) || is_number(right, number);
        let is_idempotent =
            !matches!(op, BinOp::Add(_) | BinOp::Mul(_) | BinOp::Shl(_) | BinOp::Shr(_))
                && !assigns(op);
        self.lints.add_if(is_idempotent && left == right && !has_call(right), SAME_OPERANDS);
        match op {
            BinOp::And(_) | BinOp::Or(_) => {
                let is_fixed = is_truth(left) || is_truth(right) || left == right;
                self.lints.add_if(is_fixed, LONGER_LOGIC);
                self.lints.add_if(is_fixed, FIXED_LOGIC);
                let bounds = bounded(rightmost(left)).zip(bounded(right));
                self.lints.add_if(bounds.is_some_and(|(one, other)| one == other), TWO_BOUNDS);
            }
            BinOp::Add(_) | BinOp::BitOr(_) | BinOp::BitXor(_) => {
                self.lints.add_if(either("0"), NEUTRAL_OPERAND)
            }
            BinOp::Sub(_) | BinOp::Shl(_) | BinOp::Shr(_) => {
                self.lints.add_if(is_number(right, "0"), NEUTRAL_OPERAND)
            }
            BinOp::Mul(_) | BinOp::Div(_) | BinOp::BitAnd(_) => {
                self.lints.add_if(either("1") && !matches!(op, BinOp::BitAnd(_)), NEUTRAL_OPERAND);
                self.lints.add_if(either("0"), ZERO_OPERAND);
                self.lints.add_if(
                    matches!(op, BinOp::Mul(_)) && (either("-1") || either("-1.0")),
                    MINUS_ONE,
                );
                self.lints.add_if(is_number(left, "0.0") && is_number(right, "0.0"), NOT_A_NUMBER);
            }
            BinOp::Le(_) | BinOp::Ge(_) => {
                let is_shifted = |side: &Expr, adds: bool| matches!(side, Expr::Binary(sum) if is_number(&sum.right, "1") && matches!((sum.op, adds), (BinOp::Add(_), true) | (BinOp::Sub(_), false)));
                let is_less = matches!(op, BinOp::Le(_));
                self.lints
                    .add_if(is_shifted(left, is_less) || is_shifted(right, !is_less), OFF_BY_ONE);
            }
            _ => self.assigned.extend(name_of(left).filter(|_| assigns(op))),
        }
    }

    fn negation(&mut self, operand: &Expr) {
        let is_logic =
            matches!(operand, Expr::Binary(ExprBinary { op: BinOp::And(_) | BinOp::Or(_), .. }));
        self.lints.add_if(is_truth(operand) || is_logic, LONGER_LOGIC);
        self.lints
            .add_if(matches!(operand, Expr::Binary(binary) if is_order(binary.op)), NEGATED_ORDER);
    }

    fn branch(&mut self, branch: &syn::ExprIf) {
        let next = match branch.else_branch.as_ref().map(|(_, next)| &**next) {
            Some(Expr::If(next)) => &next.then_branch,
            Some(Expr::Block(next)) => &next.block,
            _ => return self.lints.add_if(branch.then_branch.stmts.is_empty(), EMPTY_BRANCH),
        };
        self.lints.add_if(code(&branch.then_branch).eq(code(next)), SAME_BRANCHES);
    }

    fn repetition(&mut self, repetition: &syn::ExprWhile) {
        let (mentions, calls) = (self.mentions.len(), self.calls);
        self.visit_expr(&repetition.cond);
        let (tested, has_call, assigned) =
            (mentions..self.mentions.len(), self.calls > calls, self.assigned.len());
        self.visit_block(&repetition.body);
        let changes =
            self.mentions[tested].iter().any(|(name, _)| self.assigned[assigned..].contains(name));
        self.lints.add_if(!has_call && !changes, FIXED_CONDITION);
    }
}

impl Visit<'_> for Search {
    fn visit_expr(&mut self, expression: &Expr) {
        self.calls += usize::from(matches!(expression, Expr::Call(_) | Expr::MethodCall(_)));
        match expression {
            Expr::Binary(binary) => self.binary(binary),
            Expr::Unary(syn::ExprUnary { op: UnOp::Not(_), expr, .. }) => self.negation(bare(expr)),
            Expr::Lit(syn::ExprLit { lit: Lit::Float(number), .. }) => {
                self.lints.add_if(is_rounded_constant(number.base10_digits()), ROUNDED_CONSTANT);
            }
            Expr::If(branch) => self.branch(branch),
            Expr::While(repetition) => return self.repetition(repetition),
            Expr::ForLoop(each) => {
                let counts = |statement: &Stmt| matches!(statement, Stmt::Expr(Expr::Binary(step), _) if matches!(step.op, BinOp::AddAssign(_)) && is_number(&step.right, "1"));
                self.lints.add_if(code(&each.body).any(counts), COUNTER);
            }
            Expr::Assign(assignment) => self.assigned.extend(name_of(&assignment.left)),
            Expr::Path(_) => {
                self.mentions.extend(name_of(expression).map(|name| (name, self.in_recursive_call)))
            }
            Expr::Call(call) if name_of(&call.func).as_ref() == Some(&self.function) => {
                let outer = std::mem::replace(&mut self.in_recursive_call, true);
                call.args.iter().for_each(|argument| self.visit_expr(argument));
                self.in_recursive_call = outer;
                return;
            }
            _ => {}
        }
        visit::visit_expr(self, expression);
    }

    fn visit_block(&mut self, block: &Block) {
        let statements: Vec<&Stmt> = code(block).collect();
        self.lints.add_if(
            statements
                .iter()
                .any(|statement| matches!(statement, Stmt::Local(local) if local.init.is_none())),
            LATE_VALUE,
        );
        self.lints.add_if(statements.windows(3).any(is_swap), SWAP);
        visit::visit_block(self, block);
    }

    fn visit_pat_ident(&mut self, binding: &syn::PatIdent) {
        self.lints.add_if(
            ["foo", "baz", "quux"].iter().any(|name| binding.ident == name),
            PLACEHOLDER_NAME,
        );
    }

    /// The arguments of `format!`, and the names in its template.
    fn visit_macro(&mut self, invocation: &syn::Macro) {
        for argument in invocation
            .parse_body_with(Punctuated::<Expr, syn::Token![,]>::parse_terminated)
            .iter()
            .flatten()
        {
            if let Expr::Lit(syn::ExprLit { lit: Lit::Str(template), .. }) = argument {
                self.mentions.extend(
                    template.value().split(['{', '}']).map(|name| (name.to_owned(), false)),
                );
            }
            self.visit_expr(argument);
        }
    }
}

/// The statements of a block without the markers between them.
fn code(block: &Block) -> impl Iterator<Item = &Stmt> {
    block.stmts.iter().filter(|statement| {
        !matches!(statement, Stmt::Macro(syn::StmtMacro { semi_token: Some(_), .. }))
    })
}

fn bare(expression: &Expr) -> &Expr {
    match expression {
        Expr::Paren(inner) => bare(&inner.expr),
        other => other,
    }
}

/// The last test of `a && b`.
fn rightmost(expression: &Expr) -> &Expr {
    match expression {
        Expr::Binary(ExprBinary { op: BinOp::And(_) | BinOp::Or(_), right, .. }) => right,
        other => other,
    }
}

fn name_of(expression: &Expr) -> Option<String> {
    let Expr::Path(path) = expression else { return None };
    path.path.get_ident().map(ToString::to_string)
}

fn is_number(expression: &Expr, digits: &str) -> bool {
    match expression {
        Expr::Lit(syn::ExprLit { lit: Lit::Int(number), .. }) => number.base10_digits() == digits,
        Expr::Lit(syn::ExprLit { lit: Lit::Float(number), .. }) => number.base10_digits() == digits,
        Expr::Unary(syn::ExprUnary { op: UnOp::Neg(_), expr, .. }) => {
            digits.strip_prefix('-').is_some_and(|rest| is_number(expr, rest))
        }
        _ => false,
    }
}

fn is_truth(expression: &Expr) -> bool {
    matches!(expression, Expr::Lit(syn::ExprLit { lit: Lit::Bool(_), .. }))
}

fn is_order(operator: BinOp) -> bool {
    matches!(operator, BinOp::Lt(_) | BinOp::Le(_) | BinOp::Gt(_) | BinOp::Ge(_))
}

fn assigns(operator: &BinOp) -> bool {
    let spelling = quote::quote!(#operator).to_string();
    spelling.ends_with('=')
        && !is_order(*operator)
        && !matches!(operator, BinOp::Eq(_) | BinOp::Ne(_))
}

fn has_call(expression: &Expr) -> bool {
    let mut search = Search::default();
    search.visit_expr(expression);
    search.calls > 0
}

/// The variable that a comparison holds against a constant.
fn bounded(expression: &Expr) -> Option<String> {
    let Expr::Binary(comparison) = bare(expression) else { return None };
    let variable = |side: &Expr| name_of(side).filter(|name| !name.starts_with(char::is_uppercase));
    variable(&comparison.left).xor(variable(&comparison.right)).filter(|_| is_order(comparison.op))
}

fn is_rounded_constant(digits: &str) -> bool {
    let decimals = digits.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    let is_start_of = |constant: &f64| {
        constant.to_string().starts_with(digits) || format!("{constant:.decimals$}") == digits
    };
    decimals >= 2
        && (decimals >= 3 || !digits.starts_with('0'))
        && CONSTANTS.iter().any(is_start_of)
}

/// `let t = a; a = b; b = t;`
fn is_swap(statements: &[&Stmt]) -> bool {
    let [
        Stmt::Local(syn::Local { init: Some(saved), .. }),
        Stmt::Expr(Expr::Assign(first), _),
        Stmt::Expr(Expr::Assign(second), _),
    ] = statements
    else {
        return false;
    };
    saved.expr == first.left && first.right == second.left
}
