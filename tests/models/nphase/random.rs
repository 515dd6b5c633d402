//! Random materials on random paths: no increment fails, and each answer solves its equations.

use fastrand::Rng;

use super::support::*;

#[derive(Clone, Copy, PartialEq)]
enum Family {
    Hardening,
    Creeping,
    Softening,
    /// Far beyond any real material.
    Extreme,
}

fn random_law(rng: &mut Rng, family: Family) -> Law {
    let contrast = if family == Family::Extreme { 1e5 } else { 10.0 };
    let initial = 200.0 * log_uniform(rng, 1.0 / contrast, contrast);
    let falls = family == Family::Softening && rng.bool();
    let gain = initial * if falls { -0.9 * rng.f64() } else { log_uniform(rng, 0.01, 10.0) };
    match rng.u8(if falls { 3..6 } else { 0..6 }) {
        0 => Law::Perfect(initial),
        1 => Law::Linear(initial, 10.0 * gain),
        2 => Law::Ludwik(initial, gain, log_uniform(rng, 0.05, 2.0)),
        3 => Law::Swift(initial, log_uniform(rng, 1e-4, 0.1), (0.6 * rng.f64()).copysign(gain)),
        4 => Law::Voce(initial, gain, log_uniform(rng, 1.0, 1e3)),
        _ => {
            let mut rows = vec![[initial, 0.0]];
            for _ in 0..rng.usize(1..6) {
                let [stress, strain] = rows[rows.len() - 1];
                let factor = 1.0 + if falls { 1.2 * rng.f64() - 0.7 } else { rng.f64().powi(3) };
                rows.push([factor * stress, strain + log_uniform(rng, 1e-4, 0.1)]);
            }
            Law::Table(rows)
        }
    }
}

fn random_composite(rng: &mut Rng, family: Family) -> Composite {
    let scheme = SCHEMES[rng.usize(..3)];
    let count = if rng.u8(..20) == 0 { rng.usize(9..=32) } else { rng.usize(1..=8) };
    let least = if rng.u8(..3) == 0 { 1e-6 } else { 0.05 };
    let mut fractions = fractions(rng, count, least);
    fractions[0] = fractions[0].max(1e-6);
    // Round fractions leave phases absent, and put others on the threshold of percolation.
    if family != Family::Extreme && rng.u8(..8) == 0 {
        fractions.fill(0.0);
        (0..5).for_each(|fifth| fractions[rng.usize(..count).min(fifth * count)] += 0.2);
    }
    let creeping = match family {
        Family::Hardening => 0.0,
        Family::Creeping => [0.5, 1.0][rng.usize(..2)],
        Family::Softening => [0.0, 0.0, 0.5][rng.usize(..3)],
        Family::Extreme => [0.0, 0.5, 1.0][rng.usize(..3)],
    };
    let (steepest, rates) = if family == Family::Extreme { (1e3, 1e12) } else { (100.0, 1e3) };
    let phases = fractions.into_iter().map(|fraction| {
        let phase = Phase::new(fraction, random_law(rng, family));
        if rng.f64() < creeping {
            let least = if scheme == Scheme::Upper { 1.1 } else { 1.0 };
            let exponent = log_uniform(rng, 0.8, steepest).max(least);
            phase.creeping(exponent, 1e-3 * log_uniform(rng, 1.0 / rates, rates))
        } else {
            phase
        }
    });
    let phases = phases.collect();
    Composite { scheme, implicitness: [1.0, 1.0, 1.0, rng.f64(), 0.0][rng.usize(..5)], phases }
}

/// One increment of a random path.
struct Step<'a> {
    composite: &'a Composite,
    start: &'a Sheared,
    strain: f64,
    dt: f64,
    end: &'a Sheared,
}

