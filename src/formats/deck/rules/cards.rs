//! Rules for a material's own lines.

use std::collections::HashSet;

use crate::formats::deck::findings::Report;
use crate::formats::deck::host::cae_objection;
use crate::formats::deck::job::{Job, Solver};
use crate::formats::deck::material::{UserMaterial, is_card, name_of};
use crate::formats::deck::spelling::{EXTENSIONS, LAWS};

pub fn files_are_not_in_utf16(job: &Job, report: &mut Report) {
    for place in &job.deck.wide_files {
        report
            .warning(place, "this file is in UTF-16, which solvers do not read; save it as UTF-8");
    }
}

pub fn names_are_unique(job: &Job, report: &mut Report) {
    let ours: HashSet<_> = job.materials.iter().map(|it| &it.name).collect();
    let mut seen = HashSet::new();
    for keyword in job.deck.all("MATERIAL") {
        let name = name_of(keyword, job.deck.host).unwrap_or_default();
        if ours.contains(&name) && !seen.insert(name.clone()) {
            report
                .error(&keyword.place, format_args!("a material named {name} is already defined"));
        }
    }
}

/// CalculiX takes the last law of a material, without a word.
pub fn no_other_law_is_left(_: &Job, ours: &UserMaterial, report: &mut Report) {
    for law in ours.keywords.iter().filter(|it| !std::ptr::eq(*it, ours.card)) {
        if is_card(law) || LAWS.split(' ').any(|name| name == law.name) {
            let (name, law_name) = (&ours.name, &law.spelling);
            let problem = "beside its *USER MATERIAL, and only one of them can hold; remove it";
            report
                .error(&law.place, format_args!("material {name} has this *{law_name} {problem}"));
        }
    }
}

pub fn no_option_of_another_law_is_left(job: &Job, ours: &UserMaterial, report: &mut Report) {
    // The cracks of XFEM take their criteria from any material.
    let is_for_cracks = |name: &str| name.starts_with("DAMAGE") && job.deck.has("ENRICHMENT");
    for option in ours.keywords.iter().filter(|it| !is_for_cracks(&it.name)) {
        let is_listed = |options: &str| options.split(' ').any(|name| name == option.name);
        if let Some((effect, _)) = EXTENSIONS.iter().find(|(_, options)| is_listed(options)) {
            let message = format_args!(
                "material {} gets no {effect} from this *{}, which extends only the host's own \
                 laws; remove it",
                ours.name, option.spelling
            );
            report.warning(&option.place, message);
        }
    }
}

pub fn model_has_no_warning(_: &Job, ours: &UserMaterial, report: &mut Report) {
    for warning in ours.material.warnings() {
        report.warning(&ours.card.place, format_args!("material {}: {warning}", ours.name));
    }
}

pub fn cae_takes_the_name(_: &Job, ours: &UserMaterial, report: &mut Report) {
    if let Some(objection) = cae_objection(&ours.name) {
        report.note(ours.place(), objection);
    }
}

pub fn no_option_asks_for_more_than_we_give(_: &Job, ours: &UserMaterial, report: &mut Report) {
    let card = ours.card;
    if card.has("HYBRIDFORMULATION") && !card.says("HYBRIDFORMULATION", "INCREMENTAL") {
        let problem =
            "this library fills only what HYBRID FORMULATION=INCREMENTAL, the default, needs";
        report.error(&card.place, problem);
    }
    if card.has("EFFMOD") {
        let problem = "this library does not set the moduli that EFFMOD asks for; remove it, and \
            ABAQUS takes the elastic ones from the data check";
        report.error(&card.place, problem);
    }
}

pub fn unsymmetric_tangent_is_declared(job: &Job, ours: &UserMaterial, report: &mut Report) {
    if ours.card.switch("UNSYMM") == Some(true) || ours.material.prepare().model.traits().symmetric
    {
        return;
    }
    let problem = "this material's tangent is not symmetric; without UNSYMM on this line, \
        ABAQUS/Standard converges slowly or not at all";
    let may_be_explicit = ours.option("DENSITY").is_some() || ours.deletion.is_some();
    if job.solver == Solver::Undecided && may_be_explicit {
        report.note(&ours.card.place, problem);
    } else {
        report.warning(&ours.card.place, problem);
    }
}

pub fn card_suits_explicit(_: &Job, ours: &UserMaterial, report: &mut Report) {
    if ours.option("DENSITY").is_none() {
        report.error(ours.place(), "ABAQUS/Explicit needs a *DENSITY for this material");
    }
    if ours.card.has("UNSYMM") {
        report.warning(&ours.card.place, "UNSYMM is only for ABAQUS/Standard; remove it");
    }
}
