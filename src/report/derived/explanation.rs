//! Puts a finding into the words that every report uses.

use serde::Serialize;
use similar::{Algorithm, ChangeTag, TextDiff};

use super::excuses::Excuses;
use super::server_words;
use crate::report::text;
use crate::results::{
    CaseResult, Documents, Evidence, Exchange, Finding, Requirement, Severity, Verdict,
};

/// The party name of a GMS that is tested alone.
const ONLY_GMS: &str = "GMS";

/// Above this many lines, a comparison could take longer than the run.
const MOST_LINES_COMPARED: usize = 2000;

#[derive(Serialize)]
pub struct Explanation<'a> {
    pub requirement: &'a str,
    pub severity: Severity,
    /// Where the requirement is written.
    pub source: &'a str,
    pub text: &'a str,
    pub expected: &'a str,
    pub found: &'a str,
    /// The server's own explanation of a refusal.
    pub says: Option<String>,
    /// What on the way may be to blame, and how to go round it.
    pub hop: Option<String>,
    pub problem: Option<usize>,
    /// The message that shows it.
    pub place: Option<String>,
    pub exchange: Option<usize>,
    /// Which of two GMSs broke the requirement.
    pub side: Option<&'a str>,
    /// How an open point of the text is taken, or why the text does not settle it.
    pub reading: Option<&'a str>,
    /// The reason that the known-failures file gives.
    pub known: Option<&'a str>,
    /// For a finding about a form: a message in the plain form, and in that one.
    pub messages: Option<&'a Documents>,
    #[serde(skip)]
    documents: Option<&'a Documents>,
}

/// A line of the difference between two documents.
#[derive(Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "kind", content = "text", rename_all = "kebab-case")]
pub enum DiffLine<'a> {
    Same(&'a str),
    Expected(&'a str),
    Found(&'a str),
    Gap,
}

/// The findings of a case, failures first.
pub fn of_case<'a>(
    case: &'a CaseResult,
    requirements: &'a [Requirement],
    excuses: &Excuses<'a>,
) -> Vec<Explanation<'a>> {
    let findings = case.findings_of(Severity::Fail).chain(case.findings_of(Severity::Warning));
    findings.map(|finding| Explanation::new(finding, case, requirements, excuses)).collect()
}

impl<'a> Explanation<'a> {
    pub fn new(
        finding: &'a Finding,
        case: &'a CaseResult,
        requirements: &'a [Requirement],
        excuses: &Excuses<'a>,
    ) -> Self {
        let requirement = requirements.iter().find(|it| it.id == finding.requirement);
        let exchange = finding.exchange.and_then(|number| case.exchange(number));
        Self {
            requirement: &finding.requirement,
            severity: finding.severity,
            source: requirement.map_or(&case.clause, |it| &it.source),
            text: requirement.map_or(&finding.requirement, |it| &it.text),
            expected: &finding.expected,
            found: &finding.found,
            says: exchange.filter(|it| it.to == finding.party).and_then(server_words::of),
            hop: finding.hop.as_ref().zip(exchange).map(|(hop, shown)| hop.in_words(shown)),
            problem: finding.problem,
            place: exchange.map(|exchange| place(finding, exchange)),
            exchange: exchange.map(|exchange| exchange.number),
            side: side(finding),
            reading: requirement.and_then(|it| it.reading.as_deref().or_else(|| leeway(it))),
            known: excuses.reason(case, finding),
            messages: finding
                .documents
                .as_ref()
                .filter(|_| finding.form.as_ref() == Some(&finding.requirement)),
            documents: finding.documents.as_ref(),
        }
    }

    /// The facts, each with its label. Between two GMSs, the reading may be what they disagree on.
    pub fn rows(&self) -> impl Iterator<Item = (&'static str, &str)> {
        let rows = [
            ("expected", Some(self.expected)),
            ("found", Some(self.found)),
            ("it says", self.says.as_deref()),
            ("on the way", self.hop.as_deref()),
            ("in", self.place.as_deref()),
            (if self.severity == Severity::Fail { "at fault" } else { "concerns" }, self.side),
            ("ambiguity", self.side.and(self.reading)),
            ("known", self.known),
        ];
        rows.into_iter().filter_map(|(label, value)| Some((label, value?)))
    }

    /// How the documents differ, with some unchanged lines around each change.
    pub fn diff(&self, context: usize) -> Vec<DiffLine<'a>> {
        self.documents.map(|documents| diff(documents, context)).unwrap_or_default()
    }
}

