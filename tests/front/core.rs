//! Lowered code keeps the rules of core.

use nvm_compiler::base::{Name, Set, Symbol};
use nvm_compiler::core::{CaseKind, Expr, Function, Pattern, Var};
use nvm_compiler::workspace::Workspace;

use crate::{accepted, workspace};

struct Verifier<'a> {
    workspace: &'a Workspace,
    function: Name,
    bound: Set<Var>,
    scope: Set<Var>,
}

impl Verifier<'_> {
    fn constructor_arity(&self, name: Name) -> Option<usize> {
        let declared = self.workspace.type_of_constructor(name).and_then(|data| {
            data.constructors.iter().find(|constructor| constructor.name == name).map(|it| it.fields.len())
        });
        declared.or_else(|| Some(self.workspace.instance(name)?.context))
    }

    fn function_arity(&self, name: Name) -> Option<usize> {
        let defined = self.workspace.function(name).as_ref().map(Function::arity);
        defined.or_else(|| self.workspace.class_of_method(name).map(|_| 1))
    }

    fn under(&mut self, vars: &[Var], exprs: &[&Expr]) {
        let outer = self.scope.len();
        for &var in vars {
            assert!(self.bound.insert(var), "{} binds {var:?} twice", self.function);
            self.scope.insert(var);
        }
        exprs.iter().for_each(|expr| self.verify(expr));
        self.scope.truncate(outer);
    }

    fn verify(&mut self, expr: &Expr) {
        let is_sound = match expr {
            Expr::Var(var) => self.scope.contains(var),
            Expr::Con(name, args) => self.constructor_arity(*name) == Some(args.len()),
            Expr::Call(name, args, _) => self.function_arity(*name) == Some(args.len()),
            Expr::Partial(name, args) => {
                self.function_arity(*name).or(self.constructor_arity(*name)) > Some(args.len())
            }
            Expr::Prim(primitive, args, _) => primitive.arity() == args.len(),
            Expr::Free(var, body) => return self.under(&[*var], &[body]),
            Expr::Let(binding) => {
                self.verify(&binding.value);
                return self.under(&[binding.var], &[&binding.body]);
            }
            Expr::LetRec(bindings, body) => {
                let (vars, values): (Vec<_>, Vec<_>) =
                    bindings.iter().map(|(var, value)| (*var, value)).unzip();
                return self.under(&vars, &[&values[..], &[body]].concat());
            }
            Expr::Case(case) => {
                assert!(case.kind == CaseKind::Rigid || case.default.is_none(), "{}", self.function);
                for branch in &case.branches {
                    if let Pattern::Con(name, fields) = &branch.pattern {
                        assert_eq!(self.constructor_arity(*name), Some(fields.len()), "{}", self.function);
                    }
                    self.under(branch.pattern.vars(), &[&branch.body]);
                }
                return [&case.scrutinee].into_iter().chain(&case.default).for_each(|part| self.verify(part));
            }
            _ => true,
        };
        assert!(is_sound, "{}: {expr:?}", self.function);
        expr.for_each_child(|child| self.verify(child));
    }
}

/// Variables are bound once and used in scope, and calls and constructors have all their arguments.
pub fn verify(workspace: &Workspace, module: Symbol) {
    for name in workspace.all_functions_of(module) {
        let function = workspace.function(name).unwrap();
        let mut verifier =
            Verifier { workspace, function: name, bound: Set::default(), scope: Set::default() };
        verifier.under(&function.params, &[&function.body]);
        assert_eq!(verifier.bound.len(), function.variables.count(), "{name}");
    }
}

#[test]
fn the_library_is_well_formed() {
    let workspace = workspace();
    workspace.library_modules().into_iter().for_each(|module| verify(&workspace, module));
}

#[test]
fn the_language_cases_are_well_formed() {
    for file in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/language")).unwrap() {
        let (workspace, module) = accepted(&std::fs::read_to_string(file.unwrap().path()).unwrap());
        verify(&workspace, module);
    }
}

#[test]
fn derived_comparisons_grow_linearly() {
    let size = |constructors: usize| {
        let alternatives: Vec<_> = (0..constructors).map(|index| format!("C{index} Int")).collect();
        let (workspace, module) =
            accepted(&format!("data T = {} deriving (Eq, Ord)", alternatives.join(" | ")));
        let functions =
            workspace.all_functions_of(module).into_iter().filter_map(|name| workspace.function(name));
        functions.map(|function| function.body.size()).sum::<usize>()
    };
    assert!(size(400) < 5 * size(100));
}
