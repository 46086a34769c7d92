//! The optimizer: inlining, simplification and specialization, over the whole program.
//!
//! It works from the roots, on demand. Simplifying a call may specialize the callee to the
//! dictionaries, functions and extra arguments that the call supplies (`specialize`), and inlines it
//! if it is then small (`inline`). A call on the result of a recursive function may become one loop
//! with it (`fuse`). A state monad, for one, dissolves into a loop:
//!
//! ```text
//! count n = tick >> count (n - 1)     ~>     count' n s = let t = s + 1 in t `seq` count' (n - 1) t
//! ```
//!
//! No rule here copies a computation, or merges two that may choose, so call-time choice is safe: an
//! expression moves only to places of which a run meets one, and since core has no lambdas, it meets that
//! at most once. Arity is raised only where the call's result is applied on the spot, and so is not shared, or
//! where the call computes nothing (`arity`).
//! Budgets on inlining and specialization keep the time linear in the size of the program, and a large
//! one spends them on its loops (`thrift`).

mod appends;
mod arity;
mod branches;
mod closures;
mod constants;
mod cycles;
mod fold;
mod fuse;
mod inline;
mod repeats;
mod roles;
mod shortcuts;
mod simplify;
mod sink;
mod specialize;
mod thrift;
mod unroll;

use std::cell::OnceCell;
use std::rc::Rc;

use crate::base::{FileId, Map, Name, Set};
use crate::core::{Expr, Function, Program, Var};
use crate::middle::effects::{CallGraph, Inventory};
use crate::settings::{Mode, Settings};
use arity::Trials;
use roles::{Consumer, Producer};
use simplify::Simplifier;
use specialize::{Growth, Key, Lineage, Usage};

/// A callee is optimized before its caller, unless that would nest deeper than this.
const MAX_DEPTH: usize = 100;

/// How many functions are searched for a cycle through partial applications.
const CYCLE_REACH: usize = 64;

/// In shared mode, a call stays suspended where a choice may come between its binding and its
/// use, so that the machine can keep its value across backtracking, and constants stay constants.
pub fn apply(program: &mut Program, roots: &[Name], settings: Settings, is_library: &dyn Fn(FileId) -> bool) {
    let is_shared = settings.mode == Mode::Shared;
    let is_thrifty = !settings.is_thorough && thrift::is_large(program);
    let inventory = Inventory::of(program);
    let keeps_sharing = is_shared && inventory.may_choose();
    let graph = (is_shared || is_thrifty).then(|| CallGraph::of(program));
    let functions = std::mem::take(&mut program.functions);
    let mut optimizer = Optimizer::new(program, functions, inventory, keeps_sharing, is_library);
    optimizer.constants = graph.as_ref().filter(|_| is_shared);
    if let Some(loops) = graph.as_ref().filter(|_| is_thrifty) {
        optimizer.be_thrifty(loops);
    }
    let mut reached: Set<Name> = roots.iter().copied().collect();
    let mut next = 0;
    while let Some(&name) = reached.get_index(next) {
        if let Some(done) = optimizer.finished(name) {
            reached.extend(&done.mentions);
        }
        next += 1;
    }
    let functions =
        reached.into_iter().filter_map(|name| match optimizer.entries.swap_remove(&name)?.state {
            State::Done(done) => Some((name, Rc::unwrap_or_clone(done).function)),
            _ => None,
        });
    program.functions = functions.collect();
    shortcuts::take(&mut program.functions);
}

fn for_each_reference(body: &Expr, mut visit: impl FnMut(Name)) {
    body.walk(&mut |expr| {
        if let Expr::Call(name, ..) | Expr::Partial(name, _) = expr {
            visit(*name);
        }
    });
}

struct Entry {
    /// As it was linked or specialized. Further specializations start from this.
    source: Rc<Function>,
    source_size: usize,
    state: State,
    /// Whether it breaks a cycle, or was called too deep down.
    is_never_inlined: bool,
    /// Set for linked functions alone; see `cycles`.
    is_in_a_cycle: bool,
    /// Whether optimized code has mentioned it before it was optimized itself.
    was_awaited: bool,
    /// How often the linked program mentions it.
    references: usize,
    /// How often it has been inlined on account of being mentioned once.
    moves: usize,
    /// How many specializations of it its own have called for; see `thrift`.
    reentries: usize,
    /// What is worth knowing of each parameter; see `specialize`.
    usage: Option<Rc<[Usage]>>,
    /// The parameter that its result ends in; see `appends`.
    rest: Option<usize>,
    /// See `constants`.
    is_kept_constant: Option<bool>,
}

enum State {
    Waiting,
    InProgress,
    Done(Rc<Optimized>),
}

#[derive(Clone)]
struct Optimized {
    function: Function,
    size: usize,
    mentions: Set<Name>,
    /// The variables that it applies to arguments.
    applied: Set<Var>,
    consumers: OnceCell<Vec<Consumer>>,
    producer: OnceCell<Option<Producer>>,
}

impl Optimized {
    fn new(function: Function) -> Rc<Optimized> {
        let (mut size, mut mentions, mut applied) = (0, Set::default(), Set::default());
        function.body.walk(&mut |expr| {
            size += 1;
            match expr {
                Expr::Call(name, ..) | Expr::Partial(name, _) => _ = mentions.insert(*name),
                Expr::Apply(callee, ..) if let Expr::Var(var) = **callee => _ = applied.insert(var),
                _ => {}
            }
        });
        let (consumers, producer) = Default::default();
        Rc::new(Optimized { function, size, mentions, applied, consumers, producer })
    }

