//! The operator's commands that make and remove a group.

use std::time::Duration;

use schemars::JsonSchema;
use serde::Deserialize;

use crate::input::{Text, output_for};
use crate::protocol::xcap::DocumentSelector;

/// What a command prints is not used, but it must not print without end.
const MOST_OUTPUT: u64 = 16 * 1024 * 1024;

/// Each is a program and its arguments, run without a shell. It gets the variables GROUP_ID,
/// GROUP_XUI and GROUP_DOCUMENT_NAME, and exits with 0 when it is done.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Provisioning {
    /// A program and its arguments. It makes a group from the document on its input.
    pub create: Vec<Text>,
    /// A program and its arguments. It removes the group that the environment variable GROUP_ID
    /// names.
    pub remove: Vec<Text>,
}

impl Provisioning {
    pub async fn create(
        &self,
        id: &str,
        place: &DocumentSelector,
        document: &str,
        timeout: Duration,
    ) -> Result<(), String> {
        run(&self.create, id, place, document, timeout).await
    }

    pub async fn remove(
        &self,
        id: &str,
        place: &DocumentSelector,
        timeout: Duration,
    ) -> Result<(), String> {
        run(&self.remove, id, place, "", timeout).await
    }
}

async fn run(
    words: &[Text],
    id: &str,
    place: &DocumentSelector,
    input: &str,
    timeout: Duration,
) -> Result<(), String> {
    let (xui, name) = match place {
        DocumentSelector::User { xui, name } => (&**xui, &**name),
        DocumentSelector::ByGroupId(_) => ("", ""),
    };
    let variables = [("GROUP_ID", id), ("GROUP_XUI", xui), ("GROUP_DOCUMENT_NAME", name)];
    match tokio::time::timeout(timeout, output_for(input, words, &variables, MOST_OUTPUT)).await {
        Ok(output) => output.map(drop),
        Err(_) => Err("it did not end within the profile's `timeout`".into()),
    }
}
