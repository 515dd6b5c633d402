//! Where Newton's method starts: at the root for frozen strain ratios α and ρ.

use nalgebra::Vector2;

use super::equations::Loading;
use super::estimate::{Concentration, Estimate, Scheme};
use super::law::Strength;
use super::member::Member;
use crate::numerics::Failure;
use crate::numerics::balance::{Balance, Resistance};

/// The share of the trial's strain σ_tr/G below which flow does not change the stress.
const NEGLIGIBLE: f64 = 1e-18;
/// The relative error that a guess may have.
const TOLERANCE: f64 = 0.01;

impl Loading {
    /// The unknowns (eˣ, eᶻ); `None` if flow is negligible.
    ///
    /// Without creep, `members` hold α and ρ at the onset. With creep they hold the stored α, which
    /// may be anything.
    #[inline]
    pub fn guess(
        &self,
        members: &mut [Member],
        viscous: bool,
    ) -> Result<Option<Vector2<f64>>, Failure> {
        let mut strain = 0.0;
        if !viscous || self.rms_from_stored_ratios(members) {
            strain = self.frozen_strain(members)?;
        }
        if strain <= self.negligible_strain() {
            let Some(load) = self.noticeable_overstress(members) else { return Ok(None) };
            strain = self.uniform_strain(members, load)?;
        }
        Ok(Some(self.unknowns(members, strain)))
    }

    #[inline]
    fn negligible_strain(&self) -> f64 {
        NEGLIGIBLE * self.trial / self.shear
    }

    #[inline]
    fn balance(&self, load: f64) -> Balance {
        let (floor, ceiling) = (self.negligible_strain(), self.trial / (3.0 * self.shear));
        Balance { load, tolerance: TOLERANCE * load, floor, ceiling }
    }

    /// (A) or (B) at the strengths that were evaluated last.
    fn estimate(&self, members: &[Member]) -> Estimate {
        Estimate::new(self.scheme, members.iter().map(|it| (it.fraction, it.last.stress)))
    }

    /// (A) or (B) if every phase takes the same `strain`.
    fn estimate_at(&self, members: &mut [Member], strain: f64) -> Estimate {
        for member in members.iter_mut().filter(|member| member.law.onset.is_finite()) {
            member.last = member.law.strength(strain, strain, &member.last);
        }
        self.estimate(members)
    }

    /// The excess of σ_tr over the stress of negligible flow, if there is any. Steep creep laws and
    /// p^n put that stress far above σ̃ at no strain.
    pub fn noticeable_overstress(&self, members: &mut [Member]) -> Option<f64> {
        let stress = self.estimate_at(members, self.negligible_strain()).flow_stress;
        self.exceeds(stress).then_some(self.trial - stress)
    }

    /// Δp from `3G Δp + σ̃(S(Δp, Δp)) = σ_tr`, which needs no concentrations.
    fn uniform_strain(&self, members: &mut [Member], load: f64) -> Result<f64, Failure> {
        let (stiffness, onset) = (3.0 * self.shear, self.trial - load);
        self.balance(load).solve(load / stiffness, |strain| {
            let estimate = self.estimate_at(members, strain);
            let growth =
                members.iter().enumerate().map(|(index, Member { fraction, last, .. })| {
                    fraction * estimate.concentration(index, last.stress).rms * last.growth
                });
            Resistance {
                value: stiffness * strain + (estimate.flow_stress - onset),
                growth: stiffness * strain + growth.sum::<f64>(),
            }
        })
    }

    /// Sets each ρ from the stored α, and tells whether those α can describe this increment.
    ///
    /// With W = 1.5 Σ c (α - 1)², ρ² = α² + W/Σ_R c in the reference set R. Outside it ρ = α, or
    /// α/√(1 - W) for the self-consistent scheme.
    fn rms_from_stored_ratios(&self, members: &mut [Member]) -> bool {
        let (mut sum, mut variance, mut least) = (0.0, 0.0, f64::INFINITY);
        for Member { fraction, law, concentration: Concentration { mean, .. }, .. } in &*members {
            if *mean < 0.0 || (*mean == 0.0 && law.is_viscous()) {
                return false;
            }
            sum += fraction * mean;
            variance += 1.5 * fraction * (mean - 1.0).powi(2);
            least = least.min(*mean);
        }
        let in_reference = |index: usize, member: &Member| match self.scheme {
            Scheme::Matrix => index == 0,
            Scheme::Upper => member.concentration.mean == least,
            Scheme::SelfConsistent => false,
        };
        let reference = members.iter().enumerate().filter(|(index, it)| in_reference(*index, it));
        let reference: f64 = reference.map(|(_, member)| member.fraction).sum();
        let fluctuation = match self.scheme {
            Scheme::SelfConsistent => (1.0 - variance).sqrt().recip(),
            _ => 1.0,
        };
        for (index, member) in members.iter_mut().enumerate() {
            let mean = member.concentration.mean;
            member.concentration.rms = if in_reference(index, member) {
                (mean * mean + variance / reference).sqrt()
            } else {
                fluctuation * mean
            };
        }
        (sum - 1.0).abs() < 1e-3 && fluctuation.is_finite()
    }

    /// Δp to 1% from `3G Δp + Σ c ρ S(α Δp, ρ Δp) = σ_tr`, with each phase evaluated there.
    #[inline]
    fn frozen_strain(&self, members: &mut [Member]) -> Result<f64, Failure> {
        let stiffness = 3.0 * self.shear;
        let (mut load, mut slope) = (self.trial, stiffness);
        let flows = |member: &&mut Member| member.concentration.mean > 0.0;
        for Member { fraction, law, concentration, .. } in members.iter_mut().filter(flows) {
            load -= *fraction * concentration.rms * law.onset;
            slope += *fraction * concentration.rms * concentration.mean * law.onset_slope();
        }
        if load <= 0.0 {
            return Ok(0.0);
        }
        // In steady creep, all the strain of the increment is inelastic.
        let steady = (self.trial - self.start) / stiffness;
        let guess = if steady > 0.0 { steady.min(load / slope) } else { load / slope };
        self.balance(load).solve(guess, |strain| {
            let mut sum = Resistance { value: stiffness * strain, growth: stiffness * strain };
            for member in members.iter_mut().filter(flows) {
                let Concentration { mean, rms } = member.concentration;
                member.last =
                    member.law.strength((mean * strain).max(1e-300), rms * strain, &member.last);
                let Strength { rise, growth, .. } = member.last;
                sum.value += member.fraction * rms * rise;
                sum.growth += member.fraction * rms * growth;
            }
            sum
        })
    }

    /// The unknowns if the phases kept the strengths that they have now, and Δp were `strain`.
    #[inline]
    fn unknowns(&self, members: &[Member], strain: f64) -> Vector2<f64> {
        let estimate = self.estimate(members);
        let per_stress = 1.0 / (strain * self.shear);
        let (first, second) = match self.scheme {
            Scheme::SelfConsistent => {
                (1.5 * estimate.flow_stress * per_stress, estimate.fluctuation())
            }
            _ => (estimate.threshold / self.trial, estimate.gap * per_stress),
        };
        Vector2::new(first, second).map(|value| if value.is_normal() { value } else { 1.0 })
    }
}
