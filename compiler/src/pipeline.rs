//! From a checked goal to bytecode: the passes after the front end, in order.

use nvm_bytecode as bytecode;

use crate::base::{Diagnostic, Name};
use crate::core::Program;
use crate::front::workspace::{Goal, Workspace};
use crate::middle::early::{self, GoalDemand};
use crate::middle::effects::Inventory;
use crate::middle::{distrust, eager, flatten, guards, invert, once, optimize, reentry, sums};
use crate::{link, output, prolog};

pub use crate::prolog::Script;

pub use crate::settings::{Mode, Observation, Settings};

pub fn compile(
    workspace: &Workspace,
    goal: &Goal,
    settings: Settings,
) -> Result<bytecode::Program, Diagnostic> {
    let settings = if goal.shows_functions { as_written(settings) } else { settings };
    let (mut program, entry) = link::link_goal(workspace, goal, arguments(settings));
    let result = if goal.is_io { GoalDemand::HeadNormalForm } else { GoalDemand::NormalForm };
    transform(workspace, &mut program, &[entry], settings, |program| {
        early::apply(program, entry, result, settings.mode)
    });
    let mut code = output::generate(&program, &[entry], true, settings)?;
    code.goal_variables = goal.variables.iter().map(ToString::to_string).collect();
    code.performs = goal.is_io;
    Ok(code)
}

/// A printed function shows its arguments as far as they have been evaluated, which no pass may change.
fn as_written(settings: Settings) -> Settings {
    let mode = if settings.mode == Mode::Eager { Mode::Eager } else { Mode::Lazy };
    Settings { mode, optimize: false, ..settings }
}

/// The core of some functions and of all that they reach, as it would run if their results were printed.
pub fn core_of(workspace: &Workspace, roots: &[Name], settings: Settings) -> Program {
    let mut program = link::link(workspace, roots, arguments(settings));
    transform(workspace, &mut program, roots, settings, |program| {
        early::apply_with_notes(program, roots, GoalDemand::NormalForm, settings.mode)
    });
    program
}

/// The same as bytecode, to be read rather than run.
pub fn bytecode_of(
    workspace: &Workspace,
    roots: &[Name],
    settings: Settings,
) -> Result<bytecode::Program, Diagnostic> {
    output::generate(&core_of(workspace, roots, settings), roots, false, settings)
}

/// A Prolog file that prints the answers of a goal, in `lazy` or `demand`.
pub fn prolog(workspace: &Workspace, script: &Script, settings: Settings) -> Result<String, Diagnostic> {
    let settings = if script.goal.shows_functions { as_written(settings) } else { settings };
    let (linked, entry) = link::link_goal(workspace, script.goal, arguments(settings));
    let result = if script.goal.is_io { GoalDemand::HeadNormalForm } else { GoalDemand::NormalForm };
    let mut program = linked.clone();
    transform(workspace, &mut program, &[entry], for_prolog(settings), |it| {
        early::apply(it, entry, result, settings.mode)
    });
    prolog::remove_marks(&mut program);
    prolog::script(&program, entry, script, settings.mode)
        .map_err(|refusal| refusal.explain(&linked, &[entry], &|file| workspace.is_library(file)))
}

/// The clauses of the functions that `select` picks from the core of some roots, in its order.
pub fn prolog_of(
    workspace: &Workspace,
    roots: &[Name],
    settings: Settings,
    select: impl FnOnce(&Program) -> Vec<Name>,
) -> Result<Vec<String>, Diagnostic> {
    let mut program = core_of(workspace, roots, for_prolog(settings));
    prolog::remove_marks(&mut program);
    let shown = select(&program);
    prolog::functions(&program, roots, &shown, settings.mode).map_err(|refusal| {
        let mut roots = roots.to_vec();
        roots.sort_by_key(|root| !shown.contains(root));
        refusal.explain(&link::link(workspace, &roots, arguments(settings)), &roots, &|file| {
            workspace.is_library(file)
        })
    })
}

/// Overlapping rules are clauses as they stand, and Prolog's indexing tells them apart.
fn for_prolog(settings: Settings) -> Settings {
    Settings { keep_choices: true, ..settings }
}

fn arguments(settings: Settings) -> link::Arguments {
    if settings.is_naive() { link::Arguments::Suspended } else { link::Arguments::InPlace }
}

/// Demand comes after optimization, which shows it the functions behind dictionaries and parameters.
fn transform(
    workspace: &Workspace,
    program: &mut Program,
    roots: &[Name],
    settings: Settings,
    evaluate_early: impl FnOnce(&mut Program),
) {
    if settings.mode == Mode::Eager {
        eager::apply(program, |name| workspace.is_library_module(name.module));
    }
    reentry::apply(program);
    if settings.optimize && !settings.keep_choices {
        invert::apply(program);
    }
    if settings.optimize {
        optimize::apply(program, roots, settings, &|file| workspace.is_library(file));
    }
    if settings.mode.uses_demand() {
        evaluate_early(program);
    }
    // The passes from here on add no choice, variable or search to a program that has none.
    let inventory = Inventory::of(program);
    distrust::apply(program, &inventory);
    if !settings.keep_choices && (settings.optimize || settings.mode.uses_demand()) {
        guards::apply(program, &inventory, settings.mode.uses_demand());
    }
    if settings.mode == Mode::Shared {
        once::apply(program, &inventory);
    }
    if settings.optimize && !settings.keep_choices {
        sums::apply(program, &inventory);
        flatten::apply(program, &inventory);
    }
}
