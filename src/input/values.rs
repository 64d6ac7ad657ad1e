//! What the usual spellings in a cell mean.

use std::borrow::Cow;

use super::Semester;
use crate::text::{compact, key, words};

/// Whether `word` is in a list that is separated by spaces.
pub fn among(word: &str, list: &str) -> bool {
    list.split_ascii_whitespace().any(|known| known == word)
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
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit());
    let lead = text.len() - rest.len();
    let mark = rest.chars().next().filter(|mark| matches!(mark, ',' | '.' | ' ' | '\'' | '’'))?;
    if !(1..=3).contains(&lead) || text.starts_with('0') {
        return None;
    }
    if let Some((fraction, power)) =
        rest[mark.len_utf8()..].split_once("e+").or_else(|| rest[mark.len_utf8()..].split_once("E+"))
    {
        let is_exact = is_digits(fraction) && power.parse() == Ok(fraction.len());
        return is_exact.then(|| format!("{}{fraction}", &text[..lead]));
    }
    rest.split(mark).skip(1).all(|group| group.len() == 3 && is_digits(group)).then(|| text.replace(mark, ""))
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
        // #N/A is a formula that failed.
        && !cell.starts_with('#')
            && (cell.chars().all(|c| matches!(c, '-' | '–' | '—' | '.' | '/' | '_' | ' '))
                || among(&compact(cell), "na nan null nil none nvt blank empty notapplicable"))
}

pub fn is_no_choice(cell: &str) -> bool {
    const WORDS: &str = "no nochoice nochoices nopreference nopref nooption noanswer noresponse noselection \
        notselected notanswered unanswered notranked unranked nothing noneoftheabove nofurtherchoice \
        nomorechoices select choose pleaseselect pleasechoose selectone chooseone geen geenkeuze geenvoorkeur \
        keine keinewahl keineangabe aucun aucune ninguno ninguna";
    plain_id(cell) == "0" || is_nothing(cell) || cell.len() <= 40 && among(&compact(cell), WORDS)
}

pub fn is_unlimited(cell: &str) -> bool {
    cell == "∞"
        || among(&compact(cell), "unlimited nolimit nocap nomax nomaximum inf infinite onbeperkt unbegrenzt")
}

pub fn yes_or_no(cell: &str) -> Option<bool> {
    const YES: &str =
        "yes y true t 1 x ja j oui si sim waar wahr vrai leader lead teamleader groupleader captain";
    let word = compact(plain_id(cell));
    if among(&word, YES) || cell.starts_with(['✓', '✔', '☑', '✅', '*']) {
        Some(true)
    } else {
        (is_nothing(cell)
            || cell == "☐"
            || among(&word, "no n false f 0 nee nein non nao onwaar falsch faux member"))
        .then_some(false)
    }
}

pub fn gender(cell: &str) -> Option<&'static str> {
    let word = compact(cell);
    if among(
        &word,
        "f female fem woman women w girl v vrouw weiblich frau femme feminin femenino mujer kvinna",
    ) {
        Some("female")
    } else if among(&word, "m male man men boy mannelijk mannlich mann homme masculin masculino hombre") {
        Some("male")
    } else {
        among(&word, "nb nonbinary enby").then_some("non-binary")
    }
}

/// The usual name of a level of study.
pub fn level(cell: &str) -> Option<&'static str> {
    let mut word = compact(cell);
    for ending in ["students", "student", "degree", "level", "programme", "program", "ofscience", "ofarts"] {
        word.truncate(word.strip_suffix(ending).map_or(word.len(), str::len));
    }
    let is = |list: &str| among(&word, list);
    if is("bsc b ba bs beng bachelor bachelors bachelorbsc bscbachelor undergraduate undergrad ug licence \
           firstcycle 1stcycle")
    {
        Some("BSc")
    } else if is("msc m ma ms meng master masters mastermsc mscmaster graduate postgraduate postgrad pg \
                  secondcycle 2ndcycle")
    {
        Some("MSc")
    } else {
        is("phd doctoral doctorate dphil thirdcycle 3rdcycle").then_some("PhD")
    }
}

/// "Psychology (BSc)" is Psychology, at that level.
pub fn field_and_level(field: &str) -> (&str, Option<&'static str>) {
    let parts = field.strip_suffix(')').and_then(|open| open.rsplit_once('('));
    match parts.and_then(|(name, inside)| Some((name.trim_end(), level(inside)?))) {
        Some((name, level)) if !name.is_empty() => (name, Some(level)),
        _ => (field, None),
    }
}

