//! The answers of a running goal.

use std::time::{Duration, Instant};

use nvm_vm::Run;

use crate::places::Places;
use crate::{Answer, Counts, Error};

/// Searches for each answer when it is asked for. An error is the last item.
pub struct Answers {
    run: Run,
    places: Places,
    is_action: bool,
    stats: Stats,
}

/// What a run has cost so far.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Stats {
    pub answers: u64,
    /// All but the memory and the collections need [`Options::count`](crate::Options::count).
    pub counts: Counts,
    /// The steps that redo what an undone branch had done without depending on the undone choice. They
    /// are counted with [`Options::count`](crate::Options::count), in code that is not optimized.
    pub repeated_steps: Option<u64>,
    pub compile_time: Duration,
    pub run_time: Duration,
}

impl Answers {
    pub(crate) fn new(run: Run, places: Places, is_action: bool, compile_time: Duration) -> Answers {
        Answers { run, places, is_action, stats: Stats { compile_time, ..Stats::default() } }
    }

    /// Whether the goal is an I/O action.
    pub(crate) fn is_action(&self) -> bool {
        self.is_action
    }

    pub fn stats(&self) -> Stats {
        Stats { counts: self.run.counts(), repeated_steps: self.run.repeated_steps(), ..self.stats }
    }

    /// If a branch has ended waiting for a variable: where, and for which.
    pub fn suspension(&self) -> Option<String> {
        let deadlock = self.run.deadlock()?;
        let variable = deadlock
            .variable
            .as_ref()
            .map_or("a free variable".into(), |name| format!("the free variable `{name}`"));
        let sources = &self.places.sources;
        let Some(span) = self.places.users(&deadlock.places) else {
            return Some(format!("`{}` waits for {variable}", deadlock.function));
        };
        let operation = excerpt(sources.text(span).unwrap_or_default());
        let inside = if Some(&span) == deadlock.places.first() {
            String::new()
        } else {
            format!(", in `{}`,", deadlock.function)
        };
        Some(format!("`{operation}` at {}{inside} waits for {variable}", sources.locate(span)?))
    }

    /// Prints the answers as they are found, until there have been `first` in all.
    pub(crate) fn print_all(&mut self, first: Option<u64>) -> Result<(), Error> {
        while first.is_none_or(|first| self.stats.answers < first)
            && let Some(answer) = self.next()
        {
            self.print(&answer?)?;
        }
        self.flush()
    }

    /// Prints an answer after the goal's own output, unless it is the `()` of an action.
    pub(crate) fn print(&mut self, answer: &Answer) -> Result<(), Error> {
        if self.is_action && answer.value == "()" && answer.bindings.is_empty() {
            return Ok(());
        }
        self.run.write_output(&format!("{answer}\n")).map_err(|stop| self.places.explain(stop))
    }

    pub(crate) fn flush(&mut self) -> Result<(), Error> {
        self.run.flush().map_err(|stop| self.places.explain(stop))
    }

    pub(crate) fn keep_code_until_exit(&self) {
        self.run.keep_code_until_exit();
    }
}

impl Iterator for Answers {
    type Item = Result<Answer, Error>;

    fn next(&mut self) -> Option<Result<Answer, Error>> {
        let started = Instant::now();
        let next = self.run.next_answer().map_err(|stop| self.places.explain(stop)).transpose();
        self.stats.run_time += started.elapsed();
        self.stats.answers += u64::from(matches!(next, Some(Ok(_))));
        next
    }
}

/// The counts, under the keys that they have in JSON.
pub(crate) fn named_counts(counts: &Counts) -> [(&'static str, u64); 9] {
    [
        ("steps", counts.steps),
        ("suspensions", counts.suspensions),
        ("reevaluations", counts.reevaluations),
        ("choice_points", counts.choice_points),
        ("backtracks", counts.backtracks),
        ("trail_entries", counts.trail_entries),
        ("allocated_bytes", counts.allocated_bytes),
        ("peak_heap_bytes", counts.peak_heap_bytes),
        ("collections", counts.collections),
    ]
}

/// The start of a piece of source, on one line.
pub(crate) fn excerpt(text: &str) -> String {
    const WIDTH: usize = 60;
    let line = text.lines().next().unwrap_or_default().trim_end();
    let start: String = line.chars().take(WIDTH).collect();
    if start.len() < text.trim_end().len() { start + " ..." } else { start }
}
