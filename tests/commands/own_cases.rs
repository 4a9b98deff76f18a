//! What a site's own cases can say: patterns, time limits, variables, and answers in turn.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use serde_json::json;

use crate::support::front::{field, front, respond};
use crate::support::{Folder, Gms, Ran};

const REQUIREMENTS: &str = "- { id: site.rule, clause: '6.3.16', source: Our agreement, text: It holds., \
                            level: shall, evidence: text, editions: [current, rel13] }";

/// Writes the case `site/own`, whose first step is in line 6.
fn write_case(folder: &Folder, steps: &str) {
    folder.write("mine/requirements.yaml", REQUIREMENTS);
    folder.write(
        "mine/own.yaml",
        format!(
            "id: site/own\nclause: '6.3.16'\npurpose: {{ with: a, when: b, then: c }}\n\
             given: {{ theirs: partner-group }}\nsteps:\n{steps}"
        ),
    );
}

/// A GET with further keys, and these checks on its answer.
fn get(keys: &str, checks: &[&str]) -> String {
    let checks = checks.iter().map(|check| format!("{{ {check}, proves: site.rule }}"));
    let checks = Vec::from_iter(checks).join(", ");
    format!("  - request: {{ get: status, {keys} expect: [{checks}] }}\n")
}

/// A GMS whose `status` answers after 20 ms, with text that echoes the field `X-Key`.
fn with_status_page(folder: &Folder) -> Gms {
    let mut gms = folder.serve("");
    gms.profile = front(folder, &gms, |request, stream| {
        let is_asked_for = request.contains("/status");
        if is_asked_for {
            std::thread::sleep(Duration::from_millis(20));
            let text = format!("up 12 days\nkey {}", field(request, "X-Key").unwrap_or_default());
            respond(stream, 200, "text/plain", text);
        }
        is_asked_for
    });
    gms
}

fn found(folder: &Folder) -> Vec<String> {
    let findings = folder.cases()[0]["findings"].as_array().unwrap().clone();
    let words =
        |finding: &serde_json::Value| format!("{}; {}", finding["expected"], finding["found"]);
    findings.iter().map(words).collect()
}

#[test]
fn patterns_and_time_limits_hold_or_fail() {
    let folder = Folder::new();
    let _gms = with_status_page(&folder);
    let sound = [
        r"header: Content-Type, matches: '^text/\w+$'",
        r"body-matches: '(?m)^up \d+ days$'",
        "within: 1h",
    ];
    write_case(&folder, &get("", &sound));
    folder.run("run --cases mine site/own").exits(0).says("1 passed");
    folder
        .run("explain --cases mine site/own")
        .exits(0)
        .says(r"Content-Type matches the pattern ^text/\w+$")
        .says("the body matches the pattern (?m)^up")
        .says("the answer comes within 1h");

    let broken = [
        "header: Content-Type, matches: ^plain",
        "header: X-None, matches: '.*'",
        "body-matches: ^down",
        "within: 10ms",
    ];
    write_case(&folder, &get("", &broken));
    folder.run("run --cases mine site/own").exits(1);
    let found = found(&folder);
    let expected = [
        r#""a match of `^plain` in the header field Content-Type"; "`text/plain`""#,
        r#""a match of `.*` in the header field X-None"; "none""#,
        r#""a match of `^down` in the body"; "`up 12 days"#,
        r#""an answer within 10ms"; "one after "#,
    ];
    assert_eq!(found.len(), expected.len(), "{found:?}");
    found
        .iter()
        .zip(expected)
        .for_each(|(found, start)| assert!(found.starts_with(start), "{found}"));
}

#[test]
fn an_answer_that_is_late_only_once_fails_nobody() {
    let folder = Folder::new();
    let (gms, is_first) = (folder.serve(""), AtomicBool::new(true));
    front(&folder, &gms, move |request, stream| {
        let is_asked_for = request.contains("/status");
        if is_asked_for {
            if is_first.swap(false, Ordering::Relaxed) {
                std::thread::sleep(Duration::from_millis(3100));
            }
            respond(stream, 200, "text/plain", "up");
        }
        is_asked_for
    });
    write_case(&folder, &get("", &["within: 3s"]));
    folder.run("run --cases mine site/own").exits(3).says("held the answer up");
}

#[test]
fn variables_reach_a_case_and_those_from_outside_stay_secret() {
    let folder = Folder::new();
    let mut gms = with_status_page(&folder);
    gms.profile["variables"] = json!({
        "key": "north-quay", "days": 12, "wild": "u.", "strict": false,
        "from_env": { "env": "QUAY" }, "filled_in": "x-${PIER}", "from_file": { "file": "key.txt" },
    });
    folder.set_profile(&gms.profile);
    folder.write("key.txt", "dock.4711+c\n");
    let run = || {
        let mut command = folder.command("run --verbose --cases mine site/own");
        Ran::of(command.env("QUAY", "quay.4711+a").env("PIER", "pier.4711+b"))
    };
    let all = "{{ variables.key }} {{ variables.from_env }} {{ variables.filled_in }} {{ variables.from_file }}";
    let keys = format!("headers: {{ X-Key: '{all}' }},");
    let checks = [
        r"body-matches: 'north-quay quay.4711\+a x-pier.4711\+b dock.4711\+c$'",
        &format!("body-matches: 'up {{{{ variables.days + 0 }}}} days\\skey {all}$'"),
    ];
    let never = format!(
        "  - if:\n      that: variables.strict\n      then:\n      {}",
        get("", &["status: 204"])
    );
    write_case(&folder, &(get(&keys, &checks) + &never));
    run().exits(0).says("1 passed");

    // A value in a pattern is plain text.
    write_case(
        &folder,
        &get(&keys, &["body-matches: '{{ variables.wild }}'", &format!("body-matches: '^{all}'")]),
    );
    let shown = run().exits(1).text + &folder.reports();
    assert_eq!(found(&folder).len(), 2);
    assert!(shown.contains("key north-quay [redacted] [redacted] [redacted]"), "{shown}");
    assert!(!shown.contains(".4711"), "{shown}");
}

