//! `--profile`: the source expressions, ranked by the steps spent on redoing them.
//!
//! A step is charged to the innermost reevaluation in progress, so the rows add up.

use std::cmp::Reverse;

use nvm_bytecode::Span;
use nvm_compiler::base::Map;
use nvm_vm::{Observation, Site};
use serde_json::{Value, json};

use super::table::{self, Align};
use super::wording::{Wording, counted, grouped, percent};

const ROWS_SHOWN: usize = 20;

#[derive(Default)]
pub struct Profile {
    steps: u64,
    sites: Map<Site, Cost>,
}

#[derive(Clone, Default)]
pub struct Cost {
    pub steps: u64,
    pub avoidable_steps: u64,
    /// With the reevaluations.
    pub evaluations: u64,
    pub reevaluations: u64,
    pub avoidable: u64,
    undone_by: Map<Site, u64>,
}

/// The versions of an expression, taken together.
pub struct Row {
    pub span: Span,
    /// The library function whose suspensions these are, if the user's expression only led to them.
    pub inside: Option<String>,
    pub cost: Cost,
}

impl Cost {
    fn add(&mut self, other: &Cost) {
        self.steps += other.steps;
        self.avoidable_steps += other.avoidable_steps;
        self.evaluations += other.evaluations;
        self.reevaluations += other.reevaluations;
        self.avoidable += other.avoidable;
        other.undone_by.iter().for_each(|(site, times)| *self.undone_by.entry(*site).or_default() += times);
    }
}

impl Row {
    pub fn expression(&self, wording: &Wording) -> String {
        Some(wording.quote(self.span)).filter(|text| !text.is_empty()).unwrap_or_else(|| "_".into())
    }

    pub fn whereabouts(&self, wording: &Wording) -> String {
        let inside = self.inside.as_ref().map(|function| format!(", in {function}")).unwrap_or_default();
        wording.place(self.span) + &inside
    }

    /// The choices in words, with how often each was the one, the most frequent first.
    pub fn undone_by(&self, wording: &Wording) -> Vec<(String, u64)> {
        let mut choices: Map<String, u64> = Map::default();
        for (site, times) in &self.cost.undone_by {
            *choices.entry(wording.choice(*site)).or_default() += times;
        }
        choices.sort_by_cached_key(|_, times| Reverse(*times));
        choices.into_iter().collect()
    }
}

impl Profile {
    pub fn observe(&mut self, observation: Observation<'_>) {
        match observation {
            Observation::Step { redo, .. } => {
                self.steps += 1;
                if let Some(redo) = redo {
                    let cost = self.sites.entry(redo.expression).or_default();
                    cost.steps += 1;
                    cost.avoidable_steps += u64::from(redo.is_avoidable);
                }
            }
            Observation::Evaluation { expression } => {
                self.sites.entry(expression).or_default().evaluations += 1
            }
            Observation::Reevaluation { redo, undone_by, .. } => {
                let cost = self.sites.entry(redo.expression).or_default();
                cost.evaluations += 1;
                cost.reevaluations += 1;
                cost.avoidable += u64::from(redo.is_avoidable);
                undone_by.into_iter().for_each(|choice| *cost.undone_by.entry(choice).or_default() += 1);
            }
            _ => {}
        }
    }

    /// The expressions that were redone, the most costly first.
    pub fn rows(&self, wording: &Wording) -> Vec<Row> {
        let mut costs: Map<(Span, Option<&str>), Cost> = Map::default();
        for (&site, cost) in &self.sites {
            costs.entry((wording.span(site.blamed), wording.inside(site))).or_default().add(cost);
        }
        costs.retain(|_, cost| cost.reevaluations > 0);
        costs.sort_by_cached_key(|key, cost| (Reverse((cost.steps, cost.reevaluations)), *key));
        costs
            .into_iter()
            .map(|((span, inside), cost)| Row { span, inside: inside.map(Into::into), cost })
            .collect()
    }

    fn total(&self) -> Cost {
        let mut total = Cost::default();
        self.sites.values().for_each(|cost| total.add(cost));
        total
    }

    pub fn summary(&self) -> String {
        let (total, steps) = (self.total(), counted(self.steps, "step"));
        if total.reevaluations == 0 {
            return format!("no reevaluation in {steps}");
        }
        let (reevaluations, share) =
            (counted(total.reevaluations, "reevaluation"), percent(total.steps, self.steps));
        let (redone, avoidable) = (grouped(total.steps), grouped(total.avoidable_steps));
        format!("{reevaluations} took {redone} of {steps} ({share}), {avoidable} of them avoidable")
    }

    pub fn text(&self, wording: &Wording) -> String {
        let (heading, rows) = (format!("{}: {}", wording.mode.name(), self.summary()), self.rows(wording));
        if rows.is_empty() {
            return heading;
        }
        let header = ["steps", "share", "evaluations", "reevaluations", "avoidable", "expression"];
        let mut lines = vec![header.map(String::from).to_vec()];
        let continued = |text: String| [vec![String::new(); header.len() - 1], vec![text]].concat();
        for row in rows.iter().take(ROWS_SHOWN) {
            let Cost { steps, evaluations, reevaluations, avoidable, .. } = row.cost;
            let mut line = vec![grouped(steps), percent(steps, self.steps)];
            line.extend([evaluations, reevaluations, avoidable].map(grouped));
            line.push(format!("{}  -- {}", row.expression(wording), row.whereabouts(wording)));
            lines.push(line);
            let choices = row.undone_by(wording);
            for (choice, times) in choices.iter().take(3) {
                let times =
                    if choices.len() > 1 { format!(" {}", counted(*times, "time")) } else { String::new() };
                lines.push(continued(format!("  undone{times} by {choice}")));
            }
        }
        if rows.len() > ROWS_SHOWN {
            lines.push(continued(format!("and {} more; --profile=json has all", rows.len() - ROWS_SHOWN)));
        }
        let align = |column| if column + 1 < header.len() { Align::Right } else { Align::Left };
        format!("{heading}\n\n{}", table::render(&lines, align).trim_end())
    }

    pub fn json(&self, wording: &Wording) -> Value {
        let row = |row: &Row| {
            let choices = row
                .undone_by(wording)
                .into_iter()
                .map(|(choice, times)| json!({ "choice": choice, "times": times }));
            json!({
                "expression": row.expression(wording),
                "place": wording.place_json(row.span),
                "inside": row.inside,
                "steps": row.cost.steps,
                "avoidable_steps": row.cost.avoidable_steps,
                "evaluations": row.cost.evaluations,
                "reevaluations": row.cost.reevaluations,
                "avoidable_reevaluations": row.cost.avoidable,
                "undone_by": Value::from_iter(choices),
            })
        };
        let expressions: Value = self.rows(wording).iter().map(row).collect();
        json!({ "mode": wording.mode.name(), "steps": self.steps, "expressions": expressions })
    }
}
