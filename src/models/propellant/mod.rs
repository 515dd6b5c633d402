//! PROPELLANT: a viscous binder filled with rigid particles, which dewet into voids.
//!
//! Xu, Aravas and Sofronis, J. Mech. Phys. Solids 56 (2008) 2050-2073. Numbers in brackets are its
//! equations. |X| is the von Mises norm, a star marks the elastic trial, and n the old state.

mod back_stress;
mod composite;
mod creep;
mod dewetting;
mod flow;
mod keys;
mod shear;
mod state;
mod voids;

use crate::declare::{
    Definition, Flaw, Increment, Key, Model, Refusal, Response, Short, Table, Traits, Variable,
};
use crate::numerics::{Failure, Tangent};
use back_stress::BackStress;
use composite::{Binder, Fractions};
use creep::Creep;
use dewetting::Dewetting;
use flow::{End, Step};
use state::State;

/// The model's entry in the registry.
#[derive(Debug)]
pub struct Propellant;

impl Definition for Propellant {
    const NAME: &'static str = "propellant";
    const SUMMARY: &'static str = "a viscous binder filled with particles that dewet into voids";
    const KEYS: &'static [Key] = keys::MATERIAL;
    const EXAMPLE: &'static str = include_str!("example.toml");

    type Model<'p> = PropellantMaterial;

    fn prepare(material: Table<'_>) -> Result<PropellantMaterial, Refusal> {
        let (matrix, particles) = (material.table("matrix"), material.table("particles"));
        let initial = read_fractions(material.number("porosity"), particles)?;
        let binder = read_binder(matrix);
        Ok(PropellantMaterial {
            initial,
            binder,
            log_compliance: -(3.0 * binder.shear).ln(),
            creep: read_creep(matrix.table("creep"))?,
            dewetting: read_dewetting(particles.table("dewetting"), initial)?,
            back_stress: read_back_stress(material.table("back_stress")),
            plastic_spin: material.number("plastic_spin"),
        })
    }
}

fn read_fractions(voids: f64, table: Table) -> Result<Fractions, Refusal> {
    let particles = table.number("fraction");
    // Summed first, so that 0.3 and 0.7 leave no binder, rather than one made of rounding.
    let binder = 1.0 - (voids + particles);
    if binder <= f64::EPSILON {
        let problem = format!(
            "must leave room for the binder: with the porosity, {}, it must sum to less than 1",
            Short(voids)
        );
        return Err(table.refuse("fraction", problem));
    }
    Ok(Fractions { voids, particles, binder })
}

fn read_binder(table: Table) -> Binder {
    let (young, poisson) = (table.number("young"), table.number("poisson"));
    Binder {
        shear: young / (2.0 * (1.0 + poisson)),
        compressibility: 3.0 * (1.0 - 2.0 * poisson) / young,
    }
}

fn read_creep(table: Table) -> Result<Creep, Refusal> {
    let (linear, quadratic) = (table.number("linear"), table.number("quadratic"));
    if linear == 0.0 && quadratic == 0.0 {
        return Err(table.refuse("quadratic", "must be above 0 when linear is 0"));
    }
    Ok(Creep {
        log_rate: table.number("reference_rate").ln(),
        per_stress: table.number("reference_stress").recip(),
        linear,
        quadratic,
        stress_exponent: table.number("stress_exponent"),
        strain_exponent: table.number("strain_exponent"),
    })
}

fn read_dewetting(table: Table, initial: Fractions) -> Result<Dewetting, Refusal> {
    let fraction = table.number("fraction");
    if fraction > initial.particles {
        let problem = format!(
            "must be at most {}, the fraction of particles: both are shares of the whole volume",
            Short(initial.particles)
        );
        return Err(table.refuse("fraction", problem));
    }
    Ok(Dewetting {
        fraction,
        mean_strain: table.number("mean_strain"),
        deviation: table.number("deviation"),
        lasting: (initial.particles - fraction) / initial.binder,
    })
}

fn read_back_stress(table: Table) -> BackStress {
    BackStress {
        modulus: table.number("modulus"),
        modulus_exponent: table.number("modulus_exponent"),
        recovery: table.number("recovery"),
        recovery_exponent: table.number("recovery_exponent"),
        reference_strain: table.number("reference_strain"),
    }
}

/// A prepared PROPELLANT material.
#[derive(Debug)]
pub struct PropellantMaterial {
    initial: Fractions,
    binder: Binder,
    /// -ln 3μm.
    log_compliance: f64,
    creep: Creep,
    dewetting: Dewetting,
    back_stress: BackStress,
    /// h.
    plastic_spin: f64,
}

impl Model for PropellantMaterial {
    fn state(&self, declare: &mut dyn FnMut(Variable)) {
        state::VARIABLES.into_iter().for_each(declare);
    }

    fn traits(&self) -> Traits {
        Traits { symmetric: false, rate_dependent: true }
    }

    fn admit(&self, state: &mut [f64]) -> Result<(), Flaw> {
        state::admit(state)
    }

    fn stiffness(&self, stored: &[f64]) -> Tangent {
        // This also serves a host whose state an update has just rejected.
        let mut fractions = [stored[0], stored[1], stored[2]];
        let fractions = state::admit_fractions(&mut fractions)
            .map_or(self.initial, |()| state::fractions(&fractions, self.initial));
        fractions.homogenized().moduli(self.binder).tangent()
    }

    fn update(
        &self,
        increment: &Increment,
        stored: &mut [f64],
        tangent: Option<&mut Tangent>,
    ) -> Result<Response, Failure> {
        let mut start = State::read(stored, self.initial);
        let mut increment = *increment;
        let spin = self.plastic_spin * increment.dt;
        if spin != 0.0 {
            let rotation = back_stress::plastic_rotation(spin, increment.stress, start.back_stress);
            increment.stress = increment.stress.rotated(&rotation);
            start.back_stress = start.back_stress.rotated(&rotation);
        }

        let composite = start.fractions.homogenized();
        let moduli = composite.moduli(self.binder);
        let End { stress, state, dissipation, back_stress_loss } =
            if let Some(step) = Step::new(self, &start, &composite, moduli, &increment) {
                step.solve(tangent)?
            } else {
                if let Some(tangent) = tangent {
                    *tangent = moduli.tangent();
                }
                let stress = increment.stress + moduli.stress(increment.strain);
                End { stress, state: start, dissipation: 0.0, back_stress_loss: 0.0 }
            };
        state.write(stored);

        let recoverable = state.fractions.homogenized().moduli(self.binder).energy(stress);
        let locked = self.back_stress.energy(state.back_stress, state.viscous_strain);
        Ok(Response {
            stress,
            elastic_energy: recoverable + locked,
            plastic_work: 0.0,
            creep_work: dissipation + back_stress_loss * locked,
        })
    }
}
