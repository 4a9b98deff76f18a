//! A refusal counts only if the refused user's token was good.

use crate::support::Folder;

#[test]
fn a_403_for_a_bad_token_is_no_refusal() {
    for (faults, token, code) in [
        ("--fault anyone-may-read", "stale", 3),
        ("--fault anyone-may-read", "sp1-outsider-token", 1),
        ("", "sp1-outsider-token", 0),
    ] {
        let folder = Folder::new();
        let mut gms = folder.serve(&format!("--fault bad-token-gets-403 {faults}"));
        gms.profile["users"]["outsider"]["token"] = token.into();
        folder.set_profile(&gms.profile);
        let ran = folder.run("run foundations/outsider-reads/by-id").exits(code);
        assert_eq!(ran.text.contains("like a forged one"), code == 3, "{}", ran.text);
    }
}

#[test]
fn a_subscribe_with_a_bad_token_is_no_breach() {
    let folder = Folder::new();
    let mut gms = folder.serve_with_sip("");
    gms.profile["users"]["member"]["token"] = "stale".into();
    folder.set_profile(&gms.profile);
    folder.run("run --scope all subscriptions/proxy/accepted/member").exits(3).says("users.member");
}
