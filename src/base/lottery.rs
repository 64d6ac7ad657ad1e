//! The seeded lottery. A lot depends on the seed and an ID alone, never on the order of rows or the
//! machine. Saved results rely on that, so the constants here must never change.

/// Scrambles 64 bits so that each one affects all the others. This is the finaliser of SplitMix64.
pub fn mix(value: u64) -> u64 {
    let value = value.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let value = (value ^ (value >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let value = (value ^ (value >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    value ^ (value >> 31)
}

/// The number that the lottery gives to an ID. The lowest is drawn first.
fn lot(seed: u64, id: &str) -> u64 {
    let mut lot = mix(seed);
    for bytes in id.as_bytes().chunks(8) {
        let word = bytes.iter().fold(0, |word, &byte| word << 8 | u64::from(byte));
        lot = mix(lot ^ word);
    }
    lot
}

/// The entrants in the order that the lottery draws them. Two with the same lot go in the order of their IDs.
pub fn draw<'a, I: Copy>(
    seed: u64,
    entrants: impl Iterator<Item = I>,
    id_of: impl Fn(I) -> &'a str,
) -> Vec<I> {
    let mut lots: Vec<(u64, I)> = entrants.map(|entrant| (lot(seed, id_of(entrant)), entrant)).collect();
    lots.sort_unstable_by(|&(lot, entrant), &(other_lot, other)| {
        lot.cmp(&other_lot).then_with(|| id_of(entrant).cmp(id_of(other)))
    });
    lots.into_iter().map(|(_, entrant)| entrant).collect()
}
