//! `nvm demand`.

use std::path::PathBuf;

use clap::Args;
use nvm_compiler::demand::{self, DerivationStep, Inferred, System, Typing, Verdict};
use serde_json::{Value, json};

use super::flags::ImportFlags;
use super::status::{self, Status};
use crate::program::with_deep_stack;
use crate::{Error, Program};

const PREDICATES: &str = "\
`f : P <= Q` says that f demands P of its arguments to give a result as evaluated as Q.

Predicates:
  any, nothing, hnf, spine, nf   at every type
  Succ P, P : Q, [P, Q], 0       a constructor applied to predicates
  P /\\ Q, P \\/ Q, P * Q          both; either; the arguments in order
  samelength                     a function of FILE that gives True

Examples:
  nvm demand Nat.curry
  nvm demand Nat.curry plus --result nf --constraints
  nvm demand Nat.curry --check 'plus : hnf * any <= hnf'";

const REFUTED: Status = Status(1);
const UNKNOWN: Status = Status(2);

#[derive(Args)]
#[command(after_help = PREDICATES)]
pub struct Demand {
    file: PathBuf,
    /// Only this function, which may also be an imported one
    function: Option<String>,
    /// The demand on the result [default: hnf, spine, nf and True, where they differ]
    #[arg(long, value_name = "P")]
    result: Option<String>,
    /// Also print the set constraints and their solution
    #[arg(long)]
    constraints: bool,
    /// Decide a typing. The status is 0 if it holds, 1 if it is refuted and 2 if it is unknown
    #[arg(long, value_name = "f : P <= Q", conflicts_with_all = ["function", "result", "constraints"])]
    check: Option<String>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    imports: ImportFlags,
}

impl Demand {
    pub fn execute(self) -> Result<Status, Error> {
        let program = self.imports.load(&self.file)?;
        let (status, text) = match &self.check {
            Some(claim) => {
                let (claim, verdict) = check(&program, claim)?;
                let text = if self.json {
                    pretty(&verdict_json(&claim, &verdict))
                } else {
                    verdict_text(&claim, &verdict)
                };
                (outcome(&verdict).0, text)
            }
            None => {
                let found =
                    infer(&program, self.function.as_deref(), self.result.as_deref(), self.constraints)?;
                let text = if self.json {
                    pretty(&found.iter().map(inferred_json).collect())
                } else {
                    typings_text(&found)
                };
                (Status::SUCCESS, text)
            }
        };
        status::print(&text).map(|()| status)
    }
}

pub fn infer(
    program: &Program,
    function: Option<&str>,
    result: Option<&str>,
    constraints: bool,
) -> Result<Vec<Inferred>, Error> {
    let infer =
        || demand::infer(&mut program.workspace.clone(), program.module, function, result, constraints);
    with_deep_stack(infer)?.map_err(Error::refused)
}

pub fn check(program: &Program, claim: &str) -> Result<(Typing, Verdict), Error> {
    with_deep_stack(|| demand::check(&mut program.workspace.clone(), program.module, claim))?
        .map_err(Error::refused)
}

fn outcome(verdict: &Verdict) -> (Status, &'static str) {
    match verdict {
        Verdict::Inferred(_) | Verdict::Derived(_) => (Status::SUCCESS, "holds"),
        Verdict::Refuted(_) => (REFUTED, "refuted"),
        Verdict::Unknown { .. } => (UNKNOWN, "unknown"),
    }
}

pub fn typings_text(found: &[Inferred]) -> String {
    let each = found.iter().map(|Inferred { typing, instance, system }| {
        let instance = instance.as_ref().map(|ty| format!("    -- at {ty}")).unwrap_or_default();
        format!("{typing}{instance}\n{}", system.as_ref().map(system_text).unwrap_or_default())
    });
    each.collect()
}

