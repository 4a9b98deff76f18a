//! `report` derives stored results again, by the rules of their release.

use serde_json::{Value, json};

use super::{case_with, sample, with_failing_run};
use crate::support::Folder;

type Edit = fn(&mut Value);

/// Each of these must be noticed in the results of any release.
const EDITS: [(Edit, &str); 6] = [
    (|results| results["outcome"] = json!("conformant"), "but the cases give not conformant"),
    (|results| case_with(results, "fail")["verdict"] = json!("pass"), "pass, but it breaks"),
    (|results| case_with(results, "pass")["verdict"] = json!("skipped"), "ran to its end"),
    (|results| case_with(results, "fail")["findings"] = json!([]), "none of its findings"),
    (
        |results| case_with(results, "fail")["findings"][0]["severity"] = json!("warning"),
        "which is a failure",
    ),
    (
        |results| {
            let passed = case_with(results, "pass").clone();
            results["cases"].as_array_mut().unwrap().retain(|case| *case != passed);
        },
        "cases",
    ),
];

/// What `report` finds amiss.
fn differences(folder: &Folder, results: &Value) -> String {
    folder.write("stored.json", results.to_string());
    folder.run("report stored.json --out again").exits(0);
    let written: Value = serde_json::from_str(&folder.read("again/results.json")).unwrap();
    assert_eq!(written["outcome"] == "mismatch", !written["mismatch"].is_null());
    written["mismatch"]["differences"].to_string()
}

#[test]
fn one_edit_is_noticed_in_the_results_of_each_release() {
    let folder = with_failing_run();
    for honest in [folder.results(), sample("18e6b2f/results.json"), sample("format-1.json")] {
        assert_eq!(differences(&folder, &honest), "null");
        for (edit, words) in EDITS {
            let mut edited = honest.clone();
            edit(&mut edited);
            let found = differences(&folder, &edited);
            assert!(found.contains(words), "no `{words}` in {found}");
        }
    }
}

#[test]
fn a_mismatch_heads_every_report_and_stays_when_they_are_written_again() {
    let folder = with_failing_run();
    let mut results = folder.results();
    results["outcome"] = json!("conformant");
    folder.write("reports/results.json", results.to_string());
    for _ in 0..2 {
        folder.run("report reports").exits(0).says("Result: mismatch, since the cases give");
        assert!(folder.read("reports/summary.md").lines().next().unwrap().contains(": mismatch"));
        assert!(folder.read("reports/report.html").contains(": mismatch</title>"));
        assert!(folder.read("reports/junit.xml").contains(r#"<error type="mismatch""#));
        assert_eq!(folder.results()["mismatch"]["stored"], "conformant");
    }
}

#[test]
fn a_filtered_run_cannot_be_passed_off_as_a_whole_one() {
    let folder = with_failing_run();
    let mut this = folder.results();
    this["catalogue"]["size"] = json!(2);
    for (mut results, words) in [
        (this, "these cases of the catalogue are missing"),
        (sample("18e6b2f/results.json"), "that release has 491"),
        (sample("format-1.json"), "that release has 321"),
        (sample("format-1-interop.json"), "that release has 42"),
    ] {
        (results["gaps"], results["partial_because"]) = (json!([]), json!([]));
        let found = differences(&folder, &results);
        assert!(found.contains(words), "no `{words}` in {found}");
    }
}

#[test]
fn a_sites_own_requirement_counted_for_the_outcome_only_in_earlier_releases() {
    let folder = with_failing_run();
    for (mut results, is_mismatch) in [(sample("format-1.json"), false), (folder.results(), true)] {
        for requirement in results["requirements"].as_array_mut().unwrap() {
            requirement["own"] = json!(true);
        }
        let found = differences(&folder, &results);
        assert_eq!(found.contains("the outcome is not conformant"), is_mismatch, "{found}");
    }
}
