//! The paper's optimization problems, solved by a general method that knows no closed form.

use approx::assert_relative_eq;
use nalgebra::{DMatrix, DVector};

use super::support::*;

/// BFGS with differences for the gradient.
fn minimize(mut x: DVector<f64>, function: impl Fn(&DVector<f64>) -> f64) -> DVector<f64> {
    let count = x.len();
    let gradient = |x: &DVector<f64>| {
        let mut moved = x.clone();
        DVector::from_fn(count, |i, _| {
            let h = 1e-6 * (1.0 + x[i].abs());
            let [up, down] = [h, -h].map(|step| {
                moved[i] = x[i] + step;
                function(&moved)
            });
            moved[i] = x[i];
            (up - down) / (2.0 * h)
        })
    };
    let mut inverse = DMatrix::identity(count, count);
    let (mut value, mut slope) = (function(&x), gradient(&x));
    for _ in 0..500 {
        let direction = -&inverse * &slope;
        let mut steps =
            (0..40).map(|k| 0.5_f64.powi(k) / (3.7 * direction.amax()).max(1.0) * &direction);
        let descends = |step: &DVector<f64>| function(&(&x + step)) <= value + 1e-15 * value.abs();
        let Some(step) = steps.find(descends).filter(|_| slope.amax() > 1e-9) else { break };
        x += &step;
        let change = gradient(&x) - &slope;
        (value, slope) = (function(&x), slope + &change);
        let curvature = step.dot(&change);
        if curvature > 0.0 {
            let projector =
                DMatrix::identity(count, count) - &step * change.transpose() / curvature;
            inverse =
                &projector * inverse * projector.transpose() + &step * step.transpose() / curvature;
        } else {
            inverse *= 4.0;
        }
    }
    x
}

/// A linear comparison composite, by the fluidities y = 1/μ of its phases.
struct Comparison<'a> {
    phases: &'a [Phase],
    y: Vec<f64>,
    reference: f64,
}

impl<'a> Comparison<'a> {
    /// Squares keep y ≥ 0, or under `upper` y ≥ y0, without constraints. There the optimum itself
    /// brings y0 up to the least y.
    fn new(composite: &'a Composite, scale: f64, free: &[f64]) -> Self {
        let phases = &composite.phases[..];
        let fluidity = |(r, w): (usize, &f64)| match composite.scheme {
            Scheme::Matrix if r == 0 => scale,
            Scheme::Upper => scale * (1.0 + w * w),
            _ => scale * w * w,
        };
        let mut it =
            Self { phases, y: free.iter().enumerate().map(fluidity).collect(), reference: scale };
        if composite.scheme == Scheme::SelfConsistent {
            // μ0 = μ̃ means Σ c y/(3y + 2y0) = 1/5, which Newton's method nears from below.
            it.reference = it.y.iter().copied().fold(f64::INFINITY, f64::min).max(1e-30);
            loop {
                let excess = it.sum(|y| y / it.resistance(y)) - 0.2;
                let step = excess / it.sum(|y| 2.0 * y / it.resistance(y).powi(2));
                it.reference += step;
                if step.is_nan() || step < 1e-9 * it.reference {
                    break;
                }
            }
        }
        it
    }

    fn resistance(&self, y: f64) -> f64 {
        3.0 * y + 2.0 * self.reference
    }

    fn sum(&self, term: impl Fn(f64) -> f64) -> f64 {
        self.phases.iter().zip(&self.y).map(|(phase, &y)| phase.fraction * term(y)).sum()
    }

    /// 1/μ̃, eqs. 13 and 26.
    fn fluidity(&self) -> f64 {
        self.sum(|y| y / self.resistance(y)) / self.sum(|y| 1.0 / self.resistance(y))
    }

    /// α, eq. 40.
    fn ratios(&self) -> Vec<f64> {
        let mean = self.sum(|y| y / self.resistance(y));
        self.y.iter().map(|&y| y / self.resistance(y) / mean).collect()
    }
}

