//! The list of a package's files with their hashes, as `sha256sum -c` reads it.

use std::collections::BTreeMap;

use sha2::{Digest, Sha256};

use super::archive::Files;

pub const MANIFEST: &str = "SHA256SUMS";

pub fn of(files: &Files) -> String {
    files.iter().map(|(name, content)| format!("{}  {name}\n", hash(content))).collect()
}

/// Where the files are not those of the manifest.
pub fn differences(manifest: &str, files: &Files) -> Vec<String> {
    let (mut listed, mut found) = (BTreeMap::new(), Vec::new());
    for (number, line) in (1..).zip(manifest.lines()) {
        let entry = line.split_once("  ").or_else(|| line.split_once(" *"));
        if entry.is_none_or(|(hash, name)| listed.insert(name, hash).is_some()) {
            return vec![format!("line {number} of {MANIFEST} names no further file")];
        }
    }
    for (name, content) in files {
        match listed.remove(&**name) {
            None => found.push(format!("{name} is not in {MANIFEST}")),
            Some(listed) if listed != hash(content) => {
                found.push(format!("{name} is not the file that {MANIFEST} lists"))
            }
            Some(_) => {}
        }
    }
    found.extend(listed.keys().map(|name| format!("{name} is missing")));
    found
}

fn hash(content: &[u8]) -> String {
    hex::encode(Sha256::digest(content))
}
