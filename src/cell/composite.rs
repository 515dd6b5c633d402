//! The phases of a material, as the cell needs them.

use super::geometry::{Arrangement, Constituent, Shape, axes_from};
use super::law::{Creep, Law, Strength};
use crate::declare::Table;
use crate::declare::common::{self, Softening};
use crate::material::{KeyError, Material};
use crate::numerics::Moduli;

/// The particles and the grains of a cell that does not say how many it has.
const PARTICLES: usize = 30;
const GRAINS: usize = 60;

/// A material that is made of von Mises and elastic phases.
#[derive(Clone, Debug)]
pub struct Composite<'m> {
    /// What is known of the geometry of each phase. The first is the matrix, if there is one.
    pub constituents: Vec<Constituent>,
    /// The keys of each, and their path in the material.
    phases: Vec<(String, Table<'m>)>,
    /// Whether no phase has to be the matrix.
    pub may_be_granular: bool,
    /// Whether the model takes the phases for grains.
    is_granular: bool,
}

impl<'m> Composite<'m> {
    /// Reads the phases, or says why a cell cannot have them.
    pub fn of(material: &'m Material) -> Result<Self, KeyError> {
        let (model, keys) = (material.model().name, material.table());
        let refuse = |cause: &str| KeyError {
            key: "material.model".into(),
            problem: format!(
                "{} has no cell, since {cause}; NPHASE, DIV and MRP have",
                model.to_uppercase()
            ),
        };
        let listed = |name: &'static str| {
            (1..).zip(keys.list(name)).map(move |(i, it)| (format!("{name}.{i}"), it))
        };
        let named = |name: &str| (name.to_owned(), keys.table(name));
        let phases: Vec<_> = match model {
            "nphase" => listed("phase").collect(),
            "div" => vec![named("matrix"), named("particle")],
            "mrp" => [named("matrix")].into_iter().chain(listed("particles")).collect(),
            "trip" => return Err(refuse("its austenite transforms")),
            "propellant" => return Err(refuse("its particles come loose")),
            _ => return Err(refuse("its phases are not known")),
        };
        let mut constituents: Vec<_> = phases.iter().map(|it| constituent(it.1)).collect();
        constituents[0].fraction =
            (1.0 - constituents[1..].iter().map(|it| it.fraction).sum::<f64>()).max(0.0);
        Ok(Self {
            constituents,
            phases,
            may_be_granular: model == "nphase",
            is_granular: model == "nphase" && keys.choice("scheme") != "matrix",
        })
    }

    /// The arrangement that the model has in mind.
    pub fn usual_arrangement(&self) -> Arrangement {
        if self.is_granular {
            Arrangement::Grains(GRAINS)
        } else {
            Arrangement::Particles { count: PARTICLES, gap: None }
        }
    }

    /// The laws of an increment that takes the time `dt` and ends at `temperature`, for phases that
    /// were free of stress at `origin`.
    pub fn laws(&self, dt: f64, origin: f64, temperature: f64) -> Result<Vec<Law<'m>>, KeyError> {
        let first = common::moduli(self.phases[0].1.at_temperature(temperature));
        let laws = self.phases.iter().map(|(path, phase)| {
            let phase = phase.at_temperature(temperature);
            let refuse = |(key, problem): Fault| KeyError {
                key: format!("material.{path}.{key}"),
                problem: problem.into(),
            };
            let moduli = admit(phase, first).map_err(refuse)?;
            let expansion = gives(phase, "expansion").then(|| phase.varying("expansion"));
            let law = Law {
                moduli,
                kinematic: number_or_zero(phase, "kinematic_modulus"),
                strength: strength(phase, dt).map_err(refuse)?,
                thermal_strain: expansion.map_or(0.0, |it| it.integral(origin, temperature)),
            };
            Ok(if law.is_void() { Law::VOID } else { law })
        });
        laws.collect()
    }
}

/// A key of a phase, and what is wrong with it.
type Fault = (&'static str, &'static str);

fn gives(phase: Table, name: &str) -> bool {
    phase.declares(name) && phase.has(name)
}

fn number_or_zero(phase: Table, name: &str) -> f64 {
    if gives(phase, name) { phase.number(name) } else { 0.0 }
}

/// None for a phase that is elastic, as one that creeps is while no time passes.
fn strength(phase: Table<'_>, dt: f64) -> Result<Option<Strength<'_>>, Fault> {
    const SOFTENS: Fault = (
        "hardening",
        "softens, so the answer of a cell would depend on its grid; use a law that never falls",
    );
    if !gives(phase, "hardening") {
        return Ok(None);
    }
    let law = phase.table("hardening");
    let falls = |rows: &[[f64; 2]]| rows.windows(2).any(|pair| pair[1][0] < pair[0][0]);
    let has_kinks = law.choice("law") == "table";
    if has_kinks && law.isotherms("points").any(|it| falls(it.rows)) {
        return Err(SOFTENS);
    }
    let hardening = common::flow_law(phase, Softening::Refused).map_err(|_| SOFTENS)?;
    let creep = gives(phase, "creep").then(|| phase.table("creep")).map(|it| Creep {
        sensitivity: it.number("exponent").recip(),
        strain: it.number("rate") * dt,
    });
    Ok(creep.is_none_or(|it| it.strain > 0.0).then_some(Strength { hardening, has_kinks, creep }))
}

/// A phase's moduli, unless their contrasts are beyond the linear solver's single precision.
fn admit(phase: Table, first: Moduli) -> Result<Moduli, Fault> {
    let own = common::moduli(phase);
    let is_void = |row: &[f64; 2]| row[0] == 0.0;
    if own.bulk > 1e6 * own.shear {
        Err(("poisson", "is too near 0.5 for a cell; 0.49999 is as good as incompressible"))
    } else if own.shear > 1e8 * first.shear {
        Err((
            "young",
            "is more than 1e8 times that of phase 1, which is too much for a cell; 1e4 times is as good as rigid",
        ))
    } else if own.shear > 0.0 && phase.varying("young").rows().iter().any(is_void) {
        Err(("young", "is 0 at only some temperatures, but the voids of a cell stay voids"))
    } else {
        Ok(own)
    }
}

fn constituent(phase: Table) -> Constituent {
    let shape = match gives(phase, "shape").then(|| phase.choice("shape")) {
        None | Some("sphere") => Some(Shape::SPHERE),
        Some("spheroid") => Some(Shape::Spheroid(phase.number("aspect"))),
        Some("drilled") => Some(Shape::Drilled),
        Some("crossed") => Some(Shape::Crossed),
        Some(_) => None,
    };
    let direction =
        |name| gives(phase, name).then(|| nalgebra::Vector3::from(phase.numbers::<3>(name)));
    let axes = direction("orientation").map(|first| {
        axes_from(
            first,
            direction("second_axis").unwrap_or_else(|| nalgebra::Vector3::ith(first.iamin(), 1.0)),
        )
    });
    Constituent { fraction: number_or_zero(phase, "fraction"), shape, axes }
}
