//! The plot of a forming-limit curve.

use super::figure::{Figure, Series, Style};
use crate::declare::Short;
use crate::lab::forming::{Conditions, Limit};

/// The limit at each strain ratio, for the model of this name.
pub fn forming_limits(model: &str, conditions: Conditions, curve: &[(f64, Limit)]) -> Figure {
    let mut curve = curve.to_vec();
    curve.sort_by(|a, b| a.0.total_cmp(&b.0));
    let points = curve.iter().map(|(ratio, limit)| (ratio * limit.major, limit.major)).collect();
    let style = if curve.len() > 1 { Style::Line } else { Style::Markers };
    Figure {
        title: format!(
            "Forming limits of {}: imperfection {}, rate {}",
            model.to_uppercase(),
            Short(conditions.imperfection),
            Short(conditions.rate)
        ),
        x_label: "minor strain".into(),
        y_label: "major strain".into(),
        series: vec![Series { label: "limit".into(), points, style, colour: 0 }],
        ..Figure::default()
    }
}
