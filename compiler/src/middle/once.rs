//! Marking the calls whose results the machine should remember across backtracking, in shared mode.
//!
//! ```text
//! shifted x n | x > 0 = x + slow n     ~>     shifted x n | x > 0 = x + primOnce (slow n)
//! ```
//!
//! A mark changes no answer: the machine keeps a result only if it has depended on no choice, and may
//! forget it. So this pass only has to guess well. It marks a costly call of code without effects,
//! unless that depends on all that a marked call around it does, and so can only come again with it. The
//! body of a function without effects counts as such a call. Constants are marked in any program.
//!
//! Where one costly call feeds another, the two become a function, and its call is marked. So the machine
//! remembers the sum of a stream, and not the stream:
//!
//! ```text
//! let! xs = [1 .. n] in sum xs     ~>     primOnce (shifted#once0 n)
//! ```

use super::effects::{CallGraph, Inventory};
use crate::base::{Map, Name, Span};
use crate::core::{Evaluation, Expr, Function, Occurrences, Primitive, Program, Renaming, Var, Variables};

/// The most arguments that the machine remembers a call by.
const MOST_ARGUMENTS: usize = nvm_bytecode::MAX_INLINE_FIELDS;
/// The most pipelines of one place that a new one is compared with.
const COMPARED: usize = 16;

/// What a value is computed from: a bit for each parameter and pattern variable.
#[derive(Clone, Copy, Default)]
struct Sources {
    inputs: u64,
    has_effects: bool,
    is_costly: bool,
    /// It has a recursive call or a rule's mark, which belong to their function.
    has_to_stay: bool,
}

impl Sources {
    fn and(self, other: Sources) -> Sources {
        Sources {
            inputs: self.inputs | other.inputs,
            has_effects: self.has_effects || other.has_effects,
            is_costly: self.is_costly || other.is_costly,
            has_to_stay: self.has_to_stay || other.has_to_stay,
        }
    }
}

pub fn apply(program: &mut Program, inventory: &Inventory) {
    let graph = CallGraph::of(program);
    let may_repeat = inventory.may_choose() || inventory.has_searches();
    let mut pipelines = Pipelines::default();
    for function in program.functions.values_mut() {
        let occurrences =
            if may_repeat { Occurrences::of(&mut function.body) } else { Occurrences::default() };
        let mut body = function.body.take();
        let inputs = vec![0; function.variables.count()];
        let mut marker = Marker {
            graph: &graph,
            function,
            occurrences,
            may_repeat,
            inputs,
            count: 0,
            marked: vec![],
            pipelines: &mut pipelines,
        };
        function.params.iter().for_each(|&param| marker.add_input(param));
        let all_parameters = marker.inputs_so_far();
        let whole = marker.find(&body);
        let covered = (!graph.has_effects(function.name)).then_some(whole.inputs & all_parameters);
        marker.mark(&mut body, covered, &mut 0);
        function.body = body;
    }
    pipelines.by_place.into_values().flatten().for_each(|function| program.add_function(function));
}

/// The functions that have been made. Copies of one pipeline share theirs, and so share its results.
#[derive(Default)]
struct Pipelines {
    by_place: Map<Span, Vec<Function>>,
    count: usize,
}

impl Pipelines {
    fn add(&mut self, owner: &Function, variables: Variables, params: Vec<Var>, body: Expr) -> Name {
        let span = body.span();
        let others = self.by_place.entry(span).or_default();
        if let Some(same) =
            others.iter().rev().take(COMPARED).find(|it| it.params == params && it.body == body)
        {
            return same.name;
        }
        let name = owner.name.with_suffix(format_args!("#once{}", self.count));
        self.count += 1;
        others.push(Function {
            source_name: owner.source_name,
            span,
            ..Function::generated(name, variables, params, body)
        });
        name
    }
}

struct Marker<'a> {
    graph: &'a CallGraph,
    function: &'a Function,
    occurrences: Occurrences,
    may_repeat: bool,
    /// By variable.
    inputs: Vec<u64>,
    count: u32,
    /// For each call, binding and case, parents first: its inputs if it is worth a mark.
    marked: Vec<Option<u64>>,
    pipelines: &'a mut Pipelines,
}

