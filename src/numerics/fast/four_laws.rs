//! Four hardening laws side by side, whose powers are taken in one go.

use super::quad::Quad;
use crate::numerics::FlowLaw;
use crate::numerics::hardening::PowerLaw;

#[derive(Clone, Copy, Debug)]
pub struct FourLaws<'p> {
    pub laws: [FlowLaw<'p>; 4],
    is_power: [bool; 4],
    /// The constants of each [`PowerLaw`]. The lane of another law holds ones, and is overwritten.
    bases: Quad,
    factors: Quad,
    prestrains: Quad,
    scales: Quad,
    exponents: Quad,
}

impl<'p> FourLaws<'p> {
    #[inline]
    pub fn new(laws: [FlowLaw<'p>; 4]) -> Self {
        let each = |constant: fn(&PowerLaw) -> f64| {
            Quad::from_fn(|lane| laws[lane].power().map_or(1.0, constant))
        };
        Self {
            is_power: laws.each_ref().map(|law| law.power().is_some()),
            bases: each(|law| law.base),
            factors: each(|law| law.factor),
            prestrains: each(|law| law.prestrain),
            scales: each(|law| law.scale),
            exponents: each(|law| law.exponent),
            laws,
        }
    }

    /// The flow stresses and their slopes, at plastic strains above 0.
    #[inline(always)]
    pub fn at(&self, plastic: Quad) -> [Quad; 2] {
        let strains = self.prestrains + plastic;
        let terms = self.factors * (self.exponents * (strains * self.scales).ln()).exp();
        let powers = [self.bases + terms, self.exponents / strains * terms];
        if self.is_power == [true; 4] { powers } else { self.with_others(plastic, powers) }
    }

    #[inline(never)]
    fn with_others(&self, plastic: Quad, [mut stresses, mut slopes]: [Quad; 2]) -> [Quad; 2] {
        for lane in (0..4).filter(|&lane| !self.is_power[lane]) {
            let curve = self.laws[lane].at(plastic[lane]);
            (stresses[lane], slopes[lane]) = (curve.stress, curve.slope());
        }
        [stresses, slopes]
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;
    use crate::numerics::Hardening;
    use crate::numerics::fast::lanes::Lanes;

    /// The expected values are those of each law by itself, which calls the standard library.
    #[test]
    fn each_lane_follows_its_own_law() {
        let laws = [
            Hardening::ludwik(200.0, 500.0, 0.3),
            Hardening::ludwik(0.1, 500.0, 0.02),
            Hardening::swift(200.0, 0.002, 0.2),
            Hardening::ludwik(200.0, 500.0, 1.5),
            Hardening::Voce { initial: 200.0, gain: 90.0, rate: 12.0 },
            Hardening::Table(&[[200.0, 0.0], [300.0, 0.01]]),
            Hardening::Linear { initial: 200.0, slope: 1e3 },
        ];
        for four in laws.map(FlowLaw::from).windows(4) {
            for k in 0..1000 {
                let plastic = Lanes([3.0, 1.0, 0.2, 0.7]) * 0.6_f64.powi(k);
                let [stresses, slopes] = FourLaws::new(four.try_into().unwrap()).at(plastic);
                for (lane, law) in four.iter().enumerate() {
                    let alone = law.at(plastic[lane]);
                    assert_relative_eq!(stresses[lane], alone.stress, max_relative = 3e-15);
                    assert_relative_eq!(slopes[lane], alone.slope(), max_relative = 1e-13);
                }
            }
        }
    }
}
