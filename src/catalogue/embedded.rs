//! The built-in files of `testcases/` and `fixtures/`.
//!
//! A release build has them embedded. A dev build reads them from its checkout when it starts, so
//! that an edit shows without compiling.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use super::checkout;
use crate::input::{InputError, Source};
use crate::terminal::eprintln;
use crate::version::checkout_of_this_build;

/// Files of this name say what follows from what.
pub const PROBLEMS: &str = "problems.yaml";

static EMBEDDED: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/embedded.rs"));

static FILES: LazyLock<Result<Vec<Source>, InputError>> = LazyLock::new(|| {
    if cfg!(dev_build) {
        let checkout = checkout_of_this_build();
        if checkout::FOLDERS.iter().all(|folder| checkout.join(folder).is_dir()) {
            let files = checkout::read(&checkout)
                .map_err(|error| InputError::new(checkout.display(), error))?;
            return Ok(files.into_iter().map(|(name, text)| Source::new(name, text)).collect());
        }
        eprintln!(
            "warning: this build reads its cases from {}, where they are not found. It uses those \
             that it was compiled with, which may be older. `cargo install` makes a binary that \
             needs no checkout.",
            checkout.display()
        );
    }
    Ok(EMBEDDED.iter().map(|&(name, text)| Source::new(name, text)).collect())
});

/// All the files. The other functions find none where this one gives an error.
pub fn built_in_files() -> Result<&'static [Source], InputError> {
    FILES.as_deref().map_err(InputError::clone)
}

/// The files directly in a folder, such as `fixtures/schemas`.
pub fn files_in(folder: &str) -> impl Iterator<Item = &'static Source> + use<> {
    let folder = PathBuf::from(folder);
    FILES.iter().flatten().filter(move |file| Path::new(&file.name).parent() == Some(&folder))
}

/// The text of a file, such as `fixtures/profiles/template.yaml`.
pub fn built_in_text(name: &str) -> Result<&'static str, InputError> {
    let file = built_in_files()?.iter().find(|file| file.name == name);
    file.map(|file| &*file.text).ok_or_else(|| InputError::new(name, "is missing"))
}

/// Every `problems.yaml`, of both scopes.
pub fn embedded_problems() -> impl Iterator<Item = &'static Source> {
    FILES.iter().flatten().filter(|file| Path::new(&file.name).ends_with(PROBLEMS))
}

/// A file under testcases/. One that is missing is empty.
pub fn embedded(name: &str) -> Source {
    let name = format!("testcases/{name}");
    Source::new(&name, built_in_text(&name).unwrap_or_default())
}