fn diff(documents: &Documents, context: usize) -> Vec<DiffLine<'_>> {
    let [expected, found] =
        [&documents.expected, &documents.found].map(|it| it.lines().collect::<Vec<_>>());
    let shared = expected.iter().zip(&found).take_while(|(a, b)| a == b).count();
    let start = shared.saturating_sub(context);
    let is_cut = expected.len().max(found.len()) > start + MOST_LINES_COMPARED;
    let [expected, found] =
        [&expected, &found].map(|it| &it[start..it.len().min(start + MOST_LINES_COMPARED)]);
    let diff = TextDiff::configure().algorithm(Algorithm::Myers).diff_slices(expected, found);
    let mut lines = Vec::new();
    for group in diff.grouped_ops(context) {
        if !lines.is_empty() {
            lines.push(DiffLine::Gap);
        }
        let changes = group.iter().flat_map(|operation| operation.iter_changes(expected, found));
        lines.extend(changes.map(|change| match change.tag() {
            ChangeTag::Equal => DiffLine::Same(change.value()),
            ChangeTag::Delete => DiffLine::Expected(change.value()),
            ChangeTag::Insert => DiffLine::Found(change.value()),
        }));
    }
    lines.extend(is_cut.then_some(DiffLine::Gap));
    lines
}

/// Why a breach of a requirement is not sure to be a breach of the specification.
fn leeway(requirement: &Requirement) -> Option<&'static str> {
    match (requirement.evidence, requirement.severity()) {
        (Evidence::Silence, _) => Some("The text is silent on this."),
        (Evidence::Informative, _) => Some("Only an informative annex or a NOTE says this."),
        (Evidence::Disputed, _) => Some("Two specifications disagree on this."),
        (Evidence::SecondHand, _) => Some("This rule is known only second-hand."),
        (_, Severity::Warning) => Some("The text advises this, and does not demand it."),
        (_, Severity::Fail) => None,
    }
}

fn side(finding: &Finding) -> Option<&str> {
    Some(&*finding.party).filter(|party| *party != ONLY_GMS)
}

/// The sides that a case blames for its failures, where two GMSs were tested.
pub fn sides_at_fault(case: &CaseResult) -> Vec<&str> {
    let mut sides: Vec<_> = case.findings_of(Severity::Fail).filter_map(side).collect();
    sides.sort_unstable();
    sides.dedup();
    sides
}

/// Whether the offending message of an exchange is its request rather than its response.
pub fn blames_request(finding: &Finding, exchange: &Exchange) -> bool {
    !exchange.ours && exchange.from == finding.party
}

fn place(finding: &Finding, exchange: &Exchange) -> String {
    let name = |party: &str| match party {
        ONLY_GMS => format!("the {party}"),
        _ => party.to_owned(),
    };
    let (from, to) = (name(&exchange.from), name(&exchange.to));
    let (method, number) = (&exchange.request.method, exchange.number);
    let number = exchange.frames.map_or(number.to_string(), |frames| format!("{number}, {frames}"));
    if blames_request(finding, exchange) {
        format!("{method} from {from} to {to} (exchange {number})")
    } else {
        format!("the answer of {to} to {method} from {from} (exchange {number})")
    }
}

/// The server's own explanation of what kept a case from being judged.
pub fn words_of_stumbling(case: &CaseResult) -> Option<String> {
    server_words::of(case.exchange(case.stumbling_exchange()?)?)
}

/// The command that runs a case again.
pub fn command_for(case: &CaseResult, again: &str) -> String {
    format!("{again} {}", text::shell_word(&case.id))
}

/// The forms in which a case went wrong, if no single one is to blame.
pub fn mix(case: &CaseResult) -> Option<String> {
    let is_unexplained = case.verdict >= Verdict::Inconclusive
        && case.findings.iter().all(|finding| finding.form.is_none());
    let forms: Vec<_> = case.forms.keys().map(String::as_str).collect();
    (is_unexplained && !forms.is_empty())
        .then(|| format!("{}; `--vary off` sends the plain form", forms.join(", ")))
}

/// How the rounds of `--repeat` went, if they disagreed.
pub fn unsteadiness(case: &CaseResult) -> Option<String> {
    let tally = Verdict::ALL.into_iter().filter_map(|verdict| {
        let count = case.rounds.iter().filter(|it| **it == verdict).count();
        (count > 0).then(|| format!("{count} {verdict}"))
    });
    let rounds = text::counted(case.rounds.len(), "round");
    case.is_unsteady().then(|| format!("{} in {rounds}", tally.collect::<Vec<_>>().join(", ")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_change_deep_in_a_long_document_is_found() {
        let start = "same\n".repeat(3 * MOST_LINES_COMPARED);
        let documents = Documents { expected: format!("{start}a"), found: format!("{start}b") };
        let lines = [DiffLine::Same("same"), DiffLine::Expected("a"), DiffLine::Found("b")];
        assert_eq!(diff(&documents, 1), lines);
    }
}
