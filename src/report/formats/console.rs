//! The report on the terminal. The strings hold colours: print them through `anstream`.

use anstyle::Style;

use super::case_text;
use super::layout::{BAD, DOUBTFUL, FAINT, GOOD, STRONG, facts, head, row, sentence};
use crate::protocol::edition::Edition;
use crate::protocol::scope::Scope;
use crate::report::derived::excuses::{self, Excuses};
use crate::report::derived::problems::{self, Described};
use crate::report::derived::{explanation, overview, procedures, timings, transcript};
use crate::report::text::{self, counted, line, listed};
use crate::results::{
    CaseResult, KnownFailure, Outcome, ProcedureStanding, Requirement, Results, Severity, Subject,
    Verdict,
};

const MOST_REASONS: usize = 6;
/// So many problems fit on a screen in full. Of more, the first is, and each other gets a line.
const MOST_FULL_PROBLEMS: usize = 3;
const MOST_ITEMS: usize = 5;

/// How much the console shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Detail {
    /// Only what needs attention, and the result.
    Quiet,
    Normal,
    /// Also each case, with its exchanges.
    Verbose,
}

impl Detail {
    pub fn of(quiet: bool, verbose: bool) -> Self {
        match (quiet, verbose) {
            (true, _) => Self::Quiet,
            (_, true) => Self::Verbose,
            _ => Self::Normal,
        }
    }
}

/// The line before a run. Like `progress`, it has no line end.
pub fn heading(subjects: &[Subject], edition: Edition, cases: usize) -> String {
    format!("{}: {}", testing(subjects, edition), counted(cases, "case"))
}

/// The start of that line, which says what is under test.
pub fn testing(subjects: &[Subject], edition: Edition) -> String {
    format!("Testing {STRONG}{}{STRONG:#}, edition {edition}", line(&overview::title(subjects)))
}

/// The line for a case that has just ended.
pub fn progress(case: &CaseResult, done: usize, total: usize) -> String {
    let (style, word) = match case.verdict {
        Verdict::Pass => (GOOD, "pass"),
        Verdict::Fail => (BAD, "FAIL"),
        Verdict::Inconclusive => (DOUBTFUL, "inconclusive"),
        Verdict::Skipped => (DOUBTFUL, "skipped"),
        Verdict::NotApplicable => (FAINT, "n/a"),
    };
    let warnings = case.findings_of(Severity::Warning).count();
    let sides = explanation::sides_at_fault(case);
    let asides = [
        (!case.exchanges.is_empty()).then(|| text::millis(case.duration_ms)),
        (warnings > 0).then(|| counted(warnings, "warning")),
        case.first_try.as_ref().map(|_| "second try".into()),
        case.is_unsteady().then(|| "unsteady".into()),
        (!sides.is_empty()).then(|| format!("at fault: {}", line(&sides.join(" and ")))),
    ];
    let aside = match asides.into_iter().flatten().collect::<Vec<_>>().join(", ") {
        nothing if nothing.is_empty() => nothing,
        aside => format!(" {FAINT}({aside}){FAINT:#}"),
    };
    let (width, id) = (total.to_string().len(), line(&case.id));
    format!("{FAINT}[{done:>width$}/{total}]{FAINT:#} {style}{word}{style:#} {id}{aside}")
}

/// All that was found in one case.
pub fn failure(requirements: &[Requirement], case: &CaseResult, again: &str) -> String {
    case_text::block(case, requirements, &Excuses::default(), again)
}

/// What follows the progress lines. It starts with an empty line and has a line end.
pub fn ending(results: &Results, detail: Detail) -> String {
    let ending = Ending { results, detail, excuses: Excuses::of(results) };
    let mut blocks = Vec::new();
    if detail == Detail::Verbose {
        blocks.extend(ending.each_case());
    }
    blocks.extend(ending.failures());
    if detail > Detail::Quiet {
        blocks.extend(ending.warnings());
    }
    blocks.extend(ending.unjudged(Verdict::Inconclusive, DOUBTFUL));
    if detail > Detail::Quiet {
        blocks.extend(ending.unjudged(Verdict::Skipped, DOUBTFUL));
        blocks.extend(ending.unjudged(Verdict::NotApplicable, FAINT));
        let strays = results.strays.iter().map(transcript::outline).collect();
        blocks.extend(ending.list(
            DOUBTFUL,
            "STRAY",
            "requests to a partner that belong to no case",
            strays,
        ));
    }
    let left = overview::left_behind(results);
    blocks.extend(ending.list(DOUBTFUL, "LEFT BEHIND", "what clean-up could not undo", left));
    blocks.extend(ending.known_failures());
    let is_in_order = results.exit_code() == 0;
    if detail == Detail::Verbose || detail == Detail::Normal && is_in_order {
        blocks.extend(ending.timings());
    }
    // Of most procedures, the default scope tests too little for a table to be worth its lines.
    let is_whole_gms = results.scope.as_ref().is_some_and(|it| it.name == Scope::All);
    if detail == Detail::Verbose || detail == Detail::Normal && is_whole_gms {
        blocks.extend(ending.procedures());
    }
    blocks.push(ending.result());
    blocks.iter().flat_map(|block| ["\n", block]).collect()
}

