//! Core as text, for `nvm show core`.

use std::fmt::{self, Write};

use super::{CaseKind, Evaluation, Expr, Function, Literal, Pattern, Var};
use crate::base::Name;

impl fmt::Display for Literal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Literal::Int(number) => write!(f, "{number}"),
            Literal::BigInt(number) => write!(f, "{number}"),
            Literal::Float(bits) => write!(f, "{:?}", f64::from_bits(*bits)),
            Literal::Char(character) => write!(f, "{character:?}"),
            Literal::String(text) => write!(f, "{text:?}"),
        }
    }
}

/// A parameter that arrives evaluated has a `!`.
impl fmt::Display for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.notes.iter().try_for_each(|note| writeln!(f, "-- {note}"))?;
        let mut printer = Printer { function: self, text: String::new() };
        printer.name(self.name)?;
        for param in &self.params {
            printer.text.push_str(if self.evaluated.contains(param) { " !" } else { " " });
            printer.var(*param)?;
        }
        printer.text.push_str(" =");
        printer.body(&self.body, 1)?;
        writeln!(f, "{}", printer.text)
    }
}

struct Printer<'a> {
    function: &'a Function,
    text: String,
}

/// Whether the expression takes lines of its own.
fn is_block(expr: &Expr) -> bool {
    matches!(
        expr,
        Expr::Let(_) | Expr::LetRec(..) | Expr::Free(..) | Expr::Or(..) | Expr::Case(_) | Expr::Rule(..)
    )
}

impl Printer<'_> {
    fn line(&mut self, depth: usize) -> fmt::Result {
        // Long chains of cases would otherwise take quadratic space.
        write!(self.text, "\n{:1$}", "", 2 * depth.min(40))
    }

    fn name(&mut self, name: Name) -> fmt::Result {
        if name.module != self.function.name.module && name.module.as_str() != "Prelude" {
            return write!(self.text, "{name}");
        }
        let is_word =
            name.name.as_str().starts_with(|first: char| first.is_alphanumeric() || "_([#".contains(first));
        if is_word { write!(self.text, "{}", name.name) } else { write!(self.text, "({})", name.name) }
    }

    fn var(&mut self, var: Var) -> fmt::Result {
        write!(self.text, "{}_{}", self.function.variables.name(var).map_or("v", |name| name.as_str()), var.0)
    }

    /// What follows `=` or `->`.
    fn body(&mut self, expr: &Expr, depth: usize) -> fmt::Result {
        if is_block(expr) { self.line(depth) } else { self.text.write_char(' ') }?;
        self.expr(expr, depth)
    }

    fn argument(&mut self, expr: &Expr, depth: usize) -> fmt::Result {
        let is_bare = match expr {
            Expr::Con(_, args) | Expr::Call(_, args, _) | Expr::Partial(_, args) => args.is_empty(),
            Expr::Lit(literal) => !literal.to_string().starts_with('-'),
            _ => matches!(expr, Expr::Var(_) | Expr::Fail(_)),
        };
        self.text.push_str(if is_bare { " " } else { " (" });
        self.expr(expr, depth + 1)?;
        self.text.write_str(if is_bare { "" } else { ")" })
    }

    fn arguments(&mut self, args: &[Expr], depth: usize) -> fmt::Result {
        args.iter().try_for_each(|arg| self.argument(arg, depth))
    }

    fn binding(&mut self, keyword: &str, var: Var, value: &Expr, depth: usize) -> fmt::Result {
        write!(self.text, "{keyword} ")?;
        self.var(var)?;
        self.text.push_str(" =");
        self.body(value, depth + 1)?;
        self.line(depth)
    }

    fn expr(&mut self, expr: &Expr, depth: usize) -> fmt::Result {
        match expr {
            Expr::Var(var) => self.var(*var),
            Expr::Lit(literal) => write!(self.text, "{literal}"),
            Expr::Fail(_) => self.text.write_str("failed"),
            Expr::Con(name, args) | Expr::Call(name, args, _) | Expr::Partial(name, args) => {
                self.name(*name).and_then(|()| self.arguments(args, depth))
            }
            Expr::Prim(primitive, args, _) => {
                self.text.write_str(primitive.name()).and_then(|()| self.arguments(args, depth))
            }
            Expr::Apply(function, args, _) => {
                self.text.push_str("apply");
                self.argument(function, depth).and_then(|()| self.arguments(args, depth))
            }
            Expr::Let(binding) => {
                let keyword = match binding.evaluation {
                    Evaluation::Lazy => "let",
                    Evaluation::Strict => "eval",
                    Evaluation::Attempt => "attempt",
                    Evaluation::BoundedAttempt => "attempt briefly",
                };
                self.binding(keyword, binding.var, &binding.value, depth)?;
                self.expr(&binding.body, depth)
            }
            Expr::LetRec(bindings, body) => {
                bindings.iter().try_for_each(|(var, value)| self.binding("let rec", *var, value, depth))?;
                self.expr(body, depth)
            }
            Expr::Free(var, body) => {
                self.text.push_str("free ");
                self.var(*var).and_then(|()| self.line(depth)).and_then(|()| self.expr(body, depth))
            }
            Expr::Rule(rule, body) => {
                write!(self.text, "rule {}:", rule.number).and_then(|()| self.body(body, depth + 1))
            }
            Expr::Or(left, right, _) => {
                self.text.push_str("either");
                self.body(left, depth + 1).and_then(|()| self.line(depth))?;
                self.text.push_str("or");
                self.body(right, depth + 1)
            }
            Expr::Case(case) => {
                self.text.push_str(match case.kind {
                    CaseKind::Flexible => "fcase",
                    CaseKind::Rigid => "case",
                    CaseKind::Peek => "peek",
                });
                self.body(&case.scrutinee, depth + 2)?;
                if is_block(&case.scrutinee) { self.line(depth) } else { self.text.write_char(' ') }?;
                self.text.push_str("of");
                let branches = case.branches.iter().map(|branch| (Some(&branch.pattern), &branch.body));
                for (pattern, body) in branches.chain(case.default.iter().map(|body| (None, body))) {
                    self.line(depth + 1)?;
                    match pattern {
                        Some(Pattern::Con(name, vars)) => {
                            self.name(*name).and_then(|()| self.arguments(&Expr::vars(vars), depth))
                        }
                        Some(Pattern::Lit(literal)) => write!(self.text, "{literal}"),
                        None => self.text.write_char('_'),
                    }?;
                    self.text.push_str(" ->");
                    self.body(body, depth + 2)?;
                }
                Ok(())
            }
        }
    }
}
