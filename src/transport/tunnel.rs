//! Reaches an https:// server through a proxy, by CONNECT (RFC 9110 9.3.6).
//!
//! reqwest's own tunnel hides the proxy's status and header fields, and fails for an IPv6 address.

use std::error::Error;
use std::io;
use std::net::{IpAddr, SocketAddr};
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use bytes::Bytes;
use http::{Request, Uri, header};
use http_body_util::Empty;
use hyper::rt::{Read, ReadBufCursor, Write};
use hyper::upgrade::Upgraded;
use hyper_util::client::legacy::connect::{Connected, Connection, HttpConnector};
use hyper_util::rt::TokioIo;
use percent_encoding::percent_decode_str;
use tokio::io::{AsyncRead, AsyncWrite};
use tokio::net::{TcpStream, lookup_host};
use tokio_rustls::TlsConnector;
use tokio_rustls::client::TlsStream;
use tokio_rustls::rustls::ClientConfig;
use tokio_rustls::rustls::pki_types::ServerName;
use tower_service::Service;
use url::{Host, Position, Url};

use super::failure::{NoAnswer, Wait, cause_of};
use super::retry_after::retry_after;
use crate::results::Failure;

/// Opens connections with TLS through one proxy.
#[derive(Clone, Debug)]
pub struct Tunnel {
    pub proxy: Url,
    /// The proxy's address, in place of DNS.
    pub address: Option<IpAddr>,
    /// For the server, and for an https:// proxy.
    pub tls: Arc<ClientConfig>,
}

impl Tunnel {
    async fn open(self, server: Uri) -> Result<Tunnelled, NoAnswer> {
        let host = server.host().unwrap_or_default();
        let target = format!("{host}:{}", server.port_u16().unwrap_or(443));
        let to_proxy = self.reach_proxy().await?;
        let tunnel = if self.proxy.scheme() == "https" {
            let mut tls = ClientConfig::clone(&self.tls);
            tls.alpn_protocols.clear();
            let name = self.proxy.host_str().unwrap_or_default();
            self.ask(secure(tls.into(), name, to_proxy).await?, &target).await?
        } else {
            self.ask(to_proxy, &target).await?
        };
        Ok(Tunnelled(TokioIo::new(secure(self.tls, host, TokioIo::new(tunnel)).await?)))
    }

    async fn reach_proxy(&self) -> Result<TcpStream, NoAnswer> {
        let port = self.proxy.port_or_known_default().unwrap_or(80);
        let place = match (self.address, self.proxy.host()) {
            (Some(address), _) => SocketAddr::new(address, port).to_string(),
            (None, host) => format!("{}:{port}", host.unwrap_or(Host::Domain(""))),
        };
        let uri =
            format!("http://{place}").parse().map_err(|error| NoAnswer::not_connected(&error))?;
        // It tries IPv6 and IPv4 side by side, as reqwest does.
        let mut connector = HttpConnector::new();
        connector.set_nodelay(true);
        match connector.call(uri).await.map_err(|error| NoAnswer::not_connected(&error)) {
            Ok(stream) => Ok(stream.into_inner()),
            Err(cause) if lookup_host(&place).await.is_err() => {
                Err(NoAnswer { failure: Failure::UnknownHost, ..cause })
            }
            Err(cause) => Err(cause),
        }
    }

