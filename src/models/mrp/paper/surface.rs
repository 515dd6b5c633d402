//! One zone of the matrix over an increment: its radial return, and the shear modulus that it shows.
//!
//! Stresses here are deviators in units of the yield surface's radius: n at the start, and d for
//! the elastic trial's change. The paper switches the modulus between G and G_t [19], which makes
//! the stress jump. The chord modulus below is continuous, and tends to the paper's for small steps.

use crate::models::mrp::algebra::{Vector, deviator};
use crate::models::mrp::linear::shapes::LEAST_MODULUS;
use crate::numerics::Failure;
use crate::numerics::hardening::Curve;

/// κ: the cosine between n and d below which the modulus blends into the elastic one.
const NEUTRAL_CONE: f64 = 0.1;
/// How far n:n may be from 1 by rounding, for a stress on the yield surface.
const SURFACE_MARGIN: f64 = 1e-12;
/// The d:d below which a step is lost in the rounding of n, and its powers would underflow.
const LEAST_STEP: f64 = 1e-60;

/// A zone's stress within its yield surface.
#[derive(Clone, Copy, Debug)]
pub struct Surface<'a> {
    pub curve: Curve<'a>,
    /// n: the deviator at the start, over the radius of the surface.
    pub position: Vector,
    /// c = 1 - n:n, which is 0 on the surface.
    pub room: f64,
    /// The change d of n, per deviatoric strain of the zone.
    pub gain: f64,
}

impl<'a> Surface<'a> {
    /// The surface of a matrix with the elastic modulus `shear`. Outside it, `room` is negative.
    #[inline]
    pub fn new(curve: Curve<'a>, shear: f64, stress: &Vector) -> Self {
        let per_radius = 1.5_f64.sqrt() / curve.stress;
        let position = per_radius * deviator(*stress);
        let room = 1.0 - position.norm_squared();
        let room = if room.abs() < SURFACE_MARGIN { 0.0 } else { room };
        Self { curve, position, room, gain: 2.0 * shear * per_radius }
    }

    /// d, for a strain of the zone.
    #[inline]
    pub fn step(&self, strain: Vector) -> Vector {
        self.gain * deviator(strain)
    }

    /// Takes a step that stays within the surface. The room is not found anew from n, since near
    /// neutral loading the square root of its rounding would show in the stress.
    #[inline]
    pub fn advance(&mut self, step: &Vector) {
        self.room = (self.room - step.dot(&(2.0 * self.position + step))).max(0.0);
        self.position += step;
    }
}

/// The numbers on which a zone's response depends, or a gradient by them.
#[derive(Clone, Copy, Debug, Default)]
pub struct Invariants {
    /// d:d.
    pub a: f64,
    /// n:d.
    pub b: f64,
    /// 1 - n:n.
    pub c: f64,
    /// α: the zone's mean concentration of deviatoric strain.
    pub alpha: f64,
    /// The composite's volumetric strain, in the units of d.
    pub dilation: f64,
}

/// The multiple t of d at which a zone leaves its yield surface: the root of a t² + 2 b t = c.
#[derive(Clone, Copy, Debug)]
pub struct Exit {
    pub time: f64,
    /// √(b² + a c).
    root: f64,
}

impl Exit {
    /// Its derivatives by a, b and c. A path that only touches the surface has none.
    #[inline]
    pub fn gradient(self) -> Invariants {
        let (t, c) = (self.time, if self.root > 0.0 { 0.5 / self.root } else { 0.0 });
        Invariants { a: -t * t * c, b: -2.0 * t * c, c, ..Invariants::default() }
    }
}

/// A zone's response to its share of the strain.
#[derive(Clone, Copy, Debug, Default)]
pub struct Return {
    /// Δp.
    pub plastic_strain: f64,
    /// θ: the share of the trial deviator that flow takes away.
    pub relaxation: f64,
    /// ∂θ/∂u, where u = a + 2b - c.
    pub relaxation_slope: f64,
    /// ln(g/G) of the modulus that the zone shows.
    pub log_modulus: f64,
    /// The gradient of `log_modulus`.
    pub gradient: Invariants,
}

