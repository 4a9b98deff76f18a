//! A 403 or 404 counts only if a request that must succeed does so, and the refusal then comes again.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use super::only_case;
use crate::deployed::front_end::{Answer, Site, behind, behind_with, target};

const READS: &str = "run --vary off foundations/outsider-reads/by-id";

/// A front end that gives `status` to so many requests, from the first that has `begins` in it.
fn with_spell(gms: &str, begins: &'static str, length: usize, status: u16) -> Site {
    let answered = AtomicUsize::new(0);
    behind_with(gms, move |request, port| {
        let has_begun = answered.load(Relaxed) > 0 || request.contains(begins);
        match has_begun && answered.fetch_add(1, Relaxed) < length {
            true => Answer::new(status),
            false => Answer::of(port, request),
        }
    })
}

#[test]
fn a_spell_neither_passes_an_open_gms_nor_fails_a_sound_one() {
    for (length, status) in [(1, 404), (2, 403), (5, 404)] {
        let open = with_spell("--fault anyone-may-read", "outsider-token", length, status);
        open.folder.run(READS).exits(1).says("access.outsider");
        let sound = with_spell("", "POST ", length, status);
        sound.folder.run("run formation/local-groups/two");
        assert_ne!(only_case(&sound.folder)["verdict"], "fail", "{length} times {status}");
    }
}

#[test]
fn an_outage_that_lasts_is_named() {
    let site = with_spell("--fault anyone-may-read", "outsider-token", usize::MAX, 404);
    site.folder.run(READS).exits(3).says("a front end may be answering for the GMS");
}

#[test]
fn a_gms_without_capabilities_gets_a_spare_group_as_its_witness() {
    let site = behind(|request, port| match target(request).contains("xcap-caps") {
        true => Answer::new(404),
        false => Answer::of(port, request),
    });
    site.folder.run("run foundations/deleted-group tear-down/local-groups/two").exits(0);
    assert_eq!(site.gms.stop(), 0);
}

#[test]
fn a_refused_write_is_sent_again_only_if_it_had_no_effect() {
    for (has_effect, copies, code) in [(false, 2, 0), (true, 1, 1)] {
        let seen = Arc::new(Mutex::new(Vec::new()));
        let log = seen.clone();
        let site = behind(move |request, port| {
            if request.starts_with("PUT") && request.contains("outsider-token") {
                log.lock().unwrap().push(target(request).to_owned());
                if has_effect {
                    Answer::of(port, &request.replace("outsider-token", "owner-token"));
                    return Answer::new(403);
                }
            }
            Answer::of(port, request)
        });
        site.folder
            .run("run --vary off foundations/outsider-creates --skip '*rejected-id'")
            .exits(code);
        assert_eq!(seen.lock().unwrap().len(), copies);
    }
}

#[test]
fn a_firewalls_refusal_is_not_the_gmss() {
    let site = behind_with("--fault anyone-may-read", |request, port| {
        match request.contains("outsider-token") {
            true => Answer::new(403).with("Server: wall/2"),
            false => Answer::of(port, request),
        }
    });
    site.folder.run(READS).exits(3).says("from `wall`");
}

#[test]
fn a_run_gives_up_once_no_group_can_be_set_up() {
    let requests = Arc::new(AtomicUsize::new(0));
    let counted = requests.clone();
    let site = behind(move |request, _| {
        counted.fetch_add(usize::from(request.starts_with("PUT")), Relaxed);
        Answer::new(if request.starts_with("PUT") { 500 } else { 404 })
    });
    site.folder.run("run --vary off formation").exits(3).says("not even a plain one");
    let cases = site.folder.cases();
    let held = cases.iter().filter(|case| case["exchanges"].as_array().unwrap().is_empty());
    assert!(held.count() > cases.len() / 3, "{} PUTs", requests.load(Relaxed));
}
