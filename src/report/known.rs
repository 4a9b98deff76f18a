//! Reads and writes the known-failures file, and finds out what became of each entry.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::io;
use std::path::Path;

use serde::Deserialize;

use super::derived::excuses::{self, Excuses, is_stale};
use super::text;
use crate::catalogue::added_by_scope_all;
use crate::input::{InputError, KeyPath, Source, Text};
use crate::results::{CaseResult, KnownFailure, KnownState, Results, Severity, Sighting, Verdict};
use crate::whole_file::{self, write_whole};

const PREAMBLE: &str = "\
# Failures that do not fail the job: gms-conformance run --known-failures THIS-FILE
# Give each its reason, and remove it once it is mended.
";

#[derive(Debug, Default)]
pub struct KnownFailures {
    entries: BTreeMap<Key, KnownFailure>,
}

/// A case and a requirement; or no case, and the requirement of a whole problem.
type Key = (Option<String>, String);

/// What the new entries of a file stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EntryPer {
    Case,
    Problem,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    case: Option<Text>,
    requirement: Option<Text>,
    problem: Option<Text>,
    reason: Text,
    #[serde(default)]
    unsteady: bool,
    seen: Option<BTreeSet<Sighting>>,
}

impl Entry {
    fn key(&self) -> Result<Key, &'static str> {
        let trimmed = |it: &Option<Text>| it.as_ref().map(|it| it.trim().to_owned());
        match (trimmed(&self.case), trimmed(&self.requirement), trimmed(&self.problem)) {
            (Some(case), Some(requirement), None) => Ok((Some(case), requirement)),
            (None, None, Some(problem)) => Ok((None, problem)),
            (_, _, Some(_)) => Err("`problem` stands alone, without `case` and `requirement`"),
            (None, ..) => Err("missing field `case`; or give `problem` alone, for all its cases"),
            (_, None, _) => Err("missing field `requirement`"),
        }
    }
}

/// An entry that no run has judged yet.
fn entry_for((case, requirement): &Key, reason: &str) -> KnownFailure {
    KnownFailure {
        case: case.clone().unwrap_or_default(),
        requirement: requirement.clone(),
        whole_problem: case.is_none(),
        reason: reason.to_owned(),
        state: KnownState::NotJudged,
        unsteady: false,
        seen: BTreeSet::new(),
    }
}

impl KnownFailures {
    pub fn load(path: &Path) -> Result<Self, InputError> {
        Self::parse(&Source::read(path)?)
    }

    fn parse(source: &Source) -> Result<Self, InputError> {
        let mut entries = BTreeMap::new();
        for document in source.documents()? {
            if !document.value.is_array() {
                let mend = "expected a list of entries, each with case, requirement and reason, \
                            or with problem and reason";
                return Err(document.error(&KeyPath::default(), mend));
            }
            for (index, entry) in document.parse::<Vec<Entry>>()?.into_iter().enumerate() {
                let at = KeyPath::default().join(index);
                let key = entry.key().map_err(|mistake| document.error(&at, mistake))?;
                if entry.reason.trim().is_empty() {
                    return Err(document.error(&at.join("reason"), "is empty; say why it fails"));
                }
                let mistake = match &entry.seen {
                    Some(_) if key.0.is_some() => Some("goes with `problem`, and not with `case`"),
                    Some(seen) if seen.is_empty() => {
                        Some("is empty; remove the entry, or this key")
                    }
                    _ => None,
                };
                if let Some(mistake) = mistake {
                    return Err(document.error(&at.join("seen"), mistake));
                }
                let (unsteady, seen) = (entry.unsteady, entry.seen.unwrap_or_default());
                let known = KnownFailure { unsteady, seen, ..entry_for(&key, entry.reason.trim()) };
                if entries.insert(key, known).is_some() {
                    return Err(document.error(&at, "repeats an earlier entry; keep one"));
                }
            }
        }
        Ok(Self { entries })
    }

    /// An entry for each problem of a run. Without `signs`, it excuses each way in which the same
    /// cases break the same requirements.
    pub(super) fn problems_of(results: &Results, reason: &str, signs: bool) -> Self {
        let mut known = Self::default();
        known.add(results, &[], EntryPer::Problem, reason);
        // An unsteady entry would also excuse the cases that passed then.
        known.entries.values_mut().for_each(|entry| entry.unsteady = false);
        for entry in known.entries.values_mut().filter(|_| !signs) {
            let seen = std::mem::take(&mut entry.seen).into_iter();
            entry.seen = seen.map(|seen| Sighting { sign: None, ..seen }).collect();
        }
        known
    }

