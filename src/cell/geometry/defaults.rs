//! The counts and the resolution of a cell that does not name them.

use std::f64::consts::PI;

use super::design::{Mesh, Morphology, Turn, refusal};
use super::family::{Family, Orientation, radius, shares, usual_gap};
use super::particle::Shape;
use crate::material::KeyError;

/// The most particles or grains. Placing them takes a time that grows with the square of that.
pub const MAX_COUNT: usize = 2000;
/// Compact particles and grains in a unit of volume. A small cell of grains is far from isotropic,
/// so one that is turned at random has more.
const PARTICLES: usize = 30;
const GRAINS: usize = 60;
const TURNED_GRAINS: usize = 200;
/// So many axes can take any orientation tensor.
const LEAST_FOR_TENSOR: f64 = 12.0;
const RESOLUTION: usize = 32;
const TURNED_GRAINS_RESOLUTION: usize = 48;
/// The voxels across a slender particle, as long as the cell needs no more than the finest cube.
pub const SLENDER_WIDTH: f64 = 6.0;
const FINEST_CUBE: usize = 128;

pub fn usual_grains(edges: [f64; 3], turn: Turn) -> usize {
    in_box(if turn == Turn::Random { TURNED_GRAINS } else { GRAINS }, edges)
}

fn in_box(count: usize, edges: [f64; 3]) -> usize {
    ((count as f64 * edges.iter().product::<f64>()).round() as usize).min(MAX_COUNT)
}

/// So many particles that none is longer than the cell, even with its gap.
pub fn usual_particles(
    families: &[Family],
    gap: Option<f64>,
    edges: [f64; 3],
    turn: Turn,
) -> Result<usize, KeyError> {
    let growth = 1.0 + gap.unwrap_or_else(|| usual_gap(families));
    let needs: Vec<_> = families.iter().map(|it| least_count(it, growth, edges, turn)).collect();
    let total: f64 = families[1..].iter().map(|it| it.fraction).sum();
    let all = families.iter().zip(&needs).skip(1).filter(|it| it.0.fraction > 0.0);
    let least = all.fold(0.0, |most, (own, need)| (need * total / own.fraction).max(most));
    let is_slender = families[1..].iter().any(|it| it.shape.is_some_and(Shape::is_slender));
    let compact = if is_slender { PARTICLES } else { in_box(PARTICLES, edges) };
    // The shares are rounded, so a family may need a few more in all.
    let suffices = |count: &usize| {
        shares(*count, families).iter().zip(&needs).skip(1).all(|(&own, &need)| own as f64 >= need)
    };
    (compact.max(least.ceil() as usize)..=MAX_COUNT).find(suffices).ok_or_else(|| {
        let problem = format!(
            "about {least:.0} are needed, so that none meets its own periodic image, but a cell \
             takes at most {MAX_COUNT}; give aligned ones a `box` that is as long as they are, or \
             give an `image` of the section of endless fibres"
        );
        refusal("particles", problem)
    })
}

/// The particles that a family needs, if they are enlarged by `growth`.
fn least_count(family: &Family, growth: f64, edges: [f64; 3], turn: Turn) -> f64 {
    let for_tensor = matches!(family.orientation, Orientation::Tensor(_));
    let for_length = family.shape.filter(|it| it.is_slender()).map_or(0.0, |shape| {
        // N spheroids of the greatest diameter L fill N (π/6) L³/max(a², 1/a).
        let (aspect, length) = (shape.aspect(), room(family, shape, edges, turn) / growth);
        let volume = family.fraction * edges.iter().product::<f64>();
        6.0 / PI * volume * (aspect * aspect).max(aspect.recip()) / (length * length * length)
    });
    for_length.max(if for_tensor { LEAST_FOR_TENSOR } else { 0.0 })
}

/// The greatest diameter that fits the box: 1, unless the particles lie along longer edges.
fn room(family: &Family, shape: Shape, edges: [f64; 3], turn: Turn) -> f64 {
    let axis = match (family.orientation, turn) {
        (Orientation::Aligned(axes), Turn::None) => axes.column(0).into_owned(),
        (Orientation::Aligned(axes), Turn::Given(load)) => load * axes.column(0),
        _ => return 1.0,
    };
    let along = axis.iamax();
    let across = edges[(along + 1) % 3].min(edges[(along + 2) % 3]);
    match shape.aspect() {
        _ if axis[along].abs() < 1.0 - 1e-9 => 1.0,
        // A particle also stays thinner than half the box, or it could not pass another.
        aspect @ 1.0.. => edges[along].min(0.5 * aspect * across),
        aspect => across.min(0.5 * edges[along] / aspect),
    }
}

/// The least multiple of 8 that resolves slender particles and fits the box, as far as any does.
pub fn usual_resolution(
    morphology: &Morphology,
    families: &[Family],
    edges: [f64; 3],
    turn: Turn,
) -> usize {
    let slender: Vec<(Shape, f64)> = match *morphology {
        Morphology::Spheroids(ref given) => {
            given.iter().map(|it| (Shape::Spheroid(it.aspect), it.sphere.radius)).collect()
        }
        Morphology::Particles { count, .. } => {
            let drawn = families.iter().zip(shares(count, families)).filter(|it| it.1 > 0);
            let sized = |(own, count): (&Family, usize)| {
                own.shape.map(|shape| (shape, radius(own.fraction, shape, count, edges)))
            };
            drawn.filter_map(sized).collect()
        }
        _ => Vec::new(),
    };
    let widths = slender.into_iter().filter(|it| it.0.is_slender());
    let width =
        widths.fold(1.0, |least, (shape, r)| (2.0 * r * shape.aspect().min(1.0)).min(least));
    let finest = FINEST_CUBE as f64 / libm::cbrt(edges.iter().product());
    let resolving =
        ((SLENDER_WIDTH / width / 8.0).ceil().min((finest / 8.0).floor()) * 8.0) as usize;
    let is_turned_grains = matches!((morphology, turn), (Morphology::Grains(_), Turn::Random));
    let least = resolving.max(if is_turned_grains { TURNED_GRAINS_RESOLUTION } else { RESOLUTION });
    (least..least + 48).step_by(8).find(|&it| Mesh::new(edges, it).fits()).unwrap_or(least)
}
