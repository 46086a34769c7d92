//! Curry text that chooses any value of a type, with the fewest choices for the smallest values.

use nvm_compiler::base::{Name, Set, Symbol};
use nvm_compiler::core::Type;
use nvm_compiler::resolve::{is_operator, prefix_form};
use nvm_compiler::workspace::ExportKind;

use super::discover::signature;
use crate::{Error, Options, Program, Query};

pub const RUNNER: &str = "Test.Prop.Runner";

/// What type variables stand for: the first that satisfies the property's context.
pub const DEFAULT_TYPES: [&str; 3] = ["Ordering", "Int", "Float"];

/// A nested data type needs generators for ever more and larger types. Then `aValue` takes over.
const MAX_GENERATORS: usize = 100;
const MAX_TYPE_SIZE: usize = 40;

const ANY_VALUE: &str = "Prelude.aValue";

pub struct Generators<'a> {
    program: &'a Program,
    default_type: Type,
    /// The types that have a generator, which is named after its position.
    types: Set<Type>,
    definitions: Vec<String>,
    /// The generator of each parameter.
    parameters: Vec<String>,
    pub is_polymorphic: bool,
}

impl<'a> Generators<'a> {
    pub fn new(program: &'a Program, default_type: &str) -> Generators<'a> {
        let default_type = Type::Con(Name::new(Symbol::new("Prelude"), Symbol::new(default_type)), vec![]);
        let (types, definitions, parameters, is_polymorphic) = Default::default();
        Generators { program, default_type, types, definitions, parameters, is_polymorphic }
    }

    /// The error says why the type has no generator.
    pub fn add_parameter(&mut self, ty: &Type) -> Result<(), String> {
        let ground = substitute(ty, &mut |_| {
            self.is_polymorphic = true;
            self.default_type.clone()
        });
        let generator = self.generator(&ground)?;
        self.parameters.push(generator);
        Ok(())
    }

    /// The goal that gives the value of `body` for all arguments.
    pub fn compile(&self, body: &str, options: &Options) -> Result<Query, Error> {
        let (mut goal, mut declarations) = (String::new(), self.definitions.clone());
        for (index, generator) in self.parameters.iter().enumerate() {
            goal += &format!("({} Prelude.=:= {generator}) Prelude.&> ", argument(index));
            declarations.push(format!("{} free", argument(index)));
        }
        goal += &format!("{body}\n where {{ {} }}", declarations.join("\n       ; "));
        let mut program = self.program.clone();
        program.added = program.workspace.modules();
        program.added.extend(["Test.Prop", RUNNER].map(Symbol::new));
        program.compile(&goal, options)
    }

    fn generator(&mut self, ty: &Type) -> Result<String, String> {
        let (name, arguments) = match ty {
            Type::Con(name, arguments) => (*name, arguments),
            _ => return Err("functions cannot be enumerated as arguments".into()),
        };
        if name.module.as_str() == "Prelude" && ["Int", "Char", "Float"].contains(&name.name.as_str()) {
            return Ok(format!("{RUNNER}.any{}", name.name));
        }
        if size(ty) > MAX_TYPE_SIZE || self.types.len() >= MAX_GENERATORS && !self.types.contains(ty) {
            return Ok(ANY_VALUE.into());
        }
        let (index, is_new) = self.types.insert_full(ty.clone());
        if is_new {
            let mut alternatives = vec![];
            for (constructor, fields) in self.constructors(name, arguments) {
                let fields = fields.iter().map(|field| self.generator(field));
                alternatives
                    .push(format!("{constructor} {}", fields.collect::<Result<Vec<_>, _>>()?.join(" ")));
            }
            self.definitions.push(format!("gen'{index} _ = {}", choice(&alternatives)));
        }
        Ok(format!("(gen'{index} ())"))
    }

    /// Each constructor with the types of its fields; none if a goal cannot name them all.
    fn constructors(&self, ty: Name, arguments: &[Type]) -> Vec<(String, Vec<Type>)> {
        if ty.tuple_size().is_some() {
            return vec![(ty.name.to_string(), arguments.to_vec())];
        }
        if ty.name.as_str() == "[]" {
            let fields = [arguments, &[Type::Con(ty, arguments.to_vec())]].concat();
            return vec![("[]".into(), vec![]), ("(:)".into(), fields)];
        }
        let mut exports = self.program.workspace.exports(ty.module);
        exports.retain(|export| export.kind == ExportKind::Constructor);
        let instantiate = |name: Name| {
            if self.program.module != Some(name.module) && exports.iter().all(|export| export.name != name) {
                return None;
            }
            let (fields, Type::Con(_, formal)) = signature(self.program, name)? else { return None };
            let mut actual = |variable| {
                let position =
                    formal.iter().position(|it| matches!(it, Type::Var(own, _) if *own == variable));
                position.and_then(|at| arguments.get(at)).unwrap_or(&self.default_type).clone()
            };
            let fields = fields.iter().map(|field| substitute(field, &mut actual));
            Some((qualified(self.program, name), fields.collect()))
        };
        let all = self.program.workspace.constructors_of(ty).into_iter().map(instantiate);
        all.collect::<Option<_>>().unwrap_or_default()
    }
}

/// A balanced tree of choices, so that a type's last constructors come as early as its first.
fn choice(alternatives: &[String]) -> String {
    match alternatives {
        [] => ANY_VALUE.into(),
        [only] => only.clone(),
        _ => {
            let (left, right) = alternatives.split_at(alternatives.len() / 2);
            format!("({} Prelude.? {})", choice(left), choice(right))
        }
    }
}

fn size(ty: &Type) -> usize {
    match ty {
        Type::Con(_, arguments) => 1 + arguments.iter().map(size).sum::<usize>(),
        _ => 1,
    }
}

fn substitute(ty: &Type, actual: &mut dyn FnMut(u32) -> Type) -> Type {
    let (head, arguments) = match ty {
        Type::Var(variable, arguments) => (actual(*variable), arguments),
        Type::Con(name, arguments) => (Type::Con(*name, vec![]), arguments),
        Type::Function(..) => return ty.clone(),
    };
    let Type::Con(name, mut all) = head else { return head };
    all.extend(arguments.iter().map(|argument| substitute(argument, actual)));
    Type::Con(name, all)
}

/// The variable for a property's parameter.
pub fn argument(index: usize) -> String {
    format!("arg'{index}")
}

/// A spelling that means this value whatever else the program has in scope.
pub fn qualified(program: &Program, name: Name) -> String {
    // A module that shares its name with one of the library has a number after `#`.
    let module = name.module.as_str().split('#').next().unwrap_or_default();
    match program.module {
        Some(own) if own == name.module => prefix_form(name.name),
        _ if is_operator(name.name) => format!("({module}.{})", name.name),
        _ => format!("{module}.{}", name.name),
    }
}
