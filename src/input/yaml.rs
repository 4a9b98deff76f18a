//! The one door to serde_yaml: files in, typed values or errors with a line out.

use std::borrow::Cow;
use std::fmt;
use std::path::Path;

use serde::de::{DeserializeOwned, DeserializeSeed};
use serde_json::Value;
use serde_path_to_error::Segment;

use super::discretion;
use super::error::InputError;
use super::hints::{self, did_you_mean};
use super::limits::{MOST_LEVELS, Size, TooDeep};
use super::nesting;
use super::text::read_text;
use super::tree::{self, Locator, Pass};

/// How many values of one document are read as what they meant.
const MOST_AMENDMENTS: usize = 64;

/// serde_yaml is quick on any text of this length.
const QUICK_TO_SCAN: usize = 32 * 1024;

/// The way from the top of a document to one value.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct KeyPath(Vec<String>);

impl KeyPath {
    /// A path such as `gms.xcap_root` or `partners.0.listen`.
    pub fn of(dotted: &str) -> Self {
        Self(dotted.split('.').map(str::to_owned).collect())
    }

    fn within<'a>(&self, tree: &'a mut Value) -> Option<&'a mut Value> {
        self.0.iter().try_fold(tree, |value, key| match value {
            Value::Array(items) => items.get_mut(key.parse::<usize>().ok()?),
            other => other.get_mut(key),
        })
    }

    pub fn join(&self, key: impl ToString) -> Self {
        Self(self.0.iter().cloned().chain([key.to_string()]).collect())
    }
}

impl fmt::Display for KeyPath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, key) in self.0.iter().enumerate() {
            match key.parse::<usize>() {
                Ok(position) => write!(f, "[{position}]")?,
                Err(_) if index == 0 => write!(f, "{key}")?,
                Err(_) => write!(f, ".{key}")?,
            }
        }
        Ok(())
    }
}

/// The text of a YAML file.
#[derive(Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
}

/// One document of a YAML file.
#[derive(Debug)]
pub struct Document<'a> {
    source: &'a Source,
    index: usize,
    pub value: Value,
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into() }
    }

    pub fn read(path: &Path) -> Result<Self, InputError> {
        Ok(Self::new(path.display().to_string(), read_text(path)?))
    }

    /// The documents that are not empty.
    pub fn documents(&self) -> Result<Vec<Document<'_>>, InputError> {
        self.check_nesting()?;
        let (size, second_size) = (Size::default(), Size::default());
        let pass = || serde_yaml::Deserializer::from_str(&self.text);
        let mut second_pass = has_odd_number(&self.text).then(pass);
        let mut documents = Vec::new();
        for (index, first) in pass().enumerate() {
            let value = match second_pass.as_mut().and_then(Iterator::next) {
                None => tree::build(first, Pass::Only, &size),
                Some(second) => tree::build(first, Pass::First, &size)
                    .and_then(|shape| tree::build(second, Pass::Second(&shape), &second_size)),
            };
            let value = value.map_err(|error| self.syntax_error(&error))?;
            if !value.is_null() {
                documents.push(Document { source: self, index, value });
            }
        }
        Ok(documents)
    }

    /// The only document.
    pub fn document(&self) -> Result<Document<'_>, InputError> {
        let mut documents = self.documents()?;
        match (documents.pop(), documents.is_empty()) {
            (Some(only), true) => Ok(only),
            (Some(_), false) => {
                Err(InputError::new(&self.name, "holds several documents; remove the `---`"))
            }
            (None, _) => Err(InputError::new(&self.name, "is empty")),
        }
    }

    fn check_nesting(&self) -> Result<(), InputError> {
        if self.text.len() <= QUICK_TO_SCAN {
            return Ok(());
        }
        nesting::deeper_than(&self.text, MOST_LEVELS).map_or(Ok(()), |(line, column)| {
            Err(InputError::new(format!("{}:{line}:{column}", self.name), TooDeep))
        })
    }

    fn syntax_error(&self, error: &serde_yaml::Error) -> InputError {
        let text = error.to_string();
        let message = text.split(" at line ").next().unwrap_or(&text);
        // The way to a value at a limit is too long to be of help.
        let message = match message.rsplit(": ").next() {
            Some("repetition limit exceeded") => {
                "aliases are followed more than the limit of 100 times for each value in the text"
            }
            Some(cause) if cause.contains(" the limit of ") => cause,
            _ => message,
        };
        let line =
            error.location().and_then(|it| self.text.lines().nth(it.line().saturating_sub(1)));
        let hint = match line {
            _ if message.contains(" the limit of ") => "",
            Some(line) if line.starts_with('\t') => "; indent with spaces, not tabs",
            Some(line) if line.starts_with("```") => {
                "; remove the lines of backticks around the text"
            }
            Some(line) if hints::has_unquoted_ipv6(line) => "",
            Some(line) if line.contains('{') && !message.contains("repeated") => {
                "; put quotes around a value that holds `{`"
            }
            _ => "",
        };
        self.error(error.location(), format!("{message}{hint}"))
    }

    fn error(&self, location: Option<serde_yaml::Location>, mut message: String) -> InputError {
        let number = location.as_ref().map(serde_yaml::Location::line);
        let line = number.and_then(|it| self.text.lines().nth(it.saturating_sub(1)));
        message.extend(hints::look_alike(&self.text, number));
        if line.is_some_and(hints::has_unquoted_ipv6) {
            message += "; put quotes around a value with an IPv6 address, as in \"[::1]:9102\"";
        }
        let Some(location) = location else {
            return InputError::new(&self.name, message);
        };
        let may_hold_a_secret = discretion::may_hold_a_secret(&self.text, location.line());
        InputError {
            place: format!("{}:{}:{}", self.name, location.line(), location.column()),
            message: if may_hold_a_secret { discretion::without_value(&message) } else { message },
            excerpt: line
                .filter(|_| !may_hold_a_secret)
                .map(|it| it.trim().chars().take(160).collect()),
        }
    }
}

