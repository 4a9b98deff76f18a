//! Renders the templates in cases and fixtures. Values are escaped for where they land.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use minijinja::machinery::{Token, tokenize};
use minijinja::{AutoEscape, Environment, Error, ErrorKind, State, UndefinedBehavior, Value};

use super::hiding::Hiding;
use super::template_limits::{CALL_DEPTH, STEPS_OF_BODY, STEPS_OF_TEXT, check_chains, printed};
use crate::protocol::xcap;

/// Where a rendered template is going.
#[derive(Clone, Copy, Debug)]
pub enum Escape {
    Text,
    Uri,
    Xml,
    /// A regular expression.
    Pattern,
}

impl Escape {
    fn apply(self, text: &str) -> String {
        match self {
            Self::Text => text.to_owned(),
            Self::Uri => xcap::encode(text),
            Self::Xml => quick_xml::escape::escape(text).into_owned(),
            Self::Pattern => regex_lite::escape(text),
        }
    }

    /// A safe value is a whole URI or document. That is still only text to a pattern.
    fn passes(self, value: &Value) -> bool {
        value.is_safe() && !matches!(self, Self::Pattern)
    }

    fn delimited(self, escaped: String) -> String {
        if matches!(self, Self::Uri) { format!("{DELIMITER}{escaped}{DELIMITER}") } else { escaped }
    }
}

/// Stands on both sides of each value while a URI is rendered, since only the whole URI shows which
/// values lie in a node selector. No encoded value holds it.
const DELIMITER: char = '\0';

/// Begins a node selector that is written plainly: `/~~/selector(group/list-service/list[1])`.
const PLAIN_SELECTOR: &str = "/~~/selector(";

/// Percent-encodes what a case wrote in `selector(...)`. The values in it are encoded already.
fn with_selector_encoded(rendered: String) -> Result<String, Error> {
    let Some((document, plain)) = rendered.split_once(PLAIN_SELECTOR) else { return Ok(rendered) };
    let unclosed =
        || Error::new(ErrorKind::SyntaxError, "close `selector(` at the end, after any query");
    let plain = plain.strip_suffix(')').ok_or_else(unclosed)?;
    let (mut uri, mut quote, mut in_query) = (format!("{document}/~~/"), None, false);
    for (place, piece) in plain.split(DELIMITER).enumerate() {
        if place % 2 == 1 {
            // In a query, which is an XPointer, `^` escapes itself and the parentheses.
            let specials = ["%5E", "%28", "%29"].into_iter().filter(|_| in_query);
            let escape = |value: String, special| value.replace(special, &format!("%5E{special}"));
            uri += &Escape::Uri.delimited(specials.fold(piece.to_owned(), escape));
            continue;
        }
        for character in piece.chars() {
            match (quote, character) {
                (None, '"' | '\'') if !in_query => quote = Some(character),
                (None, ')') if !in_query => return Err(unclosed()),
                (None, '?') => in_query = true,
                _ => quote = quote.filter(|open| *open != character),
            }
            match character {
                // In lower case, as annex A of TS 24.481 has them.
                '[' | ']' => uri += &format!("%{:x}", u32::from(character)),
                '\'' => uri.push(character),
                _ if quote.is_none() && "/?!$&()*+,;=".contains(character) => uri.push(character),
                _ => uri += &xcap::encode(&character.to_string()),
            }
        }
    }
    if in_query && !plain.ends_with(')') { Err(unclosed()) } else { Ok(uri) }
}

/// Escapes for XML each value that stands as an attribute's value in a node selector.
fn with_selector_escapes(rendered: &str) -> String {
    let mut uri = String::new();
    for (place, piece) in rendered.split(DELIMITER).enumerate() {
        let mut piece = piece.to_owned();
        if let Some(quote) = (place % 2 == 1).then(|| xcap::open_quote(&uri)).flatten() {
            for special in ['&', '<', quote].map(String::from) {
                let escaped = xcap::encode(&xcap::attribute_value(&special, quote));
                piece = piece.replace(&xcap::encode(&special), &escaped);
            }
        }
        uri += &piece;
    }
    uri
}

