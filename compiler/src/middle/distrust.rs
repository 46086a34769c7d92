//! Checking values as they are used, in a program that can get around its types.
//!
//! Nothing tells `readAnyUnqualifiedTerm` at which type its result will be used, and two globals with
//! one name may differ in type. The machine takes a value for what the code says that it is, so in
//! such a program the code asks first:
//!
//! ```text
//! n + 1                          ~>     primAsInt n + 1
//! case xs of [] -> a; _:_ -> b   ~>     case xs of [] -> a; _:_ -> b; _ -> primWrongType
//! ```
//!
//! The analyses must not see these errors, which a program that is right never meets.

use super::effects::Inventory;
use crate::base::Span;
use crate::core::{Evaluation, Expr, Literal, Primitive, Program, Variables, is_complete};

pub fn apply(program: &mut Program, inventory: &Inventory) {
    if inventory.uses(Primitive::MakeTerm) || inventory.uses(Primitive::ReadGlobal) {
        let mut functions = std::mem::take(&mut program.functions);
        for function in functions.values_mut() {
            Checks { program, variables: &mut function.variables }.add_to(&mut function.body);
        }
        program.functions = functions;
    }
}

struct Checks<'a> {
    program: &'a Program,
    variables: &'a mut Variables,
}

impl Checks<'_> {
    fn add_to(&mut self, expr: &mut Expr) {
        expr.for_each_child_mut(|child| self.add_to(child));
        match expr {
            Expr::Case(case)
                if case.default.is_none()
                    && !is_computed(&case.scrutinee)
                    && is_complete(self.program, case) =>
            {
                case.default = Some(Expr::Prim(Primitive::WrongType, vec![], case.span));
            }
            Expr::Prim(primitive, operands, span) if primitive.compares() => {
                *expr = self.comparison(*primitive, operands[0].take(), operands[1].take(), *span);
            }
            Expr::Prim(primitive, operands, span) => {
                for (operand, &check) in operands.iter_mut().zip(checks_for(*primitive)) {
                    expect(operand, check, *span);
                }
            }
            _ => {}
        }
    }

    /// The same primitives compare integers, characters and floats. A literal tells which.
    fn comparison(&mut self, primitive: Primitive, mut left: Expr, mut right: Expr, span: Span) -> Expr {
        if let Some(check) = check_passed_by(&left).or(check_passed_by(&right)) {
            expect(&mut left, check, span);
            expect(&mut right, check, span);
            return Expr::Prim(primitive, vec![left, right], span);
        }
        let compare = |var| {
            let right = Expr::Prim(Primitive::AsComparable, vec![Expr::Var(var), right], span);
            Expr::Prim(primitive, vec![Expr::Var(var), right], span)
        };
        if let Expr::Var(var) = left {
            return compare(var);
        }
        let var = self.variables.fresh(None);
        Expr::bind(var, Evaluation::Strict, left, compare(var))
    }
}

fn expect(operand: &mut Expr, check: Primitive, span: Span) {
    if check_passed_by(operand) != Some(check) {
        *operand = Expr::Prim(check, vec![operand.take()], span);
    }
}

/// Whether the machine itself makes the truth value.
fn is_computed(scrutinee: &Expr) -> bool {
    matches!(scrutinee, Expr::Prim(primitive, ..) if primitive.compares() || *primitive == Primitive::Unify)
}

/// The check that an expression needs no more.
fn check_passed_by(expr: &Expr) -> Option<Primitive> {
    use Primitive::*;
    match expr {
        Expr::Lit(Literal::Int(_) | Literal::BigInt(_))
        | Expr::Prim(Add | Subtract | Multiply | Div | Mod | Quot | Rem | Ord, ..) => Some(AsInt),
        Expr::Lit(Literal::Char(_)) | Expr::Prim(Chr, ..) => Some(AsChar),
        Expr::Lit(Literal::Float(_))
        | Expr::Prim(FloatAdd | FloatSubtract | FloatMultiply | FloatDivide | IntToFloat, ..) => {
            Some(AsFloat)
        }
        _ => None,
    }
}

/// For the first operands. Other primitives look at theirs, or get them from the library alone.
fn checks_for(primitive: Primitive) -> &'static [Primitive] {
    use Primitive::*;
    match primitive {
        Add | Subtract | Multiply | Div | Mod | Quot | Rem => &[AsInt, AsInt],
        Chr | IntToFloat | ShowInt | Exit => &[AsInt],
        Ord => &[AsChar],
        PutChar => &[AsInt, AsChar],
        FloatAdd | FloatSubtract | FloatMultiply | FloatDivide | FloatPower => &[AsFloat, AsFloat],
        FloatNegate | Exp | Log | Sqrt | Truncate | Round | ShowFloat => &[AsFloat],
        Sin | Cos | Tan | Asin | Acos | Atan | Sinh | Cosh | Tanh | Asinh | Acosh | Atanh => &[AsFloat],
        ReadRef | WriteRef => &[AsReference],
        _ => &[],
    }
}
