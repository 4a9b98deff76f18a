//! What a catalogue holds.

use std::collections::HashMap;
use std::sync::Arc;

use indexmap::IndexMap;

use super::case::Case;
use super::editions::EditionData;
use super::templates::Templates;
use crate::protocol::edition::Edition;
use crate::protocol::scope::Scope;
use crate::results::{Requirement, Statement};

#[derive(Debug)]
pub struct Catalogue {
    pub scope: Scope,
    pub requirements: IndexMap<String, Requirement>,
    /// What binds a GMS of the edition `current`.
    pub statements: Vec<Statement>,
    pub cases: Vec<Arc<Case>>,
    /// The built-in cases for one GMS that [`Catalogue::load_for`] has left out of `cases`.
    pub unread: Vec<super::outline::Outline>,
    pub editions: HashMap<Edition, EditionData>,
    /// The subclauses that get a result of their own, with their titles.
    pub procedures: IndexMap<String, String>,
    /// The prefixes that every case can use in XPath.
    pub namespaces: IndexMap<String, String>,
    pub templates: Templates,
    pub(super) hiding: super::hiding::Hiding,
    pub digest: String,
    pub built_in_digest: String,
    pub own_files: Vec<crate::input::Source>,
}

impl Catalogue {
    /// The requirements that bind a GMS of this edition and release, as they stand there.
    pub fn binding(&self, edition: Edition, release: u8) -> IndexMap<String, Requirement> {
        let binding = self.requirements.values().filter(|it| it.binds(release));
        binding.filter_map(|it| Some((it.id.clone(), it.in_edition(edition)?))).collect()
    }
}
