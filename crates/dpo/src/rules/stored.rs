//! The `serde` format of rules.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};
use termgraph::{Label, StoredVersion, TermGraph};

use crate::Rule;

#[derive(Serialize, Deserialize)]
#[serde(rename = "Rule", deny_unknown_fields)]
struct StoredRule<G> {
    version: StoredVersion,
    name: String,
    left: G,
    right: G,
    injective: bool,
}

/// A computed or guarded rule holds a closure, and gives an error.
impl<L: Label<Sort: Serialize> + Serialize> Serialize for Rule<L> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let name = self.name().to_owned();
        let right = self.right().ok_or_else(|| {
            ser::Error::custom(format!("rule `{name}` holds a closure, which cannot be stored"))
        })?;
        let (left, injective) = (self.left(), self.is_injective());
        StoredRule { version: StoredVersion, name, left, right, injective }.serialize(serializer)
    }
}

impl<'de, L: Label<Sort: Deserialize<'de>> + Deserialize<'de>> Deserialize<'de> for Rule<L> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored: StoredRule<TermGraph<L>> = StoredRule::deserialize(deserializer)?;
        let rule = Self::new(&stored.name, stored.left, stored.right).map_err(de::Error::custom)?;
        Ok(if stored.injective { rule.injective() } else { rule })
    }
}
