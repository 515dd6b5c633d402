//! Whether particles overlap, by the contact function of Perram and Wertheim (J. Comput. Phys. 58,
//! 1985).

use arrayvec::ArrayVec;
use nalgebra::Matrix3;

use super::particle::{Particle, Point, nearest};

/// A particle with the space that it keeps clear. A drilled one counts as its spheroid.
pub struct Hull {
    pub centre: Point,
    reach: f64,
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
    pub fn new(particle: &Particle, factor: f64) -> Self {
        let enlarged = Particle { radius: factor * particle.radius, ..particle.clone() };
        Self { centre: particle.centre, reach: enlarged.reach(), spheroids: enlarged.spheroids() }
    }

    /// Whether it comes near another, which is quick to tell.
    #[inline]
    pub fn is_near(&self, other: &Self) -> bool {
        let reach = 1.01 * (self.reach + other.reach);
        nearest(self.centre - other.centre).norm_squared() < reach * reach
    }

    /// The contacts with all images of another whose F is below `limit`, which is about 1.
    pub fn contacts(&self, other: &Self, limit: f64) -> Vec<Contact> {
        let (apart, reach) = (self.centre - other.centre, 1.01 * (self.reach + other.reach));
        let images = |axis: usize| {
            let shifts =
                (-reach - apart[axis]).ceil() as i32..=(reach - apart[axis]).floor() as i32;
            shifts.map(move |shift| apart[axis] + f64::from(shift))
        };
        let mut contacts = Vec::new();
        for x in images(0) {
            for v in images(1).flat_map(|y| images(2).map(move |z| Point::new(x, y, z))) {
                if v.norm() < reach && !(std::ptr::eq(self, other) && v == Point::zeros()) {
                    for own in &self.spheroids {
                        contacts.extend(
                            other.spheroids.iter().filter_map(|it| contact(own, it, v, limit)),
                        );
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
