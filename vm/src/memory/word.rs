//! The tagged word, and the header that starts every object.
//!
//! ```text
//! ...00  integer, 62 bits         .001  pointer to a constructor
//! ..010  character                .011  pointer to a cell
//! ..110  nullary constructor      .101  pointer to any other object
//!                                 .111  header
//! ```
//!
//! A cell is a suspension or a variable. Evaluating or binding it overwrites its header with the
//! value, so one load tells whether it has one, and one store undoes the update.

use nvm_bytecode::{Atom, ConId, Entry, MAX_VARIABLE_NAMES};

use super::{Address, Object};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Word(pub u64);

const CON: u64 = 0b001;
const CHAR: u64 = 0b010;
const CELL: u64 = 0b011;
const BOXED: u64 = 0b101;
const HEADER: u64 = 0b111;

impl Word {
    pub const ZERO: Word = Word(0);
    pub const FALSE: Word = Word::nullary(ConId::FALSE);
    pub const TRUE: Word = Word::nullary(ConId::TRUE);
    pub const NIL: Word = Word::nullary(ConId::NIL);
    pub const UNIT: Word = Word::nullary(ConId::UNIT);
    /// What the checked build fills dead memory with.
    pub const POISON: Word = Word(0xdead_dead_dead_deff);

    #[inline(always)]
    pub const fn atom(atom: Atom) -> Word {
        Word(atom.bits())
    }

    #[inline(always)]
    pub const fn nullary(con: ConId) -> Word {
        Word::atom(Atom::con(con))
    }

    pub fn bool(value: bool) -> Word {
        if value { Word::TRUE } else { Word::FALSE }
    }

    /// For numbers that are known to fit 62 bits.
    #[inline(always)]
    pub const fn int(value: i64) -> Word {
        Word((value << 2) as u64)
    }

    #[inline(always)]
    pub const fn count(value: usize) -> Word {
        Word::int(value as i64)
    }

    #[inline(always)]
    pub fn char(value: char) -> Word {
        Word::atom(Atom::char(value))
    }

    #[inline(always)]
    pub fn con(object: Object) -> Word {
        Word(object.address().0 as u64 + CON)
    }

    #[inline(always)]
    pub fn cell(object: Object) -> Word {
        Word(object.address().0 as u64 + CELL)
    }

    #[inline(always)]
    pub fn boxed(object: Object) -> Word {
        Word(object.address().0 as u64 + BOXED)
    }

    #[inline(always)]
    pub fn is_atom(self) -> bool {
        self.0 & 1 == 0
    }

    #[inline(always)]
    pub fn both_atoms(self, other: Word) -> bool {
        (self.0 | other.0) & 1 == 0
    }

    #[inline(always)]
    fn has_tag(self, tag: u64) -> bool {
        self.0.wrapping_sub(tag) & 7 == 0
    }

    #[inline(always)]
    pub fn is_small_int(self) -> bool {
        self.0 & 0b11 == 0
    }

    #[inline(always)]
    pub fn is_char(self) -> bool {
        self.has_tag(CHAR)
    }

    #[inline(always)]
    pub fn is_con(self) -> bool {
        self.has_tag(CON)
    }

    #[inline(always)]
    pub fn is_cell(self) -> bool {
        self.has_tag(CELL)
    }

    #[inline(always)]
    pub fn is_boxed(self) -> bool {
        self.has_tag(BOXED)
    }

    #[inline(always)]
    pub fn is_header(self) -> bool {
        self.has_tag(HEADER)
    }

    /// Whether the content of a cell is neither a header nor a pointer to a further cell.
    #[inline(always)]
    pub fn is_value(self) -> bool {
        !self.0 & 0b011 != 0
    }

    #[inline(always)]
    pub fn as_atom(self) -> Atom {
        Atom::from_bits(self.0)
    }

    /// The bits as a number: atoms of one type compare like these, and integers add like them.
    #[inline(always)]
    pub fn signed(self) -> i64 {
        self.0 as i64
    }

    #[inline(always)]
    pub fn as_int(self) -> i64 {
        self.signed() >> 2
    }

    #[inline(always)]
    pub fn as_count(self) -> usize {
        self.as_int() as usize
    }

    #[inline(always)]
    pub fn code_point(self) -> u32 {
        (self.0 >> 3) as u32
    }

    pub fn as_char(self) -> char {
        char::from_u32(self.code_point()).unwrap_or(char::REPLACEMENT_CHARACTER)
    }

