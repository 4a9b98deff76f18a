//! Credentials that a server echoes, or that stand in a profile with a mistake.

use std::net::TcpListener;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::json;

use super::front_end::{Answer, behind};
use crate::support::Folder;
use crate::support::front::field;

#[test]
fn an_error_page_shows_no_cookie_or_password_in_any_encoding() {
    let mut site = behind(|request, gms| {
        if !request.starts_with("POST") {
            return Answer::of(gms, request).with("Set-Cookie: sid=7Kq+2/Zx9w; Path=/");
        }
        let echo = |name| field(request, name).unwrap();
        let (cookie, basic) = (echo("Cookie"), echo("Proxy-Authorization"));
        let escaped =
            [("+", "%2b"), ("+", "\\u002B"), ("/", "&#47;")].map(|(a, b)| cookie.replace(a, b));
        let page = format!("echo {cookie} {escaped:?} {} {basic} p@ss", STANDARD.encode(cookie));
        Answer { body: page.into(), ..Answer::new(500) }
    });
    let gms = &mut site.profile["gms"];
    let front = gms["xcap_root"].as_str().unwrap().replace("/xcap-root", "");
    gms["proxy"] = front.replace("://", "://lab:p%40ss@").into();
    gms["headers"] = json!({ "X-Tenant": "sp1.example.com" });
    site.folder.set_profile(&site.profile);
    let said = site.folder.run("run --verbose excluding-members/plain/owner").exits(1).text;
    let said = said + &site.folder.reports();
    assert!(said.contains("echo sid=[redacted] ") && said.contains("x-tenant: sp1.example.com"));
    let in_base64 = [&STANDARD.encode("sid=7Kq+2/Zx9w")[6..16], &STANDARD.encode("lab:p@ss")[..10]];
    for secret in ["Zx9w", "p@ss", "p%40ss", "@[redacted]"].into_iter().chain(in_base64) {
        assert!(!said.contains(secret), "{secret}");
    }
}

#[test]
fn an_error_about_the_profile_repeats_no_secret() {
    let (folder, unused) = (Folder::new(), TcpListener::bind("127.0.0.1:0").unwrap());
    for (root, in_gms, in_user, cause) in [
        ("http://lab:harbour-1@HERE/", "", "token: tok-1", "user name or password"),
        ("lab:harbour-1@HERE/", "", "token: tok-1", "not an HTTP URL"),
        ("http://HERE/?k=harbour-1", "", "token: tok-1", "query"),
        ("http://HERE/", "proxy: socks://lab:harbour-1@HERE", "token: tok-1", "not an HTTP URL"),
        ("http://HERE/", "headers: 'X-Api: harbour-1'", "token: tok-1", "expected a map"),
        ("http://HERE/", "headers:\n    X Api: harbour-1", "token: tok-1", "no name of"),
        ("http://HERE/", "", "tokn: harbour-1", "did you mean `token`"),
        ("http://HERE/", "", "token:\n      literal: 'harbour-1' x", "gms.yaml:"),
        ("http://HERE/", "", "token: { env: harbour-1 }", "give the name"),
        ("http://HERE/", "", "token: { command: get -p harbour-1 }", "expected a sequence"),
    ] {
        let profile = format!(
            "product: {{ name: A }}\ngms:\n  xcap_root: {root}\n  identity: sip:gms.test\n  \
             group_id: 'sip:{{unique}}@gms.test'\n  {in_gms}\nusers:\n  owner:\n    \
             id: sip:a@gms.test\n    {in_user}\n"
        );
        folder
            .write("gms.yaml", profile.replace("HERE", &unused.local_addr().unwrap().to_string()));
        let said = folder.run("doctor").exits(2).says(cause).text;
        assert!(!said.contains("harbour"), "{said}");
    }
}

#[test]
#[cfg(unix)]
fn a_command_that_prints_its_arguments_shows_no_password() {
    let folder = Folder::new();
    let mut gms = folder.serve("");
    let command = ["sh", "-c", "echo bad call: $* >&2; exit 1", "sh", "--password", "harbour-1"];
    gms.profile["users"]["owner"]["token"] = json!({ "command": command });
    folder.set_profile(&gms.profile);
    folder.run("doctor").exits(3).says("bad call: --password [redacted]");
}
