//! The steps about what the partners answer and receive.

use std::time::Duration;

use http::StatusCode;

use super::builder::Model;
use crate::catalogue::{
    Answer, AnswerStatus, Check, Count, Event, Order, PartnerGot, PartnerSaw, PartnerStep, Step,
    names,
};
use crate::explore::sequence::{PartnerAnswer, Reply};
use crate::input::{OneOrMany, Period, ShortOr};
use crate::protocol::partner_request::Kind;

/// How long a partner takes to answer late. The engine adds to it for a slow GMS.
const DELAY: Period = Period(Duration::from_millis(40));

fn answers(groups: &[String], kind: Kind, answer: Answer) -> Step {
    let of = |key| (key == kind).then(|| OneOrMany(vec![ShortOr(answer.clone())]));
    Step::Partner(Box::new(PartnerStep {
        group: names(groups),
        check: of(Kind::Check),
        notification: of(Kind::Notification),
        delete: of(Kind::Delete),
        ..PartnerStep::default()
    }))
}

/// The step that counts the requests of these kinds.
pub fn saw(groups: &[impl AsRef<str>], kinds: &[Kind], count: Count, proves: &str) -> Step {
    let of = |kind| kinds.contains(&kind).then_some(count);
    Step::PartnerSaw(PartnerSaw {
        group: names(groups),
        checks: of(Kind::Check),
        notifications: of(Kind::Notification),
        deletes: of(Kind::Delete),
        reads: of(Kind::Read),
        writes: of(Kind::Write),
        proves: Some(proves.into()),
    })
}

impl PartnerAnswer {
    /// The request of a formation that it answers.
    pub fn kind(self) -> Kind {
        if self.to_notification { Kind::Notification } else { Kind::Check }
    }
}

impl Model<'_> {
    /// Has a partner answer one kind of request so, until the next operation.
    pub fn script(&mut self, groups: &[String], kind: Kind, reply: Reply, is_late: bool) {
        let status = match reply {
            Reply::Status(code) => {
                StatusCode::from_u16(code).map_or(AnswerStatus::Usual, AnswerStatus::Code)
            }
            Reply::Close => AnswerStatus::Close,
            Reply::Silence => AnswerStatus::Silence,
        };
        let delay = (is_late && reply != Reply::Silence).then_some(DELAY);
        self.step(answers(groups, kind, Answer { status, delay, ..Answer::default() }));
        self.resets.push(answers(groups, kind, Answer::default()));
    }

    /// The one group, among the partners' groups at these places, that an answer is for.
    pub fn answering(
        &mut self,
        places: &[usize],
        answer: Option<PartnerAnswer>,
    ) -> Option<(String, PartnerAnswer)> {
        let each = |&place: &usize| (0..self.groups[place].count()).map(move |nth| (place, nth));
        let all: Vec<_> = places.iter().flat_map(each).collect();
        let (place, nth) = all[answer?.place.checked_rem(all.len())?];
        let name = self.name(place);
        Some((if self.groups[place].count() > 1 { format!("{name}.{nth}") } else { name }, answer?))
    }

    /// Checks that one request of this kind came for each group. Where stragglers may come, it can
    /// only be said that some did.
    pub fn partners_saw_one(&mut self, places: &[usize], kind: Kind, proves: &str) {
        let (unsure, sure): (Vec<_>, Vec<_>) =
            places.iter().partition(|&&place| self.groups[place].has_stragglers);
        for (places, count) in [(sure, Count::Exactly(1)), (unsure, Count::Some)] {
            if !places.is_empty() {
                let groups = self.names(&places);
                self.step(saw(&groups, &[kind], count, proves));
            }
        }
    }

    /// Checks that no request of these kinds has come for the partners' groups at these places.
    pub fn partners_heard_nothing(&mut self, places: &[usize], kinds: &[Kind], proves: &str) {
        let groups = self.without_stragglers(places);
        if !groups.is_empty() {
            self.step(saw(&groups, kinds, Count::Exactly(0), proves));
        }
    }

    pub fn partners_got(&mut self, places: &[usize], kind: Kind, expect: Vec<Check>) {
        let groups = self.without_stragglers(places);
        if !groups.is_empty() {
            self.step(Step::PartnerGot(PartnerGot::new(&groups, kind, expect)));
        }
    }

    /// Checks that the partners' groups at these places had answered before something else began.
    pub fn answered_before(&mut self, places: &[usize], first: Kind, then: Event, proves: &str) {
        if !places.is_empty() && !self.has_stragglers() {
            self.step(Step::Order(Order { first, then, proves: proves.into() }));
        }
    }

    fn without_stragglers(&mut self, places: &[usize]) -> Vec<String> {
        self.names_where(places, |group| group.is_partners() && !group.has_stragglers)
    }

    pub fn expect_stragglers(&mut self, places: &[usize]) {
        places.iter().for_each(|&place| self.groups[place].has_stragglers = true);
    }

    /// Whether any partner's group may still get requests of an earlier procedure.
    pub fn has_stragglers(&self) -> bool {
        self.groups.iter().any(|group| group.is_partners() && group.has_stragglers)
    }
}
