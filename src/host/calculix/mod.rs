//! A UMAT call in the conventions of CalculiX. It is a small-strain call of ABAQUS, with a check
//! before it and a change of the tangent after it.

mod interface;
mod last_moduli;
mod tangent;

pub use interface::Interface;
pub(super) use interface::is_modal;

use super::Layout;
use super::call::{self, Call, Extras, own_state};
use super::point::{self, rotation::NO_ROTATION};
use super::trouble::Trouble;
use crate::declare::{ElasticConstants, Prepared, Registration};
use crate::material::Material;
use crate::numerics::Sym;

/// The constants of a call. CalculiX may have interpolated them between the sets of a card.
pub(super) struct Card<'a> {
    pub model: &'a Registration,
    pub props: &'a [f64],
    /// The material's elastic constants, if the cache holds them.
    pub elastic_constants: Option<&'a [f64]>,
}

/// The `*DEPVAR` count with which the stress follows moduli that CalculiX interpolates, and the
/// constants that it then keeps.
pub fn state_for_interpolation(material: &Material) -> (usize, ElasticConstants) {
    let constants = material.model().elastic_constants(material.props());
    (last_moduli::state_needed(&material.prepare(), constants.len()), constants)
}

/// Answers a call. With spare state variables, the stress follows interpolated moduli.
#[inline(never)]
pub(super) fn respond_to_card(
    material: &Prepared,
    card: &Card,
    interface: Interface,
    call: &mut Call,
    extras: &mut Extras,
) -> Result<Sym, Trouble> {
    let is_plain = call.layout == Layout::SOLID && material.model.thermal().is_none();
    if call.state.len() <= material.state_len || !is_plain || call.step.perturbation {
        return respond(material, interface, call, extras);
    }
    let mut computed = None;
    let constants = card
        .elastic_constants
        .unwrap_or_else(|| computed.insert(card.model.elastic_constants(card.props)));
    if !last_moduli::has_room(material, constants.len(), call.state) {
        return respond(material, interface, call, extras);
    }
    last_moduli::with_new_moduli(material, constants, call.stress, call.state, |stress, state| {
        let mut own = Call { stress, state, tangent: call.tangent, ..*call };
        let answer = respond(material, interface, &mut own, extras);
        call.energies = own.energies;
        answer
    })
}

/// Answers a call for constants that do not change.
pub(super) fn respond(
    material: &Prepared,
    interface: Interface,
    call: &mut Call,
    extras: &mut Extras,
) -> Result<Sym, Trouble> {
    let (layout, step, rotation) = (call.layout, call.step, call.rotation);
    let state = own_state(material, call.state)?;
    if let Err(trouble) = interface.check(&step, layout.read_strain(call.strain)) {
        *call.tangent = point::fallback_tangent(material, layout, state);
        return Err(trouble);
    }
    // CalculiX passes the true rotation, although it works in the unrotated frame.
    (call.step.nlgeom, call.rotation) = (false, &NO_ROTATION);
    let answer = call::respond(material, call, extras);
    (call.step, call.rotation) = (step, rotation);
    if answer.is_ok() {
        tangent::adapt_tangent(call.tangent, layout.read_stress(call.stress), &step);
    }
    answer
}
