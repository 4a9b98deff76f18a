//! What every report says about a run as a whole.

use indexmap::IndexMap;

use super::explanation::{self, sides_at_fault};
use crate::report::text::{counted, listed};
use crate::results::{
    Condition, Extent, Gap, Mismatch, Outcome, Results, Severity, Standing, Subject, Verdict,
    clause_order,
};

/// The product, and whether it is the reference GMS.
pub fn product(subject: &Subject) -> String {
    let mark = if subject.reference { " (built-in reference GMS)" } else { "" };
    format!("{}{mark}", subject.product)
}

/// What was tested: one product, or each of two with its side.
pub fn title(subjects: &[Subject]) -> String {
    match subjects {
        [only] => product(only),
        several => {
            let sides = several.iter().map(|it| format!("{}: {}", it.party, product(it)));
            sides.collect::<Vec<_>>().join(" and ")
        }
    }
}

/// As in `12 cases: 10 passed, 2 failed; 1 warning`.
pub fn counts(results: &Results) -> String {
    let parts = Verdict::ALL.into_iter().filter_map(|verdict| {
        let (word, always) = match verdict {
            Verdict::Pass => ("passed", true),
            Verdict::Fail => ("failed", true),
            Verdict::Inconclusive => ("inconclusive", false),
            Verdict::Skipped => ("skipped", false),
            Verdict::NotApplicable => ("not applicable", false),
        };
        let count = results.count(verdict);
        (always || count > 0).then(|| format!("{count} {word}"))
    });
    let cases = counted(results.cases.len(), "case");
    let counts = format!("{cases}: {}", parts.collect::<Vec<_>>().join(", "));
    match warning_count(results) {
        0 => counts,
        warnings => format!("{counts}; {}", counted(warnings, "warning")),
    }
}

fn warning_count(results: &Results) -> usize {
    results.cases.iter().flat_map(|case| case.findings_of(Severity::Warning)).count()
}

/// What follows the outcome, as in ` to TS 24.481 V18.0.0, subclauses 6.3.14 and 6.3.15, with 1 warning`.
pub fn scope(results: &Results) -> String {
    if let Some(Mismatch { stored, derived, .. }) = &results.mismatch {
        return match stored == derived {
            true => ", since these results do not add up".into(),
            false => format!(", since the cases give \"{derived}\" and not the stored outcome"),
        };
    }
    let mut words = String::new();
    if let Some(scope) = &results.scope {
        let is_verdict = matches!(results.outcome, Outcome::Conformant | Outcome::NotConformant);
        words += &format!("{} {}", if is_verdict { " to" } else { ", by" }, scope.text);
        words.extend(scope.release.map(|release| format!(" as it binds Release {release}")));
        for gap in &results.gaps {
            if let Gap::MediaType { declared, .. } = gap {
                words += &format!(" but with the media type {declared}");
                break;
            }
        }
        if !scope.subclauses.is_empty() {
            words += &format!(", {}", subclauses(scope));
        }
    }
    if let count @ 1.. = warning_count(results) {
        words += &format!(", with {}", counted(count, "warning"));
    }
    if let broken @ [_, ..] = &site_rules(results, Standing::Fail)[..] {
        words += &format!("; {} of the site's own requirements failed", broken.len());
    }
    words
}

/// As in `subclauses 6.3.14 and 6.3.15`.
pub fn subclauses(scope: &Extent) -> String {
    match &in_ranges(&scope.subclauses)[..] {
        [] => String::new(),
        [only] if scope.subclauses.len() == 1 => format!("subclause {only}"),
        [range] => format!("subclauses {range}"),
        [others @ .., last] => format!("subclauses {} and {last}", others.join(", ")),
    }
}

/// The ids of those of a site's own requirements that have this standing.
fn site_rules(results: &Results, standing: Standing) -> Vec<&str> {
    let own = results.requirements.iter().filter(|requirement| requirement.own);
    let ids = own.map(|requirement| &*requirement.id);
    ids.filter(|id| Standing::among(&results.cases, id) == standing).collect()
}

fn site_result(results: &Results) -> Option<String> {
    use Standing::*;
    let parts = [Fail, Warning, Inconclusive, Partial, Skipped, Pass].map(|standing| {
        let ids = site_rules(results, standing);
        (!ids.is_empty()).then(|| format!("{standing} ({})", listed(&ids, 5)))
    });
    let parts: Vec<_> = parts.into_iter().flatten().collect();
    (!parts.is_empty()).then(|| {
        format!(
            "The site's own requirements count for the exit code, and not for conformance: {}.",
            parts.join("; ")
        )
    })
}

/// More than three neighbours become one range.
fn in_ranges(subclauses: &[String]) -> Vec<String> {
    let is_next = |one: &String, other: &String| {
        let (mut one, other) = (clause_order(one).0, clause_order(other).0);
        one.last_mut().into_iter().for_each(|it| *it = it.saturating_add(1));
        one == other
    };
    let words = subclauses.chunk_by(is_next).flat_map(|run| match run {
        [first, _, _, .., last] => vec![format!("{first} to {last}")],
        few => few.to_vec(),
    });
    words.collect()
}

