//! The keys in force: the defaults, changed by the section `[keys]`.

use std::collections::BTreeMap;

use super::bindings::{Action, BINDINGS, Binding};
use super::spelling::label;
use crate::base::error::{Error, Result};

/// The section `[keys]`: the names of actions, each with the keys that replace its own.
pub type ReboundKeys = BTreeMap<String, Vec<String>>;

/// Fails if the user gave one key to two actions.
pub fn refuse_shared_keys(rebound: &ReboundKeys) -> Result<()> {
    let mut action_of_key = BTreeMap::new();
    for (action, keys) in rebound {
        for key in keys {
            if let Some(other) = action_of_key.insert(key, action)
                && other != action
            {
                return Err(Error::input(format!(
                    "keys.{other} and keys.{action} both use \"{key}\". Give one of them another key."
                )));
            }
        }
    }
    Ok(())
}

/// The bindings after `[keys]`. A key that the user gave to one action leaves the action that had it.
#[derive(Clone, Default)]
pub struct Keymap(pub ReboundKeys);

impl Keymap {
    /// The keys that the binding's action has now.
    pub fn keys(&self, binding: &Binding) -> Vec<&str> {
        match self.0.get(binding.name) {
            Some(keys) => keys.iter().map(String::as_str).collect(),
            None => binding.keys.iter().copied().filter(|key| !self.is_rebound(key)).collect(),
        }
    }

    /// The binding that has this key now.
    pub fn binding(&self, key: &str) -> Option<&'static Binding> {
        BINDINGS.iter().find(|binding| self.keys(binding).contains(&key))
    }

    /// The key to name in a hint.
    pub fn label(&self, action: Action) -> String {
        self.first_key(action).map_or_else(|| "(no key)".into(), label)
    }

    fn first_key(&self, action: Action) -> Option<&str> {
        let binding = BINDINGS.iter().find(|binding| binding.action == action)?;
        self.keys(binding).first().copied()
    }

    fn is_rebound(&self, key: &str) -> bool {
        self.0.values().flatten().any(|rebound| rebound == key)
    }
}
