//! `serve`: runs the reference GMS alone.

use std::io;
use std::net::SocketAddr;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use clap::Args;
use humantime::parse_duration;
use tokio::net::TcpListener;
use url::Url;

use super::Failure;
use super::mutations::MutationFlags;
use super::signals::Signals;
use crate::input::{Text, read_text};
use crate::kms::TestKms;
use crate::profile::Address;
use crate::protocol::edition::Edition;
use crate::reference::{self, Gms, JwtKey, Mutation, Peer, SecurityDomains, Settings};
use crate::terminal::{self, eprintln, print};
use crate::transport::sip::Sockets;
use crate::transport::tls;

#[derive(Args)]
pub struct Serve {
    /// The address to listen on; port 0 takes any free port
    #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1:8080", value_parser = address)]
    listen: SocketAddr,
    /// Serve the domain spN.example.com
    #[arg(long, value_name = "N", default_value_t = 1)]
    provider: u8,
    /// The XCAP root of the partner for spN.example.com; may be repeated
    /// [default: http://127.0.0.1:9102/path2 and http://127.0.0.1:9103/path3]
    #[arg(long = "partner", value_name = "[N=]URL", value_parser = partner)]
    partners: Vec<(Option<u8>, Url)>,
    /// The address to take SIP on, over UDP and TCP [default: a free port on the host of --listen]
    #[arg(long, value_name = "ADDRESS", value_parser = address)]
    sip: Option<SocketAddr>,
    /// The SIP address of the partner for spN.example.com; may be repeated
    /// [default: 127.0.0.1:9202 and 127.0.0.1:9203 for the default partners, else none]
    #[arg(long, value_name = "[N=]ADDRESS", value_parser = partner_sip)]
    partner_sip: Vec<(Option<u8>, SocketAddr)>,
    /// The edition of the specification to speak
    #[arg(long, value_enum, default_value_t)]
    edition: Edition,
    #[command(flatten)]
    mutations: MutationFlags,
    /// List the faults, each with the requirement that it breaks, and stop
    #[arg(long)]
    list_faults: bool,
    /// List the variations and stop
    #[arg(long, conflicts_with = "list_faults")]
    list_variations: bool,
    /// How long to wait for a silent partner
    #[arg(long, value_name = "TIME", default_value = "1s", value_parser = parse_duration)]
    peer_timeout: Duration,
    /// Delay each answer by this much
    #[arg(long, value_name = "TIME", default_value = "0s", value_parser = parse_duration)]
    latency: Duration,
    /// Use real keys: keep a KMS for the GMS and one for its partners in this folder
    #[arg(long, value_name = "FOLDER")]
    kms: Option<PathBuf>,
    /// Also write the profile to this file, once the server listens
    #[arg(long, value_name = "FILE")]
    write_profile: Option<PathBuf>,
    #[command(flatten)]
    credentials: Credentials,
    #[command(flatten)]
    connections: Connections,
}

#[derive(Args)]
#[command(next_help_heading = "Tokens")]
struct Credentials {
    /// The bearer token of owner, member or outsider; may be repeated [default: spN-USER-token]
    #[arg(long = "token", value_name = "USER=VALUE")]
    tokens: Vec<String>,
    /// Also accept JWTs that the public key in this file verifies
    #[arg(long, value_name = "PEM")]
    jwt_key: Option<PathBuf>,
    /// Also accept JWTs that are signed with this shared secret
    #[arg(long, value_name = "SECRET", conflicts_with = "jwt_key")]
    jwt_secret: Option<String>,
}

#[derive(Args)]
#[command(next_help_heading = "TLS and proxy")]
struct Connections {
    /// Serve HTTPS with this certificate
    #[arg(long, value_name = "PEM", requires = "tls_key")]
    tls_certificate: Option<PathBuf>,
    /// The key of that certificate
    #[arg(long, value_name = "PEM", requires = "tls_certificate")]
    tls_key: Option<PathBuf>,
    /// Demand a client certificate from this authority
    #[arg(long, value_name = "PEM", requires = "tls_certificate")]
    client_ca: Option<PathBuf>,
    /// Trust only these authorities when calling partners
    #[arg(long, value_name = "PEM")]
    partner_ca: Option<PathBuf>,
    /// Show this client certificate to partners
    #[arg(long, value_name = "PEM", requires = "partner_key")]
    partner_certificate: Option<PathBuf>,
    /// The key of that client certificate
    #[arg(long, value_name = "PEM", requires = "partner_certificate")]
    partner_key: Option<PathBuf>,
    /// Call partners through this HTTP proxy
    #[arg(long, value_name = "URL", value_parser = http_url)]
    partner_proxy: Option<Url>,
}

