//! The traps that CalculiX sets for a user material, even as `build-ccx` has mended it. Most give
//! wrong numbers without a word.

use crate::formats::deck::findings::Report;
use crate::formats::deck::host::{CALCULIX_CONSTANTS, NAME_LENGTH};
use crate::formats::deck::job::Job;
use crate::formats::deck::keyword::{Keyword, squeeze};
use crate::formats::deck::material::UserMaterial;
use crate::formats::deck::read::without_sample_prefix;
use crate::formats::deck::step::{MODAL, Step};
use crate::host::calculix::Interface;

/// The kinds of output request. Each holds until a later step makes one of its kind.
const REQUESTS: [&[&str]; 4] =
    [&["ELPRINT"], &["NODEPRINT"], &["ELFILE", "ELEMENTOUTPUT"], &["NODEFILE", "NODEOUTPUT"]];
/// The results for which a modal step calls the material.
const FROM_STRESSES: [&str; 10] =
    ["S", "E", "RF", "PEEQ", "ENER", "SDV", "ZZS", "ERR", "PHS", "MAXS"];

pub fn name_loads_the_library(_: &Job, ours: &UserMaterial, report: &mut Report) {
    let name = &ours.name;
    let (interface, own) = Interface::split(name.as_bytes());
    let own = String::from_utf8_lossy(own);
    let problem = match interface.map(Interface::prefix) {
        None => {
            let (small, finite) =
                (Interface::SmallStrain.prefix(), Interface::FiniteStrain.prefix());
            let own = without_sample_prefix(&own);
            format!(
                "this name would call a sample material of CalculiX's own, and not phasemat; \
                 write {small}{own}, or {finite}{own} under NLGEOM"
            )
        }
        Some(prefix) => match name.starts_with(&prefix.replace("_UMAT", "")) {
            true if own.contains('_') => format!(
                "CalculiX takes the _ in {own} for the start of a function's name; write \
                 {prefix}{own}"
            ),
            false if !name.starts_with(prefix) => {
                format!("CalculiX would not find this library under that name; write {prefix}{own}")
            }
            _ if name.len() > NAME_LENGTH => {
                format!("the name is longer than {NAME_LENGTH} characters")
            }
            _ => return,
        },
    };
    report.error(ours.place(), problem);
}

pub fn card_fits(_: &Job, ours: &UserMaterial, report: &mut Report) {
    let place = &ours.card.place;
    if ours.material.props().len() > CALCULIX_CONSTANTS {
        let problem = format_args!(
            "CalculiX takes at most {CALCULIX_CONSTANTS} constants; shorten the tables"
        );
        report.error(place, problem);
    }
    if ours.card.has("UNSYMM") {
        report.note(place, "CalculiX ignores UNSYMM, and uses the symmetric part of the tangent");
    }
}

pub fn name_matches_nlgeom(job: &Job, report: &mut Report) {
    let (small, finite) = (Interface::SmallStrain, Interface::FiniteStrain);
    for (nlgeom, has, needed, wrong) in
        [(true, "has", finite, small), (false, "has no", small, finite)]
    {
        let mut names = job.materials_in_use().map(|it| &it.name);
        let Some(name) = names.find(|it| Interface::split(it.as_bytes()).0 == Some(wrong)) else {
            continue;
        };
        for step in
            job.steps.iter().filter(|it| it.nlgeom == nlgeom && it.general_procedure().is_some())
        {
            let prefix = needed.prefix();
            let problem =
                format_args!("this step {has} NLGEOM, so the name {name} must begin with {prefix}");
            report.error(&step.keywords[0].place, problem);
        }
    }
}

/// Its linear solvers call a user material without the old stress, strain and state.
pub fn no_step_crashes(job: &Job, report: &mut Report) {
    if job.materials_in_use().next().is_none() {
        return;
    }
    let mut needs_stresses = [false; REQUESTS.len()];
    for step in &job.steps {
        for (needs, names) in needs_stresses.iter_mut().zip(REQUESTS) {
            if step.find(names).is_some() {
                *needs = step.keywords.iter().any(|it| it.is_any(names) && asks_for_stresses(it));
            }
        }
        if let Some((procedure, what)) = crashing_procedure(step, needs_stresses.contains(&true)) {
            report.error(
                &procedure.place,
                format_args!("with a user material, CalculiX crashes in {what}"),
            );
        }
    }
}

fn asks_for_stresses(request: &Keyword) -> bool {
    request.data().flat_map(|it| it.fields()).any(|it| FROM_STRESSES.contains(&&*squeeze(it)))
}

fn crashing_procedure<'d>(
    step: &Step<'d>,
    needs_stresses: bool,
) -> Option<(&'d Keyword, &'static str)> {
    let linear = if step.is_perturbation {
        "a *STATIC step with PERTURBATION"
    } else {
        "the linear *STATIC or *VISCO step that follows modes; begin it with *STEP, NLGEOM, or for \
         small strains with *STEP, NLGEOM, NLGEOM=NO"
    };
    let modal = "*MODAL DYNAMIC and *STEADY STATE DYNAMICS if stresses, strains or reactions are \
        asked for, also by an earlier step; ask only for displacements";
    let crashes: [(&[&str], _, _); 3] = [
        (&["BUCKLE"], true, "a *BUCKLE step"),
        (&["STATIC", "VISCO"], !step.iterates, linear),
        (&MODAL, needs_stresses, modal),
    ];
    crashes
        .into_iter()
        .find_map(|(names, does, what)| Some((step.find(names).filter(|_| does)?, what)))
}

/// One array holds initial stresses or initial strains, and a perturbation step drops it.
pub fn initial_strains_are_kept(job: &Job, report: &mut Report) {
    let mut has_strains = job.deck.initial("PLASTICSTRAIN").next().is_some();
    let mut are_dropped = false;
    for step in &job.steps {
        are_dropped |= has_strains && step.is_perturbation;
        has_strains |= step.keywords.iter().any(Keyword::adds_elements_free_of_strain);
        if are_dropped && step.general_procedure().is_some() {
            let problem = "since the step with PERTURBATION, CalculiX has forgotten the strains of \
                TYPE=PLASTIC STRAIN and of elements added by *MODEL CHANGE; put that step last";
            report.error(&step.keywords[0].place, problem);
        }
    }
    for stresses in job.deck.initial("STRESS").filter(|_| has_strains) {
        let problem = "beside TYPE=PLASTIC STRAIN or a *MODEL CHANGE that adds elements free of \
            strain, CalculiX takes these initial stresses for strains";
        report.error(&stresses.place, problem);
    }
}
