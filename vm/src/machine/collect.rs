//! Garbage collection as the machine sees it: the roots, the trail, and the limits.
//!
//! Copying loses the order of allocation, which told whether a cell is older than a choice point.
//! So a cell that leaves the nursery is stamped with an epoch, and so is each choice point. With
//! that, a collection drops the trail entries that served only as its remembered set, and
//! black-holes the suspensions under evaluation that backtracking cannot bring back.

use super::choice::{ChoicePoint, TrailEntry};
use super::stack::{Continuation, Waiting};
use super::{Machine, Progress};
use crate::memory::{Address, Collector, Header, Kind, Stamps, Word};
use crate::outcome::Limit;

#[derive(Default)]
pub(super) struct Epoch {
    current: usize,
    /// Cells with an earlier stamp were below the floor, and count as older than any choice point.
    floor: usize,
    collections: usize,
}

impl Machine {
    #[inline(always)]
    pub fn has_room(&self, words: usize) -> bool {
        self.regs.hp.0.add(words) <= self.heap_limit
    }

    /// Makes room for so many words. Afterwards only the stack and `roots` hold valid pointers.
    #[inline(always)]
    pub fn reserve(&mut self, words: usize) -> Progress {
        if self.has_room(words) { Ok(()) } else { self.collect(words) }
    }

    /// Whether backtracking to the choice point may bring the cell back into use.
    #[inline(always)]
    pub(super) fn is_older(&self, cell: Address, header: Header, choice: &ChoicePoint) -> bool {
        match self.heap.nursery().contains(cell) {
            true => cell < choice.heap_top.max(self.floor),
            false => {
                self.floor > self.heap.nursery().start
                    || header.stamp() < choice.heap_top.0.max(self.epoch.floor)
            }
        }
    }

    pub(super) fn set_heap_limit(&mut self, needed: usize) {
        // With no room to spare, the next allocation point collects again.
        self.heap_limit =
            if cfg!(feature = "checked") { self.regs.hp.0.add(needed) } else { self.heap.nursery().end };
    }

    /// Makes the next allocation collect.
    pub(super) fn request_collection(&mut self) {
        self.heap_limit = self.heap.nursery().start;
    }

    /// No term without a cycle has more constructors than this.
    pub fn heap_words(&self) -> usize {
        self.heap.retained_words() + self.heap.nursery().words() + self.executable.constant_range().words()
    }

    fn root_words(&self) -> usize {
        self.stack_words() + 4 * self.choices.len() + 3 * self.trail.len()
    }

    pub(super) fn settle_account(&mut self) {
        let stacks = self.stack.range().words() + 4 * self.choices.len() + 3 * self.trail.len();
        self.charge.set(
            size_of::<Machine>() / 8 + stacks + self.heap.nursery().words() + self.heap.retained_words(),
        );
    }

    /// Collects, and leaves room for `needed` words.
    #[inline(never)]
    pub fn collect(&mut self, needed: usize) -> Progress {
        self.context.require_room_for(needed.saturating_sub(self.charge.words()))?;
        self.epoch.collections += 1;
        let stress = cfg!(feature = "checked") && self.epoch.collections.is_multiple_of(64);
        let major = self.heap.wants_major() || self.searches.wants_major() || stress;
        self.collect_once(major, needed)?;
        if !self.context.has_room_for(0) {
            if !major {
                self.collect_once(true, needed)?;
            }
            // With almost all of the heap live, the run would do nothing but collect.
            if !self.context.has_room_for(self.charge.words() / 16) {
                return Err(Limit::Heap.into());
            }
        }
        Ok(())
    }

    fn collect_once(&mut self, major: bool, needed: usize) -> Progress {
        let top = self.regs.hp.0;
        self.observe_collection(top.words_from(self.heap.nursery().start));
        let marked = self.undo_trail(major);
        self.black_hole();
        let ceiling = (self.context.heap_limit_words() / 8).max(1 << 10);
        let mut nursery_words = self.heap.ideal_nursery(self.root_words(), ceiling).max(needed);
        if cfg!(feature = "checked") {
            nursery_words = self.heap.nursery().words().max(needed);
        }
        let stamps = self.advance_epoch();
        let spaces = self.heap.begin_collection(major, top, nursery_words)?;
        let executable = self.executable.clone();
        let mut collector = Collector::new(&executable, spaces, stamps);
        let notes = self.lift_notes(&collector);
        self.forward_roots(&mut collector);
        collector.trace(&mut self.heap);
        self.put_notes_back(notes);
        self.searches.sweep(&collector.searches, major);
        collector.finish(&mut self.heap);
        self.redo_trail(&marked);
        let start = self.heap.nursery().start;
        (self.regs.hp.0, self.floor, self.boundary) = (start, start, start);
        self.set_heap_limit(needed);
        self.settle_account();
        Ok(())
    }

