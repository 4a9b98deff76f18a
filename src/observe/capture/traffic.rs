//! What a capture holds.

use std::net::SocketAddr;

use indexmap::IndexMap;

use crate::protocol::sip;
use crate::results::{Request, Response};

/// Time comes first, since a capture of several interfaces does not store its frames in order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Moment {
    /// Microseconds since 1970.
    pub us: u64,
    pub frame: u64,
}

#[derive(Default)]
pub struct Traffic {
    pub hops: Vec<Hop>,
    /// The transactions of the event package xcap-diff, by Call-ID.
    pub dialogs: IndexMap<String, Dialog>,
    pub blind_spots: Vec<BlindSpot>,
    /// The times of the first and the last frame that tshark has shown.
    pub first_us: u64,
    pub last_us: u64,
    pub has_copies: bool,
    /// How many packets the file says were dropped. It does not say when.
    pub dropped: u64,
    /// What tshark said, if it could not read the file to its end.
    pub breaks_off: Option<String>,
}

/// An HTTP request and its answer, on one connection.
pub struct Hop {
    pub from: SocketAddr,
    pub to: SocketAddr,
    pub asked: Moment,
    /// Its URI is absolute.
    pub request: Request,
    pub answer: Answer,
    /// When its connection began to close, if the capture shows that.
    pub closed_us: Option<u64>,
}

pub enum Answer {
    /// `began_us` is no later than its first byte, and `at` is its last.
    Given {
        response: Response,
        began_us: u64,
        at: Moment,
    },
    /// The connection or the stream was seen to end without one.
    Never(Moment),
    Unknown,
}

#[derive(Default)]
pub struct Dialog {
    pub transactions: Vec<Transaction>,
    /// Whether a response shows that a request is missing.
    pub lacks_request: bool,
}

/// A SIP request and its final response, each from as near to its sender as the capture gets.
pub struct Transaction {
    pub from: SocketAddr,
    pub to: SocketAddr,
    pub asked: Moment,
    pub request: sip::Message,
    pub response: Option<(sip::Message, Moment)>,
}

/// A time in which messages may have passed unseen between two addresses.
pub struct BlindSpot {
    pub ends: [SocketAddr; 2],
    pub since_us: u64,
    pub until_us: u64,
    /// The frame that shows it.
    pub frame: u64,
    pub cause: Blindness,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Blindness {
    /// Packets are missing or cut, or a message cannot be decoded.
    Gap,
    /// The start of the connection is not in the capture.
    Midway,
    Encrypted,
    /// The connection failed, or carried nothing that tshark takes for HTTP or SIP.
    Unread,
}

impl Hop {
    pub fn response(&self) -> Option<&Response> {
        if let Answer::Given { response, .. } = &self.answer { Some(response) } else { None }
    }

    pub fn status(&self) -> Option<u16> {
        self.response().map(|response| response.status)
    }

    pub fn succeeded(&self) -> bool {
        matches!(self.status(), Some(200..=299))
    }

    pub fn ended(&self) -> Option<Moment> {
        match self.answer {
            Answer::Given { at, .. } | Answer::Never(at) => Some(at),
            Answer::Unknown => None,
        }
    }
}

impl Traffic {
    /// Whether a message to or from one of these addresses may have passed unseen in this time.
    pub fn is_blind(&self, addresses: &[SocketAddr], since_us: u64, until_us: u64) -> bool {
        self.dropped > 0
            || self.blind_spots.iter().any(|spot| {
                spot.since_us <= until_us
                    && since_us <= spot.until_us
                    && spot.ends.iter().any(|end| addresses.contains(end))
            })
    }
}
