//! No group is forgotten through an outage, a late write, a damaged journal or a full disk.

use std::io::Write;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use serde_json::json;

use super::{ONE_GROUP, answer_if, behind, left_behind, target};
use crate::support::front::ask;
use crate::support::{Folder, Gms};

fn journals(folder: &Folder) -> usize {
    let files = std::fs::read_dir(folder.path("reports")).into_iter().flatten().flatten();
    files.filter(|file| file.file_name().to_string_lossy().starts_with("journal-")).count()
}

fn asks_for_capabilities(request: &str) -> bool {
    target(request).contains("xcap-caps")
}

/// A line of a journal, for a group that was never made.
fn entry(gms: &Gms, name: &str) -> String {
    let uri = format!("org.openmobilealliance.groups/users/sip:department@sp1.example.com/{name}");
    let root = &gms.profile["gms"]["xcap_root"];
    json!({ "made": { "root": root, "uri": uri, "keeper": "owner", "marks_only": false } })
        .to_string()
}

#[test]
fn a_short_outage_at_any_request_does_not_hide_a_group_that_survived_its_delete() {
    let spells = [(0, 1), (0, 3), (1, 2), (1, 3), (1, 5), (2, 2), (3, 3), (4, 2)];
    std::thread::scope(|scope| {
        for ((first, length), status) in spells.into_iter().zip([404, 403].into_iter().cycle()) {
            scope.spawn(move || {
                let (count, has_lied) = (AtomicUsize::new(0), AtomicBool::new(false));
                let (folder, gms) = behind(move |request, stream, _| {
                    let is_delete = request.starts_with("DELETE");
                    if !is_delete && count.load(Relaxed) == 0 {
                        return false;
                    }
                    let is_out = (first..first + length).contains(&count.fetch_add(1, Relaxed));
                    answer_if(is_out, stream, status)
                        || answer_if(is_delete && !has_lied.swap(true, Relaxed), stream, 200)
                });
                folder.run(&format!("run {ONE_GROUP}")).exits(0);
                let outcome = (left_behind(&folder), journals(&folder), gms.stop());
                assert_eq!(outcome, (vec![], 0, 0), "{length} from {first}");
            });
        }
    });
}

#[test]
fn a_long_outage_settles_nothing_in_a_run_or_in_cleanup() {
    for (status, has_capabilities) in [(404, true), (404, false), (403, false)] {
        let state = Arc::new(AtomicUsize::new(0));
        let seen = state.clone();
        let (folder, gms) = behind(move |request, stream, _| {
            if request.starts_with("DELETE") {
                let _ = seen.compare_exchange(0, 1, Relaxed, Relaxed);
            }
            answer_if(seen.load(Relaxed) == 1, stream, status)
                || answer_if(!has_capabilities && asks_for_capabilities(request), stream, 404)
        });
        folder.run(&format!("run {ONE_GROUP}")).says("may be left");
        folder.run("cleanup").exits(3).says("0 removed or already gone, 1 left");
        let said = folder.run("doctor").exits(3).says("A front end may answer for the GMS").text;
        assert!(!said.contains("not refused as invalid"), "{said}");
        state.store(2, Relaxed);
        folder.run("cleanup").exits(0).says("1 removed");
        assert_eq!((journals(&folder), gms.stop()), (0, 0));
    }
}

#[test]
fn a_sound_gms_without_capabilities_leaves_nothing_open() {
    let folder = Folder::new();
    let gms = folder.serve("--fault no-capabilities");
    folder.run(&format!("run {ONE_GROUP} tear-down/local-groups/two")).exits(0);
    assert_eq!((left_behind(&folder), journals(&folder)), (vec![], 0));
    folder.write("reports/journal-a.jsonl", format!("{{\"format\":1}}\n{}\n", entry(&gms, "a")));
    folder.run("cleanup").exits(0).says("1 removed or already gone, 0 left");
    assert_eq!((journals(&folder), gms.stop()), (0, 0));
}

