//! A front end that may change what passes between the suite and a reference GMS.

use std::io::Write;
use std::net::{TcpListener, TcpStream};

use serde_json::Value;

use crate::support::front::{ask, front, read_request};
use crate::support::{Folder, Gms, free_port};

#[derive(Clone)]
pub struct Answer {
    /// The status line and the header fields, without the last line end.
    pub head: String,
    pub body: Vec<u8>,
}

impl Answer {
    pub fn new(status: u16) -> Self {
        let head = format!("HTTP/1.1 {status} X\r\nConnection: close");
        Self { head, body: Vec::new() }
    }

    /// What the server at a port answers.
    pub fn of(port: u16, request: &str) -> Self {
        let whole = String::from_utf8(ask(port, request).unwrap()).unwrap();
        let (head, body) = whole.split_once("\r\n\r\n").unwrap();
        Self { head: head.into(), body: body.into() }.without("Content-Length")
    }

    pub fn with(mut self, field: &str) -> Self {
        self.head += &format!("\r\n{field}");
        self
    }

    pub fn without(self, name: &str) -> Self {
        let kept: Vec<_> = self.head.lines().filter(|line| !line.starts_with(name)).collect();
        Self { head: kept.join("\r\n"), ..self }
    }

    pub fn bytes(&self) -> Vec<u8> {
        let head = format!("{}\r\nContent-Length: {}\r\n\r\n", self.head, self.body.len());
        [head.as_bytes(), &self.body].concat()
    }
}

pub struct Site {
    pub folder: Folder,
    pub gms: Gms,
    pub profile: Value,
}

/// Starts a GMS and its front end, which gets each request as text, and the GMS's port.
pub fn behind(front_end: impl Fn(&str, u16) -> Answer + Send + Sync + 'static) -> Site {
    behind_with("", front_end)
}

/// The same with these arguments for `serve`.
pub fn behind_with(
    arguments: &str,
    front_end: impl Fn(&str, u16) -> Answer + Send + Sync + 'static,
) -> Site {
    let folder = Folder::new();
    let gms = folder.serve(arguments);
    let port = gms.port;
    let profile = front(&folder, &gms, move |request, stream| {
        let _ = stream.write_all(&front_end(request, port).bytes());
        true
    });
    Site { folder, gms, profile }
}

/// Starts a GMS whose requests to the first mock partner are written by `send`, each on a new connection.
pub fn before_partner(send: fn(&str, &mut TcpStream)) -> (Folder, Gms) {
    let (folder, mock) = (Folder::new(), free_port());
    let hop = TcpListener::bind("127.0.0.1:0").unwrap();
    let route = hop.local_addr().unwrap().port();
    std::thread::spawn(move || {
        for mut stream in hop.incoming().flatten().take(100) {
            std::thread::spawn(move || {
                let request = read_request(&stream).unwrap();
                let mut onward = TcpStream::connect(("127.0.0.1", mock)).unwrap();
                send(&request.replacen("\r\n", "\r\nConnection: close\r\n", 1), &mut onward);
                std::io::copy(&mut onward, &mut stream).unwrap();
            });
        }
    });
    let mut gms = folder.serve_with("", |index, port| {
        format!("http://127.0.0.1:{}/path", if index == 0 { route } else { port })
    });
    gms.profile["partners"][0]["listen"] = format!("127.0.0.1:{mock}").into();
    folder.set_profile(&gms.profile);
    (folder, gms)
}

/// The target of a request.
pub fn target(request: &str) -> &str {
    request.split(' ').nth(1).unwrap()
}
