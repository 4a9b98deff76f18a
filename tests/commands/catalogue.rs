//! A user's own cases, and the commands that show and prove the catalogue.

use crate::support::Folder;
use crate::support::generated::assert_up_to_date;

const OWN: &str = r#"id: own/name
clause: "6.3.16"
purpose: { with: a group, when: it is read, then: it has its name }
given: { ours: { kind: local-group, with: { display_name: Zoë } } }
steps:
  - request:
      post: "{{ ours.by_id }}"
      body: { fixture: excluding }
      capture: { name: "//ls:display-name" }
      expect:
        - { status: 2xx, proves: excluding.accepted }
  - document:
      group: ours
      expect:
        - { xpath: "//ls:list-service/ls:display-name", equals: "{{ name }}", proves: excluding.rest-kept }
        - { xpath: "//ls:list-service/ls:display-name", equals: Zoë, proves: excluding.rest-kept }
"#;

fn repository_file(path: &str) -> String {
    std::fs::read_to_string(format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

#[test]
fn own_cases_run_and_can_fail() {
    let folder = Folder::new();
    let utf16: Vec<u8> = format!("\u{feff}{}", OWN.replace('\n', "\r\n"))
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    folder.write("mine/name.yaml", utf16);
    folder.run("lint mine").exits(0).says("1 case");
    folder.run("run --reference --cases mine own/name").exits(0).says("user's own");
    folder.write("mine/name.yaml", OWN.replace("equals: Zoë", "equals: Zoe"));
    folder
        .run("run --reference --cases mine own/name")
        .exits(1)
        .says("`Zoë`")
        .says("--cases mine own/name");
}

#[test]
fn a_subscription_that_makes_no_sense_is_refused() {
    for (steps, message) in [
        ("subscribe: { as: owner }", "give `to` or `documents`"),
        ("subscribe: { documents: [ours] }", "give either `for` or `as`"),
        ("subscribe: { as: partner, to: ours }", "must be owner, member, outsider or mcs-server"),
        ("subscribe: { as: mcs-server, to: ours, token: t }", "goes with a user"),
        ("subscribe: { as: owner, to: ours, expires: 3601 }", "must be at most 3600"),
        ("subscribe: { as: owner, to: ours, headers: { 'a b': c } }", "no name of a header field"),
        ("notified: { of: other }", "has saved `other`"),
        ("notified: { never: true }", "goes with `proves`"),
        ("notified: { resent: dialog.resends }", "silent: until-resent"),
        ("resubscribed: {}", "needs a `subscribed`"),
        ("sip-partner: { status: 700 }", "must be from 100 to 699"),
        ("notified: { with: keys, document: ours }", "give either `with` or `document`"),
        ("notified: { expect: [{ sip: patches, proves: keys.refresh }] }", "with `document`"),
    ] {
        let folder = Folder::new();
        let start = OWN.split("steps:").next().unwrap();
        let first = "subscribe: { as: owner, to: ours }";
        folder.write(
            "own.yaml",
            format!("{start}needs: [key-subscription]\nsteps:\n  - {first}\n  - {steps}\n"),
        );
        folder.run("lint own.yaml").exits(2).says("own.yaml:8:").says(message);
    }
}

#[test]
fn an_own_fixture_hides_a_built_in_one_from_own_cases_alone() {
    let folder = Folder::new();
    folder.write(
        "mine/name.yaml",
        OWN.replace("with: { display_name: Zoë }", "fixture: group-with-rules"),
    );
    folder.write(
        "mine/list-service.xml",
        r#"<list-service uri="{{ group.id }}"><display-name>Zoë</display-name></list-service>"#,
    );
    for tag in [r#"{% include "list-service" %}"#, "{%- include  'list-service' %}"] {
        let group = format!(r#"<group xmlns="urn:oma:xml:poc:list-service">{tag}</group>"#);
        folder.write("mine/group-with-rules.xml", group);
        folder
            .run("run --reference --scope all --cases mine own rights/list-granted/one")
            .exits(0)
            .says("2 passed");
    }
    folder.write("mine/group.xml", "<group/>");
    folder.run("lint mine").exits(2).says("already a fixture called `group`");
}

#[test]
fn a_mistake_in_a_case_is_named_with_file_and_line() {
    for (old, new, line, message) in [
        ("      post:", "      psot:", 7, "did you mean `post`?"),
        ("own/name", "unmark/accepted", 1, "already used"),
        ("excluding.accepted", "excluding.acepted", 11, "unknown requirement"),
        ("\"//ls:display-name\"", "\"//q:display-name\"", 9, "the prefix `q` is not bound"),
        ("ours.by_id", "theirs.by_id", 7, "unknown name `theirs`"),
        ("{ name: ", "{ none: ", 9, "the name `none` is taken"),
        ("status: 2xx", "status: 403", 11, "a refusal needs a control"),
        (", proves: excluding.accepted", "", 11, "every check names a requirement"),
        (
            "capture: { name: \"//ls:display-name\" }",
            "meanwhile: { group: ours, exists: true, proves: excluding.accepted }",
            9,
            "after a partner's `delay`",
        ),
        ("display_name", "display_nme", 4, "did you mean `display_name`?"),
    ] {
        let folder = Folder::new();
        folder.write("mine/name.yaml", OWN.replacen(old, new, 1));
        folder
            .run("run --reference --cases mine")
            .exits(2)
            .says(&format!("name.yaml:{line}:"))
            .says(message);
    }
}

#[test]
fn cases_and_requirements_are_listed_and_explained() {
    let folder = Folder::new();
    assert!(folder.run("list --edition current").exits(0).text.lines().count() >= 100);
    let explained = folder.run("explain formation/partner-refuses-check/redirect").exits(0);
    explained.says("will answer a regroup check for theirs with 302").says("the status is 403");
    folder
        .run("explain formation.refused-check.stops")
        .exits(0)
        .says("notifies-after-refused-check");
    folder.run("explain formation.refused-chek.stops").exits(2).says("did you mean");
}

#[test]
fn coverage_has_no_gap_but_would_show_one() {
    let folder = Folder::new();
    folder.run("coverage").exits(0).says(" 0 gaps");
    folder.write("mine/name.yaml", OWN);
    let requirement = "- { id: own.rule, clause: '1', source: ours, text: A rule., level: shall, evidence: text, editions: [current] }";
    folder.write("mine/requirements.yaml", requirement);
    folder.run("coverage --cases mine").exits(1).says("GAP: no case in current");
}

/// The whole matrix needs a release build, and CI runs it.
#[test]
fn selftest_catches_faults_and_passes_no_uniform_server() {
    let ran =
        Folder::new().run("selftest --edition current --sample 1 'unmark-*-etag' '*-everything'");
    ran.exits(0)
        .says("faults are caught")
        .says("2 of 2 servers with one answer to everything pass no case");
}

#[test]
fn a_sample_spares_whole_runs_but_catches_every_fault() {
    let ran = Folder::new().run("selftest --edition current --sample 1 'unmark-*-etag'");
    let ran = ran.exits(0).says("1 of 1 faults read as one problem");
    assert!(
        ran.text.contains("faults are caught") && !ran.text.contains("1 of 1 faults are caught")
    );
}

#[test]
fn a_listed_fault_that_does_not_show_between_two_servers_is_a_shortfall() {
    // No scenario between two servers sends a formation that is not well-formed.
    let (folder, unseen) = (Folder::new(), "ill-formed-creation-gets-200");
    let ran = folder.run(&format!("selftest --interop {unseen}")).exits(0);
    ran.says("1 of 1 other faults are never blamed on the sound side");
    folder.write("listed.yaml", format!("between-two: {{ current: [{unseen}] }}"));
    let ran = folder.run(&format!("selftest --interop --expected listed.yaml {unseen}")).exits(1);
    ran.says(&format!("SHORT  {unseen} (current): it must show")).says("0 of 1 faults that must");
}

#[test]
fn a_list_of_selftest_names_only_known_faults() {
    let folder = Folder::new();
    folder.write("listed.yaml", "explore:\n  - list-kep\n");
    let ran = folder.run("selftest --expected listed.yaml").exits(2);
    ran.says("listed.yaml:2:").says("did you mean `list-kept`?");
}

#[test]
fn generated_files_are_up_to_date() {
    for (call, path) in [
        ("schema profile", "schemas/profile.schema.json"),
        ("schema case", "schemas/case.schema.json"),
        ("schema requirements", "schemas/requirements.schema.json"),
        ("coverage --scope all --readings", "docs/readings.md"),
    ] {
        assert_up_to_date(path, &Folder::new().run(call).exits(0).text);
    }
}

#[test]
fn the_example_in_the_manual_passes() {
    let manual = repository_file("docs/writing-cases.md");
    let folder = Folder::new();
    folder.write(
        "mine/example.yaml",
        manual.split("```yaml\n").nth(1).unwrap().split("```").next().unwrap(),
    );
    folder.run("run --reference --cases mine site").exits(0);
}

#[test]
fn no_released_case_id_is_lost() {
    let folder = Folder::new();
    let listed = folder.run("list --scope all").text + &folder.run("list --interop").text;
    let ids: std::collections::HashSet<_> =
        listed.lines().filter_map(|line| line.split(' ').next()).collect();
    let released = repository_file("tests/commands/case-ids.txt");
    assert_eq!(released.lines().filter(|id| !ids.contains(id)).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn a_captured_boolean_is_one_and_still_equals_the_text_of_earlier_releases() {
    let folder = Folder::new();
    let table = [
        ("= 1", "has"),
        ("= 1", "has == true"),
        ("= 1", "has == 'true'"),
        ("= 2", "not has"),
        ("= 2", "has != 'true'"),
    ];
    let case = |(number, (test, condition))| {
        format!(
            "id: site/{number}\nclause: '6.3.16'\npurpose: {{ with: a, when: b, then: c }}\n\
             given: {{ ours: local-group }}\nsteps:\n  \
             - set-up: {{ get: '{{{{ ours.document }}}}', capture: {{ has: 'count(/*) {test}' }} }}\n  \
             - if: {{ that: \"{condition}\", then: [document: {{ group: ours, proves: excluding.accepted }}] }}\n"
        )
    };
    folder.write("own.yaml", Vec::from_iter(table.into_iter().enumerate().map(case)).join("---\n"));
    folder.run("run --reference --cases own.yaml site").exits(0).says("5 passed");
}
