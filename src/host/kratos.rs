//! What sets the UMAT call of Kratos apart: it has no name, no temperature and no PNEWDT, and its
//! shears come as 12, 23, 13. It is for small strains.

use super::call::{self, Call, Extras};
use super::point::{Exchange, Start};
use super::selector::Selector;
use super::storage::{CYCLIC, Storage};
use super::trouble::Trouble;
use crate::declare::Prepared;
use crate::numerics::Tangent;

/// Answers a call whose first constant selects the model.
pub fn answer(constants: &[f64], call: &mut Call, extras: &mut Extras) -> Result<(), Trouble> {
    if !call.layout.stress_free().is_empty() {
        return Err(Trouble::refused(
            "interface elements are not supported; the law must be SmallStrainUMAT3DLaw or \
             SmallStrainUMAT2DPlaneStrainLaw",
        ));
    }
    Selector::KRATOS.with_prepared(constants, |material| respond(material, call, extras))
}

fn respond(material: &Prepared, call: &mut Call, extras: &mut Extras) -> Result<(), Trouble> {
    let temperature = temperature(material, call.state)?;
    extras.exchange = Exchange::uncoupled(Start::IfVirgin(temperature));

    let (layout, theirs) = (call.layout, Storage::voigt(CYCLIC));
    let (mut stress, mut strain, mut tangent) = ([0.0; 6], [0.0; 6], Tangent::ZERO);
    layout.write_stress(theirs.read_stress(call.stress), &mut stress);
    layout.write_strain(theirs.read_strain(call.strain), &mut strain);
    let mut standard = Call {
        stress: &mut stress,
        strain: &strain,
        tangent: &mut tangent,
        state: call.state,
        temperature,
        ..*call
    };
    let outcome = call::respond(material, &mut standard, extras);
    call.energies = standard.energies;
    theirs.write_stress(layout.read_stress(&stress), call.stress);
    theirs.write_tangent(&tangent, call.tangent.0.as_flattened_mut());
    outcome.map(drop).map_err(|trouble| match trouble {
        Trouble::Cut(failure) => Trouble::of(failure, material, &call.state[..material.state_len]),
        other => other,
    })
}

/// A material that depends on the temperature finds it after its own state variables.
fn temperature(material: &Prepared, state: &[f64]) -> Result<f64, Trouble> {
    let (own, is_read) = (material.state_len, material.model.reads_temperature());
    let (given, needed) = (state.len(), own + usize::from(is_read));
    if given < needed {
        let last = if is_read { ", of which the last is the temperature" } else { "" };
        return Err(Trouble::refused(format_args!(
            "STATE_VARIABLES has {given} numbers, but needs {needed}{last}"
        )));
    }
    Ok(if is_read { state[own] } else { 0.0 })
}
