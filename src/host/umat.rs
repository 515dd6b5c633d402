//! The UMAT entry in safe Rust: finds the material of a call, and the host's conventions.

pub use super::calculix::state_for_interpolation;
use super::calculix::{self, Interface};
pub(super) use super::call::Extras;
pub use super::call::{Call, StepFlags, own_state};
use super::point::Exchange;
pub use super::trouble::Trouble;
use super::{Layout, call};
use crate::declare::{Prepared, Registration};
use crate::material::{cache, model_names, model_of};
use crate::numerics::Sym;

/// The model that a name selects, once any prefix of CalculiX is gone.
#[inline(always)]
pub fn select(name: &[u8]) -> Result<&'static Registration, Trouble> {
    model_of(name).ok_or_else(|| {
        let models = model_names().join(", ").to_uppercase();
        // code_aster passes its fixed material axes as DROT, which would turn the state in every call.
        let remedy = match name.trim_ascii_end() {
            b"UMAT" => ". In code_aster, use the behaviour that `phasemat card --host code-aster` writes",
            _ => "",
        };
        Trouble::refused(format_args!(
            "the name must be one of {models}, alone or followed by -, _ or a blank and anything{remedy}"
        ))
    })
}

/// The layout that NDI, NSHR and NTENS describe.
#[inline]
pub fn layout(ndi: i32, nshr: i32, ntens: i32) -> Result<Layout, Trouble> {
    let layout = Layout::new(ndi as usize, nshr as usize)
        .filter(|layout| layout.given().len() == ntens as usize);
    layout.ok_or_else(|| {
        Trouble::refused(format_args!(
            "NDI = {ndi}, NSHR = {nshr}, NTENS = {ntens} is no known element layout; \
             (NDI, NSHR) must be one of {:?}, and NTENS their sum",
            Layout::KNOWN
        ))
    })
}

/// Answers a call for the material of this name and these constants.
#[inline]
pub fn umat(name: &[u8], props: &[f64], call: &mut Call) -> Result<(), Trouble> {
    answer(Interface::split(name), props, call, &mut Extras::plain(call))
}

/// The same, with TEMP and with what a coupled step needs.
#[inline]
pub fn umat_with(
    name: &[u8],
    props: &[f64],
    call: &mut Call,
    exchange: &mut Exchange,
) -> Result<(), Trouble> {
    let mut extras = Extras::new(*exchange);
    let outcome = answer(Interface::split(name), props, call, &mut extras);
    *exchange = extras.exchange;
    outcome
}

/// Finds the prepared material for a name that [`Interface::split`] has read, and has it respond.
#[inline]
pub(super) fn answer(
    (interface, name): (Option<Interface>, &[u8]),
    props: &[f64],
    call: &mut Call,
    extras: &mut Extras,
) -> Result<(), Trouble> {
    let model = select(name)?;
    let outcome = cache::with_elastic_constants(
        model,
        props,
        #[inline(always)]
        |material, kept| {
            let outcome = match interface {
                None => call::respond(material, call, extras),
                Some(interface) => {
                    let card = calculix::Card { model, props, elastic_constants: kept };
                    calculix::respond_to_card(material, &card, interface, call, extras)
                }
            };
            outcome.map(drop).map_err(|trouble| match trouble {
                Trouble::Cut(failure) => {
                    Trouble::of(failure, material, &call.state[..material.state_len])
                }
                other => other,
            })
        },
    );
    outcome.map_err(Trouble::refused)?
}

/// Answers a call for a material that is already prepared, and returns the whole strain increment.
#[inline]
pub fn respond(
    material: &Prepared,
    calculix: Option<Interface>,
    call: &mut Call,
) -> Result<Sym, Trouble> {
    let extras = &mut Extras::plain(call);
    match calculix {
        None => call::respond(material, call, extras),
        Some(interface) => calculix::respond(material, interface, call, extras),
    }
}
