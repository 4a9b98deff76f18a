//! Checks on one message.

use std::fmt;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize, Serializer};

use super::payload_test::PayloadTest;
use super::sip_test::SipTest;
use crate::input::{OneOrMany, Period, Text, is_default};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(try_from = "Written", into = "Written")]
pub struct Check {
    #[schemars(skip)]
    pub test: Test,
    pub proves: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Test {
    Status(Vec<StatusPattern>),
    Statuses(Vec<StatusPattern>),
    Method(Text),
    Target(Text),
    MediaType(Text),
    Header(String, ValueTest, ValueKind),
    XPath(String, ValueTest, ValueKind),
    SameAs(Comparison),
    Includes(Comparison),
    Node(NodeTest),
    Empty(bool),
    BodyMatches(Text),
    Within(Period),
    Schema(String),
    UserToken(bool),
    Conceals(Text),
    Sip(SipTest),
    Payload(PayloadTest),
}

#[derive(Clone, Debug, PartialEq)]
pub enum ValueTest {
    Present(bool),
    Count(usize),
    Equals(Text),
    DiffersFrom(Text),
    Contains(Text),
    Matches(Text),
    Groups(Vec<String>),
}

/// How two values are compared.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum ValueKind {
    /// Letter by letter, but for space at the ends.
    #[default]
    Text,
    /// 1 is true, 0 is false.
    Boolean,
    Integer,
    /// For what XPath computes. A case cannot ask for it.
    #[serde(skip)]
    Number,
    /// Scheme and host have no case.
    Uri,
    /// One of the URIs in an identity header field, quoted or not.
    Identity,
    /// Without quotes and weakness mark.
    Etag,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Comparison {
    /// A template that gives the other document.
    pub document: Text,
    pub part: Option<String>,
    pub parts: Option<String>,
    pub except: Option<String>,
}

/// The body is one part of another document.
#[derive(Clone, Debug, PartialEq)]
pub struct NodeTest {
    pub form: NodeForm,
    /// An XPath expression for that part.
    pub path: String,
    /// A template that gives the other document.
    pub of: Text,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NodeForm {
    Element,
    Declarations,
    Attribute,
    Bindings,
}

/// A status code such as 403, or a class such as 2xx.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(try_from = "Text")]
pub enum StatusPattern {
    Code(u16),
    Class(u16),
}

impl StatusPattern {
    pub const SUCCESS: Self = Self::Class(2);

    pub fn matches(self, status: u16) -> bool {
        self == Self::Code(status) || self == Self::Class(status / 100)
    }

    /// The first digit.
    pub fn class(self) -> u16 {
        match self {
            Self::Code(code) => code / 100,
            Self::Class(class) => class,
        }
    }

    pub fn is_success(self) -> bool {
        self.class() == 2
    }
}

impl TryFrom<Text> for StatusPattern {
    type Error = String;

    fn try_from(text: Text) -> Result<Self, String> {
        match (text.parse(), text.to_ascii_lowercase().strip_suffix("xx").map(str::parse)) {
            (Ok(code @ 200..=599), _) => Ok(Self::Code(code)),
            (_, Some(Ok(class @ 2..=5))) => Ok(Self::Class(class)),
            _ => Err(format!(
                "`{text}` is no status; write a code such as 403 or a class such as 2xx"
            )),
        }
    }
}

impl fmt::Display for StatusPattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Code(code) => write!(f, "{code}"),
            Self::Class(class) => write!(f, "{class}xx"),
        }
    }
}

impl Serialize for StatusPattern {
    fn serialize<S: Serializer>(&self, target: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Code(code) => target.serialize_u16(*code),
            Self::Class(_) => target.collect_str(self),
        }
    }
}

