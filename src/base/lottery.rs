//! The seeded lottery. A lot depends on the seed and an ID alone, never on the order of rows or the
//! machine. Stored results rely on that, so these constants must never change.

/// Scrambles 64 bits so that each one affects all the others (the SplitMix64 finaliser).
pub fn mix(value: u64) -> u64 {
    let value = value.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let value = (value ^ (value >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let value = (value ^ (value >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    value ^ (value >> 31)
}

fn lot(seed: u64, id: &str) -> u64 {
    id.as_bytes().chunks(8).fold(mix(seed), |state, chunk| {
        mix(state ^ chunk.iter().fold(0, |word, &byte| word << 8 | u64::from(byte)))
    })
}

/// `entrants` in the order that the lottery draws them.
pub fn draw<'a, I: Copy>(seed: u64, entrants: impl Iterator<Item = I>, id: impl Fn(I) -> &'a str) -> Vec<I> {
    let mut lots: Vec<(u64, I)> = entrants.map(|entrant| (lot(seed, id(entrant)), entrant)).collect();
    lots.sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| id(a.1).cmp(id(b.1))));
    lots.into_iter().map(|(_, entrant)| entrant).collect()
}
