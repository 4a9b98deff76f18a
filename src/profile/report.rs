//! What a test report says of the people around a run.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::input::Text;

/// Words for the title page of report.html (ISO/IEC 17025 7.8.2). None has a bearing on a verdict.
#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Particulars {
    /// The name and address of the test laboratory.
    pub lab: Option<Text>,
    /// Where the test is made, if not at the laboratory.
    pub location: Option<Text>,
    /// Who ordered the test, and how to reach them.
    pub client: Option<Text>,
    /// Who runs the suite.
    pub operator: Option<Text>,
    /// The laboratory's own number for the job or the report.
    pub reference: Option<Text>,
    /// Departures from the method that the suite cannot see, such as a restart of the GMS.
    #[serde(default)]
    pub departures: Vec<Text>,
}
