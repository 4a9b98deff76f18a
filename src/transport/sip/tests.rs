use std::net::SocketAddr;
use std::time::Duration;

use tokio::net::UdpSocket;
use tokio::sync::mpsc;

use super::*;
use crate::protocol::multipart::Part;
use crate::protocol::sip::{Dialog, Message};

const PATIENCE: Duration = Duration::from_secs(20);

async fn agent() -> (Agent, mpsc::Receiver<Arrival>) {
    Agent::start(Sockets::bind(([127, 0, 0, 1], 0).into()).await.unwrap(), None)
}

async fn next(arrivals: &mut mpsc::Receiver<Arrival>) -> Arrival {
    tokio::time::timeout(PATIENCE, arrivals.recv()).await.unwrap().unwrap()
}

async fn datagram(socket: &UdpSocket) -> (Message, SocketAddr) {
    let mut buffer = vec![0; 65_535];
    let (count, source) =
        tokio::time::timeout(PATIENCE, socket.recv_from(&mut buffer)).await.unwrap().unwrap();
    (Message::from_datagram(&buffer[..count]).unwrap(), source)
}

fn notify(bytes: usize) -> Message {
    let mut request = Dialog::open("sip:a", "sip:b").request("NOTIFY");
    request.set_content(Part::new("a/b", vec![b'x'; bytes]));
    request
}

#[tokio::test]
async fn a_request_arrives_whole_and_a_large_one_takes_tcp() {
    use Transport::{Tcp, Udp};
    let ((sender, _), (receiver, mut arrivals)) = (agent().await, agent().await);
    for (transport, bytes, taken) in [(Udp, 10, Udp), (Tcp, 10, Tcp), (Udp, 200_000, Tcp)] {
        let answer = async {
            let Arrival::Request(incoming) = next(&mut arrivals).await else { panic!("flawed") };
            assert_eq!((incoming.source.transport, incoming.request.body.len()), (taken, bytes));
            incoming.respond(incoming.request.response(100, "t")).await;
            incoming.respond(incoming.request.response(200, "t")).await;
        };
        let (mut request, hop) = (notify(bytes), Hop { address: receiver.address(), transport });
        let mut interim = Vec::new();
        let usual = super::Dispatch::Usual;
        let sending = sender.dispatch(&mut request, hop, PATIENCE, usual, &mut interim);
        let (response, ()) = tokio::join!(sending, answer);
        assert_eq!((interim, response.unwrap().status()), (vec![100], Some(200)));
    }
}

#[tokio::test]
async fn a_lost_datagram_is_sent_again() {
    let ((sender, _), peer) = (agent().await, UdpSocket::bind("127.0.0.1:0").await.unwrap());
    let answer = async {
        let (first, _) = datagram(&peer).await;
        let (second, source) = datagram(&peer).await;
        assert_eq!(first, second);
        peer.send_to(&second.response(481, "t").to_bytes(), source).await.unwrap();
    };
    let hop = Hop { address: peer.local_addr().unwrap(), transport: Transport::Udp };
    let mut request = notify(10);
    let (response, ()) = tokio::join!(sender.send(&mut request, hop, PATIENCE), answer);
    assert_eq!(response.unwrap().status(), Some(481));
}

#[tokio::test]
async fn a_tcp_port_that_accepts_and_closes_is_passed_by_or_named() {
    let (sender, _) = agent().await;
    let Sockets { udp, tcp, address } = Sockets::bind(([127, 0, 0, 1], 0).into()).await.unwrap();
    tokio::spawn(async move { while tcp.accept().await.is_ok() {} });
    let answer = async {
        let (request, source) = datagram(&udp).await;
        assert!(request.field("Via").unwrap().starts_with("SIP/2.0/UDP"));
        udp.send_to(&request.response(200, "t").to_bytes(), source).await.unwrap();
    };
    let (mut request, hop) = (notify(2000), Hop { address, transport: Transport::Udp });
    let (response, ()) = tokio::join!(sender.send(&mut request, hop, PATIENCE), answer);
    assert_eq!(response.unwrap().status(), Some(200));
    let hop = Hop { transport: Transport::Tcp, ..hop };
    let cause = sender.send(&mut notify(10), hop, PATIENCE).await.unwrap_err().text;
    assert!(cause.contains("closes each TCP connection"), "{cause}");
}

#[tokio::test]
async fn a_large_datagram_is_whole_a_repeated_one_is_answered_again_and_a_cut_one_is_reported() {
    let ((receiver, mut arrivals), peer) =
        (agent().await, UdpSocket::bind("127.0.0.1:0").await.unwrap());
    let bytes = || {
        let mut request = notify(20_000);
        request.set("Via", format!("SIP/2.0/UDP {};branch=z9hG4bK1", peer.local_addr().unwrap()));
        request.measure();
        request.to_bytes()
    };
    let whole = bytes();
    peer.send_to(&whole, receiver.address()).await.unwrap();
    let Arrival::Request(incoming) = next(&mut arrivals).await else { panic!("flawed") };
    assert_eq!(incoming.request.body.len(), 20_000);
    incoming.respond(incoming.request.response(200, "t")).await;
    peer.send_to(&whole, receiver.address()).await.unwrap();
    peer.send_to(&bytes()[..8192], receiver.address()).await.unwrap();
    for status in [200, 200, 400] {
        assert_eq!(datagram(&peer).await.0.status(), Some(status));
    }
    let Arrival::Flawed(flaw) = next(&mut arrivals).await else { panic!("passed on") };
    assert!(flaw.what.contains("Content-Length is 20000"), "{}", flaw.what);
}

#[test]
fn a_dialog_cannot_direct_requests_to_a_third_host() {
    let configured = Hop { address: ([127, 0, 0, 1], 5070).into(), transport: Transport::Udp };
    let hop = |contact: &str| {
        let mut request = notify(0);
        request.set("Contact", contact);
        configured.within(&Dialog::accept(&request), Some([127, 0, 0, 1].into())).to_string()
    };
    assert_eq!(hop("<sip:127.0.0.1:5080;transport=tcp>"), "127.0.0.1:5080 over TCP");
    assert_eq!(hop("<sip:gms.invalid:5080>"), "127.0.0.1:5080 over UDP");
    assert_eq!(hop("<sip:gms.invalid>"), "127.0.0.1:5070 over UDP");
    assert_eq!(hop("<sip:192.0.2.1:5080>"), "127.0.0.1:5070 over UDP");
}
