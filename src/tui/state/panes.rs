//! The middle of the screen: the tabs, the overlays that cover them, and the detail of the selected row.

use std::collections::BTreeSet;
use std::sync::Arc;

use ratatui::layout::Rect;

use super::tab::Tab;
use crate::base::error::Subject;
use crate::report::{Doc, Link};
use crate::tui::widgets::{DocumentPane, MemberFilter, Movement, Pane, SearchableTable, TablePane};

/// How far a page key moves until a pane has been drawn.
const FIRST_ROWS_PER_PAGE: usize = 10;

#[derive(PartialEq)]
pub enum OverlayKind {
    /// The keys. It says nothing about the result, so it outlives every solve.
    Help,
    /// The detail of a student, place or group. It is worked out again for each new result.
    DetailOf(Link),
    /// Anything else. A new result closes it.
    AboutResult,
}

/// A pane over the tabs. Esc closes it.
struct Overlay {
    pane: Pane,
    kind: OverlayKind,
}

impl Overlay {
    fn is_detail(&self) -> bool {
        matches!(self.kind, OverlayKind::DetailOf(_))
    }
}

/// The detail that was last worked out.
struct CachedDetail {
    subject: Link,
    doc: Doc,
}

/// How much room the detail beside or below a table gets.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum DetailSize {
    #[default]
    Small,
    Large,
    Folded,
}

pub struct Panes {
    tabs: [Pane; Tab::COUNT],
    current_tab: Tab,
    /// The tabs that links were followed from, for Esc to return to.
    earlier_tabs: Vec<Tab>,
    /// The last one is on top.
    overlays: Vec<Overlay>,
    detail: Option<CachedDetail>,
    /// Whether the Compare tab is filled, or being filled, for the current result.
    pub is_comparison_started: bool,
    /// How far a page key moves. Drawing keeps it up to date.
    pub rows_per_page: usize,
    /// Where the name of each tab was drawn.
    pub tab_areas: Vec<(Rect, Tab)>,
    pub detail_size: DetailSize,
    /// The students and places whose rows are marked, in any table.
    pub marked: BTreeSet<Subject>,
}

impl Default for Panes {
    fn default() -> Self {
        Self {
            tabs: std::array::from_fn(|position| empty_pane(Tab::at(position))),
            current_tab: Tab::SUMMARY,
            earlier_tabs: Vec::new(),
            overlays: Vec::new(),
            detail: None,
            is_comparison_started: false,
            rows_per_page: FIRST_ROWS_PER_PAGE,
            tab_areas: Vec::new(),
            detail_size: DetailSize::default(),
            marked: BTreeSet::new(),
        }
    }
}

fn empty_pane(tab: Tab) -> Pane {
    if tab.is_document() {
        Pane::Document(DocumentPane::new(Doc::default()))
    } else {
        Pane::Table(TablePane::default())
    }
}

/// What is in view.
impl Panes {
    pub fn visible(&self) -> &Pane {
        match self.overlays.last() {
            Some(overlay) => &overlay.pane,
            None => self.tab(self.current_tab),
        }
    }

    pub fn visible_mut(&mut self) -> &mut Pane {
        match self.overlays.last_mut() {
            Some(overlay) => &mut overlay.pane,
            None => &mut self.tabs[self.current_tab.position()],
        }
    }

    /// What keys such as pin apply to: the subject of an open detail, or else what the cursor is on.
    pub fn subject(&self) -> Link {
        match self.top_overlay() {
            Some(OverlayKind::DetailOf(subject)) => subject.clone(),
            _ => self.visible().selected_link(),
        }
    }

    pub fn move_cursor(&mut self, movement: Movement) {
        let rows_per_page = self.rows_per_page;
        self.visible_mut().move_cursor(movement, rows_per_page);
    }

    /// Does nothing unless a table is in view.
    pub fn set_filter(&mut self, filter: &str) {
        if let Some(table) = self.visible_mut().as_table_mut() {
            table.set_filter(filter);
        }
    }

    /// Undoes one step of browsing: a typed filter, the marks, an overlay, or a followed link.
    pub fn go_back(&mut self) {
        if let Some(table) = self.visible_mut().as_table_mut().filter(|table| !table.filter().is_empty()) {
            return table.set_filter("");
        }
        if self.overlays.is_empty() && !std::mem::take(&mut self.marked).is_empty() {
            return;
        }
        if let Some(table) = self.visible_mut().as_table_mut().filter(|table| table.members().is_some()) {
            table.show_only(None);
        }
        if self.overlays.pop().is_none() {
            self.current_tab = self.earlier_tabs.pop().unwrap_or(self.current_tab);
        }
    }
}

