//! The escape sequences that change one screen into another, in few bytes.

use std::ops::Range;

use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::Position;
use ratatui::style::{Color, Modifier};
use unicode_width::UnicodeWidthStr;

/// Writing up to this many unchanged cells again is shorter than moving the cursor past them.
const LONGEST_GAP: u16 = 5;

#[rustfmt::skip]
const FOREGROUND_CODES: [(Color, u8); 16] = [
    (Color::Black, 30), (Color::Red, 31), (Color::Green, 32), (Color::Yellow, 33),
    (Color::Blue, 34), (Color::Magenta, 35), (Color::Cyan, 36), (Color::Gray, 37),
    (Color::DarkGray, 90), (Color::LightRed, 91), (Color::LightGreen, 92), (Color::LightYellow, 93),
    (Color::LightBlue, 94), (Color::LightMagenta, 95), (Color::LightCyan, 96), (Color::White, 97),
];
/// A colour's code as a background is this much higher than as a foreground.
const BACKGROUND_OFFSET: u8 = 10;
const MODIFIER_CODES: [(Modifier, u8); 6] = [
    (Modifier::BOLD, 1),
    (Modifier::DIM, 2),
    (Modifier::ITALIC, 3),
    (Modifier::UNDERLINED, 4),
    (Modifier::REVERSED, 7),
    (Modifier::CROSSED_OUT, 9),
];

#[derive(Clone, Copy, Default, PartialEq)]
struct CellStyle {
    foreground: Color,
    background: Color,
    modifiers: Modifier,
}

impl CellStyle {
    fn of(cell: &Cell) -> Self {
        Self { foreground: cell.fg, background: cell.bg, modifiers: cell.modifier }
    }

    /// The sequence that sets this style, whichever was set before.
    fn escape_sequence(self) -> String {
        let mut sequence = String::from("\x1b[0");
        for (modifier, code) in MODIFIER_CODES {
            if self.modifiers.contains(modifier) {
                sequence += &format!(";{code}");
            }
        }
        if let Some(code) = foreground_code(self.foreground) {
            sequence += &format!(";{code}");
        }
        if let Some(code) = foreground_code(self.background) {
            sequence += &format!(";{}", code + BACKGROUND_OFFSET);
        }
        sequence + "m"
    }
}

fn foreground_code(colour: Color) -> Option<u8> {
    FOREGROUND_CODES.iter().find(|(named, _)| *named == colour).map(|&(_, code)| code)
}

/// The bytes so far, and the state that they leave the terminal in.
#[derive(Default)]
pub struct FrameWriter {
    bytes: String,
    style: CellStyle,
    /// Where the next symbol would land. Terminals disagree about some widths, so after such a symbol
    /// it is unknown.
    position: Option<Position>,
}

impl FrameWriter {
    pub fn into_bytes(self) -> String {
        self.bytes
    }

    pub fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }

    /// Also resets the style and hides the cursor.
    pub fn clear_screen(&mut self) {
        self.bytes.push_str("\x1b[0m\x1b[?25l\x1b[H\x1b[2J");
    }

    pub fn show_cursor(&mut self, position: Position) {
        self.move_to(position);
        self.bytes.push_str("\x1b[?25h");
    }

    pub fn hide_cursor(&mut self) {
        self.bytes.push_str("\x1b[?25l");
    }

    /// Writes the cells that differ between two buffers of one size, and leaves the default style set.
    pub fn write_differences(&mut self, before: &Buffer, now: &Buffer) {
        for y in 0..now.area.height {
            self.write_row_differences(before, now, y);
        }
        self.set_style(CellStyle::default());
    }

    /// Unlike ratatui's diff, this always redraws the other half of a wide symbol that was written over,
    /// because terminals differ in the style that they leave there.
    fn write_row_differences(&mut self, before: &Buffer, now: &Buffer, y: u16) {
        let mut x = 0;
        let mut damaged_until = 0;
        while x < now.area.width {
            let next = symbol_end(now, x, y).max(x + 1);
            if x < damaged_until || before[(x, y)] != now[(x, y)] {
                self.write_cell(now, Position::new(x, y));
                for covered in x..next {
                    damaged_until = damaged_until.max(symbol_end(before, covered, y));
                }
            }
            x = next;
        }
    }

    fn write_cell(&mut self, buffer: &Buffer, position: Position) {
        match self.short_gap_before(buffer, position) {
            Some(gap) => {
                for x in gap {
                    self.print(&buffer[(x, position.y)]);
                }
            }
            None => self.move_to(position),
        }

        let cell = &buffer[position];
        self.print(cell);
        let has_certain_width = cell.symbol().width() == 1 && cell.symbol().chars().count() == 1;
        self.position = has_certain_width.then_some(Position::new(position.x + 1, position.y));
    }

    /// The columns between the last symbol and `target`, if they are few and all ASCII.
    fn short_gap_before(&self, buffer: &Buffer, target: Position) -> Option<Range<u16>> {
        let start = self.position.filter(|position| position.y == target.y)?.x;
        if target.x - start > LONGEST_GAP {
            return None;
        }
        let is_ascii = (start..target.x).all(|x| buffer[(x, target.y)].symbol().len() == 1);
        is_ascii.then_some(start..target.x)
    }

    fn print(&mut self, cell: &Cell) {
        self.set_style(CellStyle::of(cell));
        self.bytes.push_str(cell.symbol());
    }

    fn move_to(&mut self, position: Position) {
        self.bytes += &format!("\x1b[{};{}H", position.y + 1, position.x + 1);
    }

    fn set_style(&mut self, style: CellStyle) {
        if self.style != style {
            self.style = style;
            self.bytes += &style.escape_sequence();
        }
    }
}

/// The column after the symbol in this cell.
fn symbol_end(buffer: &Buffer, x: u16, y: u16) -> u16 {
    let width = buffer[(x, y)].symbol().width() as u16;
    (x + width).min(buffer.area.width)
}