    /// Records in the results what became of each entry.
    pub fn apply(&self, results: &mut Results, all_case_ids: &[String]) {
        let existing: HashSet<_> = all_case_ids.iter().collect();
        results.known_failures = self.judged(results, |case| existing.contains(case));
    }

    /// For each finding of a case, whether an entry may excuse it. This needs no other case, so it
    /// can be asked while the run is under way.
    pub fn may_excuse(&self, case: &CaseResult) -> Vec<bool> {
        let named: HashSet<_> = self.entries.values().flat_map(excuses::sightings_of).collect();
        let open =
            self.entries.values().filter(|entry| entry.whole_problem && entry.seen.is_empty());
        let may_excuse = |seen: &Sighting| {
            let id = &seen.requirement;
            let mut causes = open.clone().map(|entry| &entry.requirement);
            seen.matched_by().iter().any(|matching| named.contains(matching))
                || causes.any(|cause| cause == id || crate::problems::may_follow(id, cause))
        };
        Sighting::all_of(case).iter().map(may_excuse).collect()
    }

    pub(super) fn judged(
        &self,
        results: &Results,
        exists: impl Fn(&String) -> bool,
    ) -> Vec<KnownFailure> {
        let ran: HashMap<_, _> = results.cases.iter().map(|case| (&case.id, case)).collect();
        let shown = excuses::sightings_in(&results.cases);
        // One file can serve runs of both scopes.
        let is_added = |id: &String| added_by_scope_all().any(|case| case.id == *id);
        let judge = |((case, requirement), entry): (&Key, &KnownFailure)| {
            let state = match case.as_ref().map(|id| (id, ran.get(id))) {
                None if excuses::sightings_of(entry).iter().any(|seen| shown.contains(seen)) => {
                    KnownState::Seen
                }
                None => match state_of_problem(requirement, results) {
                    KnownState::Seen if !entry.seen.is_empty() => KnownState::Changed,
                    state => state,
                },
                Some((_, Some(result))) => state_of(requirement, result),
                Some((id, None)) if exists(id) || is_added(id) => KnownState::NotJudged,
                Some(_) => KnownState::MatchesNothing,
            };
            KnownFailure { state, ..entry.clone() }
        };
        self.entries.iter().map(judge).collect()
    }

    /// What a file holds that is to be written again. One that is not there yet holds nothing.
    fn load_for_writing(path: &Path) -> Result<Self, InputError> {
        if whole_file::is_stored(path) { Self::load(path) } else { Ok(Self::default()) }
    }

    /// Writes the failures of a run. Entries already in the file keep their reasons, and stay
    /// unless the run shows them to be out of date.
    pub fn write(results: &Results, path: &Path, per: EntryPer) -> io::Result<()> {
        let new = Self::load_for_writing(path).map_err(io::Error::other)?.updated(results, per);
        write_whole(path, |out| out.write_all(new.to_yaml().as_bytes()))
    }

    fn updated(&self, results: &Results, per: EntryPer) -> Self {
        // A run of some of the cases does not show that the others are gone.
        let is_whole = results.is_whole();
        let is_gone = |case: &String| {
            let mut entries = results.known_failures.iter();
            is_whole || entries.any(|it| it.case == *case && it.state == KnownState::MatchesNothing)
        };
        let mut kept = self.judged(results, |case| !is_gone(case));
        let ran: HashMap<_, _> = results.cases.iter().map(|case| (&case.id, case)).collect();
        let shown = excuses::sightings_in(&results.cases);
        let is_mended = |seen: &Sighting| {
            let case = seen.case.as_ref().and_then(|id| ran.get(id));
            let state = case.map(|case| state_of(&seen.requirement, case));
            !shown.contains(seen) && matches!(state, Some(KnownState::Passes | KnownState::Seen))
        };
        kept.retain(|entry| !is_stale(entry));
        let mut new = Self::default();
        for entry in &kept {
            let case = (!entry.whole_problem).then(|| entry.case.clone());
            new.entries.insert((case, entry.requirement.clone()), entry.clone());
        }
        let day = results.started.split('T').next().unwrap_or_default();
        new.add(results, &kept, per, &format!("not explained yet; first seen on {day}"));
        new.entries.retain(|_, entry| {
            let is_recorded = !entry.seen.is_empty();
            entry.seen.retain(|seen| entry.unsteady || !is_mended(seen));
            !is_recorded || !entry.seen.is_empty()
        });
        new
    }

