//! An HTTP client for one way to a server: direct, or through a proxy.

use std::net::{IpAddr, SocketAddr};
use std::sync::Arc;

use bytes::Bytes;
use hyper_util::client::legacy;
use hyper_util::rt::{TokioExecutor, TokioTimer};
use tokio_rustls::rustls::ClientConfig;
use url::Url;

use super::client::{LONGEST_IDLE, plain_client, read_answer};
use super::failure::NoAnswer;
use super::tunnel::Tunnel;
use crate::protocol::limits;

pub struct RouteSettings<'a> {
    pub tls: ClientConfig,
    /// Whether HTTP/2 is spoken without negotiation.
    pub http2_only: bool,
    /// Without it, each request has a new connection.
    pub keep_alive: bool,
    pub title_case: bool,
    pub proxy: Option<&'a Url>,
    /// The host name of the proxy or else of the server, with its address in place of DNS.
    pub first_hop: Option<(&'a str, IpAddr)>,
}

#[derive(Clone, Debug)]
pub struct RoutedClient {
    usual: reqwest::Client,
    /// For https:// URLs behind a proxy.
    tunnelled: Option<legacy::Client<Tunnel, reqwest::Body>>,
}

impl RoutedClient {
    pub fn new(settings: RouteSettings<'_>) -> reqwest::Result<Self> {
        let RouteSettings { tls, http2_only, keep_alive, title_case, proxy, first_hop } = settings;
        let most_idle = if keep_alive { usize::MAX } else { 0 };
        let tunnelled = proxy.map(|proxy| {
            let address = first_hop.map(|(_, address)| address);
            legacy::Client::builder(TokioExecutor::new())
                .pool_timer(TokioTimer::new())
                .pool_idle_timeout(LONGEST_IDLE)
                .pool_max_idle_per_host(most_idle)
                .http1_allow_obsolete_multiline_headers_in_responses(true)
                .http1_max_headers(limits::HTTP_FIELDS)
                .http1_title_case_headers(title_case)
                .http2_only(http2_only)
                .build(Tunnel { proxy: proxy.clone(), address, tls: Arc::new(tls.clone()) })
        });
        let mut usual =
            plain_client().tls_backend_preconfigured(tls).pool_max_idle_per_host(most_idle);
        if http2_only {
            usual = usual.http2_prior_knowledge();
        }
        if title_case {
            usual = usual.http1_title_case_headers();
        }
        if let Some(proxy) = proxy {
            usual = usual.proxy(reqwest::Proxy::all(proxy.clone())?);
        }
        if let Some((name, address)) = first_hop {
            usual = usual.resolve(name, SocketAddr::new(address, 0));
        }
        Ok(Self { usual: usual.build()?, tunnelled })
    }

    /// Begins a request, which is to be sent by [`Self::exchange`].
    pub fn request(
        &self,
        method: http::Method,
        url: impl reqwest::IntoUrl,
    ) -> reqwest::RequestBuilder {
        self.usual.request(method, url)
    }

    /// Sends a request, and reads the whole answer.
    pub async fn exchange(
        &self,
        request: reqwest::RequestBuilder,
    ) -> Result<http::Response<Bytes>, NoAnswer> {
        let request = request.build()?;
        let response = match &self.tunnelled {
            Some(client) if request.url().scheme() == "https" => {
                let copy = request.try_clone();
                let response = match (client.request(request.try_into()?).await, copy) {
                    (Err(error), Some(copy)) if is_unprocessed(&error) => {
                        client.request(copy.try_into()?).await
                    }
                    (response, _) => response,
                };
                response?.map(reqwest::Body::wrap).into()
            }
            _ => self.usual.execute(request).await?,
        };
        read_answer(response).await
    }
}

/// Whether an HTTP/2 server has declared that it did not act on a request (RFC 9113 8.7).
fn is_unprocessed(error: &(dyn std::error::Error + 'static)) -> bool {
    let mut causes = std::iter::successors(Some(error), |cause| cause.source());
    causes.find_map(|cause| cause.downcast_ref::<h2::Error>()).is_some_and(|error| {
        let unprocessed =
            if error.is_go_away() { h2::Reason::NO_ERROR } else { h2::Reason::REFUSED_STREAM };
        error.is_remote() && error.reason() == Some(unprocessed)
    })
}
