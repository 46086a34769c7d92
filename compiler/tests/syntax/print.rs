//! Trees on one line: `<...>` around each compound node, and braces around each block.

use nvm_compiler::syntax::ast::*;

pub fn join<T>(items: &[T], separator: &str, show: impl Fn(&T) -> String) -> String {
    items.iter().map(show).collect::<Vec<_>>().join(separator)
}

/// Each item after a space.
fn each<T>(items: &[T], show: impl Fn(&T) -> String) -> String {
    join(items, "", |item| format!(" {}", show(item)))
}

pub fn names(names: &[Ident]) -> String {
    join(names, ", ", Ident::to_string)
}

pub fn decls(decls: &[Decl]) -> String {
    join(decls, "; ", decl)
}

fn decl(decl: &Decl) -> String {
    match decl.kind {
        DeclKind::Data(Data { kind, name, params, constructors, deriving }) => {
            let constructors = join(constructors, " | ", constructor);
            format!("{kind:?} {name}({}) = {constructors} deriving ({})", names(params), names(deriving))
        }
        DeclKind::Synonym { name, params, body } => format!("type {name}({}) = {}", names(params), ty(body)),
        DeclKind::Class(class) => {
            let dependencies =
                each(class.dependencies, |d| format!("| {} -> {}", names(d.from), names(d.to)));
            let head = format!("{}{}({})", context(class.context), class.name, names(class.params));
            format!("class {head}{dependencies} {{{}}}", decls(class.decls))
        }
        DeclKind::Instance(instance) => {
            let head = context(instance.context) + &constraint(&instance.head);
            format!("instance {head} {{{}}}", decls(instance.decls))
        }
        DeclKind::Default(types) => format!("default{}", each(types, ty)),
        DeclKind::Fixity { associativity, precedence, operators } => {
            format!("{associativity:?} {precedence} {}", names(operators))
        }
        DeclKind::Signature { names: declared, ty } => format!("{} :: {}", names(declared), qualified(ty)),
        DeclKind::Rule(rule) => {
            format!("{}{}{}", pattern(&rule.lhs), each(rule.extra, pattern), rhs(&rule.rhs))
        }
        DeclKind::External(declared) => format!("{} external", names(declared)),
        DeclKind::Free(declared) => format!("{} free", names(declared)),
    }
}

fn constructor(constructor: &Constructor) -> String {
    let field =
        |field: &FieldDecl| field.label.map_or(String::new(), |label| format!("{label}:")) + &ty(&field.ty);
    format!("{:?} {}{}", constructor.form, constructor.name, each(constructor.fields, field))
}

fn constraint(constraint: &Constraint) -> String {
    format!("{}{}", constraint.class, each(constraint.args, ty))
}

fn context(context: &[Constraint]) -> String {
    join(context, "", |each| constraint(each) + " => ")
}

fn qualified(qualified: &QualType) -> String {
    let forall = qualified.forall.map_or(String::new(), |bound| format!("forall {}. ", names(bound)));
    forall + &context(qualified.context) + &ty(&qualified.ty)
}

fn ty(node: &Type) -> String {
    match node.kind {
        TypeKind::Name(name) => name.to_string(),
        TypeKind::Wildcard => "_".to_owned(),
        TypeKind::Apply(head, args) => format!("<{}{}>", ty(head), each(args, ty)),
        TypeKind::Function(from, to) => format!("<{} -> {}>", ty(from), ty(to)),
        TypeKind::List(element) => format!("[{}]", ty(element)),
        TypeKind::Tuple(parts) => format!("({})", join(parts, ", ", ty)),
    }
}

fn rhs(rhs: &Rhs) -> String {
    let body = match rhs.body {
        Body::Plain(result) => format!(" = {}", expr(result)),
        Body::Guarded(guards) => each(guards, |guard| {
            format!("| {} = {}", join(guard.conditions, ", ", statement), expr(&guard.result))
        }),
        Body::Kernel { guard, result } => format!(" = {} -> {}", expr(guard), expr(result)),
    };
    if rhs.decls.is_empty() { body } else { format!("{body} where {{{}}}", decls(rhs.decls)) }
}

fn literal(literal: Literal) -> String {
    match literal {
        Literal::Int(number) => number.to_string(),
        Literal::BigInt(digits) => format!("big{digits}"),
        Literal::Float(number) => format!("{number:?}"),
        Literal::Char(c) => format!("{c:?}"),
        Literal::String(text) => format!("{text:?}"),
    }
}

