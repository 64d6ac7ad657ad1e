//! Cuts, pads and wraps text to a number of terminal columns. All that comes out is printable.

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use super::printable::printable;

/// The text with one space in place of each run of spaces, line breaks and control characters.
pub fn one_line(text: &str) -> String {
    let words = text.split(|letter: char| letter.is_whitespace() || letter.is_control());
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

/// The text cut or padded to exactly `width` columns.
pub fn fit(text: &str, width: usize, align_right: bool) -> String {
    let text = printable(text);
    let text = if text.width() > width { cut_with_ellipsis(&text, width) } else { text.into_owned() };

    let padding = " ".repeat(width.saturating_sub(text.width()));
    if align_right { padding + &text } else { text + &padding }
}

fn cut_with_ellipsis(text: &str, width: usize) -> String {
    let mut kept = String::new();
    let mut used = 0;
    for grapheme in text.graphemes(true) {
        used += grapheme.width();
        if used >= width {
            break;
        }
        kept.push_str(grapheme);
    }

    if width > 0 {
        kept.push('…');
    }
    kept
}

/// The text as lines of at most `width` columns, broken between words where possible.
pub fn wrap(text: &str, width: usize) -> Vec<String> {
    let mut wrapper = LineWrapper { width, ..LineWrapper::default() };
    for word in printable(text).split_inclusive(' ') {
        if word.trim_end().width() <= width {
            wrapper.push(word);
            continue;
        }
        for grapheme in word.graphemes(true) {
            wrapper.push(grapheme);
        }
    }
    wrapper.finish()
}

#[derive(Default)]
struct LineWrapper {
    width: usize,
    full_lines: Vec<String>,
    open_line: String,
    open_width: usize,
}

impl LineWrapper {
    /// Adds a piece that must not be broken. The space at its end may reach past the width.
    fn push(&mut self, piece: &str) {
        if self.open_width > 0 && self.open_width + piece.trim_end().width() > self.width {
            self.full_lines.push(self.open_line.trim_end().to_owned());
            self.open_line.clear();
            self.open_width = 0;
        }
        self.open_line.push_str(piece);
        self.open_width += piece.width();
    }

    fn finish(mut self) -> Vec<String> {
        self.full_lines.push(self.open_line);
        self.full_lines
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wide_characters_keep_columns_aligned() {
        assert_eq!(fit("東京大学", 6, false), "東京… ");
        assert_eq!(fit("東京", 6, true), "  東京");
        assert_eq!(wrap("東京大学 is far", 6), ["東京大", "学 is", "far"]);
    }
}
