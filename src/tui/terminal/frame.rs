//! A painted screen, cut down to what the terminal can show, and the bytes that lead from one to the next.

use ratatui::buffer::{Buffer, Cell};
use ratatui::style::{Color, Modifier};
use unicode_width::UnicodeWidthStr;

use super::ascii;

/// Writing up to this many unchanged cells again is shorter than moving the cursor past them.
const LONGEST_GAP: u16 = 5;

#[rustfmt::skip]
const COLOURS: [(Color, u8); 16] = [
    (Color::Black, 30), (Color::Red, 31), (Color::Green, 32), (Color::Yellow, 33),
    (Color::Blue, 34), (Color::Magenta, 35), (Color::Cyan, 36), (Color::Gray, 37),
    (Color::DarkGray, 90), (Color::LightRed, 91), (Color::LightGreen, 92), (Color::LightYellow, 93),
    (Color::LightBlue, 94), (Color::LightMagenta, 95), (Color::LightCyan, 96), (Color::White, 97),
];
const MODIFIERS: [(Modifier, u8); 6] = [
    (Modifier::BOLD, 1),
    (Modifier::DIM, 2),
    (Modifier::ITALIC, 3),
    (Modifier::UNDERLINED, 4),
    (Modifier::REVERSED, 7),
    (Modifier::CROSSED_OUT, 9),
];

#[derive(Clone, Copy)]
pub(super) struct Abilities {
    colour: bool,
    unicode: bool,
}

impl Abilities {
    pub fn from_environment(variable: impl Fn(&str) -> Option<String>) -> Self {
        let locale = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(&variable).unwrap_or_default();
        let unicode = locale.to_ascii_lowercase().replace('-', "").contains("utf8");
        Self { colour: variable("NO_COLOR").is_none(), unicode }
    }
}

/// Serial lines and some containers report no size, and a wrong one must not use up the memory.
pub(super) fn usable_size((columns, rows): (u16, u16)) -> (u16, u16) {
    (if columns == 0 { 80 } else { columns.min(2000) }, if rows == 0 { 24 } else { rows.min(1000) })
}

pub(super) struct Frame {
    buffer: Buffer,
    cursor: Option<(u16, u16)>,
}

impl Frame {
    pub fn new(mut buffer: Buffer, cursor: Option<(u16, u16)>, abilities: Abilities) -> Self {
        for row in buffer.content.chunks_mut(buffer.area.width.max(1).into()) {
            (0..row.len()).for_each(|column| adapt(&mut row[column..], abilities));
        }
        let cursor = cursor.filter(|&position| buffer.area.contains(position.into()));
        Self { buffer, cursor }
    }

    /// What turns the screen from `shown` into this frame. With nothing shown, it clears the screen first.
    pub fn bytes_after(&self, shown: Option<&Frame>) -> String {
        let mut pen = Pen::default();
        let blank;
        let shown = match shown.filter(|shown| shown.buffer.area == self.buffer.area) {
            Some(shown) => shown,
            None => {
                pen.bytes.push_str("\x1b[0m\x1b[?25l\x1b[H\x1b[2J");
                blank = Frame { buffer: Buffer::empty(self.buffer.area), cursor: None };
                &blank
            }
        };
        (0..self.buffer.area.height).for_each(|y| pen.update_row(&shown.buffer, &self.buffer, y));
        pen.set_look(Look::default());
        match (shown.cursor, self.cursor) {
            (before, now) if before == now && pen.bytes.is_empty() => {}
            (_, Some((x, y))) => {
                pen.move_to(x, y);
                pen.bytes.push_str("\x1b[?25h");
            }
            (Some(_), None) => pen.bytes.push_str("\x1b[?25l"),
            (None, None) => {}
        }
        pen.bytes
    }
}

