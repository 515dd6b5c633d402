//! The constants of a steel, in the form that the equations use.

use crate::numerics::fast::four_laws::FourLaws;
use crate::numerics::fast::quad::Quad;
use crate::numerics::{FlowLaw, Hardening, Moduli};

/// The number of phases that the ferrite holds. A [`Quad`] lists them first, from the martensite.
pub const INCLUSIONS: usize = 3;
pub const AUSTENITE: usize = 1;
pub const BAINITE: usize = 2;
pub const FERRITE: usize = 3;

/// The least plastic strain at which hardening is read. It keeps e^n off its infinite slope.
const LEAST_STRAIN: f64 = 1e-250;

/// A prepared TRIP material.
#[derive(Debug)]
pub struct Steel<'p> {
    pub(super) moduli: Moduli,
    pub(super) phases: FlowRules<'p>,
    pub(super) initial_fractions: Quad,
    pub(super) transformation: Option<Transformation>,
    /// ln(Δe_r/q_trial) of the greatest flow that an elastic increment leaves out.
    pub(super) log_negligible: f64,
}

/// The constants of the flow rule [10, 47].
#[derive(Debug)]
pub struct FlowRules<'p> {
    /// Y_r(e_r).
    pub hardening: FourLaws<'p>,
    /// 1/m_r.
    pub rate_sensitivities: Quad,
    /// ln ε̇0_r.
    pub log_reference_rates: Quad,
    /// ln Y_r(0).
    pub log_yields: Quad,
}

impl<'p> FlowRules<'p> {
    #[inline]
    pub fn new(laws: [FlowLaw<'p>; 4], rate_exponents: Quad, reference_rates: Quad) -> Self {
        Self {
            rate_sensitivities: 1.0 / rate_exponents,
            log_reference_rates: reference_rates.ln(),
            log_yields: Quad::from_fn(|r| laws[r].at(0.0).stress).ln(),
            hardening: FourLaws::new(laws),
        }
    }

    /// Y_r and dY_r/de_r at the plastic strains e_r.
    #[inline(always)]
    pub fn hardening_at(&self, strains: Quad) -> [Quad; 2] {
        self.hardening.at(strains.max(LEAST_STRAIN))
    }
}

/// The constants of the transformation [13, 22-28].
#[derive(Debug)]
pub struct Transformation {
    /// T; `None` takes the host's.
    pub temperature: Option<f64>,
    /// Ms.
    pub ms: f64,
    /// Md.
    pub md: f64,
    /// Δv.
    pub volume_change: f64,
    /// A0.
    pub shape_strain: f64,
    /// A1/s_a.
    pub shape_per_stress: f64,
    /// f_sb(e_a). As a hardening law, it gives the rise over a small step free of cancellation.
    pub shear_bands: Hardening<'static>,
    /// S(f_sb), as a hardening law too.
    pub intersections: Hardening<'static>,
    /// (g0 - ḡ)/s_g.
    pub score: f64,
    /// g1/s_g.
    pub score_per_temperature: f64,
    /// g2/s_g.
    pub score_per_triaxiality: f64,
    /// 1/λ.
    pub per_lag: f64,
}
