//! Starts tshark, and streams its output.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{self, BufReader, Read, Seek};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::drops;
use super::pdml::{self, Packets};
use super::reader::{LARGEST_OTHER_BODY, Reader};
use super::traffic::Traffic;
use crate::protocol::limits::BODY_BYTES;

/// These hold whatever the user has set in Wireshark.
const PREFERENCES: [&str; 18] = [
    "tcp.try_heuristic_first:TRUE",
    "udp.try_heuristic_first:TRUE",
    "tcp.check_checksum:FALSE",
    "tcp.analyze_sequence_numbers:TRUE",
    "tcp.relative_sequence_numbers:TRUE",
    "tcp.desegment_tcp_streams:TRUE",
    "tcp.reassemble_out_of_order:TRUE",
    "tcp.calculate_timestamps:FALSE",
    "tcp.track_bytes_in_flight:FALSE",
    "tls.desegment_ssl_records:TRUE",
    "tls.desegment_ssl_application_data:TRUE",
    "http.desegment_headers:TRUE",
    "http.desegment_body:TRUE",
    "http.dechunk_body:TRUE",
    "http.decompress_body:FALSE",
    "sip.desegment_headers:TRUE",
    "sip.desegment_body:TRUE",
    "sip.display_raw_text:TRUE",
];

/// Bodies are taken as bytes, so tshark need not look into them.
const UNUSED_PROTOCOLS: [&str; 4] = ["xml", "json", "mime_multipart", "data-text-lines"];

#[derive(Debug, thiserror::Error)]
pub enum CaptureError {
    #[error("{}: cannot be read: {cause}", .path.display())]
    Unreadable { path: PathBuf, cause: io::Error },
    #[error("{}: is no capture; give a pcap or pcapng file ({cause})", .path.display())]
    NoCapture { path: PathBuf, cause: String },
    #[error(
        "`observe` needs the program tshark, and there is none on the PATH. On Debian or Ubuntu, \
         run `sudo apt-get install tshark`; elsewhere, install Wireshark 4.0 or later"
    )]
    NoTshark,
    #[error("tshark failed: {0}")]
    Tshark(String),
}

pub fn read(capture: &Path, keylog: Option<&Path>) -> Result<Traffic, CaptureError> {
    keylog.map(size_of).transpose()?;
    if size_of(capture)? == 0 {
        return Err(CaptureError::NoCapture { path: capture.into(), cause: "it is empty".into() });
    }
    // tshark does not recognise HTTP/2 without TLS by its content. Told that every port has HTTP,
    // it would be slow on other traffic. So the first reading finds the ports for a second.
    let traffic = match read_once(capture, keylog, &BTreeSet::new())? {
        (traffic, ports) if ports.is_empty() => traffic,
        (_, ports) => read_once(capture, keylog, &ports)?.0,
    };
    let dropped = File::open(capture).and_then(drops::recorded_in);
    Ok(Traffic { dropped: dropped.unwrap_or_default(), ..traffic })
}

fn size_of(path: &Path) -> Result<u64, CaptureError> {
    let size = || match path.metadata()? {
        about if about.is_file() => File::open(path).map(|_| about.len()),
        _ => Err(io::Error::other("it is not a regular file")),
    };
    size().map_err(|cause| CaptureError::Unreadable { path: path.into(), cause })
}

