//! Loads a catalogue from its files.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Arc, LazyLock};

use indexmap::IndexMap;

use super::case::{Case, CaseFile};
use super::contents::Catalogue;
use super::detours::DetourRule;
use super::embedded::embedded;
use super::examples;
use super::files::{Files, SCOPE_ALL};
use super::hiding::Hiding;
use super::outline;
use super::premises::Premises;
use super::statements;
use super::survey::Survey;
use super::templates::Templates;
use crate::input::{InputError, KeyPath, Source};
use crate::protocol::scope::Scope;
use crate::results::Requirement;

/// The folder of the built-in scenarios for two GMSs.
const INTEROP: &str = "testcases/interop/";

type IsWanted<'a> = &'a dyn Fn(&str, &str) -> bool;

/// The built-in cases that only the scope `all` has.
pub fn added_by_scope_all() -> impl Iterator<Item = &'static Arc<Case>> {
    static ALL: LazyLock<Option<Catalogue>> =
        LazyLock::new(|| Catalogue::load(&[], Scope::All).ok());
    ALL.iter().flat_map(|all| &all.cases).filter(|case| case.source.starts_with(SCOPE_ALL))
}

impl Catalogue {
    /// The built-in catalogue of a scope, and the user's own files and folders. Every mistake is returned.
    pub fn load(own: &[PathBuf], scope: Scope) -> Result<Self, Vec<InputError>> {
        Self::load_for(own, scope, None)
    }

    /// The same, but a built-in file is parsed only if one of its cases is wanted, by id and subclause.
    pub fn load_for(
        own: &[PathBuf],
        scope: Scope,
        is_wanted: Option<IsWanted<'_>>,
    ) -> Result<Self, Vec<InputError>> {
        let files = Files::gather(own, scope).map_err(|error| vec![error])?;
        let mut catalogue = Self::around_cases(&files, scope).map_err(|error| vec![error])?;
        let mut errors = Vec::new();
        let mut places = HashMap::new();
        for (source, own) in &files.cases {
            if let Some(is_wanted) = is_wanted.filter(|_| !own)
                && let Some(outlines) = outline::of(source)
                && !outlines.iter().any(|case| is_wanted(&case.id, &case.clause))
            {
                places.extend(outlines.iter().map(|case| (case.id.clone(), case.source.clone())));
                if !source.name.starts_with(INTEROP) {
                    catalogue.unread.extend(outlines);
                }
                continue;
            }
            match examples::cases_in(source, *own, &catalogue, &mut places) {
                Ok(cases) => catalogue.cases.extend(cases.into_iter().map(Arc::new)),
                Err(error) => errors.push(error),
            }
        }
        if errors.is_empty() { Ok(catalogue) } else { Err(errors) }
    }

    /// The built-in requirements and fixtures of a scope, for a command that brings its own cases.
    pub fn without_cases(scope: Scope) -> Result<Self, InputError> {
        Self::around_cases(&Files::gather(&[], scope)?, scope)
    }

    /// All that the cases refer to.
    fn around_cases(files: &Files, scope: Scope) -> Result<Self, InputError> {
        Premises::read()?;
        DetourRule::read()?;
        Survey::read()?;
        super::forms::read()?;
        let mut requirements = IndexMap::new();
        for (source, own) in &files.requirements {
            let document = source.document()?;
            let list: Vec<Requirement> = document.parse()?;
            for (index, requirement) in list.into_iter().enumerate() {
                let requirement = Requirement { own: *own, ..requirement };
                if let Some(earlier) = requirements.insert(requirement.id.clone(), requirement) {
                    let message = format!("the requirement `{}` is already defined", earlier.id);
                    let path = KeyPath::default().join(index).join("id");
                    return Err(document.error(&path, message));
                }
            }
        }
        let hiding = Hiding::among(&files.fixtures);
        let mut templates = Templates::new(hiding.clone());
        for (name, source, own) in &files.fixtures {
            let name = if *own { hiding.name(name) } else { name.clone() };
            let added = templates.add_fixture(&name, &source.text);
            added.map_err(|cause| InputError::new(&source.name, cause))?;
        }
        let (digest, built_in_digest) = files.digests();
        Ok(Self {
            scope,
            requirements,
            statements: statements::of_scope(scope)?,
            cases: Vec::new(),
            unread: Vec::new(),
            editions: embedded("editions.yaml").document()?.parse()?,
            procedures: embedded("procedures.yaml").document()?.parse()?,
            namespaces: embedded("namespaces.yaml").document()?.parse()?,
            templates,
            hiding,
            digest,
            built_in_digest,
            own_files: files.own(),
        })
    }

    /// Cases that give the GMS a reason to send a SIP request.
    pub fn sip_probes(&self) -> Vec<Arc<Case>> {
        self.cases_in(&embedded("sip-probes.yaml")).unwrap_or_default()
    }

    /// The cases that show whether a GMS has the certificate of the test KMS.
    pub fn kms_probes(&self) -> Vec<Arc<Case>> {
        self.cases_in(&embedded("kms-probes.yaml")).unwrap_or_default()
    }

    /// The built-in cases of these ids that the scope has. Only their files are parsed.
    pub fn built_in_cases(&self, ids: &[&str]) -> Result<Vec<Arc<Case>>, InputError> {
        let may_hold_one = |source: &Source| {
            let mut stems = source.text.lines().filter_map(|line| line.strip_prefix("id: "));
            stems.any(|stem| ids.iter().any(|id| id.starts_with(stem)))
        };
        let mut cases = Vec::new();
        for (source, _) in Files::gather(&[], self.scope)?.cases {
            if may_hold_one(&source) {
                cases.extend(self.cases_in(&source)?);
            }
        }
        cases.retain(|case| ids.contains(&&*case.id));
        Ok(cases)
    }

    /// Cases that are not part of the catalogue, but use its requirements and fixtures.
    pub fn cases_in(&self, source: &Source) -> Result<Vec<Arc<Case>>, InputError> {
        Ok(examples::cases_in(source, false, self, &mut HashMap::new())?
            .into_iter()
            .map(Arc::new)
            .collect())
    }

    /// The same for a case that the suite has built itself. It is linted as any other.
    pub fn case_of(&self, file: CaseFile) -> Result<Arc<Case>, InputError> {
        let id = file.id.clone();
        let blame = |(path, message)| InputError::new(&id, format!("{path}: {message}"));
        examples::linted(id.clone(), file, &id, false, self, blame).map(Arc::new)
    }
}
