//! The material of one plane of voxels.

use super::grid::Grid;
use super::lanes::{Double, LANES, Single, Tensors, contract, split};
use super::points::{Laws, Points, Tangents};
use super::stencil::{Strains, Stresses};
use crate::cell::correction::{Factors, Levin};
use crate::cell::voxels::Rve;
use crate::numerics::Sym;
use crate::numerics::fast::processor::vectorized;

/// Where a voxel is in its plane.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    y: u16,
    block: u16,
    lane: u8,
}

impl Place {
    fn unpack(self) -> (usize, usize, usize) {
        (self.y.into(), self.block.into(), self.lane.into())
    }
}

/// Up to eight weak phases of cut voxels. Each has the strain of its voxel, and returns alone.
struct Guests {
    points: Points,
    places: Vec<Place>,
}

impl Guests {
    #[inline(always)]
    fn strain(&self, strains: &Strains<f64>) -> Tensors<f64> {
        let mut gathered = Tensors::default();
        for (own, place) in self.places.iter().enumerate() {
            let (y, block, lane) = place.unpack();
            for (gathered, strain) in gathered.iter_mut().zip(strains.at(y, block)) {
                gathered[own] = strain[lane];
            }
        }
        gathered
    }
}

/// One phase's part of a voxel, at the end of an increment.
pub struct Part {
    pub y: usize,
    pub z: usize,
    pub phase: usize,
    pub share: f64,
    pub stress: Sym,
    /// Where two phases have one stress, their mean.
    pub plastic_strain: Sym,
    pub peeq: f64,
}

pub struct Plane {
    grid: Grid,
    /// For each row and block.
    hosts: Vec<Points>,
    guests: Vec<Guests>,
    /// For each row and block.
    pub tangents: Vec<Tangents>,
    /// For each row and block, unless the cell needs no correction.
    factors: Vec<[Factors; LANES]>,
}

impl Plane {
    /// The plane at x. `factors` are those of all the cell's voxels, or none.
    pub fn new(grid: Grid, x: usize, rve: &Rve, factors: &[Factors], laws: &Laws) -> Self {
        let empty = Points::empty(laws.all.len() as u8 - 1);
        let (mut hosts, mut weak) = (vec![empty.clone(); grid.ny * grid.blocks], Vec::new());
        let mut own_factors = vec![[Factors::ONE; LANES]; hosts.len().min(factors.len())];
        for (index, source) in grid.voxels(x).enumerate() {
            let voxel = rve.voxels[source];
            let (y, (block, lane)) = (index / grid.nz, grid.place(index % grid.nz));
            if let Some(&given) = factors.get(source) {
                own_factors[y * grid.blocks + block][lane] = given;
            }
            let points = &mut hosts[y * grid.blocks + block];
            (points.phase[lane], points.weight[lane]) = (voxel.host, 1.0);
            if voxel.share > 0.0 && !rve.shares_strain(voxel, &laws.all) {
                points.add_partner(lane, voxel.guest, voxel.share);
            } else if voxel.share > 0.0 {
                points.weight[lane] -= voxel.share;
                if !laws.all[usize::from(voxel.guest)].is_void() {
                    weak.push((
                        Place { y: y as u16, block: block as u16, lane: lane as u8 },
                        voxel,
                    ));
                }
            }
        }
        hosts.iter_mut().for_each(|points| points.partners.shrink_to_fit());
        let guests = weak.chunks(LANES).map(|chunk| {
            let mut points = empty.clone();
            for (lane, (_, voxel)) in chunk.iter().enumerate() {
                (points.phase[lane], points.weight[lane]) = (voxel.guest, voxel.share);
            }
            Guests { points, places: chunk.iter().map(|it| it.0).collect() }
        });
        let tangents = vec![Tangents::default(); hosts.len()];
        Self { grid, hosts, guests: guests.collect(), tangents, factors: own_factors }
    }

    /// Takes its constants from these laws.
    pub fn adopt(&mut self, laws: &Laws, levin: &Levin) {
        let guests = self.guests.iter_mut().map(|it| &mut it.points);
        self.hosts.iter_mut().chain(guests).for_each(|points| points.adopt(laws));
        for (points, factors) in self.hosts.iter_mut().zip(&self.factors) {
            for (lane, &factors) in factors.iter().enumerate().filter(|it| *it.1 != Factors::ONE) {
                let thermal = levin.thermal_strain(points.phase[lane], factors, &laws.all);
                points.correct(lane, factors, thermal);
            }
        }
    }

