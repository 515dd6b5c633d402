//! The two symbols with the 41 arguments of ANSYS's `usermat`.
//!
//! Neither calls the other: the host has its own, to which the loader might bind the call.

// The arguments that no model reads keep their names, for the header.
#![allow(unused_variables)]

use libc::c_int;

use super::raw::{self, count};
use super::status::{
    CUT, Reaction, announce, caught, reported, user_has_fixed_increments, void, warn,
};
use super::traps;
use crate::host::ansys::{self, Call, Elements, Results};
use crate::host::point::Caveats;
use crate::host::report::Place;
use crate::host::umat::Trouble;

/// The user material of ANSYS Mechanical APDL, whose solids have the components 11, 22, 33, 12, 23,
/// 13. `prop[0]` is the model's number, and its PROPS follow. Any failure sets `keycut`, and is
/// reported on standard error as for `umat_`. Where `keycut` is null or has no effect, as in a
/// harmonic analysis, `stress` becomes NaN.
///
/// # Safety
/// Every array has its standard length, and `stress`, `ustatev` and `dsde_pl` overlap no other
/// argument.
#[rustfmt::skip]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn usermat_(
    mat_id: *const c_int, elem_id: *const c_int, k_dom_int_pt: *const c_int, k_layer: *const c_int,
    k_sect_pt: *const c_int, ldstep: *const c_int, isubst: *const c_int, keycut: *mut c_int,
    n_direct: *const c_int, n_shear: *const c_int, ncomp: *const c_int, n_statev: *const c_int,
    n_prop: *const c_int, time: *const f64, d_time: *const f64, temp: *const f64,
    d_temp: *const f64, stress: *mut f64, ustatev: *mut f64, dsde_pl: *mut f64, sed_el: *mut f64,
    sed_pl: *mut f64, epseq: *mut f64, strain: *const f64, d_strain: *const f64, eps_pl: *mut f64,
    prop: *const f64, coords: *const f64, var0: *const f64, def_grad_t: *const f64,
    def_grad: *const f64, tsstif: *mut f64, eps_zz: *mut f64, cut_factor: *mut f64,
    p_vol_der: *const f64, hrmflg: *const f64, var3: *const f64, var4: *const f64,
    var5: *const f64, var6: *const f64, var7: *const f64,
) {
    let arguments = Arguments {
        mat_id, elem_id, k_dom_int_pt, isubst, keycut, n_direct, n_shear, ncomp, n_statev, n_prop,
        d_time, temp, d_temp, stress, ustatev, dsde_pl, sed_el, sed_pl, epseq, d_strain, eps_pl,
        prop, tsstif, eps_zz, cut_factor, hrmflg,
    };
    // SAFETY: the caller's promise.
    traps::masked(|| unsafe { arguments.answer() });
}

/// The same as `usermat_`, under the name that ANSYS looks for on Windows.
///
/// # Safety
/// As for `usermat_`.
#[rustfmt::skip]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn USERMAT(
    mat_id: *const c_int, elem_id: *const c_int, k_dom_int_pt: *const c_int, k_layer: *const c_int,
    k_sect_pt: *const c_int, ldstep: *const c_int, isubst: *const c_int, keycut: *mut c_int,
    n_direct: *const c_int, n_shear: *const c_int, ncomp: *const c_int, n_statev: *const c_int,
    n_prop: *const c_int, time: *const f64, d_time: *const f64, temp: *const f64,
    d_temp: *const f64, stress: *mut f64, ustatev: *mut f64, dsde_pl: *mut f64, sed_el: *mut f64,
    sed_pl: *mut f64, epseq: *mut f64, strain: *const f64, d_strain: *const f64, eps_pl: *mut f64,
    prop: *const f64, coords: *const f64, var0: *const f64, def_grad_t: *const f64,
    def_grad: *const f64, tsstif: *mut f64, eps_zz: *mut f64, cut_factor: *mut f64,
    p_vol_der: *const f64, hrmflg: *const f64, var3: *const f64, var4: *const f64,
    var5: *const f64, var6: *const f64, var7: *const f64,
) {
    let arguments = Arguments {
        mat_id, elem_id, k_dom_int_pt, isubst, keycut, n_direct, n_shear, ncomp, n_statev, n_prop,
        d_time, temp, d_temp, stress, ustatev, dsde_pl, sed_el, sed_pl, epseq, d_strain, eps_pl,
        prop, tsstif, eps_zz, cut_factor, hrmflg,
    };
    // SAFETY: the caller's promise.
    traps::masked(|| unsafe { arguments.answer() });
}

/// The arguments that we use, by their names in ANSYS.
struct Arguments {
    mat_id: *const c_int,
    elem_id: *const c_int,
    k_dom_int_pt: *const c_int,
    isubst: *const c_int,
    keycut: *mut c_int,
    n_direct: *const c_int,
    n_shear: *const c_int,
    ncomp: *const c_int,
    n_statev: *const c_int,
    n_prop: *const c_int,
    d_time: *const f64,
    temp: *const f64,
    d_temp: *const f64,
    stress: *mut f64,
    ustatev: *mut f64,
    dsde_pl: *mut f64,
    sed_el: *mut f64,
    sed_pl: *mut f64,
    epseq: *mut f64,
    d_strain: *const f64,
    eps_pl: *mut f64,
    prop: *const f64,
    tsstif: *mut f64,
    eps_zz: *mut f64,
    cut_factor: *mut f64,
    hrmflg: *const f64,
}

