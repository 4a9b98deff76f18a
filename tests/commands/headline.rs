//! The result of a run claims no more than the run has checked.

use std::net::TcpListener;

use serde_json::{Value, json};

use crate::support::front::{field, front, read_request, respond};
use crate::support::{Folder, free_port};

const SLOW_CHECK: &str = "formation/slow-check/first";
const NOT_EARLY: &str = "formation.document.not-early";

fn gap(folder: &Folder, kind: &str) -> Value {
    let gaps = folder.results()["gaps"].as_array().unwrap().clone();
    gaps.into_iter().find(|gap| gap["kind"] == kind).unwrap_or_default()
}

fn procedure(folder: &Folder, subclause: &str) -> Value {
    let all = folder.results()["procedures"].as_array().unwrap().clone();
    all.into_iter().find(|row| row["subclause"] == subclause).unwrap()["standing"].clone()
}

fn in_matrix(folder: &Folder, requirement: &str) -> String {
    folder.run("matrix reports").exits(0);
    let table = folder.read("reports/matrix.csv");
    let row = table.lines().find(|row| row.starts_with(&format!("\"{requirement}\","))).unwrap();
    row.rsplit(',').next().unwrap().trim_matches('"').to_owned()
}

fn own_case(folder: &Folder, requirements: &str, steps: &str) {
    std::fs::create_dir_all(folder.path("own")).unwrap();
    let rule = |id| {
        format!(
            "- {{ id: {id}, clause: '6.3.16', source: Our rules, text: It is so., level: shall, \
             evidence: text, editions: [current] }}\n"
        )
    };
    folder.write("own/requirements.yaml", requirements.split(' ').map(rule).collect::<String>());
    let case = format!(
        "id: site/one\nclause: '6.3.16'\neditions: [current]\npurpose: {{ with: a, when: b, then: c }}\n\
         given: {{ ours: local-group }}\nsteps:\n{steps}"
    );
    folder.write("own/case.yaml", case);
}

#[test]
fn a_slow_gms_that_stores_too_early_is_seen() {
    let folder = Folder::new();
    let _gms = folder.serve("--fault stored-before-checks --latency 600ms --peer-timeout 2s");
    folder.run(&format!("run {SLOW_CHECK}")).exits(1).says(NOT_EARLY);
}

#[test]
fn a_reading_that_saw_nothing_leaves_its_requirement_open() {
    let folder = Folder::new();
    let gms = folder.serve("--fault stored-before-checks");
    let forming = std::sync::atomic::AtomicBool::new(false);
    front(&folder, &gms, move |request, stream| {
        let is_forming = request.starts_with("POST");
        let was_forming = forming.swap(is_forming, std::sync::atomic::Ordering::SeqCst);
        (was_forming && request.starts_with("GET"))
            .then(|| respond(stream, 409, "text/plain", "busy"))
            .is_some()
    });
    folder.run(&format!("run {SLOW_CHECK}")).exits(0).says(&format!("no case checked {NOT_EARLY}"));
    assert_eq!(gap(&folder, "unchecked")["requirements"], json!([NOT_EARLY]));
    assert_eq!(in_matrix(&folder, NOT_EARLY), "not-tested");
}

#[test]
fn what_a_warning_cut_off_is_open_and_what_never_arose_is_not() {
    let folder = Folder::new();
    let reading =
        |checks| format!("  - request: {{ get: '{{{{ ours.document }}}}', expect: [{checks}] }}\n");
    let later = reading("{ status: 200, proves: excluding.accepted }");
    own_case(
        &folder,
        "site.one",
        &format!("{}{later}", reading("{ status: 404, proves: site.one }")),
    );
    let rules = folder.read("own/requirements.yaml").replace("shall", "should");
    folder.write("own/requirements.yaml", rules);
    folder.run("run --reference --cases own site").exits(0);
    assert_eq!(gap(&folder, "unchecked")["requirements"], json!(["excluding.accepted"]));

    let first = reading("{ status: 200, proves: site.one }");
    let branch =
        format!("{first}  - if:\n      that: not last.succeeded\n      then:\n      {later}");
    own_case(&folder, "site.one", &branch);
    folder.run("run --reference --cases own site").exits(0);
    assert_eq!(gap(&folder, "unchecked"), Value::Null);
    assert_eq!(in_matrix(&folder, "excluding.accepted"), "not-applicable");
}

#[test]
fn a_case_whose_condition_leads_past_every_check_is_not_applicable() {
    let folder = Folder::new();
    let steps = "  - if:\n      that: 1 == 2\n      then:\n        - document: { group: ours, proves: site.one }\n";
    own_case(&folder, "site.one", steps);
    folder.run("run --reference --cases own site").exits(3);
    assert_eq!(folder.cases()[0]["verdict"], "not-applicable");
    assert!(folder.cases()[0]["reason"].as_str().unwrap().contains("1 == 2"));
}

