//! A UMAT call in the conventions of ABAQUS: from the host's arrays to a point's update, and back.

use nalgebra::Matrix3;

use super::Layout;
use super::point::{self, Analysis, Caveats, Exchange, Request, Start};
use super::trouble::Trouble;
use crate::declare::{Increment, Prepared};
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

/// What JSTEP and KINC say. All zero for a host that passes only the step's number.
#[derive(Clone, Copy, Debug, Default)]
pub struct StepFlags<'a> {
    /// Whether the step is geometrically nonlinear.
    pub nlgeom: bool,
    /// Whether it is a linear perturbation.
    pub perturbation: bool,
    /// KINC.
    pub increment: i32,
    /// DFGRD0 and DFGRD1, for the check and the tangent that CalculiX needs.
    pub gradients: Option<[&'a Matrix3<f64>; 2]>,
}

/// What passes between a host and a point beside a [`Call`], whose fields are fixed.
#[derive(Clone, Copy, Debug)]
pub struct Extras {
    /// TEMP, and the outputs of a coupled step.
    pub exchange: Exchange,
    /// What sets PNEWDT and the warnings after a call that succeeds.
    pub caveats: Caveats,
}

impl Extras {
    #[inline]
    pub fn new(exchange: Exchange) -> Self {
        Self { exchange, caveats: Caveats::default() }
    }

    /// For a caller that tells only the temperature at the end, and takes no heat.
    #[inline]
    pub fn plain(call: &Call) -> Self {
        Self::new(Exchange::uncoupled(Start::IfVirgin(call.temperature)))
    }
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

/// Answers a call as ABAQUS means it, and returns the whole increment of strain.
pub fn respond(material: &Prepared, call: &mut Call, extras: &mut Extras) -> Result<Sym, Trouble> {
    // The common layouts get copies of the code in which the compiler knows every index.
    match call.layout.given() {
        [_, _, _, _, _, _] => respond_in(Layout::SOLID, material, call, extras),
        [0, 1, 3] => respond_in(Layout::PLANE_STRESS, material, call, extras),
        _ => respond_in(call.layout, material, call, extras),
    }
}

#[inline(always)]
fn respond_in(
    layout: Layout,
    material: &Prepared,
    call: &mut Call,
    extras: &mut Extras,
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
    let point::Answer { response, strain } = point::integrate(
        material,
        &request,
        &mut extras.exchange,
        &mut extras.caveats,
        state,
        Some(call.tangent),
    )?;
    layout.write_stress(response.stress, call.stress);
    if analysis != Analysis::Perturbation {
        response.book(&mut call.energies);
    }
    Ok(strain)
}
