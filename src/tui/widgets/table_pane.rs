//! A table that is being browsed: its filters, its order and its cursor.

use std::sync::Arc;

use ratatui::layout::{Position, Rect};

use super::searchable_table::{SearchableTable, TableRowIndex};
use super::sort_key::SortKey;
use crate::base::index::{IndexVec, StudentIndex, TypedIndex};
use crate::base::text::fold;
use crate::report::{Link, RowFilter};

/// The column that holds a card's penalty.
const CARD_PENALTY_COLUMN: usize = 1;

/// Limits a table of students to those of one place or group.
pub struct MemberFilter {
    /// The place or group.
    pub link: Link,
    pub name: String,
    /// In ascending order.
    pub students: Vec<StudentIndex>,
}

#[derive(Clone, Copy)]
pub struct SortOrder {
    pub column: usize,
    pub is_descending: bool,
}

/// The part of the table that is in view. Drawing keeps it up to date.
#[derive(Default)]
pub struct TableViewport {
    /// The first row, or the first line of cards.
    pub top: usize,
    /// The first of the columns that scroll.
    pub left: usize,
    /// Zero in a table without cards.
    pub cards_per_line: usize,
    /// Where each row or card was drawn, with its position among those that pass the filters.
    pub row_areas: Vec<(Rect, usize)>,
    /// Where each header was drawn, with its column.
    pub header_areas: Vec<(Rect, usize)>,
}

#[derive(Default)]
pub struct TablePane {
    table: Arc<SearchableTable>,
    filter: String,
    members: Option<MemberFilter>,
    order: Option<SortOrder>,
    /// Every row, in order.
    sorted_rows: Vec<TableRowIndex>,
    /// The rows that pass both filters, in order.
    matching_rows: Vec<TableRowIndex>,
    /// A position in `matching_rows`.
    cursor: usize,
    selected_column: usize,
    pub viewport: TableViewport,
}

impl TablePane {
    pub fn new(table: Arc<SearchableTable>) -> Self {
        let mut pane = Self::default();
        pane.replace_table(table, None);
        pane
    }

    pub fn table(&self) -> &SearchableTable {
        &self.table
    }

    pub fn shared_table(&self) -> Arc<SearchableTable> {
        Arc::clone(&self.table)
    }

    pub fn filter(&self) -> &str {
        &self.filter
    }

    pub fn members(&self) -> Option<&MemberFilter> {
        self.members.as_ref()
    }

    pub fn order(&self) -> Option<SortOrder> {
        self.order
    }

    pub fn matching_rows(&self) -> &[TableRowIndex] {
        &self.matching_rows
    }

    pub fn cursor(&self) -> usize {
        self.cursor
    }

    pub fn selected_column(&self) -> usize {
        self.selected_column
    }

    pub fn selected_row(&self) -> Option<TableRowIndex> {
        self.matching_rows.get(self.cursor).copied()
    }

    pub fn selected_link(&self) -> Link {
        self.selected_row().map_or(Link::None, |row| self.table.link(row).clone())
    }

    /// Keeps the filter and the order, and the cursor on the same row if that is still there.
    pub fn replace_table(&mut self, table: Arc<SearchableTable>, members: Option<MemberFilter>) {
        let old_row = self.selected_row();
        let old_table = std::mem::replace(&mut self.table, table);
        self.members = members;

        let column_count = self.table.columns().len();
        self.selected_column = self.selected_column.min(column_count.saturating_sub(1));
        self.order = self.order.filter(|order| order.column < column_count);
        self.sort_rows();

        if let Some(old_row) = old_row {
            self.select_named(old_table.cell(old_row, 0), old_row);
        }
    }

    /// Of several rows with this name in their first cell, takes the one nearest to `near`.
    fn select_named(&mut self, name: &str, near: TableRowIndex) {
        let named =
            self.matching_rows.iter().enumerate().filter(|&(_, &row)| self.table.cell(row, 0) == name);
        if let Some((position, _)) = named.min_by_key(|(_, row)| row.get().abs_diff(near.get())) {
            self.cursor = position;
        }
    }

    /// Puts the cursor on the row with this link, lifting any filter that hides it.
    pub fn select_link(&mut self, link: &Link) {
        if self.position_of(link).is_none() {
            self.show_only(None);
        }
        self.cursor = self.position_of(link).unwrap_or(self.cursor);
    }

    fn position_of(&self, link: &Link) -> Option<usize> {
        self.matching_rows.iter().position(|&row| self.table.link(row) == link)
    }

