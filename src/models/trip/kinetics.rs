//! How much austenite turns into martensite, and the strain that comes with it.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_2_SQRT_PI};

use super::constants::{AUSTENITE, BAINITE, FERRITE};
use super::dual::Dual;
use super::state::State;
use crate::numerics::Hardening;
use crate::numerics::fast::lanes::Lanes;
use crate::numerics::fast::quad::Quad;
use crate::numerics::fast::series::exp_m1;
use crate::numerics::hardening::Curve;

/// The standard score beyond which Φ is 0 or 1 to rounding, and its density nothing.
const CERTAIN: f64 = 37.0;
/// The excess of P over P̄ that does not yet count as a rise. At constant triaxiality the two
/// differ only by rounding, which would otherwise pick the side of the kink, and so the tangent.
const STEADY: f64 = 1e-9;
/// δ: the deepest dip of P̄ that is a ripple. One of twice the depth is a change of path.
const RIPPLE: f64 = 0.05;

/// The constants of the transformation.
#[derive(Debug)]
pub struct Transformation {
    /// `None` takes the host's.
    pub temperature: Option<f64>,
    pub ms: f64,
    pub md: f64,
    /// Δv.
    pub volume_change: f64,
    /// A0.
    pub shape_strain: f64,
    /// A1/s_a.
    pub shape_per_stress: f64,
    /// The fraction of shear bands, 1 - exp(-α e_a). This and `sites` have the form of hardening
    /// laws, whose curves give the rise over a small step free of cancellation.
    pub bands: Hardening<'static>,
    /// S = β0 bands^r [22-25].
    pub sites: Hardening<'static>,
    /// (g0 - ḡ)/s_g.
    pub score: f64,
    /// g1/s_g.
    pub score_per_warmth: f64,
    /// g2/s_g.
    pub score_per_triaxiality: f64,
    /// 1/λ.
    pub per_lag: f64,
}

/// The transformation as seen from the start of an increment.
#[derive(Debug)]
pub struct Kinetics<'a> {
    constants: &'a Transformation,
    bands: Curve<'a>,
    sites: Curve<'a>,
    austenite: f64,
    /// P̄.
    remembered: f64,
    /// D: how far P̄ has fallen.
    dip: f64,
    /// D*: the part of that over which a rise of P̄ meets only nuclei that have fired before.
    spent: f64,
    /// The standard score of the driving force in shear; -∞ above Md.
    score: f64,
    /// κ: the austenite used up per unit of martensite.
    consumption: f64,
    /// The change of each fraction per unit of martensite [29-31].
    pub exchange: Quad,
}

/// What an increment transforms.
#[derive(Clone, Copy, Debug)]
pub struct Growth {
    /// Δf.
    pub martensite: Dual,
    /// P̄ at the end.
    pub remembered: Dual,
}

impl Transformation {
    /// The kinetics of an increment from `start`.
    #[inline(always)]
    pub fn over(&self, start: &State, host_temperature: f64) -> Kinetics<'_> {
        let temperature = self.temperature.unwrap_or(host_temperature);
        let warmth = ((temperature - self.ms) / (self.md - self.ms)).max(0.0); // Θ [28]
        let bands = self.bands.at(start.strains[AUSTENITE]);
        let bainite = start.fractions[BAINITE] * self.volume_change;
        let ferrite = start.fractions[FERRITE] * self.volume_change;
        let consumption = 1.0 - bainite - ferrite;
        Kinetics {
            constants: self,
            bands,
            sites: self.sites.at(bands.stress),
            austenite: start.fractions[AUSTENITE],
            remembered: start.probability,
            dip: start.dip,
            spent: start.dip.min(2.0 * RIPPLE - start.dip).max(0.0),
            score: if temperature > self.md {
                f64::NEG_INFINITY
            } else {
                self.score - self.score_per_warmth * warmth
            },
            consumption,
            exchange: Lanes([1.0, -consumption, -bainite, -ferrite]),
        }
    }
}

impl Kinetics<'_> {
    /// Δv.
    #[inline(always)]
    pub fn volume_change(&self) -> f64 {
        self.constants.volume_change
    }

    /// A: the equivalent strain per unit of martensite [13].
    #[inline(always)]
    pub fn shape_strain(&self, mises: Dual) -> Dual {
        self.constants.shape_strain + self.constants.shape_per_stress * mises
    }

    /// P, the chance that an intersection of shear bands nucleates, and dP/dΣ [26-28].
    #[inline(always)]
    pub fn probability(&self, triaxiality: f64) -> (f64, f64) {
        let slope = self.constants.score_per_triaxiality;
        let score = self.score + slope * triaxiality;
        if score.abs() > CERTAIN {
            return (f64::from(score > 0.0), 0.0);
        }
        let x = FRAC_1_SQRT_2 * score;
        let density = 0.5 * FRAC_1_SQRT_2 * FRAC_2_SQRT_PI * (-x * x).exp();
        (0.5 * libm::erfc(-x), slope * density)
    }

    /// D, once P̄ has moved to `remembered`.
    #[inline(always)]
    pub fn dip(&self, remembered: f64) -> f64 {
        let shift = remembered - self.remembered;
        (if shift > 0.0 { self.spent } else { self.dip } - shift).max(0.0)
    }

    /// The growth while the austenite flows by `strain` at the probability P: [22] in closed form,
    /// so that the austenite runs out smoothly.
    #[inline(always)]
    pub fn growth(&self, strain: Dual, probability: Dual) -> Growth {
        let per_lag = self.constants.per_lag;
        let caught_up = -exp_m1(-per_lag * strain.value);
        let caught_up = strain.chain(caught_up, per_lag * (1.0 - caught_up));
        let shift = (-self.remembered + probability) * caught_up;
        let remembered = self.remembered + shift;

        let bands = self.bands.after(strain.value);
        let sites = self.sites.after(bands.rise);
        let new_sites = strain.chain(sites.rise, sites.slope * bands.slope);
        let rise = -self.spent + (shift - STEADY * caught_up);
        let woken_sites = if rise.value > 0.0 { self.sites.stress } else { 0.0 };
        let nuclei = remembered * new_sites + woken_sites * rise; // W

        let used = -exp_m1(-self.consumption * nuclei.value);
        let martensite =
            nuclei.chain(self.austenite / self.consumption * used, self.austenite * (1.0 - used));
        Growth { martensite, remembered }
    }
}
