//! Small value types that take what people type. They use visitors rather than untagged enums,
//! which would lose the cause of an error.

use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;
use std::ops::Deref;
use std::time::Duration;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{self, IntoDeserializer, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::Value;

/// Whether a key may be left out of a file that is written.
pub fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// Any scalar, as text.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Text(pub String);

impl Deref for Text {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

impl<T: Into<String>> From<T> for Text {
    fn from(text: T) -> Self {
        Self(text.into())
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

impl<'de> Deserialize<'de> for Text {
    fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        match Value::deserialize(source)? {
            Value::String(text) => Ok(Self(text)),
            scalar @ (Value::Number(_) | Value::Bool(_)) => Ok(Self(scalar.to_string())),
            Value::Null => Err(de::Error::custom("has no value; give it one or remove the key")),
            Value::Array(_) | Value::Object(_) => Err(de::Error::custom(
                "expected text; put quotes around a value that starts with `{` or `[`",
            )),
        }
    }
}

impl JsonSchema for Text {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> Cow<'static, str> {
        "Text".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({ "type": ["string", "number", "boolean"] })
    }
}

/// A length of time with its unit, such as `500ms`, `500 ms` or `1.5s`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(try_from = "Text")]
pub struct Period(#[schemars(with = "String")] pub Duration);

impl TryFrom<Text> for Period {
    type Error = String;

    fn try_from(text: Text) -> Result<Self, String> {
        let compact: String = text.split_whitespace().collect();
        match humantime::parse_duration(&compact) {
            Ok(period) if !period.is_zero() && period.as_secs() <= 86_400 => Ok(Self(period)),
            Ok(_) => Err(format!("`{text}` must be more than zero and at most a day")),
            Err(_) => {
                Err(format!("`{text}` is not a time; write it with a unit, as in 5s or 500ms"))
            }
        }
    }
}

impl Serialize for Period {
    fn serialize<S: Serializer>(&self, target: S) -> Result<S::Ok, S::Error> {
        target.collect_str(&humantime::format_duration(self.0))
    }
}

/// A type that is written as a map, and has a one-word form for its commonest use.
pub trait Short: Sized {
    /// The key of the map whose value the short form is, if there is such a key.
    const KEY: Option<&str> = None;

    fn from_short(text: &str) -> Result<Self, String>;
}

/// Reads either form of a [`Short`] type.
#[derive(Clone, Debug, PartialEq)]
pub struct ShortOr<T>(pub T);

impl<T> Deref for ShortOr<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<'de, T: Short + Deserialize<'de>> Deserialize<'de> for ShortOr<T> {
    fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        struct Either<T>(PhantomData<T>);

        impl<'de, T: Short + Deserialize<'de>> Visitor<'de> for Either<T> {
            type Value = T;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("text or a map")
            }

            fn visit_u64<E: de::Error>(self, number: u64) -> Result<T, E> {
                self.visit_str(&number.to_string())
            }

            fn visit_str<E: de::Error>(self, text: &str) -> Result<T, E> {
                T::from_short(text).map_err(E::custom)
            }

            fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<T, A::Error> {
                T::deserialize(MapAccessDeserializer::new(map))
            }
        }

        source.deserialize_any(Either(PhantomData)).map(Self)
    }
}

impl<T: Short + Serialize> Serialize for ShortOr<T> {
    fn serialize<S: Serializer>(&self, target: S) -> Result<S::Ok, S::Error> {
        let map = serde_json::to_value(&self.0).map_err(serde::ser::Error::custom)?;
        let given = map.as_object().into_iter().flatten().filter(|(_, value)| !value.is_null());
        match given.collect::<Vec<_>>()[..] {
            [(key, short)] if T::KEY == Some(key) => short.serialize(target),
            _ => map.serialize(target),
        }
    }
}

impl<T: JsonSchema> JsonSchema for ShortOr<T> {
    fn schema_name() -> Cow<'static, str> {
        format!("ShortOr{}", T::schema_name()).into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        json_schema!({ "anyOf": [{ "type": ["string", "integer"] }, generator.subschema_for::<T>()] })
    }
}

/// A list, or its only item without the brackets.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct OneOrMany<T>(pub Vec<T>);

impl<T> Deref for OneOrMany<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for OneOrMany<T> {
    fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        struct Either<T>(PhantomData<T>);

        impl<'de, T: Deserialize<'de>> Visitor<'de> for Either<T> {
            type Value = Vec<T>;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a value or a list of values")
            }

            fn visit_u64<E: de::Error>(self, number: u64) -> Result<Vec<T>, E> {
                T::deserialize(number.into_deserializer()).map(|one| vec![one])
            }

            fn visit_str<E: de::Error>(self, text: &str) -> Result<Vec<T>, E> {
                T::deserialize(text.into_deserializer()).map(|one| vec![one])
            }

            fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Vec<T>, A::Error> {
                T::deserialize(MapAccessDeserializer::new(map)).map(|one| vec![one])
            }

            fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Vec<T>, A::Error> {
                Some(Vec::deserialize(SeqAccessDeserializer::new(list))?)
                    .filter(|items| !items.is_empty())
                    .ok_or_else(|| de::Error::custom("the list is empty"))
            }
        }

        source.deserialize_any(Either(PhantomData)).map(Self)
    }
}

impl<T: Serialize> Serialize for OneOrMany<T> {
    fn serialize<S: Serializer>(&self, target: S) -> Result<S::Ok, S::Error> {
        match &self.0[..] {
            [only] => only.serialize(target),
            all => all.serialize(target),
        }
    }
}

impl<T: JsonSchema> JsonSchema for OneOrMany<T> {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> Cow<'static, str> {
        format!("OneOrMany{}", T::schema_name()).into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        json_schema!({ "anyOf": [generator.subschema_for::<T>(), generator.subschema_for::<Vec<T>>()] })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn periods_need_a_unit_and_take_spaces() {
        let period = |text: &str| Period::try_from(Text(text.into())).map(|it| it.0.as_millis());
        assert_eq!(period("500 ms"), Ok(500));
        assert_eq!(period("1.5s"), Ok(1500));
        assert_eq!(period("2 minutes"), Ok(120_000));
        assert!(period("5").unwrap_err().contains("with a unit"));
        assert!(period("0s").unwrap_err().contains("more than zero"));
    }
}
