//! Finds secrets in a text, however a server has encoded them.
//!
//! Escapes have too many spellings to list (`%2b`, `\u002B`, `&#43;`), so the text is decoded and
//! searched again. Base64 has few, and these are listed.

use std::collections::{BTreeMap, VecDeque};
use std::ops::{Bound, Range};
use std::sync::Arc;

use base64::Engine;
use base64::engine::general_purpose::{STANDARD_NO_PAD, URL_SAFE_NO_PAD};

/// A shorter secret is found only as a word of its own.
pub const SHORTEST_ECHO: usize = 6;

/// Servers that log a token often keep only its start. This much of it counts as an echo, with
/// whatever follows of the token.
const TELLING_START: usize = 16;

/// How many layers of escapes are taken off, as in a URL inside JSON inside XML.
const MOST_LAYERS: usize = 3;

/// The most bytes kept for secrets that pass. A server may set a new cookie in every answer.
const MOST_PASSING_BYTES: usize = 8 << 20;

/// The search looks at 4 bytes in every third place, so it meets the first 6 bytes of each spelling.
const STRIDE: usize = 3;
const SAMPLE: usize = SHORTEST_ECHO + 1 - STRIDE;
const SAMPLE_BITS: u32 = 18;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Life {
    Lasting,
    /// It may be forgotten once very many newer ones have come.
    Passing,
}

#[derive(Default)]
pub struct Echoes {
    /// Each spelling, with its secret.
    spellings: BTreeMap<Arc<[u8]>, (Arc<str>, Life)>,
    /// Those of them that are shorter than [`SHORTEST_ECHO`].
    short: Vec<String>,
    /// For each hash of a sample, whether the start of a spelling has such a sample.
    samples: Vec<bool>,
    passing: VecDeque<Arc<[u8]>>,
    passing_bytes: usize,
}

impl Echoes {
    pub fn add(&mut self, secret: &str, life: Life) {
        let known = self.spellings.get(secret.as_bytes());
        if known.is_some_and(|(_, known)| *known == life || life == Life::Passing) {
            return;
        }
        self.samples.resize(1 << SAMPLE_BITS, false);
        let secret: Arc<str> = secret.into();
        for spelling in spellings_of(&secret).into_iter().filter(|text| !text.is_empty()) {
            let bytes: Arc<[u8]> = spelling.as_bytes().into();
            if life == Life::Passing && self.spellings.contains_key(&bytes) {
                continue;
            }
            match bytes.get(..SHORTEST_ECHO) {
                Some(start) => {
                    start.windows(SAMPLE).for_each(|part| self.samples[hash(part)] = true)
                }
                None if life == Life::Passing || self.short.contains(&spelling) => continue,
                None => self.short.push(spelling),
            }
            if life == Life::Passing {
                self.passing_bytes += bytes.len();
                self.passing.push_back(bytes.clone());
            }
            self.spellings.insert(bytes, (secret.clone(), life));
        }
        while self.passing_bytes > MOST_PASSING_BYTES
            && let Some(oldest) = self.passing.pop_front()
        {
            self.passing_bytes -= oldest.len();
            if self.spellings.get(&oldest).is_some_and(|(_, life)| *life == Life::Passing) {
                self.spellings.remove(&oldest);
            }
        }
    }

    /// The places of all echoes, in order and without overlaps. What `is_public` accepts is none.
    pub fn find(&self, text: &str, is_public: impl Fn(&str) -> bool) -> Vec<Range<usize>> {
        if self.spellings.is_empty() {
            return Vec::new();
        }
        let mut found = self.find_below(text, MOST_LAYERS, &is_public);
        found.sort_by_key(|place| place.start);
        found.dedup_by(|next, kept| {
            let overlaps = next.start < kept.end;
            kept.end = if overlaps { kept.end.max(next.end) } else { kept.end };
            overlaps
        });
        found
    }

