//! The state of one try of a case, which its steps share.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use tokio_util::sync::CancellationToken;

use super::cleanup::Leftovers;
use super::context::Context;
use super::courier::Courier;
use super::globals;
use super::groups::Groups;
use super::pool::Loan;
use super::reason::Reason;
use super::standing::{Doubt, Halt, Record};
use crate::catalogue::{Check, Escape, Premise, Premises, RequestStep, SideName, SipTest, Test};
use crate::checks::{
    self, LocalCopy, Mismatch, Names, Outcome, Scope, Seen, Unjudgeable, references,
};
use crate::forms::Mix;
use crate::learnt::Route;
use crate::partner::{Mailbox, Received};
use crate::profile::{Sender, fresh_token};
use crate::protocol::mikey::Time;
use crate::protocol::partner_request::Kind;
use crate::results::{Condition, Exchange, Protocol, Severity, Symptom};

pub struct Trial<'a> {
    pub context: Context<'a>,
    /// A name that no other trial has.
    pub token: String,
    pub scope: Scope,
    pub groups: Groups,
    pub courier: Courier<'a>,
    pub mailbox: Arc<Mailbox>,
    pub record: Record,
    pub leftovers: Leftovers<'a>,
    pub loans: Vec<(SideName, Loan<'a>)>,
    /// The last request under test.
    pub last: Option<Performed>,
    /// For each `partner` step of which no script has been used yet: its groups and kinds.
    pub unused_scripts: Vec<Vec<(String, Kind)>>,
    /// From this time on, the GMS was free to give up on its partners in the last request.
    pub deadline: Option<(u64, Doubt)>,
    /// Whether the GMS has waited out its time-out for a partner that it has never reached.
    pub has_hung: bool,
    pub is_second_try: bool,
    /// Whether it is to confirm a breach. It then makes its groups even where others must not.
    pub is_confirming: bool,
    /// The requirements that were broken by a header field which a proxy may drop or set.
    pub broken_by_fields: HashSet<String>,
    pub premises: PremiseState,
    pub subscriptions: Subscriptions,
}

/// A step's request, once it has been sent.
pub struct Performed {
    pub step: RequestStep,
    /// One exchange for each copy, a successful one first.
    pub exchanges: Vec<Exchange>,
    /// The reading that its `meanwhile` asked for, and whether its answer is known to be the GMS's.
    pub meanwhile: Option<(Exchange, bool)>,
    /// How many requests the partners had received before it.
    pub received_before: usize,
}

/// What is known of the premises of the checks at hand.
#[derive(Default)]
pub struct PremiseState {
    pub unmet: Vec<&'static Premise>,
    /// The ID of the sender of the last request under test.
    pub sender: String,
    /// The number of the last request with which a step may have changed a group.
    pub last_write: Option<usize>,
    /// The same, as it was before the last request under test.
    pub write_before: Option<usize>,
    /// Whether the GMS has taken a part of a document that may have been invalid on purpose.
    pub has_doubtful_write: bool,
    /// The documents that have been validated, so that none is validated twice.
    pub validated: HashSet<String>,
}

/// The SIP subscriptions that the steps are about, by their indexes in the case's SIP log.
#[derive(Default)]
pub struct Subscriptions {
    /// The one that the last `subscribe` has opened.
    pub ours: Option<usize>,
    /// The one that the last `subscribed` has waited for.
    pub theirs: Option<usize>,
    /// The place in the log of the last SUBSCRIBE that a step has waited for.
    pub awaited: usize,
    /// Those that `subscribe` has saved, by their names.
    pub saved: HashMap<String, usize>,
    /// What has been reported of each group's document, by subscription and group.
    pub copies: HashMap<(usize, usize), LocalCopy>,
    /// On a second try, whether a SIP request did not come in the first.
    pub was_overdue: bool,
    /// Each SUBSCRIBE with a user's own token: the number of its exchange, the user and the token.
    pub tokens: Vec<(usize, Sender, String)>,
}

impl<'a> Trial<'a> {
    /// `waiting` is cancelled when a partner begins to keep silent.
    pub fn new(context: Context<'a>, waiting: CancellationToken) -> Self {
        let (home, token) = (context.home(), fresh_token());
        let mix = Arc::new(Mix::new(context.forms.into(), home.profile.gms.limits.clone()));
        Self {
            context,
            scope: globals::of_case(&home.globals, &home.profile, &token),
            token,
            groups: Groups::default(),
            courier: Courier::new(context, mix.clone()),
            mailbox: Arc::new(Mailbox::new(waiting, mix)),
            record: Record::default(),
            leftovers: Leftovers::new(&context.system.options.journal),
            loans: Vec::new(),
            last: None,
            unused_scripts: Vec::new(),
            deadline: None,
            has_hung: false,
            is_second_try: false,
            is_confirming: false,
            broken_by_fields: HashSet::new(),
            premises: PremiseState::default(),
            subscriptions: Subscriptions::default(),
        }
    }

    pub fn render(&self, template: &str, escape: Escape) -> Result<String, Unjudgeable> {
        let templates = &self.context.home().templates;
        templates.render(template, escape, &self.scope.value()).map_err(Unjudgeable::Evaluation)
    }

    pub fn text(&self, template: Option<&str>) -> Result<Option<String>, Unjudgeable> {
        template.map(|template| self.render(template, Escape::Text)).transpose()
    }

    /// Has the partners pass requests about this group ID to this case.
    pub fn announce(&self, id: &str) {
        let sides = &self.context.system.sides;
        sides.iter().for_each(|side| side.partners.registry.assign(id, &self.mailbox));
    }

