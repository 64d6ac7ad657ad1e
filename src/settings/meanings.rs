//! The words that settings take, in plain language, where the word alone does not say it.

/// What it means to give the setting this word.
pub fn meaning_of(setting: &str, word: &str) -> Option<&'static str> {
    Some(match (setting, word) {
        ("exchange.short_lists", "next-rank") => "a short list does not help",
        ("exchange.short_lists", "place") => "a short list counts as full",
        ("solve.objective", "total") => "best in sum",
        ("solve.objective", "generous") => "fewest bad ranks",
        ("solve.objective", "greedy") => "most first choices",
        ("solve.objective", "merit-placed") => "merit says who goes",
        ("projects.minimum", "required") => "every place gets its minimum",
        ("projects.minimum", "or-closed") => "a place with too few closes",
        ("groups.repeats", "once") => "every repeat costs the same",
        ("groups.repeats", "rising") => "each further meeting costs more",
        ("groups.start" | "groups.improve", "auto") => "the best mix of methods",
        ("groups.start", "random") => "by chance",
        ("groups.start", "greedy") => "each joins the best group",
        ("groups.start", "matching") => "one per group at a time",
        ("groups.start", "ilp") => "exact, for small cohorts",
        ("groups.improve", "none") => "the start as it is",
        ("groups.improve", "descent") => "only swaps that help",
        ("groups.improve", "tabu") => "swaps, never undoing one",
        ("groups.improve", "tabu-worst") => "swaps from the worst group",
        ("groups.improve", "annealing") => "worse swaps too, by chance",
        ("groups.improve", "matching") => "reseats one of each group",
        _ => return None,
    })
}

/// A value as `--set` takes it, with its meaning if it has one, such as "generous (fewest bad ranks)".
pub fn value_in_words(setting: &str, text: &str) -> String {
    let value = super::typed::value_text(text);
    match meaning_of(setting, &value) {
        Some(meaning) => format!("{value} ({meaning})"),
        None => value,
    }
}
