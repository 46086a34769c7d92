//! The modules of a program, from source text to core.
#![allow(unused_variables)]

use std::sync::Arc;

use crate::base::{Diagnostic, FileId, Name, SourceFile, Sources, Symbol};
use crate::core::{self, Class, DataType, Function, Instance};
pub use crate::syntax::ast::Associativity;

pub trait ModuleFinder {
    fn find(&mut self, module: &str, main_module: &str) -> Result<Option<SourceFile>, String>;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fixity {
    pub associativity: Associativity,
    pub precedence: u8,
}

#[derive(Clone)]
pub struct Library;

impl Library {
    pub fn build(files: Vec<SourceFile>) -> Result<Vec<u8>, String> {
        Ok(vec![])
    }
    pub fn open(bytes: &'static [u8]) -> Library {
        Library
    }
}

#[derive(Clone, Debug)]
pub struct Goal {
    pub entry: Name,
    pub variables: Vec<Symbol>,
    pub is_io: bool,
    pub ty: core::Type,
    pub type_text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExportKind {
    Type,
    Class,
    Constructor,
    Field,
    Method,
    Function,
}

#[derive(Clone, Debug)]
pub struct Export {
    pub name: Name,
    pub kind: ExportKind,
    pub text: String,
}

#[derive(Clone)]
pub struct Workspace {
    sources: Sources,
}

impl Workspace {
    pub fn new(library: Library) -> Workspace {
        Workspace { sources: Sources::default() }
    }
    pub fn sources(&self) -> &Sources {
        &self.sources
    }
    pub fn is_library(&self, file: FileId) -> bool {
        todo!()
    }
    pub fn load(
        &mut self,
        file: SourceFile,
        finder: &mut dyn ModuleFinder,
    ) -> Result<Symbol, Vec<Diagnostic>> {
        todo!()
    }
    pub fn load_named(
        &mut self,
        module: &str,
        finder: &mut dyn ModuleFinder,
    ) -> Result<Symbol, Vec<Diagnostic>> {
        todo!()
    }
    pub fn warnings(&self) -> &[Diagnostic] {
        todo!()
    }
    pub fn goal(
        &mut self,
        scope: Option<Symbol>,
        added: &[Symbol],
        text: &str,
    ) -> Result<Goal, Vec<Diagnostic>> {
        todo!()
    }
    pub fn type_of(
        &mut self,
        scope: Option<Symbol>,
        added: &[Symbol],
        text: &str,
    ) -> Result<String, Vec<Diagnostic>> {
        todo!()
    }
    pub fn exports(&self, module: Symbol) -> Vec<Export> {
        todo!()
    }
    pub fn names_in_scope(&self, scope: Option<Symbol>, added: &[Symbol]) -> Vec<Symbol> {
        todo!()
    }
    /// The function or constructor that a possibly qualified name means at the top level of `scope`.
    pub fn lookup(&self, scope: Option<Symbol>, name: &str) -> Option<Name> {
        todo!()
    }
    pub fn library_modules(&self) -> Vec<Symbol> {
        todo!()
    }
    pub fn modules(&self) -> Vec<Symbol> {
        todo!()
    }
    pub fn functions_of(&self, module: Symbol) -> Vec<Name> {
        todo!()
    }
    pub fn trees(&self, module: Symbol) -> Vec<(Symbol, String)> {
        todo!()
    }
    pub fn function(&self, name: Name) -> Option<Function> {
        todo!()
    }
    pub fn data_type(&self, name: Name) -> Option<Arc<DataType>> {
        todo!()
    }
    pub fn type_of_constructor(&self, name: Name) -> Option<Arc<DataType>> {
        todo!()
    }
    pub fn data_types(&self, module: Symbol) -> Vec<Arc<DataType>> {
        todo!()
    }
    pub fn class_of_method(&self, name: Name) -> Option<(Arc<Class>, usize)> {
        todo!()
    }
    pub fn instance(&self, constructor: Name) -> Option<Arc<Instance>> {
        todo!()
    }
    /// The declared fixity, if there is one.
    pub fn fixity(&self, name: Name) -> Option<Fixity> {
        todo!()
    }
}
