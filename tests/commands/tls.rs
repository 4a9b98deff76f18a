//! TLS and HTTP/2, towards the GMS and towards the mock partners.

use serde_json::json;

use crate::support::pki::write_certificates;
use crate::support::{FIVE, Folder, Ran};

const HTTPS: &str = "--tls-certificate server.pem --tls-key server.key";

#[test]
fn mutual_tls_works_both_ways_in_each_version_of_http() {
    let folder = Folder::new();
    write_certificates(&folder);
    let flags = format!(
        "{HTTPS} --client-ca ca.pem --partner-ca ca.pem --partner-certificate client.pem --partner-key client.key"
    );
    let mut gms = folder.serve_with(&flags, |_, port| format!("https://127.0.0.1:{port}/path"));
    let profile = &mut gms.profile;
    profile["gms"]["xcap_root"] = format!("https://gms.test:{}/xcap-root", gms.port).into();
    profile["gms"]["resolve"] = json!({ "gms.test": "127.0.0.1" });
    profile["gms"]["tls"] =
        json!({ "ca": "ca.pem", "certificate": "client.pem", "key": "client.key" });
    profile["partners"][0]["tls"] =
        json!({ "certificate": "server.pem", "key": "server.key", "client_ca": "ca.pem" });
    profile["partners"].as_array_mut().unwrap().pop();
    for (version, seen) in [("1.1", "HTTP/1.1 over TLS"), ("2", "HTTP/2.0 over TLS")] {
        profile["gms"]["http"] = version.into();
        folder.set_profile(profile);
        folder.run(&format!("run {FIVE}")).exits(0);
        folder.run("doctor").exits(0).says(seen);
    }
    profile["gms"]["tls"] = json!({ "ca": "ca.pem" });
    profile["gms"]["http"] = "1.1".into();
    folder.set_profile(profile);
    folder.run("run unmark/accepted").exits(3).says("cannot use the GMS");
}

#[test]
fn an_untrusted_certificate_stops_the_run_unless_it_is_openly_skipped() {
    let (folder, other) = (Folder::new(), Folder::new());
    write_certificates(&folder);
    write_certificates(&other);
    let mut gms = folder.serve(HTTPS);
    gms.profile["gms"]["tls"] = json!({ "ca": other.path("ca.pem") });
    folder.set_profile(&gms.profile);
    folder.run("run unmark/accepted").exits(3).says("certificate");
    folder.run("doctor").exits(3).says("gms.tls.ca");
    gms.profile["gms"]["tls"] = json!({ "skip_verification": true });
    folder.set_profile(&gms.profile);
    folder.run("run unmark/accepted").exits(0).says("was not verified");
    for report in ["junit.xml", "report.html", "summary.md"] {
        assert!(folder.read(&format!("reports/{report}")).contains("was not verified"), "{report}");
    }
}

#[test]
fn session_keys_go_to_the_file_that_the_environment_names() {
    let folder = Folder::new();
    write_certificates(&folder);
    let flags = format!("{HTTPS} --partner-ca ca.pem");
    let mut gms = folder.serve_with(&flags, |_, port| format!("https://127.0.0.1:{port}/path"));
    gms.profile["gms"]["tls"] = json!({ "ca": "ca.pem" });
    for partner in gms.profile["partners"].as_array_mut().unwrap() {
        partner["tls"] = json!({ "certificate": "server.pem", "key": "server.key" });
    }
    folder.set_profile(&gms.profile);
    let sessions = |case: &str, file: &str| {
        Ran::of(folder.command(&format!("run {case}")).env("SSLKEYLOGFILE", file)).exits(0);
        folder.read(file).matches("CLIENT_TRAFFIC_SECRET_0 ").count()
    };
    let as_client = sessions("excluding-members/plain/owner", "client.keys");
    assert!(as_client > 0);
    // In this case the GMS calls a mock partner.
    assert!(sessions("formation/annex-flow", "both.keys") > as_client);
}
