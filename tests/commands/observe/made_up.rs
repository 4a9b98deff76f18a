//! Another GMS than the reference: other spellings, networks and habits. One capture has many scenes.

use std::collections::BTreeSet;

use super::pcap::{Connection, Pcap};
use super::wire::{self, GROUPS, OWN_TOKEN, Regroup, TOKEN, status};
use super::{about, findings};
use crate::support::Folder;

/// A client, the GMS A and its partner B, on ports that Wireshark knows for other protocols.
pub struct Lab {
    pub pcap: Pcap,
    pub client: Connection,
    pub partner: Connection,
    pub group: Regroup,
    number: usize,
}

pub type Scene = fn(&mut Lab);

fn address(number: usize, host: char, port: u16) -> String {
    format!("[2001:db8:{number}::{host}]:{port}")
}

impl Lab {
    pub fn connect(&mut self, (from, port): (char, u16), (to, at): (char, u16)) -> Connection {
        self.pcap.connect(&address(self.number, from, port), &address(self.number, to, at))
    }

    pub fn ask(&mut self, bytes: impl AsRef<[u8]>) {
        self.pcap.ask(&mut self.client, bytes);
    }

    pub fn answer(&mut self, bytes: impl AsRef<[u8]>) {
        self.pcap.answer(&mut self.client, bytes);
    }

    pub fn call(&mut self, kind: &str, constituent: usize, code: u16) {
        self.pcap.ask(&mut self.partner, self.group.of_gms(kind, constituent));
        self.pcap.answer(&mut self.partner, status(code));
    }

    pub fn call_both(&mut self, kinds: &[&str]) {
        kinds.iter().for_each(|kind| self.group.call(&mut self.pcap, &mut self.partner, kind));
    }

    pub fn form(&mut self) {
        self.ask(self.group.formation());
        self.call_both(&["check", "notification"]);
        self.answer(self.group.formed());
    }

    /// The client sends this, and is refused.
    fn refuse(&mut self, request: String) {
        self.ask(request);
        self.answer(status(400));
    }

    pub fn excluding(&self, method: &str, body: &str) -> String {
        let uri = format!("/{GROUPS}/global/byGroupID/{}", self.group.id);
        wire::request(method, &uri, "Host: a.test\r\n", body)
    }

    /// Each request goes through a proxy, whose second server answers.
    fn through_proxy(&mut self, second_code: u16) {
        let (mut near, mut far) =
            (self.connect(('a', 41), ('d', 3128)), self.connect(('e', 42), ('b', 5060)));
        let mut down = self.connect(('e', 43), ('f', 5060));
        self.ask(self.group.formation());
        for (kind, constituent) in
            [("check", 1), ("check", 2), ("notification", 1), ("notification", 2)]
        {
            let request = self.group.of_gms(kind, constituent);
            self.pcap.ask(&mut near, request.replacen(" /", " http://b.test/", 1));
            self.pcap.ask(&mut down, &request);
            self.pcap.answer(&mut down, status(503));
            self.pcap.ask(&mut far, &request);
            self.pcap.answer(&mut far, status(second_code));
            self.pcap.answer(&mut near, status(second_code));
        }
        self.answer(self.group.formed());
    }
}

pub fn observe(folder: &Folder, scenes: &[(&str, Scene)], code: i32) -> crate::support::Ran {
    let mut pcap = Pcap::new();
    for (number, (name, scene)) in (1..).zip(scenes) {
        let client = pcap.connect(&address(number, 'c', 40_000), &address(number, 'a', 3306));
        let partner = pcap.connect(&address(number, 'a', 40_001), &address(number, 'b', 5060));
        let mut lab = Lab { pcap, client, partner, group: Regroup::new(name), number };
        scene(&mut lab);
        pcap = lab.pcap;
        [lab.client, lab.partner].into_iter().for_each(|connection| pcap.close(connection));
    }
    folder.write("lab.pcap", pcap.bytes());
    folder.run("observe lab.pcap").exits(code)
}

