//! The two tables of "Demand Analysis with Partial Predicates" (Mariño, Herranz, Moreno-Navarro),
//! measured anew beside the published figures. The paper does not print its programs, so these are
//! the workloads Sublists and Queens, written from its description.

use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use clap::Parser;
use nvm::{Mode, Query};
use nvm_bench::goal::{compile, exhaust, options};
use nvm_bench::stats::median;
use nvm_bench::table::Table;

const MODES: [Mode; 3] = [Mode::Eager, Mode::Lazy, Mode::Demand];

/// Table 1: the seconds of each mode. The sizes without figures take today's machines some time.
const TIMES: &[(&str, u32, Option<[f64; 3]>)] = &[
    ("Sublists", 10, Some([0.47, 1.00, 0.62])),
    ("Sublists", 11, Some([0.91, 1.98, 1.24])),
    ("Sublists", 12, Some([1.86, 3.96, 2.42])),
    ("Sublists", 13, Some([3.68, 7.94, 4.80])),
    ("Sublists", 14, Some([7.42, 15.82, 9.60])),
    ("Sublists", 15, Some([15.05, 31.75, 19.23])),
    ("Sublists", 20, None),
    ("Sublists", 22, None),
    ("Queens", 4, Some([1.06, 0.89, 0.21])),
    ("Queens", 5, Some([14.50, 10.55, 2.60])),
    ("Queens", 6, Some([247.03, 174.30, 39.30])),
    ("Queens", 7, None),
    ("Queens", 8, None),
];

/// Table 2: resolution steps for the sublists of a reversed list, without and with the analysis.
const STEPS: &[(u32, [u64; 2])] =
    &[(3, [41, 36]), (4, [88, 72]), (5, [183, 141]), (6, [374, 275]), (7, [757, 538]), (8, [1524, 1058])];

/// The modes take turns for at least this many rounds, and this long.
const ROUNDS: usize = 3;
const DURATION: Duration = Duration::from_millis(300);

#[derive(Parser)]
#[command(about = "Regenerates the paper's two tables")]
struct Cli {
    /// Time the programs without the optimizer, as -O0 does
    #[arg(long)]
    unoptimized: bool,
    /// Print the tables as Markdown
    #[arg(long)]
    markdown: bool,
}

fn main() -> Result<()> {
    let cli = Cli::parse();
    let text = |table: Table| if cli.markdown { table.markdown() } else { table.plain() };
    println!(
        "Table 1: run times, ours in milliseconds and the paper's in seconds\n\n{}",
        text(times(!cli.unoptimized)?)
    );
    println!("Table 2: steps for all sublists of a reversed list, at -O0\n\n{}", text(steps()?));
    Ok(())
}

fn table(corner: &str, columns: &[&str]) -> Table {
    Table::new(corner, columns.iter().map(ToString::to_string))
}

fn times(optimize: bool) -> Result<Table> {
    let mut table = table(
        "",
        &["eager", "lazy", "demand", "lazy/demand", "paper: eager", "lazy", "demand", "lazy/demand"],
    );
    for &(workload, size, published) in TIMES {
        let query = |mode| {
            let mut options = options(mode);
            options.optimize = optimize;
            compile(&format!("workloads/{workload}.curry"), &format!("goal {size}"), &options)
        };
        let ours = milliseconds(&MODES.into_iter().map(query).collect::<Result<Vec<_>>>()?)?;
        let cells = |times: &[f64], digits| {
            times
                .iter()
                .map(move |time| format!("{time:.digits$}"))
                .chain([format!("{:.2}", times[1] / times[2])])
                .collect::<Vec<_>>()
        };
        let theirs = published.map_or(vec![String::new(); 4], |times| cells(&times, 2));
        table.push(&format!("{} {size}", workload.to_lowercase()), [cells(&ours, 3), theirs].concat());
    }
    Ok(table)
}

fn milliseconds(queries: &[Query]) -> Result<Vec<f64>> {
    let (started, mut samples) = (Instant::now(), vec![vec![]; queries.len()]);
    while samples[0].len() < ROUNDS || started.elapsed() < DURATION {
        for (query, samples) in queries.iter().zip(&mut samples) {
            samples.push(exhaust(query)?.run_time.as_secs_f64() * 1000.0);
        }
    }
    samples.iter().map(|samples| median(samples).context("nothing was measured")).collect()
}

fn steps() -> Result<Table> {
    let mut table = table("n", &["lazy", "demand", "ratio", "paper: without", "with", "ratio"]);
    for &(size, published) in STEPS {
        let count = |mode| {
            let mut options = options(mode);
            (options.optimize, options.count) = (false, true);
            anyhow::Ok(
                exhaust(&compile("workloads/Sublists.curry", &format!("allSublists {size}"), &options)?)?
                    .counts
                    .steps,
            )
        };
        let cells = |[lazy, demand]: [u64; 2]| {
            [lazy.to_string(), demand.to_string(), format!("{:.2}", lazy as f64 / demand as f64)]
        };
        table.push(
            &size.to_string(),
            [cells([count(Mode::Lazy)?, count(Mode::Demand)?]), cells(published)].concat(),
        );
    }
    Ok(table)
}
