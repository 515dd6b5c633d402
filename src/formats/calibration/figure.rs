//! Data and fit, in one panel for each kind of curve.

use std::path::Path;

use anyhow::Result;

use crate::formats::plot::{Figure, GREY, Series, Style};
use crate::lab::calibration::prepare::Specimen;
use crate::lab::calibration::{Channel, Fit, Mode, Record, Signal, digits};

/// The least distance between markers, and between the corners of a line, as a share of the axes.
const MARKER_GAP: f64 = 0.015;
const LINE_GAP: f64 = 0.002;

/// The plot of a fit to these specimens, whose files have these names.
pub fn svg(fit: &Fit, specimens: &[Specimen], files: &[String]) -> Result<String> {
    let model = fit.material.model().name.to_uppercase();
    let mut panels: Vec<Figure> = Vec::new();
    for (colour, (specimen, comparisons)) in specimens.iter().zip(&fit.comparisons).enumerate() {
        let name = short_name(&files[colour], files);
        let Specimen { test, whole, first, .. } = specimen;
        for (channel, comparison) in test.channels().iter().zip(comparisons) {
            let by_time = channel.signal == Signal::Strain || test.record().mostly_holds();
            let x = whole.time.as_deref().filter(|_| by_time).unwrap_or(&whole.strain);
            let x_label = if by_time { "time".into() } else { label(specimen, &Signal::Strain) };
            let y_label = label(specimen, &channel.signal);
            let used = *first..first + test.record().strain.len();
            let same = panels.iter().position(|it| it.x_label == x_label && it.y_label == y_label);
            let panel = same.unwrap_or_else(|| {
                let title = format!("{model}: measured (rings) and computed (lines)");
                let log_x = by_time && is_logarithmic(&x[used.clone()]);
                panels.push(Figure { title, x_label, y_label, log_x, ..Figure::default() });
                panels.len() - 1
            });
            let Figure { log_x, series, .. } = &mut panels[panel];
            let has_grey = series.iter().any(|it| it.colour == GREY);
            let mut add = |label: String, points, style, colour| {
                let gap = if style == Style::Line { LINE_GAP } else { MARKER_GAP };
                series.push(Series { label, points: thinned(points, gap, *log_x), style, colour });
            };
            let points = |y: &[f64]| {
                channel.rows.iter().map(|&row| x[first + row]).zip(y.iter().copied()).collect()
            };
            let others = (0..x.len()).filter(|row| !used.contains(row));
            let left_out: Vec<_> =
                others.filter_map(|row| Some((x[row], at(whole, channel, row)?))).collect();
            let misfit = format!("misfit {}%", digits(100.0 * comparison.misfit / channel.peak, 2));
            // One test leaves a second colour free, on which the line stands out. Several have one
            // entry each in the legend, and one for all that is left out.
            let (grey, rings, line, line_colour) = match specimens {
                [_] => (format!("left out of {name}"), name.to_string(), misfit, 1),
                _ => (
                    if has_grey { "" } else { "left out" }.into(),
                    String::new(),
                    format!("{name}, {misfit}"),
                    colour,
                ),
            };
            if !left_out.is_empty() {
                add(grey, left_out, Style::Markers, GREY);
            }
            add(rings, points(&channel.values), Style::Markers, colour);
            add(line, points(&comparison.response), Style::Line, line_colour);
        }
    }
    // What is left out lies behind the rest.
    panels.iter_mut().for_each(|panel| panel.series.sort_by_key(|it| it.colour != GREY));
    stacked(&panels)
}

/// A file's name, with its folders if another test's file has the same.
fn short_name<'f>(file: &'f str, files: &[String]) -> &'f str {
    let name = Path::new(file).file_name();
    let is_unique = files.iter().filter(|it| Path::new(it).file_name() == name).count() == 1;
    name.and_then(|it| it.to_str()).filter(|_| is_unique).unwrap_or(file)
}

/// Times that are logged ever more seldom are meant for a logarithmic axis.
fn is_logarithmic(time: &[f64]) -> bool {
    time[time.len() / 2] - time[0] < 0.02 * (time[time.len() - 1] - time[0])
}

/// What a row has for a channel.
fn at(record: &Record, channel: &Channel, row: usize) -> Option<f64> {
    match &channel.signal {
        Signal::Stress => record.stress.as_ref().map(|stress| stress[row]),
        Signal::Strain => Some(record.strain[row]),
        Signal::State(index, _) => record.states.iter().find(|it| it.index == *index)?.values[row],
    }
}

fn label(specimen: &Specimen, signal: &Signal) -> String {
    let (record, mode) = (specimen.test.record(), specimen.test.mode());
    let (measure, unit) = match signal {
        Signal::Stress => (record.stress_measure, specimen.stress_unit),
        Signal::Strain => (record.strain_measure, None),
        Signal::State(_, name) => return name.clone(),
    };
    let kind = match mode {
        Mode::Torsion { .. } => "nominal shear",
        Mode::Shear => "shear",
        _ => measure.name(),
    };
    format!("{kind} {}{}", signal.name(), unit.map(|it| format!(" ({it})")).unwrap_or_default())
}

fn thinned(mut points: Vec<(f64, f64)>, gap: f64, log_x: bool) -> Vec<(f64, f64)> {
    points.retain(|point| !log_x || point.0 > 0.0);
    let drawn = |&(x, y): &(f64, f64)| [if log_x { x.ln() } else { x }, y];
    let least = [0, 1].map(|axis| {
        let values = || points.iter().map(|point| drawn(point)[axis]);
        gap * (values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min))
    });
    let last = points.last().copied();
    points.dedup_by(|next, kept| {
        let is_near = |axis: usize| (drawn(next)[axis] - drawn(kept)[axis]).abs() <= least[axis];
        is_near(0) && is_near(1) && Some(*next) != last
    });
    points
}

/// One document with each panel below the one before.
fn stacked(panels: &[Figure]) -> Result<String> {
    let (mut body, mut width, mut height) = (String::new(), 0, 0);
    for panel in panels {
        body += &panel.svg()?.replacen("<svg ", &format!("<svg y=\"{height}\" "), 1);
        (width, height) = (panel.size().0, height + panel.size().1);
    }
    Ok(format!(
        "<svg width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" xmlns=\"http://www.w3.org/2000/svg\">\n{body}</svg>\n"
    ))
}
