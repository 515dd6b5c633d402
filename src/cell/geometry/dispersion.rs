//! The particles in a matrix: given ones are checked, and random ones are drawn.

use fastrand::Rng;
use nalgebra::Matrix3;

use super::contact::Hull;
use super::defaults::{MAX_COUNT, usual_particles};
use super::design::{RveDesign, Sphere, Spheroid, refusal};
use super::family::{DENSE, Family, Orientation, filled, radius, shares, usual_gap};
use super::orientation::with_tensor;
use super::packing::{self, Crowding};
use super::particle::{Particle, Point, Shape, any_axes, anywhere, axes_around, wrapped};
use crate::declare::Short;
use crate::material::KeyError;

/// Particles that touch are typed to a few digits, so they may overlap by this part of their size.
const TOUCHING: f64 = 1e-5;
/// The most periodic boxes that the bounding box of a given spheroid may span.
const MAX_SPAN: f64 = 1000.0;

fn particle(Sphere { centre, radius, phase }: Sphere, edges: Point) -> Particle {
    let centre = wrapped(centre.into(), edges);
    Particle { phase, shape: Shape::SPHERE, centre, radius, axes: Matrix3::identity() }
}

fn overlap(key: &str, index: usize, other: usize, amount: &str) -> KeyError {
    let other = if other == index {
        "its own periodic image".into()
    } else {
        format!("{} {}", key.trim_end_matches('s'), other + 1)
    };
    let problem = format!("overlaps {other}{amount}; move it, or make it smaller");
    refusal(&format!("{key}.{}", index + 1), problem)
}

/// The particles that these spheres are, unless they overlap.
pub fn given_spheres(spheres: &[Sphere], edges: Point) -> Result<Vec<Particle>, KeyError> {
    let particles: Vec<_> = spheres.iter().map(|&it| particle(it, edges)).collect();
    for index in 0..particles.len() {
        let (clearance, other) = packing::clearance(&particles[..=index], index, edges);
        if clearance < -0.1 * TOUCHING {
            return Err(overlap("spheres", index, other, &format!(" by {:.2e}", -clearance)));
        }
    }
    Ok(particles)
}

/// The same for spheroids, which may wrap around the box several times.
pub fn given_spheroids(spheroids: &[Spheroid], edges: Point) -> Result<Vec<Particle>, KeyError> {
    let (mut particles, mut hulls) = (Vec::new(), Vec::new());
    for (index, &Spheroid { sphere, aspect, axis }) in spheroids.iter().enumerate() {
        let (shape, axes) = (Shape::Spheroid(aspect), axes_around(axis));
        let own = Particle { shape, axes, ..particle(sphere, edges) };
        if (2.0 * own.extent().component_div(&edges)).add_scalar(1.0).product() > MAX_SPAN {
            let problem = "is far larger than the cell; give a larger `box`, or an `image` of the \
                           section of endless fibres";
            return Err(refusal(&format!("spheroids.{}", index + 1), problem.into()));
        }
        hulls.push(Hull::new(&own, 1.0 - TOUCHING, edges));
        if let Some(other) = hulls.iter().rposition(|other| hulls[index].overlaps(other)) {
            return Err(overlap("spheroids", index, other, ""));
        }
        particles.push(own);
    }
    Ok(particles)
}

/// Random particles of the phases after the first.
pub struct Draw<'a> {
    pub design: &'a RveDesign,
    pub families: &'a [Family],
    pub count: usize,
    pub gap: Option<f64>,
}

