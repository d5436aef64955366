//! `--feature NAME`, and features in JSON.

use std::collections::HashMap;

use dcfg_runtime::{Structure, Tree, Value};
use serde_json::{Map, Value as Json, json};

use crate::console::visible;

/// One line with the feature of each parse's root.
pub fn render(trees: &[Tree], feature: &str) -> String {
    let value = |tree: &Tree| {
        tree.root()
            .feature(feature)
            .map_or_else(String::new, |value| visible(&value.to_string()).into_owned())
    };
    super::line(trees.iter().map(value))
}

/// Recursion is bounded by the runtime's limit on nesting.
pub fn to_json(structure: Structure<'_>) -> Json {
    let mut writer = Writer::default();
    writer.structure(structure);
    // The first pass only finds out which structures come twice.
    writer.met.values_mut().for_each(|met| met.is_written = false);
    writer.structure(structure)
}

#[derive(Default)]
struct Writer {
    met: HashMap<usize, Met>,
    tags: usize,
}

#[derive(Default)]
struct Met {
    is_written: bool,
    tag: Option<usize>,
}

impl Writer {
    fn structure(&mut self, structure: Structure<'_>) -> Json {
        let met = self.met.entry(structure.id()).or_default();
        if std::mem::replace(&mut met.is_written, true) {
            self.tags += usize::from(met.tag.is_none());
            return json!({ "*ref*": *met.tag.get_or_insert(self.tags) });
        }
        let mut object = Map::new();
        object.extend(met.tag.map(|tag| ("*id*".to_owned(), json!(tag))));
        object.extend(structure.name().map(|name| ("*type*".to_owned(), json!(name))));
        object.extend(structure.slash().map(|slash| ("*slash*".to_owned(), self.structure(slash))));
        object.extend(structure.iter().map(|(name, value)| (name.to_owned(), self.value(value))));
        Json::Object(object)
    }

    fn value(&mut self, value: Value<'_>) -> Json {
        let mut all = |list: dcfg_runtime::List<'_>| {
            list.iter().map(|member| self.value(member)).collect::<Json>()
        };
        match value {
            Value::Bool(truth) => json!(truth),
            Value::Tuple(list) => all(list),
            Value::Set(list) => json!({ "*set*": all(list) }),
            Value::OneOf(list) => json!({ "*one_of*": all(list) }),
            Value::Structure(structure) => self.structure(structure),
            Value::Unknown => Json::Null,
            text => json!(text.to_string()),
        }
    }
}
