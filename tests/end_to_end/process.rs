//! Starting the binary and looking at what it did.

use std::process::{Command, Output};

/// The binary, in the repository's root and with nothing from the environment that changes its work.
pub fn nvm(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_nvm"));
    command.args(arguments).current_dir(env!("CARGO_MANIFEST_DIR")).env_remove("CURRYPATH");
    command
}

#[derive(Debug)]
pub struct Finished {
    pub status: Option<i32>,
    pub output: String,
    pub errors: String,
}

impl From<Output> for Finished {
    fn from(Output { status, stdout, stderr }: Output) -> Finished {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Finished { status: status.code(), output: text(&stdout), errors: text(&stderr) }
    }
}

pub fn run(command: &mut Command) -> Finished {
    command.output().expect("nvm starts").into()
}
