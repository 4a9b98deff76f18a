//! `--skip`, `--require` and `--fail-fast`.

use super::{LIST, UNMARK};
use crate::support::Folder;

#[test]
fn a_run_that_skips_cases_is_partial_and_fails_a_job_that_requires_more() {
    let folder = Folder::new();
    let run = format!("run --reference --fault list-kept {LIST} {UNMARK} --skip 6.3.16");
    folder.run(&run).exits(0).says("Result: partial").says("with --skip 6.3.16 chose 1 of");
    assert_eq!(folder.verdicts(), [(UNMARK.into(), "pass".into())]);
    folder.run(&format!("{run} --require conformant")).exits(3).says("(--require conformant)");
    assert!(folder.read("reports/junit.xml").contains("<error type=\"tested-less\""));
    folder.run("run --reference --skip unmark/acepted").exits(2).says("--skip: no case matches");
    folder.run("interop --reference --skip '*'").exits(2).says("leaves no case");
}

#[test]
fn fail_fast_ends_at_the_first_failure_that_is_not_known() {
    let folder = Folder::new();
    let gms = folder.serve("--fault list-kept");
    let run = "run --fail-fast --jobs 1 excluding-members/plain unmark/accepted";
    folder.run(run).exits(1).says(&format!("{LIST} failed, and --fail-fast was given"));
    let verdicts = || folder.verdicts().into_iter().map(|case| case.1).collect::<Vec<_>>();
    assert_eq!(verdicts(), ["fail", "inconclusive", "inconclusive"]);
    let known = format!("- {{ case: {LIST}, requirement: excluding.list-gone, reason: old }}");
    folder.write("known.yaml", known);
    folder.run(&format!("{run} --known-failures known.yaml")).exits(1);
    assert_eq!(verdicts(), ["fail", "fail", "inconclusive"]);
    assert_eq!(gms.stop(), 0);
}

/// A run with a filter parses only the files that it needs, and knows the others by their outline.
#[test]
fn a_filtered_run_knows_every_other_case() {
    let folder = Folder::new();
    let listed = folder.run("list --scope all").exits(0).stdout;
    let cases: Vec<Vec<_>> = listed.lines().map(|line| line.split_whitespace().collect()).collect();
    let others = cases.iter().filter(|words| words[0] != LIST);
    let entry =
        |words: &Vec<&str>| format!("- {{ case: {}, requirement: a, reason: b }}\n", words[0]);
    folder.write("known.yaml", others.map(entry).collect::<String>());
    let ran =
        folder.run(&format!("run --reference --scope all --known-failures known.yaml {LIST}"));
    ran.exits(0).says(&format!("chose 1 of {} cases", cases.len()));
    let results = folder.results();
    let procedures = results["procedures"].as_array().unwrap();
    let tried = procedures.iter().find(|procedure| procedure["subclause"] == "6.3.16").unwrap();
    assert_eq!(tried["standing"], "partial");

    let taken =
        format!("id: {UNMARK}\nclause: '6'\npurpose: {{ with: a, when: b, then: c }}\nsteps: []");
    folder.write("mine.yaml", taken);
    folder.run(&format!("run --reference --cases mine.yaml {LIST}")).exits(2).says("already used");
}
