//! Real third-party software around the suite. `.ci/run` installs it and runs these tests.
#![cfg(unix)]

mod kamailio;
mod oidc_provider;
mod sip_proxy;

use std::net::TcpStream;
use std::process::Stdio;

use serde_json::json;
use url::{Position, Url};

use crate::support::front::{ask, field, front};
use crate::support::login::log_in;
use crate::support::pki::write_certificates;
use crate::support::{Folder, Process, free_port, wait_until};

/// A server that gets SIGTERM when this is dropped, so that it takes its workers with it.
struct Daemon(Process);

impl Daemon {
    fn start(folder: &Folder, program: &str, arguments: &str, port: u16) -> Self {
        let child = folder.program(program, arguments).stdout(Stdio::null()).spawn();
        let mut daemon =
            Self(Process(child.unwrap_or_else(|error| panic!("cannot start {program}: {error}"))));
        wait_until(&format!("{program} listens"), || {
            assert_eq!(daemon.0.0.try_wait().unwrap(), None, "{program} has ended");
            TcpStream::connect(("127.0.0.1", port)).is_ok()
        });
        daemon
    }
}

impl Drop for Daemon {
    fn drop(&mut self) {
        if let Ok(None) = self.0.0.try_wait() {
            self.0.signal("TERM");
            self.0.exit_code();
        }
    }
}

fn fill_in(template: &str, values: &[(&str, &dyn ToString)]) -> String {
    values.iter().fold(template.to_owned(), |text, (name, value)| {
        text.replace(&format!("@{name}@"), &value.to_string())
    })
}

fn tinyproxy(folder: &Folder) -> (Daemon, u16) {
    let port = free_port();
    folder.write("tinyproxy.conf", format!("Listen 127.0.0.1\nPort {port}\nAllow 127.0.0.1\nMaxClients 200\nTimeout 60\nLogLevel Critical\n"));
    (Daemon::start(folder, "tinyproxy", "-d -c tinyproxy.conf", port), port)
}

/// The ports of nginx for users, for peers, and for TLS in front of a proxy.
fn nginx(folder: &Folder, gms: u16, proxy: u16) -> (Daemon, [u16; 3]) {
    let ports = [free_port(), free_port(), free_port()];
    let [users, peers, secure_proxy] = ports;
    let values: [(&str, &dyn ToString); 5] = [
        ("USERS", &users),
        ("PEERS", &peers),
        ("SECURE_PROXY", &secure_proxy),
        ("GMS", &gms),
        ("PROXY", &proxy),
    ];
    folder.write("nginx.conf", fill_in(include_str!("nginx.conf"), &values));
    let arguments = format!("-e stderr -p {} -c nginx.conf", folder.path("").display());
    (Daemon::start(folder, "nginx", &arguments, users), ports)
}

const FAULTS: &str =
    "--fault list-emptied --fault check-drops-media-false --fault unmark-identity-by-prefix";

/// Runs the suite, and compares each verdict with that of a run straight at such a GMS.
fn assert_verdicts_are_as_direct(folder: &Folder) {
    let direct = Folder::new();
    let _gms = direct.serve(FAULTS);
    direct.run("run --quiet").exits(1);
    let report = folder.run("run --quiet").exits(1).text;
    let differing: Vec<_> =
        folder.verdicts().into_iter().zip(direct.verdicts()).filter(|(a, b)| a != b).collect();
    assert!(
        differing.is_empty(),
        "{differing:?}
{report}"
    );
}

#[test]
#[ignore = "needs nginx"]
fn nginx_with_mutual_tls_changes_no_verdict() {
    let folder = Folder::new();
    write_certificates(&folder);
    let mut gms = folder.serve(FAULTS);
    let (_nginx, [users, peers, _]) = nginx(&folder, gms.port, free_port());
    let settings = &mut gms.profile["gms"];
    settings["xcap_root"] = format!("https://gms.test:{users}/xcap-root").into();
    settings["resolve"] = json!({ "gms.test": "127.0.0.1" });
    settings["tls"] = json!({ "ca": "ca.pem", "certificate": "client.pem", "key": "client.key" });
    folder.set_profile(&gms.profile);
    folder.run("doctor").exits(3).says("give gms.peers in the profile");

    let settings = &mut gms.profile["gms"];
    settings["peers"] = json!({ "xcap_root": format!("https://127.0.0.1:{peers}/xcap-root"), "tls": settings["tls"] });
    folder.set_profile(&gms.profile);
    assert_verdicts_are_as_direct(&folder);
    assert_eq!(gms.stop(), 0);
}

