//! Checks and lowers the standard library, so that the binary starts without compiling it.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs, io, thread};

use nvm_compiler::base::SourceFile;
use nvm_compiler::workspace::Library;

const STACK_BYTES: usize = 256 << 20;

fn main() -> ExitCode {
    println!("cargo::rerun-if-changed=lib");
    let builder = thread::Builder::new().stack_size(STACK_BYTES).spawn(build).expect("a thread starts");
    match builder.join().expect("the compiler does not panic") {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}

fn build() -> Result<(), String> {
    let mut files = vec![];
    if Path::new("lib").is_dir() {
        collect("lib", &mut files).map_err(|error| format!("cannot read the library: {error}"))?;
    }
    files.sort_by(|a, b| a.path.cmp(&b.path));
    let image = Library::build(files)?;
    let target = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR")).join("library.bin");
    fs::write(&target, image).map_err(|error| format!("cannot write {}: {error}", target.display()))
}

/// Paths are joined with `/` on every platform, since messages show them.
fn collect(folder: &str, files: &mut Vec<SourceFile>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = format!("{folder}/{}", entry?.file_name().to_string_lossy());
        if Path::new(&path).is_dir() {
            collect(&path, files)?;
        } else if path.ends_with(".curry") {
            let text = fs::read_to_string(&path)?;
            files.push(SourceFile::new(path, text));
        }
    }
    Ok(())
}
