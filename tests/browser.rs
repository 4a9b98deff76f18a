//! Uses the pages in headless Chromium. One browser serves all checks, since it is slow to start.

#[path = "browser/driver.rs"]
mod driver;
#[path = "browser/matrix.rs"]
mod matrix;
#[path = "browser/paper.rs"]
mod paper;
#[path = "browser/run.rs"]
mod run;
#[allow(dead_code, reason = "other test crates use the rest")]
#[path = "commands/support/mod.rs"]
mod support;

use std::panic::AssertUnwindSafe;

use driver::Browser;
use futures_util::FutureExt;
use serde_json::{Value, json};
use support::Folder;

const FAILING: &str = "formation/copies-settings/multicast";
const PASSING: &str = "tear-down/local-groups/two";
const PLANTED: &str = "</template></script><img id=planted src=x>";

/// Writes the page of the sample, with markup in an answer. Returns that exchange.
fn write_page(folder: &Folder) -> Value {
    let mut results: Value = serde_json::from_str(include_str!("samples/format-1.json")).unwrap();
    let mut cases = results["cases"].as_array_mut().unwrap().iter_mut();
    let exchange = &mut cases.find(|case| case["id"] == PASSING).unwrap()["exchanges"][0];
    exchange["response"]["body"] = PLANTED.into();
    let exchange = exchange.clone();
    folder.write("results.json", results.to_string());
    folder.run("report . --out .").exits(0);
    exchange
}

async fn filter(browser: &Browser) {
    let cases = || browser.seen(".case .name b");
    let all = cases().await;
    browser.click("option[value=fail]").await;
    assert_eq!(cases().await, [FAILING]);
    assert_eq!(browser.seen(".requirements .badge").await, ["fail"]);

    browser.click("option[value='']").await;
    assert_eq!(cases().await, all);
    browser.act("input[name=text]", "value", json!({ "text": "TEAR-down/ local-groups" })).await;
    assert_eq!(cases().await, [PASSING]);
}

async fn open_an_exchange(browser: &Browser, exchange: &Value) {
    let (case, arrow) = (format!("[id='case:{PASSING}']"), format!("[id='exchange:{PASSING}:1']"));
    browser.click(&format!("{case} > summary")).await;
    browser.click(&format!("{case} .set-up > summary")).await;
    browser.click(&format!("{arrow} > summary")).await;
    browser.click(&format!("{arrow} .request h4")).await;
    let [request, response, curl] = &browser.seen(&format!("{arrow} pre")).await[..] else {
        panic!("an exchange shows its request, its response and a command");
    };
    assert!(
        request.ends_with(exchange["request"]["body"].as_str().unwrap().trim_end()),
        "{request}"
    );
    assert!(response.ends_with(PLANTED), "{response}");
    assert!(curl.starts_with("curl ") && curl.contains("$OWNER_TOKEN"), "{curl}");
    assert!(browser.seen("#planted").await.is_empty());
}

async fn follow_a_finding_to_its_message(browser: &Browser) {
    browser.click("option[value=fail]").await;
    browser.act("input[name=text]", "clear", json!({})).await;
    browser.click(".requirements tr[data-verdict=fail] a").await;
    browser.click(".finding a[href^='#exchange:']").await;
    let offending = browser.seen(".exchange[open] .offending").await;
    assert!(offending[0].contains("regroup check"), "{offending:?}");
    assert!(browser.seen(".telling pre").await[0].starts_with("POST "));
}

#[tokio::test]
#[ignore = "needs chromium, chromedriver and pdftotext"]
async fn the_pages_work_in_a_browser() {
    let (sample, folder) = (Folder::new(), Folder::new());
    let exchange = write_page(&sample);
    run::write_pages(&folder);
    let browser = Browser::start().await;
    let visit = async {
        browser.open(&sample.path("report.html"), "").await;
        filter(&browser).await;
        open_an_exchange(&browser, &exchange).await;
        follow_a_finding_to_its_message(&browser).await;

        run::a_packed_case_looks_like_a_plain_one(&browser, &folder).await;
        run::the_address_keeps_filter_and_case(&browser, &folder).await;
        run::back_leads_to_the_problem(&browser).await;
        run::a_search_finds_the_cases_about_its_words(&browser).await;
        run::what_was_left_out_has_its_reason(&browser).await;
        run::a_command_says_what_else_must_run(&browser, &folder).await;
        run::the_page_fits_a_phone_and_follows_dark_mode(&browser).await;
        paper::the_print_is_a_test_report(&browser, &folder).await;
        matrix::a_failure_is_found_among_six_products(&browser, &folder).await;
    };
    let outcome = AssertUnwindSafe(visit).catch_unwind().await;
    browser.quit().await;
    outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic));
}