    pub fn move_cursor(&mut self, rows: isize) {
        let last = self.matching_rows.len().saturating_sub(1);
        self.cursor = self.cursor.saturating_add_signed(rows).min(last);
    }

    /// A click on a row selects it, and one on a header sorts by its column.
    pub fn click(&mut self, position: Position) {
        let clicked = |areas: &[(Rect, usize)]| {
            areas.iter().find(|(area, _)| area.contains(position)).map(|&(_, index)| index)
        };
        if let Some(row) = clicked(&self.viewport.row_areas) {
            self.cursor = row;
            self.move_cursor(0);
        } else if let Some(column) =
            clicked(&self.viewport.header_areas).filter(|&column| column < self.table.columns().len())
        {
            self.selected_column = column;
            self.cycle_order();
        }
    }

    /// Moves the view, and the cursor with it.
    pub fn scroll(&mut self, lines: isize) {
        self.viewport.top = self.viewport.top.saturating_add_signed(lines);
        self.move_vertically(lines);
    }

    pub fn move_vertically(&mut self, lines: isize) {
        self.move_cursor(lines * self.viewport.cards_per_line.max(1) as isize);
    }

    /// Moves between cards, or else between columns.
    pub fn move_sideways(&mut self, steps: isize) {
        if self.table.has_cards() {
            self.move_cursor(steps);
        } else {
            let last = self.table.columns().len().saturating_sub(1);
            self.selected_column = self.selected_column.saturating_add_signed(steps).min(last);
        }
    }

    /// Sorts by the selected column: ascending, then descending, then as at first. Cards have no column to
    /// select, so they go between the highest penalty first and their first order.
    pub fn cycle_order(&mut self) {
        if self.table.has_cards() {
            self.selected_column = CARD_PENALTY_COLUMN;
        }
        let column = self.selected_column;
        self.order = match self.order {
            Some(_) if self.table.has_cards() => None,
            None if self.table.has_cards() => Some(SortOrder { column, is_descending: true }),
            Some(order) if order.column == column && order.is_descending => None,
            Some(order) if order.column == column => Some(SortOrder { column, is_descending: true }),
            _ => Some(SortOrder { column, is_descending: false }),
        };
        self.sort_rows();
        self.cursor = 0;
    }

    fn sort_rows(&mut self) {
        self.sorted_rows = TableRowIndex::range(self.table.row_count()).collect();
        if let Some(SortOrder { column, is_descending }) = self.order {
            let keys: IndexVec<TableRowIndex, SortKey> = self
                .sorted_rows
                .iter()
                .map(|&row| SortKey::of(self.table.folded_cell(row, column)))
                .collect();
            self.sorted_rows.sort_by(|&a, &b| keys[a].compare(&keys[b], is_descending));
        }
        self.filter_rows();
    }

    /// Shows these students, or else all rows, and clears the typed filter.
    pub fn show_only(&mut self, members: Option<MemberFilter>) {
        self.members = members;
        self.set_filter("");
    }

    /// The rows stay as they are until the table is replaced.
    pub fn forget_members(&mut self) {
        self.members = None;
    }

    /// A row whose first cell is exactly the text gets the cursor, so "30" finds student 30 before 130.
    /// Clearing the filter keeps the cursor on its row.
    pub fn set_filter(&mut self, filter: &str) {
        let old_row = self.selected_row();
        self.filter = filter.into();
        self.filter_rows();

        let wanted = fold(filter.trim());
        let position = if wanted.is_empty() {
            self.matching_rows.iter().position(|&row| Some(row) == old_row)
        } else {
            self.matching_rows.iter().position(|&row| self.table.first_cell_is(row, &wanted))
        };
        self.cursor = position.unwrap_or(0);
    }

    fn filter_rows(&mut self) {
        let filter = RowFilter::parse(&self.filter, self.table.columns());
        let matches =
            |row| filter.matches(self.table.folded_row(row), |column| self.table.folded_cell(row, column));
        let rows = self.sorted_rows.iter().copied();
        self.matching_rows = rows.filter(|&row| self.is_member(row) && matches(row)).collect();
        self.move_cursor(0);
    }

    fn is_member(&self, row: TableRowIndex) -> bool {
        match (&self.members, self.table.link(row)) {
            (Some(members), Link::Student(student)) => members.students.binary_search(student).is_ok(),
            _ => true,
        }
    }
}
