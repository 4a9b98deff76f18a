//! Keeps results small when a GMS sends large bodies, such as one error page for every request.

use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};

use super::case::CaseResult;
use super::exchange::Message;

/// A body up to this size is always kept.
const SMALL: usize = 8 * 1024;

/// What is kept of a large body that is not kept in full.
const START: usize = 1024;

/// The room for large bodies in a run: once for those that explain a verdict, once for the rest.
/// It bounds pages that differ only in a time or a request ID.
const ROOM: usize = 1024 * 1024;

#[derive(Debug, Default)]
pub struct LargeBodies {
    hasher: RandomState,
    /// Each with whether it was kept for explaining a verdict.
    kept: HashSet<(u64, bool)>,
    used: [usize; 2],
}

impl LargeBodies {
    /// Shortens each large body that is kept already, or that there is no room for.
    pub fn shorten(&mut self, case: &mut CaseResult) {
        let telling = case.telling_exchanges();
        for exchange in &mut case.exchanges {
            let tells = telling.contains(&exchange.number);
            let response = exchange.response.as_mut().map(|it| &mut it.message);
            for message in [&mut exchange.request.message].into_iter().chain(response) {
                self.admit(message, tells);
            }
        }
    }

    fn admit(&mut self, message: &mut Message, tells: bool) {
        let (length, used) = (message.body.len(), &mut self.used[usize::from(tells)]);
        if length <= SMALL {
            return;
        }
        if *used + length <= ROOM
            && self.kept.insert((self.hasher.hash_one(message.body.as_str()), tells))
        {
            *used += length;
        } else {
            message.omitted_bytes += cut(&mut message.body, START);
        }
    }
}

/// Cuts text to a length, and returns how many bytes went.
pub(super) fn cut(text: &mut String, longest: usize) -> usize {
    let before = text.len();
    if before > longest {
        text.truncate(text.floor_char_boundary(longest));
        text.shrink_to_fit();
    }
    before - text.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn kept(bodies: &mut LargeBodies, body: String, tells: bool) -> usize {
        let (length, mut message) =
            (body.len(), Message { body: body.into(), ..Message::default() });
        bodies.admit(&mut message, tells);
        assert_eq!(message.body.len() + message.omitted_bytes, length);
        message.body.len()
    }

    #[test]
    fn a_large_body_is_kept_once_and_a_small_one_always() {
        let mut bodies = LargeBodies::default();
        let lengths =
            [SMALL, SMALL, 50_000, 50_000].map(|it| kept(&mut bodies, "x".repeat(it), false));
        assert_eq!(lengths, [SMALL, SMALL, 50_000, START]);
    }

    #[test]
    fn bodies_that_differ_a_little_leave_room_for_one_that_explains_a_verdict() {
        let mut bodies = LargeBodies::default();
        let page = |number: usize| format!("{}{number:06}", "é".repeat(50_000));
        let total: usize = (0..100).map(|it| kept(&mut bodies, page(it), false)).sum();
        assert!(total <= ROOM + 100 * START, "{total}");
        assert_eq!(kept(&mut bodies, page(100), true), 100_006);
    }
}
