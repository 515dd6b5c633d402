//! Isotropic hardening: the flow stress as a function of the plastic strain p.

use super::Failure;
use super::balance::{Balance, Resistance};
use super::fast::series;

/// A hardening law. A table borrows its rows from the material's constants.
#[derive(Clone, Copy, Debug)]
pub enum Hardening<'p> {
    /// `initial + slope p`; perfect plasticity has no slope.
    Linear {
        /// The yield stress.
        initial: f64,
        /// The hardening modulus.
        slope: f64,
    },
    /// Ludwik's and Swift's laws.
    Power(PowerLaw),
    /// `initial + gain (1 - exp(-rate p))`.
    Voce {
        /// The yield stress.
        initial: f64,
        /// What hardening adds in the end.
        gain: f64,
        /// How fast it does.
        rate: f64,
    },
    /// Rows of `[stress, p]` from p = 0: linear between them, flat past the last.
    Table(&'p [[f64; 2]]),
}

/// A hardening law at one temperature. A table may lie between two that were measured.
#[derive(Clone, Copy, Debug)]
pub struct FlowLaw<'p> {
    law: Hardening<'p>,
    hotter: Hotter<'p>,
}

/// The table of the next temperature, and its weight.
#[derive(Clone, Copy, Debug)]
struct Hotter<'p> {
    rows: &'p [[f64; 2]],
    weight: f64,
}

const NONE_HOTTER: Hotter = Hotter { rows: &[], weight: 0.0 };

impl<'p> From<Hardening<'p>> for FlowLaw<'p> {
    #[inline]
    fn from(law: Hardening<'p>) -> Self {
        Self { law, hotter: NONE_HOTTER }
    }
}

impl<'p> FlowLaw<'p> {
    /// A flow stress of zero, as a placeholder until a material is read.
    pub const NONE: Self =
        Self { law: Hardening::Linear { initial: 0.0, slope: 0.0 }, hotter: NONE_HOTTER };

    /// The law between two temperatures: Y(p) = (1 - weight) Y_colder(p) + weight Y_hotter(p).
    pub fn between(colder: &'p [[f64; 2]], hotter: &'p [[f64; 2]], weight: f64) -> Self {
        Self { law: Hardening::Table(colder), hotter: Hotter { rows: hotter, weight } }
    }

    /// The law from the plastic strain `p` on.
    #[inline(always)]
    pub fn at(&self, p: f64) -> Curve<'_> {
        self.law.towards(&self.hotter, p)
    }

    /// Whether the flow stress is the same at every strain.
    #[inline]
    pub fn is_constant(&self) -> bool {
        self.law.is_constant() && Hardening::Table(self.hotter.rows).is_constant()
    }

    #[inline]
    pub(super) fn power(&self) -> Option<&PowerLaw> {
        if let Hardening::Power(law) = &self.law { Some(law) } else { None }
    }

    /// A stress that the flow stress never falls below.
    pub fn least_stress(&self) -> f64 {
        let virgin = self.at(0.0);
        match self.law {
            Hardening::Table(rows) => {
                rows.iter().chain(self.hotter.rows).fold(f64::INFINITY, |low, row| low.min(row[0]))
            }
            _ if virgin.slope() >= 0.0 => virgin.stress,
            _ => 0.0,
        }
    }
}

/// `base + factor ((prestrain + p) scale)^exponent`.
#[derive(Clone, Copy, Debug)]
pub struct PowerLaw {
    pub(super) base: f64,
    pub(super) factor: f64,
    pub(super) prestrain: f64,
    pub(super) scale: f64,
    pub(super) exponent: f64,
    /// The binomial series of `((1 + x)^exponent - 1)/x`, exact to rounding below `series_limit`.
    series: [f64; 10],
    series_limit: f64,
}

impl PowerLaw {
    #[inline]
    fn new(base: f64, factor: f64, prestrain: f64, scale: f64, exponent: f64) -> Self {
        let mut binomial = 1.0;
        let series = std::array::from_fn(|k| {
            binomial *= (exponent - k as f64) / (k + 1) as f64;
            binomial
        });
        let series_limit = 1.0 / (32.0 * exponent.abs().max(1.0));
        Self { base, factor, prestrain, scale, exponent, series, series_limit }
    }

