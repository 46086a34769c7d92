//! Pieces, the units of generated code, and how control passes between them.
//!
//! A piece has one way in, and covers what can be reached from there within a function. All pieces take
//! their operands in the same registers as the interpreter's handlers, so either can jump to the other:
//!
//! ```text
//!               first     second    third  fourth  further
//! handler       machine   pc        fp     hp
//! Resume        machine   pc        fp     hp
//! Call          argument  argument  fp     hp      two more arguments, and unboxed floats
//! Suspension    cell      header    fp     hp
//! Closure       closure   argument  fp     hp      two more arguments
//! Return        value     callee    fp     hp
//! ```
//!
//! All give back a *token*, `hp`, `fp` and a value. The token of a return is the complement of the
//! returning frame's link, and so is negative. A handler gives back just its slow path, which is positive.

use fxhash::FxHashMap;
use nvm_bytecode::{Entry, MAX_APPLIED, Program};

use super::source::Source;
use crate::code::Link;

/// The words that a call passes in registers, besides `fp` and `hp`.
pub const REGISTER_ARGUMENTS: usize = 4;

/// The token of a failure, whose value is the `pc`. No link has its complement.
pub const FAILURE: i64 = !3;

/// The bit in which a token differs if its value is a float without a box. No return link has it.
pub const FLOAT_RESULT: i64 = 4;

pub fn token(link: Link) -> i64 {
    !link.0.signed()
}

/// The floats that a function is passed, or may return, without a box.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Unboxed {
    /// A bit for each of the first eight.
    arguments: u8,
    result: bool,
}

impl Unboxed {
    pub fn those(is_unboxed: impl Fn(usize) -> bool, result: bool) -> Unboxed {
        Unboxed { arguments: (0..8).filter(|&index| is_unboxed(index)).map(|index| 1 << index).sum(), result }
    }

    pub fn has(self, index: usize) -> bool {
        index < 8 && self.arguments >> index & 1 == 1
    }

    pub fn has_result(self) -> bool {
        self.result
    }

    /// Of the arguments.
    pub fn count(self) -> usize {
        self.arguments.count_ones() as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Piece {
    /// A function, for those who call it by name. The caller has made room to box the floats.
    Call(Entry, Unboxed),
    /// A function as the code of a suspension, whose update frame has been pushed.
    Suspension(Entry),
    /// A function as the code of a partial application that lacks so many arguments.
    Closure(Entry, usize),
    /// The handler of the op at that address.
    Resume(u32),
    /// Goes on in a copy, at `fp`, of the protected frame that its callee's link goes to.
    Return(Link),
    Stub(Stub),
}

/// Code that all functions share.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Stub {
    /// Runs the machine's handler on behalf of the interpreter's loop, and deals with every token.
    Gate,
    /// Evaluates a cell that is no plain suspension, for an instruction that needs its value.
    Force,
    /// Evaluates any cell in place of the running frame.
    Enter,
    /// Returns a value through update frames.
    Update,
    /// Goes on with that at a protected frame, which is its second operand.
    UpdateProtected,
    /// Both, where an update is to outlast backtracking or the trail is full.
    UpdateSlowly,
    /// Stands in for a `Closure` where the partial application may lack another number of arguments.
    Apply(usize),
    /// These stand in for pieces that have not been compiled.
    InterpretSuspension,
    InterpretClosure(usize),
    InterpretReturn,
    /// The same, and it finds out which returns are hot.
    CountReturn,
}

/// Where code finds pieces that it does not know. Each table has an entry for every address.
#[derive(Clone, Copy)]
pub enum Table {
    Suspensions,
    Returns,
    /// For so many arguments.
    Closures(usize),
}

impl Table {
    pub const COUNT: usize = 2 + MAX_APPLIED;

    pub fn number(self) -> usize {
        match self {
            Table::Suspensions => 0,
            Table::Returns => 1,
            Table::Closures(arguments) => 1 + arguments,
        }
    }
}

/// The pieces that differ only in how they are entered.
#[derive(Default)]
pub struct Variants {
    /// For each function, the choices of unboxed arguments that it is called with.
    calls: FxHashMap<Entry, Vec<Unboxed>>,
    /// For each address, the latest link to it that has a piece.
    returns: FxHashMap<u32, Link>,
}

impl Variants {
    const MOST_CALLS: usize = 6;

    pub fn of(&self, function: Entry) -> impl Iterator<Item = Unboxed> {
        self.calls.get(&function).into_iter().flatten().copied()
    }

    /// That choice or, if the function has too many, none.
    pub fn admit(&mut self, function: Entry, unboxed: Unboxed) -> Unboxed {
        let known = self.calls.entry(function).or_default();
        if unboxed != Unboxed::default() && !known.contains(&unboxed) && known.len() < Variants::MOST_CALLS {
            known.push(unboxed);
        }
        if known.contains(&unboxed) { unboxed } else { Unboxed::default() }
    }

    /// The piece for a link takes the table's entry, and passes other links on to the one that had it.
    pub fn other_return(&mut self, link: Link) -> Piece {
        self.returns.insert(link.address(), link).map_or(Piece::Stub(Stub::CountReturn), Piece::Return)
    }
}

/// Where a call puts an argument.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    /// The function does not read it.
    Nowhere,
    Register,
    FloatRegister,
    Frame,
}

pub fn places(source: &Source, function: Entry, unboxed: Unboxed) -> Vec<Place> {
    let (mut places, mut registers) = (vec![Place::Nowhere; source.arity(function)], 0..REGISTER_ARGUMENTS);
    for slot in source.live(function.0) {
        places[slot] = match unboxed.has(slot) {
            true => Place::FloatRegister,
            false => registers.next().map_or(Place::Frame, |_| Place::Register),
        };
    }
    places
}

impl Piece {
    /// What a profiler shows.
    pub fn name(self, program: &Program) -> String {
        let name = |address: u32| &program.function_at(address).name;
        match self {
            Piece::Call(function, unboxed) if unboxed == Unboxed::default() => name(function.0).clone(),
            Piece::Call(function, Unboxed { arguments, result }) => {
                format!("{} [floats {arguments:b}{}]", name(function.0), if result { ", result" } else { "" })
            }
            Piece::Suspension(function) => format!("{} [suspended]", name(function.0)),
            Piece::Closure(function, arguments) => format!("{} [applied to {arguments}]", name(function.0)),
            Piece::Resume(address) => format!("{} [at {address}]", name(address)),
            Piece::Return(link) => format!("{} [return to {}]", name(link.address()), link.address()),
            Piece::Stub(stub) => format!("<{stub:?}>"),
        }
    }
}