    /// Drops the entries that no choice point needs and undoes the others, which then hold the
    /// values. Tells which of those cells were marked.
    fn undo_trail(&mut self, major: bool) -> Vec<bool> {
        let mut marked = vec![];
        // The choice points before `next` are older than the entry.
        let (mut kept, mut next) = (0, 0);
        for position in 0..=self.trail.len() {
            while let Some(choice) = self.choices.get_mut(next).filter(|choice| choice.trail_len == position)
            {
                choice.trail_len = kept;
                next += 1;
            }
            let Some(&entry) = self.trail.get(position) else { break };
            let TrailEntry { cell, old, new } = entry;
            if next > 0 && self.is_older(cell, old, &self.choices[next - 1]) {
                marked.push(cell.header().is(Kind::Mark));
                cell.set(0, old.0);
                self.trail[kept] = entry;
                kept += 1;
            } else {
                cell.set(0, new);
                if !major && !self.heap.is_young(cell) {
                    self.heap.remembered.push(cell);
                }
            }
        }
        self.trail.truncate(kept);
        marked
    }

    fn redo_trail(&mut self, marked: &[bool]) {
        for (position, (entry, &marked)) in self.trail.iter_mut().zip(marked).enumerate() {
            entry.old = entry.cell.header();
            entry.cell.set(0, if marked { Header::mark(position).0 } else { entry.new });
        }
    }

    /// The top frame of each segment of the stack, with the address at which it goes on.
    fn segments(&self) -> impl Iterator<Item = (Address, u32)> {
        let stack = self.stack.range().start;
        let frozen =
            self.choices.iter().map(move |choice| (Address(stack.0 + choice.frame), choice.alternative));
        let all = frozen.chain([(self.regs.fp, self.regs.pc)]);
        all.map(|(fp, pc)| (fp, self.executable.address(pc)))
    }

    /// Drops the arguments of the suspensions under evaluation: `length [1 ..]` must not hold its list.
    fn black_hole(&self) {
        for (index, (top, _)) in self.segments().enumerate() {
            let choice = index.checked_sub(1).map(|before| &self.choices[before]);
            for frame in Continuation::segment(top) {
                let Waiting::Update { fp, .. } = frame else { continue };
                let (cell, header) = (fp.get(0).as_cell(), fp.get(0).as_cell().header());
                if !header.0.is_header() {
                    fp.set(0, Word::cell(self.executable.spent_cell()));
                } else if !choice.is_some_and(|choice| self.is_older(cell, header, choice)) {
                    cell.set(0, Header::new(Kind::BlackHole, 0, header.index()).with_stamp(header.stamp()).0);
                }
            }
        }
    }

    /// Stamps the choice points that have been made since the last collection.
    fn advance_epoch(&mut self) -> Stamps {
        let nursery = self.heap.nursery().start;
        let below = self.epoch.current;
        let floor_rose = self.floor > nursery;
        if floor_rose || self.choices.last().is_some_and(|newest| newest.heap_top >= nursery) {
            self.epoch.current += 1;
        }
        if floor_rose {
            self.epoch.floor = self.epoch.current;
        }
        for choice in self.choices.iter_mut().rev().take_while(|choice| choice.heap_top >= nursery) {
            choice.heap_top = Address(self.epoch.current);
        }
        // Once the stamps have run out, every cell counts as older, which is safe.
        let stamp = |epoch: usize| epoch.min(Header::MAX_STAMP);
        Stamps { boundary: self.boundary, below: stamp(below), above: stamp(self.epoch.current) }
    }

    fn forward_roots(&mut self, collector: &mut Collector<'_>) {
        for entry in &mut self.trail {
            entry.cell = collector.forward_cell(entry.cell);
        }
        for frame in self.segments().flat_map(|(top, _)| Continuation::segment(top)) {
            if let Waiting::Update { fp, .. } = frame {
                fp.set(0, Word::cell(collector.forward_cell(fp.get(0).as_cell())));
            }
        }
        for (top, address) in self.segments() {
            self.executable.live(address).for_each(|slot| top.set(slot, collector.forward(top.get(slot))));
            for frame in Continuation::segment(top) {
                if let Waiting::Call { fp, link } = frame {
                    let live = self.executable.live(link.address()).filter(|&slot| slot != link.result());
                    live.for_each(|slot| fp.set(slot, collector.forward(fp.get(slot))));
                }
            }
        }
        for word in self.trail.iter_mut().map(|entry| &mut entry.new).chain(&mut self.roots) {
            *word = collector.forward(*word);
        }
    }
}