/// Adapts the first cell of the rest of a row.
fn adapt(rest: &mut [Cell], abilities: Abilities) {
    let Some((cell, after)) = rest.split_first_mut() else { return };
    if !abilities.colour {
        (cell.fg, cell.bg) = (Color::Reset, Color::Reset);
    }
    if matches!(cell.symbol().as_bytes(), [b' '..=b'~']) {
        return;
    }
    let width = cell.symbol().width();
    if cell.symbol().contains(char::is_control) {
        cell.set_char('?');
    } else if width == 0 || width > after.len() + 1 {
        cell.set_char(' ');
    } else if !abilities.unicode {
        cell.set_char(ascii::nearest(cell.symbol()));
        for covered in &mut after[..width - 1] {
            *covered = cell.clone();
            covered.set_char(if cell.symbol() == "?" { '?' } else { ' ' });
        }
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
struct Look(Color, Color, Modifier);

/// The bytes so far, and the state that they leave the terminal in.
#[derive(Default)]
struct Pen {
    bytes: String,
    look: Look,
    /// The column and row after the last symbol.
    next: Option<(u16, u16)>,
    /// Terminals disagree about some widths, so after such a symbol the cursor is placed anew.
    is_sure: bool,
}

impl Pen {
    /// Unlike ratatui's diff, this always redraws the other half of a wide symbol that was written over:
    /// terminals differ in the look that they leave there.
    fn update_row(&mut self, before: &Buffer, now: &Buffer, y: u16) {
        let end = |buffer: &Buffer, x: u16| (x + buffer[(x, y)].symbol().width() as u16).min(now.area.width);
        let (mut x, mut spoilt_until) = (0, 0);
        while x < now.area.width {
            let next = end(now, x).max(x + 1);
            if x < spoilt_until || before[(x, y)] != now[(x, y)] {
                self.draw(now, x, y);
                spoilt_until = (x..next).map(|column| end(before, column)).fold(spoilt_until, u16::max);
            }
            x = next;
        }
    }

    fn draw(&mut self, buffer: &Buffer, x: u16, y: u16) {
        let is_plain = |column| buffer[(column, y)].symbol().len() == 1;
        match self.next.filter(|&(_, row)| row == y).map(|(column, _)| column) {
            Some(next) if self.is_sure && x - next <= LONGEST_GAP && (next..x).all(is_plain) => {
                (next..x).for_each(|column| self.print(&buffer[(column, y)]));
            }
            _ => self.move_to(x, y),
        }
        let cell = &buffer[(x, y)];
        self.print(cell);
        let width = cell.symbol().width();
        self.next = Some((x + width as u16, y));
        self.is_sure = width == 1 && cell.symbol().chars().count() == 1;
    }

    fn print(&mut self, cell: &Cell) {
        self.set_look(Look(cell.fg, cell.bg, cell.modifier));
        self.bytes.push_str(cell.symbol());
    }

    fn move_to(&mut self, x: u16, y: u16) {
        self.bytes += &format!("\x1b[{};{}H", y + 1, x + 1);
    }

    fn set_look(&mut self, look: Look) {
        if std::mem::replace(&mut self.look, look) == look {
            return;
        }
        let Look(foreground, background, modifier) = look;
        let code = |colour| COLOURS.iter().find(|(named, _)| *named == colour).map(|&(_, code)| code);
        let modifiers = MODIFIERS.iter().filter(|(one, _)| modifier.contains(*one)).map(|&(_, code)| code);
        let codes = modifiers.chain(code(foreground)).chain(code(background).map(|code| code + 10));
        self.bytes += &format!("\x1b[0{}m", codes.map(|code| format!(";{code}")).collect::<String>());
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use ratatui::layout::Rect;
    use ratatui::style::Style;

    use super::*;

    const FULL: Abilities = Abilities { colour: true, unicode: true };

    fn line(text: &str, style: Style, abilities: Abilities) -> Frame {
        let mut buffer = Buffer::empty(Rect::new(0, 0, 40, 1));
        buffer.set_string(0, 0, text, style);
        Frame::new(buffer, None, abilities)
    }

    fn with(variables: &[(&str, &str)]) -> Abilities {
        Abilities::from_environment(|name| Some(variables.iter().find(|pair| pair.0 == name)?.1.into()))
    }

    #[test]
    fn colours_are_plain_codes_and_no_color_keeps_modifiers() {
        let style = Style::new().fg(Color::Red).bg(Color::LightBlue).add_modifier(Modifier::BOLD);
        assert!(line("a", style, FULL).bytes_after(None).ends_with("\x1b[0;1;31;104ma\x1b[0m"));
        assert!(
            line("a", style, with(&[("NO_COLOR", "1")])).bytes_after(None).ends_with("\x1b[0;1ma\x1b[0m")
        );
    }

    #[test]
    fn the_first_locale_variable_that_is_set_decides() {
        assert!(with(&[("LANG", "de_DE.utf8@euro")]).unicode);
        assert!(with(&[("LC_CTYPE", "UTF-8"), ("LANG", "C")]).unicode);
        assert!(!with(&[("LC_ALL", "C"), ("LANG", "en_GB.UTF-8")]).unicode);
        assert!(!with(&[]).unicode);
    }

    #[test]
    fn ascii_keeps_every_column_in_place() {
        let bytes = line("┌─│█⣿…·▸✓×−≥≤●•→ Łódź e\u{301} 日本!", Style::new(), with(&[])).bytes_after(None);
        assert!(bytes.ends_with("+-|#*..>+x-><**> Lodz e ????!"), "{bytes:?}");
    }

    #[test]
    fn a_cell_cannot_send_a_control_character_or_wrap() {
        let mut buffer = Buffer::empty(Rect::new(0, 0, 2, 1));
        buffer[(0, 0)].set_symbol("\x07");
        buffer[(1, 0)].set_symbol("日");
        assert!(Frame::new(buffer, Some((9, 9)), FULL).bytes_after(None).ends_with("H?"));
    }

    #[test]
    fn changes_alone_bring_a_terminal_to_each_frame() {
        let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        let emulator = || vt100::Parser::new(3.try_into().unwrap(), 12.try_into().unwrap(), 0);
        let (mut terminal, mut shown) = (emulator(), None);
        for _ in 0..500 {
            let mut buffer = Buffer::empty(Rect::new(0, 0, 12, 3));
            for row in 0..3 {
                let mut column = 0;
                while column < 12 {
                    let text = ["a", "b ", "   ", "é", "日", "─"][random.random_range(0..6)];
                    let style =
                        if random.random_ratio(1, 5) { Style::new().reversed() } else { Style::new() };
                    column = buffer.set_stringn(column, row, text, 12, style).0.max(column + 1);
                }
            }
            let frame = Frame::new(buffer, random.random_bool(0.5).then_some((4, 1)), FULL);
            terminal.process(frame.bytes_after(shown.as_ref()).as_bytes());
            for position in frame.buffer.area.positions() {
                let (wanted, got) =
                    (&frame.buffer[position], terminal.screen().cell(position.y, position.x).unwrap());
                assert_eq!(got.contents().trim(), wanted.symbol().trim());
                assert!(
                    got.is_wide_continuation()
                        || got.inverse() == wanted.modifier.contains(Modifier::REVERSED)
                );
            }
            assert_eq!(terminal.screen().hide_cursor(), frame.cursor.is_none());
            assert!(frame.cursor.is_none() || terminal.screen().cursor_position() == (1, 4));
            assert_eq!(frame.bytes_after(Some(&frame)), "");
            shown = Some(frame);
        }
    }
}
