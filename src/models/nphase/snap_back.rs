//! The last resort: a phase that softens so fast that it snaps back, which no cutback cures.
//!
//! Explicit hardening (β = 0) always has an answer, but its error grows with the step. So the trial
//! stress is applied in substeps, and only those without an implicit answer are explicit.

use super::composite::Composite;
use super::equations::{Flow, Loading};
use super::estimate::MAX_PHASES;
use super::flow::many_phases;
use super::state::State;
use crate::declare::Increment;
use crate::numerics::Failure;

const SUBSTEPS: u32 = 32;

/// The return of a solid in substeps; `None` if nothing flows.
#[cold]
pub fn in_substeps(
    composite: &Composite,
    increment: &Increment,
    loading: &Loading,
    state: &mut State,
) -> Result<Option<Flow>, Failure> {
    // The substeps' sizes are rounded down to 6 bits. Then only the last one varies with the trial
    // stress, so its slope dσ̃/dσ_tr is that of the whole increment.
    let coarse = |value: f64| f64::from_bits(value.to_bits() & (u64::MAX << 47));
    let start = increment.stress.mises().min(coarse(loading.trial));
    let rise = coarse((loading.trial - start) / f64::from(SUBSTEPS));
    let last_rise = loading.trial - start - f64::from(SUBSTEPS - 1) * rise;
    let dt = increment.dt / f64::from(SUBSTEPS);

    let mut whole = Flow { mises: start, ..Flow::default() };
    let mut phase_strains = [0.0; MAX_PHASES];
    for substep in 1..=SUBSTEPS {
        let trial = whole.mises + if substep < SUBSTEPS { rise } else { last_rise };
        let loading = Loading { trial, start: whole.mises, ..*loading };
        let flow = many_phases(composite, composite.implicitness, &loading, None, dt, state)
            .or_else(|_| many_phases(composite, 0.0, &loading, None, dt, state))?
            .unwrap_or(Flow::new(trial, 1.0, 0.0, 0.0));
        for phase in &composite.phases {
            phase_strains[phase.slot] += state.ratios[phase.slot] * flow.strain;
        }
        whole = Flow {
            strain: whole.strain + flow.strain,
            plastic_work: whole.plastic_work + flow.plastic_work,
            creep_work: whole.creep_work + flow.creep_work,
            ..flow
        };
    }
    if whole.strain == 0.0 {
        return Ok(None);
    }
    for phase in &composite.phases {
        state.ratios[phase.slot] = phase_strains[phase.slot] / whole.strain;
    }
    Ok(Some(whole))
}
