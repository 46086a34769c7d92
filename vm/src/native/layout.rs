//! Where generated code finds things: the bits of words, and the fields of the machine.

use std::mem::offset_of;

use crate::code::Op;
use crate::machine::Machine;
use crate::memory::Range;
use crate::state::{Attempts, ChoicePoint, Memo, Sharing, Sites, Stack, Trail, TrailEntry};

pub const WORD: i64 = 8;

pub const TAG_MASK: i64 = 0b111;
pub const CON: i64 = 0b001;
pub const CELL: i64 = 0b011;
pub const BOXED: i64 = 0b101;

pub const KIND_MASK: i64 = 0x7f;
pub const SIZE_SHIFT: i64 = 8;
pub const SIZE_MASK: i64 = 0xfff;
pub const STAMP_SHIFT: i64 = 20;
pub const STAMP_MASK: i64 = 0xf_ffff;
pub const INDEX_SHIFT: i64 = 40;
pub const MARK_SHIFT: i64 = 8;

/// From a frame to its link, and to the update frame below it.
pub const LINK: i64 = -WORD;
pub const UPDATE_FRAME: i64 = -2 * WORD;
/// The part of a link that tells its kind and, for a return, the size of the caller's frame.
pub const LINK_SIZE_MASK: i64 = 0xffff;
/// The bits of that part which only a return link has, and the one which only an underflow has.
pub const LINK_RETURN_MASK: i64 = 0xfff8;
pub const LINK_UNDERFLOW: i64 = 1;
pub const LINK_FRAME_SHIFT: i64 = 16;
pub const LINK_RESULT_SHIFT: i64 = 16;
pub const LINK_CODE_SHIFT: i64 = 32;

pub const OP_BYTES: i64 = size_of::<Op>() as i64;
pub const OP_HANDLER: i64 = offset_of!(Op, handler) as i64;
pub const OP_FIRST_SLOT: i64 = offset_of!(Op, slots) as i64;

pub const CHOICE_HEAP_TOP: i64 = offset_of!(ChoicePoint, heap_top) as i64;
pub const ENTRY_BYTES: usize = size_of::<TrailEntry>();
pub const ENTRY_CELL: i64 = offset_of!(TrailEntry, cell) as i64;
pub const ENTRY_OLD: i64 = offset_of!(TrailEntry, old) as i64;
pub const ENTRY_NEW: i64 = offset_of!(TrailEntry, new) as i64;

/// A field of the machine, by its offset.
#[derive(Clone, Copy)]
pub struct Field(pub usize);

