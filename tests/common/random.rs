//! Seeded random loading.

use nalgebra::{Matrix3, Rotation3, Vector3};
use phasemat::declare::{Increment, Prepared};
use phasemat::host::Layout;
use phasemat::host::point::{self, Analysis, Request};
use phasemat::material::Material;
use phasemat::numerics::Sym;

use super::umat::Element;

/// A source of random numbers, strains and rotations.
pub struct Random(pub fastrand::Rng);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    pub fn uniform(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.0.f64()
    }

    pub fn log_uniform(&mut self, low: f64, high: f64) -> f64 {
        self.uniform(low.ln(), high.ln()).exp()
    }

    /// A strain whose deviator has the norm `size`, with a trace of up to `dilatation` times that.
    pub fn strain(&mut self, size: f64, dilatation: f64) -> Sym {
        let deviator = Sym(std::array::from_fn(|_| self.uniform(-1.0, 1.0))).deviator();
        (size / deviator.norm() * deviator)
            .plus_mean(size * self.uniform(-dilatation, dilatation) / 3.0)
    }

    pub fn rotation(&mut self) -> Matrix3<f64> {
        Rotation3::new(Vector3::from_fn(|_, _| self.uniform(-1.5, 1.5))).into_inner()
    }
}

/// Asserts that none of `count` random increments fails, in histories of 25 from the virgin state.
///
/// Half of the sizes are uniform up to `largest`, and half spread over the seven decades below it.
/// A third of the increments continue or reverse the last direction. DTIME is 1e-4 to 1e4. The
/// tangent of a divided increment costs eight times its stress, so a viscous material is asked for
/// it in every eighth increment.
pub fn assert_no_failed_update(material: &Material, count: usize, largest: f64, dilatation: f64) {
    let mut random = Random::new(count as u64);
    let (virgin, prepared) = (Element::new(material), material.prepare());
    let is_viscous = prepared.model.traits().rate_dependent;
    let (mut element, mut direction) = (virgin.clone(), Sym::ZERO);
    for index in 0..count {
        if index % 25 == 0 {
            (element, direction) = (virgin.clone(), random.strain(1.0, dilatation));
        }
        direction = match random.0.u8(..6) {
            0 => direction,
            1 => -direction,
            _ => random.strain(1.0, dilatation),
        };
        let size = largest
            * if random.0.bool() {
                random.uniform(0.0, 1.0)
            } else {
                random.log_uniform(1e-7, 1.0)
            };
        element.dtime = random.log_uniform(1e-4, 1e4);
        let succeeded = if is_viscous && index % 8 != 0 {
            strain_without_tangent(&prepared, &mut element, size * direction)
        } else {
            element.try_strain(size * direction)
        };
        assert!(succeeded, "increment {index} failed: {element:?}");
    }
}

/// Takes an increment of a solid, and tells whether it succeeded.
fn strain_without_tangent(material: &Prepared, element: &mut Element, strain: Sym) -> bool {
    let stress = Sym::read(&element.stress);
    let request = Request {
        layout: Layout::SOLID,
        increment: Increment { stress, strain, dt: element.dtime, temperature: 0.0 },
        rotation: None,
        analysis: Analysis::General,
    };
    let answer = point::update(material, &request, &mut element.statev, None);
    answer.map(|it| it.response.stress.write(&mut element.stress)).is_ok()
}
