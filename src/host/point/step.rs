//! One backward-Euler step of a model, in any element layout.

use arrayvec::ArrayVec;

use crate::declare::{Increment, MAX_STATE, Model, Prepared, Response};
use crate::host::Layout;
use crate::numerics::mixed::Control;
use crate::numerics::{Failure, Sym, Tangent, plane_stress};

/// A copy of a state. Left uninitialized beyond its length, so a small one costs little.
pub type Scratch = ArrayVec<f64, MAX_STATE>;

/// A point at the end of an increment.
#[derive(Clone, Copy, Debug, Default)]
pub struct Answer {
    /// The stress and the energies.
    pub response: Response,
    /// The increment of strain, with the components that the layout left to us.
    pub strain: Sym,
}

#[inline]
pub fn copy(state: &[f64], scratch: &mut Scratch) {
    scratch.clear();
    scratch.try_extend_from_slice(state).expect("a state within MAX_STATE");
}

#[inline(always)]
pub fn stress_free(layout: Layout) -> Control<'static> {
    Control { unknown: layout.stress_free(), target: Sym::ZERO }
}

/// The whole increment of strain, if the response had this stiffness.
#[inline(always)]
pub fn linear_strain(layout: Layout, increment: &Increment, stiffness: &Tangent) -> Sym {
    let Increment { stress, strain, .. } = *increment;
    strain + stress_free(layout).correction(stiffness, stress + stiffness.apply(strain))
}

/// The host's stress, with the shears that plane strain bears and the host does not keep.
#[inline(always)]
pub fn whole_stress(model: &dyn Model, layout: Layout, mut stress: Sym, state: &[f64]) -> Sym {
    if layout.drops_shears() {
        stress.0[4..].copy_from_slice(&model.held_stress(state).0[4..]);
    }
    stress
}

/// Advances `state`. The tangent is the model's, in three dimensions.
#[inline(always)]
pub fn backward_euler(
    material: &Prepared,
    layout: Layout,
    increment: &Increment,
    state: &mut [f64],
    mut tangent: Option<&mut Tangent>,
) -> Result<Answer, Failure> {
    if !layout.stress_free().is_empty() {
        let mut start = Scratch::new();
        copy(state, &mut start);
        if let [2, 4, 5] = layout.stress_free()
            && let Some(answer) =
                plane_stress_shortcut(material, increment, state, tangent.as_deref_mut())
        {
            return Ok(answer);
        }
        return solve_free_strains(material, layout, increment, &mut start, state, tangent);
    }
    let stress = whole_stress(&material.model, layout, increment.stress, state);
    let increment = Increment { stress, ..*increment };
    let response = material.model.update(&increment, state, tangent)?;
    Ok(Answer { response, strain: increment.strain })
}

/// The model's own answer in plane stress, if it has one that holds.
#[inline(always)]
fn plane_stress_shortcut(
    material: &Prepared,
    increment: &Increment,
    state: &mut [f64],
    mut tangent: Option<&mut Tangent>,
) -> Option<Answer> {
    let mut strain = increment.strain;
    let response = material
        .model
        .update_plane_stress(increment, state, tangent.as_deref_mut(), &mut strain[2])
        .ok()?;
    let Sym([_, _, s33, _, s13, s23]) = response.stress;
    let scale = response.stress.dot(response.stress).max(increment.stress.dot(increment.stress));
    let is_plane =
        s33 * s33 + 2.0 * (s13 * s13 + s23 * s23) <= plane_stress::TOLERANCE.powi(2) * scale;
    (is_plane && tangent.is_none_or(|it| it.is_finite())).then_some(Answer { response, strain })
}

/// Finds the strains that leave the absent components free of stress, from the state `start`.
#[inline(never)]
fn solve_free_strains(
    material: &Prepared,
    layout: Layout,
    increment: &Increment,
    start: &mut [f64],
    state: &mut [f64],
    tangent: Option<&mut Tangent>,
) -> Result<Answer, Failure> {
    let mut unwanted = Tangent::ZERO;
    let tangent = tangent.unwrap_or(&mut unwanted);
    let guess = linear_strain(layout, increment, &material.model.stiffness(start));
    let (increment, mut response) = (*increment, Response::default());
    let strain =
        stress_free(layout).equilibrate(increment.stress, guess, tangent, |strain, tangent| {
            state.copy_from_slice(start);
            response =
                material.model.update(&Increment { strain, ..increment }, state, Some(tangent))?;
            // The next iterate is closer to this one than to the last increment.
            for &index in &material.guesses {
                start[usize::from(index)] = state[usize::from(index)];
            }
            Ok(response.stress)
        })?;
    Ok(Answer { response, strain })
}
