//! One bug reads as one problem, in every report.

use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use super::{answering, failing_problems};
use crate::deployed::front_end::{Answer, behind};
use crate::support::Folder;

const SOME: &str =
    "formation/local-groups formation/message tear-down/local-groups excluding-members/plain";

#[test]
fn a_server_that_takes_no_post_has_one_problem_on_one_screen() {
    let site = answering(405, |request| request.starts_with("POST"));
    let ran = site.folder.run("run").exits(1).says("No POST request is served: they get 405.");
    assert!(ran.text.lines().count() <= 60 && !ran.text.contains("does it route"), "{}", ran.text);
    assert_eq!(failing_problems(&site.folder), ["formation.accepted"]);
    let problem = site.folder.results()["problems"][0].clone();
    for (id, _) in site.folder.verdicts().iter().filter(|it| it.1 == "fail") {
        assert!(problem["cases"].as_array().unwrap().contains(&id.as_str().into()), "{id}");
    }
}

#[test]
fn error_pages_do_not_swell_the_reports_and_are_quoted() {
    let site = behind(|request, gms| match request.starts_with("POST") {
        true => {
            let page = format!(
                "<title>Out of memory</title>{}{}",
                "<p>at frame</p>\n".repeat(12_500),
                request.len()
            );
            Answer { body: page.into(), ..Answer::new(500) }
        }
        false => Answer::of(gms, request),
    });
    site.folder.run("run 6.3.16 constituent").exits(1).says("it says   Out of memory");
    assert!(site.folder.reports().len() < 8_000_000);
    assert!(site.folder.read("reports/results.json").contains("omitted_bytes"));
}

#[test]
fn two_bugs_are_two_problems_and_diff_tells_them_apart() {
    let folder = Folder::new();
    let run = |faults: &str, out: &str| {
        folder.run(&format!("run --reference {faults} --out {out} {SOME}"))
    };
    run("--fault check-without-identity", "old").exits(1);
    run("--fault excluding-with-gmop-type", "new").exits(1);
    let diff = folder.run("diff old new").exits(1);
    diff.says("New problems (1)\n  The group without its members")
        .says("Mended problems (1)\n  Regroup checks");
    run("--fault check-without-identity --fault excluding-with-gmop-type", "reports")
        .exits(1)
        .says("2 problems, shown by");
    assert_eq!(failing_problems(&folder).len(), 2);
    assert!(folder.read("reports/junit.xml").contains("[problem 2 ("));
    assert!(folder.read("reports/summary.md").contains("### 2 problems, shown by"));
    assert!(folder.read("reports/report.html").contains("id=\"problem:2\""));
}

#[test]
fn one_known_entry_covers_a_problem_with_the_cases_that_it_blocks() {
    let site = answering(500, |request| request.contains("group-regroup-creation"));
    let folder = &site.folder;
    folder.run(&format!("run --write-known-problems known.yaml {SOME}")).exits(1).says("blocks");
    assert_eq!(folder.read("known.yaml").matches("\n- ").count(), 1);
    folder.run(&format!("run --known-failures known.yaml {SOME}")).exits(0);
    assert!(!folder.read("reports/junit.xml").contains("<error"));
    // An entry for each case means what it always did: the blocked cases are not excused.
    folder.run(&format!("run --write-known-failures cases.yaml {SOME}")).exits(1);
    folder.run(&format!("run --known-failures cases.yaml {SOME}")).exits(3);
    // Another problem is not covered, and only a whole run shows the entry to be out of date.
    folder
        .run(&format!(
            "run --reference --fault excluding-with-gmop-type --known-failures known.yaml {SOME}"
        ))
        .exits(1);
    folder.run(&format!("run --reference --known-failures known.yaml {SOME}")).exits(0);
    folder.run("run --reference --known-failures known.yaml").exits(1).says("now passes");
}

#[test]
fn a_log_gets_a_few_lines_of_progress_and_verbose_one_for_each_case() {
    let folder = Folder::new();
    let lines = |flag: &str| {
        let ran = folder.run(&format!("run --reference {flag} 6.3.16")).exits(0);
        ran.text.lines().filter(|it| it.starts_with('[')).count()
    };
    assert_eq!(lines(""), 3);
    assert_eq!(lines("--verbose"), folder.cases().len());
    assert_eq!(folder.results()["problems"], serde_json::json!([]));
}

#[test]
fn a_defect_that_only_could_follow_from_another_is_a_problem_of_its_own() {
    let site = behind(|request, gms| match request.contains("group-regroup-creation") {
        true => Answer::new(403),
        false => Answer::of(gms, &request.replace("xml:lang=\"en\"", "xml:lang=\"fi\"")),
    });
    let cases = "foundations/creation/plain formation/document/plain tear-down/local-groups";
    let ran = site.folder.run(&format!("run --vary off {cases}")).exits(1);
    ran.says("purpose   With ");
    // The one that blocks a case comes first.
    assert_eq!(failing_problems(&site.folder), ["formation.accepted", "creation.stored"]);
    assert_eq!(site.folder.results()["problems"][1]["blocks"], serde_json::json!([]));
}

#[test]
fn refusals_with_two_statuses_are_two_problems() {
    let site = behind(|request, gms| match request.contains("group-regroup-creation") {
        true => Answer::new(if request.contains('ß') { 400 } else { 500 }),
        false => Answer::of(gms, request),
    });
    site.folder
        .run("run --vary off formation/document/plain formation/document/non-ascii")
        .exits(1);
    assert_eq!(failing_problems(&site.folder), ["formation.accepted"; 2]);
}

#[test]
fn a_known_problem_covers_the_cases_that_wait_in_vain_for_its_sake() {
    let folder = Folder::new();
    let run = "run --reference --vary off --fault sip-no-gmk key-delivery/notifier/payloads \
               key-delivery/notifier/whole-dialog";
    folder.run(&format!("{run} --write-known-problems known.yaml")).exits(1).says("blocks");
    folder.run(&format!("{run} --known-failures known.yaml")).exits(0);
}

#[test]
fn a_gms_that_loses_its_groups_is_not_said_to_let_a_forged_token_in() {
    let losing = |times: usize| {
        let (is_lost, left) = (AtomicBool::new(false), AtomicUsize::new(times));
        behind(move |request, gms| {
            let answer = Answer::of(gms, request);
            if answer.head.starts_with("HTTP/1.1 401")
                && request.starts_with("POST")
                && left.load(SeqCst) > 0
            {
                left.fetch_sub(1, SeqCst);
                is_lost.store(true, SeqCst);
            } else if !request.starts_with("GET") {
                is_lost.store(false, SeqCst);
            }
            if is_lost.load(SeqCst) && request.starts_with("GET") && !request.contains("xcap-caps")
            {
                Answer::new(404)
            } else {
                answer
            }
        })
    };
    let run = "run --vary off foundations/credentials/formation/forged-token";
    losing(1).folder.run(run).exits(3).says("the GMS loses groups");
    losing(9).folder.run(run).exits(1).says("gets 401, and yet a group is then gone.");
}

#[test]
fn reads_that_lag_are_reported_as_that() {
    let stale = AtomicBool::new(false);
    let site = behind(move |request, gms| {
        if request.starts_with("GET") && stale.swap(false, SeqCst) {
            return Answer::new(404);
        }
        stale.fetch_or(request.contains("group-regroup-creation"), SeqCst);
        Answer::of(gms, request)
    });
    site.folder.run("run --vary off formation/document/plain").exits(1).says("1. Reads lag");
}