#[derive(Clone, Debug)]
pub struct Templates {
    text: Environment<'static>,
    uri: Environment<'static>,
    xml: Environment<'static>,
    /// The names that each fixture uses, with those of the fixtures that it includes.
    names: HashMap<String, Arc<Fixture>>,
    hiding: Hiding,
}

#[derive(Debug)]
struct Fixture {
    /// With their attributes: `group.id`.
    variables: HashSet<String>,
    includes: Vec<String>,
}

impl Templates {
    /// The functions that every template can call.
    pub const FUNCTIONS: [&str; 2] = ["mark", "range"];

    /// The words that a template does not read as names.
    pub const KEYWORDS: [&str; 7] = ["none", "None", "true", "True", "false", "False", "not"];

    pub(super) fn new(hiding: Hiding) -> Self {
        let (text, uri) = (environment(Escape::Text), environment(Escape::Uri));
        let (mut xml, in_includes) = (environment(Escape::Xml), hiding.clone());
        xml.set_path_join_callback(move |name, by| in_includes.included(name, by).into());
        Self { text, uri, xml, names: HashMap::new(), hiding }
    }

    pub fn add_fixture(&mut self, name: &str, source: &str) -> Result<(), String> {
        if self.names.contains_key(name) {
            return Err(format!("there is already a fixture called `{name}`; rename the file"));
        }
        self.replace_fixture(name, source)
    }

    pub fn replace_fixture(&mut self, name: &str, source: &str) -> Result<(), String> {
        check_chains(source)?;
        self.xml.add_template_owned(name.to_owned(), source.to_owned()).map_err(describe)?;
        let variables = self.xml.get_template(name).map_err(describe)?.undeclared_variables(true);
        let includes = included_by(source).map(|other| self.hiding.included(&other, name));
        let fixture = Fixture { variables, includes: includes.collect() };
        self.names.insert(name.to_owned(), Arc::new(fixture));
        Ok(())
    }

    pub fn fixture_names(&self) -> impl Iterator<Item = &str> {
        self.names.keys().map(String::as_str)
    }

    /// The variables that a fixture reads, or `None` if there is no such fixture.
    pub fn fixture_variables(&self, name: &str) -> Option<HashSet<&str>> {
        let dotted = self.fixture_attributes(name)?;
        Some(dotted.into_iter().filter_map(|dotted| dotted.split('.').next()).collect())
    }

    /// The same, with their attributes: `group.id`.
    pub fn fixture_attributes(&self, name: &str) -> Option<HashSet<&str>> {
        let mut reached = vec![self.names.get_key_value(name)?];
        let mut next = 0;
        while let Some((_, fixture)) = reached.get(next).copied() {
            for included in
                fixture.includes.iter().filter_map(|name| self.names.get_key_value(name))
            {
                if !reached.iter().any(|(name, _)| *name == included.0) {
                    reached.push(included);
                }
            }
            next += 1;
        }
        Some(
            reached
                .iter()
                .flat_map(|(_, fixture)| &fixture.variables)
                .map(String::as_str)
                .collect(),
        )
    }

    /// The variables that a template reads, with their attributes: `temp.id`.
    pub fn variables(&self, template: &str) -> Result<HashSet<String>, String> {
        if is_plain(template) {
            return Ok(HashSet::new());
        }
        check_chains(template)?;
        Ok(self.text.template_from_str(template).map_err(describe)?.undeclared_variables(true))
    }

    pub fn render(&self, template: &str, escape: Escape, scope: &Value) -> Result<String, String> {
        if is_plain(template) && !template.contains(PLAIN_SELECTOR) {
            return Ok(template.to_owned());
        }
        if let Some(value) = lone_name(template, scope)
            && let Some(text) = value.as_str()
        {
            return Ok(if escape.passes(&value) { text.to_owned() } else { escape.apply(text) });
        }
        let rendered = match escape {
            Escape::Text => self.text.render_str(template, scope.clone()),
            Escape::Xml => self.xml.render_str(template, scope.clone()),
            Escape::Pattern => environment(escape).render_str(template, scope.clone()),
            Escape::Uri => (self.uri.render_str(template, scope.clone()))
                .and_then(with_selector_encoded)
                .map(|uri| with_selector_escapes(&uri)),
        };
        rendered.map_err(|error| format!("cannot fill in `{template}`: {}", describe(error)))
    }