fn random_perfect(rng: &mut fastrand::Rng, scheme: Scheme, contrast: f64) -> Composite {
    let count = rng.usize(2..=8);
    let fractions = fractions(rng, count, 0.05);
    let phase = |c| Phase::perfect(c, YIELD * log_uniform(rng, 1.0, contrast));
    Composite::new(scheme, fractions.into_iter().map(phase))
}

#[test]
fn the_flow_stress_is_the_minimum_of_equation_39() {
    let mut rng = fastrand::Rng::with_seed(39);
    for scheme in SCHEMES {
        let mut worst = 0_f64;
        for _ in 0..3000 {
            let composite = random_perfect(&mut rng, scheme, 10.0);
            let square = |free: &DVector<f64>| {
                let linear = Comparison::new(&composite, 1.0, free.as_slice());
                let terms = composite.phases.iter().zip(&linear.y);
                let sum: f64 = terms.map(|(it, y)| it.fraction * it.law.at(0.0).powi(2) * y).sum();
                sum / linear.fluidity()
            };
            let start = DVector::repeat(composite.phases.len(), 1.0);
            let best = minimize(start, |free| square(free).ln());
            let end = composite.shear(0.05, 1.0);
            let excess = square(&best).sqrt() / end.mises() - 1.0;
            assert!((-1e-12..1e-7).contains(&excess), "{excess:e} for {composite:?}");
            let ratios = Comparison::new(&composite, 1.0, best.as_slice()).ratios();
            assert_relative_eq!(end.ratios(), &ratios[..], epsilon = 1e-3, max_relative = 1e-3);
            worst = worst.max(excess.abs());
        }
        println!("eq. 39, {scheme:?}: flow stress within {worst:.0e}");
    }
}

#[test]
fn creep_is_the_maximum_of_equation_24() {
    let mut rng = fastrand::Rng::with_seed(24);
    for scheme in SCHEMES {
        let mut worst = 0_f64;
        for _ in 0..25 {
            let mut composite = random_perfect(&mut rng, scheme, 3.0);
            for phase in &mut composite.phases {
                phase.creep = Some((2.0 + 6.0 * rng.f64(), log_uniform(&mut rng, 3e-4, 3e-3)));
            }
            let end = composite.shear(0.01, 10.0);
            let (stress, rate) = (end.mises(), end.state[0] / 10.0);

            // The last unknown scales the fluidities, about the value that makes Ũ of order one.
            let linear = |free: &DVector<f64>| {
                let (scale, free) = free.as_slice().split_last().unwrap();
                Comparison::new(&composite, scale.exp() * 3e-3 / YIELD, free)
            };
            let potential = |free: &DVector<f64>| {
                let linear = linear(free);
                let correctors = composite.phases.iter().zip(&linear.y).map(|(phase, y)| {
                    let ((n, rate), strength) = (phase.creep.unwrap(), phase.law.at(0.0));
                    let optimal = strength * (strength * y / (3.0 * rate)).powf(1.0 / (n - 1.0));
                    phase.fraction * (n - 1.0) / (n + 1.0) * optimal * optimal * y / 6.0 // eq. 23
                });
                stress * stress * linear.fluidity() / 6.0 - correctors.sum::<f64>()
            };
            let start = DVector::repeat(composite.phases.len() + 1, 0.7);
            let best = linear(&minimize(start, |free| -potential(free) / (1e-3 * YIELD)));
            assert_relative_eq!(rate, stress * best.fluidity() / 3.0, max_relative = 1e-6);
            let ratios = best.ratios();
            assert_relative_eq!(end.ratios(), &ratios[..], epsilon = 1e-6, max_relative = 1e-6);
            worst = worst.max((stress * best.fluidity() / (3.0 * rate) - 1.0).abs());
        }
        println!("eq. 24, {scheme:?}: strain rate within {worst:.0e}");
    }
}