impl Arguments {
    /// Answers the call and sets every output.
    ///
    /// # Safety
    /// As for `usermat_`.
    unsafe fn answer(&self) {
        // SAFETY: each pointer is used within its standard length. Outputs that callers may point
        // at one dummy are borrowed one at a time.
        unsafe {
            // A greater ncomp is taken for garbage, and not for the length of any array.
            let components = Some(count(raw::read(self.ncomp))).filter(|&n| n <= 6).unwrap_or(0);
            let mut results = Results {
                elastic_energy: raw::finite(self.sed_el),
                dissipation: raw::finite(self.sed_pl),
                equivalent_strain: raw::finite(self.epseq),
                inelastic_strain: [0.0; 6],
                shear_moduli: [1.0; 2],
                thickness_strain: raw::finite(self.eps_zz),
                caveats: Caveats::default(),
            };
            let incoming = raw::slice(self.eps_pl, components);
            for (own, given) in results.inelastic_strain.iter_mut().zip(incoming) {
                *own = raw::finite(given);
            }
            // As it stands, this describes a panic.
            let mut has_stiffness = false;
            let answer = caught(|| {
                self.update(&mut results).inspect_err(|it| has_stiffness = it.is_local())
            });

            raw::write(self.sed_el, results.elastic_energy);
            raw::write(self.sed_pl, results.dissipation);
            raw::write(self.epseq, results.equivalent_strain);
            raw::write(self.eps_zz, results.thickness_strain);
            raw::write(self.tsstif.cast(), results.shear_moduli);
            let outgoing = raw::slice_mut(self.eps_pl, components);
            outgoing.iter_mut().zip(results.inelastic_strain).for_each(|(to, own)| *to = own);
            let cutback = match answer {
                Ok(()) if results.caveats.any() => self.heed(&results.caveats),
                Ok(()) => None,
                Err(trouble) => {
                    self.fail(&trouble, components, has_stiffness);
                    Some(CUT)
                }
            };
            raw::write(self.keycut, cutback.is_some().into());
            raw::write(self.cut_factor, cutback.unwrap_or(0.0));
        }
    }

    unsafe fn update(&self, results: &mut Results) -> Result<(), Trouble> {
        if self.stress.is_null() || self.dsde_pl.is_null() || self.d_strain.is_null() {
            return Err(Trouble::refused("stress, dsdePl and dStrain must not be null"));
        }
        // SAFETY: as in `answer`; the layout vouches for ncomp.
        unsafe {
            if self.is_harmonic() {
                return Err(Trouble::refused("a harmonic analysis is not supported"));
            }
            let [direct, shear, ncomp] =
                [self.n_direct, self.n_shear, self.ncomp].map(|it| raw::read(it));
            let elements = Elements::new(direct, shear, ncomp)?;
            let (components, temperature) = (elements.storage().components(), raw::read(self.temp));
            let mut call = Call {
                elements,
                stress: raw::slice_mut(self.stress, components),
                state: raw::slice_mut(self.ustatev, count(raw::read(self.n_statev))),
                tangent: raw::slice_mut(self.dsde_pl, components * components),
                strain: raw::slice(self.d_strain, components),
                dt: raw::read(self.d_time),
                temperatures: [temperature, temperature + raw::read(self.d_temp)],
                results,
            };
            ansys::usermat(raw::slice(self.prop, count(raw::read(self.n_prop))), &mut call)
        }
    }

    /// The flag is a real number, which ANSYS's own template rounds. Old releases leave it unset.
    unsafe fn is_harmonic(&self) -> bool {
        // SAFETY: as in `answer`.
        unsafe { raw::read(self.hrmflg) }.abs() >= 0.5
    }

    /// Warns of an answer's caveats, and returns the factor of a cutback if one is to be asked for.
    #[cold]
    unsafe fn heed(&self, caveats: &Caveats) -> Option<f64> {
        let can_cut = !self.keycut.is_null() && !user_has_fixed_increments();
        let cutback = caveats.cutback().filter(|_| can_cut);
        // SAFETY: as in `answer`.
        warn(unsafe { self.place() }, caveats, cutback.is_some());
        cutback
    }

    /// Sets the tangent of a call that has no answer, and tells why.
    #[cold]
    unsafe fn fail(&self, trouble: &Trouble, components: usize, has_stiffness: bool) {
        // SAFETY: as in `answer`.
        unsafe {
            if !has_stiffness {
                raw::write_identity(self.dsde_pl, components);
            }
            if trouble.is_local() {
                reported(self.place(), trouble);
            } else {
                reported(format_args!("material {}", raw::read(self.mat_id)), trouble);
            }
            // A host that comes to a second substep with a wrong material has not bisected the first.
            let goes_on = self.keycut.is_null()
                || self.is_harmonic()
                || raw::read(self.isubst) > 1 && trouble.is_wrong_material();
            if goes_on {
                void(self.stress, self.dsde_pl, components, trouble);
            }
            announce(trouble, if goes_on { Reaction::GoesOn } else { Reaction::Cutback });
        }
    }

    unsafe fn place(&self) -> Place<c_int> {
        // SAFETY: as in `answer`.
        let [material, element, point] =
            [self.mat_id, self.elem_id, self.k_dom_int_pt].map(|it| unsafe { raw::read(it) });
        Place { material, element, point }
    }
}