/// One subject, what must hold of it, and the requirement that this proves.
#[derive(Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
#[schemars(rename = "Check")]
struct Written {
    /// The status is one of these.
    status: Option<OneOrMany<StatusPattern>>,
    /// The copies of a request got these statuses, in any order.
    statuses: Option<Vec<StatusPattern>>,
    /// The method of a request to a partner.
    method: Option<Text>,
    /// A request to a partner addresses the same thing as this URI, under that partner's root.
    /// In `*/~~/...`, the star stands for any document.
    target: Option<Text>,
    media_type: Option<Text>,
    /// The name of a header field.
    header: Option<String>,
    /// An XPath 1.0 expression. Variables are written $temp.id.
    xpath: Option<String>,
    /// The body equals this document, by namespace and value.
    same_as: Option<Text>,
    /// The body holds everything that this document holds.
    includes: Option<Text>,
    /// The body is the element that this XPath expression selects in the document under `of`.
    element: Option<String>,
    /// The body is written with the namespace declarations of that element, and no others.
    declarations: Option<String>,
    /// The body is the value of that attribute, in quotes.
    attribute: Option<String>,
    /// The body gives the namespace bindings that are in scope for that element.
    bindings: Option<String>,
    /// Whether the body is empty.
    empty: Option<bool>,
    /// This regular expression is found in the body, which need not be XML.
    body_matches: Option<Text>,
    /// The whole answer came within this time, such as 500ms.
    within: Option<Period>,
    /// The body is valid against this schema.
    schema: Option<String>,
    /// Whether a request to a partner carries one of the users' tokens.
    user_token: Option<bool>,
    /// Neither a header field nor the body has this text, plain or escaped.
    conceals: Option<Text>,
    /// A check on a SIP message.
    sip: Option<SipTest>,
    /// A check on each key transport payload in the body.
    payload: Option<PayloadTest>,

    present: Option<bool>,
    count: Option<usize>,
    equals: Option<Text>,
    differs_from: Option<Text>,
    contains: Option<Text>,
    /// This regular expression is found in each value. Use ^ and $ to match a whole value.
    matches: Option<Text>,
    /// The values are the IDs of these groups, in any order.
    groups: Option<Vec<String>>,
    #[serde(rename = "as")]
    kind: Option<ValueKind>,
    /// Compares only the element that this XPath expression selects in each document.
    part: Option<String>,
    /// Compares all the elements that this XPath expression selects in each document, if any.
    parts: Option<String>,
    /// Leaves out what this XPath expression selects in each document.
    except: Option<String>,
    /// The whole document, for element, declarations, attribute and bindings.
    of: Option<Text>,

    proves: Option<String>,
}

impl TryFrom<Written> for Check {
    type Error = &'static str;

    fn try_from(keys: Written) -> Result<Self, Self::Error> {
        let value_tests = [
            keys.present.map(ValueTest::Present),
            keys.count.map(ValueTest::Count),
            keys.equals.map(ValueTest::Equals),
            keys.differs_from.map(ValueTest::DiffersFrom),
            keys.contains.map(ValueTest::Contains),
            keys.matches.map(ValueTest::Matches),
            keys.groups.map(ValueTest::Groups),
        ];
        let value_test = at_most_one(value_tests).ok_or(
            "give one of present, count, equals, differs-from, contains, matches and groups",
        )?;
        if matches!(value_test, Some(ValueTest::Matches(_))) {
            if keys.header.is_none() && keys.xpath.is_none() {
                return Err("matches goes with header or xpath; for the body, write body-matches");
            } else if keys.kind.is_some() {
                return Err("`as` does not go with matches, which takes a value as text");
            }
        }
        if (value_test.is_some() || keys.kind.is_some())
            && keys.header.is_none()
            && keys.xpath.is_none()
        {
            return Err(
                "present, count, equals, differs-from, contains, groups and as go with header or xpath",
            );
        }
        if (keys.part.is_some() || keys.parts.is_some() || keys.except.is_some())
            && keys.same_as.is_none()
            && keys.includes.is_none()
        {
            return Err("part, parts and except go with same-as or includes");
        } else if keys.part.is_some() && keys.parts.is_some() {
            return Err("give either part or parts");
        }
        let nodes = [
            (NodeForm::Element, keys.element),
            (NodeForm::Declarations, keys.declarations),
            (NodeForm::Attribute, keys.attribute),
            (NodeForm::Bindings, keys.bindings),
        ];
        let node = match (at_most_one(nodes.map(|(form, path)| Some((form, path?)))), keys.of) {
            (Some(Some((form, path))), Some(of)) => Some(Test::Node(NodeTest { form, path, of })),
            (Some(None), None) => None,
            _ => return Err("give `of` with one of element, declarations, attribute and bindings"),
        };
        let value_test = || value_test.clone().unwrap_or(ValueTest::Present(true));
        let kind = keys.kind.unwrap_or_default();
        let comparison = |document| Comparison {
            document,
            part: keys.part.clone(),
            parts: keys.parts.clone(),
            except: keys.except.clone(),
        };
        let tests = [
            keys.status.map(|patterns| Test::Status(patterns.0)),
            keys.statuses.map(Test::Statuses),
            keys.method.map(Test::Method),
            keys.target.map(Test::Target),
            keys.media_type.map(Test::MediaType),
            keys.header.map(|name| Test::Header(name, value_test(), kind)),
            keys.xpath.map(|path| Test::XPath(path, value_test(), kind)),
            keys.same_as.map(comparison).map(Test::SameAs),
            keys.includes.map(comparison).map(Test::Includes),
            node,
            keys.empty.map(Test::Empty),
            keys.body_matches.map(Test::BodyMatches),
            keys.within.map(Test::Within),
            keys.schema.map(Test::Schema),
            keys.user_token.map(Test::UserToken),
            keys.conceals.map(Test::Conceals),
            keys.sip.map(|test| match test {
                SipTest::Mikey => Test::Payload(PayloadTest::Mikey),
                SipTest::KeyProfile => Test::Payload(PayloadTest::Profile),
                SipTest::KeysFor(group) => Test::Payload(PayloadTest::ForGroup(group)),
                other => Test::Sip(other),
            }),
            keys.payload.map(Test::Payload),
        ];
        let test = at_most_one(tests).flatten().ok_or(
            "a check has one of status, statuses, method, target, media-type, header, xpath, \
             same-as, includes, element, declarations, attribute, bindings, empty, schema, \
             body-matches, within, conceals, user-token, sip and payload",
        )?;
        Ok(Self { test, proves: keys.proves })
    }
}

