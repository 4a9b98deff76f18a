//! Reads XML within the limits, and looks at it by namespace and value.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8};
use roxmltree::{Document, Node, ParsingOptions};

use super::{header, limits};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum XmlError {
    #[error("bytes that are not valid {0}")]
    Encoding(String),
    #[error("XML that is not well-formed ({0})")]
    IllFormed(String),
    #[error("XML with a DTD, which this suite does not read")]
    Dtd,
    #[error("XML nested deeper than this suite's limit of {} levels", limits::XML_DEPTH)]
    TooDeep,
    #[error("XML with more than this suite's limit of {} nodes", limits::XML_NODES)]
    TooManyNodes,
}

impl XmlError {
    /// Whether the document may be lawful, and only our own limits keep us from reading it.
    pub fn is_our_limit(&self) -> bool {
        matches!(self, Self::Dtd | Self::TooDeep | Self::TooManyNodes)
    }
}

/// Decodes a body by its byte-order mark, its `charset` or its declaration, in that order
/// (RFC 7303 3.2).
pub fn decode<'a>(body: &'a [u8], content_type: Option<&str>) -> Result<Cow<'a, str>, XmlError> {
    let (encoding, mark) = match Encoding::for_bom(body) {
        Some(marked) => marked,
        None => {
            let charset = content_type.and_then(|value| header::parameter(value, "charset"));
            match charset.or_else(|| declared_encoding(body)) {
                Some(label) => {
                    Encoding::for_label(label.as_bytes()).map(|encoding| (encoding, 0)).ok_or_else(
                        || XmlError::Encoding(format!("in the unknown encoding {label}")),
                    )?
                }
                None => (UTF_8, 0),
            }
        }
    };
    encoding
        .decode_without_bom_handling_and_without_replacement(&body[mark..])
        .ok_or_else(|| XmlError::Encoding(encoding.name().to_owned()))
}

/// The encoding that an XML declaration names.
pub fn declared_encoding(body: &[u8]) -> Option<&str> {
    let declaration = body.strip_prefix(b"<?xml")?.split(|byte| *byte == b'>').next()?;
    let (_, rest) = str::from_utf8(declaration).ok()?.split_once("encoding")?;
    rest.split(['"', '\'']).nth(1)
}

/// Parses a document. Callers may recurse over the result, since its depth is bounded.
pub fn parse(text: &str) -> Result<Document<'_>, XmlError> {
    let options = ParsingOptions { nodes_limit: limits::XML_NODES, ..ParsingOptions::default() };
    // What comes before the limit is still read, since a flaw there is the first cause.
    let cut = end_of_too_deep_tag(text);
    let start = cut.and_then(|end| text.get(..end)).unwrap_or(text);
    let document = Document::parse_with_options(start, options).map_err(|error| match error {
        roxmltree::Error::UnclosedRootNode if cut.is_some() => XmlError::TooDeep,
        roxmltree::Error::DtdDetected => XmlError::Dtd,
        roxmltree::Error::NodesLimitReached => XmlError::TooManyNodes,
        other => XmlError::IllFormed(other.to_string()),
    })?;
    if deeper_than(document.root(), limits::XML_DEPTH) {
        return Err(XmlError::TooDeep);
    }
    Ok(document)
}

/// Finds the first element past the limit without reading further. Gives up on a flaw.
fn end_of_too_deep_tag(text: &str) -> Option<usize> {
    use quick_xml::events::Event::{End, Eof, Start};
    text.matches('<').nth(limits::XML_DEPTH)?;
    let (mut reader, mut depth) = (quick_xml::Reader::from_str(text), 0_usize);
    while depth <= limits::XML_DEPTH {
        match reader.read_event().ok()? {
            Start(_) => depth += 1,
            End(_) => depth = depth.checked_sub(1)?,
            Eof => return None,
            _ => {}
        }
    }
    // The reader does not count a byte-order mark.
    let mark = text.len() - text.strip_prefix('\u{feff}').unwrap_or(text).len();
    Some(mark + usize::try_from(reader.buffer_position()).ok()?)
}

fn deeper_than(node: Node<'_, '_>, levels: usize) -> bool {
    elements(node).any(|child| levels == 0 || deeper_than(child, levels - 1))
}

/// The local name of the root element, also of a document that breaks off later.
pub fn root_name(text: &str) -> Option<String> {
    use quick_xml::events::Event::{Empty, Eof, Start};
    let mut reader = quick_xml::Reader::from_str(text);
    loop {
        match reader.read_event().ok()? {
            Start(tag) | Empty(tag) => {
                return Some(String::from_utf8_lossy(tag.local_name().as_ref()).into_owned());
            }
            Eof => return None,
            _ => {}
        }
    }
}

/// The child elements of a node.
pub fn elements<'a, 'i>(node: Node<'a, 'i>) -> impl Iterator<Item = Node<'a, 'i>> {
    node.children().filter(Node::is_element)
}

