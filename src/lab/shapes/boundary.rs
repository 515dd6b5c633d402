//! The table of one particle: its strain concentrations on two meshes, as the matrix softens.

use std::collections::VecDeque;
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use super::kernels;
use super::mesh::{self, Triangle};
use super::system::{Class, System};
use crate::declare::Progress;
use crate::models::mrp::linear::shapes::Medium;
use crate::models::mrp::{Body, Problem};
use crate::numerics::Moduli;

/// The loads of A0 and A1, of A2, and of A3 [21].
const CLASSES: [Class; 3] = [Class::Stretch, Class::Shear(1, 2), Class::Shear(0, 1)];
/// The divisions of the coarse and the fine mesh.
const DIVISIONS: [usize; 2] = [4, 6];
/// How many tables are remembered. A calibration reads the same material again in every trial.
const REMEMBERED: usize = 256;

/// The ratios of a problem's table, row after row.
pub fn tabulate(problem: Problem, progress: Progress) -> Result<Vec<f64>, &'static str> {
    static SOLVED: Mutex<VecDeque<(Problem, Vec<f64>)>> = Mutex::new(VecDeque::new());
    // Never held while solving, when rayon may hand this thread another caller's work.
    let solved = || SOLVED.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, table)) = solved().iter().find(|(known, _)| *known == problem) {
        return Ok(table.clone());
    }
    let dilute = Dilute {
        matrix: Moduli::from_young(1.0, problem.matrix_poisson),
        particle: Moduli::from_young(problem.contrast, problem.particle_poisson),
        nodes: &problem.nodes(),
        classes: &CLASSES[..problem.body.terms() - 1],
    };
    let mesh = match problem.body {
        Body::Drilled => mesh::drilled,
        Body::Crossed => mesh::crossed,
    };
    let table = dilute.extrapolated(mesh, progress);
    if !table.iter().all(|ratio| ratio.is_finite() && *ratio > 0.0) {
        return Err("the boundary elements cannot resolve this shape with such extreme moduli");
    }
    let mut solved = solved();
    solved.truncate(REMEMBERED - 1);
    solved.push_front((problem, table.clone()));
    Ok(table)
}

/// One particle in a matrix whose shear modulus takes a series of values.
struct Dilute<'a> {
    matrix: Moduli,
    particle: Moduli,
    /// x = ln(g/G).
    nodes: &'a [f64],
    classes: &'a [Class],
}

impl Dilute<'_> {
    /// Richardson's extrapolation of an error that falls as the square of the triangles' size.
    fn extrapolated(&self, mesh: impl Fn(usize) -> Vec<Triangle>, progress: Progress) -> Vec<f64> {
        // The work grows about as the square of the number of triangles.
        let work = DIVISIONS.map(|n| n.pow(4) as f64);
        let total = work.iter().sum::<f64>() * (1 + self.classes.len() * self.nodes.len()) as f64;
        let done = Mutex::new(0.0);
        let [coarse, fine] = [0, 1].map(|level| {
            self.ratios(&mesh(DIVISIONS[level]), &|| {
                let mut done = done.lock().unwrap_or_else(PoisonError::into_inner);
                *done += work[level];
                progress(*done / total);
            })
        });
        let gain = 1.0 / ((DIVISIONS[1] as f64 / DIVISIONS[0] as f64).powi(2) - 1.0);
        coarse.iter().zip(fine).map(|(coarse, fine)| fine + gain * (fine - coarse)).collect()
    }

    /// ρ_n = A_n/χ at each node, on one mesh.
    fn ratios(&self, mesh: &[Triangle], tick: &(dyn Fn() + Sync)) -> Vec<f64> {
        let integrals: Vec<_> =
            (0..mesh.len()).into_par_iter().map(|own| kernels::row(mesh, own)).collect();
        let system = |&class| System::new(mesh, &integrals, class, self.particle);
        let systems: Vec<_> = self.classes.par_iter().map(system).collect();
        tick();
        let row = |&log_modulus: &f64| {
            let medium = Medium::new(self.matrix, log_modulus);
            let sphere = medium.sphere(self.particle);
            let flowing = Moduli { bulk: medium.bulk, shear: medium.shear.re };
            let solved = systems.iter().map(move |system| system.concentrations(flowing));
            let concentrations = solved.inspect(|_| tick()).flatten().enumerate();
            concentrations.map(move |(n, concentration)| concentration * sphere[n.min(1)].re)
        };
        self.nodes.par_iter().flat_map_iter(row).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::models::mrp::algebra::Algebra;
    use crate::models::mrp::linear::shapes::{Resistance, Shape, Spheroid};

    /// The largest relative error of any A_n of a 2:1 spheroid, against Eshelby's closed form.
    fn error_against_eshelby(matrix: Moduli, particle: Moduli, nodes: &[f64]) -> f64 {
        let dilute = Dilute { matrix, particle, nodes, classes: &CLASSES };
        let table = dilute.extrapolated(|n| mesh::spheroid(n, 2.0), &|_| ());
        assert_eq!(table.len(), 4 * nodes.len());
        let errors = nodes.iter().zip(table.chunks(4)).flat_map(|(&x, ratios)| {
            let medium = Medium::new(matrix, x);
            let shape = Shape::Spheroid(Spheroid::new(2.0));
            let Resistance::Axial(resistance, _) = shape.resistance(particle, &medium) else {
                panic!("a spheroid has an axis");
            };
            let (exact, sphere) = (resistance.inverse().0, medium.sphere(particle));
            let exact = [exact[0], exact[3], exact[5], exact[6]];
            (0..4).map(move |n| (ratios[n] / (exact[n] * sphere[n.min(1)].re) - 1.0).abs())
        });
        errors.max_by(f64::total_cmp).expect("some nodes")
    }

    #[test]
    fn ceramic_and_void_spheroids_match_eshelby() {
        let matrix = Moduli::from_young(75e3, 0.3);
        for young in [400e3, 0.0] {
            let particle = Moduli::from_young(young, 0.2);
            assert!(error_against_eshelby(matrix, particle, &[0.0, -2.3, -4.7, -9.3]) < 5e-4);
        }
    }

    #[test]
    fn rubbery_rigid_and_auxetic_spheroids_match_eshelby() {
        for (matrix_poisson, contrast, poisson) in [
            (0.35, 1e-3, 0.4999),
            (0.4999, 1e6, 0.2),
            (-0.5, 0.3, -0.5),
            (0.2, 3.0, 0.4999),
            (0.3, 1.0, 0.499_999_9),
        ] {
            let matrix = Moduli::from_young(1.0, matrix_poisson);
            let particle = Moduli::from_young(contrast, poisson);
            assert!(error_against_eshelby(matrix, particle, &[0.0, -7.0, -13.8]) < 5e-4);
        }
    }
}
