//! A deck with its names followed: from each section to its elements and its materials.

use std::collections::{BTreeSet, HashMap};

use super::element::ElementType;
use super::findings::Report;
use super::host::Host;
use super::keyword::squeeze;
use super::material::{self, UserMaterial};
use super::mesh::{Mesh, WHOLE};
use super::number::Parameters;
use super::read::Deck;
use super::section::{self, Section};
use super::step::{self, Step};

/// The program that will run a job.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Solver {
    Standard,
    Explicit,
    /// Either of the two: a deck without steps does not tell.
    Undecided,
    Calculix,
}

pub struct Job<'d> {
    pub deck: &'d Deck,
    pub solver: Solver,
    pub parameters: Parameters<'d>,
    pub mesh: Mesh<'d>,
    pub sections: Vec<Section<'d>>,
    pub steps: Vec<Step<'d>>,
    pub materials: Vec<UserMaterial<'d>>,
    /// For each of `materials`, the indices of the sections that name it.
    pub sections_of: Vec<Vec<usize>>,
    by_name: HashMap<String, usize>,
    owners: Vec<Option<u32>>,
}

impl<'d> Job<'d> {
    /// `report` gets the reason for each of our materials that cannot be read.
    pub fn of(deck: &'d Deck, report: &mut Report) -> Self {
        let (parameters, mesh, steps) = (Parameters::of(deck), Mesh::of(deck), step::read(deck));
        let solver = match deck.host {
            Host::Calculix => Solver::Calculix,
            Host::Abaqus if steps.is_empty() => Solver::Undecided,
            Host::Abaqus if steps.iter().any(Step::is_explicit) => Solver::Explicit,
            Host::Abaqus => Solver::Standard,
        };
        let materials = material::read(deck, &parameters, report);
        let by_name: HashMap<_, _> =
            materials.iter().map(|it| squeeze(&it.name)).zip(0..).collect();
        let (sections, owners) = section::read(deck, &mesh);
        let mut sections_of = vec![Vec::new(); materials.len()];
        for (index, section) in sections.iter().enumerate() {
            for &material in section.materials.iter().filter_map(|(name, _)| by_name.get(name)) {
                if sections_of[material].last() != Some(&index) {
                    sections_of[material].push(index);
                }
            }
        }
        Self {
            deck,
            solver,
            parameters,
            mesh,
            sections,
            steps,
            materials,
            sections_of,
            by_name,
            owners,
        }
    }

    /// Our materials, but for those that the deck's sections leave out.
    pub fn materials_in_use(&self) -> impl Iterator<Item = &UserMaterial<'d>> {
        let all = self.materials.iter().zip(&self.sections_of);
        all.filter(|(_, named)| self.sections.is_empty() || !named.is_empty()).map(|(it, _)| it)
    }

    /// Each of our materials, with each section that names it.
    pub fn assignments(&self) -> impl Iterator<Item = (&UserMaterial<'d>, &Section<'d>)> {
        let all = self.materials.iter().zip(&self.sections_of);
        all.flat_map(move |(ours, named)| named.iter().map(move |&it| (ours, &self.sections[it])))
    }

    /// The section of the element at an index of the mesh, by its own index.
    pub fn section_at(&self, element: usize) -> Option<usize> {
        self.owners[element].map(|section| section as usize)
    }

    /// The indices of our materials in a section.
    pub fn materials_of(&self, section: usize) -> impl Iterator<Item = usize> {
        self.layers_of(section).flatten()
    }

    /// For each layer of a section, the index of its material if that is one of ours.
    pub fn layers_of(&self, section: usize) -> impl Iterator<Item = Option<usize>> {
        self.sections[section].materials.iter().map(|it| self.by_name.get(&it.0).copied())
    }

    /// The indices of our materials in the elements that a number or a set's name stands for.
    pub fn materials_at(&self, field: &str) -> BTreeSet<usize> {
        let elements = self.mesh.find(WHOLE, field).into_iter();
        let sections: BTreeSet<_> = elements.filter_map(|it| self.section_at(it)).collect();
        sections.into_iter().flat_map(|it| self.materials_of(it)).collect()
    }

    pub fn element_types(&self, section: &Section) -> impl Iterator<Item = &ElementType> {
        section.blocks.iter().map(|&block| &self.mesh.blocks[block].kind)
    }
}
