//! Loading programs and compiling goals.

use std::panic;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::LazyLock;
use std::thread;
use std::time::{Duration, Instant};

use nvm_bytecode::Program as Bytecode;
use nvm_compiler::base::{Diagnostic, Map, SourceFile, Sources, Span, Symbol, stack};
use nvm_compiler::pipeline;
use nvm_compiler::workspace::{Library, Workspace};
use nvm_vm::{Executable, Run, Watch};

use crate::input::{SearchPath, read_source};
use crate::package::Package;
use crate::places::Places;
use crate::{Answers, Error, Options, Streams};

/// All programs share what has been decoded of it, and a short run does not spend its time freeing that.
static LIBRARY: LazyLock<Library> =
    LazyLock::new(|| Library::open(include_bytes!(concat!(env!("OUT_DIR"), "/library.bin"))));

/// A checked module with everything that it imports.
#[derive(Clone)]
pub struct Program {
    pub(crate) workspace: Workspace,
    /// The module whose top level a goal sees; the Prelude if there is none.
    pub(crate) module: Option<Symbol>,
    /// Further modules whose exports a goal sees.
    pub(crate) added: Vec<Symbol>,
    load_time: Duration,
}

/// A compiled goal. It can be run any number of times.
pub struct Query {
    pub(crate) executable: Rc<Executable>,
    /// With the goal's own source.
    pub(crate) workspace: Workspace,
    pub(crate) options: Options,
    pub(crate) program_name: String,
    pub(crate) is_action: bool,
    pub(crate) compile_time: Duration,
}

impl Program {
    /// The Prelude alone.
    pub fn prelude() -> Program {
        Program {
            workspace: Workspace::new(LIBRARY.clone()),
            module: None,
            added: vec![],
            load_time: Duration::ZERO,
        }
    }

    /// Loads a file. Its imports are found at the root of its module hierarchy, in the `include`
    /// folders, under `CURRYPATH`, in its Curry package, and in the embedded library.
    pub fn load(path: impl AsRef<Path>, include: &[PathBuf]) -> Result<Program, Error> {
        Program::load_along(path.as_ref(), SearchPath::new(Some(path.as_ref()), include))
    }

    pub(crate) fn load_along(path: &Path, search_path: SearchPath) -> Result<Program, Error> {
        Program::check(read_source(path).map_err(Error::refused)?, search_path)
    }

    /// Loads a module from text. Messages call it by `name`, such as `Main.curry`.
    pub fn from_source(name: &str, text: &str) -> Result<Program, Error> {
        Program::check(SourceFile::new(name, text.to_owned()), SearchPath::new(None, &[]))
    }

    fn check(file: SourceFile, mut search_path: SearchPath) -> Result<Program, Error> {
        let (started, mut program) = (Instant::now(), Program::prelude());
        let loaded = with_deep_stack(|| program.workspace.load(file, &mut search_path))?;
        let module = loaded.map_err(|mut diagnostics| {
            let advice = search_path.package.filter(Package::is_outdated).and_then(|it| it.shortcoming());
            if let Some(first) = diagnostics.first_mut() {
                first.hints.extend(advice.filter(|advice| !first.hints.contains(advice)));
            }
            Error::rejected(diagnostics, program.workspace.sources())
        })?;
        Ok(Program { module: Some(module), load_time: started.elapsed(), ..program })
    }

    /// The warnings, except those about packages other than the one around the module.
    pub(crate) fn warnings(&self) -> Vec<Diagnostic> {
        let package_of = |file: &SourceFile| Package::root_around(Path::new(&file.path).parent()?);
        let own = self.module.and_then(|module| package_of(self.workspace.source_of(module)?));
        let mut verdicts = Map::default();
        let mut is_own = |file| {
            let package = || package_of(self.workspace.sources().get(file)?);
            *verdicts.entry(file).or_insert_with(|| package().is_none_or(|package| Some(package) == own))
        };
        self.workspace.warnings().iter().filter(|warning| is_own(warning.span.file)).cloned().collect()
    }

