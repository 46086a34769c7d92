//! `isa.md` against the declarations of the instructions and primitives.

use nvm_bytecode::{Instruction, Primitive};

const REFERENCE: &str = include_str!("../../isa.md");

#[test]
fn lists_exactly_the_instructions_with_their_operands_and_meaning() {
    let row = |(name, operands, meaning): &(&str, &[&str], &str)| {
        format!("| `{name}` | {} | {} |", operands.join(", "), meaning.trim())
    };
    let section = REFERENCE
        .split("\n## ")
        .find(|section| section.starts_with("Instructions"))
        .expect("the section exists");
    let listed: Vec<&str> = section.lines().filter(|line| line.starts_with("| `")).collect();
    assert_eq!(listed, Instruction::REFERENCE.iter().map(row).collect::<Vec<_>>());
}

#[test]
fn lists_every_primitive_under_its_operands() {
    for primitive in Primitive::ALL {
        let operands: Vec<String> =
            primitive.operands().iter().map(|operand| format!("{operand:?}").to_lowercase()).collect();
        let start = format!("| {} |", if operands.is_empty() { "none".into() } else { operands.join(", ") });
        let name = format!("`{}`", primitive.name());
        assert!(
            REFERENCE.lines().any(|line| line.starts_with(&start) && line.contains(&name)),
            "{name} is not in the row {start}"
        );
    }
}
