//! The boundary integral equation of one particle, for the loads of one mirror symmetry.
//!
//! The displacement of the surface is a sum of uniform modes β_j E_j x and a rest ũ that has no
//! part in them. Loaded by E_j from afar, the particle's strain concentration is then β_j.

use std::f64::consts::PI;

use nalgebra::{DMatrix, DVector};

use super::elimination::solve;
use super::kernels::{Block, Integrals, mirrors};
use super::mesh::{Point, Triangle};
use crate::numerics::Moduli;

/// The loads that behave alike under the three mirrors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// Volume change, and isochoric extension along axis 1.
    Stretch,
    /// Shear in the plane of two axes. The particle may also spin in that plane.
    Shear(usize, usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Volume,
    Deviator,
    Spin,
}

/// A uniform displacement gradient E, as E x and E n at each triangle's centre.
struct Mode {
    kind: Kind,
    displacement: DVector<f64>,
    traction: DVector<f64>,
}

impl Class {
    fn modes(self) -> [(Kind, Block); 2] {
        match self {
            Self::Stretch => [
                (Kind::Volume, Block::identity()),
                (Kind::Deviator, Block::from_diagonal(&Point::new(1.0, -0.5, -0.5))),
            ],
            Self::Shear(i, j) => {
                let dyad = Point::ith(i, 1.0) * Point::ith(j, 1.0).transpose();
                [(Kind::Deviator, dyad + dyad.transpose()), (Kind::Spin, dyad - dyad.transpose())]
            }
        }
    }

    /// The factor of each component of a field, at the image of a point.
    fn parity(self, mirror: Point) -> Point {
        match self {
            Self::Stretch => mirror,
            Self::Shear(i, j) => mirror[i] * mirror[j] * mirror,
        }
    }
}

/// ω = 1 - 2ν and 1/(8π (1 - ν)).
fn kelvin(Moduli { bulk, shear }: Moduli) -> (f64, f64) {
    let omega = 3.0 * shear / (3.0 * bulk + shear);
    (omega, 1.0 / (4.0 * PI * (1.0 + omega)))
}

/// A matrix in the form `limit + ω compressible`, up to a factor.
struct Split {
    limit: DMatrix<f64>,
    compressible: DMatrix<f64>,
}

/// All that does not depend on the matrix's moduli.
pub struct System {
    particle: Moduli,
    areas: DVector<f64>,
    modes: [Mode; 2],
    /// The single layer S, which maps tractions to displacements.
    single: Split,
    /// The matrix X of the displacements.
    double: Split,
    /// S Z, where Z maps the particle's displacements to its tractions. None for a void.
    filling: Option<Split>,
    /// What is left of the volumetric mode in an incompressible matrix.
    volume_limit: DVector<f64>,
}

impl System {
    pub fn new(
        mesh: &[Triangle],
        integrals: &[Vec<[Integrals; 8]>],
        class: Class,
        particle: Moduli,
    ) -> Self {
        let size = 3 * mesh.len();
        let parities = mirrors().map(|mirror| class.parity(mirror));
        let [s0, s1, t0, t1] = [0, 1, 2, 3].map(|kernel| {
            DMatrix::from_fn(size, size, |i, j| {
                let images = integrals[i / 3][j / 3].iter().zip(&parities);
                images.map(|(it, parity)| it[kernel][(i % 3, j % 3)] * parity[j % 3]).sum::<f64>()
            })
        });
        let field = |at: &dyn Fn(&Triangle) -> Point| {
            DVector::from_fn(size, |i, _| at(&mesh[i / 3])[i % 3])
        };
        let areas = field(&|triangle| Point::repeat(triangle.area_vector().norm()));
        let normals = field(&|triangle| triangle.area_vector().normalize());
        let modes = class.modes().map(|(kind, gradient)| Mode {
            kind,
            displacement: field(&|triangle| gradient * triangle.centre()),
            traction: field(&|triangle| gradient * triangle.area_vector().normalize()),
        });

        // Π. In an incompressible matrix these terms change no volume. Their discrete forms do, by
        // an error that the bulk modulus would magnify.
        let flux = field(&|triangle| triangle.area_vector()) * (3.0 / areas.sum());
        let isochoric = |columns: DMatrix<f64>| match class {
            Class::Stretch => &columns - &normals * (flux.transpose() * &columns),
            Class::Shear(..) => columns,
        };
        let full_angle = DMatrix::<f64>::identity(size, size) * (4.0 * PI);
        let single = Split { limit: isochoric(&s0 + &s1), compressible: &s0 * 2.0 };
        let double = Split { limit: isochoric(&full_angle + &t1), compressible: &full_angle + &t0 };
        let filling = (particle.shear > 0.0).then(|| {
            let (omega, _) = kelvin(particle);
            // Π again, for a nearly incompressible particle. Z acts on ũ, which changes no volume.
            let own_single = &single.limit + &single.compressible * omega;
            let own_double = isochoric(t1.clone()) + &t0 * omega;
            let z = solve(own_single, own_double) * (-2.0 * particle.shear);
            Split { limit: &single.limit * &z, compressible: &single.compressible * &z }
        });
        let dilation = &modes[0].displacement - &s0 * &modes[0].traction * (0.75 / PI);
        let volume_limit = isochoric(DMatrix::from_columns(&[dilation])).column(0).into();
        Self { particle, areas, modes, single, double, filling, volume_limit }
    }

    /// The column h of a mode's amplitude β.
    fn column(&self, mode: &Mode, matrix: Moduli) -> DVector<f64> {
        let (omega, factor) = kelvin(matrix);
        let compressible = &self.single.compressible * &mode.traction * omega;
        match mode.kind {
            Kind::Spin => mode.displacement.clone(),
            Kind::Deviator => {
                let contrast = self.particle.shear / matrix.shear - 1.0;
                let single = &self.single.limit * &mode.traction + compressible;
                &mode.displacement + single * (factor * contrast)
            }
            Kind::Volume => {
                let resistance = 2.0 + 1.5 * self.particle.bulk / matrix.shear;
                &self.volume_limit + compressible * (factor * resistance)
            }
        }
    }

    /// The particle's strain concentration for each load of the class.
    pub fn concentrations(&self, matrix: Moduli) -> Vec<f64> {
        let size = self.areas.nrows();
        let (omega, factor) = kelvin(matrix);
        let entry =
            |it: &Split, i, j| factor * (it.limit[(i, j)] + omega * it.compressible[(i, j)]);
        let columns = self.modes.each_ref().map(|mode| self.column(mode, matrix));
        let equations = DMatrix::from_fn(size + 2, size + 2, |i, j| match (i < size, j < size) {
            (true, true) => {
                let filling = self.filling.as_ref().map_or(0.0, |it| entry(it, i, j));
                entry(&self.double, i, j) + filling * 0.5 / matrix.shear
            }
            (true, false) => columns[j - size][i],
            (false, true) => self.areas[j] * self.modes[i - size].traction[j],
            (false, false) => 0.0,
        });
        let loads = DMatrix::from_fn(size + 2, 2, |i, j| {
            if i < size { self.modes[j].displacement[i] } else { 0.0 }
        });
        let solution = solve(equations, loads);
        let strains = (0..2).filter(|&j| self.modes[j].kind != Kind::Spin);
        strains.map(|j| solution[(size + j, j)]).collect()
    }
}
