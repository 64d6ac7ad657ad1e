//! One painted screen, cut down to what the terminal can show.

use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::Position;
use ratatui::style::Color;
use unicode_width::UnicodeWidthStr;

use super::ascii;
use super::frame_writer::FrameWriter;
use crate::tui::terminal::environment::Capabilities;

pub struct Frame {
    buffer: Buffer,
    /// Where the text cursor is, if it is shown.
    cursor: Option<Position>,
}

impl Frame {
    pub fn new(mut buffer: Buffer, cursor: Option<Position>, capabilities: Capabilities) -> Self {
        for row in buffer.content.chunks_mut(buffer.area.width.max(1).into()) {
            for column in 0..row.len() {
                adapt_first_cell(&mut row[column..], capabilities);
            }
        }
        let cursor = cursor.filter(|&position| buffer.area.contains(position));
        Self { buffer, cursor }
    }

    /// The bytes that turn the screen from `previous` into this frame. Without a previous frame of the
    /// same size, they clear the screen first.
    pub fn bytes_after(&self, previous: Option<&Frame>) -> String {
        let mut writer = FrameWriter::default();
        match previous {
            Some(previous) if previous.buffer.area == self.buffer.area => {
                self.write_after(previous, &mut writer);
            }
            _ => {
                writer.clear_screen();
                let blank = Frame { buffer: Buffer::empty(self.buffer.area), cursor: None };
                self.write_after(&blank, &mut writer);
            }
        }
        writer.into_bytes()
    }

    fn write_after(&self, previous: &Frame, writer: &mut FrameWriter) {
        writer.write_differences(&previous.buffer, &self.buffer);
        if writer.is_empty() && previous.cursor == self.cursor {
            return;
        }
        match self.cursor {
            Some(position) => writer.show_cursor(position),
            None if previous.cursor.is_some() => writer.hide_cursor(),
            None => {}
        }
    }
}

/// Makes the first cell of the rest of a row safe to send: it holds no control character, ends within
/// the row, and asks nothing of the terminal that it cannot do.
fn adapt_first_cell(rest_of_row: &mut [Cell], capabilities: Capabilities) {
    let Some((cell, cells_after)) = rest_of_row.split_first_mut() else { return };
    if !capabilities.colour {
        cell.fg = Color::Reset;
        cell.bg = Color::Reset;
    }
    let is_printable_ascii = matches!(cell.symbol().as_bytes(), [b' '..=b'~']);
    if is_printable_ascii {
        return;
    }

    let width = cell.symbol().width();
    if cell.symbol().contains(char::is_control) {
        cell.set_char('?');
    } else if width == 0 || width > cells_after.len() + 1 {
        cell.set_char(' ');
    } else if !capabilities.unicode {
        let nearest = ascii::nearest(cell.symbol());
        cell.set_char(nearest);
        for covered in &mut cells_after[..width - 1] {
            *covered = cell.clone();
            covered.set_char(if nearest == '?' { '?' } else { ' ' });
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_chacha::ChaCha8Rng;
    use ratatui::layout::Rect;
    use ratatui::style::{Modifier, Style};

    use super::*;

    const FULL: Capabilities = Capabilities { colour: true, unicode: true };

    /// The bytes that draw one line of text on a cleared screen.
    fn bytes_of_line(text: &str, style: Style, capabilities: Capabilities) -> String {
        let mut buffer = Buffer::empty(Rect::new(0, 0, 40, 1));
        buffer.set_string(0, 0, text, style);
        Frame::new(buffer, None, capabilities).bytes_after(None)
    }

    #[test]
    fn colours_are_plain_codes_and_no_color_keeps_modifiers() {
        let style = Style::new().fg(Color::Red).bg(Color::LightBlue).add_modifier(Modifier::BOLD);
        let no_colour = Capabilities::from_variables(&[("NO_COLOR", "1")]);
        assert!(bytes_of_line("a", style, FULL).ends_with("\x1b[0;1;31;104ma\x1b[0m"));
        assert!(bytes_of_line("a", style, no_colour).ends_with("\x1b[0;1ma\x1b[0m"));
    }

    #[test]
    fn ascii_keeps_every_column_in_place() {
        let no_unicode = Capabilities::from_variables(&[]);
        let bytes = bytes_of_line("┌─│█⣿…·▸✓×−≥≤●•→ Łódź e\u{301} 日本!", Style::new(), no_unicode);
        assert!(bytes.ends_with("+-|#*..>+x-><**> Lodz e ????!"), "{bytes:?}");
    }

    #[test]
    fn a_cell_cannot_send_a_control_character_or_wrap() {
        let mut buffer = Buffer::empty(Rect::new(0, 0, 2, 1));
        buffer[(0, 0)].set_symbol("\x07");
        buffer[(1, 0)].set_symbol("日");
        assert!(Frame::new(buffer, Some(Position::new(9, 9)), FULL).bytes_after(None).ends_with("H?"));
    }

    fn random_frame(random: &mut ChaCha8Rng) -> Frame {
        let mut buffer = Buffer::empty(Rect::new(0, 0, 12, 3));
        for y in 0..3 {
            let mut x = 0;
            while x < 12 {
                let text = ["a", "b ", "   ", "é", "日", "─"][random.random_range(0..6)];
                let style = if random.random_ratio(1, 5) { Style::new().reversed() } else { Style::new() };
                let (end, _) = buffer.set_stringn(x, y, text, 12, style);
                x = end.max(x + 1);
            }
        }
        Frame::new(buffer, random.random_bool(0.5).then_some(Position::new(4, 1)), FULL)
    }

    fn assert_shows(screen: &vt100::Screen, frame: &Frame) {
        for position in frame.buffer.area.positions() {
            let wanted = &frame.buffer[position];
            let got = screen.cell(position.y, position.x).unwrap();
            assert_eq!(got.contents().trim(), wanted.symbol().trim());
            assert!(
                got.is_wide_continuation() || got.inverse() == wanted.modifier.contains(Modifier::REVERSED)
            );
        }
        assert_eq!(screen.hide_cursor(), frame.cursor.is_none());
        assert!(frame.cursor.is_none() || screen.cursor_position() == (1, 4));
    }

    #[test]
    fn changes_alone_bring_a_terminal_to_each_frame() {
        let mut random = ChaCha8Rng::seed_from_u64(1);
        let mut emulator = vt100::Parser::new(3.try_into().unwrap(), 12.try_into().unwrap(), 0);
        let mut previous = None;
        for _ in 0..500 {
            let frame = random_frame(&mut random);
            emulator.process(frame.bytes_after(previous.as_ref()).as_bytes());
            assert_shows(emulator.screen(), &frame);
            assert_eq!(frame.bytes_after(Some(&frame)), "");
            previous = Some(frame);
        }
    }
}
