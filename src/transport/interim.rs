//! Interim responses (RFC 9110 15.2), which hyper's server has no way to send.

use std::io;
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll, ready};

use http::StatusCode;
use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};

use super::folding::unfold;
use crate::guarded::Guarded;

/// As an extension of a response: the 1xx that goes ahead of it. Only HTTP/1.1 gets it.
#[derive(Clone, Copy, Debug)]
pub struct Interim(pub StatusCode);

/// Whether hyper has answered this request with 100 before it read the body (RFC 9110 10.1.1).
pub fn has_got_continue(request: &http::Request<bytes::Bytes>) -> bool {
    let expectation = request.headers().get(http::header::EXPECT);
    expectation.is_some_and(|value| value.as_bytes().eq_ignore_ascii_case(b"100-continue"))
        && request.version() == http::Version::HTTP_11
        && !request.body().is_empty()
}

/// The bytes that a connection is to send ahead of its next.
#[derive(Clone, Default)]
pub(super) struct Ahead(Arc<Guarded<Vec<u8>>>);

impl Ahead {
    pub(super) fn add(&self, Interim(status): Interim) {
        let reason = status.canonical_reason().unwrap_or("Interim");
        self.0.lock().extend(format!("HTTP/1.1 {} {reason}\r\n\r\n", status.as_str()).bytes());
    }
}

/// A client's connection, with what hyper lacks: it sends interim responses, and unfolds requests.
pub(super) struct Connection<S> {
    pub(super) stream: S,
    pub(super) ahead: Ahead,
}

impl<S: AsyncRead + Unpin> AsyncRead for Connection<S> {
    fn poll_read(
        mut self: Pin<&mut Self>,
        cx: &mut Context<'_>,
        buffer: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        let start = buffer.filled().len();
        ready!(Pin::new(&mut self.stream).poll_read(cx, buffer))?;
        unfold(&mut buffer.filled_mut()[start..]);
        Poll::Ready(Ok(()))
    }
}

impl<S: AsyncWrite + Unpin> AsyncWrite for Connection<S> {
    fn poll_write(
        self: Pin<&mut Self>,
        cx: &mut Context<'_>,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        let Self { stream, ahead } = self.get_mut();
        let mut ahead = ahead.0.lock();
        while !ahead.is_empty() {
            match ready!(Pin::new(&mut *stream).poll_write(cx, &ahead))? {
                0 => return Poll::Ready(Err(io::ErrorKind::WriteZero.into())),
                written => drop(ahead.drain(..written)),
            }
        }
        Pin::new(stream).poll_write(cx, bytes)
    }

    fn poll_flush(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_flush(cx)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_shutdown(cx)
    }
}
