//! A list to choose one item from: with the cursor, by its digit, or by searching.

use std::time::{Duration, Instant};

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use super::cursor::{self, RowsOnScreen};
use super::window::DialogWindow;
use crate::base::text::fold;
use crate::report::Tone;
use crate::settings::keys::{self, Keymap};
use crate::tui::draw::paint::{self, RowWriter, SELECTED, style};
use crate::tui::state::{AfterKey, AppState, Dialog, KeyHint};
use crate::tui::widgets::TextInput;

/// The columns of a row that hold neither label nor note: the arrow, the digit and the gaps.
const ROW_OVERHEAD: usize = 6;

/// A digit that no other follows within this time is a choice, and not the start of an ID.
const DIGIT_PAUSE: Duration = Duration::from_millis(700);

type FindItems<T> = Box<dyn Fn(&str) -> Vec<PickerItem<T>>>;
type MenuAction = Box<dyn Fn(&mut AppState)>;
type OnItem<T> = Box<dyn Fn(&mut AppState, &T)>;

/// One row of a picker, and the value that it stands for.
pub struct PickerItem<T> {
    value: T,
    label: String,
    note: String,
    /// The key that chooses it at once.
    digit: Option<u32>,
}

/// An item whose value is what it does.
pub type MenuItem = PickerItem<MenuAction>;

impl<T> PickerItem<T> {
    pub fn new(value: T, label: impl Into<String>, note: impl Into<String>) -> Self {
        Self { value, label: label.into(), note: note.into(), digit: None }
    }

    /// A number above 9 is no key, and is ignored.
    pub fn with_digit(self, number: u32) -> Self {
        Self { digit: (number <= 9).then_some(number), ..self }
    }

    fn has_words(&self, folded_query: &str) -> bool {
        let text = fold(&format!("{} {}", self.label, self.note));
        folded_query.split_whitespace().all(|word| text.contains(word))
    }
}

impl MenuItem {
    pub fn action(
        label: impl Into<String>,
        note: impl Into<String>,
        run: impl Fn(&mut AppState) + 'static,
    ) -> Self {
        Self::new(Box::new(run), label, note)
    }
}

/// A further key, which closes the picker and acts on the selected item.
struct PickerShortcut<T> {
    key: &'static str,
    hint: &'static str,
    run: OnItem<T>,
}

pub struct Picker<T> {
    title: String,
    intro: String,
    items: Vec<PickerItem<T>>,
    /// The positions of the items that the search finds.
    matching: Vec<usize>,
    /// A position in `matching`.
    cursor: usize,
    /// `None` in a picker without a search, where letters move the cursor.
    query: Option<TextInput>,
    /// Whether `/` was pressed, after which digits are part of the search too.
    is_search_explicit: bool,
    /// A digit that may yet become the start of an ID, and when it no longer can.
    lone_digit: Option<(String, Instant)>,
    /// Gives the items for each search, where they are too many to list.
    find: Option<FindItems<T>>,
    rows_on_screen: RowsOnScreen,
    on_choose: OnItem<T>,
    shortcuts: Vec<PickerShortcut<T>>,
    on_cancel: Option<MenuAction>,
}

impl Picker<MenuAction> {
    /// A few things to do, without a search.
    pub fn menu(title: impl Into<String>, items: Vec<MenuItem>) -> Self {
        Self::new(title, items, |state, run| run(state)).without_search()
    }
}

/// Setting a picker up.
impl<T> Picker<T> {
    pub fn new(
        title: impl Into<String>,
        items: Vec<PickerItem<T>>,
        on_choose: impl Fn(&mut AppState, &T) + 'static,
    ) -> Self {
        Self {
            title: title.into(),
            intro: String::new(),
            matching: (0..items.len()).collect(),
            items,
            cursor: 0,
            query: Some(TextInput::default()),
            is_search_explicit: false,
            lone_digit: None,
            find: None,
            rows_on_screen: RowsOnScreen::default(),
            on_choose: Box::new(on_choose),
            shortcuts: Vec::new(),
            on_cancel: None,
        }
    }

    /// A picker whose items are those that `find` gives for the search.
    pub fn finding(
        title: impl Into<String>,
        find: impl Fn(&str) -> Vec<PickerItem<T>> + 'static,
        on_choose: impl Fn(&mut AppState, &T) + 'static,
    ) -> Self {
        let picker = Self::new(title, find(""), on_choose);
        Self { find: Some(Box::new(find)), ..picker }
    }

    pub fn with_intro(self, intro: impl Into<String>) -> Self {
        Self { intro: intro.into(), ..self }
    }

    pub fn without_search(self) -> Self {
        Self { query: None, ..self }
    }

