//! The `usermat` of ANSYS in safe Rust.
//!
//! The host works in a frame that turns with the material, so nothing is rotated here. No argument
//! tells whether NLGEOM is on, so the tangent is always the derivative of the Cauchy stress.

use super::point::step::{self, Scratch};
use super::point::{self, Analysis, Answer, Caveats, Request, Start};
use super::selector::Selector;
use super::storage::{CYCLIC, Storage};
use super::trouble::Trouble;
use super::{Layout, point::thickness};
use crate::declare::{Increment, Prepared};
use crate::numerics::mixed::Control;
use crate::numerics::{Sym, Tangent};

/// The state variable that follows the material's own. The host wants the whole strain 33 of plane
/// stress in every call, and does not pass the last one back.
#[cfg(feature = "cli")]
pub const THICKNESS_STRAIN: &str = "THICKNESS_STRAIN";

/// nDirect, nShear, and the components in the host's order. The last two shears are not as in ABAQUS.
const ORDERS: [(i32, i32, &[usize]); 5] =
    [(3, 3, CYCLIC), (3, 1, &[0, 1, 2, 3]), (2, 1, &[0, 1, 3]), (1, 2, &[0, 4, 3]), (1, 0, &[0])];

/// The components that a kind of element passes.
#[derive(Clone, Copy, Debug)]
pub struct Elements {
    layout: Layout,
    order: &'static [usize],
}

impl Elements {
    /// Those that nDirect, nShear and ncomp describe.
    pub fn new(direct: i32, shear: i32, components: i32) -> Result<Self, Trouble> {
        let known = ORDERS.into_iter().find(|&(own_direct, own_shear, _)| {
            (own_direct, own_shear, own_direct + own_shear) == (direct, shear, components)
        });
        let elements = known.and_then(|(.., order)| {
            Some(Self { layout: Layout::new(direct as usize, shear as usize)?, order })
        });
        elements.ok_or_else(|| {
            Trouble::refused(format_args!(
                "nDirect = {direct}, nShear = {shear}, ncomp = {components} is no known element \
                 layout; (nDirect, nShear) must be one of {:?}, and ncomp their sum",
                ORDERS.map(|(direct, shear, _)| (direct, shear))
            ))
        })
    }

    /// How their tensors are stored.
    #[inline(always)]
    pub fn storage(self) -> Storage {
        Storage::voigt(self.order)
    }
}

/// What the host keeps for its own output and elements.
#[derive(Clone, Copy, Debug)]
pub struct Results {
    /// sedEl.
    pub elastic_energy: f64,
    /// sedPl.
    pub dissipation: f64,
    /// epseq.
    pub equivalent_strain: f64,
    /// epsPl, in the host's order.
    pub inelastic_strain: [f64; 6],
    /// tsstif: the elastic moduli of the shears 13 and 23.
    pub shear_moduli: [f64; 2],
    /// epsZZ.
    pub thickness_strain: f64,
    /// What the user should know of an answer.
    pub caveats: Caveats,
}

/// The arguments of a call that matter to our models.
#[derive(Debug)]
pub struct Call<'a> {
    /// The element's components. The arrays have the lengths that they imply.
    pub elements: Elements,
    /// stress.
    pub stress: &'a mut [f64],
    /// ustatev, which may be longer than needed.
    pub state: &'a mut [f64],
    /// dsdePl.
    pub tangent: &'a mut [f64],
    /// dStrain.
    pub strain: &'a [f64],
    /// dTime.
    pub dt: f64,
    /// Temp, and Temp + dTemp.
    pub temperatures: [f64; 2],
    /// As the last increment left them.
    pub results: &'a mut Results,
}

/// Answers a call, whose first constant selects the model. After a failed increment only the tangent
/// and the shear moduli have changed, to the elastic ones.
pub fn usermat(constants: &[f64], call: &mut Call) -> Result<(), Trouble> {
    Selector::ANSYS.with_prepared(constants, |material| respond(material, call))
}

fn respond(material: &Prepared, call: &mut Call) -> Result<(), Trouble> {
    let Call { elements, dt, temperatures: [start, temperature], .. } = *call;
    let (layout, storage) = (elements.layout, elements.storage());
    let is_plane_stress = layout == Layout::PLANE_STRESS;
    let (given, needed) = (call.state.len(), material.state_len + usize::from(is_plane_stress));
    let ours = call.state.get_mut(..needed).ok_or_else(|| {
        Trouble::refused(format_args!(
            "nStatev = {given} is too few state variables; TB,STATE must give at least {needed}"
        ))
    })?;
    let (state, thickness) = ours.split_at_mut(material.state_len);

    let (stress, strain) = (storage.read_stress(call.stress), storage.read_strain(call.strain));
    let increment = Increment { stress, strain, dt, temperature };
    let request = Request { layout, increment, rotation: None, analysis: Analysis::General };
    let (mut before, mut tangent) = (Scratch::new(), Tangent::ZERO);
    step::copy(state, &mut before);
    let results = &mut *call.results;
    let answer = thickness::update(
        material,
        &request,
        Start::At(start),
        &mut results.caveats,
        state,
        thickness,
        Some(&mut tangent),
    );
    storage.write_tangent(&tangent, call.tangent);
    let stiffness = match answer {
        Ok(_) => material.model.stiffness(state),
        Err(_) => point::fallback_tangent(material, Layout::SOLID, state),
    };
    results.shear_moduli = [stiffness[(4, 4)], stiffness[(5, 5)]];
    if let Some(&strain) = thickness.first().filter(|it| it.is_finite()) {
        results.thickness_strain = strain;
    }

    let Answer { response, strain } =
        answer.map_err(|failure| Trouble::of(failure, material, state))?;
    storage.write_stress(response.stress, call.stress);
    results.elastic_energy = response.elastic_energy;
    let work = response.dissipation();
    // Where nothing flows, the difference below would only be rounding, and show in contour plots.
    if work != 0.0 {
        let unstrained = unstrained_stress(material, &request, start, &mut before);
        let flow = strain - elastic_strain(&stiffness, response.stress - unstrained);
        results.dissipation += work;
        results.equivalent_strain += 2.0 / 3.0 * flow.mises();
        let total = storage.read_strain(&results.inelastic_strain) + flow;
        storage.write_strain(total, &mut results.inelastic_strain);
    }
    Ok(())
}

/// The stress at the start in three dimensions, as the change of temperature alone would leave it.
fn unstrained_stress(material: &Prepared, request: &Request, start: f64, state: &mut [f64]) -> Sym {
    let Increment { mut stress, temperature, .. } = request.increment;
    if request.layout.drops_shears() {
        stress.0[4..].copy_from_slice(&material.model.held_stress(state).0[4..]);
    }
    if let Some(thermal) = material.model.thermal() {
        thermal.settings().begin_at(start, state);
    }
    material.clamped_stress(stress, state, temperature)
}

fn elastic_strain(stiffness: &Tangent, stress: Sym) -> Sym {
    Control { unknown: Layout::SOLID.given(), target: stress }.correction(stiffness, Sym::ZERO)
}
