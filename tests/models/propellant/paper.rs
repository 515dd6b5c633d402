//! The paths of the paper's figures. Unless a test says otherwise, its expected values come from an
//! independent, adaptive integration of the rate equations, and hold to 1%.

use phasemat::declare::Prepared;
use phasemat::lab::{Driver, Goal};

use super::*;

const CONVERGED: f64 = 0.01;
const MINUTE: f64 = 60.0;
const HOUR: f64 = 3600.0;
/// The nominal rates of Figs. 2 and 7, per minute.
const RATES: [f64; 4] = [105.0, 3.7, 0.25, 0.025];

/// A bar under uniaxial stress.
struct Bar<'m> {
    driver: Driver<'m>,
    time: f64,
    peak: f64,
}

impl<'m> Bar<'m> {
    fn new(material: &'m Prepared<'m>) -> Self {
        Self { driver: Driver::new(material), time: 0.0, peak: 0.0 }
    }

    fn stress(&self) -> f64 {
        self.driver.point.stress[0]
    }

    fn strain(&self) -> f64 {
        self.driver.strain[0]
    }

    fn state(&self, variable: usize) -> f64 {
        self.driver.point.state[variable]
    }

    fn step(&mut self, goal: Goal, dt: f64) {
        self.driver.load_to(goal.uniaxial(), dt, 0.0).unwrap();
        self.time += dt;
        self.peak = self.peak.max(self.stress());
    }

    /// Goes linearly from `start` to `end`.
    fn ramp(&mut self, goal: fn(f64) -> Goal, start: f64, end: f64, duration: f64) {
        for done in 1..=1000 {
            self.step(goal(start + (end - start) * f64::from(done) / 1e3), duration / 1e3);
        }
    }

    /// Goes to a nominal strain at a nominal rate per minute.
    fn pull(&mut self, nominal: f64, rate: f64) {
        let start = self.strain().exp_m1();
        let duration = (nominal - start) / rate * MINUTE;
        self.ramp(|nominal| Goal::Strain(nominal.ln_1p()), start, nominal, duration);
    }

    /// Holds a goal, in increments that grow with the time.
    fn hold(&mut self, goal: Goal, duration: f64) {
        let elapsed = |done: i32| duration * (f64::from(done) / 1e3).powi(5);
        (0..1000).for_each(|done| self.step(goal, elapsed(done + 1) - elapsed(done)));
    }

    fn relax(&mut self, duration: f64) {
        self.hold(Goal::Strain(self.strain()), duration);
    }
}

/// A bar pulled to a logarithmic strain.
fn pulled<'m>(material: &'m Prepared<'m>, strain: f64, rate: f64) -> Bar<'m> {
    let mut bar = Bar::new(material);
    bar.pull(strain.exp_m1(), rate);
    bar
}

#[test]
fn particles_and_voids_fill_the_printed_share_after_slow_tension() {
    let material = material(&[]);
    let prepared = material.prepare();
    let bar = pulled(&prepared, 0.4, 0.025);
    let filled = bar.state(PARTICLES) + bar.state(POROSITY);
    assert!((filled - 0.74).abs() < 0.005, "the paper prints 0.74, not {filled}");
    assert!((filled - 0.7412).abs() < 0.001, "{filled}");
    assert_close(bar.state(POROSITY), 0.3859, CONVERGED);
}

#[test]
fn figures_2_and_7_peak_stress_and_dilatation_at_four_rates() {
    let (first, second) = (material(SET_I), material(&[]));
    let (first, second) = (first.prepare(), second.prepare());
    for (i, rate) in RATES.into_iter().enumerate() {
        assert_close(pulled(&first, 0.4, rate).peak, [0.533, 0.353, 0.256, 0.197][i], CONVERGED);
        let bar = pulled(&second, 0.4, rate);
        assert_close(bar.peak, [0.550, 0.372, 0.278, 0.2225][i], CONVERGED);
        assert_close(bar.state(VISCOUS_VOLUME), [0.0389, 0.0464, 0.0531, 0.0606][i], CONVERGED);
    }
}

#[test]
fn figure_3_relaxation_modulus() {
    let material = material(&[]);
    let prepared = material.prepare();
    let mut point = strained(&Point::new(&prepared), [0.0, 0.0, 0.0, 0.005, 0.0, 0.0], 0.0);
    let mut time = 0.0;
    for (decade, modulus) in [(-5, 2.830), (-2, 2.585), (0, 2.086), (2, 1.342), (4, 0.688)] {
        let (start, end) = (f64::max(time, 1e-9), 10_f64.powi(decade));
        for done in 1..=200 {
            let next = start * (end / start).powf(f64::from(done) / 200.0);
            (point, time) = (strained(&point, [0.0; 6], next - time), next);
        }
        assert_close(point.stress[3] / 0.01, modulus, CONVERGED);
    }
}

