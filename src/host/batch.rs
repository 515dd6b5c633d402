//! The plain interface in safe Rust: many points of one material, on contiguous arrays.

use nalgebra::Matrix3;

use super::Layout;
use super::point::{self, Analysis, Caveats, Exchange, Request, Start};
use crate::declare::{Increment, Prepared};
use crate::numerics::{Failure, Tangent};

/// The temperature at the end of an increment.
#[derive(Clone, Copy, Debug)]
pub enum Temperature<'a> {
    /// The same at every point.
    Uniform(f64),
    /// One for each point.
    PerPoint(&'a [f64]),
}

/// One increment at many points. Each array holds the first point's numbers, then the second's.
#[derive(Debug)]
pub struct Batch<'a> {
    /// The components of each stress and strain.
    pub layout: Layout,
    /// The increments of strain, with engineering shears.
    pub strain: &'a [f64],
    /// The increment of time.
    pub dt: f64,
    /// The temperatures.
    pub temperature: Temperature<'a>,
    /// The rotations that the stresses have had and the states still need, each by columns.
    pub rotation: Option<&'a [f64]>,
    /// The stresses.
    pub stress: &'a mut [f64],
    /// The states, each of exactly the material's length.
    pub state: &'a mut [f64],
    /// The tangents, each by columns.
    pub tangent: Option<&'a mut [f64]>,
    /// The elastic energy, plastic work and creep work of each point.
    pub energies: Option<&'a mut [f64]>,
}

impl Batch<'_> {
    /// Integrates the point at `index`. A failure changes only its tangent, to the elastic one.
    #[inline]
    pub fn update(&mut self, material: &Prepared, index: usize) -> Result<(), Failure> {
        self.integrate(material, index, &mut Caveats::default())
    }

    /// The same, with the caveats of its answer.
    #[inline]
    pub(super) fn integrate(
        &mut self,
        material: &Prepared,
        index: usize,
        caveats: &mut Caveats,
    ) -> Result<(), Failure> {
        let layout = self.layout;
        let components = layout.given().len();
        let part = |width: usize| index * width..(index + 1) * width;
        let stress = &mut self.stress[part(components)];
        let rotation = self.rotation.map(|all| Matrix3::from_column_slice(&all[part(9)]));
        let request = Request {
            layout,
            increment: Increment {
                stress: layout.read_stress(stress),
                strain: layout.read_strain(&self.strain[part(components)]),
                dt: self.dt,
                temperature: match self.temperature {
                    Temperature::Uniform(temperature) => temperature,
                    Temperature::PerPoint(all) => all[index],
                },
            },
            rotation: rotation.as_ref(),
            analysis: Analysis::General,
        };
        let state = &mut self.state[part(material.state_len)];
        let exchange = &mut Exchange::uncoupled(Start::IfVirgin(request.increment.temperature));
        let answer = if let Some(all) = &mut self.tangent {
            let mut tangent = Tangent::ZERO;
            let answer =
                point::integrate(material, &request, exchange, caveats, state, Some(&mut tangent));
            layout.write_tangent(&tangent, &mut all[part(components * components)]);
            answer
        } else {
            point::integrate(material, &request, exchange, caveats, state, None)
        };
        let response = answer?.response;
        layout.write_stress(response.stress, stress);
        if let Some(all) = &mut self.energies {
            response.book(&mut all.as_chunks_mut().0[index]);
        }
        Ok(())
    }
}
