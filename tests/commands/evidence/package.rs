//! `package` and `verify`.

use std::io::{Read, Write};

use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use super::{OWN_CASE, sample, with_failing_run};
use crate::support::{Folder, Ran};

const CASE: &str = "excluding-members/plain/owner";

/// The entries of an archive, in their order.
#[derive(Clone)]
struct Entries(Vec<(String, String)>);

impl Entries {
    fn of(folder: &Folder) -> Self {
        let bytes = std::fs::read(folder.path("p.zip")).unwrap();
        let archive = rawzip::ZipArchive::from_slice(&bytes).unwrap();
        let entries = archive.entries().map(|record| {
            let (record, mut text) = (record.unwrap(), String::new());
            let packed = archive.get_entry(record.wayfinder()).unwrap().data();
            flate2::bufread::DeflateDecoder::new(packed).read_to_string(&mut text).unwrap();
            (String::from_utf8(record.file_path().as_bytes().into()).unwrap(), text)
        });
        Self(entries.collect())
    }

    fn text(&self, name: &str) -> &str {
        &self.0.iter().find(|(other, _)| other == name).unwrap_or_else(|| panic!("no {name}")).1
    }

    fn without(&self, name: &str) -> Self {
        Self(self.0.iter().filter(|(other, _)| other != name).cloned().collect())
    }

    fn and(mut self, name: &str, text: &str) -> Self {
        self.0.push((name.into(), text.into()));
        self
    }

    fn edited(&self, name: &str, old: &str, new: &str) -> Self {
        assert!(self.text(name).contains(old), "no `{old}` in {name}");
        self.without(name).and(name, &self.text(name).replace(old, new))
    }

    fn with_new_manifest(&self) -> Self {
        let listed = self.0.iter().filter(|(name, _)| !name.starts_with("SHA256SUMS"));
        let lines =
            listed.map(|(name, text)| format!("{}  {name}\n", hex::encode(Sha256::digest(text))));
        self.without("SHA256SUMS").and("SHA256SUMS", &lines.collect::<String>())
    }

    fn verify(&self, folder: &Folder) -> Ran {
        let mut archive = rawzip::ZipArchiveWriter::new(Vec::new());
        for (name, text) in &self.0 {
            let (mut entry, config) = archive.new_file(name).start().unwrap();
            let mut writer = config.wrap(&mut entry);
            writer.write_all(text.as_bytes()).unwrap();
            let descriptor = writer.finish().unwrap().1;
            entry.finish(descriptor).unwrap();
        }
        folder.write("edited.zip", archive.finish().unwrap());
        folder.run("verify edited.zip")
    }
}

#[test]
fn a_package_has_the_own_cases_as_they_were_run_and_no_secret() {
    let folder = Folder::new();
    folder.write("my cases/read it.yaml", format!("{OWN_CASE}# sp1-owner-token\n"));
    folder.run("run --reference --strict --repeat 2 --cases 'my cases' site").exits(0);
    folder.write("my cases/read it.yaml", "changed");
    folder.run("package reports --out p.zip").exits(0).says("Secrets were taken out of my cases");
    folder.run("verify p.zip").exits(0).says("Result: partial").says("It is not signed");
    let entries = Entries::of(&folder);
    for name in ["results.json", "junit.xml", "report.html", "summary.md"] {
        assert!(entries.text(name) == folder.read(&format!("reports/{name}")), "{name}");
    }
    assert_eq!(entries.text("catalogue/own/read_it.yaml"), format!("{OWN_CASE}# [redacted]\n"));
    assert!(entries.text("catalogue/testcases/requirements.yaml").contains("excluding.accepted"));
    assert!(entries.text("profile.yaml").contains("xcap_root"));
    assert!(entries.0.iter().all(|(_, text)| !text.contains("sp1-owner-token")));
}

