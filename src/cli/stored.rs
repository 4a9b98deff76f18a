//! The files of the commands that turn stored results into one other file.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use super::failure::Failure;
use crate::package::MOST_BYTES;
use crate::whole_file::write_whole;

/// `None` for a file that is larger than any package.
pub fn read_within_limit(path: &Path) -> Result<Option<Vec<u8>>, Failure> {
    let read = || {
        let (file, mut bytes) = (File::open(path)?, Vec::new());
        if file.metadata()?.len() > MOST_BYTES {
            return Ok(None);
        }
        let length = file.take(MOST_BYTES + 1).read_to_end(&mut bytes)?;
        Ok((length as u64 <= MOST_BYTES).then_some(bytes))
    };
    read().map_err(|error: io::Error| {
        Failure::Input(format!("{}: cannot be read: {error}", path.display()))
    })
}

pub fn read_bytes(path: &Path) -> Result<Vec<u8>, Failure> {
    let too_large = || Failure::Input(format!("{}: is larger than 1 GiB", path.display()));
    read_within_limit(path)?.ok_or_else(too_large)
}

/// Refuses to write over a file that the command reads.
pub fn ensure_apart<'a>(
    out: &Path,
    inputs: impl IntoIterator<Item = &'a PathBuf>,
) -> Result<(), Failure> {
    let mut inputs = inputs.into_iter().filter_map(|input| input.canonicalize().ok());
    if out.canonicalize().is_ok_and(|out| out.is_dir() || inputs.any(|input| input == out)) {
        let cause = "is a folder, or an input of this command; name another file to write";
        return Err(Failure::Input(format!("{}: {cause}", out.display())));
    }
    Ok(())
}

pub fn write(
    path: &Path,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Failure> {
    let written = path.parent().map_or(Ok(()), fs::create_dir_all);
    written
        .and_then(|()| write_whole(path, content))
        .map_err(|error| Failure::Surroundings(format!("cannot write {}: {error}", path.display())))
}
