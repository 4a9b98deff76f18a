//! Traffic that can be read in two ways. No sound party is blamed, and no breach passes in silence.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;

use super::made_up::{Lab, Scene, observe};
use super::pcap::Connection;
use super::wire::{self, GROUPS, status};
use super::{about, findings};
use crate::support::Folder;

const DOCUMENT: &str = "application/vnd.oma.poc.groups+xml";

fn signed(user: &str) -> String {
    let claims = URL_SAFE_NO_PAD.encode(format!(r#"{{"mcptt_id":"sip:{user}@a.test"}}"#));
    format!("Authorization: Bearer e30.{claims}.c2lnbmF0dXJl")
}

fn opaque(user: &str) -> String {
    format!("Authorization: Bearer the-token-of-{user}")
}

fn asserting(user: &str) -> String {
    format!("X-3GPP-Asserted-Identity: \"sip:{user}@a.test\"")
}

/// A reading of B's first group without its members, at the GMS `a` or `b`.
fn reading(lab: &Lab, host: char, field: &str) -> String {
    let root = if host == 'b' { "/deep/root" } else { "" };
    let uri = format!("{root}/{GROUPS}/global/byGroupID/{}", lab.group.constituents[1]);
    wire::request("POST", &uri, &format!("Host: {host}.test\r\n{field}\r\n"), &wire::excluding())
}

fn document(lab: &Lab) -> Vec<u8> {
    wire::packed(DOCUMENT, &wire::group(&lab.group.constituents[1], &[], ""))
}

/// Sends a reading on a new connection.
fn read(lab: &mut Lab, from: (char, u16), host: char, field: &str) -> Connection {
    let mut connection = lab.connect(from, (host, if host == 'a' { 3306 } else { 5060 }));
    let request = reading(lab, host, field);
    lab.pcap.ask(&mut connection, request);
    connection
}

fn serve<const N: usize>(lab: &mut Lab, connections: [Connection; N]) {
    let document = document(lab);
    connections.into_iter().for_each(|mut one| lab.pcap.answer(&mut one, &document));
}

/// A forwards Ann's reading with this field, gets the document, and gives her that or a failure.
fn forward(lab: &mut Lab, field: &str, failure: Option<u16>) {
    lab.ask(reading(lab, 'a', &signed("ann")));
    let forwarded = read(lab, ('a', 41), 'b', field);
    serve(lab, [forwarded]);
    lab.answer(failure.map_or(document(lab), |code| status(code).into()));
}

/// Bob reads at B, while A has Ann's reading and has not yet forwarded it.
fn read_meanwhile(lab: &mut Lab, ann: &str, bob: &str) {
    lab.form();
    let (ann, bob) = (read(lab, ('c', 41), 'a', ann), read(lab, ('d', 42), 'b', bob));
    serve(lab, [bob]);
    let forwarded = read(lab, ('a', 43), 'b', &asserting("ann"));
    serve(lab, [forwarded, ann]);
}

/// The capture has each of A's requests before and behind a device that keeps the destination.
fn form_doubled(lab: &mut Lab, first_field: &str) {
    let mut behind = lab.connect(('e', 41), ('b', 5060));
    lab.ask(lab.group.formation());
    for (kind, group) in [("check", 1), ("check", 2), ("notification", 1), ("notification", 2)] {
        let request = lab.group.of_gms(kind, group);
        lab.pcap.ask(&mut lab.partner, &request);
        lab.pcap.ask(&mut behind, request.replacen("host:", &format!("{first_field}host:"), 1));
        lab.pcap.answer(&mut behind, status(200));
        lab.pcap.answer(&mut lab.partner, status(200));
    }
    lab.answer(lab.group.formed());
}

/// A goes on after a check has failed, while a monitor opens and closes a connection to it.
fn ignore_failure(lab: &mut Lab, code: u16) {
    lab.ask(lab.group.formation());
    lab.call("check", 1, code);
    lab.call("check", 2, 200);
    let monitor = lab.connect(('e', 41), ('a', 3306));
    lab.pcap.close(monitor);
    lab.call_both(&["notification"]);
    lab.answer(lab.group.formed());
}

fn refuse_id(lab: &mut Lab) {
    let error = "<xcap-error xmlns='urn:ietf:params:xml:ns:xcap-error'><uniqueness-failure>\
                 <exists field='group/list-service/@uri'/></uniqueness-failure></xcap-error>";
    lab.ask(lab.group.formation());
    lab.answer(format!(
        "HTTP/1.1 409 X\r\nContent-Type: application/xcap-error+xml\r\nContent-Length: {}\r\n\r\n{error}",
        error.len()
    ));
}

fn tear_down_slowly(lab: &mut Lab) {
    lab.ask(lab.group.of_client("DELETE", ""));
    lab.pcap.wait_ms(600);
    lab.answer(status(200));
}

#[derive(Clone, Copy)]
enum Due {
    /// No finding, and this requirement is checked in some case.
    Pass(&'static str),
    /// No finding, and a note with these words names the last case.
    Unseen(&'static str),
    Inconclusive,
    /// A alone is at fault, for this requirement.
    Breach(&'static str),
}

const SCENES: &[(&str, Due, Scene)] = &[
    ("swapped", Due::Pass("forwarding.identity"), |lab| {
        lab.form();
        let ann = read(lab, ('c', 41), 'a', &signed("ann"));
        let bob = read(lab, ('d', 42), 'a', &signed("bob"));
        let first = read(lab, ('a', 43), 'b', &asserting("bob"));
        let second = read(lab, ('a', 44), 'b', &asserting("ann"));
        serve(lab, [first, second, bob, ann]);
    }),
    ("nameless", Due::Unseen("which client's request"), |lab| {
        lab.form();
        let mut ann = read(lab, ('c', 41), 'a', &opaque("ann"));
        let bob = read(lab, ('d', 42), 'a', &opaque("bob"));
        let first = read(lab, ('a', 43), 'b', &asserting("bob"));
        let mut second = read(lab, ('a', 44), 'b', &asserting("ann"));
        serve(lab, [first, bob]);
        [&mut second, &mut ann].into_iter().for_each(|one| lab.pcap.answer(one, status(403)));
    }),
    ("nested", Due::Pass("forwarding.identity"), |lab| {
        read_meanwhile(lab, &opaque("ann"), &opaque("bob"))
    }),
    ("asserted", Due::Pass("forwarding.identity"), |lab| {
        read_meanwhile(lab, &signed("ann"), &asserting("bob"))
    }),
    ("impostor", Due::Breach("forwarding.identity"), |lab| {
        lab.form();
        forward(lab, &asserting("bob"), None);
    }),
    ("transparent", Due::Pass("formation.check.sent"), |lab| form_doubled(lab, "Via: 1.1 p\r\n")),
    ("translated", Due::Pass("formation.check.sent"), |lab| form_doubled(lab, "")),
    ("intercepted", Due::Pass("forwarding.identity"), |lab| {
        lab.form();
        let ann = read(lab, ('c', 41), 'a', &signed("ann"));
        let behind = read(lab, ('e', 42), 'a', &(signed("ann") + "\r\nVia: 1.1 p"));
        let forwarded = read(lab, ('a', 43), 'b', &asserting("ann"));
        serve(lab, [forwarded, behind, ann]);
    }),
    ("monitored", Due::Breach("formation.refused-check.stops"), |lab| ignore_failure(lab, 403)),
    ("retrying", Due::Inconclusive, |lab| ignore_failure(lab, 500)),
    ("domain", Due::Pass("formation.check.sent"), |lab| {
        lab.group.constituents = ["own", "one", "two"].map(|name| format!("sip:{name}@mcptt.test"));
        lab.form();
    }),
    ("taken", Due::Unseen("whether the group ID was free"), refuse_id),
    ("renamed", Due::Pass("formation.check.sent"), |lab| {
        refuse_id(lab);
        lab.group.id = "sip:renamed-2@a.test".into();
        lab.form();
    }),
    ("free", Due::Breach("formation.id-policy.error"), |lab| {
        let uri = format!("/{GROUPS}/global/byGroupID/{}", lab.group.id);
        lab.ask(wire::request("GET", &uri, "Host: a.test\r\n", ""));
        lab.answer(status(404));
        refuse_id(lab);
    }),
    ("bare", Due::Pass("formation.notification.sent"), |lab| {
        lab.form();
        let mut stranger = lab.connect(('d', 41), ('b', 5060));
        let uri = format!("/deep/root/{GROUPS}/global/byGroupID/{}", lab.group.constituents[1]);
        lab.pcap.ask(&mut stranger, wire::request("GET", &uri, "Host: b.test\r\n", ""));
        let bare = "<group xmlns='urn:oma:xml:poc:list-service'/>";
        lab.pcap.answer(&mut stranger, wire::packed(DOCUMENT, bare));
    }),
    ("passed", Due::Unseen("is a GMS or a proxy"), |lab| forward(lab, &signed("ann"), None)),
    ("spoilt", Due::Inconclusive, |lab| forward(lab, &asserting("ann"), Some(500))),
    ("leaked", Due::Breach("peer.no-user-token"), |lab| {
        lab.ask(lab.group.formation());
        lab.call("check", 1, 403);
        lab.answer(status(403));
        forward(lab, &signed("ann"), None);
    }),
    ("older", Due::Breach("tear-down.any-answer"), |lab| {
        lab.ask(lab.group.of_client("DELETE", ""));
        lab.call("delete", 1, 404);
        lab.answer(status(500));
    }),
    ("slow", Due::Breach("tear-down.delete.sent"), |lab| {
        lab.form();
        tear_down_slowly(lab);
    }),
    ("closed", Due::Pass("client.tear-down.target"), |lab| {
        lab.form();
        let other = lab.connect(('d', 41), ('e', 80));
        lab.pcap.close(std::mem::replace(&mut lab.partner, other));
        tear_down_slowly(lab);
    }),
];

#[test]
#[ignore = "needs tshark"]
fn each_scene_gets_only_the_verdict_that_it_shows() {
    let folder = Folder::new();
    let scenes: Vec<_> = SCENES.iter().map(|(name, _, scene)| (*name, *scene)).collect();
    let ran = observe(&folder, &scenes, 1);
    let cases = folder.cases();
    for (number, (name, due, _)) in (1..).zip(SCENES) {
        let own = about(&cases, name);
        let (found, last) = (findings(own.clone()), own.last().unwrap());
        let is_as_due = match *due {
            Due::Breach(requirement) => {
                found.iter().all(|(party, _)| party.contains(&format!("2001:db8:{number}::a")))
                    && found.iter().any(|(_, id)| id == requirement)
            }
            Due::Inconclusive => found.is_empty() && last["verdict"] == "inconclusive",
            Due::Pass(requirement) => {
                own.iter().all(|case| case["verdict"] == "pass")
                    && own.iter().any(|case| case["checked"].to_string().contains(requirement))
            }
            Due::Unseen(words) => {
                let id = last["id"].as_str().unwrap();
                own.iter().all(|case| case["verdict"] == "pass")
                    && ran.text.lines().any(|line| line.contains(words) && line.contains(id))
            }
        };
        assert!(is_as_due, "{name}: {found:?}, {} {}", last["verdict"], last["checked"]);
    }
}
