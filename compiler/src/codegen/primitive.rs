//! The code for primitives.

use nvm_bytecode::{Arithmetic, Atom, AtomValue, Instruction as I, Label, Operand, Src};

use super::emit::{Emitter, Known};
use super::tables::literal_atom;
use crate::base::Span;
use crate::core::{Expr, Primitive};

/// An addition or subtraction of a literal, as an operand and what is added to it.
pub(super) fn as_addition(primitive: Primitive, operands: &[Expr]) -> Option<(&Expr, Atom)> {
    match (primitive, operands) {
        (Primitive::Add, [a, b]) => {
            literal_atom(b).map(|atom| (a, atom)).or_else(|| literal_atom(a).map(|atom| (b, atom)))
        }
        (Primitive::Subtract, [a, b]) => match literal_atom(b)?.value() {
            AtomValue::Int(number) => Atom::int(-number).map(|atom| (a, atom)),
            _ => None,
        },
        _ => None,
    }
}

/// The comparison that holds of the operands in the other order.
fn mirrored(comparison: Primitive) -> Primitive {
    match comparison {
        Primitive::Less => Primitive::Greater,
        Primitive::LessEqual => Primitive::GreaterEqual,
        Primitive::Greater => Primitive::Less,
        Primitive::GreaterEqual => Primitive::LessEqual,
        symmetric => symmetric,
    }
}

/// The next integer or character in that direction.
fn neighbour(atom: Atom, step: i64) -> Option<Atom> {
    match atom.value() {
        AtomValue::Int(number) => Atom::int(number + step),
        AtomValue::Char(character) => {
            char::from_u32(u32::from(character).checked_add_signed(step as i32)?).map(Atom::char)
        }
        AtomValue::Con(_) => None,
    }
}

impl Emitter<'_, '_> {
    /// The operands' slots. An instruction evaluates the variables among its operands itself, so
    /// they need evaluating here only to come before a later operand that takes code.
    fn primitive_operands(&mut self, primitive: Primitive, operands: &[Expr], span: Span) -> Vec<Src> {
        let kinds = primitive.operands();
        let is_lazy = |index: usize| matches!(kinds[index], Operand::Lazy | Operand::World);
        let takes_code =
            |index: usize| !is_lazy(index) && !operands[index].is_atom() && !operands[index].is_value();
        let mut slots = vec![];
        for (index, operand) in operands.iter().enumerate() {
            let src = if is_lazy(index) { self.suspended(operand) } else { self.operand(operand) };
            let needed = if kinds[index] == Operand::Head { Known::Hnf } else { Known::Value };
            if !is_lazy(index) && self.known(src) < needed && (index + 1..operands.len()).any(takes_code) {
                self.push(if needed == Known::Hnf { I::Eval { src } } else { I::Await { src } }, span);
                self.learn(src, needed);
            }
            slots.push(src);
        }
        slots
    }

    pub fn primitive(&mut self, primitive: Primitive, operands: &[Expr], span: Span) -> Src {
        if let Some(result) = self.arithmetic_with_literal(primitive, operands, span) {
            return result;
        }
        if primitive == Primitive::EnsureNotFree {
            let src = self.operand(&operands[0]);
            if self.known(src) < Known::Value {
                self.push(I::Await { src }, span);
            }
            self.learn(src, Known::Value);
            return src;
        }
        let slots = self.primitive_operands(primitive, operands, span);
        let (dst, a, b) = (
            nvm_bytecode::Dst(self.slot().0),
            *slots.first().unwrap_or(&Src(0)),
            *slots.last().unwrap_or(&Src(0)),
        );
        let instruction = match (primitive, Arithmetic::of(primitive)) {
            (_, Some(Arithmetic::Add)) => I::Add { dst, a, b },
            (_, Some(Arithmetic::Subtract)) => I::Subtract { dst, a, b },
            (_, Some(Arithmetic::Multiply)) => I::Multiply { dst, a, b },
            (_, Some(Arithmetic::Div)) => I::Div { dst, a, b },
            (_, Some(Arithmetic::Mod)) => I::Mod { dst, a, b },
            (_, Some(operation)) => I::Compute { dst, operation, a, b },
            (
                Primitive::FloatAdd
                | Primitive::FloatSubtract
                | Primitive::FloatMultiply
                | Primitive::FloatDivide,
                _,
            ) => I::Float { dst, primitive, a, b },
            (Primitive::Ord, _) => I::Ord { dst, src: a },
            (Primitive::Unify, _) => I::Unify { dst, a, b },
            _ => I::Primitive { dst, primitive, args: self.list(&slots) },
        };
        self.push(instruction, span);
        for (&slot, _) in slots.iter().zip(primitive.operands()).filter(|(_, kind)| **kind == Operand::Value)
        {
            self.learn(slot, Known::Value);
        }
        let may_be_variable =
            matches!(primitive, Primitive::NormalForm | Primitive::Coerce | Primitive::TextChunk);
        self.learn(Src(dst.0), if may_be_variable { Known::Hnf } else { Known::Value });
        Src(dst.0)
    }

