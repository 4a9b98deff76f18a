//! The one place where secrets are taken out of what is shown or stored.
//!
//! A secret is registered where it is made: by the types that read it from the profile, and by the
//! client for each message. All of them use [`Secrets::of_process`].
//!
//! Long text is shortened here too, and only after redaction: a cut could otherwise leave half a
//! secret that no longer matches.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::{Arc, LazyLock, PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};

use base64::Engine;
use base64::engine::general_purpose::{STANDARD_NO_PAD, URL_SAFE_NO_PAD};
use url::Url;

use super::bodies::cut;
use super::case::{CaseResult, Finding};
use super::echoes::{Echoes, Life, SHORTEST_ECHO, Unescaped};
use super::exchange::{Exchange, Message};
use super::symptom::Symptom;
use crate::protocol::xcap;

pub const REDACTED: &str = "[redacted]";
const LONGEST_BODY: usize = 128 * 1024;
const LONGEST_HEADER: usize = 8 * 1024;
const LONGEST_SENTENCE: usize = 1000;

/// A cookie's value of letters alone, and shorter than this, is taken for a word such as `enabled`.
const LONGEST_WORD: usize = 12;

/// How the names of a command's options end if their values are credentials.
const SECRET_OPTIONS: [&str; 6] = ["password", "passwd", "pass", "secret", "token", "key"];

#[derive(Default)]
pub struct Secrets(RwLock<Known>);

#[derive(Default)]
struct Known {
    echoes: Echoes,
    /// The users' access tokens, plain and in base64.
    tokens: BTreeSet<String>,
    /// Header fields whose values are secrets, in lower case.
    fields: BTreeSet<String>,
    /// The profile's own IDs and names, in lower case. No part of them is a secret.
    public: BTreeSet<String>,
}

impl fmt::Debug for Secrets {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(REDACTED)
    }
}

impl Known {
    fn is_public(&self, text: &str) -> bool {
        let text = xcap::decode(text.trim_matches(['"', '<', '>'])).to_lowercase();
        self.public.iter().any(|id| id.contains(&text))
    }
}

