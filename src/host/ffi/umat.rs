//! The three symbols with the 37 arguments of a UMAT.
//!
//! None calls another: a host has a `umat_` of its own, to which the loader might bind the call.

// The arguments that no model reads keep their names, for the header.
#![allow(unused_variables)]

use libc::{c_char, c_int};

use super::arguments::{Arguments, Caller};

/// The UMAT of ABAQUS, for any host. A wrong material or state is reported on standard error and
/// asks for a cut through `pnewdt`; the first few other cuts are reported there too.
/// Only `jstep[0]` need exist, unless the name shows the host to be CalculiX.
///
/// If `pnewdt` is null, or is known to be ignored, a call that has no answer sets `stress` to NaN.
/// With a null `pnewdt` and a negative `props[0]` the call is that of Kratos: the constant selects
/// the model, `cmname` is not read, and the shears come as 12, 23, 13.
///
/// # Safety
/// Every array has its standard length, `cmname` 80 bytes, and `stress`, `statev` and `ddsdde`
/// overlap no other argument.
#[rustfmt::skip]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn umat_(
    stress: *mut f64, statev: *mut f64, ddsdde: *mut f64, sse: *mut f64, spd: *mut f64,
    scd: *mut f64, rpl: *mut f64, ddsddt: *mut f64, drplde: *mut f64, drpldt: *mut f64,
    stran: *const f64, dstran: *const f64, time: *const f64, dtime: *const f64, temp: *const f64,
    dtemp: *const f64, predef: *const f64, dpred: *const f64, cmname: *const c_char,
    ndi: *const c_int, nshr: *const c_int, ntens: *const c_int, nstatv: *const c_int,
    props: *const f64, nprops: *const c_int, coords: *const f64, drot: *const f64,
    pnewdt: *mut f64, celent: *const f64, dfgrd0: *const f64, dfgrd1: *const f64,
    noel: *const c_int, npt: *const c_int, layer: *const c_int, kspt: *const c_int,
    jstep: *const c_int, kinc: *const c_int,
) {
    let arguments = Arguments {
        stress, statev, ddsdde, energies: [sse, spd, scd], rpl, ddsddt, drplde, drpldt, dstran,
        dtime, temp, dtemp, cmname, ndi, nshr, ntens, nstatv, props, nprops, drot, pnewdt, jstep,
        kinc, noel, npt, dfgrd: [dfgrd0, dfgrd1],
    };
    // SAFETY: the caller's promise.
    unsafe { arguments.answer_any_host() };
}

/// The same as `umat_`, under the name that CalculiX and Intel Fortran on Windows look for.
///
/// # Safety
/// As for `umat_`.
#[rustfmt::skip]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn UMAT(
    stress: *mut f64, statev: *mut f64, ddsdde: *mut f64, sse: *mut f64, spd: *mut f64,
    scd: *mut f64, rpl: *mut f64, ddsddt: *mut f64, drplde: *mut f64, drpldt: *mut f64,
    stran: *const f64, dstran: *const f64, time: *const f64, dtime: *const f64, temp: *const f64,
    dtemp: *const f64, predef: *const f64, dpred: *const f64, cmname: *const c_char,
    ndi: *const c_int, nshr: *const c_int, ntens: *const c_int, nstatv: *const c_int,
    props: *const f64, nprops: *const c_int, coords: *const f64, drot: *const f64,
    pnewdt: *mut f64, celent: *const f64, dfgrd0: *const f64, dfgrd1: *const f64,
    noel: *const c_int, npt: *const c_int, layer: *const c_int, kspt: *const c_int,
    jstep: *const c_int, kinc: *const c_int,
) {
    let arguments = Arguments {
        stress, statev, ddsdde, energies: [sse, spd, scd], rpl, ddsddt, drplde, drpldt, dstran,
        dtime, temp, dtemp, cmname, ndi, nshr, ntens, nstatv, props, nprops, drot, pnewdt, jstep,
        kinc, noel, npt, dfgrd: [dfgrd0, dfgrd1],
    };
    // SAFETY: the caller's promise.
    unsafe { arguments.answer_any_host() };
}

/// The UMAT for a shim inside ABAQUS. It reads the NLGEOM and perturbation flags from `jstep`,
/// prints nothing, and returns a status whose text `phasemat_error_message` gives.
///
/// # Safety
/// As for `umat_`, and `jstep` has four entries.
#[rustfmt::skip]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phasemat_umat(
    stress: *mut f64, statev: *mut f64, ddsdde: *mut f64, sse: *mut f64, spd: *mut f64,
    scd: *mut f64, rpl: *mut f64, ddsddt: *mut f64, drplde: *mut f64, drpldt: *mut f64,
    stran: *const f64, dstran: *const f64, time: *const f64, dtime: *const f64, temp: *const f64,
    dtemp: *const f64, predef: *const f64, dpred: *const f64, cmname: *const c_char,
    ndi: *const c_int, nshr: *const c_int, ntens: *const c_int, nstatv: *const c_int,
    props: *const f64, nprops: *const c_int, coords: *const f64, drot: *const f64,
    pnewdt: *mut f64, celent: *const f64, dfgrd0: *const f64, dfgrd1: *const f64,
    noel: *const c_int, npt: *const c_int, layer: *const c_int, kspt: *const c_int,
    jstep: *const c_int, kinc: *const c_int,
) -> c_int {
    let arguments = Arguments {
        stress, statev, ddsdde, energies: [sse, spd, scd], rpl, ddsddt, drplde, drpldt, dstran,
        dtime, temp, dtemp, cmname, ndi, nshr, ntens, nstatv, props, nprops, drot, pnewdt, jstep,
        kinc, noel, npt, dfgrd: [dfgrd0, dfgrd1],
    };
    // SAFETY: the caller's promise.
    unsafe { arguments.answer(Caller::Shim) }
}
