//! Packing a function's values into few slots, so that frames and choice points are small.
//!
//! Each value is written before it is read, in the order of the code, so it is enough to give it the
//! lowest slot that no other live value has. The result of a case is written in several branches,
//! but the same values are live at each of those writes.

use nvm_bytecode::{Flow, Liveness, Program, Role};

/// Renames the slots of the code from `start` on, and gives the number that it then needs.
pub(super) fn pack(code: &mut Program, start: usize, values: usize, arity: usize) -> usize {
    let liveness = Liveness::of(code, start);
    let mut slot_of: Vec<Option<u16>> =
        (0..values).map(|value| (value < arity).then_some(value as u16)).collect();
    let (mut needed, mut taken) = (arity, vec![]);
    for address in start..code.code.len() {
        let instruction = &mut code.code[address];
        taken.clear();
        taken.resize(needed, false);
        if instruction.flow() != Flow::Ends {
            liveness
                .at(address + 1)
                .filter_map(|value| slot_of[value])
                .for_each(|slot| taken[usize::from(slot)] = true);
        }
        instruction.for_each_operand(&mut |role| match role {
            Role::Src(src) => src.0 = slot_of[usize::from(src.0)].unwrap_or(0),
            Role::SrcList(list) => {
                for src in &mut code.slot_lists[list.start as usize..][..usize::from(list.len)] {
                    src.0 = slot_of[usize::from(src.0)].unwrap_or(0);
                }
            }
            Role::Dst(dst) => {
                dst.0 = *slot_of[usize::from(dst.0)].get_or_insert_with(|| {
                    let slot = taken.iter().position(|taken| !taken).unwrap_or(taken.len());
                    needed = needed.max(slot + 1);
                    taken.resize(needed, false);
                    taken[slot] = true;
                    slot as u16
                });
            }
            _ => {}
        });
    }
    needed
}
