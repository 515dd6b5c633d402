//! The range of an axis, its ticks and their labels.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};
use plotters::coord::types::RangedCoordf64;

/// The most labelled ticks.
const MOST_TICKS: usize = 10;

/// An axis on which values are drawn as they are, or as their decimal logarithms.
pub(super) struct Axis {
    range: Range<f64>,
    is_logarithmic: bool,
}

impl Axis {
    /// The axis for these drawn values, with a margin and never empty.
    pub fn new(values: impl Iterator<Item = f64>, is_logarithmic: bool) -> Self {
        let span = values.map(|it| (it, it)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        let (low, high) = span.unwrap_or((0.0, 1.0));
        let size = low.abs().max(high.abs());
        let margin = if size < 1e-150 { 1.0 } else { 0.04 * (high - low).max(1e-3 * size) };
        let start = if low == 0.0 && high > 0.0 { 0.0 } else { low - margin };
        Self { range: start..high + margin, is_logarithmic }
    }

    /// Whole decades; over a shorter span also 2 and 5 times them, or else round values.
    fn logarithmic_ticks(&self) -> Vec<f64> {
        let Range { start, end } = self.range;
        let (factors, stride): (&[f64], _) = match end - start {
            decades if decades < 1.0 => {
                let round = RangedCoordf64::from(10_f64.powf(start)..10_f64.powf(end));
                return round.key_points(6).into_iter().map(f64::log10).collect();
            }
            decades if decades < 2.5 => (&[1.0, 2.0, 5.0], 1),
            decades => (&[1.0], (decades / MOST_TICKS as f64).ceil() as i32),
        };
        let decades = (start.floor() as i32..=end.floor() as i32).filter(|it| it % stride == 0);
        let ticks = decades.flat_map(|it| factors.iter().map(move |by| f64::from(it) + by.log10()));
        ticks.filter(|it| self.range.contains(it)).collect()
    }
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, limit: (i32, i32)) -> i32 {
        RangedCoordf64::from(self.range()).map(value, limit)
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if self.is_logarithmic && hint.max_num_points() > 0 {
            self.logarithmic_ticks()
        } else {
            RangedCoordf64::from(self.range()).key_points(hint)
        }
    }

    fn range(&self) -> Range<f64> {
        self.range.clone()
    }
}

impl ValueFormatter<f64> for Axis {
    /// A tick's value, without the rounding errors of its computation.
    fn format_ext(&self, &drawn: &f64) -> String {
        let value = if self.is_logarithmic { 10_f64.powf(drawn) } else { drawn };
        let rounded: f64 = format!("{value:.7e}").parse().unwrap_or(value);
        match rounded.abs() {
            size if size < 1e-9 * (self.range.end - self.range.start) && !self.is_logarithmic => {
                "0".into()
            }
            size if (1e-4..1e6).contains(&size) => rounded.to_string(),
            _ => format!("{rounded:e}"),
        }
    }
}
