//! Numbers as people read them.

/// The value with at most `decimals` decimals, and none that are needless.
pub fn decimal(value: f64, decimals: usize) -> String {
    let text = format!("{value:.decimals$}");
    let text = if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { &text };
    if text == "-0" { "0".into() } else { text.into() }
}

/// The value with up to four decimals, which is the usual way to show an objective or a weight.
pub fn number(value: f64) -> String {
    decimal(value, 4)
}

/// A difference: "+2.5", "-1" or "0".
pub fn signed(value: f64) -> String {
    let text = decimal(value, 2);
    if text == "0" || value < 0.0 { text } else { format!("+{text}") }
}

/// "1st", "2nd", "11th".
pub fn ordinal(rank: impl Into<u64>) -> String {
    let rank = rank.into();
    let ending = match (rank % 100, rank % 10) {
        (11..=13, _) => "th",
        (_, 1) => "st",
        (_, 2) => "nd",
        (_, 3) => "rd",
        _ => "th",
    };
    format!("{rank}{ending}")
}
