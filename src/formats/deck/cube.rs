//! The deck of one element in tension, with which a user tries a host.

use anyhow::Result;

use super::card::Card;
use super::number::number;
use crate::material::Material;

/// A unit cube for ABAQUS/Standard, pulled to `strain` in equal increments with its sides free.
/// The stress and the state at the end are printed in the job's `.dat` file.
pub fn tension(material: &Material, strain: f64, increments: u32) -> Result<String> {
    let name = material.model().name.to_uppercase();
    let card = Card { name: &name, ..Card::default() }.write(material)?;
    let (strain, share) = (number(strain), number(1.0 / f64::from(increments)));
    Ok(format!(
        "*HEADING
One element of {name} in tension
*NODE
1, 0, 0, 0
2, 1, 0, 0
3, 1, 1, 0
4, 0, 1, 0
5, 0, 0, 1
6, 1, 0, 1
7, 1, 1, 1
8, 0, 1, 1
*ELEMENT, TYPE=C3D8, ELSET=CUBE
1, 1, 2, 3, 4, 5, 6, 7, 8
*NSET, NSET=HELD
1, 4, 5, 8
*NSET, NSET=PULLED
2, 3, 6, 7
{card}*SOLID SECTION, ELSET=CUBE, MATERIAL={name}
*BOUNDARY
HELD, 1, 1
1, 2, 3
4, 3, 3
*STEP, INC=1000
*STATIC
{share}, 1.0, 1e-6, {share}
*BOUNDARY
PULLED, 1, 1, {strain}
*EL PRINT, ELSET=CUBE, FREQUENCY=1000
S
SDV
*END STEP
"
    ))
}
