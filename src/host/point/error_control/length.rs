//! Whether an increment is so short that its one step needs no estimate of the error.

use crate::declare::{Increment, Response};
use crate::host::point::caveats::TOLERANCE;
use crate::host::point::path::{Path, Stage};

/// The relative change of stress in a short increment. One step is off by at most half of it.
const STRESS: f64 = 0.5 * TOLERANCE;
/// Its flow over the elastic strain, and its strain. Hardening and voids change little over these.
const FLOW: f64 = 0.2;
const STRAIN: f64 = 1e-3;

/// The inelastic strain of a step over the elastic strain at its end: σ:Δε_flow / σ:ε_elastic.
#[inline(always)]
pub fn flow_ratio(end: &Response) -> f64 {
    end.dissipation() / (2.0 * end.elastic_energy + f64::MIN_POSITIVE)
}

/// The square of the length in stress and strain, where 1 is the longest short increment.
#[inline(always)]
fn mechanical(increment: &Increment, end: &Response) -> f64 {
    let (start, change) = (increment.stress.deviator(), (end.stress - increment.stress).deviator());
    let flow = flow_ratio(end);
    let mut moved = change.dot(change) / (start.dot(start) + f64::MIN_POSITIVE);
    // A stress that rises has its fastest flow at the end, so without flow there it is elastic.
    if change.dot(start) >= 0.0 {
        moved = moved.min(flow * flow);
    }
    let strain = increment.strain.dot(increment.strain);
    (moved / STRESS.powi(2)).max((flow / FLOW).powi(2)).max(strain / STRAIN.powi(2))
}

/// The change of ln(1/a_T), over that which puts the mean rate off by the tolerance.
#[inline]
fn thermal(path: &Path, heating: [f64; 2]) -> f64 {
    let shifted = path.ramp.and_then(|ramp| Some((ramp.thermal.settings().shift?, ramp.from)));
    shifted.map_or(0.0, |(shift, from)| {
        let (start, end) = (from + heating[0], path.increment.temperature + heating[1]);
        if start == end {
            0.0
        } else {
            (shift.log_pace(end) - shift.log_pace(start)).abs() / TOLERANCE
        }
    })
}

/// The length of an increment that one step took to `end`. Up to 1 it is short.
pub fn length(path: &Path, start: &Stage, end: &Stage) -> f64 {
    let heating = [start.applied_heating, end.heating];
    mechanical(&path.increment, &end.answer.response).sqrt().max(thermal(path, heating))
}

/// Whether the increment needs error control. `heating` is the adiabatic rise before and after.
/// Rate-independent flow takes one step, as a host's own plasticity does, unless its heat softens it.
#[inline(always)]
pub fn is_long(path: &Path, end: &Response, heating: [f64; 2]) -> bool {
    let model = &path.material.model;
    let is_viscous = model.traits().rate_dependent && path.increment.dt > 0.0;
    let is_heated = || {
        path.ramp.is_some_and(|it| it.thermal.settings().is_adiabatic())
            && model.reads_temperature()
    };
    (is_viscous || is_heated())
        && (mechanical(&path.increment, end) > 1.0 || thermal(path, heating) > 1.0)
}
