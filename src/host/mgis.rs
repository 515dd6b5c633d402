//! MFront's generic interface, as MGIS calls it, in safe Rust. It is for small strains.
//!
//! Stresses and strains alike have their tensor shears times √2, strains are totals, and the
//! tangent is stored by rows.

use super::point::step::stress_free;
use super::point::{self, Analysis, Request, Start};
use super::storage::{GAP, Storage};
use super::trouble::Trouble;
use super::{Layout, point::thickness};
use crate::declare::{Increment, Prepared, Short};
use crate::numerics::{Sym, Tangent, all_finite};

/// The state variable that follows the material's own in plane stress, under MFront's name for it.
#[cfg(feature = "cli")]
pub const AXIAL_STRAIN: &str = "AxialStrain";

/// A modelling hypothesis. In two dimensions the host passes 11, 22, 33, 12, even in plane stress.
#[derive(Clone, Copy, Debug)]
pub struct Hypothesis(Layout);

impl Hypothesis {
    /// The one whose layout is 10 NDI + NSHR.
    pub fn new(layout: i32) -> Result<Self, Trouble> {
        let known = [33, 31, 21].contains(&layout).then_some(layout as usize);
        known.and_then(|code| Layout::new(code / 10, code % 10)).map(Self).ok_or_else(|| {
            Trouble::refused(format_args!(
                "layout = {layout} is no modelling hypothesis; it must be 33, 31 or 21"
            ))
        })
    }

    /// How its tensors are stored.
    #[inline(always)]
    pub fn storage(self) -> Storage {
        Storage::mandel(if self.is_plane_stress() { &[0, 1, GAP, 3] } else { self.0.given() })
    }

    /// Whether the state ends with the axial strain.
    pub fn is_plane_stress(self) -> bool {
        self.0 == Layout::PLANE_STRESS
    }
}

/// The stiffness that a host asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    /// None.
    Nothing,
    /// The elastic one of the old state, without an integration.
    Prediction,
    /// The elastic one of the new state, which is also the secant along which a point unloads.
    Elastic,
    /// The derivative of the update.
    Consistent,
}

/// What `K[0]` asks for.
#[derive(Clone, Copy, Debug)]
pub struct Wanted {
    /// The stiffness.
    pub operator: Operator,
    /// Whether the speed of sound is wanted too.
    pub sound: bool,
}

impl Wanted {
    /// Reads `K[0]`.
    pub fn new(code: f64) -> Result<Self, Trouble> {
        let sound = code > 50.0;
        let operator = match if sound { code - 100.0 } else { code } {
            -3.5..-0.5 => Operator::Prediction,
            -0.5..0.5 => Operator::Nothing,
            0.5..2.5 => Operator::Elastic,
            2.5..4.5 => Operator::Consistent,
            _ => {
                return Err(Trouble::refused(format_args!(
                    "K[0] = {} asks for no known stiffness; it must be -3 to 4, or 100 more",
                    Short(code)
                )));
            }
        };
        Ok(Self { operator, sound })
    }
}

/// The arguments of a call that matter to our models.
#[derive(Debug)]
pub struct Call<'a> {
    /// The components.
    pub hypothesis: Hypothesis,
    /// What is wanted.
    pub wanted: Wanted,
    /// The stress, from the old to the new.
    pub stress: Sym,
    /// A copy of the old state, to become the new one. It may be longer than needed.
    pub state: &'a mut [f64],
    /// The axial strain in plane stress, likewise; otherwise empty.
    pub axial_strain: &'a mut [f64],
    /// The stored and the dissipated energy, likewise.
    pub energies: [f64; 2],
    /// The increment of strain.
    pub strain: Sym,
    /// The increment of time.
    pub dt: f64,
    /// The old and the new temperature. Each is NaN if the host has none.
    pub temperatures: [f64; 2],
    /// The density, if the speed of sound is wanted.
    pub density: f64,
    /// `K`, which is written only if a stiffness is wanted.
    pub tangent: &'a mut [f64],
    /// What the user should know of an answer.
    pub caveats: point::Caveats,
}

/// Answers a call, and returns the speed of sound if it is wanted. After a failed increment only
/// the tangent has changed, to the elastic one.
pub fn respond(material: &Prepared, call: &mut Call) -> Result<Option<f64>, Trouble> {
    let Call { hypothesis, wanted, stress, strain, dt, density, .. } = *call;
    let (layout, given, needed) = (hypothesis.0, call.state.len(), material.state_len);
    let state = call.state.get_mut(..needed).ok_or_else(|| {
        Trouble::refused(format_args!(
            "the behaviour has {given} state variables, but the material needs at least {needed}; \
             write its file again"
        ))
    })?;
    if wanted.sound && !(density > 0.0 && density.is_finite()) {
        return Err(Trouble::refused("the speed of sound is asked for without a density above 0"));
    }
    let (start, temperature) = ramp(material, call.temperatures)?;

    let mut tangent = Tangent::ZERO;
    let answer = (wanted.operator != Operator::Prediction).then(|| {
        let increment = Increment { stress, strain, dt, temperature };
        let request = Request { layout, increment, rotation: None, analysis: Analysis::General };
        let consistent = (wanted.operator == Operator::Consistent).then_some(&mut tangent);
        thickness::update(
            material,
            &request,
            start,
            &mut call.caveats,
            state,
            call.axial_strain,
            consistent,
        )
    });
    let elastic = || elastic_stiffness(material, layout, state, temperature);
    match wanted.operator {
        Operator::Nothing => {}
        Operator::Consistent => hypothesis.storage().write_tangent(&tangent, call.tangent),
        _ => hypothesis.storage().write_tangent(&elastic(), call.tangent),
    }
    if let Some(answer) = answer {
        let response = answer.map_err(|failure| Trouble::of(failure, material, state))?.response;
        let dissipated = call.energies[1] + response.dissipation();
        (call.stress, call.energies) = (response.stress, [response.elastic_energy, dissipated]);
    }
    Ok(wanted.sound.then(|| {
        let stiffness = elastic();
        ((0..3).map(|axis| stiffness[(axis, axis)]).fold(0.0, f64::max) / density).sqrt()
    }))
}

/// The start and the end of the temperature.
fn ramp(material: &Prepared, [old, new]: [f64; 2]) -> Result<(Start, f64), Trouble> {
    if new.is_nan() && material.model.reads_temperature() {
        return Err(Trouble::refused("it depends on the temperature, but the solver passes none"));
    }
    let new = if new.is_nan() { 0.0 } else { new };
    // OpenGeoSys passes the new temperature as the old one too, so a point's own memory counts.
    Ok((Start::IfVirgin(if old.is_nan() { new } else { old }), new))
}

fn elastic_stiffness(material: &Prepared, layout: Layout, state: &[f64], at: f64) -> Tangent {
    let stiffness = (all_finite(state) && at.is_finite()).then(|| {
        let mut stiffness = material.stiffness_at(state, at);
        stress_free(layout).condense(&mut stiffness);
        stiffness
    });
    stiffness
        .filter(Tangent::is_finite)
        .unwrap_or_else(|| point::fallback_tangent(material, layout, state))
}