impl Marker<'_> {
    fn add_input(&mut self, var: Var) {
        self.inputs[var.index()] = 1 << self.count.min(63);
        self.count += 1;
    }

    fn inputs_so_far(&self) -> u64 {
        (1 << self.count.min(63)) - 1
    }

    fn find(&mut self, expr: &Expr) -> Sources {
        let (position, outer_inputs) = (self.marked.len(), self.inputs_so_far());
        if may_be_marked(expr) {
            self.marked.push(None);
        }
        let own = Sources {
            has_effects: self.graph.is_effectful(expr),
            has_to_stay: matches!(expr, Expr::Rule(..)),
            ..Sources::default()
        };
        let (first, rest) = match expr {
            Expr::Var(var) => return Sources { inputs: self.inputs[var.index()], ..own },
            Expr::Call(callee, args, _) => {
                let sources = args.iter().fold(own, |sources, arg| sources.and(self.find(arg)));
                let is_recursive = self.graph.call_each_other(*callee, self.function.name);
                let may_come_again =
                    args.is_empty() || self.may_repeat && args.len() <= MOST_ARGUMENTS && !is_recursive;
                let is_costly = self.graph.is_costly(*callee);
                self.marked[position] =
                    (may_come_again && is_costly && !sources.has_effects).then_some(sources.inputs);
                return sources.and(Sources { is_costly, has_to_stay: is_recursive, ..own });
            }
            Expr::Let(binding) => {
                let value = self.find(&binding.value);
                // A value that has been chosen is an input like any other.
                if value.has_effects {
                    self.add_input(binding.var)
                } else {
                    self.inputs[binding.var.index()] = value.inputs
                }
                (value, self.find(&binding.body))
            }
            Expr::Case(case) => {
                let scrutinee = self.find(&case.scrutinee);
                expr.for_each_binder(|var| self.add_input(var));
                (scrutinee, case.bodies().fold(own, |sources, body| sources.and(self.find(body))))
            }
            _ => {
                expr.for_each_binder(|var| self.add_input(var));
                let mut sources = own;
                expr.for_each_child(|child| sources = sources.and(self.find(child)));
                return sources;
            }
        };
        let whole = first.and(rest);
        let is_pipeline = first.is_costly && rest.is_costly && !whole.has_effects && !whole.has_to_stay;
        self.marked[position] = (self.may_repeat && is_pipeline).then_some(whole.inputs & outer_inputs);
        whole
    }

    /// `covered` are the inputs of the marked call around the expression.
    fn mark(&mut self, expr: &mut Expr, covered: Option<u64>, next: &mut usize) {
        let mut inputs = None;
        if may_be_marked(expr) {
            let is_constant = matches!(expr, Expr::Call(_, args, _) if args.is_empty());
            let is_news =
                |inputs: &u64| is_constant || covered.is_none_or(|covered| inputs & covered != covered);
            inputs = self.marked[*next].filter(is_news).filter(|_| self.can_be_call(expr));
            *next += 1;
        }
        expr.for_each_child_mut(|child| self.mark(child, inputs.or(covered), next));
        if inputs.is_some() {
            let (span, arguments) = (expr.span(), self.take_first_steps(expr));
            let marked = Expr::Prim(Primitive::Once, vec![self.as_call(expr.take())], span);
            *expr = arguments
                .into_iter()
                .rfold(marked, |body, (var, value)| Expr::bind(var, Evaluation::Strict, value, body));
        }
    }

    fn can_be_call(&self, expr: &Expr) -> bool {
        if matches!(expr, Expr::Call(..)) {
            return true;
        }
        let free = expr.free_vars();
        free.len() <= MOST_ARGUMENTS && !free.iter().any(|&var| self.occurrences.is_join(var))
    }

    /// Takes out the cheap values that a pipeline computes first. Different inputs may give the same ones.
    fn take_first_steps(&self, pipeline: &mut Expr) -> Vec<(Var, Expr)> {
        let (room, mut steps) = (MOST_ARGUMENTS.saturating_sub(pipeline.free_vars().len()), vec![]);
        let mut first = pipeline;
        while let Expr::Let(binding) = &*first
            && binding.evaluation == Evaluation::Strict
            && steps.len() < room
        {
            // The graph does not know the pipelines that have just been marked.
            let is_marked = binding.value.contains(|part| matches!(part, Expr::Prim(Primitive::Once, ..)));
            if is_marked || self.graph.has_costly_call(&binding.value) {
                let Expr::Let(binding) = first else { break };
                first = &mut binding.value;
            } else if let Expr::Let(binding) = first.take() {
                steps.push((binding.var, binding.value));
                *first = binding.body;
            }
        }
        steps
    }

    fn as_call(&mut self, mut expr: Expr) -> Expr {
        if matches!(expr, Expr::Call(..)) {
            return expr;
        }
        let (free, span, mut variables) =
            (Vec::from_iter(expr.free_vars()), expr.span(), Variables::default());
        let mut renaming = Renaming::new(&self.function.variables, &mut variables);
        let params = renaming.bind_all(&free);
        renaming.rename(&mut expr);
        Expr::Call(self.pipelines.add(self.function, variables, params, expr), Expr::vars(&free), span)
    }
}

fn may_be_marked(expr: &Expr) -> bool {
    matches!(expr, Expr::Call(..) | Expr::Let(_) | Expr::Case(_))
}
