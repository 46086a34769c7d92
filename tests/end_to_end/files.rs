//! Files as people save them, the search for imports, and extreme sources.

use crate::process::{Folder, run};

const TEXT: &str = "main :: IO ()\nmain = do\n\tputStrLn größe\n\tprint 1\n where größe = \"déjà €\"\n";
const OUTPUT: &str = "déjà €\n1\n";

#[test]
fn every_way_of_saving_gives_the_same_result() {
    let marked = format!("\u{feff}{TEXT}");
    let windows_1252 = TEXT.chars().map(|character| if character == '€' { 0x80 } else { character as u8 });
    let folder = Folder::with(&[]);
    for bytes in [
        marked.clone().into_bytes(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        windows_1252.collect(),
        TEXT.replace('\n', "\r\n").into_bytes(),
        TEXT.trim_end().into(),
        format!("#!/usr/bin/env -S nvm run\n{TEXT}").into_bytes(),
    ] {
        folder.write("Main.curry", bytes);
        folder.run(&["run", "Main.curry"]).prints(OUTPUT);
    }
}

#[test]
fn any_file_name_will_do() {
    for name in ["mes données/été 1", "exercise-2.final", "lower", "Data", "Prelude"] {
        let folder = Folder::with(&[(&format!("{name}.curry"), TEXT)]);
        folder.run(&["run", name]).prints(OUTPUT);
        folder.run(&["run", &format!("{name}.curry")]).prints(OUTPUT);
    }
}

#[test]
fn pasted_characters_are_named() {
    let folder = Folder::with(&[("Space.curry", "main =\u{a0}1\n"), ("Quote.curry", "main = “a”\n")]);
    folder.run(&["run", "Space"]).ends(3, &["Space.curry:1:7", "no-break space"]);
    folder.run(&["run", "Quote"]).ends(3, &["Quote.curry:1:8", "curly"]);
}

#[test]
fn imports_are_found_in_order() {
    let places = ["src", "included", "listed", ".cpm/packages/tools-1.0.0/src"];
    let folder = Folder::with(&[
        ("package.json", "{}"),
        ("src/App/Main.curry", "module App.Main where\nimport Origin\nmain = putStr origin\n"),
    ]);
    for place in places.into_iter().rev() {
        folder.write(&format!("{place}/Origin.curry"), format!("origin = {place:?}\n"));
        run(folder.nvm(&["run", "src/App/Main", "-i", "included"]).env("CURRYPATH", "listed")).prints(place);
    }
}

#[test]
fn import_cycles_are_rejected() {
    let folder = Folder::with(&[("A.curry", "import B\nmain = 1\n"), ("B.curry", "import A\n")]);
    folder.run(&["run", "A"]).ends(3, &["cycle", "B.curry:1:8"]);
}

#[test]
fn nesting_has_a_limit() {
    let nested = |depth| format!("main = {}0{}\n", "succ (".repeat(depth), ")".repeat(depth));
    let folder = Folder::with(&[("Deep.curry", &nested(900)), ("Deeper.curry", &nested(100_000))]);
    folder.run(&["run", "Deep", "main :: Int"]).prints("900\n");
    folder.run(&["run", "Deeper"]).ends(3, &["Deeper.curry:1:", "nest"]);
}

#[test]
fn exploding_types_are_rejected() {
    let doublings: String = (1..12).map(|n| format!("f{n} x = f{0} (f{0} x)\n", n - 1)).collect();
    let folder = Folder::with(&[("M.curry", &format!("f0 x = (x, x)\n{doublings}"))]);
    folder.run(&["check", "M"]).ends(3, &["M.curry:", "type"]);
}

#[test]
fn a_long_list_literal_is_ordinary() {
    let numbers: Vec<u32> = (1..=50_000).collect();
    let folder =
        Folder::with(&[("M.curry", &format!("numbers = {numbers:?}\nmain = foldl (+) 0 numbers\n"))]);
    folder.run(&["run", "M"]).prints("1250025000\n");
}
