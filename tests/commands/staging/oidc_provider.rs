//! `login` and refreshes against npm's oidc-provider, a strict identity server.

use std::collections::BTreeMap;
use std::io::Write;

use serde_json::{Value, json};
use url::{Position, Url};

use super::Daemon;
use crate::support::front::{ask, field, front};
use crate::support::login::log_in;
use crate::support::{Folder, free_port};

/// Sends a GET, or a POST if there is a form.
fn visit(url: &Url, cookies: &str, form: &str) -> String {
    let request = format!(
        "{} {} HTTP/1.1\r\nHost: {}\r\nCookie: {cookies}\r\n\
         Content-Type: application/x-www-form-urlencoded\r\nContent-Length: {}\r\n\r\n{form}",
        if form.is_empty() { "GET" } else { "POST" },
        &url[Position::BeforePath..],
        url.authority(),
        form.len()
    );
    String::from_utf8(ask(url.port().unwrap(), &request).unwrap()).unwrap()
}

/// Follows the redirects, logs in and consents.
fn browse(mut url: Url) -> String {
    let mut jar = BTreeMap::new();
    let mut forms = ["prompt=login&login=owner", "prompt=consent"].into_iter();
    for _ in 0..10 {
        let form = if url.path().starts_with("/interaction/") { forms.next().unwrap() } else { "" };
        let cookies: Vec<_> = jar.iter().map(|(name, value)| format!("{name}={value}")).collect();
        let answer = visit(&url, &cookies.join("; "), form);
        for (name, value) in answer.lines().filter_map(|line| line.split_once(": ")) {
            if name.eq_ignore_ascii_case("set-cookie") {
                let (name, value) = value.split(';').next().unwrap().split_once('=').unwrap();
                jar.insert(name.to_owned(), value.to_owned());
            }
        }
        let Some(next) = field(&answer, "Location") else {
            assert_eq!(url.path(), "/callback", "{answer}");
            return String::new();
        };
        url = url.join(next).unwrap();
    }
    panic!("too many redirects");
}

#[test]
#[ignore = "needs oidc-provider"]
fn login_gets_a_refresh_token_with_the_scopes_of_3gpp() {
    let (folder, port) = (Folder::new(), free_port());
    folder.write("provider.cjs", include_str!("oidc-provider.cjs"));
    let _server = Daemon::start(&folder, "node", &format!("provider.cjs {port}"), port);
    let token_url = format!("http://127.0.0.1:{port}/token");
    // A gateway asks the identity server about each token, and takes a good one as the owner's.
    let gms = folder.serve("");
    let (behind, introspection) = (gms.port, format!("{token_url}/introspection").parse().unwrap());
    let mut profile = front(&folder, &gms, move |request, stream| {
        let token = field(request, "Authorization").and_then(|value| value.split(' ').nth(1));
        let token = token.unwrap_or("none");
        let answer = visit(&introspection, "", &format!("client_id=lab&token={token}"));
        let said: Value = serde_json::from_str(answer.split_once("\r\n\r\n").unwrap().1).unwrap();
        let scopes = said["scope"].as_str().unwrap_or_default();
        scopes.contains("3gpp:mc:ptt_group_management_service")
            && stream
                .write_all(&ask(behind, &request.replace(token, "sp1-owner-token")).unwrap())
                .is_ok()
    });
    // The server does not know the last scope, and does not grant it.
    let named = "offline_access 3gpp:mc:ptt_group_management_service unknown";
    for scope in [None, Some("offline_access"), Some(named)] {
        profile["users"]["owner"]["token"] = json!({ "oauth": { "token_url": token_url, "client_id": "lab", "refresh_token_file": "owner.refresh", "scope": scope } });
        folder.set_profile(&profile);
        log_in(&folder, browse).exits(0).says("Logged in");
        for _ in 0..2 {
            let spent = folder.read("owner.refresh");
            folder.run("run excluding-members/plain/owner").exits(0);
            assert_ne!(folder.read("owner.refresh"), spent);
        }
    }
}
