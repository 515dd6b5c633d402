//! Rules for what each type of element needs.

use crate::formats::deck::card::explicit_objection;
use crate::formats::deck::element::Family;
use crate::formats::deck::findings::Report;
use crate::formats::deck::job::{Job, Solver};
use crate::formats::deck::keyword::Keyword;
use crate::formats::deck::material::UserMaterial;
use crate::formats::deck::mesh::Block;
use crate::formats::deck::section::Section;
use crate::material::Material;

const LOCKING: [&str; 8] = ["C3D4", "C3D6", "C3D8", "C3D20", "CAX3", "CAX4", "CPE3", "CPE4"];
const ONE_POINT: [&str; 4] = ["C3D8R", "CAX4R", "CPE4R", "CPS4R"];

pub fn name_has_the_word_for_its_elements(
    job: &Job,
    ours: &UserMaterial,
    section: &Section,
    report: &mut Report,
) {
    for objection in job.element_types(section).filter_map(|it| explicit_objection(&ours.name, it))
    {
        report.error(
            &section.keyword.place,
            format_args!("the section of {}: {objection}", section.set),
        );
    }
}

/// Whether one of a keyword's first values is set. An empty or zero one asks for the default.
fn sets_any(job: &Job, keyword: Option<&Keyword>, first: usize) -> bool {
    let line = keyword.and_then(|it| it.data().next());
    line.is_some_and(|it| it.fields().take(first).any(|it| job.parameters.number(it) != Ok(0.0)))
}

fn report_missing(section: &Section, kind: &str, remedy: &str, report: &mut Report) {
    let (set, cause) = (section.set, "which ABAQUS cannot derive for a user material");
    let message = format_args!(
        "the {kind} elements of {set} need {remedy}, {cause}; `phasemat card` can print it"
    );
    report.warning(&section.keyword.place, message);
}

pub fn hourglass_stiffness_is_given(
    job: &Job,
    _: &UserMaterial,
    section: &Section,
    report: &mut Report,
) {
    if let Some(kind) = job.element_types(section).find(|it| it.has_hourglass_modes())
        && !section.has_enhanced_hourglass_control
        && !sets_any(job, section.option("HOURGLASSSTIFFNESS"), 1)
    {
        let remedy = "enhanced hourglass control or, after this section, a *HOURGLASS STIFFNESS";
        report_missing(section, &kind.name, remedy, report);
    }
}

pub fn transverse_shear_stiffness_is_given(
    job: &Job,
    ours: &UserMaterial,
    section: &Section,
    report: &mut Report,
) {
    const KEYWORD: &str = "TRANSVERSESHEARSTIFFNESS";
    // Newer releases also take the moduli as an option of the material.
    let own = ours.keywords.iter().take_while(|it| !it.name.ends_with("SECTION"));
    let mut kinds = job.element_types(section).filter(|it| it.shears_transversely());
    if let Some(kind) =
        kinds.find(|it| job.solver == Solver::Standard || it.family == Family::Shell)
        && !sets_any(job, section.option(KEYWORD), 2)
        && !sets_any(job, own.into_iter().find(|it| it.name == KEYWORD), 2)
    {
        report_missing(
            section,
            &kind.name,
            "after this section a *TRANSVERSE SHEAR STIFFNESS",
            report,
        );
    }
}

/// Whether a material has voids, as a state variable or as a phase without stiffness.
fn swells(material: &Material) -> bool {
    let mut has_voids = material.prepare().state_names().iter().any(|name| name == "POROSITY");
    material.table().for_all_keys(&mut |table, key| {
        has_voids |= key.name == "young" && table.number("young") == 0.0;
    });
    has_voids
}

/// The thickness changes only under NLGEOM, and a section that states POISSON has been thought of.
pub fn sheets_thin_as_the_material_does(job: &Job, report: &mut Report) {
    if !job.steps.iter().any(|step| step.nlgeom) {
        return;
    }
    for (ours, section) in job.assignments().filter(|(_, it)| !it.keyword.has("POISSON")) {
        if job.element_types(section).any(|it| it.thins_by_its_section()) && swells(&ours.material)
        {
            let (set, name) = (section.set, &ours.name);
            let message = format_args!(
                "ABAQUS/Standard thins the elements of {set} at constant volume, but the voids of \
                 {name} make it swell, so section forces fall short by the gain in volume; use \
                 solids, or give this section a POISSON below 0.5"
            );
            report.warning(&section.keyword.place, message);
        }
    }
}

pub fn shells_and_beams_bend_plastically(
    job: &Job,
    _: &UserMaterial,
    section: &Section,
    report: &mut Report,
) {
    let is_layered = section.materials.len() > 1;
    for objection in job.element_types(section).filter_map(|it| it.bending_objection(is_layered)) {
        report.warning(
            &section.keyword.place,
            format_args!("the section of {}: {objection}", section.set),
        );
    }
}

/// The blocks of these types that have more than two elements of our materials. One or two
/// elements are a test of the material, which neither locks nor bends.
fn meshes_of<'j>(job: &'j Job, kinds: &[&str]) -> Vec<&'j Block<'j>> {
    let is_ours = |section| job.materials_of(section).next().is_some();
    let ours: Vec<bool> = (0..job.sections.len()).map(is_ours).collect();
    let may_be_ours = |&element: &usize| job.section_at(element).is_none_or(|it| ours[it]);
    let blocks = job.mesh.blocks.iter().filter(|it| kinds.contains(&&*it.kind.name));
    blocks.filter(|it| it.elements.clone().filter(may_be_ours).count() > 2).collect()
}

pub fn elements_do_not_lock(job: &Job, report: &mut Report) {
    for block in meshes_of(job, &LOCKING) {
        let (kind, remedy) = (&block.kind.name, "C3D20R, C3D8I, CAX8R and CPE8R do not");
        let message = format_args!("{kind} elements lock when the flow keeps the volume; {remedy}");
        report.warning(&block.keyword.place, message);
    }
}

/// CalculiX's hourglass force is a stiffness times the whole displacement, and never yields.
pub fn hourglass_control_does_not_decide(job: &Job, report: &mut Report) {
    if !job.steps.iter().any(|step| step.nlgeom || step.is_explicit()) {
        return;
    }
    for block in meshes_of(job, &ONE_POINT) {
        let kind = &block.kind.name;
        let message = format_args!(
            "{kind} elements have one integration point, so where they bend far, the force depends \
             on CalculiX's hourglass stiffness; check it with a finer mesh, or use {}R",
            if block.kind.family == Family::Solid {
                "C3D20".into()
            } else {
                format!("{}8", &kind[..3])
            }
        );
        report.warning(&block.keyword.place, message);
    }
}
