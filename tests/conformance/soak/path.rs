//! Random paths of ramps, cycles, ripples and holds.

use std::f64::consts::TAU;

use phasemat::numerics::Sym;

use crate::common::random::Random;

/// The strain and the duration of each increment, for total strains of up to about `reach`.
pub fn random(random: &mut Random, reach: f64) -> Vec<(Sym, f64)> {
    let (mut now, mut increments) = (Sym::ZERO, Vec::new());
    for _ in 0..8 {
        let (start, size) = (now, random.log_uniform(1e-3, 1.0) * reach);
        let count = random.log_uniform(1.0, 400.0) as usize;
        let dt = match random.0.u8(..20) {
            0 => 0.0,
            _ => random.log_uniform(1e-4, 1e4) / count as f64,
        };
        // Solids bear little change of volume.
        let (ramp, swing) = (random.strain(size, 0.03) - start, random.strain(size, 0.03));
        let ripple = random.log_uniform(1e-6, 1e-3);
        let (ripple, period) = (random.strain(ripple, 3.0), random.uniform(2.0, 12.0));
        let (kind, cycles) = (random.0.u8(..5), random.uniform(1.0, 5.0));
        for step in 1..=count {
            let done = step as f64 / count as f64;
            let next = match kind {
                0 => start,
                1 => start + (TAU * cycles * done).sin() * swing,
                2 => start + done * ramp + (TAU * step as f64 / period).sin() * ripple,
                _ => start + done * ramp,
            };
            increments.push((next - now, dt));
            now = next;
        }
    }
    increments
}
