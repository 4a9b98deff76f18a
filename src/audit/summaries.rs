//! Compares what results say of their problems and procedures with their cases.

use std::collections::HashMap;

use super::release::Release;
use crate::results::{ProcedureStanding, Results, Verdict, is_within};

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
        let subclauses = results.procedures.iter().map(|procedure| &procedure.subclause);
        let around = subclauses.filter(|subclause| is_within(&case.clause, subclause));
        let narrowest = around.max_by_key(|subclause| subclause.len());
        verdicts.entry(narrowest).or_default().extend(site.verdict_without(case));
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
        verdicts.iter().any(|verdict| *verdict > worst_allowed)
            || procedure.passed != count(Verdict::Pass)
            || procedure.cases != verdicts.len() - count(Verdict::NotApplicable)
    });
    let words = wrong.map(|procedure| {
        format!("the result of subclause {} does not follow from its cases", procedure.subclause)
    });
    words.collect()
}
