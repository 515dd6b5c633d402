//! The state variables of DIV.

use super::composite::Phases;
use super::fields::Field;
use crate::declare::{Range, Shape, Variable};
use crate::numerics::Sym;

pub const VARIABLES: [Variable; 9] = [
    Variable::scalar(
        "MATRIX_PEEQ",
        "p: root-mean-square plastic strain that the matrix has accumulated",
    ),
    Variable::scalar(
        "MATRIX_S_FLUCT",
        "fluctuation of the deviatoric stress in the matrix (output)",
    ),
    Variable::scalar("MATRIX_X_FLUCT", "fluctuation of the back stress in the matrix (output)"),
    Variable::new(Shape::OutputTensor, "MATRIX_S{ij}", "mean stress of the matrix (output)"),
    Variable::new(Shape::OutputTensor, "PARTICLE_S{ij}", "mean stress of the particles (output)"),
    Variable::new(Shape::Tensor, "MATRIX_EP{ij}", "q0: mean plastic strain of the matrix"),
    Variable::new(Shape::Tensor, "EP_FLUCT_A{ij}", "q1: first amplitude of its fluctuation"),
    Variable::new(Shape::Tensor, "EP_FLUCT_B{ij}", "q2: second amplitude"),
    Variable::scalar("EP_FLUCT_V", "q3: the amplitude that hydrostatic strain drives"),
];

/// The values that a variable can take.
pub fn range(variable: &Variable) -> Range {
    match variable.pattern {
        "MATRIX_PEEQ" | "MATRIX_S_FLUCT" | "MATRIX_X_FLUCT" => Range::NON_NEGATIVE,
        _ => Range::ANY,
    }
}

pub const PEEQ: usize = 0;
const MATRIX_STRESS: usize = 3;
const PARTICLE_STRESS: usize = 9;
const PLASTIC_DEVIATORS: [usize; 3] = [15, 21, 27];
const PLASTIC_RADIAL: usize = 33;

/// The variables that an update reads.
#[derive(Clone, Copy, Debug)]
pub struct State {
    pub peeq: f64,
    pub plastic: Field,
}

impl State {
    #[inline]
    pub fn read(stored: &[f64]) -> Self {
        let deviators = PLASTIC_DEVIATORS.map(|at| Sym::read(&stored[at..]));
        Self { peeq: stored[PEEQ], plastic: Field { deviators, radial: stored[PLASTIC_RADIAL] } }
    }

    #[inline]
    pub fn write(&self, phases: &Phases, stored: &mut [f64]) {
        stored[..3].copy_from_slice(&[
            self.peeq,
            phases.stress_fluctuation,
            phases.back_stress_fluctuation,
        ]);
        phases.matrix_stress.write(&mut stored[MATRIX_STRESS..]);
        phases.particle_stress.write(&mut stored[PARTICLE_STRESS..]);
        for (deviator, at) in self.plastic.deviators.into_iter().zip(PLASTIC_DEVIATORS) {
            deviator.write(&mut stored[at..]);
        }
        stored[PLASTIC_RADIAL] = self.plastic.radial;
    }
}
