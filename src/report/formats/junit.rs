//! `junit.xml`, in the dialect of Jenkins's `junit-10.xsd`.

use std::collections::BTreeMap;
use std::io::{self, Write};

use indexmap::IndexMap;
use junit_report::{Duration, OffsetDateTime, Report, TestCase, TestResult, TestSuite};
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, Writer};
use time::format_description::well_known::Rfc3339;

use super::case_text;
use crate::report::derived::bulk::Bulk;
use crate::report::derived::excuses::{self, Excuses};
use crate::report::derived::explanation::{self, Explanation};
use crate::report::derived::{overview, particulars, problems, transcript};
use crate::report::text::{self, line};
use crate::results::{CaseResult, Outcome, Results, Severity, Verdict, is_within};

const NAME: &str = "gms-conformance";

pub fn write(results: &Results, out: &mut dyn Write) -> io::Result<()> {
    let (excuses, bulk) = (Excuses::of(results), Bulk::of(results));
    let mut groups = IndexMap::<_, Vec<_>>::new();
    for case in &results.cases {
        groups
            .entry(suite_name(&case.clause))
            .or_default()
            .push(test_case(case, results, &excuses, &bulk));
    }
    groups.insert("run".into(), faults_of_the_run(results));
    let started = OffsetDateTime::parse(&results.started, &Rfc3339);
    let mut report = Report::new();
    for (name, testcases) in groups.into_iter().filter(|(_, cases)| !cases.is_empty()) {
        let timestamp = started.unwrap_or(OffsetDateTime::UNIX_EPOCH);
        let empty = TestSuite::new(&name);
        report.add_testsuite(TestSuite { package: NAME.into(), timestamp, testcases, ..empty });
    }
    let mut draft = Vec::new();
    report.write_xml(&mut draft).map_err(io::Error::other)?;
    let common = properties(results);
    let of_suite = |suite: &TestSuite| {
        common.iter().cloned().chain(procedure_of(suite, results).into_iter().flatten()).collect()
    };
    complete(&draft, report.testsuites(), &of_suite, results.duration_ms, out)
}

fn suite_name(clause: &str) -> String {
    format!("subclause {}", line(clause))
}

fn test_case(case: &CaseResult, results: &Results, excuses: &Excuses<'_>, bulk: &Bulk) -> TestCase {
    let block = || {
        let mut block = case_text::block(case, &results.requirements, excuses, &results.call.again);
        let own = case.findings.iter().filter_map(|finding| results.problem_of(finding));
        let all = own.chain(results.blocker_of(case)).map(|problem| (problem.number, problem));
        for problem in BTreeMap::from_iter(all).into_values() {
            block += &format!("{}: {}\n", problems::name(problem), problem.summary);
        }
        Some(cdata(&anstream::adapter::strip_str(&block).to_string()))
    };
    let findings = explanation::of_case(case, &results.requirements, excuses);
    let reason = line(case.reason.as_deref().unwrap_or_default());
    let type_ = case.verdict.to_string();
    let mut output = format!("{}\n", case.purpose);
    let result = match case.verdict {
        Verdict::Pass => TestResult::Success,
        Verdict::Fail if excuses.cover(case) && case.rounds.contains(&Verdict::Inconclusive) => {
            let message = "a known failure, but one of its rounds was inconclusive".into();
            TestResult::Error { type_: Verdict::Inconclusive.to_string(), message, cause: block() }
        }
        Verdict::Fail if excuses.cover(case) => {
            let reason = findings.iter().find_map(|finding| finding.known).unwrap_or_default();
            let message = line(&format!("known failure: {reason}"));
            TestResult::SkippedWithCause { type_: "known-failure".into(), message, cause: block() }
        }
        Verdict::Fail => {
            let first = findings.iter().find(|finding| finding.known.is_none());
            let mut words = first.map_or(case.clause.clone(), |finding| message(case, finding));
            let number = first.and_then(|finding| finding.problem);
            let problem = number.and_then(|number| results.problems.get(number.checked_sub(1)?));
            words.extend(problem.map(|problem| format!(" [{}]", problems::name(problem))));
            TestResult::Failure {
                type_: first.map_or(type_, |finding| line(finding.requirement)),
                message: line(&words),
                cause: block(),
            }
        }
        Verdict::Inconclusive => match (excuses.for_blocked(case), results.blocker_of(case)) {
            (Some(known), _) => {
                let message = line(&format!("blocked by a known failure: {known}"));
                TestResult::SkippedWithCause {
                    type_: "known-failure".into(),
                    message,
                    cause: block(),
                }
            }
            (None, Some(problem)) => {
                let message = line(&format!("{reason} [blocked by {}]", problems::name(problem)));
                TestResult::Error { type_, message, cause: block() }
            }
            (None, None) => TestResult::Error { type_, message: reason, cause: block() },
        },
        Verdict::Skipped | Verdict::NotApplicable => {
            TestResult::SkippedWithCause { type_, message: reason, cause: None }
        }
    };
    for warning in findings.iter().filter(|finding| finding.severity == Severity::Warning) {
        output += &format!("warning: {}\n", line(&message(case, warning)));
        output.extend(
            warning.side.and(warning.reading).map(|reading| format!("ambiguity: {reading}\n")),
        );
    }
    output.extend(
        case.first_try.iter().map(|reason| format!("first try, inconclusive: {}\n", line(reason))),
    );
    output.extend(case.left_behind.iter().map(|left| format!("left behind: {}\n", line(left))));
    output += &match bulk.has(case) {
        true => format!("exchanges: {NAME} show {}\n", text::shell_word(&case.id)),
        false => transcript::of_case(case),
    };
    // CI servers take the dots of a class name for packages, so it cannot be the subclause.
    let folder = case.id.split('/').next().unwrap_or_default();
    let time = Duration::milliseconds(case.duration_ms.min(u32::MAX.into()) as i64);
    TestCase {
        result,
        classname: Some(line(&format!("{NAME}.{folder}"))),
        system_out: Some(cdata(&output)),
        ..TestCase::success(&line(&case.id), time)
    }
}