    /// Shows a group, as it is now, to the templates.
    pub fn publish(&mut self, index: usize) {
        let name = &self.groups[index].label.name;
        self.scope.set(name, self.groups.value_of(name));
    }

    /// Makes a group the one that templates call `group`.
    pub fn focus_on(&mut self, index: usize) {
        self.scope.set("group", self.groups[index].value());
    }

    pub fn save(&mut self, name: Option<&str>, exchange: &Exchange) {
        name.into_iter().for_each(|name| self.scope.set_exchange(name, exchange));
    }

    /// What the partners have received, without the first `skipped` requests.
    pub fn received(&self, skipped: usize) -> Vec<Received> {
        let mut all = self.mailbox.since(skipped);
        for (place, received) in (skipped..).zip(&mut all) {
            received.exchange.number = 2 * place + 1;
        }
        all
    }

    /// What the partners have received since the last request under test was sent.
    pub fn received_lately(&self) -> Vec<Received> {
        self.received(self.last.as_ref().map_or(0, |last| last.received_before))
    }

    pub fn names(&self) -> Names<'_> {
        let (system, home) = (self.context.system, self.context.home());
        Names {
            case: self.context.case(),
            templates: &home.templates,
            schemas: &system.schemas,
            scope: &self.scope,
            groups: self.groups.iter().map(|group| group.named()).collect(),
            secrets: &system.secrets,
            profile: Some(&home.profile),
            group_keys: self.mailbox.sip.keys.keys(),
            now: Time::now(),
        }
    }

    /// Makes checks on a message from this side's GMS, and notes their outcomes.
    pub fn judge(&mut self, checks: &[Check], seen: &Seen<'_>, side: SideName) -> Result<(), Halt> {
        let binding = checks.iter().filter(|check| self.context.applies(check.proves.as_deref()));
        let judgement = checks::judge(binding, seen, self.names());
        self.mailbox.sip.keys.add(judgement.new_keys);
        for (check, outcome) in judgement.outcomes {
            let (requirement, exchange) = (check.proves.as_deref(), Some(seen.exchange.number));
            match outcome {
                Outcome::Held => self.note(requirement, side, exchange, None)?,
                Outcome::Broken(mismatch)
                    if self.can_fail(requirement)
                        && references::may_explain(&check.test, &mismatch, seen.exchange) =>
                {
                    let disputed = &Premises::get().selector_reference;
                    self.note(Some(disputed), side, exchange, Some(mismatch))?;
                    // After another answer than the case expects, the group's state is unknown.
                    if seen.exchange.ours {
                        return Err(Halt::Settled);
                    }
                }
                Outcome::Broken(mismatch) => {
                    if may_be_a_proxys_doing(&check.test, &mismatch, seen.exchange) {
                        self.broken_by_fields.extend(check.proves.clone());
                    }
                    self.note(requirement, side, exchange, Some(mismatch))?
                }
                Outcome::Moot => self.record.note_blind(requirement),
                Outcome::NotArisen => {}
            }
        }
        match judgement.unjudgeable {
            Some(unjudgeable) => Err(unjudgeable.into()),
            None if judgement.ends_case => Err(Halt::Settled),
            None => Ok(()),
        }
    }

    fn can_fail(&self, requirement: Option<&str>) -> bool {
        let requirement = requirement.and_then(|id| self.context.system.requirements.get(id));
        requirement.is_some_and(|rule| !rule.own && rule.severity() == Severity::Fail)
    }

    /// Notes the outcome of one check. A check without a requirement is a precondition, so its
    /// mismatch makes the case inconclusive.
    pub fn note(
        &mut self,
        requirement: Option<&str>,
        side: SideName,
        exchange: Option<usize>,
        mismatch: Option<Mismatch>,
    ) -> Result<(), Halt> {
        let system = self.context.system;
        let Some(id) = requirement else {
            let Some(mismatch) = mismatch else { return Ok(()) };
            self.record.weigh_excuse()?;
            let doubt = Doubt::new(Condition::Premise, Reason::UnmetPrecondition(mismatch.into()));
            return Err(Doubt { exchange, ..doubt }.into());
        };
        let Some(requirement) = system.requirements.get(id) else { return Ok(()) };
        let voids_check = |premise: &&&Premise| {
            premise.of.contains(&requirement.id) && (mismatch.is_some() || !premise.of_breach_only)
        };
        if let Some(premise) = self.premises.unmet.iter().find(voids_check) {
            return Err(Reason::UnmetPremise(premise.otherwise.clone()).into());
        }
        let keys = self.context.side(side).profile.keys.as_ref();
        if Premises::get().need_test_kms.contains(&requirement.id)
            && keys.is_some_and(|keys| keys.keyring.test_kms.is_some())
            && !self.context.case().interop
        {
            match mismatch {
                Some(_) => self.record.need_routes(vec![Route::TestKms]),
                None => {
                    self.context.side(side).client.learnt.facts().routes.extend([Route::TestKms])
                }
            }
        }
        let severity = if system.options.strict { Severity::Fail } else { requirement.severity() };
        let party = &self.context.side(side).client.party;
        let breach = mismatch.map(|mismatch| mismatch.into_finding(id, severity, party, exchange));
        Ok(self.record.add_check(id, breach)?)
    }
}

/// A web proxy drops header fields. A SIP core also sets the identity and the service.
fn may_be_a_proxys_doing(test: &Test, mismatch: &Mismatch, seen: &Exchange) -> bool {
    match (test, seen.protocol) {
        (Test::Header(..), Protocol::Http) => mismatch.symptom == Symptom::Missing,
        (Test::Header(name, ..), Protocol::Sip) => name.to_ascii_lowercase().starts_with("p-"),
        (test, _) => matches!(test, Test::Sip(SipTest::Asserts(_))),
    }
}
