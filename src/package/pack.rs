//! Makes a package.

use std::io;
use std::path::Path;

use super::archive::{self, ArchiveError};
use super::contents::{ABOUT, About, CATALOGUE, FORMAT, Stored};
use super::manifest::{self, MANIFEST};
use super::signature::{self, SIGNATURE, SignatureError};
use crate::catalogue::BuiltIn;
use crate::protocol::scope::Scope;
use crate::version;

pub struct Package {
    pub archive: Vec<u8>,
    /// What could not be put in it.
    pub omissions: Vec<String>,
}

#[derive(Debug, thiserror::Error)]
pub enum PackError {
    #[error("cannot make the reports: {0}")]
    Reports(#[from] io::Error),
    #[error("cannot make the archive: {0}")]
    Archive(#[from] ArchiveError),
    #[error("cannot sign: {0}")]
    Signature(#[from] SignatureError),
}

pub fn pack(stored: &Stored, key: Option<&Path>) -> Result<Package, PackError> {
    let mut ours = [Scope::Regroup, Scope::All].into_iter().flat_map(BuiltIn::of);
    let built_in = ours.find(|built_in| built_in.digest() == stored.built_in_digest());
    let sources = || built_in.iter().flat_map(BuiltIn::sources);
    let about = About {
        format: FORMAT,
        suite_version: version::VERSION.into(),
        suite_commit: version::commit(),
        signed: key.is_some(),
        built_in_files: sources().map(|source| source.name.clone()).collect(),
    };
    let mut files = stored.files(&about)?;
    for source in sources() {
        files.insert(format!("{CATALOGUE}/{}", source.name), source.text.clone().into());
    }
    files.insert(ABOUT.into(), serde_json::to_vec_pretty(&about).map_err(io::Error::from)?);
    let manifest = manifest::of(&files).into_bytes();
    if let Some(key) = key {
        files.insert(SIGNATURE.into(), signature::sign(&manifest, key)?);
    }
    files.insert(MANIFEST.into(), manifest);
    Ok(Package { archive: archive::write(&files)?, omissions: stored.omissions(&about) })
}
