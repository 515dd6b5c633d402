//! Drives a point under mixed control or by a deformation gradient, in substeps of its own choice.

use arrayvec::ArrayVec;
use nalgebra::Matrix3;

use super::{Loading, Point};
use crate::declare::Prepared;
use crate::host::Layout;
use crate::host::point::Caveats;
use crate::numerics::mixed::Control;
use crate::numerics::{Failure, Sym, Tangent};

/// The least share of an increment that is worth trying.
const LEAST_SHARE: f64 = 1e-9;
/// The least share that is asked of an increment for the sake of accuracy.
const LEAST_ACCURATE_SHARE: f64 = 1e-6;
/// The most attempts at the substeps of one increment.
const MAX_ATTEMPTS: usize = 5000;
/// The share of the stress that an iteration may leave in a component that is to be zero.
const ROUNDING: f64 = 1e-8;

/// What one component is to reach.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Goal {
    /// A total logarithmic strain, as a tensor component.
    Strain(f64),
    /// A Cauchy stress.
    Stress(f64),
}

impl Goal {
    /// One goal for the component 11, with no other stress.
    pub fn uniaxial(self) -> [Self; 6] {
        std::array::from_fn(|i| if i == 0 { self } else { Self::Stress(0.0) })
    }
}

/// A point with its history of strain and time.
#[derive(Clone)]
pub struct Driver<'m> {
    /// The point now.
    pub point: Point<'m>,
    /// The total strain: the sum of the increments, turned with the material.
    pub strain: Sym,
    /// The point before the last call that succeeded.
    pub(super) before: Point<'m>,
    /// The loading of that call.
    pub(super) loading: Loading,
    /// Whether it keeps an increment that is too long, as a job with fixed increments does.
    has_fixed_increments: bool,
    /// The greatest relative error that any such increment may have had.
    uncertainty: f64,
}

impl<'m> Driver<'m> {
    /// A virgin point without stress or strain.
    pub fn new(material: &'m Prepared<'m>) -> Self {
        let point = Point::new(material);
        Self {
            before: point.clone(),
            point,
            strain: Sym::ZERO,
            loading: Loading::solid(Sym::ZERO, 0.0, 0.0),
            has_fixed_increments: false,
            uncertainty: 0.0,
        }
    }

    /// Takes each increment as it is given, like a solid element in a job with fixed increments.
    pub(crate) fn fix_increments(&mut self) {
        self.has_fixed_increments = true;
    }

    /// The greatest relative error that the flow of an increment may have had, if any was too long.
    pub(crate) fn uncertainty(&self) -> Option<f64> {
        (self.uncertainty > 0.0).then_some(self.uncertainty)
    }

    /// The same, free of stress at a temperature.
    pub fn at_temperature(material: &'m Prepared<'m>, temperature: f64) -> Self {
        let mut driver = Self::new(material);
        driver.loading.temperature = temperature;
        if let Some(thermal) = material.model.thermal() {
            thermal.settings().begin_at(temperature, &mut driver.point.state);
        }
        driver
    }

    /// The temperature of the last increment, without any adiabatic heating.
    pub fn temperature(&self) -> f64 {
        self.loading.temperature
    }

    /// The temperature at each share of an increment. It ramps from what the point remembers.
    fn warming(&self, end: f64) -> impl Fn(f64) -> f64 + use<> {
        let thermal = self.point.material.model.thermal();
        let start = thermal.and_then(|it| it.settings().recall(&self.point.state).host);
        move |share| between(start.unwrap_or(end), end, share)
    }

    /// Reaches the goals in one increment, or in substeps if the material asks for that.
    pub fn load_to(&mut self, goals: [Goal; 6], dt: f64, temperature: f64) -> Result<(), Failure> {
        let (strain, stress) = (self.strain, self.point.stress);
        let temperature = self.warming(temperature);
        in_substeps(|from, to| {
            let goals = std::array::from_fn(|i| match goals[i] {
                Goal::Strain(end) => Goal::Strain(between(strain[i], end, to)),
                Goal::Stress(end) => Goal::Stress(between(stress[i], end, to)),
            });
            let may_cut = !self.has_fixed_increments && to - from > LEAST_ACCURATE_SHARE;
            self.reach(goals, (to - from) * dt, temperature(to), may_cut)
        })
    }

    /// Goes from one deformation gradient to another, in substeps if the material asks for that.
    pub fn deform(
        &mut self,
        start: &Matrix3<f64>,
        end: &Matrix3<f64>,
        dt: f64,
        temperature: f64,
    ) -> Result<(), Failure> {
        let temperature = self.warming(temperature);
        in_substeps(|from, to| {
            let gradient = |share: f64| start * (1.0 - share) + end * share;
            let (rotation, strain) = split(&gradient(from), &gradient(to))?;
            let loading =
                Loading { rotation, ..Loading::solid(strain, (to - from) * dt, temperature(to)) };
            self.before.advance_from(&self.point, &loading)?;
            self.accept(loading, self.strain.rotated(&rotation) + strain);
            Ok(Substep::Taken)
        })
    }

