//! The page of `matrix`.

use serde_json::{Value, json};

use crate::driver::Browser;
use crate::run::{FAILING, case};
use crate::support::Folder;

/// The last product fails, and the first was tested in the scope `all`.
fn write_page(folder: &Folder) {
    let mut stored: Value = serde_json::from_str(&folder.read("small.json")).unwrap();
    stored["statements"] = json!([]);
    stored["requirements"].as_array_mut().unwrap().retain(|it| it["clause"] == "6.3.14.3.1");
    stored["cases"] = json!([case(&mut stored, FAILING)]);
    for number in 1..=6 {
        let mut results = stored.clone();
        results["subjects"][0]["product"] = json!({ "name": format!("Product {number}") });
        results["subjects"][0]["reference"] = json!(false);
        results["scope"]["name"] = json!(if number == 1 { "all" } else { "regroup" });
        if number < 6 {
            results["outcome"] = json!("partial");
            let mended = case(&mut results, FAILING);
            (mended["verdict"], mended["findings"]) = (json!("pass"), json!([]));
        }
        folder.write(&format!("{number}.json"), results.to_string());
    }
    folder.run("matrix 1.json 2.json 3.json 4.json 5.json 6.json --out event").exits(0);
}

pub async fn a_failure_is_found_among_six_products(browser: &Browser, folder: &Folder) {
    write_page(folder);
    browser.open(&folder.path("event/matrix.html"), "").await;
    let outcomes = browser.seen(".overall .badge").await;
    assert_eq!(outcomes[..2], ["partial scope all", "partial scope regroup"]);
    assert!(browser.seen(".overall td").await[1].contains("6.3.16; only some cases"));
    assert_eq!(browser.seen(".group").await[0], "Failed by a product: 1 requirement");
    let first = browser.seen(".group + tr .badge").await;
    assert_eq!(first[..6], ["pass", "pass", "pass", "pass", "pass", "fail"]);

    let row = "tbody tr:nth-child(30)";
    for width in [1280, 390] {
        browser.emulate(width, "light").await;
        let scroll = "scrollIntoView({ block: 'center', inline: 'end' })";
        browser.value(&format!("$('{row} td:last-child').{scroll}")).await;
        for part in [&format!("{row} td:last-child"), &format!("{row} th"), "thead th:last-child"] {
            browser.expect_in_view(part).await;
        }
    }
}
