//! The state variables of MRP.

use std::f64::consts::PI;

use nalgebra::{Matrix3, Rotation3, Vector3};

use super::algebra::{Vector, deviator};
use super::frame::{FRAC_1_SQRT_3, Frame};
use super::linear::Region;
use super::zone::Zone;
use crate::declare::{Range, Shape, StateError, Variable, validate};
use crate::numerics::Sym;

const FAMILY: [Variable; 4] = [
    Variable::new(Shape::Tensor, "S{ij}_COAT{k}", "mean stress of the matrix around family k"),
    Variable::scalar("PEEQ_COAT{k}", "its equivalent plastic strain"),
    Variable::new(
        Shape::Guess,
        "LOGMOD_COAT{k}",
        "x: ln(g/G) of its shear modulus in the last increment",
    ),
    Variable::new(Shape::Tensor, "S{ij}_PART{k}", "mean stress of the particles of family k"),
];
const REST: [Variable; 3] = [
    Variable::new(Shape::Tensor, "S{ij}_REST", "mean stress of the remaining matrix, if any"),
    Variable::scalar("PEEQ_REST", "its equivalent plastic strain"),
    Variable::new(
        Shape::Guess,
        "LOGMOD_REST",
        "x: ln(g/G) of its shear modulus in the last increment",
    ),
];
const STRAIN: Variable = Variable::new(Shape::Tensor, "E{ij}", "total strain (secant only)");
const ROTATION: Variable = Variable::new(
    Shape::Rotation,
    "ROT{ij}",
    "rotation of the material, as axis times angle (with aligned families only)",
);
const FAMILY_OUTPUTS: [Variable; 3] = [
    Variable::scalar("MISES_COAT{k}", "von Mises stress of the matrix around family k (output)"),
    Variable::scalar("MISES_PART{k}", "von Mises stress of its particles (output)"),
    Variable::scalar("PRESS_PART{k}", "pressure in its particles (output)"),
];
const OUTPUTS: [Variable; 2] = [
    Variable::scalar("MISES_REST", "von Mises stress of the remaining matrix (output)"),
    Variable::scalar("PEEQ_MATRIX", "equivalent plastic strain, over all the matrix (output)"),
];
const PARTICLE_PEEQ: Variable =
    Variable::scalar("PEEQ_PART{k}", "equivalent plastic strain of family k, if it can yield");

/// The values that a variable can take.
pub fn range(variable: &Variable) -> Range {
    match variable.pattern {
        "ROT{ij}" => Range::at_least(-PI).at_most(PI),
        name if name.starts_with("LOGMOD") => Range::ANY.at_most(0.0),
        name if name.starts_with("PEEQ") || name.starts_with("MISES") => Range::NON_NEGATIVE,
        _ => Range::ANY,
    }
}

/// Offsets within the entries of a zone, and their number with particles.
const PEEQ: usize = 6;
const LOG_MODULUS: usize = 7;
const PARTICLE_STRESS: usize = 8;
const FAMILY_LEN: usize = 14;

/// Which variables a material has.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    pub families: usize,
    pub secant: bool,
    pub aligned: bool,
    /// Bit k is set if the particles of family k, from 0, can yield.
    pub yielding: u32,
}

#[inline]
fn mises(stress: &Vector) -> f64 {
    (1.5 * deviator(*stress).norm_squared()).sqrt()
}

/// Stores a tensor as its change, so that one that has not changed keeps every bit.
#[inline(always)]
pub fn add(frame: Frame, change: &Vector, stored: &mut [f64]) {
    (Sym::read(stored) + frame.tensor(change)).write(stored);
}

