//! The slope at which a test begins, beside the material's elastic modulus.
//!
//! A wrong unit shows as a factor of 100 or more. A bent specimen or a soft machine shows as some
//! tens of percent, which a fit would otherwise blame on the hardening.

use anyhow::{Result, bail, ensure};

use super::flags::Settings;
use super::report::digits;
use super::specimen::Plan;
use crate::declare::Prepared;
use crate::formats::table::Reading;
use crate::numerics::Sym;
use crate::numerics::mixed::Control;

/// Refuses a slope that only a wrong unit explains, corrects it if asked to, and tells of either.
pub(super) fn reconcile(
    reading: &mut Reading,
    settings: &Settings,
    plan: &Plan,
    unit: &str,
) -> Result<Option<String>> {
    let elastic = reading.record.elastic_slope();
    ensure!(
        elastic.is_some() || !settings.correct_slope,
        "--slope correct needs rows on a straight line at the start of the curve, and there are none"
    );
    let Some(slope) = elastic.or(reading.record.initial_slope()) else { return Ok(None) };
    ensure!(
        slope > 0.0,
        "stress and strain have opposite signs on first loading; both are negative in compression"
    );
    let material = plan.case.material.prepare();
    let modulus = elastic_modulus(&material);
    // A viscous material, or the first row of a coarse simulation, is softer than its modulus.
    let may_be_soft = material.model.traits().rate_dependent || reading.record.simulated;
    let (ratio, softness) = (slope / modulus, if may_be_soft { 10.0 } else { 1.0 });
    let is_within = |factor: f64| (1.0 / (factor * softness)..factor).contains(&ratio);
    let facts = format!(
        "the curve begins with a slope of {}{unit}, but the material's elastic modulus is {}",
        digits(slope, 3),
        digits(modulus, 3)
    );
    let suspects = assumed_units(reading, settings);
    if !is_within(30.0) && !suspects.is_empty() {
        bail!("{facts}, so a unit is likely wrong; state it with {}", suspects.join(" and "));
    }
    if elastic.is_none() && ratio < 1.0 && is_within(30.0) {
        // Rows beyond yield are softer by right.
        return Ok(None);
    }
    let is_off = elastic.is_some() && (ratio > 1.1 || ratio < 0.75 && !may_be_soft);
    Ok(if settings.correct_slope {
        reading.record.change_slope(slope, modulus);
        Some(format!("{facts}; the elastic strain is corrected to the material's"))
    } else if !is_within(4.0) {
        Some(format!("warning: {facts}; check the units and the specimen's size"))
    } else {
        (is_off && !plan.fits_modulus && !reading.record.simulated).then(|| {
            format!("warning: {facts}, which will distort the fit; if the material's is right, add --slope correct")
        })
    })
}

/// The flags that would replace an assumption about units.
fn assumed_units(reading: &Reading, settings: &Settings) -> Vec<&'static str> {
    let flags = [
        ("--strain-unit", reading.strain_unit_assumed),
        ("--stress-unit", reading.stress_unit.is_none() && !reading.record.simulated),
        (
            "--material-unit",
            reading.stress_unit.is_some() && settings.table.material_unit.is_none(),
        ),
    ];
    flags.into_iter().filter_map(|(flag, assumed)| assumed.then_some(flag)).collect()
}

/// The virgin material's modulus under uniaxial stress.
fn elastic_modulus(material: &Prepared) -> f64 {
    let mut stiffness = material.model.stiffness(&vec![0.0; material.state_len]);
    Control { unknown: &[1, 2, 3, 4, 5], target: Sym::ZERO }.condense(&mut stiffness);
    stiffness[(0, 0)]
}
