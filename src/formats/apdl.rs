//! Writes a material as commands of ANSYS Mechanical APDL.

use anyhow::{Result, ensure};

use super::deck::number;
use super::identifier::is_identifier;
use crate::host::ansys::THICKNESS_STRAIN;
use crate::host::selector::Selector;
use crate::material::Material;

/// The values that one `TBDATA` takes.
const PER_LINE: usize = 6;
/// The longest name of a parameter.
const PARAMETER_LENGTH: usize = 32;
/// Keeps the comment far below the 640 characters of a line.
const NAME_LENGTH: usize = 80;

/// The commands that define a material. `id` is its number, or a parameter that holds it. `name`
/// stands only in a comment.
pub fn commands(material: &Material, name: &str, id: &str, density: Option<f64>) -> Result<String> {
    // A new line or a $ would begin a command, and a % a substitution.
    let is_plain = |letter: char| letter.is_ascii_alphanumeric() || "-_. ".contains(letter);
    ensure!(
        (1..=NAME_LENGTH).contains(&name.len()) && name.chars().all(is_plain),
        "the name {name:?} must be 1 to {NAME_LENGTH} of the letters A to Z, digits, -, _, periods \
         and blanks"
    );
    ensure!(
        is_number(id) || is_parameter(id),
        "the material's number {id:?} must be a whole number from 1, or the name of a parameter"
    );

    let (prepared, model) = (material.prepare(), material.model());
    let constants = Selector::ANSYS.constants(material);
    let mut lines = vec![
        format!("! Material {name}, for the usermat of phasemat {}.", env!("CARGO_PKG_VERSION")),
        format!("! The first constant selects {}; its PROPS follow.", model.name.to_uppercase()),
        format!("TB,USER,{id},1,{}", constants.len()),
    ];
    for (first, values) in (1..).step_by(PER_LINE).zip(constants.chunks(PER_LINE)) {
        let values: Vec<_> = values.iter().copied().map(number).collect();
        lines.push(format!("TBDATA,{first},{}", values.join(",")));
    }
    let mut names = prepared.state_names();
    names.push(THICKNESS_STRAIN.into());
    lines.push(format!("TB,STATE,{id},,{}", names.len()));
    lines.extend((1..).zip(names).map(|(index, name)| format!("! SVAR {index}: {name}")));
    lines.extend(density.map(|density| format!("MP,DENS,{id},{}", number(density))));
    lines.push("! To keep the state variables in the results, use OUTRES,SVAR,ALL.".into());
    if material.expands() {
        lines.push("! The phases expand by themselves: give this material no MP,ALPX.".into());
    }
    if !prepared.model.traits().symmetric {
        lines.push("! The tangent is not symmetric: solve with NROPT,UNSYM.".into());
    }
    Ok(lines.join("\n") + "\n")
}

fn is_number(id: &str) -> bool {
    id.bytes().all(|it| it.is_ascii_digit()) && id.parse().is_ok_and(|number: i32| number > 0)
}

fn is_parameter(id: &str) -> bool {
    id.len() <= PARAMETER_LENGTH && is_identifier(id)
}
