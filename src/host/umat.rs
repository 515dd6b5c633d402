//! The UMAT entry in safe Rust: from the host's arrays to a point's update, and back.

use nalgebra::Matrix3;

use super::calculix::{self, Interface};
use super::point::{self, Analysis, Exchange, Request, Start};
use super::rotation::NO_ROTATION;
pub use super::step::StepFlags;
pub use super::trouble::Trouble;
use super::{Layout, last_moduli};
use crate::declare::{ElasticConstants, Increment, Prepared, Registration};
use crate::material::{Material, cache, model_names, model_of};
use crate::numerics::{Sym, Tangent};

/// The arguments of a UMAT call that matter to our models.
#[derive(Debug)]
pub struct Call<'a> {
    /// The element's components. The arrays have the lengths that it implies.
    pub layout: Layout,
    /// STRESS.
    pub stress: &'a mut [f64],
    /// STATEV, which may be longer than needed.
    pub state: &'a mut [f64],
    /// DDSDDE of a solid. Other layouts take their rows and columns from it.
    pub tangent: &'a mut Tangent,
    /// SSE, SPD and SCD.
    pub energies: [f64; 3],
    /// DSTRAN.
    pub strain: &'a [f64],
    /// DTIME.
    pub dt: f64,
    /// TEMP + DTEMP.
    pub temperature: f64,
    /// DROT.
    pub rotation: &'a Matrix3<f64>,
    /// JSTEP and KINC.
    pub step: StepFlags<'a>,
}