impl Document<'_> {
    /// The document as a typed value.
    pub fn parse<T: DeserializeOwned>(&self) -> Result<T, InputError> {
        self.parse_as(&self.value)
    }

    /// An edited copy of the document's tree as a typed value. Errors point into the document.
    pub fn parse_as<T: DeserializeOwned>(&self, value: &Value) -> Result<T, InputError> {
        let mut value = Cow::Borrowed(value);
        let mut amendments = 0;
        loop {
            let error = match serde_path_to_error::deserialize(&*value) {
                Ok(typed) => return Ok(typed),
                Err(error) => error,
            };
            let keys = error.path().iter().filter_map(|segment| match segment {
                Segment::Seq { index } => Some(index.to_string()),
                Segment::Map { key } | Segment::Enum { variant: key } => Some(key.clone()),
                Segment::Unknown => None,
            });
            let (path, complaint) = (KeyPath(keys.collect()), error.inner().to_string());
            let found = path.within(value.to_mut()).filter(|_| amendments < MOST_AMENDMENTS);
            match found.and_then(|it| Some((hints::meant_by(it.as_str()?, &complaint)?, it))) {
                Some((meant, found)) => *found = meant,
                None => return Err(self.error(&path, in_plain_words(&complaint))),
            }
            amendments += 1;
        }
    }

    /// An error that names the key and gives its line.
    pub fn error(&self, path: &KeyPath, message: impl fmt::Display) -> InputError {
        let location = serde_yaml::Deserializer::from_str(&self.source.text)
            .nth(self.index)
            .and_then(|document| Locator(&path.0).deserialize(document).err()?.location());
        let message =
            if path.0.is_empty() { message.to_string() } else { format!("{path}: {message}") };
        self.source.error(location, message)
    }
}

/// Whether some word may be a number that would lose its spelling, such as `1.10` or `0x1F`.
fn has_odd_number(text: &str) -> bool {
    let is_plain = |word: &str| word.len() < 19 && word.bytes().all(|it| it.is_ascii_digit());
    let is_odd = |word: &str| {
        let unsigned = word.trim_start_matches(['+', '-']);
        let is_special = ["0x", "0o", "0b", ".inf", ".Inf", ".INF", ".nan", ".NaN", ".NAN"]
            .iter()
            .any(|it| unsigned.starts_with(it));
        is_special || !is_plain(word) && word.parse::<f64>().is_ok()
    };
    let words = text
        .split(|it: char| it.is_whitespace() || matches!(it, ',' | '[' | ']' | '{' | '}' | ':'));
    words
        .filter(|word| {
            word.starts_with(|it: char| it.is_ascii_digit() || matches!(it, '+' | '-' | '.'))
        })
        .any(is_odd)
}

/// Rewords serde's messages for people who write YAML.
fn in_plain_words(message: &str) -> String {
    let mut quoted = message.split('`').skip(1).step_by(2);
    if message.starts_with("unknown ") {
        let hint = did_you_mean(quoted.next().unwrap_or_default(), quoted);
        let message = message.replacen("unknown field", "unknown key", 1);
        message.replacen("unknown variant", "unknown word", 1) + &hint
    } else if message.starts_with("missing field") {
        format!("the key `{}` is missing; add it", quoted.next().unwrap_or_default())
    } else if let Some((found, _)) = message.split_once(", expected struct ") {
        format!("{found}, expected a map of keys")
    } else {
        message.to_owned()
    }
}

