//! The fast form of `tree`, for one isotropic family that cannot yield: the network in its modes.
//!
//! Its three stresses x = (σ_m, σ_p, σ_r) solve (F₀ + λ_a F_a + λ_r F_r) x = F₀ x_old + m ΔE. Here
//! x F₀ x is twice the energy, x F_z x is v_z q_z, and m holds the volumes. In the amplitudes y of
//! the modes F₀ is the unit matrix, F_a is the diagonal μ, and F_r is u uᵀ.

use std::array::from_fn;

use nalgebra::{Matrix3, Vector3};

use super::constraint::Constraint;
use super::equations::Phases;
use super::network::{Network, Relaxation};
use super::pattern::Pattern;
use crate::models::mrp::algebra::{Algebra, Isotropic, Symmetry, Tensor, Vector, deviator, dot};
use crate::models::mrp::zone::Zone;

/// The constants of one mode. Its volumetric and deviatoric parts have nothing to do with each other.
#[derive(Clone, Copy, Debug)]
pub struct Mode {
    /// μ.
    fluidity: Isotropic,
    /// u, which is only deviatoric.
    rest: f64,
    /// m.
    load: Isotropic,
    /// ∂y/∂x.
    amplitude: [Isotropic; 3],
    /// ∂x/∂y.
    stresses: [Isotropic; 3],
}

/// The modes of a pattern within the remaining matrix, whose volume is `shares.inner`.
pub fn modes<A: Symmetry>(
    pattern: &Pattern<A>,
    shares: Phases<f64>,
    outer: &Constraint<Isotropic>,
) -> [Mode; 3] {
    let (c, v) = (pattern.shares.inner, pattern.volumes.outer);
    let volumes = Vector3::new(v, pattern.volumes.inner, shares.inner);
    let Phases { inner: particle, outer: matrix } = pattern.stiffnesses;
    let [volumetric, deviatoric] = [0, 1].map(|part| {
        // Scaled so that each phase's own energy is a plain square, which also holds for a void.
        let moduli = Vector3::new(matrix.0[part], particle.0[part], matrix.0[part]);
        let scales = moduli.component_div(&volumes).map(f64::sqrt);
        let square = |x: [f64; 3]| {
            let scaled = scales.component_mul(&Vector3::from(x));
            scaled * scaled.transpose()
        };
        let constraints = |inner: A::Own, outer: Isotropic| {
            v * c * inner.isotropic().0[part] * square([1.0, -1.0, 0.0])
                + shares.inner
                    * shares.outer
                    * outer.0[part]
                    * square([pattern.shares.outer, c, -1.0])
        };
        let energy = Matrix3::identity() + constraints(pattern.constraint.spring, outer.spring);
        let flow = part as f64 * v * square([1.0, 0.0, 0.0])
            + constraints(pattern.constraint.dashpot, outer.dashpot);
        let (fluidities, shapes) = diagonalize(energy, flow);
        let unscales = scales.map(|it| if it > 0.0 { 1.0 / it } else { 0.0 });
        let amplitudes = Matrix3::from_diagonal(&unscales) * energy * shapes;
        (fluidities, Matrix3::from_diagonal(&scales) * shapes, amplitudes)
    });
    from_fn(|i| {
        let parts = [&volumetric, &deviatoric];
        Mode {
            fluidity: Tensor(parts.map(|(fluidities, ..)| fluidities[i].max(0.0))),
            rest: shares.inner.sqrt() * deviatoric.1[(2, i)],
            load: Tensor(parts.map(|(_, stresses, _)| stresses.column(i).dot(&volumes))),
            amplitude: from_fn(|x| Tensor(parts.map(|(.., amplitudes)| amplitudes[(x, i)]))),
            stresses: from_fn(|x| Tensor(parts.map(|(_, stresses, _)| stresses[(x, i)]))),
        }
    })
}

/// μ and the Φ with Φᵀ `energy` Φ = I and Φᵀ `flow` Φ = μ. Jacobi's rotations give each eigenvector
/// to rounding, which the balance of energy needs.
fn diagonalize(energy: Matrix3<f64>, flow: Matrix3<f64>) -> (Vector3<f64>, Matrix3<f64>) {
    const SWEEPS: usize = 6;
    let mut shapes = Matrix3::identity();
    if let Some(factors) = energy.cholesky() {
        factors.l().tr_solve_lower_triangular_mut(&mut shapes);
    }
    let mut reduced = shapes.tr_mul(&flow) * shapes;
    for (i, j) in [(0, 1), (0, 2), (1, 2)].into_iter().cycle().take(3 * SWEEPS) {
        if reduced[(i, j)] != 0.0 {
            let angle = 0.5 * (2.0 * reduced[(i, j)] / (reduced[(i, i)] - reduced[(j, j)])).atan();
            let (sin, cos) = angle.sin_cos();
            let mut turn = Matrix3::identity();
            (turn[(i, i)], turn[(j, i)], turn[(i, j)], turn[(j, j)]) = (cos, sin, -sin, cos);
            (reduced, shapes) = (turn.tr_mul(&reduced) * turn, shapes * turn);
        }
    }
    (reduced.diagonal(), shapes)
}

#[inline(always)]
fn sum<T: std::ops::Add<Output = T>>(term: impl Fn(usize) -> T) -> T {
    term(0) + term(1) + term(2)
}

