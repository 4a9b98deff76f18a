//! Compares what results say of their problems and procedures with their cases.

use std::collections::HashMap;

use super::release::Release;
use crate::engine::must_be_checked;
use crate::results::{ProcedureStanding, Results, Standing, Verdict, is_within};

pub fn differences(results: &Results, release: Release) -> Vec<String> {
    let mut differences = of_problems(results);
    differences.extend(of_procedures(results, release));
    differences
}

fn of_problems(results: &Results) -> Vec<String> {
    let cases: HashMap<_, _> = results.cases.iter().map(|case| (&case.id, case)).collect();
    let unfounded = results.problems.iter().filter(|problem| {
        let mut findings = cases.get(&problem.example).into_iter().flat_map(|case| &case.findings);
        !findings.any(|finding| {
            (&finding.requirement, finding.severity) == (&problem.requirement, problem.severity)
        })
    });
    let words = unfounded.map(|problem| {
        format!("problem {} rests on a finding that {} lacks", problem.number, problem.example)
    });
    words.collect()
}

fn of_procedures(results: &Results, release: Release) -> Vec<String> {
    let (site, mut verdicts) = (release.site_rules(results), HashMap::<_, Vec<_>>::new());
    for case in &results.cases {
        verdicts
            .entry(procedure_of(results, &case.clause))
            .or_default()
            .extend(site.verdict_without(case));
    }
    let wrong = results.procedures.iter().filter(|procedure| {
        let verdicts = verdicts.get(&Some(&procedure.subclause)).map_or(&[][..], Vec::as_slice);
        let count = |wanted| verdicts.iter().filter(|verdict| **verdict == wanted).count();
        let worst_allowed = match procedure.standing {
            ProcedureStanding::Conformant => Verdict::Pass,
            ProcedureStanding::Partial | ProcedureStanding::NotTested => Verdict::Skipped,
            ProcedureStanding::Inconclusive => Verdict::Inconclusive,
            ProcedureStanding::NotConformant => Verdict::Fail,
        };
        let is_open =
            || procedure.passed == 0 || has_open_requirement(results, &procedure.subclause);
        verdicts.iter().any(|verdict| *verdict > worst_allowed)
            || release == Release::This
                && procedure.standing == ProcedureStanding::Conformant
                && is_open()
            || procedure.passed != count(Verdict::Pass)
            || procedure.cases != verdicts.len() - count(Verdict::NotApplicable)
    });
    let words = wrong.map(|procedure| {
        format!("the result of subclause {} does not follow from its cases", procedure.subclause)
    });
    words.collect()
}

/// The narrowest procedure that a clause lies in.
fn procedure_of<'r>(results: &'r Results, clause: &str) -> Option<&'r String> {
    let subclauses = results.procedures.iter().map(|procedure| &procedure.subclause);
    subclauses.filter(|subclause| is_within(clause, subclause)).max_by_key(|found| found.len())
}

fn has_open_requirement(results: &Results, subclause: &String) -> bool {
    let of_text = results.requirements.iter().filter(|requirement| !requirement.own);
    let mut own = of_text.filter(|it| procedure_of(results, &it.clause) == Some(subclause));
    own.any(|requirement| match Standing::among(&results.cases, &requirement.id) {
        Standing::NotTested => must_be_checked(requirement),
        Standing::Skipped | Standing::Partial => true,
        _ => false,
    })
}
