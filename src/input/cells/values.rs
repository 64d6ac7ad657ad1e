//! What the usual spellings in a cell mean.

use std::borrow::Cow;

use crate::base::text::{compact, key, words};
use crate::input::vocabulary::{ORDINALS, among};

pub fn has_digit(text: &str) -> bool {
    text.bytes().any(|byte| byte.is_ascii_digit())
}

/// Whether a cell is an email address.
pub fn is_address(cell: &str) -> bool {
    !cell.contains(' ')
        && cell.split_once('@').is_some_and(|(user, domain)| !user.is_empty() && domain.contains('.'))
}

/// Several words without a digit.
pub fn is_full_name(cell: &str) -> bool {
    cell.contains(' ') && !has_digit(cell) && !cell.contains('@')
}

/// The runs of letters and digits in an ID: "s1234" and "S9" both have the pattern "a9".
pub fn pattern(id: &str) -> Vec<char> {
    let class = |letter: char| match letter {
        _ if letter.is_numeric() => '9',
        _ if letter.is_alphabetic() => 'a',
        other => other,
    };
    let mut classes: Vec<char> = id.chars().map(class).collect();
    classes.dedup();
    classes
}

pub fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// A spreadsheet's 12.0 is 12.
pub fn plain_id(text: &str) -> &str {
    let whole = match text.as_bytes() {
        [.., b'.' | b',', b'0'] => &text[..text.len() - 2],
        [.., b'.' | b',', b'0', b'0'] => &text[..text.len() - 3],
        _ => return text,
    };
    if is_digits(whole) { whole } else { text }
}

/// The digits of a whole number that a cell's format has changed without loss: 500,101 or 5.00101E+05.
pub fn formatted_whole(text: &str) -> Option<String> {
    if !matches!(text.as_bytes().first(), Some(b'1'..=b'9')) {
        return None;
    }
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit());
    let lead = text.len() - rest.len();
    let mark = rest.chars().next().filter(|mark| matches!(mark, ',' | '.' | ' ' | '\'' | '’'))?;
    if !(1..=3).contains(&lead) {
        return None;
    }
    if let Some((fraction, power)) =
        rest[mark.len_utf8()..].split_once("e+").or_else(|| rest[mark.len_utf8()..].split_once("E+"))
    {
        let (kept, beyond) = fraction.split_at_checked(power.parse().ok()?)?;
        let is_exact = is_digits(fraction) && beyond.bytes().all(|digit| digit == b'0');
        return is_exact.then(|| format!("{}{kept}", &text[..lead]));
    }
    rest.split(mark).skip(1).all(|group| group.len() == 3 && is_digits(group)).then(|| text.replace(mark, ""))
}

/// An ID as it is shown: 12.0, 1.2E+01 and a full-width １２ are all 12.
pub fn shown_id(text: &str) -> Cow<'_, str> {
    let is_respelt = !text.is_ascii() && text.chars().all(char::is_numeric) && is_digits(&key(text));
    match text.as_bytes() {
        [.., b'e' | b'E', b'+', _, _] => formatted_whole(text).map_or(text.into(), Cow::Owned),
        _ if is_respelt => key(text),
        _ => plain_id(text).into(),
    }
}

/// Word processors swap straight quotes and hyphens for curled and long ones.
pub fn id_key(text: &str) -> Cow<'_, str> {
    let key = key(plain_id(text.trim()));
    if let Some(digits) = formatted_whole(&key) {
        return digits.into();
    }
    if key.is_ascii() {
        return key;
    }
    let straight = |c: char| match c {
        '‘' | '’' => '\'',
        '“' | '”' => '"',
        '\u{2010}'..='\u{2014}' | '\u{2212}' => '-',
        other => other,
    };
    key.chars().map(straight).collect::<String>().into()
}

/// A cell that stands for an empty one.
pub fn is_nothing(cell: &str) -> bool {
    cell.is_empty()
        || cell.len() <= 24
        && !cell.bytes().any(|byte| byte.is_ascii_digit())
        // #N/A is a formula that failed.
        && !cell.starts_with('#')
            && (cell.chars().all(|c| matches!(c, '-' | '–' | '—' | '.' | '/' | '_' | ' '))
                || among(&compact(cell), "na nan null nil none nvt blank empty notapplicable"))
}