    /// The object that a pointer of any kind points to.
    #[inline(always)]
    pub fn object(self) -> Object {
        Object(Address((self.0 & !7) as usize))
    }

    // With the tag known, the subtraction folds into the access that follows.
    #[inline(always)]
    pub fn as_con(self) -> Object {
        self.untag(CON)
    }

    #[inline(always)]
    pub fn as_cell(self) -> Object {
        self.untag(CELL)
    }

    #[inline(always)]
    pub fn as_boxed(self) -> Object {
        self.untag(BOXED)
    }

    #[inline(always)]
    fn untag(self, tag: u64) -> Object {
        Object(Address(self.0.wrapping_sub(tag) as usize))
    }

    /// A pointer of the same kind to another address.
    #[inline(always)]
    pub fn moved_to(self, address: Address) -> Word {
        Word(address.0 as u64 | self.0 & 7)
    }

    /// The constructor of a nullary constructor or of a pointer to one with fields.
    #[inline(always)]
    pub fn constructor(self) -> ConId {
        ConId(if self.is_atom() { Header(self).index() } else { self.as_con().header().index() })
    }
}

/// What an object is. The comments give the header's index, then the words after the header.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(u8)]
pub enum Kind {
    /// A cell. The function's entry; the arguments.
    Suspension,
    /// A cell: an evaluation that was stopped. Where to go on; the top frame's offset, the frames.
    Frozen,
    /// A cell: a suspension under evaluation whose arguments have been dropped.
    BlackHole,
    /// A cell. The name and, above it, the rank.
    Variable,
    /// A cell: a variable. The name; the list of threads that wait for it.
    Awaited,
    /// A cell: a variable of the machine that this one was started from. Its number there.
    Foreign,
    /// A cell: a variable of a functional pattern that has been matched. The term.
    Claim,
    /// A cell whose value depends on a choice, in shared mode. The rest of the header is the
    /// position of the trail entry that holds the value.
    Mark,
    /// The constructor; the fields.
    Con,
    /// The function's entry; the arguments. The stamp is the number of missing arguments.
    Partial,
    /// An `IORef`. The content.
    Ref,
    /// The position in the machine's table of searches; a record of the foreign variables.
    Search,
    /// The bits.
    Float,
    /// 1 if negative; the number of limbs, the limbs.
    BigInt,
    /// The bytes of padding; the number of words, UTF-8.
    Text,
}

const KINDS: [Kind; 16] = {
    use Kind::*;
    [
        Suspension, Frozen, BlackHole, Variable, Awaited, Foreign, Claim, Mark, Con, Partial, Ref, Search,
        Float, BigInt, Text, Text,
    ]
};

/// `index:24 stamp:20 size:12 undone:1 kind:4 111`
///
/// The stamp of a cell outside the nursery says which choice points are older than the cell. That of a
/// constructor has the flags that say that it is ground.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Header(pub Word);

impl Header {
    pub const MAX_STAMP: usize = (1 << 20) - 1;
    const UNDONE: u64 = 1 << 7;
    const GROUND: u64 = 1 << 20;
    const FOR_NOW: u64 = 1 << 21;

    #[inline(always)]
    pub const fn new(kind: Kind, size: usize, index: u32) -> Header {
        Header(Word((index as u64) << 40 | (size as u64) << 8 | (kind as u64) << 3 | HEADER))
    }

    #[inline(always)]
    pub const fn con(con: ConId, size: usize) -> Header {
        Header::new(Kind::Con, size, con.0)
    }

    #[inline(always)]
    pub fn partial(function: Entry, size: usize, missing: usize) -> Header {
        Header::new(Kind::Partial, size, function.0).with_stamp(missing)
    }

    pub fn mark(trail_position: usize) -> Header {
        Header(Word(Header::new(Kind::Mark, 0, 0).0.0 | (trail_position as u64) << 8))
    }

    pub fn trail_position(self) -> usize {
        (self.0.0 >> 8) as usize
    }

    #[inline(always)]
    pub fn kind(self) -> Kind {
        KINDS[(self.0.0 >> 3) as usize & 15]
    }

    /// Whether any word is a header of that kind.
    #[inline(always)]
    pub fn is(self, kind: Kind) -> bool {
        self.0.0 & 0x7f == (kind as u64) << 3 | HEADER
    }