const SOUND: [(&str, Scene); 10] = [
    ("plain", |lab| lab.group.play(&mut lab.pcap, &mut lab.client, &mut lab.partner)),
    ("again", |lab| {
        (0..2).for_each(|_| lab.group.play(&mut lab.pcap, &mut lab.client, &mut lab.partner))
    }),
    ("pipelined", |lab| {
        lab.ask(wire::request("GET", "/ping", "Host: a.test\r\n", "") + &lab.group.formation());
        lab.answer(status(404));
        for kind in ["check", "notification"] {
            lab.pcap.ask(&mut lab.partner, lab.group.of_gms(kind, 1) + &lab.group.of_gms(kind, 2));
            lab.pcap.answer(&mut lab.partner, status(100) + &status(200) + &status(200));
        }
        lab.answer(lab.group.formed());
    }),
    ("concurrent", |lab| {
        let other = Regroup {
            constituents: lab.group.constituents.clone(),
            ..Regroup::new("concurrent-2")
        };
        let mut second = lab.connect(('c', 41), ('a', 3306));
        lab.ask(lab.group.formation());
        lab.pcap.ask(&mut second, other.formation());
        lab.call_both(&["check", "notification"]);
        other.call(&mut lab.pcap, &mut lab.partner, "check");
        lab.answer(lab.group.formed());
        other.call(&mut lab.pcap, &mut lab.partner, "notification");
        lab.pcap.answer(&mut second, other.formed());
    }),
    ("retried", |lab| {
        lab.ask(lab.group.formation());
        let mut lost = lab.connect(('a', 41), ('b', 5060));
        lab.pcap.ask(&mut lost, lab.group.of_gms("check", 1));
        lab.pcap.wait_ms(1000);
        lab.pcap.close(lost);
        lab.call("check", 2, 503);
        lab.call_both(&["check", "notification"]);
        lab.answer(lab.group.formed());
    }),
    ("refused", |lab| {
        lab.ask(lab.group.formation());
        lab.call("check", 1, 403);
        lab.answer(status(403));
        lab.form();
    }),
    ("undone", |lab| {
        lab.ask(lab.group.formation());
        lab.call_both(&["check"]);
        lab.call("notification", 1, 200);
        lab.call("notification", 2, 500);
        lab.answer(status(403));
        lab.call("delete", 1, 200);
    }),
    ("proxied", |lab| lab.through_proxy(200)),
    ("unseen", |lab| {
        lab.ask(lab.group.formation());
        lab.answer(lab.group.formed());
    }),
    ("downloads", |lab| {
        lab.ask(wire::request("GET", "/film", "Host: a.test\r\n", ""));
        lab.answer(format!(
            "HTTP/1.1 500 X\r\nContent-Length: 99000\r\n\r\n{}",
            "x".repeat(99_000)
        ));
        lab.form();
    }),
];

#[test]
#[ignore = "needs tshark"]
fn sound_parties_with_other_habits_have_no_finding() {
    let folder = Folder::new();
    let ran = observe(&folder, &SOUND, 0).says("Result: no breach seen").says("Not observable");
    let (cases, reports) = (folder.cases(), folder.reports());
    assert_eq!(findings(&cases), BTreeSet::new());
    for (name, _) in SOUND {
        let checked = about(&cases, name).last().unwrap()["checked"].to_string();
        let is_counted = checked.contains("notification.sent") || checked.contains("delete.sent");
        assert_eq!(is_counted, !["undone", "unseen"].contains(&name), "{name}: {checked}");
    }
    assert!(
        !ran.text.contains("conformant")
            && !folder.read("reports/summary.md").contains("conformant")
    );
    assert!(
        !reports.contains(TOKEN)
            && !reports.contains(OWN_TOKEN)
            && reports.contains("Bearer [redacted]")
    );
    assert_eq!(cases[0]["id"], "formation/frame-8");
    assert!(folder.read("reports/report.html").contains("formation, frames 8 and "));
    folder.run("report reports --out again").exits(0).says("Result: no breach seen");
}