    /// Sets the stresses, and the tangents times `scale`. Without `laws` nothing flows. Returns
    /// the sums of s:s, for the deviator s, and of the dissipation.
    pub fn respond(
        &mut self,
        strains: &Strains<f64>,
        stresses: &mut Stresses<f64>,
        laws: Option<&Laws>,
        scale: f64,
    ) -> [f64; 2] {
        let Grid { ny, blocks, .. } = self.grid;
        vectorized(
            #[inline(always)]
            || {
                let [mut squares, mut dissipation] = [Double::default(); 2];
                for y in 0..ny {
                    for block in 0..blocks {
                        let index = y * blocks + block;
                        let tangents = (&mut self.tangents[index], scale);
                        let (stress, work) =
                            self.hosts[index].respond(&strains.at(y, block), laws, tangents);
                        dissipation += work;
                        let deviator = split(&stress).1;
                        squares += contract(&deviator, &deviator);
                        *stresses.at(y, block) = stress;
                    }
                }
                for index in 0..self.guests.len() {
                    let (guests, mut tangents) = (&mut self.guests[index], Tangents::default());
                    let strain = guests.strain(strains);
                    let (stress, work) =
                        guests.points.respond(&strain, laws, (&mut tangents, scale));
                    dissipation += work;
                    self.add_guests(index, &stress, &tangents, stresses);
                }
                [squares.sum(), dissipation.sum()]
            },
        )
    }

    fn add_guests(
        &mut self,
        index: usize,
        stress: &Tensors<f64>,
        tangents: &Tangents,
        stresses: &mut Stresses<f64>,
    ) {
        for (own, place) in self.guests[index].places.iter().enumerate() {
            let (y, block, lane) = place.unpack();
            let host = y * self.grid.blocks + block;
            let (total, sum) = (stresses.at(y, block), &mut self.tangents[host]);
            sum.bulk[lane] += tangents.bulk[own];
            sum.secant[lane] += tangents.secant[own];
            sum.softening[lane] += tangents.softening[own];
            for i in 0..6 {
                total[i][lane] += stress[i][own];
                if !self.hosts[host].flows(lane) {
                    sum.normal[i][lane] = tangents.normal[i][own];
                }
            }
        }
    }

    /// Sets the stresses that the tangents give, and returns the sum of σ:ε.
    pub fn respond_linearly(&self, strains: &Strains<f32>, stresses: &mut Stresses<f32>) -> f64 {
        vectorized(
            #[inline(always)]
            || {
                let mut work = Single::default();
                for (y, row) in self.tangents.chunks_exact(self.grid.blocks).enumerate() {
                    for (block, tangents) in row.iter().enumerate() {
                        let strain = strains.at(y, block);
                        let stress = tangents.apply(&strain);
                        work += contract(&stress, &strain);
                        *stresses.at(y, block) = stress;
                    }
                }
                work.sum()
            },
        )
    }

    /// Shows `visit` the parts of each voxel, but for the voids that cut one. With `advance`, the
    /// last response is first made the start of the next increment.
    #[inline(always)]
    pub fn parts(&mut self, strains: &Strains<f64>, advance: bool, mut visit: impl FnMut(Part)) {
        let (grid, hosts) = (self.grid, self.hosts.len());
        for index in 0..hosts + self.guests.len() {
            let (y, block) = (index / grid.blocks, index % grid.blocks);
            let (strain, points, places) = match index.checked_sub(hosts) {
                None => (strains.at(y, block), &mut self.hosts[index], None),
                Some(index) => {
                    let guests = &mut self.guests[index];
                    (guests.strain(strains), &mut guests.points, Some(&guests.places))
                }
            };
            if advance {
                points.advance(&strain);
            }
            let (stress, plastic) = (points.stress(&strain), points.plastic_strain());
            // A corrected voxel is whole, and carries its factor times the stress of its law.
            let carried = |lane: usize| self.factors.get(index).map_or(1.0, |it| it[lane].strength);
            let own = (0..LANES).filter(|&lane| points.weight[lane] > 0.0).map(|lane| {
                let share = points.weight[lane] / carried(lane) * points.portion[lane];
                (lane, points.phase[lane], share, points.peeq[lane])
            });
            let partners =
                points.partners.iter().map(|it| (it.lane.into(), it.phase, it.share, it.peeq));
            own.chain(partners).for_each(|(lane, phase, share, peeq)| {
                let (y, block, at) = places.map_or((y, block, lane), |it| it[lane].unpack());
                visit(Part {
                    y,
                    z: grid.z(block, at),
                    phase: phase.into(),
                    share: share.into(),
                    stress: f64::from(carried(lane))
                        * Sym(std::array::from_fn(|i| stress[i][lane])),
                    plastic_strain: Sym(std::array::from_fn(|i| plastic[i][lane])),
                    peeq,
                });
            });
        }
    }
}
