//! Parses the code of a number format, such as `"P"00;[Red]-0`, as far as it bears on what a cell means.

use std::cmp::Ordering;

/// Excel allows no more.
const MAX_SECTIONS: usize = 4;
/// An ID is no longer than this. The limit also bounds the work for each cell.
const MAX_PATTERN_PIECES: usize = 64;
/// The word for "as it is" in the languages whose word would pass for a date's letters.
const GENERAL_WORDS: [&str; 5] = ["general", "standardowy", "standaard", "standard", "estándar"];
const CURRENCY_WORDS: [&str; 24] = [
    "EUR", "USD", "GBP", "CHF", "SEK", "NOK", "DKK", "PLN", "CZK", "HUF", "TRY", "INR", "JPY", "CNY", "AUD",
    "CAD", "BRL", "kr", "Fr", "Rs", "Rp", "zł", "Kč", "TL",
];

/// One of the parts that semicolons divide a code into. Each is for some of the numbers.
pub struct FormatSection {
    pub condition: Option<SectionCondition>,
    pub notation: Notation,
}

/// What a section makes of a number.
#[derive(Clone, Debug, PartialEq)]
pub enum Notation {
    /// A quantity. Its grouping, decimals, currency and unit say nothing new.
    Quantity,
    Percentage,
    Date,
    Duration,
    /// An ID: a whole number with leading zeros, or with text before or between its digits.
    Pattern(Vec<PatternPiece>),
    /// A word in place of the number.
    Word(String),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PatternPiece {
    /// A digit of the number, or else 0.
    DigitOrZero,
    /// A digit of the number, or else nothing.
    OptionalDigit,
    Literal(char),
}

impl PatternPiece {
    pub fn is_digit(&self) -> bool {
        !matches!(self, Self::Literal(_))
    }
}

/// A test such as `[<=9999]`.
pub struct SectionCondition {
    accepted: &'static [Ordering],
    limit: f64,
}

impl SectionCondition {
    fn parse(text: &str) -> Option<Self> {
        let (operator, limit) = text.split_at(text.find(|letter| !"<>=".contains(letter))?);
        let accepted: &[Ordering] = match operator {
            "<" => &[Ordering::Less],
            "<=" => &[Ordering::Less, Ordering::Equal],
            "=" => &[Ordering::Equal],
            "<>" => &[Ordering::Less, Ordering::Greater],
            ">=" => &[Ordering::Greater, Ordering::Equal],
            ">" => &[Ordering::Greater],
            _ => return None,
        };
        Some(Self { accepted, limit: limit.trim().parse().ok()? })
    }

