//! Identity servers: their token endpoints, and `login`.

use std::collections::HashMap;
use std::io::Write;
use std::net::TcpListener;
use std::process::Stdio;
use std::sync::{Arc, Mutex, mpsc};
use std::time::Duration;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use url::Url;

use super::front_end::{Answer, target};
use crate::support::front::{ask, field, read_request};
use crate::support::login::{fields_of, log_in};
use crate::support::{Folder, Gms, Process, free_port};

const ONE_CASE: &str = "run excluding-members/plain/owner";

fn with_json(status: u16, body: Value) -> Answer {
    Answer { body: body.to_string().into(), ..Answer::new(status) }
}

fn grant(refresh_token: &str) -> Answer {
    with_json(
        200,
        json!({ "access_token": "sp1-owner-token", "expires_in": "3600", "refresh_token": refresh_token }),
    )
}

fn form(text: &str) -> HashMap<String, String> {
    let body = text.rsplit("\r\n\r\n").next().unwrap();
    url::form_urlencoded::parse(body.as_bytes()).into_owned().collect()
}

/// The owner's token comes from a server that gives this answer to its n-th request.
fn with_identity_server(
    mut oauth: Value,
    mut answer: impl FnMut(usize, &str) -> Answer + Send + 'static,
) -> (Folder, Gms) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    oauth["token_url"] =
        format!("http://{}/realm/oidc/token", listener.local_addr().unwrap()).into();
    (oauth["client_id"], oauth["refresh_token_file"]) = ("lab".into(), "owner.refresh".into());
    std::thread::spawn(move || {
        for (number, mut stream) in listener.incoming().flatten().take(100).enumerate() {
            let request = read_request(&stream).unwrap();
            let _ = stream.write_all(&answer(number, &request).bytes());
        }
    });
    let folder = Folder::new();
    let mut gms = folder.serve("");
    gms.profile["users"]["owner"]["token"] = json!({ "oauth": oauth });
    folder.set_profile(&gms.profile);
    folder.write("owner.refresh", "first\n");
    (folder, gms)
}

#[test]
fn an_endpoint_that_fails_for_a_moment_is_asked_again() {
    let (folder, _gms) = with_identity_server(json!({}), |number, _| match number {
        0 => Answer::new(503),
        1 => Answer::new(429).with("Retry-After: 1"),
        _ => grant("second"),
    });
    folder.run(ONE_CASE).exits(0);
    assert_eq!(folder.read("owner.refresh"), "second\n");
}

#[test]
fn the_clients_secret_goes_where_the_endpoint_wants_it() {
    let (folder, _gms) = with_identity_server(json!({ "client_secret": "a b&c" }), |_, request| {
        let in_body = form(request).get("client_secret").is_some_and(|it| it == "a b&c");
        match in_body && field(request, "Authorization").is_none() {
            true => grant("second"),
            false => with_json(401, json!({ "error": "invalid_client" })),
        }
    });
    folder.run(ONE_CASE).exits(0);
}

#[test]
fn the_token_file_survives_every_odd_answer() {
    let refusal = json!({ "error": "invalid_grant", "error_description": "first is void", "refresh_token": "x" });
    for (answer, code) in [(grant(""), 0), (grant("two\nlines"), 0), (with_json(400, refusal), 3)] {
        let (folder, _gms) = with_identity_server(json!({}), move |_, _| answer.clone());
        let ran = folder.run(ONE_CASE).exits(code);
        assert_eq!(folder.read("owner.refresh"), "first\n");
        if code == 3 {
            ran.says("invalid_grant: [redacted] is void").says("`login owner`");
        }
    }
}

