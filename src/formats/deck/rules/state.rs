//! Rules for the state variables: their number, their initial values, deletion and import.

use std::collections::{BTreeSet, HashMap};

use crate::formats::deck::deletion::objection;
use crate::formats::deck::findings::Report;
use crate::formats::deck::host::PER_LINE;
use crate::formats::deck::job::{Job, Solver};
use crate::formats::deck::keyword::{Data, Keyword, squeeze};
use crate::formats::deck::material::UserMaterial;
use crate::formats::deck::section::Section;

/// The initial conditions that set the state of ABAQUS's own laws, and whether they list elements.
const OF_BUILT_IN_LAWS: [(&str, bool); 4] = [
    ("HARDENING", true),
    ("PLASTIC STRAIN", true),
    ("DAMAGE INITIATION", true),
    ("RELATIVE DENSITY", false),
];
/// Far more state variables than any host could store at every point.
const MAX_DEPVAR: usize = 100_000;

/// The count of state variables that a `*DEPVAR` gives.
pub fn declared(job: &Job, depvar: &Keyword) -> Option<usize> {
    job.parameters.count(depvar.data().next()?.field(0)).filter(|&count| count <= MAX_DEPVAR)
}

pub fn depvar_has_room(job: &Job, ours: &UserMaterial, report: &mut Report) {
    let for_deletion = ours.deletion.map_or(0, |it| it.flag + 1);
    let (name, needed) = (&ours.name, ours.material.prepare().state_len.max(for_deletion));
    let Some(depvar) = ours.option("DEPVAR") else {
        return report.error(
            ours.place(),
            format_args!("material {name} has no *DEPVAR; it needs {needed}"),
        );
    };
    let problem = match declared(job, depvar) {
        Some(given) if given >= needed => return,
        Some(given) => format!("is {given}, but must be at least {needed}"),
        None => format!("must be a whole number from {needed} to {MAX_DEPVAR}"),
    };
    let place = depvar.data().next().map_or(depvar.place.clone(), Data::place);
    report.error(&place, format_args!("material {name}: *DEPVAR {problem}"));
}

pub fn deletion_flag_is_sound(job: &Job, ours: &UserMaterial, report: &mut Report) {
    let Some(depvar) = ours.option("DEPVAR") else { return };
    let flag = depvar.parameter("DELETE").map(|it| job.parameters.count(it).unwrap_or(0));
    let (name, place) = (&ours.name, &depvar.place);
    let problem = match (ours.deletion, flag) {
        (Some(_), _) if matches!(job.solver, Solver::Standard | Solver::Calculix) => {
            let problem = "has a rule for deletion, which only ABAQUS/Explicit applies";
            return report.warning(&ours.card.place, format_args!("material {name} {problem}"));
        }
        (Some(rule), _) if flag != Some(rule.flag + 1) => {
            let flag = rule.flag + 1;
            Some(format!(
                "its constants set variable {flag} for deletion; write *DEPVAR, DELETE={flag}"
            ))
        }
        (Some(rule), _) => objection(&rule, &ours.material),
        (None, Some(flag)) if job.solver != Solver::Calculix => {
            let (own, count) = (ours.material.prepare().state_names(), declared(job, depvar));
            if flag == 0 || count.is_some_and(|count| flag > count) {
                Some(format!(
                    "DELETE must name a variable after its own {}, and within *DEPVAR's count",
                    own.len()
                ))
            } else if let Some(variable) = own.get(flag - 1) {
                Some(format!(
                    "DELETE={flag} names its own variable {variable}, and ABAQUS deletes a point \
                     where that is 0; `phasemat card` can add a flag and a limit"
                ))
            } else {
                let note = "has no rule for deletion, so another routine must set the DELETE flag";
                return report.note(place, format_args!("material {name} {note}"));
            }
        }
        (None, _) => None,
    };
    if let Some(problem) = problem {
        report.error(place, format_args!("material {name}: {problem}"));
    }
}

pub fn initial_state_is_possible(job: &Job, report: &mut Report) {
    let count = job.deck.all("DEPVAR").filter_map(|it| declared(job, it)).max().unwrap_or(0);
    let prepared: Vec<_> = job.materials.iter().map(|it| it.material.prepare()).collect();
    let mut materials_at = HashMap::new();
    for keyword in job.deck.initial("SOLUTION").filter(|it| !it.has("USER")) {
        for (line, mut state) in initial_states(job, keyword, count, report) {
            let field = line.field(0);
            let materials = materials_at.entry(field).or_insert_with(|| job.materials_at(field));
            for &index in &*materials {
                let material = &prepared[index];
                state.resize(state.len().max(material.state_len), 0.0);
                if let Some(fault) = material.diagnose(&state[..material.state_len]) {
                    let name = &job.materials[index].name;
                    let message =
                        format_args!("material {name} will refuse this initial state: {fault}");
                    report.warning(&line.place(), message);
                }
            }
        }
    }
}

