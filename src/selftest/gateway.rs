//! A gateway before the reference GMS that, by a seed, loses some requests, delays others, and
//! has spells in which it answers 403 or 404 to everything.

use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

use bytes::Bytes;
use http::header::CONNECTION;
use http::{Request, Response, StatusCode};

use super::shortfall::Shortfall;
use crate::engine::Target;
use crate::guarded::Guarded;
use crate::rig;
use crate::transport::server::{Handler, Server};
use crate::transport::{self, end_to_end};

/// Of a hundred requests, how many meet each mishap.
const IN_A_HUNDRED: u32 = 2;

/// Longer than the reference GMS waits for a partner.
const LONGEST_DELAY_MS: u64 = 600;

/// How many requests a short and a long spell last.
const SPELLS: [Range<u32>; 2] = [1..4, 10..40];

/// How many requests pass between two spells: in a whole run, and for a case that runs alone.
pub const SELDOM: Range<u32> = 500..1500;
pub const OFTEN: Range<u32> = 8..30;

enum Mishap {
    /// This status, and the GMS never sees the request.
    Spell(StatusCode),
    /// 502, and the GMS never sees the request.
    Unreachable,
    /// 504, though the GMS has acted on it.
    AnswerLost,
    Delay(Duration),
}

pub struct Gateway {
    origin: String,
    client: reqwest::Client,
    calm: Range<u32>,
    weather: Guarded<Weather>,
}

struct Weather {
    dice: fastrand::Rng,
    /// The status of the spell, while there is one.
    spell: Option<StatusCode>,
    /// For how many more requests it stays as it is.
    lasts: u32,
}

impl Gateway {
    /// Starts it, and points the target's profile at it.
    pub async fn before(
        target: &mut Target,
        seed: u64,
        calm: Range<u32>,
    ) -> Result<Server, Shortfall> {
        let listener = rig::loopback().await.map_err(Shortfall::not_run)?;
        let port = listener.local_addr().map_err(Shortfall::not_run)?.port();
        let root = &mut target.profile.gms.xcap_root.0;
        let mut dice = fastrand::Rng::with_seed(seed);
        let lasts = dice.u32(calm.clone());
        let gateway = Self {
            origin: root.origin().ascii_serialization(),
            client: transport::plain_client()
                .http1_title_case_headers()
                .tls_certs_only([])
                .build()
                .map_err(Shortfall::not_run)?,
            calm,
            weather: Guarded::new(Weather { dice, spell: None, lasts }),
        };
        root.set_port(Some(port))
            .map_err(|()| Shortfall::not_run("the XCAP root takes no port"))?;
        Ok(Server::start(listener, None, Arc::new(gateway)))
    }

    fn next_mishap(&self) -> Option<Mishap> {
        let Weather { dice, spell, lasts } = &mut *self.weather.lock();
        if *lasts == 0 {
            let status = if dice.bool() { StatusCode::FORBIDDEN } else { StatusCode::NOT_FOUND };
            *spell = spell.is_none().then_some(status);
            let length = if spell.is_some() { &SPELLS[dice.usize(..2)] } else { &self.calm };
            *lasts = dice.u32(length.clone());
        }
        *lasts -= 1;
        if let Some(status) = spell {
            return Some(Mishap::Spell(*status));
        }
        match dice.u32(..100) / IN_A_HUNDRED {
            0 => Some(Mishap::Unreachable),
            1 => Some(Mishap::AnswerLost),
            2 => Some(Mishap::Delay(Duration::from_millis(dice.u64(1..LONGEST_DELAY_MS)))),
            _ => None,
        }
    }

    async fn pass_on(&self, request: Request<Bytes>) -> Option<Response<Bytes>> {
        let url = format!("{}{}", self.origin, request.uri().path_and_query()?);
        let onward = self.client.request(request.method().clone(), url);
        // It only errs. Like a gateway that works on connections, it hides no `Connection: close`.
        let mut fields = end_to_end(request.headers());
        fields.extend(request.headers().get(CONNECTION).map(|value| (CONNECTION, value.clone())));
        let onward = onward.headers(fields).body(request.into_body());
        let mut response = transport::exchange(onward).await.ok()?;
        *response.headers_mut() = end_to_end(response.headers());
        Some(response)
    }
}

impl Handler for Gateway {
    async fn handle(self: Arc<Self>, request: Request<Bytes>) -> Option<Response<Bytes>> {
        let error =
            |status| Response::builder().status::<StatusCode>(status).body(Bytes::new()).ok();
        match self.next_mishap() {
            None => self.pass_on(request).await,
            Some(Mishap::Spell(status)) => error(status),
            Some(Mishap::Unreachable) => error(StatusCode::BAD_GATEWAY),
            Some(Mishap::AnswerLost) => {
                self.pass_on(request).await;
                error(StatusCode::GATEWAY_TIMEOUT)
            }
            Some(Mishap::Delay(delay)) => {
                tokio::time::sleep(delay).await;
                self.pass_on(request).await
            }
        }
    }
}
