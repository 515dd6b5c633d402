//! The voxels' material as a whole: its forces, its tangent and its means.

use nalgebra::Matrix3;

use super::grid::{Field, Grid, in_parallel};
use super::plane::Plane;
use super::points::Laws;
use super::stencil::Stencil;
use crate::cell::correction::{Levin, correction};
use crate::cell::voxels::{Rve, Voxel};
use crate::numerics::fast::processor::vectorized;
use crate::numerics::{Moduli, Sym};

/// About so many voxels choose the preconditioner's medium.
const SAMPLE: usize = 2000;

/// The means over one phase.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct PhaseMeans {
    /// Its volume fraction.
    pub fraction: f64,
    /// Its stress.
    pub stress: Sym,
    /// Its equivalent plastic strain.
    pub peeq: f64,
    /// √(⟨s:s⟩ - ⟨s⟩:⟨s⟩), of the stress deviator s.
    pub fluctuation: f64,
}

impl PhaseMeans {
    /// Whether it is nearly rigid beside a phase that flows, and its stress is not uniform. The
    /// steps of its surface then make that stress alternate from voxel to voxel.
    pub fn ripples_among(&self, phases: &[Self]) -> bool {
        let is_rigid = phases.iter().any(|other| self.peeq < 0.1 * other.peeq);
        is_rigid && self.fluctuation > 0.01 * self.stress.norm()
    }
}

/// The means over one voxel.
#[derive(Clone, Copy, Debug, Default)]
pub struct Local {
    /// The stress, as in [`Sym`].
    pub stress: [f32; 6],
    /// The plastic strain, as in [`Sym`].
    pub plastic_strain: [f32; 6],
    /// The equivalent plastic strain.
    pub peeq: f32,
}

/// The periodic displacement of the corners, and the mean strain in the load's axes.
pub type Motion<'a, T> = (&'a Field<T>, Sym);

pub struct Medium {
    grid: Grid,
    planes: Vec<Plane>,
    fractions: Vec<f64>,
    levin: Levin,
    /// The load's axes in the grid's coordinates, as columns.
    load_axes: Matrix3<f64>,
    /// The plane, the block in it and the lane of some solid voxels.
    sample: Vec<[usize; 3]>,
    double: Stencil<f64>,
    single: Stencil<f32>,
}

impl Medium {
    pub fn new(grid: Grid, rve: &Rve, laws: &Laws) -> Self {
        let phases = &laws.all[..laws.all.len() - 1];
        let (factors, levin) = correction(rve, phases);
        Self {
            grid,
            planes: in_parallel(0..grid.nx, |x| Plane::new(grid, x, rve, &factors, laws)),
            fractions: rve.fractions(phases.len()),
            levin,
            load_axes: grid.cell_axes() * rve.load_axes,
            sample: sample(grid, &rve.voxels, laws),
            double: Stencil::new(grid),
            single: Stencil::new(grid),
        }
    }