    /// Adds each failure of a run that the `kept` entries do not excuse, and marks those that the
    /// rounds of `--repeat` have shown to be unsteady.
    fn add(&mut self, results: &Results, kept: &[KnownFailure], per: EntryPer, reason: &str) {
        let excuses = Excuses::by(kept, results);
        for case in &results.cases {
            let findings = case.findings.iter().zip(Sighting::all_of(case));
            for (finding, seen) in findings.filter(|(found, _)| found.severity == Severity::Fail) {
                let own = (Some(case.id.clone()), finding.requirement.clone());
                let whole = results.problem_of(finding).map(|it| (None, it.requirement.clone()));
                let is_excused = excuses.reason(case, finding).is_some();
                // Which case carries the finding about a form depends on the filter.
                let is_of_problem =
                    per == EntryPer::Problem || finding.form.is_some() || is_excused;
                let key = whole.filter(|_| is_of_problem && !self.entries.contains_key(&own));
                let key = key.unwrap_or(own);
                if !is_excused {
                    let entry = self.entries.entry(key.clone());
                    let entry = entry.or_insert_with(|| entry_for(&key, reason));
                    entry.seen.extend(entry.whole_problem.then_some(seen));
                }
                if let Some(entry) = self.entries.get_mut(&key) {
                    entry.unsteady |= case.rounds.contains(&Verdict::Pass);
                }
            }
        }
    }

    fn to_yaml(&self) -> String {
        // A JSON string is a YAML string.
        let quoted = |value: &str| serde_json::Value::from(text::visible(value));
        let mut yaml = PREAMBLE.to_owned();
        for entry in self.entries.values() {
            let [case, requirement] = [&entry.case, &entry.requirement].map(|id| quoted(id));
            yaml += &match entry.whole_problem {
                false => format!("- case: {case}\n  requirement: {requirement}\n"),
                true => format!("- problem: {requirement}\n"),
            };
            yaml += &format!("  reason: {}\n", quoted(&entry.reason));
            yaml.extend(entry.unsteady.then_some("  unsteady: true\n"));
            yaml.extend(entry.seen.first().map(|_| "  seen:\n"));
            for Sighting { case, requirement, sign } in &entry.seen {
                let parts = [
                    ("case", case.as_ref()),
                    ("requirement", Some(requirement)),
                    ("sign", sign.as_ref()),
                ];
                let parts = parts
                    .iter()
                    .filter_map(|(key, value)| Some(format!("{key}: {}", quoted((*value)?))));
                yaml += &format!("    - {{ {} }}\n", parts.collect::<Vec<_>>().join(", "));
            }
        }
        yaml
    }
}

fn state_of(requirement: &str, case: &CaseResult) -> KnownState {
    let came_to_an_end =
        matches!(case.verdict, Verdict::Pass | Verdict::Fail) && case.reason.is_none();
    if case.findings.iter().any(|finding| finding.requirement == requirement) {
        KnownState::Seen
    } else if case.checked.contains(requirement) && came_to_an_end {
        KnownState::Passes
    } else if case.covers.contains(requirement)
        || case.checked.contains(requirement)
        || case.verdict == Verdict::NotApplicable
    {
        KnownState::NotJudged
    } else {
        KnownState::MatchesNothing
    }
}

/// A problem is mended only when every case that could show it has come to its check.
fn state_of_problem(requirement: &str, results: &Results) -> KnownState {
    let bearing = results.cases.iter().filter(|it| {
        (it.covers.contains(requirement) || it.forms.contains_key(requirement))
            && !matches!(it.verdict, Verdict::NotApplicable | Verdict::Skipped)
    });
    let holds = |case: &CaseResult| match state_of(requirement, case) {
        _ if case.forms.contains_key(requirement) => case.verdict != Verdict::Inconclusive,
        KnownState::NotJudged => case.verdict == Verdict::Pass,
        state => state == KnownState::Passes,
    };
    let is_checked = bearing
        .clone()
        .any(|it| it.checked.contains(requirement) || it.forms.contains_key(requirement));
    if !excuses::problems_named(requirement, results).is_empty() {
        KnownState::Seen
    } else if results.requirement(requirement).is_none() && !crate::problems::knows(requirement) {
        KnownState::MatchesNothing
    } else if results.is_whole() && is_checked && bearing.clone().all(holds) {
        KnownState::Passes
    } else {
        KnownState::NotJudged
    }
}
