//! Whether an increment is so short that its one step needs no estimate of the error.

use crate::declare::Response;
use crate::host::point::caveats::TOLERANCE;
use crate::host::point::path::Path;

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

/// The length of an increment that one step took to `end`, with the state before and after. Up to
/// 1 it is short. So is all rate-independent flow, as in a host's own plasticity, unless its heat
/// softens it.
#[inline(always)]
pub fn length(path: &Path, end: &Response, states: [&[f64]; 2]) -> f64 {
    let Path { material, increment, ramp, .. } = path;
    let is_viscous = material.model.traits().rate_dependent && increment.dt > 0.0;
    let is_adiabatic = || ramp.is_some_and(|(thermal, _)| thermal.settings().is_adiabatic());
    if !(is_viscous || is_adiabatic() && material.model.reads_temperature()) {
        return 0.0;
    }
    let (start, change) = (increment.stress.deviator(), (end.stress - increment.stress).deviator());
    let (flow, strain) = (flow_ratio(end).powi(2), increment.strain.dot(increment.strain));
    let moved = change.dot(change) / (start.dot(start) + f64::MIN_POSITIVE);
    // A stress that rises has its fastest flow at the end, so without flow there it is elastic.
    let moved = if change.dot(start) >= 0.0 { moved.min(flow) } else { moved };
    let squared = (moved * STRESS.powi(-2)).max(flow * FLOW.powi(-2)).max(strain * STRAIN.powi(-2));
    // The change of ln a_T, which a steady load turns into a change of the rate.
    let shift = ramp.and_then(|(thermal, from)| {
        let ([old, new], shift) =
            (states.map(|it| thermal.settings().recall(it)), thermal.settings().shift?);
        Some(shift.log_pace(increment.temperature + new.heating) - shift.log_pace(from + old.seen))
    });
    squared.sqrt().max(shift.unwrap_or(0.0).abs() / TOLERANCE)
}
