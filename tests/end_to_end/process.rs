//! Starting the binary and looking at what it did.

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Child, Command, Output, Stdio};

use tempfile::TempDir;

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

impl Finished {
    /// It has succeeded with exactly this output and no message.
    #[track_caller]
    pub fn prints(&self, output: &str) {
        assert_eq!((self.status, &*self.output, &*self.errors), (Some(0), output, ""));
    }

    /// It has ended with this status, and a message with all these parts.
    #[track_caller]
    pub fn ends(&self, status: i32, parts: &[&str]) -> &Finished {
        assert!(
            self.status == Some(status) && parts.iter().all(|part| self.errors.contains(part)),
            "{self:#?}"
        );
        self
    }
}

pub fn run(command: &mut Command) -> Finished {
    command.output().expect("nvm starts").into()
}

/// Starts it with a pipe for each stream.
pub fn start(command: &mut Command) -> Child {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().expect("nvm starts")
}

pub fn feed(command: &mut Command, input: &str) -> Finished {
    let mut child = start(command);
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    child.wait_with_output().unwrap().into()
}

/// A temporary folder to run nvm in.
pub struct Folder(TempDir);

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(TempDir::new().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).and_then(|()| fs::write(path, contents)).unwrap();
    }

    pub fn nvm(&self, arguments: &[&str]) -> Command {
        let mut command = nvm(arguments);
        command.current_dir(self.path());
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Finished {
        run(&mut self.nvm(arguments))
    }
}
