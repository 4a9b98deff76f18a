//! When a result stands, and how findings become problems.

mod controls;
mod documents;
mod flukes;
mod gateways;
mod outages;
mod partners;
mod premises;
mod problems;
mod sip_cores;
mod tokens;

use std::sync::atomic::{AtomicBool, Ordering};

use serde_json::Value;

use crate::deployed::front_end::{Answer, Site, behind};
use crate::support::Folder;

/// A GMS whose front end gives this status to the requests that it picks.
fn answering(status: u16, picks: impl Fn(&str) -> bool + Send + Sync + 'static) -> Site {
    behind(
        move |request, gms| {
            if picks(request) { Answer::new(status) } else { Answer::of(gms, request) }
        },
    )
}

/// True the first time only.
fn once() -> impl Fn() -> bool {
    let is_left = AtomicBool::new(true);
    move || is_left.swap(false, Ordering::Relaxed)
}

#[track_caller]
fn only_case(folder: &Folder) -> Value {
    let mut cases = folder.cases();
    assert_eq!(cases.len(), 1);
    cases.remove(0)
}

/// The requirement of each failing problem.
fn failing_problems(folder: &Folder) -> Vec<String> {
    let results = folder.results();
    let failing =
        results["problems"].as_array().unwrap().iter().filter(|it| it["severity"] == "fail");
    failing.map(|it| it["requirement"].as_str().unwrap().to_owned()).collect()
}
