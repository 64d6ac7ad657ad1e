//! Lays a `Doc` out as lines of printable text, for the app and the command line alike.

use unicode_width::UnicodeWidthStr;

use super::doc::Block;
use super::{Bar, Doc, Link, Series, Tone};
use crate::base::text::{decimal, fit, printable, wrap};

const NARROWEST: usize = 12;
/// For prose that goes to a file or a pipe.
const PAGE_WIDTH: usize = 100;
const LONGEST_BAR: usize = 60;
const NARROWEST_TEXT: usize = 16;
const CHART_ROWS: usize = 10;

#[derive(Clone, Debug, PartialEq)]
pub struct Span {
    pub text: String,
    pub tone: Tone,
    pub link: Link,
}

pub type Line = Vec<Span>;

fn span(text: impl Into<String>, tone: Tone) -> Span {
    Span { text: text.into(), tone, link: Link::None }
}

fn widest<'a>(texts: impl Iterator<Item = &'a String>) -> usize {
    texts.map(|text| printable(text).width()).max().unwrap_or(0)
}

impl Doc {
    pub fn lines(&self, width: usize) -> Vec<Line> {
        self.laid_out(width.max(NARROWEST), width.max(NARROWEST))
    }

    fn laid_out(&self, width: usize, table_width: usize) -> Vec<Line> {
        let mut lines = Vec::new();
        for block in &self.blocks {
            match block {
                Block::Heading(text) => {
                    lines.extend((!lines.is_empty()).then(Line::new));
                    lines.extend(wrap(text, width).into_iter().map(|text| vec![span(text, Tone::Strong)]));
                }
                Block::Text { text, tone, indent, link } => {
                    let mut link = link.clone();
                    for text in wrap(text, width - indent) {
                        let text = Span { text, tone: *tone, link: std::mem::take(&mut link) };
                        lines.push(vec![span(" ".repeat(*indent), Tone::Plain), text]);
                    }
                }
                Block::Pairs(pairs) => pair_lines(pairs, width, &mut lines),
                Block::Table { header, rows } => table_lines(header, rows, table_width, &mut lines),
                Block::Bars { bars, left_out } => {
                    bar_lines(bars, width, &mut lines);
                    lines.extend(
                        (*left_out > 0).then(|| vec![span(format!("and {left_out} more"), Tone::Quiet)]),
                    );
                }
                Block::Chart(series) => chart_lines(series, width, &mut lines),
            }
        }
        lines
    }

    pub fn plain(&self, width: usize) -> String {
        joined(self.lines(width))
    }

    /// For a file or a pipe: no cell of a table is cut.
    pub fn unabridged(&self) -> String {
        joined(self.laid_out(PAGE_WIDTH, u32::MAX as usize / 2))
    }
}

fn joined(lines: Vec<Line>) -> String {
    let text =
        |line: Line| line.into_iter().map(|span| span.text).collect::<String>().trim_end().to_owned() + "\n";
    lines.into_iter().map(text).collect()
}

fn pair_lines(pairs: &[(String, String)], width: usize, lines: &mut Vec<Line>) {
    let labels = widest(pairs.iter().map(|(label, _)| label)).min(width / 2 - 2);
    for (label, value) in pairs {
        for (line, text) in wrap(value, width - labels - 2).into_iter().enumerate() {
            let label = fit(if line == 0 { label } else { "" }, labels, false);
            lines.push(vec![span(label + "  ", Tone::Quiet), span(text, Tone::Plain)]);
        }
    }
}

