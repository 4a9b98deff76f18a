//! What changed between two runs.

use std::collections::{BTreeSet, HashMap, HashSet};

use anstyle::Style;

use super::layout::{BAD, DOUBTFUL, FAINT, GOOD, STRONG};
use crate::report::derived::{overview, timings};
use crate::report::text::{self, counted, line};
use crate::results::{CaseResult, Problem, Results, Severity, Verdict};

/// A median counts as slower when it has grown by this factor and by this time, over this many
/// answers in each run. Less than that is the noise of a shared machine.
const SLOWER_BY_FACTOR: f64 = 1.5;
const SLOWER_BY_US: u64 = 5000;
const FEWEST_ANSWERS: usize = 5;

/// One problem can change a hundred cases, and a filter all of them.
const MOST_CASES: usize = 10;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd)]
enum Kind {
    NewProblems,
    MendedProblems,
    UnjudgedProblems,
    LastingProblems,
    Broke,
    NewlyFailing,
    NoLongerJudged,
    Mended,
    NewWarnings,
    Changed,
    New,
    Gone,
    Slower,
}

const SECTIONS: [(Kind, &str, Style); 13] = [
    (Kind::NewProblems, "New problems", BAD),
    (Kind::MendedProblems, "Mended problems", GOOD),
    (Kind::UnjudgedProblems, "Problems that the new run cannot judge", DOUBTFUL),
    (Kind::LastingProblems, "Problems that are still there", STRONG),
    (Kind::Broke, "Broke", BAD),
    (Kind::NewlyFailing, "Failing, and not judged before", BAD),
    (Kind::NoLongerJudged, "No longer judged", DOUBTFUL),
    (Kind::Mended, "Mended", GOOD),
    (Kind::NewWarnings, "New warnings", DOUBTFUL),
    (Kind::Changed, "Otherwise changed", STRONG),
    (Kind::New, "New", STRONG),
    (Kind::Gone, "Not in the new run", STRONG),
    (Kind::Slower, "Slower", DOUBTFUL),
];

pub struct Diff<'a> {
    old: &'a Results,
    new: &'a Results,
    /// Each with its lines.
    changes: Vec<(Kind, Vec<String>)>,
}

/// A requirement, and the party that broke it.
type Breach<'a> = (&'a str, &'a str);

impl<'a> Diff<'a> {
    pub fn between(old: &'a Results, new: &'a Results) -> Self {
        let mut diff = Self { old, new, changes: Vec::new() };
        diff.compare_problems();
        let before: HashMap<_, _> = old.cases.iter().map(|case| (&case.id, case)).collect();
        for case in &new.cases {
            diff.compare(before.get(&case.id).copied(), case);
        }
        let still_there: HashSet<_> = new.cases.iter().map(|case| &case.id).collect();
        for case in old.cases.iter().filter(|case| !still_there.contains(&case.id)) {
            diff.changes.push((Kind::Gone, vec![format!("{} (was {})", case.id, case.verdict)]));
        }
        diff.changes.extend(slowdowns(old, new).into_iter().map(|it| (Kind::Slower, vec![it])));
        diff
    }

    /// A problem is known by its cause. One that only followed from another before is new as such.
    fn compare_problems(&mut self) {
        let (old, new) = (self.old, self.new);
        let has = |run: &Results, problem: &Problem| {
            run.problems.iter().any(|it| {
                (&it.requirement, &it.party, it.severity)
                    == (&problem.requirement, &problem.party, problem.severity)
            })
        };
        for problem in &new.problems {
            let kind = if has(old, problem) { Kind::LastingProblems } else { Kind::NewProblems };
            self.changes.push((kind, self.lines_of(problem)));
        }
        for problem in old.problems.iter().filter(|it| !has(new, it)) {
            let id = &problem.requirement;
            let breaks = |case: &CaseResult| {
                case.findings.iter().any(|it| (&it.requirement, &it.party) == (id, &problem.party))
            };
            let example = new.cases.iter().find(|it| it.id == problem.example);
            let holds =
                example.is_some_and(|it| it.verdict == Verdict::Pass || it.checked.contains(id));
            let kind = match new.cases.iter().any(breaks) {
                false if holds => Kind::MendedProblems,
                _ => Kind::UnjudgedProblems,
            };
            self.changes.push((kind, self.lines_of(problem)));
        }
    }

    fn lines_of(&self, problem: &Problem) -> Vec<String> {
        let warning = if problem.severity == Severity::Warning { "warning, " } else { "" };
        let (summary, cases) = (&problem.summary, counted(problem.cases.len(), "case"));
        vec![
            format!("{summary} ({}; {warning}{cases})", problem.requirement),
            self.describe((&problem.requirement, &problem.party)),
        ]
    }

