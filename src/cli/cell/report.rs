//! What `phasemat cell` tells besides its rows.

use crate::cell::{Deviation, PhaseMeans};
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

/// The model's errors, and how much several cells differ.
pub fn deviations(sheet: &Sheet, cells: u64) {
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
    tell_both("the model's largest error", sheet.errors);
    if cells > 1 {
        tell_both(&format!("the largest spread of {cells} seeds"), sheet.spreads);
    }
}
