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
    /// The text that the GMS is judged by: TS 24.481 of today, TS 24.381 of spring 2016, or a draft
    /// before that.
    #[serde(default)]
    pub edition: Edition,
    /// What is judged: temporary groups and reading without members (6.3.14 to 6.3.16), or every
    /// procedure of a GMS. `all` needs the edition `current`.
    #[serde(default)]
    pub scope: Scope,
    /// The 3GPP release that the GMS implements, 13 or later. Rules of later releases do not bind
    /// it. Release 13 has no MCVideo or MCData.
    #[serde(default = "latest_release")]
    #[schemars(range(min = 13))]
    pub release: u8,
    /// The GMS under test, and how to reach it.
    pub gms: Gms,
    /// The users that the suite acts as. The cases that need a missing user are skipped.
    pub users: Users,
    /// An MCS server that the GMS lists as authorised. Without it, its cases are skipped.
    pub mcs_server: Option<McsServer>,
    /// Mock GMSs that the suite runs. The GMS must route their group IDs to them, and list them as
    /// authorised GMSs. The whole suite needs two.
    #[serde(default)]
    pub partners: Vec<Partner>,
    /// Keys to sign, verify and open key transport payloads with. Without them, the mocks send
    /// placeholders.
    pub kms: Option<Kms>,
    /// How long one request and its whole answer may take. Default: `10s`.
    #[serde(default = "seconds::<10>")]
    pub timeout: Period,
    /// Capabilities that the vendor does not claim. Their cases are not applicable.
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
    /// The XCAP root to which users send their requests.
    pub xcap_root: HttpUrl,
    /// The public service identity that the GMS asserts towards other GMSs.
    pub identity: Identity,
    /// The group IDs that the suite proposes. If the GMS offers another ID in a 409, the suite
    /// takes that.
    pub group_id: Pattern,
    /// Group IDs that the GMS's policy refuses. Without it, the cases about that policy are skipped.
    pub rejected_group_id: Option<Pattern>,
    /// The largest sizes that the GMS's policy accepts. A case that needs more shrinks, or is
    /// skipped.
    #[serde(default)]
    pub limits: Limits,
    /// How long the GMS waits for a silent partner, retries included. Default: `5s`.
    #[serde(default = "seconds::<5>")]
    pub peer_timeout: Period,
    /// The names of documents in the users tree. May hold `{group_id}`. Default: `{unique}.xml`.
    #[serde(default = "Pattern::document_name")]
    pub document_name: Pattern,
    /// The IDs of the 800 further members of a large group. May hold `{n}`, which counts from 1.
    /// Default: `sip:m{n}@` and the owner's domain.
    pub member_id: Option<Pattern>,
    /// A file with a group document as the GMS exported it, or a template of one. It replaces the
    /// built-in document of the test groups.
    pub group_fixture: Option<PathBuf>,
    /// The media type of GMOP bodies. Default: that of the edition.
    pub gmop_media_type: Option<Text>,
    /// Whether the suite puts quotes around the identities that it asserts.
    #[serde(default = "yes")]
    pub quote_asserted_identity: bool,
    /// Existing groups for the suite to borrow, for a GMS whose groups cannot be made over XCAP or
    /// by a command.
    #[serde(default)]
    pub pool: Vec<PooledGroup>,
    /// Commands that make and remove a group, for a GMS whose groups cannot be made over XCAP.
    pub provisioning: Option<Provisioning>,
    /// TLS towards the GMS, and towards an `https://` proxy.
    #[serde(default)]
    pub tls: ClientTls,
    /// Addresses to use for host names, in place of DNS. They hold for SIP too.
    #[serde(default)]
    pub resolve: IndexMap<String, std::net::IpAddr>,
    /// An HTTP proxy to send users' requests through, as an http:// or https:// URL.
    pub proxy: Option<ProxyUrl>,
    /// The version of HTTP. `auto` takes 2 where TLS offers it, and else 1.1. Default: `auto`.
    #[serde(default)]
    pub http: HttpVersion,
    /// Whether connections are used again. Default: `true`, but `false` through a proxy.
    pub keep_alive: Option<bool>,
    /// Header fields for every request to the GMS. The values are secrets.
    #[serde(default)]
    pub headers: route::Headers,
    /// Names of cookies that only choose a server behind a load balancer. All parties share them.
    #[serde(default)]
    pub sticky_cookies: Vec<Text>,
    /// How partner GMSs and MCS servers reach the GMS. Default: as the users do.
    pub peers: Option<Route>,
    /// How to reach the GMS over SIP. Text alone is the `address`. Without this key, the cases of
    /// subscriptions are skipped.
    pub sip: Option<ShortOr<GmsSip>>,
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct PooledGroup {
    /// The group ID.
    pub id: Identity,
    /// Its name in the owner's tree. Without one, it is read by its ID alone.
    pub document_name: Option<Text>,
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Users {
    /// A user who may create groups and form temporary groups.
    pub owner: User,
    /// A user whom the suite puts into the test groups, and who has no other rights.
    pub member: Option<User>,
    /// A user whom the GMS knows, but who is in no group and has no rights.
    pub outsider: Option<User>,
    /// A user who removes the run's groups where the owner cannot. No case acts as this user.
    pub administrator: Option<User>,
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct User {
    /// The user's MCS ID, such as the MCPTT ID.
    pub id: Identity,
    /// The XUI under which the user creates groups. Default: the `id`.
    pub xui: Option<Identity>,
    /// The bearer token itself, or where to get it.
    pub token: ShortOr<TokenSource>,
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct McsServer {
    /// The public service identity that the suite asserts as this server.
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
    /// The public service identity that the mock asserts.
    pub identity: Identity,
    /// Group IDs that the GMS routes to this partner.
    pub group_id: Pattern,
    /// Makes the mock serve HTTPS.
    pub tls: Option<ServerTls>,
    /// Where the mock takes SIP. Text alone is `listen`. The GMS must route this partner's identity
    /// there.
    pub sip: Option<ShortOr<PartnerSip>>,
    /// Ready-made key transport payloads to send, in place of those that the suite makes. They are
    /// in hexadecimal, one in each line: the GMK's, and perhaps the MKFC's.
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
