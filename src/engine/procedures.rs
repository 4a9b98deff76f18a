//! Gives each procedure a result of its own.

use std::collections::BTreeSet;

use super::gaps::must_be_checked;
use super::planned::PlannedCase;
use super::test_system::TestSystem;
use crate::catalogue::{Case, Catalogue};
use crate::protocol::scope::Scope;
use crate::results::{
    CaseResult, ProcedureResult, ProcedureStanding, Severity, SiteRules, Standing, Verdict,
    clause_order, is_within,
};

/// There are none for `interop` and `explore`, which do not set out to cover a procedure.
pub fn results(
    system: &TestSystem,
    planned: &[PlannedCase],
    cases: &[CaseResult],
) -> Vec<ProcedureResult> {
    if planned.is_empty() || system.sides.len() > 1 {
        return Vec::new();
    }
    let of_text = system.requirements.values().filter(|requirement| !requirement.own);
    let of_requirements = of_text.map(|requirement| &*requirement.clause);
    let clauses = clauses_of_cases(&system.catalogue).chain(of_requirements);
    let subclauses: BTreeSet<_> =
        clauses.map(|clause| procedure_of(&system.catalogue, clause)).collect();
    let mut all = Vec::from_iter(
        subclauses.into_iter().map(|subclause| result(system, subclause, planned, cases)),
    );
    all.sort_by_cached_key(|result| clause_order(&result.subclause));
    all
}

/// The subclause of each case that a run without filters would have.
fn clauses_of_cases(catalogue: &Catalogue) -> impl Iterator<Item = &str> {
    let cases = catalogue.cases.iter().filter(|case| !case.interop && is_of_text(catalogue, case));
    cases.map(|case| &*case.file.clause).chain(catalogue.unread.iter().map(|case| &*case.clause))
}

/// Whether a case checks anything but a site's own requirements.
fn is_of_text(catalogue: &Catalogue, case: &Case) -> bool {
    case.proves.iter().any(|id| catalogue.requirements.get(id).is_some_and(|rule| !rule.own))
}

/// The narrowest listed procedure that a clause lies in, or else the clause itself.
fn procedure_of<'a>(catalogue: &'a Catalogue, clause: &'a str) -> &'a str {
    let around = catalogue.procedures.keys().filter(|procedure| is_within(clause, procedure));
    around.max_by_key(|procedure| procedure.len()).map_or(clause, String::as_str)
}

fn result(
    system: &TestSystem,
    subclause: &str,
    planned: &[PlannedCase],
    cases: &[CaseResult],
) -> ProcedureResult {
    let is_its = |clause: &str| procedure_of(&system.catalogue, clause) == subclause;
    let site = SiteRules::among(system.requirements.values());
    let of_text = system.requirements.values().filter(|requirement| !requirement.own);
    let requirements: Vec<_> = of_text.filter(|requirement| is_its(&requirement.clause)).collect();
    let own = cases.iter().filter(|case| is_its(&case.clause));
    let verdicts: Vec<_> = own.filter_map(|case| site.verdict_without(case)).collect();
    let mut findings = Vec::new();
    for case in cases {
        let is_about_it = |id: &String| {
            !site.contains(id) && is_its(&case.clause)
                || requirements.iter().any(|requirement| requirement.id == *id)
        };
        findings.extend(case.findings.iter().filter(|finding| is_about_it(&finding.requirement)));
    }
    // A requirement may have its only cases under another procedure.
    let (mut is_doubtful, mut is_open) = (false, false);
    for requirement in requirements {
        let is_checked = cases.iter().any(|case| {
            case.verdict != Verdict::Inconclusive && case.checked.contains(&requirement.id)
        });
        match Standing::among(cases, &requirement.id) {
            Standing::Inconclusive if !is_checked => is_doubtful = true,
            Standing::Inconclusive | Standing::Partial | Standing::Skipped => is_open = true,
            Standing::NotTested => is_open |= must_be_checked(requirement),
            _ => {}
        }
    }
    let count = |wanted| verdicts.iter().filter(|verdict| **verdict == wanted).count();
    let passed = count(Verdict::Pass);
    let fails = findings.iter().any(|finding| finding.severity == Severity::Fail);
    let standing = if fails || count(Verdict::Fail) > 0 {
        ProcedureStanding::NotConformant
    } else if is_doubtful || count(Verdict::Inconclusive) > 0 {
        ProcedureStanding::Inconclusive
    } else if passed == 0 {
        ProcedureStanding::NotTested
    } else if is_open || count(Verdict::Skipped) > 0 || !is_wholly_tried(system, subclause, planned)
    {
        ProcedureStanding::Partial
    } else {
        ProcedureStanding::Conformant
    };
    ProcedureResult {
        subclause: subclause.to_owned(),
        title: system.catalogue.procedures.get(subclause).cloned().unwrap_or_default(),
        standing,
        passed,
        cases: verdicts.len() - count(Verdict::NotApplicable),
        problems: BTreeSet::from_iter(findings.iter().filter_map(|finding| finding.problem))
            .into_iter()
            .collect(),
    }
}

/// Whether the scope has all of a procedure, the run has all of its cases, and the GMS claims each
/// mandatory capability that they need.
fn is_wholly_tried(system: &TestSystem, subclause: &str, planned: &[PlannedCase]) -> bool {
    let (side, catalogue) = (&system.sides[0], &*system.catalogue);
    let is_in_scope = match catalogue.scope {
        Scope::Regroup => side.edition.scope.iter().any(|listed| listed == subclause),
        Scope::All => catalogue.procedures.contains_key(subclause),
    };
    let is_its = |clause: &str| procedure_of(catalogue, clause) == subclause;
    let chosen: Vec<_> = planned
        .iter()
        .filter(|planned| is_of_text(catalogue, &planned.case))
        .map(|planned| &planned.case.file)
        .filter(|file| is_its(&file.clause))
        .collect();
    let mut needs = chosen.iter().flat_map(|file| &file.needs);
    is_in_scope
        && chosen.len() == clauses_of_cases(catalogue).filter(|clause| is_its(clause)).count()
        && needs.all(|need| !need.is_mandatory() || side.profile.claims(*need))
}
