//! A phase's strength, sampled for the inner loop, where a power would take a third of the time.

use crate::cell::law::Strength;

/// The bits of a number below those that tell its interval: each doubling has 16 intervals.
const SHIFT: u32 = 48;
const FIRST: u64 = (1.0 / (1_u64 << 32) as f64).to_bits() >> SHIFT;
const END: u64 = 4_f64.to_bits() >> SHIFT;

/// Hermite's cubics through a smooth function of a strain. For a power up to 1 they are within
/// 1e-7 of it.
#[derive(Default)]
struct Spline(Vec<[f64; 4]>);

impl Spline {
    /// `function` gives the value and the slope.
    fn new(function: impl Fn(f64) -> (f64, f64)) -> Self {
        let knots = (FIRST..=END).map(|index| f64::from_bits(index << SHIFT));
        let knots: Vec<_> = knots.map(|x| (x, function(x))).collect();
        let cubics =
            knots.iter().zip(&knots[1..]).map(|(&(start, (value, slope)), &(end, next))| {
                let width = end - start;
                let chord = (next.0 - value) / width;
                let cubic = (slope + next.1 - 2.0 * chord) / (width * width);
                [value, slope, (chord - slope) / width - cubic * width, cubic]
            });
        Self(cubics.collect())
    }

    /// The value and the slope, if `x` is within its range.
    #[inline(always)]
    fn at(&self, x: f64) -> Option<(f64, f64)> {
        let index = x.to_bits() >> SHIFT;
        let [a, b, c, d] = *self.0.get(index.wrapping_sub(FIRST) as usize)?;
        let t = x - f64::from_bits(index << SHIFT);
        let (rise, bend) = (b + t * (c + t * d), c + t * (d + d));
        Some((a + t * rise, rise + t * bend))
    }
}

/// A strength with splines of its hardening and of its viscous factor.
pub struct Sampled<'p> {
    pub exact: Strength<'p>,
    hardening: Spline,
    viscous: Option<Spline>,
}

impl<'p> Sampled<'p> {
    pub fn new(exact: Strength<'p>) -> Self {
        let hardening = if exact.has_kinks {
            Spline::default()
        } else {
            Spline::new(|peeq| exact.hardened(peeq))
        };
        let viscous = exact
            .creep
            .map(|creep| Spline::new(|plastic_increment| creep.factor(plastic_increment)));
        Self { exact, hardening, viscous }
    }

    /// As [`Strength::after`].
    #[inline(always)]
    pub fn after(&self, peeq: f64, plastic_increment: f64) -> (f64, f64) {
        let hardened = self
            .hardening
            .at(peeq + plastic_increment)
            .unwrap_or_else(|| self.exact.hardened(peeq + plastic_increment));
        match self.viscous.as_ref().map(|spline| spline.at(plastic_increment)) {
            None => hardened,
            Some(Some((factor, growth))) => {
                (factor * hardened.0, factor * hardened.1 + growth * hardened.0)
            }
            Some(None) => self.exact.after(peeq, plastic_increment),
        }
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;
    use crate::cell::law::Creep;
    use crate::numerics::Hardening;

    #[test]
    fn the_samples_follow_the_laws_at_any_strain() {
        let laws = [
            Hardening::ludwik(1.0, 416.0, 0.3895),
            Hardening::swift(220.0, 1e-3, 0.2),
            Hardening::Voce { initial: 100.0, gain: 200.0, rate: 50.0 },
            Hardening::Table(&[[100.0, 0.0], [150.0, 0.013], [160.0, 0.1]]),
        ];
        for hardening in laws {
            for creep in [None, Some(Creep { sensitivity: 0.2, strain: 1e-4 })] {
                let has_kinks = matches!(hardening, Hardening::Table(_));
                let sampled =
                    Sampled::new(Strength { hardening: hardening.into(), has_kinks, creep });
                for plastic_increment in (0..700).map(|k| 9.0 * 0.96_f64.powi(k)) {
                    let [found, exact] = [
                        sampled.after(plastic_increment, plastic_increment),
                        sampled.exact.after(plastic_increment, plastic_increment),
                    ];
                    assert_relative_eq!(found.0, exact.0, max_relative = 2e-7);
                    assert!((found.1 - exact.1).abs() * plastic_increment < 2e-5 * exact.0);
                }
            }
        }
    }
}
