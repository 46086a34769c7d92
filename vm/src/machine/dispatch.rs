//! The interpreter loop: the usual case of every instruction.

use nvm_bytecode::{Arithmetic, Instruction as I, Routine, Src, SrcList};

use super::apply::missing_arguments;
use super::{Event, Machine, Progress};
use crate::memory::{Address, Header, Kind, Word};
use crate::primitives::{compare_numbers, float_arithmetic, small_arithmetic};

impl Machine {
    /// Never inlined, so that the registers are all that it has to keep in the processor's.
    #[inline(never)]
    pub(super) fn interpret<const OBSERVED: bool>(&mut self) -> Box<Event> {
        let mut r = self.regs;
        'dispatch: loop {
            /// Runs a slow path and goes on wherever that leads.
            macro_rules! slow {
                ($path:expr) => {{
                    self.regs = r;
                    if let Err(event) = $path {
                        return event;
                    }
                    r = self.regs;
                    continue 'dispatch;
                }};
            }
            macro_rules! next {
                () => {{
                    r.pc = r.pc.next();
                    continue 'dispatch;
                }};
            }
            macro_rules! finish {
                ($dst:expr, $word:expr) => {{
                    let word = $word;
                    r.finish($dst, word);
                    continue 'dispatch;
                }};
            }
            macro_rules! jump {
                ($label:expr) => {{
                    r.pc = r.code.at($label.0);
                    continue 'dispatch;
                }};
            }
            macro_rules! branch {
                ($holds:expr, $otherwise:expr) => {
                    if $holds { next!() } else { jump!($otherwise) }
                };
            }
            /// Goes on in a function whose frame has been filled.
            macro_rules! called {
                () => {{
                    if self.must_poll(&mut r) {
                        slow!(self.poll());
                    }
                    continue 'dispatch;
                }};
            }
            macro_rules! reserve {
                ($words:expr) => {
                    if r.hp.0.add($words) > self.heap_limit {
                        slow!(self.collect($words));
                    }
                };
            }
            macro_rules! construct {
                ($con:expr, $fields:expr) => {{
                    reserve!(1 + $fields.len());
                    let fields = r.get_all($fields);
                    r.hp.con($con, &fields)
                }};
            }
            macro_rules! suspended {
                ($cell:expr) => {{
                    let cell = $cell;
                    if OBSERVED {
                        self.observe_suspension(cell.as_cell());
                    }
                    cell
                }};
            }
            macro_rules! suspend {
                ($function:expr, $args:expr) => {{
                    reserve!(1 + $args.len());
                    let args = r.get_all($args);
                    suspended!(r.hp.cell(Kind::Suspension, $function.0, &args))
                }};
            }
            /// An object of any size.
            macro_rules! gather {
                ($header:expr, $slots:expr) => {{
                    let size = usize::from($slots.len);
                    reserve!(1 + size);
                    let object = r.hp.take(1 + size);
                    object.set(0, $header(size).0);
                    self.copy_slots(r.fp, $slots, object.add(1));
                    object
                }};
            }
            macro_rules! call {
                ($function:expr, $args:expr) => {{
                    let args = r.get_all($args);
                    r.push_frame(r.pc.op().link);
                    r.start($function, &args);
                    called!()
                }};
            }
            macro_rules! tail_call {
                ($function:expr, $args:expr) => {{
                    let args = r.get_all($args);
                    r.start($function, &args);
                    called!()
                }};
            }

            if OBSERVED {
                self.regs = r;
                self.observe_instruction();
            }
            let result = 'result: {
                let unevaluated: Src = 'unevaluated: {
                    /// The word in a slot, which is not a cell.
                    macro_rules! value {
                        ($src:expr) => {{
                            let mut word = r.get($src);
                            if word.is_cell() {
                                word = word.as_cell().get(0);
                                if !word.is_value() {
                                    break 'unevaluated $src;
                                }
                                r.fp.set(usize::from($src.0), word);
                            }
                            word
                        }};
                    }
                    /// The words in two slots if both are atoms; `$otherwise` runs if one is a box.
                    macro_rules! atoms {
                        ($a:expr, $b:expr, |$x:ident, $y:ident| $otherwise:expr) => {{
                            let (mut $x, mut $y) = (r.get($a), r.get($b));
                            if !$x.both_atoms($y) {
                                ($x, $y) = (value!($a), value!($b));
                                if !$x.both_atoms($y) {
                                    $otherwise
                                }
                            }
                            ($x, $y)
                        }};
                    }
                    macro_rules! compare {
                        ($a:expr, $op:tt, $b:expr, $otherwise:expr) => {{
                            let (x, y) = atoms!($a, $b, |x, y| {
                                let (x, y) = compare_numbers(x, y);
                                branch!(x $op y, $otherwise)
                            });
                            branch!(x.signed() $op y.signed(), $otherwise)
                        }};
                    }
                    macro_rules! compare_with {
                        ($a:expr, $op:tt, $atom:expr, $otherwise:expr) => {{
                            let mut x = r.get($a);
                            if !x.is_atom() {
                                x = value!($a);
                                if !x.is_atom() {
                                    branch!(x.clamped_int() $op 0, $otherwise)
                                }
                            }
                            branch!(x.signed() $op Word::atom($atom).signed(), $otherwise)
                        }};
                    }
                    macro_rules! computed {
                        ($dst:expr, $operation:expr, $x:expr, $y:expr) => {
                            match small_arithmetic($operation, $x, $y) {
                                Some(result) => finish!($dst, result),
                                None => slow!(self.big_arithmetic($dst, $operation, $x, $y)),
                            }
                        };
                    }
                    macro_rules! compute {
                        ($dst:expr, $operation:expr, $a:expr, $b:expr) => {{
                            let (x, y) =
                                atoms!($a, $b, |x, y| slow!(self.big_arithmetic($dst, $operation, x, y)));
                            computed!($dst, $operation, x, y)
                        }};
                    }
                    macro_rules! compute_with {
                        ($dst:expr, $operation:expr, $a:expr, $atom:expr) => {{
                            let (mut x, y) = (r.get($a), Word::atom($atom));
                            if !x.is_atom() {
                                x = value!($a);
                                if !x.is_atom() {
                                    slow!(self.big_arithmetic($dst, $operation, x, y));
                                }
                            }
                            computed!($dst, $operation, x, y)
                        }};
                    }
                    macro_rules! match_con {
                        ($src:expr, $con:expr, $fields:expr, $otherwise:expr) => {{
                            let word = value!($src);
                            if !word.is_con() || word.as_con().header().index() != $con.0 {
                                jump!($otherwise)
                            }
                            for (index, &field) in $fields.iter().enumerate() {
                                r.set(field, word.as_con().field(index));
                            }
                            next!()
                        }};
                    }
                    macro_rules! apply {
                        ($dst:expr, $closure:expr, $args:expr) => {{
                            let (closure, args) = (value!($closure), r.get_all($args));
                            if missing_arguments(closure) != args.len() {
                                slow!(self.apply_unevenly($dst, closure, &{ args }));
                            }
                            if let Some(dst) = $dst {
                                r.push_frame_for(dst);
                            }
                            r.start_closure(closure, &args);
                            called!()
                        }};
                    }
                    macro_rules! attempt {
                        ($src:expr, $bounded:expr) => {{
                            let word = r.get($src).settled();
                            r.fp.set(usize::from($src.0), word);
                            if word.is_cell() && word.as_cell().header().is(Kind::Suspension) {
                                slow!(self.begin_attempt($src, word.as_cell(), $bounded));
                            }
                            next!()
                        }};
                    }

                    match r.pc.op().instruction {
                        I::Move { dst, src } => finish!(dst, r.get(src)),
                        I::LoadAtom { dst, atom } => finish!(dst, Word::atom(atom)),
                        I::LoadConstant { dst, constant } => finish!(dst, self.executable.constant(constant)),
                        I::Field { dst, src, index } => {
                            finish!(dst, r.get(src).as_con().field(index as usize))
                        }
                        I::Free { dst, name } => {
                            reserve!(1);
                            finish!(dst, r.hp.cell(Kind::Variable, name, &[]))
                        }
                        I::Placeholder { dst } => {
                            reserve!(1);
                            finish!(dst, r.hp.cell(Kind::BlackHole, 0, &[]))
                        }
                        I::Fill { cell, src } => {
                            self.update(&r, r.get(cell).as_cell(), r.get(src), self.clock);
                            next!()
                        }

                        I::Construct1 { dst, con, ref fields } => finish!(dst, construct!(con, fields)),
                        I::Construct2 { dst, con, ref fields } => finish!(dst, construct!(con, fields)),
                        I::Construct3 { dst, con, ref fields } => finish!(dst, construct!(con, fields)),
                        I::Construct { dst, con, fields } => {
                            finish!(dst, Word::con(gather!(|size| Header::con(con, size), fields)))
                        }
                        I::Suspend1 { dst, function, ref args } => finish!(dst, suspend!(function, args)),
                        I::Suspend2 { dst, function, ref args } => finish!(dst, suspend!(function, args)),
                        I::Suspend3 { dst, function, ref args } => finish!(dst, suspend!(function, args)),
                        I::Suspend4 { dst, function, ref args } => finish!(dst, suspend!(function, args)),
                        I::Suspend { dst, function, args } => {
                            let header = |size| Header::new(Kind::Suspension, size, function.0);
                            finish!(dst, suspended!(Word::cell(gather!(header, args))))
                        }
                        I::Close { dst, function, missing, args } => {
                            let header = |size| Header::partial(function, size, missing as usize);
                            finish!(dst, Word::boxed(gather!(header, args)))
                        }

                        I::Call1 { function, ref args, .. } => call!(function, args),
                        I::Call2 { function, ref args, .. } => call!(function, args),
                        I::Call3 { function, ref args, .. } => call!(function, args),
                        I::Call4 { function, ref args, .. } => call!(function, args),
                        I::Call { function, args, .. } => {
                            let staged = self.stage_arguments(r.fp, args);
                            r.push_frame(r.pc.op().link);
                            staged.copy_to(r.fp, usize::from(args.len));
                            r.start(function, &[]);
                            called!()
                        }
                        I::TailCall1 { function, ref args } => tail_call!(function, args),
                        I::TailCall2 { function, ref args } => tail_call!(function, args),
                        I::TailCall3 { function, ref args } => tail_call!(function, args),
                        I::TailCall4 { function, ref args } => tail_call!(function, args),
                        I::TailCall5 { function, ref args } => tail_call!(function, args),
                        I::TailCall6 { function, ref args } => tail_call!(function, args),
                        I::TailCall { function, args } => {
                            self.stage_arguments(r.fp, args).copy_to(r.fp, usize::from(args.len));
                            r.start(function, &[]);
                            called!()
                        }
                        I::Apply1 { dst, closure, ref args } => apply!(Some(dst), closure, args),
                        I::Apply2 { dst, closure, ref args } => apply!(Some(dst), closure, args),
                        I::Apply3 { dst, closure, ref args } => apply!(Some(dst), closure, args),
                        I::TailApply1 { closure, ref args } => apply!(None, closure, args),
                        I::TailApply2 { closure, ref args } => apply!(None, closure, args),
                        I::TailApply3 { closure, ref args } => apply!(None, closure, args),

                        I::Return { src } => break 'result r.get(src),
                        I::ReturnAtom { atom } => break 'result Word::atom(atom),
                        I::ReturnConstruct1 { con, ref fields } => break 'result construct!(con, fields),
                        I::ReturnConstruct2 { con, ref fields } => break 'result construct!(con, fields),
                        I::ReturnConstruct3 { con, ref fields } => break 'result construct!(con, fields),
                        I::Enter { src } => {
                            let word = r.get(src);
                            if !word.is_cell() {
                                break 'result word;
                            }
                            let header = word.as_cell().header();
                            if header.0.is_value() {
                                break 'result header.0;
                            }
                            if !header.is(Kind::Suspension) {
                                slow!(self.force_result(src));
                            }
                            self.tail_enter::<OBSERVED>(&mut r, word.as_cell(), header);
                            called!()
                        }
                        I::Eval { src } | I::Await { src } => {
                            value!(src);
                            next!()
                        }
                        I::Attempt { src } => attempt!(src, false),
                        I::AttemptBounded { src } => attempt!(src, true),

                        I::Jump { target } => jump!(target),
                        I::Peek { src, otherwise } => {
                            let word = r.get(src).settled();
                            r.fp.set(usize::from(src.0), word);
                            branch!(!word.is_cell(), otherwise)
                        }
                        I::Match1 { src, con, ref fields, otherwise } => {
                            match_con!(src, con, fields, otherwise)
                        }
                        I::Match2 { src, con, ref fields, otherwise } => {
                            match_con!(src, con, fields, otherwise)
                        }
                        I::Match3 { src, con, ref fields, otherwise } => {
                            match_con!(src, con, fields, otherwise)
                        }
                        I::Match4 { src, con, ref fields, otherwise } => {
                            match_con!(src, con, fields, otherwise)
                        }
                        I::Match { src, con, otherwise } => {
                            branch!(value!(src).constructor() == con, otherwise)
                        }
                        I::Switch { src, table } => {
                            let con = value!(src).constructor();
                            let table = &self.executable.program.tables[table.0 as usize];
                            let index = con.0.wrapping_sub(Word::atom(table.cases[0].0).constructor().0);
                            jump!(table.cases.get(index as usize).map_or(table.otherwise, |case| case.1))
                        }
                        I::Lookup { src, table } => {
                            let word = value!(src);
                            let table = &self.executable.program.tables[table.0 as usize];
                            let found = table
                                .cases
                                .binary_search_by_key(&word.signed(), |case| Word::atom(case.0).signed());
                            jump!(found.map_or(table.otherwise, |index| table.cases[index].1))
                        }
                        I::IfEqual { a, b, otherwise } => compare!(a, ==, b, otherwise),
                        I::IfNotEqual { a, b, otherwise } => compare!(a, !=, b, otherwise),
                        I::IfLess { a, b, otherwise } => compare!(a, <, b, otherwise),
                        I::IfLessEqual { a, b, otherwise } => compare!(a, <=, b, otherwise),
                        I::IfGreater { a, b, otherwise } => compare!(a, >, b, otherwise),
                        I::IfGreaterEqual { a, b, otherwise } => compare!(a, >=, b, otherwise),
                        I::IfAtom { a, atom, otherwise } => branch!(value!(a) == Word::atom(atom), otherwise),
                        I::IfNotAtom { a, atom, otherwise } => {
                            branch!(value!(a) != Word::atom(atom), otherwise)
                        }
                        I::IfBelow { a, atom, otherwise } => compare_with!(a, <, atom, otherwise),
                        I::IfAbove { a, atom, otherwise } => compare_with!(a, >, atom, otherwise),

                        I::Try { alternative } => {
                            let alternative = r.code.at(alternative.0);
                            if !self.chooses_freely(&r) {
                                slow!(self.choose(alternative));
                            }
                            self.push_choice::<OBSERVED>(&mut r, alternative);
                            next!()
                        }
                        I::Fail {} => {
                            if OBSERVED || !self.fails_freely() {
                                slow!(self.fail());
                            }
                            self.backtrack::<false>(&mut r);
                            continue 'dispatch;
                        }
                        I::Unify { dst, a, b } => {
                            let (x, y) = (r.get(a).settled(), r.get(b).settled());
                            if !x.both_atoms(y) {
                                slow!(self.call_unify(dst, x, y, false));
                            }
                            if x != y {
                                slow!(self.fail());
                            }
                            finish!(dst, Word::TRUE)
                        }

                        I::Add { dst, a, b } => compute!(dst, Arithmetic::Add, a, b),
                        I::Subtract { dst, a, b } => compute!(dst, Arithmetic::Subtract, a, b),
                        I::Multiply { dst, a, b } => compute!(dst, Arithmetic::Multiply, a, b),
                        I::Div { dst, a, b } => compute!(dst, Arithmetic::Div, a, b),
                        I::Mod { dst, a, b } => compute!(dst, Arithmetic::Mod, a, b),
                        I::Compute { dst, operation, a, b } => compute!(dst, operation, a, b),
                        I::AddAtom { dst, a, atom } => compute_with!(dst, Arithmetic::Add, a, atom),
                        I::MultiplyAtom { dst, a, atom } => compute_with!(dst, Arithmetic::Multiply, a, atom),
                        I::DivAtom { dst, a, atom } => compute_with!(dst, Arithmetic::Div, a, atom),
                        I::ModAtom { dst, a, atom } => compute_with!(dst, Arithmetic::Mod, a, atom),
                        I::Speculate { dst, operation, a, b, function } => {
                            match speculate(operation, r.get(a), r.get(b)) {
                                Some(result) => finish!(dst, result),
                                None => finish!(dst, suspend!(function, &[a, b])),
                            }
                        }
                        I::SpeculateAdd { dst, a, atom, function } => {
                            match speculate(Arithmetic::Add, r.get(a), Word::atom(atom)) {
                                Some(result) => finish!(dst, result),
                                None => finish!(dst, suspend!(function, &[a])),
                            }
                        }
                        I::Float { dst, primitive, a, b } => {
                            let (x, y) = (value!(a).as_boxed().float(), value!(b).as_boxed().float());
                            reserve!(2);
                            finish!(dst, r.hp.float(float_arithmetic(primitive, x, y)))
                        }
                        I::Ord { dst, src } => finish!(dst, Word::int(value!(src).code_point().into())),
                        I::Primitive { dst, primitive, args } => slow!(self.primitive(dst, primitive, args)),

                        I::Step { rule, args } => slow!(self.step(rule, args)),
                        I::Routine { routine, .. } => slow!(self.routine(routine)),
                    }
                };
                let cell = r.get(unevaluated).as_cell();
                let header = cell.header();
                if !header.is(Kind::Suspension) {
                    slow!(self.force(unevaluated));
                }
                r.push_frame(r.pc.op().link.with_result(unevaluated.0));
                self.enter::<OBSERVED>(&mut r, cell, header);
                called!()
            };
            self.return_value::<OBSERVED>(&mut r, result);
        }
    }

    #[inline(always)]
    fn copy_slots(&self, frame: Address, slots: SrcList, target: Address) {
        for (index, src) in self.executable.program.slots(slots).iter().enumerate() {
            target.set(index, frame.get(usize::from(src.0)));
        }
    }

    /// Copies arguments to above every slot, since their places may be one another's.
    #[inline(always)]
    fn stage_arguments(&self, frame: Address, args: SrcList) -> Address {
        let staged = frame.add(self.executable.frame_slots + 1);
        self.copy_slots(frame, args, staged);
        staged
    }

    #[inline(never)]
    fn routine(&mut self, routine: Routine) -> Progress {
        match routine {
            Routine::Halt => return Err(Box::new(Event::Answer)),
            Routine::Schedule => return self.schedule(),
            Routine::Narrow => return self.narrow(),
            Routine::Unify => return self.unify(),
            Routine::Normalize => return self.normalize(),
            Routine::EndSpawn => self.leave(Word::UNIT),
            Routine::EndAttempt => self.end_attempt(),
            Routine::EndCatch => self.end_catch(),
        }
        Ok(())
    }
}

/// The result of an operation, if it costs less than a suspension.
#[inline(always)]
fn speculate(operation: Arithmetic, mut x: Word, mut y: Word) -> Option<Word> {
    if !x.both_atoms(y) {
        (x, y) = (x.settled(), y.settled());
        if !x.both_atoms(y) {
            return None;
        }
    }
    small_arithmetic(operation, x, y)
}