    fn find_below(
        &self,
        text: &str,
        layers: usize,
        is_public: &impl Fn(&str) -> bool,
    ) -> Vec<Range<usize>> {
        let mut found = Vec::new();
        let mut note = |place: Range<usize>, secret: &str| {
            if !is_public(secret) && !is_public(&text[place.clone()]) {
                found.push(place);
            }
        };
        for word in &self.short {
            for (start, _) in text.match_indices(word) {
                let end = start + word.len();
                if !text[..start].ends_with(char::is_alphanumeric)
                    && !text[end..].starts_with(char::is_alphanumeric)
                {
                    note(start..end, &self.spellings[word.as_bytes()].0);
                }
            }
        }
        let (bytes, samples, mut at) = (text.as_bytes(), &self.samples[..], 0);
        while at + SAMPLE <= bytes.len() {
            if samples[hash(&bytes[at..])] {
                for start in at.saturating_sub(STRIDE - 1)..=at {
                    if let Some((length, secret)) = self.echo_at(&bytes[start..]) {
                        note(start..text.floor_char_boundary(start + length), secret);
                    }
                }
            }
            at += STRIDE;
        }
        if let Some(plain) = (layers > 0).then(|| Unescaped::of(text)).flatten() {
            let below = self.find_below(&plain.text, layers - 1, is_public);
            found.extend(below.iter().map(|at| plain.source_of(at.start)..plain.source_of(at.end)));
        }
        found
    }

    /// The length of the longest echo that a text starts with, and its secret.
    fn echo_at(&self, text: &[u8]) -> Option<(usize, &str)> {
        // In sorted order, the spelling that shares most with the text is next to it.
        let mut before = self.spellings.range::<[u8], _>((Bound::Unbounded, Bound::Included(text)));
        let mut after = self.spellings.range::<[u8], _>((Bound::Excluded(text), Bound::Unbounded));
        let neighbours = before.next_back().into_iter().chain(after.next());
        let (length, secret) = neighbours
            .map(|(spelling, (secret, _))| {
                (spelling.iter().zip(text).take_while(|(a, b)| a == b).count(), &**secret)
            })
            .max()?;
        let whole = |length| Some((length, &*self.spellings.get(&text[..length])?.0));
        match length {
            TELLING_START.. => Some((length, secret)),
            _ => (SHORTEST_ECHO..=length).rev().find_map(whole),
        }
    }
}

fn hash(sample: &[u8]) -> usize {
    let number = u32::from_le_bytes([sample[0], sample[1], sample[2], sample[3]]);
    (number.wrapping_mul(0x9E37_79B1) >> (u32::BITS - SAMPLE_BITS)) as usize
}

fn spellings_of(secret: &str) -> Vec<String> {
    // Forms have `+` for a space. A secret may itself hold what looks like an escape.
    let mut spellings = vec![secret.to_owned(), secret.replace(' ', "+")];
    spellings.extend(Unescaped::of(secret).map(|plain| plain.text));
    for engine in [STANDARD_NO_PAD, URL_SAFE_NO_PAD] {
        spellings.push(engine.encode(secret));
        // Within a longer text, base64 has three spellings. Their ends depend on the neighbours.
        for before in (0..3).filter(|_| secret.len() >= SHORTEST_ECHO) {
            let encoded = engine.encode(" ".repeat(before) + secret);
            spellings
                .push(encoded[(before * 4).div_ceil(3)..(before + secret.len()) * 4 / 3].into());
        }
    }
    spellings
}

/// A text without one layer of the escapes of URLs, JSON and XML.
pub struct Unescaped {
    pub text: String,
    /// Where each escape ends: here, and in the source.
    ends: Vec<(usize, usize)>,
}

impl Unescaped {
    /// There is nothing if the text has no escape.
    pub fn of(source: &str) -> Option<Self> {
        const MARKS: [char; 3] = ['%', '\\', '&'];
        if !MARKS.iter().any(|mark| source.contains(*mark)) {
            return None;
        }
        let (mut text, mut ends, mut done) = (String::new(), Vec::new(), 0);
        for (start, _) in source.match_indices(MARKS) {
            if start >= done
                && let Some((character, length)) = escape_at(&source[start..])
            {
                text.push_str(&source[done..start]);
                text.push(character);
                done = start + length;
                ends.push((text.len(), done));
            }
        }
        (done > 0).then(|| Self { text: text + &source[done..], ends })
    }

