//! Signs the manifest, and checks its signature, in the format of `ssh-keygen -Y`.
//!
//! OpenSSH does the work. So a key may have a passphrase, or be in an agent or a hardware token, and
//! this program never reads it.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io;
use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

use super::manifest::MANIFEST;
use crate::input::{InputError, read_text};

pub const SIGNATURE: &str = "SHA256SUMS.sig";

/// A signature that the same key has made for another purpose does not count here.
pub const NAMESPACE: &str = "gms-conformance";

const SIGNERS: &str = "allowed_signers";

#[derive(Debug, thiserror::Error)]
pub enum SignatureError {
    #[error("cannot run ssh-keygen ({0}); a signature needs OpenSSH 8.2 or later")]
    NoProgram(#[from] io::Error),
    /// With what ssh-keygen said.
    #[error("{0}")]
    Refused(String),
}

/// The keys that a reader trusts, as a file of allowed signers has them.
pub struct Trust(String);

impl Trust {
    /// The file may also have the lines of `.pub` files. The comment of such a key names its owner.
    pub fn read(path: &Path) -> Result<Self, InputError> {
        let is_key = |word: &str| word.starts_with("AAAA");
        let text = read_text(path)?;
        if text.contains("PRIVATE KEY-----") || !text.split_whitespace().any(is_key) {
            let cause =
                "is neither a public SSH key, such as lab.pub, nor a file of allowed signers";
            return Err(InputError::new(path.display(), cause));
        }
        let line = |line: &str| match &line.split_whitespace().collect::<Vec<_>>()[..] {
            [kind, key, comment @ ..] if is_key(key) && !kind.starts_with('#') => {
                let is_odd = |one: char| !one.is_alphanumeric() && !"@._-".contains(one);
                let owner = comment.join("_").replace(is_odd, "_");
                format!("{} {kind} {key}\n", if owner.is_empty() { "unnamed" } else { &owner })
            }
            _ => format!("{line}\n"),
        };
        Ok(Self(text.lines().map(line).collect()))
    }
}

pub fn sign(manifest: &[u8], key: &Path) -> Result<Vec<u8>, SignatureError> {
    let folder = folder_with(&[(MANIFEST, manifest)])?;
    let key = std::path::absolute(key)?;
    let words = ["sign", "-n", NAMESPACE, "-f"].map(OsStr::new);
    ssh_keygen(&folder, &[&words[..], &[key.as_os_str(), MANIFEST.as_ref()]].concat())?;
    Ok(fs::read(folder.path().join(SIGNATURE))?)
}

/// Returns OpenSSH's sentence, which names the key, and its owner if `trust` has one.
pub fn verify(
    manifest: &[u8],
    signature: &[u8],
    trust: Option<&Trust>,
) -> Result<String, SignatureError> {
    let signers = trust.map_or("", |trust| &trust.0).as_bytes();
    let folder = folder_with(&[(MANIFEST, manifest), (SIGNATURE, signature), (SIGNERS, signers)])?;
    let run = |words: &[&str]| ssh_keygen(&folder, &[words, &["-s", SIGNATURE]].concat());
    let of_key = run(&["check-novalidate", "-n", NAMESPACE])?;
    if trust.is_none() {
        return Ok(of_key);
    }
    let owners = run(&["find-principals", "-f", SIGNERS]).unwrap_or_default();
    let as_owner = |owner| run(&["verify", "-n", NAMESPACE, "-f", SIGNERS, "-I", owner]).ok();
    let untrusted = || SignatureError::Refused(format!("its key is not a trusted one ({of_key})"));
    owners.lines().find_map(as_owner).ok_or_else(untrusted)
}

fn folder_with(files: &[(&str, &[u8])]) -> io::Result<TempDir> {
    let folder = tempfile::tempdir()?;
    files.iter().try_for_each(|(name, content)| fs::write(folder.path().join(name), content))?;
    Ok(folder)
}

/// Returns what it prints.
fn ssh_keygen(folder: &TempDir, words: &[impl AsRef<OsStr>]) -> Result<String, SignatureError> {
    let mut command = Command::new("ssh-keygen");
    command.current_dir(folder).arg("-Y").args(words);
    if words.first().is_some_and(|verb| verb.as_ref() == "sign") {
        // Where the input is no terminal, OpenSSH would not ask for a passphrase.
        command.stdin(std::process::Stdio::inherit());
    } else {
        command.stdin(File::open(folder.path().join(MANIFEST))?);
    }
    let output = command.output()?;
    let text = |bytes| String::from_utf8_lossy(bytes).trim().replace('\r', "");
    match output.status.success() {
        true => Ok(text(&output.stdout)),
        false => Err(SignatureError::Refused(text(&output.stderr))),
    }
}
