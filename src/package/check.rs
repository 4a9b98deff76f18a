//! Checks a package: its archive, its manifest, its signature, its results, and what is made of them.

use std::collections::HashSet;
use std::io;

use serde::Deserialize;

use super::archive::{self, Files};
use super::contents::{ABOUT, About, CATALOGUE, FORMAT, README, Stored};
use super::manifest::{self, MANIFEST};
use super::signature::{self, SIGNATURE, SignatureError, Trust};
use crate::report::{self, RESULTS};
use crate::results::Results;
use crate::{catalogue, version};

#[derive(Default)]
pub struct Checked {
    /// Why the package cannot be relied on. A whole one has none.
    pub faults: Vec<String>,
    /// What it lacks by its own account, and what could be checked only in part.
    pub notes: Vec<String>,
    /// What OpenSSH says of a good signature.
    pub signer: Option<String>,
    pub results: Option<Results>,
}

/// It is an error if the signature cannot be checked on this machine.
pub fn check(bytes: &[u8], trust: Option<&Trust>) -> Result<Checked, SignatureError> {
    let mut checked = Checked::default();
    let mut files = match archive::read(bytes) {
        Ok(files) => files,
        Err(error) => return Ok(Checked { faults: vec![error.to_string()], ..checked }),
    };
    let Some(manifest) = files.remove(MANIFEST) else {
        return Ok(Checked { faults: vec![format!("{MANIFEST} is missing")], ..checked });
    };
    let signature = files.remove(SIGNATURE);
    match signature.as_ref().map(|signature| signature::verify(&manifest, signature, trust)) {
        Some(Ok(signer)) => checked.signer = Some(signer),
        Some(Err(SignatureError::Refused(cause))) => {
            checked.faults.push(format!("the signature does not hold: {cause}"))
        }
        Some(Err(error)) => return Err(error),
        None => checked.faults.extend(trust.map(|_| "it is not signed".to_owned())),
    }
    checked.faults.extend(manifest::differences(&String::from_utf8_lossy(&manifest), &files));
    if let Err(fault) = checked.contents(files, signature.is_some()) {
        checked.faults.push(fault);
    }
    let mut said = HashSet::new();
    checked.faults.retain(|fault| said.insert(fault.clone()));
    Ok(checked)
}

impl Checked {
    /// An error is a fault after which nothing more can be checked.
    fn contents(&mut self, mut files: Files, is_signed: bool) -> Result<(), String> {
        let mut take = |name: &str| files.remove(name).ok_or_else(|| format!("{name} is missing"));
        let about: About = serde_json::from_slice(&take(ABOUT)?)
            .map_err(|error| format!("{ABOUT} cannot be read: {error}"))?;
        if about.format > FORMAT {
            return Err(format!("it has format {}; use a newer gms-conformance", about.format));
        } else if about.signed != is_signed {
            let how = if is_signed { "was added later" } else { "is missing" };
            self.faults.push(format!("{SIGNATURE} {how}"));
        }
        let results_file = take(RESULTS)?;
        let stored =
            Stored::parse(results_file.clone()).map_err(|cause| format!("{RESULTS} {cause}"))?;
        let results = &stored.results;
        let differences = results.mismatch.iter().flat_map(|mismatch| &mismatch.differences);
        self.faults.extend(differences.cloned());
        if results.mismatch.as_ref().is_some_and(|mismatch| mismatch.differences.is_empty()) {
            self.faults.push(format!("{RESULTS} is marked as one that does not add up"));
        }

        self.faults.extend(take_built_in(&mut files, &about, stored.built_in_digest()));
        let unwritable = |error: io::Error| format!("its reports cannot be made again: {error}");
        let mut expected = stored.files(&about).map_err(unwritable)?;
        expected.remove(RESULTS);
        let ours = (version::VERSION, version::commit());
        let is_ours = (&*about.suite_version, about.suite_commit.clone()) == ours;
        self.compare(files, expected, results, is_ours);
        if is_ours && results.mismatch.is_none() && results.suite_version == version::VERSION {
            let mut again = Vec::new();
            report::write_json(results, &mut again).map_err(unwritable)?;
            if statements_in(&again) != statements_in(&results_file) {
                self.faults
                    .push("the results of the statements do not follow from the cases".into());
            }
        }
        self.notes.extend(stored.omissions(&about));
        if !["0.1.0", version::VERSION].contains(&&*results.suite_version) {
            self.notes.push(format!(
                "This build does not know the rules of {}, and has used its own.",
                results.suite_version
            ));
        }
        self.results = Some(stored.results);
        Ok(())
    }

    /// Another build words and lays out its reports otherwise, so only their result can be compared.
    fn compare(&mut self, mut files: Files, expected: Files, results: &Results, is_ours: bool) {
        let mut unlike = Vec::new();
        for (name, expected) in expected {
            let Some(found) = files.remove(&name) else {
                self.faults.push(format!("{name} is missing"));
                continue;
            };
            let shows_result = || report::shows_result(&name, &found, results);
            if found == expected {
                continue;
            } else if !is_ours && (name == README || shows_result()) {
                unlike.push(name);
            } else if results.mismatch.is_none() {
                self.faults.push(format!("{name} does not match {RESULTS}"));
            }
        }
        self.faults.extend(files.keys().map(|name| format!("{name} is no part of a package")));
        if !unlike.is_empty() {
            self.notes.push(format!(
                "Another build made {}, so only the overall result in the reports was compared. \
                 `report` makes them anew from {RESULTS}.",
                unlike.join(", ")
            ));
        }
    }
}

/// Takes the built-in catalogue out of the files, and says what is wrong with it.
fn take_built_in(files: &mut Files, about: &About, digest: &str) -> Option<String> {
    let names = about.built_in_files.iter().map(|name| format!("{CATALOGUE}/{name}"));
    let (mut taken, mut order, mut fault) = (Files::new(), Vec::new(), None);
    let mut repeated = HashSet::new();
    for name in names {
        // The digest has the list of requirements twice, and no file more often.
        match files.remove(&name) {
            Some(content) => drop(taken.insert(name.clone(), content)),
            None if taken.contains_key(&name) && repeated.insert(name.clone()) => {}
            None => {
                fault.get_or_insert_with(|| format!("{name} is missing"));
                continue;
            }
        }
        order.push(name);
    }
    let is_right = || {
        order.is_empty() || catalogue::digest_of(order.iter().map(|name| &taken[name])) == digest
    };
    fault.or_else(|| {
        (!is_right()).then(|| "the built-in catalogue is not the one that the run used".into())
    })
}

/// `results.json` has a result for each statement, which is written but never read.
fn statements_in(results_file: &[u8]) -> Vec<serde_json::Value> {
    #[derive(Default, Deserialize)]
    struct File {
        #[serde(default)]
        statements: Vec<serde_json::Value>,
    }
    let text = results_file.strip_prefix(b"\xef\xbb\xbf").unwrap_or(results_file);
    serde_json::from_slice::<File>(text).unwrap_or_default().statements
}