    /// Puts the cursor on the first item that is wanted.
    pub fn starting_at(self, is_wanted: impl Fn(&T) -> bool) -> Self {
        let cursor = self.items.iter().position(|item| is_wanted(&item.value)).unwrap_or(0);
        Self { cursor, ..self }
    }

    pub fn with_shortcut(
        mut self,
        key: &'static str,
        hint: &'static str,
        run: impl Fn(&mut AppState, &T) + 'static,
    ) -> Self {
        self.shortcuts.push(PickerShortcut { key, hint, run: Box::new(run) });
        self
    }

    /// What Esc does besides closing the picker.
    pub fn on_cancel(self, run: impl Fn(&mut AppState) + 'static) -> Self {
        Self { on_cancel: Some(Box::new(run)), ..self }
    }
}

/// Keys.
impl<T> Picker<T> {
    fn selected(&self) -> Option<&PickerItem<T>> {
        self.matching.get(self.cursor).map(|&position| &self.items[position])
    }

    fn query_text(&self) -> &str {
        self.query.as_ref().map_or("", TextInput::text)
    }

    fn do_digits_choose(&self) -> bool {
        !self.is_search_explicit
            && self.query_text().is_empty()
            && self.items.iter().any(|item| item.digit.is_some())
    }

    /// The position of the item that this key stands for.
    fn item_with_digit(&self, key: &str) -> Option<usize> {
        let digit = key.parse().ok().filter(|_| self.do_digits_choose())?;
        self.items.iter().position(|item| item.digit == Some(digit))
    }

    fn choose(&self, state: &mut AppState, after: AfterKey) -> AfterKey {
        let Some(item) = self.selected() else { return AfterKey::StayOpen };
        (self.on_choose)(state, &item.value);
        after
    }

    /// The digit has put the cursor on its item. What comes next decides what it meant.
    fn handle_key_after_digit(&mut self, state: &mut AppState, digit: &str, key: &str) -> AfterKey {
        match key {
            "esc" => AfterKey::Close,
            "backspace" => AfterKey::StayOpen,
            "enter" => self.choose(state, AfterKey::Close),
            _ if key.parse::<u8>().is_ok() => {
                self.query = Some(TextInput::new(&format!("{digit}{key}")));
                self.search();
                AfterKey::StayOpen
            }
            _ => self.choose(state, AfterKey::CloseAndPassOn),
        }
    }

    fn shortcut(&self, key: &str) -> Option<&PickerShortcut<T>> {
        self.shortcuts.iter().find(|shortcut| shortcut.key == key)
    }

    fn move_or_type(&mut self, key: &str) {
        let rows =
            if self.query.is_some() { cursor::rows_moved_while_typing(key) } else { cursor::rows_moved(key) };
        if let Some(rows) = rows {
            self.cursor = cursor::moved(self.cursor, rows, self.matching.len());
            return;
        }

        let Some(query) = &mut self.query else { return };
        if key == "/" && query.text().is_empty() {
            self.is_search_explicit = true;
        } else if query.handle_key(key) {
            self.search();
        }
    }

    /// An item whose label is exactly the query gets the cursor, and so does one whose note begins with it as an ID.
    fn search(&mut self) {
        if let Some(find) = &self.find {
            self.items = find(self.query_text().trim());
            self.matching = (0..self.items.len()).collect();
            self.cursor = 0;
            return;
        }
        let query = fold(self.query_text().trim());
        self.matching =
            (0..self.items.len()).filter(|&position| self.items[position].has_words(&query)).collect();
        let is_exact = |item: &PickerItem<T>| {
            fold(&item.label) == query || item.note.split_once("  ").is_some_and(|(id, _)| fold(id) == query)
        };
        self.cursor = self.matching.iter().position(|&position| is_exact(&self.items[position])).unwrap_or(0);
    }
}

