//! Finds our materials among those of a deck.

use super::constants::Constants;
use super::findings::Report;
use super::host::Host;
use super::keyword::{Keyword, Place, squeeze};
use super::number::Parameters;
use super::read::{Deck, is_for_calculix, without_sample_prefix};
use crate::declare::walk::Deletion;
use crate::host::calculix::Interface;
use crate::host::umat::select;
use crate::material::Material;

/// These have options of the same names as a material's, such as `*DAMAGE INITIATION`.
const BEHAVIORS: [&str; 3] = ["GASKETBEHAVIOR", "CONNECTORBEHAVIOR", "SURFACEINTERACTION"];

/// One of our materials, with constants that its model accepts.
pub struct UserMaterial<'d> {
    /// The name as the library will get it.
    pub name: String,
    /// From `*MATERIAL` on.
    pub keywords: &'d [Keyword],
    /// Its `*USER MATERIAL`.
    pub card: &'d Keyword,
    pub material: Material,
    pub deletion: Option<Deletion>,
    /// The sets of constants for further temperatures, which only CalculiX takes.
    pub further: Vec<Material>,
}

impl<'d> UserMaterial<'d> {
    pub fn place(&self) -> &'d Place {
        &self.keywords[0].place
    }

    pub fn option(&self, name: &str) -> Option<&'d Keyword> {
        self.keywords.iter().find(|it| it.name == name)
    }
}

/// A material's name as its host passes it on. Only ABAQUS keeps blanks, and only within quotes.
pub fn name_of(keyword: &Keyword, host: Host) -> Option<String> {
    let name = keyword.values("NAME").next()?;
    let keeps_blanks = host == Host::Abaqus && name.starts_with('"');
    Some(if keeps_blanks {
        name.trim_matches('"').trim().to_ascii_uppercase()
    } else {
        squeeze(name)
    })
}

/// Whether a keyword is a `*USER MATERIAL` that gives stresses.
pub fn is_card(keyword: &Keyword) -> bool {
    keyword.name == "USERMATERIAL" && !keyword.says("TYPE", "THERMAL")
}

/// Our materials. For each that cannot be read, `report` gets the reason.
pub fn read<'d>(
    deck: &'d Deck,
    parameters: &Parameters,
    report: &mut Report,
) -> Vec<UserMaterial<'d>> {
    let ends_a_material = |it: &Keyword| it.is_any(&["MATERIAL", "STEP"]) || it.is_any(&BEHAVIORS);
    let blocks = deck.keywords.chunk_by(|_, next| !ends_a_material(next));
    blocks.filter_map(|keywords| read_one(keywords, deck.host, parameters, report)).collect()
}

fn read_one<'d>(
    keywords: &'d [Keyword],
    host: Host,
    parameters: &Parameters,
    report: &mut Report,
) -> Option<UserMaterial<'d>> {
    let (head, card) = (&keywords[0], keywords.iter().find(|it| is_card(it)));
    let Some(name) = name_of(head, host).filter(|_| head.name == "MATERIAL") else {
        report.error(&card?.place, "*USER MATERIAL must follow *MATERIAL, NAME=...");
        return None;
    };
    let loads_us = name.starts_with('@') && name.contains("PHASEMAT");
    let Some(card) = card else {
        if loads_us {
            let problem = "needs a *USER MATERIAL, which CalculiX knows only when spelled in full";
            report.error(&head.place, format_args!("material {name} {problem}"));
        }
        return None;
    };
    if host == Host::Abaqus && is_for_calculix(&name) {
        report.error(&head.place, format_args!("{name} is a name for CalculiX, not for ABAQUS"));
    }
    let model = match select(Interface::split(without_sample_prefix(&name).as_bytes()).1) {
        Ok(model) => model,
        Err(reason) if name.contains("PHASEMAT") => {
            report.error(&head.place, format_args!("material {name}: {reason}"));
            return None;
        }
        Err(reason) => {
            let note = "is another library's user material; for one of ours";
            report.note(&head.place, format_args!("{name} {note}, {reason}"));
            return None;
        }
    };
    match (Constants { keyword: card, model, host, parameters }).read(report) {
        Ok((material, deletion, further)) => {
            Some(UserMaterial { name, keywords, card, material, deletion, further })
        }
        Err((place, problem)) => {
            report.error(&place, format_args!("material {name}: {problem}"));
            None
        }
    }
}