#[test]
fn a_requirement_with_a_skipped_case_is_partial() {
    let folder = Folder::new();
    let mut gms = folder.serve("");
    gms.profile["users"]["member"] = Value::Null;
    folder.set_profile(&gms.profile);
    folder.run("run excluding-members/plain").exits(0).says("no case checked excluding.member");
    let rows = ["excluding.accepted", "excluding.list-gone"].map(|id| in_matrix(&folder, id));
    assert_eq!(rows, ["pass", "partial"]);
    assert_eq!(
        [procedure(&folder, "6.3.16"), procedure(&folder, "6.3.2")],
        ["partial", "not-tested"]
    );
}

#[test]
fn a_whole_run_that_is_partial_renews_the_known_failures() {
    let folder = Folder::new();
    let mut gms = folder.serve("");
    gms.profile["unsupported"] = json!(["formation", "partner-incoming", "partner-outgoing"]);
    folder.set_profile(&gms.profile);
    let known = "- { case: gone/case, requirement: formation.accepted, reason: old }\n\
                 - { problem: excluding.accepted, reason: mended }\n";
    folder.write("known.yaml", known);
    folder.run("run excluding-members --write-known-failures known.yaml").exits(0);
    assert!(folder.read("known.yaml").contains("mended"));
    folder.run("run --write-known-failures known.yaml").exits(0).says("Result: partial");
    assert!(!folder.read("known.yaml").contains("reason:"), "{}", folder.read("known.yaml"));
}

#[test]
fn a_departure_that_the_profile_declares_stands_in_the_headline() {
    let folder = Folder::new();
    folder
        .run("run --reference --variation media-type-of-2016 excluding-members/plain")
        .exits(0)
        .says("Result: partial, by TS 24.481 V18.0.0 but with the media type application/g.3gpp.GMOP+xml");

    let mut gms = folder.serve("");
    gms.profile["release"] = 17.into();
    gms.profile["gms"]["gmop_media_type"] = "Application/VND.3gpp.gmop+xml".into();
    folder.set_profile(&gms.profile);
    folder.run("run excluding-members/plain").exits(0).says("V18.0.0 as it binds Release 17, sub");
    assert_eq!(gap(&folder, "media-type"), Value::Null);
}

#[test]
fn a_sites_own_requirement_fails_the_job_and_not_the_specification() {
    let folder = Folder::new();
    let steps = |also| {
        format!(
            "  - request:\n      get: '{{{{ ours.document }}}}'\n      expect:\n        \
             - {{ header: X-Site, proves: site.one }}\n        - {{ header: X-Other, proves: {also} }}\n"
        )
    };
    own_case(&folder, "site.one site.two", &steps("site.two"));
    let run = "run --reference --cases own site excluding-members/plain";
    let ran = folder.run(run).exits(1).says("2 of the site's own requirements failed");
    assert!(
        !(ran.text + &folder.read("reports/summary.md")).to_lowercase().contains("not conformant")
    );
    assert_eq!(
        (&folder.results()["outcome"], procedure(&folder, "6.3.16")),
        (&json!("partial"), json!("partial"))
    );
    assert!(folder.read("reports/junit.xml").contains("<failure"));

    own_case(&folder, "site.one", &steps("excluding.accepted"));
    folder.run(run).exits(1).says("Result: not conformant to TS 24.481");
}

#[test]
fn a_case_about_an_interim_answer_passes_only_if_one_was_sent() {
    const CASE: &str = "run peer-http/interim-answer/early-hints";
    let folder = Folder::new();
    folder.run(&format!("{CASE} --reference")).exits(0);
    let exchanges = folder.cases()[0]["exchanges"].as_array().unwrap().clone();
    assert!(exchanges.iter().any(|exchange| exchange["interim"][0] == 103));

    // A relay between the GMS and the first partner goes on in HTTP/2.
    let (relay, mock) = (TcpListener::bind("127.0.0.1:0").unwrap(), free_port());
    let outer = relay.local_addr().unwrap().port();
    let mut gms = folder.serve_with("", |index, port| {
        format!("http://127.0.0.1:{}/path", if index == 0 { outer } else { port })
    });
    gms.profile["partners"][0]["listen"] = format!("127.0.0.1:{mock}").into();
    folder.set_profile(&gms.profile);
    std::thread::spawn(move || {
        let runtime = tokio::runtime::Runtime::new().unwrap();
        let client = reqwest::Client::builder().no_proxy().http2_prior_knowledge().build().unwrap();
        for mut stream in relay.incoming().flatten().take(100) {
            let Some(request) = read_request(&stream) else { continue };
            let words: Vec<_> = request.splitn(3, ' ').collect();
            let sent = client
                .request(words[0].parse().unwrap(), format!("http://127.0.0.1:{mock}{}", words[1]))
                .header("content-type", field(&request, "content-type").unwrap_or("text/plain"))
                .body(request.split_once("\r\n\r\n").unwrap().1.to_owned());
            let status = runtime.block_on(async { sent.send().await }).unwrap().status();
            respond(&mut stream, status.as_u16(), "text/plain", "");
        }
    });
    folder.run(CASE).says("only over HTTP/1.1");
    assert_eq!(folder.cases()[0]["verdict"], "skipped");
}