/// Also returns the ports on which tshark has not recognised HTTP.
fn read_once(
    capture: &Path,
    keylog: Option<&Path>,
    http_ports: &BTreeSet<u16>,
) -> Result<(Traffic, BTreeSet<u16>), CaptureError> {
    let failed = |error: io::Error| CaptureError::Tshark(error.to_string());
    let mut errors = tempfile::tempfile().map_err(failed)?;
    let mut command = command(capture, keylog, http_ports);
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(errors.try_clone().map_err(failed)?);
    let mut child = command.spawn().map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => CaptureError::NoTshark,
        _ => failed(error),
    })?;
    let output = child.stdout.take().ok_or_else(|| failed(io::ErrorKind::BrokenPipe.into()))?;
    let mut packets = Packets::new(BufReader::with_capacity(1 << 16, output));
    let mut reader = Reader::default();
    let read = packets.by_ref().try_for_each(|packet| packet.map(|packet| reader.add(packet)));
    let has_begun = packets.has_begun();
    // With its output closed, tshark ends even if it had more to say.
    drop(packets);
    let status = child.wait().map_err(failed)?;
    let complaint = last_words(&mut errors).unwrap_or_else(|| status.to_string());
    read.map_err(|error| CaptureError::Tshark(format!("its output cannot be read: {error}")))?;
    let (mut traffic, ports) = reader.finish();
    match status.code() {
        Some(0) if packets_are_plausible(&traffic, capture) => {}
        Some(0) => {
            let cause = "it holds no network packets".into();
            return Err(CaptureError::NoCapture { path: capture.into(), cause });
        }
        // 1 is for a wrong call, and no code for a crash.
        Some(1) | None => return Err(CaptureError::Tshark(complaint)),
        Some(_) if has_begun => traffic.breaks_off = Some(complaint),
        Some(_) => {
            return Err(CaptureError::NoCapture { path: capture.into(), cause: complaint });
        }
    }
    Ok((traffic, ports))
}

/// tshark also opens files such as JSON, XML and pictures. So a file that has shown no packet must
/// start as pcap, pcapng or gzip does.
fn packets_are_plausible(traffic: &Traffic, capture: &Path) -> bool {
    let mut start = [0; 4];
    let is_read = File::open(capture).and_then(|mut file| file.read_exact(&mut start)).is_ok();
    let is_known = matches!(
        start,
        [0xa1, 0xb2, ..] | [.., 0xb2, 0xa1] | [0x0a, 0x0d, 0x0d, 0x0a] | [0x1f, 0x8b, ..]
    );
    traffic.last_us > 0 || is_read && is_known
}

fn last_words(errors: &mut File) -> Option<String> {
    let mut text = Vec::new();
    errors.rewind().and_then(|()| errors.take(1 << 16).read_to_end(&mut text)).ok()?;
    let text = String::from_utf8_lossy(&text);
    let own = text.rsplit_once("tshark: ").map_or(&*text, |(_, own)| own);
    Some(own.split_whitespace().collect::<Vec<_>>().join(" ")).filter(|words| !words.is_empty())
}

fn command(capture: &Path, keylog: Option<&Path>, http_ports: &BTreeSet<u16>) -> Command {
    let mut command = Command::new("tshark");
    // A file named `-` is not the standard input.
    command.args(["-n", "-r"]).arg(Path::new(".").join(capture));
    command.args(["-T", "pdml", "-j", pdml::OPENED, "-Y", &filter()]);
    command.args(PREFERENCES.iter().flat_map(|preference| ["-o", preference]));
    command.args(UNUSED_PROTOCOLS.iter().flat_map(|name| ["--disable-protocol", name]));
    // Inside TLS, tshark recognises HTTP by its content, and SIP only by its port.
    command.args(["-d", "tls.port==1-65535,sip"]);
    for port in http_ports {
        command.args(["-d", &format!("tcp.port=={port},http")]);
    }
    if let Some(keylog) = keylog {
        let mut preference = std::ffi::OsString::from("tls.keylog_file:");
        preference.push(keylog);
        command.arg("-o").arg(preference);
    }
    command
}

/// The frames that end a message, begin or end a connection, or show a loss.
fn filter() -> String {
    let exceeds = |bytes: u64| {
        let sizes = ["len(http.file_data)", "tcp.reassembled.length", "tls.reassembled.length"];
        sizes.map(|size| format!("{size} > {bytes}")).join(" || ")
    };
    let (is_large, is_too_large) = (exceeds(LARGEST_OTHER_BODY), exceeds(BODY_BYTES as u64));
    format!(
        "!icmp && !icmpv6 && (\
         ((http.request || http.response) && !({is_too_large}) && \
          (!({is_large}) || http.content_type matches \"xml\" || \
           http.request.uri contains \"groups\")) || \
         http2.type in {{0, 1, 3, 9}} || sip.CSeq.method in {{\"SUBSCRIBE\", \"NOTIFY\"}} || \
         tcp.flags & 7 || (tcp.seq == 1 && tcp.len > 0) || \
         tcp.analysis.lost_segment || tcp.analysis.ack_lost_segment || \
         (tcp.len > 0 && frame.cap_len < frame.len))"
    )
}
