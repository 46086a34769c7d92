use std::fs;
use std::path::{Path, PathBuf};

use nvm_compiler::workspace::ModuleFinder;
use tempfile::TempDir;

use super::decode::decode;
use super::{SearchPath, read_source};

const CLEAN: &str = "-- Größe “x” €\nmain = 1\n";

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

/// Each file holds its own relative path, unless `=` gives it a content.
fn tree(files: &[&str]) -> TempDir {
    let root = TempDir::new().unwrap();
    for file in files {
        let (name, content) = file.split_once('=').unwrap_or((file, file));
        let path = root.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }
    root
}

fn find(root: &Path, main: (&str, &str), include: &[PathBuf], module: &str) -> Option<String> {
    let (main_file, main_module) = main;
    let curry_path = std::env::join_paths([root.join("absent"), root.join("env")]).unwrap();
    let mut search = SearchPath::with_curry_path(Some(&root.join(main_file)), include, &curry_path);
    let found = search.find(module, main_module).unwrap();
    found.map(|file| file.text.into_owned())
}

#[test]
fn every_way_of_saving_gives_the_same_text() {
    let marked = format!("\u{feff}{CLEAN}");
    let saved = [
        CLEAN.into(),
        marked.clone().into(),
        CLEAN.replace('\n', "\r\n").into(),
        CLEAN.replace('\n', "\r").into(),
        format!("{CLEAN}\u{1a}").into(),
        utf16(CLEAN, u16::to_le_bytes),
        utf16(CLEAN, u16::to_be_bytes),
        utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        b"-- Gr\xf6\xdfe \x93x\x94 \x80\nmain = 1\n".to_vec(),
    ];
    for bytes in saved {
        assert_eq!(decode(&bytes).as_deref(), Ok(CLEAN), "{bytes:?}");
    }
    assert_eq!(decode(b"").as_deref(), Ok(""));
}

#[test]
fn the_extension_may_be_left_off() {
    let root = tree(&[
        "mes données/v1.2.curry",
        "Story.lcurry",
        "Geo/A.curry",
        "Geo.curry",
        "Q",
        "Q.curry",
        "script",
    ]);
    for (given, meant) in [
        ("mes données/v1.2", "mes données/v1.2.curry"),
        ("Story", "Story.lcurry"),
        ("Geo", "Geo.curry"),
        ("Q", "Q.curry"),
        ("script", "script"),
    ] {
        let file = read_source(&root.path().join(given)).unwrap();
        assert_eq!((Path::new(&file.path), &*file.text), (&*root.path().join(meant), meant));
    }
}

#[test]
fn unreadable_files_say_why() {
    let root = tree(&["folder/A.curry", "binary=\x7fELF\0\0\0\0\0\0\0\0"]);
    for (name, reason) in [
        ("folder", "it is a directory, not a Curry file"),
        ("Missing.curry", "there is no such file"),
        ("binary", "it is not text in UTF-8, UTF-16 or Latin-1"),
    ] {
        let path = root.path().join(name);
        assert_eq!(read_source(&path).unwrap_err(), format!("cannot read {}: {reason}", path.display()));
    }
}

#[test]
fn imports_are_found_from_the_root_of_the_hierarchy() {
    let root = tree(&["A/B/Main.curry", "A/B/Util.curry", "A/Story.lcurry", "Util.curry"]);
    let nested = ("A/B/Main.curry", "A.B.Main");
    assert_eq!(find(root.path(), nested, &[], "Util").unwrap(), "Util.curry");
    assert_eq!(find(root.path(), nested, &[], "A.Story").unwrap(), "A/Story.lcurry");
    assert_eq!(find(root.path(), ("A/B/../B/Main.curry", "A.B.Main"), &[], "Util").unwrap(), "Util.curry");
    assert_eq!(find(root.path(), ("A/B/Main.curry", "Other.Main"), &[], "Util").unwrap(), "A/B/Util.curry");
    assert_eq!(find(root.path(), nested, &[], "Data.List"), None);
}

#[test]
fn the_files_folder_comes_first_then_included_ones_then_currypath() {
    let root = tree(&[
        "app/A.curry",
        "one/A.curry",
        "one/B.curry",
        "two/B.curry",
        "two/C.curry",
        "env/C.curry",
        "env/D.curry",
    ]);
    let include = ["one", "two"].map(|folder| root.path().join(folder));
    for (module, path) in
        [("A", "app/A.curry"), ("B", "one/B.curry"), ("C", "two/C.curry"), ("D", "env/D.curry")]
    {
        assert_eq!(find(root.path(), ("app/Main.curry", "Main"), &include, module).unwrap(), path);
    }
}

#[test]
fn a_package_brings_its_sources_and_dependencies_but_not_base() {
    let root = tree(&[
        "package.json={}",
        "test/Main.curry",
        "src/Own.curry",
        ".cpm/packages/base-3.4.0/src/Data/List.curry",
        ".cpm/packages/queue-3.0.0/src/Data/Queue.curry",
        r#".cpm/packages/odd-1.0.0/package.json={"sourceDirs": ["lib", "more"]}"#,
        ".cpm/packages/odd-1.0.0/more/Odd.curry",
    ]);
    let find = |module| find(root.path(), ("test/Main.curry", "Main"), &[], module);
    assert_eq!(find("Own").unwrap(), "src/Own.curry");
    assert_eq!(find("Data.Queue").unwrap(), ".cpm/packages/queue-3.0.0/src/Data/Queue.curry");
    assert_eq!(find("Odd").unwrap(), ".cpm/packages/odd-1.0.0/more/Odd.curry");
    assert_eq!(find("Data.List"), None);
}
