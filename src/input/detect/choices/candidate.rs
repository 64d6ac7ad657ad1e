//! One way to read the choices of a table, and how good it is.

use crate::base::question::SettingValue;
use crate::base::text::list;
use crate::input::cells::items::split_unknown;
use crate::input::cells::values::is_no_choice;
use crate::input::detect::profile::TableProfile;
use crate::input::headers::question_and_item;
use crate::input::mapping::{ChoiceLayout, PlaceFinder};
use crate::input::role::Role;
use crate::input::sheet::Row;
use crate::settings::{Matrix, TableUse, quoted};

/// What speaks for a layout, from the least up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Support {
    /// It is possible, but only the user can confirm it.
    Doubtful,
    /// The cells name places, under headers that say nothing.
    Cells,
    /// The cells name places, under headers such as "Preferences" or "Answer 1".
    HintedCells,
    RowsPerChoice,
    /// The headers number the choices, but the cells do not name places.
    HeadersAlone,
    /// The headers name places, and the cells rank or rate them.
    Grid,
    /// The headers number the choices, and the cells name places.
    HeadersAndCells,
    Given,
}

/// What a layout finds in the scored rows.
#[derive(Clone, Copy, Debug, Default)]
pub struct Explained {
    /// The rows with at least one valid choice.
    pub rows: usize,
    pub choices: usize,
}

pub struct Candidate {
    pub layout: ChoiceLayout,
    pub support: Support,
    pub explained: Explained,
    /// Whether its cells are all numbers or ranks in words, which any question of a form may have.
    pub is_all_marks: bool,
}

impl Candidate {
    /// Without a `finder`, any text is a valid choice.
    pub fn new(
        table: &TableProfile,
        finder: Option<PlaceFinder>,
        layout: ChoiceLayout,
        support: Support,
    ) -> Self {
        let is_given = layout.columns().into_iter().any(|column| table.is_given(column));
        let explained = explained(table, finder, &layout);
        let is_all_marks = layout.place_columns().into_iter().all(|column| table.profile(column).holds_marks);
        Self { layout, support: if is_given { Support::Given } else { support }, explained, is_all_marks }
    }

    /// Whether this could as well be meant as `leader`, which has at least its support.
    pub fn rivals(&self, leader: &Self) -> bool {
        let own = self.explained.choices;
        let leading = leader.explained.choices;
        if leader.support == Support::Given || self.support == Support::Doubtful || own == 0 {
            return false;
        }
        let is_any_numbers = self.is_all_marks
            && self.support <= Support::HintedCells
            && leader.support == Support::HeadersAndCells;
        let explains_clearly_more = !is_any_numbers && own * 4 > leading * 5;
        let is_comparable = own * 2 >= leading || self.support == Support::Cells;
        explains_clearly_more || (self.support == leader.support && is_comparable)
    }

    pub fn describe(&self, table: &TableProfile) -> String {
        let headers = table.quoted(self.layout.place_columns(), 4);
        match &self.layout {
            ChoiceLayout::Ranked(_) => {
                let headers = self
                    .layout
                    .place_columns()
                    .into_iter()
                    .map(|at| format!("\"{}\"", table.short_header(at)));
                let mut shown: Vec<String> = headers.collect();
                if shown.len() > 5 {
                    shown.splice(3..shown.len() - 1, ["…".to_owned()]);
                }
                format!("Choices, best first: {}", shown.join(", "))
            }
            ChoiceLayout::List(_) => format!("All choices in one cell: {headers}"),
            ChoiceLayout::Matrix(columns, _) if table.has_header() => {
                let places = list(columns.iter().map(|column| &column.place), 3);
                let first = columns[0].column;
                match question_and_item(table.header_of(first)) {
                    Some((question, _)) => format!("\"{}\": a rank or rating for {places}", question.trim()),
                    None => {
                        format!("A rank or rating for {places}, from \"{}\" on", table.short_header(first))
                    }
                }
            }
            ChoiceLayout::Matrix(..) => format!("A rank or rating for one place in each of {headers}"),
            ChoiceLayout::RowPerChoice { marks: None, .. } => {
                format!("A row per choice under {headers}, best first")
            }
            ChoiceLayout::RowPerChoice { marks: Some((marks, kind)), .. } => {
                let best = if *kind == Matrix::Ranks { "1" } else { "the highest" };
                format!(
                    "A row per choice under {headers}, where {best} under \"{}\" is best",
                    table.header_of(*marks)
                )
            }
        }
    }
}

pub fn explained(table: &TableProfile, finder: Option<PlaceFinder>, layout: &ChoiceLayout) -> Explained {
    let columns = layout.place_columns();
    let is_valid = |text: &str| match finder {
        Some(finder) => !text.is_empty() && finder.find(text).is_some(),
        None => !is_no_choice(text),
    };
    let choices_in = |row: Row| {
        let cells = columns.iter().map(|&column| table.cell(row, column)).filter(|cell| !cell.is_empty());
        match layout {
            ChoiceLayout::Matrix(..) => cells.filter(|cell| *cell != "0").count(),
            ChoiceLayout::List(_) => {
                let items = cells
                    .flat_map(|cell| finder.map_or_else(|| split_unknown(cell), |finder| finder.split(cell)));
                items.filter(|item| is_valid(item)).count()
            }
            _ => cells.filter(|cell| is_valid(cell)).count(),
        }
    };
    let mut explained = Explained::default();
    for &row in &table.scored_rows {
        let choices = choices_in(row);
        explained.rows += usize::from(choices > 0);
        explained.choices += choices;
    }
    explained
}

/// The settings that make a table have this layout.
pub fn layout_settings(table: &TableProfile, layout: &ChoiceLayout) -> Vec<SettingValue> {
    let mut settings = Vec::new();
    match layout {
        ChoiceLayout::Ranked(ranks) => {
            for (columns, rank) in ranks.iter().zip(1..) {
                settings.extend(
                    columns.iter().map(|&column| table.set_column(column, &format!("choice {rank}"))),
                );
            }
        }
        ChoiceLayout::List(column) => settings.push(table.set_column(*column, Role::ChoiceList.name())),
        ChoiceLayout::Matrix(columns, _) => {
            // Every table without a header has a column "B".
            let file = if table.has_header() { String::new() } else { format!("{}: ", table.name) };
            let headers: Vec<String> = columns
                .iter()
                .map(|column| quoted(&format!("{file}{}", table.header_of(column.column))))
                .collect();
            settings.push(SettingValue::new("columns.place-column", format!("[{}]", headers.join(","))));
        }
        ChoiceLayout::RowPerChoice { place, marks } => {
            // With a column of places, the table could be taken for the list of them.
            settings.push(table.set_use(TableUse::Students));
            settings.push(table.set_column(*place, Role::Place.name()));
            if let Some((column, kind)) = *marks {
                let role = if kind == Matrix::Ranks { Role::Rank } else { Role::Rating };
                settings.push(table.set_column(column, role.name()));
            }
        }
    }
    settings
}
