//! Steps, with what each inherits from those before it.

use super::host::Host;
use super::keyword::Keyword;
use super::read::Deck;

/// The procedures that advance a material's state in increments.
const GENERAL: [&str; 7] = [
    "STATIC",
    "VISCO",
    "DYNAMIC",
    "DYNAMICTEMPERATURE-DISPLACEMENT",
    "COUPLEDTEMPERATURE-DISPLACEMENT",
    "UNCOUPLEDTEMPERATURE-DISPLACEMENT",
    "SOILS",
];
/// The procedures that find modes.
const EIGENVALUES: [&str; 4] = ["FREQUENCY", "BUCKLE", "COMPLEXFREQUENCY", "GREEN"];
/// The procedures that add modes up.
pub const MODAL: [&str; 2] = ["MODALDYNAMIC", "STEADYSTATEDYNAMICS"];

pub struct Step<'d> {
    /// From `*STEP` on.
    pub keywords: &'d [Keyword],
    pub nlgeom: bool,
    pub is_perturbation: bool,
    /// Whether CalculiX iterates in it. After modes or a perturbation it stops doing so.
    pub iterates: bool,
}

impl<'d> Step<'d> {
    /// Its procedure, if that advances the state of a material.
    pub fn general_procedure(&self) -> Option<&'d Keyword> {
        self.find(&GENERAL).filter(|_| !self.is_perturbation)
    }

    pub fn is_explicit(&self) -> bool {
        self.general_procedure().is_some_and(|it| it.has("EXPLICIT"))
    }

    /// Whether the deck fixes its increments.
    pub fn is_direct(&self) -> bool {
        self.general_procedure().is_some_and(|it| it.switch("DIRECT") == Some(true))
    }

    pub fn find(&self, names: &[&str]) -> Option<&'d Keyword> {
        self.keywords.iter().find(|it| it.is_any(names))
    }
}

pub fn read(deck: &Deck) -> Vec<Step<'_>> {
    let (mut nlgeom, mut iterates) = (false, true);
    let blocks = deck.keywords.chunk_by(|_, next| next.name != "STEP");
    let steps = blocks.filter(|block| block[0].name == "STEP").map(|keywords| {
        let (head, has) = (&keywords[0], |names| keywords.iter().any(|it| it.is_any(names)));
        let is_perturbation = head.has("PERTURBATION");
        nlgeom = head.switch("NLGEOM").unwrap_or(nlgeom);
        if deck.host == Host::Calculix && has(&["BUCKLE", "MODALDYNAMIC"]) {
            nlgeom = false;
        }
        // Any NLGEOM that is on makes it iterate again, even if a later one turns it off.
        iterates |= head.values("NLGEOM").any(|it| !it.eq_ignore_ascii_case("NO"));
        iterates |= has(&GENERAL[2..]) || has(&["HEATTRANSFER"]);
        iterates &= !is_perturbation && !has(&EIGENVALUES);
        Step { keywords, nlgeom, is_perturbation, iterates }
    });
    steps.collect()
}
