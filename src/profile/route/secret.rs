//! The secret values of a profile. Each is registered for redaction as it is read.

use std::fmt;
use std::ops::Deref;
use std::path::PathBuf;

use schemars::JsonSchema;
use serde::Deserialize;

use crate::input::{Short, ShortOr, Text, read_text};
use crate::results::{REDACTED, Secrets};

/// A credential that is written in the profile.
#[derive(Clone, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(from = "Text")]
#[schemars(inline)]
pub struct Credential(String);

impl From<Text> for Credential {
    fn from(Text(text): Text) -> Self {
        Secrets::of_process().add(text.trim());
        Self(text)
    }
}

impl Deref for Credential {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

impl fmt::Debug for Credential {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(REDACTED)
    }
}

/// The value of an environment variable. A name that cannot be one may be the secret itself.
pub fn variable(name: &str) -> Result<String, String> {
    let is_name = name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_');
    std::env::var(name).map_err(|_| match is_name {
        true => format!("the environment variable {name} is not set; set it"),
        false => "`env` names no variable that is set; give the name, without `$`".into(),
    })
}

/// A value that no report shows.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Secret {
    /// The value itself.
    Literal(Text),
    /// The name of an environment variable that holds it.
    Env(String),
    /// A file that holds it.
    File(PathBuf),
}

impl Short for Secret {
    fn from_short(text: &str) -> Result<Self, String> {
        Ok(Self::Literal(Text(text.to_owned())))
    }
}

impl Secret {
    pub fn read_any(secret: &Option<ShortOr<Self>>) -> Result<Option<String>, String> {
        secret.as_ref().map(|it| it.read()).transpose()
    }

    /// The value, without the line end that files and variables often have.
    pub fn read(&self) -> Result<String, String> {
        let text = match self {
            Self::Literal(text) => text.0.clone(),
            Self::Env(name) => variable(name)?,
            Self::File(path) => read_text(path).map_err(|error| error.to_string())?,
        };
        Secrets::of_process().add_value(text.trim());
        Ok(text.trim_end_matches(['\r', '\n']).to_owned())
    }
}
