//! A curl command that sends a recorded request again. Only its own variables are ever expanded.

use serde_json::Value;
use url::Url;

use crate::protocol::names::ASSERTED_IDENTITY;
use crate::report::text::{self, shell_word};
use crate::results::{Exchange, Message, Phase, Protocol, Subject};

/// The command for an HTTP request that the suite sent.
pub fn command(exchange: &Exchange, subjects: &[Subject]) -> Option<String> {
    if !exchange.ours || exchange.protocol != Protocol::Http {
        return None;
    }
    let request = &exchange.request;
    let mut url =
        Url::parse(&request.uri).ok().filter(|url| matches!(url.scheme(), "http" | "https"))?;
    let side = match subjects {
        [first, _] if first.party == exchange.to => " A",
        [_, _] => " B",
        _ => "",
    };
    let mut options =
        vec!["curl --silent --show-error --include --globoff --path-as-is".to_owned()];
    if let Some(subject) = subjects.iter().find(|subject| subject.party == exchange.to) {
        let gms = &subject.profile["gms"];
        let is_peer = request.message.header(ASSERTED_IDENTITY).is_some();
        let route = if is_peer && gms["peers"].is_object() { &gms["peers"] } else { gms };
        options.extend(connection(route, &url, side));
    }
    options.push(match &*request.method {
        "HEAD" => "--head".into(),
        method => option("--request", method),
    });
    url.set_fragment(None);
    options.push(option("--url", url.as_str()));
    options.extend(headers(&request.message, &variable(&format!("{} token{side}", exchange.role))));
    match (request.message.body.as_str(), request.message.omitted_bytes) {
        ("", _) => {}
        (body, 0) => options.push(quoted_option("--data-raw", body)),
        // Half a body would be another request.
        _ => options.push("--data-binary \"@${FILE_WITH_THE_WHOLE_BODY:?}\"".into()),
    }
    Some(options.join(" \\\n  "))
}

/// Why the command of an exchange may get another answer than the run did.
pub fn caveat(exchange: &Exchange, all: &[Exchange]) -> Option<String> {
    let is_during = |inner: &Exchange, outer: &Exchange| {
        inner.number > outer.number && inner.started_us < outer.ended_us()
    };
    let mut beyond_curl =
        all.iter().filter(|other| !other.ours || other.protocol != Protocol::Http);
    let call = beyond_curl.clone().find(|other| !other.ours && is_during(other, exchange));
    let cause = if let Some(Exchange { from, to, number, .. }) = call {
        format!(
            "Before it answered, {from} called {to} (#{number}), whose address only a running suite serves"
        )
    } else if let Some(other) = beyond_curl.find(|other| other.number < exchange.number) {
        let Exchange { from, to, number, .. } = other;
        format!("This request follows #{number}, from {from} to {to}, which needs a running suite")
    } else {
        let overlaps = |other: &&Exchange| is_during(exchange, other) || is_during(other, exchange);
        let tested = all.iter().filter(|other| other.phase == Phase::Test);
        let other = tested.filter(|_| exchange.phase == Phase::Test).find(overlaps)?;
        format!("This request was under way at the same time as #{}", other.number)
    };
    Some(format!(
        "{cause}. So curl alone may get another answer: use the command under “Run again”."
    ))
}

/// For text that needs quotes in any case. Its lines stay as they are, unless they hold a `'`.
fn quoted_option(name: &str, value: &str) -> String {
    [name, " '", &text::visible(value).replace('\'', r"'\''"), "'"].concat()
}

fn option(name: &str, value: &str) -> String {
    format!("{name} {}", shell_word(value))
}

/// `owner token A` gives `$OWNER_TOKEN_A`.
fn variable(words: &str) -> String {
    let name =
        words.to_ascii_uppercase().replace(|letter: char| !letter.is_ascii_alphanumeric(), "_");
    format!("${}", name.trim_start_matches(|letter: char| letter.is_ascii_digit()))
}

fn headers(message: &Message, token: &str) -> Vec<String> {
    let has_body = !message.body.is_empty();
    let mut options = Vec::new();
    // curl would take a name that starts with `@` for a file to read.
    let fields =
        message.headers.iter().filter(|(name, _)| name.parse::<http::HeaderName>().is_ok());
    for (name, value) in fields {
        let is = |wanted: &str| name.eq_ignore_ascii_case(wanted);
        let scheme = value.split(' ').next().filter(|word| word.eq_ignore_ascii_case("bearer"));
        if let Some(scheme) = scheme.filter(|_| is("authorization")) {
            options.push(format!("--header \"authorization: {scheme} {token}\""));
        } else if value == "[redacted]" {
            // Only a plain name is safe between double quotes.
            let plain = name.replace(
                |letter: char| !letter.is_ascii_alphanumeric() && !"-_.".contains(letter),
                "",
            );
            let source = variable(&format!("header {name}"));
            options.push(format!("--header \"{plain}: {source}\""));
        } else if value.is_empty() {
            options.push(option("--header", &format!("{name};")));
        } else if !(is("content-length") && has_body) {
            options
                .push(quoted_option("--header", &format!("{name}: {}", value.replace('\n', " "))));
        }
    }
    if has_body && message.header("content-type").is_none() {
        options.push(option("--header", "content-type:"));
    }
    options
}

