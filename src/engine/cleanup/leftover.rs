//! A document that a run may have made, and what is known of it.

use serde::{Deserialize, Serialize};

use crate::profile::Sender;
use crate::protocol::xcap::{DocumentSelector, Target};

/// Something that may have to be removed. It is an entry of the journal.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Leftover {
    /// The XCAP root of its GMS.
    pub root: String,
    /// The document, relative to that root.
    pub uri: String,
    /// The user who may remove it.
    pub keeper: Sender,
    /// For a borrowed group: the document stays, and only its marks go.
    pub marks_only: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub group_id: Option<String>,
    /// Whether the ID was drawn at random. Any other may have been given to somebody else since.
    #[serde(default)]
    pub id_is_random: bool,
    /// The ID under which `gms.provisioning` has made it. Its command removes no other, whatever the GMS shows.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub provisioned: Option<String>,
    /// A digest of the document as it was read by its ID while it was surely ours.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fingerprint: Option<String>,
    /// The number of exchanges that its case had before the first request that could make it.
    #[serde(skip)]
    pub since: usize,
    /// What was known of it by then.
    #[serde(skip)]
    pub at_first: Presence,
    /// The URIs of the marks that its case has left in it, as far as is known.
    #[serde(skip)]
    pub marks: Vec<String>,
    /// The URI of another group, which is still there while this one is removed.
    #[serde(skip)]
    pub spare_witness: Option<String>,
    /// Whether one write has made the group, and another may yet make it again.
    #[serde(skip)]
    pub may_come_back: bool,
    /// The refusals that its URIs got just before a request succeeded.
    #[serde(skip)]
    pub vouched: Option<Vec<u16>>,
    /// Why clean-up has left it.
    #[serde(skip)]
    pub cause: Option<String>,
}

/// What the answers so far say of a document, from least to most likely to be there.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Presence {
    /// It cannot have been made, or neither of its URIs finds it after a refusal.
    #[default]
    Absent,
    /// The GMS refused to make it, but a faulty one may have.
    Refused,
    /// The GMS said that it deleted it.
    Deleted,
    /// The GMS is done with a request to make or delete it, and its answer does not tell the effect.
    Unclear,
    /// The journal of an earlier run names it.
    Noted,
    /// A request to make it got no answer from the GMS, and may still take effect.
    InDoubt,
    Made,
}

impl Leftover {
    pub fn is_same_document(&self, other: &Self) -> bool {
        self.key() == other.key()
    }

    pub(super) fn key(&self) -> (String, Sender, bool) {
        (self.url(), self.keeper, self.marks_only)
    }

    pub fn url(&self) -> String {
        format!("{}/{}", self.root, self.uri)
    }

    /// Its URL, and why it is left.
    pub fn in_words(&self) -> String {
        format!("{}: {}", self.url(), self.cause.as_deref().unwrap_or("it was not cleaned up"))
    }

    pub(super) fn document(&self) -> Option<DocumentSelector> {
        Target::parse(&self.uri).map(|target| target.document)
    }

    /// Its URI by group ID, if that is not `uri` itself.
    pub(super) fn second_uri(&self) -> Option<DocumentSelector> {
        Some(DocumentSelector::ByGroupId(self.group_id.clone()?))
            .filter(|by_id| by_id.uri() != self.uri)
    }
}