fn message(case: &CaseResult, finding: &Explanation<'_>) -> String {
    let Explanation { source, text, expected, found, .. } = finding;
    let place = match source.contains(&case.clause) {
        true => source.to_string(),
        false => format!("{} ({source})", case.clause),
    };
    let side = finding.side.map(|party| format!(", {party}")).unwrap_or_default();
    format!("{place}{side}: {text} Expected {expected}; found {found}")
}

/// What fails the job without showing in any case.
fn faults_of_the_run(results: &Results) -> Vec<TestCase> {
    let mut faults = Vec::new();
    for entry in results.known_failures.iter().filter(|entry| excuses::is_stale(entry)) {
        let name =
            line(&format!("known failure {} {}", excuses::subject(entry), entry.requirement));
        faults.push(TestCase::failure(&name, Duration::ZERO, "out-of-date", excuses::fate(entry)));
    }
    for (flag, words) in crate::report::derived::job::shortfalls(results) {
        faults.push(TestCase::error(flag, Duration::ZERO, "tested-less", &line(&words)));
    }
    let is_unjudged = results.outcome == Outcome::Inconclusive || results.stopped.is_some();
    if is_unjudged && results.count(Verdict::Inconclusive) == 0 {
        let cause = line(results.stopped.as_ref().map_or("no case ran", |stop| &stop.cause));
        faults.push(TestCase::error("the run as a whole", Duration::ZERO, "inconclusive", &cause));
    }
    faults.extend(results.mismatch.iter().map(|mismatch| {
        let cause = line(&mismatch.differences.join("; "));
        TestCase::error("the stored results", Duration::ZERO, "mismatch", &cause)
    }));
    faults.iter_mut().for_each(|case| case.set_classname(&format!("{NAME}.run")));
    faults
}

fn properties(results: &Results) -> Vec<(&'static str, String)> {
    let remarks = overview::remarks(results);
    let mut properties = vec![
        ("product", overview::title(&results.subjects)),
        ("reference", results.subjects.iter().any(|subject| subject.reference).to_string()),
        ("edition", results.edition.to_string()),
        ("outcome", results.outcome.to_string()),
        ("result", format!("{}{}", results.outcome, overview::scope(results))),
        ("report", particulars::identifier(results)),
        ("suite-version", results.suite_version.clone()),
        ("catalogue-digest", results.catalogue_digest.clone()),
    ];
    properties.extend((!remarks.is_empty()).then(|| ("remarks", remarks.join(" "))));
    properties
}

