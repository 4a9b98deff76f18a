//! `observe`, on captures of real servers and on captures that are made up.

mod ambiguous;
mod damaged;
mod live;
mod made_up;
mod pcap;
mod wire;

use std::collections::BTreeSet;

use serde_json::Value;

use crate::support::Folder;
use pcap::Pcap;

/// The party and the requirement of each finding in these cases.
fn findings<'a>(cases: impl IntoIterator<Item = &'a Value>) -> BTreeSet<(String, String)> {
    let all = cases.into_iter().flat_map(|case| case["findings"].as_array().unwrap());
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    all.map(|finding| (text(&finding["party"]), text(&finding["requirement"]))).collect()
}

/// The cases whose group's ID starts with `sip:` and this name.
fn about<'a>(cases: &'a [Value], name: &str) -> Vec<&'a Value> {
    let is_about = |case: &&Value| {
        let rest = case["purpose"]["with"].as_str().unwrap().strip_prefix(&format!("sip:{name}"));
        rest.is_some_and(|rest| rest.starts_with(['@', '-']))
    };
    cases.iter().filter(is_about).collect()
}

#[test]
fn without_tshark_it_says_how_to_install_it() {
    let folder = Folder::new();
    folder.write("a.pcap", Pcap::new().bytes());
    let mut command = folder.command("observe a.pcap");
    crate::support::Ran::of(command.env("PATH", folder.path("none")))
        .exits(2)
        .says("apt-get install tshark");
}

#[test]
fn a_wrong_call_names_its_cause() {
    let folder = Folder::new();
    folder.write("empty", "");
    folder.run("observe missing.pcap").exits(2).says("missing.pcap: cannot be read");
    folder.run("observe .").exits(2).says("not a regular file");
    folder.run("observe empty").exits(2).says("empty: is no capture");
    folder.run("observe empty --keylog keys").exits(2).says("keys: cannot be read");
    folder.run("observe empty --edition draft-put").exits(2).says("no rules for the edition");
}

#[test]
#[ignore = "needs tshark"]
fn a_file_that_is_no_capture_exits_2() {
    let folder = Folder::new();
    for content in ["no packets here\n", "{ \"format\": 1, \"cases\": [] }"] {
        folder.write("file", content);
        folder.run("observe file").exits(2).says("file: is no capture");
    }
}

#[test]
#[ignore = "needs tshark"]
fn a_capture_without_a_procedure_exits_3() {
    let (folder, mut pcap) = (Folder::new(), Pcap::new());
    let mut web = pcap.connect("192.0.2.1:40000", "192.0.2.2:80");
    let uri = format!("/{}/users/sip:a@b/plain", wire::GROUPS);
    for request in [("GET", "/index.html"), ("GET", &uri), ("DELETE", &uri)] {
        pcap.ask(&mut web, wire::request(request.0, request.1, "Host: a\r\n", ""));
        pcap.answer(&mut web, wire::status(200));
    }
    pcap.datagram("192.0.2.1:4000", "192.0.2.2:4000", b"noise");
    folder.write("a.pcap", pcap.bytes());
    folder.run("observe a.pcap").exits(3).says("No procedure was found");
    assert!(folder.reports().contains("No procedure was found") && folder.cases().is_empty());
}