pub fn is_no_choice(cell: &str) -> bool {
    const WORDS: &str = "no nochoice nochoices nopreference nopref nooption noanswer noresponse noselection \
        notselected notanswered unanswered notranked unranked nothing noneoftheabove nofurtherchoice \
        nomorechoices select choose pleaseselect pleasechoose selectone chooseone geen geenkeuze geenvoorkeur \
        keine keinewahl keineangabe aucun aucune ninguno ninguna ka leer false notinterested";
    plain_id(cell) == "0"
        || is_nothing(cell)
        || cell.len() <= 40 && (among(&compact(cell), WORDS) || declines(cell))
}

/// "No second choice", "None of these", and the prompt that a menu shows until something is picked.
fn declines(cell: &str) -> bool {
    const OPENERS: &str = "no none not dont don select choose kein keine geen pas aucun wahlen auswahlen maak kies \
        choisir choisissez";
    const REST: &str = "i t have a an one any of e the these them other further more additional please choice choices \
        preference preferences option answer selection made given chosen interest st nd rd th bitte wahl wunsch \
        auswahl praferenz een keuze voorkeur de choix voeu";
    let words = words(cell);
    let opens = |word: &String| among(word, OPENERS);
    let is_rank = |word: &String| is_digits(word) || ORDINALS.iter().any(|spellings| among(word, spellings));
    let is_plain = |word: &String| opens(word) || among(word, REST) || is_rank(word);
    // "No 3" is a place, but "No 3rd choice" is none.
    let ends_in_number = words.last().is_some_and(|word| is_digits(word));
    words.iter().any(opens) && words.iter().all(is_plain) && !ends_in_number
}

pub fn is_unlimited(cell: &str) -> bool {
    cell == "∞"
        || cell.starts_with(char::is_alphabetic)
            && among(
                &compact(cell),
                "unlimited nolimit nocap nomax nomaximum inf infinite onbeperkt unbegrenzt",
            )
}

pub fn yes_or_no(cell: &str) -> Option<bool> {
    const YES: &str =
        "yes y true t 1 x ja j oui si sim evet waar wahr vrai leader lead teamleader groupleader captain";
    let word = compact(plain_id(cell));
    if among(&word, YES) || cell.starts_with(['✓', '✔', '☑', '✅', '*']) {
        Some(true)
    } else {
        (is_nothing(cell)
            || cell == "☐"
            || among(&word, "no n false f 0 nee nein non nao hayir onwaar falsch faux member"))
        .then_some(false)
    }
}

pub fn gender(cell: &str) -> Option<&'static str> {
    let word = compact(cell.split('(').next().unwrap_or(cell));
    if cell == "♀"
        || among(
            &word,
            "f female fem woman women w girl v vrouw weiblich frau femme feminin femenino mujer kvinna \
         vrouwelijk femmina feminino ms mrs miss",
        )
    {
        Some("female")
    } else if cell == "♂"
        || among(
            &word,
            "m male man men boy mannelijk mannlich mann homme h masculin masculino hombre maschio mr",
        )
    {
        Some("male")
    } else {
        among(&word, "nb nonbinary enby").then_some("non-binary")
    }
}

/// "Group 3" and "3.0" are 3.
pub fn group_name(cell: &str) -> &str {
    if is_digits(cell) && !cell.starts_with('0') {
        return cell;
    }
    let digits = plain_id(cell).trim_start_matches(|c: char| !c.is_ascii_digit());
    let before = compact(&plain_id(cell)[..plain_id(cell).len() - digits.len()]);
    let is_numbered = cell.starts_with(char::is_alphanumeric)
        && is_digits(digits)
        && (before.is_empty() || among(&before, "group team groep gruppe groupe grp"));
    match digits.trim_start_matches('0') {
        _ if !is_numbered => cell,
        "" => "0",
        number => number,
    }
}
