//! `summary.md`: short enough for a job summary or a comment on a merge request.

use std::collections::BTreeMap;
use std::io::{self, Write};

use crate::report::derived::excuses::{self, Excuses};
use crate::report::derived::problems::{self, Described};
use crate::report::derived::statements::{self, StatementResult};
use crate::report::derived::{learnt, overview, particulars, procedures, timings, transcript};
use crate::report::text::{self, counted, listed};
use crate::results::{Results, Severity, Statement, Verdict};

const MOST_ITEMS: usize = 15;
const MOST_STATEMENTS: usize = 5;
const LONGEST_TEXT: usize = 300;

pub fn write(results: &Results, out: &mut dyn Write) -> io::Result<()> {
    let title = plain(&overview::title(&results.subjects));
    let result = plain(&format!("{}{}", results.outcome, overview::scope(results)));
    writeln!(out, "## {title}: {result}\n")?;
    writeln!(out, "**{}**\n", overview::counts(results))?;
    writeln!(
        out,
        "Report {}. Edition {}, run at {} in {}, gms-conformance {}.",
        particulars::identifier(results),
        results.edition,
        plain(&results.started),
        text::millis(results.duration_ms),
        plain(&results.suite())
    )?;
    for remark in overview::remarks(results) {
        writeln!(out, "\n> {}", escaped(&remark))?;
    }
    let headline = problems::headline(results).unwrap_or_default();
    section(out, &headline, problems_of(results, Severity::Fail))?;
    write_procedures(results, out)?;
    write_statements(results, out)?;
    section(out, "Known failures", known_failures(results))?;
    section(out, "Warnings", problems_of(results, Severity::Warning))?;
    section(out, "Inconclusive", unjudged(results, Verdict::Inconclusive))?;
    section(out, "Skipped", unjudged(results, Verdict::Skipped))?;
    section(out, "Not applicable", unjudged(results, Verdict::NotApplicable))?;
    let strays = results.strays.iter().map(|stray| code(&transcript::outline(stray)));
    section(out, "Requests that belong to no case", strays.collect())?;
    section(
        out,
        "Left behind",
        overview::left_behind(results).iter().map(|left| code(left)).collect(),
    )?;
    let facts = learnt::of(results).into_iter().map(|sentence| plain(&sentence));
    section(out, "What the run learnt", facts.collect())?;
    write_timings(results, out)
}

fn section(out: &mut dyn Write, title: &str, items: Vec<String>) -> io::Result<()> {
    if !items.is_empty() {
        writeln!(out, "\n### {title}\n")?;
    }
    for item in items.iter().take(MOST_ITEMS) {
        writeln!(out, "- {item}")?;
    }
    match items.len().saturating_sub(MOST_ITEMS) {
        0 => Ok(()),
        more => writeln!(out, "- and {more} more, in report.html"),
    }
}

fn problems_of(results: &Results, severity: Severity) -> Vec<String> {
    let all = problems::of(results, &Excuses::of(results), severity);
    all.iter().filter(|problem| problem.known.is_none()).map(described).collect()
}

fn described(it: &Described<'_>) -> String {
    let (problem, example) = (it.problem, &it.example);
    let mut item =
        format!("**{}. {}** {}", problem.number, plain(&problem.summary), plain(example.source));
    let mut row = |label: &str, value: String| item += &format!("\n  - {label}: {value}");
    row("rule", format!("{}: {}", plain(example.requirement), plain(example.text)));
    for (label, value) in example.rows().filter(|(label, _)| *label != "in") {
        let is_foreign = matches!(label, "expected" | "found" | "it says");
        row(label, if is_foreign { code(value) } else { plain(value) });
    }
    it.reach(3).iter().for_each(|(label, value)| row(label, plain(value)));
    row("again", format!("<code>{}</code>", escaped(&it.again)));
    item
}

fn known_failures(results: &Results) -> Vec<String> {
    let mut entries: Vec<_> = results.known_failures.iter().collect();
    entries.sort_by_key(|entry| !excuses::is_stale(entry));
    let items = entries.into_iter().map(|entry| {
        let [case, requirement, reason] =
            [excuses::subject(entry), &entry.requirement, &entry.reason].map(plain);
        format!("**{case}**: {requirement} {}. Reason: {reason}", excuses::fate(entry))
    });
    items.collect()
}

