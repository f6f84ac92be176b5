//! The names of a scene's bodies and colliders, of which no two are the same.

use std::collections::HashSet;

use super::value::Value;
use crate::failure::Result;

/// A body or a collider, by its place among those of the scene.
#[derive(Clone, Copy, PartialEq)]
pub enum Item {
    Body(usize),
    Collider(usize),
}

pub struct Names<'a>(Vec<(&'a str, Item)>);

impl<'a> Names<'a> {
    pub fn read(bodies: &'a [Value], colliders: impl Iterator<Item = &'a Value>) -> Result<Self> {
        let bodies = bodies.iter().zip((0..).map(Item::Body));
        let entries = bodies.chain(colliders.zip((0..).map(Item::Collider)));
        let (mut names, mut taken) = (Vec::new(), HashSet::new());
        for (name, item) in entries.filter_map(|(entry, item)| Some((entry.own("name")?, item))) {
            if !taken.insert(name.text()?) {
                return Err(name.refuse("is taken by another body or collider"));
            }
            names.push((name.text()?, item));
        }
        Ok(Self(names))
    }

    /// What `value` names.
    pub fn find(&self, value: &Value) -> Result<Item> {
        if self.0.is_empty() {
            return Err(value.refuse("is unknown: no body or collider has a `name`"));
        }
        value.choice(&self.0)
    }
}

/// What the entry at `index` of a `table` is called, with a name or without.
pub fn label(name: &Option<String>, table: &str, index: usize) -> String {
    name.clone().unwrap_or_else(|| format!("{table} {index}"))
}
