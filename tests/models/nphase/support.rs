//! Materials written out as PROPS by hand, and increments of shear on them.

use phasemat::declare::{Increment, Refusal, Response};
use phasemat::material::{Material, model_of};
use phasemat::numerics::{Sym, Tangent};

pub const YOUNG: f64 = 201_740.0;
pub const SHEAR: f64 = YOUNG / 2.6;
/// The yield stress σ0 of the matrix, which the paper leaves open.
pub const YIELD: f64 = 220.0;
pub const ROOT_3: f64 = 1.732_050_807_568_877_2;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scheme {
    Matrix = 1,
    Upper,
    SelfConsistent,
}

pub const SCHEMES: [Scheme; 3] = [Scheme::Matrix, Scheme::Upper, Scheme::SelfConsistent];

#[derive(Clone, Debug)]
pub enum Law {
    Perfect(f64),
    Linear(f64, f64),
    Ludwik(f64, f64, f64),
    Swift(f64, f64, f64),
    Voce(f64, f64, f64),
    Table(Vec<[f64; 2]>),
}

impl Law {
    /// The flow stress, written apart from the library's.
    pub fn at(&self, p: f64) -> f64 {
        match *self {
            Self::Perfect(initial) => initial,
            Self::Linear(initial, slope) => initial + slope * p,
            Self::Ludwik(initial, k, n) => initial + k * p.powf(n),
            Self::Swift(initial, e0, n) => initial * (1.0 + p / e0).powf(n),
            Self::Voce(initial, q, b) => initial + q * (1.0 - (-b * p).exp()),
            Self::Table(ref rows) => match rows.windows(2).find(|pair| p < pair[1][1]) {
                Some([[s0, p0], [s1, p1]]) => s0 + (s1 - s0) * (p - p0) / (p1 - p0),
                _ => rows[rows.len() - 1][0],
            },
        }
    }

