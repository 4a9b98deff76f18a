//! Parses a `results.json` of any release.

use std::io::{self, BufRead};

use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::migration::migrate;
use super::text;
use crate::results::{FORMAT, Results};

/// `check` gets the results with the problems that are stored. Then those are derived anew.
pub fn parse_checked(bytes: &[u8], check: fn(&mut Results)) -> Result<Results, String> {
    parse(|| Ok(bytes), true, check)
}

/// The same for a source that is opened, and opened again if it `can_repeat`. An error is the rest of
/// a sentence about the file.
pub fn parse<R: BufRead>(
    open: impl Fn() -> io::Result<R>,
    can_repeat: bool,
    check: fn(&mut Results),
) -> Result<Results, String> {
    #[derive(Deserialize)]
    struct Versioned {
        format: u32,
    }

    let results = from_json::<Results>(open());
    let format = match &results {
        Ok(results) => Some(results.format),
        Err(error) if error.is_data() && can_repeat => {
            from_json::<Versioned>(open()).ok().map(|stored| stored.format)
        }
        Err(_) => None,
    };
    if let Some(newer) = format.filter(|format| *format > FORMAT) {
        return Err(format!(
            "has results format {newer}, and this release reads up to format {FORMAT}; \
             use a newer gms-conformance"
        ));
    }
    let mut results = results.map_err(|error| {
        let cause = text::clipped(&error.to_string(), 300).into_owned();
        if error.is_io() {
            format!("cannot be read: {cause}")
        } else if error.is_eof() {
            "is empty or cut short; give the whole results.json of a run".into()
        } else {
            format!("is not the results.json of a run: {cause}")
        }
    })?;
    migrate(&mut results);
    check(&mut results);
    results.problems = crate::problems::derive(&mut results.cases, &results.requirements);
    Ok(results)
}

fn from_json<T: DeserializeOwned>(source: io::Result<impl BufRead>) -> serde_json::Result<T> {
    const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";
    let mut source = source.map_err(serde_json::Error::io)?;
    if source.fill_buf().map_err(serde_json::Error::io)?.starts_with(BYTE_ORDER_MARK) {
        source.consume(BYTE_ORDER_MARK.len());
    }
    serde_json::from_reader(source)
}
