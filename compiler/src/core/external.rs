//! The definitions of the functions that the library declares `external`.

use super::{Evaluation, Expr, Function, Operand, Primitive, Variables};
use crate::base::{Name, Span};

/// The definition of an external function, found by its unqualified name. Its arity is the
/// primitive's, so an `IO` action takes the world as well. External functions have no context.
pub fn external(name: Name, span: Span) -> Option<Function> {
    let mut variables = Variables::default();
    let (params, body) = match name.name.as_str() {
        "failed" => (vec![], Expr::Fail(span)),
        "seq" => {
            let params = variables.fresh_many(2);
            let forced = variables.fresh(None);
            let body = Expr::bind(forced, Evaluation::Strict, Expr::Var(params[0]), Expr::Var(params[1]));
            (params, body)
        }
        other => {
            let primitive = Primitive::from_name(other)?;
            let params = variables.fresh_many(primitive.arity());
            let operands = Expr::vars(&params).into_iter().zip(primitive.operands()).map(
                |(param, operand)| match operand {
                    Operand::Ground => Expr::Prim(Primitive::GroundNormalForm, vec![param], span),
                    _ => param,
                },
            );
            let body = Expr::Prim(primitive, operands.collect(), span);
            (params, body)
        }
    };
    Some(Function { span, ..Function::generated(name, variables, params, body) })
}
