//! The functions that have no rules.

use super::{Branch, Cell, Node, Step, Stop};
use crate::syntax::is_constructor;

impl<'m> Branch<'m> {
    pub(super) fn builtin(&mut self, name: &'m str, arguments: Vec<Node>) -> Step {
        match (name, &arguments[..]) {
            _ if is_constructor(name) => Ok(self.allocate(Cell::Con(name, arguments))),
            ("failed", _) => Err(Stop::Failed),
            ("unknown", _) => Ok(self.allocate(Cell::Free)),
            ("ensureNotFree", &[term]) => self.force_rigidly(term),
            ("normalForm", &[term]) => self.normalize(term).and_then(|()| self.force(term)),
            ("seq", &[first, second]) => self.force(first).and_then(|_| self.force(second)),
            ("==", &[left, right]) => self.equal(left, right).map(|equal| self.truth(equal)),
            ("=:=", &[left, right]) => self.unify(left, right).map(|()| self.truth(true)),
            ("&", &[left, right]) => {
                let truth = self.truth(true);
                match self.unify(left, truth) {
                    Err(Stop::Suspended) => Err(Stop::Beyond("a conjunct that waits")),
                    other => other.and_then(|()| self.unify(right, truth)).map(|()| truth),
                }
            }
            ("+" | "-" | "*" | "div" | "mod" | "<" | "<=" | ">", &[left, right]) => {
                let (left, right) = (self.number(left)?, self.number(right)?);
                self.arithmetic(name, left, right)
            }
            ("valuesOf" | "hasNoValue" | "allValues" | "isFail", _) => {
                Err(Stop::Beyond("encapsulated search"))
            }
            _ => Err(Stop::Beyond("an action")),
        }
    }

    fn truth(&mut self, value: bool) -> Node {
        self.allocate(Cell::Con(if value { "True" } else { "False" }, vec![]))
    }

    fn number(&mut self, term: Node) -> Step<i128> {
        let value = self.force_rigidly(term)?;
        if let Cell::Int(number) = self.heap[value] { Ok(number) } else { unreachable!("it is a number") }
    }

    fn arithmetic(&mut self, operator: &str, left: i128, right: i128) -> Step {
        let floor = || if right < 0 { (-left).div_euclid(-right) } else { left.div_euclid(right) };
        let result = match operator {
            "<" => return Ok(self.truth(left < right)),
            "<=" => return Ok(self.truth(left <= right)),
            ">" => return Ok(self.truth(left > right)),
            "+" => left.checked_add(right),
            "-" => left.checked_sub(right),
            "*" => left.checked_mul(right),
            _ if right == 0 => return Err(Stop::Error("division by zero".into())),
            "div" => Some(floor()),
            _ => Some(left - floor() * right),
        };
        Ok(self.allocate(Cell::Int(result.ok_or(Stop::Beyond("a number of over 128 bits"))?)))
    }

    pub(super) fn normalize(&mut self, term: Node) -> Step<()> {
        let value = self.force(term)?;
        let Cell::Con(_, fields) = self.heap[value].clone() else { return Ok(()) };
        fields.into_iter().try_for_each(|field| self.normalize(field))
    }

    /// Whether `==` binds a variable or not depends on where it stands, which is not known here.
    fn equal(&mut self, left: Node, right: Node) -> Step<bool> {
        let mut side = |term| {
            let value = self.force(term)?;
            match &self.heap[value] {
                Cell::Free => Err(Stop::Beyond("`==` on a free variable")),
                cell => Ok(cell.clone()),
            }
        };
        match (side(left)?, side(right)?) {
            (Cell::Int(left), Cell::Int(right)) => Ok(left == right),
            (Cell::Con(left, lefts), Cell::Con(right, rights)) if left == right => {
                lefts.into_iter().zip(rights).try_fold(true, |equal, (a, b)| Ok(equal && self.equal(a, b)?))
            }
            _ => Ok(false),
        }
    }

    fn unify(&mut self, left: Node, right: Node) -> Step<()> {
        self.force(left)?;
        let right = self.force(right)?;
        // The right side may have bound the left one.
        let left = self.force(left)?;
        match (self.heap[left].clone(), self.heap[right].clone()) {
            (Cell::Free, _) if left == right => {}
            (Cell::Free, Cell::Free | Cell::Int(_)) => self.heap[left] = Cell::Same(right),
            (Cell::Free, Cell::Con(name, fields)) => {
                if self.occurs(left, right)? {
                    return Err(Stop::Failed);
                }
                self.heap[left] = self.skeleton(name, fields.len());
                self.unify(left, right)?;
            }
            (_, Cell::Free) => self.unify(right, left)?,
            (Cell::Int(left), Cell::Int(right)) if left == right => {}
            (Cell::Con(left, lefts), Cell::Con(right, rights)) if left == right => {
                lefts.into_iter().zip(rights).try_for_each(|(a, b)| self.unify(a, b))?;
            }
            _ => return Err(Stop::Failed),
        }
        Ok(())
    }

    /// Looks through the constructors that are evaluated, not into calls.
    fn occurs(&mut self, variable: Node, term: Node) -> Step<bool> {
        self.step()?;
        let term = self.follow(term);
        let Cell::Con(_, fields) = self.heap[term].clone() else { return Ok(term == variable) };
        fields.into_iter().try_fold(false, |found, field| Ok(found || self.occurs(variable, field)?))
    }
}
