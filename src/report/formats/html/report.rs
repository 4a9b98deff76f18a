//! `report.html`. It is written case by case, so that only one is held in its rendered form.

use std::io::{self, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use super::case::{CaseView, RecordView};
use super::diagram::Record;
use super::front;
use super::lines::Lines;
use super::pack::Pack;
use super::pages::Pages;
use crate::report::derived::bulk::Bulk;
use crate::report::derived::coverage::{self, Coverage, Standing};
use crate::report::derived::excuses::Excuses;
use crate::report::derived::{learnt, overview, particulars, statements, timings, untested};
use crate::report::text;
use crate::results::{CaseResult, Results, Verdict};

const SCRIPT: &str = include_str!("assets/report.js");

pub fn write(results: &Results, out: &mut dyn Write) -> io::Result<()> {
    let pages = Pages::new()?;
    // A browser hashes the script with `\n` line ends, however the source was checked out.
    let script = SCRIPT.replace("\r\n", "\n");
    let mut coverage = coverage::of(results);
    // Scenarios between two GMSs are not meant to reach every requirement.
    coverage.retain(|row| results.subjects.len() < 2 || !row.cases.is_empty());
    let script_hash = STANDARD.encode(Sha256::digest(&script));
    pages.render("top.html", &front::view(results, &coverage, &script_hash), out)?;

    let (excuses, bulk) = (Excuses::of(results), Bulk::of(results));
    let (mut lines, mut pack) = (Lines::default(), Pack::new());
    let mut cases: Vec<_> = results.cases.iter().collect();
    cases.sort_by_key(|case| urgency(case, &excuses));
    for case in cases {
        let record = if bulk.has(case) {
            let RecordView { diagram, facts } = RecordView::new(case, results, &mut pack.lines);
            let mut markup = Vec::new();
            pages.render(
                "packed.html",
                &json!({ "purpose": case.purpose, "facts": facts }),
                &mut markup,
            )?;
            pack.add(&text::visible(&case.id), &String::from_utf8_lossy(&markup), &diagram)?;
            None
        } else {
            Some(RecordView::new(case, results, &mut lines))
        };
        let is_example = results.problems.iter().any(|problem| problem.example == case.id);
        let open = is_example && case.verdict == Verdict::Fail;
        pages.render("case.html", &CaseView::new(case, results, &excuses, open, record), out)?;
    }

    pages.render("bottom.html", &bottom(results, &coverage, &mut lines), out)?;
    if bulk.is_large {
        pack.write(out)?;
    }
    writeln!(out, "\n<script>{script}</script>\n</body>\n</html>")
}

fn urgency(case: &CaseResult, excuses: &Excuses<'_>) -> u8 {
    match case.verdict {
        Verdict::Fail if !excuses.cover(case) => 0,
        Verdict::Fail => 1,
        Verdict::Inconclusive => 2,
        Verdict::Pass if !case.findings.is_empty() => 3,
        Verdict::Skipped => 4,
        Verdict::Pass => 5,
        Verdict::NotApplicable => 6,
    }
}

fn bottom(results: &Results, coverage: &[Coverage<'_>], lines: &mut Lines) -> Value {
    let place = |row: &Coverage<'_>| (row.requirement.own, row.requirement.clause.clone());
    let clauses = coverage.chunk_by(|one, other| place(one) == place(other)).map(|all| {
        json!({
            "own": all[0].requirement.own,
            "clause": all[0].requirement.clause,
            "met": all.iter().filter(|row| row.standing == Standing::Pass).count(),
            "rows": all.iter().map(|row| requirement(row, results)).collect::<Vec<_>>(),
        })
    });
    let timings = timings::of(results).into_iter().map(|timing| {
        json!([
            timing.procedure,
            timing.answers,
            text::micros(timing.median_us),
            text::micros(timing.p95_us)
        ])
    });
    let strays = Record {
        anchor: "strays",
        exchanges: &results.strays,
        findings: &[],
        telling: Vec::new(),
        subjects: &results.subjects,
    };
    let profiles =
        results.subjects.iter().map(|subject| (&subject.party, format!("{:#}", subject.profile)));
    json!({
        "identifier": particulars::identifier(results),
        "profiles": profiles.collect::<Vec<_>>(),
        "left_behind": overview::left_behind(results),
        "clauses": clauses.collect::<Vec<_>>(),
        "statements": statements_by_subclause(results),
        "timings": timings.collect::<Vec<_>>(),
        "learnt": learnt::of(results),
        "jobs": results.call.jobs,
        "diagram": strays.draw(lines),
        "lines": lines.take_new(),
    })
}

fn statements_by_subclause(results: &Results) -> Vec<Value> {
    let rows = statements::of(results);
    let heading =
        |row: &statements::Row<'_>| format!("{} {}", row.statement.text(), row.statement.clause);
    let subclauses = rows.chunk_by(|first, second| heading(first) == heading(second)).map(|rows| {
        let cells: Vec<_> = rows.iter().map(|row| json!([row, row.requirements])).collect();
        json!({ "heading": heading(&rows[0]), "rows": cells })
    });
    subclauses.collect()
}

fn requirement(coverage: &Coverage<'_>, results: &Results) -> Value {
    let Coverage { requirement, standing, cases } = coverage;
    let is_broken_by = |party: &&String| {
        let mut findings = cases.iter().flat_map(|(case, _)| &case.findings);
        findings.any(|finding| finding.requirement == requirement.id && finding.party == **party)
    };
    let sides = results
        .subjects
        .iter()
        .map(|subject| &subject.party)
        .filter(|_| results.subjects.len() > 1);
    json!({
        "requirement": requirement,
        "standing": standing,
        "why": untested::of_requirement(coverage, results),
        "sides": sides.filter(is_broken_by).collect::<Vec<_>>(),
        "cases": cases.iter().map(|(case, standing)| (&case.id, standing)).collect::<Vec<_>>(),
    })
}
