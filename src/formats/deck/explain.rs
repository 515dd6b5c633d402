//! What a deck holds of ours, and what is wrong with it.

use std::collections::HashMap;
use std::path::Path;

use anyhow::Result;

use super::findings::{Findings, Report};
use super::host::Host;
use super::job::Job;
use super::keyword::squeeze;
use super::read::Deck;
use super::rules;
use crate::declare::walk::Deletion;
use crate::host::calculix::Interface;
use crate::material::Material;

/// One of our materials in a deck.
pub struct Named {
    /// The name as the library will get it.
    pub name: String,
    pub material: Material,
    pub deletion: Option<Deletion>,
}

impl Named {
    /// Whether this is its name, with or without the prefix of CalculiX.
    pub fn answers_to(&self, wanted: &str) -> bool {
        let (name, wanted) = (squeeze(&self.name), squeeze(wanted));
        name == wanted || Interface::split(name.as_bytes()).1 == wanted.as_bytes()
    }
}

pub struct Explanation {
    pub materials: Vec<Named>,
    pub findings: Findings,
    /// Whether the deck restarts or imports an earlier job, whose materials it need not repeat.
    pub continues_a_job: bool,
}

/// Reads a deck and applies every rule. Unless the host is given, the materials' names tell.
pub fn explain(path: &Path, host: Option<Host>) -> Result<Explanation> {
    let (deck, mut report) = (Deck::read(path, host)?, Report::default());
    let job = Job::of(&deck, &mut report);
    rules::apply(&job, &mut report);
    let materials = job.materials.into_iter();
    let named =
        materials.map(|it| Named { name: it.name, material: it.material, deletion: it.deletion });
    Ok(Explanation {
        materials: named.collect(),
        findings: report.finish(),
        continues_a_job: deck.continues_a_job(),
    })
}

/// Which of our materials the elements of a CalculiX deck have.
#[derive(Debug, Default)]
pub struct ElementMaterials {
    /// Our materials, by their whole names.
    pub materials: Vec<(String, Material)>,
    /// The index of each element's material, by the element's number. Elements of other materials,
    /// or with layers of several, are left out.
    pub by_element: HashMap<u32, usize>,
}

/// Follows the sections of a CalculiX deck, without judging it.
pub fn element_materials(path: &Path) -> Result<ElementMaterials> {
    let deck = Deck::read(path, Some(Host::Calculix))?;
    let job = Job::of(&deck, &mut Report::default());
    let entries = job.mesh.elements.iter().enumerate().filter_map(|(index, element)| {
        let section = job.section_at(index)?;
        let layers = &job.sections[section].materials;
        let is_uniform = layers.iter().all(|layer| layer.0 == layers[0].0);
        Some((element.number, job.materials_of(section).next().filter(|_| is_uniform)?))
    });
    let by_element = entries.collect();
    let materials = job.materials.into_iter().map(|it| (it.name, it.material)).collect();
    Ok(ElementMaterials { materials, by_element })
}
