//! Turns a YAML document into a plain tree, and finds the line of a key in it.
//!
//! Left to itself, serde_yaml keeps the last of two equal keys, expands any number of aliases and
//! reads `1.10` as 1.1. The visitors here close those gaps.

use std::fmt;

use serde::Deserializer;
use serde::de::{self, DeserializeSeed, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};

use super::limits::{MOST_LEVELS, Size, TooDeep, TooLarge};

/// Numbers keep their spelling only in a second pass, which knows from the first where they are.
#[derive(Clone, Copy)]
pub enum Pass<'a> {
    Only,
    First,
    Second(&'a Value),
}

/// `size` is that of the file's earlier documents in this pass.
pub fn build<'de, D: Deserializer<'de>>(
    source: D,
    pass: Pass<'_>,
    size: &Size,
) -> Result<Value, D::Error> {
    let shape = if let Pass::Second(shape) = pass { Some(shape) } else { None };
    Builder { shape, merges: !matches!(pass, Pass::First), size, levels: 0 }.deserialize(source)
}

#[derive(Clone, Copy)]
struct Builder<'a> {
    shape: Option<&'a Value>,
    /// Whether `<<` keys are resolved.
    merges: bool,
    size: &'a Size,
    /// How many lists and maps are around the value.
    levels: usize,
}

impl Builder<'_> {
    /// The builder for what a list or a map holds.
    fn within<E: de::Error>(self) -> Result<Self, E> {
        match self.levels {
            MOST_LEVELS => Err(E::custom(TooDeep)),
            levels => Ok(Self { levels: levels + 1, ..self }),
        }
    }
}

fn too_large<E: de::Error>(excess: TooLarge) -> E {
    E::custom(format!("the file and its aliases expand to {excess}"))
}

impl<'de> DeserializeSeed<'de> for Builder<'_> {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, source: D) -> Result<Value, D::Error> {
        self.size.add_value().map_err(too_large)?;
        let Some(Value::Number(number)) = self.shape else {
            return source.deserialize_any(self);
        };
        let typed = source.deserialize_str(self)?;
        let plain_integer = !number.is_f64() && typed.as_str() == Some(&number.to_string());
        Ok(if plain_integer { Value::Number(number.clone()) } else { typed })
    }
}

impl<'de> Visitor<'de> for Builder<'_> {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("text, a list or a map (put quotes around text that starts with `!`)")
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_none<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_i64<E>(self, value: i64) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_u64<E>(self, value: u64) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_i128<E>(self, _: i128) -> Result<Value, E> {
        Ok(read_again())
    }

    fn visit_u128<E>(self, _: u128) -> Result<Value, E> {
        Ok(read_again())
    }

    fn visit_f64<E>(self, _: f64) -> Result<Value, E> {
        Ok(read_again())
    }

    fn visit_str<E: de::Error>(self, value: &str) -> Result<Value, E> {
        self.size.add_text(value).map_err(too_large)?;
        Ok(value.into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Value, A::Error> {
        let (inner, mut list) = (self.within()?, Vec::new());
        let shape = |index: usize| self.shape.and_then(|it| it.get(index));
        while let Some(item) =
            items.next_element_seed(Self { shape: shape(list.len()), ..inner })?
        {
            list.push(item);
        }
        Ok(Value::Array(list))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Value, A::Error> {
        let (inner, mut map) = (self.within()?, Map::new());
        while let Some(key) = entries.next_key_seed(Key(|key: &str| {
            map.contains_key(key).then(|| format!("the key `{key}` is repeated; keep one"))
        }))? {
            self.size.add_text(&key).map_err(too_large)?;
            let shape = self.shape.and_then(|it| it.get(&key));
            map.insert(key, entries.next_value_seed(Self { shape, ..inner })?);
        }
        if self.merges
            && let Some(merged) = map.shift_remove("<<")
        {
            let Value::Object(merged) = merged else {
                return Err(de::Error::custom("`<<` takes one map"));
            };
            for (key, value) in merged {
                map.entry(key).or_insert(value);
            }
        }
        Ok(Value::Object(map))
    }
}

/// Stands for a number in the first pass, so that the second takes its text.
fn read_again() -> Value {
    0.5.into()
}

/// Reads a key, and fails on it if the function has an objection.
struct Key<F>(F);

impl<'de, F: Fn(&str) -> Option<String>> DeserializeSeed<'de> for Key<F> {
    type Value = String;

    fn deserialize<D: Deserializer<'de>>(self, source: D) -> Result<String, D::Error> {
        source.deserialize_str(self)
    }
}

impl<F: Fn(&str) -> Option<String>> Visitor<'_> for Key<F> {
    type Value = String;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a key (put quotes around a value that starts with `{`)")
    }

    fn visit_str<E: de::Error>(self, key: &str) -> Result<String, E> {
        self.0(key).map_or_else(|| Ok(key.to_owned()), |objection| Err(E::custom(objection)))
    }
}

/// Walks down a path and fails there, or as near as it gets: serde_yaml gives positions to errors
/// alone.
pub struct Locator<'a>(pub &'a [String]);

impl<'de> DeserializeSeed<'de> for Locator<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, source: D) -> Result<(), D::Error> {
        source.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Locator<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("here")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        if let Some((first, rest)) = self.0.split_first() {
            for _ in 0..first.parse().unwrap_or(0) {
                items.next_element::<IgnoredAny>()?;
            }
            items.next_element_seed(Locator(rest))?;
        }
        Err(de::Error::custom("here"))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        if let Some((first, rest)) = self.0.split_first() {
            let arrived = |key: &str| (key == first && rest.is_empty()).then(|| "here".to_owned());
            while let Some(key) = entries.next_key_seed(Key(arrived))? {
                if key == *first {
                    return entries.next_value_seed(Locator(rest));
                }
                entries.next_value::<IgnoredAny>()?;
            }
        }
        Err(de::Error::custom("here"))
    }
}
