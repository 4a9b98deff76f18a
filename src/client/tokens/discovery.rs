//! Reads an identity server's OpenID configuration (OpenID Connect Discovery 1.0, 4).

use http::Method;
use serde_json::Value;
use url::Url;

use super::server::IdentityServer;
use crate::results::Sign;

pub struct Configuration {
    pub authorize_url: Url,
    /// The scopes that it says it knows.
    pub scopes: Vec<String>,
}

/// The configuration that goes with a token endpoint. The issuer is looked for in each folder above
/// the endpoint. The error says why the server could not be asked.
pub async fn discover(
    server: &IdentityServer,
    token_url: &Url,
) -> Result<Option<Configuration>, String> {
    let (path, mut trouble) = (token_url.path(), None);
    for (end, _) in path.rmatch_indices('/') {
        let mut url = token_url.clone();
        url.set_path(&format!("{}/.well-known/openid-configuration", &path[..end]));
        let answer = server.send(server.http.request(Method::GET, url.clone())).await;
        let answer = answer.map_err(|refusal| refusal.text)?;
        if matches!(Sign::of_http(&answer), Some(Sign::Throttled | Sign::Unreachable)) {
            trouble = Some(format!("{url} answered {}; try again later", answer.status));
        }
        let fields: Value = serde_json::from_str(&answer.message.body).unwrap_or_default();
        let endpoint = |name: &str| Url::parse(fields[name].as_str()?).ok();
        if endpoint("token_endpoint").is_some_and(|found| found.path() == path) {
            let scopes = fields["scopes_supported"].as_array().into_iter().flatten();
            let scopes = scopes.filter_map(Value::as_str).map(str::to_owned).collect();
            let page = endpoint("authorization_endpoint")
                .filter(|page| matches!(page.scheme(), "http" | "https"));
            return Ok(page.map(|authorize_url| Configuration { authorize_url, scopes }));
        }
    }
    trouble.map_or(Ok(None), Err)
}
