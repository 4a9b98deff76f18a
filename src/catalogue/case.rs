//! A case: what it needs, the groups that it is given, and its steps.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::forms::{CaseForms, Manner, forms};
use super::{SideName, Step, XPath};
use crate::forms::{Form, Vary};
use crate::input::{InputError, Short, ShortOr, Text, is_default};
use crate::profile::Sender;
use crate::profile::{Capability, Profile};
use crate::protocol::edition::Edition;
use crate::protocol::procedure::{Procedure, RequestKind};
use crate::results::{Phase, Purpose};

/// One case of gms-conformance. A file may hold several, with `---` between them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct CaseFile {
    /// A stable name, such as formation/partner-refuses-check.
    pub id: String,
    /// The main subclause.
    pub clause: Text,
    #[serde(default, skip_serializing_if = "is_default")]
    pub needs: Vec<Capability>,
    /// Default: current and rel13.
    #[serde(default = "gmop_editions")]
    pub editions: Vec<Edition>,
    pub purpose: Purpose,
    /// Prefixes for XPath, beyond the built-in ones.
    #[serde(default, skip_serializing_if = "is_default")]
    pub namespaces: IndexMap<String, String>,
    /// The lawful forms of its messages. Default: plain for your own cases, varied for the suite's.
    #[serde(default, skip_serializing_if = "is_default")]
    pub forms: Option<CaseForms>,
    /// Each example makes one case, with its values in place of `{{ name }}`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub examples: IndexMap<String, Map<String, Value>>,
    /// Groups, set up in this order before the steps.
    #[serde(default, skip_serializing_if = "is_default")]
    pub given: IndexMap<String, ShortOr<Given>>,
    pub steps: Vec<Step>,
}

fn gmop_editions() -> Vec<Edition> {
    vec![Edition::Current, Edition::Rel13]
}

/// A case that has passed the linter, with what the linter learnt of it.
#[derive(Debug, Default)]
pub struct Case {
    /// With the name of its example.
    pub id: String,
    pub file: CaseFile,
    /// The name of its file.
    pub source: String,
    pub own: bool,
    /// In a user's own case, a flaw that weakens its result but does not keep it from running.
    pub warning: Option<InputError>,
    /// The requirements that its checks name.
    pub proves: BTreeSet<String>,
    pub wants: BTreeSet<Want>,
    /// The profile's variables that it uses, each with the mistake that its absence would be.
    pub variables: BTreeMap<String, InputError>,
    /// Whether the GMS is meant to call the partners.
    pub calls_partners: bool,
    /// Whether a partner keeps the GMS waiting. Such cases start first.
    pub slow: bool,
    pub intents: Vec<Intent>,
    /// Whether a partner answers after a delay.
    pub holds_back: bool,
    /// Whether it spells out a body or a media type, or reads a node as it is spelt.
    pub spells_bodies: bool,
    /// Whether it scripts a partner's answers.
    pub has_scripts: bool,
    /// Whether it is a scenario for two real GMSs.
    pub interop: bool,
    /// The prefixes of its XPath expressions: the built-in ones and its own.
    pub namespaces: IndexMap<String, String>,
    /// Each of its XPath expressions, parsed.
    pub xpaths: HashMap<String, XPath>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Given {
    pub kind: GroupKind,
    /// Makes the name stand for a list of this many groups.
    pub count: Option<usize>,
    /// Lets the list shrink to this many, to stay inside `gms.limits.constituents`.
    pub fewest: Option<usize>,
    /// local-group: the fixture of its document. Default: group.
    pub fixture: Option<String>,
    /// local-group, temporary-group: values for the fixture.
    #[serde(default, skip_serializing_if = "is_default")]
    pub with: Map<String, Value>,
    /// local-group: how many members it has beyond the profile's users.
    #[serde(default, skip_serializing_if = "is_default")]
    pub further_members: usize,
    /// local-group: a GMS may refuse this group. The case is then skipped, with this advice.
    pub if_refused: Option<String>,
    /// local-group: the requirement that a GMS breaks if it refuses this group but takes a plain one.
    pub proves: Option<String>,
    /// local-group: a name for the exchange that creates it.
    pub save: Option<String>,
    /// temporary-group: the groups that it combines.
    #[serde(default, skip_serializing_if = "is_default")]
    pub constituents: Vec<String>,
    /// partner-group: which partner owns it, counted from 1.
    pub partner: Option<usize>,
    /// unused-group: its ID, in place of a fresh one.
    pub id: Option<Text>,
    /// The text for {unique} in its owner's pattern of IDs, in place of a fresh token.
    pub unique: Option<Text>,
    /// unused-group: whose tree its document is in. Default: owner.
    pub tree: Option<Sender>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub side: SideName,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum GroupKind {
    /// A group on the GMS, with the owner and the member in it.
    #[default]
    #[serde(rename = "local-group")]
    Local,
    /// A group that a mock partner owns.
    #[serde(rename = "partner-group")]
    Partner,
    /// An ID and a document name that are not in use yet.
    #[serde(rename = "unused-group")]
    Unused,
    /// A temporary group that the owner has formed.
    #[serde(rename = "temporary-group")]
    Temporary,
}

impl Short for Given {
    const KEY: Option<&str> = Some("kind");

    fn from_short(text: &str) -> Result<Self, String> {
        let kind = serde_json::from_value(text.into()).map_err(|error| error.to_string())?;
        Ok(Self { kind, ..Self::default() })
    }
}

impl Given {
    /// Whether its document is the usual one.
    pub fn is_plain(&self) -> bool {
        self.unique.is_none()
            && self.fixture.is_none()
            && self.with.is_empty()
            && self.further_members == 0
    }

    /// The index in the profile of the partner that owns it.
    pub fn partner_index(&self) -> Option<usize> {
        (self.kind == GroupKind::Partner).then(|| self.partner.unwrap_or(1).saturating_sub(1))
    }
}

/// What one of a case's requests is for, as far as that is known before it is sent.
#[derive(Debug)]
pub struct Intent {
    pub side: SideName,
    pub phase: Phase,
    pub procedure: Procedure,
    pub kind: RequestKind,
    /// The kind of the group that its URI addresses.
    pub group: Option<GroupKind>,
    /// Whether it may create, change or remove a group, other than by its marks.
    pub alters: bool,
    pub must_succeed: bool,
}

/// An optional part of a profile that a case cannot do without.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Want {
    Member,
    Outsider,
    McsServer,
    /// By its index.
    Partner(usize),
    RejectedGroupId,
    GmsSip,
    PartnerSip(usize),
    SubscriptionProxy,
    /// That of the GMS's KMS.
    Certificate,
    OpeningKeys,
    /// Those of a partner, with which the suite makes its payloads.
    SigningKeys(usize),
}

impl Want {
    pub fn of(sender: Sender) -> Option<Self> {
        match sender {
            Sender::Member => Some(Self::Member),
            Sender::Outsider => Some(Self::Outsider),
            Sender::McsServer => Some(Self::McsServer),
            _ => sender.partner().map(Self::Partner),
        }
    }