/// The sentences that must stand beside the overall result for it to be read rightly.
pub fn remarks(results: &Results) -> Vec<String> {
    let mut remarks = Vec::new();
    remarks.extend(results.mismatch.iter().map(|mismatch| {
        let differences = mismatch.differences.join("; ");
        format!(
            "Do not rely on this report. results.json is not as a run writes it: {differences}."
        )
    }));
    remarks.extend(results.stopped.iter().map(|it| format!("The run ended early: {}.", it.cause)));
    remarks.extend(blame(results));
    if !results.partial_because.is_empty() {
        let causes = results.partial_because.join("; ");
        remarks.push(format!("This run cannot show full conformance: {causes}."));
    }
    remarks.extend(site_result(results));
    if results.outcome == Outcome::Inconclusive
        && results
            .cases
            .iter()
            .all(|it| matches!(it.verdict, Verdict::Skipped | Verdict::NotApplicable))
    {
        remarks.push("No case ran.".into());
    }
    if results.outcome == Outcome::Conformant && results.subjects.len() > 1 {
        remarks
            .push("The two work together. Only `run` judges each against all requirements.".into());
    }
    remarks.extend(super::job::remarks(results));
    remarks.extend(second_tries(results));
    remarks.extend(options(results));
    for subject in results.subjects.iter().filter(|it| it.reference) {
        let side = if results.subjects.len() == 1 { "The GMS under test" } else { &subject.party };
        remarks.push(format!("{side} is the built-in reference GMS, not a vendor's product."));
    }
    remarks.extend(results.notes.iter().cloned());
    remarks
}

fn blame(results: &Results) -> Option<String> {
    let sides = results.subjects.iter().map(|subject| {
        let cases = results.cases.iter().filter(|it| sides_at_fault(it).contains(&&*subject.party));
        match cases.count() {
            0 => format!("{} in no case", subject.party),
            count => format!("{} in {}", subject.party, counted(count, "case")),
        }
    });
    (results.subjects.len() > 1 && results.count(Verdict::Fail) > 0)
        .then(|| format!("At fault: {}.", sides.collect::<Vec<_>>().join(", ")))
}

fn second_tries(results: &Results) -> Option<String> {
    let twice: Vec<_> = results.cases.iter().filter(|it| it.first_try.is_some()).collect();
    let judged = twice.iter().filter(|it| it.verdict != Verdict::Inconclusive).count();
    let first = twice.first()?.first_try.as_ref()?;
    Some(format!(
        "{} ran a second time, alone, after an inconclusive first try ({}{first}); {judged} could then be judged.",
        counted(twice.len(), "case"),
        if twice.len() > 1 { "for example, " } else { "" },
    ))
}

/// How the run differs from a plain one.
fn options(results: &Results) -> Vec<String> {
    let unsteady = results.cases.iter().filter(|case| case.is_unsteady()).count();
    let mut remarks = Vec::new();
    if results.call.strict {
        remarks.push("Warnings count as failures (--strict).".into());
    }
    if results.call.repeat > 1 {
        remarks.push(format!(
            "Each case ran up to {} times and its worst round counts; {} had an unsteady verdict.",
            results.call.repeat,
            if unsteady == 0 { "none".into() } else { counted(unsteady, "case") }
        ));
    }
    remarks
}

/// Cases that were not judged, for one reason.
pub struct Unjudged<'a> {
    pub reason: &'a str,
    /// Whether the reason is that the run was stopped.
    pub stopped: bool,
    pub condition: Option<Condition>,
    /// The server's own explanation, in the first of them.
    pub says: Option<String>,
    pub cases: Vec<&'a str>,
}

/// The cases with a verdict, by their reason. Those that a problem blocks are listed under it.
pub fn unjudged(results: &Results, verdict: Verdict) -> Vec<Unjudged<'_>> {
    let mut groups = IndexMap::new();
    let cases = results.cases.iter().filter(|it| it.verdict == verdict);
    for case in cases.filter(|it| results.blocker_of(it).is_none()) {
        let reason = case.reason.as_deref().unwrap_or("no reason was recorded");
        let group = groups.entry(reason).or_insert_with(|| Unjudged {
            reason,
            stopped: case.stopped,
            condition: case.doubt.as_ref().map(|it| it.condition),
            says: explanation::words_of_stumbling(case),
            cases: Vec::new(),
        });
        group.cases.push(&*case.id);
    }
    let mut groups: Vec<_> = groups.into_values().collect();
    groups.sort_by_key(|it| std::cmp::Reverse(it.cases.len()));
    groups
}

/// What clean-up could not undo, each with its case.
pub fn left_behind(results: &Results) -> Vec<String> {
    let cases = results.cases.iter();
    cases.flat_map(|case| case.left_behind.iter().map(|it| format!("{it} ({})", case.id))).collect()
}