    fn reach(
        &mut self,
        goals: [Goal; 6],
        dt: f64,
        temperature: f64,
        may_cut: bool,
    ) -> Result<Substep, Failure> {
        let (mut unknown, mut target, mut known) =
            (ArrayVec::<usize, 6>::new(), Sym::ZERO, Sym::ZERO);
        for (i, goal) in goals.into_iter().enumerate() {
            match goal {
                Goal::Strain(total) => known[i] = total - self.strain[i],
                Goal::Stress(stress) => {
                    unknown.push(i);
                    target[i] = stress;
                }
            }
        }
        let control = Control { unknown: &unknown, target };
        let loading = Loading::solid(known, dt, temperature);
        let free = self.free_layout(control).map(|layout| Loading { layout, ..loading });
        let step = match free {
            Some(free) if self.is_hold(known) => {
                self.before.advance_from(&self.point, &free)?.strain
            }
            _ => {
                let (step, caveats) = self.iterate(control, loading)?;
                // With every strain prescribed, the path is the linear one that the library takes.
                match (caveats.cutback().filter(|_| !unknown.is_empty()), free) {
                    (None, _) => step,
                    (Some(_), _) if !may_cut => {
                        self.uncertainty = self.uncertainty.max(caveats.uncertainty);
                        step
                    }
                    (Some(_), Some(free)) => self.before.advance_from(&self.point, &free)?.strain,
                    (Some(share), None) => return Ok(Substep::Cutback(share)),
                }
            }
        };
        let total = std::array::from_fn(|i| match goals[i] {
            Goal::Strain(total) => total,
            Goal::Stress(_) => self.strain[i] + step[i],
        });
        self.accept(Loading::solid(step, dt, temperature), Sym(total));
        Ok(Substep::Taken)
    }

    /// The layout of a viscous point whose prescribed stresses are zero and stay so. They are then
    /// zero in every substep, where a solid would be strained linearly in time.
    fn free_layout(&self, Control { unknown, target }: Control) -> Option<Layout> {
        let stress = self.point.stress;
        let is_free = |&i: &usize| target[i].abs().max(stress[i].abs()) <= ROUNDING * stress.norm();
        let is_viscous = self.point.material.model.traits().rate_dependent;
        (is_viscous && unknown.iter().all(is_free)).then(|| Layout::free_of_stress(unknown))
    }

    /// A nominal strain that is held moves by the rounding of its logarithm.
    fn is_hold(&self, step: Sym) -> bool {
        step.norm() <= 8.0 * f64::EPSILON * self.strain.norm()
    }

    /// Finds the increment of strain with which a solid meets the prescribed stresses.
    fn iterate(&mut self, control: Control, loading: Loading) -> Result<(Sym, Caveats), Failure> {
        let (start, known) = (&self.point, loading.strain);
        // From the elastic guess Newton's method also finds its way when the load reverses.
        let elastic = start.material.stiffness_at(&start.state, loading.temperature);
        let clamped =
            start.material.clamped_stress(start.stress, &start.state, loading.temperature);
        let guess = known + control.correction(&elastic, clamped + elastic.apply(known));
        let mut last = Caveats::default();
        let strain =
            control.equilibrate(clamped, guess, &mut Tangent::default(), |strain, tangent| {
                let (outcome, caveats) =
                    self.before.advance_with_caveats(start, &Loading { strain, ..loading })?;
                (*tangent, last) = (outcome.tangent, caveats);
                Ok(self.before.stress)
            })?;
        Ok((strain, last))
    }

    /// Trials are made in `before`, so that accepting one is a swap.
    fn accept(&mut self, loading: Loading, strain: Sym) {
        std::mem::swap(&mut self.point, &mut self.before);
        (self.loading, self.strain) = (loading, strain);
    }
}

/// Linear interpolation that hits both ends exactly, and holds a constant exactly.
pub(super) fn between(start: f64, end: f64, share: f64) -> f64 {
    if share < 1.0 { start + share * (end - start) } else { end }
}

/// What has become of a substep that has an answer.
enum Substep {
    Taken,
    /// It was too long to be accurate, and this share of it is to be tried.
    Cutback(f64),
}

/// Covers the shares from 0 to 1 as a solver does: substeps shrink on a cutback and grow on success.
fn in_substeps(mut take: impl FnMut(f64, f64) -> Result<Substep, Failure>) -> Result<(), Failure> {
    let (mut done, mut size) = (0.0, 1.0);
    for _ in 0..MAX_ATTEMPTS {
        let next = f64::min(done + size, 1.0);
        match take(done, next) {
            Ok(Substep::Taken) if next == 1.0 => return Ok(()),
            Ok(Substep::Taken) => (done, size) = (next, 1.5 * size),
            Ok(Substep::Cutback(share)) => size = share * (next - done),
            Err(failure) if size < LEAST_SHARE => return Err(failure),
            Err(_) => size = 0.25 * (next - done),
        }
    }
    Err(Failure::NoConvergence)
}

/// Splits dF = R U into R and ln U. The strain is returned in the turned frame, as hosts pass it.
fn split(start: &Matrix3<f64>, end: &Matrix3<f64>) -> Result<(Matrix3<f64>, Sym), Failure> {
    let inverse = start.try_inverse().filter(|_| end.determinant() > 0.0);
    let step = end
        * inverse
            .ok_or(Failure::Inadmissible("the deformation gradient passes through zero volume"))?;
    let squared = Sym::from_matrix(&(step * step.transpose()));
    let rotation = squared.map_eigenvalues(|value| value.sqrt().recip()).to_matrix() * step;
    Ok((rotation, squared.map_eigenvalues(|value| 0.5 * value.ln())))
}
