//! The entry behind the behaviours that `phasemat card` writes for MGIS and code_aster.

use std::ffi::CStr;

use libc::{c_char, c_int, size_t};

use super::status::{
    CUT, Reaction, announce, caught, phasemat_error_message, reported, user_has_fixed_increments,
    warn,
};
use super::{raw, traps};
use crate::declare::MAX_STATE;
use crate::host::mgis::{self, Call, Hypothesis, Operator, Wanted};
use crate::host::point::step::{self, Scratch};
use crate::host::report::Name;
use crate::host::umat::{self, Trouble};
use crate::material::cache;

/// The length of the host's buffer for a message.
const MESSAGE_LENGTH: usize = 512;

/// One end of a step, laid out as in version 1 of MFront's generic interface.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct PhasematMgisState {
    /// The total strain.
    pub strain: *const f64,
    /// The stress.
    pub stress: *mut f64,
    /// The density; read only for the speed of sound.
    pub density: *const f64,
    /// The host's material properties; not read.
    pub properties: *const f64,
    /// The internal state variables.
    pub state: *mut f64,
    /// The elastic energy, or null.
    pub stored: *mut f64,
    /// The dissipated energy, or null.
    pub dissipated: *mut f64,
    /// The external state variables, of which the first is the temperature.
    pub external: *const f64,
}

/// The argument of a behaviour, laid out as in version 1 of MFront's generic interface.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct PhasematMgisData {
    /// Null, or 512 bytes for a message.
    pub error: *mut c_char,
    /// The increment of time.
    pub dt: f64,
    /// The stiffness, by rows. On entry its first number says which is wanted.
    pub stiffness: *mut f64,
    /// The factor for the next step. A failure lowers it, and so does a step that is too long for
    /// its viscous flow.
    pub rdt: *mut f64,
    /// The speed of sound, if it is wanted.
    pub sound: *mut f64,
    /// The start of the step, which is only read.
    pub start: PhasematMgisState,
    /// Its end.
    pub end: PhasematMgisState,
}

/// Answers a call of MGIS for one material, and returns 1, or -1 after a failure. The end's stress,
/// state and energies are then unchanged, and the cause goes to `data->error` and, as for `umat_`,
/// to standard error.
///
/// - `name` and `props` are as for `phasemat_material_new`.
/// - `nstate` counts the material's state variables. In plane stress the axial strain follows them.
/// - `layout` is `PHASEMAT_SOLID`, `PHASEMAT_PLANE_STRAIN` or `PHASEMAT_PLANE_STRESS`.
///
/// # Safety
/// `name` is null or ends with a NUL, and `props` is null or holds `nprops` numbers. `data` is null
/// or valid, and each of its arrays is null or has the length that `layout` and `nstate` imply.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phasemat_mgis(
    data: *mut PhasematMgisData,
    name: *const c_char,
    props: *const f64,
    nprops: size_t,
    nstate: size_t,
    layout: c_int,
) -> c_int {
    // SAFETY: the caller's promise.
    unsafe {
        let name = if name.is_null() { &[] } else { CStr::from_ptr(name).to_bytes() };
        let data = data.as_ref();
        traps::masked(|| {
            let answer = caught(|| {
                if nstate > MAX_STATE || c_int::try_from(nprops).is_err() {
                    return Err(Trouble::refused("nstate or nprops is too large"));
                }
                let data = data.ok_or_else(|| Trouble::refused("data must not be null"))?;
                update(data, name, raw::slice(props, nprops), nstate, Hypothesis::new(layout)?)
            });
            let Err(trouble) = answer else { return 1 };
            reported(format_args!("material {}", Name(name)), &trouble);
            announce(&trouble, Reaction::Cutback);
            if let Some(data) = data {
                phasemat_error_message(data.error, MESSAGE_LENGTH);
                raw::write(data.rdt, raw::read(data.rdt).min(CUT));
            }
            -1
        })
    }
}

/// # Safety
/// As for `phasemat_mgis`.
unsafe fn update(
    data: &PhasematMgisData,
    name: &[u8],
    props: &[f64],
    nstate: usize,
    hypothesis: Hypothesis,
) -> Result<(), Trouble> {
    let PhasematMgisData { start, end, stiffness, .. } = *data;
    let arrays = [start.stress, end.stress, start.state, end.state, stiffness];
    if arrays.iter().any(|it| it.is_null()) || start.strain.is_null() || end.strain.is_null() {
        return Err(Trouble::refused("K and the strains, stresses and states must not be null"));
    }
    let storage = hypothesis.storage();
    let (components, axial) = (storage.components(), usize::from(hypothesis.is_plane_stress()));
    // SAFETY: the caller's promise. The start is copied before the end is written, since a host may
    // pass one array for both.
    unsafe {
        let [old_strain, new_strain] =
            [start, end].map(|it| storage.read_strain(raw::slice(it.strain, components)));
        let wanted = Wanted::new(raw::read(stiffness))?;
        let (mut state, mut axial_strain) = (Scratch::new(), [0.0]);
        step::copy(raw::slice(start.state, nstate), &mut state);
        axial_strain[..axial].copy_from_slice(raw::slice(start.state.add(nstate), axial));
        let entries =
            if wanted.operator == Operator::Nothing { 0 } else { components * components };
        let mut call = Call {
            hypothesis,
            wanted,
            stress: storage.read_stress(raw::slice(start.stress, components)),
            state: &mut state,
            axial_strain: &mut axial_strain[..axial],
            energies: [0.0, raw::finite(start.dissipated)],
            strain: new_strain - old_strain,
            dt: data.dt,
            temperatures: [start, end].map(|it| *it.external.as_ref().unwrap_or(&f64::NAN)),
            density: if wanted.sound { raw::read(end.density) } else { 0.0 },
            tangent: raw::slice_mut(stiffness, entries),
            caveats: Default::default(),
        };
        let answer =
            cache::with_prepared(umat::select(name)?, props, |it| mgis::respond(it, &mut call));
        match answer.unwrap_or_else(|refusal| Err(Trouble::refused(refusal))) {
            Ok(sound) => sound.into_iter().for_each(|speed| raw::write(data.sound, speed)),
            Err(trouble) => {
                if entries > 0 && !trouble.is_local() {
                    raw::write_identity(stiffness, components);
                }
                return Err(trouble);
            }
        }
        if wanted.operator != Operator::Prediction {
            storage.write_stress(call.stress, raw::slice_mut(end.stress, components));
            raw::slice_mut(end.state, nstate).copy_from_slice(call.state);
            raw::slice_mut(end.state.add(nstate), axial).copy_from_slice(call.axial_strain);
            raw::write(end.stored, call.energies[0]);
            raw::write(end.dissipated, call.energies[1]);
        }
        if call.caveats.any() {
            if let Some(share) = call.caveats.cutback().filter(|_| !user_has_fixed_increments()) {
                raw::write(data.rdt, raw::read(data.rdt).min(share));
            }
            // The step is accepted all the same: a solver need not read the factor.
            warn(format_args!("material {}", Name(name)), &call.caveats, false);
        }
    }
    Ok(())
}
