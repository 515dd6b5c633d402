//! What a deck holds of ours, and what is wrong with it.

use std::path::Path;

use anyhow::Result;

use super::findings::{Findings, Report};
use super::host::Host;
use super::job::Job;
use super::keyword::squeeze;
use super::read::Deck;
use super::{needs, rules};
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
    Ok(judge(Job::of(&deck, &mut report), report))
}

/// The same for CalculiX, with the names of the features that the job needs of it.
pub fn explain_with_needs(path: &Path) -> Result<(Explanation, Vec<&'static str>)> {
    let (deck, mut report) = (Deck::read(path, Some(Host::Calculix))?, Report::default());
    let job = Job::of(&deck, &mut report);
    let needs = needs::of(&job, path)?;
    Ok((judge(job, report), needs))
}

fn judge(job: Job, mut report: Report) -> Explanation {
    rules::apply(&job, &mut report);
    let materials = job.materials.into_iter();
    let named =
        materials.map(|it| Named { name: it.name, material: it.material, deletion: it.deletion });
    Explanation {
        materials: named.collect(),
        findings: report.finish(),
        continues_a_job: job.deck.continues_a_job(),
    }
}
