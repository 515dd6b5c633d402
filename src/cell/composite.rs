//! The phases of a material, as the cell needs them.

use super::geometry::{Constituent, Family, Orientation, Shape, axes_around, axes_from};
use super::law::{Creep, Law, Strength};
use crate::declare::common::{self, Softening};
use crate::declare::{Phases, Table};
use crate::material::{KeyError, Material};
use crate::models::REGISTRY;
use crate::numerics::{Moduli, Sym};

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
    pub(crate) is_granular: bool,
    /// Orientation tensors that replace what the material says, each with the path of its phase.
    pub(crate) tensors: Vec<(String, Sym)>,
}

impl<'m> Composite<'m> {
    /// Reads the phases, or says why a cell cannot have them.
    pub fn of(material: &'m Material) -> Result<Self, KeyError> {
        let (model, keys) = (material.model(), material.table());
        let phases = model.phases.tables(keys).map_err(|cause| no_cell(model.name, cause))?;
        let mut constituents: Vec<_> = phases.iter().map(|it| constituent(it.1)).collect();
        constituents[0].fraction =
            (1.0 - constituents[1..].iter().map(|it| it.fraction).sum::<f64>()).max(0.0);
        let (may_be_granular, is_granular) = match model.phases {
            Phases::GrainsOrParticles { has_matrix, .. } => (true, !has_matrix(keys)),
            _ => (false, false),
        };
        Ok(Self { constituents, phases, may_be_granular, is_granular, tensors: Vec::new() })
    }

    /// The geometry of each phase, with its orientation tensor if it has one.
    pub(crate) fn families(&self) -> Vec<Family> {
        let families = self.constituents.iter().zip(&self.phases).map(|(own, (path, _))| {
            let (family, tensor) =
                (Family::from(*own), self.tensors.iter().find(|it| it.0 == *path));
            tensor.map_or(family, |it| Family { orientation: Orientation::Tensor(it.1), ..family })
        });
        families.collect()
    }

    /// Whether the model has a `packing`, to which that of the cell can be compared.
    pub(crate) fn has_packing(&self) -> bool {
        self.phases.iter().any(|(_, phase)| phase.declares("packing"))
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

fn no_cell(model: &str, cause: &str) -> KeyError {
    let others = REGISTRY.iter().filter(|it| !matches!(it.phases, Phases::Unresolved { .. }));
    let others: Vec<_> = others.map(|it| it.name.to_uppercase()).collect();
    let problem = format!(
        "{} has no cell, since {cause}; these have: {}",
        model.to_uppercase(),
        others.join(", ")
    );
    KeyError { key: "material.model".into(), problem }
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
        direction("second_axis")
            .map_or_else(|| axes_around(first), |second| axes_from(first, second))
    });
    Constituent { fraction: number_or_zero(phase, "fraction"), shape, axes }
}
