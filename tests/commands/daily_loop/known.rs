//! Known problems that record what was seen, unsteady entries, and `--baseline`.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::{LIST, UNMARK};
use crate::support::Folder;
use crate::support::front::{front, respond};

const HOLES: &str = "run --reference foundations/server-reads/partner \
                     foundations/stranger-writes/mcs-server --fault partner-may-read";

#[test]
fn a_new_hole_under_a_known_requirement_fails_unless_the_entry_is_of_the_older_kind() {
    let folder = Folder::new();
    folder.run(&format!("{HOLES} --out old --write-known-problems known.yaml")).exits(1);
    assert!(folder.read("known.yaml").contains(r#"sign: "partner GET 200, count""#));
    let worse = format!("{HOLES} --fault mcs-server-may-write");
    for excuse in ["--known-failures known.yaml", "--baseline old"] {
        folder.run(&format!("{HOLES} {excuse}")).exits(0).says("Result: not conformant");
        let new =
            "1 case failed in a way that is not known: foundations/stranger-writes/mcs-server";
        folder.run(&format!("{worse} {excuse}")).exits(1).says(new);
    }
    folder.run(&format!("{worse} --write-known-problems known.yaml")).exits(1);
    folder.run(&format!("{worse} --known-failures known.yaml")).exits(0);
    folder.run(&format!("{HOLES} --write-known-problems known.yaml")).exits(1);
    assert!(!folder.read("known.yaml").contains("stranger-writes"), "what is mended goes");

    folder.write("known.yaml", "- { problem: access.server, reason: old }");
    folder.run(&format!("{HOLES} --write-known-problems known.yaml")).exits(1);
    folder.run(&format!("{worse} --known-failures known.yaml")).exits(0);
}

#[test]
fn a_known_problem_does_not_excuse_another_sign_in_its_own_case() {
    let folder = Folder::new();
    let run = format!("run --reference --fault list-kept {LIST}");
    folder.run(&format!("{run} --write-known-problems known.yaml")).exits(1);
    folder.write("known.yaml", folder.read("known.yaml").replace("POST 200", "POST 500"));
    folder.run(&format!("{run} --known-failures known.yaml")).exits(1).says("none of the ways");
    folder.write("known.yaml", "- { problem: a, reason: b, seen: [] }");
    folder.run(&format!("{run} --known-failures known.yaml")).exits(2).says("seen: is empty");
}

#[test]
fn a_failure_that_comes_and_goes_is_marked_and_may_pass() {
    let folder = Folder::new();
    let gms = folder.serve("");
    let asked = Arc::new(AtomicUsize::new(0));
    front(&folder, &gms, move |request, stream| {
        let fails = request.starts_with("POST") && asked.fetch_add(1, Ordering::Relaxed) == 1;
        fails.then(|| respond(stream, 500, "text/plain", "")).is_some()
    });
    folder.run(&format!("run --repeat 2 {LIST} --write-known-failures known.yaml")).exits(1);
    let night = format!("run {LIST} --known-failures known.yaml --write-known-failures known.yaml");
    folder.run(&night).exits(0).says("is unsteady, and passed this time");
    assert!(folder.read("known.yaml").contains("unsteady: true"));
    folder.write("known.yaml", folder.read("known.yaml").replace("true", "false"));
    folder.run(&night).exits(1).says("now passes");
}

#[test]
fn a_baseline_lets_pass_what_is_mended_or_still_in_doubt_but_not_what_is_no_longer_judged() {
    let folder = Folder::new();
    let mut gms = folder.serve("");
    let cases = format!("{LIST} {UNMARK} formation/annex-flow");
    folder.run(&format!("run --reference --fault list-kept {cases} --out old")).exits(1);
    folder.run(&format!("run {cases} --baseline old")).exits(0);

    let taken = std::net::TcpListener::bind(("127.0.0.1", gms.partner_ports[0])).unwrap();
    folder.run(&format!("run {cases} --baseline old")).exits(3);
    folder.run(&format!("run {cases} --baseline reports")).exits(0).says("there either");
    drop(taken);

    gms.profile["unsupported"] = serde_json::json!(["excluding-members"]);
    folder.set_profile(&gms.profile);
    folder.run(&format!("run {cases} --baseline old")).exits(3).says("baseline did not run");

    folder.run("run no-such-case --baseline reports").exits(2);
    assert!(folder.path("reports/results.json").exists());
    assert!(!folder.path("reports/junit.xml").exists());
}