    fn compare(&mut self, old: Option<&CaseResult>, new: &CaseResult) {
        let is_judged = |case: &CaseResult| matches!(case.verdict, Verdict::Pass | Verdict::Fail);
        let breaches_before = |severity| old.map(|it| breaches(it, severity)).unwrap_or_default();
        let added = |severity| &breaches(new, severity) - &breaches_before(severity);
        let mut mended = &breaches_before(Severity::Fail) - &breaches(new, Severity::Fail);
        mended.retain(|(id, _)| new.verdict == Verdict::Pass || new.checked.contains(*id));
        let (failures, warnings) = (added(Severity::Fail), added(Severity::Warning));

        let mut kinds = Vec::new();
        let none = BTreeSet::new;
        match old {
            Some(old) if is_judged(old) && !is_judged(new) => {
                kinds.push((Kind::NoLongerJudged, none()))
            }
            Some(old) if is_judged(old) => {
                let found = [
                    (Kind::Broke, failures),
                    (Kind::Mended, mended),
                    (Kind::NewWarnings, warnings),
                ];
                kinds.extend(found.into_iter().filter(|(_, breaches)| !breaches.is_empty()));
            }
            _ if new.verdict == Verdict::Fail => kinds.push((Kind::NewlyFailing, failures)),
            Some(old) if old.verdict != new.verdict => kinds.push((Kind::Changed, warnings)),
            Some(_) => {}
            None => kinds.push((Kind::New, warnings)),
        }
        let verdicts = match old.map(|it| it.verdict) {
            Some(before) if before != new.verdict => format!("{before} -> {}", new.verdict),
            Some(_) => format!("still {}", new.verdict),
            None => format!("new, {}", new.verdict),
        };
        for (kind, breaches) in kinds {
            let mut lines = vec![format!("{} ({verdicts})", new.id)];
            lines.extend(breaches.into_iter().map(|breach| self.describe(breach)));
            lines.extend(new.reason.iter().filter(|_| !is_judged(new)).cloned());
            self.changes.push((kind, lines));
        }
    }

    fn describe(&self, (id, party): Breach<'_>) -> String {
        let side = if self.new.subjects.len() > 1 { format!("{party}: ") } else { String::new() };
        match self.new.requirement(id).or_else(|| self.old.requirement(id)) {
            Some(requirement) => format!("{side}{}: {}", requirement.source, requirement.text),
            None => format!("{side}{id}"),
        }
    }

    fn has(&self, kind: Kind) -> bool {
        self.changes.iter().any(|(it, _)| *it == kind)
    }

    /// 1 for a failure that the old run lacks, else 3 if a case can no longer be judged, else 0.
    pub fn exit_code(&self) -> u8 {
        if self.has(Kind::Broke) || self.has(Kind::NewlyFailing) {
            1
        } else if self.has(Kind::NoLongerJudged) {
            3
        } else {
            0
        }
    }

    /// The changes, with colours. Without `every_case`, lists of cases are cut short.
    pub fn to_console(&self, every_case: bool) -> String {
        let mut shown = String::new();
        for (label, run) in [("old", self.old), ("new", self.new)] {
            let about =
                format!("{}, {}: {}", overview::title(&run.subjects), run.started, run.outcome);
            shown += &format!(
                "{FAINT}{label}{FAINT:#}  {}\n     {}\n",
                line(&about),
                overview::counts(run)
            );
        }
        shown.extend(self.caveats().map(|caveat| format!("Note: the runs differ in {caveat}.\n")));
        for (kind, title, style) in SECTIONS.into_iter().filter(|(kind, ..)| self.has(*kind)) {
            let changes: Vec<_> = self.changes.iter().filter(|(it, _)| *it == kind).collect();
            shown += &format!("\n{style}{title}{style:#} ({})\n", changes.len());
            let most = if every_case || kind < Kind::Broke { usize::MAX } else { MOST_CASES };
            for (_, lines) in changes.iter().take(most) {
                let lines: Vec<_> = lines.iter().map(|it| line(it)).collect();
                shown += &format!("  {}\n", lines.join("\n    "));
            }
            if changes.len() > most {
                shown += &format!("  and {} more\n", changes.len() - most);
            }
        }
        if self.changes.iter().all(|(kind, _)| matches!(kind, Kind::Slower | Kind::LastingProblems))
        {
            shown += "\nNothing broke, was mended or is new.\n";
        }
        shown
    }

    /// What, other than the GMS, may be behind a change.
    fn caveats(&self) -> Option<String> {
        let (old, new) = (self.old, self.new);
        let differences = [
            ("edition", old.edition != new.edition),
            ("catalogue", old.catalogue_digest != new.catalogue_digest),
            ("filters", (&old.call.filters, &old.call.skip) != (&new.call.filters, &new.call.skip)),
            ("--strict", old.call.strict != new.call.strict),
            ("--jobs", old.call.jobs != new.call.jobs),
        ];
        let names: Vec<_> = differences.iter().filter(|it| it.1).map(|it| it.0).collect();
        (!names.is_empty()).then(|| names.join(", "))
    }
}

fn breaches(case: &CaseResult, severity: Severity) -> BTreeSet<Breach<'_>> {
    case.findings_of(severity).map(|it| (&*it.requirement, &*it.party)).collect()
}

fn slowdowns(old: &Results, new: &Results) -> Vec<String> {
    let before = timings::of(old);
    let slower = timings::of(new).into_iter().filter_map(|new| {
        let old = before.iter().find(|it| it.procedure == new.procedure)?;
        let is_slower = old.answers.min(new.answers) >= FEWEST_ANSWERS
            && new.median_us.saturating_sub(old.median_us) >= SLOWER_BY_US
            && new.median_us as f64 >= old.median_us as f64 * SLOWER_BY_FACTOR;
        let [was, is, tail_was, tail_is] =
            [old.median_us, new.median_us, old.p95_us, new.p95_us].map(text::micros);
        is_slower.then(|| {
            format!(
                "{}: median {was} -> {is}, 95th percentile {tail_was} -> {tail_is}",
                new.procedure
            )
        })
    });
    slower.collect()
}
