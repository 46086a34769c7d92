//! From a request to machine code for all the pieces that it takes. This touches no state of a run, so
//! it can be done on another thread.

use cranelift_codegen::binemit::Reloc;
use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::ir::ExternalName;
use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_codegen::settings::{self, Configurable};
use cranelift_codegen::{Context, FinalizedRelocTarget};
use fxhash::FxHashSet;
use nvm_bytecode::{Entry, MAX_APPLIED};

use super::emit::Emitter;
use super::piece::{Piece, Stub, Unboxed, Variants};
use super::source::Source;
use super::stubs;
use super::translate;
use crate::code::Link;

#[derive(Clone, Copy)]
pub enum Request {
    /// What every other request relies on.
    Stubs,
    /// A function, in each of the ways in which the program starts it.
    Function(Entry),
    Resume(u32),
    Return(Link),
}

/// Four bytes of code that are to hold the distance to a piece, plus the addend.
pub struct Reference {
    pub offset: usize,
    pub addend: i64,
    pub target: Piece,
}

pub struct Compiled {
    pub piece: Piece,
    pub bytes: Vec<u8>,
    pub references: Vec<Reference>,
}

pub struct Compiler {
    source: Source,
    target: OwnedTargetIsa,
    context: Context,
    /// The `Call` pieces of all other functions only hand over to the interpreter.
    hot: FxHashSet<Entry>,
    variants: Variants,
    done: FxHashSet<Piece>,
}

impl Compiler {
    /// `None` if Cranelift has no back end for the processor.
    pub fn new(source: Source) -> Option<Compiler> {
        let mut flags = settings::builder();
        // The translation leaves Cranelift's optimizer little to do, and it would double the time.
        flags.set("opt_level", "none").ok()?;
        flags.set("enable_verifier", if cfg!(feature = "checked") { "true" } else { "false" }).ok()?;
        flags.set("unwind_info", "false").ok()?;
        flags.enable("enable_pinned_reg").ok()?;
        flags.enable("preserve_frame_pointers").ok()?;
        let target = cranelift_native::builder().ok()?.finish(settings::Flags::new(flags)).ok()?;
        let (hot, variants, done) = Default::default();
        Some(Compiler { source, target, context: Context::new(), hot, variants, done })
    }

    /// A piece may come a second time, and then replaces the first.
    pub fn compile(&mut self, request: Request) -> Option<Vec<Compiled>> {
        let mut wanted = match request {
            Request::Stubs => {
                [Stub::Gate, Stub::InterpretSuspension, Stub::InterpretReturn, Stub::CountReturn]
                    .into_iter()
                    .chain((1..=MAX_APPLIED).map(Stub::InterpretClosure))
                    .map(Piece::Stub)
                    .collect()
            }
            Request::Function(function) => {
                self.hot.insert(function);
                self.pieces_of(function)
            }
            Request::Resume(address) => vec![Piece::Resume(address)],
            Request::Return(link) => vec![Piece::Return(link)],
        };
        self.done.extend(&wanted);
        let mut batch = vec![];
        while let Some(piece) = wanted.pop() {
            let compiled = self.compile_piece(piece)?;
            wanted.extend(compiled.references.iter().map(|it| it.target).filter(|&it| self.done.insert(it)));
            batch.push(compiled);
        }
        Some(batch)
    }

    fn pieces_of(&self, function: Entry) -> Vec<Piece> {
        let uses = self.source.uses(function);
        let calls =
            self.variants.of(function).chain([Unboxed::default()]).map(|it| Piece::Call(function, it));
        let mut pieces: Vec<Piece> = calls.filter(|piece| self.done.contains(piece)).collect();
        pieces.extend(uses.is_suspended.then_some(Piece::Suspension(function)));
        pieces.extend((1..=uses.most_missing.min(MAX_APPLIED)).map(|count| Piece::Closure(function, count)));
        if uses.is_called && translate::is_worth_resuming(self.source.instruction(function.0)) {
            pieces.push(Piece::Resume(function.0));
        }
        pieces
    }

    fn compile_piece(&mut self, piece: Piece) -> Option<Compiled> {
        self.context.clear();
        let mut code = Emitter::new(&mut self.context.func);
        match piece {
            Piece::Stub(stub) => stubs::emit(&mut code, &self.source, stub),
            _ => translate::emit(&mut code, &self.source, &self.hot, &mut self.variants, piece),
        }
        let callees = code.callees;
        if let Err(error) = self.context.compile(&*self.target, &mut ControlPlane::default()) {
            debug_assert!(false, "Cranelift rejects {}: {:?}", piece.name(&self.source.program), error.inner);
            return None;
        }
        let (output, names) = (self.context.compiled_code()?, self.context.func.params.user_named_funcs());
        let references = output.buffer.relocs().iter().map(|it| match (it.kind, &it.target) {
            (Reloc::X86CallPCRel4, FinalizedRelocTarget::ExternalName(ExternalName::User(name))) => {
                let target = callees[names[*name].index as usize];
                Some(Reference { offset: it.offset as usize, addend: it.addend, target })
            }
            _ => None,
        });
        Some(Compiled {
            piece,
            references: references.collect::<Option<_>>()?,
            bytes: output.code_buffer().into(),
        })
    }
}