impl Layout {
    pub fn declare(self, declare: &mut dyn FnMut(Variable)) {
        let each = |variables: &'static [Variable]| {
            (1..=self.families).flat_map(move |k| variables.iter().map(move |it| it.of(k)))
        };
        let optional = self.secant.then_some(STRAIN).into_iter();
        let optional = optional.chain(self.aligned.then_some(ROTATION));
        let read = each(&FAMILY).chain(REST).chain(optional);
        let yielding = (0..self.families).filter(|&k| self.yields(k));
        let last = yielding.map(|k| PARTICLE_PEEQ.of(k + 1));
        read.chain(each(&FAMILY_OUTPUTS)).chain(OUTPUTS).chain(last).for_each(declare);
    }

    #[inline]
    fn yields(self, family: usize) -> bool {
        self.yielding >> family & 1 == 1
    }

    #[inline]
    fn outputs(self) -> usize {
        self.after_strain() + 3 * usize::from(self.aligned)
    }

    /// Where the plastic strain of a family is among the outputs, if it can yield.
    #[inline]
    fn particle_peeq(self, family: usize) -> Option<usize> {
        let earlier = || (self.yielding & ((1 << family) - 1)).count_ones() as usize;
        self.yields(family).then(|| 3 * self.families + OUTPUTS.len() + earlier())
    }

    /// Where the secant's total strain begins.
    #[inline]
    pub fn strain(self) -> usize {
        self.families * FAMILY_LEN + PARTICLE_STRESS
    }

    #[inline]
    fn after_strain(self) -> usize {
        self.strain() + 6 * usize::from(self.secant)
    }

    /// The rotation of a material that has axes, unless it is none.
    #[inline]
    pub fn rotation(self, stored: &[f64]) -> Option<Matrix3<f64>> {
        let entries = &stored[self.after_strain()..][..3];
        (self.aligned && entries != [0.0; 3])
            .then(|| Rotation3::new(Vector3::from_column_slice(entries)).into_inner())
    }

    /// The stress of the composite, in the host's axes.
    pub fn mean_stress<A>(self, stored: &[f64], regions: &[Region<A>]) -> Sym {
        let mut sum = Sym::ZERO;
        for (z, (own, region)) in stored.chunks(FAMILY_LEN).zip(regions).enumerate() {
            sum += region.volume * Sym::read(own);
            if z < self.families {
                sum += region.fraction * Sym::read(&own[PARTICLE_STRESS..]);
            }
        }
        sum
    }

    /// Checks the plastic strains of `count` zones and of the particles.
    #[inline(always)]
    pub fn validate_state(self, stored: &mut [f64], count: usize) -> Result<(), StateError> {
        let sum = self.outputs() + 3 * self.families + 1;
        let zones = || (0..count).map(|z| z * FAMILY_LEN + PEEQ);
        zones().chain(sum..stored.len()).try_for_each(|at| validate::not_negative(stored, at))?;
        if self.secant && Sym::read(&stored[self.strain()..]) == Sym::ZERO {
            let problem = "the secant linearization has no memory, so it takes no prestrain; use \
                           linearization = \"variational\"";
            return zones()
                .chain([sum])
                .try_for_each(|at| validate::backed_by(stored, at, 0.0, problem));
        }
        let greatest = zones().map(|at| stored[at]).fold(0.0, f64::max);
        let problem = "this only averages the strains of the matrix, so it hardens nothing; for a \
                       prestrain, set each zone's too: PEEQ_COAT1 and so on, and PEEQ_REST";
        validate::backed_by(stored, sum, greatest, problem)
    }

    /// Reads zone z.
    #[inline(always)]
    pub fn read(self, stored: &[f64], frame: Frame, z: usize) -> Zone {
        let own = &stored[z * FAMILY_LEN..];
        Zone {
            stress: frame.vector(Sym::read(own)),
            particle_stress: if z < self.families {
                frame.vector(Sym::read(&own[PARTICLE_STRESS..]))
            } else {
                Vector::zeros()
            },
            peeq: own[PEEQ],
            particle_peeq: self.particle_peeq(z).map_or(0.0, |at| stored[self.outputs() + at]),
            log_modulus: own[LOG_MODULUS],
        }
    }

    /// Writes only the stresses of the zones, in place of the old ones that were read.
    #[inline(always)]
    pub fn write_stresses(self, [old, zones]: [&[Zone]; 2], frame: Frame, stored: &mut [f64]) {
        for (z, (old, zone)) in old.iter().zip(zones).enumerate() {
            let own = &mut stored[z * FAMILY_LEN..];
            add(frame, &(zone.stress - old.stress), own);
            if z < self.families {
                let change = zone.particle_stress - old.particle_stress;
                add(frame, &change, &mut own[PARTICLE_STRESS..]);
            }
        }
    }

    /// Writes all outputs, and the zones in place of the old ones that were read.
    #[inline(always)]
    pub fn write<A>(
        self,
        [old, zones]: [&[Zone]; 2],
        regions: &[Region<A>],
        frame: Frame,
        stored: &mut [f64],
    ) {
        let (stored, outputs) = stored.split_at_mut(self.outputs());
        let (mut plastic_strain, mut volume) = (0.0, 0.0);
        outputs[3 * self.families] = 0.0;
        self.write_stresses([old, zones], frame, stored);
        for (z, (zone, region)) in zones.iter().zip(regions).enumerate() {
            let own = &mut stored[z * FAMILY_LEN..];
            (own[PEEQ], own[LOG_MODULUS]) = (zone.peeq, zone.log_modulus);
            outputs[3 * z] = mises(&zone.stress);
            if z < self.families {
                outputs[3 * z + 1] = mises(&zone.particle_stress);
                outputs[3 * z + 2] = 0.0 - FRAC_1_SQRT_3 * zone.particle_stress[0];
            }
            if let Some(at) = self.particle_peeq(z) {
                outputs[at] = zone.particle_peeq;
            }
            plastic_strain += region.volume * zone.peeq;
            volume += region.volume;
        }
        outputs[3 * self.families + 1] = plastic_strain / volume;
    }
}
