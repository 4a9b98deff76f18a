//! The page of a real run, on a screen.

use serde_json::{Value, json};

use crate::PLANTED;
use crate::driver::Browser;
use crate::support::Folder;

/// Its GMS calls a partner, and fails.
pub const FAILING: &str = "formation/copies-settings/media-false";
const MULTICAST: &str = "formation/copies-settings/multicast";
/// It has the word `multicast` in messages alone.
const FLOW: &str = "formation/annex-flow";
const PLAIN: &str = "excluding-members/plain/owner";
/// It checks `creation.lawful-document`, of 7.2.7, by its set-up.
const LARGE_GROUP: &str = "size/many-members";

pub fn case<'a>(results: &'a mut Value, id: &str) -> &'a mut Value {
    results["cases"].as_array_mut().unwrap().iter_mut().find(|case| case["id"] == id).unwrap()
}

/// Writes the pages `small` and `large`, which differ in that the second has many more exchanges.
pub fn write_pages(folder: &Folder) {
    let cases = [FAILING, MULTICAST, FLOW, PLAIN, LARGE_GROUP].join(" ");
    folder.run(&format!("run --reference --fault check-drops-media-false {cases}")).exits(1);
    let mut results = folder.results();
    let first = &mut case(&mut results, MULTICAST)["exchanges"][0];
    (first["duration_us"], first["interim"]) = (json!(77_700), json!([103]));
    first["response"]["headers"] = json!([["x-only-here", PLANTED]]);
    (first["label"], first["from"]) = (json!(PLANTED), json!(PLANTED));
    case(&mut results, MULTICAST)["purpose"]["with"] = json!(PLANTED);
    folder.write("small.json", results.to_string());
    let exchanges = case(&mut results, PLAIN)["exchanges"].as_array_mut().unwrap();
    let mut filler = exchanges.last().unwrap().clone();
    (filler["request"]["headers"], filler["response"]) = (json!([]), Value::Null);
    exchanges.extend(std::iter::repeat_n(filler, 1000));
    folder.write("large.json", results.to_string());
    folder.run("report small.json --out small").exits(0);
    folder.run("report large.json --out large").exits(0);
}

fn of_case(id: &str) -> String {
    format!("[id='case:{id}']")
}

async fn cases_seen(browser: &Browser) -> Vec<String> {
    browser.seen(".case .name b").await
}

pub async fn a_packed_case_looks_like_a_plain_one(browser: &Browser, folder: &Folder) {
    let (item, mut looks) = (json!(of_case(MULTICAST)), Vec::new());
    for page in ["small/report.html", "large/report.html"] {
        assert_eq!(folder.read(page).contains("x-only-here"), page.starts_with("small"));
        browser.open(&folder.path(page), &format!("#exchange:{MULTICAST}:1")).await;
        browser.expect_in_view(&format!("[id='exchange:{MULTICAST}:1']")).await;
        let answer = browser.seen(".current .response pre").await.concat();
        assert!(answer.starts_with("103\n") && answer.ends_with(PLANTED), "{answer}");
        assert!(browser.seen(".current .request h4").await[0].starts_with("Request at 20"));
        assert!(browser.seen("#planted, #packed").await.is_empty());
        let parts = format!("[...$({item}).querySelectorAll('*')]");
        browser.value(&format!("{parts}.forEach(it => it.open = true)")).await;
        browser.expect(&format!("!$({item}).querySelector('.exchange:not(:has(pre))')")).await;
        let look = "it => [it.tagName, it.id, it.className, it.style.cssText, it.title,
            it.textContent.replace(/\\s/g, '')]";
        looks.push(browser.value(&format!("{parts}.map({look})")).await);
    }
    assert!(looks[0] == looks[1], "report.js and diagram.html draw differently");
}

