//! What clean-up sees in the answer to a GET.

use roxmltree::{Document, Node};
use sha2::{Digest, Sha256};

use crate::learnt::Outline;
use crate::protocol::{group_document, identity, xml};
use crate::results::{Answerer, Exchange};

fn body(reading: &Exchange) -> &str {
    let response = reading.response.as_ref().filter(|_| reading.succeeded());
    response.map_or("", |response| &response.message.body)
}

/// The ID of the group whose document this is.
pub fn group_in(reading: &Exchange) -> Option<String> {
    group_document::group_id(body(reading))
}

pub fn shows_group(reading: &Exchange, id: &str) -> bool {
    group_in(reading).is_some_and(|shown| identity::same(&shown, id))
}

/// The URIs of the marks in a group document.
pub fn marks_in(reading: &Exchange) -> Vec<String> {
    group_document::mark_uris(body(reading))
}

/// Whether it shows a group that is neither temporary nor marked.
pub fn is_ordinary(reading: &Exchange) -> bool {
    !group_document::is_temporary_group(body(reading)) && marks_in(reading).is_empty()
}

/// Whether an answer says nothing of a document: it may not be the GMS's own, it has no body, or the
/// request did not get past authentication.
pub fn tells_nothing(exchange: &Exchange) -> bool {
    exchange.answerer() != Answerer::Gms || matches!(exchange.status(), Some(304 | 401))
}

pub fn is_page(exchange: &Exchange) -> bool {
    let media_type =
        exchange.response.as_ref().and_then(|answer| answer.message.header("content-type"));
    media_type.is_some_and(|media_type| media_type.to_ascii_lowercase().contains("html"))
}

/// A digest that another group under the same ID does not share.
pub fn fingerprint(reading: &Exchange) -> Option<String> {
    let message = &reading.response.as_ref()?.message;
    let tag = message.header("etag").unwrap_or_default();
    Some(hex::encode(&Sha256::digest(format!("{tag}\n{}", message.body))[..16]))
}

/// What two answers have in common. Where they differ, anything fits.
pub fn common_outline(one: &Exchange, other: &Exchange) -> Outline {
    let both = outline(one).into_iter().zip(outline(other));
    both.map(|(one, other)| (one == other).then_some(one)).collect()
}

pub fn fits(common: &Outline, reading: &Exchange) -> bool {
    let outline = outline(reading);
    let agrees = |(usual, found): (&Option<String>, String)| {
        usual.as_ref().is_none_or(|usual| *usual == found)
    };
    outline.len() == common.len() && common.iter().zip(outline).all(agrees)
}

/// The status, and for a group document each element's name, its `uri`, and any name for display.
fn outline(reading: &Exchange) -> Vec<String> {
    let mut parts = vec![reading.status().unwrap_or_default().to_string()];
    let document = group_in(reading).and_then(|_| xml::parse(body(reading)).ok());
    for element in document.iter().flat_map(Document::descendants).filter(Node::is_element) {
        let name = element.tag_name().name();
        let uri = xml::attribute(element, "uri").unwrap_or_default();
        let text = if name == "display-name" { xml::own_text(element) } else { String::new() };
        parts.extend([name.to_owned(), uri.to_owned(), text]);
    }
    parts
}
