//! Any network, as a tree of pairs: the patterns, and above them the mixture with the rest.

use super::composite::Composite;
use super::coupling::PerUnknown;
use super::equations::{Pair, Phases, relaxation};
use super::network::{Network, Relaxation};
use crate::models::mrp::algebra::{Algebra, Isotropic, Symmetry, Vector, deviator, dot};
use crate::models::mrp::zone::{PerFamily, Zone};

/// The dashpots that share one multiplier λ_z. Derivatives are by it, and at first hold the strains
/// of the mixture and of the remaining matrix fixed.
#[derive(Clone, Copy, Debug)]
struct Dashpots {
    /// v_z q_z.
    square: f64,
    /// Their part of H_zz at those fixed strains.
    own_coupling: f64,
    /// The same for H with the multiplier before, if these are particles and that is their coating.
    coating_coupling: f64,
    /// ∂(Σ_c - σ_r).
    mismatch: Vector,
    /// ∂Σ per `mismatch`: 1 - v_r for a pattern, and -v_r for the remaining matrix.
    stress_weight: f64,
    /// β_z.
    dashpot_share: f64,
    /// ∂j, once those two strains are free to change.
    jump: Vector,
    /// M*_r τ_r : ∂τ_r, likewise.
    shear: f64,
}

/// The pair of the remaining matrix and the mixture, which couples all zones.
struct Outer<'a, A> {
    pair: &'a Pair<A>,
    /// M*_r τ_r.
    flow: Vector,
    /// v_r (1 - v_r) τ_r : M*_r τ_r, which the coatings share.
    square: f64,
}

impl<A: Algebra> Outer<'_, A> {
    /// Completes the derivatives of some dashpots, which held the outer strains fixed, by this pair's part.
    #[inline]
    fn complete(
        &self,
        square: f64,
        [own_coupling, coating_coupling]: [f64; 2],
        mismatch: Vector,
        stress_weight: f64,
        dashpot_share: f64,
    ) -> Dashpots {
        let jump = self.pair.jump(&mismatch, &(dashpot_share * self.flow));
        let shear = dot(&self.flow, &(mismatch - self.pair.resistance.apply(&jump)));
        let square = square + dashpot_share * self.square;
        Dashpots {
            square,
            own_coupling,
            coating_coupling,
            mismatch,
            stress_weight,
            dashpot_share,
            jump,
            shear,
        }
    }
}

/// The network over one increment.
pub struct Tree<'a, A: Symmetry, const SIMPLE: bool> {
    composite: &'a Composite<'a, A, SIMPLE>,
    old: &'a [Zone],
    /// -S*_r τ_r at the start.
    jump_offset: Vector,
    old_rest: Vector,
    strain: Vector,
    /// The pair and the stresses of each pattern, in its own axes.
    patterns: PerFamily<(Pair<A::Own>, Phases<Vector>)>,
    /// σ_r and Σ_c.
    stresses: Phases<Vector>,
    /// ∂Σ/∂ΔE.
    stiffness: A,
    /// ∂Σ/∂j.
    by_jump: A,
    dashpots: PerUnknown<Dashpots>,
}

impl<'a, A: Symmetry, const SIMPLE: bool> Tree<'a, A, SIMPLE> {
    #[inline(always)]
    pub fn new(composite: &'a Composite<A, SIMPLE>, old: &'a [Zone], strain: Vector) -> Self {
        let (stresses, zero) = (composite.outer_stresses(old), Isotropic::ZERO.into());
        Self {
            composite,
            old,
            jump_offset: -composite.constraint.spring.apply(&stresses.difference()),
            old_rest: stresses.inner,
            strain,
            patterns: PerFamily::new(),
            stresses,
            stiffness: zero,
            by_jump: zero,
            dashpots: PerUnknown::new(),
        }
    }

    #[inline]
    fn differentiate(&mut self, whole: &Pair<A>, rest_stiffness: Isotropic) {
        let Composite { shares, constraint, .. } = self.composite;
        let patterns = self.composite.patterns();
        let flow = constraint.dashpot.apply(&self.stresses.difference());
        let shared = self.composite.contact() * dot(&flow, &self.stresses.difference());
        let outer = Outer { pair: whole, flow, square: shared };
        self.dashpots.clear();
        for (pattern, (pair, stresses)) in patterns.iter().zip(&self.patterns[..patterns.len()]) {
            let flows = pattern.flows(stresses);
            let squares = pattern.work(&flows, stresses);
            let mixed = |slopes: Phases<Vector>| {
                pattern.weight * pattern.outward(&slopes.mean(pattern.shares))
            };
            let slopes = flows.coating_slopes(pair);
            let couplings = [-pattern.work(&flows, &slopes).outer, 0.0];
            self.dashpots.push(outer.complete(
                squares.outer,
                couplings,
                mixed(slopes),
                shares.outer,
                pattern.dashpot_share,
            ));
            if Composite::<A, SIMPLE>::particle_law(pattern).is_some() {
                let slopes = flows.particle_slopes(pair);
                let work = pattern.work(&flows, &slopes);
                self.dashpots.push(outer.complete(
                    squares.inner,
                    [-work.inner, -work.outer],
                    mixed(slopes),
                    shares.outer,
                    0.0,
                ));
            }
        }
        let flow = deviator(self.stresses.inner);
        let square = shares.inner * dot(&flow, &flow);
        let couplings = [rest_stiffness.0[1] * square, 0.0];
        self.dashpots.push(outer.complete(
            square,
            couplings,
            rest_stiffness.0[1] * flow,
            -shares.inner,
            0.0,
        ));
    }
}

