//! Where tokens come from, and their renewal.

use std::net::TcpListener;
use std::sync::atomic::{AtomicUsize, Ordering};

use serde_json::json;

use crate::support::front::{ask, field, front, read_request, respond};
use crate::support::pki::write_certificates;
use crate::support::{Folder, Ran};

const EVERY_USER: &str = "run excluding-members/plain excluding-members/outsider";

#[test]
fn tokens_come_from_a_file_a_command_or_the_environment() {
    let folder = Folder::new();
    let mut gms = folder.serve("--token 'member=a;$(b)'");
    folder.write("owner.token", "sp1-owner-token\r\n");
    let users = &mut gms.profile["users"];
    users["owner"]["token"] = json!({ "file": "owner.token" });
    users["member"]["token"] = json!({ "command": ["echo", "a;$(b)"] });
    users["outsider"]["token"] = json!({ "env": "STRANGER" });
    folder.set_profile(&gms.profile);
    Ran::from(folder.command(EVERY_USER).env("STRANGER", "sp1-outsider-token").output().unwrap())
        .exits(0);
    let reports = folder.reports();
    assert!(
        ["sp1-owner-token", "sp1-outsider-token", "$(b)"]
            .iter()
            .all(|secret| !reports.contains(secret))
    );
}

#[test]
fn tokens_are_signed_with_a_lab_key() {
    let folder = Folder::new();
    write_certificates(&folder);
    let mut gms = folder.serve("--jwt-key client.pub");
    for user in ["owner", "member", "outsider"] {
        gms.profile["users"][user]["token"] =
            json!({ "jwt": { "algorithm": "ES256", "key": "client.key" } });
    }
    folder.set_profile(&gms.profile);
    folder.run(EVERY_USER).exits(0);
    assert!(!folder.reports().contains("eyJ"));
}

#[test]
fn a_wrong_token_is_inconclusive_and_no_refusal() {
    let folder = Folder::new();
    let mut gms = folder.serve("");
    gms.profile["users"]["outsider"]["token"] = "stale".into();
    folder.set_profile(&gms.profile);
    folder.run("run excluding-members/outsider").exits(3).says("users.outsider.token");
}

#[test]
fn a_token_that_expires_during_the_run_is_renewed() {
    let folder = Folder::new();
    let gms = folder.serve("");
    let identity_server = TcpListener::bind("127.0.0.1:0").unwrap();
    let token_url = format!("http://{}/token", identity_server.local_addr().unwrap());
    std::thread::spawn(move || {
        for (round, mut stream) in identity_server.incoming().flatten().take(10).enumerate() {
            let is_current =
                read_request(&stream).unwrap().contains(&format!("refresh_token=refresh-{round}"));
            let grant = json!({ "access_token": format!("access-{round}"), "refresh_token": format!("refresh-{}", round + 1) });
            respond(
                &mut stream,
                if is_current { 200 } else { 400 },
                "application/json",
                if is_current { grant.to_string() } else { "{}".into() },
            );
        }
    });
    // The first token is good for three requests.
    let (port, uses) = (gms.port, AtomicUsize::new(0));
    let mut profile = front(&folder, &gms, move |request, stream| {
        let token = field(request, "Authorization").unwrap();
        let has_expired = token == "Bearer access-0" && uses.fetch_add(1, Ordering::Relaxed) >= 3;
        let request = request
            .replace(token, if has_expired { "Bearer expired" } else { "Bearer sp1-owner-token" });
        std::io::Write::write_all(stream, &ask(port, &request).unwrap()).is_ok()
    });
    folder.write("owner.refresh", "refresh-0\n");
    profile["users"]["owner"]["token"] = json!({ "oauth": { "token_url": token_url, "client_id": "lab", "refresh_token_file": "owner.refresh" } });
    folder.set_profile(&profile);
    folder.run("run excluding-members/plain/owner").exits(0);
    assert_eq!(folder.read("owner.refresh"), "refresh-2\n");
    assert!(!folder.reports().contains("access-1"));
}

#[test]
#[cfg(unix)]
fn a_command_is_done_when_it_exits_although_its_agent_holds_the_pipes() {
    let folder = Folder::new();
    let mut gms = folder.serve("");
    // The agent ends when the test's folder goes.
    let agent = "for n in $(seq 60); do [ -e gms.yaml ] && sleep 1; done &";
    gms.profile["users"]["owner"]["token"] =
        json!({ "command": ["sh", "-c", format!("{agent} echo sp1-owner-token")] });
    folder.set_profile(&gms.profile);
    folder.run("run excluding-members/plain/owner").exits(0);
}

#[test]
fn two_users_with_one_token_are_an_error_of_the_profile() {
    let folder = Folder::new();
    let gms = folder.serve("");
    let untouched = front(&folder, &gms, |request, _| panic!("{request}"));
    let oauth = json!({ "oauth": { "token_url": untouched["gms"]["xcap_root"], "client_id": "lab", "refresh_token_file": "one" } });
    let jwt = json!({ "jwt": { "algorithm": "HS256", "secret": "k".repeat(32), "claims": { "mcptt_id": gms.profile["users"]["member"]["id"] } } });
    // The case has no use for the member.
    for (member, outsider) in [
        (json!("one-token"), json!({ "command": ["echo", "Bearer one-token"] })),
        (
            json!({ "command": ["echo", "one-token"] }),
            json!({ "command": ["printf", "one-token"] }),
        ),
        (oauth.clone(), oauth),
        (json!("one-token"), jwt),
    ] {
        let mut profile = untouched.clone();
        (profile["users"]["member"]["token"], profile["users"]["outsider"]["token"]) =
            (member, outsider);
        folder.set_profile(&profile);
        let ran = folder.run("run foundations/outsider-reads/by-id").exits(2);
        ran.says("users.member").says("users.outsider").says("a token of their own");
    }
}