pub async fn the_address_keeps_filter_and_case(browser: &Browser, folder: &Folder) {
    browser.open(&folder.path("large/report.html"), &format!("#case:{FAILING}")).await;
    browser.click("option[value=pass]").await;
    browser.search("formation/ &").await;
    browser.search("formation/").await;
    browser.click(&format!("{} > summary", of_case(FLOW))).await;
    let (before, address) = (cases_seen(browser).await, browser.value("location.href").await);
    assert!(before.len() == 2 && !address.to_string().contains(FAILING), "{address}");
    browser.go(address.as_str().unwrap()).await;
    assert_eq!(cases_seen(browser).await, before);
    assert_eq!(browser.value("$('[name=text]').value + $('select').value").await, "formation/pass");
    assert_eq!(browser.seen(".case[open] .name b").await, [FLOW]);
    browser.expect_in_view(&format!("{} .diagram", of_case(FLOW))).await;

    browser.click(&format!("{} > summary", of_case(FLOW))).await;
    assert_eq!(browser.value("location.hash").await, "#&text=formation%2F&verdict=pass");
}

/// The filter hides the problem's case at first.
pub async fn back_leads_to_the_problem(browser: &Browser) {
    browser.click(".problem a[href^='#exchange:']").await;
    browser.expect_in_view(".telling[open]").await;
    browser.post("/back", json!({})).await;
    browser.expect("$('.problem').contains($('.current'))").await;
    browser.expect_in_view(".problem a[href^='#exchange:']").await;
    assert_eq!(browser.value("$('select').value").await, "pass");
    browser.post("/forward", json!({})).await;
    browser.expect_in_view(".telling[open]").await;
}

pub async fn a_search_finds_the_cases_about_its_words(browser: &Browser) {
    for (words, cases) in [
        ("multicast", &[MULTICAST, FLOW][..]),
        ("X-Only-Here", &[MULTICAST]),
        ("7.2.7", &[LARGE_GROUP]),
        ("7.2.1", &[]),
        ("3.14.3", &[]),
        ("77.7", &[]),
        ("--reference", &[]),
    ] {
        browser.search(words).await;
        assert_eq!(cases_seen(browser).await, cases, "{words}");
        if let Some(first) = cases.first() {
            browser.expect_in_view(&of_case(first)).await;
        }
    }
    browser.search("7.2").await;
    assert!(cases_seen(browser).await.contains(&LARGE_GROUP.into()));
    browser.search("x-only").await;
    assert_eq!(browser.seen(".hit").await, [format!("in a message: x-only-here: {PLANTED}")]);
    browser.search("\u{e003}").await;
}

pub async fn what_was_left_out_has_its_reason(browser: &Browser) {
    let open = browser.seen(".procedures tr:has(.partial, .not-tested)").await;
    assert_eq!(open.len(), browser.seen(".procedures .why").await.len());
    let row = |subclause| open.iter().find(|row| row.starts_with(subclause)).unwrap();
    assert!(row("6.3.2").contains("outside the scope"), "{open:?}");
    assert!(row("6.3.16").contains("only some of the cases"), "{open:?}");
    assert!(browser.seen(".omissions").await[0].contains("No test from outside can observe"));
    assert!(
        browser.seen("#requirements tr:has(.badge.not-tested):not(:has(.why))").await.is_empty()
    );
    assert_eq!(browser.seen("[id='requirement:creation.lawful-document'] .badge").await, ["pass"]);
}

pub async fn a_command_says_what_else_must_run(browser: &Browser, folder: &Folder) {
    browser.open(&folder.path("large/report.html"), &format!("#exchange:{FAILING}:1")).await;
    assert_eq!(browser.seen(".current .curl").await.len(), 1);
    assert!(browser.seen(".current .caveat").await.is_empty());
    browser.click(&format!("{} .test .exchange > summary", of_case(FAILING))).await;
    let caveats = browser.seen(".test .caveat").await;
    assert!(caveats[0].contains("GMS called partner") && caveats[0].contains("Run again"));
}

pub async fn the_page_fits_a_phone_and_follows_dark_mode(browser: &Browser) {
    let red_of = |colour| format!("+getComputedStyle(document.body).{colour}.match(/\\d+/)");
    let (paper, ink) = (red_of("backgroundColor"), red_of("color"));
    browser.expect(&format!("{paper} > 200 && {ink} < 50")).await;
    browser.emulate(390, "dark").await;
    browser.expect(&format!("{paper} < 50 && {ink} > 200")).await;
    browser.expect("innerWidth == 390 && document.documentElement.scrollWidth <= 390").await;
    let verdicts = "[...document.querySelectorAll('.badge, .outcome strong')]";
    browser
        .expect(&format!("{verdicts}.every(it => it.getBoundingClientRect().right <= 390)"))
        .await;
}