    #[inline]
    fn term(&self, p: f64) -> f64 {
        self.factor * ((self.prestrain + p) * self.scale).powf(self.exponent)
    }

    /// `(1 + x)^exponent - 1`, by Estrin's scheme, whose products do not wait for one another.
    #[inline]
    fn growth(&self, x: f64) -> f64 {
        let pair = |k: usize| self.series[k] + self.series[k + 1] * x;
        let x2 = x * x;
        let x4 = x2 * x2;
        x * (pair(0) + pair(2) * x2 + (pair(4) + pair(6) * x2 + pair(8) * x4) * x4)
    }

    /// The von Mises return without iteration, for a step within the binomial series' range.
    ///
    /// It inverts the series to third order, then takes one Newton step. It gives `None` unless that
    /// step is short enough to leave only rounding.
    #[inline(always)]
    fn short_return(&self, from: &Curve, stiffness: f64, overstress: f64) -> Option<(f64, Flow)> {
        // In x = dp/strain, the equation is `elastic x + term growth(x) = overstress`.
        let (strain, term, n) = (self.prestrain + from.start, from.memo, self.exponent);
        let elastic = stiffness * strain;
        let compliance = 1.0 / (elastic + n * term);
        let linear = overstress * compliance;
        let bend = term * compliance * linear * (self.series[1] + self.series[2] * linear);
        let x = linear * (1.0 - bend + 2.0 * bend * bend);
        if !(0.0 < linear && linear < self.series_limit) {
            return None;
        }
        let rise = term * self.growth(x);
        let steepness = n * (term + rise);
        let share = (overstress - elastic * x - rise) / (elastic * (1.0 + x) + steepness);
        let (dp, rise) = (strain * (x + share * (1.0 + x)), rise + share * steepness);
        let flow =
            Flow { stress: from.stress + rise, rise, slope: n * (term + rise) / (strain + dp) };
        (share.abs() <= 1e-6 * x).then_some((dp, flow))
    }

    #[inline]
    fn slope(&self, p: f64, term: f64) -> f64 {
        let strain = self.prestrain + p;
        if strain > 0.0 { self.exponent * term / strain } else { self.virgin_slope() }
    }

    /// Inlined, its `pow` would be called before the branch that hardly ever needs it.
    #[cold]
    #[inline(never)]
    fn virgin_slope(&self) -> f64 {
        self.exponent * self.factor * 0_f64.powf(self.exponent - 1.0)
    }
}

/// A law at some plastic strain past the start of an increment.
#[derive(Clone, Copy, Debug)]
pub struct Flow {
    /// The flow stress.
    pub stress: f64,
    /// Its rise since the start, free of cancellation however small the step.
    pub rise: f64,
    /// Its derivative by p. Infinite at p = 0 for Ludwik exponents below 1.
    pub slope: f64,
}

/// A law as seen from the start of an increment.
///
/// Making it costs at most one `pow` or `exp`. Small steps along a power law then cost none.
#[derive(Clone, Copy, Debug)]
pub struct Curve<'a> {
    law: &'a Hardening<'a>,
    hotter: &'a Hotter<'a>,
    start: f64,
    /// At the start: the power term, Voce's `gain exp(-rate p)`, or the slope of a table.
    memo: f64,
    /// The flow stress at the start.
    pub stress: f64,
}

impl Hardening<'_> {
    /// `initial + k p^n`.
    #[inline]
    pub fn ludwik(initial: f64, k: f64, n: f64) -> Self {
        if k == 0.0 {
            return Self::Linear { initial, slope: 0.0 };
        }
        Self::Power(PowerLaw::new(initial, k, 0.0, 1.0, n))
    }

    /// `initial (1 + p/e0)^n`.
    #[inline]
    pub fn swift(initial: f64, e0: f64, n: f64) -> Self {
        Self::Power(PowerLaw::new(0.0, initial, e0, 1.0 / e0, n))
    }

    /// Whether the flow stress is the same at every strain.
    #[inline]
    pub fn is_constant(&self) -> bool {
        match *self {
            Self::Linear { slope, .. } => slope == 0.0,
            Self::Power(law) => law.exponent == 0.0,
            Self::Voce { gain, rate, .. } => gain == 0.0 || rate == 0.0,
            Self::Table(rows) => rows.iter().all(|row| row[0] == rows[0][0]),
        }
    }

    /// The law from the plastic strain `p` on.
    #[inline(always)]
    pub fn at(&self, p: f64) -> Curve<'_> {
        self.towards(&NONE_HOTTER, p)
    }

    #[inline(always)]
    fn towards<'a>(&'a self, hotter: &'a Hotter, p: f64) -> Curve<'a> {
        let (stress, memo) = match self {
            Self::Linear { initial, slope } => (initial + slope * p, 0.0),
            Self::Power(law) => {
                let term = law.term(p);
                (law.base + term, term)
            }
            Self::Voce { initial, gain, rate } => {
                let gained = -gain * (-rate * p).exp_m1();
                (initial + gained, gain - gained)
            }
            Self::Table(rows) => {
                let (stress, slope, _) = hotter.blend(rows, p);
                (stress, slope)
            }
        };
        Curve { law: self, hotter, start: p, memo, stress }
    }
}

