//! A dev build reads the built-in files from its checkout, and a release build needs none.

use std::path::Path;

use crate::support::{Folder, Ran};

const CASE: &str = "excluding-members/plain/owner";

/// Runs the binary of this build as `cargo run` would in this folder.
fn run_in(checkout: &Folder, arguments: &str) -> Ran {
    let mut command = checkout.program(env!("CARGO_BIN_EXE_gms-conformance"), arguments);
    command.env("CARGO_PKG_NAME", env!("CARGO_PKG_NAME"));
    Ran::of(command.env("CARGO_MANIFEST_DIR", checkout.path("")))
}

fn copy_of_checkout() -> Folder {
    let folder = Folder::new();
    let project = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut copy = folder.program("cp", "-R");
    Ran::of(copy.args([project.join("testcases"), project.join("fixtures")]).arg(".")).exits(0);
    folder
}

#[cfg(dev_build)]
mod dev_build {
    use super::*;

    const ADDED: &str = r#"id: added/read
clause: "6.3.16"
purpose: { with: a group, when: it is read, then: it comes }
given: { ours: local-group }
steps:
  - request:
      post: "{{ ours.by_id }}"
      body: { fixture: added }
      expect: [{ status: 2xx, proves: excluding.accepted }]
"#;

    #[test]
    fn cases_and_fixtures_are_added_edited_and_removed_without_compiling() {
        let checkout = copy_of_checkout();
        let try_it = || run_in(&checkout, "run --reference added/read");
        checkout.write("testcases/added/read.yaml", ADDED);
        try_it().exits(2).says("testcases/added/read.yaml:8");
        checkout.write("fixtures/bodies/added.xml", checkout.read("fixtures/bodies/excluding.xml"));
        checkout.write("testcases/added/.#read.yaml", "[");
        checkout.write("testcases/added/read.yaml~", "[");
        try_it().exits(0).says("1 passed");

        checkout.write("testcases/added/read.yaml", ADDED.replace("2xx", "201"));
        let requirements = checkout.read("testcases/requirements.yaml");
        checkout
            .write("testcases/requirements.yaml", requirements.replace("text: The ", "text: Ye "));
        try_it().exits(1).says("excluding.accepted: Ye ");

        std::fs::remove_dir_all(checkout.path("testcases/added")).unwrap();
        try_it().exits(2).says("no case matches");

        checkout.write("fixtures/profiles/template.yaml", "# edited\n");
        run_in(&checkout, "init").exits(0);
        assert_eq!(checkout.read("gms.yaml"), "# edited\n");
    }

    #[test]
    fn lint_names_the_built_in_file_that_has_a_mistake() {
        let checkout = copy_of_checkout();
        let names = ["requirements", "premises", "problems", "editions", "all/xcap/problems"];
        for file in names.map(|name| format!("testcases/{name}.yaml")) {
            let text = checkout.read(&file);
            checkout.write(&file, "nonsense: [1]\n");
            run_in(&checkout, "lint").exits(2).says(&format!("{file}:1"));
            checkout.write(&file, text);
        }
        checkout.write("fixtures/bodies/check.xml", b"\xff");
        run_in(&checkout, "lint").exits(2).says("fixtures/bodies/check.xml");
    }

    #[test]
    fn a_mistake_in_what_follows_from_what_does_not_cost_the_verdict() {
        let checkout = copy_of_checkout();
        checkout.write("testcases/problems.yaml", "[");
        let case = "formation/copies-settings/multicast";
        run_in(
            &checkout,
            &format!("run --reference --fault check-multicast-in-wrong-namespace {case}"),
        )
        .exits(1)
        .says("warning: problems are not merged: testcases/problems.yaml");
    }
}

#[test]
fn without_a_checkout_the_embedded_files_serve() {
    let ran = run_in(&Folder::new(), &format!("run --reference {CASE}")).exits(0).says("1 passed");
    assert_eq!(ran.stderr.contains("those that it was compiled with"), cfg!(dev_build));
}

#[test]
fn the_folder_of_another_package_is_no_checkout() {
    let other = copy_of_checkout();
    other.write("testcases/requirements.yaml", "[");
    let mut command = other.program(env!("CARGO_BIN_EXE_gms-conformance"), "lint");
    command.env("CARGO_PKG_NAME", "their-tests").env("CARGO_MANIFEST_DIR", other.path(""));
    Ran::of(&mut command).exits(0);
}