/// The options for one route of a profile.
fn connection(route: &Value, url: &Url, side: &str) -> Vec<String> {
    let mut options = tls(&route["tls"], "--");
    let proxy = route["proxy"].as_str().map(|proxy| without_credentials(proxy.trim()));
    match &proxy {
        Some((address, had_credentials)) => {
            options.push(option("--proxy", address) + " --noproxy ''");
            if *had_credentials {
                options
                    .push(format!("--proxy-user \"{}\"", variable(&format!("proxy user{side}"))));
            }
            if address.starts_with("https:") {
                options.extend(tls(&route["tls"], "--proxy-"));
            }
        }
        None => options.push("--noproxy '*'".into()),
    }
    let proxy = proxy.and_then(|(address, _)| Url::parse(&address).ok());
    let first_hop = proxy.as_ref().unwrap_or(url);
    let mut listed = route["resolve"].as_object().into_iter().flatten();
    if let (Some(host), Some(port)) = (first_hop.host_str(), first_hop.port_or_known_default())
        && let Some(address) = listed
            .rfind(|(name, _)| name.eq_ignore_ascii_case(host))
            .and_then(|(_, address)| address.as_str())
    {
        let address = if address.contains(':') { &format!("[{address}]") } else { address };
        options.push(option("--resolve", &format!("{host}:{port}:{address}")));
    }
    match route["http"].to_string().trim_matches('"') {
        "1.1" => options.push("--http1.1".into()),
        "2" | "2.0" => options.push("--http2-prior-knowledge".into()),
        _ => {}
    }
    options
}

fn tls(settings: &Value, prefix: &str) -> Vec<String> {
    let files = [("ca", "cacert"), ("certificate", "cert"), ("key", "key")].into_iter();
    let files = files.filter_map(|(key, name)| {
        Some(option(&format!("{prefix}{name}"), settings[key].as_str()?))
    });
    let insecure = (settings["skip_verification"] == true).then(|| format!("{prefix}insecure"));
    // curl takes every file for PEM unless it is told otherwise.
    let types = [("certificate", "cert"), ("key", "key")].into_iter().filter_map(|(key, name)| {
        let kind = match settings[key].as_str()?.rsplit_once('.')?.1.to_ascii_lowercase().as_str() {
            "p12" | "pfx" if key == "certificate" => "P12",
            "der" => "DER",
            _ => return None,
        };
        Some(format!("{prefix}{name}-type {kind}"))
    });
    let password =
        (!settings["password"].is_null()).then(|| format!("{prefix}pass \"$KEY_PASSWORD\""));
    files.chain(types).chain(password).chain(insecure).collect()
}

/// A proxy's URL without its user and password, and whether it had them.
fn without_credentials(proxy: &str) -> (String, bool) {
    match (proxy.split_once("://"), proxy.rsplit_once('@')) {
        (Some((scheme, _)), Some((_, address))) => (format!("{scheme}://{address}"), true),
        _ => (proxy.to_owned(), false),
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn a_route_gives_tls_proxy_and_address_options() {
        let route = json!({
            "tls": { "ca": "site ca.pem", "skip_verification": true },
            "proxy": "https://me:[redacted]@proxy.test:3128",
            "resolve": { "proxy.test": "::1" },
            "http": 2,
        });
        assert_eq!(
            connection(&route, &Url::parse("https://gms.test/root").unwrap(), " B"),
            [
                "--cacert 'site ca.pem'",
                "--insecure",
                "--proxy https://proxy.test:3128 --noproxy ''",
                "--proxy-user \"$PROXY_USER_B\"",
                "--proxy-cacert 'site ca.pem'",
                "--proxy-insecure",
                "--resolve 'proxy.test:3128:[::1]'",
                "--http2-prior-knowledge",
            ]
        );
    }

    #[test]
    fn header_fields_expand_nothing_but_secrets() {
        let fields = [
            ("authorization", "Bearer [redacted]"),
            ("@file", "x"),
            ("a", "$(id)"),
            ("x-`key", "[redacted]"),
        ];
        let message = Message {
            headers: fields.map(|(name, value)| (name.into(), value.into())).into(),
            body: "<a/>".into(),
            ..Message::default()
        };
        assert_eq!(
            headers(&message, &variable("a\"$(b) token")),
            [
                "--header \"authorization: Bearer $A___B__TOKEN\"",
                "--header 'a: $(id)'",
                "--header \"x-key: $HEADER_X__KEY\"",
                "--header content-type:",
            ]
        );
    }
}
