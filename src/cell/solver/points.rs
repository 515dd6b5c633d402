//! The radial return of eight material points at once.
//!
//! Where two phases share a point at equal stress, it keeps their mean plastic strain.

use super::lanes::{Double, LANES, Single, Tensors, contract, less, plus_mean, scaled, split};
use super::spline::Sampled;
use crate::cell::correction::Factors;
use crate::cell::law::{Law, Return};

/// Newton's plain steps from the last Δp, after which a point gets the safeguarded return.
const QUICK_STEPS: usize = 3;
/// A step of Δp this short, relative to it, leaves an error of the order of its square.
const LAST_STEP: f64 = 1e-3;
/// The share of the softening along the flow that the tangent keeps, so that it stays definite.
const DEFINITE: f64 = 0.95;

/// The phases during one increment.
pub struct Laws<'a> {
    /// Those of the phases, and a void for the padding.
    pub all: Vec<Law<'a>>,
    /// For each, a stress below which it does not flow.
    thresholds: Vec<f64>,
    strengths: Vec<Option<Sampled<'a>>>,
}

impl<'a> Laws<'a> {
    pub fn new(phases: &[Law<'a>]) -> Self {
        let all: Vec<_> = phases.iter().copied().chain([Law::VOID]).collect();
        let threshold = |law: &Law| law.strength.map_or(f64::INFINITY, |it| it.onset(0.0));
        let strengths = all.iter().map(|law| law.strength.map(Sampled::new)).collect();
        Self { strengths, thresholds: all.iter().map(threshold).collect(), all }
    }
}

/// The second phase of a point, at the stress of the first.
#[derive(Clone, Copy, Debug)]
pub struct Partner {
    pub lane: u8,
    pub phase: u8,
    pub share: f32,
    pub peeq: f64,
    plastic_increment: f64,
}

/// The consistent tangents K I⊗I + g I_dev - h N⊗N.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tangents {
    /// K.
    pub bulk: Single,
    /// g.
    pub secant: Single,
    /// h.
    pub softening: Single,
    /// N.
    pub normal: Tensors<f32>,
}

impl Tangents {
    #[inline(always)]
    pub fn apply(&self, strain: &Tensors<f32>) -> Tensors<f32> {
        let (trace, deviator) = split(strain);
        let along_normal = self.softening * contract(&self.normal, &deviator);
        plus_mean(
            &less(&scaled(self.secant, &deviator), along_normal, &self.normal),
            self.bulk * trace,
        )
    }
}

/// Eight points, each with its constants and its state.
#[derive(Clone, Debug, Default)]
pub struct Points {
    pub phase: [u8; LANES],
    /// What multiplies the stress of each point: the share of its voxel that it stands for, or the
    /// factor on the strength of a whole voxel.
    pub weight: Single,
    /// The share of each point that its partner leaves to its phase.
    pub portion: Single,
    pub partners: Vec<Partner>,
    bulk: Single,
    shear: Single,
    /// The back stress over the mean plastic strain.
    kinematic: Single,
    thermal_volume: Single,
    /// The plastic strain, without its component 33.
    plastic: [Double; 5],
    pub peeq: Double,
    /// Δp at the last evaluation, from which the next return starts.
    plastic_increment: Double,
}

/// The stresses if nothing flows.
struct Trial {
    stress: Tensors<f64>,
    /// ξ: the deviator less the back stress.
    driving: Tensors<f64>,
    /// q: the von Mises value of ξ.
    mises: Double,
    /// 1/q, or a large number where q is 0.
    per_mises: Double,
}

/// How the points flow.
#[derive(Default)]
struct Flow {
    /// Σ c Δp.
    strain: Double,
    /// Its derivative by q.
    compliance: Double,
}

impl Points {
    /// Points that stand for nothing yet. `void` is the number of the phases.
    pub fn empty(void: u8) -> Self {
        Self { phase: [void; LANES], portion: Single::splat(1.0), ..Self::default() }
    }

    pub fn add_partner(&mut self, lane: usize, phase: u8, share: f32) {
        self.portion[lane] = 1.0 - share;
        self.partners.push(Partner {
            lane: lane as u8,
            phase,
            share,
            peeq: 0.0,
            plastic_increment: 0.0,
        });
    }

    /// Takes its constants from these laws.
    pub fn adopt(&mut self, laws: &Laws) {
        let law = |phase: u8| &laws.all[usize::from(phase)];
        for (lane, own) in self.phase.map(law).into_iter().enumerate() {
            let portion = f64::from(self.portion[lane]);
            let partner = self.partners.iter().find(|it| usize::from(it.lane) == lane);
            let other = partner.map_or(own, |it| law(it.phase));
            let mean = |a: f64, b: f64| if a == b { a } else { portion * a + (1.0 - portion) * b };
            let in_series = |a: f64, b: f64| mean(a.recip(), b.recip()).recip() as f32;
            self.bulk[lane] = in_series(own.moduli.bulk, other.moduli.bulk);
            self.shear[lane] = in_series(own.moduli.shear, other.moduli.shear);
            self.kinematic[lane] = (own.kinematic / portion) as f32;
            self.thermal_volume[lane] = 3.0 * mean(own.thermal_strain, other.thermal_strain) as f32;
        }
    }

