//! `nvm compare`.

use std::path::PathBuf;

use clap::Args;

use super::flags::{ImportFlags, SearchFlags, mode_parser, options_at};
use super::study::write_file;
use crate::console::comparison::{Progress, measure};
use crate::console::status::{self, Status};
use crate::study::compare::{Plan, Sweep, output};
use crate::study::report::Page;
use crate::{Error, Mode};

const EXAMPLES: &str = "\
Each run is cut off after 5 seconds or at 1G of heap, unless --timeout or --max-heap says otherwise.

Examples:
  nvm compare Sublists.curry 'allSublists 12'
  nvm compare Sublists.curry 'allSublists n' --sweep n=10..15 --html sublists.html
  nvm compare Queens.curry 'queens 6' -O0 --modes lazy,demand --csv";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Compare {
    /// The program; `.curry` may be left off
    file: PathBuf,
    /// An expression, which may end in `where x, y free`
    #[arg(default_value = "main")]
    goal: String,
    /// The modes to compare [default: all]
    #[arg(long, alias = "mode", value_name = "MODES", value_delimiter = ',', value_parser = mode_parser())]
    modes: Vec<Mode>,
    /// -O0 does no optimization but each mode's own, so that counts follow the source
    #[arg(short = 'O', value_name = "LEVEL", value_parser = clap::value_parser!(u8).range(0..=3), default_value_t = 1)]
    level: u8,
    /// Put each number in the place of a name in the goal: n=10..15, n=100,200..1000 or n=1,2,4
    #[arg(long, value_name = "NAME=NUMBERS")]
    sweep: Option<Sweep>,
    /// Time each mode N times [default: 3, and up to 25 for a quick goal]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    runs: Option<u16>,
    /// Print JSON
    #[arg(long, conflicts_with = "csv")]
    json: bool,
    /// Print comma-separated values
    #[arg(long)]
    csv: bool,
    /// Also write a page with charts, the source shaded by reevaluation, and search trees
    #[arg(long, value_name = "OUT")]
    html: Option<PathBuf>,
    #[command(flatten)]
    imports: ImportFlags,
    #[command(flatten)]
    search: SearchFlags,
}

impl Compare {
    pub fn execute(self) -> Result<Status, Error> {
        let sweep = self.sweep.as_ref().map(|sweep| sweep.name.as_str());
        let goals =
            self.sweep.as_ref().map_or(Some(vec![(self.goal.clone(), None)]), |it| it.goals(&self.goal));
        let Some(goals) = goals else {
            status::tell(&format!(
                "error: --sweep varies `{}`, which the goal does not mention",
                sweep.unwrap_or_default()
            ));
            return Ok(Status::USAGE);
        };
        let (program, plan) = (self.imports.load(&self.file)?, self.plan());
        let (points, mut comparisons) = (goals.len(), vec![]);
        for (index, point) in goals.into_iter().enumerate() {
            let heading = sweep.zip(point.1).map(|(name, value)| format!("{name} = {value}"));
            let stage = heading.as_ref().map(|heading| format!("{heading} ({} of {points}): ", index + 1));
            let comparison = measure(&plan, &program, point, comparisons.last(), &stage.unwrap_or_default())?;
            if !self.json && !self.csv {
                let gap = if index > 0 { "\n" } else { "" };
                let heading = heading.map(|heading| format!("{gap}{heading}\n")).unwrap_or_default();
                status::print(&(heading + &output::text(&plan, &comparison)))?;
            }
            comparisons.push(comparison);
        }
        if self.json {
            status::print(&output::json(&plan, &self.goal, sweep, &comparisons))?;
        } else if self.csv {
            status::print(&output::csv(&comparisons))?;
        }
        if let Some(path) = &self.html {
            let (file, goal, progress) = (self.file.display().to_string(), &self.goal, Progress::new());
            progress.show("profiling for the page");
            let page =
                Page { program: &program, file: &file, goal, sweep, plan: &plan, comparisons: &comparisons };
            write_file(path, &page.render()?)?;
        }
        Ok(Status::SUCCESS)
    }

    fn plan(&self) -> Plan {
        let mut plan = Plan::new(&self.search.apply_to(options_at(self.level)));
        plan.modes.retain(|mode| self.modes.is_empty() || self.modes.contains(mode));
        Plan { first: self.search.first, runs: self.runs.map(usize::from), ..plan }
    }
}
