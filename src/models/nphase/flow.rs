//! The return from the elastic trial to the composite's flow surface [62-72].

use arrayvec::ArrayVec;
use nalgebra::Vector2;

use super::composite::Composite;
use super::equations::Loading;
use super::estimate::{Estimate, MAX_PHASES};
use super::law::{Law, Member, Phase, Surroundings};
use super::solve;
use super::state::State;
use crate::declare::Increment;
use crate::numerics::Failure;
use crate::numerics::plane_stress::{self, PlaneStress};

/// The number of parts into which an increment without an implicit answer is divided.
const PARTS: u32 = 32;
/// The most solids that stand in for a sheet in turn. They converge quadratically.
const SHEET_ROUNDS: usize = 6;

/// The end of an increment that flows.
#[derive(Clone, Copy, Debug, Default)]
pub struct Flow {
    pub mises: f64,
    /// Its derivative by the trial's.
    pub slope: f64,
    /// Δp.
    pub strain: f64,
    pub plastic_work: f64,
    pub creep_work: f64,
}

impl Flow {
    /// `creep_share` is the part of the work that is done in creeping phases.
    #[inline]
    fn new(mises: f64, slope: f64, strain: f64, creep_share: f64) -> Self {
        let (work, creep_work) = (mises * strain, creep_share * mises * strain);
        Self { mises, slope, strain, plastic_work: (work - creep_work).max(0.0), creep_work }
    }
}

/// Returns from the von Mises stress `trial` and advances the state; `None` if nothing flows.
#[inline(always)]
pub fn integrate(
    composite: &Composite,
    increment: &Increment,
    trial: f64,
    sheet: Option<&PlaneStress>,
    state: &mut State,
) -> Result<Option<Flow>, Failure> {
    let start = if composite.creeps { increment.stress.mises() } else { 0.0 };
    let loading = Loading { scheme: composite.scheme, trial, start, shear: composite.moduli.shear };
    let (beta, dt) = (composite.implicitness, increment.dt);
    let flow = match composite.phases.as_slice() {
        [phase] => one_phase(phase, beta, &loading, sheet, dt, state)?,
        _ => match many_phases(composite, beta, &loading, sheet, dt, state) {
            Err(_) if sheet.is_none() => in_parts(composite, increment, &loading, state)?,
            flow => flow?,
        },
    };
    if let Some(flow) = &flow {
        *state.peeq += flow.strain;
    }
    Ok(flow)
}

/// The share of a vanishing trial stress that is left. Newtonian creep makes it less than 1.
#[cold]
pub fn secant(
    composite: &Composite,
    increment: &Increment,
    trial: f64,
    state: &State,
) -> Result<f64, Failure> {
    let mut strains: ArrayVec<f64, MAX_PHASES> = state.strains.iter().copied().collect();
    let mut copy = State { peeq: &mut 0.0, strains: &mut strains, ratios: &mut [0.0; MAX_PHASES] };
    Ok(integrate(composite, increment, trial, None, &mut copy)?
        .map_or(1.0, |flow| flow.mises / trial))
}