    /// Scales the constants that a whole voxel has just adopted, and gives it this thermal strain.
    pub fn correct(&mut self, lane: usize, factors: Factors, thermal_strain: f64) {
        // The weight multiplies all of the stress, and so the moduli too.
        self.weight[lane] = factors.strength;
        self.bulk[lane] *= factors.bulk / factors.strength;
        self.shear[lane] *= factors.shear / factors.strength;
        self.thermal_volume[lane] = 3.0 * thermal_strain as f32;
    }

    #[inline(always)]
    pub fn plastic_strain(&self) -> Tensors<f64> {
        let [xx, yy, xy, xz, yz] = self.plastic;
        [xx, yy, (xx + yy) * -1.0, xy, xz, yz]
    }

    #[inline(always)]
    fn trial(&self, strain: &Tensors<f64>) -> Trial {
        let (plastic, (trace, deviator)) = (self.plastic_strain(), split(strain));
        let elastic = less(&deviator, Double::splat(1.0), &plastic);
        let deviator = scaled(self.shear.cast() * 2.0, &elastic);
        let driving = less(&deviator, self.kinematic.cast(), &plastic);
        let mises = (contract(&driving, &driving) * 1.5).map(f64::sqrt);
        let mean = self.bulk.cast() * (trace - self.thermal_volume.cast());
        let per_mises = Double::splat(1.0) / (mises + Double::splat(1e-100));
        Trial { stress: plus_mean(&deviator, mean), driving, mises, per_mises }
    }

    /// The stresses at these strains and the dissipation, by weight. Without `laws` nothing flows.
    /// The tangents are multiplied by `scale` too.
    #[inline(always)]
    pub fn respond(
        &mut self,
        strain: &Tensors<f64>,
        laws: Option<&Laws>,
        (tangents, scale): (&mut Tangents, f64),
    ) -> (Tensors<f64>, Double) {
        let trial = self.trial(strain);
        let flow = match laws {
            Some(laws) => self.flow(laws, &trial.mises),
            None => Flow::default(),
        };
        let (weight, shear) = (self.weight.cast::<f64>(), self.shear.cast::<f64>());
        let relaxed = shear * 3.0 * flow.strain * trial.per_mises;
        let stiffness = weight * shear * (2.0 * scale);
        tangents.bulk = (weight * self.bulk.cast() * scale).cast();
        tangents.secant = (stiffness - stiffness * relaxed).cast();
        tangents.softening =
            (stiffness * (shear * 3.0 * flow.compliance - relaxed) * DEFINITE).cast();
        let normal = scaled(trial.per_mises * 1.5_f64.sqrt(), &trial.driving);
        for (kept, normal) in tangents.normal.iter_mut().zip(normal) {
            *kept = normal.cast();
        }
        let strength = trial.mises - (shear * 3.0 + self.kinematic.cast() * 1.5) * flow.strain;
        (
            scaled(weight, &less(&trial.stress, relaxed, &trial.driving)),
            weight * strength * flow.strain,
        )
    }

    /// Solves q - (3G c + 1.5 a) Δp = S(Δp) at each point.
    #[inline(always)]
    fn flow(&mut self, laws: &Laws, mises: &Double) -> Flow {
        let (portion, shear) = (self.portion.cast::<f64>(), self.shear.cast::<f64>());
        let stiffness = portion * (shear * 3.0 + self.kinematic.cast() * 1.5);
        let (guess, mut compliance, mut open) = (self.plastic_increment, Double::default(), 0_u8);
        for lane in 0..LANES {
            let may_flow = mises[lane] > laws.thresholds[usize::from(self.phase[lane])];
            self.plastic_increment[lane] = if may_flow { guess[lane] } else { 0.0 };
            open |= u8::from(may_flow) << lane;
        }
        // The points take their steps in turn, so that none waits for its own last result.
        for _ in 0..QUICK_STEPS {
            for (lane, strength) in strengths(open, self.phase, laws) {
                let plastic_increment = self.plastic_increment[lane];
                let (stress, slope) = strength.after(self.peeq[lane], plastic_increment);
                let excess = mises[lane] - stiffness[lane] * plastic_increment - stress;
                let softness = (stiffness[lane] + slope).recip();
                let is_elastic = plastic_increment == 0.0 && excess <= 0.0;
                let is_done =
                    is_elastic | ((excess * softness).abs() < LAST_STEP * plastic_increment);
                self.plastic_increment[lane] = (plastic_increment + excess * softness).max(0.0);
                compliance[lane] = if is_elastic { 0.0 } else { softness };
                open &= !(u8::from(is_done) << lane);
            }
        }
        for (lane, strength) in strengths(open, self.phase, laws) {
            let exact =
                strength.exact.yield_to(mises[lane], stiffness[lane], self.peeq[lane], guess[lane]);
            self.plastic_increment[lane] = exact.plastic_increment;
            compliance[lane] = (stiffness[lane] + exact.slope).recip();
        }
        let mut flow =
            Flow { strain: portion * self.plastic_increment, compliance: portion * compliance };
        for index in 0..self.partners.len() {
            self.let_partner_flow(index, laws, mises, &mut flow);
        }
        flow
    }