    pub fn holds(&self, value: f64) -> bool {
        value.partial_cmp(&self.limit).is_some_and(|ordering| self.accepted.contains(&ordering))
    }
}

/// The sections for numbers. The one for text is left out.
pub fn parse(code: &str) -> Vec<FormatSection> {
    let mut sections = Vec::new();
    let mut rest = Some(code);
    for _ in 0..MAX_SECTIONS {
        let Some(code) = rest else { break };
        let mut scan = SectionScan::default();
        rest = scan.read(code);
        if !scan.symbols.contains('@') {
            sections.push(FormatSection { notation: scan.notation(), condition: scan.condition });
        }
    }
    sections
}

/// What one section is made of.
#[derive(Default)]
struct SectionScan {
    pieces: Vec<PatternPiece>,
    /// The characters that are not quoted, escaped or in brackets, in lower case.
    symbols: String,
    condition: Option<SectionCondition>,
    has_elapsed_time: bool,
    has_currency: bool,
}

impl SectionScan {
    /// Reads one section, and returns the code after its semicolon if it has one.
    fn read<'a>(&mut self, mut code: &'a str) -> Option<&'a str> {
        loop {
            if let Some(rest) = strip_general_word(code) {
                self.pieces.push(PatternPiece::DigitOrZero);
                code = rest;
            }
            let (symbol, rest) = split_first_letter(code)?;
            code = match symbol {
                ';' => return Some(rest),
                '"' => {
                    let (quoted, rest) = rest.split_once('"').unwrap_or((rest, ""));
                    self.pieces.extend(quoted.chars().map(PatternPiece::Literal));
                    rest
                }
                '[' => {
                    let (inside, rest) = rest.split_once(']').unwrap_or((rest, ""));
                    self.read_brackets(inside);
                    rest
                }
                '\\' => {
                    let (escaped, rest) = split_first_letter(rest)?;
                    self.pieces.push(PatternPiece::Literal(escaped));
                    rest
                }
                // These two only pad the cell, with the character after them or its width.
                '_' | '*' => split_first_letter(rest)?.1,
                _ => {
                    self.read_symbol(symbol);
                    rest
                }
            };
        }
    }

    fn read_brackets(&mut self, inside: &str) {
        if matches!(inside.to_ascii_lowercase().as_str(), "h" | "hh" | "m" | "mm" | "s" | "ss") {
            self.has_elapsed_time = true;
        } else if let Some(currency_and_language) = inside.strip_prefix('$') {
            self.has_currency |= !currency_and_language.starts_with('-');
        } else if let Some(condition) = SectionCondition::parse(inside) {
            self.condition = Some(condition);
        }
    }

    fn read_symbol(&mut self, symbol: char) {
        self.symbols.push(symbol.to_ascii_lowercase());
        self.pieces.push(match symbol {
            '0' => PatternPiece::DigitOrZero,
            '#' | '?' => PatternPiece::OptionalDigit,
            _ => PatternPiece::Literal(symbol),
        });
    }

    fn notation(&self) -> Notation {
        if self.has_elapsed_time {
            Notation::Duration
        } else if self.is_date() {
            Notation::Date
        } else if self.symbols.contains('%') {
            Notation::Percentage
        } else if self.has_currency || self.has_number_marks() || self.pieces.len() > MAX_PATTERN_PIECES {
            Notation::Quantity
        } else if !self.has_digits() {
            self.word().map_or(Notation::Quantity, Notation::Word)
        } else if is_id_pattern(&self.pieces) {
            Notation::Pattern(self.pieces.clone())
        } else {
            Notation::Quantity
        }
    }

    fn has_digits(&self) -> bool {
        self.pieces.iter().any(PatternPiece::is_digit)
    }

    fn has_any(&self, marks: &[&str]) -> bool {
        marks.iter().any(|mark| self.symbols.contains(mark))
    }

    fn is_date(&self) -> bool {
        if self.has_digits() {
            // One letter beside digits, as in `S0000`, is part of an ID.
            self.has_any(&["yy", "mm", "dd", "hh", "ss", "h:", "m:", ":s"])
        } else {
            // The last three are the weekday, the Buddhist year and the era of Asian calendars.
            self.has_any(&["y", "m", "d", "h", "s", "aaa", "bb", "gg"])
        }
    }

    /// Whether there are decimals, groups of thousands, an exponent or a fraction.
    fn has_number_marks(&self) -> bool {
        self.has_any(&[".", ",", "e+", "e-", "?/", "#/"])
    }

    /// Unquoted letters are a keyword of some program or language, and a dash only stands for zero.
    fn word(&self) -> Option<String> {
        let word = literal_text(&self.pieces);
        let is_word = word.contains(char::is_alphanumeric) && !self.symbols.contains(char::is_alphabetic);
        is_word.then_some(word)
    }
}

fn split_first_letter(code: &str) -> Option<(char, &str)> {
    let mut letters = code.chars();
    Some((letters.next()?, letters.as_str()))
}

fn strip_general_word(code: &str) -> Option<&str> {
    GENERAL_WORDS.iter().find_map(|word| {
        let (start, rest) = code.split_at_checked(word.len())?;
        start.eq_ignore_ascii_case(word).then_some(rest)
    })
}

fn literal_text(pieces: &[PatternPiece]) -> String {
    let literals = pieces.iter().filter_map(|piece| match piece {
        PatternPiece::Literal(letter) => Some(letter),
        _ => None,
    });
    literals.collect()
}

/// Tells an ID from a whole quantity with a sign, a currency or a unit beside it.
fn is_id_pattern(pieces: &[PatternPiece]) -> bool {
    let first = pieces.iter().position(PatternPiece::is_digit).unwrap_or(0);
    let last = pieces.iter().rposition(PatternPiece::is_digit).unwrap_or(0);
    let digits = &pieces[first..=last];
    let prefix = literal_text(&pieces[..first]);
    let suffix = literal_text(&pieces[last + 1..]);
    if is_currency(&prefix) || is_currency(&suffix) {
        return false;
    }

    let has_leading_zeros = digits.iter().filter(|&&piece| piece == PatternPiece::DigitOrZero).count() > 1;
    let has_inner_text = !digits.iter().all(PatternPiece::is_digit);
    // Some writers spell out groups of thousands, as in `#\ ##0`.
    let is_grouped =
        !has_leading_zeros && literal_text(digits).chars().all(|mark| " \u{A0}.,'".contains(mark));
    let has_id_prefix = prefix.contains(|letter: char| letter.is_alphanumeric() || letter == '#');
    // A unit follows a space or is in lower case: `7 ECTS`, `7h` and `7th` are quantities, but `7A` is not.
    let has_id_suffix = suffix.starts_with(|letter: char| letter.is_uppercase() || "-_@".contains(letter));
    let has_unit = suffix.starts_with(' ') && suffix.contains(char::is_alphabetic);

    if has_unit && !has_id_prefix {
        return false;
    }
    has_leading_zeros || has_inner_text && !is_grouped || has_id_prefix || has_id_suffix
}

fn is_currency(text: &str) -> bool {
    text.contains(|letter| matches!(letter, '$' | '¢'..='¥' | '\u{20A0}'..='\u{20CF}' | '￥'))
        || CURRENCY_WORDS.contains(&text.trim_matches([' ', '.']))
}