    async fn ask(
        &self,
        stream: impl AsyncRead + AsyncWrite + Send + Unpin + 'static,
        target: &str,
    ) -> Result<Upgraded, NoAnswer> {
        let mut request = Request::connect(target).header(header::HOST, target);
        let credentials = &self.proxy[Position::BeforeUsername..Position::AfterPassword];
        if !credentials.is_empty() {
            let pair = format!("{}:{}", self.proxy.username(), self.proxy.password().unwrap_or(""));
            let basic = STANDARD.encode(percent_decode_str(&pair).collect::<Vec<_>>());
            request = request.header(header::PROXY_AUTHORIZATION, format!("Basic {basic}"));
        }
        let request = request.body(Empty::<Bytes>::new()).map_err(|error| unanswered(&error))?;
        let mut builder = hyper::client::conn::http1::Builder::new();
        builder.title_case_headers(true).allow_obsolete_multiline_headers_in_responses(true);
        let handshake = builder.handshake(TokioIo::new(stream)).await;
        let (mut sender, connection) = handshake.map_err(|error| unanswered(&error))?;
        tokio::spawn(connection.with_upgrades());
        let answer = sender.send_request(request).await.map_err(|error| unanswered(&error))?;
        if answer.status().is_success() {
            return hyper::upgrade::on(answer).await.map_err(|error| unanswered(&error));
        }
        let status = answer.status().as_u16();
        let asked = retry_after(|name| answer.headers().get(name)?.to_str().ok());
        let failure = match status {
            407 | 511 => Failure::ProxyWantsCredentials,
            _ => Failure::ProxyRefusesTunnel,
        };
        let wish = asked
            .map(|time| format!(", and asks for a wait of {}", humantime::format_duration(time)));
        let text = format!(
            "no connection (the proxy answers CONNECT with {status}{})",
            wish.unwrap_or_default()
        );
        let wait = matches!(status, 429 | 503).then_some(Wait { status, asked });
        Err(NoAnswer { failure, text, wait })
    }
}

fn unanswered(error: &(dyn Error + 'static)) -> NoAnswer {
    let cause = NoAnswer::not_connected(error);
    if cause.failure.of_tls().is_some() {
        return cause;
    }
    let text = format!("no connection (the proxy does not answer CONNECT: {})", cause_of(error));
    NoAnswer::new(Failure::ProxyRefusesTunnel, text)
}

async fn secure<S: AsyncRead + AsyncWrite + Unpin>(
    tls: Arc<ClientConfig>,
    host: &str,
    stream: S,
) -> Result<TlsStream<S>, NoAnswer> {
    let name = ServerName::try_from(host.trim_matches(['[', ']']).to_owned());
    let name = name.map_err(|error| NoAnswer::not_connected(&error))?;
    TlsConnector::from(tls)
        .connect(name, stream)
        .await
        .map_err(|error| NoAnswer::not_connected(&error))
}

impl Service<Uri> for Tunnel {
    type Response = Tunnelled;
    type Error = NoAnswer;
    type Future = Pin<Box<dyn Future<Output = Result<Tunnelled, NoAnswer>> + Send>>;

    fn poll_ready(&mut self, _: &mut Context<'_>) -> Poll<Result<(), NoAnswer>> {
        Poll::Ready(Ok(()))
    }

    fn call(&mut self, server: Uri) -> Self::Future {
        Box::pin(self.clone().open(server))
    }
}

/// A connection to the server, in the shape that hyper's client wants.
pub struct Tunnelled(TokioIo<TlsStream<TokioIo<Upgraded>>>);

impl Connection for Tunnelled {
    fn connected(&self) -> Connected {
        match self.0.inner().get_ref().1.alpn_protocol() {
            Some(b"h2") => Connected::new().negotiated_h2(),
            _ => Connected::new(),
        }
    }
}

impl Read for Tunnelled {
    fn poll_read(
        mut self: Pin<&mut Self>,
        cx: &mut Context<'_>,
        buffer: ReadBufCursor<'_>,
    ) -> Poll<io::Result<()>> {
        Pin::new(&mut self.0).poll_read(cx, buffer)
    }
}

impl Write for Tunnelled {
    fn poll_write(
        mut self: Pin<&mut Self>,
        cx: &mut Context<'_>,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        Pin::new(&mut self.0).poll_write(cx, bytes)
    }

    fn poll_flush(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.0).poll_flush(cx)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.0).poll_shutdown(cx)
    }
}