/// Each with the host at fault, and the requirement.
const FAULTY: [(&str, char, &str, Scene); 20] = [
    ("put", 'c', "client.formation.method", |lab| {
        lab.refuse(lab.group.formation().replacen("POST", "PUT", 1))
    }),
    ("by-id", 'c', "client.formation.target", |lab| {
        lab.refuse(lab.group.formation().replace("users/sip%3Adesk%40a.test", "global/byGroupID"))
    }),
    ("plain-xml", 'c', "client.formation.media-type", |lab| {
        lab.refuse(lab.group.formation().replace(wire::GMOP, "application/xml"))
    }),
    ("command", 'c', "client.formation.structure", |lab| {
        lab.refuse(lab.group.formation().replace("o:request", "o:command"))
    }),
    ("empty", 'c', "client.formation.constituents", |lab| {
        lab.refuse(lab.group.of_client("POST", &wire::creation(&lab.group.id, &[], "")))
    }),
    ("element", 'c', "client.tear-down.target", |lab| {
        lab.form();
        lab.refuse(lab.group.of_client("DELETE", "").replacen(
            " HTTP",
            "/~~/group/list-service HTTP",
            1,
        ))
    }),
    ("get", 'c', "client.excluding.method", |lab| {
        lab.refuse(lab.excluding("GET", &wire::excluding()))
    }),
    ("tree", 'c', "client.excluding.target", |lab| {
        lab.form();
        lab.refuse(lab.group.of_client("POST", &wire::excluding()))
    }),
    ("old-type", 'c', "client.excluding.media-type", |lab| {
        lab.refuse(lab.excluding("POST", &wire::excluding()).replace("vnd.3gpp", "g.3gpp"))
    }),
    ("misspelt", 'c', "client.excluding.structure", |lab| {
        lab.refuse(lab.excluding("POST", &wire::excluding().replace("GMOP:1.0", "GMOP:2.0")))
    }),
    ("listing", 'a', "excluding.list-gone", |lab| {
        lab.ask(lab.excluding("POST", &wire::excluding()));
        let group = wire::group(&lab.group.id, &["sip:ann@a.test"], "");
        lab.answer(wire::packed("application/vnd.oma.poc.groups+xml", &group));
    }),
    ("behind", 'b', "constituent.check.accepted", |lab| lab.through_proxy(204)),
    ("skipping", 'a', "formation.check.sent", |lab| {
        lab.ask(lab.group.formation());
        lab.call("check", 1, 200);
        lab.call_both(&["notification"]);
        lab.answer(lab.group.formed());
    }),
    ("hasty", 'a', "formation.notification.after-checks", |lab| {
        lab.ask(lab.group.formation());
        for (kind, group) in [("check", 1), ("notification", 1), ("check", 2), ("notification", 2)]
        {
            lab.call(kind, group, 200);
        }
        lab.answer(lab.group.formed());
    }),
    ("deaf", 'a', "formation.refused-check.forbidden", |lab| {
        lab.ask(lab.group.formation());
        let mut lost = lab.connect(('a', 41), ('b', 5060));
        lab.pcap.ask(&mut lost, lab.group.of_gms("check", 1));
        lab.pcap.close(lost);
        lab.answer(status(500));
    }),
    ("lying", 'a', "formation.refused-notification.not-formed", |lab| {
        lab.ask(lab.group.formation());
        lab.call_both(&["check"]);
        lab.call("notification", 1, 200);
        lab.call("notification", 2, 403);
        lab.answer(lab.group.formed());
    }),
    ("early", 'a', "tear-down.response.after-deletes", |lab| {
        lab.form();
        lab.ask(lab.group.of_client("DELETE", ""));
        lab.answer(status(200));
        lab.call_both(&["delete"]);
    }),
    ("stubborn", 'a', "tear-down.any-answer", |lab| {
        lab.form();
        lab.ask(lab.group.of_client("DELETE", ""));
        lab.call("delete", 1, 404);
        lab.call("delete", 2, 200);
        lab.answer(status(500));
    }),
    ("leaking", 'a', "peer.no-user-token", |lab| {
        lab.ask(lab.group.formation());
        lab.pcap.ask(&mut lab.partner, lab.group.of_gms("check", 1).replace(OWN_TOKEN, TOKEN));
        lab.pcap.answer(&mut lab.partner, status(403));
        lab.answer(status(403));
    }),
    // Only the way between the two GMSs is captured.
    ("between", 'b', "unmark.accepted", |lab| lab.call("delete", 1, 204)),
];

#[test]
#[ignore = "needs tshark"]
fn each_breach_is_laid_to_its_party() {
    let folder = Folder::new();
    let scenes = FAULTY.map(|(name, _, _, scene)| (name, scene));
    let ran = observe(&folder, &scenes, 1).says("At fault: ");
    let cases = folder.cases();
    for (number, (name, host, requirement, _)) in (1..).zip(FAULTY) {
        let found = findings(about(&cases, name));
        let at_fault = format!("2001:db8:{number}::{host}");
        assert!(found.iter().all(|(party, _)| party.contains(&at_fault)), "{name}: {found:?}");
        assert!(found.iter().any(|(_, id)| id == requirement), "{name}: {found:?}");
    }
    assert!(!ran.text.contains(TOKEN) && !folder.reports().contains(TOKEN));
    let id = cases[0]["id"].as_str().unwrap();
    folder.run(&format!("observe lab.pcap {id}")).exits(1).says("1 procedure").says("frames 8 and");
}