    /// If the stress that a point's own phase leaves is more than its partner bears, both return:
    /// the partner's Δp is sought, with the other return nested inside.
    #[inline(always)]
    fn let_partner_flow(&mut self, index: usize, laws: &Laws, mises: &Double, flow: &mut Flow) {
        let partner = &mut self.partners[index];
        let (lane, phase) = (usize::from(partner.lane), usize::from(partner.phase));
        let (mises, modulus) = (mises[lane], 3.0 * f64::from(self.shear[lane]));
        let (stress, guess) =
            (mises - modulus * flow.strain[lane], std::mem::take(&mut partner.plastic_increment));
        let Some(strength) =
            laws.all[phase].strength.as_ref().filter(|_| stress > laws.thresholds[phase])
        else {
            return;
        };
        let (portion, share) = (f64::from(self.portion[lane]), f64::from(partner.share));
        let host = &laws.all[usize::from(self.phase[lane])].strength;
        let (peeq, own_guess) = (self.peeq[lane], self.plastic_increment[lane]);
        let own_return = |plastic_increment: f64, guess: f64| {
            let left = mises - modulus * share * plastic_increment;
            host.map_or(Return::NONE, |it| it.yield_to(left, modulus * portion, peeq, guess))
        };
        let mut own = Return { plastic_increment: own_guess, ..Return::NONE };
        let other = strength.balance(
            stress,
            mises / (modulus * share),
            partner.peeq,
            guess,
            |plastic_increment| {
                own = own_return(plastic_increment, own.plastic_increment);
                let fall = modulus
                    * (share * plastic_increment + portion * (own.plastic_increment - own_guess));
                (fall, modulus * share / (1.0 + modulus * portion / own.slope))
            },
        );
        if other.plastic_increment == 0.0 {
            return;
        }
        let own = own_return(other.plastic_increment, own.plastic_increment);
        (self.plastic_increment[lane], partner.plastic_increment) =
            (own.plastic_increment, other.plastic_increment);
        flow.strain[lane] = portion * own.plastic_increment + share * other.plastic_increment;
        flow.compliance[lane] =
            (modulus + (portion / own.slope + share / other.slope).recip()).recip();
    }

    /// Whether a point flowed at the last evaluation.
    pub fn flows(&self, lane: usize) -> bool {
        self.plastic_increment[lane] > 0.0
    }

    /// Makes the last evaluation, which was at these strains, the start of the next increment.
    #[inline(always)]
    pub fn advance(&mut self, strain: &Tensors<f64>) {
        let mut flow = self.portion.cast() * self.plastic_increment;
        self.peeq += self.plastic_increment;
        for partner in &mut self.partners {
            partner.peeq += partner.plastic_increment;
            flow[usize::from(partner.lane)] += f64::from(partner.share) * partner.plastic_increment;
        }
        let trial = self.trial(strain);
        let [xx, yy, _, xy, xz, yz] = scaled(flow * trial.per_mises * 1.5, &trial.driving);
        for (plastic, change) in self.plastic.iter_mut().zip([xx, yy, xy, xz, yz]) {
            *plastic += change;
        }
    }

    /// The stresses at the strains of the last [`Self::advance`].
    #[inline(always)]
    pub fn stress(&self, strain: &Tensors<f64>) -> Tensors<f64> {
        self.trial(strain).stress
    }
}

/// The lanes whose bits are set, each with the strength of its phase.
#[inline(always)]
fn strengths<'a>(
    mut bits: u8,
    phases: [u8; LANES],
    laws: &'a Laws,
) -> impl Iterator<Item = (usize, &'a Sampled<'a>)> {
    std::iter::from_fn(move || {
        let lane = bits.trailing_zeros() as usize;
        let strength = laws.strengths[usize::from(*phases.get(lane)?)].as_ref()?;
        bits &= bits - 1;
        Some((lane, strength))
    })
}
