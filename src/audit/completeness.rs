//! Finds out whether results have all the cases of their run, and admit all that it left unchecked.

use std::collections::{BTreeSet, HashSet};

use super::release::Release;
use crate::catalogue::{BuiltIn, Catalogue};
use crate::engine::{PlannedCase, gaps_among};
use crate::profile::Capability;
use crate::protocol::scope::Scope;
use crate::report::{chosen_by_earlier_release, listed};
use crate::results::{Gap, Results, UsedCatalogue, Verdict};

const MOST_NAMED: usize = 5;

/// Each way in which the run checked less than its results say.
pub fn shortfalls(results: &Results, release: Release) -> Vec<String> {
    let mut seen = HashSet::new();
    let doubled = results.cases.iter().filter(|case| !seen.insert(&case.id));
    let mut found: Vec<_> = doubled.map(|case| format!("{} is there twice", case.id)).collect();
    let scope = results.scope.as_ref().map(|scope| scope.name).unwrap_or_default();
    match (release.built_in_cases(scope, is_interop(results)), &results.catalogue) {
        (Some(size), _) => found.extend(of_earlier_release(results, size)),
        (None, Some(used)) => {
            found.extend(against_own_list(results, used));
            found.extend(other_scope(results, used));
            found.extend(against_built_in(results, used, scope));
        }
        (None, None) => found.push("the list of the run's cases is missing".into()),
    }
    found.extend(unadmitted_gaps(results, release));
    found
}

fn is_interop(results: &Results) -> bool {
    results.subjects.len() > 1
}

/// Earlier releases kept no list, so only the number of cases can be compared.
fn of_earlier_release(results: &Results, size: usize) -> Option<String> {
    if results.is_whole() {
        let count = results.cases.iter().filter(|case| !case.own).count();
        return (count < size)
            .then(|| format!("there are {count} built-in cases, but that release has {size}"));
    }
    let (count, chosen) = (results.cases.len(), chosen_by_earlier_release(results)?);
    (count != chosen).then(|| format!("there are {count} cases, but the run chose {chosen}"))
}

fn against_own_list(results: &Results, used: &UsedCatalogue) -> Vec<String> {
    let chosen: BTreeSet<_> = used.chosen.iter().collect();
    let present: BTreeSet<_> = results.cases.iter().map(|case| &case.id).collect();
    let (count, size) = (chosen.len(), used.size);
    let mut found = Vec::new();
    found.extend(naming("these cases of the run are missing", chosen.difference(&present)));
    found.extend(naming("these cases were not in the run", present.difference(&chosen)));
    if size == 0 && results.gaps.is_empty() {
        found.push("the cases are not from the catalogue, but the run does not say so".into());
    } else if size > 0 && results.is_whole() && count != size {
        found.push(format!("the run had {count} of {size} cases, but does not say so"));
    }
    found
}

/// If the run used a catalogue that this program has, that says what its scope was.
fn other_scope(results: &Results, used: &UsedCatalogue) -> Option<String> {
    let is_used =
        |scope: &Scope| BuiltIn::of(*scope).is_ok_and(|it| it.digest() == used.built_in_digest);
    let (claimed, scope) =
        (results.scope.as_ref()?, [Scope::Regroup, Scope::All].into_iter().find(is_used)?);
    let catalogue = Catalogue::without_cases(scope).ok()?;
    let edition = catalogue.editions.get(&results.edition)?;
    let subclauses = if scope == Scope::All { &edition.scope_all } else { &edition.scope };
    ((claimed.name, &claimed.text, &claimed.subclauses) != (scope, &edition.text, subclauses))
        .then(|| "the scope is not that of the run's catalogue".into())
}

/// If a run claims all of the catalogue that this program has, that is the measure.
fn against_built_in(results: &Results, used: &UsedCatalogue, scope: Scope) -> Vec<String> {
    let is_ours = || BuiltIn::of(scope).is_ok_and(|ours| ours.digest() == used.built_in_digest);
    let catalogue =
        (used.size > 0 && results.is_whole() && is_ours()).then(|| Catalogue::load(&[], scope));
    let Some(Ok(catalogue)) = catalogue else { return Vec::new() };
    let chosen: HashSet<_> = used.chosen.iter().collect();
    let all = PlannedCase::all(&catalogue, is_interop(results));
    let missing = all.iter().map(|planned| &planned.id).filter(|id| !chosen.contains(id));
    let release = results.scope.as_ref().and_then(|scope| scope.release).unwrap_or(u8::MAX);
    let binding = catalogue.binding(results.edition, release);
    let changed = binding.values().filter(|ours| {
        let stored = results.requirement(&ours.id);
        stored.is_none_or(|stored| stored.own || stored.severity() != ours.severity())
    });
    let changed = changed.map(|requirement| &requirement.id);
    let found = [
        naming("these cases of the catalogue are missing", missing),
        naming("these requirements are not as the catalogue has them", changed),
    ];
    found.into_iter().flatten().collect()
}

/// The gaps that follow from the cases and the ICS must be among the stored ones.
fn unadmitted_gaps(results: &Results, release: Release) -> Vec<String> {
    let derived = if release == Release::This {
        let is_planned = results.catalogue.as_ref().is_some_and(|used| used.size > 0);
        let requirements = results.requirements.iter().collect::<Vec<_>>();
        let is_whole = results.is_whole() && !is_interop(results);
        gaps_among(&results.cases, &requirements, is_planned, is_whole)
    } else {
        let cases = results.count(Verdict::Skipped);
        Vec::from_iter((cases > 0).then_some(Gap::Skipped { cases }))
    };
    let unsaid = derived.iter().filter(|gap| !results.gaps.contains(gap));
    let mut found: Vec<_> =
        unsaid.map(|gap| format!("{gap}, but the run does not say so")).collect();
    let is_invented = |gap: &&Gap| matches!(gap, Gap::Skipped { .. }) && !derived.contains(gap);
    let invented = results.gaps.iter().filter(is_invented);
    found.extend(
        invented.map(|gap| format!("the run says that {gap}, which the cases do not show")),
    );
    for subject in results.subjects.iter().filter(|_| results.gaps.is_empty()) {
        let mandatory = Capability::ALL.into_iter().filter(|capability| capability.is_mandatory());
        let unclaimed = mandatory.filter(|name| subject.ics.get(&name.to_string()) == Some(&false));
        found.extend(naming("these mandatory capabilities are not claimed", unclaimed));
    }
    found
}

fn naming(words: &str, items: impl Iterator<Item: std::fmt::Display>) -> Option<String> {
    let items: Vec<_> = items.collect();
    (!items.is_empty()).then(|| format!("{words}: {}", listed(&items, MOST_NAMED)))
}
