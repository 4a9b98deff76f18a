//! Bounds on the templates in cases and fixtures.

use minijinja::machinery::{Token, tokenize};
use minijinja::value::ValueKind;
use minijinja::{Error, ErrorKind, Value};

/// The steps that filling in may take. 64 bytes of text count as one.
pub const STEPS_OF_TEXT: u64 = 500_000;
/// This leaves room for a group with the most members that a case may ask for.
pub const STEPS_OF_BODY: u64 = 5_000_000;

/// How deeply loops, macros and includes may call each other. An include counts as about ten.
pub const CALL_DEPTH: usize = 150;

const MOST_WORDS_IN_TAG: usize = 300;
const MOST_BRANCHES: usize = 100;

const MOST_PRINTED: usize = 65_536;

/// A value that is not text, as text. No steps are counted while a list is printed.
pub fn printed(value: &Value) -> Result<String, Error> {
    let (mut waiting, mut size) = (vec![value.clone()], 0);
    while let Some(part) = waiting.pop() {
        match part.as_str() {
            Some(text) => size += text.len(),
            None => {
                for item in part.try_iter().into_iter().flatten().take(MOST_PRINTED + 1) {
                    waiting.extend(
                        part.get_item(&item).ok().filter(|_| part.kind() == ValueKind::Map),
                    );
                    waiting.push(item);
                    size += 1;
                }
            }
        }
        if size > MOST_PRINTED {
            let cause = format!(
                "a list or map to print has more than the limit of {MOST_PRINTED} items and bytes"
            );
            return Err(Error::new(ErrorKind::InvalidOperation, cause));
        }
    }
    Ok(value.to_string())
}

/// MiniJinja bounds the nesting of blocks and brackets. But it also recurses over a chain of
/// operators, filters or `elif`s, and a long one would overflow the stack.
pub fn check_chains(source: &str) -> Result<(), String> {
    if source.len() <= MOST_WORDS_IN_TAG {
        return Ok(());
    }
    let (mut words, mut branches) = (0, 0);
    for (token, _) in tokenize(source, false, Default::default()).map_while(Result::ok) {
        match token {
            Token::VariableStart | Token::BlockStart => words = 0,
            Token::VariableEnd | Token::BlockEnd | Token::TemplateData(_) => {}
            Token::Ident("elif") => branches += 1,
            _ => words += 1,
        }
        if words > MOST_WORDS_IN_TAG {
            return Err(format!(
                "a tag of the template has more than the limit of {MOST_WORDS_IN_TAG} words and signs"
            ));
        } else if branches > MOST_BRANCHES {
            return Err(format!("the template has more than the limit of {MOST_BRANCHES} `elif`s"));
        }
    }
    Ok(())
}