    /// Compiles a goal, which may end in `where x, y free`.
    pub fn compile(&self, goal: &str, options: &Options) -> Result<Query, Error> {
        let started = Instant::now();
        let (code, workspace) = self.bytecode(goal, options)?;
        let (is_action, program_name) = (code.performs, self.name().to_owned());
        // SAFETY: the code comes from modules and a goal that have passed the type checker.
        #[allow(unsafe_code)]
        let executable = unsafe { load_code(code, options) }?;
        let compile_time = self.load_time + started.elapsed();
        Ok(Query { executable, workspace, options: options.clone(), program_name, is_action, compile_time })
    }

    /// The code of a goal, and the workspace with the goal's own source.
    pub(crate) fn bytecode(&self, goal: &str, options: &Options) -> Result<(Bytecode, Workspace), Error> {
        let (mut workspace, settings) = (self.workspace.clone(), options.settings());
        let compiled = with_deep_stack(|| {
            let goal = workspace.goal(self.module, &self.added, goal)?;
            pipeline::compile(&workspace, &goal, settings).map_err(|diagnostic| vec![diagnostic])
        })?;
        let code = compiled.map_err(|diagnostics| Error::rejected(diagnostics, workspace.sources()))?;
        Ok((code, workspace))
    }

    /// What `getProgName` gives. A module that shares its name with another has a number after `#`.
    pub(crate) fn name(&self) -> &'static str {
        self.module.and_then(|module| module.as_str().split('#').next()).unwrap_or("nvm")
    }

    /// Compiles a goal and starts it on the process's standard streams.
    pub fn ask(&self, goal: &str, options: &Options) -> Result<Answers, Error> {
        self.compile(goal, options)?.run(Streams::default())
    }
}

impl Query {
    /// Starts the goal. Its actions use those streams.
    pub fn run(&self, streams: Streams) -> Result<Answers, Error> {
        self.run_watched(streams, None)
    }

    /// The primitives that the goal may call.
    #[cfg(feature = "fuzzing")]
    pub fn primitives(&self) -> impl Iterator<Item = nvm_bytecode::Primitive> {
        self.executable.program().code.iter().filter_map(|instruction| match instruction {
            nvm_bytecode::Instruction::Primitive { primitive, .. } => Some(*primitive),
            _ => None,
        })
    }

    pub(crate) fn run_watched(&self, streams: Streams, watch: Option<Watch>) -> Result<Answers, Error> {
        let options = self.options.for_machine(&self.program_name);
        let places = Places::of(&self.workspace);
        let run = Run::watched(self.executable.clone(), options, streams, watch)
            .map_err(|stop| places.explain(stop))?;
        Ok(Answers::new(run, places, self.is_action, self.compile_time))
    }
}

/// # Safety
///
/// [`Program::bytecode`] of this same build has given the code, under those options.
#[allow(unsafe_code)]
pub(crate) unsafe fn load_code(code: Bytecode, options: &Options) -> Result<Rc<Executable>, Error> {
    let is_observed = options.settings().observation != pipeline::Observation::None;
    // SAFETY: that code is well typed.
    let loaded = unsafe { Executable::load(code, is_observed) };
    loaded.map(Rc::new).map_err(|invalid| Error::refused(invalid.to_string()))
}

/// Runs a piece of the compiler, which recurses as deep as the source nests.
pub(crate) fn with_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T, Error> {
    // Only the pages that are touched cost anything, but a limit on address space may refuse them.
    let mut work = Some(work);
    for size in [1 << 30, 256 << 20, 32 << 20] {
        let result = thread::scope(|scope| {
            let worker = thread::Builder::new().stack_size(size).spawn_scoped(scope, || {
                stack::declare(size);
                work.take().map(|work| stack::guard(Span::NONE, work))
            });
            worker.ok()?.join().unwrap_or_else(|payload| panic::resume_unwind(payload))
        });
        if let Some(result) = result {
            return result.map_err(|too_long| Error::rejected(vec![too_long], &Sources::default()));
        }
    }
    Err(Error::refused("the system refuses a thread for the compiler"))
}
