//! Which release and which commit this program is.

mod origin;

use std::env;
use std::path::{Path, PathBuf};

pub const VERSION: &str = env!("CARGO_PKG_VERSION");

/// The commit, with `-dirty` after it if the program differs from it.
///
/// A dev build asks git now: it reads its cases from the checkout, and a new commit must not
/// compile it again.
pub fn commit() -> Option<String> {
    let built = Some(env!("BUILT_FROM_COMMIT")).filter(|commit| !commit.is_empty());
    let checkout = checkout_of_this_build();
    if cfg!(dev_build) && checkout.join("testcases").is_dir() {
        commit_of_dev_build(&checkout, built, env!("SOURCE_LAST_CHANGED"))
    } else {
        built.map(str::to_owned)
    }
}

fn commit_of_dev_build(checkout: &Path, built: Option<&str>, changed: &str) -> Option<String> {
    let now = origin::commit(checkout);
    let is_up_to_date = origin::last_change(&checkout.join("src")).to_string() == changed;
    if is_up_to_date || now.as_deref() == built {
        return now;
    }
    // The code is still that of the build, but the cases are those of the checkout.
    built.map(|commit| format!("{}{}", commit.trim_end_matches(origin::DIRTY), origin::DIRTY))
}

/// As in `0.2.0 (commit 0123456789ab-dirty)`.
pub fn in_words(version: &str, commit: Option<&str>) -> String {
    match commit {
        Some(commit) if commit.ends_with(origin::DIRTY) => {
            format!("{version} (commit {commit:.12}{})", origin::DIRTY)
        }
        Some(commit) => format!("{version} (commit {commit:.12})"),
        None => format!("{version} (commit unknown)"),
    }
}

/// Cargo does not compile a checkout again that was moved or copied. But `cargo run` and
/// `cargo test` tell the program where it is now.
pub fn checkout_of_this_build() -> PathBuf {
    let is_ours = env::var_os("CARGO_PKG_NAME").is_some_and(|name| name == env!("CARGO_PKG_NAME"));
    let told = env::var_os("CARGO_MANIFEST_DIR").filter(|_| is_ours);
    told.map_or_else(|| env!("CARGO_MANIFEST_DIR").into(), PathBuf::from)
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    const ID: &str = "0123456789abcdef0123456789abcdef01234567";

    #[test]
    fn a_packaged_crate_has_the_commit_that_cargo_noted() {
        let folder = tempfile::tempdir().unwrap();
        assert_eq!(origin::commit(folder.path()), None);
        for (more, ending) in [("", ""), (",\n \"dirty\": true", "-dirty")] {
            let note = format!("{{\n \"git\": {{\n \"sha1\": \"{ID}\"{more}\n }}\n}}");
            fs::write(folder.path().join(".cargo_vcs_info.json"), note).unwrap();
            let commit = origin::commit(folder.path());
            assert_eq!(commit, Some(format!("{ID}{ending}")));
            assert_eq!(
                in_words("1", commit.as_deref()),
                format!("1 (commit 0123456789ab{ending})")
            );
        }
    }

    #[test]
    #[ignore = "needs git"]
    fn a_dev_build_follows_its_checkout_while_the_code_is_the_same() {
        let folder = tempfile::tempdir().unwrap();
        let root = folder.path();
        for name in [".git", "src", "testcases"] {
            fs::create_dir(root.join(name)).unwrap();
        }
        let git = |words: &str| origin::git(root, &Vec::from_iter(words.split(' '))).unwrap();
        let commit_file = |name: &str| {
            fs::write(root.join(name), "").unwrap();
            git("add .");
            git("-c user.name=a -c user.email=a@b -c commit.gpgsign=false commit -m a");
            git("rev-parse HEAD").trim().to_owned()
        };
        git("init");
        let built = commit_file("src/a.rs");
        let changed = origin::last_change(&root.join("src")).to_string();
        let told = || commit_of_dev_build(root, Some(&built), &changed).unwrap();
        fs::write(root.join("notes.txt"), "").unwrap();
        assert_eq!(told(), built);
        fs::write(root.join("testcases/a.yaml"), "").unwrap();
        assert_eq!(told(), format!("{built}-dirty"));
        let with_case = commit_file("testcases/a.yaml");
        assert_eq!(told(), with_case);
        commit_file("src/b.rs");
        assert_eq!(told(), format!("{built}-dirty"));
        assert_eq!(origin::commit(&root.join("src")), None);
    }
}
