//! Whether the cases that wait out the GMS's time-out hold the others up.

use serde_json::Value;

use crate::measure::{measure, verdict};
use crate::support::Folder;

/// The shortest timer of SIP, T1 (RFC 3261 17.1.1.1).
const T1_US: u64 = 500_000;

/// The ids of the cases that speak SIP, and in which nothing begins for as long as a SIP timer takes.
pub fn for_a_sip_timer(cases: &[Value]) -> Vec<String> {
    let waits = |case: &&Value| {
        let exchanges = case["exchanges"].as_array().unwrap();
        let began = |exchange: &Value| exchange["started_us"].as_u64().unwrap();
        exchanges.iter().any(|exchange| exchange["protocol"] == "sip")
            && exchanges.windows(2).any(|pair| began(&pair[1]) - began(&pair[0]) >= T1_US)
    };
    cases.iter().filter(waits).map(|case| case["id"].as_str().unwrap().to_owned()).collect()
}

pub fn with_default_jobs() {
    let run = |peer_timeout: &str| {
        let folder = Folder::new();
        let _gms = folder.serve_with_sip(&format!("--latency 50ms --peer-timeout {peer_timeout}"));
        let seconds = measure(folder.command("run")).seconds;
        let longest =
            folder.cases().iter().filter_map(|it| it["duration_ms"].as_f64()).fold(0.0, f64::max);
        (seconds, longest / 1000.0)
    };
    let ((quick, _), (seconds, longest_case)) = (run("500ms"), run("10s"));
    let share = seconds / quick.max(longest_case);
    println!(
        "  peer_timeout 10 s: {seconds:.1} s; 0.5 s: {quick:.1} s; longest case: {longest_case:.1} s; \
         {share:.2} times the limit  {}",
        verdict(share <= 1.1)
    );
}