    fn consumers(&self) -> &[Consumer] {
        if self.size > fuse::FUSIBLE {
            return &[];
        }
        self.consumers.get_or_init(|| roles::consumers(&self.function))
    }

    fn producer(&self) -> Option<&Producer> {
        let find = || (self.size <= fuse::FUSIBLE).then(|| roles::producer(&self.function)).flatten();
        self.producer.get_or_init(find).as_ref()
    }
}

struct Optimizer<'a> {
    /// For its types.
    program: &'a Program,
    is_library: &'a dyn Fn(FileId) -> bool,
    keeps_sharing: bool,
    /// Of the program as it was before the optimizer.
    inventory: Inventory,
    /// Of the linked program, if its constants are to be kept.
    constants: Option<&'a CallGraph>,
    /// The same if it is so large that only its loops are optimized fully.
    loops: Option<&'a CallGraph>,
    entries: Map<Name, Entry>,
    specializations: Map<Key, Name>,
    /// With `None` for those that were not worth making.
    fusions: Map<fuse::Pair, Option<Name>>,
    lineage: Map<Name, Lineage>,
    trials: Trials,
    /// The functions being optimized, outermost first.
    active: Vec<Name>,
    /// The latest whose remaining closures were to be specialized.
    finishing: Option<Name>,
    growth: Growth,
}

impl<'a> Optimizer<'a> {
    fn new(
        program: &'a Program,
        functions: Map<Name, Function>,
        inventory: Inventory,
        keeps_sharing: bool,
        is_library: &'a dyn Fn(FileId) -> bool,
    ) -> Self {
        let (entries, specializations, fusions, lineage, trials, active, growth) = Default::default();
        let mut optimizer = Optimizer {
            program,
            is_library,
            keeps_sharing,
            inventory,
            constants: None,
            loops: None,
            entries,
            specializations,
            fusions,
            lineage,
            trials,
            active,
            finishing: None,
            growth,
        };
        for mut function in functions.into_values() {
            function.body.unmark();
            optimizer.add(function);
        }
        optimizer.follow_references();
        let size: usize = optimizer.entries.values().map(|entry| entry.source_size).sum();
        (optimizer.growth, optimizer.trials) = (Growth::for_program_of(size), Trials::for_program_of(size));
        optimizer
    }

    fn add(&mut self, function: Function) {
        let (name, source_size, source) = (function.name, function.body.size(), Rc::new(function));
        let entry = Entry {
            source,
            source_size,
            state: State::Waiting,
            is_never_inlined: false,
            is_in_a_cycle: false,
            was_awaited: false,
            references: 0,
            moves: 0,
            reentries: 0,
            usage: None,
            rest: None,
            is_kept_constant: None,
        };
        self.entries.insert(name, entry);
    }

    fn arity(&self, name: Name) -> usize {
        self.entries[&name].source.arity()
    }

    fn is_dictionary(&self, constructor: Name) -> bool {
        self.program.constructor(constructor).is_some_and(|(data, _)| data.is_class)
    }

    fn done(&self, name: Name) -> Option<&Rc<Optimized>> {
        if let State::Done(done) = &self.entries[&name].state { Some(done) } else { None }
    }

    /// Whether inlining the function would bring up its own name again. A call in a cycle finds its
    /// callee in progress, but a partial application does not look at its function.
    fn leads_to_itself(&self, function: &Optimized) -> bool {
        let mut reached = function.mentions.clone();
        for next in 0..CYCLE_REACH {
            let Some(&name) = reached.get_index(next) else { break };
            if let Some(done) = self.done(name).filter(|_| !self.entries[&name].is_never_inlined) {
                reached.extend(done.mentions.iter().take(CYCLE_REACH));
            }
        }
        reached.contains(&function.function.name)
    }

    /// The optimized function, unless it is in progress or has to wait.
    fn optimized(&mut self, name: Name) -> Option<Rc<Optimized>> {
        let entry = &mut self.entries[&name];
        match &entry.state {
            State::Done(done) => return Some(done.clone()),
            State::Waiting if self.active.len() < MAX_DEPTH => entry.state = State::InProgress,
            State::Waiting | State::InProgress => {
                entry.is_never_inlined = true;
                return None;
            }
        }
        let (function, size) = (Function::clone(&entry.source), entry.source_size);
        let done = self.simplify(function, size);
        let entry = &self.entries[&name];
        if entry.was_awaited && !entry.is_never_inlined && self.leads_to_itself(&done) {
            self.entries[&name].is_never_inlined = true;
        }
        self.entries[&name].state = State::Done(done.clone());
        // Only now can its own calls fuse with what is appended to them.
        if done.size <= fuse::FUSIBLE
            && done.mentions.contains(&name)
            && self.appends_its_results(&done.function)
        {
            self.entries[&name].state = State::Done(self.simplify(done.function.clone(), done.size));
        }
        self.done(name).cloned()
    }

    fn simplify(&mut self, function: Function, size: usize) -> Rc<Optimized> {
        self.active.push(function.name);
        let done = Optimized::new(Simplifier::run(self, function, size));
        self.active.pop();
        for mentioned in &done.mentions {
            let entry = &mut self.entries[mentioned];
            entry.was_awaited |= !matches!(entry.state, State::Done(_));
        }
        done
    }
}
