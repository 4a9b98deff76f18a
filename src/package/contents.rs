//! Says which files the package of a run holds. `package` writes them, and `verify` expects them.

use std::collections::HashSet;
use std::io;

use serde::{Deserialize, Serialize};

use super::archive::{self, Files};
use super::manifest::MANIFEST;
use super::signature::{NAMESPACE, SIGNATURE};
use crate::report::{self, RESULTS};
use crate::results::{OwnFile, Results};
use crate::{audit, version};

pub const FORMAT: u32 = 1;
pub const ABOUT: &str = "package.json";
pub const README: &str = "README.txt";
pub const CATALOGUE: &str = "catalogue";

/// A `results.json` as it is, and what it says.
pub struct Stored {
    bytes: Vec<u8>,
    pub results: Results,
}

/// `package.json`: what cannot be told from the results.
#[derive(Serialize, Deserialize)]
pub struct About {
    pub format: u32,
    /// The build that made the package, and its reports.
    pub suite_version: String,
    pub suite_commit: Option<String>,
    pub signed: bool,
    /// The built-in files under `catalogue/`, in the order of their digest. There are none if that
    /// build has another catalogue than the run had.
    pub built_in_files: Vec<String>,
}

impl Stored {
    /// The results are checked, and have their `mismatch` if they do not add up.
    pub fn parse(bytes: Vec<u8>) -> Result<Self, String> {
        let results = report::parse_checked(&bytes, audit::mark)?;
        Ok(Self { bytes, results })
    }

    /// The digest that the built-in files must have. An earlier release knew only that of all files,
    /// which is the same if the run had none of the user's.
    pub fn built_in_digest(&self) -> &str {
        let used = self.results.catalogue.as_ref();
        used.map_or(&self.results.catalogue_digest, |used| &used.built_in_digest)
    }

    /// All but the built-in files, the manifest and the signature.
    pub fn files(&self, about: &About) -> io::Result<Files> {
        let results = &self.results;
        let mut files: Files = report::views_of(results)?.into_iter().collect();
        files.insert(RESULTS.into(), self.bytes.clone());
        let with_profile = results
            .subjects
            .iter()
            .filter(|subject| subject.profile.as_object().is_some_and(|keys| !keys.is_empty()));
        for (letter, subject) in ('a'..='z').zip(with_profile) {
            let side =
                if results.subjects.len() > 1 { format!("-{letter}") } else { String::new() };
            let text = serde_yaml::to_string(&subject.profile).map_err(io::Error::other)?;
            files.insert(format!("profile{side}.yaml"), text.into());
        }
        let mut taken = HashSet::new();
        for (number, file) in (1..).zip(self.own_files()) {
            // A fixture goes by the name of its file, so a second of one name gets a folder.
            let name = file.path.rsplit(['/', '\\']).next().unwrap_or_default().trim_matches('.');
            let name = name.replace(|character| !archive::is_plain(character), "_");
            let name = if name.is_empty() || name.len() > 200 { "unnamed.yaml" } else { &name };
            let is_new = taken.insert(name.to_ascii_lowercase());
            let folder = if is_new { String::new() } else { format!("file-{number}/") };
            files.insert(format!("{CATALOGUE}/own/{folder}{name}"), file.text.clone().into());
        }
        files.insert(README.into(), self.readme(about).into());
        Ok(files)
    }

    fn own_files(&self) -> impl Iterator<Item = &OwnFile> {
        self.results.catalogue.iter().flat_map(|used| &used.own_files)
    }

    /// What a reader would look for in the package, and will not find.
    pub fn omissions(&self, about: &About) -> Vec<String> {
        let (results, mut omissions) = (&self.results, Vec::new());
        if about.built_in_files.is_empty() {
            omissions.push(format!(
                "The built-in catalogue is not in the package: the run was made by {} with the \
                 catalogue {:.12}, and the build that made the package does not have that one.",
                results.suite(),
                self.built_in_digest()
            ));
        }
        match &results.catalogue {
            None if results.cases.iter().any(|case| case.own) => omissions.push(
                "The user's own cases are not in the package: that release did not keep them."
                    .into(),
            ),
            Some(used) if used.size == 0 => omissions.push(
                "The cases of this run are not from the catalogue. Only results.json has them."
                    .into(),
            ),
            _ => {}
        }
        let redacted = self.own_files().filter(|file| file.redacted);
        omissions.extend(redacted.map(|file| format!("Secrets were taken out of {}.", file.path)));
        if results.subjects.iter().any(|subject| !subject.profile["gms"]["group_fixture"].is_null())
        {
            omissions.push(
                "The file of `gms.group_fixture` is not in the package. The exchanges show what was \
                 made from it."
                    .into(),
            );
        }
        omissions.iter().map(|omission| report::line(omission)).collect()
    }

    fn readme(&self, about: &About) -> String {
        let omissions = self.omissions(about);
        let omissions: String =
            omissions.iter().map(|omission| format!("{omission}\n\n")).collect();
        let proof = match about.signed {
            true => format!(
                "  ssh-keygen -Y verify -f allowed_signers -I LAB -n {NAMESPACE} -s {SIGNATURE} < {MANIFEST}\n\n\
                 allowed_signers has one line: a name LAB, a space, and the lab's public key. Get that key\n\
                 from the lab, not with this package. Only the signature proves who made a package."
            ),
            false => "\nThis package is not signed, so nothing proves who made it.".into(),
        };
        format!(
            "Evidence of a run of gms-conformance\n\n{}\nPackaged by gms-conformance {}.\n\n\
             results.json       what the run found out, byte for byte as it was given\n\
             report.html, junit.xml, summary.md\n\
             \x20                  the reports, made from results.json when it was packaged\n\
             profile*.yaml      the profile of each GMS, without secrets\n\
             catalogue/         the requirements, cases and fixtures; a site's own are in own/\n\
             {MANIFEST}         the hash of every other file but the signature\n\n\
             {omissions}`gms-conformance verify` checks all of it. Without that program, unpack it and run:\n\n\
             \x20 sha256sum -c {MANIFEST}\n{proof}\n",
            report::console::in_brief(&self.results),
            version::in_words(&about.suite_version, about.suite_commit.as_deref()),
        )
    }
}
