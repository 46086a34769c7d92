//! Actions on the file system that need no handle.

use std::path::Path;
use std::{env, fs, io};

use nvm_bytecode::Primitive;

use super::Call;
use super::actions::{Reply, about};
use crate::machine::Machine;

impl Machine {
    pub(super) fn file_action(&mut self, call: Call) -> io::Result<Reply> {
        if call.primitive == Primitive::GetDirectory {
            return Ok(Reply::String(env::current_dir()?.to_string_lossy().into_owned()));
        }
        let name = self.text_operand(call, 0);
        let path = Path::new(&name);
        let reply = match call.primitive {
            Primitive::FileExists => Ok(Reply::bool(path.exists() && !path.is_dir())),
            Primitive::DirectoryExists => Ok(Reply::bool(path.is_dir())),
            Primitive::FileSize => fs::metadata(path).map(|metadata| Reply::int(metadata.len() as i64)),
            Primitive::ListDirectory => list_directory(path).map(Reply::Strings),
            Primitive::SetDirectory => env::set_current_dir(path).map(Reply::from),
            Primitive::CreateDirectory => fs::create_dir(path).map(Reply::from),
            Primitive::RemoveDirectory => fs::remove_dir(path).map(Reply::from),
            Primitive::RemoveFile => fs::remove_file(path).map(Reply::from),
            Primitive::Rename => fs::rename(path, self.text_operand(call, 1)).map(Reply::from),
            other => Err(io::Error::other(format!("{} is no action on files", other.name()))),
        };
        reply.map_err(|error| about(&name, error))
    }
}

fn list_directory(path: &Path) -> io::Result<Vec<String>> {
    let entries = fs::read_dir(path)?.map(|entry| Ok(entry?.file_name().to_string_lossy().into_owned()));
    let mut names = entries.collect::<io::Result<Vec<_>>>()?;
    names.sort();
    Ok(names)
}
