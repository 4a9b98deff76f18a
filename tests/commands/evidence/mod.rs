//! What a run leaves as evidence, and the commands that read it.

mod audit;
mod package;
mod record;
mod show;

use serde_json::Value;

use crate::support::Folder;

/// The first of its two cases fails.
const FAILING_RUN: &str =
    "run --reference --fault list-kept excluding-members/plain/owner foundations/creation/plain";

const OWN_CASE: &str = r#"id: site/read
clause: "6.3.16"
purpose: { with: a group, when: it is read, then: it comes }
given: { ours: local-group }
steps:
  - document: { group: ours, proves: excluding.accepted }
"#;

/// A folder whose `reports` have one case that failed and one that passed.
fn with_failing_run() -> Folder {
    let folder = Folder::new();
    folder.run(FAILING_RUN).exits(1);
    folder
}

fn sample(name: &str) -> Value {
    let path = format!("{}/tests/samples/{name}", env!("CARGO_MANIFEST_DIR"));
    serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap()
}

fn case_with<'a>(results: &'a mut Value, verdict: &str) -> &'a mut Value {
    let mut cases = results["cases"].as_array_mut().unwrap().iter_mut();
    cases.find(|case| case["verdict"] == verdict).unwrap()
}
