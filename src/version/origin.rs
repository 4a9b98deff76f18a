//! Finds the commit that a folder of this project is from. `build.rs` uses it too.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::UNIX_EPOCH;

/// All that goes into the program. An edit elsewhere, as in the manual, leaves a build clean.
pub const INPUTS: [&str; 6] =
    ["Cargo.lock", "Cargo.toml", "build.rs", "fixtures", "src", "testcases"];

/// Follows the commit if the files differ from it.
pub const DIRTY: &str = "-dirty";

/// `None` if there is neither the note of `cargo package` nor git with a repository.
pub fn commit(folder: &Path) -> Option<String> {
    let (id, is_dirty) = match fs::read_to_string(folder.join(".cargo_vcs_info.json")) {
        Ok(note) => {
            let note: String = note.split_whitespace().collect();
            let (id, _) = note.split_once(r#""sha1":""#)?.1.split_once('"')?;
            (id.to_owned(), note.contains(r#""dirty":true"#))
        }
        Err(_) => {
            let status = ["status", "--porcelain=v2", "--branch", "--untracked-files=normal", "--"];
            let status = git(folder, &[&status[..], &INPUTS].concat())?;
            let id = status.lines().find_map(|line| line.strip_prefix("# branch.oid "))?;
            (id.to_owned(), status.lines().any(|line| !line.starts_with('#')))
        }
    };
    let is_id = id.len() >= 40 && id.bytes().all(|byte| byte.is_ascii_hexdigit());
    is_id.then(|| id + if is_dirty { DIRTY } else { "" })
}

/// What git prints. A repository that only lies around the folder is another project's.
pub fn git(folder: &Path, arguments: &[&str]) -> Option<String> {
    folder.join(".git").exists().then_some(())?;
    let mut git = Command::new("git");
    // A hook of another repository has these set.
    for name in ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE"] {
        git.env_remove(name);
    }
    git.current_dir(folder).arg("--no-optional-locks").args(arguments).stdin(Stdio::null());
    let output = git.output().ok().filter(|output| output.status.success())?;
    Some(String::from_utf8_lossy(&output.stdout).into_owned())
}

/// When anything in a file or folder last changed, in nanoseconds since 1970.
pub fn last_change(path: &Path) -> u128 {
    let own = path.metadata().and_then(|data| data.modified()).ok();
    let own = own.and_then(|time| time.duration_since(UNIX_EPOCH).ok()).unwrap_or_default();
    let entries = path.read_dir().into_iter().flatten().flatten();
    entries.map(|entry| last_change(&entry.path())).fold(own.as_nanos(), u128::max)
}
