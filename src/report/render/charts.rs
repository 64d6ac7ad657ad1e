//! Draws the two kinds of chart in characters: bars, and values over time.

use super::span::{GAP, StyledLine, styled, widest};
use crate::base::text::{decimal, fit};
use crate::report::{Bar, Series, Tone};

const LONGEST_BAR: usize = 60;

const CHART_ROWS: usize = 10;
const MOST_CHART_COLUMNS: usize = 100;
/// The time at the left edge of a chart, in seconds and in words.
const FIRST_TIME: f64 = 1e-4;
const FIRST_TIME_LABEL: &str = "0.1 ms (log scale)";
/// A space and the line of the axis stand between the labels and the curves.
const AXIS_WIDTH: usize = 2;

pub fn bar_lines(bars: &[Bar], left_out: usize, whole: Option<f64>, width: usize) -> Vec<StyledLine> {
    let label_width = widest(bars.iter().map(|bar| &bar.label)).min(width / 3);
    let note_width = widest(bars.iter().map(|bar| &bar.note));
    let longest = width.saturating_sub(label_width + note_width + 2 * GAP.len()).min(LONGEST_BAR);
    let largest = bars.iter().map(|bar| bar.value).chain(whole).fold(f64::MIN_POSITIVE, f64::max);

    let mut lines = Vec::new();
    for bar in bars {
        let label = fit(&bar.label, label_width, false);
        let note = fit(&bar.note, note_width, true);
        let length = ((bar.value / largest * longest as f64).round() as usize).min(longest);
        // A value above 0 always shows, however small it is.
        let blocks =
            if length == 0 && bar.value > 0.0 && longest > 0 { "▏".into() } else { "▇".repeat(length) };
        let rest = whole.map(|_| "·".repeat(longest - blocks.chars().count())).unwrap_or_default();
        lines.push(vec![
            styled(format!("{label}{GAP}{note}{GAP}"), Tone::Plain),
            styled(blocks, bar.tone),
            styled(rest, Tone::Quiet),
        ]);
    }

    if left_out > 0 {
        lines.push(vec![styled(format!("and {left_out} more"), Tone::Quiet)]);
    }
    lines
}

/// Time runs on a logarithmic scale, because the methods that a chart compares differ by orders of magnitude.
pub fn time_chart_lines(series: &[Series], width: usize) -> Vec<StyledLine> {
    let Some(axes) = ChartAxes::spanning(series, width) else { return Vec::new() };

    let mut lines = Vec::new();
    for (row, marks) in axes.plot(series).into_iter().enumerate() {
        let marks = String::from_iter(marks);
        lines.push(vec![styled(axes.value_axis(row), Tone::Quiet), styled(marks, Tone::Accent)]);
    }
    lines.extend(axes.time_axis().map(|text| vec![styled(text, Tone::Quiet)]));
    lines
}

/// The ranges of a chart of values over time, and the room that it has.
struct ChartAxes {
    lowest: f64,
    highest: f64,
    last_time: f64,
    label_width: usize,
    columns: usize,
}

impl ChartAxes {
    /// Axes that reach every point, or `None` if there is no point.
    fn spanning(series: &[Series], width: usize) -> Option<Self> {
        let mut lowest = f64::MAX;
        let mut highest = f64::MIN;
        let mut last_time = FIRST_TIME * 10.0;
        for &(time, value) in series.iter().flat_map(|series| &series.points) {
            lowest = lowest.min(value);
            highest = highest.max(value);
            last_time = last_time.max(time);
        }
        if lowest > highest {
            return None;
        }

        let label_width = decimal(highest, 0).len();
        let columns = width.saturating_sub(label_width + AXIS_WIDTH).clamp(1, MOST_CHART_COLUMNS);
        Some(Self { lowest, highest, last_time, label_width, columns })
    }

    fn column_of(&self, time: f64) -> usize {
        let share = (time.max(FIRST_TIME) / FIRST_TIME).ln() / (self.last_time / FIRST_TIME).ln();
        let last_column = self.columns - 1;
        ((share * last_column as f64) as usize).min(last_column)
    }

    fn row_of(&self, value: f64) -> usize {
        let share = (self.highest - value) / (self.highest - self.lowest).max(1e-9);
        let last_row = CHART_ROWS - 1;
        ((share * last_row as f64).round() as usize).min(last_row)
    }

    /// The characters of the chart, row by row. The dots go first, so that they never hide a point.
    fn plot(&self, series: &[Series]) -> Vec<Vec<char>> {
        let mut rows = vec![vec![' '; self.columns]; CHART_ROWS];
        for neighbours in series.iter().flat_map(|series| series.points.windows(2)) {
            let (time, value) = neighbours[0];
            let (next_time, _) = neighbours[1];
            let until_next = self.column_of(time)..self.column_of(next_time);
            if let Some(cells) = rows[self.row_of(value)].get_mut(until_next) {
                cells.fill('·');
            }
        }

        for series in series {
            for &(time, value) in &series.points {
                rows[self.row_of(value)][self.column_of(time)] = series.mark;
            }
        }
        rows
    }

    /// What stands to the left of a row. Only the top and the bottom row have a label.
    fn value_axis(&self, row: usize) -> String {
        let label = if row == 0 {
            decimal(self.highest, 0)
        } else if row == CHART_ROWS - 1 {
            decimal(self.lowest, 0)
        } else {
            String::new()
        };
        format!("{} │", fit(&label, self.label_width, true))
    }

    /// The line below the chart, and the labels below that.
    fn time_axis(&self) -> [String; 2] {
        let margin = " ".repeat(self.label_width);
        let last = format!("{} s", decimal(self.last_time, 3));
        let first = fit(FIRST_TIME_LABEL, self.columns.saturating_sub(last.len()), false);
        [format!("{margin} └{}", "─".repeat(self.columns)), format!("{margin}  {first}{last}")]
    }
}