pub const PC: Field = Field(offset_of!(Machine, regs.pc));
pub const FP: Field = Field(offset_of!(Machine, regs.fp));
pub const HP: Field = Field(offset_of!(Machine, regs.hp));
pub const FUEL: Field = Field(offset_of!(Machine, fuel));
pub const OPERAND: Field = Field(offset_of!(Machine, operand));
pub const HOST_STACK_LIMIT: Field = Field(offset_of!(Machine, host_stack_limit));
pub const HEAP_LIMIT: Field = Field(offset_of!(Machine, heap_limit));
pub const NURSERY_START: Field = Field(Machine::NURSERY + offset_of!(Range, start));
pub const NURSERY_END: Field = Field(Machine::NURSERY + offset_of!(Range, end));
pub const STACK_LIMIT: Field = Field(offset_of!(Machine, stack) + Stack::LIMIT);
pub const CHOICE_LIMIT: Field = Field(offset_of!(Machine, stack) + Stack::CHOICE_LIMIT);
pub const STACK_START: Field = Field(offset_of!(Machine, stack) + Stack::START);
pub const LONG_AT: Field = Field(offset_of!(Machine, sharing) + Sharing::LONG_AT);
pub const STRETCH: Field = Field(offset_of!(Machine, sharing) + Sharing::STRETCH);
pub const FLOOR: Field = Field(offset_of!(Machine, sharing) + Sharing::FLOOR);
pub const KEPT: Field = Field(offset_of!(Machine, sharing) + Sharing::KEPT);
pub const HAS_KEPT_LATELY: Field = Field(offset_of!(Machine, sharing) + Sharing::HAS_KEPT_LATELY);
pub const SHARES: Field = Field(offset_of!(Machine, sharing) + Sharing::IS_ON);
pub const NOW: Field = Field(offset_of!(Machine, sharing) + Sharing::NOW);
pub const FRESH_FROM: Field = Field(offset_of!(Machine, sharing) + Sharing::FRESH_FROM);
pub const IS_PROVISIONAL: Field = Field(offset_of!(Machine, sharing) + Sharing::IS_PROVISIONAL);
pub const CHOICE_COUNT: Field = Field(offset_of!(Machine, trail) + Trail::CHOICE_COUNT);
pub const CHOICE_CAPACITY: Field = Field(offset_of!(Machine, trail) + Trail::CHOICE_CAPACITY);
pub const FIRST_CHOICE: Field = Field(offset_of!(Machine, trail) + Trail::FIRST_CHOICE);
pub const TRAIL_LEN: Field = Field(offset_of!(Machine, trail) + Trail::LEN);
pub const TRAIL_CAPACITY: Field = Field(offset_of!(Machine, trail) + Trail::CAPACITY);
pub const CATCH_BARRIER: Field = Field(offset_of!(Machine, trail) + Trail::BARRIER);
pub const FLOOR_EPOCH: Field = Field(offset_of!(Machine, trail) + Trail::FLOOR_EPOCH);
pub const FIRST_TRAIL_ENTRY: Field = Field(offset_of!(Machine, trail) + Trail::FIRST_ENTRY);
pub const ATTEMPT_DEPTH: Field = Field(offset_of!(Machine, attempts) + Attempts::DEPTH);
/// Points to 16 bits for each instruction that attempts.
pub const ATTEMPT_CREDITS: Field = Field(offset_of!(Machine, attempts) + Attempts::CREDITS);
/// Zero unless there is one.
pub const DEPTH_BOUND: Field = Field(offset_of!(Machine, depth_bound));

pub const MEMO_MOMENT: Field = Field(offset_of!(Machine, memo) + Memo::MOMENT);
const MEMO_SITES: usize = offset_of!(Machine, memo) + offset_of!(Memo, sites);
pub const MEMO_HAS_ENTRIES: Field = Field(MEMO_SITES + Sites::HAS_ENTRIES);
pub const MEMO_POLLS: Field = Field(MEMO_SITES + Sites::POLLS);
pub const MEMO_FIRST_SITE: Field = Field(MEMO_SITES + Sites::FIRST_SITE);

#[cfg(test)]
mod tests {
    use nvm_bytecode::Entry;

    use super::*;
    use crate::code::Link;
    use crate::memory::{Header, Kind, Word};

    #[test]
    fn the_bits_are_those_of_words_and_links() {
        let tagged = |tag| Word(0x1000 + tag as u64);
        assert!(tagged(CON).is_con() && tagged(CELL).is_cell() && tagged(BOXED).is_boxed());

        let header = Header::partial(Entry(77), 5, 3).0.signed();
        let parts =
            [header >> SIZE_SHIFT & SIZE_MASK, header >> STAMP_SHIFT & STAMP_MASK, header >> INDEX_SHIFT];
        assert_eq!(parts, [5, 3, 77]);
        assert_eq!(header & KIND_MASK, Header::new(Kind::Partial, 0, 0).0.signed());

        let link = Link::to(9, 4).with_result(2).0.signed();
        let parts = [link & LINK_SIZE_MASK, link >> LINK_RESULT_SHIFT & 0xffff, link >> LINK_CODE_SHIFT];
        assert_eq!(parts, [5 * WORD, 2, 9 * OP_BYTES]);
        assert_eq!(Link::underflow(80).0.signed(), 80 << LINK_FRAME_SHIFT | LINK_UNDERFLOW);
        assert_eq!(Header::mark(7).0.signed() >> MARK_SHIFT, 7);
    }
}