    fn in_grid_axes<'a, T>(&self, (field, mean): Motion<'a, T>) -> Motion<'a, T> {
        (field, mean.rotated(&self.load_axes))
    }

    fn in_load_axes(&self, tensor: Sym) -> Sym {
        tensor.rotated(&self.load_axes.transpose())
    }

    /// Takes its constants from these laws.
    pub fn adopt(&mut self, laws: &Laws) {
        in_parallel(self.planes.iter_mut(), |plane| plane.adopt(laws, &self.levin));
    }

    /// Sets the forces and the tangents, each times its scale. Without `laws` nothing flows.
    /// Returns the means of the stress, of s:s for its deviator s, and of the dissipation.
    pub fn respond(
        &mut self,
        motion: Motion<f64>,
        laws: Option<&Laws>,
        forces: (&mut Field<f32>, f64),
        tangent_scale: f64,
    ) -> (Sym, [f64; 2]) {
        let motion = self.in_grid_axes(motion);
        let (stress, sums) =
            self.double.sweep(motion, &mut self.planes, forces, |plane, strains, stresses| {
                plane.respond(strains, stresses, laws, tangent_scale)
            });
        (self.in_load_axes(stress), sums)
    }

    /// Sets the forces that the tangents give. Returns the means of the stress and of σ:ε.
    pub fn respond_linearly(
        &mut self,
        motion: Motion<f32>,
        forces: &mut Field<f32>,
    ) -> (Sym, [f64; 1]) {
        let (motion, forces) = (self.in_grid_axes(motion), (forces, 1.0));
        let (stress, work) =
            self.single.sweep(motion, &mut self.planes, forces, |plane, strains, stresses| {
                [plane.respond_linearly(strains, stresses)]
            });
        (self.in_load_axes(stress), work)
    }

    /// The geometric means of the tangents' K and g/2.
    pub fn typical_moduli(&self) -> Moduli {
        let logarithms = self.sample.iter().fold([0.0; 2], |sum, &[x, block, lane]| {
            let tangents = &self.planes[x].tangents[block];
            let ln = |modulus: f32| f64::from(libm::logf(modulus.max(1e-12)));
            [sum[0] + ln(tangents.bulk[lane]), sum[1] + ln(0.5 * tangents.secant[lane])]
        });
        let [bulk, shear] = logarithms.map(|sum| libm::exp(sum / self.sample.len().max(1) as f64));
        Moduli { bulk, shear }
    }

    /// Makes the last response, which was to this motion, the start of the next increment.
    pub fn advance(&mut self, motion: Motion<f64>) -> Vec<PhaseMeans> {
        let (phases, motion) = (self.fractions.len(), self.in_grid_axes(motion));
        // Until the end, these are sums, and the fluctuation is that of s:s.
        let planes = self.double.visit(motion, &mut self.planes, |plane, strains| {
            let mut sums = vec![PhaseMeans::default(); phases];
            vectorized(
                #[inline(always)]
                || {
                    plane.parts(strains, true, |part| {
                        let (sum, deviator) = (&mut sums[part.phase], part.stress.deviator());
                        sum.stress += part.share * part.stress;
                        sum.peeq += part.share * part.peeq;
                        sum.fluctuation += part.share * deviator.dot(deviator);
                    });
                },
            );
            sums
        });
        let means = self.fractions.iter().enumerate().map(|(phase, &fraction)| {
            let per_voxel =
                if fraction > 0.0 { (fraction * self.grid.volume()).recip() } else { 0.0 };
            let sums = planes.iter().map(|sums| sums[phase]);
            let stress = per_voxel * sums.clone().fold(Sym::ZERO, |sum, it| sum + it.stress);
            let squares = per_voxel * sums.clone().map(|it| it.fluctuation).sum::<f64>();
            let fluctuation = (squares - stress.deviator().dot(stress.deviator())).max(0.0).sqrt();
            let peeq = per_voxel * sums.map(|it| it.peeq).sum::<f64>();
            PhaseMeans { fraction, stress: self.in_load_axes(stress), peeq, fluctuation }
        });
        means.collect()
    }

    /// Each voxel after the last [`Self::advance`], in the cell's order and axes.
    pub fn locals(&mut self, motion: Motion<f64>) -> Vec<Local> {
        let (grid, motion) = (self.grid, self.in_grid_axes(motion));
        let to_cell = grid.cell_axes().transpose();
        let planes = self.double.visit(motion, &mut self.planes, |plane, strains| {
            let mut locals = vec![Local::default(); grid.ny * grid.nz];
            plane.parts(strains, false, |part| {
                let local = &mut locals[part.y * grid.nz + part.z];
                let [stress, plastic] =
                    [part.stress, part.plastic_strain].map(|it| it.rotated(&to_cell));
                for i in 0..6 {
                    local.stress[i] += (part.share * stress[i]) as f32;
                    local.plastic_strain[i] += (part.share * plastic[i]) as f32;
                }
                local.peeq += (part.share * part.peeq) as f32;
            });
            locals
        });
        let mut locals = vec![Local::default(); grid.nx * grid.ny * grid.nz];
        for (x, plane) in planes.into_iter().enumerate() {
            grid.voxels(x).zip(plane).for_each(|(index, local)| locals[index] = local);
        }
        locals
    }
}

/// Some of the whole, solid voxels, or of the cut ones if there are no others.
fn sample(grid: Grid, voxels: &[Voxel], laws: &Laws) -> Vec<[usize; 3]> {
    let is_solid = |it: &Voxel| it.share == 0.0 && !laws.all[usize::from(it.host)].is_void();
    let solid = voxels.iter().filter(|it| is_solid(it)).count();
    let mut random = fastrand::Rng::with_seed(0);
    let all = (0..grid.nx).flat_map(|x| grid.voxels(x).enumerate().map(move |it| (x, it)));
    let taken = all.filter(|&(_, (_, source))| match solid {
        0 => voxels[source].share > 0.0,
        _ => is_solid(&voxels[source]) && random.u64(..solid as u64) < SAMPLE as u64,
    });
    let place = |(x, (index, _)): (usize, (usize, usize))| {
        let (block, lane) = grid.place(index % grid.nz);
        [x, index / grid.nz * grid.blocks + block, lane]
    };
    taken.map(place).collect()
}