    fn props(&self) -> Vec<f64> {
        match *self {
            Self::Perfect(initial) => vec![1.0, initial],
            Self::Linear(initial, slope) => vec![2.0, initial, slope],
            Self::Ludwik(initial, k, n) => vec![3.0, initial, k, n],
            Self::Swift(initial, e0, n) => vec![4.0, initial, e0, n],
            Self::Voce(initial, q, b) => vec![5.0, initial, q, b],
            Self::Table(ref rows) => [&[6.0, rows.len() as f64], rows.as_flattened()].concat(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Phase {
    pub fraction: f64,
    pub young: f64,
    pub poisson: f64,
    pub law: Law,
    /// The exponent and the rate.
    pub creep: Option<(f64, f64)>,
}

impl Phase {
    pub fn new(fraction: f64, law: Law) -> Self {
        Self { fraction, young: YOUNG, poisson: 0.3, law, creep: None }
    }

    pub fn perfect(fraction: f64, strength: f64) -> Self {
        Self::new(fraction, Law::Perfect(strength))
    }

    /// Eq. 73, with the yield stress relative to σ0.
    pub fn of_paper(fraction: f64, strength: f64, eta: f64) -> Self {
        Self::new(fraction, Law::Swift(strength * YIELD, strength * YIELD / YOUNG, 1.0 / eta))
    }

    pub fn creeping(self, exponent: f64, rate: f64) -> Self {
        Self { creep: Some((exponent, rate)), ..self }
    }
}

#[derive(Clone, Debug)]
pub struct Composite {
    pub scheme: Scheme,
    pub implicitness: f64,
    pub phases: Vec<Phase>,
}

/// The end of an increment of shear.
#[derive(Clone, Debug)]
pub struct Sheared {
    pub response: Response,
    pub tangent: Tangent,
    pub state: Vec<f64>,
}

impl Sheared {
    pub fn stress(&self) -> f64 {
        self.response.stress[3]
    }

    pub fn mises(&self) -> f64 {
        ROOT_3 * self.stress()
    }

    /// dσ12/dγ.
    pub fn slope(&self) -> f64 {
        self.tangent[(3, 3)]
    }

    pub fn strains(&self) -> &[f64] {
        &self.state[1..=self.state.len() / 2]
    }

    pub fn ratios(&self) -> &[f64] {
        &self.state[self.state.len() / 2 + 1..]
    }
}

impl Composite {
    pub fn new(scheme: Scheme, phases: impl IntoIterator<Item = Phase>) -> Self {
        Self { scheme, implicitness: 1.0, phases: phases.into_iter().collect() }
    }

    /// Eq. 77.
    pub fn three_phase(scheme: Scheme) -> Self {
        let phases = [(0.6, 1.0, 5.0), (0.25, 1.875, 3.0), (0.15, 5.0, 2.5)];
        Self::new(scheme, phases.map(|(c, strength, eta)| Phase::of_paper(c, strength, eta)))
    }

    /// The same composite with other phases.
    pub fn map(&self, change: impl Fn(usize, Phase) -> Phase) -> Self {
        let phases = self.phases.iter().cloned().enumerate().map(|(r, phase)| change(r, phase));
        Self { phases: phases.collect(), ..*self }
    }

    /// The same composite without hardening.
    pub fn frozen(&self) -> Self {
        self.map(|_, phase| Phase { law: Law::Perfect(phase.law.at(0.0)), ..phase })
    }

    pub fn props(&self) -> Vec<f64> {
        let mut props =
            vec![1.0, f64::from(self.scheme as u8), self.implicitness, self.phases.len() as f64];
        for phase in &self.phases {
            props.extend([phase.fraction, phase.young, phase.poisson]);
            props.extend(phase.law.props());
            props.extend(phase.creep.map_or(vec![0.0], |(n, rate)| vec![1.0, n, rate]));
        }
        props
    }

    pub fn material(&self) -> Result<Material, Refusal> {
        Material::from_props(model_of(b"NPHASE").unwrap(), &self.props())
    }

    pub fn virgin(&self) -> Vec<f64> {
        vec![0.0; 2 * self.phases.len() + 1]
    }

    /// One increment of the tensor component e12 from the virgin state.
    pub fn shear(&self, strain: f64, dt: f64) -> Sheared {
        self.shear_from(0.0, &self.virgin(), strain, dt)
    }

    pub fn shear_from(&self, stress: f64, state: &[f64], strain: f64, dt: f64) -> Sheared {
        let only_12 = |value| Sym([0.0, 0.0, 0.0, value, 0.0, 0.0]);
        let increment =
            Increment { stress: only_12(stress), strain: only_12(strain), dt, temperature: 0.0 };
        let (mut next, mut tangent) = (state.to_vec(), Tangent::ZERO);
        let props = self.props();
        let prepared = model_of(b"NPHASE").unwrap().prepare(&props).unwrap();
        match prepared.model.update(&increment, &mut next, Some(&mut tangent)) {
            Ok(response) => Sheared { response, tangent, state: next },
            Err(failure) => panic!("{failure}: {self:?} {increment:?} {state:?}"),
        }
    }

    /// Uniaxial tension in equal steps of stretch: the stress and state after each.
    ///
    /// With the lateral stress free, the trial deviator is that of a shear of modulus E/3.
    pub fn tension(&self, stretch: f64, increments: u32) -> Vec<Sheared> {
        let incompressible = self.map(|_, it| Phase { young: YOUNG * 2.6 / 3.0, ..it });
        let at = |step| (1.0 + (stretch - 1.0) * f64::from(step) / f64::from(increments)).ln();
        let mut path = vec![incompressible.shear(0.0, 1.0)];
        for step in 0..increments {
            let (last, strain) = (&path[step as usize], 0.5 * ROOT_3 * (at(step + 1) - at(step)));
            path.push(incompressible.shear_from(last.stress(), &last.state, strain, 1.0));
        }
        path
    }
}

/// A number whose logarithm is uniform.
pub fn log_uniform(rng: &mut fastrand::Rng, low: f64, high: f64) -> f64 {
    low * (high / low).powf(rng.f64())
}

/// Fractions that sum to 1, none below `least` times the greatest.
pub fn fractions(rng: &mut fastrand::Rng, count: usize, least: f64) -> Vec<f64> {
    let weights: Vec<f64> = (0..count).map(|_| log_uniform(rng, least, 1.0)).collect();
    let total: f64 = weights.iter().sum();
    weights.iter().map(|weight| weight / total).collect()
}
