//! Derives the severity of each finding, and the verdict of each case. All releases agree on these.

use std::collections::HashMap;

use crate::results::{CaseResult, Finding, Requirement, Results, Severity, Verdict};

pub fn differences(results: &Results) -> Vec<String> {
    let requirements: HashMap<_, _> =
        results.requirements.iter().map(|requirement| (&*requirement.id, requirement)).collect();
    let mut differences = Vec::new();
    for case in &results.cases {
        let of_findings = case.findings.iter().filter_map(|finding| {
            let requirement = requirements.get(&*finding.requirement).copied();
            wrong_severity(finding, requirement, results.call.strict)
        });
        let all = of_findings.chain(wrong_verdict(case));
        differences.extend(all.map(|difference| format!("{} {difference}", case.id)));
    }
    differences
}

fn wrong_severity(
    finding: &Finding,
    requirement: Option<&Requirement>,
    is_strict: bool,
) -> Option<String> {
    let id = &finding.requirement;
    let Some(requirement) = requirement else {
        return Some(format!("has a finding about {id}, which is not among the requirements"));
    };
    // How grave a form is depends on how the GMS went wrong in it.
    if finding.form.as_ref() == Some(id) {
        return None;
    }
    let derived = if is_strict { Severity::Fail } else { requirement.severity() };
    (finding.severity != derived).then(|| match derived {
        Severity::Fail => format!("only warns of a breach of {id}, which is a failure"),
        Severity::Warning => format!("fails for a breach of {id}, which is only a warning"),
    })
}

/// A failure outweighs all else. Without one, a case passes unless it has a reason not to.
fn wrong_verdict(case: &CaseResult) -> Option<String> {
    let verdict = case.verdict;
    let objection = match case.findings_of(Severity::Fail).next() {
        Some(_) if verdict == Verdict::Fail => return None,
        Some(finding) => format!("it breaks {}", finding.requirement),
        None if verdict == Verdict::Fail => "none of its findings is a failure".into(),
        None if (case.doubt.is_some() || case.stopped) && verdict != Verdict::Inconclusive => {
            "it could not be judged".into()
        }
        None => match (&case.reason, case.rounds.iter().max()) {
            (Some(_), _) if verdict == Verdict::Pass => "it did not run to its end".into(),
            (None, _) if verdict != Verdict::Pass => "it ran to its end without a failure".into(),
            (_, Some(worst)) if *worst > verdict => format!("its worst round has {worst}"),
            _ => return None,
        },
    };
    Some(format!("has the verdict {verdict}, but {objection}"))
}