impl<A: Symmetry, const SIMPLE: bool> Relaxation for Tree<'_, A, SIMPLE> {
    /// Solves the network: upwards for its stiffness, and downwards for its stresses.
    fn evaluate(&mut self, multipliers: &[f64]) {
        let Composite { shares, constraint, elasticity, .. } = self.composite;
        let patterns = self.composite.patterns();
        let mut multipliers = multipliers.iter().copied();
        let mut next = || multipliers.next().unwrap_or(0.0);
        let (mut mixture, mut offset, mut shared_multiplier) =
            (A::from(Isotropic::ZERO), Vector::zeros(), 0.0);
        self.patterns.clear();
        for (pattern, zone) in patterns.iter().zip(&self.old[..patterns.len()]) {
            let outer = next();
            let inner =
                if Composite::<A, SIMPLE>::particle_law(pattern).is_some() { next() } else { 0.0 };
            let (pair, held) = pattern.relaxed(Phases { inner, outer }, zone);
            mixture = mixture + pattern.oriented(pair.stiffness()) * pattern.weight;
            offset += pattern.weight * pattern.outward(&held.mean(pattern.shares));
            shared_multiplier += pattern.dashpot_share * outer;
            self.patterns.push((pair, held));
        }

        let rest = relaxation(elasticity.matrix_stiffness, next());
        let rest_stiffness = elasticity.matrix_stiffness * rest;
        let stiffnesses = Phases { inner: rest_stiffness.into(), outer: mixture };
        let whole =
            Pair::new(*shares, stiffnesses, constraint.compliance(shared_multiplier).into());
        let rest_offset = rest.apply(&self.old_rest);
        let jump = whole.jump(&(offset - rest_offset), &self.jump_offset);
        let strains = Phases {
            inner: whole.concentrations.inner.apply(&self.strain) + shares.outer * jump,
            outer: whole.concentrations.outer.apply(&self.strain) - shares.inner * jump,
        };
        self.stresses = Phases {
            inner: rest_offset + rest_stiffness.apply(&strains.inner),
            outer: offset + mixture.apply(&strains.outer),
        };
        self.stiffness = whole.stiffness();
        self.by_jump = (stiffnesses.inner - mixture) * self.composite.contact();
        for (pattern, (pair, stresses)) in patterns.iter().zip(&mut self.patterns[..patterns.len()])
        {
            let (strain, responses) = (pattern.inward(&strains.outer), pair.responses());
            stresses.inner += responses.inner.apply(&strain);
            stresses.outer += responses.outer.apply(&strain);
        }
        self.differentiate(&whole, rest_stiffness);
    }

    #[inline]
    fn square(&self, z: usize) -> f64 {
        self.dashpots[z].square
    }

    #[inline]
    fn coupling(&self, z: usize, y: usize) -> f64 {
        let (own, other) = (&self.dashpots[z], &self.dashpots[y]);
        let local = match z - y {
            0 => own.own_coupling,
            1 => own.coating_coupling,
            _ => 0.0,
        };
        local
            - self.composite.contact()
                * (dot(&own.mismatch, &other.jump) + own.dashpot_share * other.shear)
    }
}

impl<A: Symmetry, const SIMPLE: bool> Network for Tree<'_, A, SIMPLE> {
    #[inline]
    fn strain(&mut self, strain: &Vector) {
        self.strain += strain;
    }

    #[inline]
    fn stress(&self) -> Vector {
        self.stresses.mean(self.composite.shares)
    }

    #[inline]
    fn stress_slope(&self, z: usize) -> Vector {
        let Dashpots { mismatch, stress_weight, jump, .. } = &self.dashpots[z];
        *stress_weight * mismatch + self.by_jump.apply(jump)
    }

    #[inline]
    fn stiffness(&self) -> impl Algebra {
        self.stiffness
    }

    #[inline]
    fn set_stresses(&self, zones: &mut [Zone]) {
        let patterns = self.composite.patterns().iter().zip(&self.patterns);
        for (zone, (pattern, (_, stresses))) in zones.iter_mut().zip(patterns) {
            zone.particle_stress = pattern.outward(&stresses.inner);
            zone.stress = pattern.outward(&stresses.outer);
        }
        if let Some(rest) = zones.get_mut(self.patterns.len()) {
            rest.stress = self.stresses.inner;
        }
    }
}
