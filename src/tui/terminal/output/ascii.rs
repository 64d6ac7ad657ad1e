//! The nearest ASCII character, for a terminal that is not set to UTF-8.

use unicode_normalization::UnicodeNormalization;

/// Gives `?` for a symbol that nothing in ASCII resembles.
pub fn nearest(symbol: &str) -> char {
    let first = symbol.chars().next().unwrap_or(' ');
    // Decomposing puts a letter before its accents, and turns odd spaces and widths into plain ones.
    let base = first.nfkd().next().unwrap_or(first);
    lookalike(first).or_else(|| lookalike(base)).unwrap_or('?')
}

fn lookalike(character: char) -> Option<char> {
    Some(match character {
        ' '..='~' => character,
        '─' | '━' | '┄' | '┅' | '┈' | '┉' | '╌' | '╍' | '╴' | '╶' | '−' | '‐'..='―' => {
            '-'
        }
        '│' | '┃' | '┆' | '┇' | '┊' | '┋' | '╎' | '╏' | '║' | '╵' | '╷' | '▏' | '▎' | '▍' | '▕' => {
            '|'
        }
        '═' | '≡' => '=',
        '─'..='╿' | '✓' | '✔' | '±' => '+',
        '▁' | '▂' => '_',
        '░' | '…' | '·' | '⋯' => '.',
        '▃' | '▄' | '▒' => ':',
        '▀'..='▟' | '■' | '≠' => '#',
        '\u{2800}' => ' ',
        '\u{2801}'..='\u{28ff}' | '●' | '•' | '◆' | '★' => '*',
        '→' | '⇒' | '↳' | '▸' | '▶' | '►' | '›' | '»' | '≥' => '>',
        '←' | '⇐' | '◂' | '◀' | '◄' | '‹' | '«' | '≤' => '<',
        '↑' | '▲' | '▴' => '^',
        '↓' | '▼' | '▾' => 'v',
        '↔' | '⇄' | '↕' | '≈' => '~',
        '×' | '✗' | '✘' | '✕' => 'x',
        '○' | '◦' | '□' | '°' | 'ø' | 'œ' => 'o',
        '‘' | '’' | '′' => '\'',
        '“' | '”' | '„' => '"',
        '⚠' => '!',
        'Δ' | 'Đ' | 'Ð' => 'D',
        'đ' | 'ð' => 'd',
        'Ø' | 'Œ' => 'O',
        'Æ' => 'A',
        'æ' => 'a',
        'Ł' => 'L',
        'ł' => 'l',
        'Þ' => 'T',
        'þ' => 't',
        'ß' => 's',
        'ı' => 'i',
        _ => return None,
    })
}