    fn source_of(&self, place: usize) -> usize {
        let earlier = &self.ends[..self.ends.partition_point(|(end, _)| *end <= place)];
        earlier.last().map_or(place, |(end, end_in_source)| end_in_source + place - end)
    }
}

/// The character of the escape that a text starts with, and the length of the escape.
fn escape_at(text: &str) -> Option<(char, usize)> {
    let number_after = |mark: &str, at: usize, digits: usize| {
        let digits = text.get(at..)?.strip_prefix(mark)?.get(..digits)?;
        u16::from_str_radix(digits, 16).ok()
    };
    match text.as_bytes() {
        [b'%', ..] => {
            let mut bytes = Vec::new();
            (0..4).find_map(|index| {
                bytes.push(number_after("%", index * 3, 2)? as u8);
                let character = str::from_utf8(&bytes).ok()?.chars().next()?;
                Some((character, index * 3 + 3))
            })
        }
        [b'\\', b'u', ..] => {
            let units = [0, 6].into_iter().map_while(|at| number_after("\\u", at, 4));
            let character = char::decode_utf16(units).next()?.ok()?;
            Some((character, character.len_utf16() * 6))
        }
        [b'\\', b't', ..] => Some(('\t', 2)),
        [b'\\', b'n', ..] => Some(('\n', 2)),
        [b'\\', same @ (b'\\' | b'/' | b'"' | b'\''), ..] => Some((char::from(*same), 2)),
        [b'&', ..] => {
            let length = text.bytes().take(12).position(|byte| byte == b';')? + 1;
            let plain = quick_xml::escape::unescape(&text[..length]).ok()?;
            Some((plain.chars().next()?, length))
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    /// A character in one of its spellings.
    fn spelt(character: char, way: u8) -> String {
        match way {
            0 => character.to_string().bytes().map(|byte| format!("%{byte:02x}")).collect(),
            1 => {
                character.to_string().encode_utf16().map(|unit| format!("\\u{unit:04X}")).collect()
            }
            2 => format!("&#{};", u32::from(character)),
            3 => format!("&amp;#x{:x};", u32::from(character)),
            _ => character.into(),
        }
    }

    fn echoes_of(secret: &str) -> Echoes {
        let mut echoes = Echoes::default();
        echoes.add(secret, Life::Lasting);
        echoes
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 128,
            rng_seed: RngSeed::Fixed(24_481),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn a_secret_is_found_in_any_mix_of_escapes(
            secret in "[a-z+/=é𝄞]{6,30}",
            ways in prop::collection::vec(0..6u8, 30),
            before in "(%41|&lt;|Ü| ){0,5}",
        ) {
            let echo: String = secret.chars().zip(ways).map(|(one, way)| spelt(one, way)).collect();
            let found = echoes_of(&secret).find(&format!("{before}{echo}."), |_| false);
            prop_assert_eq!(found.len(), 1);
            prop_assert_eq!(&found[0], &(before.len()..before.len() + echo.len()));
        }

        #[test]
        fn a_secret_is_found_anywhere_in_base64(secret in "[!-~]{6,30}", before in "[A-Z]{0,5}") {
            let text = STANDARD_NO_PAD.encode(format!("{before}{secret} and more"));
            let found = echoes_of(&secret).find(&text, |_| false);
            prop_assert!(found.iter().any(|place| place.len() > secret.len()));
        }

        #[test]
        fn any_text_is_cut_between_characters(text in "(%|C3|A9|é|\\\\u|D834|&#|;|é€é€|x){0,30}") {
            for place in echoes_of("é€é€é€é€").find(&text, |_| false) {
                prop_assert!(text.get(place).is_some());
            }
        }
    }

    #[test]
    fn only_old_passing_secrets_are_forgotten() {
        let mut echoes = echoes_of("a-lasting-one");
        let cookie = |number: usize| format!("{number:06}").repeat(20_000);
        (0..20).for_each(|number| echoes.add(&cookie(number), Life::Passing));
        let is_found = |text: &str| !echoes.find(text, |_| false).is_empty();
        assert!(is_found("a-lasting-one") && is_found(&cookie(19)[..60]));
        assert!(!is_found(&cookie(0)[..60]));
    }
}
