//! The values that templates and XPath expressions see.

use std::collections::BTreeMap;
use std::sync::Arc;

use minijinja::{Value, context};

use crate::results::Exchange;

#[derive(Clone, Debug, Default)]
pub struct Scope(Arc<BTreeMap<String, Value>>);

impl Scope {
    pub fn set(&mut self, name: &str, value: impl Into<Value>) {
        Arc::make_mut(&mut self.0).insert(name.to_owned(), value.into());
    }

    pub fn set_exchange(&mut self, name: &str, exchange: &Exchange) {
        let message = exchange.response.as_ref().map(|response| &response.message);
        let fields = message.iter().flat_map(|message| &message.headers);
        let headers: BTreeMap<String, String> =
            fields.map(|(name, value)| (name.to_string(), value.to_string())).collect();
        let body = message.map(|message| message.body.to_string()).unwrap_or_default();
        let value = context! {
            status => exchange.status().unwrap_or(0),
            succeeded => exchange.succeeded(),
            headers,
            etag => message.and_then(|message| message.header("etag")).unwrap_or_default(),
            body => Value::from_safe_string(body),
            sent => Value::from_safe_string(exchange.request.message.body.to_string()),
        };
        self.set(name, value);
    }

    pub fn value(&self) -> Value {
        Value::from_dyn_object(self.0.clone())
    }

    /// The value of a name such as `temp.id`.
    pub fn get(&self, dotted: &str) -> Option<Value> {
        let mut parts = dotted.split('.');
        let value = self.0.get(parts.next()?)?.clone();
        let value = parts.try_fold(value, |value, part| match part.parse() {
            Ok(index) => value.get_item_by_index(index).ok(),
            Err(_) => value.get_attr(part).ok(),
        });
        value.filter(|value| !value.is_undefined())
    }
}
