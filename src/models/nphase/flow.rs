//! The return from the elastic trial [62-72], for one phase and for many. Both update the strains
//! of the phases, and give `None` if nothing flows.

use arrayvec::ArrayVec;

use super::composite::Composite;
use super::equations::{Flow, Loading};
use super::estimate::{Estimate, MAX_PHASES};
use super::law::{Law, Phase};
use super::member::{Member, Surroundings};
use super::plane_stress::returned;
use super::solve;
use super::state::State;
use crate::numerics::Failure;
use crate::numerics::plane_stress::PlaneStress;

/// The von Mises return, to which every scheme reduces for a single phase.
#[inline(always)]
pub fn one_phase(
    phase: &Phase,
    implicitness: f64,
    loading: &Loading,
    plane_stress: Option<&PlaneStress>,
    dt: f64,
    state: &mut State,
) -> Result<Option<Flow>, Failure> {
    let start = state.strains[phase.slot];
    let flow = if phase.creep.is_none() && implicitness == 1.0 {
        let curve = phase.hardening.at(start);
        if !loading.exceeds(curve.stress) {
            return Ok(None);
        }
        returned(loading, plane_stress, curve.stress, |&Loading { trial, shear, .. }| {
            let stiffness = 3.0 * shear;
            let (strain, end) = curve.radial_return(stiffness, trial - curve.stress)?;
            let slope = 1.0 - stiffness / (stiffness + end.slope);
            Ok(Some(Flow::new(end.stress, slope, strain, 0.0)))
        })?
    } else {
        let mut member = Member::new(1.0, Law::new(phase, start, implicitness, dt));
        if !loading.exceeds(member.law.onset) {
            return Ok(None);
        }
        returned(loading, plane_stress, member.law.onset, |&Loading { trial, shear, .. }| {
            let stiffness = 3.0 * shear;
            member.interact(Surroundings { threshold: trial, stiffness, fluctuation: 1.0 })?;
            let (split, creep_share) = (member.split, f64::from(phase.creep.is_some()));
            let slope = split.stress_gradient().x / trial;
            Ok(Some(Flow::new(split.stress, slope, split.gap / stiffness, creep_share)))
        })?
    };
    let Some(flow) = flow.filter(|flow| flow.strain != 0.0) else { return Ok(None) };
    (state.strains[phase.slot], state.ratios[phase.slot]) = (start + flow.strain, 1.0);
    Ok(Some(flow))
}

/// The return of a composite. It leaves the state alone unless it succeeds.
#[inline(never)]
pub fn many_phases(
    composite: &Composite,
    implicitness: f64,
    loading: &Loading,
    plane_stress: Option<&PlaneStress>,
    dt: f64,
    state: &mut State,
) -> Result<Option<Flow>, Failure> {
    let mut members = ArrayVec::<Member, MAX_PHASES>::new();
    for phase in &composite.phases {
        let law = Law::new(phase, state.strains[phase.slot], implicitness, dt);
        members.push(Member::new(phase.fraction, law));
    }
    let members = members.as_mut_slice();
    let onset = Estimate::new(loading.scheme, members.iter().map(|it| (it.fraction, it.law.onset)));
    if !loading.exceeds(onset.flow_stress) {
        return Ok(None);
    }

    // The guess starts from α and ρ at the onset of flow. Creep has no onset, and takes the last α.
    let viscous = composite.creeps && members.iter().any(|member| member.law.is_viscous());
    for (index, (member, phase)) in members.iter_mut().zip(&composite.phases).enumerate() {
        if viscous {
            member.concentration.mean = state.ratios[phase.slot];
        } else {
            member.concentration = onset.concentration(index, member.law.onset);
        }
    }
    let is_implicit = viscous || (composite.hardens && implicitness > 0.0);
    let flow = returned(loading, plane_stress, onset.flow_stress, |loading| {
        if !is_implicit {
            let strain = loading.strain_without_hardening(onset.flow_stress);
            return Ok(Some(Flow::new(onset.flow_stress, 0.0, strain, 0.0)));
        }
        let Some(guess) = loading.guess(members, viscous)? else {
            return Ok(None);
        };
        match solve::implicit_flow(loading, members, guess) {
            // Under exponents in the hundreds, the guess can miss that the flow is negligible.
            Err(_) if loading.noticeable_overstress(members).is_none() => Ok(None),
            flow => flow.map(Some),
        }
    })?;
    let Some(flow) = flow else { return Ok(None) };
    for (member, phase) in members.iter().zip(&composite.phases) {
        state.strains[phase.slot] += member.concentration.mean * flow.strain; // [71]
        state.ratios[phase.slot] = member.concentration.mean;
    }
    Ok(Some(flow))
}