#[test]
fn figure_6_without_back_stress_or_strain_hardening() {
    let cases: [(Changes, _, _); 3] = [
        (&[], 0.412, 0.489),
        (&[("back_stress.modulus", 0.0)], 0.400, 0.372),
        (&[("matrix.creep.strain_exponent", 0.0)], 0.666, 0.426),
    ];
    for (changes, early, late) in cases {
        let material = material(changes);
        let prepared = material.prepare();
        assert_close(pulled(&prepared, 0.1, 105.0).stress(), early, CONVERGED);
        assert_close(pulled(&prepared, 0.4, 105.0).stress(), late, CONVERGED);
    }
}

#[test]
fn figures_4_and_5_exponents_of_the_back_stress() {
    // The effects are small, so these hold to the reference's last digit instead.
    for (n, m, stress) in
        [(0.0, 0.0, 0.431), (1.0, 0.0, 0.443), (0.3, 0.0, 0.434), (0.3, 1.0, 0.426)]
    {
        let material = material(&[
            ("back_stress.recovery", 5.0),
            ("back_stress.modulus_exponent", n),
            ("back_stress.recovery_exponent", m),
        ]);
        let found = pulled(&material.prepare(), 0.4, 105.0).stress();
        assert!((found - stress).abs() < 0.001, "n = {n}, m = {m}: {found}");
    }
}

#[test]
fn figure_8_two_holds() {
    let material = material(&[]);
    let prepared = material.prepare();
    let mut bar = Bar::new(&prepared);
    for (nominal, minutes, loaded, relaxed) in
        [(0.03, 35.0, 0.1220, 0.0433), (0.5, 13.0, 0.2621, 0.1709)]
    {
        bar.pull(nominal, 0.25);
        assert_close(bar.stress(), loaded, CONVERGED);
        bar.relax(minutes * MINUTE);
        assert_close(bar.stress(), relaxed, CONVERGED);
    }
    assert_close(bar.time, 3000.0, 1e-9); // the end of the paper's axis
}

#[test]
fn figure_9_hold_and_unloading() {
    let material = material(&[]);
    let prepared = material.prepare();
    let mut bar = Bar::new(&prepared);
    bar.pull(0.3, 0.005);
    assert_close(bar.stress(), 0.1909, CONVERGED);
    bar.relax(73.0 * MINUTE);
    assert_close(bar.stress(), 0.1330, CONVERGED);
    while bar.stress() > 0.0 {
        bar.step(Goal::Strain((bar.strain().exp_m1() - 0.05 / MINUTE).ln_1p()), 1.0);
    }
    assert!((bar.time / MINUTE - 133.8).abs() < 0.1, "unloaded after {} s", bar.time);
}

#[test]
fn figure_14_tension_with_and_without_a_preload() {
    let material = material(&[]);
    let prepared = material.prepare();
    let pull_to = |bar: &mut Bar, strain: f64| {
        bar.ramp(Goal::Strain, bar.strain(), strain, (strain - bar.strain()) / 0.03);
    };
    let mut virgin = Bar::new(&prepared);
    pull_to(&mut virgin, 0.2);
    assert_close(virgin.stress(), 0.3424, CONVERGED);
    assert_close(virgin.state(POROSITY), 0.1197, CONVERGED);

    let mut bar = Bar::new(&prepared);
    bar.ramp(Goal::Stress, 0.0, 0.05, 1.0);
    bar.hold(Goal::Stress(0.05), 200.0 * HOUR);
    bar.ramp(Goal::Stress, 0.05, 0.0, 1.0);
    bar.hold(Goal::Stress(0.0), 24.0 * HOUR);
    assert_close(bar.strain(), 0.0628, CONVERGED);
    assert_close(bar.state(POROSITY), 0.0432, CONVERGED);
    assert_close(bar.state(BACK_11), 0.01384, CONVERGED);
    pull_to(&mut bar, 0.097);
    assert_close(bar.state(POROSITY), 0.0446, CONVERGED);
    pull_to(&mut bar, 0.2);
    assert_close(bar.stress(), 0.3416, CONVERGED);
    assert_close(bar.state(POROSITY), 0.1184, CONVERGED);
}
