//! Follows one TCP connection, to tell where the capture is blind to it.

use std::net::SocketAddr;

use super::http::Waiting;
use super::pdml::{FIN, RST, SYN, Segment};
use super::traffic::{BlindSpot, Blindness, Moment, Traffic};

/// What a TLS alert at the end of a connection may take.
const FAREWELL_BYTES: u64 = 48;

/// A connection without its start may have lost that in a gap of this length.
const BEFORE_FIRST_US: u64 = 2_000_000;

pub struct Connection {
    /// The sender of its first frame, and the other end. Each list of two has this order.
    ends: [SocketAddr; 2],
    first: Moment,
    last_us: u64,
    has_start: bool,
    is_heard: [bool; 2],
    has_data: bool,
    has_finished: [bool; 2],
    gaps: [Option<Gap>; 2],
    /// Sequence number, flags and length of the last frames, by which a copy is known.
    recent: [[u64; 3]; 4],
    pub is_tls: bool,
    /// Whether a CONNECT waits for its response.
    pub opens_tunnel: bool,
    /// Whether tshark has read a message on it.
    is_read: bool,
    /// The side that sends the requests.
    client: usize,
    /// Whether the queue of requests may be out of step with the responses.
    pub is_unsure: bool,
    pub waiting: Waiting,
    /// The indexes of its hops, until it begins to close.
    pub hops: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Gap {
    since_us: u64,
    frame: u64,
    /// Whether the receiver got what the capture lacks. Otherwise it may still be sent again.
    is_final: bool,
}

impl Connection {
    pub fn new(ends: [SocketAddr; 2], first: Moment, segment: &Segment) -> Self {
        Self {
            ends,
            first,
            last_us: first.us,
            has_start: segment.flags & SYN != 0,
            is_heard: [false; 2],
            has_data: false,
            has_finished: [false; 2],
            gaps: [None; 2],
            recent: [[u64::MAX; 3]; 4],
            is_tls: false,
            opens_tunnel: false,
            is_read: false,
            client: 0,
            is_unsure: false,
            waiting: Waiting::default(),
            hops: Vec::new(),
        }
    }

    pub fn side_of(&self, sender: SocketAddr) -> usize {
        usize::from(sender != self.ends[0])
    }

    pub fn is_copy(&mut self, side: usize, segment: &Segment) -> bool {
        let mark = [segment.sequence, segment.flags << 1 | side as u64, segment.length];
        let is_copy = self.recent.contains(&mark);
        if !is_copy {
            self.recent.rotate_right(1);
            self.recent[0] = mark;
        }
        is_copy
    }

    /// Notes the losses that a frame shows.
    pub fn begin_frame(&mut self, side: usize, at: Moment, segment: &Segment, is_cut: bool) {
        self.is_heard[side] = true;
        self.has_data |= segment.length > 0;
        for (side, is_there, is_final) in [
            (side, segment.follows_gap, false),
            (side, is_cut && segment.length > 0, true),
            (1 - side, segment.acknowledges_unseen && self.is_heard[1 - side], true),
        ] {
            if is_there {
                let new = Gap { since_us: self.last_us, frame: at.frame, is_final };
                self.gaps[side].get_or_insert(new).is_final |= is_final;
                self.is_unsure = true;
            }
            if is_there && is_final {
                self.waiting.lose_order();
            }
        }
    }

    /// tshark has read a message from this side, so any gap in that direction is over.
    pub fn note_message(&mut self, side: usize, is_request: bool, at: Moment, to: &mut Traffic) {
        self.is_read = true;
        self.client = if is_request { side } else { self.client };
        if let Some(gap) = self.gaps[side].take().filter(|gap| gap.is_final) {
            self.add_spot(gap.since_us, at.us, gap.frame, Blindness::Gap, to);
        }
    }

    pub fn note_loss(&mut self, at: Moment, to: &mut Traffic) {
        self.is_unsure = true;
        let cause = if self.has_start { Blindness::Gap } else { Blindness::Midway };
        self.add_spot(self.last_us, at.us, at.frame, cause, to);
    }

    /// Returns whether the connection is over.
    pub fn end_frame(&mut self, side: usize, at: Moment, sent: &Segment, to: &mut Traffic) -> bool {
        self.last_us = at.us;
        self.has_finished[side] |= sent.flags & FIN != 0;
        let is_reset = sent.flags & RST != 0;
        if is_reset || self.has_finished.contains(&true) {
            self.hops.drain(..).for_each(|hop| to.hops[hop].closed_us = Some(at.us));
        }
        // A client may close its half and still read, so only the server's end, or a reset, is one.
        let is_last = is_reset || sent.flags & FIN != 0 && side != self.client;
        if is_last && self.is_heard == [true; 2] && self.gaps.iter().all(Option::is_none) {
            let from_server = if side == self.client { sent.acknowledged } else { sent.sequence };
            let room = if self.is_tls { FAREWELL_BYTES } else { 0 };
            let is_silent = |before| (before..=before + room).contains(&from_server);
            self.waiting.end(at, self.waiting.acknowledged().is_some_and(is_silent), &mut to.hops);
        }
        is_reset || self.has_finished == [true; 2]
    }

    pub fn close(self, until_us: u64, to: &mut Traffic) {
        let Moment { us, frame } = self.first;
        if !self.has_data && self.gaps.iter().all(Option::is_none) {
            // It hides nothing, but may have been made for a request that then could not be sent.
            let until_us = if self.is_heard == [true; 2] { us } else { self.last_us };
            return self.add_spot(us, until_us, frame, Blindness::Unread, to);
        } else if !self.is_read {
            let cause = if self.is_tls { Blindness::Encrypted } else { Blindness::Unread };
            return self.add_spot(us, until_us, frame, cause, to);
        } else if self.is_heard != [true; 2] && self.has_start {
            self.add_spot(us, until_us, frame, Blindness::Gap, to);
        } else if !self.has_start {
            self.add_spot(us.saturating_sub(BEFORE_FIRST_US), us, frame, Blindness::Midway, to);
        }
        for gap in self.gaps.iter().flatten() {
            self.add_spot(gap.since_us, until_us, gap.frame, Blindness::Gap, to);
        }
    }

    fn add_spot(
        &self,
        since_us: u64,
        until_us: u64,
        frame: u64,
        cause: Blindness,
        to: &mut Traffic,
    ) {
        to.blind_spots.push(BlindSpot { ends: self.ends, since_us, until_us, frame, cause });
    }
}
