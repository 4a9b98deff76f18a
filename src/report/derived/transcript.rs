//! Exchanges as plain, harmless text.

use std::borrow::Cow;

use crate::report::text;
use crate::results::{CaseResult, Exchange, Message, Protocol};

/// As in `GMS -> partner: POST http://... -> 200`.
pub fn outline(exchange: &Exchange) -> String {
    let Exchange { from, to, request, .. } = exchange;
    let outcome = exchange.outcome();
    text::line(&format!("{from} -> {to}: {} {} -> {outcome}", request.method, request.uri))
}

/// The status with its reason phrase, or why there is none.
pub fn status(exchange: &Exchange) -> String {
    let code = exchange.status().filter(|_| exchange.protocol == Protocol::Http);
    match code.and_then(|it| http::StatusCode::from_u16(it).ok()?.canonical_reason()) {
        Some(phrase) => format!("{} {phrase}", exchange.outcome()),
        None => exchange.outcome(),
    }
}

pub fn request(exchange: &Exchange) -> String {
    let request = &exchange.request;
    message(&format!("{} {}", request.method, request.uri), &request.message)
}

pub fn response(exchange: &Exchange) -> String {
    let last = match &exchange.response {
        Some(response) => message(&status(exchange), &response.message),
        None => text::line(&exchange.outcome()),
    };
    exchange.interim.iter().map(|status| format!("{status}\n\n")).chain([last]).collect()
}

fn message(first_line: &str, message: &Message) -> String {
    let mut shown = text::line(first_line);
    shown.reserve(64 * message.headers.len() + message.body.len());
    for (name, value) in &message.headers {
        shown.extend(["\n", &field(name), ": ", &field(value)]);
    }
    if !message.body.is_empty() {
        shown.extend(["\n\n", text::visible(&message.body).trim_end_matches('\n')]);
    }
    if message.omitted_bytes > 0 {
        shown += &format!("\n[{} more bytes were not kept]", message.omitted_bytes);
    }
    if let Some(cause) = &message.undecodable {
        shown += &format!("\n[the body could not be decoded: {}]", text::line(cause));
    }
    for (number, fields) in (1..).zip(&message.payloads) {
        shown += &format!("\n\n[key transport payload {number}]");
        for (name, value) in fields {
            shown += &format!("\n  {:15} {}", text::line(name), text::line(value));
        }
    }
    shown
}

/// A [`text::line`], without a copy of the usual text.
fn field(text: &str) -> Cow<'_, str> {
    let is_plain = text.bytes().fold(true, |so_far, byte| so_far & matches!(byte, b' '..=b'~'));
    if is_plain { text.into() } else { text::line(text).into() }
}

/// A line for each exchange of a case, and the messages of the telling ones.
pub fn of_case(case: &CaseResult) -> String {
    const LONGEST_MESSAGE: usize = 8000;
    let telling = case.telling_exchanges();
    let mut shown = String::new();
    for exchange in &case.exchanges {
        let (phase, took) = (exchange.phase.to_string(), text::micros(exchange.duration_us));
        shown += &format!("{:>4}  {phase:<11}  {} ({took})\n", exchange.number, outline(exchange));
        if telling.contains(&exchange.number) {
            for (arrow, message) in [('>', request(exchange)), ('<', response(exchange))] {
                for line in text::clipped(&message, LONGEST_MESSAGE).lines() {
                    shown += &format!("      {arrow} {line}\n");
                }
            }
        }
    }
    shown
}