/// The model that a name selects, once any prefix of CalculiX is gone.
#[inline(always)]
pub fn select(name: &[u8]) -> Result<&'static Registration, Trouble> {
    model_of(name).ok_or_else(|| {
        let models = model_names().join(", ").to_uppercase();
        Trouble::refused(format_args!(
            "the name must be one of {models}, alone or followed by -, _ or a blank and anything"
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

/// The material's own part of STATEV.
#[inline]
pub fn own_state<'a>(material: &Prepared, state: &'a mut [f64]) -> Result<&'a mut [f64], Trouble> {
    let (given, needed) = (state.len(), material.state_len);
    state.get_mut(..needed).ok_or_else(|| {
        Trouble::refused(format_args!(
            "NSTATV = {given} is too few state variables; *DEPVAR must be at least {needed}"
        ))
    })
}

/// Answers a call for the material of this name and these constants.
#[inline]
pub fn umat(name: &[u8], props: &[f64], call: &mut Call) -> Result<(), Trouble> {
    umat_with(name, props, call, &mut Exchange::uncoupled(Start::IfVirgin(call.temperature)))
}

/// The same, with TEMP and with what a coupled step needs.
#[inline]
pub fn umat_with(
    name: &[u8],
    props: &[f64],
    call: &mut Call,
    exchange: &mut Exchange,
) -> Result<(), Trouble> {
    let (calculix, name) = Interface::split(name);
    let model = select(name)?;
    let answer = cache::with_springs(
        model,
        props,
        #[inline(always)]
        |material, kept| {
            let answer = match calculix {
                None => respond_as_abaqus(material, call, exchange),
                Some(interface) => {
                    respond_with_spare(material, interface, (kept, model, props), call, exchange)
                }
            };
            answer.map(drop).map_err(|trouble| match trouble {
                Trouble::Cut(failure) => {
                    Trouble::of(failure, material, &call.state[..material.state_len])
                }
                other => other,
            })
        },
    );
    answer.map_err(Trouble::refused)?
}

/// Answers a call for a material that is already prepared, and returns the whole strain increment.
#[inline]
pub fn respond(
    material: &Prepared,
    calculix: Option<Interface>,
    call: &mut Call,
) -> Result<Sym, Trouble> {
    let exchange = &mut Exchange::uncoupled(Start::IfVirgin(call.temperature));
    match calculix {
        None => respond_as_abaqus(material, call, exchange),
        Some(interface) => respond_as_calculix(material, interface, call, exchange),
    }
}

/// The `*DEPVAR` count with which the stress follows moduli that CalculiX interpolates, and the
/// constants that it then keeps.
pub fn state_for_interpolation(material: &Material) -> (usize, ElasticConstants) {
    let springs = material.model().springs(material.props());
    (last_moduli::state_needed(&material.prepare(), springs.len()), springs)
}

/// Answers CalculiX, which may have given more state variables than the material has.
#[inline(never)]
fn respond_with_spare(
    material: &Prepared,
    interface: Interface,
    (kept, model, props): (Option<&[f64]>, &Registration, &[f64]),
    call: &mut Call,
    exchange: &mut Exchange,
) -> Result<Sym, Trouble> {
    let is_plain = call.layout == Layout::SOLID && material.model.thermal().is_none();
    if call.state.len() <= material.state_len || !is_plain || call.step.perturbation {
        return respond_as_calculix(material, interface, call, exchange);
    }
    let mut found = None;
    let springs = kept.unwrap_or_else(|| found.insert(model.springs(props)));
    if !last_moduli::has_room(material, springs.len(), call.state) {
        return respond_as_calculix(material, interface, call, exchange);
    }
    last_moduli::follow(material, springs, call.stress, call.state, |stress, state| {
        let mut own = Call { stress, state, tangent: call.tangent, ..*call };
        let answer = respond_as_calculix(material, interface, &mut own, exchange);
        call.energies = own.energies;
        answer
    })
}

/// CalculiX's call is a small-strain one of ABAQUS, between a check and a change of the tangent.
fn respond_as_calculix(
    material: &Prepared,
    interface: Interface,
    call: &mut Call,
    exchange: &mut Exchange,
) -> Result<Sym, Trouble> {
    let (layout, step, rotation) = (call.layout, call.step, call.rotation);
    let state = own_state(material, call.state)?;
    if let Err(trouble) = interface.check(&step, layout.read_strain(call.strain)) {
        *call.tangent = point::fallback_tangent(material, layout, state);
        return Err(trouble);
    }
    // It passes the true rotation, although it works in the unrotated frame.
    (call.step.nlgeom, call.rotation) = (false, &NO_ROTATION);
    let answer = respond_as_abaqus(material, call, exchange);
    (call.step, call.rotation) = (step, rotation);
    if answer.is_ok() {
        calculix::adapt_tangent(call.tangent, layout.read_stress(call.stress), &step);
    }
    answer
}

fn respond_as_abaqus(
    material: &Prepared,
    call: &mut Call,
    exchange: &mut Exchange,
) -> Result<Sym, Trouble> {
    // The common layouts get copies of the code in which the compiler knows every index.
    match call.layout.given() {
        [_, _, _, _, _, _] => respond_in(Layout::SOLID, material, call, exchange),
        [0, 1, 3] => respond_in(Layout::PLANE_STRESS, material, call, exchange),
        _ => respond_in(call.layout, material, call, exchange),
    }
}

#[inline(always)]
fn respond_in(
    layout: Layout,
    material: &Prepared,
    call: &mut Call,
    exchange: &mut Exchange,
) -> Result<Sym, Trouble> {
    let state = own_state(material, call.state)?;
    let strain = layout.read_strain(call.strain);
    let analysis = match call.step {
        StepFlags { perturbation: true, .. } => Analysis::Perturbation,
        StepFlags { nlgeom: true, .. } => Analysis::Kirchhoff,
        _ => Analysis::General,
    };
    let request = Request {
        layout,
        increment: Increment {
            stress: layout.read_stress(call.stress),
            strain,
            dt: call.dt,
            temperature: call.temperature,
        },
        rotation: Some(call.rotation),
        analysis,
    };
    let point::Answer { response, strain } =
        point::update_with(material, &request, exchange, state, Some(call.tangent))?;
    layout.write_stress(response.stress, call.stress);
    if analysis != Analysis::Perturbation {
        response.book(&mut call.energies);
    }
    Ok(strain)
}
