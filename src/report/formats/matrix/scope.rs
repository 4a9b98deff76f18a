//! What the outcome of a run is about, in a few words and with none from its profile.

use crate::report::derived::overview;
use crate::results::{Gap, Results};

/// As in `subclauses 6.3.14 and 6.3.15; only some cases`.
pub fn of(run: &Results) -> String {
    let Some(scope) = &run.scope else { return "scope not recorded".into() };
    let mut words = overview::subclauses(scope);
    words.extend(scope.release.map(|release| format!("; Release {release}")));
    let has_other_type = run.gaps.iter().any(|gap| matches!(gap, Gap::MediaType { .. }));
    let limits = [
        (!run.is_whole(), "; only some cases"),
        (has_other_type, "; another media type"),
        (run.call.strict, "; strict"),
    ];
    words.extend(limits.into_iter().filter_map(|(holds, limit)| holds.then_some(limit)));
    words
}
