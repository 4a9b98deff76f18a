//! Measures the built binary against the targets in `docs/performance.md`.
//!
//! `cargo bench` runs every measure; `cargo bench -- suite scale` only those named. With the
//! variable `GMS_BINARY`, it measures that binary, and may itself be built quickly:
//! `cargo bench --profile dev --bench targets`.

mod first_build;
mod hurl;
mod keys;
mod measure;
mod observe;
mod scale;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../tests/commands/support/mod.rs"]
mod support;
mod waits;

use std::collections::HashSet;
use std::sync::atomic::{AtomicBool, Ordering};

use measure::{measure, median_of, verdict};
use support::Folder;

fn main() {
    if let [_, flag, program, arguments @ ..] = &std::env::args().collect::<Vec<_>>()[..]
        && flag == measure::WATCH
    {
        return measure::watch(program, arguments);
    }
    let chosen: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let measures: [(&str, fn()); 13] = [
        ("suite", suite),
        ("reports", report_sizes),
        ("forms", forms),
        ("build", first_build::compare),
        ("one-case", one_case),
        ("whole-run", whole_run),
        ("jobs", jobs),
        ("waits", waits::with_default_jobs),
        ("hurl", hurl::compare),
        ("scale", scale::all),
        ("keys", keys::operations),
        ("observe", observe::large_capture),
        ("steady", steady),
    ];
    for (name, run) in measures {
        if chosen.is_empty() || chosen.iter().any(|word| word == name) {
            println!("{name}");
            run();
        }
    }
}

fn suite() {
    let folder = Folder::new();
    for (scope, seconds, megabytes) in [("regroup", 3.0, 64.0), ("all", 5.0, 96.0)] {
        let run = format!("run --reference --scope {scope}");
        let whole = measure(folder.command(&run));
        let waiting = waits::for_a_sip_timer(&folder.cases());
        println!("  --scope {scope}, all {} cases: {whole}", folder.cases().len());
        let skip: String = waiting.iter().map(|id| format!(" --skip {id}")).collect();
        let cost = median_of(5, || folder.command(&format!("{run}{skip}")));
        println!(
            "  the {} that wait for no SIP timer: {cost}  {}",
            folder.cases().len(),
            verdict(cost.seconds <= seconds && cost.megabytes <= megabytes)
        );
    }
}

fn report_sizes() {
    let folder = Folder::new();
    measure(folder.command("run --reference"));
    for (name, most) in [("report.html", 2.0), ("junit.xml", 0.5)] {
        let bytes = folder.path("reports").join(name).metadata().unwrap().len();
        let megabytes = bytes as f64 / 1e6;
        println!("  {name}: {megabytes:.2} MB  {}", verdict(megabytes <= most));
    }
}

fn forms() {
    let folder = Folder::new();
    let _gms = folder.serve_with_sip("--latency 5ms");
    for (gms, arguments) in [("in the same process", "--reference"), ("5 ms an answer", "")] {
        let seconds =
            |vary| median_of(5, || folder.command(&format!("run {arguments} {vary}"))).seconds;
        let (varied, plain) = (seconds(""), seconds("--vary off"));
        println!("  {gms}: {varied:.2} s against {plain:.2} s  {}", verdict(varied <= 1.1 * plain));
    }
}

fn one_case() {
    let folder = Folder::new();
    let cost = median_of(31, || folder.command("run --reference excluding-members/plain/owner"));
    println!("  {cost}");
}

fn whole_run() {
    let folder = Folder::new();
    measure(folder.command("run --reference"));
    let mut cases = folder.cases();
    cases.retain(|case| case["verdict"] == "pass");
    let exchanges = cases.iter().flat_map(|case| case["exchanges"].as_array().unwrap());
    let requests = exchanges.filter(|exchange| exchange["ours"] == true).count() as f64;
    let kilobytes = folder.read("reports/results.json").len() as f64 / 1000.0;
    let [requests, kilobytes] = [requests, kilobytes].map(|sum| sum / cases.len() as f64);
    println!("  for each case: {requests:.1} requests, {kilobytes:.1} kB of results.json");
}

fn jobs() {
    let folder = Folder::new();
    let _gms = folder.serve_with_sip("--latency 50ms");
    let run = |jobs: usize| {
        (measure(folder.command(&format!("run --jobs {jobs}"))).seconds, folder.verdicts())
    };
    let ((one, expected), (many, verdicts)) = (run(1), run(32));
    let (gain, same) = (one / many, expected == verdicts);
    println!(
        "  --jobs 1: {one:.1} s, --jobs 32: {many:.1} s, {gain:.1} times faster, same verdicts: {same}  {}",
        verdict(gain >= 10.0 && same)
    );
}

fn steady() {
    let folder = Folder::new();
    let gms = folder.serve_with_sip("");
    let is_done = AtomicBool::new(false);
    let runs: Vec<_> = std::thread::scope(|scope| {
        for _ in 0..std::thread::available_parallelism().map_or(2, usize::from) {
            scope.spawn(|| {
                while !is_done.load(Ordering::Relaxed) {
                    std::hint::spin_loop()
                }
            });
        }
        let runs = (0..100).map(|_| (folder.run("run --quiet").code, folder.verdicts())).collect();
        is_done.store(true, Ordering::Relaxed);
        runs
    });
    let passed = runs.iter().filter(|(code, _)| *code == 0).count();
    let (kinds, left) = (runs.iter().collect::<HashSet<_>>().len(), gms.stop());
    println!(
        "  {passed} of 100 runs exit 0, {kinds} set of verdicts, {left} documents left  {}",
        verdict(passed == 100 && kinds == 1 && left == 0)
    );
}
