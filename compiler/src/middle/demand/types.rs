//! What the analysis needs to know of types.

use super::notation::{Precedence, Text};
use crate::base::{Name, Set};
use crate::core::{DataType, Program, Type};
use crate::prelude;

pub fn named(name: Name) -> Type {
    Type::Con(name, vec![])
}

/// The type of a function's arguments taken together.
pub fn packed(mut types: Vec<Type>) -> Type {
    if types.len() == 1 { types.remove(0) } else { Type::Con(Name::tuple(types.len()), types) }
}

/// The types of the arguments, and of the result.
pub fn split_arrows(mut ty: &Type) -> (Vec<Type>, Type) {
    let mut params = vec![];
    while let Type::Function(param, result) = ty {
        params.push((**param).clone());
        ty = result;
    }
    (params, ty.clone())
}

pub fn substitute(ty: &Type, value: &impl Fn(u32) -> Option<Type>) -> Type {
    let each = |types: &[Type]| types.iter().map(|ty| substitute(ty, value)).collect::<Vec<_>>();
    match ty {
        Type::Var(var, args) => match value(*var) {
            Some(Type::Var(var, first)) => Type::Var(var, [first, each(args)].concat()),
            Some(Type::Con(name, first)) => Type::Con(name, [first, each(args)].concat()),
            Some(function) => function,
            None => Type::Var(*var, each(args)),
        },
        Type::Con(name, args) => Type::Con(*name, each(args)),
        Type::Function(param, result) => {
            Type::Function(Box::new(substitute(param, value)), Box::new(substitute(result, value)))
        }
    }
}

/// The number of nodes.
pub fn size(ty: &Type) -> usize {
    1 + match ty {
        Type::Var(_, args) | Type::Con(_, args) => args.iter().map(size).sum(),
        Type::Function(param, result) => size(param) + size(result),
    }
}

/// A type of which nothing is known.
pub const UNKNOWN: Type = Type::Var(u32::MAX, vec![]);

/// The types of a constructor's fields in a value of type `ty`.
pub fn field_types(program: &Program, constructor: Name, ty: &Type) -> Vec<Type> {
    let Some((data, position)) = program.constructor(constructor) else { return vec![] };
    let args = match ty {
        Type::Con(name, args) if *name == data.name => &args[..],
        _ => &[],
    };
    let argument = |index: u32| Some(args.get(index as usize).cloned().unwrap_or(UNKNOWN));
    data.constructors[position].fields.iter().map(|field| substitute(field, &argument)).collect()
}

/// Whether its values have no fields.
pub fn is_flat(program: &Program, ty: &Type) -> bool {
    match ty {
        Type::Var(..) => false,
        Type::Function(..) => true,
        Type::Con(name, _) if [prelude!("Int"), prelude!("Char"), prelude!("Float")].contains(name) => true,
        Type::Con(..) => {
            data_type(program, ty).is_some_and(|data| data.constructors.iter().all(|it| it.fields.is_empty()))
        }
    }
}

/// The declaration of a type that has constructors. What remains of a newtype has none.
pub fn data_type<'p>(program: &'p Program, ty: &Type) -> Option<&'p DataType> {
    let Type::Con(name, _) = ty else { return None };
    program.types.get(name).map(|data| &**data).filter(|data| !data.constructors.is_empty())
}

/// Names the variables in order of appearance.
pub fn type_text(ty: &Type) -> Text {
    text_with(ty, &mut Set::default())
}

fn text_with(ty: &Type, variables: &mut Set<u32>) -> Text {
    let (name, args) = match ty {
        Type::Con(name, args) if *name == prelude!("[]") && args.len() == 1 => {
            return Text::atom(format!("[{}]", text_with(&args[0], variables)));
        }
        Type::Con(name, args) => (name.name.to_string(), args),
        Type::Var(var, args) => {
            (char::from(b'a' + (variables.insert_full(*var).0 % 26) as u8).to_string(), args)
        }
        Type::Function(..) => {
            let (params, result) = split_arrows(ty);
            let parts = params.iter().chain([&result]).map(|part| text_with(part, variables));
            return Text::infix(parts.collect(), "->", Precedence::Operator);
        }
    };
    Text::apply(&name, args.iter().map(|arg| text_with(arg, variables)).collect())
}

/// A data type applied to variables, numbered from `first`.
pub fn general(data: &DataType, first: u32) -> Type {
    Type::Con(data.name, (0..data.parameters).map(|index| Type::Var(first + index, vec![])).collect())
}

/// Whether a field holds a value of the type that it belongs to.
pub fn is_recursive(data: &DataType, field: &Type) -> bool {
    matches!(field, Type::Con(name, _) if *name == data.name)
}

/// The most recursive fields in one constructor: 1 for lists, 2 for binary trees.
pub fn branching(data: &DataType) -> usize {
    let recursive = |fields: &[Type]| fields.iter().filter(|field| is_recursive(data, field)).count();
    data.constructors.iter().map(|constructor| recursive(&constructor.fields)).max().unwrap_or(0)
}
