//! Flat triangles over one octant of a particle's surface (Fig. 4).

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4};

use nalgebra::Vector3;

pub type Point = Vector3<f64>;

/// Three corners, anticlockwise as seen from the matrix.
#[derive(Clone, Copy, Debug)]
pub struct Triangle(pub [Point; 3]);

impl Triangle {
    pub fn centre(&self) -> Point {
        self.0.iter().sum::<Point>() / 3.0
    }

    /// The outward normal times the area.
    pub fn area_vector(&self) -> Point {
        let [a, b, c] = self.0;
        0.5 * (b - a).cross(&(c - a))
    }

    pub fn edges(&self) -> [(Point, Point); 3] {
        let [a, b, c] = self.0;
        [(a, b), (b, c), (c, a)]
    }

    pub fn quarters(&self) -> [Self; 4] {
        let [a, b, c] = self.0;
        let [ab, bc, ca] = self.edges().map(|(from, to)| 0.5 * (from + to));
        [[a, ab, ca], [ab, b, bc], [ca, bc, c], [ab, bc, ca]].map(Self)
    }
}

/// Cuts each cell of a grid in two.
fn grid(rows: usize, columns: usize, point: impl Fn(usize, usize) -> Point) -> Vec<Triangle> {
    let cell = |(i, j)| {
        let [a, b, c, d] = [point(i, j), point(i + 1, j), point(i + 1, j + 1), point(i, j + 1)];
        [Triangle([a, b, c]), Triangle([a, c, d])]
    };
    (0..rows).flat_map(|i| (0..columns).map(move |j| (i, j))).flat_map(cell).collect()
}

/// A patch around axis 1, and its copies around axes 2 and 3.
fn three_patches(n: usize, point: impl Fn(f64, f64) -> Point) -> Vec<Triangle> {
    let patch = |axis: usize| {
        grid(n, n, |i, j| {
            let own = point(i as f64 / n as f64, j as f64 / n as f64);
            Point::from_fn(|k, _| own[(k + 3 - axis) % 3])
        })
    };
    (0..3).flat_map(patch).collect()
}

/// Three 2:1 spheroids that cross at right angles, in 6n² triangles.
pub fn crossed(n: usize) -> Vec<Triangle> {
    three_patches(n, |s, t| {
        let [u, v] = [s, t].map(|share| 0.5 * (share * 2_f64.atan()).tan());
        Point::new(1.0, u, v) / (0.25 + u * u + v * v).sqrt()
    })
}

/// A 2:3 oblate spheroid with a hole along its axis, in 6n² triangles that shrink towards the rim.
pub fn drilled(n: usize) -> Vec<Triangle> {
    const HALF_HEIGHT: f64 = 2.0 / 3.0;
    const HOLE_RADIUS: f64 = 0.125;
    let rim = HOLE_RADIUS.asin();
    grid(3 * n, n, |i, j| {
        let along = i as f64 / n as f64;
        let (height, radius) = if i < n {
            (rim.cos() * (1.0 - (1.0 - along).powf(1.5)), HOLE_RADIUS)
        } else {
            let polar = rim + (FRAC_PI_2 - rim) * (0.5 * (along - 1.0)).powf(1.5);
            (polar.cos(), polar.sin())
        };
        let (sin, cos) = (FRAC_PI_2 * j as f64 / n as f64).sin_cos();
        Point::new(HALF_HEIGHT * height, radius * cos, radius * sin)
    })
}

/// A spheroid, whose exact solution tests the method.
#[cfg_attr(not(test), expect(dead_code, reason = "only the tests mesh what Eshelby solved"))]
pub fn spheroid(n: usize, aspect: f64) -> Vec<Triangle> {
    let sphere = three_patches(n, |s, t| {
        Point::new(1.0, (FRAC_PI_4 * s).tan(), (FRAC_PI_4 * t).tan()).normalize()
    });
    let stretch = |corner: Point| Point::new(aspect * corner.x, corner.y, corner.z);
    sphere.into_iter().map(|triangle| Triangle(triangle.0.map(stretch))).collect()
}