/// The properties that name the procedure of a suite, and its result.
fn procedure_of(suite: &TestSuite, results: &Results) -> Option<[(&'static str, String); 2]> {
    let clause = &results.cases.iter().find(|case| suite_name(&case.clause) == suite.name)?.clause;
    let around =
        results.procedures.iter().filter(|procedure| is_within(clause, &procedure.subclause));
    let procedure = around.max_by_key(|procedure| procedure.subclause.len())?;
    Some([
        ("procedure", procedure.subclause.clone()),
        ("procedure-result", procedure.standing.to_string()),
    ])
}

/// Text for a CDATA section, which junit-report writes as it comes.
fn cdata(text: &str) -> String {
    text::visible(text).replace("]]>", "]]]]><![CDATA[>")
}

/// Adds what junit-report lacks: totals, skipped counts, properties and times with 3 decimals.
fn complete(
    draft: &[u8],
    suites: &[TestSuite],
    properties: &dyn Fn(&TestSuite) -> Vec<(&'static str, String)>,
    duration_ms: u64,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (mut reader, mut writer) = (Reader::from_reader(draft), Writer::new(out));
    let mut next_suite = suites.iter();
    let is_block = |name: &[u8]| name.starts_with(b"test");
    loop {
        match reader.read_event().map_err(io::Error::other)? {
            Event::Eof => return writeln!(writer.get_mut()),
            Event::Start(tag) if is_block(tag.name().as_ref()) => {
                writeln!(writer.get_mut())?;
                let mut tag = with_rounded_time(&tag)?;
                let suite =
                    (tag.name().as_ref() == b"testsuite").then(|| next_suite.next()).flatten();
                if let Some(suite) = suite {
                    tag.push_attribute(("skipped", &*suite.skipped().to_string()));
                } else if tag.name().as_ref() == b"testsuites" {
                    add_totals(&mut tag, suites, duration_ms);
                }
                writer.write_event(Event::Start(tag))?;
                if let Some(suite) = suite {
                    write_properties(&mut writer, &properties(suite))?;
                }
            }
            other => writer.write_event(other)?,
        }
    }
}

fn with_rounded_time(tag: &BytesStart<'_>) -> io::Result<BytesStart<'static>> {
    let mut rounded = tag.to_owned();
    rounded.clear_attributes();
    for attribute in tag.attributes() {
        let attribute = attribute.map_err(io::Error::other)?;
        if attribute.key.as_ref() == b"time" {
            let seconds: f64 = String::from_utf8_lossy(&attribute.value).parse().unwrap_or(0.0);
            rounded.push_attribute(("time", &*format!("{seconds:.3}")));
        } else {
            rounded.push_attribute(attribute);
        }
    }
    Ok(rounded)
}

fn add_totals(tag: &mut BytesStart<'_>, suites: &[TestSuite], duration_ms: u64) {
    let total =
        |count: fn(&TestSuite) -> usize| suites.iter().map(count).sum::<usize>().to_string();
    tag.extend_attributes([
        ("name", NAME),
        ("tests", &total(TestSuite::tests)),
        ("failures", &total(TestSuite::failures)),
        ("errors", &total(TestSuite::errors)),
        ("time", &format!("{}.{:03}", duration_ms / 1000, duration_ms % 1000)),
    ]);
}

fn write_properties(
    writer: &mut Writer<&mut dyn Write>,
    properties: &[(&str, String)],
) -> io::Result<()> {
    writer.create_element("properties").write_inner_content(|writer| {
        for (name, value) in properties {
            let attributes = [("name", *name), ("value", &line(value))];
            writer.create_element("property").with_attributes(attributes).write_empty()?;
        }
        Ok(())
    })?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::report::text::tests::{awkward_text, seeded};

    proptest! {
        #![proptest_config(seeded())]

        /// Were junit-report to escape CDATA itself, the text would no longer read back.
        #[test]
        fn any_text_reads_back_from_the_file(text in awkward_text()) {
            let mut case = TestCase::success(&line(&text), Duration::milliseconds(1118));
            case.set_system_out(&cdata(&text));
            let mut report = Report::new();
            report.add_testsuite(TestSuite { testcases: vec![case], ..TestSuite::new("suite") });
            let (mut draft, mut file) = (Vec::new(), Vec::new());
            report.write_xml(&mut draft).unwrap();
            complete(&draft, report.testsuites(), &|_| vec![("p", text.clone())], 1118, &mut file).unwrap();

            let document = roxmltree::Document::parse(str::from_utf8(&file).unwrap()).unwrap();
            let element = |name| document.descendants().find(|node| node.has_tag_name(name)).unwrap();
            prop_assert_eq!(element("testsuite").attribute("time"), Some("1.118"));
            prop_assert_eq!(element("testcase").attribute("name").unwrap(), line(&text));
            prop_assert_eq!(element("property").attribute("value").unwrap(), line(&text));
            prop_assert_eq!(element("system-out").text().unwrap_or(""), text::visible(&text));
        }
    }
}