    pub fn is_key_material(self) -> bool {
        matches!(self, Self::Certificate | Self::OpeningKeys | Self::SigningKeys(_))
    }

    /// What the profile lacks, if it lacks this.
    pub fn missing_from(self, profile: &Profile) -> Option<String> {
        let (present, key) = match self {
            Self::Member => (profile.users.member.is_some(), "`users.member`".into()),
            Self::Outsider => (profile.users.outsider.is_some(), "`users.outsider`".into()),
            Self::McsServer => (profile.mcs_server.is_some(), "`mcs_server`".into()),
            Self::Partner(0) => (!profile.partners.is_empty(), "`partners`".into()),
            Self::Partner(index) => {
                (index < profile.partners.len(), format!("entry {} under `partners`", index + 1))
            }
            Self::RejectedGroupId => {
                (profile.gms.rejected_group_id.is_some(), "`gms.rejected_group_id`".into())
            }
            Self::GmsSip => (profile.gms.sip.is_some(), "`gms.sip`".into()),
            Self::PartnerSip(index) => (
                profile.partners.get(index).is_some_and(|it| it.sip.is_some()),
                format!("`partners[{index}].sip`"),
            ),
            Self::SubscriptionProxy => (
                profile.gms.sip.as_ref().is_some_and(|it| it.subscription_proxy.is_some()),
                "`gms.sip.subscription_proxy`".into(),
            ),
            Self::Certificate => (profile.keys.is_some(), "`kms.certificate`".into()),
            Self::OpeningKeys => (
                profile.keys.as_ref().is_some_and(|it| it.has_secrets()),
                "`kms.test` or `kms.key_sets`".into(),
            ),
            Self::SigningKeys(index) => match profile.partners.get(index).map(|it| &it.keys) {
                Some(Some(_)) => {
                    (false, format!("`kms.test` in place of `partners[{index}].keys`"))
                }
                _ => (
                    profile.signs_for(index),
                    format!("`kms.test`, nor a key set for partners[{index}]"),
                ),
            },
        };
        (!present).then_some(key)
    }
}

impl Case {
    pub fn namespace_of(&self, prefix: &str) -> &str {
        self.namespaces.get(prefix).map_or("", String::as_str)
    }

    pub fn variables_missing_from(
        &self,
        profile: &Profile,
    ) -> impl Iterator<Item = (&String, &InputError)> {
        self.variables.iter().filter(|(name, _)| !profile.variables.contains_key(*name))
    }

    pub fn is_pinned(&self) -> bool {
        !self.pins().is_empty()
    }

    /// The ids of the forms that it always runs in.
    pub fn pins(&self) -> &[String] {
        if let Some(CaseForms::Pinned(ids)) = &self.file.forms { ids } else { &[] }
    }

    /// Its mix. Between two GMSs there is none, since either could be the one that does not read it.
    pub fn forms(&self, vary: Vary, edition: Edition) -> Vec<&'static Form> {
        let mut mix = match &self.file.forms {
            _ if self.interop => Vec::new(),
            Some(CaseForms::Pinned(ids)) => {
                forms().iter().filter(|form| ids.contains(&form.id)).collect()
            }
            Some(CaseForms::Manner(Manner::Plain)) => Vec::new(),
            None if self.own => Vec::new(),
            _ => vary.forms_of(&self.id, forms()),
        };
        let undoes_its_point = |form: &Form| {
            self.spells_bodies && form.respells_bodies()
                || self.has_scripts && form.not_with_scripts
        };
        mix.retain(|form| self.is_pinned() || !undoes_its_point(form));
        mix.retain(|form| form.editions.contains(&edition));
        mix
    }

    pub fn uses_sip(&self) -> bool {
        self.wants.contains(&Want::GmsSip)
    }

    /// The indexes of the partners whose SIP side it needs.
    pub fn sip_partners(&self) -> impl Iterator<Item = usize> {
        self.wants
            .iter()
            .filter_map(|it| if let Want::PartnerSip(index) = it { Some(*index) } else { None })
    }

    /// The indexes of the partners that the GMS is meant to call.
    pub fn partners(&self) -> impl Iterator<Item = usize> {
        let owners = self.file.given.values().filter_map(|given| given.partner_index());
        owners.chain(self.interop.then_some(0)).filter(|_| self.calls_partners)
    }
}
