//! Decides whether a case can run at all.

use super::context::Context;
use super::planned::PlannedCase;
use super::reason::Reason;
use super::standing::Halt;
use super::test_system::{Side, TestSystem};
use crate::catalogue::{Case, GroupKind, SideName, Step, Want};
use crate::partner::PartnerError;
use crate::profile::Capability;

impl TestSystem {
    /// Whether a case applies to the GMS, and the profile has all that it needs.
    pub fn fits(&self, planned: &PlannedCase) -> bool {
        ensure_fit(Context { system: self, planned, forms: &[] }).is_ok()
    }
}

pub fn ensure_fit(context: Context<'_>) -> Result<(), Halt> {
    let (system, case) = (context.system, context.case());
    if !case.file.editions.contains(&system.edition) {
        return Err(Halt::NotApplicable(Reason::OtherEdition(system.edition)));
    }
    let since = |id| system.catalogue.requirements.get(id)?.since;
    if let Some(first) = case.proves.iter().filter_map(since).min()
        && !case.proves.iter().any(|id| context.applies(Some(id)))
    {
        return Err(Halt::NotApplicable(Reason::LaterRelease(first)));
    }
    for &capability in &case.file.needs {
        // Between two GMSs, it is the other one that answers a partner's requests.
        let answers = capability == Capability::PartnerIncoming;
        let side = context.side(if answers { SideName::Other } else { SideName::Home });
        if !side.profile.claims(capability) {
            let gms = side.client.party.clone();
            return Err(Halt::NotApplicable(Reason::NotClaimed { gms, capability }));
        }
    }
    let lack = |want: &Want| want.missing_from(&context.home().profile).map(Reason::ProfileLacks);
    let lacks_variable = || {
        let (name, _) = case.variables_missing_from(&context.home().profile).next()?;
        Some(Reason::ProfileLacks(format!("`variables.{name}`")))
    };
    let unfit_groups = |name: SideName| {
        let side = context.side(name);
        side.pool.objection_to(case, name).or_else(|| ignored_value(side, case, name))
    };
    let unfit_groups = || [SideName::Home, SideName::Other].into_iter().find_map(unfit_groups);
    let only_sends = || {
        let is_deaf = |index: &usize| context.home().profile.only_sends(*index);
        Some(PartnerError::OnlySends { index: case.partners().find(is_deaf)? }.into())
    };
    case.wants
        .iter()
        .find_map(lack)
        .or_else(lacks_variable)
        .or_else(only_sends)
        .or_else(unfit_groups)
        .map_or(Ok(()), |reason| Err(Halt::Skipped(reason)))
}

/// The run must still be going, and the mock partners that the case needs must be listening.
pub fn ensure_ready(context: Context<'_>) -> Result<(), Reason> {
    context.ensure_running()?;
    let (case, partners) = (context.case(), &context.home().partners);
    if let Some(failure) = case.partners().find_map(|index| partners.failure(index)) {
        return Err(failure.clone().into());
    }
    Ok(case.sip_partners().try_for_each(|index| partners.sip.partner(index).map(drop))?)
}

/// A case would prove nothing, or something false, if the profile's own group document left out
/// what the case is about.
fn ignored_value(side: &Side, case: &Case, name: SideName) -> Option<Reason> {
    side.profile.group_fixture.as_ref()?;
    let used = side.templates.fixture_variables("group")?;
    let mut values = Vec::new();
    for given in case.file.given.values() {
        if given.kind == GroupKind::Local && given.side == name && given.fixture.is_none() {
            values.extend(given.with.keys().map(String::as_str));
            values.extend((given.further_members > 0).then_some("further_members"));
        }
    }
    let requests = case.file.steps.iter().flat_map(Step::requests).filter(|step| step.side == name);
    for body in requests.filter_map(|step| step.body.as_ref()) {
        if body.fixture.as_deref() == Some("group") {
            values.extend(body.values.keys().map(String::as_str));
        }
    }
    let ignored = values.into_iter().find(|value| !used.contains(value))?;
    Some(Reason::FixtureIgnores(ignored.to_owned()))
}