impl Secrets {
    /// All that this process has been given or has sent.
    pub fn of_process() -> &'static Arc<Self> {
        static ALL: LazyLock<Arc<Secrets>> = LazyLock::new(Arc::default);
        &ALL
    }

    fn read(&self) -> RwLockReadGuard<'_, Known> {
        self.0.read().unwrap_or_else(PoisonError::into_inner)
    }

    fn write(&self) -> RwLockWriteGuard<'_, Known> {
        self.0.write().unwrap_or_else(PoisonError::into_inner)
    }

    /// Adds a credential of any length.
    pub fn add(&self, secret: &str) {
        self.write().echoes.add(secret, Life::Lasting);
    }

    /// Adds a user's access token.
    pub fn add_token(&self, token: &str) {
        self.add(token);
        let spellings =
            [token.into(), STANDARD_NO_PAD.encode(token), URL_SAFE_NO_PAD.encode(token)];
        self.write().tokens.extend(spellings);
    }

    /// Adds a value that may be no credential. A short one is not looked for, since `1` or `eu` would
    /// blot out much that is no echo.
    pub fn add_value(&self, value: &str) {
        self.add_long(value, Life::Lasting);
    }

    fn add_long(&self, value: &str, life: Life) {
        if value.len() >= SHORTEST_ECHO && value != REDACTED {
            self.write().echoes.add(value, life);
        }
    }

    /// Adds the password of a URL, and the Basic credentials that are made of it.
    pub fn add_url(&self, url: &Url) {
        if let Some(password) = url.password() {
            self.add(password);
        }
        if url.password().is_some() || !url.username().is_empty() {
            let password = xcap::decode(url.password().unwrap_or_default());
            self.add_basic(&xcap::decode(url.username()), &password);
        }
    }

    /// Adds Basic credentials (RFC 7617 2). Their base64 is found even if the password is short.
    pub fn add_basic(&self, user: &str, password: &str) {
        self.add(password);
        self.add(&STANDARD_NO_PAD.encode(format!("{user}:{password}")));
    }

    /// Adds what looks like a credential among the words of a command, which may print them.
    pub fn add_arguments(&self, words: &[String]) {
        let is_secret =
            |name: &str| SECRET_OPTIONS.iter().any(|end| name.to_lowercase().ends_with(end));
        for (before, word) in words.iter().zip(words.iter().skip(1)) {
            Url::parse(word).iter().for_each(|url| self.add_url(url));
            match (word.split_once('='), word.split_once(':')) {
                _ if before.starts_with('-') && is_secret(before) => self.add_value(word),
                (_, Some((user, password))) if matches!(&**before, "-u" | "--user") => {
                    self.add_basic(user, password)
                }
                (Some((name, value)), _) if is_secret(name) => self.add_value(value),
                _ => {}
            }
        }
    }

    /// Hides the values of a header field, and the parts of `value` wherever a server echoes them.
    pub fn add_field(&self, name: &str, value: &str) {
        self.write().fields.insert(name.to_ascii_lowercase());
        self.add_value(value);
        match name.eq_ignore_ascii_case("cookie") {
            true => value.split(';').for_each(|pair| self.add_cookie(pair, Life::Lasting)),
            false => {
                self.add_credentials(value, Life::Lasting);
                let last = value.trim_end_matches('=').rsplit([' ', '=']).next();
                self.add_value(last.unwrap_or_default());
            }
        }
    }

    /// Adds the credentials and cookies in the header fields of a message.
    pub fn add_from(&self, message: &Message) {
        for (name, value) in &message.headers {
            let is = |wanted: &str| name.eq_ignore_ascii_case(wanted);
            if is("authorization") || is("proxy-authorization") {
                self.add_credentials(value, Life::Passing);
            } else if is("cookie") || is("set-cookie") {
                // What follows the first pair of Set-Cookie are attributes.
                let pairs = value.split(';').take(if is("cookie") { usize::MAX } else { 1 });
                pairs.for_each(|pair| self.add_cookie(pair, Life::Passing));
            }
        }
    }

    /// Adds what follows a scheme such as `Bearer`, and the password inside Basic credentials.
    fn add_credentials(&self, value: &str, life: Life) {
        let (scheme, rest) = value.trim().split_once(' ').unwrap_or(("", value));
        let rest = rest.trim().trim_end_matches('=');
        self.add_long(rest, life);
        if scheme.eq_ignore_ascii_case("basic")
            && let Ok(pair) = STANDARD_NO_PAD.decode(rest)
            && let Some((_, password)) = String::from_utf8_lossy(&pair).split_once(':')
        {
            self.add_long(password, life);
        }
    }

    /// A value that could be anything is looked for only after the cookie's name.
    fn add_cookie(&self, pair: &str, life: Life) {
        let value = pair.split_once('=').map_or(pair, |(_, value)| value).trim().trim_matches('"');
        let is_word = value.len() < LONGEST_WORD && value.chars().all(char::is_alphabetic);
        match value.len() {
            0 => {}
            SHORTEST_ECHO.. if !is_word => self.add_long(value, life),
            _ => self.add_long(pair.trim(), life),
        }
    }

    /// Declares an ID or a name that the evidence must show, even if a secret is a part of it.
    pub fn add_public(&self, text: &str) {
        self.write().public.insert(text.to_lowercase());
    }

    /// The header fields whose values are secrets, in lower case.
    pub fn field_names(&self) -> Vec<String> {
        self.read().fields.iter().cloned().collect()
    }

    fn is_secret_field(&self, name: &str, value: &str) -> bool {
        let known = self.read();
        known.fields.iter().any(|field| field.eq_ignore_ascii_case(name))
            && !(value.len() >= SHORTEST_ECHO && known.is_public(value))
    }

    /// Whether a header value holds a user's access token, whole.
    pub fn appear_in(&self, text: &str) -> bool {
        let tokens = &self.read().tokens;
        text.split([' ', ',', '"']).any(|word| {
            tokens.contains(word)
                || Unescaped::of(word).is_some_and(|plain| tokens.contains(&plain.text))
        })
    }

    pub fn redact(&self, text: &mut String) {
        let known = self.read();
        let places = known.echoes.find(text, |found| known.is_public(found));
        if places.is_empty() {
            return;
        }
        let (mut kept, mut done) = (String::new(), 0);
        for place in places {
            kept.extend([&text[done..place.start], REDACTED]);
            done = place.end;
        }
        *text = kept + &text[done..];
    }

    /// Redacts and shortens a sentence of a report.
    pub fn sentence(&self, text: &mut String) {
        self.shorten(text, LONGEST_SENTENCE);
    }

    fn shorten(&self, text: &mut String, longest: usize) {
        self.redact(text);
        if cut(text, longest) > 0 {
            text.push('…');
        }
    }

    pub fn case(&self, case: &mut CaseResult) {
        case.exchanges.iter().for_each(|exchange| self.add_from_both(exchange));
        case.reason.iter_mut().chain(&mut case.left_behind).for_each(|text| self.sentence(text));
        case.findings.iter_mut().for_each(|finding| self.finding(finding));
        case.exchanges.iter_mut().for_each(|exchange| self.redact_exchange(exchange));
    }

    pub fn finding(&self, finding: &mut Finding) {
        self.sentence(&mut finding.expected);
        self.sentence(&mut finding.found);
        if let Symptom::Value(value) = &mut finding.symptom {
            self.sentence(value);
        }
        if let Some(documents) = &mut finding.documents {
            self.shorten(&mut documents.expected, LONGEST_BODY);
            self.shorten(&mut documents.found, LONGEST_BODY);
        }
    }

    pub fn exchange(&self, exchange: &mut Exchange) {
        self.add_from_both(exchange);
        self.redact_exchange(exchange);
    }

    /// Also learns credentials that are not ours, such as those that the GMS shows to a mock.
    fn add_from_both(&self, exchange: &Exchange) {
        self.add_from(&exchange.request.message);
        exchange.response.iter().for_each(|response| self.add_from(&response.message));
    }

    fn redact_exchange(&self, exchange: &mut Exchange) {
        self.shorten(&mut exchange.request.uri, LONGEST_HEADER);
        self.sentence(&mut exchange.request.method);
        exchange.error.iter_mut().for_each(|text| self.sentence(text));
        self.message(&mut exchange.request.message);
        exchange.response.iter_mut().for_each(|response| self.message(&mut response.message));
    }

    fn message(&self, message: &mut Message) {
        for (name, value) in &mut message.headers {
            let is = |wanted: &str| name.eq_ignore_ascii_case(wanted);
            if is("authorization") || is("proxy-authorization") {
                let scheme = value.split_once(' ').map(|(scheme, _)| format!("{scheme} "));
                *value = (scheme.unwrap_or_default() + REDACTED).into();
            } else if is("cookie") || is("set-cookie") || self.is_secret_field(name, value) {
                *value = REDACTED.into();
            }
            self.shorten(name, LONGEST_HEADER);
            self.shorten(value, LONGEST_HEADER);
        }
        message.undecodable.iter_mut().for_each(|text| self.sentence(text));
        message.payloads.iter_mut().flatten().for_each(|(_, value)| self.sentence(value));
        self.redact(&mut message.body);
        message.omitted_bytes += cut(&mut message.body, LONGEST_BODY);
    }

    pub fn value(&self, value: &mut serde_json::Value) {
        use serde_json::Value;
        match value {
            Value::String(text) => self.redact(text),
            Value::Array(items) => items.iter_mut().for_each(|item| self.value(item)),
            Value::Object(entries) => entries.values_mut().for_each(|entry| self.value(entry)),
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn redacted(secret: &str, text: &str) -> String {
        let secrets = Secrets::default();
        secrets.add(secret);
        let mut text = text.to_owned();
        secrets.sentence(&mut text);
        text
    }

    #[test]
    fn echoes_in_other_spellings_are_redacted() {
        for echo in ["a+b/c&d", "a%2Bb%2Fc%26d", "a+b/c&amp;d", "a+b\\/c&d", "YStiL2MmZA"] {
            assert_eq!(redacted("a+b/c&d", &format!("<{echo}>")), "<[redacted]>");
        }
    }

    #[test]
    fn a_short_secret_is_redacted_only_as_a_word() {
        assert_eq!(redacted("pass", "passed with pass."), "passed with [redacted].");
    }

    #[test]
    fn cookies_and_credentials_are_learnt_from_messages() {
        let secrets = Secrets::default();
        let fields = [
            ("Set-Cookie", "id=\"4F9A21\"; Path=/groups"),
            ("Cookie", "mode=enabled; empty="),
            ("Proxy-Authorization", "Basic bGFiOmhhcmJvdXI="),
        ];
        let headers = fields.map(|(name, value)| (name.into(), value.into())).into();
        secrets.add_from(&Message { headers, ..Message::default() });
        let mut text = "4F9A21 /groups mode=enabled enabled empty= bGFiOmhhcmJvdXI harbour".into();
        secrets.redact(&mut text);
        assert_eq!(text, "[redacted] /groups [redacted] enabled empty= [redacted] [redacted]");
        assert!(!secrets.appear_in("harbour"));
    }

    #[test]
    fn a_part_of_an_id_is_no_secret() {
        let secrets = Secrets::default();
        secrets.add_public("sip:owner@North.example.com");
        secrets.add_field("x-tenant", "north.example.com");
        secrets.add_field("x-key", "north.example.com/4711");
        let mut text = "sip%3Aa%40north.example.com north.example.com/4711".into();
        secrets.redact(&mut text);
        assert_eq!(text, "sip%3Aa%40north.example.com [redacted]");
    }

    #[test]
    fn the_start_of_a_token_is_redacted() {
        let token = "0123456789abcdefghijklmnop";
        assert_eq!(redacted(token, "bad token 0123456789abcdefghij..."), "bad token [redacted]...");
    }

    #[test]
    fn shortening_leaves_no_half_of_a_secret() {
        let text = redacted("secret-token", &format!("{}secret-token and more", "x".repeat(994)));
        assert!(text.ends_with("x[redac…"), "{text}");
    }
}
