//! Text that many messages hold. A run keeps all its exchanges, and most of their header fields and
//! half of their bodies are the same as others.

use std::collections::HashSet;
use std::fmt;
use std::ops::{Deref, DerefMut};
use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// A `String` whose copies share their bytes until one of them is changed.
#[derive(Clone, Default)]
pub struct SharedText(Option<Arc<String>>);

/// One copy of each text of a run.
#[derive(Default)]
pub struct TextPool(HashSet<Arc<String>>);

impl TextPool {
    pub fn share(&mut self, text: &mut SharedText) {
        let Some(own) = &mut text.0 else { return };
        if let Some(earlier) = self.0.get(own) {
            *own = earlier.clone();
        } else {
            Arc::get_mut(own).into_iter().for_each(String::shrink_to_fit);
            self.0.insert(own.clone());
        }
    }
}

impl SharedText {
    pub const EMPTY: Self = Self(None);
}

impl Deref for SharedText {
    type Target = String;

    fn deref(&self) -> &String {
        static EMPTY: String = String::new();
        self.0.as_deref().unwrap_or(&EMPTY)
    }
}

impl DerefMut for SharedText {
    fn deref_mut(&mut self) -> &mut String {
        Arc::make_mut(self.0.get_or_insert_default())
    }
}

impl<T: Into<String>> From<T> for SharedText {
    fn from(text: T) -> Self {
        Self(Some(Arc::new(text.into())))
    }
}

impl AsRef<str> for SharedText {
    fn as_ref(&self) -> &str {
        self
    }
}

impl<T: AsRef<str> + ?Sized> PartialEq<T> for SharedText {
    fn eq(&self, other: &T) -> bool {
        self.as_str() == other.as_ref()
    }
}

impl fmt::Debug for SharedText {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}

impl fmt::Display for SharedText {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self)
    }
}

impl Serialize for SharedText {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self)
    }
}

impl<'de> Deserialize<'de> for SharedText {
    fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        String::deserialize(source).map(Self::from)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_texts_share_their_bytes_until_one_is_changed() {
        let (mut pool, mut texts) = (TextPool::default(), ["a", "a"].map(SharedText::from));
        texts.iter_mut().for_each(|text| pool.share(text));
        assert_eq!(texts[0].as_ptr(), texts[1].as_ptr());
        texts[0].push('b');
        assert_eq!(texts, ["ab", "a"]);
    }
}
