//! The rules for expansion, for heat, and for moduli that CalculiX interpolates in temperature.

use super::state::{declared, initial_states};
use crate::formats::deck::findings::Report;
use crate::formats::deck::job::{Job, Solver};
use crate::formats::deck::keyword::Keyword;
use crate::formats::deck::material::UserMaterial;
use crate::host::umat::state_for_interpolation;

pub fn expansion_counts_once(_: &Job, ours: &UserMaterial, report: &mut Report) {
    if let Some(keyword) = ours.option("EXPANSION").filter(|_| ours.material.expands()) {
        let problem = "its phases have their own `expansion`, so this *EXPANSION would count it \
            twice; remove it";
        report.error(&keyword.place, format_args!("material {}: {problem}", ours.name));
    }
}

pub fn heat_is_made_once(job: &Job, ours: &UserMaterial, report: &mut Report) {
    let prepared = ours.material.prepare();
    let Some(heat) = prepared.model.thermal().and_then(|it| it.settings().heat) else { return };
    let hosts_own = ours.option("INELASTICHEATFRACTION").filter(|_| job.solver != Solver::Standard);
    let problem = match (job.solver, hosts_own, heat.capacity) {
        (Solver::Calculix, _, None) => {
            "CalculiX takes no heat from a user material, so `heat` does nothing without a `capacity`"
        }
        (Solver::Explicit | Solver::Undecided, Some(_), Some(_)) => {
            "ABAQUS/Explicit makes heat of the dissipation by *INELASTIC HEAT FRACTION, and the \
             key `heat` adds it once more; remove one of them"
        }
        (Solver::Explicit | Solver::Undecided, Some(_), None) => {
            "ABAQUS/Explicit makes heat of the dissipation by *INELASTIC HEAT FRACTION alone, and \
             passes over the fraction of the key `heat`; remove the key"
        }
        (Solver::Explicit, None, None) => {
            "ABAQUS/Explicit takes no RPL, so `heat` does nothing without a `capacity`; use \
             *INELASTIC HEAT FRACTION in its place"
        }
        _ => return,
    };
    let place = &hosts_own.unwrap_or(ours.card).place;
    report.warning(place, format_args!("material {}: {problem}", ours.name));
}

/// CalculiX gives every material as many state variables as the largest `*DEPVAR` has.
pub fn stress_can_follow_the_sets(job: &Job, report: &mut Report) {
    let room = job.deck.all("DEPVAR").filter_map(|it| declared(job, it)).max().unwrap_or(0);
    let interpolated: Vec<_> = job.materials.iter().filter(|it| !it.further.is_empty()).collect();
    let given =
        job.deck.initial("SOLUTION").filter(|it| !it.has("USER") && !interpolated.is_empty());
    // Another rule reports what is wrong with their lines.
    let states = given.flat_map(|it| initial_states(job, it, room, &mut Report::default()));
    let states: Vec<_> = states.map(|(_, state)| state).collect();
    for ours in interpolated {
        let (needed, moduli) = state_for_interpolation(&ours.material);
        let (name, place) = (&ours.name, &ours.option("DEPVAR").unwrap_or(ours.card).place);
        if ours.material.is_thermal() {
            let problem = "has PROPS version 2 or 4, which holds its own tables against temperature, so it \
                takes only one set of constants";
            report.error(&ours.card.place, format_args!("material {name} {problem}"));
            continue;
        }
        if ours.further.iter().all(|it| state_for_interpolation(it).1 == moduli) {
            continue;
        }
        let spare = needed - moduli.len() - 1..needed;
        let is_taken =
            |state: &Vec<f64>| state.iter().take(spare.end).skip(spare.start).any(|&it| it != 0.0);
        let remedy = if room < needed {
            format!("*DEPVAR is at least {needed}; raise it")
        } else if states.iter().any(is_taken) {
            format!(
                "the state variables {} to {needed} start at 0; mend TYPE=SOLUTION",
                spare.start + 1
            )
        } else {
            continue;
        };
        let problem = format_args!(
            "material {name}: its moduli change with temperature, and the stress can follow them \
             only if {remedy}, or give the moduli as tables in a material file"
        );
        report.error(place, problem);
    }
}

/// CalculiX tells a virgin point only the job's initial temperature.
pub fn added_elements_do_not_expand(job: &Job, report: &mut Report) {
    let adds = |it: &&Keyword| it.adds_elements_free_of_strain();
    let Some(change) = job.deck.all("MODELCHANGE").find(adds) else { return };
    for ours in job.materials_in_use().filter(|it| it.material.expands()) {
        let problem = format_args!(
            "if these elements have material {}, its phases expand from the job's initial \
             temperature, and not from that at which they are added",
            ours.name
        );
        report.warning(&change.place, problem);
    }
}
