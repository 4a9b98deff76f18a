//! Reads tshark's output, PDML, one packet at a time.
//!
//! Of tshark's formats, this one keeps the messages of one frame apart, and gives every value as
//! the bytes that were sent.

use std::io::BufRead;
use std::net::{IpAddr, SocketAddr};

use quick_xml::events::{BytesStart, Event};

use super::traffic::Moment;

/// The protocols and fields whose children are needed. `text` is a field without a name.
pub const OPENED: &str = "ip ipv6 udp tcp tcp.analysis tcp.analysis.flags _ws.expert tcp.segments \
                          tls.segments text http http2 http2.stream http2.header raw_sip";

pub const FIN: u64 = 1;
pub const SYN: u64 = 2;
pub const RST: u64 = 4;

#[derive(Debug, Default)]
pub struct Packet {
    pub at: Moment,
    /// Whether the capture has only its start.
    pub is_cut: bool,
    /// Source and destination, from the innermost header.
    addresses: [Option<IpAddr>; 2],
    ports: [u16; 2],
    pub tcp: Option<Segment>,
    pub is_tls: bool,
    /// The first frame of what this one completes.
    pub first_frame: Option<u64>,
    pub units: Vec<Unit>,
}

#[derive(Debug, Default)]
pub struct Segment {
    pub stream: u64,
    pub flags: u64,
    pub sequence: u64,
    pub acknowledged: u64,
    pub length: u64,
    /// The start of its payload, if that is the first in its direction.
    pub start: Vec<u8>,
    pub follows_gap: bool,
    pub acknowledges_unseen: bool,
}

#[derive(Debug)]
pub enum Unit {
    Http(Parts),
    Http2(Frame),
    Sip(Vec<u8>),
}

/// An HTTP message, or as much of it as one frame of HTTP/2 has.
#[derive(Debug, Default)]
pub struct Parts {
    /// The start line is given as the pseudo-header fields of HTTP/2.
    pub fields: Vec<(String, String)>,
    pub body: Vec<u8>,
}

#[derive(Debug, Default)]
pub struct Frame {
    pub stream: u64,
    pub kind: u64,
    pub flags: u64,
    pub parts: Parts,
    /// Whether the body is that of all frames of the message.
    pub is_reassembled: bool,
}

pub struct Packets<R> {
    reader: quick_xml::Reader<R>,
    buffer: Vec<u8>,
    has_begun: bool,
}

impl<R: BufRead> Packets<R> {
    pub fn new(input: R) -> Self {
        Self { reader: quick_xml::Reader::from_reader(input), buffer: Vec::new(), has_begun: false }
    }

    /// Whether tshark has got as far as to open the file.
    pub fn has_begun(&self) -> bool {
        self.has_begun
    }
}

impl<R: BufRead> Iterator for Packets<R> {
    type Item = Result<Packet, quick_xml::Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let (mut packet, mut length) = (Packet::default(), 0);
        loop {
            self.buffer.clear();
            match self.reader.read_event_into(&mut self.buffer) {
                Ok(Event::Start(tag) | Event::Empty(tag)) => {
                    self.has_begun = true;
                    packet.add(&Field(&tag), &mut length);
                }
                Ok(Event::End(tag)) if tag.name().as_ref() == b"packet" => return Some(Ok(packet)),
                Ok(Event::Eof) => return None,
                Ok(_) => {}
                Err(error) => return Some(Err(error)),
            }
        }
    }
}

struct Field<'a>(&'a BytesStart<'a>);

impl Field<'_> {
    fn attribute(&self, name: &str) -> std::borrow::Cow<'_, [u8]> {
        self.0.try_get_attribute(name).ok().flatten().map(|found| found.value).unwrap_or_default()
    }

    fn shown<T: std::str::FromStr>(&self) -> Option<T> {
        str::from_utf8(&self.attribute("show")).ok()?.parse().ok()
    }

    fn number(&self) -> u64 {
        self.shown().unwrap_or_default()
    }

    fn bits(&self) -> u64 {
        let shown = self.shown::<String>().unwrap_or_default();
        u64::from_str_radix(shown.trim_start_matches("0x"), 16).unwrap_or_default()
    }

    fn bytes(&self) -> Vec<u8> {
        hex::decode(self.attribute("value")).unwrap_or_default()
    }

    fn text(&self) -> String {
        String::from_utf8_lossy(&self.bytes()).into_owned()
    }
}

impl Packet {
    /// Its source and its destination.
    pub fn ends(&self) -> Option<[SocketAddr; 2]> {
        let end = |side: usize| Some(SocketAddr::new(self.addresses[side]?, self.ports[side]));
        Some([end(0)?, end(1)?])
    }

    /// `length` keeps the frame's length until its captured length is read.
    fn add(&mut self, field: &Field<'_>, length: &mut u64) {
        let name = field.attribute("name");
        match &*name {
            b"num" => self.at.frame = field.number(),
            b"len" => *length = field.number(),
            b"caplen" => self.is_cut = field.number() < *length,
            b"timestamp" => self.at.us = microseconds(&field.attribute("value")).unwrap_or(0),
            b"ip.src" | b"ipv6.src" => self.addresses[0] = field.shown(),
            b"ip.dst" | b"ipv6.dst" => self.addresses[1] = field.shown(),
            b"tcp.srcport" | b"udp.srcport" => self.ports[0] = field.shown().unwrap_or(0),
            b"tcp.dstport" | b"udp.dstport" => self.ports[1] = field.shown().unwrap_or(0),
            b"tcp.segment" | b"tls.segment" => {
                self.first_frame = self.first_frame.into_iter().chain(field.shown()).min()
            }
            b"tcp" => self.tcp = self.tcp.take().or(Some(Segment::default())),
            b"tls" => self.is_tls = true,
            b"http" => self.units.push(Unit::Http(Parts::default())),
            b"http2.stream" => self.units.push(Unit::Http2(Frame::default())),
            b"raw_sip" => self.units.push(Unit::Sip(Vec::new())),
            name if name.starts_with(b"tcp.") => {
                self.tcp.iter_mut().for_each(|segment| segment.add(name, field))
            }
            name => self.units.last_mut().into_iter().for_each(|unit| unit.add(name, field)),
        }
    }
}

