//! The README's picture is the real screen. `UPDATE_DOCS=1 cargo test --test app picture` redraws it.

use std::fmt::Write;

use crate::harness::Desk;

const COLUMNS: u16 = 140;
const ROWS: u16 = 26;
const CELL: (u16, u16) = (9, 18);
const MARGIN: u16 = 12;
const PAPER: &str = "#1b1e24";

/// Text colour, background and weight.
fn look(cell: &vt100::Cell) -> (&'static str, &'static str, &'static str) {
    let ink = match cell.fgcolor() {
        vt100::Color::Idx(1) => "#f28b82",
        vt100::Color::Idx(6) => "#6fd0de",
        _ if cell.dim() => "#8a919c",
        _ => "#dfe3e8",
    };
    let weight = if cell.bold() { "bold" } else { "normal" };
    if cell.inverse() { (PAPER, ink, weight) } else { (ink, PAPER, weight) }
}

fn svg(screen: &vt100::Screen) -> String {
    let (width, height) = (COLUMNS * CELL.0 + 2 * MARGIN, ROWS * CELL.1 + 2 * MARGIN);
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {width} {height}' font-size='15' \
         font-family='DejaVu Sans Mono,Menlo,Consolas,monospace'>\n\
         <rect width='{width}' height='{height}' rx='8' fill='{PAPER}'/>\n"
    );
    for row in 0..ROWS {
        let cells: Vec<_> = (0..COLUMNS).map(|column| screen.cell(row, column).unwrap()).collect();
        let (mut x, y) = (MARGIN, MARGIN + row * CELL.1);
        for run in cells.chunk_by(|a, b| look(a) == look(b)) {
            let ((ink, paper, weight), length) = (look(run[0]), run.len() as u16 * CELL.0);
            if paper != PAPER {
                writeln!(svg, "<rect x='{x}' y='{y}' width='{length}' height='{}' fill='{paper}'/>", CELL.1)
                    .unwrap();
            }
            let text: String = run.iter().map(|cell| format!("{:1}", cell.contents())).collect();
            // Viewers differ in what they do with spaces at either end.
            let [before, inked] = [text.len() - text.trim_start().len(), text.trim().chars().count()]
                .map(|cells| cells as u16 * CELL.0);
            if inked > 0 {
                let text = text.trim().replace('&', "&amp;").replace('<', "&lt;").replace(' ', "\u{a0}");
                let place = format!("x='{}' y='{}' textLength='{inked}'", x + before, y + CELL.1 - 4);
                writeln!(svg, "<text {place} fill='{ink}' font-weight='{weight}'>{text}</text>").unwrap();
            }
            x += length;
        }
    }
    svg + "</svg>\n"
}

#[test]
fn the_picture_is_the_real_screen() {
    let desk = Desk::new();
    let mut app = desk.open_with(&["demo"], COLUMNS, ROWS, &[]);
    app.wait_for("would leave");
    app.send("4j");
    app.wait_for("row 2");
    app.wait_for("If given");
    app.settle();
    let (path, picture) = (concat!(env!("CARGO_MANIFEST_DIR"), "/docs/screen.svg"), svg(app.cells()));
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(path, &picture).unwrap();
    }
    assert!(std::fs::read_to_string(path).unwrap() == picture, "run this test with UPDATE_DOCS=1");
}
