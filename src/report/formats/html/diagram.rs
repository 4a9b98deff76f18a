//! Lays out exchanges as a sequence diagram.

use std::collections::HashMap;

use serde::Serialize;

use super::lines::Lines;
use crate::report::derived::{curl, explanation, transcript};
use crate::report::text;
use crate::results::{Exchange, Finding, Phase, Role, Severity, Subject};

#[derive(Serialize)]
pub struct Diagram<'a> {
    /// Starts the element ids of its exchanges.
    anchor: &'a str,
    lanes: Vec<Lane<'a>>,
    sections: Vec<Section<'a>>,
}

#[derive(Serialize)]
struct Lane<'a> {
    party: &'a str,
    under_test: bool,
}

/// Rows that follow one another in one phase.
#[derive(Serialize)]
struct Section<'a> {
    phase: Phase,
    open: bool,
    exchanges: usize,
    rows: Vec<Row<'a>>,
}

/// A request, a response, or both where nothing came between them.
#[derive(Serialize)]
struct Row<'a> {
    number: usize,
    /// The leftmost lane that its arrows touch, and how many gaps they span.
    left: usize,
    span: usize,
    /// Whether the request goes from right to left.
    leftward: bool,
    from: &'a str,
    to: &'a str,
    request: Option<Arrow>,
    response: Option<Arrow>,
    answered: bool,
    /// Whether `texts` are the messages themselves, which need no script, or their line numbers.
    spelt_out: bool,
    texts: Texts,
    /// When the request began.
    time: Option<&'a str>,
}

#[derive(Serialize)]
struct Arrow {
    label: String,
    note: String,
    offence: Option<Severity>,
}

#[derive(Clone, Serialize)]
struct Texts {
    request: String,
    response: String,
    curl: Option<String>,
    caveat: Option<String>,
}

/// What a diagram is drawn from.
pub struct Record<'a> {
    pub anchor: &'a str,
    pub exchanges: &'a [Exchange],
    pub findings: &'a [Finding],
    /// The numbers of the exchanges that must not be folded away.
    pub telling: Vec<usize>,
    pub subjects: &'a [Subject],
}

/// The start or the end of an exchange.
#[derive(Clone, Copy)]
struct Event<'a> {
    exchange: &'a Exchange,
    /// Its place in the record.
    index: usize,
    is_request: bool,
}

impl Diagram<'_> {
    /// The diagram of a case without findings, in arrays. `report.js` names their items.
    pub fn without_names(&self) -> impl Serialize {
        fn words(arrow: Option<&Arrow>) -> Option<(&str, &str)> {
            arrow.map(|arrow| (&*arrow.label, &*arrow.note))
        }
        let lanes: Vec<_> = self.lanes.iter().map(|lane| (lane.party, lane.under_test)).collect();
        let sections = self.sections.iter().map(|section| {
            let rows = section.rows.iter().map(|row| {
                let Texts { request, response, curl, caveat } = &row.texts;
                (
                    (row.left, row.span, row.leftward, row.answered, row.from, row.to),
                    words(row.request.as_ref()),
                    words(row.response.as_ref()),
                    row.number,
                    (row.time, request, response, curl, caveat),
                )
            });
            (section.phase, section.open, section.exchanges, rows.collect::<Vec<_>>())
        });
        (lanes, sections.collect::<Vec<_>>())
    }
}

