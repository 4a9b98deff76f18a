//! Captures on loopback of curl and two reference GMSs. dumpcap needs the right to capture.

use std::collections::BTreeSet;
use std::io::{BufRead, BufReader};
use std::net::UdpSocket;
use std::process::Stdio;

use serde_json::{Value, json};

use super::pcap::Pcap;
use super::wire::{self, GMOP, GROUPS, SETTINGS};
use super::{about, findings};
use crate::support::{Folder, Process, Ran, free_port, pki, wait_until};

/// Set this to 1 for every fault and variation. Otherwise only a sample runs.
const EVERY: &str = "OBSERVE_EVERY";
const USUAL_STEP: usize = 16;
const AT_ONCE: usize = 4;
const SECRET: &str = "a-secret-that-both-servers-verify-with";

/// All pairs use the same ports, each on addresses of its own.
struct Lab {
    folder: Folder,
    http: u16,
    sip: u16,
    dumpcap: Process,
}

impl Lab {
    fn new() -> Self {
        let (folder, http, sip) = (Folder::new(), free_port(), free_port());
        let arguments = format!("-q -P -B 64 -i lo -f 'port {http} or port {sip}' -w lab.pcap");
        let dumpcap = folder.program("dumpcap", &arguments).stderr(Stdio::null()).spawn().unwrap();
        let mut lab = Self { folder, http, sip, dumpcap: Process(dumpcap) };
        lab.wait_for_capture("begin");
        lab
    }

    /// Sends a word to a port of ours, until the file has it.
    fn wait_for_capture(&mut self, word: &str) {
        let socket = UdpSocket::bind(("127.0.0.1", self.http)).unwrap();
        wait_until("dumpcap has written a packet", || {
            assert!(self.dumpcap.0.try_wait().unwrap().is_none(), "dumpcap may not capture here");
            socket.send_to(word.as_bytes(), ("127.0.0.1", self.http)).unwrap();
            std::thread::sleep(std::time::Duration::from_millis(80));
            let bytes = std::fs::read(self.folder.path("lab.pcap")).unwrap_or_default();
            bytes.len() > 24
                && Pcap::of(&bytes).packets.iter().any(|one| one.ends_with(word.as_bytes()))
        });
    }

    /// The second provider has the mutation.
    fn host(pair: usize, provider: usize) -> String {
        format!("127.{}.{}.{provider}", 1 + pair / 200, pair % 200)
    }

    fn serve(&self, pair: usize, provider: usize, more: &str) -> Process {
        let (Self { http, sip, .. }, other) = (self, 3 - provider);
        let (own, far) = (Self::host(pair, provider), Self::host(pair, other));
        let mut command = self.folder.command(&format!(
            "serve --provider {provider} --listen {own}:{http} --sip {own}:{sip} --peer-timeout 3s \
             --partner {other}=http://{far}:{http}/xcap-root --partner-sip {other}={far}:{sip} \
             --jwt-secret {SECRET} --write-profile sp{provider}.yaml {more}"
        ));
        let mut process =
            Process(command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap());
        let mut line = String::new();
        BufReader::new(process.0.stderr.as_mut().unwrap()).read_line(&mut line).unwrap();
        assert!(line.starts_with("listening on"), "{more}: {line}");
        process
    }

    fn play(&self, pair: usize, mutation: &str) {
        let _servers = [self.serve(pair, 1, ""), self.serve(pair, 2, mutation)];
        let root =
            |provider| format!("http://{}:{}/xcap-root", Self::host(pair, provider), self.http);
        let [first, second] = [1, 2].map(|home| script(pair, home, &root));
        let (first, second) = (first.split_at(first.len() - 4), second.split_at(second.len() - 4));
        self.curl(&[first.0, second.0].concat(), &[]);
        // The subscriptions to the keys begin meanwhile.
        std::thread::sleep(std::time::Duration::from_millis(300));
        if mutation.is_empty() {
            wait_until("each foreign constituent has a NOTIFY", || self.count_notified() >= 4);
        }
        self.curl(&[first.1, second.1].concat(), &[]);
        // The last NOTIFYs follow the tear down.
        std::thread::sleep(std::time::Duration::from_millis(200));
    }

    /// How many dialogs have a NOTIFY in the capture so far.
    fn count_notified(&self) -> usize {
        let pcap = Pcap::of(&std::fs::read(self.folder.path("lab.pcap")).unwrap());
        let call_id = |packet: &Vec<u8>| {
            let text = String::from_utf8_lossy(packet);
            let mut fields = text.split_once("NOTIFY sip:")?.1.lines();
            fields.find(|field| field.starts_with("Call-ID:")).map(str::to_owned)
        };
        pcap.packets.iter().filter_map(call_id).collect::<BTreeSet<_>>().len()
    }