#[test]
#[ignore = "needs tinyproxy and nginx"]
fn proxies_on_both_sides_change_no_verdict() {
    let folder = Folder::new();
    write_certificates(&folder);
    let (_tinyproxy, proxy) = tinyproxy(&folder);
    let mut gms = folder.serve(&format!("{FAULTS} --partner-proxy http://127.0.0.1:{proxy}"));
    let (_nginx, [.., secure_proxy]) = nginx(&folder, gms.port, proxy);
    gms.profile["gms"]["proxy"] = format!("https://127.0.0.1:{secure_proxy}").into();
    gms.profile["gms"]["tls"] = json!({ "ca": "ca.pem" });
    folder.set_profile(&gms.profile);
    assert_verdicts_are_as_direct(&folder);
    let results = folder.results();
    let first = |ours: bool| {
        let mut exchanges = results["cases"]
            .as_array()
            .unwrap()
            .iter()
            .flat_map(|it| it["exchanges"].as_array().unwrap());
        exchanges.find(|it| it["ours"] == ours).unwrap().to_string()
    };
    assert!(
        first(true).contains("tinyproxy") && first(false).contains("tinyproxy"),
        "both ways have a Via"
    );
}

#[test]
#[ignore = "needs oauth2-mock-server"]
fn tokens_come_from_an_identity_server() {
    let folder = Folder::new();
    let port = free_port();
    let _server =
        Daemon::start(&folder, "oauth2-mock-server", &format!("-a 127.0.0.1 -p {port}"), port);
    let keys =
        String::from_utf8(ask(port, "GET /jwks HTTP/1.1\r\nHost: a\r\n\r\n").unwrap()).unwrap();
    let keys: jsonwebtoken::jwk::JwkSet =
        serde_json::from_str(keys.split_once("\r\n\r\n").unwrap().1).unwrap();
    let key = jsonwebtoken::DecodingKey::from_jwk(&keys.keys[0]).unwrap();
    // This server's tokens name no MC user, so a gateway verifies them and takes them as the owner's.
    let mut gms = folder.serve("");
    let behind = gms.port;
    gms.profile = front(&folder, &gms, move |request, stream| {
        let token = field(request, "Authorization")
            .and_then(|it| it.strip_prefix("Bearer ").or(it.strip_prefix("bearer ")))
            .unwrap_or("none");
        let validation = jsonwebtoken::Validation::new(jsonwebtoken::Algorithm::RS256);
        let is_valid = jsonwebtoken::decode::<serde_json::Value>(token, &key, &validation).is_ok();
        is_valid
            && std::io::Write::write_all(
                stream,
                &ask(behind, &request.replace(token, "sp1-owner-token")).unwrap(),
            )
            .is_ok()
    });
    let oauth = json!({ "token_url": format!("http://127.0.0.1:{port}/token"), "client_id": "lab", "client_secret": "lab-secret", "refresh_token": "first-refresh" });
    gms.profile["users"]["owner"]["token"] = json!({ "oauth": oauth });
    folder.set_profile(&gms.profile);
    folder.run(&format!("run {}", crate::support::FIVE)).exits(0);
    let reports = folder.reports();
    assert!(["eyJ", "lab-secret", "first-refresh"].iter().all(|secret| !reports.contains(secret)));

    let oauth = json!({ "token_url": format!("http://127.0.0.1:{port}/token"), "client_id": "lab", "refresh_token_file": "owner.refresh" });
    gms.profile["users"]["owner"]["token"] = json!({ "oauth": oauth });
    folder.set_profile(&gms.profile);
    let get = |url: &Url| {
        let request = format!("GET {} HTTP/1.1\r\nHost: a\r\n\r\n", &url[Position::BeforePath..]);
        String::from_utf8(ask(url.port().unwrap(), &request).unwrap()).unwrap()
    };
    let browse = |page: Url| {
        get(&field(&get(&page), "Location").unwrap().parse().unwrap());
        String::new()
    };
    log_in(&folder, browse).exits(0).says("Logged in");
    folder.run("run excluding-members/plain/owner").exits(0);
}

#[test]
#[ignore = "needs nginx"]
fn nginx_may_cache_compress_limit_the_rate_and_end_connections() {
    let (folder, port) = (Folder::new(), free_port());
    let mut gms = folder.serve("");
    let values: [(&str, &dyn ToString); 2] = [("PORT", &port), ("GMS", &gms.port)];
    folder.write("nginx.conf", fill_in(include_str!("thrifty-nginx.conf"), &values));
    let prefix = folder.path("").display().to_string();
    let _nginx =
        Daemon::start(&folder, "nginx", &format!("-e stderr -p '{prefix}' -c nginx.conf"), port);
    gms.profile["gms"]["xcap_root"] = format!("http://127.0.0.1:{port}/xcap-root").into();
    folder.set_profile(&gms.profile);
    folder.run("doctor").exits(0);
    folder
        .run(&format!(
            "run --scope all {} tear-down/local-groups foundations/outsider-reads 6.3.3 6.3.7 6.3.11",
            crate::support::FIVE
        ))
        .exits(0);
    assert!(folder.read("reports/results.json").contains("uncached="));
    assert_eq!(gms.stop(), 0);
}
