//! The one thing that we read from a SPIR-V module: how many clip distances it writes.

use std::collections::HashMap;

use super::Elements;

pub(super) const MAGIC: u32 = 0x0723_0203;
pub(super) const HEADER_WORDS: usize = 5;

const OP_CAPABILITY: u32 = 17;
const OP_TYPE_ARRAY: u32 = 28;
const OP_TYPE_STRUCT: u32 = 30;
const OP_TYPE_POINTER: u32 = 32;
const OP_CONSTANT: u32 = 43;
const OP_VARIABLE: u32 = 59;
const OP_DECORATE: u32 = 71;
const OP_MEMBER_DECORATE: u32 = 72;

const CAN_CLIP: u32 = 32;
const BUILT_IN: u32 = 11;
const CLIP_DISTANCE: u32 = 3;
const OUTPUT: u32 = 3;

pub(super) fn clip_distances(module: &[u32]) -> Elements {
    // Compilers declare the array in every vertex shader, and the capability only where it is used.
    if !instructions(module).any(|instruction| instruction == (OP_CAPABILITY, &[CAN_CLIP])) {
        return Elements::NONE;
    }
    // Each of these maps an id to what its instruction says of it.
    let mut constants = HashMap::new();
    let mut lengths = HashMap::new();
    let mut pointees = HashMap::new();
    let mut members = HashMap::new();
    // The member, for a block.
    let mut decorated = HashMap::new();
    let mut used = Elements::NONE;
    for instruction in instructions(module) {
        match instruction {
            (OP_DECORATE, &[id, BUILT_IN, CLIP_DISTANCE]) => _ = decorated.insert(id, 0),
            (OP_MEMBER_DECORATE, &[id, member, BUILT_IN, CLIP_DISTANCE]) => _ = decorated.insert(id, member as usize),
            (OP_CONSTANT, &[_, id, value]) => _ = constants.insert(id, value),
            (OP_TYPE_ARRAY, &[id, _, length]) => _ = lengths.insert(id, length),
            (OP_TYPE_STRUCT, &[id, ref types @ ..]) => _ = members.insert(id, types),
            (OP_TYPE_POINTER, &[id, OUTPUT, pointee]) => _ = pointees.insert(id, pointee),
            (OP_VARIABLE, &[pointer, id, OUTPUT, ..]) => {
                let Some(own_type) = pointees.get(&pointer) else { continue };
                let array = match decorated.get(own_type) {
                    Some(member) => members.get(own_type).and_then(|types| types.get(*member)),
                    None if decorated.contains_key(&id) => Some(own_type),
                    None => continue,
                };
                let length = array.and_then(|array| constants.get(lengths.get(array)?));
                used = used.union(length.copied().map_or(Elements::Unknown, Elements::first));
            }
            _ => {}
        }
    }
    used
}

/// Each opcode with its operands.
fn instructions(module: &[u32]) -> impl Iterator<Item = (u32, &[u32])> {
    let mut rest = module.get(HEADER_WORDS..).unwrap_or_default();
    std::iter::from_fn(move || {
        let word_count = rest.first()? >> 16;
        let (first, operands) = rest.split_off(..word_count as usize)?.split_first()?;
        Some((first & 0xffff, operands))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn module(instructions: &[&[u32]]) -> Vec<u32> {
        let encode =
            |instruction: &&[u32]| [&[(instruction.len() as u32) << 16 | instruction[0]], &instruction[1..]].concat();
        [MAGIC, 0x1_0000, 0, 20, 0].into_iter().chain(instructions.iter().flat_map(encode)).collect()
    }

    #[test]
    fn the_length_of_the_array_counts_where_the_module_can_clip() {
        // The numbers are those of the SPIR-V specification. %4 is `float[3]`, and %5 is a block of a position and that.
        let capability: &[u32] = &[17, 32];
        let types: [&[u32]; 3] = [&[43, 1, 2, 3], &[28, 4, 9, 2], &[30, 5, 8, 4]];
        let in_block = [&[&[72, 5, 1, 11, 3][..]][..], &types, &[&[32, 6, 3, 5], &[59, 6, 7, 3]]].concat();
        let alone = [&[&[71, 7, 11, 3][..]][..], &types, &[&[32, 6, 3, 4], &[59, 6, 7, 3]]].concat();
        for body in [in_block, alone] {
            assert_eq!(clip_distances(&module(&body)), Elements::NONE);
            assert_eq!(clip_distances(&module(&[&[capability][..], &body].concat())), Elements::These(0b111));
        }
        assert_eq!(clip_distances(&[MAGIC, 0, 0, 0, 0, 0, 0]), Elements::NONE);
    }
}