    fn curl(&self, requests: &[Vec<String>], options: &[&str]) {
        let mut command = self.folder.program("curl", "");
        for (place, request) in requests.iter().enumerate() {
            command.args((place > 0).then_some("--next")).args(options).args(request);
            command.args([
                "--silent",
                "--globoff",
                "--compressed",
                "--noproxy",
                "*",
                "--max-time",
                "5",
            ]);
        }
        Ran::of(command.env("SSLKEYLOGFILE", self.folder.path("keys.log")));
    }

    fn finish(mut self) -> Folder {
        self.wait_for_capture("finish");
        self.dumpcap.signal("TERM");
        self.dumpcap.exit_code();
        self.folder
    }
}

/// What the owner at the provider `home` does, as arguments for curl.
fn script(pair: usize, home: usize, root: &dyn Fn(usize) -> String) -> Vec<Vec<String>> {
    let other = 3 - home;
    let id = |name: &str, provider| format!("sip:p{pair}-{name}{home}@sp{provider}.example.com");
    let owner = |provider| format!("sip:owner@sp{provider}.example.com");
    let document = |name: &str, provider| {
        format!(
            "{}/{GROUPS}/users/sip:department@sp{provider}.example.com/{name}{home}-{pair}.xml",
            root(provider)
        )
    };
    let by_id = |id: &str| format!("{}/{GROUPS}/global/byGroupID/{id}", root(home));
    let send = |method: &str, uri: String, provider: usize, body: &str| {
        let key = jsonwebtoken::EncodingKey::from_secret(SECRET.as_bytes()).unwrap();
        let claims = json!({ "mcptt_id": owner(provider), "exp": 4_000_000_000_u64 });
        let token = jsonwebtoken::encode(&Default::default(), &claims, &key).unwrap();
        let kind = if method == "PUT" { "application/vnd.oma.poc.groups+xml" } else { GMOP };
        let (kind, bearer) =
            (format!("Content-Type: {kind}"), format!("Authorization: Bearer {token}"));
        let content = ["-H", &kind, "--data-raw", body].into_iter().filter(|_| !body.is_empty());
        ["-X", method, &uri, "-H", &bearer]
            .into_iter()
            .chain(content)
            .map(String::from)
            .collect::<Vec<_>>()
    };
    let groups = [("own", home), ("one", other), ("two", other)];
    let constituents = groups.map(|(name, provider)| id(name, provider));
    let form = |name: &str, id: &str, constituents: &[String], settings: &str| {
        send("POST", document(name, home), home, &wire::creation(id, constituents, settings))
    };
    let read = |(name, provider)| send("GET", document(name, provider), provider, "");
    let read_all = || [read(("temp", home)), read(groups[0]), read(groups[1])];
    let mut all = Vec::new();
    for (name, provider) in groups {
        let body = wire::group(&id(name, provider), &[&owner(home), &owner(other)], "");
        all.push(send("PUT", document(name, provider), provider, &body));
    }
    all.extend(read_all());
    all.extend(
        [0, 1].map(|place| send("POST", by_id(&constituents[place]), home, &wire::excluding())),
    );
    all.push(form("temp", &id("temp", home), &[constituents[1].clone(), id("none", other)], ""));
    all.extend([read(("temp", home)), read(groups[1])]);
    // The reading shows that the ID is refused for the policy, and not for being taken.
    let bad = format!("sip:p{pair}-bad@elsewhere.example.org");
    all.extend([send("GET", by_id(&bad), home, ""), form("temp", &bad, &constituents, "")]);
    all.push(form("temp", &id("temp", home), &constituents, SETTINGS));
    all.extend(read_all());
    all.push(send("DELETE", document("temp", home), home, ""));
    all.extend(read_all());
    all
}

fn step() -> usize {
    std::env::var(EVERY).map_or(USUAL_STEP, |step| step.parse().unwrap())
}

/// Plays each mutation on a pair of its own, and returns the cases of the one capture.
fn observe(flag: &str, names: &[&str]) -> Vec<Value> {
    let lab = Lab::new();
    std::thread::scope(|scope| {
        for first in 0..AT_ONCE {
            let (lab, share) = (&lab, names.iter().enumerate().skip(first).step_by(AT_ONCE));
            scope.spawn(move || {
                share.for_each(|(pair, name)| lab.play(pair, &format!("{flag} {name}")))
            });
        }
    });
    let folder = lab.finish();
    let ran = folder.run("observe lab.pcap --quiet");
    assert!(ran.stderr.is_empty(), "{}", ran.text);
    folder.cases()
}

