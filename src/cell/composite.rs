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
    /// Their laws over a unit of time.
    laws: Vec<Law<'m>>,
    /// Whether no phase has to be the matrix.
    pub may_be_granular: bool,
    /// Whether the model takes the phases for grains.
    is_granular: bool,
}

impl<'m> Composite<'m> {
    /// Reads the phases, or says why a cell cannot have them.
    pub fn of(material: &'m Material) -> Result<Self, KeyError> {
        let (model, keys) =
            (material.model().name, Table::new(material.model().keys, material.props()));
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
        let laws: Vec<_> =
            phases.iter().map(|(path, phase)| law(path, *phase)).collect::<Result<_, _>>()?;
        phases
            .iter()
            .zip(&laws)
            .try_for_each(|((path, _), law)| admit(path, law.moduli, laws[0].moduli))?;
        Ok(Self {
            constituents,
            laws,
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

    /// The laws over an increment that takes this time. In none, a phase that creeps is elastic.
    pub fn laws(&self, dt: f64) -> Vec<Law<'m>> {
        let timed = |strength: Strength<'m>| {
            let creep = strength.creep.map(|it| Creep { strain: it.strain * dt, ..it });
            creep.is_none_or(|it| it.strain > 0.0).then_some(Strength { creep, ..strength })
        };
        self.laws.iter().map(|law| Law { strength: law.strength.and_then(timed), ..*law }).collect()
    }
}

/// Whether a phase declares this key, and gives it.
fn gives(phase: Table, name: &str) -> bool {
    let mut is_declared = false;
    phase.for_each_key(&mut |key| is_declared |= key.name == name);
    is_declared && phase.has(name)
}

fn number_or_zero(phase: Table, name: &str) -> f64 {
    if gives(phase, name) { phase.number(name) } else { 0.0 }
}

fn law<'m>(path: &str, phase: Table<'m>) -> Result<Law<'m>, KeyError> {
    let hardening = gives(phase, "hardening").then(|| common::hardening(phase, Softening::Refused));
    let hardening = hardening.transpose().map_err(|_| KeyError {
        key: format!("material.{path}.hardening"),
        problem:
            "softens, so the answer of a cell would depend on its grid; use a law that never falls"
                .into(),
    })?;
    let creep = gives(phase, "creep").then(|| phase.table("creep"));
    let creep = creep
        .map(|it| Creep { sensitivity: it.number("exponent").recip(), strain: it.number("rate") });
    let law = Law {
        moduli: common::moduli(phase),
        kinematic: number_or_zero(phase, "kinematic_modulus"),
        strength: hardening.map(|hardening| Strength { hardening, creep }),
        thermal_strain: 0.0,
    };
    Ok(if law.is_void() { Law::VOID } else { law })
}

/// Refuses contrasts that the single precision of the linear solver cannot hold.
fn admit(path: &str, own: Moduli, first: Moduli) -> Result<(), KeyError> {
    let (key, problem) = if own.bulk > 1e6 * own.shear {
        ("poisson", "is too near 0.5 for a cell; 0.49999 is as good as incompressible")
    } else if own.shear > 1e8 * first.shear {
        (
            "young",
            "is more than 1e8 times that of phase 1, which is too much for a cell; 1e4 times is as good as rigid",
        )
    } else {
        return Ok(());
    };
    Err(KeyError { key: format!("material.{path}.{key}"), problem: problem.into() })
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
