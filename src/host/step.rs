//! What a host says about the step that a call belongs to.

use nalgebra::Matrix3;

/// What JSTEP and KINC say. All zero for a host that passes only the step's number.
#[derive(Clone, Copy, Debug, Default)]
pub struct StepFlags<'a> {
    /// Whether the step is geometrically nonlinear.
    pub nlgeom: bool,
    /// Whether it is a linear perturbation.
    pub perturbation: bool,
    /// KINC.
    pub increment: i32,
    /// DFGRD0 and DFGRD1, for the check and the tangent that CalculiX needs.
    pub gradients: Option<[&'a Matrix3<f64>; 2]>,
}
