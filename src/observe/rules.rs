//! The rules of `testcases/observed.yaml`.

use std::collections::{BTreeSet, HashMap};

use indexmap::IndexMap;
use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::catalogue::{Case, Catalogue, Check, Order, Test, XPath, built_in_text};
use crate::input::{InputError, Source};
use crate::protocol::edition::Edition;
use crate::protocol::partner_request::Kind;
use crate::results::Requirement;

const RULES: &str = "testcases/observed.yaml";
const CLIENT_REQUIREMENTS: &str = "testcases/client-requirements.yaml";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Topic {
    Formation,
    TearDown,
    ExcludingMembers,
    KeySubscription,
}

/// The part that a message plays in a procedure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Slot {
    /// The client's request, and the answer to it.
    Request,
    Response,
    Check,
    CheckAnswer,
    Notification,
    NotificationAnswer,
    Delete,
    DeleteAnswer,
    /// The client's request, as its GMS passes it on to another provider.
    Forwarded,
    /// The answer of the GMS that owns the group.
    Document,
    /// The answer to a later GET of the temporary group.
    Temporary,
    /// The same for a constituent of the temporary group's GMS, and for one of another GMS.
    OwnConstituent,
    Constituent,
    Subscribe,
    SubscribeAnswer,
    Refresh,
    RefreshAnswer,
    Notify,
    NotifyAnswer,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct File {
    #[serde(rename = "shared")]
    _shared: IgnoredAny,
    formation: Chapter,
    tear_down: Chapter,
    excluding_members: Chapter,
    key_subscription: Chapter,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Chapter {
    pub clause: String,
    /// The last two parts of the test purpose.
    pub when: String,
    pub then: String,
    pub rules: Vec<Rule>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Rule {
    pub message: Option<Slot>,
    /// Looks at the part of a SIP body that has this media type.
    pub part: Option<String>,
    /// Names for XPath expressions on the message. One that gives nothing is false.
    #[serde(default)]
    pub capture: IndexMap<String, String>,
    pub when: Option<String>,
    #[serde(default)]
    pub expect: Vec<Check>,
    pub saw: Option<Saw>,
    pub order: Option<Order>,
    pub came: Option<Came>,
}

/// So many requests of a kind went out for each constituent of another GMS.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Saw {
    pub request: Kind,
    pub count: usize,
    pub proves: String,
}

/// A SIP request came, where the capture would show it.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Came {
    pub message: Slot,
    pub proves: String,
}

pub struct Rules {
    chapters: HashMap<Topic, Chapter>,
    /// Has the namespaces and the parsed XPath expressions, as the checks want them.
    pub case: Case,
    /// Those that the rules name and the edition has.
    pub requirements: IndexMap<String, Requirement>,
}

impl Topic {
    /// The start of its cases' ids.
    pub fn name(self) -> &'static str {
        match self {
            Self::Formation => "formation",
            Self::TearDown => "tear-down",
            Self::ExcludingMembers => "excluding-members",
            Self::KeySubscription => "key-subscription",
        }
    }
}

impl Rule {
    pub fn proves(&self) -> impl Iterator<Item = &str> {
        let of_checks = self.expect.iter().filter_map(|check| check.proves.as_deref());
        (of_checks.chain(self.saw.iter().map(|saw| &*saw.proves)))
            .chain(self.order.iter().map(|order| &*order.proves))
            .chain(self.came.iter().map(|came| &*came.proves))
    }

    fn paths(&self) -> impl Iterator<Item = &String> {
        let of_checks = self.expect.iter().flat_map(|check| match &check.test {
            Test::XPath(path, ..) => vec![path],
            Test::SameAs(with) | Test::Includes(with) => {
                [&with.part, &with.parts, &with.except].into_iter().flatten().collect()
            }
            Test::Node(test) => vec![&test.path],
            _ => Vec::new(),
        });
        of_checks.chain(self.capture.values())
    }
}

impl Rules {
    /// `also` is a requirement that findings may have although no rule names it.
    pub fn load(catalogue: &Catalogue, edition: Edition, also: &str) -> Result<Self, InputError> {
        let source = |name| built_in_text(name).map(|text| Source::new(name, text));
        let file: File = source(RULES)?.document()?.parse()?;
        let of_clients: Vec<Requirement> = source(CLIENT_REQUIREMENTS)?.document()?.parse()?;
        let chapters = HashMap::from([
            (Topic::Formation, file.formation),
            (Topic::TearDown, file.tear_down),
            (Topic::ExcludingMembers, file.excluding_members),
            (Topic::KeySubscription, file.key_subscription),
        ]);
        let rules = || chapters.values().flat_map(|chapter| &chapter.rules);
        let mut named: BTreeSet<_> = rules().flat_map(Rule::proves).chain([also]).collect();
        let requirements = (of_clients.iter().chain(catalogue.requirements.values()))
            .filter(|requirement| named.remove(&*requirement.id))
            .filter_map(|one| Some((one.id.clone(), one.in_edition(edition)?)))
            .collect();
        if let Some(id) = named.first() {
            return Err(InputError::new(RULES, format!("there is no requirement `{id}`")));
        }
        let namespaces = catalogue.namespaces.clone();
        let parse = |path: &String| {
            let parsed = XPath::parse(path, &|prefix| namespaces.get(prefix).cloned());
            Ok((path.clone(), parsed.map_err(|cause| InputError::new(RULES, cause))?))
        };
        let xpaths = rules().flat_map(Rule::paths).map(parse).collect::<Result<_, InputError>>()?;
        Ok(Self { chapters, requirements, case: Case { namespaces, xpaths, ..Case::default() } })
    }

    pub fn of(&self, topic: Topic) -> &Chapter {
        &self.chapters[&topic]
    }
}
