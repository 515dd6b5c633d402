//! The plain interface: one increment, at one point or at many.

use std::ptr;

use libc::{c_int, size_t};

use super::material::PhasematMaterial;
use super::status::{PHASEMAT_OK, caught, reported, status_of, warn};
use super::{raw, traps};
use crate::declare::MAX_STATE;
use crate::host::Layout;
use crate::host::batch::{Batch, Temperature};
use crate::host::point::Caveats;
use crate::host::report::Name;
use crate::host::umat::Trouble;

/// The layout of solids, with 6 components: 11, 22, 33, 12, 13, 23. Any layout of a UMAT may be
/// named as 10 NDI + NSHR.
pub const PHASEMAT_SOLID: c_int = 33;
/// The layout of plane strain and axisymmetry, with 4 components: 11, 22, 33, 12.
pub const PHASEMAT_PLANE_STRAIN: c_int = 31;
/// The layout of plane stress and shells, with 3 components: 11, 22, 12. The other stresses are zero.
pub const PHASEMAT_PLANE_STRESS: c_int = 21;
/// The layout of trusses, with 1 component: 11. The other stresses are zero.
pub const PHASEMAT_UNIAXIAL: c_int = 10;

/// No memory holds the arrays of more points: such a count is a negative one that was converted.
const MAX_POINTS: usize = isize::MAX as usize / size_of::<f64>() / MAX_STATE;

/// Integrates one increment at one point, and returns its status. With n the number of components
/// in `layout`:
///
/// - `dstrain`, n numbers: the increment of strain, with engineering shears (twice the tensor's).
/// - `dt`: the increment of time. `temperature`: that at its end. A material with keys of
///   temperature is free of stress at that of its first call, so begin with one of no strain.
/// - `rotation`, 9 numbers or null: the increment of rotation R, with R_ij at `[i + 3 j]`. As in
///   a UMAT, the caller has already turned `stress` by it, and the library turns `state`.
/// - `stress`, n numbers, in and out: the Cauchy stress.
/// - `state`, `phasemat_state_size` numbers, in and out.
/// - `tangent`, n n numbers or null, out: the derivative of `stress[i]` by `dstrain[j]` at
///   `[i + n j]`, by columns as in Fortran. With `PHASEMAT_CUT` it is the elastic stiffness.
/// - `energies`, 3 numbers or null, per unit volume: the elastic energy, which is set, then the
///   plastic and the creep dissipation, which are added to.
///
/// Unless the status is `PHASEMAT_OK`, `stress`, `state` and `energies` are unchanged. An answer
/// that may be inaccurate or is not physical has `PHASEMAT_OK`, and the first of each kind in a
/// process is warned of on standard error.
///
/// # Safety
/// `material` is null or live. Each array is null or has its length, and none that is written
/// overlaps another.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phasemat_update(
    material: *const PhasematMaterial,
    layout: c_int,
    dstrain: *const f64,
    dt: f64,
    temperature: f64,
    rotation: *const f64,
    stress: *mut f64,
    state: *mut f64,
    tangent: *mut f64,
    energies: *mut f64,
) -> c_int {
    #[rustfmt::skip]
    let points = Points {
        material, layout, count: 1, dstrain, dt, temperature, temperatures: ptr::null(), rotation,
        stress, state, tangent, energies, status: ptr::null_mut(),
    };
    // SAFETY: the caller's promise.
    traps::masked(|| unsafe { points.answer() })
}

/// `phasemat_update` at `count` points. Each array holds the first point's numbers, then the
/// second's, with no gaps. The points are independent: one that fails stops no other.
///
/// - `temperatures`, `count` numbers or null: each point's, in place of `temperature`.
/// - `status`, `count` integers or null, out: each point's.
///
/// Returns the greatest status of any point, and the error text names the first point that has it,
/// from 0. A wrong argument gives every point `PHASEMAT_REFUSED`, and changes none.
///
/// # Safety
/// As for `phasemat_update`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phasemat_update_batch(
    material: *const PhasematMaterial,
    layout: c_int,
    count: size_t,
    dstrain: *const f64,
    dt: f64,
    temperature: f64,
    temperatures: *const f64,
    rotation: *const f64,
    stress: *mut f64,
    state: *mut f64,
    tangent: *mut f64,
    energies: *mut f64,
    status: *mut c_int,
) -> c_int {
    #[rustfmt::skip]
    let points = Points {
        material, layout, count, dstrain, dt, temperature, temperatures, rotation, stress, state,
        tangent, energies, status,
    };
    // SAFETY: the caller's promise.
    traps::masked(|| unsafe { points.answer() })
}

