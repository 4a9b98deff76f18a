//! Makes sense of a token endpoint's answer, which may be loose.

use std::time::Duration;

use serde_json::Value;

use crate::profile::HttpUrl;
use crate::results::{Response, Secrets, Sign};
use crate::transport::retry_after;

#[derive(Clone, Debug, thiserror::Error)]
#[error("{text}")]
pub struct Refusal {
    pub text: String,
    pub kind: RefusalKind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RefusalKind {
    /// It may pass, perhaps after a time that the endpoint has named.
    Passing(Option<Duration>),
    TimedOut,
    /// The client's secret may be wanted in another place.
    Client,
    /// The code or the refresh token is void.
    Grant,
    Final,
}

/// The fields of a successful answer (RFC 6749 5.1). It has no `Debug`, since it holds secrets.
pub struct Issued {
    pub access_token: String,
    pub refresh_token: Option<String>,
    pub lifetime: Option<Duration>,
    /// What was granted, if the answer says so.
    pub scope: Option<String>,
}

pub fn read(url: &HttpUrl, response: Response) -> Result<Issued, Refusal> {
    let may_be_down = matches!(Sign::of_http(&response), Some(Sign::Throttled | Sign::Unreachable));
    let Response { status, message, .. } = response;
    let fields = fields_of(&message.body);
    let text = |name: &str| fields[name].as_str().map(str::trim).filter(|text| !text.is_empty());
    if matches!(status, 200..=299) && text("access_token").or(text("refresh_token")).is_some() {
        let tokens = ["access_token", "refresh_token", "id_token"].into_iter().filter_map(text);
        tokens.for_each(|token| Secrets::of_process().add_value(token));
        return Ok(issued(&fields));
    }
    let passing = RefusalKind::Passing(retry_after(|name| message.header(name)));
    let kind = match (status, text("error")) {
        (_, Some("invalid_grant")) => RefusalKind::Grant,
        (200..=299, None) | (500, _) | (_, Some("temporarily_unavailable")) => passing,
        _ if may_be_down => passing,
        (400 | 401 | 403, _) | (_, Some("invalid_client")) => RefusalKind::Client,
        _ => RefusalKind::Final,
    };
    let said: Vec<_> = [
        text("error").or(Some("no access_token")),
        text("error_description"),
        message.header("location"),
    ]
    .into_iter()
    .flatten()
    .collect();
    Err(Refusal { text: format!("{url} answered {status} with {}", said.join(": ")), kind })
}

/// The fields of a body in JSON or in the encoding of forms.
fn fields_of(body: &str) -> Value {
    serde_json::from_str(body).unwrap_or_else(|_| {
        let pairs = url::form_urlencoded::parse(body.trim().as_bytes());
        Value::Object(pairs.map(|(name, value)| (name.into_owned(), value.into())).collect())
    })
}

/// A refresh token that is empty or no line of text (RFC 6749 A.17) counts as none.
fn issued(fields: &Value) -> Issued {
    let seconds = match &fields["expires_in"] {
        Value::String(text) => text.trim().parse().ok(),
        number => number.as_f64(),
    };
    let is_token =
        |text: &&str| !text.is_empty() && text.bytes().all(|byte| matches!(byte, b' '..=b'~'));
    let refresh_token = fields["refresh_token"].as_str().map(str::trim).filter(is_token);
    let seconds = seconds.filter(|seconds| *seconds >= 1.0).map(|seconds| seconds as u32);
    Issued {
        access_token: fields["access_token"].as_str().unwrap_or_default().to_owned(),
        refresh_token: refresh_token.map(str::to_owned),
        scope: fields["scope"].as_str().map(str::to_owned),
        lifetime: seconds.map(|seconds| Duration::from_secs(seconds.into())),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn loose_answers_are_understood() {
        let read = |body: &str| {
            let answer = issued(&fields_of(body));
            (answer.lifetime.map(|lifetime| lifetime.as_secs()), answer.refresh_token)
        };
        assert_eq!(
            read(r#"{"expires_in": " 60", "refresh_token": "r\n"}"#),
            (Some(60), Some("r".into()))
        );
        assert_eq!(read("expires_in=59.5&refresh_token=a%2Bb"), (Some(59), Some("a+b".into())));
        for token in ["\"\"", "\" \"", "null", "7", "\"a\\nb\""] {
            assert_eq!(
                read(&format!(r#"{{"expires_in": 0, "refresh_token": {token}}}"#)),
                (None, None)
            );
        }
    }
}