#[test]
fn a_variable_that_the_profile_lacks_is_named() {
    let folder = Folder::new();
    let mut gms = folder.serve("");
    gms.profile["variables"] = json!({ "tenant": "north" });
    folder.set_profile(&gms.profile);
    folder.write("mine/note.xml", "<note>{{ variables.desk }}</note>");
    write_case(
        &folder,
        &get("body: { fixture: note },", &["header: A, equals: '{{ variables.tennant }}'"]),
    );
    folder.run("lint mine").exits(0).says("--profile would check: desk, tennant.");
    folder
        .run("lint mine --profile gms.yaml")
        .exits(2)
        .says("own.yaml:6:")
        .says("the profile has no `variables.tennant`; did you mean `tenant`?")
        .says("the profile has no `variables.desk`");
    folder.run("run --cases mine site/own");
    let case = &folder.cases()[0];
    assert_eq!(
        (&case["verdict"], &case["reason"]),
        (&json!("skipped"), &json!("the profile has no `variables.desk`"))
    );

    for (variables, message) in [
        (json!({ "a-b": 1 }), "variables.a-b: is no name"),
        (json!({ "a": [1] }), "variables.a: give text"),
    ] {
        gms.profile["variables"] = variables;
        folder.set_profile(&gms.profile);
        folder.run("lint mine --profile gms.yaml").exits(2).says(message);
    }
}

#[test]
fn a_partner_gives_its_answers_in_turn_and_keeps_the_last() {
    let folder = Folder::new();
    let read = |status| {
        format!(
            "  - request: {{ get: '{{{{ theirs.by_id }}}}', expect: [{{ status: {status}, proves: site.rule }}] }}\n"
        )
    };
    let script = "  - partner: { group: theirs, read: [503, { status: 410 }, usual] }\n";
    write_case(&folder, &[script.into(), read(503), read(410), read(200), read(200)].concat());
    folder.run("run --reference --cases mine site/own").exits(0).says("1 passed");
    let exchanges = folder.cases()[0]["exchanges"].as_array().unwrap().clone();
    let to_partner = exchanges.iter().filter(|exchange| exchange["ours"] == false);
    let statuses: Vec<_> = to_partner.map(|exchange| &exchange["response"]["status"]).collect();
    assert_eq!(statuses, [503, 410, 200, 200]);
    folder
        .run("explain --cases mine site/own")
        .says("with 503, then with 410, then as usual from then on.");
}

#[test]
fn mistakes_in_them_are_named_with_their_line() {
    let partner = |answers| format!("  - partner: {{ group: theirs, read: {answers} }}\n");
    let timed_request = "  - partner-got: { group: theirs, request: read, expect: [{ within: 1s, proves: site.rule }] }";
    let mistakes = [
        (
            get("", &["header: A, matches: '(a{{ unique }}'"]),
            "matches: the pattern is no regular expression",
        ),
        (get("", &["body-matches: '(a{999}){999}'"]), "size limit"),
        (get("", &["matches: a"]), "for the body, write body-matches"),
        (get("", &["header: A, matches: a, as: uri"]), "`as` does not go with matches"),
        (get("", &["body-matches: '{{ variables }}'"]), "name one variable"),
        (get("", &["within: 500"]), "write it with a unit"),
        (timed_request.into(), "goes with an answer"),
        (partner("[]"), "the list is empty"),
        (partner("[503, later]"), "read[1]: `later` is no answer"),
        (partner("[503, { body: '{{ nothing }}' }]"), "read[1].body: unknown name"),
    ];
    let folder = Folder::new();
    for (number, (steps, _)) in mistakes.iter().enumerate() {
        write_case(&folder, steps);
        let case = folder.read("mine/own.yaml").replace("site/own", &format!("site/{number}"));
        folder.write(&format!("mine/{number}.yaml"), case);
    }
    let errors = folder.run("lint mine").exits(2).stderr;
    for (number, (_, message)) in mistakes.iter().enumerate() {
        let place = format!("{number}.yaml:6:");
        assert!(
            errors.lines().any(|line| line.contains(&place) && line.contains(message)),
            "{message}: {errors}"
        );
    }
}

#[test]
fn examples_cannot_multiply_a_case_without_bound() {
    let folder = Folder::new();
    let steps = get("", &[&format!("body-matches: '{}'", "{{ a }}".repeat(200))]);
    write_case(&folder, &format!("{steps}examples: {{ long: {{ a: {} }} }}", "x".repeat(100_000)));
    folder.run("lint mine").exits(2).says("own.yaml:7:").says("limit of 16 MiB of text");
}