#[cfg(test)]
mod tests {
    use serde::Deserialize;
    use serde_json::json;

    use super::*;

    fn tree(text: &str) -> Result<Value, String> {
        let source = Source::new("f.yaml", text);
        source.document().map(|it| it.value).map_err(|error| error.to_string())
    }

    #[test]
    fn numbers_keep_their_spelling() {
        let expected = json!({"a": "1.10", "b": [403, "0x1F", "1e5"], "c": true});
        assert_eq!(tree("a: 1.10\nb: [403, 0x1F, 1e5]\nc: true"), Ok(expected));
        for typed in ["1.10", "-0x1F", "+5", "-0", ".5", "1e5", ".inf", "123456789012345678901"] {
            assert_eq!(tree(&format!("{{a: {typed}}}")), Ok(json!({ "a": typed })));
        }
    }

    #[test]
    fn a_repeated_key_is_named_with_its_line() {
        let error = tree("a:\n  b: 1\n  b: 2\n").unwrap_err();
        assert!(error.starts_with("f.yaml:3:3: a: the key `b` is repeated"), "{error}");
    }

    #[test]
    fn merge_keys_give_way_to_own_keys() {
        let merged = tree("a: &a {x: 1, y: 2}\nb: {<<: *a, y: 3}").unwrap();
        assert_eq!(merged["b"], json!({"x": 1, "y": 3}));
    }

    #[test]
    fn a_wide_alias_expansion_is_refused() {
        let text = format!("a: &a [{}]\nb: [{}]", "x,".repeat(1000), "*a,".repeat(1000));
        assert!(tree(&text).unwrap_err().contains("aliases expand"));
    }

    #[test]
    fn nesting_of_every_kind_has_one_limit() {
        let in_brackets = |levels| "[".repeat(levels) + &"]".repeat(levels);
        let in_one_line = |levels| "- ".repeat(levels) + "a";
        let indented = |levels| (0..levels).map(|at| " ".repeat(at) + "a:\n").collect();
        let by_aliases = |levels| {
            let each = (2..levels).map(|at| format!("- &a{at} [*a{}]\n", at - 1));
            format!("- &a1 []\n{}", String::from_iter(each))
        };
        let kinds: [&dyn Fn(usize) -> String; 4] =
            [&in_brackets, &in_one_line, &indented, &by_aliases];
        for nested in kinds {
            assert_eq!(tree(&nested(100)).err(), None);
            let error = tree(&nested(101)).unwrap_err();
            assert!(
                error.contains(": lists and maps are nested deeper than the limit of 100"),
                "{error}"
            );
        }
        assert!(tree("&a [*a]").unwrap_err().contains("limit of 100 levels"));
        let error = tree(&format!("a: b\nc: {}", "[".repeat(400_000))).unwrap_err();
        assert!(error.starts_with("f.yaml:2:103: lists and maps"), "{error}");
    }

    #[test]
    fn aliases_of_long_text_and_of_aliases_are_refused() {
        let long = "x".repeat(100_000);
        let document = format!("a: &a {long}\nb: [{}]\n", "*a,".repeat(100));
        assert!(tree(&document).is_ok());
        let error = tree(&format!("{document}---\n{document}")).unwrap_err();
        assert!(error.contains("limit of 16 MiB of text"), "{error}");
        let doubling = (1..40).map(|at| format!("- &a{at} [*a{0}, *a{0}]\n", at - 1));
        let error = tree(&format!("- &a0 x\n{}", String::from_iter(doubling))).unwrap_err();
        assert!(error.contains("aliases are followed more than the limit"), "{error}");
    }

    #[test]
    fn a_misspelt_key_gets_its_line_and_a_hint() {
        #[derive(Debug, Deserialize)]
        #[serde(deny_unknown_fields)]
        struct Item {
            #[serde(rename = "listen")]
            _listen: u16,
        }
        let source = Source::new("f.yaml", "- listen: 1\n---\n- listen: 1\n- lisen: 2\n");
        let error = source.documents().unwrap()[1].parse::<Vec<Item>>().unwrap_err();
        assert_eq!(
            error.to_string(),
            "f.yaml:4:3: [1].lisen: unknown key `lisen`, expected `listen`; \
             did you mean `listen`?\n    | - lisen: 2"
        );
    }
}
