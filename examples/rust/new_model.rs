//! A whole model: von Mises plasticity with any of the shared hardening laws.
//!
//! `cargo run --example new_model` shears it. Moved to a folder of `src/models` and entered in the
//! registry there, it would also serve every host and every command.

use std::error::Error;

use phasemat::declare::common::{self, HARDENING, POISSON, Softening, YOUNG};
use phasemat::declare::{
    Definition, Increment, Key, Model, Refusal, Registration, Response, StateError, Table, Traits,
    Variable, validate,
};
use phasemat::host::point::{self, Analysis, Request};
use phasemat::numerics::radial::{Sensitivity, Trial};
use phasemat::numerics::{Failure, Hardening, Moduli};
use phasemat::{Layout, Material, Sym, Tangent};

/// The model's name and its keys.
struct Mises;

/// One material of that model, with its constants checked.
struct MisesMaterial<'p> {
    moduli: Moduli,
    hardening: Hardening<'p>,
}

/// The place of the plastic strain p in the state.
const PEEQ: usize = 0;

impl Definition for Mises {
    const NAME: &'static str = "mises";
    const SUMMARY: &'static str = "von Mises plasticity";
    const KEYS: &'static [Key] = &[YOUNG, POISSON, HARDENING];
    const EXAMPLE: &'static str = r#"
[material]
model = "mises"
young = 200000.0
poisson = 0.3
hardening = { law = "linear", yield = 200.0, slope = 1000.0 }
"#;
    type Model<'p> = MisesMaterial<'p>;

    fn prepare(keys: Table<'_>) -> Result<MisesMaterial<'_>, Refusal> {
        let hardening = common::hardening(keys, Softening::Refused)?;
        Ok(MisesMaterial { moduli: common::moduli(keys), hardening })
    }
}

impl Model for MisesMaterial<'_> {
    fn state(&self, declare: &mut dyn FnMut(Variable)) {
        declare(Variable::scalar("PEEQ", "equivalent plastic strain"));
    }

    fn traits(&self) -> Traits {
        Traits { symmetric: true, rate_dependent: false }
    }

    fn validate_state(&self, state: &mut [f64]) -> Result<(), StateError> {
        validate::not_negative(state, PEEQ)
    }

    fn stiffness(&self, _state: &[f64]) -> Tangent {
        self.moduli.tangent()
    }

    fn update(
        &self,
        increment: &Increment,
        state: &mut [f64],
        tangent: Option<&mut Tangent>,
    ) -> Result<Response, Failure> {
        self.validate_state(state)?;
        let moduli = self.moduli;
        let trial = Trial::new(moduli, increment.stress, increment.strain);
        let curve = self.hardening.at(state[PEEQ]);

        let (stress, stiffness, plastic_work) = if trial.mises <= curve.stress {
            (trial.stress(), moduli.tangent(), 0.0)
        } else {
            // The radial return: q = q_trial − 3G Δp = σ_y(p + Δp).
            let three_g = 3.0 * moduli.shear;
            let (dp, flow) = curve.radial_return(three_g, trial.mises - curve.stress)?;
            state[PEEQ] += dp;
            // ∂q/∂q_trial = H / (3G + H), with the hardening slope H.
            let sensitivity = Sensitivity::isochoric(flow.slope / (three_g + flow.slope));
            let stiffness = trial.tangent(moduli, flow.stress, sensitivity);
            (trial.returned(flow.stress, trial.mean), stiffness, flow.stress * dp)
        };
        if let Some(tangent) = tangent {
            *tangent = stiffness;
        }
        Ok(Response {
            stress,
            elastic_energy: moduli.energy(stress),
            plastic_work,
            creep_work: 0.0,
        })
    }
}

static MISES: Registration = Registration::of::<Mises>();

fn main() -> Result<(), Box<dyn Error>> {
    // PROPS follows from the keys: its version, E, ν, the code of the linear law, and its constants.
    let material = Material::from_props(&MISES, &[1.0, 200e3, 0.3, 2.0, 200.0, 1000.0])?;
    let prepared = material.prepare();
    let mut state = vec![0.0; prepared.state_len];

    let strain = Sym([0.0, 0.0, 0.0, 0.01, 0.0, 0.0]);
    let request = Request {
        layout: Layout::SOLID,
        increment: Increment { stress: Sym::ZERO, strain, dt: 1.0, temperature: 0.0 },
        rotation: None,
        analysis: Analysis::General,
    };
    let mises = point::update(&prepared, &request, &mut state, None)?.response.stress.mises();
    println!("von Mises stress {mises:.4}, plastic strain {:.6}", state[PEEQ]);

    // The closed form in shear: p = (2√3 G ε₁₂ − σ₀) / (3G + H).
    let shear = 200e3 / 2.6;
    let plastic = (2.0 * 3_f64.sqrt() * shear * 0.01 - 200.0) / (3.0 * shear + 1000.0);
    assert!((mises - (200.0 + 1000.0 * plastic)).abs() < 1e-9);
    Ok(())
}