fn fields<T>(fields: &[Field<T>], show: fn(&T) -> String) -> String {
    join(fields, ", ", |field| format!("{} = {}", field.label, show(&field.value)))
}

fn pattern(node: &Pattern) -> String {
    match node.kind {
        PatternKind::Wildcard => "_".to_owned(),
        PatternKind::Name(name) => name.to_string(),
        PatternKind::Literal(value) => literal(value),
        PatternKind::Apply(name, args) => format!("<{name}{}>", each(args, pattern)),
        PatternKind::Infix(first, rest) => {
            format!(
                "<{}{}>",
                pattern(first),
                each(rest, |(op, operand)| format!("`{op}` {}", pattern(operand)))
            )
        }
        PatternKind::Paren(inner) => format!("({})", pattern(inner)),
        PatternKind::Tuple(parts) => format!("({})", join(parts, ", ", pattern)),
        PatternKind::List(elements) => format!("[{}]", join(elements, ", ", pattern)),
        PatternKind::As(name, inner) => format!("{name}@{}", pattern(inner)),
        PatternKind::Lazy(inner) => format!("~{}", pattern(inner)),
        PatternKind::Record(name, given) => format!("{name}{{{}}}", fields(given, pattern)),
    }
}

fn statement(statement: &Statement) -> String {
    match statement.kind {
        StatementKind::Bind(left, right) => format!("{} <- {}", pattern(left), expr(right)),
        StatementKind::Let(group) => format!("let {{{}}}", decls(group)),
        StatementKind::Expr(action) => expr(action),
    }
}

fn infix_item(item: &InfixItem) -> String {
    match item {
        InfixItem::Operand(operand) => expr(operand),
        InfixItem::Operator(operator) => format!("`{operator}`"),
        InfixItem::Negate(_) => "-".to_owned(),
    }
}

pub fn expr(node: &Expr) -> String {
    let optional = |part: Option<&Expr>| part.map(expr).unwrap_or_default();
    match node.kind {
        ExprKind::Name(name) => name.to_string(),
        ExprKind::Anonymous => "_".to_owned(),
        ExprKind::Literal(value) => literal(value),
        ExprKind::Apply(head, args) => format!("<{}{}>", expr(head), each(args, expr)),
        ExprKind::Infix(items) => format!("<{}>", join(items, " ", infix_item)),
        ExprKind::Paren(inner) => format!("({})", expr(inner)),
        ExprKind::LeftSection(operand, operator) => format!("({} `{operator}`)", expr(operand)),
        ExprKind::RightSection(operator, operand) => format!("(`{operator}` {})", expr(operand)),
        ExprKind::Tuple(parts) => format!("({})", join(parts, ", ", expr)),
        ExprKind::TupleSection(parts) => format!("<{}>", join(parts, ",", |part| optional(part.as_ref()))),
        ExprKind::List(elements) => format!("[{}]", join(elements, ", ", expr)),
        ExprKind::Sequence { from, then, to } => {
            format!("[{},{}..{}]", expr(from), optional(then), optional(to))
        }
        ExprKind::Comprehension(element, steps) => {
            format!("[{} | {}]", expr(element), join(steps, ", ", statement))
        }
        ExprKind::Record(record, given) => format!("{}{{{}}}", expr(record), fields(given, expr)),
        ExprKind::Typed(inner, ty) => format!("<{} :: {}>", expr(inner), qualified(ty)),
        ExprKind::Lambda(patterns, body) => format!("<\\{} -> {}>", join(patterns, " ", pattern), expr(body)),
        ExprKind::Let(group, body) => format!("<let {{{}}} in {}>", decls(group), expr(body)),
        ExprKind::If { condition, then, otherwise } => {
            format!("<if {} then {} else {}>", expr(condition), expr(then), expr(otherwise))
        }
        ExprKind::Case { flexible, scrutinee, alternatives } => {
            let alternatives = join(alternatives, "; ", |each| pattern(&each.pattern) + &rhs(&each.rhs));
            format!("{} {} of {{{alternatives}}}", if flexible { "fcase" } else { "case" }, expr(scrutinee))
        }
        ExprKind::Do(steps, last) => {
            format!("do {{{}{}}}", join(steps, "", |s| statement(s) + "; "), expr(last))
        }
    }
}
