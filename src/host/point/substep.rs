//! Local substeps, for a host that cannot be asked to cut its increment.

use crate::declare::{Increment, Prepared};
use crate::host::point::{self, Exchange, Request, Start};
use crate::numerics::{Failure, Sym};

/// The smallest substep is this many times shorter than the increment. A power of two, so that
/// the shares add up exactly.
pub const MAX_SUBSTEPS: u32 = 4096;

/// The sum of the substeps. Energies are per unit volume.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Outcome {
    /// The stress at the end.
    pub stress: Sym,
    /// The increment of strain, with the components that the layout left to us.
    pub strain: Sym,
    /// The work of the stress, by the trapezoidal rule.
    pub work: f64,
    /// The work of plastic and viscous flow.
    pub dissipation: f64,
}

impl Outcome {
    /// Before any substep.
    #[inline(always)]
    pub fn starting_at(stress: Sym) -> Self {
        Self { stress, ..Self::default() }
    }

    /// After a further substep.
    #[inline(always)]
    pub fn then(self, point::Answer { response, strain }: point::Answer) -> Self {
        Self {
            stress: response.stress,
            strain: self.strain + strain,
            work: self.work + 0.5 * (self.stress + response.stress).dot(strain),
            dissipation: self.dissipation + response.dissipation(),
        }
    }
}

/// Integrates `request`, which has no rotation, in one step if it can, and otherwise in halves of
/// what fails. Strain, time and temperature advance in proportion.
///
/// After a failure `state` is that of the last substep that succeeded.
pub fn integrate(
    material: &Prepared,
    request: &Request,
    start_temperature: f64,
    state: &mut [f64],
) -> Result<Outcome, Failure> {
    let whole = request.increment;
    let share = |ticks: u32| f64::from(ticks) / f64::from(MAX_SUBSTEPS);
    let temperature = |left: u32| match left {
        MAX_SUBSTEPS => start_temperature,
        _ => whole.temperature - share(left) * (whole.temperature - start_temperature),
    };
    let mut sum = Outcome::starting_at(whole.stress);
    let (mut left, mut size) = (MAX_SUBSTEPS, MAX_SUBSTEPS);
    while left > 0 {
        let increment = Increment {
            stress: sum.stress,
            strain: share(size) * whole.strain,
            dt: share(size) * whole.dt,
            temperature: temperature(left - size),
        };
        let exchange = &mut Exchange::uncoupled(Start::At(temperature(left)));
        match point::update_with(
            material,
            &Request { increment, ..*request },
            exchange,
            state,
            None,
        ) {
            Ok(answer) => {
                sum = sum.then(answer);
                left -= size;
                // Past the hard part, go on with the largest power of two that divides the rest.
                size = left & left.wrapping_neg();
            }
            Err(failure) if size == 1 => return Err(failure),
            Err(_) => size /= 2,
        }
    }
    Ok(sum)
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;
    use crate::declare::{Model, Response, Traits, Variable, WithState};
    use crate::host::Layout;
    use crate::host::point::Analysis;
    use crate::numerics::{Moduli, Tangent};

    const MODULI: Moduli = Moduli { bulk: 500.0, shear: 300.0 };
    const STRAIN: f64 = 0.01;

    /// An elastic solid that fails where the strain 11 exceeds `longest(elapsed time)`. Its state
    /// is the number of steps, the time, and the integral of the end temperature over time.
    struct Timid {
        longest: fn(f64) -> f64,
    }

    impl Model for Timid {
        fn state(&self, declare: &mut dyn FnMut(Variable)) {
            ["A", "B", "C"].into_iter().for_each(|name| declare(Variable::scalar(name, "")));
        }

        fn traits(&self) -> Traits {
            // The error control would take substeps of its own.
            Traits { symmetric: true, rate_dependent: false }
        }

        fn stiffness(&self, _state: &[f64]) -> Tangent {
            MODULI.tangent()
        }

        fn update(
            &self,
            increment: &Increment,
            state: &mut [f64],
            tangent: Option<&mut Tangent>,
        ) -> Result<Response, Failure> {
            let too_long = increment.strain[0] > (self.longest)(state[1]);
            state[0] += 1.0;
            state[1] += increment.dt;
            state[2] += increment.temperature * increment.dt;
            if too_long {
                return Err(Failure::NoConvergence);
            }
            if let Some(tangent) = tangent {
                *tangent = MODULI.tangent();
            }
            let stress = increment.stress + MODULI.stress(increment.strain);
            Ok(Response { stress, plastic_work: 1.0, creep_work: 2.0, ..Response::default() })
        }
    }

    /// Pulls a bar for a time of 2, while it warms from 100 to 200.
    fn pull(longest: fn(f64) -> f64) -> Result<(Outcome, [f64; 3]), Failure> {
        let material = WithState::new(Timid { longest });
        let strain = Sym([STRAIN, 0.0, 0.0, 0.0, 0.0, 0.0]);
        let request = Request {
            layout: Layout::new(1, 0).unwrap(),
            increment: Increment { stress: Sym::ZERO, strain, dt: 2.0, temperature: 200.0 },
            rotation: None,
            analysis: Analysis::General,
        };
        let mut state = [0.0; 3];
        integrate(&material, &request, 100.0, &mut state).map(|outcome| (outcome, state))
    }

    #[test]
    fn an_easy_increment_takes_one_step() {
        assert_eq!(pull(|_| 1.0).unwrap().1, [1.0, 2.0, 400.0]);
    }

    #[test]
    fn substeps_share_out_strain_time_and_temperature() {
        let (outcome, state) = pull(|_| 0.3 * STRAIN).unwrap();
        assert_eq!(state, [4.0, 2.0, 0.5 * (125.0 + 150.0 + 175.0 + 200.0)]);
        // Hooke's law for these moduli: E = 750 and Poisson's ratio 0.25.
        assert_relative_eq!(outcome.stress[0], 750.0 * STRAIN, max_relative = 1e-12);
        assert_relative_eq!(outcome.strain[2], -0.25 * STRAIN, max_relative = 1e-12);
        assert_relative_eq!(outcome.work, 375.0 * STRAIN * STRAIN, max_relative = 1e-12);
        assert_eq!(outcome.dissipation, 4.0 * 3.0);
    }

    #[test]
    fn substeps_grow_again_past_a_hard_start() {
        let (_, state) = pull(|time| if time == 0.0 { STRAIN / 4000.0 } else { 1.0 }).unwrap();
        assert_eq!(state[..2], [13.0, 2.0]);
    }

    #[test]
    fn a_hopeless_increment_fails() {
        let outcome = pull(|time| if time < 1.0 { 0.5 * STRAIN } else { 0.0 });
        assert_eq!(outcome, Err(Failure::NoConvergence));
    }
}