impl From<Check> for Written {
    fn from(check: Check) -> Self {
        let mut keys = Self { proves: check.proves, ..Self::default() };
        match check.test {
            Test::Status(patterns) => keys.status = Some(OneOrMany(patterns)),
            Test::Statuses(patterns) => keys.statuses = Some(patterns),
            Test::Method(method) => keys.method = Some(method),
            Test::Target(uri) => keys.target = Some(uri),
            Test::MediaType(media_type) => keys.media_type = Some(media_type),
            Test::Header(name, test, kind) => keys.of_value(test, kind).header = Some(name),
            Test::XPath(path, test, kind) => keys.of_value(test, kind).xpath = Some(path),
            Test::SameAs(comparison) => keys.same_as = Some(keys.compared_with(comparison)),
            Test::Includes(comparison) => keys.includes = Some(keys.compared_with(comparison)),
            Test::Node(NodeTest { form, path, of }) => {
                keys.of = Some(of);
                match form {
                    NodeForm::Element => keys.element = Some(path),
                    NodeForm::Declarations => keys.declarations = Some(path),
                    NodeForm::Attribute => keys.attribute = Some(path),
                    NodeForm::Bindings => keys.bindings = Some(path),
                }
            }
            Test::Empty(is_empty) => keys.empty = Some(is_empty),
            Test::BodyMatches(pattern) => keys.body_matches = Some(pattern),
            Test::Within(limit) => keys.within = Some(limit),
            Test::Schema(name) => keys.schema = Some(name),
            Test::UserToken(is_there) => keys.user_token = Some(is_there),
            Test::Conceals(text) => keys.conceals = Some(text),
            Test::Sip(test) => keys.sip = Some(test),
            Test::Payload(test) => keys.payload = Some(test),
        }
        keys
    }
}

impl Written {
    /// Sets the keys that go with `header` or `xpath`.
    fn of_value(&mut self, test: ValueTest, kind: ValueKind) -> &mut Self {
        self.kind = Some(kind).filter(|kind| !is_default(kind));
        match test {
            ValueTest::Present(true) => {}
            ValueTest::Present(false) => self.present = Some(false),
            ValueTest::Count(count) => self.count = Some(count),
            ValueTest::Equals(value) => self.equals = Some(value),
            ValueTest::DiffersFrom(value) => self.differs_from = Some(value),
            ValueTest::Contains(value) => self.contains = Some(value),
            ValueTest::Matches(pattern) => self.matches = Some(pattern),
            ValueTest::Groups(groups) => self.groups = Some(groups),
        }
        self
    }

    /// Sets the keys that go with `same-as` or `includes`, and returns the other document.
    fn compared_with(&mut self, Comparison { document, part, parts, except }: Comparison) -> Text {
        (self.part, self.parts, self.except) = (part, parts, except);
        document
    }
}

/// `None` if there are several.
fn at_most_one<T>(options: impl IntoIterator<Item = Option<T>>) -> Option<Option<T>> {
    let mut given = options.into_iter().flatten();
    let first = given.next();
    given.next().is_none().then_some(first)
}