impl Invariants {
    /// u: by how much the square of the trial stress exceeds 1.
    #[inline]
    fn excess(&self) -> f64 {
        self.a + 2.0 * self.b - self.c
    }

    /// Where the step leaves the yield surface, if it does.
    #[inline]
    pub fn exit(&self) -> Option<Exit> {
        let Self { a, b, c, .. } = *self;
        (self.excess() > 0.0 && a > LEAST_STEP).then(|| {
            let root = (b * b + a * c).sqrt();
            let time = if b > 0.0 { c / (b + root) } else { (root - b) / a };
            Exit { time: time.min(1.0), root }
        })
    }

    /// (1 - y)² and its gradient, where y is 0 for neutral or hydrostatic loading, and 1 outside a
    /// narrow cone around it. Dividing d by α keeps y from feeding back on the moduli.
    #[inline]
    fn neutrality(&self) -> Option<(f64, Self)> {
        let Self { a, b, c, alpha, dilation } = *self;
        let alpha_squared = alpha * alpha;
        let outward = (b * b + a * c) * alpha_squared + a * a;
        let length = a + dilation * dilation * alpha_squared;
        let edge = NEUTRAL_CONE * NEUTRAL_CONE * alpha_squared * length;
        (outward < edge).then(|| {
            let y = (outward / edge).sqrt();
            let (by_outward, by_length) = (-(1.0 - y) * y / outward, (1.0 - y) * y / length);
            let gradient = Self {
                a: by_outward * (c * alpha_squared + 2.0 * a) + by_length,
                b: by_outward * 2.0 * b * alpha_squared,
                c: by_outward * a * alpha_squared,
                alpha: 2.0 * (by_length * dilation * dilation * alpha - by_outward * a * a / alpha),
                dilation: 2.0 * by_length * dilation * alpha_squared,
            };
            ((1.0 - y) * (1.0 - y), gradient)
        })
    }

    /// The radial return of a matrix with the elastic modulus `shear`.
    #[inline]
    pub fn respond(&self, curve: &Curve, shear: f64) -> Result<Return, Failure> {
        let Some(exit) = self.exit() else {
            return Ok(Return::default());
        };
        let trial = (1.0 + self.excess()).sqrt();
        let overstress = self.excess() / (trial + 1.0);
        let (plastic_strain, flow) = curve.radial_return(3.0 * shear, curve.stress * overstress)?;
        let per_trial = 1.0 / trial;
        let relaxation = 3.0 * shear * plastic_strain * per_trial / curve.stress;
        // G_t/G [19] at the end of the step, and its mean over the step.
        let hardening = 1.0 / (1.0 + 3.0 * shear / flow.slope);
        let chord = (flow.rise / (curve.stress * overstress)).clamp(0.0, 1.0);
        let chord_slope = 0.5 * (hardening - chord) * per_trial / overstress;

        // w: the share of the step that counts as elastic.
        let (t, by_exit) = (exit.time, exit.gradient());
        let (neutral, by_neutral) = self.neutrality().unwrap_or_default();
        let elastic = t + (1.0 - t) * neutral;
        let modulus = LEAST_MODULUS + (1.0 - LEAST_MODULUS) * (elastic + (1.0 - elastic) * chord);

        let per_modulus = (1.0 - LEAST_MODULUS) / modulus;
        let by_excess = per_modulus * (1.0 - elastic) * chord_slope;
        let through_elastic = |exit: f64, neutrality: f64| {
            per_modulus * (1.0 - chord) * ((1.0 - neutral) * exit + (1.0 - t) * neutrality)
        };
        Ok(Return {
            plastic_strain,
            relaxation,
            relaxation_slope: 0.5 * (1.0 - hardening - relaxation) * per_trial * per_trial,
            log_modulus: modulus.ln(),
            gradient: Self {
                a: through_elastic(by_exit.a, by_neutral.a) + by_excess,
                b: through_elastic(by_exit.b, by_neutral.b) + 2.0 * by_excess,
                c: through_elastic(by_exit.c, by_neutral.c) - by_excess,
                alpha: through_elastic(0.0, by_neutral.alpha),
                dilation: through_elastic(0.0, by_neutral.dilation),
            },
        })
    }
}
