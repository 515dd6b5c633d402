//! What `phasemat cell` tells besides its rows.

use crate::cell::geometry::{Morphology, RveDesign};
use crate::cell::{Deviation, GridError, PhaseMeans};
use crate::cli::terminal::tell;
use crate::formats::csv::cell::Sheet;
use crate::numerics::Sym;

/// The mean over the cells of each family's packing, for a model that has that key.
pub fn packings(of_cells: &[Vec<f64>]) {
    for family in 0..of_cells[0].len() {
        let mean = of_cells.iter().map(|it| it[family]).sum::<f64>() / of_cells.len() as f64;
        tell(format_args!("the cell's own packing of family {}: {mean:.3}", family + 1));
    }
}

/// What the grid's ripples spoil, for phases that end with these means.
pub fn ripples(phases: &[PhaseMeans], has_fields: bool) {
    for (number, _) in (1..).zip(phases).filter(|(_, phase)| phase.ripples_among(phases)) {
        tell(format_args!(
            "note: phase {number} stays nearly rigid, so ripples of the grid make S_FLUCT_{number} \
             too high; its mean stress is not affected"
        ));
    }
    if has_fields {
        tell(
            "note: the grid makes stresses ripple near interfaces, so trust no single voxel's peak",
        );
    }
}

/// How far the grid can be trusted. The strain is told where it changes more than the stress.
pub fn grid_error(error: &GridError, design: &RveDesign) {
    let [strain, stress] = [error.strain, error.stress].map(|it| it.percent());
    let mut change = format!("half the resolution changes the stress by {stress:.1}% of its peak");
    if strain > stress + 0.1 {
        change += &format!(", and the strain by {strain:.1}%");
    }
    let remedy = match design.morphology {
        Morphology::Image { .. } => "an image with more voxels across its thin features".into(),
        _ => format!("a resolution of {} or more", (design.resolution * 3 / 2).next_multiple_of(8)),
    };
    if error.is_too_large() {
        tell(format_args!(
            "warning: {change}; the grid is coarse, and the cell may be off by as much, so use a \
             finer one: {remedy}"
        ));
    } else {
        tell(format_args!("note: {change}"));
    }
}

/// The model's errors, if it has any rows, and how much several cells differ.
pub fn deviations(sheet: &Sheet, has_model: bool, cells: u64) {
    let tell_both = |what: &str, [strain, stress]: [Deviation; 2]| {
        for (name, letter, deviation) in [("stress", 's', stress), ("strain", 'e', strain)] {
            let (percent, suffix) = (deviation.percent(), Sym::SUFFIXES[deviation.component]);
            let time: f64 = format!("{:.5e}", deviation.time).parse().unwrap_or(deviation.time);
            let place = if percent < 0.005 {
                String::new()
            } else {
                format!(" ({letter}{suffix} at time {time})")
            };
            tell(format_args!("{what} in {name}: {percent:.2}% of the cell's peak {name}{place}"));
        }
    };
    if has_model {
        tell_both("the model's largest error", sheet.errors);
    } else {
        tell(
            "note: the model takes no orientation tensor, so it is not compared, and its columns are NaN",
        );
    }
    if cells > 1 {
        tell_both(&format!("the largest spread of {cells} seeds"), sheet.spreads);
    }
}
