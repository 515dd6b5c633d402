//! First guesses of the unknowns. They decide how many evaluations an increment takes, and no result.

use super::creep::CreepStep;
use super::equations::Step;
use super::voids;
use crate::numerics::Moduli;

/// The fall of ln b up to which a first guess may take it as linear.
const SMALL_SOFTENING: f64 = 0.02;

impl Step<'_> {
    /// An estimate of ln(bC).
    #[inline(always)]
    pub fn guess(&self) -> f64 {
        let trial_stress = self.composite.binder_stress(self.trial.mean, self.shear.overstress);
        let softening = self.first_softening();
        let stiffness = self.shear.stiffness / self.composite.shear_factor;
        self.creep.estimate(trial_stress * (1.0 + 0.5 * softening), stiffness) + softening
    }

    /// The fall of ln b by dewetting, if the composite flows as it does at the start and that fall
    /// is small. It raises σm by half as much.
    #[inline(always)]
    fn first_softening(&self) -> f64 {
        let rate = self.start.fractions.softening() * self.supply.first_rate();
        let fall = rate * self.shear.overstress / self.composite.shear_factor
            * self.creep.first_compliance();
        if fall < SMALL_SOFTENING { fall } else { 0.0 }
    }

    /// The strain 33 that keeps σ33 at zero, if the composite flows as it does at the start.
    #[inline(always)]
    pub fn guess_thickness(&self) -> f64 {
        let Moduli { bulk, shear } = self.moduli;
        let compliance = self.creep.first_compliance() / self.composite.shear_factor;
        // The share of s* - αn that the flow relaxes, and the share of p* that it leaves.
        let returned = 3.0 * shear * compliance / (1.0 + compliance * self.shear.stiffness);
        let kept = 1.0 / (1.0 + bulk * voids::fluidity(self.start.fractions.voids, compliance));
        let relaxed_stress = returned * (self.trial.deviator[2] - self.shear.back_stress[2])
            + (1.0 - kept) * self.trial.mean;
        relaxed_stress / (4.0 / 3.0 * shear * (1.0 - returned) + bulk * kept)
    }
}

impl CreepStep<'_> {
    /// An estimate of ln(z/σm), if σm falls from `trial_stress` by `stiffness` times z.
    #[inline]
    fn estimate(&self, trial_stress: f64, stiffness: f64) -> f64 {
        self.near_start(trial_stress, stiffness).unwrap_or_else(|| self.at_stress(trial_stress))
    }

    /// z/σm at the rate of the start. Not a number without a stress or a strain to start from.
    #[inline]
    fn first_compliance(&self) -> f64 {
        self.explicit * self.stress.recip()
    }

    /// The law [17] expanded about the start, which is close wherever the rate changes little.
    #[inline(always)]
    fn near_start(&self, trial_stress: f64, stiffness: f64) -> Option<f64> {
        let (q, exponent) = (self.law.strain_exponent, self.drive.exponent);
        // Over the explicit step z₀: the fall q z₀/(2εm) of the logarithm of the mean rate by
        // hardening, and the relative changes of σm by the strain and by the flow.
        let hardening = 0.5 * q / self.strain * self.explicit;
        let loading = trial_stress * self.stress.recip() - 1.0;
        let relaxation = stiffness * self.first_compliance();
        let per_slope = 1.0 / (1.0 + exponent * relaxation + hardening);
        // ln(z/z₀) and ln(σm/σm,n).
        let mut log_step = (exponent * (loading - relaxation) - hardening) * per_slope;
        let mut log_stress = (log_step + hardening * (1.0 + log_step)) * exponent.recip();
        // Without a stress or a strain to start from these are not numbers, and fail the test too.
        let is_near = log_step.abs() < 0.5 && hardening < 0.5;
        if relaxation < 1.0 {
            // The second order saves the search an evaluation.
            let curvature = 0.5 * (log_stress * log_stress + relaxation * log_step * log_step);
            let more = -per_slope * exponent * (curvature + 0.5 * hardening * log_stress);
            (log_step, log_stress) = (log_step + more, log_stress - curvature - relaxation * more);
        }
        is_near.then(|| self.log_explicit + log_step - self.stress.ln() - log_stress)
    }

    /// The exact integral of [17] at a constant stress: εm^(1+q) grows by (1 + q) ε̇0 r Δt.
    fn at_stress(&self, stress: f64) -> f64 {
        let power = 1.0 + self.law.strain_exponent;
        let log_added = power.ln() + self.log_time + self.law.log_drive(self.law.drive(stress));
        let excess = log_added - power * self.log_strain;
        let log_step = if excess > 30.0 {
            log_added / power
        } else {
            self.log_strain + (excess.exp().ln_1p() / power).exp_m1().ln()
        };
        log_step - stress.ln()
    }
}