struct Ending<'a> {
    results: &'a Results,
    detail: Detail,
    excuses: Excuses<'a>,
}

impl Ending<'_> {
    /// How many items of a list to show.
    fn most(&self, usually: usize) -> usize {
        if self.detail == Detail::Verbose { usize::MAX } else { usually }
    }

    fn each_case(&self) -> impl Iterator<Item = String> {
        let Results { cases, requirements, call, .. } = self.results;
        let mut ran: Vec<_> = cases.iter().filter(|it| !it.exchanges.is_empty()).collect();
        ran.sort_by_key(|it| it.verdict == Verdict::Fail);
        ran.into_iter().map(|case| {
            let about = match case.verdict {
                Verdict::Fail => case_text::block(case, requirements, &self.excuses, &call.again),
                other => head(STRONG, &other.to_string().to_uppercase(), &case.id, &case.clause),
            };
            about + &transcript::of_case(case)
        })
    }

    fn failures(&self) -> Vec<String> {
        let mut all = problems::of(self.results, &self.excuses, Severity::Fail);
        all.retain(|it| it.known.is_none() || self.detail == Detail::Verbose);
        let headline = problems::headline(self.results).filter(|_| !all.is_empty());
        let is_breach = self.results.outcome == Outcome::NotConformant;
        let word = if is_breach { "NOT CONFORMANT" } else { "FAILED" };
        let headline = headline.map(|extent| format!("{BAD}{word}{BAD:#}  {extent}\n"));
        let in_full = if all.len() > self.most(MOST_FULL_PROBLEMS) { 1 } else { all.len() };
        let block = |(index, it): (usize, &Described<'_>)| {
            let (problem, example) = (it.problem, &it.example);
            let head = |aside| head(BAD, &format!("{}.", problem.number), &problem.summary, aside);
            if index >= in_full {
                return head(example.requirement);
            }
            head(example.source)
                + &row("rule", &format!("{}: {}", example.requirement, example.text))
                + &facts(example, false)
                + &it
                    .reach(self.most(2))
                    .iter()
                    .map(|(label, it)| row(label, it))
                    .collect::<String>()
                + &row("again", &it.again)
        };
        let mut blocks: Vec<_> = headline.into_iter().collect();
        let mut all = all.iter().enumerate().map(block);
        blocks.extend(all.by_ref().take(in_full));
        blocks.extend(Some(all.collect::<String>()).filter(|rest| !rest.is_empty()));
        blocks
    }

    fn warnings(&self) -> impl Iterator<Item = String> {
        problems::of(self.results, &self.excuses, Severity::Warning).into_iter().map(|it| {
            let (problem, example) = (it.problem, &it.example);
            head(DOUBTFUL, "WARN", example.requirement, example.source)
                + &sentence(&problem.summary)
                + &facts(example, false)
                + &it
                    .reach(self.most(2))
                    .iter()
                    .map(|(label, it)| row(label, it))
                    .collect::<String>()
        })
    }

    fn unjudged(&self, verdict: Verdict, style: Style) -> Vec<String> {
        let word = verdict.to_string().to_uppercase().replace('-', " ");
        let mut groups = overview::unjudged(self.results, verdict);
        let mut blocks = Vec::new();
        if let (Verdict::Inconclusive, Some(stop)) = (verdict, &self.results.stopped) {
            let victims = groups.extract_if(.., |group| group.stopped);
            let count = victims.map(|it| it.cases.len()).sum();
            let lost = format!("{} could not be judged", counted(count, "case"));
            let mut block = head(BAD, "STOPPED", &lost, "") + &sentence(&stop.cause);
            let labels = ["after"].into_iter().chain(std::iter::repeat(""));
            block.extend(labels.zip(&stop.last_requests).map(|(label, it)| row(label, it)));
            blocks.push(block);
        }
        if verdict != Verdict::Inconclusive {
            let count = counted(groups.iter().map(|it| it.cases.len()).sum(), "case");
            let reasons = groups
                .iter()
                .map(|it| format!("{} ({})", it.reason, listed(&it.cases, self.most(1))));
            blocks.extend(self.list(style, &word, &count, reasons.collect()));
            return blocks;
        }
        let most = self.most(MOST_REASONS);
        for group in groups.iter().take(most) {
            let count = counted(group.cases.len(), "case");
            let condition = group.condition.map(|it| it.to_string()).unwrap_or_default();
            let mut block = head(style, &word, &count, &condition) + &sentence(group.reason);
            block.extend(group.says.iter().map(|words| row("it says", words)));
            blocks.push(block + &row("cases", &listed(&group.cases, self.most(3))));
        }
        let rest: usize = groups.iter().skip(most).map(|it| it.cases.len()).sum();
        let rest = (rest > 0)
            .then(|| format!("{}, for other reasons; see report.html", counted(rest, "more case")));
        blocks.extend(rest.map(|it| head(style, &word, &it, "")));
        blocks
    }

    fn list(&self, style: Style, word: &str, title: &str, items: Vec<String>) -> Option<String> {
        let most = self.most(MOST_ITEMS);
        let mut block = head(style, word, title, "");
        block.extend(items.iter().take(most).map(|item| sentence(item)));
        if items.len() > most {
            block += &sentence(&format!("and {} more, in report.html", items.len() - most));
        }
        (!items.is_empty()).then_some(block)
    }

    fn known_failures(&self) -> Vec<String> {
        let (stale, valid): (Vec<_>, Vec<_>) =
            self.results.known_failures.iter().partition(|it| excuses::is_stale(it));
        let block = |style, word, entry: &KnownFailure| {
            head(style, word, excuses::subject(entry), "")
                + &sentence(&format!("{} {}", entry.requirement, excuses::fate(entry)))
                + &row("reason", &entry.reason)
        };
        let mut blocks: Vec<_> = stale.iter().map(|it| block(BAD, "OUT OF DATE", it)).collect();
        if self.detail > Detail::Quiet {
            let most = self.most(MOST_ITEMS);
            blocks.extend(valid.iter().take(most).map(|it| block(DOUBTFUL, "KNOWN", it)));
            let rest = valid.len().saturating_sub(most);
            let rest = (rest > 0).then(|| format!("and {rest} more, in report.html"));
            blocks.extend(rest.map(|it| head(DOUBTFUL, "KNOWN", &it, "")));
        }
        blocks
    }

    fn timings(&self) -> Option<String> {
        const TITLE: &str = "Time to answer";
        let timings = timings::of(self.results);
        let names: Vec<_> = timings.iter().map(|it| format!("  {}", line(&it.procedure))).collect();
        let width = names.iter().map(|it| it.chars().count()).max()?.clamp(TITLE.len(), 60);
        let mut table = format!(
            "{STRONG}{TITLE:width$}{STRONG:#}  {FAINT}answers    median      95th{FAINT:#}\n"
        );
        for (name, timing) in names.iter().zip(&timings) {
            let [median, p95] = [timing.median_us, timing.p95_us].map(text::micros);
            table += &format!("{name:width$}  {:>7}  {median:>8}  {p95:>8}\n", timing.answers);
        }
        Some(table)
    }

    fn procedures(&self) -> Option<String> {
        const TITLE: &str = "Procedure";
        let mut rows = procedures::of(self.results);
        // A filtered run need not list all that it left out.
        rows.retain(|it| {
            self.results.call.filters.is_empty() || it.cases > 0 || !it.problems.is_empty()
        });
        let name = |it: &procedures::Row<'_>| line(&format!("  {:7} {}", it.subclause, it.title));
        let names: Vec<_> = rows.iter().map(name).collect();
        let width = names.iter().map(|it| it.chars().count()).max()?.clamp(TITLE.len(), 60);
        let mut table =
            format!("{STRONG}{TITLE:width$}{STRONG:#}  {FAINT}cases passed  result{FAINT:#}\n");
        for (name, row) in names.iter().zip(&rows) {
            let style = match row.standing {
                ProcedureStanding::Conformant => GOOD,
                ProcedureStanding::NotConformant => BAD,
                ProcedureStanding::Partial | ProcedureStanding::Inconclusive => DOUBTFUL,
                ProcedureStanding::NotTested => FAINT,
            };
            let remark =
                Some(row.remark()).filter(|it| !it.is_empty()).map(|it| format!(" ({it})"));
            table += &format!(
                "{name:width$}  {:>12}  {style}{}{style:#}{}\n",
                row.passed,
                row.standing,
                remark.unwrap_or_default()
            );
        }
        Some(table)
    }

    fn result(&self) -> String {
        let results = self.results;
        let style = match results.outcome {
            Outcome::Conformant | Outcome::NoBreachSeen => GOOD,
            Outcome::NotConformant | Outcome::Mismatch => BAD,
            Outcome::Partial | Outcome::Inconclusive => DOUBTFUL,
        };
        let (counts, took) = (overview::counts(results), text::millis(results.duration_ms));
        let mut block = format!(
            "{counts} ({took})\nResult: {style}{}{style:#}{}\n",
            results.outcome,
            line(&overview::scope(results))
        );
        block.extend(overview::remarks(results).iter().map(|remark| sentence(remark)));
        block
    }
}

/// What was tested, when and with what, and the result, without colours.
pub fn in_brief(results: &Results) -> String {
    let title = overview::title(&results.subjects);
    let lines = [
        format!("{title}, tested at {} by gms-conformance {}", results.started, results.suite()),
        overview::counts(results),
        format!("Result: {}{}", results.outcome, overview::scope(results)),
    ];
    lines.map(|text| line(&text)).join("\n")
}
