//! The proxy of the profile refuses CONNECT, or a plain request.

use std::io::Write;
use std::net::{Shutdown, TcpListener, TcpStream};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use serde_json::json;

use super::front_end::{Answer, Site, behind, target};
use crate::support::Folder;
use crate::support::front::{field, read_request};
use crate::support::pki::write_certificates;

/// Makes the front end of a site the proxy on the way to its GMS.
fn use_as_proxy(site: &mut Site, scheme: &str) {
    let gms = &mut site.profile["gms"];
    gms["proxy"] = gms["xcap_root"].as_str().unwrap().replace("/xcap-root", "").into();
    gms["xcap_root"] = format!("{scheme}://127.0.0.1:{}/xcap-root", site.gms.port).into();
    site.folder.set_profile(&site.profile);
}

#[test]
fn each_refusal_gets_the_advice_that_fits() {
    for (scheme, status, advice) in [
        ("https", 407, "user and password in the URL of gms.proxy"),
        ("http", 407, "user and password in the URL of gms.proxy"),
        ("https", 403, "On the proxy, allow CONNECT"),
        ("http", 403, "On the proxy, allow requests to gms.xcap_root"),
        ("https", 502, "and check the way there"),
        ("http", 502, "On the proxy, check the way to the GMS"),
    ] {
        let mut site = behind(move |_, _| Answer::new(status));
        use_as_proxy(&mut site, scheme);
        for command in ["doctor", "run foundations/creation/plain"] {
            site.folder.run(command).exits(3).says(advice);
        }
        assert_eq!(site.folder.cases()[0]["exchanges"], serde_json::json!([]));
    }
}

#[test]
fn a_gms_that_hides_missing_documents_is_not_taken_for_a_proxy() {
    let mut site = behind(|request, gms| match Answer::of(gms, request) {
        answer if answer.head.contains(" 404 ") && target(request).contains("/users/") => {
            Answer::new(403)
        }
        answer => answer,
    });
    use_as_proxy(&mut site, "http");
    site.folder.run("run excluding-members/plain/owner").exits(0);
}

/// A proxy that gives these refusals in turn, and then leads every tunnel to one port. It tells of
/// each CONNECT.
fn tunnel_to(port: u16, refusals: Vec<Answer>) -> (u16, mpsc::Receiver<(Instant, String)>) {
    let (listener, (tell, asked)) = (TcpListener::bind("127.0.0.1:0").unwrap(), mpsc::channel());
    let (own_port, mut refusals) = (listener.local_addr().unwrap().port(), refusals.into_iter());
    let carry = |from: &TcpStream, to: &TcpStream| {
        let (mut from, mut to) = (from.try_clone().unwrap(), to.try_clone().unwrap());
        std::thread::spawn(move || {
            (std::io::copy(&mut from, &mut to), to.shutdown(Shutdown::Write))
        });
    };
    std::thread::spawn(move || {
        for mut client in listener.incoming().flatten().take(500) {
            let request = read_request(&client).unwrap();
            let _ = tell.send((Instant::now(), request));
            let Some(refusal) = refusals.next() else {
                let _ = client.write_all(b"HTTP/1.0 200 Open\r\n\r\n");
                let server = TcpStream::connect(("127.0.0.1", port)).unwrap();
                carry(&client, &server);
                carry(&server, &client);
                continue;
            };
            let _ = client.write_all(&refusal.bytes());
        }
    });
    (own_port, asked)
}

#[test]
fn a_tunnel_waits_as_the_proxy_asks_and_leads_to_an_ipv6_root() {
    let folder = Folder::new();
    write_certificates(&folder);
    let mut gms = folder.serve("--tls-certificate server.pem --tls-key server.key");
    let refusals = vec![Answer::new(429).with("Retry-After: 1"), Answer::new(502)];
    let (proxy, asked) = tunnel_to(gms.port, refusals);
    let settings = &mut gms.profile["gms"];
    settings["xcap_root"] = format!("https://[::1]:{}/xcap-root", gms.port).into();
    settings["tls"] = json!({ "ca": "ca.pem" });
    settings["proxy"] = format!("http://lab:a%2Fb@proxy.test:{proxy}").into();
    settings["resolve"] = json!({ "Proxy.TEST": "127.0.0.1" });
    folder.set_profile(&gms.profile);
    folder.run("run excluding-members/plain/owner").exits(0);
    let asked: Vec<_> = asked.try_iter().collect();
    assert!(asked[1].0 - asked[0].0 >= Duration::from_secs(1));
    assert_eq!(target(&asked[0].1), format!("[::1]:{}", gms.port));
    assert_eq!(field(&asked[0].1, "Proxy-Authorization"), Some("Basic bGFiOmEvYg=="));

    for (version, seen) in [("auto", "HTTP/2.0 over TLS"), ("1.1", "HTTP/1.1 over TLS")] {
        (gms.profile["gms"]["http"], gms.profile["gms"]["keep_alive"]) =
            (version.into(), true.into());
        gms.profile["partners"] = json!([]);
        folder.set_profile(&gms.profile);
        folder.run("doctor").exits(0).says("proxy.test is 127.0.0.1").says(seen);
    }
}