    pub fn render_fixture(&self, name: &str, scope: &Value) -> Result<String, String> {
        let rendered = self.xml.get_template(name).and_then(|it| it.render(scope.clone()));
        rendered
            .map_err(|error| format!("cannot fill in the fixture `{name}`: {}", describe(error)))
    }

    pub fn holds(&self, expression: &str, scope: &Value) -> Result<bool, String> {
        let value = self.text.compile_expression(expression).and_then(|it| it.eval(scope.clone()));
        match value.map_err(describe)? {
            value if value.is_undefined() => Err(format!("`{expression}` has no value")),
            value => Ok(value.is_true()),
        }
    }
}

/// The names in each tag that takes in another template, whether or not a rendering reaches it.
fn included_by(source: &str) -> impl Iterator<Item = String> {
    let mut in_tag = false;
    tokenize(source, false, Default::default()).map_while(Result::ok).filter_map(
        move |(token, _)| {
            match token {
                Token::Ident("include" | "import" | "from" | "extends") => in_tag = true,
                Token::BlockEnd | Token::VariableEnd => in_tag = false,
                Token::Str(name) if in_tag => return Some(name.to_owned()),
                Token::String(name) if in_tag => return Some(name.into()),
                _ => {}
            }
            None
        },
    )
}

fn is_plain(template: &str) -> bool {
    !template.contains("{{") && !template.contains("{%")
}

/// The value of a template that is just `{{ temp.id }}`. Most are, and need no compiling.
fn lone_name(template: &str, scope: &Value) -> Option<Value> {
    let dotted = template.strip_prefix("{{")?.strip_suffix("}}")?.trim();
    dotted.split('.').try_fold(scope.clone(), |value, name| value.get_attr(name).ok())
}

fn describe(error: Error) -> String {
    let causes = std::iter::successors(Some(&error), |error| {
        std::error::Error::source(*error)?.downcast_ref::<Error>()
    });
    // The error of an include only names the file.
    let cause = causes.last().unwrap_or(&error);
    if cause.kind() == ErrorKind::OutOfFuel {
        return format!(
            "it takes more than the limit of {STEPS_OF_TEXT} steps, or {STEPS_OF_BODY} for a body"
        );
    }
    cause.to_string().replace(" (in <string>:1)", "")
}

fn environment(escape: Escape) -> Environment<'static> {
    let mut environment = Environment::new();
    environment.set_undefined_behavior(UndefinedBehavior::Strict);
    environment.set_auto_escape_callback(|_| AutoEscape::None);
    let is_body = matches!(escape, Escape::Xml);
    environment.set_fuel(Some(if is_body { STEPS_OF_BODY } else { STEPS_OF_TEXT }));
    environment.set_recursion_limit(CALL_DEPTH);
    environment.set_formatter(move |out, _, value| {
        let text = match value.as_str() {
            Some(text) if escape.passes(value) => text.to_owned(),
            Some(text) => escape.delimited(escape.apply(text)),
            None if value.is_none() || value.is_undefined() => {
                return Err(ErrorKind::UndefinedError.into());
            }
            // Booleans would print as `True`, which is no xs:boolean.
            None if value.kind() == minijinja::value::ValueKind::Bool => {
                value.is_true().to_string()
            }
            None => escape.apply(&printed(value)?),
        };
        Ok(out.write_str(&text)?)
    });
    environment.add_function("mark", mark);
    environment.add_filter("fully_encoded", move |text: &str| {
        Value::from_safe_string(escape.delimited(xcap::encode_fully(text)))
    });
    environment
}

/// The URI of the element that marks a constituent as part of a temporary group.
fn mark(state: &State<'_, '_>, constituent: Value, temporary: Value) -> Result<Value, Error> {
    let text = |of: Option<Value>, name: &str| {
        let value =
            of.and_then(|it| it.get_attr(name).ok()).and_then(|it| it.as_str().map(str::to_owned));
        value.ok_or_else(|| Error::new(ErrorKind::InvalidOperation, "mark() takes two groups"))
    };
    let element = text(state.lookup("edition"), "mark")?;
    let uri =
        xcap::mark_uri(&text(Some(constituent), "id")?, &element, &text(Some(temporary), "id")?);
    Ok(Value::from_safe_string(uri))
}

