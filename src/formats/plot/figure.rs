//! Line plots as SVG.

use std::ops::Range;

use anyhow::Result;
use plotters::prelude::*;

use crate::formats::text::printable;

/// The palette of Okabe and Ito, which colour-blind readers can tell apart.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
];
/// The [`Series::colour`] of what is shown only as a background.
pub const GREY: usize = usize::MAX;
const SIZE: (u32, u32) = (720, 460);
/// Plotters rounds to whole pixels, so we draw larger and let the viewer scale down.
const ZOOM: u32 = 8;

/// How a series is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// A line through the points.
    Line,
    /// A ring at each point.
    Markers,
}

/// One curve.
#[derive(Clone, Debug)]
pub struct Series {
    /// Its name in the legend, which is shown for two or more series.
    pub label: String,
    /// Its points. Those that the axes cannot show are left out.
    pub points: Vec<(f64, f64)>,
    /// How it is drawn.
    pub style: Style,
    /// Series with the same number share a colour.
    pub colour: usize,
}

/// A plot with labelled axes.
#[derive(Clone, Debug, Default)]
pub struct Figure {
    /// The heading.
    pub title: String,
    /// The label of the horizontal axis.
    pub x_label: String,
    /// The label of the vertical axis.
    pub y_label: String,
    /// Whether the horizontal axis is logarithmic.
    pub log_x: bool,
    /// The curves.
    pub series: Vec<Series>,
}

impl Figure {
    /// The plot as an SVG document.
    pub fn svg(&self) -> Result<String> {
        let mut svg = String::new();
        self.draw(&mut svg)?;
        let size = |zoom| format!(r#"width="{}" height="{}""#, SIZE.0 * zoom, SIZE.1 * zoom);
        Ok(svg.replacen(&size(ZOOM), &size(1), 1))
    }

    fn shown(&self, series: &Series) -> Vec<(f64, f64)> {
        let points =
            series.points.iter().map(|&(x, y)| (if self.log_x { x.log10() } else { x }, y));
        points.filter(|(x, y)| x.abs() < 1e150 && y.abs() < 1e150).collect()
    }

    fn draw(&self, svg: &mut String) -> Result<()> {
        let font = |size: u32| ("sans-serif", size * ZOOM);
        let curves: Vec<_> = self.series.iter().map(|series| self.shown(series)).collect();
        let x_range = span(curves.iter().flatten().map(|point| point.0));
        let y_range = span(curves.iter().flatten().map(|point| point.1));
        let area = SVGBackend::with_string(svg, (SIZE.0 * ZOOM, SIZE.1 * ZOOM)).into_drawing_area();
        area.fill(&WHITE)?;
        let mut chart = ChartBuilder::on(&area)
            .caption(printable(&self.title), font(20))
            .margin(14 * ZOOM)
            .x_label_area_size(46 * ZOOM)
            .y_label_area_size(72 * ZOOM)
            .build_cartesian_2d(x_range.clone(), y_range.clone())?;
        chart
            .configure_mesh()
            .x_desc(printable(&self.x_label))
            .y_desc(printable(&self.y_label))
            .x_label_formatter(&|&x| {
                if self.log_x { format!("1e{}", tick(x, &x_range)) } else { tick(x, &x_range) }
            })
            .y_label_formatter(&|&y| tick(y, &y_range))
            .label_style(font(15))
            .axis_desc_style(font(17))
            .axis_style(BLACK.stroke_width(ZOOM))
            .set_all_tick_mark_size(4 * ZOOM)
            .max_light_lines(0)
            .bold_line_style(RGBColor(228, 228, 228).stroke_width(ZOOM))
            .draw()?;
        let zoom = ZOOM as i32;
        for (series, points) in self.series.iter().zip(&curves) {
            let colour = match series.colour {
                GREY => RGBColor(170, 170, 170),
                number => COLOURS[number % COLOURS.len()],
            };
            let points = points.iter().copied();
            match series.style {
                Style::Line => {
                    let pen = colour.stroke_width(2 * ZOOM);
                    let drawn = chart.draw_series(LineSeries::new(points, pen))?;
                    drawn.legend(move |(x, y)| PathElement::new([(x, y), (x + 20 * zoom, y)], pen))
                }
                Style::Markers => {
                    let pen = colour.mix(0.6).stroke_width(ZOOM);
                    let drawn =
                        chart.draw_series(points.map(|point| Circle::new(point, 3 * zoom, pen)))?;
                    drawn.legend(move |(x, y)| Circle::new((x + 10 * zoom, y), 3 * zoom, pen))
                }
            }
            .label(printable(&series.label));
        }
        if self.series.len() > 1 {
            chart
                .configure_series_labels()
                .position(emptiest_corner(&curves.concat(), &x_range, &y_range))
                .label_font(font(15))
                .margin(8 * ZOOM)
                .legend_area_size(28 * ZOOM)
                .background_style(WHITE.mix(0.85))
                .draw()?;
        }
        Ok(area.present()?)
    }
}

/// The range of an axis, with a margin and never empty.
fn span(values: impl Iterator<Item = f64>) -> Range<f64> {
    let (low, high) =
        values.map(|it| (it, it)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or((0.0, 1.0));
    let size = low.abs().max(high.abs());
    let margin = if size < 1e-150 { 1.0 } else { 0.04 * (high - low).max(1e-3 * size) };
    (if low == 0.0 && high > 0.0 { 0.0 } else { low - margin })..high + margin
}

/// A tick's value, without the rounding errors of its computation.
fn tick(value: f64, range: &Range<f64>) -> String {
    let rounded: f64 = format!("{value:.7e}").parse().unwrap_or(value);
    match rounded.abs() {
        size if size < 1e-9 * (range.end - range.start) => "0".into(),
        size if (1e-4..1e6).contains(&size) => rounded.to_string(),
        _ => format!("{rounded:e}"),
    }
}

fn emptiest_corner(points: &[(f64, f64)], x: &Range<f64>, y: &Range<f64>) -> SeriesLabelPosition {
    let near = |value: f64, range: &Range<f64>, end: f64| {
        (value - end).abs() < 0.3 * (range.end - range.start)
    };
    let corners = [
        (SeriesLabelPosition::LowerRight, x.end, y.start),
        (SeriesLabelPosition::UpperLeft, x.start, y.end),
        (SeriesLabelPosition::UpperRight, x.end, y.end),
        (SeriesLabelPosition::LowerLeft, x.start, y.start),
    ];
    let crowd = |(_, at_x, at_y): &(_, f64, f64)| {
        points.iter().filter(|it| near(it.0, x, *at_x) && near(it.1, y, *at_y)).count()
    };
    corners.into_iter().min_by_key(crowd).map_or(SeriesLabelPosition::LowerRight, |corner| corner.0)
}
