//! One case for the terminal, with every message in full.

use crate::report::derived::transcript;
use crate::report::text::{self, line};
use crate::results::{CaseResult, Finding, Severity};

pub fn in_full(case: &CaseResult) -> String {
    let mut head = vec![format!("{} ({}): {}", case.id, case.clause, case.verdict)];
    head.push(format!("  {}", case.purpose));
    head.extend(case.reason.iter().map(|reason| format!("  Reason: {reason}")));
    head.extend(case.findings.iter().map(|finding| format!("  {}", in_words(finding))));
    head.extend(case.exchanges.is_empty().then(|| "  It has no exchanges.".to_owned()));
    let mut shown: String = head.iter().map(|text| line(text) + "\n").collect();
    for exchange in &case.exchanges {
        let after_start = || format!("{} into the run", text::micros(exchange.started_us));
        let (time, took) = (exchange.time.clone(), text::micros(exchange.duration_us));
        let (number, phase, label) = (exchange.number, exchange.phase, &exchange.label);
        let (time, from, to) = (time.unwrap_or_else(after_start), &exchange.from, &exchange.to);
        shown += "\n";
        shown += &line(&format!("{number}. {time}  {phase}  {from} -> {to}: {label} ({took})"));
        shown += "\n";
        // Each line of a message has a mark, so that a server cannot imitate a line of ours.
        for (mark, message) in
            [('>', transcript::request(exchange)), ('<', transcript::response(exchange))]
        {
            shown.extend(message.lines().map(|text| format!("  {mark} {text}\n")));
        }
    }
    shown + "\n"
}

fn in_words(finding: &Finding) -> String {
    let Finding { requirement, expected, found, .. } = finding;
    let kind = if finding.severity == Severity::Fail { "Failure" } else { "Warning" };
    let place = finding.exchange.map(|number| format!(" in exchange {number}")).unwrap_or_default();
    format!("{kind}{place}, {requirement}: expected {expected}; found {found}")
}
