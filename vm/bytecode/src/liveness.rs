//! Which slots each instruction, or one after it, may read.
//!
//! The collector follows only those, so a dead slot retains nothing, and a callee's frame starts
//! just above them. The code generator uses the same sets to assign slots. Jumps go forwards only, which makes one backward pass enough.

use crate::{Flow, Program, Role};

#[derive(Clone)]
pub struct Liveness {
    first: usize,
    /// By address: where its bits start in `bits`, and how many words they take.
    places: Vec<(u32, u32)>,
    bits: Vec<u64>,
    frame_slots: usize,
}

/// Slot numbers in ascending order.
#[derive(Clone)]
pub struct LiveSlots<'a> {
    current: u64,
    base: usize,
    rest: &'a [u64],
}

impl Liveness {
    /// For the code from the start of a function on.
    pub fn of(program: &Program, first: usize) -> Liveness {
        let places = vec![(0, 0); program.code.len() - first];
        let mut liveness = Liveness { first, places, bits: vec![], frame_slots: 0 };
        let mut live = vec![];
        for address in (first..program.code.len()).rev() {
            liveness.step_back(program, address, &mut live);
            while live.last() == Some(&0) {
                live.pop();
            }
            liveness.places[address - first] = (liveness.bits.len() as u32, live.len() as u32);
            liveness.bits.extend_from_slice(&live);
        }
        liveness
    }

    /// Turns the live slots after the instruction into those before it.
    fn step_back(&mut self, program: &Program, address: usize, live: &mut Vec<u64>) {
        let mut instruction = program.code[address];
        if instruction.flow() == Flow::Ends {
            live.clear();
        }
        let mut remove = |slot: u16| {
            let slot = usize::from(slot);
            self.frame_slots = self.frame_slots.max(slot + 1);
            if let Some(word) = live.get_mut(slot / 64) {
                *word &= !(1 << (slot % 64));
            }
        };
        instruction.for_each_operand(&mut |role| match role {
            Role::Dst(dst) => remove(dst.0),
            Role::DstList(list) => program.slots(list.0).iter().for_each(|dst| remove(dst.0)),
            _ => {}
        });
        instruction.for_each_operand(&mut |role| match role {
            Role::Src(src) => insert(live, src.0),
            Role::SrcList(list) => program.slots(*list).iter().for_each(|src| insert(live, src.0)),
            Role::Label(label) => self.add_those_at(label.0, live),
            Role::Table(table) => {
                let table = &program.tables[table.0 as usize];
                table.cases.iter().for_each(|(_, label)| self.add_those_at(label.0, live));
                self.add_those_at(table.otherwise.0, live);
            }
            _ => {}
        });
    }

    fn add_those_at(&self, address: u32, live: &mut Vec<u64>) {
        let other = self.bits_at(address as usize);
        live.resize(live.len().max(other.len()), 0);
        live.iter_mut().zip(other).for_each(|(word, other)| *word |= other);
    }

    #[inline(always)]
    fn bits_at(&self, address: usize) -> &[u64] {
        let (start, len) = self.places[address - self.first];
        &self.bits[start as usize..][..len as usize]
    }

    #[inline(always)]
    pub fn at(&self, address: usize) -> LiveSlots<'_> {
        let (&current, rest) = self.bits_at(address).split_first().unwrap_or((&0, &[]));
        LiveSlots { current, base: 0, rest }
    }

    /// One more than the highest slot that is written.
    pub fn frame_slots(&self) -> usize {
        self.frame_slots
    }
}

fn insert(live: &mut Vec<u64>, slot: u16) {
    let slot = usize::from(slot);
    live.resize(live.len().max(slot / 64 + 1), 0);
    live[slot / 64] |= 1 << (slot % 64);
}

impl LiveSlots<'_> {
    /// For slots that have not been iterated over.
    #[inline]
    pub fn contains(&self, slot: usize) -> bool {
        let word = if slot < 64 { Some(&self.current) } else { self.rest.get(slot / 64 - 1) };
        word.is_some_and(|word| word >> (slot % 64) & 1 == 1)
    }

    /// One more than the highest live slot.
    #[inline]
    pub fn extent(&self) -> usize {
        let last = self.rest.last().unwrap_or(&self.current);
        self.base + 64 * (self.rest.len() + 1) - last.leading_zeros() as usize
    }
}

impl Iterator for LiveSlots<'_> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        while self.current == 0 {
            (self.current, self.rest) = self.rest.split_first().map(|(first, rest)| (*first, rest))?;
            self.base += 64;
        }
        let slot = self.base + self.current.trailing_zeros() as usize;
        self.current &= self.current - 1;
        Some(slot)
    }
}
