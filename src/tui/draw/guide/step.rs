//! The guide's step: its text, and below that its options.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use crate::base::text::wrap;
use crate::report::Tone;
use crate::tui::draw::paint::{self, RowWriter, SELECTED, style};
use crate::tui::state::guide::{GuideStep, StepKind};

/// Longer lines are hard to read.
const WIDEST_TEXT: usize = 120;
/// A border and a space on each side.
const SIDE_COLUMNS: usize = 4;
const BORDER_ROWS: usize = 2;
/// The arrow, the digit and a space after each.
const OPTION_INDENT: usize = 4;
const DETAIL_INDENT: &str = "  ";
const MOST_DETAIL_LINES: usize = 2;

/// A step, wrapped to the width of the screen.
pub struct StepLines {
    title: &'static str,
    text: Vec<(String, Tone)>,
    /// The lines of each option.
    options: Vec<Vec<String>>,
}

impl StepLines {
    pub fn new(step: &GuideStep, screen_width: u16) -> Self {
        let width = usize::from(screen_width).saturating_sub(SIDE_COLUMNS).min(WIDEST_TEXT);
        let (title, headline_tone) = match step.kind {
            StepKind::Question => ("A question about the files", Tone::Strong),
            StepKind::Problem => ("The files cannot be read yet", Tone::Warning),
            StepKind::Confirmation => ("Is this what your files say?", Tone::Strong),
        };

        let mut text: Vec<_> =
            wrap(&step.headline, width).into_iter().map(|line| (line, headline_tone)).collect();
        for paragraph in &step.paragraphs {
            let lines = match paragraph.text.as_str() {
                "" => vec![String::new()],
                words if paragraph.is_detail => detail_lines(words, width),
                words => wrap(words, width),
            };
            text.extend(lines.into_iter().map(|line| (line, paragraph.tone)));
        }
        let option_width = width.saturating_sub(OPTION_INDENT);
        let options = step.options.iter().map(|option| wrap(&option.label, option_width)).collect();
        Self { title, text, options }
    }

    /// The rows that show all of it, with its border.
    pub fn height(&self) -> usize {
        self.text.len() + 1 + self.option_line_count() + BORDER_ROWS
    }

    fn option_line_count(&self) -> usize {
        self.options.iter().map(Vec::len).sum()
    }

    /// `cursor` is `None` while the keys go to the columns. On a low screen the options keep a third of the rows.
    pub fn draw(&self, buffer: &mut Buffer, area: Rect, cursor: Option<usize>) {
        let border = if cursor.is_some() { Tone::Accent } else { Tone::Quiet };
        let inner = paint::inset(paint::titled_box(buffer, area, self.title, border));
        let height = usize::from(inner.height);
        let kept_for_options = self.option_line_count().min(height.div_ceil(3));
        let text_rows = self.text.len().min(height.saturating_sub(kept_for_options + 1));

        for (row, (line, tone)) in self.text.iter().take(text_rows).enumerate() {
            RowWriter::at(buffer, inner, row).text(line, style(*tone));
        }
        if text_rows < self.text.len() {
            RowWriter::at(buffer, inner, text_rows).text("…", style(Tone::Quiet));
        }

        let options_area = paint::below(inner, text_rows + 1);
        self.draw_options(buffer, options_area, cursor);
        if self.option_line_count() > options_area.height.into() {
            paint::caption(buffer, area, &format!("{} of {}", cursor.unwrap_or(0) + 1, self.options.len()));
        }
    }

    fn draw_options(&self, buffer: &mut Buffer, area: Rect, cursor: Option<usize>) {
        let lines_up_to_cursor: usize = self.options.iter().take(cursor.unwrap_or(0) + 1).map(Vec::len).sum();
        let top = lines_up_to_cursor.saturating_sub(area.height.into());

        let mut lines = Vec::new();
        for (position, option) in self.options.iter().enumerate() {
            let is_selected = cursor == Some(position);
            let arrow = if is_selected { '▸' } else { ' ' };
            let digit = (position + 1).to_string();
            let mut lead = format!("{arrow} {} ", if digit.len() == 1 { &digit } else { " " });
            for line in option {
                lines
                    .push((format!("{lead}{line}"), if is_selected { SELECTED } else { style(Tone::Plain) }));
                lead = " ".repeat(OPTION_INDENT);
            }
        }
        for (row, (line, line_style)) in lines.iter().skip(top).enumerate() {
            RowWriter::at(buffer, area, row).rest(line, *line_style);
        }
    }
}

fn detail_lines(text: &str, width: usize) -> Vec<String> {
    let mut lines = wrap(text, width.saturating_sub(DETAIL_INDENT.len() + " …".chars().count()));
    if lines.len() > MOST_DETAIL_LINES {
        lines.truncate(MOST_DETAIL_LINES);
        lines[MOST_DETAIL_LINES - 1] = format!("{} …", lines[MOST_DETAIL_LINES - 1].trim_end());
    }
    lines.iter().map(|line| format!("{DETAIL_INDENT}{line}")).collect()
}
