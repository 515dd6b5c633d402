//! The constants of a propellant, and their reading.

use super::back_stress::BackStress;
use super::composite::{Binder, Fractions};
use super::contact::Contact;
use super::creep::Creep;
use super::dewetting::Dewetting;
use crate::declare::{ElasticConstants, Refusal, Short, Table};

/// A prepared PROPELLANT material.
#[derive(Debug)]
pub struct PropellantMaterial {
    pub(super) initial: Fractions,
    pub(super) binder: Binder,
    /// -ln 3μm.
    pub(super) log_compliance: f64,
    pub(super) creep: Creep,
    pub(super) dewetting: Dewetting,
    pub(super) back_stress: BackStress,
    /// h.
    pub(super) plastic_spin: f64,
    pub(super) contact: Option<Contact>,
}

pub fn read(material: Table) -> Result<PropellantMaterial, Refusal> {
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
        contact: contact_modulus(particles)
            .map(|modulus| Contact { modulus, closure: (-initial.voids).ln_1p() }),
    })
}

/// Adds μm and 1/Km of the binder, H0, n and ε0 of the back stress's modulus, and any Kc.
pub fn elastic_constants(material: Table, constants: &mut ElasticConstants) {
    let Binder { shear, compressibility } = read_binder(material.table("matrix"));
    let BackStress { modulus, modulus_exponent, reference_strain, .. } =
        read_back_stress(material.table("back_stress"));
    constants.extend([shear, compressibility, modulus, modulus_exponent, reference_strain]);
    constants.extend(contact_modulus(material.table("particles")));
}

impl PropellantMaterial {
    /// The binder, the back stress and the contact that have these [`elastic_constants`].
    pub(super) fn with_elastic_constants(
        &self,
        constants: &[f64],
    ) -> (Binder, BackStress, Option<Contact>) {
        let (&[shear, compressibility, modulus, modulus_exponent, reference_strain], rest) =
            constants.split_first_chunk().expect("this model's elastic constants");
        let back_stress =
            BackStress { modulus, modulus_exponent, reference_strain, ..self.back_stress };
        let contact = self.contact.map(|contact| Contact { modulus: rest[0], ..contact });
        (Binder { shear, compressibility }, back_stress, contact)
    }
}

#[inline(always)]
fn contact_modulus(particles: Table) -> Option<f64> {
    let name = "contact_modulus";
    (particles.declares(name) && particles.has(name)).then(|| particles.number(name))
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
    Ok(Dewetting::new(fraction, table.number("mean_strain"), table.number("deviation"), initial))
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
