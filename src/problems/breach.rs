//! A finding, with what is needed to compare it with others.

use super::unserved::{Served, Unserved};
use crate::protocol::procedure::{Procedure, RequestKind};
use crate::results::{CaseResult, Exchange, Finding, Phase, Symptom};

pub struct Breach<'a> {
    pub case_index: usize,
    /// The index of the finding in its case.
    pub finding_index: usize,
    pub case: &'a CaseResult,
    pub finding: &'a Finding,
    pub exchange: Option<&'a Exchange>,
    /// The request that has brought that exchange about, or that it is.
    pub request: Option<&'a Exchange>,
    /// If the GMS refused the request, a class of such requests of which it served none in the run.
    pub unserved: Option<Unserved>,
}

/// One symptom on one kind of request.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Sight<'a> {
    /// The GMS gave this status, where another was due.
    Answer(RequestKind, Procedure, Option<u16>),
    /// It let this sender in with this method, in either tree.
    Admission(&'a str, &'a str),
    /// A message of one procedure, during another or the same, had this symptom.
    Content(Procedure, Option<Procedure>, &'a Symptom),
}

impl Sight<'_> {
    pub fn of_answer(exchange: &Exchange) -> Self {
        Self::Answer(exchange.kind(), exchange.procedure, exchange.status())
    }
}

impl<'a> Breach<'a> {
    pub fn all(cases: &'a [CaseResult], served: &Served) -> Vec<Self> {
        let mut all = Vec::new();
        for (case_index, case) in cases.iter().enumerate() {
            for (finding_index, finding) in case.findings.iter().enumerate() {
                let exchange = finding.exchange.and_then(|number| case.exchange(number));
                let request = request_behind(case, finding.exchange);
                let to_gms = exchange.filter(|exchange| exchange.to == finding.party);
                let unserved = to_gms.and_then(|request| served.unserved(request));
                all.push(Self {
                    case_index,
                    finding_index,
                    case,
                    finding,
                    exchange,
                    request,
                    unserved,
                });
            }
        }
        all
    }

    /// Tells it from all other breaches of the run.
    pub fn place(&self) -> (usize, usize) {
        (self.case_index, self.finding_index)
    }

    /// The breaches of one request share this.
    pub fn occasion(&self) -> (usize, Option<usize>) {
        (self.case_index, self.request.map(|request| request.number))
    }

    pub fn requirement(&self) -> &'a str {
        &self.finding.requirement
    }

    pub fn party(&self) -> &'a str {
        &self.finding.party
    }

    /// Its exchange, if that is a request that the GMS did not serve.
    pub fn refusal(&self) -> Option<&'a Exchange> {
        self.exchange.filter(|exchange| exchange.to == self.party() && !exchange.succeeded())
    }

    /// A flaw that only its own check can see looks like no other.
    pub fn sight(&self) -> Option<Sight<'a>> {
        let (exchange, symptom) = (self.exchange?, &self.finding.symptom);
        Some(match symptom {
            Symptom::Flawed => return None,
            _ if self.refusal().is_some() => Sight::of_answer(exchange),
            Symptom::Status { .. } if exchange.request.method == "POST" => {
                Sight::of_answer(exchange)
            }
            Symptom::Status { .. } => Sight::Admission(&exchange.from, &exchange.request.method),
            _ => Sight::Content(exchange.procedure, self.request.map(|it| it.procedure), symptom),
        })
    }

    /// The request, if the GMS refused it as it had to, and the finding is about a group read afterwards.
    pub fn refused_before(&self) -> Option<&'a Exchange> {
        let is_read_back = self.exchange?.phase == Phase::Observation;
        let is_sound = |request: &&Exchange| {
            self.case.findings.iter().all(|other| other.exchange != Some(request.number))
        };
        self.request.filter(|request| is_read_back && !request.succeeded()).filter(is_sound)
    }
}

/// The last request that a case has sent by the exchange of this number, other than to read back.
fn request_behind(case: &CaseResult, number: Option<usize>) -> Option<&Exchange> {
    case.exchanges.iter().rfind(|exchange| {
        exchange.is_of_a_step()
            && exchange.phase != Phase::Observation
            && number.is_none_or(|number| exchange.number <= number)
    })
}