/// Follows a phase that softens so fast that it snaps back, which no smaller increment cures.
///
/// Explicit hardening always has an answer, but its error grows with the step. So the trial stress
/// is applied in parts, and only those without an implicit answer are explicit.
#[cold]
fn in_parts(
    composite: &Composite,
    increment: &Increment,
    loading: &Loading,
    state: &mut State,
) -> Result<Option<Flow>, Failure> {
    // Rounding down to 6 bits leaves only the last part to vary with the trial stress, so its
    // slope is that of the whole.
    let coarse = |value: f64| f64::from_bits(value.to_bits() & (u64::MAX << 47));
    let start = increment.stress.mises().min(coarse(loading.trial));
    let rise = coarse((loading.trial - start) / f64::from(PARTS));
    let last_rise = loading.trial - start - f64::from(PARTS - 1) * rise;
    let dt = increment.dt / f64::from(PARTS);

    let mut whole = Flow { mises: start, ..Flow::default() };
    let mut taken = [0.0; MAX_PHASES];
    for part in 1..=PARTS {
        let trial = whole.mises + if part < PARTS { rise } else { last_rise };
        let loading = Loading { trial, start: whole.mises, ..*loading };
        let flow = many_phases(composite, composite.implicitness, &loading, None, dt, state)
            .or_else(|_| many_phases(composite, 0.0, &loading, None, dt, state))?
            .unwrap_or(Flow::new(trial, 1.0, 0.0, 0.0));
        for phase in &composite.phases {
            taken[phase.slot] += state.ratios[phase.slot] * flow.strain;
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
        state.ratios[phase.slot] = taken[phase.slot] / whole.strain;
    }
    Ok(Some(whole))
}

/// The flow of a solid as `solve` finds it, or that of a sheet, whose return is a curve. The solid
/// that touches the curve stands in for it: first where it meets the `onset`, then at each answer.
#[inline(always)]
fn returned(
    loading: &Loading,
    sheet: Option<&PlaneStress>,
    onset: f64,
    mut solve: impl FnMut(&Loading) -> Result<Option<Flow>, Failure>,
) -> Result<Option<Flow>, Failure> {
    let mut solid = *loading;
    let mut touching = sheet
        .map(|it| it.equivalent_solid(it.estimated_overstress_ratio(onset.max(loading.start))));
    for _ in 0..SHEET_ROUNDS {
        if let Some(touching) = touching {
            (solid.trial, solid.shear) = (touching.trial, touching.shear);
        }
        let flow = solve(&solid)?;
        let Some(sheet) = sheet else { return Ok(flow) };
        let (mises, strain) = flow.map_or((solid.trial, 0.0), |it| (it.mises, it.strain));
        let next = sheet.equivalent_solid(sheet.overstress_ratio(mises, strain));
        if (next.mises - mises).abs() <= plane_stress::TOLERANCE * mises {
            // The slope is H/(H + 3G), which the tangent needs for the true G.
            let slope =
                |own: f64| solid.shear * own / (solid.shear * own + loading.shear * (1.0 - own));
            return Ok(flow.map(|it| Flow { slope: slope(it.slope), ..it }));
        }
        touching = Some(next);
    }
    Err(Failure::NoConvergence)
}

/// The von Mises return, to which every scheme reduces.
#[inline(always)]
fn one_phase(
    phase: &Phase,
    implicitness: f64,
    loading: &Loading,
    sheet: Option<&PlaneStress>,
    dt: f64,
    state: &mut State,
) -> Result<Option<Flow>, Failure> {
    let start = state.strains[phase.slot];
    let flow = if phase.creep.is_none() && implicitness == 1.0 {
        let curve = phase.hardening.at(start);
        if !loading.exceeds(curve.stress) {
            return Ok(None);
        }
        returned(loading, sheet, curve.stress, |&Loading { trial, shear, .. }| {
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
        returned(loading, sheet, member.law.onset, |&Loading { trial, shear, .. }| {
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

/// Leaves the state alone unless it succeeds.
#[inline(never)]
fn many_phases(
    composite: &Composite,
    implicitness: f64,
    loading: &Loading,
    sheet: Option<&PlaneStress>,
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

    let viscous = composite.creeps && members.iter().any(|member| member.law.is_viscous());
    for (index, (member, phase)) in members.iter_mut().zip(&composite.phases).enumerate() {
        if viscous {
            member.concentration.mean = state.ratios[phase.slot];
        } else {
            member.concentration = onset.concentration(index, member.law.onset);
        }
    }
    let is_implicit = viscous || (composite.hardens && implicitness > 0.0);
    let flow = returned(loading, sheet, onset.flow_stress, |loading| {
        if !is_implicit {
            let strain = (loading.trial - onset.flow_stress) / (3.0 * loading.shear); // [72]
            return Ok(Some(Flow::new(onset.flow_stress, 0.0, strain, 0.0)));
        }
        let Some(guess) = loading.guess(members, viscous)? else {
            return Ok(None);
        };
        match solve(loading, members, guess) {
            // A guess is too rough to show that flow is negligible under exponents in the hundreds.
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

/// The implicit answer. Leaves each α in `members`.
fn solve(loading: &Loading, members: &mut [Member], guess: Vector2<f64>) -> Result<Flow, Failure> {
    let root = solve::root(loading, members, guess)?;
    let slope = root.mises_by_trial() / loading.trial;
    if !slope.is_finite() {
        return Err(Failure::NotFinite);
    }
    let (mut gap, mut work, mut creep_work) = (0.0, 0.0, 0.0);
    for member in members.iter() {
        gap += member.fraction * member.split.gap;
        work += member.fraction * member.work;
        if member.law.is_viscous() {
            creep_work += member.fraction * member.work;
        }
    }
    for member in members {
        member.concentration.mean = member.split.gap / gap;
    }
    let creep_share = if creep_work > 0.0 { creep_work / work } else { 0.0 };
    Ok(Flow::new(root.mises.value, slope, gap / root.stiffness, creep_share))
}
