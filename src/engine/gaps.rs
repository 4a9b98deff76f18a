//! Finds what keeps a run from showing full conformance.

use super::planned::PlannedCase;
use super::test_system::{Side, TestSystem};
use crate::catalogue::Want;
use crate::profile::Capability;
use crate::protocol::header;
use crate::results::{CaseResult, Gap, Requirement, Severity, SiteRules, Standing, Verdict};

/// `selection` says why the run has not all cases of the catalogue, if it has not.
pub fn find(
    system: &TestSystem,
    selection: Option<String>,
    planned: &[PlannedCase],
    cases: &[CaseResult],
) -> Vec<Gap> {
    let site = SiteRules::among(system.requirements.values());
    let has_verdict = |case: &CaseResult, verdict| site.verdict_without(case) == Some(verdict);
    let is_whole = selection.is_none() && system.sides.len() == 1;
    let mut gaps = Vec::from_iter(selection.map(|how| Gap::Selection { how }));
    gaps.extend(system.sides.iter().filter_map(unclaimed));
    gaps.extend(system.sides.iter().filter_map(|side| other_media_type(system, side)));
    let requirements: Vec<_> = system.requirements.values().collect();
    gaps.extend(among(cases, &requirements, !planned.is_empty(), is_whole));

    let skipped: Vec<_> = cases.iter().filter(|case| has_verdict(case, Verdict::Skipped)).collect();
    let was_skipped = |planned: &&PlannedCase| skipped.iter().any(|case| case.id == planned.id);
    let wants = planned.iter().filter(was_skipped).flat_map(|planned| &planned.case.wants);
    let wanted_keys: Vec<&Want> = wants.filter(|want| want.is_key_material()).collect();
    let lacks_keys = |Side { profile, .. }: &&Side| {
        let opens_all = profile.keys.as_ref().is_some_and(|keys| keys.keyring.test_kms.is_some());
        let is_lacking = |want: &&Want| {
            want.missing_from(profile).is_some() || **want == Want::OpeningKeys && !opens_all
        };
        wanted_keys.iter().any(is_lacking)
    };
    let keyless = system.sides.iter().find(lacks_keys);
    gaps.extend(keyless.map(|side| Gap::NoKeys { has_kms: side.profile.keys.is_some() }));
    gaps
}

/// The gaps that the results alone show. A run `is_planned` if its cases are from the catalogue, and
/// `is_whole` if it has all those for one GMS.
pub fn among(
    cases: &[CaseResult],
    requirements: &[&Requirement],
    is_planned: bool,
    is_whole: bool,
) -> Vec<Gap> {
    let site = SiteRules::among(requirements.iter().copied());
    let has_verdict = |case: &CaseResult, verdict| site.verdict_without(case) == Some(verdict);
    let skipped = cases.iter().filter(|case| has_verdict(case, Verdict::Skipped)).count();
    let mut gaps = Vec::from_iter((skipped > 0).then_some(Gap::Skipped { cases: skipped }));

    // What a filter left out, or a failure kept from being checked, needs no further word.
    let is_open = |requirement: &&Requirement| {
        let mut bearing = cases.iter().filter(|case| case.bears_on(&requirement.id)).peekable();
        match Standing::among(cases, &requirement.id) {
            Standing::NotTested if bearing.peek().is_none() => is_whole,
            Standing::NotTested => bearing.any(|case| has_verdict(case, Verdict::Pass)),
            standing => standing == Standing::Skipped,
        }
    };
    let open = requirements.iter().copied().filter(|one| must_be_checked(one)).filter(is_open);
    let mut requirements: Vec<_> = open.map(|requirement| requirement.id.clone()).collect();
    // Those that no skipped case accounts for are named first.
    requirements.sort_by_key(|id| Standing::among(cases, id));
    if is_planned && !requirements.is_empty() {
        gaps.push(Gap::Unchecked { requirements });
    }
    gaps
}

/// Whether a run is partial without a check for this requirement.
pub fn must_be_checked(requirement: &Requirement) -> bool {
    !requirement.own
        && requirement.unobservable.is_none()
        && requirement.severity() == Severity::Fail
}

fn unclaimed(side: &Side) -> Option<Gap> {
    let mandatory = Capability::ALL.into_iter().filter(|capability| capability.is_mandatory());
    let missing = mandatory.filter(|capability| !side.profile.claims(*capability));
    let capabilities: Vec<_> = missing.map(|capability| capability.to_string()).collect();
    let party = side.client.party.clone();
    (!capabilities.is_empty()).then_some(Gap::Unclaimed { party, capabilities })
}

fn other_media_type(system: &TestSystem, side: &Side) -> Option<Gap> {
    let proper = &system.catalogue.editions.get(&side.profile.edition)?.gmop_type;
    let (party, declared) = (side.client.party.clone(), side.edition.gmop_type.clone());
    (!header::is_media_type(&declared, proper)).then_some(Gap::MediaType { party, declared })
}