/// The modes over one increment.
pub struct Modal<'a> {
    modes: &'a [Mode; 3],
    /// y in the elastic trial.
    trials: [Vector; 3],
    /// w = (1 + λ_a μ)⁻¹.
    relaxations: [Isotropic; 3],
    amplitudes: [Vector; 3],
    /// u·y, which is √v_r D σ_r.
    rest: Vector,
    /// Σ u w μ y.
    shared: Vector,
    /// (1 + λ_r Σ u² w)⁻¹, alone and times λ_r: Sherman and Morrison's terms.
    rest_factors: [f64; 2],
    squares: [f64; 2],
    /// H_aa, H_ra and H_rr.
    couplings: [f64; 3],
}

impl<'a> Modal<'a> {
    /// From the zones of the elastic trial.
    #[inline(always)]
    pub fn new(modes: &'a [Mode; 3], trial: &[Zone]) -> Self {
        let x = [&trial[0].stress, &trial[0].particle_stress, &trial[1].stress];
        let amplitude = |mode: &Mode| sum(|k| mode.amplitude[k].apply(x[k]));
        let trials = [amplitude(&modes[0]), amplitude(&modes[1]), amplitude(&modes[2])];
        Self {
            modes,
            trials,
            relaxations: [Isotropic::IDENTITY; 3],
            amplitudes: trials,
            rest: Vector::zeros(),
            shared: Vector::zeros(),
            rest_factors: [0.0; 2],
            squares: [0.0; 2],
            couplings: [0.0; 3],
        }
    }

    /// One entry of x.
    #[inline(always)]
    fn phase_stress(&self, x: usize) -> Vector {
        sum(
            #[inline(always)]
            |i| self.modes[i].stresses[x].apply(&self.amplitudes[i]),
        )
    }

    /// Σ m w u.
    #[inline(always)]
    fn rest_load(&self) -> f64 {
        sum(|i| (self.modes[i].load * self.relaxations[i]).0[1] * self.modes[i].rest)
    }
}

impl Relaxation for Modal<'_> {
    #[inline(always)]
    fn evaluate(&mut self, multipliers: &[f64]) {
        let (modes, coating, remaining) = (self.modes, multipliers[0], multipliers[1]);
        let w: [_; 3] = from_fn(|i| (Isotropic::IDENTITY + modes[i].fluidity * coating).inverse());
        let uw: [_; 3] = from_fn(|i| modes[i].rest * w[i].0[1]);
        let rest_compliance = sum(|i| uw[i] * modes[i].rest);
        let rest_factor = 1.0 / (1.0 + remaining * rest_compliance);
        let rest = deviator(rest_factor * sum(|i| uw[i] * self.trials[i]));
        let (mut square, mut coupling, mut shared) = (0.0, 0.0, Vector::zeros());
        for (i, mode) in modes.iter().enumerate() {
            let y = w[i].apply(&(self.trials[i] - remaining * mode.rest * rest));
            let flow = mode.fluidity * Isotropic::outer(&y, &y);
            square += flow.pair(&Isotropic::IDENTITY);
            coupling += flow.pair(&(w[i] * mode.fluidity));
            shared += uw[i] * mode.fluidity.0[1] * y;
            self.amplitudes[i] = y;
        }
        let (shared, rest_square) = (deviator(shared), dot(&rest, &rest));
        self.squares = [square, rest_square];
        self.couplings = [
            coupling - remaining * rest_factor * dot(&shared, &shared),
            rest_factor * dot(&shared, &rest),
            rest_factor * rest_compliance * rest_square,
        ];
        (self.relaxations, self.rest, self.shared) = (w, rest, shared);
        self.rest_factors = [rest_factor, remaining * rest_factor];
    }

    #[inline(always)]
    fn square(&self, z: usize) -> f64 {
        self.squares[z]
    }

    #[inline(always)]
    fn coupling(&self, z: usize, y: usize) -> f64 {
        self.couplings[z + y]
    }
}

impl Network for Modal<'_> {
    #[inline(always)]
    fn strain(&mut self, strain: &Vector) {
        self.trials.iter_mut().zip(self.modes).for_each(|(y, mode)| *y += mode.load.apply(strain));
    }

    #[inline(always)]
    fn stress(&self) -> Vector {
        sum(|i| self.modes[i].load.apply(&self.amplitudes[i]))
    }

    #[inline(always)]
    fn stiffness(&self) -> impl Algebra {
        sum(|i| self.modes[i].load * self.relaxations[i] * self.modes[i].load)
            - Isotropic::new(0.0, self.rest_factors[1] * self.rest_load().powi(2))
    }

    #[inline(always)]
    fn stress_slope(&self, z: usize) -> Vector {
        if z == 1 {
            return -self.rest_factors[0] * self.rest_load() * self.rest;
        }
        let relaxing = |i: usize| self.modes[i].load * self.relaxations[i] * self.modes[i].fluidity;
        self.rest_factors[1] * self.rest_load() * self.shared
            - sum(|i| relaxing(i).apply(&self.amplitudes[i]))
    }

    #[inline(always)]
    fn set_stresses(&self, zones: &mut [Zone]) {
        (zones[0].stress, zones[0].particle_stress, zones[1].stress) =
            (self.phase_stress(0), self.phase_stress(1), self.phase_stress(2));
    }
}