    fn arithmetic_with_literal(
        &mut self,
        primitive: Primitive,
        operands: &[Expr],
        span: Span,
    ) -> Option<Src> {
        let addition = as_addition(primitive, operands);
        let (operand, atom) = addition.or_else(|| match (primitive, operands) {
            (Primitive::Multiply, [a, b]) if literal_atom(a).is_some() => Some((b, literal_atom(a)?)),
            (Primitive::Multiply | Primitive::Div | Primitive::Mod, [a, b]) => Some((a, literal_atom(b)?)),
            _ => None,
        })?;
        let a = self.operand(operand);
        self.learn(a, Known::Value);
        Some(self.define(Known::Value, span, |dst| match primitive {
            Primitive::Multiply => I::MultiplyAtom { dst, a, atom },
            Primitive::Div => I::DivAtom { dst, a, atom },
            Primitive::Mod => I::ModAtom { dst, a, atom },
            _ => I::AddAtom { dst, a, atom },
        }))
    }

    /// Goes on if a comparison holds, and to `otherwise` if not.
    pub fn compare(&mut self, comparison: Primitive, operands: &[Expr], otherwise: Label, span: Span) {
        if self.compare_with_literal(comparison, &operands[0], &operands[1], otherwise, span).is_some()
            || self
                .compare_with_literal(mirrored(comparison), &operands[1], &operands[0], otherwise, span)
                .is_some()
        {
            return;
        }
        let slots = self.primitive_operands(comparison, operands, span);
        let (a, b) = (slots[0], slots[1]);
        let instruction = match comparison {
            Primitive::Equal => I::IfEqual { a, b, otherwise },
            Primitive::NotEqual => I::IfNotEqual { a, b, otherwise },
            Primitive::Less => I::IfLess { a, b, otherwise },
            Primitive::LessEqual => I::IfLessEqual { a, b, otherwise },
            Primitive::Greater => I::IfGreater { a, b, otherwise },
            _ => I::IfGreaterEqual { a, b, otherwise },
        };
        self.push(instruction, span);
        slots.into_iter().for_each(|slot| self.learn(slot, Known::Value));
    }

    fn compare_with_literal(
        &mut self,
        comparison: Primitive,
        operand: &Expr,
        literal: &Expr,
        otherwise: Label,
        span: Span,
    ) -> Option<()> {
        let atom = match comparison {
            Primitive::LessEqual => neighbour(literal_atom(literal)?, 1)?,
            Primitive::GreaterEqual => neighbour(literal_atom(literal)?, -1)?,
            _ => literal_atom(literal)?,
        };
        let a = self.operand(operand);
        let instruction = match comparison {
            Primitive::Equal => I::IfAtom { a, atom, otherwise },
            Primitive::NotEqual => I::IfNotAtom { a, atom, otherwise },
            Primitive::Less | Primitive::LessEqual => I::IfBelow { a, atom, otherwise },
            _ => I::IfAbove { a, atom, otherwise },
        };
        self.push(instruction, span);
        self.learn(a, Known::Value);
        Some(())
    }
}
