//! Writes captures in the pcap format, of TCP connections that a test makes up.

use std::net::{IpAddr, SocketAddr};

/// The link type of Linux cooked captures.
const LINUX_SLL: u32 = 113;
const SEGMENT_BYTES: usize = 1200;

#[derive(Clone)]
pub struct Pcap {
    pub header: Vec<u8>,
    /// Each with its record header.
    pub packets: Vec<Vec<u8>>,
    now_us: u64,
}

pub struct Connection {
    /// The client and the server.
    ends: [SocketAddr; 2],
    next: [u32; 2],
}

impl Pcap {
    pub fn new() -> Self {
        let words = [0xa1b2_c3d4, 0x0004_0002, 0, 0, 262_144, LINUX_SLL];
        let header = words.map(u32::to_le_bytes).concat();
        Self { header, packets: Vec::new(), now_us: 1_700_000_000_000_000 }
    }

    /// Reads what dumpcap has written on this machine.
    pub fn of(bytes: &[u8]) -> Self {
        let (header, mut rest) = bytes.split_at(24);
        let mut packets = Vec::new();
        while let Some(length) = rest.get(8..12) {
            let length = u32::from_ne_bytes(length.try_into().unwrap()) as usize;
            let Some((packet, after)) = rest.split_at_checked(16 + length) else { break };
            packets.push(packet.to_vec());
            rest = after;
        }
        Self { header: header.to_vec(), packets, now_us: 0 }
    }

    pub fn bytes(&self) -> Vec<u8> {
        [&self.header[..], &self.packets.concat()].concat()
    }

    /// The same packets as pcapng, with the statistics of their interface.
    pub fn with_drops(&self, dropped: u32) -> Vec<u8> {
        let block = |kind: u32, words: &[u32], data: &[u8]| {
            let mut body: Vec<_> = words.iter().flat_map(|word| word.to_le_bytes()).collect();
            body.extend(data);
            body.resize(body.len().next_multiple_of(4), 0);
            let length = (body.len() as u32 + 12).to_le_bytes();
            [&kind.to_le_bytes()[..], &length, &body, &length].concat()
        };
        let mut file = block(0x0a0d_0d0a, &[0x1a2b_3c4d, 1, u32::MAX, u32::MAX], b"");
        file.extend(block(1, &[LINUX_SLL, 262_144], b""));
        for packet in &self.packets {
            let word = |at: usize| u32::from_le_bytes(packet[at..at + 4].try_into().unwrap());
            let us = u64::from(word(0)) * 1_000_000 + u64::from(word(4));
            let words = [0, (us >> 32) as u32, us as u32, word(8), word(12)];
            file.extend(block(6, &words, &packet[16..]));
        }
        [file, block(5, &[0, 0, 0, 0x8_0005, dropped, 0, 0], b"")].concat()
    }

    pub fn wait_ms(&mut self, milliseconds: u64) {
        self.now_us += milliseconds * 1000;
    }

    pub fn connect(&mut self, client: &str, server: &str) -> Connection {
        let ends = [client, server].map(|end| end.parse().unwrap());
        let mut connection = Connection { ends, next: [1000, 5000] };
        for (side, flags) in [(0, 0x02), (1, 0x12), (0, 0x10)] {
            self.segment(&mut connection, side, flags, b"");
        }
        connection
    }

    pub fn ask(&mut self, connection: &mut Connection, bytes: impl AsRef<[u8]>) {
        self.send(connection, 0, bytes.as_ref());
    }

    pub fn answer(&mut self, connection: &mut Connection, bytes: impl AsRef<[u8]>) {
        self.send(connection, 1, bytes.as_ref());
    }

    pub fn close(&mut self, mut connection: Connection) {
        for (side, flags) in [(0, 0x11), (1, 0x11), (0, 0x10)] {
            self.segment(&mut connection, side, flags, b"");
        }
    }

    pub fn datagram(&mut self, from: &str, to: &str, bytes: &[u8]) {
        let ends: [SocketAddr; 2] = [from, to].map(|end| end.parse().unwrap());
        let head = [ends[0].port(), ends[1].port(), 8 + bytes.len() as u16, 0];
        self.packet(ends, 17, &[&head.map(u16::to_be_bytes).concat(), bytes].concat());
    }

    fn send(&mut self, connection: &mut Connection, side: usize, bytes: &[u8]) {
        bytes.chunks(SEGMENT_BYTES).for_each(|piece| self.segment(connection, side, 0x18, piece));
        self.segment(connection, 1 - side, 0x10, b"");
    }

    fn segment(&mut self, connection: &mut Connection, side: usize, flags: u8, bytes: &[u8]) {
        let ends = [connection.ends[side], connection.ends[1 - side]];
        let acknowledged = if flags & 0x10 == 0 { 0 } else { connection.next[1 - side] };
        let segment = [
            &ends.map(|end| end.port().to_be_bytes()).concat()[..],
            &[connection.next[side], acknowledged].map(u32::to_be_bytes).concat(),
            &[0x50, flags, 0xff, 0xff, 0, 0, 0, 0],
            bytes,
        ];
        connection.next[side] += bytes.len() as u32 + u32::from(flags & 0x03 != 0);
        self.packet(ends, 6, &segment.concat());
    }

    fn packet(&mut self, ends: [SocketAddr; 2], protocol: u8, bytes: &[u8]) {
        let length = |more: usize| ((bytes.len() + more) as u16).to_be_bytes();
        let (kind, head) = match ends.map(|end| end.ip()) {
            [IpAddr::V4(from), IpAddr::V4(to)] => {
                let start = [&[0x45, 0][..], &length(20), &[0, 0, 0x40, 0, 64, protocol, 0, 0]];
                ([0x08, 0x00], [&start.concat()[..], &from.octets(), &to.octets()].concat())
            }
            [IpAddr::V6(from), IpAddr::V6(to)] => {
                let start = [&[0x60, 0, 0, 0][..], &length(0), &[protocol, 64]];
                ([0x86, 0xdd], [&start.concat()[..], &from.octets(), &to.octets()].concat())
            }
            _ => panic!("{ends:?} are of two families"),
        };
        let frame = [&[0, 0, 0, 1, 0, 6, 0, 0, 0, 0, 0, 0, 0, 0][..], &kind, &head, bytes].concat();
        self.now_us += 100;
        let (time, size) = ([self.now_us / 1_000_000, self.now_us % 1_000_000], frame.len() as u64);
        let record = [time[0], time[1], size, size].map(|word| (word as u32).to_le_bytes());
        self.packets.push([record.concat(), frame].concat());
    }
}