impl Step<'_> {
    fn redo(&self, composite: &Composite, strain: f64) -> Sheared {
        composite.shear_from(self.start.stress(), &self.start.state, strain, self.dt)
    }

    fn trial(&self) -> f64 {
        self.start.stress() + 2.0 * SHEAR * self.strain
    }

    fn flowed(&self) -> bool {
        self.end.response.plastic_work + self.end.response.creep_work > 0.0
    }

    /// How far the stress is from that of phases which are perfect at the strengths of eq. 62.
    /// Those are solved in closed form or, with creep, as in the test of eq. 24.
    fn error(&self) -> f64 {
        let work = self.end.response.plastic_work + self.end.response.creep_work;
        let dp = if self.flowed() { work / self.end.mises().abs() } else { 0.0 };
        let beta = self.composite.implicitness;
        let frozen = self.composite.map(|r, phase| {
            let (start, dq) = (self.start.strains()[r], self.end.ratios()[r] * dp);
            // A strain too small to count can still harden p^n, so let it be as large as that.
            let end =
                start + if dq == 0.0 { 1e-18 * ROOT_3 * self.trial().abs() / SHEAR } else { dq };
            let strength = (1.0 - beta) * phase.law.at(start) + beta * phase.law.at(end);
            Phase { law: Law::Perfect(strength), ..phase }
        });
        (self.redo(&frozen, self.strain).stress() / self.end.stress() - 1.0).abs()
    }

    #[track_caller]
    fn require(&self, holds: bool, what: &str) {
        let Self { composite, start, strain, dt, end } = self;
        let (from, to) = ((start.stress(), &start.state), (end.stress(), end.slope(), &end.state));
        assert!(holds, "{what}: {composite:?}\nfrom {from:?} by {strain:?} in {dt:?}\nto {to:?}");
    }

    fn check_bookkeeping(&self) {
        let (end, phases) = (self.end, &self.composite.phases);
        let total: f64 = phases.iter().map(|phase| phase.fraction).sum();
        let mean: f64 = phases.iter().zip(end.strains()).map(|(it, q)| it.fraction * q).sum();
        self.require((mean / total - end.state[0]).abs() <= 1e-12 * mean, "PEEQ is the mean");
        let relief = ROOT_3 * SHEAR * (end.state[0] - self.start.state[0]);
        let defect = self.trial().abs() - relief - end.stress().abs();
        let rounding = 1e-15 * SHEAR * end.state[0];
        self.require(defect.abs() <= 1e-10 * self.trial().abs() + rounding, "eq. 70");
        let grows = end.strains().iter().zip(self.start.strains()).all(|(new, old)| new >= old);
        let dissipates = end.response.plastic_work >= 0.0 && end.response.creep_work >= 0.0;
        self.require(grows && dissipates, "strain and work grow");
    }

    /// Whether the tangent could be compared with differences, which a kink or jump prevents.
    fn check_tangent(&self) -> bool {
        let h = 1e-5 * self.trial().abs() / SHEAR;
        let [up, down] = [h, -h].map(|h| self.redo(self.composite, self.strain + h));
        let smooth = (up.slope() + down.slope() - 2.0 * self.end.slope()).abs() < 1e-6 * SHEAR
            && (up.slope() - down.slope()).abs() < 1e-3 * SHEAR
            && (up.stress() + down.stress() - 2.0 * self.end.stress()).abs() < 1e-2 * SHEAR * h;
        let error = (up.stress() - down.stress()) / (4.0 * h) - self.end.slope();
        self.require(!smooth || error.abs() < 1e-6 * SHEAR, "the tangent");
        smooth
    }
}

/// Shows `increments` steps to `check`, twenty for each material.
fn wander(family: Family, increments: usize, mut check: impl FnMut(&Step)) {
    let mut rng = Rng::with_seed(family as u64);
    for _ in 0..increments / 20 {
        let composite = &random_composite(&mut rng, family);
        let mut start = composite.shear(0.0, 1.0);
        for _ in 0..20 {
            let size = log_uniform(&mut rng, 1e-9, 0.2).max(log_uniform(&mut rng, 1e-12, 0.01));
            let strain = size.copysign(start.stress()) * if rng.u8(..5) == 0 { -1.0 } else { 1.0 };
            let dt = if rng.u8(..10) == 0 { 0.0 } else { log_uniform(&mut rng, 1e-4, 1e4) };
            let end = composite.shear_from(start.stress(), &start.state, strain, dt);
            let step = Step { composite, start: &start, strain, dt, end: &end };
            step.check_bookkeeping();
            check(&step);
            start = end;
        }
    }
}

fn stable_family(family: Family) {
    let (mut flowed, mut compared) = (0, 0);
    wander(family, 90_000, |step| {
        let error = step.error();
        step.require(error < 1e-9, &format!("an error of {error:e}"));
        let slope = step.end.slope() / SHEAR;
        step.require((-1e-9..=1.0 + 1e-9).contains(&slope), "a slope from 0 to G");
        flowed += usize::from(step.flowed());
        compared += usize::from(step.flowed() && flowed % 4 == 0 && step.check_tangent());
    });
    assert!(flowed > 40_000 && compared > flowed / 6, "{flowed} flowed, {compared} compared");
}

#[test]
fn hardening_phases_solve_every_increment() {
    stable_family(Family::Hardening);
}

#[test]
fn creeping_phases_solve_every_increment() {
    stable_family(Family::Creeping);
}

#[test]
fn extreme_phases_solve_every_increment() {
    stable_family(Family::Extreme);
}

/// An increment that snaps back has no implicit answer, and is taken in parts. The answer of many
/// small increments shows that these are no single explicit step, whose median error is 30%.
#[test]
fn softening_phases_solve_every_increment() {
    let (mut errors, mut softened, mut compared, mut falling) = (Vec::new(), 0, 0, 0);
    wander(Family::Softening, 60_000, |step| {
        softened += usize::from(step.end.slope() < 0.0);
        if step.error() > 1e-9 {
            let fine = (0..200).fold(step.start.clone(), |at, _| {
                step.composite.shear_from(
                    at.stress(),
                    &at.state,
                    step.strain / 200.0,
                    step.dt / 200.0,
                )
            });
            errors.push((step.end.stress() / fine.stress() - 1.0).abs());
            compared += usize::from(step.check_tangent());
        } else if step.end.slope() < 0.0 && softened % 4 == 0 {
            falling += usize::from(step.check_tangent());
        }
    });
    errors.sort_by(f64::total_cmp);
    let (divided, median) = (errors.len(), errors[errors.len() / 2]);
    println!(
        "{divided} increments in parts, with errors of {median:.4} (median) to {:.4}",
        errors[divided - 1]
    );
    assert!(divided < softened / 50 && median < 0.02, "of {softened} that soften");
    assert!(compared > divided / 2 && falling > 1000, "{compared} and {falling} tangents compared");
}