/// The stress and slope of a table at `p`, and the strain at which that segment begins.
fn interpolate(rows: &[[f64; 2]], p: f64) -> (f64, f64, f64) {
    let row = rows.partition_point(|row| row[1] <= p).saturating_sub(1);
    let [stress, begin] = rows[row];
    let slope = rows.get(row + 1).map_or(0.0, |next| (next[0] - stress) / (next[1] - begin));
    (stress + slope * (p - begin), slope, begin)
}

impl Hotter<'_> {
    /// What [`interpolate`] gives for the weighted mean of this table and a colder one.
    fn blend(&self, colder: &[[f64; 2]], p: f64) -> (f64, f64, f64) {
        let cold = interpolate(colder, p);
        if self.weight == 0.0 {
            return cold;
        }
        let hot = interpolate(self.rows, p);
        let mean = |cold: f64, hot: f64| cold + self.weight * (hot - cold);
        (mean(cold.0, hot.0), mean(cold.1, hot.1), cold.2.max(hot.2))
    }
}

impl Curve<'_> {
    /// The slope at the start. Infinite at p = 0 for Ludwik exponents below 1.
    #[inline]
    pub fn slope(&self) -> f64 {
        match self.law {
            Hardening::Linear { slope, .. } => *slope,
            Hardening::Power(law) => law.slope(self.start, self.memo),
            Hardening::Voce { rate, .. } => rate * self.memo,
            Hardening::Table(_) => self.memo,
        }
    }

    /// The law after a further plastic strain `dp`, which is not negative.
    #[inline(always)]
    pub fn after(&self, dp: f64) -> Flow {
        let p = self.start + dp;
        let (rise, slope) = match self.law {
            Hardening::Linear { slope, .. } => (slope * dp, *slope),
            Hardening::Power(law) => {
                // The reciprocal need not wait for dp.
                let x = dp * (law.prestrain + self.start).recip();
                let rise = if x < law.series_limit {
                    self.memo * law.growth(x)
                } else {
                    law.term(p) - self.memo
                };
                (rise, law.slope(p, self.memo + rise))
            }
            Hardening::Voce { rate, .. } => {
                let rise = -self.memo * series::exp_m1(-rate * dp);
                (rise, rate * (self.memo - rise))
            }
            Hardening::Table(rows) => {
                let (stress, slope, begin) = self.hotter.blend(rows, p);
                (if begin <= self.start { slope * dp } else { stress - self.stress }, slope)
            }
        };
        Flow { stress: self.stress + rise, rise, slope }
    }

    /// The von Mises return: the plastic strain at which `stiffness dp + rise = overstress`.
    #[inline(always)]
    pub fn radial_return(&self, stiffness: f64, overstress: f64) -> Result<(f64, Flow), Failure> {
        if let Hardening::Power(law) = self.law
            && let Some(short) = law.short_return(self, stiffness, overstress)
        {
            return Ok(short);
        }
        self.iterated_return(stiffness, overstress)
    }

    fn iterated_return(&self, stiffness: f64, overstress: f64) -> Result<(f64, Flow), Failure> {
        // The flow stress stays positive, so it cannot fall by more than its present value.
        let ceiling = (overstress + self.stress) / stiffness;
        let balance = Balance {
            load: overstress,
            tolerance: 1e-13 * overstress,
            floor: NEGLIGIBLE_STRAIN,
            ceiling,
        };
        let mut flow = Flow { stress: self.stress, rise: 0.0, slope: self.slope() };
        let hardening = if flow.slope.is_finite() { flow.slope.max(0.0) } else { 0.0 };
        let dp = balance.solve(overstress / (stiffness + hardening), |dp| {
            flow = self.after(dp);
            Resistance { value: stiffness * dp + flow.rise, growth: dp * (stiffness + flow.slope) }
        })?;
        if dp <= NEGLIGIBLE_STRAIN {
            return Ok((0.0, Flow { stress: self.stress + overstress, rise: overstress, ..flow }));
        }
        Ok((dp, flow))
    }
}

