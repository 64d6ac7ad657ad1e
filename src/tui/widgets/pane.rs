//! What fills the middle of the screen, a table or a document, and how its cursor moves.

use ratatui::layout::Position;

use super::document_pane::DocumentPane;
use super::table_pane::TablePane;
use crate::report::Link;

const LINES_PER_NOTCH: isize = 3;

#[derive(Clone, Copy)]
pub enum Movement {
    Down,
    Up,
    Left,
    Right,
    PageDown,
    PageUp,
    First,
    Last,
}

pub enum Pane {
    Table(TablePane),
    Document(DocumentPane),
}

impl Pane {
    pub fn as_table(&self) -> Option<&TablePane> {
        match self {
            Pane::Table(table) => Some(table),
            Pane::Document(_) => None,
        }
    }

    pub fn as_table_mut(&mut self) -> Option<&mut TablePane> {
        match self {
            Pane::Table(table) => Some(table),
            Pane::Document(_) => None,
        }
    }

    pub fn is_table(&self) -> bool {
        self.as_table().is_some()
    }

    /// What the cursor is on.
    pub fn selected_link(&self) -> Link {
        match self {
            Pane::Table(table) => table.selected_link(),
            Pane::Document(document) => document.selected_link(),
        }
    }

    pub fn click(&mut self, position: Position) {
        match self {
            Pane::Table(table) => table.click(position),
            Pane::Document(document) => document.click(position),
        }
    }

    /// For the wheel of the mouse.
    pub fn scroll(&mut self, notches: isize) {
        match self {
            Pane::Table(table) if table.table().has_cards() => table.scroll(notches),
            Pane::Table(table) => table.scroll(notches * LINES_PER_NOTCH),
            Pane::Document(document) => document.scroll(notches * LINES_PER_NOTCH),
        }
    }

    pub fn move_cursor(&mut self, movement: Movement, rows_per_page: usize) {
        let page = rows_per_page.max(1) as isize;
        match self {
            Pane::Table(table) => match movement {
                Movement::Down => table.move_vertically(1),
                Movement::Up => table.move_vertically(-1),
                Movement::Left => table.move_sideways(-1),
                Movement::Right => table.move_sideways(1),
                Movement::PageDown => table.move_cursor(page),
                Movement::PageUp => table.move_cursor(-page),
                Movement::First => table.move_cursor(isize::MIN),
                Movement::Last => table.move_cursor(isize::MAX),
            },
            Pane::Document(document) => match movement {
                Movement::Down => document.move_vertically(1),
                Movement::Up => document.move_vertically(-1),
                Movement::Left => document.move_sideways(-1),
                Movement::Right => document.move_sideways(1),
                Movement::PageDown => document.scroll(page),
                Movement::PageUp => document.scroll(-page),
                Movement::First => document.go_to_start(),
                Movement::Last => document.go_to_end(),
            },
        }
    }
}
