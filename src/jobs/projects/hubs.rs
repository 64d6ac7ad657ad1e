//! Sets of places that many students share, so that options off their lists need no arc per place.
//!
//! A student reaches each top category through its hub. That understates a place with two or more of
//! their top categories, so they also get the hub of each such distinct set of categories.

use std::collections::BTreeMap;

use foldhash::HashMap;

use crate::base::index::{PlaceIndex, TypedIndex};
use crate::base::lists::Lists;
use crate::input::{CategoryIndex, Projects};

/// Hub `c` is category `c`; then comes `anywhere`, then the sets of several categories.
#[derive(Default)]
pub struct Hubs {
    pub places: Lists<PlaceIndex>,
    pub anywhere: u32,
    /// For a list of top categories, the hubs of the sets that hold more than one of them.
    overlaps: HashMap<Vec<CategoryIndex>, Vec<u32>>,
}

impl Hubs {
    pub fn new<'a>(tables: &Projects, tops: impl Iterator<Item = &'a [CategoryIndex]>) -> Self {
        let memberships = PlaceIndex::range(tables.details.len())
            .flat_map(|place| tables.details[place].categories.iter().map(move |&c| (c.get() as u32, place)));
        let mut places = Lists::grouped(tables.categories.len(), memberships);
        let anywhere = places.push(tables.places.ids.indices());
        // Ordered by name, so that the order of rows changes nothing.
        let mut sets: BTreeMap<Vec<&str>, Vec<PlaceIndex>> = BTreeMap::new();
        for (place, seats) in tables.details.iter_enumerated().filter(|(_, seats)| seats.categories.len() > 1)
        {
            let mut names: Vec<&str> =
                seats.categories.iter().map(|&category| tables.categories[category].as_str()).collect();
            names.sort_unstable();
            sets.entry(names).or_default().push(place);
        }
        let mut sets_with = vec![Vec::new(); tables.categories.len()];
        for members in sets.into_values() {
            let categories = &tables.details[members[0]].categories;
            let hub = places.push(members);
            categories.iter().for_each(|&category| sets_with[category.get()].push(hub));
        }
        let mut overlaps: HashMap<Vec<CategoryIndex>, Vec<u32>> = HashMap::default();
        for top in tops.filter(|top| top.len() > 1) {
            if !overlaps.contains_key(top) {
                let mut hubs: Vec<u32> =
                    top.iter().flat_map(|&category| &sets_with[category.get()]).copied().collect();
                hubs.sort_unstable();
                overlaps.insert(
                    top.to_vec(),
                    hubs.chunk_by(|a, b| a == b).filter(|same| same.len() > 1).map(|same| same[0]).collect(),
                );
            }
        }
        Self { places, anywhere, overlaps }
    }

    pub fn overlaps(&self, top: &[CategoryIndex]) -> &[u32] {
        self.overlaps.get(top).map_or(&[], Vec::as_slice)
    }
}
