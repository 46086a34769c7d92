//! The syntax stage, through its two entry points.

mod corpus;
mod diagnostics;
mod limits;
mod print;
mod trees;

use bumpalo::Bump;
use nvm_compiler::base::{Diagnostic, FileId, SourceFile};
use nvm_compiler::syntax::parse_module;

fn source(text: &str) -> SourceFile {
    SourceFile::new("Main.curry", text.to_owned())
}

fn errors_of(file: &SourceFile) -> Vec<Diagnostic> {
    parse_module(&Bump::new(), FileId(0), file).err().unwrap_or_default()
}
