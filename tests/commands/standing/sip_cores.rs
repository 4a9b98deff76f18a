//! A SIP core or the path may refuse requests, assert identities and lose large datagrams.

use std::net::UdpSocket;

use crate::support::{Folder, Gms};

const ACCEPTED: &str = "run --vary off key-delivery/notifier/accepted";

/// Puts a relay under this key of `gms.sip`. It passes requests on to the GMS, and the answers back
/// that `passes` picks.
fn behind_relay(gms: &str, key: &str, passes: fn(&str) -> bool) -> (Folder, Gms) {
    let (folder, relay) = (Folder::new(), UdpSocket::bind("127.0.0.1:0").unwrap());
    let mut gms = folder.serve_with_sip(gms);
    let address = gms.profile["gms"]["sip"]["address"].as_str().unwrap().to_owned();
    gms.profile["gms"]["sip"][key] = relay.local_addr().unwrap().to_string().into();
    folder.set_profile(&gms.profile);
    let mock = gms.profile["partners"][0]["sip"].as_str().unwrap().to_owned();
    std::thread::spawn(move || {
        let mut buffer = vec![0; 65_535];
        for _ in 0..500 {
            let count = relay.recv(&mut buffer).unwrap();
            let text = String::from_utf8_lossy(&buffer[..count]);
            if !text.starts_with("SIP/2.0") {
                relay.send_to(text.as_bytes(), &address).unwrap();
            } else if passes(&text) {
                relay.send_to(text.as_bytes(), &mock).unwrap();
            }
        }
    });
    (folder, gms)
}

#[test]
fn a_missing_notify_is_laid_to_the_path_only_if_that_loses_large_datagrams() {
    const FAULT: &str = "--fault sip-never-notifies";
    let (folder, _gms) = behind_relay(FAULT, "address", |answer| answer.len() <= 1472);
    folder.run(ACCEPTED).exits(3).says("a large one does not");
    let (folder, _gms) = behind_relay(FAULT, "address", |_| true);
    folder.run(ACCEPTED).exits(1).says("keys.notify.sent");
}

#[test]
fn a_false_identity_that_is_let_in_through_a_proxy_is_no_breach() {
    const STRANGER: &str = "run --vary off key-delivery/notifier/stranger/outsider";
    let (folder, _gms) = behind_relay("--fault sip-keys-for-anybody", "proxy", |_| true);
    folder.run(STRANGER).exits(3).says("may have put the right one in");
}
