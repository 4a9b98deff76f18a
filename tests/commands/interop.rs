//! Two GMSs against each other. `selftest --interop` tries every fault; these try the command.

use std::process::Stdio;

use crate::support::{Folder, Gms, Process, free_port, wait_until};

fn pair(folder: &Folder, a: &str, b: &str) -> [Gms; 2] {
    [(1, a, "a.yaml"), (2, b, "b.yaml")].map(|(provider, flags, file)| {
        let partner =
            |index, port| format!("{}=http://127.0.0.1:{port}/relay", [3 - provider, 3][index]);
        let gms = folder.serve_with(&format!("--provider {provider} {flags}"), partner);
        folder.write(file, folder.read("gms.yaml"));
        gms
    })
}

#[test]
fn two_processes_with_different_variations_agree() {
    let folder = Folder::new();
    let a = "--variation selector-with-other-prefixes --variation numeric-booleans --variation assigns-ids";
    let b = "--variation root-without-path --variation constituents-in-reverse --variation bare-identity";
    let both = pair(&folder, a, b);
    folder
        .run("doctor a.yaml b.yaml")
        .exits(0)
        .says("sip:{unique}@sp1.example.com to http://127.0.0.1:");
    folder.run("interop a.yaml b.yaml").exits(0);
    let verdicts = folder.verdicts();
    assert!(verdicts.len() >= 20 && verdicts.iter().all(|(_, verdict)| verdict == "pass"));
    assert!(folder.reports().contains("was not observed"));
    assert_eq!(both.map(Gms::stop), [0, 0]);
}

#[test]
fn the_faulty_side_alone_is_blamed() {
    for fault in ["check-without-identity", "mark-not-stored"] {
        for side in ["a", "b"] {
            let folder = Folder::new();
            folder
                .run(&format!(
                    "interop --reference --side {side} --fault {fault} interop/formation/plain"
                ))
                .exits(1);
            let findings: Vec<_> = folder
                .cases()
                .iter()
                .flat_map(|it| it["findings"].as_array().unwrap().clone())
                .collect();
            assert!(
                findings.iter().all(|it| it["party"] == format!("GMS {}", side.to_uppercase())),
                "{findings:?}"
            );
        }
    }
}

#[test]
fn profiles_that_do_not_name_each_other_are_refused() {
    let folder = Folder::new();
    let _both = pair(&folder, "", "");
    folder.run("interop a.yaml").exits(2).says("name two profiles");
    folder.run("interop a.yaml a.yaml").exits(2).says("two different GMSs");
    folder.write("a.yaml", folder.read("a.yaml").replace("gms.sp2", "gms.sp9"));
    folder
        .run("interop a.yaml b.yaml")
        .exits(2)
        .says("add one with `identity: sip:gms.sp2.example.com`");
}

#[test]
fn a_gms_that_runs_ahead_of_its_partner_is_caught_every_time() {
    for (fault, scenario) in [
        ("answers-before-deletes", "interop/delete-is-slow/a-to-b"),
        ("answers-before-notifications", "interop/notification-is-slow/a-to-b"),
    ] {
        let folder = Folder::new();
        folder.run(&format!("interop --reference --side a --fault {fault} --repeat 5 {scenario}"));
        assert_eq!(folder.cases()[0]["rounds"], serde_json::json!(vec!["fail"; 5]), "{fault}");
    }
}

fn findings(folder: &Folder) -> Vec<serde_json::Value> {
    folder.cases().iter().flat_map(|case| case["findings"].as_array().unwrap().clone()).collect()
}

#[test]
fn two_that_route_straight_to_each_other_are_not_blamed() {
    let folder = Folder::new();
    let ports = [free_port(), free_port()];
    let _both = [(1, "a.yaml"), (2, "b.yaml")].map(|(provider, file)| {
        let (own, other) = (ports[provider - 1], ports[2 - provider]);
        let mut serve = folder.command(&format!(
            "serve --listen 127.0.0.1:{own} --provider {provider} --write-profile {file} \
             --partner {}=http://127.0.0.1:{other}/xcap-root",
            3 - provider
        ));
        let gms = Process(serve.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap());
        let profile = || std::fs::read_to_string(folder.path(file)).unwrap_or_default();
        wait_until("the profile is written", || !profile().is_empty());
        folder.write(file, profile().replace(&format!(":{other}"), &format!(":{}", free_port())));
        gms
    });
    let scenarios = "interop/check-is-lost/cut interop/excluding-members interop/tear-down/one";
    folder.run(&format!("interop a.yaml b.yaml {scenarios}")).exits(3).says("does it route");
    assert!(folder.verdicts().iter().all(|(_, verdict)| verdict == "inconclusive"));
    assert_eq!(findings(&folder).len(), 0);
}

#[test]
fn no_side_is_blamed_for_keeping_to_its_own_media_type() {
    for (fault, code) in [("", 3), ("--fault check-without-identity", 1)] {
        let folder = Folder::new();
        let _both = pair(&folder, fault, "--variation media-type-of-2016");
        let scenarios = "interop/formation/plain interop/excluding-members";
        let ran = folder.run(&format!("interop a.yaml b.yaml {scenarios}")).exits(code);
        assert!(ran.stderr.contains("different GMOP media types"), "{}", ran.text);
        let findings = findings(&folder);
        assert_eq!(findings.is_empty(), fault.is_empty());
        assert!(findings.iter().all(|one| one["requirement"] == "formation.check.identity"));
    }
}

#[test]
fn one_token_in_two_profiles_is_refused_before_anything_is_sent() {
    let folder = Folder::new();
    assert_eq!(pair(&folder, "", "").map(Gms::stop), [0, 0]);
    let b = folder.read("b.yaml");
    for source in ["sp1-owner-token", "{ command: [echo, sp1-owner-token] }"] {
        folder.write("b.yaml", b.replace("sp2-owner-token", source));
        for command in ["interop", "doctor"] {
            let ran = folder.run(&format!("{command} a.yaml b.yaml")).exits(2);
            ran.says("b.yaml: users.owner.token").says("users.owner of a.yaml");
        }
    }
}