fn table_lines(header: &[String], rows: &[Vec<(String, Link)>], width: usize, lines: &mut Vec<Line>) {
    let cells = |column: usize| rows.iter().filter_map(move |row| Some(&row.get(column)?.0));
    let is_figure = |cell: &String| cell.chars().all(|c| c.is_ascii_digit() || "+-.%/*<≤≥ ".contains(c));
    let right: Vec<bool> =
        (0..header.len()).map(|column| column > 0 && cells(column).all(is_figure)).collect();
    let mut widths: Vec<usize> =
        (0..header.len()).map(|column| widest(cells(column).chain([&header[column]])).min(width)).collect();
    // Text gives way first; then the last columns go, since a cut figure would mislead.
    let least =
        |column: usize, wanted: usize| if right[column] { wanted } else { wanted.min(NARROWEST_TEXT) };
    let needed = |widths: &[usize]| (0..widths.len()).map(|at| least(at, widths[at]) + 2).sum::<usize>();
    while widths.len() > 1 && needed(&widths) > width + 2 {
        widths.pop();
    }
    while widths.iter().map(|width| width + 2).sum::<usize>() > width + 2 {
        let text = (0..widths.len()).filter(|&column| !right[column]);
        let Some(widest) = text.max_by_key(|&column| widths[column]) else { break };
        widths[widest] -= 1;
    }
    let mut push = |cells: &mut dyn Iterator<Item = (&String, Link)>, tone: Tone| {
        let spans = cells.zip(&widths).enumerate().flat_map(|(column, ((text, link), &width))| {
            [
                span(if column > 0 { "  " } else { "" }, tone),
                Span { text: fit(text, width, right[column]), tone, link },
            ]
        });
        lines.push(spans.collect());
    };
    push(&mut header.iter().map(|name| (name, Link::None)), Tone::Quiet);
    rows.iter().for_each(|row| push(&mut row.iter().map(|(text, link)| (text, link.clone())), Tone::Plain));
}

fn bar_lines(bars: &[Bar], width: usize, lines: &mut Vec<Line>) {
    let labels = widest(bars.iter().map(|bar| &bar.label)).min(width / 3);
    let notes = widest(bars.iter().map(|bar| &bar.note));
    let room = width.saturating_sub(labels + notes + 4).min(LONGEST_BAR);
    let most = bars.iter().map(|bar| bar.value).fold(f64::MIN_POSITIVE, f64::max);
    for bar in bars {
        let length =
            ((bar.value / most * room as f64).round() as usize).max(usize::from(bar.value > 0.0)).min(room);
        let text = format!("{}  {}  ", fit(&bar.label, labels, false), fit(&bar.note, notes, true));
        lines.push(vec![span(text, Tone::Plain), span("▇".repeat(length), bar.tone)]);
    }
}

/// Time runs on a logarithmic scale: the methods differ by orders of magnitude.
fn chart_lines(series: &[Series], width: usize, lines: &mut Vec<Line>) {
    const FIRST_SECOND: f64 = 1e-4;
    let points = || series.iter().flat_map(|series| &series.points);
    let (low, high) =
        points().fold((f64::MAX, f64::MIN), |(low, high), point| (low.min(point.1), high.max(point.1)));
    if low > high {
        return;
    }
    let last_second = points().map(|point| point.0).fold(FIRST_SECOND * 10.0, f64::max);
    let margin = decimal(high, 0).len();
    let columns = width.saturating_sub(margin + 2).clamp(1, 100);
    let share =
        |seconds: f64| (seconds.max(FIRST_SECOND) / FIRST_SECOND).ln() / (last_second / FIRST_SECOND).ln();
    let column = |seconds: f64| ((share(seconds) * (columns - 1) as f64) as usize).min(columns - 1);
    let row = |value: f64| {
        (((high - value) / (high - low).max(1e-9) * (CHART_ROWS - 1) as f64).round() as usize)
            .min(CHART_ROWS - 1)
    };
    let mut canvas = vec![vec![' '; columns]; CHART_ROWS];
    for step in series.iter().flat_map(|series| series.points.windows(2)) {
        (column(step[0].0)..column(step[1].0)).for_each(|x| canvas[row(step[0].1)][x] = '·');
    }
    for series in series {
        series.points.iter().for_each(|point| canvas[row(point.1)][column(point.0)] = series.mark);
    }
    for (index, marks) in canvas.into_iter().enumerate() {
        let label = [(0, high), (CHART_ROWS - 1, low)]
            .into_iter()
            .find(|end| end.0 == index)
            .map(|end| decimal(end.1, 0));
        let axis = format!("{} │", fit(&label.unwrap_or_default(), margin, true));
        lines.push(vec![span(axis, Tone::Quiet), span(String::from_iter(marks), Tone::Accent)]);
    }
    let end = format!("{} s", decimal(last_second, 3));
    lines.push(vec![span(format!("{} └{}", " ".repeat(margin), "─".repeat(columns)), Tone::Quiet)]);
    let scale = fit("0.1 ms (log scale)", columns.saturating_sub(end.len()), false);
    lines.push(vec![span(format!("{}  {scale}{end}", " ".repeat(margin)), Tone::Quiet)]);
}
