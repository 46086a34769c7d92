//! Bytecode as text.

use std::fmt::Write;

use crate::{Atom, AtomValue, Constant, ConstantId, Program, Role};

impl Program {
    /// The function with that index: a heading, then an instruction a line.
    pub fn disassemble(&self, index: usize) -> String {
        let function = &self.functions[index];
        let mut text = format!("{}/{}:\n", function.name, function.arity);
        for address in self.code_range(index) {
            let _ = writeln!(text, "{address:>6}  {}", self.instruction_text(address));
        }
        text
    }

    /// One instruction. Slots are `s0`, `s1`, ..., and those that are written are marked with `>`.
    pub fn instruction_text(&self, address: usize) -> String {
        let mut instruction = self.code[address];
        let mut operands = vec![];
        instruction.for_each_operand(&mut |role| self.operand_text(role, &mut operands));
        let narrows = if self.sites[address].narrowing.is_some() { "  (narrows)" } else { "" };
        format!("{:<17}{}{narrows}", instruction.name(), operands.join(", ")).trim_end().to_owned()
    }

    fn operand_text(&self, role: Role<'_>, operands: &mut Vec<String>) {
        operands.push(match role {
            Role::SrcList(list) => {
                return operands.extend(self.slots(*list).iter().map(|src| format!("s{}", src.0)));
            }
            Role::DstList(list) => {
                return operands.extend(self.slots(list.0).iter().map(|dst| format!(">s{}", dst.0)));
            }
            Role::Comparison(comparison) => format!("{comparison:?}"),
            Role::Src(src) => format!("s{}", src.0),
            Role::Dst(dst) => format!(">s{}", dst.0),
            Role::Label(label) => format!("@{}", label.0),
            Role::Entry(entry) => self.function_at(entry.0).name.clone(),
            Role::Con(con) => self.constructor(*con).name.clone(),
            Role::Constant(constant) => self.constant_text(*constant),
            Role::Table(table) => {
                let table = &self.tables[table.0 as usize];
                let cases = table
                    .cases
                    .iter()
                    .map(|(atom, label)| format!("{} @{}, ", self.atom_text(*atom), label.0));
                format!("{{{}_ @{}}}", cases.collect::<String>(), table.otherwise.0)
            }
            Role::Atom(atom) => self.atom_text(*atom),
            Role::Number(number) => number.to_string(),
            Role::Primitive(primitive) => primitive.name().to_owned(),
            Role::Arithmetic(operation) => format!("{operation:?}"),
            Role::Routine(routine) => format!("{routine:?}"),
        });
    }

    fn atom_text(&self, atom: Atom) -> String {
        match atom.value() {
            AtomValue::Int(number) => number.to_string(),
            AtomValue::Char(character) => format!("{character:?}"),
            AtomValue::Con(con) => self.constructor(con).name.clone(),
        }
    }

    /// Only the top of a constant: its parts may be many.
    fn constant_text(&self, constant: ConstantId) -> String {
        let applied = |name: &str, args: &[ConstantId]| format!("({name}{})", " _".repeat(args.len()));
        match &self.constants[constant.0 as usize] {
            Constant::Atom(atom) => self.atom_text(*atom),
            Constant::BigInt(number) => number.to_string(),
            Constant::Float(bits) => format!("{:?}", f64::from_bits(*bits)),
            Constant::String(text) => format!("{text:?}"),
            Constant::Construct(con, fields) => applied(&self.constructor(*con).name, fields),
            Constant::Partial { function, args, .. } => applied(&self.function_at(function.0).name, args),
        }
    }
}