fn unjudged(results: &Results, verdict: Verdict) -> Vec<String> {
    let items = overview::unjudged(results, verdict).into_iter().map(|group| {
        let (count, cases) = (counted(group.cases.len(), "case"), listed(&group.cases, 3));
        let says = group.says.map(|words| format!(", and it says {}", code(&words)));
        format!("{count}: {}{} ({})", code(group.reason), says.unwrap_or_default(), plain(&cases))
    });
    items.collect()
}

fn write_procedures(results: &Results, out: &mut dyn Write) -> io::Result<()> {
    let rows = procedures::of(results);
    if !rows.is_empty() {
        writeln!(out, "\n### Procedures\n")?;
        writeln!(
            out,
            "| Subclause | Procedure | Cases passed | Result | Why |\n|---|---|--:|---|---|"
        )?;
    }
    for row in rows {
        let [subclause, title] = [row.subclause, row.title].map(plain);
        let mut notes = vec![row.remark(), plain(&row.why)];
        notes.retain(|note| !note.is_empty());
        writeln!(
            out,
            "| {subclause} | {title} | {} | {} | {} |",
            row.passed,
            row.standing,
            notes.join("; ")
        )?;
    }
    Ok(())
}

/// The counts, and the gravest of the statements that did not pass.
fn write_statements(results: &Results, out: &mut dyn Write) -> io::Result<()> {
    let mut rows = statements::of(results);
    if rows.is_empty() {
        return Ok(());
    }
    let words = |result: StatementResult| result.to_string().replace('-', " ");
    let mut counts = BTreeMap::<_, usize>::new();
    rows.iter().for_each(|row| *counts.entry(row.result).or_default() += 1);
    let counts: Vec<_> =
        counts.into_iter().map(|(result, count)| format!("{}: {count}", words(result))).collect();
    writeln!(
        out,
        "\n### Statements\n\nreport.html lists all {} ({}).",
        rows.len(),
        counts.join(", ")
    )?;
    rows.retain(|row| row.result < StatementResult::Pass);
    rows.sort_by_key(|row| row.result);
    for (index, row) in rows.iter().take(MOST_STATEMENTS).enumerate() {
        let Statement { clause, step, says, .. } = row.statement;
        let place = format!("{} {clause} {step}", row.statement.text());
        let gap = if index == 0 { "\n" } else { "" };
        writeln!(out, "{gap}- {}: {} {}", words(row.result), plain(&place), plain(says))?;
    }
    Ok(())
}

fn write_timings(results: &Results, out: &mut dyn Write) -> io::Result<()> {
    let timings = timings::of(results);
    if !timings.is_empty() {
        writeln!(out, "\n### Time to answer\n")?;
        writeln!(out, "| Procedure | Answers | Median | 95th percentile |\n|---|--:|--:|--:|")?;
    }
    for timing in timings {
        let [median, p95] = [timing.median_us, timing.p95_us].map(text::micros);
        writeln!(out, "| {} | {} | {median} | {p95} |", plain(&timing.procedure), timing.answers)?;
    }
    Ok(())
}

/// Text that may come from a server. As code, it mentions nobody and closes no ticket.
fn code(text: &str) -> String {
    format!("<code>{}</code>", plain(text))
}

fn plain(text: &str) -> String {
    escaped(&text::clipped(text, LONGEST_TEXT))
}

/// One line in which nothing is markup, a link or a mention.
fn escaped(text: &str) -> String {
    let mut escaped = String::new();
    for character in text::line(text).trim().chars() {
        match character {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '#' | '!' | '$' | '@' => {
                escaped.extend(['\\', character]);
            }
            '-' | '+' if escaped.is_empty() => escaped.extend(['\\', character]),
            _ => escaped.push(character),
        }
    }
    escaped.replace("://", "\\://").replace("www.", "www\\.")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_stays_text() {
        assert_eq!(
            escaped("- <b>![x](http://a)|`c`\n# d"),
            r"\- &lt;b&gt;\!\[x\](http\://a)\|\`c\` \# d"
        );
    }
}
