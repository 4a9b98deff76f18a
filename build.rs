//! Embeds `testcases/` and `fixtures/` in the library, and notes its commit.

#[path = "src/catalogue/checkout.rs"]
mod checkout;
#[path = "src/version/origin.rs"]
mod origin;

use std::error::Error;
use std::path::Path;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    let root = Path::new(".");
    println!("cargo::rustc-check-cfg=cfg(dev_build)");
    if env::var("PROFILE")? == "debug" {
        // This build reads the two folders when it runs, so an edit there must not compile it
        // again, and nor must a commit. What it embeds is a spare, renewed when the code changes.
        println!("cargo::rustc-cfg=dev_build");
        println!("cargo::rerun-if-changed=src");
    } else {
        let of_git = ["HEAD", "refs/heads", "packed-refs", "reftable"]
            .map(|name| origin::git(root, &["rev-parse", "--git-path", name]));
        let watched = of_git.iter().flatten().map(|path| path.trim()).chain(origin::INPUTS);
        // Cargo takes a path that does not exist for one that has changed.
        for path in watched.filter(|path| Path::new(path).exists()) {
            println!("cargo::rerun-if-changed={path}");
        }
    }
    println!("cargo::rustc-env=BUILT_FROM_COMMIT={}", origin::commit(root).unwrap_or_default());
    println!("cargo::rustc-env=SOURCE_LAST_CHANGED={}", origin::last_change(&root.join("src")));
    let files = checkout::read(root)?;
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("embedded.rs"), format!("&{files:?}"))?)
}
