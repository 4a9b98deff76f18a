//! What the linter knows as it goes through a case.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use crate::catalogue::{CaseFile, Catalogue, GroupKind, Intent, Want, XPath};
use crate::input::KeyPath;

/// A key, and what is wrong there.
pub type Mistake = (KeyPath, String);

#[derive(Default)]
pub struct Facts {
    pub proves: BTreeSet<String>,
    pub wants: BTreeSet<Want>,
    /// The profile's variables, each with the key that first uses it.
    pub variables: BTreeMap<String, KeyPath>,
    pub calls_partners: bool,
    pub slow: bool,
    pub holds_back: bool,
    pub spells_bodies: bool,
    pub has_scripts: bool,
    pub interop: bool,
    pub intents: Vec<Intent>,
    /// A refusal whose control is of another kind.
    pub unlike_control: Option<Mistake>,
    pub namespaces: indexmap::IndexMap<String, String>,
    pub xpaths: HashMap<String, XPath>,
}

pub struct Linter<'a> {
    pub file: &'a CaseFile,
    pub catalogue: &'a Catalogue,
    pub facts: Facts,
    /// The names that the case has defined so far.
    pub names: HashMap<String, Meaning>,
    /// Names are never taken back, so a template that was sound once stays so.
    pub sound_templates: HashSet<String>,
    pub has_sent: bool,
    /// The first check that expects a refusal.
    pub refusal: Option<KeyPath>,
    /// Whether some request under test, or a control, has to succeed.
    pub has_control: bool,
    pub sip: SipState,
}

/// What a name in a case stands for.
#[derive(Clone, Copy)]
pub enum Meaning {
    Group { count: Option<usize>, foreign: bool, kind: GroupKind },
    Exchange,
    Value,
}

/// What the checks of a list look at.
#[derive(Clone, Copy, PartialEq)]
pub enum Subject {
    /// A response that is judged.
    Response,
    /// The response to a set-up or a control.
    Precondition,
    /// A request to a partner.
    Request,
}

/// What the SIP steps so far have set up.
#[derive(Default)]
pub struct SipState {
    /// Whether the checks at hand are those of a SIP step.
    pub within: bool,
    pub gms_subscribes: bool,
    pub partner_subscribes: bool,
    /// The names under which subscriptions are saved.
    pub saved: HashSet<String>,
    /// Whether the partners take requests as lost.
    pub loses: bool,
    /// Whether the checks at hand are those of a `notified` with `document`.
    pub awaits_document: bool,
}