#[test]
#[ignore = "needs tshark and curl"]
fn a_sound_pair_has_no_finding() {
    let lab = Lab::new();
    lab.play(0, "");
    let folder = lab.finish();
    folder.run("observe lab.pcap").exits(0).says("Result: no breach seen");
    assert!(!folder.reports().contains("eyJ"), "a token is in the reports");
    let cases = folder.cases();
    let count =
        |topic| cases.iter().filter(|case| case["id"].as_str().unwrap().starts_with(topic)).count();
    assert_eq!(["formation", "tear-down", "excluding-members"].map(count), [6, 2, 4]);
    // A SUBSCRIBE that comes before the temporary group exists is refused, and sent again.
    assert!(count("key-subscription") >= 4);
    assert_eq!(findings(&cases), BTreeSet::new());
    let ran =
        folder.run("observe lab.pcap --profile sp1.yaml --profile sp2.yaml --verbose").exits(0);
    ran.says("Reference GMS");
    assert_eq!(findings(&folder.cases()), BTreeSet::new());
    assert!(
        folder
            .cases()
            .iter()
            .any(|case| case["checked"].to_string().contains("keys.payload.from-gms"))
    );
}

#[test]
#[ignore = "needs tshark and curl"]
fn no_variation_has_a_finding() {
    let list = Folder::new().run("serve --list-variations").stdout;
    let names = list.lines().filter(|line| line.contains("(current"));
    let names: Vec<_> = names.filter_map(|line| line.split(' ').next()).step_by(step()).collect();
    let cases = observe("--variation", &names);
    assert!(names.len() >= 8);
    let mut blamed = Vec::new();
    for (pair, name) in names.iter().enumerate() {
        let own = about(&cases, &format!("p{pair}"));
        assert!(own.iter().any(|case| case["verdict"] == "pass"), "{name}");
        blamed.extend(findings(own).into_iter().map(|finding| (name, finding)));
    }
    assert!(blamed.is_empty(), "{blamed:#?}");
}

#[test]
#[ignore = "needs tshark and curl"]
fn each_fault_that_shows_is_laid_to_its_side() {
    let list =
        include_str!("faults.txt").lines().take_while(|line| step() == 1 || !line.is_empty());
    let list = list.filter(|line| !line.is_empty() && !line.starts_with('#'));
    let faults: Vec<_> = list.map(|line| line.split_once(' ').unwrap()).step_by(step()).collect();
    let cases = observe("--fault", &faults.iter().map(|(name, _)| *name).collect::<Vec<_>>());
    let mut wrong = Vec::new();
    for (pair, (name, requirement)) in faults.into_iter().enumerate() {
        let (found, side) =
            (findings(about(&cases, &format!("p{pair}"))), Lab::host(pair, 2) + ":");
        if found.iter().any(|(party, _)| !party.contains(&side))
            || found.iter().all(|(_, id)| id != requirement)
        {
            wrong.push(format!("{name} {requirement} {side} {found:?}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
#[ignore = "needs tshark and curl"]
fn http_2_and_tls_are_read_and_tls_only_with_its_keys() {
    let mut lab = Lab::new();
    pki::write_certificates(&lab.folder);
    let tls = "--tls-certificate server.pem --tls-key server.key --fault list-kept";
    let plain = lab.serve(0, 1, "--fault list-kept");
    // tshark takes one port for one protocol, so the two change places.
    (lab.http, lab.sip) = (lab.sip, lab.http);
    let _servers = [plain, lab.serve(1, 1, tls)];
    for (pair, scheme, host, version) in [
        (0, "http", format!("{}:{}", Lab::host(0, 1), lab.sip), "--http2-prior-knowledge"),
        (1, "https", format!("{}:{}", Lab::host(1, 1), lab.http), "--http2"),
        (2, "https", format!("{}:{}", Lab::host(1, 1), lab.http), "--http1.1"),
    ] {
        let all = script(pair, 1, &|_| format!("{scheme}://{host}/xcap-root"));
        let is_own = |request: &&Vec<String>| {
            request
                .iter()
                .any(|word| word.contains("-own1@sp1.example.com") && !word.contains("regroup"))
        };
        for request in all.iter().filter(is_own) {
            lab.curl(std::slice::from_ref(request), &[version, "--insecure"]);
        }
    }
    let folder = lab.finish();
    let failed = |pair| {
        findings(about(&folder.cases(), pair)).iter().any(|(_, id)| id == "excluding.list-gone")
    };
    folder.run("observe lab.pcap").exits(1).says("being encrypted").says("--keylog");
    assert_eq!(["p0", "p1", "p2"].map(failed), [true, false, false]);
    assert!(!folder.run("observe lab.pcap --keylog keys.log").exits(1).text.contains("encrypted"));
    assert_eq!(["p0", "p1", "p2"].map(failed), [true; 3]);
}
