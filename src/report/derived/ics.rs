//! The implementation conformance statement (ICS), as the rows of a table.

use serde::Serialize;

use crate::profile::Capability;
use crate::results::Results;

#[derive(Serialize)]
pub struct Row {
    capability: Capability,
    means: &'static str,
    /// Of TS 24.481.
    subclause: &'static str,
    mandatory: bool,
    /// For each GMS, whether it claims the capability. Stored results may not say.
    claims: Vec<Option<bool>>,
}

pub fn of(results: &Results) -> Vec<Row> {
    let rows = Capability::ALL.into_iter().map(|capability| {
        let ((subclause, means), name) = (described(capability), capability.to_string());
        let claims = results.subjects.iter().map(|gms| gms.ics.get(&name).copied()).collect();
        Row { capability, means, subclause, mandatory: capability.is_mandatory(), claims }
    });
    rows.filter(|row| row.claims.iter().any(Option::is_some)).collect()
}

fn described(capability: Capability) -> (&'static str, &'static str) {
    match capability {
        Capability::Formation => ("6.3.14.3.1", "Forms temporary groups"),
        Capability::TearDown => ("6.3.15.3", "Tears temporary groups down, and removes marks"),
        Capability::ExcludingMembers => ("6.3.16.3", "Serves a group without its members"),
        Capability::PartnerOutgoing => {
            ("6.3.14.3.1, 6.3.15.3.1", "Combines other providers' groups")
        }
        Capability::PartnerIncoming => {
            ("6.3.14.3.2, 6.3.15.3.2", "Lets other providers combine its groups")
        }
        Capability::Forwarding => ("6.2.5.3", "Passes on requests for other providers' groups"),
        Capability::MultipleRegroups => ("6.3.14.3.2", "Lets a group be in two temporary groups"),
        Capability::KeySubscription => ("6.3.13.3", "Serves subscriptions, and delivers keys"),
        Capability::Mcvideo => ("7.2.2", "Holds MCVideo groups"),
        Capability::Mcdata => ("7.2.2", "Holds MCData groups"),
    }
}
