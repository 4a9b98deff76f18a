//! `observe` on 1 GB of mostly other traffic, against tshark alone. It needs Linux and tshark.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../tests/commands/observe/pcap.rs"]
mod pcap;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../tests/commands/observe/wire.rs"]
mod wire;

use std::io::Write;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use crate::measure::verdict;
use crate::support::Folder;

/// Names another size of the capture, in MB.
const SIZE: &str = "OBSERVE_MEGABYTES";

/// Notes the arguments of tshark, so that it can be timed alone with the same.
const SPY: &str =
    "#!/bin/sh\nprintf '%s\\0' \"$@\" > arguments\nPATH=${PATH#*:} exec tshark \"$@\"\n";

pub fn large_capture() {
    let megabytes = std::env::var(SIZE).map_or(1000, |size| size.parse().unwrap());
    let folder = Folder::new();
    let rounds = write_capture(&folder, megabytes);
    folder.write("spy/tshark", SPY);
    folder.program("chmod", "+x spy/tshark").status().unwrap();
    let path = format!("{}:{}", folder.path("spy").display(), std::env::var("PATH").unwrap());
    let (seconds, own_megabytes) = watch(folder.command("observe large.pcap").env("PATH", path));
    assert_eq!(folder.cases().len(), 2 * rounds);
    let arguments = folder.read("arguments");
    let (alone, _) = watch(folder.program("tshark", "").args(arguments.split_terminator('\0')));
    let (listing, _) = watch(&mut folder.program("tshark", "-n -r large.pcap"));
    println!(
        "  {megabytes} MB with {} procedures: {seconds:.1} s, {own_megabytes:.0} MB of our own\n  \
         tshark alone, with the same arguments: {alone:.1} s, so {:.2} times that  {}\n  \
         tshark listing the packets: {listing:.1} s, so {:.2} times that",
        2 * rounds,
        seconds / alone,
        verdict(own_megabytes <= 200.0 && seconds <= 1.5 * alone),
        seconds / listing,
    );
}

/// Each round has one formation and its tear down, and 10 MB of voice, bulk transfers and web pages.
fn write_capture(folder: &Folder, megabytes: usize) -> usize {
    let (mut pcap, mut random) = (pcap::Pcap::new(), fastrand::Rng::with_seed(26));
    let mut file = std::fs::File::create(folder.path("large.pcap")).unwrap();
    file.write_all(&pcap.header).unwrap();
    let noise: Vec<u8> = std::iter::repeat_with(|| random.u8(..)).take(3_000_000).collect();
    let rounds = megabytes.div_ceil(10);
    for round in 0..rounds {
        let from = |host: u8| format!("10.0.0.{host}:{}", 10_000 + round);
        let mut client = pcap.connect(&from(3), "10.0.0.1:8001");
        let mut partner = pcap.connect(&from(1), "10.0.0.2:8002");
        wire::Regroup::new(&format!("n{round}")).play(&mut pcap, &mut client, &mut partner);
        for piece in noise.chunks(1000) {
            pcap.datagram(&from(4), "10.0.0.5:40000", &[&[0x80, 0x60], piece].concat());
        }
        let (mut bulk, mut web) =
            (pcap.connect(&from(6), "10.0.0.7:9999"), pcap.connect(&from(8), "10.0.0.9:80"));
        pcap.answer(&mut bulk, &noise);
        for size in [1_000_000; 3].into_iter().chain([2000; 20]) {
            let head = format!("HTTP/1.1 200 OK\r\nContent-Length: {size}\r\n\r\n");
            pcap.ask(&mut web, wire::request("GET", "/file", "Host: web.test\r\n", ""));
            pcap.answer(&mut web, [head.as_bytes(), &noise[..size]].concat());
        }
        [client, partner, bulk, web].into_iter().for_each(|connection| pcap.close(connection));
        file.write_all(&std::mem::take(&mut pcap.packets).concat()).unwrap();
    }
    rounds
}

/// The seconds and the peak size of one process. `measure` would count its children too.
fn watch(command: &mut Command) -> (f64, f64) {
    let (began, mut kilobytes) = (Instant::now(), 0.0);
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    while child.try_wait().unwrap().is_none() {
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id()));
        let status = status.unwrap_or_default();
        let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"));
        kilobytes = peak.map_or(kilobytes, |peak| peak.trim().parse().unwrap());
        std::thread::sleep(Duration::from_millis(5));
    }
    assert!(child.wait().unwrap().success(), "{command:?}");
    (began.elapsed().as_secs_f64(), kilobytes * 1.024 / 1000.0)
}
