//! Reads an answer in the GMS's dialect. The results keep the answer as it came.

use http::Method;
use quick_xml::escape::escape;

use super::reach::Detours;
use crate::client::Call;
use crate::engine::cleanup::Cleaner;
use crate::learnt::Detour;
use crate::profile::Sender;
use crate::protocol::selector::Terminal;
use crate::protocol::xcap::Target;
use crate::protocol::xml;
use crate::results::{Exchange, Message, Phase};

/// Turns the answer into what a sound GMS would have said.
pub async fn translate(exchange: &mut Exchange, call: &Call, detours: &Detours, gms: &Cleaner) {
    // A default group is no leak to a stranger, and no success of a control.
    let is_owners_test = call.phase == Phase::Test && call.sender == Sender::Owner;
    let phase = if is_owners_test { Phase::Test } else { Phase::Observation };
    let has_default = detours.has(Detour::DefaultGroupIsNone, phase);
    let lacks_quotes = detours.has(Detour::UnquotedAttributes, call.phase);
    let is_shown =
        (has_default || lacks_quotes) && call.method == Method::GET && exchange.succeeded();
    let Some(Target { document, node }) = is_shown.then(|| exchange.target()).flatten() else {
        return;
    };
    let is_default = node.is_none()
        && has_default
        && gms.is_default_answer(exchange, call.sender, &document, &call.case).await;
    let terminal = node.and_then(|selector| selector.ok()?.terminal);
    let Some(response) = &mut exchange.response else { return };
    if is_default {
        (response.status, response.message) = (404, Message::default());
    } else if matches!(terminal, Some(Terminal::Attribute(_))) && lacks_quotes {
        response.message.body = in_quotes(&response.message.body).into();
    }
}

/// A value without quotes may or may not be escaped.
fn in_quotes(body: &str) -> String {
    let body = body.trim();
    let mut readings = [body.to_owned(), format!("\"{body}\"")].into_iter();
    let literal = readings.find(|reading| xml::attribute_value(reading).is_some());
    literal.unwrap_or_else(|| format!("\"{}\"", escape(body)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_is_read_with_or_without_quotes_and_escapes() {
        for body in ["a&b", "a&amp;b\n", "'a&amp;b'"] {
            assert_eq!(xml::attribute_value(&in_quotes(body)).as_deref(), Some("a&b"), "{body}");
        }
    }
}
