//! Reads the counts of dropped packets from the interface statistics that end a pcapng file.

use std::io::{self, Read, Seek, SeekFrom};

const SECTION_HEADER: [u8; 4] = [0x0a, 0x0d, 0x0d, 0x0a];
const INTERFACE_STATISTICS: u64 = 5;
/// The options `isb_ifdrop` and `isb_osdrop`.
const DROPS: [u64; 2] = [5, 7];
/// The type, length, interface and time of a block of statistics.
const BEFORE_OPTIONS: usize = 20;
const TAIL_BYTES: u64 = 1 << 16;

/// A file of another format, or one that is cut short, records none.
pub fn recorded_in(mut file: impl Read + Seek) -> io::Result<u64> {
    let (mut start, mut tail) = ([0; 12], Vec::new());
    file.read_exact(&mut start)?;
    if !start.starts_with(&SECTION_HEADER) {
        return Ok(0);
    }
    let size = file.seek(SeekFrom::End(0))?;
    file.seek(SeekFrom::Start(size.saturating_sub(TAIL_BYTES)))?;
    file.take(TAIL_BYTES).read_to_end(&mut tail)?;
    let order = ByteOrder { is_big: start[8] == 0x1a };
    let (mut rest, mut dropped) = (&tail[..], 0_u64);
    while let Some((before, block)) = order.split_off_statistics(rest) {
        let mut options = &block[BEFORE_OPTIONS..block.len() - 4];
        while let Some((code, value, after)) = order.first_option(options) {
            if DROPS.contains(&code) && value.len() == 8 {
                dropped = dropped.saturating_add(order.number(value));
            }
            options = after;
        }
        rest = before;
    }
    Ok(dropped)
}

#[derive(Clone, Copy)]
struct ByteOrder {
    is_big: bool,
}

impl ByteOrder {
    fn number(self, bytes: &[u8]) -> u64 {
        let add = |sum: u64, byte: &u8| sum << 8 | u64::from(*byte);
        if self.is_big { bytes.iter().fold(0, add) } else { bytes.iter().rev().fold(0, add) }
    }

    /// Each block ends with its length, so a file can be read from its end.
    fn split_off_statistics(self, bytes: &[u8]) -> Option<(&[u8], &[u8])> {
        let length = usize::try_from(self.number(bytes.last_chunk::<4>()?)).ok()?;
        let (before, block) = bytes.split_at(bytes.len().checked_sub(length)?);
        (length >= BEFORE_OPTIONS + 4 && self.number(&block[..4]) == INTERFACE_STATISTICS)
            .then_some((before, block))
    }

    /// Returns its code, its value and the options after it.
    fn first_option(self, options: &[u8]) -> Option<(u64, &[u8], &[u8])> {
        let (head, rest) = options.split_at_checked(4)?;
        let length = usize::try_from(self.number(&head[2..])).ok()?;
        let (padded, after) = rest.split_at_checked(length.next_multiple_of(4))?;
        Some((self.number(&head[..2]), &padded[..length], after))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn drops_are_summed_and_no_damage_panics() {
        let section = [0x0a0d_0d0a, 28, 0x1a2b_3c4d, 0x1_0000, 0, 0, 28];
        let statistics = [5, 48, 0, 0, 0, 0x4_0008, 0, 900, 0x5_0008, 0, 3, 48];
        let words = [&section[..], &statistics, &statistics].concat();
        let file: Vec<_> = words.into_iter().flat_map(u32::to_be_bytes).collect();
        let read = |bytes: &[u8]| recorded_in(io::Cursor::new(bytes)).ok();
        assert_eq!(read(&file), Some(6));
        for place in 0..file.len() {
            assert_ne!(read(&file[..place]), Some(6));
            for byte in 0..=u8::MAX {
                assert!(read(&[&file[..place], &[byte], &file[place + 1..]].concat()).is_some());
            }
        }
    }
}