impl<'a> Record<'a> {
    pub fn draw(&self, lines: &mut Lines) -> Diagram<'a> {
        let lanes = self.lanes();
        let (events, texts) = (in_time_order(self.exchanges), self.texts(lines));
        let sections = events.chunk_by(|a, b| a.exchange.phase == b.exchange.phase).map(|events| {
            let rows = events.chunk_by(|a, b| std::ptr::eq(a.exchange, b.exchange));
            let rows: Vec<_> = rows.map(|events| self.row(events, &lanes, &texts)).collect();
            let phase = events[0].exchange.phase;
            let is_routine = matches!(phase, Phase::SetUp | Phase::Vouching | Phase::CleanUp);
            Section {
                phase,
                open: !is_routine || rows.iter().any(|row| row.spelt_out),
                exchanges: events.iter().filter(|event| event.is_request).count(),
                rows,
            }
        });
        Diagram { anchor: self.anchor, sections: sections.collect(), lanes }
    }

    /// Clients on the left, then the GMSs under test, then their partners.
    fn lanes(&self) -> Vec<Lane<'a>> {
        let mut parties: Vec<&str> = Vec::new();
        for party in self.exchanges.iter().flat_map(|exchange| [&exchange.from, &exchange.to]) {
            if !parties.contains(&&**party) {
                parties.push(party);
            }
        }
        let under_test = |party: &str| self.subjects.iter().any(|gms| gms.party == party);
        let is_client = |party: &str| {
            let mut sent = self.exchanges.iter().filter(|exchange| exchange.from == party);
            sent.any(|exchange| exchange.role != Role::Partner)
        };
        parties.sort_by_key(|party| match *party {
            _ if under_test(party) => (1, *party),
            _ if is_client(party) => (0, ""),
            _ => (2, *party),
        });
        parties.into_iter().map(|party| Lane { party, under_test: under_test(party) }).collect()
    }

    /// Those of each exchange, in the same order.
    fn texts(&self, lines: &mut Lines) -> Vec<Texts> {
        // A case reads the same URI many times, and a command costs more to make than to find.
        let mut commands = HashMap::new();
        let all = self.exchanges.iter().map(|exchange| {
            let spelt_out = self.telling.contains(&exchange.number);
            let mut keep = |text: String| if spelt_out { text } else { lines.store(&text) };
            let request = keep(transcript::request(exchange));
            let sending = (request.clone(), exchange.ours, &exchange.from, &exchange.to);
            let command = || curl::command(exchange, self.subjects).map(&mut keep);
            let curl = commands.entry(sending).or_insert_with(command).clone();
            let caveat = curl.as_ref().and_then(|_| curl::caveat(exchange, self.exchanges));
            let caveat = caveat.map(|caveat| keep(text::line(&caveat)));
            Texts { request, response: keep(transcript::response(exchange)), curl, caveat }
        });
        all.collect()
    }

    fn row(&self, events: &[Event<'a>], lanes: &[Lane<'_>], texts: &[Texts]) -> Row<'a> {
        let exchange = events[0].exchange;
        let lane =
            |party: &str| lanes.iter().position(|lane| lane.party == party).unwrap_or_default();
        let (from, to) = (lane(&exchange.from), lane(&exchange.to));
        let has = |is_request| events.iter().any(|event| event.is_request == is_request);
        Row {
            number: exchange.number,
            left: from.min(to),
            span: from.abs_diff(to),
            leftward: from > to,
            from: &exchange.from,
            to: &exchange.to,
            request: has(true).then(|| Arrow {
                label: exchange.request.method.clone(),
                note: note_on(exchange).into(),
                offence: self.offence(exchange, true),
            }),
            response: has(false).then(|| Arrow {
                label: transcript::status(exchange),
                note: text::micros(exchange.duration_us),
                offence: self.offence(exchange, false),
            }),
            answered: exchange.response.is_some(),
            spelt_out: self.telling.contains(&exchange.number),
            texts: texts[events[0].index].clone(),
            time: exchange.time.as_deref(),
        }
    }

    fn offence(&self, exchange: &Exchange, is_request: bool) -> Option<Severity> {
        let findings = self.findings.iter().filter(|finding| {
            finding.exchange == Some(exchange.number)
                && explanation::blames_request(finding, exchange) == is_request
        });
        findings.map(|finding| finding.severity).max_by_key(|severity| *severity == Severity::Fail)
    }
}

/// What stands beside the method on an arrow. The method is not said twice.
fn note_on(exchange: &Exchange) -> &str {
    let method = exchange.request.method.as_str();
    match exchange.held_up {
        true if exchange.procedure.label(method) == method => "held up",
        false if exchange.label == method => "",
        _ => &exchange.label,
    }
}

/// At one instant, requests come first, and an inner exchange ends before the one around it.
fn in_time_order(exchanges: &[Exchange]) -> Vec<Event<'_>> {
    let both =
        |(index, exchange)| [true, false].map(|is_request| Event { exchange, index, is_request });
    let mut events: Vec<_> = exchanges.iter().enumerate().flat_map(both).collect();
    events.sort_by_key(|Event { exchange, is_request, .. }| match is_request {
        true => (exchange.started_us, 0, exchange.number),
        false => (exchange.ended_us(), 1, usize::MAX - exchange.number),
    });
    events
}
