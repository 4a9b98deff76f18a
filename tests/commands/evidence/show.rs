//! `show`, in the terminal and as HAR.

use serde_json::{Value, json};

use super::{case_with, sample};
use crate::support::Folder;

#[test]
fn a_stored_case_is_shown_and_no_text_of_it_drives_the_terminal() {
    let (folder, mut results) = (Folder::new(), sample("18e6b2f/results.json"));
    let harmful = json!("a\u{1b}[2J\u{9b}\r\u{202e}\n1. forged");
    let case = case_with(&mut results, "fail");
    case["findings"][0]["found"] = harmful.clone();
    let exchange = &mut case["exchanges"][0];
    exchange["response"]["headers"] = json!([[harmful, harmful]]);
    (exchange["response"]["body"], exchange["label"]) = (harmful.clone(), harmful);
    exchange["time"] = json!("2026-01-02T03:04:05.678Z");
    folder.write("reports/results.json", results.to_string());
    let mut command = folder.command("show excluding-members/plain/owner");
    let ran = crate::support::Ran::of(command.env("CLICOLOR_FORCE", "1")).exits(0);
    let shown = ran.says("1. 2026-01-02T03:04:05.678Z").says("  > PUT http").says("  < 201").stdout;
    assert!(
        !shown.contains(['\u{1b}', '\u{9b}', '\r', '\u{202e}']) && !shown.contains("\n1. forged")
    );
    assert!(!shown.contains("tear-down/"));
    folder.run("show excluding-members/plain/ownr").exits(2).says("plain/owner");
}

#[test]
fn the_http_exchanges_are_exported_as_har() {
    let (folder, results) = (Folder::new(), sample("18e6b2f/results.json"));
    folder.write("old.json", results.to_string());
    folder.run("show --results old.json --har run.har").exits(0).says("SIP exchanges");
    let log = serde_json::from_str::<Value>(&folder.read("run.har")).unwrap()["log"].take();
    let cases = results["cases"].as_array().unwrap();
    let exchanges = cases.iter().flat_map(|case| case["exchanges"].as_array().unwrap());
    let entries = log["entries"].as_array().unwrap();
    assert_eq!(entries.len(), exchanges.filter(|one| one["protocol"] == "http").count());
    assert_eq!(
        (&log["version"], log["pages"].as_array().unwrap().len()),
        (&json!("1.2"), cases.len())
    );
    for entry in entries {
        humantime::parse_rfc3339(entry["startedDateTime"].as_str().unwrap()).unwrap();
        let url = url::Url::parse(entry["request"]["url"].as_str().unwrap()).unwrap();
        assert_eq!(url.host_str(), Some("127.0.0.1"));
    }
    assert!(entries[0]["request"]["postData"]["text"].as_str().unwrap().contains("list-service"));
    assert!(entries.iter().any(|entry| entry["response"]["status"] == 0));
    folder.run("show --results old.json --har old.json").exits(2).says("an input");
}
