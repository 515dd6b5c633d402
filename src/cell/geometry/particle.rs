//! The shape and the place of one particle.

use std::f64::consts::PI;

use arrayvec::ArrayVec;
use nalgebra::{Matrix3, Vector3};

pub type Point = Vector3<f64>;

/// The radius of the drilled particle's hole, over that of its equator.
const HOLE: f64 = 0.125;

/// The shapes of Majewski et al., Fig. 4.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    /// Of this length along axis 1 over its diameter.
    Spheroid(f64),
    /// A 2:3 oblate spheroid with a hole along axis 1.
    Drilled,
    /// Three 2:1 spheroids along the three axes.
    Crossed,
}

impl Shape {
    /// A sphere.
    pub const SPHERE: Self = Self::Spheroid(1.0);

    /// That of the spheroids that it is made of.
    pub(super) fn aspect(self) -> f64 {
        match self {
            Self::Spheroid(aspect) => aspect,
            Self::Drilled => 2.0 / 3.0,
            Self::Crossed => 2.0,
        }
    }

    /// Whether it is a fibre or a platelet, for which a cell needs more particles and voxels.
    pub(super) fn is_slender(self) -> bool {
        !(0.5..=2.0).contains(&self.aspect())
    }

    /// At an equatorial radius of 1.
    pub(super) fn volume(self) -> f64 {
        let spheroid = 4.0 / 3.0 * PI * self.aspect();
        match self {
            Self::Spheroid(_) => spheroid,
            Self::Drilled => spheroid * libm::pow(1.0 - HOLE * HOLE, 1.5),
            Self::Crossed => 16.0 * libm::atan(4.0 / 3.0),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Particle {
    pub phase: u8,
    pub shape: Shape,
    /// Within the box.
    pub centre: Point,
    /// The equatorial radius r.
    pub radius: f64,
    /// Its axes, as columns.
    pub axes: Matrix3<f64>,
}

impl Particle {
    pub fn volume(&self) -> f64 {
        self.shape.volume() * self.radius * self.radius * self.radius
    }

    /// Its longest half axis.
    pub fn reach(&self) -> f64 {
        self.radius * self.shape.aspect().max(1.0)
    }

    /// Its shortest half axis.
    pub fn waist(&self) -> f64 {
        self.radius * self.shape.aspect().min(1.0)
    }

    /// Half the edges of the box around it.
    pub fn extent(&self) -> Point {
        self.spheroids()
            .iter()
            .fold(Point::zeros(), |most, it| most.sup(&it.diagonal()))
            .map(f64::sqrt)
    }

    fn arms(&self) -> impl Iterator<Item = Point> {
        (0..if self.shape == Shape::Crossed { 3 } else { 1 }).map(|it| self.axes.column(it).into())
    }

    /// The matrix M of each of its spheroids x·M⁻¹x ≤ 1.
    pub fn spheroids(&self) -> ArrayVec<Matrix3<f64>, 3> {
        let (aspect, squared) = (self.shape.aspect(), self.radius * self.radius);
        let matrix =
            |axis: Point| Matrix3::identity() + (aspect * aspect - 1.0) * axis * axis.transpose();
        self.arms().map(|axis| squared * matrix(axis)).collect()
    }

    /// How far a point at `x` from its centre is outside it. This is exact only near the surface.
    pub fn distance(&self, x: Point) -> f64 {
        let (aspect, squared) = (self.shape.aspect(), self.radius * self.radius);
        let distances = self.arms().map(|axis| {
            let along = axis.dot(&x);
            let normal = (x + (1.0 / (aspect * aspect) - 1.0) * along * axis) / squared;
            let level = normal.dot(&x).sqrt();
            let outside =
                if level > 0.0 { (level - 1.0) * level / normal.norm() } else { -self.waist() };
            match self.shape {
                Shape::Drilled => outside.max(HOLE * self.radius - (x - along * axis).norm()),
                _ => outside,
            }
        });
        distances.fold(f64::INFINITY, f64::min)
    }
}

/// The point within a periodic box that is the same as this one.
pub fn wrapped(point: Point, edges: Point) -> Point {
    point.zip_map(&edges, |it, edge| it - edge * (it / edge).floor())
}

/// The shortest of the periodic images of a vector between two points of a box.
#[inline]
pub fn nearest(vector: Point, edges: Point) -> Point {
    let shortest =
        |it: f64, edge: f64| it - edge * (f64::from(it > 0.5 * edge) - f64::from(it < -0.5 * edge));
    Point::new(
        shortest(vector.x, edges.x),
        shortest(vector.y, edges.y),
        shortest(vector.z, edges.z),
    )
}

/// A point drawn evenly from the unit cube.
pub fn anywhere(random: &mut fastrand::Rng) -> Point {
    Point::new(random.f64(), random.f64(), random.f64())
}

/// Axes drawn evenly from all that there are.
pub fn any_axes(random: &mut fastrand::Rng) -> Matrix3<f64> {
    let mut direction = || loop {
        let point = anywhere(random).add_scalar(-0.5);
        if (1e-6..0.25).contains(&point.norm_squared()) {
            break point;
        }
    };
    axes_from(direction(), direction())
}

/// Axes of which the first is along `first`, and the second towards `towards`.
pub fn axes_from(first: Point, towards: Point) -> Matrix3<f64> {
    let unit = |vector: Point| (vector / vector.amax()).normalize();
    let first = unit(first);
    let second = unit(first.cross(&unit(towards)).cross(&first));
    Matrix3::from_columns(&[first, second, first.cross(&second)])
}

/// Some axes of which the first is along `first`.
pub fn axes_around(first: Point) -> Matrix3<f64> {
    axes_from(first, Point::ith(first.iamin(), 1.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_shape_holds_its_volume_of_random_points() {
        let mut random = fastrand::Rng::with_seed(1);
        for shape in [Shape::Spheroid(0.4), Shape::Drilled, Shape::Crossed] {
            let axes = any_axes(&mut random);
            let particle = Particle { phase: 1, shape, centre: Point::zeros(), radius: 0.7, axes };
            let side = 2.0 * particle.reach();
            let points = (0..400_000).map(|_| side * anywhere(&mut random).add_scalar(-0.5));
            let inside = points.filter(|&point| particle.distance(point) < 0.0).count();
            let ratio = side.powi(3) * inside as f64 / 4e5 / particle.volume();
            assert!((ratio - 1.0).abs() < 0.008, "{shape:?}: {ratio}");
        }
    }
}