impl Serve {
    /// Returns the exit code.
    pub async fn run(self) -> Result<u8, Failure> {
        if self.list_faults {
            return Ok(list(
                reference::faults()
                    .chain(reference::uniform_servers())
                    .chain(reference::imitations()),
            ));
        }
        if self.list_variations {
            return Ok(list(reference::variations()));
        }
        terminal::output_is_secondary();
        let settings = self.settings()?;
        let mut signals = Signals::new();
        let listener = TcpListener::bind(self.listen)
            .await
            .map_err(|error| surroundings(&format!("cannot listen on {}", self.listen), &error))?;
        let address = self.sip.unwrap_or(SocketAddr::new(self.listen.ip(), 0));
        let sip = Sockets::bind(address).await.map_err(|error| {
            surroundings(&format!("cannot listen for SIP on {address}"), &error)
        })?;
        let gms = Gms::start(listener, sip, settings).map_err(Failure::Input)?;
        let profile = gms.profile() + &self.kms.as_deref().map(kms_of_profile).unwrap_or_default();
        if let Some(path) = &self.write_profile {
            crate::whole_file::write_secret(path, &profile)
                .map_err(|it| surroundings(&format!("cannot write {}", path.display()), &it))?;
        }
        print!("{profile}");
        eprintln!("listening on {}", gms.xcap_root());
        signals.next().await;
        eprintln!("{} documents left", gms.document_count());
        Ok(0)
    }

    fn settings(&self) -> Result<Settings, Failure> {
        let mut settings = Settings::new(self.provider);
        settings.edition = self.edition;
        settings.peer_timeout = self.peer_timeout;
        settings.latency = self.latency;
        let kms = self.kms.as_deref().map(SecurityDomains::in_folder).transpose();
        settings.kms = kms.map_err(Failure::Input)?.map(Arc::new);
        settings.peers = self.peers().and_then(|it| self.with_sip(it)).map_err(Failure::Input)?;
        self.mutations.apply(&mut settings)?;
        self.credentials.apply(&mut settings)?;
        self.connections.apply(&mut settings).map_err(|error| Failure::Input(error.to_string()))?;
        Ok(settings)
    }

    fn peers(&self) -> Result<Vec<Peer>, String> {
        let mut taken = vec![self.provider];
        for number in self.partners.iter().filter_map(|(number, _)| *number) {
            if taken.contains(&number) {
                return Err(format!("--partner {number}=...: sp{number} is given twice"));
            }
            taken.push(number);
        }
        let mut free = (1..=u8::MAX).filter(|number| !taken.contains(number));
        if self.partners.is_empty() {
            let on_loopback = |provider| Peer {
                provider,
                sip: Some(([127, 0, 0, 1], 9200 + u16::from(provider)).into()),
                xcap_root: format!(
                    "http://127.0.0.1:{}/path{provider}",
                    9100 + u16::from(provider)
                ),
            };
            return Ok(free.take(2).map(on_loopback).collect());
        }
        let peer = |(number, url): &(Option<u8>, Url)| {
            let provider = number.or_else(|| free.next()).ok_or("there are too many partners")?;
            Ok(Peer {
                provider,
                xcap_root: url.as_str().trim_end_matches('/').to_owned(),
                sip: None,
            })
        };
        self.partners.iter().map(peer).collect()
    }

    /// An address without a number goes to the partner in the same place.
    fn with_sip(&self, mut peers: Vec<Peer>) -> Result<Vec<Peer>, String> {
        for (place, (number, address)) in self.partner_sip.iter().enumerate() {
            let peer = match number {
                Some(number) => peers.iter_mut().find(|it| it.provider == *number),
                None => peers.get_mut(place),
            };
            peer.ok_or_else(|| format!("--partner-sip {address} belongs to no --partner"))?.sip =
                Some(*address);
        }
        Ok(peers)
    }
}