/// A user material starts from its stress and its state variables alone.
pub fn initial_conditions_reach_the_material(job: &Job, report: &mut Report) {
    let is_all_ours = (0..job.sections.len()).all(|it| job.layers_of(it).all(|it| it.is_some()));
    for keyword in job.deck.all("INITIALCONDITIONS").filter(|it| !it.has("REBAR")) {
        let known = OF_BUILT_IN_LAWS.iter().find(|it| keyword.says("TYPE", &squeeze(it.0)));
        let Some(&(kind, lists_elements)) = known else { continue };
        // CalculiX takes this strain off the one that it passes to the material.
        if kind == "PLASTIC STRAIN" && job.solver == Solver::Calculix {
            continue;
        }
        let reached: Vec<_> = if lists_elements && !keyword.has("USER") {
            // Each further back stress has a line without an element.
            let count = keyword.parameter("NUMBERBACKSTRESSES");
            let lines = count.and_then(|it| job.parameters.count(it)).unwrap_or(1).max(1);
            let fields: BTreeSet<_> = keyword.data().step_by(lines).map(|it| it.field(0)).collect();
            let indices: BTreeSet<_> = fields.iter().flat_map(|it| job.materials_at(it)).collect();
            indices.into_iter().map(|index| &job.materials[index]).collect()
        } else {
            job.materials_in_use().filter(|_| is_all_ours).collect()
        };
        for ours in reached {
            let message = format_args!(
                "material {} gets nothing of TYPE={kind}, which is for the host's own laws, and \
                 starts virgin; give its state variables with TYPE=SOLUTION",
                ours.name
            );
            report.warning(&keyword.place, message);
        }
    }
}

/// The first line and the values of each state. It begins with its elements and, in CalculiX, its
/// point, and goes on over as many lines as the deck's largest `*DEPVAR` needs.
pub(super) fn initial_states<'d>(
    job: &Job,
    keyword: &'d Keyword,
    count: usize,
    report: &mut Report,
) -> Vec<(Data<'d>, Vec<f64>)> {
    let calculix = job.solver == Solver::Calculix;
    let labels = 1 + usize::from(calculix);
    let due = (labels + count).div_ceil(PER_LINE);
    let (mut lines, mut states) = (keyword.data().peekable(), Vec::new());
    while let Some(first) = lines.next() {
        let mut rows = vec![first];
        // ABAQUS lets lines of zeros be blank, so a label may follow any short line.
        while let Some(next) = lines.next_if(|next| {
            let is_label =
                |it: &str| it.parse::<u32>().is_ok() || job.parameters.number(it).is_err();
            let is_full = rows[rows.len() - 1].fields().count() == PER_LINE;
            rows.len() < due && (calculix || is_full || !is_label(next.field(0)))
        }) {
            rows.push(next);
        }
        if calculix && (rows.len() < due || first.field(0).parse::<u32>().is_err()) {
            let problem = format_args!(
                "CalculiX reads {due} lines for each point: its element, its number and 6 values, \
                 then 8 to a line up to the deck's largest *DEPVAR, {count}"
            );
            report.error(&first.place(), problem);
            break;
        }
        let padded = rows.iter().flat_map(|row| row.fields().chain([""; PER_LINE]).take(PER_LINE));
        let values = padded.skip(labels).map(|field| job.parameters.number(field));
        states.extend(values.collect::<Result<_, _>>().map(|values| (first, values)));
    }
    states
}

/// ABAQUS turns the stress that it imports into the other solver's frame, but copies the state.
pub fn imported_tensors_keep_their_frame(job: &Job, report: &mut Report) {
    let Some(import) = job.deck.all("IMPORT").find(|it| it.switch("STATE") != Some(false)) else {
        return;
    };
    let turns_its_axes = |section: &Section| {
        section.keyword.has("ORIENTATION")
            || section.keyword.is_any(&["SHELLSECTION", "MEMBRANESECTION"])
    };
    let risk = "between ABAQUS/Explicit and ABAQUS/Standard, stored tensors arrive in the wrong \
        frame wherever the material has turned, except in shells, membranes and solids with an \
        *ORIENTATION";
    if job.materials.is_empty() {
        let message =
            format_args!("if the imported job has PROPELLANT, DIV or MRP: in an *IMPORT {risk}");
        report.warning(&import.place, message);
    }
    for (ours, sections) in job.materials.iter().zip(&job.sections_of) {
        let is_safe =
            !sections.is_empty() && sections.iter().all(|&it| turns_its_axes(&job.sections[it]));
        if !is_safe && !ours.material.prepare().turning.is_empty() {
            let message =
                format_args!("material {} stores tensors; in an *IMPORT {risk}", ours.name);
            report.warning(&import.place, message);
        }
    }
}
