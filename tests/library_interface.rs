//! The library against the interface of the package `base`, as `library_interface.txt` lists it.
//!
//! Each part of the list is made into a Curry module, so the compiler itself reads the listed
//! declarations, and both sides are printed by the same code.

use std::collections::BTreeSet;

use nvm::{Options, Program};
use nvm_compiler::base::{SourceFile, Symbol};
use nvm_compiler::core::Type;
use nvm_compiler::workspace::{Export, Library, ModuleFinder, Workspace};

const LIST: &str = include_str!("library_interface.txt");

struct NoFiles;

impl ModuleFinder for NoFiles {
    fn find(&mut self, _: &str, _: &str) -> Result<Option<SourceFile>, String> {
        Ok(None)
    }
}

fn library() -> Workspace {
    Workspace::new(Library::open(include_bytes!(concat!(env!("OUT_DIR"), "/library.bin"))))
}

/// The name and the lines of each module of the list.
fn listed_modules() -> Vec<(&'static str, &'static str)> {
    let modules: Vec<_> = LIST.split("\nmodule ").skip(1).filter_map(|part| part.split_once('\n')).collect();
    assert_eq!(modules.len(), 28);
    modules
}

/// A module with the listed declarations, whose functions have no values.
fn as_curry(listing: &str) -> String {
    let (mut exports, mut imports, mut body) = (vec!["module Listed"], String::new(), String::new());
    for line in listing.lines().filter(|line| !line.starts_with("instances ")) {
        if let Some((home, names)) = line.strip_prefix("re-exports from ").and_then(|it| it.split_once(": "))
        {
            imports += &format!("import {home}\n");
            exports.push(names);
            continue;
        }
        body += &format!("{line}\n");
        let is_function = !line.starts_with(' ') && !line.starts_with("newtype ");
        if let Some((names, _)) = line.split_once(" :: ").filter(|_| is_function) {
            body.extend(names.split(", ").map(|name| format!("{name} = Prelude.failed\n")));
        }
    }
    format!("module Listed ({}) where\n{imports}{body}", exports.join(", "))
}

/// Renames type variables in their order of appearance, and sorts the context.
fn canonical(declaration: &str) -> String {
    let declaration = declaration.replace("[Char]", "String");
    let (name, scheme) = declaration.split_once(" :: ").unwrap_or(("", &declaration));
    let (keyword, scheme) = scheme.strip_prefix("class ").map_or(("", scheme), |rest| ("class", rest));
    let (context, body) = scheme.split_once(" => ").unwrap_or(("", scheme));
    let mut seen = vec![];
    let mut rename = |text: &str| -> String {
        let words = text.split_inclusive(|c: char| !c.is_alphanumeric()).map(|piece| {
            let word = piece.trim_end_matches(|c: char| !c.is_alphanumeric());
            if !word.starts_with(char::is_lowercase) || ["data", "newtype", "type"].contains(&word) {
                return piece.to_owned();
            }
            if !seen.iter().any(|known| known == word) {
                seen.push(word.to_owned());
            }
            format!("t{}{}", seen.iter().position(|known| known == word).unwrap(), &piece[word.len()..])
        });
        words.collect()
    };
    let body = rename(body);
    let context: BTreeSet<_> = context.trim_matches(['(', ')']).split(", ").map(rename).collect();
    format!("{keyword}{name} {context:?} {body}")
}

fn described(exports: Vec<Export>) -> BTreeSet<String> {
    exports.iter().map(|it| format!("{:?} {} {:?}", it.kind, canonical(&it.text), it.fixity)).collect()
}

fn differences(module: &str, listed: &BTreeSet<String>, found: &BTreeSet<String>) -> Vec<String> {
    let missing = listed.difference(found).map(|it| format!("{module} lacks {it}"));
    missing.chain(found.difference(listed).map(|it| format!("{module} adds {it}"))).collect()
}

#[test]
fn names_types_and_fixities() {
    let mut faults = vec![];
    for (module, listing) in listed_modules() {
        let mut workspace = library();
        let listed = workspace.load(SourceFile::new("Listed.curry", as_curry(listing)), &mut NoFiles);
        let listed = listed.unwrap_or_else(|errors| panic!("the list of {module} is rejected: {errors:?}"));
        let [listed, found] = [listed, Symbol::new(module)].map(|it| described(workspace.exports(it)));
        assert!(!listed.is_empty());
        faults.extend(differences(module, &listed, &found));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// The type constructors that an entry such as `Either a b` or `tuples up to 5` stands for.
fn constructors(entry: &str) -> Vec<String> {
    if let Some(largest) = entry.strip_prefix("tuples up to ") {
        return (1..largest.parse().unwrap()).map(|commas| format!("({})", ",".repeat(commas))).collect();
    }
    let constructor = match entry {
        "[a]" => "[]",
        "a -> b" => "(->)",
        _ => entry.split(' ').next().unwrap(),
    };
    vec![constructor.to_owned()]
}

/// Reads the lines `instances CLASS: TYPES` and `instances for TYPE: CLASSES`.
fn listed_instances(listing: &str) -> BTreeSet<String> {
    let mut instances = BTreeSet::new();
    for (subject, entries) in listing.lines().filter_map(|it| it.strip_prefix("instances ")?.split_once(": "))
    {
        for entry in entries.split(", ") {
            match subject.strip_prefix("for ") {
                Some(ty) => instances.extend([format!("{entry} {ty}")]),
                None => instances.extend(constructors(entry).iter().map(|ty| format!("{subject} {ty}"))),
            }
        }
    }
    instances
}

/// An instance too many would clash with one that a program declares for itself.
#[test]
fn instances() {
    let (workspace, mut faults) = (library(), vec![]);
    for (module, listing) in listed_modules() {
        let listed = listed_instances(listing);
        let found = workspace.instances_of(Symbol::new(module)).into_iter().map(|head| match &head.args[0] {
            Type::Con(ty, _) => format!("{} {}", head.class.name, ty.name),
            _ => format!("{} (->)", head.class.name),
        });
        // `Data` is implicit, so hidden and abstract types have it too.
        let found = found.filter(|it| !it.starts_with("Data ") || listed.contains(it)).collect();
        faults.extend(differences(module, &listed, &found));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn the_library_knows_the_version() {
    let program = Program::from_source("Version.curry", "import Curry.Compiler.Distribution").unwrap();
    let goal = "[curryCompilerMajorVersion, curryCompilerMinorVersion, curryCompilerRevisionVersion]";
    let answer = program.ask(goal, &Options::default()).unwrap().next().unwrap().unwrap();
    assert_eq!(answer.to_string(), format!("[{}]", env!("CARGO_PKG_VERSION").replace('.', ",")));
}