/// The tabs.
impl Panes {
    pub fn tab(&self, tab: Tab) -> &Pane {
        &self.tabs[tab.position()]
    }

    pub fn current_tab(&self) -> Tab {
        self.current_tab
    }

    /// The current tab, unless an overlay covers it.
    pub fn visible_tab(&self) -> Option<Tab> {
        self.overlays.is_empty().then_some(self.current_tab)
    }

    pub fn go_to(&mut self, tab: Tab) {
        self.overlays.clear();
        self.earlier_tabs.clear();
        self.current_tab = tab;
    }

    /// Goes to a tab so that Esc comes back. Returns its table.
    pub fn follow_to(&mut self, tab: Tab) -> Option<&mut TablePane> {
        self.overlays.clear();
        self.earlier_tabs.push(self.current_tab);
        self.current_tab = tab;
        self.visible_mut().as_table_mut()
    }

    pub fn replace_document(&mut self, tab: Tab, doc: Doc) {
        if let Pane::Document(document) = &mut self.tabs[tab.position()] {
            document.replace_doc(doc);
        }
    }

    pub fn is_comparison_blank(&self) -> bool {
        matches!(self.tab(Tab::COMPARE), Pane::Document(document) if document.is_blank())
    }

    /// Fills the tabs with a new result. `members_of` gives the students of a place or group in it.
    pub fn show_result(
        &mut self,
        tables: Vec<Arc<SearchableTable>>,
        summary: Doc,
        members_of: impl Fn(&Link) -> Option<MemberFilter>,
    ) {
        let mut tables = tables.into_iter();
        for pane in self.tabs.iter_mut().filter_map(Pane::as_table_mut) {
            let members = pane.members().and_then(|members| members_of(&members.link));
            pane.replace_table(tables.next().unwrap_or_default(), members);
        }
        self.replace_document(Tab::SUMMARY, summary);
        self.replace_document(Tab::COMPARE, Doc::titled("Compare"));

        self.overlays.retain(|overlay| overlay.kind != OverlayKind::AboutResult);
        self.detail = None;
        self.is_comparison_started = false;
    }

    /// Drops all that names a student or a place by index, which after a reload may be another's.
    pub fn forget_indices(&mut self) {
        self.marked.clear();
        self.overlays.retain(|overlay| overlay.kind == OverlayKind::Help);
        for pane in self.tabs.iter_mut().filter_map(Pane::as_table_mut) {
            pane.forget_members();
        }
    }
}

/// The overlays.
impl Panes {
    pub fn has_overlay(&self) -> bool {
        !self.overlays.is_empty()
    }

    pub fn top_overlay(&self) -> Option<&OverlayKind> {
        self.overlays.last().map(|overlay| &overlay.kind)
    }

    pub fn push_overlay(&mut self, kind: OverlayKind, doc: Doc) {
        self.overlays.push(Overlay { pane: Pane::Document(DocumentPane::new(doc)), kind });
    }

    pub fn close_top_overlay(&mut self) {
        self.overlays.pop();
    }

    pub fn close_overlays_except_details(&mut self) {
        self.overlays.retain(Overlay::is_detail);
    }

    /// Shows a pane about the result, in place of all overlays.
    pub fn replace_overlays(&mut self, pane: Pane) {
        self.overlays = vec![Overlay { pane, kind: OverlayKind::AboutResult }];
    }
}

/// The detail.
impl Panes {
    /// The detail of the selected row, if a table is in view.
    pub fn detail_of_row(&self) -> Option<&Doc> {
        let pane = self.visible().as_table()?;
        let row = pane.selected_row()?;
        if pane.table().has_own_details() {
            pane.table().own_detail(row)
        } else {
            self.detail.as_ref().map(|detail| &detail.doc)
        }
    }

    /// Whether the screen shows a detail that has to be worked out for `subject()`.
    pub fn needs_detail(&self) -> bool {
        match self.visible() {
            Pane::Table(pane) => !pane.table().has_own_details(),
            Pane::Document(_) => self.overlays.last().is_some_and(Overlay::is_detail),
        }
    }

    pub fn has_detail_of(&self, subject: &Link) -> bool {
        self.detail.as_ref().is_some_and(|detail| detail.subject == *subject)
    }

    pub fn set_detail(&mut self, subject: Link, doc: Doc) {
        for overlay in &mut self.overlays {
            if matches!(&overlay.kind, OverlayKind::DetailOf(own) if *own == subject)
                && let Pane::Document(document) = &mut overlay.pane
            {
                document.replace_doc(doc.clone());
            }
        }
        self.detail = Some(CachedDetail { subject, doc });
    }

    /// The detail is then worked out again before the next frame.
    pub fn forget_detail(&mut self) {
        self.detail = None;
    }
}
