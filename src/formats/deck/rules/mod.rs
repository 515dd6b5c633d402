//! The rules for a deck. A new one is a function in the file of its topic, and a row here.

mod assignment;
mod calculix;
mod cards;
mod elements;
mod heat;
mod state;
mod steps;
mod temperature;

use super::findings::Report;
use super::job::Job;
use super::job::Solver::{self, Calculix, Explicit, Standard, Undecided};
use super::material::UserMaterial;
use super::section::Section;
pub(super) use state::declared;

/// What a rule looks at. One that runs for each material must not walk the deck, or the time would
/// grow with the square of its size.
enum Rule {
    /// Any deck, even one without a material of ours.
    AnyJob(fn(&Job, &mut Report)),
    /// A deck with a material of ours.
    OurJob(fn(&Job, &mut Report)),
    /// Each of our materials.
    EachMaterial(fn(&Job, &UserMaterial, &mut Report)),
    /// Each of our materials, with each section that names it.
    EachSection(fn(&Job, &UserMaterial, &Section, &mut Report)),
}
use Rule::{AnyJob, EachMaterial, EachSection, OurJob};

const ALL: &[Solver] = &[Standard, Explicit, Undecided, Calculix];
const ABAQUS: &[Solver] = &[Standard, Explicit, Undecided];

const RULES: &[(&[Solver], Rule)] = &[
    (ALL, AnyJob(cards::files_are_not_in_utf16)),
    (ALL, OurJob(cards::names_are_unique)),
    (ALL, EachMaterial(cards::no_other_law_is_left)),
    (ALL, EachMaterial(cards::no_option_of_another_law_is_left)),
    (ALL, EachMaterial(cards::model_has_no_warning)),
    (ABAQUS, EachMaterial(cards::cae_takes_the_name)),
    (ABAQUS, EachMaterial(cards::no_option_asks_for_more_than_we_give)),
    (&[Standard, Undecided], EachMaterial(cards::unsymmetric_tangent_is_declared)),
    (&[Explicit], EachMaterial(cards::card_suits_explicit)),
    (ALL, OurJob(assignment::named_materials_exist)),
    (ALL, OurJob(assignment::our_materials_have_elements)),
    (ABAQUS, EachSection(assignment::section_calls_its_material)),
    (&[Explicit], EachSection(elements::name_has_the_word_for_its_elements)),
    (&[Standard], EachSection(elements::hourglass_stiffness_is_given)),
    (&[Standard, Explicit], EachSection(elements::transverse_shear_stiffness_is_given)),
    (&[Standard], OurJob(elements::sheets_thin_as_the_material_does)),
    (&[Calculix], OurJob(elements::elements_do_not_lock)),
    (&[Calculix], OurJob(elements::hourglass_control_does_not_decide)),
    (&[Calculix], EachSection(elements::shells_and_beams_bend_plastically)),
    (ALL, EachMaterial(state::depvar_has_room)),
    (ALL, EachMaterial(state::deletion_flag_is_sound)),
    (ALL, OurJob(state::initial_state_is_possible)),
    (ALL, OurJob(state::initial_conditions_reach_the_material)),
    (ABAQUS, AnyJob(state::imported_tensors_keep_their_frame)),
    (&[Standard, Calculix], OurJob(steps::increments_can_be_cut)),
    (&[Standard], OurJob(steps::viscous_increments_can_be_cut)),
    (&[Standard], OurJob(steps::steady_state_gets_no_loss_modulus)),
    (ALL, OurJob(temperature::deck_gives_the_temperature_on_the_cards_scale)),
    (ALL, EachMaterial(heat::expansion_counts_once)),
    (ALL, EachMaterial(heat::heat_is_made_once)),
    (&[Calculix], OurJob(heat::stress_can_follow_the_sets)),
    (&[Calculix], OurJob(heat::added_elements_do_not_expand)),
    (&[Calculix], EachMaterial(calculix::name_loads_the_library)),
    (&[Calculix], EachMaterial(calculix::card_fits)),
    (&[Calculix], OurJob(calculix::name_matches_nlgeom)),
    (&[Calculix], OurJob(calculix::no_step_crashes)),
    (&[Calculix], OurJob(calculix::initial_strains_are_kept)),
];

pub fn apply(job: &Job, report: &mut Report) {
    for (_, rule) in RULES.iter().filter(|(solvers, _)| solvers.contains(&job.solver)) {
        match *rule {
            OurJob(_) if job.materials.is_empty() => {}
            AnyJob(check) | OurJob(check) => check(job, report),
            EachMaterial(check) => job.materials.iter().for_each(|it| check(job, it, report)),
            EachSection(check) => {
                job.assignments().for_each(|(it, section)| check(job, it, section, report));
            }
        }
    }
}