/// Drawing.
impl<T> Picker<T> {
    fn draw_items(&self, buffer: &mut Buffer, area: Rect, height: usize) {
        let top = cursor::first_row_in_view(self.cursor, self.matching.len(), height);
        self.rows_on_screen.note(area, top, height);
        let in_view: Vec<_> =
            self.matching.iter().skip(top).take(height).map(|&item| &self.items[item]).collect();

        // The labels get what the notes leave, but at least half of the room.
        let widest_label = in_view.iter().map(|item| paint::width(&item.label)).max().unwrap_or(0);
        let widest_note = in_view.iter().map(|item| paint::width(&item.note)).max().unwrap_or(0);
        let room = usize::from(area.width).saturating_sub(ROW_OVERHEAD);
        let label_width = widest_label.min(room.saturating_sub(widest_note).max(room / 2));

        for (row, item) in in_view.into_iter().enumerate() {
            let is_selected = top + row == self.cursor;
            let label_style = if is_selected { SELECTED } else { style(Tone::Plain) };
            let note_style = if is_selected { SELECTED } else { style(Tone::Quiet) };
            let arrow = if is_selected { '▸' } else { ' ' };
            let digit = match item.digit {
                Some(digit) if self.do_digits_choose() => digit.to_string(),
                _ => " ".into(),
            };

            let mut writer = RowWriter::at(buffer, area, row);
            writer.text(&format!("{arrow} {digit} "), label_style);
            if item.note.is_empty() {
                writer.rest(&item.label, label_style);
            } else {
                writer.cell(&item.label, label_width, label_style).text("  ", label_style);
                writer.rest(&item.note, note_style);
            }
        }
    }
}

impl<T> Dialog for Picker<T> {
    fn handle_key(&mut self, state: &mut AppState, key: &str) -> AfterKey {
        if let Some((digit, _)) = self.lone_digit.take() {
            return self.handle_key_after_digit(state, &digit, key);
        }
        if let Some(position) = self.item_with_digit(key) {
            self.cursor = position;
            if self.query.is_none() {
                return self.choose(state, AfterKey::Close);
            }
            self.lone_digit = Some((key.into(), Instant::now() + DIGIT_PAUSE));
            return AfterKey::StayOpen;
        }
        if key == "enter" {
            return self.choose(state, AfterKey::Close);
        }
        if let Some(shortcut) = self.shortcut(key)
            && let Some(item) = self.selected()
        {
            (shortcut.run)(state, &item.value);
            return AfterKey::Close;
        }
        if key == "esc" || (key == "q" && self.query.is_none()) {
            if let Some(on_cancel) = &self.on_cancel {
                on_cancel(state);
            }
            return AfterKey::Close;
        }
        self.move_or_type(key);
        AfterKey::StayOpen
    }

    fn paste(&mut self, text: &str) -> bool {
        if let Some(query) = &mut self.query {
            query.paste(text);
        }
        self.search();
        true
    }

    fn click(&mut self, position: Position) -> bool {
        let Some(row) = self.rows_on_screen.row_at(position).filter(|&row| row < self.matching.len()) else {
            return false;
        };
        self.lone_digit = None;
        std::mem::replace(&mut self.cursor, row) == row
    }

    fn awaited_pause(&self) -> Option<Instant> {
        self.lone_digit.as_ref().map(|&(_, pause)| pause)
    }

    fn hints(&self, _: &Keymap) -> Vec<KeyHint> {
        let mut hints = vec![KeyHint::new("↑↓", "move"), KeyHint::new("Enter", "choose")];
        if self.do_digits_choose() {
            hints.push(KeyHint::new("digit", "takes that one"));
        }
        if self.query.is_some() {
            hints.push(KeyHint::new(
                "type to",
                if self.do_digits_choose() { "find a name or ID" } else { "search" },
            ));
        }
        for shortcut in &self.shortcuts {
            hints.push(KeyHint::new(keys::label(shortcut.key), shortcut.hint));
        }
        // A picker that offers to quit is the start screen, which cannot be cancelled.
        if self.shortcut("q").is_none() {
            hints.push(KeyHint::new("Esc", "cancel"));
        }
        hints
    }

    fn draw(&self, buffer: &mut Buffer, body: Rect) -> Option<Position> {
        let mut intro = DialogWindow::wrap(&self.intro, body);
        intro.truncate(usize::from(body.height) / 3);
        // The line after the intro holds the search, or else is blank.
        let head_rows = intro.len() + usize::from(self.query.is_some() || !intro.is_empty());
        // The window keeps its size while the items come and go.
        let rows = if self.find.is_some() { body.height.into() } else { self.items.len().max(1) };
        let window = DialogWindow::draw(buffer, body, &self.title, head_rows + rows);
        paint::paragraph(buffer, window.inner, &intro, Tone::Plain);

        let list_area = paint::below(window.inner, head_rows);
        let height = usize::from(list_area.height).max(1);
        self.draw_items(buffer, list_area, height);
        if self.matching.is_empty() {
            RowWriter::at(buffer, list_area, 0).text("Nothing matches.", style(Tone::Plain));
        } else if self.matching.len() > height {
            paint::caption(buffer, window.outer, &format!("{} of {}", self.cursor + 1, self.matching.len()));
        }

        let query = self.query.as_ref()?;
        Some(
            RowWriter::at(buffer, window.inner, intro.len())
                .text("Search: ", style(Tone::Quiet))
                .input(query),
        )
    }
}