#[cfg(test)]
mod tests {
    use minijinja::context;
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;

    fn templates() -> Templates {
        Templates::new(Hiding::default())
    }

    fn uri_of(template: &str, value: &str) -> Result<String, String> {
        templates().render(template, Escape::Uri, &context! { value })
    }

    #[test]
    fn a_plain_selector_is_encoded_as_in_annex_a() {
        for (plain, encoded) in [
            ("*/a[2]/@b", "*/a%5b2%5d/@b"),
            ("a/extension!", "a/extension!"),
            (r#"a[@b="{{ value }}"]"#, "a%5b@b=%22sip:%26amp%3B%27%2F%29@c%22%5d"),
            ("a[@b='{{ value }}']", "a%5b@b='sip:%26amp%3B%26apos%3B%2F%29@c'%5d"),
            (r#"é[@b="5% /?#)&amp;"]"#, "%C3%A9%5b@b=%225%25%20%2F%3F%23%29%26amp%3B%22%5d"),
            ("m:a/namespace::*?xmlns(m=http://x/ns#)", "m:a/namespace::*?xmlns(m=http://x/ns%23)"),
            ("m:a?xmlns(m={{ value }})", "m:a?xmlns(m=sip:%26%27%2F%5E%29@c)"),
        ] {
            let uri = uri_of(&format!("g%20/~~/selector({plain})"), "sip:&'/)@c");
            assert_eq!(uri, Ok(format!("g%20/~~/{encoded}")));
        }
    }

    #[test]
    fn any_other_uri_stays_as_it_is_spelled() {
        for uri in ["g/~~/a%5B1%5d?x(%)", r#"g/~~/a[@b="é "]"#, "selector(a[1])", "g/~~/selector"]
        {
            assert_eq!(uri_of(uri, "").as_deref(), Ok(uri));
            assert_eq!(uri_of(&format!("{uri}{{{{ value }}}}"), "").as_deref(), Ok(uri));
        }
    }

    #[test]
    fn a_selector_must_be_closed_at_the_end() {
        for rest in ["a[1]", "a)/b", "m:a)?xmlns(m=urn:m)", "m:a?xmlns(m=urn:m)"] {
            let error = uri_of(&format!("g/~~/selector({rest}"), "").unwrap_err();
            assert!(error.contains("close `selector(` at the end"), "{error}");
        }
    }

    proptest! {
        #![proptest_config(Config {
            rng_seed: RngSeed::Fixed(4825), failure_persistence: None, ..Config::default()
        })]

        #[test]
        fn decoding_gives_back_the_selector(
            written in r#"[]\[/'"&<%?#()^=*+.5bé😀 ]{0,12}"#,
            value in r#"[]\[/'"&<%?#()^=*+.5bé😀 {}]{0,12}"#,
            namespace in "urn:[/'%?#()^5é]{1,8}",
            quote in prop::sample::select(&['"', '\''][..]),
        ) {
            let selector = |second: &str| {
                let first = xcap::attribute_value(&written, quote);
                format!("é[2][@a={quote}{first}{quote}]/m:b[@c={quote}{second}{quote}]")
            };
            let template =
                format!("g/~~/selector({}?xmlns(m={{{{ namespace }}}}))", selector("{{ value }}"));
            let scope = context! { value => &value, namespace => &namespace };
            let uri = templates().render(&template, Escape::Uri, &scope).unwrap();

            let url = url::Url::parse(&format!("http://gms.invalid/{uri}")).unwrap();
            prop_assert_eq!(&url[url::Position::BeforePath..url::Position::AfterQuery][1..], &uri);
            let expected = selector(&xcap::attribute_value(&value, quote));
            prop_assert_eq!(xcap::decode(url.path()), format!("/g/~~/{expected}"));
            let steps = xcap::Address::split(&uri).selector("").unwrap().unwrap().steps;
            let values: Vec<_> =
                steps.iter().map(|step| &step.attribute.as_ref().unwrap().1).collect();
            prop_assert_eq!(values, [&written, &value]);
            prop_assert_eq!(&steps[1].name.as_ref().unwrap().namespace, &namespace);
        }
    }

