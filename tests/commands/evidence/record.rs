//! The results say which build made them, and when each exchange took place.

use std::time::{Duration, SystemTime};

use crate::support::Folder;

#[test]
fn results_name_the_build_and_have_clock_times_and_interim_answers() {
    let (folder, before) = (Folder::new(), SystemTime::now() - Duration::from_millis(1));
    folder.run("run --reference --scope all subscription*/after-100").exits(0);
    let results = folder.results();
    assert_eq!(results["suite_version"], env!("CARGO_PKG_VERSION"));
    let commit = results["suite_commit"].as_str().unwrap_or("unknown");
    folder
        .run("--version")
        .exits(0)
        .says(&format!("{} (commit {commit:.12}", env!("CARGO_PKG_VERSION")));

    let exchanges = results["cases"][0]["exchanges"].as_array().unwrap();
    for exchange in exchanges {
        let time = humantime::parse_rfc3339(exchange["time"].as_str().unwrap()).unwrap();
        assert!((before..=SystemTime::now()).contains(&time), "{exchange}");
    }
    assert!(exchanges.iter().any(|one| one["protocol"] == "sip" && one["interim"][0] == 100));
}
