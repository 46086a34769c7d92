//! The command line, a file for each command.

mod check;
mod compare;
mod demand;
mod eval;
mod flags;
mod run;
mod show;
mod status;
mod study;
mod test;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use status::Status;

/// A Curry system: a bytecode compiler and a lazy narrowing machine, driven by demand analysis.
#[derive(Parser)]
#[command(name = "nvm", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Print each answer of a goal as it is found, or perform an I/O goal
    Run(run::Run),
    /// The same with the Prelude alone
    Eval(eval::Eval),
    /// Report errors and warnings, and run nothing
    Check(check::Check),
    /// Print definitional trees, core or bytecode
    Show(show::Show),
    /// Run a goal in each mode, and compare times, counts and answers
    Compare(compare::Compare),
    /// Run Test.Prop properties and `-- >>>` goals
    Test(test::Test),
    /// Infer or check how far functions need their arguments
    Demand(demand::Demand),
}

pub fn main() -> ExitCode {
    let cli = match Cli::try_parse_from(flags::shield_goals(std::env::args_os())) {
        Ok(cli) => cli,
        Err(error) => {
            let _ = error.print();
            return if error.use_stderr() { Status::USAGE } else { Status::SUCCESS }.into();
        }
    };
    let outcome = match cli.command {
        Command::Run(command) => command.execute(),
        Command::Eval(command) => command.execute(),
        Command::Check(command) => command.execute(),
        Command::Show(command) => command.execute(),
        Command::Compare(command) => command.execute(),
        Command::Test(command) => command.execute(),
        Command::Demand(command) => command.execute(),
    };
    outcome.unwrap_or_else(|error| status::report(&error)).into()
}