    #[test]
    fn a_fixture_reads_the_variables_of_all_that_it_may_include() {
        for (source, expected) in [
            ("{% include 'a' %}", &["of_a"][..]),
            (r#"{%-include   "\u0061"-%}"#, &["of_a"]),
            (r#"{% include "a" if false else "b" %}"#, &["of_a", "of_b"]),
            (r#"include "a" {# include "a" #} {{ 'include "a"' }} {{ "b" }}"#, &[]),
        ] {
            let mut templates = templates();
            for (name, source) in [("a", "{{ of_a }}"), ("b", "{{ of_b }}"), ("outer", source)] {
                templates.add_fixture(name, source).unwrap();
            }
            let expected = expected.iter().copied().collect();
            assert_eq!(templates.fixture_variables("outer"), Some(expected), "{source}");
        }
    }

    #[test]
    fn values_stay_text_wherever_they_land() {
        let scope = context! { id => "sip:a&b/<c>?@d", flag => true };
        let render = |escape| templates().render("{{ id }} {{ flag }}", escape, &scope).unwrap();
        assert_eq!(render(Escape::Text), "sip:a&b/<c>?@d true");
        assert_eq!(render(Escape::Uri), "sip:a%26b%2F%3Cc%3E%3F@d true");
        assert_eq!(render(Escape::Xml), "sip:a&amp;b/&lt;c&gt;?@d true");
    }

    #[test]
    fn a_value_in_a_selector_is_escaped_for_its_quotes() {
        let scope = context! { id => "sip:a&'b@c" };
        let uri = |template| templates().render(template, Escape::Uri, &scope).unwrap();
        assert_eq!(
            uri("g/{{ id }}/~~/a%5b@b=%22{{ id }}%22%5d?x({{ id }})"),
            "g/sip:a%26%27b@c/~~/a%5b@b=%22sip:a%26amp%3B%27b@c%22%5d?x(sip:a%26%27b@c)"
        );
        assert_eq!(
            uri("g/%7E%7E/a[@b='{{ id | fully_encoded }}']"),
            "g/%7E%7E/a[@b='sip%3Aa%26amp%3B%26apos%3Bb%40c']"
        );
    }

    #[test]
    fn a_template_past_a_limit_is_refused() {
        let sum = |terms: usize| format!("{{{{ 1{} }}}}", "+1".repeat(terms - 1));
        assert_eq!(templates().variables(&sum(150)), Ok(HashSet::new()));
        assert_eq!(templates().render(&sum(150), Escape::Text, &context! {}).unwrap(), "150");
        assert!(templates().variables(&sum(100_000)).unwrap_err().contains("limit of 300 words"));
        let branches = format!("{{% if a %}}{}{{% endif %}}", "{% elif a %}".repeat(50_000));
        assert!(templates().add_fixture("a", &branches).unwrap_err().contains("100 `elif`s"));
        let doubling = "{% set n = namespace(a='a') %}{% for _ in range(99) %}\
                        {% set n.a = n.a ~ n.a %}{% endfor %}";
        let error = templates().render(doubling, Escape::Text, &context! {}).unwrap_err();
        assert!(error.contains("limit of 500000 steps"), "{error}");
        let list = |length| {
            templates().render(&format!("{{{{ [1] * {length} }}}}"), Escape::Xml, &context! {})
        };
        assert_eq!(list(2).unwrap(), "[1, 1]");
        assert!(list(99_999_999).unwrap_err().contains("limit of 65536 items"));
        let mut endless = templates();
        endless.add_fixture("a", "{% include 'a' %}").unwrap();
        let error = endless.render_fixture("a", &context! {}).unwrap_err();
        assert!(error.contains("recursion limit"), "{error}");
    }

    #[test]
    fn an_unknown_name_is_an_error() {
        let error = templates().render("{{ nothing }}", Escape::Text, &context! {}).unwrap_err();
        assert!(error.contains("{{ nothing }}"), "{error}");
    }
}
