//! Rules for which elements get which material.

use std::collections::{HashMap, HashSet};

use crate::formats::deck::findings::Report;
use crate::formats::deck::job::Job;
use crate::formats::deck::keyword::squeeze;
use crate::formats::deck::material::UserMaterial;
use crate::formats::deck::section::{self, Section};

/// Whether a name is that of a `*PARAMETER`, whose text is not known here.
fn is_parameter(name: &str) -> bool {
    name.starts_with('<')
}

pub fn named_materials_exist(job: &Job, report: &mut Report) {
    let names = job.deck.all("MATERIAL").filter_map(|it| it.parameter("NAME"));
    let defined: HashSet<_> = names.map(squeeze).collect();
    if job.deck.continues_a_job() || defined.iter().any(|name| is_parameter(name)) {
        return;
    }
    let with_prefix: HashMap<_, _> = job
        .materials
        .iter()
        .filter_map(|it| Some((it.name.rsplit_once('@')?.1, &it.name)))
        .collect();
    for section in &job.sections {
        let is_unknown = |name: &String| !defined.contains(name) && !is_parameter(name);
        for (name, place) in section.materials.iter().filter(|(name, _)| is_unknown(name)) {
            let whole = with_prefix.get(name.rsplit('@').next().unwrap_or(name));
            let remedy = whole.map_or(String::new(), |it| format!("; write its whole name, {it}"));
            let (set, problem) = (section.set, "which is not defined");
            report.error(
                place,
                format_args!("the section of {set} names the material {name}, {problem}{remedy}"),
            );
        }
    }
}

pub fn our_materials_have_elements(job: &Job, report: &mut Report) {
    let mut names = job.sections.iter().flat_map(|it| &it.materials);
    let has_no_model = job.mesh.blocks.is_empty() && job.sections.is_empty();
    if has_no_model || job.deck.continues_a_job() || names.any(|(name, _)| is_parameter(name)) {
        return;
    }
    let others = ["REBAR", "REBARLAYER", "UELPROPERTY", "CHANGESOLIDSECTION"];
    let others = others.iter().flat_map(|name| job.deck.all(name)).flat_map(section::materials);
    let used_otherwise: HashSet<_> = others.map(|(name, _)| name).collect();
    let mut keeps_elements = vec![!job.mesh.is_flat() || job.mesh.is_generated; job.sections.len()];
    for section in (0..job.mesh.elements.len()).filter_map(|element| job.section_at(element)) {
        keeps_elements[section] = true;
    }
    for (ours, sections) in job.materials.iter().zip(&job.sections_of) {
        let is_in_use = |&it: &usize| keeps_elements[it] && !job.sections[it].blocks.is_empty();
        let cause = match sections.first().map(|&first| &job.sections[first]) {
            _ if used_otherwise.contains(&squeeze(&ours.name)) => continue,
            None => "no section names it".into(),
            Some(_) if job.mesh.blocks.is_empty() || sections.iter().any(is_in_use) => continue,
            Some(Section { set, blocks, .. }) if blocks.is_empty() => {
                format!("its section's set {set} is empty or not defined")
            }
            Some(Section { set, .. }) => format!("later sections take all of {set} from it"),
        };
        report.warning(
            ours.place(),
            format_args!("no element has the material {}: {cause}", ours.name),
        );
    }
}

pub fn section_calls_its_material(
    _: &Job,
    ours: &UserMaterial,
    section: &Section,
    report: &mut Report,
) {
    let (keyword, set, name) = (section.keyword, section.set, &ours.name);
    let problem = if keyword.is_any(&["SHELLGENERALSECTION", "BEAMGENERALSECTION"]) {
        "a general section is not integrated during the job, and takes only elastic materials"
    } else if keyword.says("RESPONSE", "TRACTIONSEPARATION") {
        "the model would take separations for strains"
    } else {
        return;
    };
    report.error(&keyword.place, format_args!("{set} cannot have the material {name}: {problem}"));
}