/// A plastic strain below this counts as none. Under p^0.02, an overstress of a millionth of the
/// law's factor would need a strain of 1e-300, which is about to underflow.
const NEGLIGIBLE_STRAIN: f64 = 1e-280;

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;

    const ROWS: [[f64; 2]; 4] = [[200.0, 0.0], [300.0, 0.01], [120.0, 0.0102], [400.0, 0.3]];

    type ClosedForm = fn(f64) -> f64;

    fn laws() -> [(Hardening<'static>, ClosedForm); 6] {
        [
            (Hardening::Linear { initial: 200.0, slope: 1e3 }, |p| 200.0 + 1e3 * p),
            (Hardening::ludwik(200.0, 500.0, 0.3), |p| 200.0 + 500.0 * p.powf(0.3)),
            (Hardening::ludwik(200.0, 500.0, 0.02), |p| 200.0 + 500.0 * p.powf(0.02)),
            (Hardening::swift(200.0, 0.002, 0.2), |p| 200.0 * (1.0 + p / 0.002).powf(0.2)),
            (Hardening::swift(200.0, 0.5, -6.0), |p| 200.0 * (1.0 + p / 0.5).powi(-6)),
            (Hardening::Voce { initial: 200.0, gain: 90.0, rate: 12.0 }, |p| {
                290.0 - 90.0 * (-12.0 * p).exp()
            }),
        ]
    }

    #[test]
    fn steps_of_any_size_follow_the_closed_forms() {
        for (law, closed_form) in laws() {
            for p in [0.0, 1e-5, 0.02, 0.7] {
                for dp in (0..60).map(|k| 0.5 * 0.7_f64.powi(k)) {
                    let flow = law.at(p).after(dp);
                    assert_relative_eq!(flow.stress, closed_form(p + dp), max_relative = 1e-13);
                    let h = 1e-5 * (p + dp);
                    let difference = closed_form(p + dp + h) - closed_form(p + dp - h);
                    assert_relative_eq!(
                        flow.slope * 2.0 * h,
                        difference,
                        max_relative = 1e-7,
                        epsilon = 3e-13
                    );
                }
            }
        }
    }

    #[test]
    fn a_table_is_linear_between_rows_and_flat_beyond() {
        let law = Hardening::Table(&ROWS);
        assert_relative_eq!(law.at(0.005).stress, 250.0);
        assert_relative_eq!(law.at(0.005).after(0.0051).stress, 210.0, max_relative = 1e-12);
        assert_relative_eq!(
            law.at(0.005).after(1e-20).rise,
            1e-16,
            max_relative = 1e-12,
            epsilon = 0.0
        );
        assert_eq!((law.at(0.0).after(5.0).stress, law.at(0.3).slope()), (400.0, 0.0));
    }

    #[test]
    fn the_return_solves_its_equation_for_any_overstress() {
        for law in laws().map(|(law, _)| law).into_iter().chain([Hardening::Table(&ROWS)]) {
            for p in [0.0, 1e-200, 1e-5, 0.0099, 0.7] {
                for overstress in (-14..6).map(|k| 3.0 * 10_f64.powi(k)) {
                    let (dp, flow) = law.at(p).radial_return(2.3e5, overstress).unwrap();
                    if dp > 0.0 {
                        assert_relative_eq!(
                            flow.stress,
                            law.at(p).after(dp).stress,
                            max_relative = 1e-14
                        );
                        assert_relative_eq!(
                            flow.slope,
                            law.at(p).after(dp).slope,
                            max_relative = 1e-13
                        );
                    }
                    assert_relative_eq!(
                        2.3e5 * dp + flow.rise,
                        overstress,
                        max_relative = 1e-11,
                        epsilon = 0.0
                    );
                }
            }
        }
    }
}
