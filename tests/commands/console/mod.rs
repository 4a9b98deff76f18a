//! The console's main messages, word for word. The expected text is in `expected`, and a test that
//! fails says how to write it again.

mod transcript;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use serde_json::{Value, json};

use crate::support::Folder;
use crate::support::front::{front, respond};
use transcript::Transcript;

/// It needs no partner and no timer, so load cannot change its result.
const CASE: &str = "excluding-members/plain/owner";
const FAULT: &str = "--fault list-kept";

/// A run in which `CASE` fails by `FAULT`, and a second case passes.
fn stored() -> Value {
    serde_json::from_str(include_str!("stored.json")).unwrap()
}

/// The same run, as if the GMS had no fault and the catalogue no other cases.
fn stored_conformant() -> Value {
    let mut results = stored();
    for case in results["cases"].as_array_mut().unwrap() {
        (case["verdict"], case["findings"]) = (json!("pass"), json!([]));
    }
    for procedure in results["procedures"].as_array_mut().unwrap() {
        (procedure["standing"], procedure["problems"]) = (json!("conformant"), json!([]));
        procedure["passed"] = procedure["cases"].clone();
    }
    for key in ["problems", "partial_because", "notes"] {
        results[key] = json!([]);
    }
    results["subjects"][0]["product"]["version"] = json!("0.1.0");
    results["outcome"] = json!("conformant");
    // `report` must find that these two cases are a whole catalogue, which checks each requirement.
    let cases = results["cases"].as_array().unwrap().clone();
    let chosen: Vec<_> = cases.iter().map(|case| &case["id"]).collect();
    results["catalogue"] = json!({ "built_in_digest": "", "size": chosen.len(), "chosen": chosen });
    let is_checked =
        |id| cases.iter().any(|case| case["checked"].as_array().unwrap().contains(&id));
    results["requirements"].as_array_mut().unwrap().retain(|one| is_checked(one["id"].clone()));
    results
}

fn with_stored_results() -> Folder {
    let folder = Folder::new();
    folder.write("failing.json", stored().to_string());
    folder.write("passing.json", stored_conformant().to_string());
    folder
}

#[test]
fn a_conformant_run() {
    Transcript::new(&with_stored_results())
        .run("report passing.json")
        .run("report passing.json --quiet")
        .run("report passing.json --verbose")
        .must_match("conformant");
}

#[test]
fn a_partial_run() {
    Transcript::new(&Folder::new())
        .run(&format!("run --reference {CASE}"))
        .run(&format!("run --reference --quiet {CASE}"))
        .run(&format!("run --reference --verbose {CASE}"))
        .must_match("partial");
}

#[test]
fn a_run_that_is_not_conformant() {
    Transcript::new(&with_stored_results())
        .run(&format!("run --reference {FAULT} {CASE}"))
        .run(&format!("run --reference {FAULT} --quiet {CASE}"))
        .run("report failing.json --verbose")
        .must_match("not-conformant");
}

#[test]
fn an_inconclusive_run() {
    let folder = Folder::new();
    let gms = folder.serve("");
    front(&folder, &gms, |request, stream| {
        request.starts_with("PUT").then(|| respond(stream, 403, "text/plain", "")).is_some()
    });
    Transcript::new(&folder)
        .run(&format!("run {CASE}"))
        .run(&format!("run --quiet {CASE}"))
        .must_match("inconclusive");
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "quotes an error of the operating system")]
fn a_stopped_run() {
    let folder = Folder::new();
    folder.serve("").stop();
    Transcript::new(&folder).run(&format!("run {CASE}")).must_match("stopped");
}

#[test]
fn groups_left_behind_and_their_cleanup() {
    let (folder, refuses) = (Folder::new(), Arc::new(AtomicBool::new(true)));
    let (gms, still_refuses) = (folder.serve(""), refuses.clone());
    front(&folder, &gms, move |request, stream| {
        let is_refused = request.starts_with("DELETE") && still_refuses.load(Relaxed);
        is_refused.then(|| respond(stream, 403, "text/plain", "")).is_some()
    });
    let transcript = Transcript::new(&folder).run(&format!("run {CASE}")).run("cleanup");
    refuses.store(false, Relaxed);
    transcript.run("cleanup").run("cleanup").must_match("left-behind");
}

#[test]
fn known_failures() {
    let (folder, entry) = (Folder::new(), "requirement: excluding.list-gone, reason: Planned");
    folder.write("known.yaml", format!("- {{ case: {CASE}, {entry} }}"));
    Transcript::new(&folder)
        .run(&format!("run --reference {FAULT} --known-failures known.yaml {CASE}"))
        .run(&format!("run --reference --known-failures known.yaml {CASE}"))
        .must_match("known-failures");
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "quotes an error of the operating system")]
fn doctor() {
    let folder = Folder::new();
    let mut gms = folder.serve("");
    let transcript = Transcript::new(&folder).run("doctor");
    gms.profile["users"]["member"]["token"] = json!("stale");
    folder.set_profile(&gms.profile);
    let transcript = transcript.run("doctor");
    gms.stop();
    transcript.run("doctor").must_match("doctor");
}

#[test]
fn lint() {
    let case = r#"id: own/read
clause: "6.3.16"
purpose: { with: a group, when: it is read, then: that is accepted }
given: { ours: local-group }
steps:
  - request:
      post: "{{ ours.by_id }}"
      body: { fixture: excluding }
      expect: [{ status: 2xx, proves: excluding.accepted }]
"#;
    let folder = Folder::new();
    folder.write("good/case.yaml", case);
    folder.write("bad/key.yaml", case.replace("post:", "psot:"));
    folder.write("bad/name.yaml", case.replace("own/read", "own/name").replace("ours.", "our."));
    folder.write("bad/rule.yaml", case.replace("own/read", "own/rule").replace(".acc", ".ac"));
    Transcript::new(&folder).run("lint good").run("lint bad").must_match("lint");
}

#[test]
fn mistakes_in_a_profile() {
    let profile = include_str!("../../samples/format-1-profile.yaml");
    let folder = Folder::new();
    folder.write("key.yaml", profile.replacen("xcap_root", "xcap_rot", 1));
    folder.write("value.yaml", profile.replacen("edition: current", "edition: latest", 1));
    folder.write("syntax.yaml", "gms: [\n");
    Transcript::new(&folder)
        .run("run")
        .run("run --profile key.yaml")
        .run("run --profile value.yaml")
        .run("run --profile syntax.yaml")
        .must_match("profile");
}

#[test]
fn a_filter_that_matches_nothing() {
    Transcript::new(&Folder::new())
        .run("run --reference excluding-members/plain/ownr")
        .must_match("filter");
}

#[test]
fn diff() {
    Transcript::new(&with_stored_results())
        .run("diff passing.json failing.json")
        .run("diff failing.json passing.json")
        .run("diff passing.json passing.json")
        .must_match("diff");
}
