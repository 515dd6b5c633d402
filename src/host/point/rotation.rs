//! Turns the stored state with the material.

use nalgebra::{Matrix3, Rotation3, UnitQuaternion, Vector3};

use crate::declare::{Prepared, Shape};
use crate::numerics::{Failure, Sym, all_finite};

/// The rotation of a point that does not turn.
pub static NO_ROTATION: Matrix3<f64> = Matrix3::new(1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0);

/// Turns every tensor in `state` by the host's increment of rotation.
#[inline(always)]
pub fn turn(
    material: &Prepared,
    rotation: &Matrix3<f64>,
    state: &mut [f64],
) -> Result<(), Failure> {
    // Small-strain codes often leave DROT at zero.
    if material.turning.is_empty() || is(rotation, &NO_ROTATION) || is(rotation, &Matrix3::zeros())
    {
        return Ok(());
    }
    turn_all(material, rotation, state)
}

/// Without an early exit, this vectorizes.
#[inline(always)]
fn is(matrix: &Matrix3<f64>, other: &Matrix3<f64>) -> bool {
    matrix.as_slice().iter().zip(other.as_slice()).fold(true, |same, (a, b)| same & (a == b))
}

fn turn_all(
    material: &Prepared,
    rotation: &Matrix3<f64>,
    state: &mut [f64],
) -> Result<(), Failure> {
    let is_rotation = (rotation.tr_mul(rotation) - Matrix3::identity()).norm_squared() < 1e-6
        && rotation.determinant() > 0.0;
    if !all_finite(rotation.as_slice()) {
        return Err(Failure::NotFinite);
    }
    if !is_rotation {
        return Err(Failure::Invalid("DROT is not a rotation"));
    }
    for &(index, shape) in &material.turning {
        let entries = &mut state[usize::from(index)..];
        if shape == Shape::Rotation {
            let step =
                UnitQuaternion::from_rotation_matrix(&Rotation3::from_matrix_unchecked(*rotation));
            let before =
                UnitQuaternion::from_scaled_axis(Vector3::from_column_slice(&entries[..3]));
            entries[..3].copy_from_slice((step * before).scaled_axis().as_slice());
        } else {
            Sym::read(entries).rotated(rotation).write(entries);
        }
    }
    Ok(())
}
