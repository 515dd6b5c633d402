//! Line plots as SVG.

use anyhow::Result;
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::axis::Axis;
use crate::formats::text::printable;

/// The palette of Okabe and Ito, which colour-blind readers can tell apart, and five of Tol's.
const COLOURS: [RGBColor; 12] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
    RGBColor(136, 34, 85),
    RGBColor(153, 153, 51),
    RGBColor(51, 34, 136),
    RGBColor(17, 119, 51),
    RGBColor(238, 51, 119),
];
/// The [`Series::colour`] of what is shown only as a background.
pub const GREY: usize = usize::MAX;
/// The size of the axes with their labels. The legend adds to the height.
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
    /// Its name in the legend, which is shown for two or more series; empty to stay out of it.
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
        let (width, height) = self.size();
        let size = |zoom| format!(r#"width="{}" height="{}""#, width * zoom, height * zoom);
        Ok(svg.replacen(&size(ZOOM), &size(1), 1))
    }

    /// The width and the height of the document, in pixels.
    pub(crate) fn size(&self) -> (u32, u32) {
        (SIZE.0, SIZE.1 + Legend::new(&self.series).height())
    }

    fn shown(&self, series: &Series) -> Vec<(f64, f64)> {
        let points =
            series.points.iter().map(|&(x, y)| (if self.log_x { x.log10() } else { x }, y));
        points.filter(|(x, y)| x.abs() < 1e150 && y.abs() < 1e150).collect()
    }

    fn draw(&self, svg: &mut String) -> Result<()> {
        let curves: Vec<_> = self.series.iter().map(|series| self.shown(series)).collect();
        let x_axis = Axis::new(curves.iter().flatten().map(|point| point.0), self.log_x);
        let y_axis = Axis::new(curves.iter().flatten().map(|point| point.1), false);
        let legend = Legend::new(&self.series);
        let area =
            SVGBackend::with_string(svg, (SIZE.0 * ZOOM, self.size().1 * ZOOM)).into_drawing_area();
        area.fill(&WHITE)?;
        let (above_legend, _) = area.split_vertically(SIZE.1 * ZOOM);
        let mut chart = ChartBuilder::on(&above_legend)
            .caption(printable(&self.title), font(20))
            .margin(14 * ZOOM)
            .x_label_area_size(46 * ZOOM)
            .y_label_area_size(72 * ZOOM)
            .build_cartesian_2d(x_axis, y_axis)?;
        chart
            .configure_mesh()
            .x_desc(printable(&self.x_label))
            .y_desc(printable(&self.y_label))
            .label_style(font(15))
            .axis_desc_style(font(17))
            .axis_style(BLACK.stroke_width(ZOOM))
            .set_all_tick_mark_size(4 * ZOOM)
            .max_light_lines(0)
            .bold_line_style(RGBColor(228, 228, 228).stroke_width(ZOOM))
            .draw()?;
        for (series, points) in self.series.iter().zip(curves) {
            let ring = |point| Circle::new(point, 3 * ZOOM, series.pen());
            match series.style {
                Style::Line => chart.draw_series(LineSeries::new(points, series.pen()))?,
                Style::Markers => chart.draw_series(points.into_iter().map(ring))?,
            };
        }
        legend.draw(&area)?;
        Ok(area.present()?)
    }
}

/// The colour of this number. Beyond the palette, hues follow at the golden angle, so none repeats.
fn colour(number: usize) -> RGBColor {
    match number {
        GREY => RGBColor(170, 170, 170),
        _ if number < COLOURS.len() => COLOURS[number],
        _ => {
            let lightness = [0.3, 0.45, 0.6][number % 3];
            let (red, green, blue) =
                HSLColor((0.381_966 * number as f64).fract(), 0.7, lightness).rgb();
            RGBColor(red, green, blue)
        }
    }
}

impl Series {
    fn pen(&self) -> ShapeStyle {
        match self.style {
            Style::Line => colour(self.colour).stroke_width(2 * ZOOM),
            Style::Markers => colour(self.colour).mix(0.6).stroke_width(ZOOM),
        }
    }
}

/// The names of the series, in rows and columns below the axes, where they hide no data.
struct Legend<'f> {
    entries: Vec<&'f Series>,
    columns: usize,
    /// The width of a column.
    width: u32,
}

impl<'f> Legend<'f> {
    const ROW: u32 = 20;
    const MARGIN: u32 = 14;
    const SYMBOL: u32 = 26;

    fn new(series: &'f [Series]) -> Self {
        let entries: Vec<_> =
            series.iter().filter(|it| series.len() > 1 && !it.label.is_empty()).collect();
        // The viewer chooses the font, so this allows 8 pixels for a letter, and twice that in CJK.
        let length =
            |it: &&Series| it.label.chars().map(|it| if it < '\u{1100}' { 8 } else { 16 }).sum();
        let room = SIZE.0 - 2 * Self::MARGIN;
        let width =
            (entries.iter().map(length).max().unwrap_or(0_u32) + Self::SYMBOL + 12).min(room);
        Self { columns: ((room / width) as usize).min(entries.len()).max(1), entries, width }
    }

    fn height(&self) -> u32 {
        Self::ROW * self.entries.len().div_ceil(self.columns) as u32
    }

    fn draw(&self, area: &DrawingArea<SVGBackend, Shift>) -> Result<()> {
        let left = (SIZE.0 - self.columns as u32 * self.width) / 2;
        let font = TextStyle::from(font(14)).pos(Pos::new(HPos::Left, VPos::Center));
        for (i, series) in self.entries.iter().enumerate() {
            let (row, column) = ((i / self.columns) as u32, (i % self.columns) as u32);
            let at = |x: u32| {
                let (x, y) = (left + column * self.width + x, SIZE.1 + row * Self::ROW);
                ((x * ZOOM) as i32, (y * ZOOM) as i32)
            };
            match series.style {
                Style::Line => area.draw(&PathElement::new([at(0), at(20)], series.pen()))?,
                Style::Markers => area.draw(&Circle::new(at(10), 3 * ZOOM, series.pen()))?,
            }
            area.draw_text(&printable(&series.label), &font, at(Self::SYMBOL))?;
        }
        Ok(())
    }
}

fn font(size: u32) -> (&'static str, u32) {
    ("sans-serif", size * ZOOM)
}
