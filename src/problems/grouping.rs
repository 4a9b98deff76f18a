//! Decides which breaches have one cause. Each step looks up an index, so the time is linear.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use indexmap::IndexMap;

use super::breach::{Breach, Sight};
use super::relations::Relations;
use super::unserved::Unserved;
use crate::results::{CaseResult, Requirement, Symptom};

/// A GMS, and a requirement that it breaks.
type Broken<'a> = (&'a str, &'a str);

/// The breaches of each cause. The first is in the smallest case that shows the cause itself.
///
/// Each breach is first traced back to its origin, a breach that follows from no other. Then origins
/// that are one mistake under several requirements are joined.
pub fn by_cause<'a, 'b>(
    breaches: &'b [Breach<'a>],
    cases: &[CaseResult],
    requirements: &[Requirement],
) -> Vec<Vec<&'b Breach<'a>>> {
    let evidence = Evidence::of(breaches, cases);
    // No requirement follows from itself, so each chain ends.
    let origin_of = |breach: &'b Breach<'a>| {
        let chain = std::iter::successors(Some(breach), |later| evidence.explanation_of(later));
        chain.last().unwrap_or(breach)
    };
    let traced: Vec<_> = breaches.iter().map(|breach| (breach, origin_of(breach))).collect();
    let origins = traced.iter().filter(|(breach, origin)| breach.place() == origin.place());
    let defects = defects(origins.map(|(breach, _)| *breach), requirements);

    let (mut causes, mut cause_of) = (Vec::new(), HashMap::new());
    let mut marked = HashMap::<_, Vec<usize>>::new();
    let mut marks = Vec::<HashSet<_>>::new();
    for origins in &defects {
        // Each breach must have its like in the earlier defect, or a second cause would be hidden.
        let is_covered = |earlier: &usize| {
            origins
                .iter()
                .all(|origin| marks_of(origin).any(|mark| marks[*earlier].contains(&mark)))
        };
        let earlier = marks_of(origins[0]).filter_map(|mark| marked.get(&mark)).flatten();
        let cause = match earlier.copied().find(is_covered) {
            Some(earlier) => cause_of[&defects[earlier][0].place()],
            None => {
                let rank = |breach: &&&Breach<'_>| {
                    // How many requests vouch and clean up depends on which case comes first.
                    let steps =
                        breach.case.exchanges.iter().filter(|one| one.is_of_a_step() || !one.ours);
                    (Reverse(breach.finding.severity), steps.count())
                };
                causes.push(Vec::from_iter(origins.iter().min_by_key(rank).copied()));
                causes.len() - 1
            }
        };
        cause_of.extend(origins.iter().map(|origin| (origin.place(), cause)));
        let own: HashSet<_> = origins.iter().flat_map(|origin| marks_of(origin)).collect();
        own.iter().for_each(|mark| marked.entry(mark.clone()).or_default().push(marks.len()));
        marks.push(own);
    }
    for (breach, origin) in traced {
        let cause = &mut causes[cause_of[&origin.place()]];
        if cause[0].place() != breach.place() {
            cause.push(breach);
        }
    }
    causes
}

/// The breaches of one requirement are one defect, unless they are refusals with different statuses.
/// Failures come before warnings, and each in the order of the catalogue, so that a problem keeps its
/// name from run to run.
fn defects<'a, 'b>(
    origins: impl Iterator<Item = &'b Breach<'a>>,
    requirements: &[Requirement],
) -> Vec<Vec<&'b Breach<'a>>> {
    let mut defects = IndexMap::<_, Vec<_>>::new();
    for breach in origins {
        let refusal = match breach.finding.symptom {
            Symptom::Status { status, lacks_success: true } if breach.finding.form.is_none() => {
                status
            }
            _ => None,
        };
        defects.entry((breach.party(), breach.requirement(), refusal)).or_default().push(breach);
    }
    let places: HashMap<_, _> = requirements.iter().map(|one| &*one.id).zip(0..).collect();
    defects.sort_by_cached_key(|&(party, id, _), breaches| {
        let gravest = breaches.iter().map(|breach| breach.finding.severity).max();
        (Reverse(gravest), places.get(id).copied().unwrap_or(usize::MAX), id, party)
    });
    defects.into_values().collect()
}