fn system_text(system: &System) -> String {
    let constraints = system.constraints.iter().map(|it| (it.rule, &it.left, '⊆', &it.right));
    let solution = system.solution.iter().map(|(variable, value)| ("solution", variable, '=', value));
    let rows: Vec<_> = constraints.chain(solution).collect();
    let width = rows.iter().map(|(_, left, ..)| left.chars().count()).max().unwrap_or(0);
    let lines = rows
        .iter()
        .map(|(rule, left, relation, right)| format!("  {rule:16}{left:width$} {relation} {right}\n"));
    let definitions = system.definitions.iter().map(|definition| format!("  {:16}{definition}\n", "where"));
    format!("\n{}\n", lines.chain(definitions).collect::<String>())
}

pub fn verdict_text(claim: &Typing, verdict: &Verdict) -> String {
    let reasons = match verdict {
        Verdict::Inferred(inferred) => vec![format!("by set constraints, which give {inferred}")],
        Verdict::Derived(steps) => {
            ["by fold/unfold:".into()].into_iter().chain(steps.iter().map(step_text)).collect()
        }
        Verdict::Refuted(call) => vec![
            format!("counterexample: {call}"),
            format!(
                "The result satisfies `{}`, yet `{}` does not hold (⊥ is undefined).",
                claim.result, claim.arguments
            ),
        ],
        Verdict::Unknown { inferred, holds_at } => vec![
            format!("set constraints give only {inferred}"),
            match holds_at {
                Some(ty) => format!("it holds at {ty}, but another instance may demand less"),
                None => "fold/unfold found neither a proof nor a counterexample".into(),
            },
        ],
    };
    format!("{}: {claim}\n  {}\n", outcome(verdict).1, reasons.join("\n  "))
}

fn step_text(step: &DerivationStep) -> String {
    let case = if step.case.is_empty() { String::new() } else { format!("{}:  ", step.case) };
    let remark = match (step.number, step.folds_to) {
        (Some(number), _) => format!("  ({number})"),
        (_, Some(earlier)) => format!("  folds to ({earlier})"),
        _ => String::new(),
    };
    format!("{}{case}{}{remark}", "  ".repeat(step.depth + 1), step.inequation)
}

fn pretty(value: &Value) -> String {
    format!("{value:#}\n")
}

fn typing_json(typing: &Typing) -> Value {
    let Typing { function, arguments, result, definitions } = typing;
    json!({ "typing": typing.to_string(), "function": function, "arguments": arguments, "result": result, "where": definitions })
}

fn inferred_json(inferred: &Inferred) -> Value {
    let mut object = typing_json(&inferred.typing);
    object["instance"] = json!(inferred.instance);
    if let Some(System { constraints, solution, definitions }) = &inferred.system {
        let constraints =
            constraints.iter().map(|it| json!({ "rule": it.rule, "left": it.left, "right": it.right }));
        let solution =
            solution.iter().map(|(variable, value)| json!({ "variable": variable, "value": value }));
        object["system"] = json!({ "constraints": Value::from_iter(constraints), "solution": Value::from_iter(solution), "where": definitions });
    }
    object
}

fn verdict_json(claim: &Typing, verdict: &Verdict) -> Value {
    let mut object = typing_json(claim);
    object["verdict"] = json!(outcome(verdict).1);
    match verdict {
        Verdict::Inferred(inferred) => object["inferred"] = typing_json(inferred),
        Verdict::Derived(steps) => {
            let step = |DerivationStep { depth, case, inequation, number, folds_to }: &DerivationStep| json!({ "depth": depth, "case": case, "inequation": inequation, "number": number, "folds_to": folds_to });
            object["derivation"] = steps.iter().map(step).collect();
        }
        Verdict::Refuted(call) => object["counterexample"] = json!(call),
        Verdict::Unknown { inferred, holds_at } => {
            object["inferred"] = typing_json(inferred);
            object["holds_at"] = json!(holds_at);
        }
    }
    object
}
