//! The plot of a cell beside its model.

use super::figure::{Figure, Series};
use super::sketch::Sketch;
use crate::formats::csv::cell::MODEL;
use crate::formats::csv::run::column;
use crate::lab::path::LoadPath;

/// The curves of a cell's rows, each followed by the model's if that has the same column.
pub fn cell_and_model(sketch: &Sketch, title: String, path: &LoadPath) -> Figure {
    let mut figure = sketch.figure(title, path);
    let of_model =
        |own: usize| column(sketch.columns, &format!("{MODEL}{}", sketch.columns[own])).ok();
    for (cell, (x, y)) in std::mem::take(&mut figure.series).into_iter().zip(sketch.pairs(path)) {
        let model = of_model(y).map(|y| Series {
            label: format!("model {}", cell.label),
            points: sketch.points(of_model(x).unwrap_or(x), y),
            colour: figure.series.len() + 1,
            ..cell
        });
        let whose = if cell.label.starts_with(MODEL) { "" } else { "cell " };
        let label = format!("{whose}{}", cell.label);
        figure.series.push(Series { label, colour: figure.series.len(), ..cell });
        figure.series.extend(model);
    }
    figure
}