#[test]
fn login_takes_the_browser_back_on_loopback_and_proves_its_key() {
    let exchanged = Arc::new(Mutex::new(HashMap::new()));
    let seen = exchanged.clone();
    let (folder, _gms) = with_identity_server(json!({}), move |_, request| match target(request) {
        "/realm/.well-known/openid-configuration" => with_json(
            200,
            json!({ "token_endpoint": "http://idms.test/realm/oidc/token", "authorization_endpoint": "http://idms.test/page" }),
        ),
        "/realm/oidc/token" => {
            seen.lock().unwrap().extend(form(request));
            grant("from-login")
        }
        _ => Answer::new(404),
    });
    std::fs::remove_file(folder.path("owner.refresh")).unwrap();
    folder.run(ONE_CASE).exits(3).says("`login owner`");
    let mut page = HashMap::new();
    let browse = |url: Url| {
        let fields = fields_of(&url);
        let back = Url::parse(&fields["redirect_uri"]).unwrap();
        for (state, status) in [("forged", b"HTTP/1.1 400"), (&fields["state"], b"HTTP/1.1 200")] {
            let request = format!(
                "GET {}?code=for-{state}&state={state} HTTP/1.1\r\nHost: a\r\n\r\n",
                back.path()
            );
            assert!(ask(back.port().unwrap(), &request).unwrap().starts_with(status));
        }
        page = fields;
        String::new()
    };
    let said = log_in(&folder, browse).exits(0).text;
    assert!(!said.contains("from-login"));
    assert_eq!(folder.read("owner.refresh"), "from-login\n");
    let exchanged = exchanged.lock().unwrap().clone();
    assert_eq!(
        URL_SAFE_NO_PAD.encode(Sha256::digest(&exchanged["code_verifier"])),
        page["code_challenge"]
    );
    assert_eq!(exchanged["code"], format!("for-{}", page["state"]));
    assert_eq!(exchanged["redirect_uri"], page["redirect_uri"]);
    assert_eq!(
        [&page["code_challenge_method"], &page["acr_values"]],
        ["S256", "3gpp:acr:password"]
    );
    assert!(page["scope"].starts_with("openid 3gpp:mc:ptt_group_management_service"));
    folder.run(ONE_CASE).exits(0);
}

#[test]
fn login_takes_a_pasted_url_and_stores_nothing_after_a_failure() {
    let oauth = json!({ "authorize_url": "http://idms.test/page", "redirect_uri": "mcptt://back" });
    let (folder, gms) =
        with_identity_server(oauth, |_, request| match form(request)["code"].as_str() {
            "good" => grant("second"),
            "short" => grant(""),
            id => {
                let claims = URL_SAFE_NO_PAD.encode(json!({ "mcptt_id": id }).to_string());
                with_json(
                    200,
                    json!({ "access_token": format!("e30.{claims}.x"), "refresh_token": "theirs" }),
                )
            }
        });
    let paste = |query: &str| {
        log_in(&folder, |page| {
            format!("nonsense\nmcptt://back?{query}&state={}\n", fields_of(&page)["state"])
        })
    };
    let member = gms.profile["users"]["member"]["id"].as_str().unwrap();
    paste("error=access_denied").exits(3).says("access_denied");
    paste("code=short").exits(3).says("offline_access");
    paste(&format!("code={member}")).exits(3).says("login of users.member");
    log_in(&folder, |_| String::new()).exits(3).says("no URL");
    assert_eq!(folder.read("owner.refresh"), "first\n");
    paste("code=good").exits(0);
    assert_eq!(folder.read("owner.refresh"), "second\n");
    folder.run("login member").exits(2).says("refresh_token_file: member.refresh");
    folder.run("login ownr").exits(2).says("did you mean `owner`");
}

/// Each refresh token is good once. The first answer is slow, and the receiver learns of its request.
fn with_rotation() -> (Folder, Gms, mpsc::Receiver<()>) {
    let ((tell, asked), mut good) = (mpsc::channel(), "first".to_owned());
    let (folder, gms) = with_identity_server(json!({}), move |number, request| {
        if form(request)["refresh_token"] != good {
            good.clear();
            return with_json(400, json!({ "error": "invalid_grant" }));
        }
        if number == 0 {
            tell.send(()).unwrap();
            std::thread::sleep(Duration::from_millis(2500));
        }
        good = format!("after-{number}");
        grant(&good)
    });
    (folder, gms, asked)
}

fn begin(folder: &Folder, words: &str) -> Process {
    Process(folder.command(words).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap())
}