impl Segment {
    fn add(&mut self, name: &[u8], field: &Field<'_>) {
        match name {
            b"tcp.stream" => self.stream = field.number(),
            b"tcp.flags" => self.flags = field.bits(),
            b"tcp.seq" => self.sequence = field.number(),
            b"tcp.ack" => self.acknowledged = field.number(),
            b"tcp.len" => self.length = field.number(),
            b"tcp.analysis.lost_segment" => self.follows_gap = true,
            b"tcp.analysis.ack_lost_segment" => self.acknowledges_unseen = true,
            b"tcp.payload" if self.sequence == 1 => {
                let digits = field.attribute("value");
                self.start = hex::decode(&digits[..digits.len().min(4096)]).unwrap_or_default();
            }
            _ => {}
        }
    }
}

impl Unit {
    fn add(&mut self, name: &[u8], field: &Field<'_>) {
        match (self, name) {
            (Self::Http(parts), b"http.request.method") => parts.set(":method", field.text()),
            (Self::Http(parts), b"http.request.uri") => parts.set(":path", field.text()),
            (Self::Http(parts), b"http.response.code") => parts.set(":status", field.text()),
            (Self::Http(parts), b"http.request.line" | b"http.response.line") => {
                if let Some((name, value)) = field.text().split_once(':') {
                    parts.set(name, value.split(['\r', '\n']).collect::<String>().trim().into());
                }
            }
            (Self::Http(parts), b"http.file_data") => parts.body = field.bytes(),
            // A body that has a content coding.
            (Self::Http(parts), b"data") if parts.body.is_empty() => parts.body = field.bytes(),
            (Self::Http2(frame), b"http2.streamid") => frame.stream = field.number(),
            (Self::Http2(frame), b"http2.type") => frame.kind = field.number(),
            (Self::Http2(frame), b"http2.flags") => frame.flags = field.bits(),
            (Self::Http2(frame), b"http2.header.name") => {
                frame.parts.set(&field.text(), String::new())
            }
            (Self::Http2(frame), b"http2.header.value") => {
                frame.parts.fields.last_mut().into_iter().for_each(|last| last.1 = field.text())
            }
            (Self::Http2(frame), b"http2.body.fragments") => frame.is_reassembled = true,
            (Self::Http2(frame), b"http2.data.data") => frame.parts.body = field.bytes(),
            (Self::Sip(bytes), b"raw_sip.line") => bytes.extend(field.bytes()),
            _ => {}
        }
    }
}

impl Parts {
    fn set(&mut self, name: &str, value: String) {
        self.fields.push((name.to_owned(), value));
    }

    pub fn field(&self, name: &str) -> Option<&str> {
        let found = self.fields.iter().find(|(own, _)| own.eq_ignore_ascii_case(name));
        found.map(|(_, value)| value.as_str())
    }
}

/// From seconds with a fraction. Later times than the year 9999 are not taken.
fn microseconds(text: &[u8]) -> Option<u64> {
    let (seconds, fraction) = str::from_utf8(text).ok()?.split_once('.')?;
    let seconds = seconds.parse::<u64>().ok().filter(|seconds| *seconds < 253_000_000_000)?;
    Some(seconds * 1_000_000 + format!("{fraction:0<6.6}").parse::<u64>().ok()?)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;

    fn field(name: &str, value: &[u8]) -> String {
        format!("<field name=\"{name}\" show=\"&lt;\n\" value=\"{}\"/>", hex::encode(value))
    }

    #[test]
    fn a_time_keeps_its_microseconds() {
        assert_eq!(microseconds(b"12.000345678"), Some(12_000_345));
        assert_eq!(microseconds(b"12.5"), Some(12_500_000));
        assert_eq!(microseconds(b"99999999999999999.0"), None);
    }

    proptest! {
        #![proptest_config(Config {
            rng_seed: RngSeed::Fixed(26), failure_persistence: None, cases: 64, ..Config::default()
        })]

        #[test]
        fn the_messages_of_one_frame_keep_their_bytes(bodies: Vec<Vec<u8>>) {
            let message = |body: &Vec<u8>| {
                format!("<proto name=\"http\">{}</proto>", field("http.file_data", body))
            };
            let text = format!("<packet>{}</packet>", bodies.iter().map(message).collect::<String>());
            let packet = Packets::new(text.as_bytes()).next().unwrap().unwrap();
            let read = packet.units.into_iter().filter_map(|unit| match unit {
                Unit::Http(parts) => Some(parts.body),
                _ => None,
            });
            prop_assert_eq!(read.collect::<Vec<_>>(), bodies);
        }

        #[test]
        fn any_value_of_a_field_is_taken(
            name in "num|len|timestamp|ip.src|tcp.flags|tcp.payload|tcp.segment|http.request.line",
            value in "[-0-9a-fx.é]{0,40}",
        ) {
            let text = format!(
                "<packet><proto name=\"tcp\"/><field name=\"tcp.seq\" show=\"1\"/><proto name=\"http\"/>\
                 <field name=\"{name}\" show=\"{value}\" value=\"{value}\"/></packet>"
            );
            prop_assert_eq!(Packets::new(text.as_bytes()).flatten().count(), 1);
        }
    }
}
