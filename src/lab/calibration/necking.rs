//! Where a material necks in a tensile test, and how it hardens beyond the test's end.

use super::outcome::Fit;
use super::test::{Tension, Test};
use crate::declare::Prepared;

/// The neck is sought up to this multiple of the record's strain, in so many increments.
const SOUGHT: (f64, u8) = (2.0, 100);
/// The hardening is judged at this true strain, which a neck or a drawn corner reaches.
const LARGE_STRAIN: (f64, u8) = (0.5, 40);
/// The least deviation of d ln F/dε that counts. It moves the neck of a power law by this share.
const LEAST_SLOPE: f64 = 0.02;

/// A material's necking beside that of a test that ends at its greatest force.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Necking {
    /// The record's strain at its greatest force.
    pub measured: f64,
    /// The material's; none if its force still rises at twice that strain.
    pub computed: Option<f64>,
    /// Whether the slopes of the two curves at the record's neck differ by more than its scatter.
    pub(super) is_significant: bool,
    /// The material's hardening beyond, unless it dilates or cannot get there.
    pub(super) extrapolation: Option<Extrapolation>,
}

/// The true stress at a large strain.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Extrapolation {
    /// That true strain.
    pub strain: f64,
    /// The material's stress.
    pub computed: f64,
    /// That of the power law σᵤ (ε/εᵤ)^εᵤ, which passes through the neck and necks there.
    pub power_law: f64,
    /// Whether the material's hardening fades markedly faster than the record's, before the neck.
    pub(super) fades_early: bool,
}

impl Necking {
    /// That of a material whose `response` to the test is known, if the test has a neck.
    fn of(test: &Test, material: &Prepared, response: &[f64]) -> Option<Self> {
        let (neck, measure) = (test.neck.as_ref()?, test.record().strain_measure);
        let (near, uniform) = (SOUGHT.0 * neck.strain, measure.to_true(neck.strain));
        let large = LARGE_STRAIN.0.max(1.1 * measure.to_true(near));
        let far = measure.of_true(large);
        let strains = steps(neck.strain, near, SOUGHT.1).chain(steps(near, far, LARGE_STRAIN.1));
        let curve = test.continued(strains, material);
        // An upper yield point is no neck.
        let sought = || curve.iter().filter(|it| (0.1 * neck.strain..=near).contains(&it.strain));
        let top = sought().max_by(|a, b| a.force.total_cmp(&b.force))?;
        let at_neck = curve.get(test.increments())?;
        let is_solid = |it: &&Tension| it.strain > 0.999 * far && it.dilatation.abs() < 0.02;
        let excess = neck.curvature.deviation(response) / neck.curvature.measured;
        Some(Self {
            measured: neck.strain,
            computed: Some(top.strain).filter(|&it| it < 0.999 * near),
            is_significant: neck.slope.is_missed(response, LEAST_SLOPE),
            extrapolation: curve.last().filter(is_solid).map(|end| Extrapolation {
                strain: large,
                computed: end.stress,
                power_law: at_neck.stress * (large / uniform).powf(uniform),
                fades_early: excess > 0.1 && neck.curvature.is_missed(response, 0.0),
            }),
        })
    }

    /// Whether the material necks more than this share of the strain away from the record.
    pub(super) fn is_missed(&self, margin: f64) -> bool {
        let is_far = self.computed.is_none_or(|it| (it / self.measured - 1.0).abs() > margin);
        self.is_significant && is_far
    }
}

/// The ends of equal steps.
fn steps(from: f64, to: f64, count: u8) -> impl Iterator<Item = f64> {
    (1..=count).map(move |step| from + (to - from) * f64::from(step) / f64::from(count))
}

/// The necking of a fitted material in each test, where the test ends at its greatest force.
pub fn necking<'t>(fit: &Fit, tests: impl IntoIterator<Item = &'t Test>) -> Vec<Option<Necking>> {
    let material = fit.material.prepare();
    let compared = tests.into_iter().zip(&fit.comparisons);
    compared.map(|(test, it)| Necking::of(test, &material, &it[0].response)).collect()
}
