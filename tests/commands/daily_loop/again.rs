//! The command under `again`, and `--failed`.

use super::{LIST, UNMARK};
use crate::support::Folder;

const OWN_CASE: &str = "\
id: site/empty
clause: '6.3.16'
purpose: { with: a group, when: its owner reads it, then: it gets 204 }
given: { ours: local-group }
steps:
  - request: { get: '{{ ours.document }}', expect: [{ status: 204, proves: excluding.accepted }] }
";

#[test]
fn the_printed_command_leaves_the_reports_of_the_whole_run() {
    let folder = Folder::new();
    let ran = folder.run(&format!("run --reference --fault list-kept {LIST} {UNMARK}")).exits(1);
    let whole = folder.reports();
    let again = ran.text.split_once("again     gms-conformance ").unwrap().1.lines().next();
    folder.run(again.unwrap()).exits(1).says(again.unwrap());
    assert!(folder.reports() == whole && folder.path("reports/again/report.html").exists());
}

#[test]
fn failed_runs_the_cases_as_they_ran_or_says_which_it_cannot() {
    let folder = Folder::new();
    folder.write("mine/case.yaml", OWN_CASE);
    let run = "run --reference --fault bad-token-gets-403";
    let cases = format!("site foundations/credentials/tear-down/bad-token {UNMARK}");
    folder.run(&format!("{run} --cases mine --strict --vary 7 {cases} --out first")).exits(1);
    folder.run(&format!("{run} --failed first")).exits(1).says("2 cases: 0 passed, 2 failed");
    assert_eq!(folder.results()["call"]["vary"], 7);

    std::fs::remove_dir_all(folder.path("mine")).unwrap();
    folder.run(&format!("{run} --failed first")).exits(2).says("site/empty").says("--cases");
    assert!(!folder.path("reports/junit.xml").exists(), "it is not of this run");
    folder.run("run --reference --failed first '*'").exits(0).says("site/empty");
    folder.run("run --reference --failed reports").exits(2).says("none of the cases failed");
    assert!(folder.path("reports/junit.xml").exists(), "it is of the run that was named");
}
