//! The page of a run, printed.

use std::process::Command;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::{Value, json};

use crate::driver::Browser;
use crate::run::{FAILING, case};
use crate::support::{Folder, Ran};

/// The stored run with many groups left behind, and with five cases for one requirement.
fn write_page(folder: &Folder) {
    let mut results: Value = serde_json::from_str(&folder.read("small.json")).unwrap();
    results["subjects"][0]["profile"]["report"] = json!({ "lab": "Quay Lab", "client": "Acme" });
    case(&mut results, FAILING)["left_behind"] = (0..150).map(|n| format!("litter-{n}")).collect();
    for case in results["cases"].as_array_mut().unwrap() {
        case["checked"].as_array_mut().unwrap().push(json!("excluding.accepted"));
    }
    // Printing takes long for each page.
    let is_kept = |id: &str| id == "excluding.accepted" || id == "formation.check.protect-media";
    results["requirements"]
        .as_array_mut()
        .unwrap()
        .retain(|it| is_kept(it["id"].as_str().unwrap()));
    results["statements"] = json!([]);
    folder.write("paper.json", results.to_string());
    folder.run("report paper.json --out paper").exits(0);
}

/// The words of each page.
async fn print(browser: &Browser, folder: &Folder) -> Vec<String> {
    let a4 = json!({ "paperWidth": 8.27, "paperHeight": 11.69 });
    let pdf =
        browser.post("/goog/cdp/execute", json!({ "cmd": "Page.printToPDF", "params": a4 })).await;
    folder.write("report.pdf", STANDARD.decode(pdf["data"].as_str().unwrap()).unwrap());
    let mut reader = Command::new("pdftotext");
    let text =
        Ran::of(reader.arg("-layout").arg(folder.path("report.pdf")).arg("-")).exits(0).stdout;
    let pages = text.split_terminator('\u{c}');
    pages.map(|page| page.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

pub async fn the_print_is_a_test_report(browser: &Browser, folder: &Folder) {
    write_page(folder);
    browser.open(&folder.path("paper/report.html"), "").await;
    let pages = print(browser, folder).await;
    let has = |page: usize, parts: &[&str]| {
        let text = &pages[page];
        parts.iter().for_each(|part| assert!(text.contains(part), "no `{part}` in: {text}"));
    };
    for page in 0..pages.len() {
        has(page, &["Test report GMS-20", &format!("Page {} of {}", page + 1, pages.len())]);
    }
    has(0, &["Conformance test report", "Quay Lab", "Acme", "Operator not stated", "Signature"]);
    has(1, &["Reference GMS", "Not conformant", "1. Regroup checks do not carry", "150 things"]);
    has(1, &["Procedures", "What was not tested", "Departures from the method"]);
    has(pages.len() - 1, &["End of report GMS-20"]);

    let whole = pages.concat();
    let (front, requirements) = whole.split_once("Requirements Subclause").unwrap();
    assert!(front.contains("Decision rule") && front.contains("6.2.5.3 mandatory claimed"));
    assert!(folder.verdicts().iter().all(|(id, _)| requirements.contains(id)), "{requirements}");
    assert!(!requirements.contains(" more "), "{requirements}");
    assert!(!front.contains("litter-") && requirements.contains("litter-149"));
}
