//! Kelvin's solution, integrated over triangles and split into parts that hold no elastic constant.
//!
//! From a point x to the points y of a triangle, ρ = |y - x|, d = (y - x)/ρ, and n is the normal.

use std::array::from_fn;

use nalgebra::Matrix3;

use super::mesh::{Point, Triangle};

pub type Block = Matrix3<f64>;

/// The integrals S0 of I/ρ, S1 of d⊗d/ρ, T0 of ((d·n) I - d⊗n + n⊗d)/ρ² and T1 of 3 (d·n) d⊗d/ρ².
pub type Integrals = [Block; 4];

/// Each mirror image of the octant, as the signs of the three coordinates. The first is itself.
pub fn mirrors() -> [Point; 8] {
    from_fn(|image| Point::from_fn(|axis, _| if image >> axis & 1 == 0 { 1.0 } else { -1.0 }))
}

/// The integrals from the centre of one triangle over all eight images of each triangle.
pub fn row(mesh: &[Triangle], own: usize) -> Vec<[Integrals; 8]> {
    let (x, mirrors) = (mesh[own].centre(), mirrors());
    let images = |(index, triangle): (usize, &Triangle)| {
        let normal = triangle.area_vector().normalize();
        from_fn(|image| {
            if (index, image) == (own, 0) {
                return singular(triangle);
            }
            let reflect = |point: Point| point.component_mul(&mirrors[image]);
            let mut sums = [Block::zeros(); 4];
            regular(x, &Triangle(triangle.0.map(reflect)), reflect(normal), &mut sums);
            sums
        })
    };
    let mut row: Vec<[Integrals; 8]> = mesh.iter().enumerate().map(images).collect();
    // A rigid translation takes no traction, which gives the strongly singular blocks.
    for kernel in [2, 3] {
        row[own][0][kernel] = -row.iter().flatten().map(|it| it[kernel]).sum::<Block>();
    }
    row
}

/// The three-point rule, on triangles that are cut until they are small as seen from x.
fn regular(x: Point, triangle: &Triangle, normal: Point, sums: &mut Integrals) {
    let centre = triangle.centre();
    let distance_squared = (centre - x).norm_squared();
    if triangle.edges().iter().any(|(a, b)| distance_squared < 9.0 * (b - a).norm_squared()) {
        return triangle.quarters().iter().for_each(|part| regular(x, part, normal, sums));
    }
    let weight = triangle.area_vector().norm() / 3.0;
    for corner in triangle.0 {
        let ray = 0.5 * (centre + corner) - x;
        let nearness = 1.0 / ray.norm();
        let d = nearness * ray;
        let (dyad, twist, slant) = (d * d.transpose(), normal * d.transpose(), d.dot(&normal));
        let (single, double) = (weight * nearness, weight * nearness * nearness);
        sums[0] += single * Block::identity();
        sums[1] += single * dyad;
        sums[2] += double * (slant * Block::identity() + twist - twist.transpose());
        sums[3] += 3.0 * double * slant * dyad;
    }
}

/// S0 and S1 from a triangle's own centre, exactly, in polar coordinates about it.
fn singular(triangle: &Triangle) -> Integrals {
    let x = triangle.centre();
    let mut sums = [Block::zeros(); 4];
    for (from, to) in triangle.edges() {
        let along = (to - from).normalize();
        let foot = from - x - (from - x).dot(&along) * along;
        let (height, across) = (foot.norm(), foot.normalize());
        for (corner, sign) in [(to, height), (from, -height)] {
            let tan = (corner - x).dot(&along) / height;
            // The standard library's asinh and hypot would tie the binary to glibc 2.35.
            let (cos, asinh) = (1.0 / libm::hypot(tan, 1.0), libm::asinh(tan));
            let mixed = across * along.transpose();
            sums[0] += sign * asinh * Block::identity();
            sums[1] += sign
                * (tan * cos * across * across.transpose() - cos * (mixed + mixed.transpose())
                    + (asinh - tan * cos) * along * along.transpose());
        }
    }
    sums
}
