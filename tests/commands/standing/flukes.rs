//! What one mishap or the suite's own load would explain counts only if it comes again.

use std::sync::Mutex;

use super::partners::through;
use super::{answering, once, only_case};
use crate::deployed::front_end::{Answer, behind};
use crate::support::front::field;

/// Picks the first time only, or always.
fn picking(is_steady: bool) -> impl Fn() -> bool {
    let first = once();
    move || is_steady || first()
}

#[test]
fn a_repeated_request_fails_only_if_it_is_always_so() {
    for (is_steady, code) in [(false, 3), (true, 1)] {
        let picks = picking(is_steady);
        let site = behind(move |request, port| {
            if request.starts_with("DELETE") && picks() {
                Answer::of(port, request);
            }
            Answer::of(port, request)
        });
        site.folder.run("run tear-down/local-groups/two").exits(code).says("tear-down.accepted");
    }
}

#[test]
fn a_lost_answer_of_a_partner_fails_nobody() {
    let first = once();
    let (folder, _gms) = through(move |request, mock| {
        let answer = Answer::of(mock, request);
        (!(request.contains("notification") && first())).then_some(answer)
    });
    folder.run("run formation/annex-flow").exits(3).says("a partner's answer was lost");
}

#[test]
fn a_body_that_breaks_off_fails_only_if_it_is_always_so() {
    for (is_steady, code) in [(false, 3), (true, 1)] {
        let picks = picking(is_steady);
        let site = behind(move |request, port| {
            let mut answer = Answer::of(port, request);
            if request.starts_with("POST") && picks() {
                answer.body.truncate(answer.body.len() / 2);
            }
            answer
        });
        site.folder.run("run --vary off excluding-members/plain/owner").exits(code);
    }
}

#[test]
fn a_quota_that_other_cases_use_up_is_no_breach() {
    // Only the case that comes first has room, until all have had their first try.
    let seen = Mutex::new(Vec::new());
    let site = answering(507, move |request| {
        let case = field(request, "X-Gms-Conformance-Case").filter(|_| request.starts_with("POST"));
        let (Some(case), mut seen) = (case.map(str::to_owned), seen.lock().unwrap()) else {
            return false;
        };
        let is_refused = !seen.is_empty() && !seen.contains(&case);
        seen.push(case);
        is_refused
    });
    site.folder.run("run formation/local-groups").exits(3).says("lower --jobs");
}

#[test]
fn a_sidecar_is_named_only_if_it_shows() {
    for via in ["", "Via: 1.1 sidecar\r\n"] {
        let (folder, _gms) = through(move |request, mock| {
            let request = request.replacen("\r\n", &format!("\r\n{via}"), 1);
            Answer::of(mock, &request);
            Some(Answer::of(mock, &request))
        });
        let ran = folder.run("run peer-http/refusal-is-final/unavailable").exits(1);
        assert_eq!(ran.text.contains("turn its retries off"), !via.is_empty(), "{}", ran.text);
        assert_eq!(only_case(&folder)["findings"][0]["hop"].is_null(), via.is_empty());
    }
}
