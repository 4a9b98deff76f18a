//! Selects cases by id, glob or subclause.

use std::collections::HashSet;
use std::path::PathBuf;

use wildmatch::WildMatch;

use super::planned::PlannedCase;
use crate::catalogue::{Catalogue, Citation, added_by_scope_all};
use crate::input::{InputError, did_you_mean};
use crate::protocol::scope::Scope;
use crate::results::is_within;

struct Filter<'a> {
    text: &'a str,
    glob: WildMatch,
}

impl<'a> Filter<'a> {
    fn new(text: &'a str) -> Self {
        Self { text: text.trim_end_matches('/'), glob: WildMatch::new(text) }
    }

    fn matches(&self, id: &str, clause: &str) -> bool {
        id.strip_prefix(self.text).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
            || is_within(clause, self.text)
            || self.glob.matches(id)
            || self.glob.matches(clause)
    }

    /// The ids of the cases that it names. If it names none, it is taken for a subclause that their
    /// reports cite. So `6.3.16` does not take in every case that uses that procedure as a control.
    fn choose(&self, catalogue: &Catalogue, cases: &[PlannedCase]) -> Result<Vec<String>, String> {
        let ids = |is_chosen: &dyn Fn(&PlannedCase) -> bool| {
            let chosen = cases.iter().filter(|planned| is_chosen(planned));
            Some(chosen.map(|planned| planned.id.clone()).collect::<Vec<_>>())
                .filter(|ids| !ids.is_empty())
        };
        let citing = |fits: &dyn Fn(Citation<'_>) -> bool| {
            ids(&|planned| catalogue.citations(&planned.case).any(fits))
        };
        if let Some(named) = ids(&|planned| self.matches(&planned.id, &planned.case.file.clause)) {
            return Ok(named);
        }
        let (text, is_interop) = (self.text, cases.iter().any(|planned| planned.case.interop));
        let needs_scope = !is_interop
            && added_by_scope_all().any(|case| self.matches(&case.id, &case.file.clause));
        if needs_scope && citing(&|cited| cited.clause == text).is_none() {
            return Err(format!("no case of this scope matches `{text}`; add --scope all"));
        }
        // An RFC may have a section with the number of a subclause of TS 24.481.
        citing(&|cited| !cited.is_of_other_text && is_within(cited.clause, text))
            .or_else(|| citing(&|cited| is_within(cited.clause, text)))
            .ok_or_else(|| {
                let names = cases.iter().flat_map(|planned| [&*planned.id, &*planned.case.file.id]);
                let hint = did_you_mean(text, names);
                let list = if is_interop { "list --interop" } else { "list" };
                format!("no case matches `{text}` (`gms-conformance {list}` shows them){hint}")
            })
    }
}

/// A catalogue in which [`select`] finds the same cases for one GMS as in the whole one. It is quicker
/// to load if each filter names cases by their id or their own subclause.
pub fn catalogue_for(
    own: &[PathBuf],
    scope: Scope,
    filters: &[String],
    skip: &[String],
) -> Result<Catalogue, Vec<InputError>> {
    if !filters.is_empty() {
        let filters: Vec<_> = filters.iter().chain(skip).map(|text| Filter::new(text)).collect();
        let is_named = |id: &str, clause: &str| filters.iter().any(|one| one.matches(id, clause));
        let some = Catalogue::load_for(own, scope, Some(&is_named))?;
        let names_one = |filter: &Filter<'_>| {
            some.cases
                .iter()
                .any(|case| !case.interop && filter.matches(&case.id, &case.file.clause))
        };
        if filters.iter().all(names_one) {
            return Ok(some);
        }
    }
    Catalogue::load(own, scope)
}

/// The cases that match any filter, or all if there is none, but for those that `skip` matches.
/// Each filter must match a case.
pub fn select(
    catalogue: &Catalogue,
    mut cases: Vec<PlannedCase>,
    filters: &[String],
    skip: &[String],
) -> Result<Vec<PlannedCase>, String> {
    let ids = |filters: &[String]| {
        let mut ids = HashSet::new();
        for text in filters {
            ids.extend(Filter::new(text).choose(catalogue, &cases)?);
        }
        Ok::<_, String>(ids)
    };
    let (chosen, skipped) = (ids(filters)?, ids(skip).map_err(|cause| format!("--skip: {cause}"))?);
    cases.retain(|planned| filters.is_empty() || chosen.contains(&planned.id));
    cases.retain(|planned| !skipped.contains(&planned.id));
    if cases.is_empty() && !skip.is_empty() {
        return Err("--skip leaves no case to run".into());
    }
    Ok(cases)
}
