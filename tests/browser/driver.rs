//! Headless Chromium, through WebDriver.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::support::Process;

pub struct Browser {
    driver: Process,
    http: reqwest::Client,
    /// The driver's address, and later that of the session.
    url: String,
}

impl Browser {
    pub async fn start() -> Self {
        let driver = Command::new("chromedriver").arg("--port=0").stdout(Stdio::piped()).spawn();
        let http = reqwest::Client::builder().no_proxy().tls_certs_only([]).build().unwrap();
        let mut browser =
            Self { driver: Process(driver.expect("chromedriver")), http, url: String::new() };
        let port =
            BufReader::new(browser.driver.0.stdout.as_mut().unwrap()).lines().find_map(|line| {
                line.ok()?
                    .split_once("successfully on port ")?
                    .1
                    .trim_end_matches('.')
                    .parse::<u16>()
                    .ok()
            });
        browser.url = format!("http://127.0.0.1:{}/session", port.unwrap());
        // CI runs as root, and then Chromium has no sandbox to offer.
        let args =
            ["--headless", "--no-sandbox", "--disable-dev-shm-usage", "--window-size=1200,900"];
        let wanted =
            json!({ "goog:chromeOptions": { "args": args }, "timeouts": { "implicit": 10_000 } });
        let session = browser.post("", json!({ "capabilities": { "alwaysMatch": wanted } })).await;
        browser.url += &format!("/{}", session["sessionId"].as_str().unwrap());
        browser
    }

    pub async fn post(&self, path: &str, body: Value) -> Value {
        let request = self.http.post(format!("{}{path}", self.url)).body(body.to_string());
        let response = request.send().await.unwrap();
        let (status, text) = (response.status(), response.text().await.unwrap());
        assert!(status.is_success(), "{path} {body}: {text}");
        serde_json::from_str::<Value>(&text).unwrap()["value"].take()
    }

    /// Waits for an element, and clicks on it or types into it.
    pub async fn act(&self, selector: &str, action: &str, body: Value) {
        let found =
            self.post("/element", json!({ "using": "css selector", "value": selector })).await;
        let id = found.as_object().unwrap().values().next().unwrap().as_str().unwrap();
        self.post(&format!("/element/{id}/{action}"), body).await;
    }

    pub async fn click(&self, selector: &str) {
        self.act(selector, "click", json!({})).await;
    }

    /// The text of each such element that can be seen.
    pub async fn seen(&self, selector: &str) -> Vec<String> {
        let script = "return Array.from(document.querySelectorAll(arguments[0]))
            .filter(it => it.checkVisibility()).map(it => it.textContent)";
        let texts =
            self.post("/execute/sync", json!({ "script": script, "args": [selector] })).await;
        serde_json::from_value(texts).unwrap()
    }

    /// Evaluates an expression, in which `$` finds an element, and waits if it is a promise.
    pub async fn value(&self, expression: &str) -> Value {
        let script = format!("const $ = it => document.querySelector(it); return {expression}");
        self.post("/execute/sync", json!({ "script": script, "args": [] })).await
    }

    /// Waits for the page to do what an event has asked of it.
    pub async fn expect(&self, condition: &str) {
        for _ in 0..200 {
            if self.value(condition).await == true {
                return;
            }
            tokio::time::sleep(std::time::Duration::from_millis(50)).await;
        }
        panic!("this never held: {condition}");
    }

    /// The element starts in the window, and nothing covers it there.
    pub async fn expect_in_view(&self, selector: &str) {
        let corner = "document.elementFromPoint(box.left + 4, box.top + 4)";
        let is_seen = format!("(it, box = it.getBoundingClientRect()) => it.contains({corner})");
        self.expect(&format!("({is_seen})($({}))", json!(selector))).await;
    }

    /// Loads an address anew, as somebody would who was sent it.
    pub async fn go(&self, address: &str) {
        for url in ["about:blank", address] {
            self.post("/url", json!({ "url": url })).await;
        }
        self.expect("!$('#filter') || !!$('body.ready')").await;
    }

    pub async fn open(&self, page: &Path, fragment: &str) {
        self.go(&format!("{}{fragment}", url::Url::from_file_path(page).unwrap())).await;
    }

    pub async fn search(&self, words: &str) {
        // Control+A, and then the modifier is let go.
        let keys = format!("\u{e009}a\u{e000}{words}");
        self.act("input[name=text]", "value", json!({ "text": keys })).await;
    }

    pub async fn emulate(&self, width: u32, scheme: &str) {
        let screen =
            json!({ "width": width, "height": 800, "deviceScaleFactor": 1, "mobile": false });
        let media = json!({ "features": [{ "name": "prefers-color-scheme", "value": scheme }] });
        for (name, params) in [("setDeviceMetricsOverride", screen), ("setEmulatedMedia", media)] {
            let command = json!({ "cmd": format!("Emulation.{name}"), "params": params });
            self.post("/goog/cdp/execute", command).await;
        }
    }

    /// Chromium would outlive its driver.
    pub async fn quit(&self) {
        self.http.delete(&self.url).send().await.unwrap();
    }
}
