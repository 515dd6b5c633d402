//! The traps that CalculiX sets for a user material. Most give wrong numbers without a word.

use super::findings::Findings;
use crate::cli::card::{CALCULIX_CONSTANTS, NAME_LENGTH};
use crate::formats::deck::{Deck, Keyword, Place, squeeze};
use crate::host::calculix::Interface;
use crate::material::Material;

/// The most constants that CalculiX takes unless it is patched.
const UNPATCHED_CONSTANTS: usize = 21;
/// The most state variables that `*INITIAL CONDITIONS, TYPE=SOLUTION` can set.
const INITIAL_STATE: usize = 6;
const LOCKING_ELEMENTS: [&str; 8] =
    ["C3D4", "C3D6", "C3D8", "C3D20", "CAX3", "CAX4", "CPE3", "CPE4"];

/// Checks that a name makes CalculiX load this library.
pub fn check_name(name: &str, place: &Place, findings: &mut Findings) {
    let (interface, own) = Interface::split(name.as_bytes());
    let own = String::from_utf8_lossy(own);
    let Some(interface) = interface else {
        let own = own.trim_start_matches("ABAQUSNL").trim_start_matches("ABAQUS");
        let (small, finite) = (Interface::SmallStrain.prefix(), Interface::FiniteStrain.prefix());
        let problem = "this name would call a sample material of CalculiX's own, and not phasemat";
        return findings.error(
            place,
            format_args!("{problem}; write {small}{own}, or {finite}{own} under NLGEOM"),
        );
    };
    let prefix = interface.prefix();
    let is_short = name.starts_with(&prefix.replace("_UMAT", ""));
    if is_short && own.contains('_') {
        findings.error(place, format_args!("CalculiX takes the _ in {own} for the start of a function's name; write {prefix}{own}"));
    } else if !is_short && !name.starts_with(prefix) {
        findings.error(
            place,
            format_args!(
                "CalculiX would not find this library under that name; write {prefix}{own}"
            ),
        );
    } else if name.len() > NAME_LENGTH {
        findings.error(place, format_args!("the name is longer than {NAME_LENGTH} characters"));
    }
}

/// Checks a `*USER MATERIAL` that has been read.
pub fn check_material(
    deck: &Deck,
    keyword: &Keyword,
    material: &Material,
    findings: &mut Findings,
) {
    let constants = material.props().len();
    if constants > CALCULIX_CONSTANTS {
        findings.error(
            &keyword.place,
            format_args!(
                "CalculiX takes at most {CALCULIX_CONSTANTS} constants; shorten the tables"
            ),
        );
    } else if constants > UNPATCHED_CONSTANTS {
        let note =
            "constants overrun an array in a stock CalculiX; use the one that build-ccx builds";
        findings.note(&keyword.place, format_args!("more than {UNPATCHED_CONSTANTS} {note}"));
    }
    if keyword.parameter("UNSYMM").is_some() {
        findings.note(
            &keyword.place,
            "CalculiX ignores UNSYMM, and uses the symmetric part of the tangent",
        );
    }
    let sets_state = |it: &&Keyword| it.says("TYPE", "SOLUTION") && it.parameter("USER").is_none();
    for initial in deck.all("INITIALCONDITIONS").filter(sets_state) {
        if material.prepare().state_len > INITIAL_STATE {
            let problem = "state variables, CalculiX stops reading *INITIAL CONDITIONS, TYPE=SOLUTION after the first point";
            findings.error(
                &initial.place,
                format_args!(
                    "with more than {INITIAL_STATE} {problem}; leave it out, as all zero is virgin"
                ),
            );
        }
    }
}

/// Checks the steps, sections and elements of a deck against one of its materials.
pub fn check_model(deck: &Deck, name: &str, findings: &mut Findings) {
    let Some(interface) = Interface::split(name.as_bytes()).0 else { return };
    let finite = interface == Interface::FiniteStrain;
    // NLGEOM carries over to the steps that follow.
    let mut nlgeom = false;
    for step in
        deck.keywords.chunk_by(|_, next| next.name != "STEP").filter(|it| it[0].name == "STEP")
    {
        nlgeom = step[0].switch("NLGEOM").unwrap_or(nlgeom);
        let is_linear = step[0].parameter("PERTURBATION").is_some()
            || step.iter().any(|it| ["FREQUENCY", "BUCKLE"].contains(&&*it.name));
        if nlgeom != finite && !is_linear {
            let (has, needed) = if nlgeom {
                ("has", Interface::FiniteStrain)
            } else {
                ("has no", Interface::SmallStrain)
            };
            let prefix = needed.prefix();
            findings.error(
                &step[0].place,
                format_args!("this step {has} NLGEOM, so the name {name} must begin with {prefix}"),
            );
        }
        for procedure in step.iter().filter(|it| it.switch("DIRECT") == Some(true)) {
            findings.warning(
                &procedure.place,
                "under DIRECT, the job ends if the material asks for a smaller increment",
            );
        }
    }
    for section in
        deck.keywords.iter().filter(|it| it.name.ends_with("SECTION") && it.says("MATERIAL", name))
    {
        if finite && section.parameter("ORIENTATION").is_some() {
            let problem = "ORIENTATION gives wrong stresses with an @ABAQUSNL material, unless build-ccx \
                has mended this CalculiX; giving any axes in the constants is always safe";
            findings.error(&section.place, problem);
        }
    }
    // A single element has no neighbour to lock against, and may take two lines.
    for elements in deck.all("ELEMENT").filter(|it| it.data_lines > 2) {
        let kind = squeeze(elements.parameter("TYPE").unwrap_or_default());
        if LOCKING_ELEMENTS.contains(&&*kind) {
            let remedy = "C3D20R, C3D8I, CAX8R and CPE8R do not";
            findings.warning(
                &elements.place,
                format_args!("{kind} elements lock when the flow keeps the volume; {remedy}"),
            );
        }
    }
}