pub fn semester(cell: &str) -> Option<Semester> {
    const FILLER: &str =
        "semester semesters semestre sem s term st nd e er and en und only the of in academic";
    let (mut first, mut second, mut full, mut year) = (false, false, false, false);
    for word in words(plain_id(cell)) {
        match word.as_str() {
            word if among(
                word,
                "1 01 i one first eerste erstes fall autumn herbst najaar ws wise wintersemester",
            ) =>
            {
                first = true;
            }
            word if among(
                word,
                "2 02 ii two second tweede zweites spring voorjaar ss sose sommersemester",
            ) =>
            {
                second = true;
            }
            "firstsemester" => first = true,
            "secondsemester" => second = true,
            // Winter is the first half in Germany, but a "winter term" elsewhere is the second.
            "winter" if compact(cell).contains("wintersem") => first = true,
            "summer" if compact(cell).contains("summersem") => second = true,
            word if among(word, "full whole entire both annual fy fullyear fullacademicyear yearlong") => {
                full = true
            }
            word if among(word, "year jaar jahr long") => year = true,
            word if among(word, FILLER) || is_digits(word) && matches!(word.len(), 2 | 4) => {}
            _ => return None,
        }
    }
    // "2 semesters" and "1 year" are lengths, and "1 semester" does not say which.
    let length = compact(cell);
    match (first, second) {
        _ if among(&length, "2semesters twosemesters 1year oneyear 1academicyear") => {
            Some(Semester::FullYear)
        }
        _ if length == "onesemester" => None,
        (true, true) => Some(Semester::FullYear),
        (true, false) if !full => Some(Semester::First),
        (false, true) if !full => Some(Semester::Second),
        (false, false) if full && !length.ends_with("semester") || year => Some(Semester::FullYear),
        _ => None,
    }
}

const ORDINALS: [&str; 20] = [
    "first eerste erste erster erst premier premiere primera primer",
    "second tweede zweite zweiter zweit deuxieme segunda",
    "third derde dritte dritter dritt troisieme tercera",
    "fourth forth vierde vierte vierter viert quatrieme cuarta",
    "fifth vijfde funfte funfter cinquieme quinta",
    "sixth zesde sechste sechster sixieme sexta",
    "seventh",
    "eighth",
    "ninth",
    "tenth",
    "eleventh",
    "twelfth",
    "thirteenth",
    "fourteenth",
    "fifteenth",
    "sixteenth",
    "seventeenth",
    "eighteenth",
    "nineteenth",
    "twentieth",
];

/// "third", or "3" followed by "rd", at `words[at]`.
pub fn ordinal(words: &[String], at: usize) -> Option<u32> {
    if words.get(at + 1).is_some_and(|ending| among(ending, "st nd rd th e ste de er ere eme"))
        && let Ok(number) = words[at].parse()
    {
        return Some(number);
    }
    ORDINALS.iter().position(|spellings| among(&words[at], spellings)).map(|index| index as u32 + 1)
}

/// "3" or "three".
pub fn cardinal(word: &str) -> Option<u32> {
    let named = "one two three four five six seven eight nine ten".split(' ').position(|known| known == word);
    word.parse().ok().or(named.map(|index| index as u32 + 1))
}

/// A rank in words: "1st choice", "Second", "Choice 3", "Top choice".
pub fn worded_rank(cell: &str) -> Option<u32> {
    const NOUNS: &str =
        "choice preference pref option rank priority wish pick keuze voorkeur wahl wunsch choix";
    let words = words(cell);
    let has_noun =
        words.iter().any(|word| among(word, NOUNS)) || cell.strip_prefix('#').is_some_and(is_digits);
    let mut ranks = (0..words.len()).filter_map(|at| {
        let plain = || if words[at] == "top" { Some(1) } else { cardinal(&words[at]) };
        ordinal(&words, at).or_else(|| has_noun.then(plain).flatten())
    });
    let rank = ranks.next()?;
    (words.len() <= 6 && ranks.all(|other| other == rank)).then_some(rank)
}

/// "Group 3" and "3.0" are 3.
pub fn group_name(cell: &str) -> &str {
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
