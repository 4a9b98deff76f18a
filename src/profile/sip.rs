//! The parts of a profile that key delivery needs.

use std::net::{IpAddr, SocketAddr};
use std::path::PathBuf;

use schemars::JsonSchema;
use serde::Deserialize;

use super::values::{Address, HostPort, Identity, seconds};
use crate::input::{Period, Short, Text, read_text};
use crate::protocol::mikey::IMessage;
use crate::transport::sip::{Hop, Transport};

/// How the GMS is reached by SIP. The short form is the value of `address`.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct GmsSip {
    /// Where the GMS takes SIP requests.
    pub address: Option<HostPort>,
    /// An outbound proxy, which then gets every request.
    pub proxy: Option<HostPort>,
    /// The transport of SIP requests. With `udp`, a large request goes over TCP if the peer takes
    /// it. Default: `udp`.
    #[serde(default)]
    pub transport: Transport,
    /// How long a SUBSCRIBE or NOTIFY from the GMS may take to come. Default: `gms.peer_timeout`.
    pub wait: Option<Period>,
    /// The pause that the GMS keeps between two NOTIFYs. Default: `5s`, as RFC 5875 advises.
    #[serde(default = "seconds::<5>")]
    pub notify_pause: Period,
    /// How long a case may wait for a subscription to run out. If the GMS grants none that is so
    /// short, those cases are skipped. Default: `2m`.
    #[serde(default = "seconds::<120>")]
    pub longest_wait: Period,
    /// The public service identity of the GMS's subscription proxy, at which clients and MCS servers
    /// subscribe (TS 24.481 6.3.13.3.1). The scope `all` needs it.
    pub subscription_proxy: Option<Identity>,
    /// The address of `proxy`, or else of `address`.
    #[serde(skip)]
    resolved: Option<SocketAddr>,
}

/// A mock partner's SIP port. The short form is the value of `listen`.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct PartnerSip {
    /// The address and port that the mock listens on, for UDP and TCP.
    pub listen: Address,
    /// The name or address at which the GMS reaches it, where that is another. It is not looked up.
    pub advertise: Option<HostPort>,
}

/// Real key transport payloads in hexadecimal, one a line: the GMK's, and perhaps the MKFC's.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum KeySource {
    /// A file that holds them.
    File(PathBuf),
    /// A program and its arguments, run without a shell. It finds the identities in the
    /// environment variables KEY_GROUP, KEY_SENDER and KEY_RECEIVER.
    Command(Vec<Text>),
}

impl Short for GmsSip {
    fn from_short(text: &str) -> Result<Self, String> {
        let address = Some(Text(text.to_owned()).try_into()?);
        Ok(Self {
            address,
            proxy: None,
            transport: Transport::Udp,
            wait: None,
            notify_pause: seconds::<5>(),
            longest_wait: seconds::<120>(),
            subscription_proxy: None,
            resolved: None,
        })
    }
}

impl Short for PartnerSip {
    fn from_short(text: &str) -> Result<Self, String> {
        Ok(Self { listen: Text(text.to_owned()).try_into()?, advertise: None })
    }
}

impl GmsSip {
    /// Finds the address for requests: among the names of `gms.resolve`, or else in DNS.
    pub(super) fn resolve<'a>(
        &mut self,
        mut listed: impl Iterator<Item = (&'a String, &'a IpAddr)>,
    ) -> Result<(), String> {
        let first = self.proxy.as_ref().or(self.address.as_ref());
        let first = first.ok_or("give `address` or `proxy`")?;
        let listed = listed.find(|(name, _)| name.eq_ignore_ascii_case(&first.host));
        let address = listed.map(|(_, ip)| SocketAddr::new(*ip, first.port));
        self.resolved = Some(address.or_else(|| first.look_up()).ok_or_else(|| {
            let name = &first.host;
            format!("the name {name} has no address on this machine; give one under `gms.resolve`")
        })?);
        Ok(())
    }

    /// Where a request outside a dialog goes.
    pub fn hop(&self) -> Option<Hop> {
        self.resolved.map(|address| Hop { address, transport: self.transport })
    }
}

impl PartnerSip {
    /// The host and port at which the GMS reaches the mock.
    pub fn advertised(&self) -> String {
        self.advertise.as_ref().map_or_else(|| self.listen.0.to_string(), ToString::to_string)
    }
}

impl KeySource {
    /// The payloads in a file's text or a program's output.
    pub fn payloads_in(text: &str) -> Result<Vec<String>, String> {
        let lines: Vec<_> = text.lines().map(str::trim).filter(|it| !it.is_empty()).collect();
        if !(1..=2).contains(&lines.len()) {
            return Err(format!(
                "gives {} lines; give the GMK's payload, and perhaps the MKFC's",
                lines.len()
            ));
        }
        let checked = |line: &&str| match IMessage::from_hex(line) {
            Ok(_) => Ok((*line).to_owned()),
            Err(error) => {
                Err(format!("gives no MIKEY-SAKKE I_MESSAGE in hexadecimal, but {error}"))
            }
        };
        lines.iter().map(checked).collect()
    }

    pub(super) fn check(&self) -> Result<(), String> {
        match self {
            Self::File(path) => {
                Self::payloads_in(&read_text(path).map_err(|it| it.to_string())?).map(drop)
            }
            Self::Command(words) if words.is_empty() => {
                Err("name a program, as in [make-keys, sp2]".into())
            }
            Self::Command(_) => Ok(()),
        }
    }
}
