//! From a checked goal to bytecode: the passes after the front end, in order.

use nvm_bytecode as bytecode;

use crate::base::{Diagnostic, Name};
use crate::core::Program;
use crate::demand::{self, GoalDemand};
use crate::workspace::{Goal, Workspace};
use crate::{codegen, eager, guards, link, optimize};

/// When arguments are evaluated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Mode {
    /// Before the call: innermost narrowing.
    Eager,
    /// When they are needed: needed narrowing, and the reference for the other two.
    Lazy,
    /// Before the call where the analysis finds them demanded.
    Demand,
    /// As in `Demand`, and work that depends on no choice survives backtracking.
    #[default]
    Shared,
}

impl Mode {
    pub const ALL: [Mode; 4] = [Mode::Eager, Mode::Lazy, Mode::Demand, Mode::Shared];

    pub fn name(self) -> &'static str {
        match self {
            Mode::Eager => "eager",
            Mode::Lazy => "lazy",
            Mode::Demand => "demand",
            Mode::Shared => "shared",
        }
    }

    fn uses_demand(self) -> bool {
        matches!(self, Mode::Demand | Mode::Shared)
    }
}

/// What the code has to tell about itself as it runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Observation {
    #[default]
    None,
    /// It marks its steps.
    Counts,
    /// Steps also keep their arguments, and each suspended expression has code of its own, so that
    /// a suspension tells where it comes from.
    Sources,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    pub mode: Mode,
    pub optimize: bool,
    pub observation: Observation,
    /// Keep every choice point. The order of a search that is not depth-first depends on them.
    pub keep_choices: bool,
}

pub fn compile(
    workspace: &Workspace,
    goal: &Goal,
    settings: Settings,
) -> Result<bytecode::Program, Diagnostic> {
    let (mut program, entry) = link::link_goal(workspace, goal);
    let result = if goal.is_io { GoalDemand::HeadNormalForm } else { GoalDemand::NormalForm };
    transform(workspace, &mut program, &[entry], settings, |program| demand::apply(program, entry, result));
    let mut code = codegen::generate(&program, &[entry], true, settings)?;
    code.goal_variables = goal.variables.iter().map(ToString::to_string).collect();
    code.performs = goal.is_io;
    Ok(code)
}

/// The core of some functions and of all that they reach, as it would run if their results were printed.
pub fn core_of(workspace: &Workspace, roots: &[Name], settings: Settings) -> Program {
    let mut program = link::link(workspace, roots);
    transform(workspace, &mut program, roots, settings, |program| {
        demand::apply_with_notes(program, roots, GoalDemand::NormalForm)
    });
    program
}

/// The same as bytecode, to be read rather than run.
pub fn bytecode_of(
    workspace: &Workspace,
    roots: &[Name],
    settings: Settings,
) -> Result<bytecode::Program, Diagnostic> {
    codegen::generate(&core_of(workspace, roots, settings), roots, false, settings)
}

/// Demand comes after optimization, which shows it the functions behind dictionaries and parameters.
fn transform(
    workspace: &Workspace,
    program: &mut Program,
    roots: &[Name],
    settings: Settings,
    use_demand: impl FnOnce(&mut Program),
) {
    if settings.mode == Mode::Eager {
        let library = workspace.library_modules();
        eager::apply(program, |name| library.contains(&name.module));
    }
    if settings.optimize {
        optimize::apply(program, roots, settings.mode == Mode::Shared, &|file| workspace.is_library(file));
    }
    if settings.mode.uses_demand() {
        use_demand(program);
    }
    if !settings.keep_choices && (settings.optimize || settings.mode.uses_demand()) {
        guards::apply(program, settings.mode.uses_demand());
    }
}
