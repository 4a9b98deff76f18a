//! The verdict that each kind of record gives.

use super::record::{Record, Request};
use super::{Circumstances, Decision, Doubt, Halt, Hindsight, SecondTry, Suspicion};
use crate::checks::{Ground, Mismatch};
use crate::engine::reason::Reason;
use crate::learnt::Route;
use crate::partner::sip::StandIn;
use crate::results::Verdict::{Fail, Inconclusive, NotApplicable, Pass, Skipped};
use crate::results::{Condition, Exchange, Severity, Verdict};

const IN_TREE: &str = "http://gms.test/org.openmobilealliance.groups/users/sip:o@a/g.xml";
const BY_ID: &str = "http://gms.test/org.openmobilealliance.groups/global/byGroupID/sip:g@a";

#[derive(Clone, Debug)]
enum Event {
    /// A request under test, with its method, URI and status.
    Tested(&'static str, &'static str, u16),
    Control(&'static str, &'static str, u16),
    /// A request under test with a placeholder for its key, and its status.
    Placeholder(u16),
    Held,
    Breach(Ground),
    Warning,
    Blind,
    Branch,
    Suspect(Suspicion),
    NeedRoute,
}

use Event::*;

fn decide(
    events: &[Event],
    change: impl FnOnce(&mut Circumstances<'_>),
    first: Option<&Hindsight>,
) -> Decision {
    let (mut record, mut exchanges) = (Record::default(), Vec::new());
    for event in events.iter().cloned() {
        let mut send = |method, uri, status| {
            exchanges.push(Exchange::example(method, uri, status));
            Request::of(&Exchange::example(method, uri, status))
        };
        let finding = |ground, severity| {
            Some(
                Mismatch::missing("it")
                    .resting_on(ground)
                    .into_finding("rule", severity, "GMS", None),
            )
        };
        match event {
            Tested(method, uri, status) => record.add_request(send(method, uri, status)),
            Control(method, uri, status) => {
                record.add_request(Request { is_tested: false, ..send(method, uri, status) })
            }
            Placeholder(status) => {
                let stand_in = Some(StandIn::Placeholder);
                record.add_request(Request { stand_in, ..send("POST", BY_ID, status) })
            }
            Held => record.add_check("rule", None).unwrap(),
            Breach(ground) => record.add_check("rule", finding(ground, Severity::Fail)).unwrap(),
            Warning => record.add_check("rule", finding(Ground::Seen, Severity::Warning)).unwrap(),
            Blind => record.note_blind(Some("rule")),
            Branch => record.last_branch = Some(("last.succeeded".into(), false)),
            Suspect(suspicion) => {
                record.suspect(suspicion, Doubt::new(Condition::Premise, Reason::MayBeLost))
            }
            NeedRoute => record.need_routes(vec![Route::Sip]),
        }
    }
    let mut given = Circumstances {
        ending: Ok(()),
        no_route: None,
        exchanges: exchanges.iter().collect(),
        hindsight: first,
        gateway_errs: false,
        had_outage: false,
        takes_placeholders: false,
        is_own_case: false,
    };
    change(&mut given);
    record.decide(given)
}

fn verdict(events: &[Event]) -> Verdict {
    decide(events, |_| {}, None).verdict
}

#[test]
fn a_case_that_checked_nothing_does_not_pass() {
    for (events, expected) in [
        (&[Held][..], Pass),
        (&[Warning], Pass),
        (&[Held, Breach(Ground::Seen)], Fail),
        (&[], Inconclusive),
        (&[Branch], NotApplicable),
        (&[Branch, Held], Pass),
        (&[Branch, Blind], Inconclusive),
        (&[Tested("PUT", IN_TREE, 403), Branch], Inconclusive),
    ] {
        assert_eq!(verdict(events), expected, "{events:?}");
    }
    let reason = decide(&[Branch], |_| {}, None).reason.unwrap().to_string();
    assert!(reason.contains("`last.succeeded` is false"), "{reason}");
}

#[test]
fn a_refusal_counts_only_beside_a_success_of_its_kind() {
    let refused = Tested("GET", IN_TREE, 403);
    for (after, expected) in [
        (&[Held, Control("GET", IN_TREE, 200)][..], Pass),
        (&[Held], Inconclusive),
        (&[Held, Control("GET", BY_ID, 200)], Inconclusive),
        (&[Held, Control("PUT", IN_TREE, 200)], Inconclusive),
        (&[Breach(Ground::FormOfRefusal), Control("GET", IN_TREE, 200)], Fail),
        (&[Breach(Ground::FormOfRefusal)], Inconclusive),
        (&[Breach(Ground::Seen)], Fail),
        (&[Breach(Ground::WronglyRefused)], Fail),
    ] {
        assert_eq!(
            verdict(&[std::slice::from_ref(&refused), after].concat()),
            expected,
            "{after:?}"
        );
    }
    let other_method = [refused, Held, Control("PUT", IN_TREE, 200)];
    assert_eq!(decide(&other_method, |given| given.is_own_case = true, None).verdict, Pass);
}

#[test]
fn what_the_network_can_cause_counts_only_if_it_comes_twice() {
    let lost = [Suspect(Suspicion::Lost(vec![(0, 0)])), Breach(Ground::NeverCame)];
    let first = decide(&lost, |_| {}, None);
    assert_eq!((first.verdict, first.second_try), (Inconclusive, SecondTry::MayHelp));
    let other_loss = [Suspect(Suspicion::Lost(vec![(1, 0)])), Breach(Ground::NeverCame)];
    for (second, expected) in
        [(&lost[..], Fail), (&other_loss, Inconclusive), (&[Held], Inconclusive)]
    {
        assert_eq!(decide(second, |_| {}, Some(&first.hindsight)).verdict, expected, "{second:?}");
    }
    let provoked = [Suspect(Suspicion::Provoked(Some(502))), Breach(Ground::Seen)];
    let first = decide(&provoked, |_| {}, None).hindsight;
    for (gateway_errs, expected) in [(false, Fail), (true, Inconclusive)] {
        assert_eq!(
            decide(&provoked, |given| given.gateway_errs = gateway_errs, Some(&first)).verdict,
            expected
        );
    }
    assert_eq!(verdict(&[Breach(Ground::Seen), Suspect(Suspicion::Overdue)]), Fail);
}

#[test]
fn a_breach_needs_the_routes_that_it_rests_on() {
    let unrouted = |events: &[Event]| {
        let doubt = Doubt::new(Condition::Premise, Reason::NoSipRoute);
        decide(events, |given| given.no_route = Some(doubt), None).verdict
    };
    assert_eq!(unrouted(&[NeedRoute, Breach(Ground::NeverCame)]), Inconclusive);
    assert_eq!(unrouted(&[Breach(Ground::Seen), NeedRoute]), Fail);
}

#[test]
fn a_refused_placeholder_skips_the_case_unless_the_gms_takes_them_elsewhere() {
    for (status, is_taken, expected) in
        [(403, false, Skipped), (403, true, Fail), (415, false, Fail)]
    {
        let events = [Placeholder(status), Breach(Ground::WronglyRefused)];
        let decision = decide(&events, |given| given.takes_placeholders = is_taken, None);
        assert_eq!(decision.verdict, expected, "{status}");
    }
}

#[test]
fn a_failure_outweighs_whatever_ends_the_case() {
    let halts: [(fn() -> Halt, _); 4] = [
        (|| Halt::Settled, Pass),
        (|| Reason::OffersTaken.into(), Inconclusive),
        (|| Halt::Skipped(Reason::PoolIsFixed), Skipped),
        (|| Halt::NotApplicable(Reason::LaterRelease(18)), NotApplicable),
    ];
    for (halt, expected) in halts {
        let ended = |event| decide(&[event], |given| given.ending = Err(halt()), None).verdict;
        assert_eq!((ended(Warning), ended(Breach(Ground::Seen))), (expected, Fail));
    }
}
