//! The GMS must have a route to the mock, and the mock must have acted in time.

use std::io::Write;
use std::net::TcpListener;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::{answering, once, only_case};
use crate::deployed::front_end::Answer;
use crate::support::front::{ask, read_request};
use crate::support::{Folder, Gms, free_port};

/// A GMS whose requests to the first mock pass `relay`, which also gets the mock's port.
pub fn through(
    relay: impl Fn(&str, u16) -> Option<Answer> + Send + Sync + 'static,
) -> (Folder, Gms) {
    let (folder, mock, relay) = (Folder::new(), free_port(), Arc::new(relay));
    let gms = folder.serve("");
    let listener = TcpListener::bind(("127.0.0.1", gms.partner_ports[0])).unwrap();
    let mut profile = gms.profile.clone();
    profile["partners"][0]["listen"] = format!("127.0.0.1:{mock}").into();
    folder.set_profile(&profile);
    std::thread::spawn(move || {
        for mut stream in listener.incoming().flatten().take(1000) {
            let relay = relay.clone();
            std::thread::spawn(move || {
                stream.write_all(&relay(&read_request(&stream)?, mock)?.bytes()).ok()
            });
        }
    });
    (folder, gms)
}

#[test]
fn a_gms_that_lawfully_stops_waiting_is_not_failed() {
    for (late, case) in
        [("DELETE", "tear-down/slow-partner/first"), ("POST", "formation/annex-flow")]
    {
        let (folder, _gms) = through(move |request, mock| {
            if request.starts_with(late) {
                // Longer than the GMS's 3 seconds. Nobody waits for the answer then.
                std::thread::sleep(Duration::from_millis(3300));
                return ask(mock, request).and(None);
            }
            Some(Answer::of(mock, request))
        });
        folder.run(&format!("run {case}")).exits(3).says("may lawfully have stopped waiting");
    }
}

#[test]
fn a_request_that_is_lost_once_neither_fails_nor_passes() {
    for (lost, case, words) in [
        ("DELETE", "tear-down/partner-groups/one", "only one of two tries"),
        ("POST", "formation/annex-flow", "a request to a partner was lost"),
    ] {
        let first = once();
        let (folder, _gms) =
            through(move |request, mock| match request.starts_with(lost) && first() {
                true => Some(Answer::new(502)),
                false => Some(Answer::of(mock, request)),
            });
        folder.run(&format!("run {case}")).exits(3).says(words);
    }
}

#[test]
fn a_health_check_is_no_route() {
    let (folder, mock) = (Folder::new(), free_port());
    let gms = folder.serve("--latency 20ms");
    let mut profile = gms.profile.clone();
    profile["partners"][0]["listen"] = format!("127.0.0.1:{mock}").into();
    folder.set_profile(&profile);
    let is_over = AtomicBool::new(false);
    let ran = std::thread::scope(|scope| {
        scope.spawn(|| {
            for _ in (0..10_000).take_while(|_| !is_over.load(Ordering::Relaxed)) {
                ask(mock, "GET /healthz HTTP/1.1\r\nHost: mock\r\n\r\n");
                std::thread::sleep(Duration::from_millis(10));
            }
        });
        let ran =
            folder.run("run formation/message/check formation/partner-refuses-check/forbidden");
        is_over.store(true, Ordering::Relaxed);
        ran
    });
    ran.exits(3).says("does it route").says("/healthz");
    assert!(folder.verdicts().iter().all(|(_, verdict)| verdict == "inconclusive"));
}

#[test]
fn a_gms_with_no_route_for_sip_is_not_failed() {
    let (folder, unrouted) = (Folder::new(), free_port());
    let gms = folder.serve(&format!(
        "--partner-sip 127.0.0.1:{unrouted} --partner-sip 127.0.0.1:{}",
        free_port()
    ));
    let mut profile = gms.profile.clone();
    let nowhere = format!("127.0.0.1:{unrouted}");
    profile["partners"][0]["sip"] =
        serde_json::json!({ "listen": format!("127.0.0.1:{}", free_port()), "advertise": nowhere });
    folder.set_profile(&profile);
    folder.run("run key-delivery/subscriber/request").exits(3);
    assert_eq!(only_case(&folder)["findings"], serde_json::json!([]));
}

#[test]
fn a_reading_that_is_refused_during_the_procedure_is_no_check() {
    let is_deleting = Arc::new(AtomicBool::new(false));
    let site = crate::deployed::front_end::behind(move |request, gms| {
        if request.starts_with("GET") && is_deleting.load(Ordering::Relaxed) {
            return Answer::new(423);
        }
        is_deleting.store(request.starts_with("DELETE"), Ordering::Relaxed);
        let answer = Answer::of(gms, request);
        is_deleting.store(false, Ordering::Relaxed);
        answer
    });
    site.folder.run("run tear-down/slow-partner/first").exits(0);
    let checked = only_case(&site.folder)["checked"].to_string();
    assert!(checked.contains("after-deletes") && !checked.contains("not-early"), "{checked}");
}

#[test]
fn a_refusal_of_the_method_is_not_blamed_on_a_route() {
    let site = answering(405, |request| request.starts_with("POST"));
    let ran = site.folder.run("run formation/annex-flow").exits(1);
    assert!(!ran.text.contains("route"), "{}", ran.text);
}
