//! Whether particles overlap, by the contact function of Perram and Wertheim (J. Comput. Phys. 58,
//! 1985).

use arrayvec::ArrayVec;
use nalgebra::Matrix3;

use super::particle::{Particle, Point, Shape, nearest, wrapped};

/// The quick tests keep this margin, so that they lose no contact whose F is just above 1.
const MARGIN: f64 = 1.01;

/// A particle with the space that it keeps clear. A drilled one counts as its spheroid.
pub struct Hull {
    pub centre: Point,
    /// Those of the periodic box.
    edges: Point,
    reach: f64,
    /// Half the edges of the box around it.
    extent: Point,
    /// For a fibre, the axis and the radius of the cylinder around it.
    cylinder: Option<(Point, f64)>,
    spheroids: ArrayVec<Matrix3<f64>, 3>,
}

/// Two spheroids, v apart.
pub struct Contact {
    /// F: the square of the factor by which both can grow until they touch.
    pub function: f64,
    /// The part of v along the normal at which they would.
    pub separation: Point,
}

impl Hull {
    /// The particle, enlarged by a factor.
    pub fn new(particle: &Particle, factor: f64, edges: Point) -> Self {
        let enlarged = Particle { radius: factor * particle.radius, ..particle.clone() };
        let is_fibre = matches!(particle.shape, Shape::Spheroid(2.0..));
        Self {
            centre: particle.centre,
            edges,
            reach: enlarged.reach(),
            extent: enlarged.extent(),
            cylinder: is_fibre.then(|| (particle.axes.column(0).into(), enlarged.radius)),
            spheroids: enlarged.spheroids(),
        }
    }

    pub fn shift(&mut self, by: Point) {
        self.centre = wrapped(self.centre + by, self.edges);
    }

    /// Whether it comes near another, which is quick to tell.
    #[inline]
    pub fn is_near(&self, other: &Self) -> bool {
        let apart = nearest(self.centre - other.centre, self.edges);
        let is_within = |i: usize| apart[i].abs() < MARGIN * (self.extent[i] + other.extent[i]);
        let reach = MARGIN * (self.reach + other.reach);
        (apart.norm_squared() < reach * reach) & is_within(0) & is_within(1) & is_within(2)
    }

    /// Whether the cylinders around two fibres that are v apart miss each other.
    #[inline]
    fn passes(&self, other: &Self, v: Point) -> bool {
        self.cylinder.zip(other.cylinder).is_some_and(|((a, own), (b, other))| {
            let normal = a.cross(&b);
            let normal = if normal.norm_squared() > 1e-20 { normal } else { v - v.dot(&a) * a };
            v.dot(&normal).powi(2) > (MARGIN * (own + other)).powi(2) * normal.norm_squared()
        })
    }

    /// The contacts with all images of another whose F is below `limit`, which is about 1.
    pub fn contacts(&self, other: &Self, limit: f64) -> Vec<Contact> {
        let (apart, reach) = (self.centre - other.centre, MARGIN * (self.reach + other.reach));
        let images = |axis: usize| {
            let (apart, edge) = (apart[axis], self.edges[axis]);
            let extent = MARGIN * (self.extent[axis] + other.extent[axis]);
            // The cast rounds towards zero, so this starts at or before the first image in reach.
            let first = ((-extent - apart) / edge) as i32;
            let all = (first..).map(move |shift| apart + edge * f64::from(shift));
            all.skip_while(move |&it| it < -extent).take_while(move |&it| it <= extent)
        };
        let (along_y, along_z, mut contacts) = (images(1), images(2), Vec::new());
        for x in images(0) {
            for y in along_y.clone() {
                for v in along_z.clone().map(|z| Point::new(x, y, z)) {
                    let is_itself = std::ptr::eq(self, other) && v == Point::zeros();
                    if v.norm_squared() >= reach * reach || is_itself || self.passes(other, v) {
                        continue;
                    }
                    for own in &self.spheroids {
                        let found = other.spheroids.iter().map(|it| contact(own, it, v, limit));
                        contacts.extend(found.flatten());
                    }
                }
            }
        }
        contacts
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        self.is_near(other) && !self.contacts(other, 1.0).is_empty()
    }
}

/// F = max of λ (1 - λ) v·w over λ, with w = ((1 - λ) A + λ B)⁻¹ v, unless it reaches `limit`.
fn contact(a: &Matrix3<f64>, b: &Matrix3<f64>, v: Point, limit: f64) -> Option<Contact> {
    let (mut low, mut high, mut share) = (0.0, 1.0, 0.5);
    for iteration in 0.. {
        let w = ((1.0 - share) * a + share * b).try_inverse()? * v;
        let function = share * (1.0 - share) * v.dot(&w);
        if function >= limit {
            break;
        }
        // F is concave, and rises with λ as long as this is above λ.
        let [own, other] = [a, b].map(|it| w.dot(&(it * w)).sqrt());
        let next = own / (own + other);
        if (next - share).abs() < 1e-6 || iteration == 50 {
            return Some(Contact { function, separation: v.dot(&w) / w.norm_squared() * w });
        }
        *(if next > share { &mut low } else { &mut high }) = share;
        share = if iteration < 6 && low < next && next < high { next } else { 0.5 * (low + high) };
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tip_meets_a_flank_where_their_half_axes_add_up() {
        let [along, across] = [Point::new(25.0, 1.0, 1.0), Point::new(0.25, 9.0, 0.25)]
            .map(|squares| Matrix3::from_diagonal(&squares));
        let found = contact(&along, &across, Point::new(4.4, 0.0, 0.0), 1.0).unwrap();
        assert!((found.function - 0.64).abs() < 1e-9);
        assert!(contact(&along, &across, Point::new(5.51, 0.0, 0.0), 1.0).is_none());
    }
}
