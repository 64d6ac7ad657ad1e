//! The README's picture is the real screen. `UPDATE_DOCS=1 cargo test --test app picture` redraws it.

use std::fmt::Write;

use crate::harness::TestFolders;

const COLUMNS: u16 = 140;
const ROWS: u16 = 26;
const CELL_WIDTH: u16 = 9;
const CELL_HEIGHT: u16 = 18;
/// How far the text's baseline lies below the top of its cell.
const BASELINE: u16 = 14;
const MARGIN: u16 = 12;
const BACKGROUND: &str = "#1b1e24";

#[derive(PartialEq)]
struct SvgStyle {
    colour: &'static str,
    background: &'static str,
    weight: &'static str,
}

impl SvgStyle {
    fn of(cell: &vt100::Cell) -> Self {
        let colour = match cell.fgcolor() {
            vt100::Color::Idx(1) => "#f28b82",
            vt100::Color::Idx(6) => "#6fd0de",
            _ if cell.dim() => "#8a919c",
            _ => "#dfe3e8",
        };
        let weight = if cell.bold() { "bold" } else { "normal" };
        if cell.inverse() {
            Self { colour: BACKGROUND, background: colour, weight }
        } else {
            Self { colour, background: BACKGROUND, weight }
        }
    }
}

fn width_of(cells: usize) -> u16 {
    cells as u16 * CELL_WIDTH
}

/// Writes neighbouring cells of one style, the first of which has its top left corner at `x` and `y`.
fn write_cells(svg: &mut String, cells: &[&vt100::Cell], x: u16, y: u16) {
    let SvgStyle { colour, background, weight } = SvgStyle::of(cells[0]);
    if background != BACKGROUND {
        let width = width_of(cells.len());
        writeln!(svg, "<rect x='{x}' y='{y}' width='{width}' height='{CELL_HEIGHT}' fill='{background}'/>")
            .unwrap();
    }

    // Viewers differ in what they do with spaces at either end, so those are left out.
    let text: String = cells.iter().map(|cell| format!("{:1}", cell.contents())).collect();
    let indent = width_of(text.len() - text.trim_start().len());
    let length = width_of(text.trim().chars().count());
    if length > 0 {
        let escaped = text.trim().replace('&', "&amp;").replace('<', "&lt;").replace(' ', "\u{a0}");
        let position = format!("x='{}' y='{}' textLength='{length}'", x + indent, y + BASELINE);
        writeln!(svg, "<text {position} fill='{colour}' font-weight='{weight}'>{escaped}</text>").unwrap();
    }
}

fn svg(screen: &vt100::Screen) -> String {
    let width = COLUMNS * CELL_WIDTH + 2 * MARGIN;
    let height = ROWS * CELL_HEIGHT + 2 * MARGIN;
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {width} {height}' font-size='15' \
         font-family='DejaVu Sans Mono,Menlo,Consolas,monospace'>\n\
         <rect width='{width}' height='{height}' rx='8' fill='{BACKGROUND}'/>\n"
    );
    for row in 0..ROWS {
        let cells: Vec<_> = (0..COLUMNS).map(|column| screen.cell(row, column).unwrap()).collect();
        let mut x = MARGIN;
        for same_style in cells.chunk_by(|a, b| SvgStyle::of(a) == SvgStyle::of(b)) {
            write_cells(&mut svg, same_style, x, MARGIN + row * CELL_HEIGHT);
            x += width_of(same_style.len());
        }
    }
    svg + "</svg>\n"
}

#[test]
fn the_picture_is_the_real_screen() {
    let folders = TestFolders::new();
    let mut app = folders.open_with(&["demo"], COLUMNS, ROWS, &[]);
    app.wait_for("What students got");
    app.send("jjjjjj");
    app.wait_for("The price of the short-list rule");
    app.send("4j");
    app.wait_for("row 2");
    app.wait_for("If given");
    app.wait_for_pause();

    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/screen.svg");
    let picture = svg(app.cells());
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(path, &picture).unwrap();
    }
    assert!(std::fs::read_to_string(path).unwrap() == picture, "run this test with UPDATE_DOCS=1");
}
