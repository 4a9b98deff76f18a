//! The groups of one case.

use std::collections::HashMap;
use std::ops::{Deref, DerefMut};

use minijinja::{Value, context};

use super::detours::{Act, Detours};
use crate::catalogue::{At, GroupKind, GroupLabel, SideName};
use crate::checks::{NamedGroup, Unjudgeable};
use crate::profile::Sender;
use crate::protocol::xcap::{DocumentSelector, Tree};
use crate::results::{Exchange, Phase};

/// For each tree in which a group could be read, the exchange that read it.
pub type Snapshot = HashMap<Tree, Exchange>;

#[derive(Debug)]
pub struct Group {
    pub label: GroupLabel,
    pub kind: GroupKind,
    pub side: SideName,
    pub id: String,
    /// Whether the suite drew the ID at random, so that nobody else can be using it.
    pub id_is_random: bool,
    /// The user whose tree holds the document.
    pub keeper: Sender,
    pub xui: String,
    /// The document's name. A provisioned group may have none.
    pub name: Option<String>,
    /// The index of the mock partner that owns it.
    pub partner: Option<usize>,
    /// Whether the GMS has said that it created the group.
    pub made: bool,
    /// For a temporary group that the GMS has formed, the indexes of its constituents.
    pub constituents: Option<Vec<usize>>,
    pub at_creation: Snapshot,
    pub remembered: Snapshot,
    /// Those of its case. They say where it is read back.
    pub detours: Detours,
}

impl Group {
    pub fn named(&self) -> NamedGroup<'_> {
        NamedGroup { label: &self.label, id: &self.id, partner: self.partner }
    }

    pub fn is_temporary(&self) -> bool {
        self.constituents.is_some()
    }

    pub fn in_users_tree(&self) -> Option<DocumentSelector> {
        Some(DocumentSelector::User { xui: self.xui.clone(), name: self.name.clone()? })
    }

    pub fn by_id(&self) -> DocumentSelector {
        DocumentSelector::ByGroupId(self.id.clone())
    }

    /// The URI to rely on: that in the users tree, if the group has one.
    pub fn document(&self) -> DocumentSelector {
        self.in_users_tree().unwrap_or_else(|| self.by_id())
    }

    /// Its URI in the other tree than this.
    pub fn beside(&self, tree: Tree) -> Option<DocumentSelector> {
        if tree == Tree::Users { Some(self.by_id()) } else { self.in_users_tree() }
    }

    /// The URI to read it at, if any will do.
    pub fn readable(&self) -> DocumentSelector {
        self.read_at(self.document(), Phase::Observation)
    }

    /// The URIs to read it at. A step that names one tree may be testing that tree.
    pub fn documents(&self, at: At) -> Vec<DocumentSelector> {
        let mut documents = match at {
            At::ById => vec![self.read_at(self.by_id(), Phase::Test)],
            At::UsersTree => vec![self.read_at(self.document(), Phase::Test)],
            At::Both => vec![self.readable(), self.read_at(self.by_id(), Phase::Observation)],
        };
        documents.dedup();
        documents
    }

    fn read_at(&self, wanted: DocumentSelector, phase: Phase) -> DocumentSelector {
        let is_avoided = self.detours.avoids(Act::Read, wanted.tree(), phase);
        is_avoided.then(|| self.beside(wanted.tree())).flatten().unwrap_or(wanted)
    }

    pub fn is_at(&self, document: &DocumentSelector) -> bool {
        *document == self.by_id() || Some(document) == self.in_users_tree().as_ref()
    }

    /// The user who may read and remove the group in this tree.
    pub fn keeper_in(&self, tree: Tree) -> Sender {
        if tree == Tree::Users { self.keeper } else { Sender::Owner }
    }

    /// The group as templates see it.
    pub fn value(&self) -> Value {
        let read = self.remembered.get(&Tree::ById).or(self.remembered.get(&Tree::Users));
        let stored = read.and_then(|read| Some(read.response.as_ref()?.message.body.to_string()));
        context! {
            id => self.id.as_str(),
            name => self.name.clone(),
            document => Value::from_safe_string(self.document().uri()),
            by_id => Value::from_safe_string(self.by_id().uri()),
            stored => stored.map(Value::from_safe_string),
        }
    }
}

/// The list only grows, so a group's index stays valid.
#[derive(Debug, Default)]
pub struct Groups(Vec<Group>);

impl Groups {
    /// The indexes of the groups that these names stand for.
    pub fn resolve(&self, references: &[String]) -> Vec<usize> {
        references.iter().flat_map(|reference| self.named(reference)).collect()
    }

    pub fn named(&self, reference: &str) -> impl Iterator<Item = usize> {
        (0..self.len()).filter(move |index| self[*index].label.is_named_by(reference))
    }

    pub fn one(&self, reference: &str) -> Result<usize, Unjudgeable> {
        self.named(reference).next().ok_or_else(|| Unjudgeable::NoGroup(reference.into()))
    }

    /// The group on this side's GMS that has this URI.
    pub fn at(&self, document: &DocumentSelector, side: SideName) -> Option<usize> {
        self.iter().rposition(|group| {
            group.side == side && group.kind != GroupKind::Partner && group.is_at(document)
        })
    }

    /// What a name under `given` stands for in templates: a group, or a list of them.
    pub fn value_of(&self, name: &str) -> Value {
        let mut groups = self.named(name).map(|index| &self[index]).peekable();
        match groups.next_if(|group| group.label.position.is_none()) {
            Some(only) => only.value(),
            None => groups.map(Group::value).collect(),
        }
    }
}

impl Deref for Groups {
    type Target = Vec<Group>;

    fn deref(&self) -> &Vec<Group> {
        &self.0
    }
}

impl DerefMut for Groups {
    fn deref_mut(&mut self) -> &mut Vec<Group> {
        &mut self.0
    }
}