#[test]
fn any_one_edit_of_a_package_is_noticed() {
    let folder = with_failing_run();
    folder.run("package reports/results.json --out p.zip").exits(0);
    let whole = Entries::of(&folder);
    let (outcome, rules) =
        (r#""outcome":"not-conformant""#, "catalogue/testcases/requirements.yaml");
    let passed_off = whole.edited("summary.md", "not conformant", "conformant");
    let of_other_build = |entries: &Entries| {
        entries.edited("package.json", env!("CARGO_PKG_VERSION"), "0.1.9").with_new_manifest()
    };
    for (entries, words) in [
        (passed_off.clone(), "summary.md is not the file that SHA256SUMS lists"),
        (whole.clone().and("summary.md", ""), "summary.md is in the archive twice"),
        (of_other_build(&passed_off), "summary.md does not match results.json"),
    ] {
        entries.verify(&folder).exits(1).says(words);
    }
    for (entries, words) in [
        (passed_off, "summary.md does not match results.json"),
        (whole.edited("results.json", outcome, r#""outcome":"partial""#), "the cases give not"),
        (whole.edited("results.json", r#""result":"fail""#, r#""result":"pass""#), "statements"),
        (whole.edited(rules, "shall", "should"), "is not the one that the run used"),
        (whole.without("profile.yaml"), "profile.yaml is missing"),
        (whole.clone().and("award.txt", ""), "award.txt is no part of a package"),
    ] {
        entries.with_new_manifest().verify(&folder).exits(1).says(words);
    }
    let laid_out_otherwise = of_other_build(&whole.edited("summary.md", "Edition", "Text"));
    laid_out_otherwise.verify(&folder).exits(0).says("Another build made");
    folder.run("verify reports/results.json").exits(1).says("no ZIP archive");
    folder.run("verify none.zip").exits(2);
    folder.run("package reports --out reports/results.json").exits(2).says("an input");
}

#[test]
fn results_of_earlier_releases_verify_and_their_package_says_what_it_lacks() {
    let folder = Folder::new();
    for name in ["18e6b2f/results.json", "format-1-interop.json"] {
        folder.write("old.json", sample(name).to_string());
        let lack = "The built-in catalogue is not in the package";
        folder.run("package old.json --out p.zip").exits(0).says(lack);
        folder.run("verify p.zip").exits(0).says(lack);
        assert!(Entries::of(&folder).text("README.txt").contains(lack));
    }
}

#[test]
fn honest_results_of_each_kind_of_run_add_up() {
    let folder = Folder::new();
    let mut unreachable = folder.serve("").profile;
    unreachable["gms"]["xcap_root"] =
        json!(format!("http://127.0.0.1:{}/", crate::support::free_port()));
    folder.set_profile(&unreachable);
    for (command, code) in [
        ("interop --reference interop/setting/multicast", 0),
        ("explore --reference --for 100ms --jobs 1 --seed 1", 0),
        (&format!("run {CASE} foundations/creation/plain"), 3),
    ] {
        let ran = folder.run(command);
        // So short a search may judge too little.
        assert!([code, 3].contains(&ran.code), "{}", ran.text);
        folder.run("report reports --out again").exits(0);
        let again: Value = serde_json::from_str(&folder.read("again/results.json")).unwrap();
        assert_eq!(again["mismatch"], Value::Null, "{command}");
    }
}

#[test]
#[ignore = "needs ssh-keygen, unzip and sha256sum"]
fn common_tools_and_verify_agree_on_a_signed_package() {
    let folder = with_failing_run();
    let shell = |line: &str| Ran::of(folder.program("sh", "-ec").arg(line)).exits(0);
    shell(
        "for key in lab other; do ssh-keygen -q -t ed25519 -N '' -C $key@example.org -f $key; done",
    );
    folder.run("package reports --out p.zip --sign none").exits(2).says("cannot sign");
    folder.run("package reports --out unsigned.zip").exits(0);
    folder.run("package reports --out p.zip --sign lab").exits(0);
    shell(
        "echo \"the-lab $(cat lab.pub)\" > signers; unzip -q p.zip -d p; cd p; sha256sum -c SHA256SUMS
         ssh-keygen -Y verify -f ../signers -I the-lab -n gms-conformance -s SHA256SUMS.sig < SHA256SUMS",
    );
    folder.run("verify p.zip").exits(0).says("SHA256:").says("Anybody can sign");
    folder.run("verify p.zip --trust lab.pub").exits(0).says("for lab@example.org");
    folder.run("verify p.zip --trust signers").exits(0).says("for the-lab");
    folder.run("verify p.zip --trust other.pub").exits(1).says("not a trusted one");
    folder.run("verify unsigned.zip --trust lab.pub").exits(1).says("not signed");
    folder.run("verify p.zip --trust lab").exits(2).says("neither a public SSH key");
    Ran::of(folder.command("verify p.zip").env("PATH", "")).exits(3).says("cannot run ssh-keygen");

    let whole = Entries::of(&folder);
    whole.without("SHA256SUMS.sig").verify(&folder).exits(1).says("SHA256SUMS.sig is missing");
    let forged = whole.edited("package.json", "\n", " ").with_new_manifest();
    forged.verify(&folder).exits(1).says("the signature does not hold");

    let mut results = folder.results();
    results["outcome"] = json!("conformant");
    folder.write("reports/results.json", results.to_string());
    folder.run("package reports --out p.zip --sign lab").exits(2).says("not signed");
}
