//! A list of IDs that can be looked up however they are spelt.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use super::values::{formatted_whole, id_key, is_digits, plain_id, shown_id};
use crate::base::index::TypedIndex;
use crate::base::text::closest;

/// Texts in one buffer.
#[derive(Default)]
struct Texts {
    text: String,
    ends: Vec<usize>,
}

impl Texts {
    fn push(&mut self, text: &str) -> u32 {
        self.text.push_str(text);
        self.ends.push(self.text.len());
        self.ends.len() as u32 - 1
    }

    fn get(&self, index: u32) -> &str {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        &self.text[start..self.ends[index as usize]]
    }
}

/// Texts, and an index of them by what their spellings share.
#[derive(Default)]
struct Index {
    texts: Texts,
    /// `(hash, text)`. With the hash at hand, growing and most misses touch no text.
    table: HashTable<(u32, u32)>,
}

fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Index {
    fn push(&mut self, hash: u32, text: &str) -> u32 {
        let index = self.texts.push(text);
        self.table.insert_unique(spread(hash), (hash, index), |&(hash, _)| spread(hash));
        index
    }

    /// The exact match, or else the first that is spelt another way.
    fn find(&self, hash: u32, text: &str) -> Option<u32> {
        let mut loose: Option<u32> = None;
        for &(_, index) in self.table.iter_hash(spread(hash)).filter(|entry| entry.0 == hash) {
            let known = self.texts.get(index);
            if known == text {
                return Some(index);
            }
            if loose.is_none_or(|first| index < first) && id_key(known) == id_key(text) {
                loose = Some(index);
            }
        }
        loose
    }
}

/// IDs, each found by an index of type `I`.
#[derive(Default)]
pub struct Names<I = u32> {
    hasher: RandomState,
    ids: Index,
    aliases: Index,
    /// Whom each alias stands for; `None` if several share it.
    owners: Vec<Option<I>>,
}

impl<I: TypedIndex> Names<I> {
    pub(in crate::input) fn with_capacity(count: usize) -> Self {
        Self { ids: Index { table: HashTable::with_capacity(count), ..Index::default() }, ..Self::default() }
    }

    pub fn count(&self) -> usize {
        self.ids.texts.ends.len()
    }

    pub fn indices(&self) -> impl DoubleEndedIterator<Item = I> + ExactSizeIterator + Clone + use<I> {
        (0..self.count()).map(I::new)
    }

    pub fn get(&self, index: I) -> &str {
        self.ids.texts.get(index.get() as u32)
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> + Clone {
        self.indices().map(|index| self.get(index))
    }

    /// An exact match wins; otherwise case, spacing, Unicode form and a trailing ".0" do not count.
    pub fn find(&self, text: &str) -> Option<I> {
        let (text, hash) = (plain_id(text), self.hash(text));
        match self.ids.find(hash, text) {
            Some(index) => Some(I::new(index.get())),
            None => self.owners[self.aliases.find(hash, text)?.get()],
        }
    }

    /// The nearest ID or name, for an error message.
    pub fn suggest(&self, text: &str) -> Option<&str> {
        closest(text, self.spellings()).map(|(_, id)| id)
    }

    /// Every ID, then every name.
    pub(in crate::input) fn spellings(&self) -> impl Iterator<Item = &str> {
        self.iter().chain((0..self.owners.len() as u32).map(|alias| self.aliases.texts.get(alias)))
    }

    /// Whether this is a name that several have.
    pub(in crate::input) fn is_shared(&self, text: &str) -> bool {
        self.aliases.find(self.hash(text), text).is_some_and(|alias| self.owners[alias as usize].is_none())
    }

    /// Adds an ID, even if it is there in another spelling.
    pub(in crate::input) fn push(&mut self, id: &str) -> I {
        I::new(self.ids.push(self.hash(id), &shown_id(id)).get())
    }

    /// The index of an ID, and whether it had to be added.
    pub(in crate::input) fn intern(&mut self, id: &str) -> (I, bool) {
        let (id, hash) = (plain_id(id), self.hash(id));
        match self.ids.find(hash, id) {
            Some(index) => (I::new(index.get()), false),
            None => (I::new(self.ids.push(hash, &shown_id(id)).get()), true),
        }
    }

    pub(in crate::input) fn add_alias(&mut self, name: &str, owner: I) {
        let hash = self.hash(name);
        match self.aliases.find(hash, name) {
            Some(alias) => _ = self.owners[alias as usize].take_if(|first| *first != owner),
            None if name.is_empty() => {}
            None => {
                self.aliases.push(hash, plain_id(name));
                self.owners.push(Some(owner));
            }
        }
    }

    fn hash(&self, text: &str) -> u32 {
        if is_digits(text) {
            return self.hasher.hash_one(text.as_bytes()) as u32;
        }
        // Plain text is lowered on the stack, which gives the same bytes as `id_key` without allocating.
        let mut buffer = [0u8; 64];
        let bytes = plain_id(text).as_bytes();
        let mut before = b' ';
        let mut is_plain = bytes.len() <= buffer.len();
        for (slot, &byte) in buffer.iter_mut().zip(bytes) {
            is_plain &= byte.is_ascii_graphic() || (byte == b' ' && before != b' ');
            (*slot, before) = (byte.to_ascii_lowercase(), byte);
        }
        if is_plain && before != b' ' && formatted_whole(plain_id(text)).is_none() {
            self.hasher.hash_one(&buffer[..bytes.len()]) as u32
        } else {
            self.hasher.hash_one(id_key(text).as_bytes()) as u32
        }
    }
}