/// Whether a node is the element of this namespace and name.
pub fn is(node: Node<'_, '_>, namespace: &str, name: &str) -> bool {
    node.tag_name().name() == name && node.tag_name().namespace() == Some(namespace)
}

/// An attribute in no namespace. (`Node::attribute` also matches prefixed ones.)
pub fn attribute<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    node.attributes().find(|it| it.name() == name && it.namespace().is_none()).map(|it| it.value())
}

/// The prefixes that an element's own start tag declares. The default namespace has the empty one.
pub fn declared_prefixes(node: Node<'_, '_>) -> Vec<String> {
    use quick_xml::events::Event::{Empty, Start};
    let end = node.first_child().map_or(node.range().end, |it| it.range().start);
    let text = node.document().input_text().get(node.range().start..end).unwrap_or_default();
    if !text.contains("xmlns") {
        return Vec::new();
    }
    let Ok(Start(tag) | Empty(tag)) = quick_xml::Reader::from_str(text).read_event() else {
        return Vec::new();
    };
    let prefix = |name: &[u8]| match name {
        b"xmlns" => Some(String::new()),
        _ => Some(String::from_utf8_lossy(name.strip_prefix(b"xmlns:")?).into_owned()),
    };
    tag.attributes().flatten().filter_map(|it| prefix(it.key.as_ref())).collect()
}

/// What an `AttValue` stands for: text in quotes, with references and without markup.
pub fn attribute_value(literal: &str) -> Option<String> {
    let quote = literal.chars().next().filter(|it| matches!(it, '"' | '\''))?;
    let inner = literal[1..].strip_suffix(quote).filter(|it| !it.contains([quote, '<']))?;
    quick_xml::escape::unescape(inner).ok().map(Into::into)
}

/// All the text directly in an element. (`Node::text` stops at a comment.)
pub fn own_text(node: Node<'_, '_>) -> String {
    node.children().filter(Node::is_text).filter_map(|it| it.text()).collect()
}

/// The value of an `xs:boolean`.
pub fn boolean(text: &str) -> Option<bool> {
    match text.trim() {
        "true" | "1" => Some(true),
        "false" | "0" => Some(false),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn nested(levels: usize) -> String {
        "<a>".repeat(levels) + &"</a>".repeat(levels)
    }

    #[test]
    fn depth_is_bounded() {
        assert!(parse(&nested(256)).is_ok());
        assert_eq!(parse(&nested(257)).err(), Some(XmlError::TooDeep));
        assert_eq!(parse(&nested(100_000)).err(), Some(XmlError::TooDeep));
    }

    #[test]
    fn nothing_past_the_limit_is_read_but_a_flaw_before_it_counts() {
        let open = "<a>".repeat(257);
        for start in ["", "\u{feff}", "<?xml version='1.0'?><!-- <é> -->"] {
            assert_eq!(
                parse(&format!("{start}{open}<<")).err(),
                Some(XmlError::TooDeep),
                "{start}"
            );
        }
        for flaw in ["<a b=c>", "<a></b>", "<p:a>"] {
            assert!(
                matches!(parse(&format!("{flaw}{open}")), Err(XmlError::IllFormed(_))),
                "{flaw}"
            );
        }
        assert!(parse(&format!("<b><![CDATA[{open}]]><!--{open}--></b>")).is_ok());
    }

    #[test]
    fn a_dtd_is_refused() {
        let error = parse("<!DOCTYPE a [<!ENTITY b 'c'>]><a>&b;</a>").unwrap_err();
        assert_eq!(error, XmlError::Dtd);
        assert!(error.is_our_limit());
    }

    #[test]
    fn the_encoding_comes_from_mark_charset_or_declaration() {
        assert_eq!(decode(b"\xff\xfe<\0a\0/\0>\0", None).unwrap(), "<a/>");
        assert_eq!(decode(b"<a>\xe9</a>", Some("a/b; charset=ISO-8859-1")).unwrap(), "<a>é</a>");
        let declared = b"<?xml version='1.0' encoding='iso-8859-1'?><a>\xe9</a>";
        assert!(decode(declared, None).unwrap().ends_with("<a>é</a>"));
        assert_eq!(decode(b"<a>\xe9</a>", None), Err(XmlError::Encoding("UTF-8".into())));
    }

    #[test]
    fn declarations_are_those_of_the_start_tag() {
        let text =
            "<a xmlns='urn:a'><b c='> xmlns:r=' xmlns='urn:a' xmlns:p='urn:p'>xmlns:s</b></a>";
        let document = parse(text).unwrap();
        let child = document.root_element().first_child().unwrap();
        assert_eq!(declared_prefixes(child), ["", "p"]);
    }

    #[test]
    fn values_are_read_by_namespace_and_across_comments() {
        let document = parse("<a xmlns:q='urn:q' q:uri='x'>tr<!--c-->ue</a>").unwrap();
        assert_eq!(attribute(document.root_element(), "uri"), None);
        assert_eq!(boolean(&own_text(document.root_element())), Some(true));
        assert!(!is(document.root_element(), "urn:q", "a"));
    }
}
