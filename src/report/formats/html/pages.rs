//! The templates of the pages.

use std::error::Error;
use std::io::{self, Write};

use minijinja::syntax::SyntaxConfig;
use minijinja::value::Serde;
use minijinja::{Environment, UndefinedBehavior, Value};
use serde::Serialize;

use crate::report::text;

macro_rules! assets {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("assets/", $name)))),*] };
}

const TEMPLATES: [(&str, &str); 18] = assets![
    "head.html",
    "top.html",
    "title.html",
    "particulars.html",
    "problems.html",
    "summary.html",
    "finding.html",
    "case.html",
    "purpose.html",
    "facts.html",
    "packed.html",
    "bottom.html",
    "diagram.html",
    "matrix.html",
    "page.css",
    "case.css",
    "print.css",
    "matrix.css"
];

/// Words with a capital at their start and a full stop at their end.
fn sentence(words: &str) -> String {
    let mut letters = words.trim_end_matches('.').chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).chain(['.']).collect()
}

/// The templates, which escape every value that they print.
pub struct Pages(Environment<'static>);

impl Pages {
    pub fn new() -> io::Result<Self> {
        let mut environment = Environment::new();
        let syntax = SyntaxConfig::builder().trim_blocks(true).lstrip_blocks(true).build();
        environment.set_syntax(syntax.map_err(io::Error::other)?);
        environment.set_undefined_behavior(UndefinedBehavior::Strict);
        // The built-in escaping lets control characters pass, and spoils every `/` for grep.
        environment.set_formatter(|out, _, value| {
            let escaped = |it: &str, out: &mut minijinja::Output| {
                out.write_str(&quick_xml::escape::escape(text::visible(it)))
            };
            Ok(match value.as_str() {
                Some(markup) if value.is_safe() => out.write_str(markup),
                Some(text) => escaped(text, out),
                None if value.is_number() => write!(out, "{value}"),
                None => escaped(&value.to_string(), out),
            }?)
        });
        environment.add_filter("millis", text::millis);
        environment.add_filter("counted", text::counted);
        environment.add_filter("spaced", |words: &str| words.replace('-', " "));
        environment.add_filter("sentence", sentence);
        for (name, source) in TEMPLATES {
            environment.add_template(name, source).map_err(io::Error::other)?;
        }
        Ok(Self(environment))
    }

    pub fn render(&self, name: &str, view: &impl Serialize, out: &mut dyn Write) -> io::Result<()> {
        let template = self.0.get_template(name).map_err(io::Error::other)?;
        match template.render_captured_to(Value::from(Serde(view)), out) {
            Ok(_) => Ok(()),
            // For a failed write, the source says what happened to the disk.
            Err(error) => Err(io::Error::other(error.source().unwrap_or(&error).to_string())),
        }
    }
}