impl Credentials {
    fn apply(&self, settings: &mut Settings) -> Result<(), Failure> {
        let tokens = &mut settings.tokens;
        for given in &self.tokens {
            match given.split_once('=').filter(|(_, value)| !value.trim().is_empty()) {
                Some(("owner", value)) => tokens.owner = value.trim().into(),
                Some(("member", value)) => tokens.member = value.trim().into(),
                Some(("outsider", value)) => tokens.outsider = value.trim().into(),
                _ => {
                    let forms = "owner=VALUE, member=VALUE or outsider=VALUE";
                    return Err(Failure::Input(format!("--token takes {forms}")));
                }
            }
        }
        if let Some(secret) = &self.jwt_secret {
            let unusable = |cause| Failure::Input(format!("--jwt-secret cannot be used: {cause}"));
            settings.jwt_key = Some(JwtKey::from_secret(secret).map_err(unusable)?);
        }
        if let Some(path) = &self.jwt_key {
            let unusable = || format!("{} holds no public key in PEM form", path.display());
            let key = JwtKey::from_pem(&read_text(path)?);
            settings.jwt_key = Some(key.ok_or_else(|| Failure::Input(unusable()))?);
        }
        Ok(())
    }
}

impl Connections {
    fn apply(&self, settings: &mut Settings) -> Result<(), tls::TlsError> {
        let trust = |path: &PathBuf| tls::Trust::only(path, None);
        if let (Some(certificate), Some(key)) = (&self.tls_certificate, &self.tls_key) {
            let clients = self.client_ca.as_ref().map(trust).transpose()?;
            settings.tls = Some(tls::server_side(
                tls::Identity::load(certificate, Some(key), None)?,
                clients,
            )?);
        }
        if let Some(path) = &self.partner_ca {
            settings.peer_route.trust = trust(path)?;
        }
        if let (Some(certificate), Some(key)) = (&self.partner_certificate, &self.partner_key) {
            settings.peer_route.identity = Some(tls::Identity::load(certificate, Some(key), None)?);
        }
        settings.peer_route.proxy.clone_from(&self.partner_proxy);
        Ok(())
    }
}

fn address(text: &str) -> Result<SocketAddr, &'static str> {
    let found = Address::try_from(Text(text.to_owned())).map(|it| it.0);
    found.or(Err("write an address with a port, as in 127.0.0.1:8080"))
}

fn http_url(text: &str) -> Result<Url, &'static str> {
    let url = Url::parse(text).ok().filter(|url| matches!(url.scheme(), "http" | "https"));
    url.filter(|url| url.query().is_none() && url.fragment().is_none())
        .ok_or("write an HTTP URL without a query, as in http://127.0.0.1:9102/path2")
}

fn partner(text: &str) -> Result<(Option<u8>, Url), &'static str> {
    match text.split_once('=').filter(|(number, _)| !number.contains(':')) {
        Some((number, url)) => {
            Ok((Some(number.parse().or(Err("N must be a number up to 255"))?), http_url(url)?))
        }
        None => Ok((None, http_url(text)?)),
    }
}

fn partner_sip(text: &str) -> Result<(Option<u8>, SocketAddr), &'static str> {
    match text.split_once('=') {
        Some((number, rest)) => {
            Ok((Some(number.parse().or(Err("N must be a number up to 255"))?), address(rest)?))
        }
        None => Ok((None, address(text)?)),
    }
}

fn list(mutations: impl Iterator<Item = &'static Mutation>) -> u8 {
    let entry = |mutation: &Mutation| {
        let editions: Vec<_> = mutation.editions.iter().map(ToString::to_string).collect();
        let breaks = mutation.requirement.map(|id| format!("breaks {id}; ")).unwrap_or_default();
        format!(
            "{}  ({breaks}{})\n    {}\n",
            mutation.name,
            editions.join(", "),
            mutation.description
        )
    };
    print!("{}", mutations.map(entry).collect::<String>());
    0
}

/// The paths are absolute, since the profile may be saved anywhere.
fn kms_of_profile(folder: &Path) -> String {
    let folder = std::path::absolute(folder).unwrap_or_else(|_| folder.to_owned());
    let certificate = folder.join(SecurityDomains::OWN_FOLDER).join(TestKms::CERTIFICATE_FILE);
    let [certificate, test] = [certificate, folder.join(SecurityDomains::PARTNERS_FOLDER)]
        .map(|it| serde_json::Value::from(it.to_string_lossy().replace("${", "$${")));
    format!("kms:\n  certificate: {certificate}\n  test: {test}\n")
}

fn surroundings(what: &str, cause: &io::Error) -> Failure {
    Failure::Surroundings(format!("{what}: {cause}"))
}