#[test]
fn a_write_that_lands_after_clean_up_is_named_and_removed_later() {
    let (sender, held) = std::sync::mpsc::channel();
    let is_first = AtomicBool::new(true);
    let (folder, gms) = behind(move |request, stream, _| {
        let is_held = request.starts_with("PUT") && is_first.swap(false, Relaxed);
        answer_if(is_held && sender.send(request.to_owned()).is_ok(), stream, 504)
    });
    folder.run(&format!("run {ONE_GROUP}")).says("or appear later");
    assert!(ask(gms.port, &held.recv().unwrap()).unwrap().starts_with(b"HTTP/1.1 201"));
    folder.run("cleanup").exits(0).says("1 removed");
    assert_eq!(gms.stop(), 0);
}

#[test]
fn damaged_lines_are_named_and_kept_and_the_rest_is_served() {
    let folder = Folder::new();
    let gms = folder.serve("");
    let (a, b) = (entry(&gms, "a"), entry(&gms, "b"));
    folder.write("reports/journal-a.jsonl", "{\"format\":2}\n");
    folder.write("reports/journal-b.jsonl", format!("{{\"format\":1}}\n{a}\nnoise\n{b}\n\0\0"));
    folder.write("reports/journal-c.jsonl", format!("{{\"format\":1}}\n{a}\n"));
    for removed in ["3 removed", "0 removed"] {
        let ran = folder.run("cleanup").exits(3).says(removed).says("has format 2");
        ran.says("journal-b.jsonl: line 3 is no entry").says("line 5 is no entry");
    }
    assert!(folder.read("reports/journal-b.jsonl").contains("\nnoise\n"));
    assert_eq!(journals(&folder), 2);
}

#[test]
fn no_group_is_made_that_the_journal_cannot_note() {
    let writes = Arc::new(AtomicUsize::new(0));
    let seen = writes.clone();
    let (folder, _gms) = behind(move |request, _, _| {
        seen.fetch_add(usize::from(request.starts_with("PUT")), Relaxed);
        false
    });
    folder.write("a-file", "");
    let ran = folder.run("doctor --out a-file/reports").exits(3).says("cannot write the journal");
    assert!(!ran.text.contains("left behind"), "{}", ran.text);
    assert_eq!(writes.load(Relaxed), 0);
}

#[test]
fn doctor_names_and_journals_what_it_leaves_and_trusts_no_500() {
    let is_broken = Arc::new(AtomicBool::new(true));
    let seen = is_broken.clone();
    let (folder, gms) = behind(move |request, stream, _| {
        answer_if(request.starts_with("DELETE") && seen.load(Relaxed), stream, 403)
            || answer_if(request.contains("member-token"), stream, 500)
    });
    let ran = folder.run("doctor").exits(3).says("FAIL  member's token").says("FAIL  clean-up");
    let named = ran.says("gms-conformance cleanup").text.matches("FAIL  clean-up").count();
    is_broken.store(false, Relaxed);
    folder.run("cleanup").exits(0).says(&format!("{named} removed"));
    assert_eq!(gms.stop(), 0);
}

#[test]
#[cfg(unix)]
fn a_first_signal_waits_for_a_write_under_way() {
    use crate::support::{Process, wait_until};
    use std::process::Stdio;

    for command in ["doctor", &format!("run {ONE_GROUP}")] {
        let is_writing = Arc::new(AtomicBool::new(false));
        let seen = is_writing.clone();
        let (folder, gms) = behind(move |request, stream, port| {
            request.starts_with("PUT") && !seen.swap(true, Relaxed) && {
                std::thread::sleep(std::time::Duration::from_millis(2500));
                stream.write_all(&ask(port, request).unwrap()).is_ok()
            }
        });
        let mut command = folder.command(command);
        let mut run = Process(command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap());
        wait_until("a write is under way", || is_writing.load(Relaxed));
        run.signal("INT");
        assert_eq!(run.exit_code(), Some(3));
        assert_eq!((journals(&folder), gms.stop()), (0, 0));
    }
}
