//! Captures of sound parties that lack packets, or have them twice. None may give a finding.

use std::collections::BTreeSet;

use super::pcap::Pcap;
use super::wire::Regroup;
use super::{about, findings};
use crate::support::Folder;

/// A formation and its tear down, between hosts of their own.
fn sound(number: usize) -> Vec<Vec<u8>> {
    let mut pcap = Pcap::new();
    pcap.wait_ms(number as u64 * 20_000);
    let at = |host: u8, port: u16| format!("10.{}.{}.{host}:{port}", number / 256, number % 256);
    let mut client = pcap.connect(&at(3, 40_000), &at(1, 8001));
    let mut partner = pcap.connect(&at(1, 40_001), &at(2, 8002));
    Regroup::new(&format!("n{number}")).play(&mut pcap, &mut client, &mut partner);
    [client, partner].into_iter().for_each(|connection| pcap.close(connection));
    pcap.packets
}

/// One capture with a copy of the sound traffic for each packet, which `damage` is done to.
fn observe(
    step: usize,
    damage: impl Fn(&mut Vec<Vec<u8>>, usize),
) -> (Folder, crate::support::Ran) {
    let (folder, mut pcap) = (Folder::new(), Pcap::new());
    for place in (0..sound(0).len()).step_by(step) {
        let mut packets = sound(place);
        damage(&mut packets, place);
        pcap.packets.extend(packets);
    }
    folder.write("a.pcap", pcap.bytes());
    let ran = folder.run("observe a.pcap");
    assert_eq!(findings(&folder.cases()), BTreeSet::new());
    (folder, ran)
}

#[test]
#[ignore = "needs tshark"]
fn a_capture_may_begin_anywhere() {
    let (_, ran) = observe(2, |packets, place| drop(packets.drain(..place)));
    ran.exits(0).says("begins in the middle").says("the client's request");
}

#[test]
#[ignore = "needs tshark"]
fn a_capture_may_end_anywhere() {
    let (_, ran) = observe(2, |packets, place| packets.truncate(place));
    ran.exits(3).says("the capture has no answer to the formation");
}

#[test]
#[ignore = "needs tshark"]
fn any_packets_may_be_missing() {
    for (step, count) in [(1, 1), (3, 7)] {
        let (_, ran) = observe(step, |packets, place| {
            packets.drain(place..packets.len().min(place + count));
        });
        ran.exits(3).says("gaps, where packets are missing");
    }
}

#[test]
#[ignore = "needs tshark"]
fn a_packet_may_be_cut() {
    let (_, ran) = observe(3, |packets, place| {
        let length = packets[place].len().min(16 + 200);
        packets[place].truncate(length);
        packets[place][8..12].copy_from_slice(&(length as u32 - 16).to_le_bytes());
    });
    ran.exits(3).says("where packets are missing or cut");
}

#[test]
#[ignore = "needs tshark"]
fn packets_may_come_twice_or_out_of_order_and_the_file_may_break_off() {
    let (folder, mut pcap) = (Folder::new(), Pcap::new());
    let mut packets = sound(0);
    // These are the two halves of the client's first request.
    packets.swap(6, 7);
    pcap.packets = packets.into_iter().flat_map(|packet| [packet.clone(), packet]).collect();
    let bytes = pcap.bytes();
    folder.write("a.pcap", &bytes[..bytes.len() - 9]);
    folder.run("observe a.pcap").exits(0).says("holds packets twice").says("cut short");
    let cases = folder.cases();
    let counts =
        about(&cases, "n0").into_iter().map(|case| case["exchanges"].as_array().unwrap().len());
    assert_eq!(counts.collect::<Vec<_>>(), [5, 3]);
}

#[test]
#[ignore = "needs tshark"]
fn a_lost_connection_is_a_gap_if_the_file_records_drops() {
    let (folder, mut pcap, group) = (Folder::new(), Pcap::new(), Regroup::new("lost"));
    let mut client = pcap.connect("10.0.0.3:40000", "10.0.0.1:8001");
    let mut partner = pcap.connect("10.0.0.1:40001", "10.0.0.2:8002");
    pcap.ask(&mut client, group.formation());
    group.call(&mut pcap, &mut partner, "notification");
    pcap.answer(&mut client, group.formed());
    folder.write("a.pcapng", pcap.with_drops(0));
    folder.run("observe a.pcapng").exits(1).says("formation.check.sent");
    folder.write("a.pcapng", pcap.with_drops(12));
    folder.run("observe a.pcapng").exits(3).says("dropped while capturing (12 in all)");
}
