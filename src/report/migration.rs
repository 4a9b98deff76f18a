//! Fills in the fields that results of earlier releases lack. Those releases stored only words, so
//! this is the one place where code reads them. The words here are theirs, and must not change.

use crate::protocol::procedure::Procedure;
use crate::results::{Exchange, Failure, Gap, Protocol, Results, Role, Symptom, TlsFailure};

pub fn migrate(results: &mut Results) {
    let has_proxy = |party: &String| {
        let subject = results.subjects.iter().find(|subject| subject.party == *party);
        subject.is_some_and(|subject| !subject.profile["gms"]["sip"]["proxy"].is_null())
    };
    let of_cases = results.cases.iter_mut().flat_map(|case| &mut case.exchanges);
    let exchanges: Vec<_> = of_cases.chain(&mut results.strays).collect();
    // Release 0fa5d86 names no procedure, and 18e6b2f no role. Each then has its default.
    let lacks_roles = exchanges.iter().any(|exchange| exchange.ours && exchange.role == Role::Gms);
    let lacks_procedures =
        lacks_roles && exchanges.iter().all(|exchange| exchange.procedure == Procedure::Other);
    for exchange in exchanges {
        if lacks_procedures {
            exchange.procedure = procedure_of(exchange);
        }
        if lacks_roles {
            exchange.role = role_of(exchange);
            exchange.held_up = exchange.label.ends_with(", held up");
            exchange.through_proxy = exchange.protocol == Protocol::Sip
                && (has_proxy(&exchange.from) || has_proxy(&exchange.to));
        }
        exchange.failure = exchange.failure.or(exchange.error.as_deref().map(failure_of));
    }
    if results.gaps.is_empty() {
        results.gaps = results.partial_because.iter().cloned().map(gap_of).collect();
    }
    for case in &mut results.cases {
        let stop = results.stopped.as_ref().zip(case.reason.as_ref());
        case.stopped |=
            lacks_roles && stop.is_some_and(|(stop, reason)| reason.contains(&stop.cause));
        for finding in
            case.findings.iter_mut().filter(|finding| finding.symptom == Symptom::Unrecorded)
        {
            let exchange =
                case.exchanges.iter().find(|exchange| Some(exchange.number) == finding.exchange);
            finding.symptom = match exchange.filter(|exchange| exchange.outcome() == finding.found)
            {
                Some(answer) => Symptom::Status {
                    status: answer.status(),
                    lacks_success: finding.expected.starts_with("status 2"),
                },
                None => Symptom::of_value(&finding.found),
            };
        }
    }
}

fn by_start<T: Copy>(words: &str, table: &[(&str, T)]) -> Option<T> {
    table.iter().find(|(start, _)| words.starts_with(start)).map(|(_, value)| *value)
}

fn procedure_of(exchange: &Exchange) -> Procedure {
    let labels = [
        ("group creation", Procedure::Creation),
        ("formation", Procedure::Formation),
        ("regroup check", Procedure::RegroupCheck),
        ("regroup notification", Procedure::RegroupNotification),
        ("tear down", Procedure::TearDown),
        ("mark removal", Procedure::MarkRemoval),
        ("group without members", Procedure::ExcludingMembers),
    ];
    by_start(&exchange.label, &labels).unwrap_or(Procedure::of_method(&exchange.request.method))
}

fn gap_of(words: String) -> Gap {
    let is_selection = words.starts_with("it is a search")
        || words.contains(" chose ") && words.ends_with(" cases");
    let skipped =
        words.strip_suffix(" cases were skipped").or(words.strip_suffix(" case was skipped"));
    match skipped.and_then(|count| count.parse().ok()) {
        _ if is_selection => Gap::Selection { how: words },
        Some(cases) => Gap::Skipped { cases },
        None => Gap::Other { words },
    }
}

/// How many cases a filter or `--failed` chose, as in `the filter 6.3.16 chose 34 of 321 cases`.
pub fn chosen_by_earlier_release(results: &Results) -> Option<usize> {
    results.gaps.iter().find_map(|gap| {
        let Gap::Selection { how } = gap else { return None };
        how.rsplit_once(" chose ")?.1.split_once(" of ")?.0.parse().ok()
    })
}

fn role_of(exchange: &Exchange) -> Role {
    let parties = [
        ("owner", Role::Owner),
        ("member", Role::Member),
        ("outsider", Role::Outsider),
        ("administrator", Role::Administrator),
        ("MCS server", Role::McsServer),
        ("partner", Role::Partner),
        ("GMS", Role::Gms),
    ];
    by_start(&exchange.from, &parties).unwrap_or(Role::Nobody)
}

fn failure_of(error: &str) -> Failure {
    let errors = [
        ("no connection", Failure::NoConnection),
        ("no way to send", Failure::NoConnection),
        ("no address", Failure::NoConnection),
        ("no complete answer", Failure::TimedOut),
        ("no answer from", Failure::TimedOut),
        ("no answer, since", Failure::Closed),
        ("no HTTP answer", Failure::Closed),
        ("a body that broke off", Failure::BrokenOff),
        ("a failed TLS handshake", Failure::Handshake(TlsFailure::Other)),
        ("a TLS handshake", Failure::Handshake(TlsFailure::Other)),
        ("bytes that are no valid HTTP", Failure::NotHttp),
        ("connection closed, as the case asks", Failure::Scripted),
        ("silence, as the case asks", Failure::Scripted),
    ];
    by_start(error, &errors).unwrap_or(Failure::Unreadable)
}
