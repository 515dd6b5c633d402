//! A material point that calls the UMAT entry as ABAQUS would.

use nalgebra::Matrix3;

use crate::declare::Prepared;
use crate::host::Layout;
use crate::host::call::{Call, Extras, StepFlags, respond};
use crate::host::point::Caveats;
use crate::host::umat::Trouble;
use crate::numerics::{Failure, Sym, Tangent};

/// One increment of a point.
#[derive(Clone, Copy, Debug)]
pub struct Loading {
    /// The kind of element.
    pub layout: Layout,
    /// The increment of strain, in the turned frame. Components outside the layout are ignored.
    pub strain: Sym,
    /// The increment of time.
    pub dt: f64,
    /// The temperature.
    pub temperature: f64,
    /// The rotation that comes before the strain.
    pub rotation: Matrix3<f64>,
}

impl Loading {
    /// An increment of a solid that does not turn.
    pub fn solid(strain: Sym, dt: f64, temperature: f64) -> Self {
        Self { layout: Layout::SOLID, strain, dt, temperature, rotation: Matrix3::identity() }
    }
}

/// What an increment tells besides the new stress and state.
#[derive(Clone, Copy, Debug)]
pub struct Outcome {
    /// The increment of strain, with the components that the layout leaves free of stress.
    pub strain: Sym,
    /// The consistent tangent, of which only the rows and columns of the layout count.
    pub tangent: Tangent,
}

/// The stress and state of a material at one point.
#[derive(Clone)]
pub struct Point<'m> {
    /// The material.
    pub material: &'m Prepared<'m>,
    /// The Cauchy stress.
    pub stress: Sym,
    /// The state variables.
    pub state: Vec<f64>,
}

impl<'m> Point<'m> {
    /// A virgin point without stress.
    pub fn new(material: &'m Prepared<'m>) -> Self {
        Self { material, stress: Sym::ZERO, state: vec![0.0; material.state_len] }
    }

    /// Becomes what `start` is after an increment. `start` stays, so that iterations can retry.
    pub fn advance_from(&mut self, start: &Self, loading: &Loading) -> Result<Outcome, Failure> {
        self.advance_with_caveats(start, loading).map(|(outcome, _)| outcome)
    }

    /// The same, with what the UMAT would tell its host beside the answer.
    pub(super) fn advance_with_caveats(
        &mut self,
        start: &Self,
        loading: &Loading,
    ) -> Result<(Outcome, Caveats), Failure> {
        let Loading { layout, dt, temperature, ref rotation, .. } = *loading;
        let components = layout.given().len();
        let (mut stress, mut strain, mut tangent) = ([0.0; 6], [0.0; 6], Tangent::ZERO);
        let (stress, strain) = (&mut stress[..components], &mut strain[..components]);
        let turned = if *rotation == Matrix3::identity() {
            start.stress
        } else {
            start.stress.rotated(rotation)
        };
        layout.write_stress(turned, stress);
        layout.write_strain(loading.strain, strain);
        self.state.clone_from(&start.state);
        let mut call = Call {
            layout,
            stress,
            state: &mut self.state,
            tangent: &mut tangent,
            energies: [0.0; 3],
            strain,
            dt,
            temperature,
            rotation,
            step: StepFlags::default(),
        };
        let mut extras = Extras::plain(&call);
        let strain =
            respond(self.material, &mut call, &mut extras).map_err(|trouble| match trouble {
                Trouble::Cut(failure) => failure,
                _ => Failure::Invalid("the state belongs to another material"),
            })?;
        self.stress = layout.read_stress(stress);
        Ok((Outcome { strain, tangent }, extras.caveats))
    }
}