/// The arguments of `phasemat_update_batch`.
struct Points {
    material: *const PhasematMaterial,
    layout: c_int,
    count: usize,
    dstrain: *const f64,
    dt: f64,
    temperature: f64,
    temperatures: *const f64,
    rotation: *const f64,
    stress: *mut f64,
    state: *mut f64,
    tangent: *mut f64,
    energies: *mut f64,
    status: *mut c_int,
}

impl Points {
    /// # Safety
    /// As for `phasemat_update_batch`.
    unsafe fn answer(&self) -> c_int {
        let count = self.count;
        if count > MAX_POINTS {
            return reported("phasemat_update_batch", &Trouble::refused("count is too large"));
        }
        // SAFETY: the caller's promise.
        let (material, statuses) =
            unsafe { (self.material.as_ref(), raw::slice_mut(self.status, count)) };
        let mut refuse = |status| {
            statuses.fill(status);
            status
        };
        let Some(material) = material else {
            return refuse(reported("phasemat_update", &Trouble::refused("the material is null")));
        };
        let (name, prepared) = (Name(&material.name), material.prepared());
        // SAFETY: the caller's promise.
        let mut batch = match unsafe { self.batch(prepared.state_len) } {
            Ok(batch) => batch,
            Err(trouble) => return refuse(reported(format_args!("material {name}"), &trouble)),
        };

        let mut worst = PHASEMAT_OK;
        for index in 0..count {
            let mut caveats = Caveats::default();
            let outcome = caught(|| {
                batch.integrate(prepared, index, &mut caveats).map_err(|failure| {
                    let width = prepared.state_len;
                    Trouble::of(failure, prepared, &batch.state[index * width..][..width])
                })
            });
            if outcome.is_ok() && caveats.any() {
                warn(format_args!("material {name}"), &caveats, false);
            }
            let own = outcome.as_ref().map_or_else(status_of, |()| PHASEMAT_OK);
            if let Some(status) = statuses.get_mut(index) {
                *status = own;
            }
            if let Err(trouble) = outcome
                && own > worst
            {
                worst = match count {
                    1 => reported(format_args!("material {name}"), &trouble),
                    _ => {
                        reported(format_args!("material {name}, point {index} (from 0)"), &trouble)
                    }
                };
            }
        }
        worst
    }

    /// # Safety
    /// As for `phasemat_update_batch`.
    unsafe fn batch(&self, state_len: usize) -> Result<Batch<'_>, Trouble> {
        let layout = self.layout()?;
        let (count, components) = (self.count, layout.given().len());
        let missing = [
            ("dstrain", self.dstrain.is_null()),
            ("stress", self.stress.is_null()),
            ("state", self.state.is_null() && state_len > 0),
        ];
        // A rank with no points may well have no arrays.
        if let Some((array, _)) = missing.into_iter().find(|&(_, null)| null && count > 0) {
            return Err(Trouble::refused(format_args!("{array} must not be null")));
        }
        // SAFETY: the caller's promise.
        unsafe {
            let input = |all: *const f64, width: usize| {
                (!all.is_null()).then(|| raw::slice(all, count * width))
            };
            let output = |all: *mut f64, width: usize| {
                (!all.is_null()).then(|| raw::slice_mut(all, count * width))
            };
            Ok(Batch {
                layout,
                strain: raw::slice(self.dstrain, count * components),
                dt: self.dt,
                temperature: input(self.temperatures, 1)
                    .map_or(Temperature::Uniform(self.temperature), Temperature::PerPoint),
                rotation: input(self.rotation, 9),
                stress: raw::slice_mut(self.stress, count * components),
                state: raw::slice_mut(self.state, count * state_len),
                tangent: output(self.tangent, components * components),
                energies: output(self.energies, 3),
            })
        }
    }

    fn layout(&self) -> Result<Layout, Trouble> {
        let code = raw::count(self.layout);
        Layout::new(code / 10, code % 10).ok_or_else(|| {
            Trouble::refused(format_args!(
                "layout = {} is unknown; it must be PHASEMAT_SOLID or another 10 NDI + NSHR of {:?}",
                self.layout,
                Layout::KNOWN.map(|(direct, shear)| 10 * direct + shear)
            ))
        })
    }
}
