//! What a job needs of CalculiX, of the things that an unmended one gets wrong.
//! `scripts/calculix/trial` tries each, under the same name.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use anyhow::{Context, Result};

use super::job::Job;
use super::keyword::{Keyword, squeeze};
use super::rules::declared;
use crate::host::calculix::Interface;

/// The most constants, and the most initial state variables, that an unmended CalculiX reads.
const UNMENDED_CONSTANTS: usize = 21;
const UNMENDED_STATE: usize = 6;
/// The procedures that open by finding the acceleration.
const TRANSIENT: [&str; 3] =
    ["DYNAMIC", "COUPLEDTEMPERATURE-DISPLACEMENT", "UNCOUPLEDTEMPERATURE-DISPLACEMENT"];

/// The names of what the job needs: none, unless it loads this library. `restart-later` is what a
/// job needs that goes on from this one, and `fixed-increments` marks a step that cannot be cut. A restart's materials are in the .rin file beside `path`.
pub fn of(job: &Job, path: &Path) -> Result<Vec<&'static str>> {
    let deck = job.deck;
    let names = deck.all("MATERIAL").filter_map(|it| it.parameter("NAME"));
    let mut interfaces: Vec<_> = names.filter_map(|it| interface(squeeze(it).as_bytes())).collect();
    let (restarts, restart_file) = (deck.continues_a_job(), path.with_extension("rin"));
    if restarts && restart_file.is_file() {
        let found = interfaces_in(&restart_file);
        interfaces
            .extend(found.with_context(|| format!("cannot read {}", restart_file.display()))?);
    }
    if interfaces.is_empty() {
        return Ok(Vec::new());
    }
    let changes = || deck.all("MODELCHANGE").filter(|it| it.says("TYPE", "ELEMENT"));
    let frees_of_strain =
        |it: &Keyword| it.adds_elements_free_of_strain() || it.has("MECHSTRAINTORESIDUAL");
    let has_long_state = deck.all("DEPVAR").any(|it| declared(job, it) > Some(UNMENDED_STATE));
    let materials = || job.materials.iter().map(|it| &it.material);
    let needs = [
        ("loading", true),
        ("nlgeom", interfaces.contains(&Interface::FiniteStrain)),
        ("orientation", has_local_axes_under_nlgeom(job)),
        ("fixed-increments", job.steps.iter().any(|it| it.is_direct() || it.is_explicit())),
        ("restart", restarts),
        ("restart-later", deck.all("RESTART").any(|it| !it.has("READ"))),
        ("explicit", deck.keywords.iter().any(|it| is_transient(it) && it.has("EXPLICIT"))),
        ("dynamic", has_transient_step_with_a_past(job)),
        ("strain-free", changes().any(frees_of_strain)),
        ("with-strain", changes().any(|it| it.says("ADD", "WITHSTRAIN"))),
        ("initial-strain", deck.initial("PLASTICSTRAIN").next().is_some()),
        ("initial-state", has_long_state && deck.initial("SOLUTION").any(|it| !it.has("USER"))),
        ("expansion", materials().any(|it| it.is_thermal() && it.model().name == "mrp")),
        ("constants", materials().any(|it| it.props().len() > UNMENDED_CONSTANTS)),
    ];
    Ok(needs.into_iter().filter_map(|(name, is_needed)| is_needed.then_some(name)).collect())
}

/// The interface through which a name that begins so loads this library.
fn interface(name: &[u8]) -> Option<Interface> {
    let mut interfaces = [Interface::SmallStrain, Interface::FiniteStrain].into_iter();
    interfaces.find(|it| name.starts_with(it.prefix().trim_end_matches("_UMAT@").as_bytes()))
}

/// Searches a binary restart file, which may be larger than the memory, for our materials' names.
fn interfaces_in(path: &Path) -> io::Result<Vec<Interface>> {
    let (mut reader, mut found) = (BufReader::new(File::open(path)?), Vec::new());
    while reader.skip_until(b'@')? > 0 {
        let mut name = vec![b'@'];
        let length = Interface::FiniteStrain.prefix().len() as u64;
        let taken = reader.by_ref().take(length).read_to_end(&mut name)?;
        found.extend(interface(&name).filter(|it| !found.contains(it)));
        reader.seek_relative(-(taken as i64))?;
    }
    Ok(found)
}

fn has_local_axes_under_nlgeom(job: &Job) -> bool {
    job.assignments().any(|(ours, section)| {
        let in_layers = section.keyword.has("COMPOSITE") && job.deck.has("ORIENTATION");
        interface(ours.name.as_bytes()) == Some(Interface::FiniteStrain)
            && (section.keyword.has("ORIENTATION") || in_layers)
    })
}

fn is_transient(keyword: &Keyword) -> bool {
    keyword.is_any(&TRANSIENT) && !keyword.has("STEADYSTATE")
}

/// Whether such a step follows another, or starts from a stress or with face-to-face contact.
fn has_transient_step_with_a_past(job: &Job) -> bool {
    let deck = job.deck;
    let starts_with_a_past = deck.continues_a_job()
        || deck.initial("STRESS").next().is_some()
        || deck.all("CONTACTPAIR").any(|it| it.says("TYPE", "SURFACETOSURFACE"));
    let later_steps = job.steps.iter().skip(usize::from(!starts_with_a_past));
    later_steps.flat_map(|step| step.keywords).any(is_transient)
}
