//! What identifies a test report, and how its run departed from the method (ISO/IEC 17025 7.8.2).

use std::time::Duration;

use serde::Deserialize;
use sha2::{Digest, Sha256};

use crate::profile::Particulars;
use crate::report::text::{counted, listed};
use crate::results::{Gap, Results, Subject};

/// As in `GMS-20261231-3F9A61C0`. It holds only letters, digits and hyphens, and each report of
/// one run has the same.
pub fn identifier(results: &Results) -> String {
    let mut run = Sha256::new();
    run.update(format!("{} {} {}", results.started, results.duration_ms, results.catalogue_digest));
    results.subjects.iter().for_each(|subject| run.update(subject.product.to_string()));
    for case in &results.cases {
        run.update(format!(" {} {} {}", case.id, case.verdict, case.duration_ms));
    }
    let day: String = results.started.chars().filter(char::is_ascii_digit).take(8).collect();
    format!("GMS-{day}-{}", hex::encode_upper(&run.finalize()[..4]))
}

/// When the run began and ended, as in `2026-12-31 16:44:45 UTC`.
pub fn dates(results: &Results) -> (String, Option<String>) {
    let readable = |moment: &str| moment.replace('T', " ").replace('Z', " UTC");
    // A longer run is a mistake in stored results, and might end after the year 9999.
    let length = u32::try_from(results.duration_ms).ok().map(|ms| Duration::from_millis(ms.into()));
    let start = humantime::parse_rfc3339(&results.started).ok();
    let end = start.filter(|_| *results.started < *"9999").zip(length);
    let end = end.map(|(start, length)| humantime::format_rfc3339_seconds(start + length));
    (readable(&results.started), end.map(|end| readable(&end.to_string())))
}

/// The profile's `report`. Of two profiles, the first that has a key gives it.
pub fn of(results: &Results) -> Particulars {
    let given = |subject: &Subject| Particulars::deserialize(&subject.profile["report"]).ok();
    let merged = results.subjects.iter().filter_map(given).reduce(|first, second| Particulars {
        lab: first.lab.or(second.lab),
        location: first.location.or(second.location),
        client: first.client.or(second.client),
        operator: first.operator.or(second.operator),
        reference: first.reference.or(second.reference),
        departures: [first.departures, second.departures].concat(),
    });
    merged.unwrap_or_default()
}

/// What was added to the method, changed in it or left out of it.
pub fn departures(results: &Results) -> Vec<String> {
    let mut all = Vec::new();
    for gap in &results.gaps {
        match gap {
            Gap::Selection { how } => all.push(format!("Not all cases were chosen: {how}.")),
            Gap::MediaType { .. } => all.push(format!("The profile says that {gap}.")),
            _ => {}
        }
    }
    all.extend(results.stopped.iter().map(|stop| format!("The run ended early: {}.", stop.cause)));
    let own = results.cases.iter().filter(|case| case.own).count();
    all.extend((own > 0).then(|| format!("The site added {} of its own.", counted(own, "case"))));
    let call = &results.call;
    all.extend(call.strict.then(|| "Warnings count as failures (--strict).".into()));
    all.extend((call.repeat > 1).then(|| format!("Each case ran up to {} times.", call.repeat)));
    if call.vary.is_none() && !results.procedures.is_empty() {
        all.push("Messages were sent in the plain form alone, and in no other lawful one.".into());
    }
    for subject in &results.subjects {
        all.extend(of_subject(subject).into_iter().map(|sentence| match results.subjects.len() {
            1 => sentence,
            _ => format!("{}: {sentence}", subject.party),
        }));
    }
    all.extend(of(results).departures.into_iter().map(|stated| stated.0));
    all
}

fn of_subject(subject: &Subject) -> Vec<String> {
    const UNVERIFIED: &str = "The GMS's TLS certificate was accepted without verification";
    const BY_KEY: [(&str, &str); 6] = [
        ("gms.tls.skip_verification", UNVERIFIED),
        ("gms.peers.tls.skip_verification", UNVERIFIED),
        ("gms.group_fixture", "The site's group document took the place of the suite's"),
        ("gms.pool", "Groups were borrowed, and not created over XCAP"),
        ("gms.provisioning", "Groups were made by the site's command, and not over XCAP"),
        ("gms.limits", "Sizes were kept within the limits that the profile declares"),
    ];
    let is_set = |key: &str| match key.split('.').fold(&subject.profile, |part, name| &part[name]) {
        serde_json::Value::Null | serde_json::Value::Bool(false) => false,
        serde_json::Value::Array(items) => !items.is_empty(),
        serde_json::Value::Object(entries) => !entries.is_empty(),
        _ => true,
    };
    let set = BY_KEY.into_iter().filter(|(key, _)| is_set(key));
    let mut sentences: Vec<_> = set.map(|(key, words)| format!("{words} (`{key}`).")).collect();
    let detours: Vec<_> = subject.learnt.detours.keys().collect();
    if !detours.is_empty() {
        sentences
            .push(format!("To go round its defects, cases: {}.", listed(&detours, usize::MAX)));
    }
    sentences
}
