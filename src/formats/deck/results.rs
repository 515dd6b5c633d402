//! What a CalculiX deck tells about its job's results: whose state they hold, and when they print.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::Result;

use super::findings::Report;
use super::host::Host;
use super::job::Job;
use super::keyword::Keyword;
use super::read::Deck;
use super::step::Step;
use crate::material::Material;

/// The requests that write tables into the .dat file.
const PRINTS: [&str; 2] = ["NODEPRINT", "ELPRINT"];

/// The key to a job's result files.
#[derive(Debug, Default)]
pub struct ResultsKey {
    /// Our materials, by their whole names.
    pub materials: Vec<(String, Material)>,
    /// For each section, the index in `materials` of each layer's material, if that is one of ours.
    pub layers: Vec<Vec<Option<usize>>>,
    /// Each element that has a section, by its number.
    pub elements: BTreeMap<u32, Assigned>,
    /// The highest number of any element.
    pub last_element: u32,
    /// What each step prints, unless the deck holds only the later steps of a job.
    pub printing: Option<Vec<Printing>>,
}

/// An element's section.
#[derive(Clone, Copy, Debug)]
pub struct Assigned {
    pub section: usize,
    /// The integration points in each layer, if the section has several.
    pub points_per_layer: usize,
}

/// Whether a step prints tables against time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Printing {
    No,
    /// The same tables as the step before it.
    AsBefore,
    /// Perhaps other tables, or tables of other elements.
    Anew,
}

impl ResultsKey {
    /// Follows the deck's sections and steps, without judging it.
    pub fn read(path: &Path) -> Result<Self> {
        let deck = Deck::read(path, Some(Host::Calculix))?;
        let job = Job::of(&deck, &mut Report::default());
        let elements = job.mesh.elements.iter().enumerate().filter_map(|(index, element)| {
            // A layer of S6 has 3 × 2 points, and one of S8R 4 × 2.
            let points_per_layer = job.mesh.blocks[element.block as usize].kind.nodes.unwrap_or(1);
            Some((element.number, Assigned { section: job.section_at(index)?, points_per_layer }))
        });
        Ok(Self {
            elements: elements.collect(),
            layers: (0..job.sections.len()).map(|it| job.layers_of(it).collect()).collect(),
            last_element: job.mesh.elements.iter().map(|it| it.number).max().unwrap_or(0),
            printing: (!deck.continues_a_job()).then(|| printing(&job.steps)),
            materials: job.materials.into_iter().map(|it| (it.name, it.material)).collect(),
        })
    }
}

/// A step's requests of one kind replace those of earlier steps.
fn printing(steps: &[Step]) -> Vec<Printing> {
    let asks =
        |request: &Keyword| request.data().next().is_some() && !request.says("FREQUENCY", "0");
    let mut is_asked = [false; PRINTS.len()];
    let each = steps.iter().map(|step| {
        for (is_asked, name) in is_asked.iter_mut().zip(PRINTS) {
            let requests = step.keywords.iter().filter(|it| it.name == name);
            *is_asked = requests.map(asks).reduce(|a, b| a || b).unwrap_or(*is_asked);
        }
        if !is_asked.contains(&true) || step.general_procedure().is_none() {
            Printing::No
        } else if step.find(&PRINTS).or(step.find(&["MODELCHANGE"])).is_some() {
            Printing::Anew
        } else {
            Printing::AsBefore
        }
    });
    each.collect()
}