/// What makes two breaches one mistake under different requirements.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Mark<'a> {
    Unserved(Unserved),
    Lag,
    /// A set of `alike` in `problems.yaml`, such as a wrong media type in both the regroup check and the
    /// notification.
    Status(usize, Option<u16>),
    Symptom(usize, &'a Symptom),
}

fn marks_of<'a>(breach: &Breach<'a>) -> impl Iterator<Item = (&'a str, Mark<'a>)> + use<'a> {
    let (party, symptom) = (breach.party(), &breach.finding.symptom);
    let alike =
        Relations::get().sets_of(breach.requirement()).filter_map(move |set| match symptom {
            Symptom::Flawed => None,
            Symptom::Status { status, .. } => Some(Mark::Status(set, *status)),
            _ => Some(Mark::Symptom(set, symptom)),
        });
    let lag = (*symptom == Symptom::Lagging).then_some(Mark::Lag);
    let unserved = breach.unserved.clone().map(Mark::Unserved);
    alike.chain(lag).chain(unserved).map(move |mark| (party, mark))
}

/// The breaches of a run, by what can tie another to them.
#[derive(Default)]
struct Evidence<'a, 'b> {
    first: HashMap<Broken<'a>, &'b Breach<'a>>,
    by_occasion: HashMap<(Broken<'a>, (usize, Option<usize>)), &'b Breach<'a>>,
    /// Only those of requirements that are broken as a rule.
    by_sight: HashMap<(Broken<'a>, Sight<'a>), &'b Breach<'a>>,
}

impl<'a, 'b> Evidence<'a, 'b> {
    fn of(breaches: &'b [Breach<'a>], cases: &[CaseResult]) -> Self {
        let (mut evidence, general) = (Self::default(), broken_as_a_rule(breaches, cases));
        for breach in breaches {
            let broken = (breach.party(), breach.requirement());
            evidence.first.entry(broken).or_insert(breach);
            evidence.by_occasion.entry((broken, breach.occasion())).or_insert(breach);
            if let Some(sight) = breach.sight().filter(|_| general.contains(&broken)) {
                evidence.by_sight.entry((broken, sight)).or_insert(breach);
            }
        }
        evidence
    }

    /// A breach that this one merely follows from. `problems.yaml` must allow that, and the run must
    /// bear it out: one request has broken both, or this case does not check the cause, and the GMS
    /// breaks the cause as a rule with the same symptom on the same kind of request.
    fn explanation_of(&self, breach: &Breach<'a>) -> Option<&'b Breach<'a>> {
        let (party, id) = (breach.party(), breach.requirement());
        // Here the run has shown the cause by trying: the case passes without the form.
        if let Some(form) = &breach.finding.form {
            return self.first.get(&(party, form)).copied().filter(|_| form != id);
        }
        // If the GMS serves no request of this method at all, only a breach of that kind can explain it.
        let lacks_method = breach.unserved.as_ref().is_some_and(Unserved::is_whole_method);
        let may_explain = |cause: &&Breach<'_>| {
            cause.finding.severity >= breach.finding.severity
                && (!lacks_method || cause.unserved == breach.unserved)
        };
        let (causes, sight) = (Relations::get().causes_of(id), breach.sight());
        let at_once =
            causes.iter().filter_map(|id| self.by_occasion.get(&((party, id), breach.occasion())));
        let unchecked = causes.iter().filter(|id| !breach.case.checked.contains(*id));
        let elsewhere =
            unchecked.filter_map(|id| self.by_sight.get(&((party, id), sight.clone()?)));
        at_once.chain(elsewhere).copied().find(may_explain)
    }
}

/// What is broken in half of the cases that check it, or in the first of them, which is the plain one.
pub fn broken_as_a_rule<'a>(breaches: &[Breach<'a>], cases: &[CaseResult]) -> HashSet<Broken<'a>> {
    let mut checking = HashMap::<&str, Vec<usize>>::new();
    for (index, case) in cases.iter().enumerate() {
        case.checked.iter().for_each(|id| checking.entry(id).or_default().push(index));
    }
    let mut showing = HashMap::<_, HashSet<_>>::new();
    for breach in breaches {
        showing
            .entry((breach.party(), breach.requirement()))
            .or_default()
            .insert(breach.case_index);
    }
    showing.retain(|(_, id), showing| {
        let checking = checking.get(id);
        checking.is_none_or(|all| 2 * showing.len() >= all.len() || showing.contains(&all[0]))
    });
    showing.into_keys().collect()
}
