//! What a certifier files: the particulars of a report, and its size.

use serde_json::json;

use crate::support::{FAILING, Folder, PASSING, assert_has, case, sample};

#[test]
fn the_profile_names_the_people_and_the_departures() {
    let folder = Folder::new();
    let _server = folder.serve("");
    let mut profile: serde_yaml::Mapping = serde_yaml::from_str(&folder.read("gms.yaml")).unwrap();
    // Partners would listen on fixed ports.
    profile.remove("partners");
    let profile = serde_yaml::to_string(&profile).unwrap();
    let report = "{ lab: Quay <Lab>, client: Acme, operator: Jo, reference: 4711, departures: [It rained.] }";
    folder.write("gms.yaml", format!("{profile}report: {report}\nunsupported: [forwarding]"));
    folder.run("run --vary off excluding-members/plain/owner").exits(0);
    let page = folder.read("reports/report.html");
    for part in [">Quay &lt;Lab&gt;<", ">Acme<", ">Jo<", "reference 4711", "<li>It rained.</li>"] {
        assert_has(&page, part);
    }
    assert_has(&page, "<li>Messages were sent in the plain form alone");
    assert_has(
        &page,
        "6.2.5.3</td><td>mandatory</td>\n<td><span class=\"tag warning\">not claimed",
    );

    folder.write("gms.yaml", format!("{profile}report: {{ labs: x }}"));
    folder.run("run").exits(2).says("labs");
}

#[test]
fn all_reports_of_a_run_have_its_identifier_and_another_run_has_another() {
    let identifier = |results| {
        let (folder, _) = Folder::with_reports(&results, "");
        let summary = folder.read("reports/summary.md");
        let identifier = summary.split_once("Report ").unwrap().1.split_once('.').unwrap().0;
        assert_has(&folder.read("reports/report.html"), &format!("End of report {identifier}."));
        assert_has(&folder.read("reports/junit.xml"), &format!("value=\"{identifier}\""));
        identifier.to_owned()
    };
    let mut other = sample();
    case(&mut other, PASSING)["duration_ms"] = json!(4711);
    assert_ne!(identifier(sample()), identifier(other));
}

#[test]
fn a_large_run_keeps_only_its_passing_cases_short() {
    let mut results = sample();
    case(&mut results, FAILING)["exchanges"][0]["response"]["body"] = json!("of the failure");
    let mut copy = case(&mut results, PASSING).clone();
    copy["exchanges"][0]["request"]["uri"] = json!("http://gms.test/of-a-pass");
    let copies = 1000 / copy["exchanges"].as_array().unwrap().len() + 1;
    for number in 0..copies {
        copy["id"] = json!(format!("copy/{number}"));
        results["cases"].as_array_mut().unwrap().push(copy.clone());
    }
    let (folder, _) = Folder::with_reports(&results, "");
    let [page, junit, stored] = ["report.html", "junit.xml", "results.json"]
        .map(|it| folder.read(&format!("reports/{it}")));
    assert_eq!(stored.matches("of-a-pass").count(), copies);
    assert!(!page.contains("of-a-pass") && !junit.contains("of-a-pass"));
    assert_has(&page, "of the failure");
    assert_has(&junit, "GMS -> partner");
    assert_has(&junit, "exchanges: gms-conformance show copy/0");
}
