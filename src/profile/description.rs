//! The keys of a profile.

use std::path::PathBuf;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::capability::Capability;
use super::kms::{Keys, Kms};
use super::limits::Limits;
use super::pattern::Pattern;
use super::provisioning::Provisioning;
use super::report::Particulars;
use super::route::{self, ClientTls, HttpVersion, ProxyUrl, Route, ServerTls};
use super::sip::{GmsSip, KeySource, PartnerSip};
use super::token::TokenSource;
use super::values::{Address, HttpUrl, Identity, seconds};
use super::variables::Variables;
use crate::input::{Period, ShortOr, Text};
use crate::protocol::edition::Edition;
use crate::protocol::scope::Scope;
use crate::results::Product;

/// A GMS under test, and how the suite stands around it.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Profile {
    /// What the reports call the GMS.
    pub product: Product,
    #[serde(default)]
    pub edition: Edition,
    #[serde(default)]
    pub scope: Scope,
    /// The 3GPP release that the GMS implements. Rules of later ones do not bind it, and 13 has
    /// no mcvideo or mcdata. Default: 18.
    #[serde(default = "latest_release")]
    #[schemars(range(min = 13))]
    pub release: u8,
    pub gms: Gms,
    pub users: Users,
    /// An MCS server that the GMS lists as authorised. Without it, its cases are skipped.
    pub mcs_server: Option<McsServer>,
    /// Mock GMSs. The GMS routes their group IDs to them and lists them as authorised GMSs.
    /// The whole suite needs two.
    #[serde(default)]
    pub partners: Vec<Partner>,
    /// Keys to sign, verify and open key transport payloads with. Without it, mocks send placeholders.
    pub kms: Option<Kms>,
    /// How long one whole exchange may take. Default: 10s.
    #[serde(default = "seconds::<10>")]
    pub timeout: Period,
    /// Capabilities that the vendor does not claim.
    #[serde(default)]
    pub unsupported: Vec<Capability>,
    /// The laboratory, the client and the operator, for the title page of the report.
    #[expect(dead_code, reason = "reports read it from `shown`, which stored results have too")]
    pub report: Option<Particulars>,
    /// Values for your own cases, which name them as `{{ variables.NAME }}`. One that holds `${NAME}`,
    /// or is given by `env`, `file` or `literal`, is a secret.
    #[serde(default)]
    pub variables: Variables,
    /// The profile without its secrets, for reports.
    #[serde(skip)]
    pub shown: serde_json::Value,
    /// The file that it was read from, as the user named it.
    #[serde(skip)]
    pub file: Option<PathBuf>,
    /// What `kms` names.
    #[serde(skip)]
    pub keys: Option<Keys>,
    /// `gms.group_fixture` as a template.
    #[serde(skip)]
    pub group_fixture: Option<String>,
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Gms {
    pub xcap_root: HttpUrl,
    /// The public service identity that the GMS asserts.
    pub identity: Identity,
    /// Group IDs to propose. A 409 with an alt-value is followed.
    pub group_id: Pattern,
    /// Group IDs that the GMS's policy refuses. Without it, the cases about that policy are skipped.
    pub rejected_group_id: Option<Pattern>,
    #[serde(default)]
    pub limits: Limits,
    /// How long the GMS waits for a silent partner, retries included. Default: 5s.
    #[serde(default = "seconds::<5>")]
    pub peer_timeout: Period,
    /// Names of documents in the users tree. May hold {group_id}. Default: {unique}.xml.
    #[serde(default = "Pattern::document_name")]
    pub document_name: Pattern,
    /// IDs of the 800 further members of a large group. May hold {n}, which counts from 1.
    /// Default: sip:m{n}@ and the owner's domain.
    pub member_id: Option<Pattern>,
    /// A group document as a GMS exported it, or a template, in place of the built-in one.
    pub group_fixture: Option<PathBuf>,
    /// The media type of GMOP bodies, where it is not that of the edition.
    pub gmop_media_type: Option<Text>,
    /// Whether the suite puts quotes around the identities that it asserts. Default: true.
    #[serde(default = "yes")]
    pub quote_asserted_identity: bool,
    /// Provisioned groups to borrow, for a GMS whose groups cannot be made over XCAP.
    #[serde(default)]
    pub pool: Vec<PooledGroup>,
    /// Commands that make and remove a group, for a GMS whose groups cannot be made over XCAP.
    pub provisioning: Option<Provisioning>,
    #[serde(default)]
    pub tls: ClientTls,
    /// Addresses to use for host names, in place of DNS. It holds for SIP too.
    #[serde(default)]
    pub resolve: IndexMap<String, std::net::IpAddr>,
    /// An HTTP proxy to send users' requests through, as an http:// or https:// URL.
    pub proxy: Option<ProxyUrl>,
    #[serde(default)]
    pub http: HttpVersion,
    /// Whether connections are used again. Default: true, but false through a proxy.
    pub keep_alive: Option<bool>,
    /// Header fields for every request to the GMS. The values are secrets.
    #[serde(default)]
    pub headers: route::Headers,
    /// Names of cookies that only choose a server behind a load balancer. All parties share them.
    #[serde(default)]
    pub sticky_cookies: Vec<Text>,
    /// The way in for partner GMSs and MCS servers, where it is not the users' way.
    pub peers: Option<Route>,
    /// The way in for SIP. Without it, the cases of subscriptions are skipped.
    pub sip: Option<ShortOr<GmsSip>>,
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct PooledGroup {
    pub id: Identity,
    /// Its name in the owner's tree. Without one, it is read by its ID alone.
    pub document_name: Option<Text>,
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Users {
    /// May create groups and form temporary groups.
    pub owner: User,
    /// Is in the test groups, and has no other rights.
    pub member: Option<User>,
    /// Is known to the GMS, but is in no group and has no rights.
    pub outsider: Option<User>,
    /// Removes the run's groups where the owner cannot. No case acts as this user.
    pub administrator: Option<User>,
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct User {
    pub id: Identity,
    /// The group creation XUI. Default: the id.
    pub xui: Option<Identity>,
    /// The bearer token, or where to get it.
    pub token: ShortOr<TokenSource>,
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct McsServer {
    pub identity: Identity,
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Partner {
    /// The address and port that the mock listens on. Without it, the mock only sends, and the cases
    /// in which the GMS calls it are skipped.
    pub listen: Option<Address>,
    /// The XCAP root that the GMS's routing database gives for this partner. Proxies may stand
    /// between, if they keep the path.
    pub xcap_root: HttpUrl,
    /// Whether a proxy before the mock rewrites `Host`, which is then not judged.
    #[serde(default)]
    pub host_rewritten: bool,
    /// The public service identity that it asserts.
    pub identity: Identity,
    /// Group IDs that the GMS routes to this partner.
    pub group_id: Pattern,
    /// Serve HTTPS.
    pub tls: Option<ServerTls>,
    /// Where the mock takes SIP. The GMS routes this partner's identity there.
    pub sip: Option<ShortOr<PartnerSip>>,
    /// Ready-made key transport payloads to send, in place of those that the suite makes.
    pub keys: Option<KeySource>,
}

/// The release of the text that the edition `current` stands for.
pub const LATEST_RELEASE: u8 = 18;

fn latest_release() -> u8 {
    LATEST_RELEASE
}

fn yes() -> bool {
    true
}

impl Profile {
    pub fn claims(&self, capability: Capability) -> bool {
        let came_later = matches!(capability, Capability::Mcvideo | Capability::Mcdata);
        !(self.unsupported.contains(&capability) || came_later && self.release < 14)
    }

    /// Whether the partner of this index takes no HTTP requests.
    pub fn only_sends(&self, index: usize) -> bool {
        self.partners.get(index).is_some_and(|partner| partner.listen.is_none())
    }

    /// What exchanges call the partner of this index.
    pub fn partner_party(&self, index: usize) -> String {
        match self.partners.len() {
            1 => "partner".into(),
            _ => format!("partner {}", index + 1),
        }
    }
}

impl Gms {
    /// The way in for users.
    pub fn users_route(&self) -> Route {
        Route {
            xcap_root: self.xcap_root.clone(),
            tls: self.tls.clone(),
            resolve: self.resolve.clone(),
            proxy: self.proxy.clone(),
            http: self.http,
            keep_alive: self.keep_alive,
        }
    }
}

impl Users {
    /// The users that the profile has, under their keys.
    pub fn all(&self) -> impl Iterator<Item = (&'static str, &User)> {
        [
            ("owner", Some(&self.owner)),
            ("member", self.member.as_ref()),
            ("outsider", self.outsider.as_ref()),
            ("administrator", self.administrator.as_ref()),
        ]
        .into_iter()
        .filter_map(|(key, user)| Some((key, user?)))
    }
}

impl User {
    pub fn xui(&self) -> &str {
        self.xui.as_ref().unwrap_or(&self.id)
    }
}