#[test]
fn two_runs_at_once_spend_no_refresh_token_twice() {
    let (folder, _gms, asked) = with_rotation();
    let mut first = begin(&folder, &format!("{ONE_CASE} --out first"));
    asked.recv_timeout(Duration::from_secs(60)).unwrap();
    folder.run(ONE_CASE).exits(0);
    assert_eq!(first.exit_code(), Some(0));
    assert_eq!(folder.read("owner.refresh"), "after-1\n");
}

#[test]
#[cfg(unix)]
fn a_stop_during_a_renewal_keeps_the_new_refresh_token() {
    let (folder, _gms, asked) = with_rotation();
    let mut run = begin(&folder, ONE_CASE);
    asked.recv_timeout(Duration::from_secs(60)).unwrap();
    run.signal("TERM");
    assert_eq!(run.exit_code(), Some(3));
    assert_eq!(folder.read("owner.refresh"), "after-0\n");
}

#[test]
fn a_refresh_asks_for_no_more_than_was_granted() {
    // What the token holds, whether the server wants to be told the scopes, and what it is asked for.
    for (granted, is_fussy, expected) in [
        ("groups", false, &[""][..]),
        ("openid groups mail", false, &["", "openid groups"]),
        ("groups keys", true, &["", "groups keys"]),
    ] {
        let (tell, asked) = mpsc::channel();
        let (folder, _gms) =
            with_identity_server(json!({ "scope": "groups keys" }), move |_, request| {
                let scope = form(request).remove("scope").unwrap_or_default();
                tell.send(scope.clone()).unwrap();
                match is_fussy && scope.is_empty() {
                    true => with_json(400, json!({ "error": "invalid_request" })),
                    false => with_json(
                        200,
                        json!({ "access_token": "sp1-owner-token", "scope": granted }),
                    ),
                }
            });
        folder.run(ONE_CASE).exits(0);
        assert_eq!(asked.try_iter().collect::<Vec<_>>(), expected);
    }
}

#[test]
fn the_identity_server_is_reached_by_resolve_or_through_a_proxy() {
    let (folder, mut gms) = with_identity_server(json!({}), |number, request| {
        match (number, target(request).starts_with("http://idms.test:")) {
            (0, false) | (1, true) => grant("second"),
            _ => Answer::new(407),
        }
    });
    let mut run = |key: &str, value: &dyn Fn(&str) -> Value| {
        let oauth = &mut gms.profile["users"]["owner"]["token"]["oauth"];
        let url = oauth["token_url"].as_str().unwrap().replace("127.0.0.1", "idms.test");
        (oauth[key], oauth["token_url"]) = (value(&url), url.into());
        folder.set_profile(&gms.profile);
        folder.run(ONE_CASE)
    };
    run("resolve", &|_| json!({ "IdMS.test": "127.0.0.1" })).exits(0);
    run("proxy", &|url| url.replace("idms.test", "127.0.0.1").into()).exits(0);
    run("scope", &|_| "a".into())
        .exits(3)
        .says("password in the URL of users.owner.token.oauth.proxy");
}

#[test]
fn a_skipped_verification_of_the_identity_server_is_in_the_reports() {
    let oauth = json!({ "tls": { "skip_verification": true } });
    let (folder, _gms) = with_identity_server(oauth, |_, _| grant("second"));
    folder.run(ONE_CASE).exits(0);
    for report in ["junit.xml", "report.html", "summary.md"] {
        assert!(folder.read(&format!("reports/{report}")).contains("was not verified"), "{report}");
    }
}

#[test]
fn login_says_why_it_cannot_read_the_configuration() {
    let (folder, mut gms) = with_identity_server(json!({}), |_, _| Answer::new(502));
    folder.run("login owner --no-browser").exits(3).says("answered 502");
    gms.profile["users"]["owner"]["token"]["oauth"]["token_url"] =
        format!("http://127.0.0.1:{}/token", free_port()).into();
    folder.set_profile(&gms.profile);
    folder.run("login owner --no-browser").exits(3).says("no connection");
}