impl Draw<'_> {
    pub fn particles(&self, warnings: &mut Vec<String>) -> Result<Vec<Particle>, KeyError> {
        let (total, mut random) = (filled(self.families), Rng::with_seed(self.design.seed));
        if self.gap.is_none() && total > DENSE + 1e-9 {
            let problem = format!(
                "is missing, but particles that fill {total:.3} of the cell, more than {DENSE}, \
                 leave no room for the usual one; try `gap = 0`, or give `spheres` or an `image`"
            );
            return Err(refusal("gap", problem));
        }
        let mut particles = Vec::new();
        for (phase, count) in (0..).zip(shares(self.count, self.families)).skip(1) {
            particles.extend(self.scattered(phase, count, &mut random)?);
        }
        let (usual, edges) = (usual_gap(self.families), self.design.edges.into());
        let mut tried = self.gap.unwrap_or(usual);
        while let Err(crowding) = packing::arrange(&mut particles, tried, edges, &mut random) {
            if self.gap.is_some() || tried == 0.0 {
                return Err(self.crowded(crowding, tried));
            }
            // Shapes that pack less densely than spheres get a half of it, a quarter, and none.
            tried = if tried > 0.3 * usual { 0.5 * tried } else { 0.0 };
        }
        if self.gap.is_none() && tried < usual {
            warnings.push(format!(
                "the particles fit only with a gap of {tried:.3}; where they nearly touch, a \
                 coarse cell is too strong"
            ));
        }
        Ok(particles)
    }

    /// So many particles of one phase, with their final axes, anywhere.
    fn scattered(
        &self,
        phase: u8,
        count: usize,
        random: &mut Rng,
    ) -> Result<Vec<Particle>, KeyError> {
        let Family { fraction, shape, orientation } = self.families[usize::from(phase)];
        let shape = shape.ok_or_else(|| KeyError {
            key: format!("material.particles.{phase}.shape"),
            problem: "\"polynomial\" has no geometry from which to build a cell; give an `image` in [cell]".into(),
        })?;
        let (edges, load_axes) = (self.design.edges, self.design.load_axes());
        let radius = radius(fraction, shape, count, edges);
        let draw = |_| {
            let centre = anywhere(random).component_mul(&Point::from(edges));
            let axes = match orientation {
                Orientation::Aligned(axes) => load_axes * axes,
                _ => any_axes(random),
            };
            Particle { phase, shape, centre, radius, axes }
        };
        let mut particles: Vec<_> = (0..count).map(draw).collect();
        if let Orientation::Tensor(tensor) = orientation {
            let uniform = particles.iter().map(|it| it.axes.column(0).into()).collect();
            let axes = with_tensor(uniform, tensor.rotated(&load_axes)).ok_or_else(|| {
                self.too_few(&format!("phase {} cannot have its orientation tensor", phase + 1))
            })?;
            particles.iter_mut().zip(axes).for_each(|(own, axis)| own.axes = axes_around(axis));
        }
        Ok(particles)
    }

    /// The usual count, or why there is none.
    fn usual_count(&self) -> Result<usize, KeyError> {
        usual_particles(self.families, self.gap, self.design.edges, self.design.turn)
    }

    fn too_few(&self, cause: &str) -> KeyError {
        self.usual_count().map_or_else(
            |beyond_the_limit| beyond_the_limit,
            |usual| {
                let more = usual.max(if usual > self.count { 0 } else { 2 * self.count });
                let (count, more) = (self.count, more.min(MAX_COUNT));
                refusal("particles", format!("with {count} of them, {cause}; use {more}"))
            },
        )
    }

    fn crowded(&self, crowding: Crowding, gap: f64) -> KeyError {
        let is_slender =
            self.families[1..].iter().any(|it| it.shape.is_some_and(Shape::is_slender));
        let jam = format!(
            "the particles jam at a fraction of {:.3} and a gap of {}",
            filled(self.families),
            Short(gap)
        );
        match crowding {
            Crowding::OwnImage(phase) => {
                self.too_few(&format!("one of phase {} meets its own periodic image", phase + 1))
            }
            // Particles that wrap around the cell lock sooner than shorter ones.
            Crowding::Jam if is_slender && !self.usual_count().is_ok_and(|it| it <= self.count) => {
                self.too_few(&jam)
            }
            Crowding::Jam => {
                let remedy = match gap {
                    0.0 if is_slender => {
                        "a lower fraction or aspect, or axes that are more aligned"
                    }
                    0.0 => "another `seed`",
                    _ => "a smaller `gap`",
                };
                let given = if is_slender { "spheroids" } else { "spheres" };
                refusal("gap", format!("{jam}; try {remedy}, or give `{given}` or an `image`"))
            }
        }
    }
}
