//! The front end with the real library: names, types, warnings, and the core that comes out.

mod core;
mod interface;
mod limits;
mod names;
mod types;
mod warnings;

use nvm_compiler::base::{Diagnostic, SourceFile, Span, Symbol};
use nvm_compiler::workspace::{Library, ModuleFinder, Workspace};

/// Separates the files of a test program. The name of the next module follows it.
const FILE_MARK: &str = "\n-- file ";

/// The modules after the first of a test program.
struct Files<'a>(Vec<(&'a str, &'a str)>);

impl ModuleFinder for Files<'_> {
    fn find(&mut self, module: &str, _: &str) -> Result<Option<SourceFile>, String> {
        let text = self.0.iter().find(|(name, _)| *name == module).map(|(_, text)| text.to_string());
        Ok(text.map(|text| SourceFile::new(format!("{module}.curry"), text)))
    }
}

fn workspace() -> Workspace {
    Workspace::new(Library::open(include_bytes!(concat!(env!("OUT_DIR"), "/library.bin"))))
}

fn load(program: &str) -> (Workspace, Result<Symbol, Vec<Diagnostic>>) {
    let mut parts = program.split(FILE_MARK);
    let main = SourceFile::new("Main.curry", parts.next().unwrap().to_owned());
    let mut workspace = workspace();
    let outcome = workspace.load(main, &mut Files(parts.filter_map(|part| part.split_once('\n')).collect()));
    (workspace, outcome)
}

fn accepted(program: &str) -> (Workspace, Symbol) {
    match load(program) {
        (workspace, Ok(module)) => (workspace, module),
        (workspace, Err(errors)) => panic!("{}", transcript(program, &workspace, &errors)),
    }
}

/// The program, then each message with the text that it points to.
fn transcript(program: &str, workspace: &Workspace, diagnostics: &[Diagnostic]) -> String {
    let sources = workspace.sources();
    let at = |span: Span| match sources.locate(span) {
        // A place in the library would change the snapshots with every edit there.
        Some(place) if workspace.is_library(span.file) => place.path.to_owned(),
        Some(place) => format!("{place} «{}»", sources.text(span).unwrap().lines().next().unwrap_or("")),
        None => "nowhere".into(),
    };
    let mut lines: Vec<String> = program.lines().map(|line| format!("| {line}")).collect();
    for Diagnostic { span, message, labels, hints, .. } in diagnostics {
        lines.push(format!("{} {message}", at(*span)));
        lines.extend(labels.iter().map(|label| format!("  {} {}", at(label.span), label.text)));
        lines.extend(hints.iter().map(|hint| format!("  hint: {hint}")));
    }
    lines.join("\n") + "\n"
}

fn errors(programs: &[&str]) -> String {
    let rejected = |program: &&str| match load(program) {
        (workspace, Err(errors)) => transcript(program, &workspace, &errors),
        _ => panic!("accepted: {program}"),
    };
    programs.iter().map(rejected).collect::<Vec<_>>().join("\n")
}
