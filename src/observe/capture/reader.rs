//! Turns packets into traffic. It keeps the messages about groups, and a little for each connection.

use std::collections::{BTreeSet, HashMap, VecDeque};

use super::connection::Connection;
use super::http::{Lost, Place};
use super::pdml::{Packet, SYN, Segment, Unit};
use super::sip;
use super::traffic::{BlindSpot, Blindness, Moment, Traffic};

/// tshark does not show a message with a longer body, unless that is XML.
pub const LARGEST_OTHER_BODY: u64 = 32 * 1024;

/// How many frames are remembered, to tell when a message of several frames began.
const RECENT_FRAMES: usize = 4096;

#[derive(Default)]
pub struct Reader {
    traffic: Traffic,
    connections: HashMap<u64, Connection>,
    recent: VecDeque<Moment>,
    /// The ports on which HTTP began, and tshark did not see that.
    missed_ports: BTreeSet<u16>,
    /// How many frames that open a connection came once, and how many came again.
    openings: [u64; 2],
}

impl Reader {
    pub fn add(&mut self, mut packet: Packet) {
        let (Some(ends), at) = (packet.ends(), packet.at) else { return };
        let traffic = &mut self.traffic;
        traffic.first_us = if self.recent.is_empty() { at.us } else { traffic.first_us.min(at.us) };
        traffic.last_us = traffic.last_us.max(at.us);
        self.recent.truncate(RECENT_FRAMES);
        self.recent.push_front(at);
        packet.units.retain(|unit| match unit {
            Unit::Http(parts) => parts.field(":method").or(parts.field(":status")).is_some(),
            _ => true,
        });
        if let Some(segment) = packet.tcp.take() {
            return self.add_segment(packet, &segment, ends);
        }
        for unit in packet.units {
            if let Unit::Sip(bytes) = unit
                && (packet.is_cut || sip::add(&bytes, ends, at, traffic).is_err())
            {
                let (since_us, until_us, cause) = (at.us, at.us, Blindness::Gap);
                let spot = BlindSpot { ends, since_us, until_us, frame: at.frame, cause };
                traffic.blind_spots.push(spot);
            }
        }
    }

    fn add_segment(&mut self, packet: Packet, segment: &Segment, ends: [std::net::SocketAddr; 2]) {
        let (at, traffic) = (packet.at, &mut self.traffic);
        let is_opening = segment.flags & SYN != 0;
        // What comes after the end of a connection does not begin another.
        if !is_opening && segment.length == 0 && !self.connections.contains_key(&segment.stream) {
            return;
        }
        let connection = (self.connections.entry(segment.stream))
            .or_insert_with(|| Connection::new(ends, at, segment));
        let side = connection.side_of(ends[0]);
        let is_copy = (is_opening || !packet.units.is_empty()) && connection.is_copy(side, segment);
        self.openings[usize::from(is_copy)] += u64::from(is_opening);
        if is_copy {
            return;
        }
        if packet.units.is_empty() && is_unknown_to_tshark(&segment.start) {
            self.missed_ports.insert(ends[1].port());
        }
        connection.is_tls |= packet.is_tls;
        connection.begin_frame(side, at, segment, packet.is_cut);
        let first = packet.first_frame.unwrap_or(at.frame);
        let began_us = self.recent.iter().find(|one| one.frame <= first).map_or(0, |one| one.us);
        let (is_tls, acknowledged) = (connection.is_tls, segment.acknowledged);
        let place = Place { ends, is_tls, at, began_us, acknowledged };
        let earlier_hops = traffic.hops.len();
        for unit in packet.units.into_iter().filter(|_| !packet.is_cut) {
            if add_unit(unit, side, place, connection, traffic).is_err() {
                connection.note_loss(at, traffic);
            }
        }
        connection.hops.extend(earlier_hops..traffic.hops.len());
        if connection.end_frame(side, at, segment, traffic)
            && let Some(connection) = self.connections.remove(&segment.stream)
        {
            connection.close(at.us, traffic);
        }
    }

    /// Also returns the ports on which tshark has not recognised HTTP.
    pub fn finish(mut self) -> (Traffic, BTreeSet<u16>) {
        self.connections.into_values().for_each(|open| open.close(u64::MAX, &mut self.traffic));
        self.traffic.blind_spots.sort_by_key(|spot| spot.frame);
        self.traffic.hops.sort_by_key(|hop| hop.asked);
        let [once, again] = self.openings;
        self.traffic.has_copies = again > 0 && again * 2 >= once;
        (self.traffic, self.missed_ports)
    }
}

/// Whether a client's first bytes are the preface of HTTP/2, or a part of a request's first line.
fn is_unknown_to_tshark(start: &[u8]) -> bool {
    let may_start = |word: &[u8]| start.iter().zip(word).all(|(one, other)| one == other);
    let is_request = [&b"POST /"[..], b"DELETE /", b"GET /", b"PUT /"].into_iter().any(may_start);
    !start.is_empty() && (may_start(b"PRI * HTTP/2.0") || is_request && !start.contains(&b'\n'))
}

fn add_unit(
    unit: Unit,
    side: usize,
    place: Place,
    connection: &mut Connection,
    traffic: &mut Traffic,
) -> Result<(), Lost> {
    match unit {
        Unit::Http(parts) => {
            let method = parts.field(":method");
            // What passes through a tunnel may still be unreadable.
            if method == Some("CONNECT") {
                connection.opens_tunnel = true;
            } else if !std::mem::take(&mut connection.opens_tunnel) {
                connection.note_message(side, method.is_some(), place.at, traffic);
            }
            let got = connection.waiting.acknowledged().map(|old| place.acknowledged.abs_diff(old));
            // This is no pipelining: the last response was lost, or was too large to be shown.
            if method.is_some()
                && (std::mem::take(&mut connection.is_unsure) || got > Some(LARGEST_OTHER_BODY))
            {
                connection.waiting.lose_order();
            }
            connection.waiting.add(parts, place, &mut traffic.hops)
        }
        Unit::Http2(frame) => {
            connection.note_message(
                side,
                frame.parts.field(":method").is_some(),
                place.at,
                traffic,
            );
            connection.waiting.add_frame(frame, place, &mut traffic.hops)
        }
        Unit::Sip(bytes) => {
            connection.note_message(side, false, place.at, traffic);
            sip::add(&bytes, place.ends, place.at, traffic)
        }
    }
}