    /// Whether the words after the header are not to be followed.
    #[inline(always)]
    pub fn is_raw(self) -> bool {
        self.0.0 & 0x7f >= (Kind::Float as u64) << 3
    }

    pub fn is_number(self) -> bool {
        self.is(Kind::Float) || self.is(Kind::BigInt)
    }

    #[inline(always)]
    pub fn size(self) -> usize {
        (self.0.0 >> 8) as usize & 0xfff
    }

    #[inline(always)]
    pub fn index(self) -> u32 {
        (self.0.0 >> 40) as u32
    }

    #[inline(always)]
    pub fn stamp(self) -> usize {
        (self.0.0 >> 20) as usize & Header::MAX_STAMP
    }

    #[inline(always)]
    pub fn with_stamp(self, stamp: usize) -> Header {
        Header(Word(self.0.0 & !((Header::MAX_STAMP as u64) << 20) | (stamp as u64) << 20))
    }

    /// Whether both are of one kind, size and index.
    #[inline(always)]
    pub fn is_like(self, other: Header) -> bool {
        Header(Word(self.0.0 ^ other.0.0)).with_stamp(0).0 == Word::ZERO
    }

    /// Whether a constructor holds nothing but constructors and numbers, all evaluated.
    #[inline(always)]
    pub fn is_ground(self) -> bool {
        self.0.0 & Header::GROUND != 0
    }

    /// Whether it does so only until backtracking.
    #[inline(always)]
    pub fn is_ground_for_now(self) -> bool {
        self.0.0 & Header::FOR_NOW != 0
    }

    pub fn ground(self) -> Header {
        Header(Word(self.0.0 | Header::GROUND))
    }

    pub fn ground_for_now(self) -> Header {
        Header(Word(self.0.0 | Header::GROUND | Header::FOR_NOW))
    }

    /// The header for a copy in the nursery, whose fields may differ.
    pub fn for_copy(self) -> Header {
        if self.is(Kind::Partial) { self } else { self.with_stamp(0) }
    }

    /// For a frozen cell that is under evaluation below another thread.
    #[inline(always)]
    pub fn occupied(self) -> Header {
        Header(Word(self.0.0 | Header::new(Kind::Frozen, 0, 1).0.0))
    }

    #[inline(always)]
    pub fn may_be_occupied(self) -> bool {
        self.is(Kind::Frozen) && self.index() != 0 || self.is(Kind::BlackHole)
    }

    pub fn variable_name(self) -> u32 {
        self.index() % MAX_VARIABLE_NAMES as u32
    }

    pub fn with_variable_name(self, name: u32) -> Header {
        Header(Word(self.0.0 ^ u64::from(self.variable_name() ^ name) << 40))
    }

    /// About the length of the longest chain of bindings that ends in a variable.
    pub fn rank(self) -> u32 {
        self.index() / MAX_VARIABLE_NAMES as u32
    }

    pub fn with_next_rank(self) -> Header {
        Header(Word(self.0.0.checked_add((MAX_VARIABLE_NAMES as u64) << 40).unwrap_or(self.0.0)))
    }

    /// Whether backtracking has undone a finished evaluation. Kept up only while observing.
    pub fn was_undone(self) -> bool {
        self.0.0 & Header::UNDONE != 0
    }

    pub fn undone(self) -> Header {
        Header(Word(self.0.0 | Header::UNDONE))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn header_fields_do_not_overlap() {
        let header =
            Header::new(Kind::Text, 0xfff, 0xff_ffff).with_stamp(Header::MAX_STAMP).with_stamp(5).undone();
        assert_eq!(
            (header.kind(), header.size(), header.index(), header.stamp()),
            (Kind::Text, 0xfff, 0xff_ffff, 5)
        );
        assert!(header.0.is_header() && header.is(Kind::Text) && header.is_raw() && header.was_undone());
    }

    #[test]
    fn the_table_of_kinds_follows_their_declaration() {
        for (position, kind) in KINDS[..15].iter().enumerate() {
            assert_eq!(*kind as usize, position);
        }
    }

    #[test]
    fn only_values_end_a_chain_of_cells() {
        let address = Object(Address(0x1000));
        for value in [Word::int(-3), Word::char('x'), Word::NIL, Word::con(address), Word::boxed(address)] {
            assert!(value.is_value());
        }
        assert!(!Word::cell(address).is_value() && !Header::con(ConId::CONS, 2).0.is_value());
    }
}
