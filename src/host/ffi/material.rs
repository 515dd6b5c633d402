//! The plain interface: making a material, and asking about it.

use std::ffi::{CStr, CString};
use std::mem::ManuallyDrop;
use std::ptr;

use libc::{c_char, c_int, size_t};

use super::raw;
use super::status::guarded;
use crate::declare::Prepared;
use crate::host::calculix::Interface;
use crate::host::umat::{self, Trouble};

/// A model with its constants. It never changes, so any number of threads may use it at once.
pub struct PhasematMaterial {
    pub(super) name: Vec<u8>,
    state_names: Vec<CString>,
    /// Borrows from `props`; its lifetime is that of this struct.
    prepared: ManuallyDrop<Box<Prepared<'static>>>,
    props: *mut [f64],
}

impl PhasematMaterial {
    fn new(name: &[u8], props: &[f64]) -> Result<Self, Trouble> {
        let model = umat::select(Interface::split(name).1)?;
        let names = model.prepare(props).map_err(Trouble::refused)?.state_names();
        let state_names = names.into_iter().map(CString::new).collect::<Result<_, _>>();
        let state_names = state_names.map_err(Trouble::refused)?;
        let props = Box::into_raw(Box::<[f64]>::from(props));
        // SAFETY: the constants stay in place and unchanged until `drop` frees them.
        let prepared = model.prepare(unsafe { &*props }).expect("constants that were checked");
        Ok(Self { name: name.to_vec(), state_names, prepared: ManuallyDrop::new(prepared), props })
    }

    pub(super) fn prepared(&self) -> &Prepared<'_> {
        &**self.prepared
    }
}

impl Drop for PhasematMaterial {
    fn drop(&mut self) {
        // SAFETY: each is freed once, the borrower before the constants that `new` boxed.
        unsafe {
            ManuallyDrop::drop(&mut self.prepared);
            drop(Box::from_raw(self.props));
        }
    }
}

/// The library's version, such as "0.2.0". The text is never freed.
#[unsafe(no_mangle)]
pub extern "C" fn phasemat_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// Makes a material from its name ("DIV", "trip_780") and the constants of its card, which are
/// copied. If either is wrong it returns null, and `phasemat_error_message` says why.
///
/// # Safety
/// `name` is null or ends with a NUL. `props` is null or holds `nprops` numbers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phasemat_material_new(
    name: *const c_char,
    props: *const f64,
    nprops: size_t,
) -> *mut PhasematMaterial {
    // SAFETY: the caller's promise.
    let name = if name.is_null() { &[] } else { unsafe { CStr::from_ptr(name) }.to_bytes() };
    let mut material = ptr::null_mut();
    guarded(name, || {
        // As a UMAT's NPROPS; more is a negative count that was converted.
        if c_int::try_from(nprops).is_err() {
            return Err(Trouble::refused(format_args!("nprops = {nprops} is too large")));
        }
        // SAFETY: the caller's promise.
        let props = unsafe { raw::slice(props, nprops) };
        material = Box::into_raw(Box::new(PhasematMaterial::new(name, props)?));
        Ok(())
    });
    material
}

/// Frees a material and the names of its state. Null is ignored.
///
/// # Safety
/// `material` is null, or comes from `phasemat_material_new` and is not used again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phasemat_material_free(material: *mut PhasematMaterial) {
    if !material.is_null() {
        // SAFETY: the caller's promise.
        drop(unsafe { Box::from_raw(material) });
    }
}

/// The number of state variables at each point; 0 for a null material. All zero is the virgin state.
///
/// # Safety
/// `material` is null or live.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phasemat_state_size(material: *const PhasematMaterial) -> size_t {
    // SAFETY: the caller's promise.
    unsafe { material.as_ref() }.map_or(0, |material| material.prepared().state_len)
}

/// The name of the state variable at `index`, from 0; null past the last. The material owns the text.
///
/// # Safety
/// `material` is null or live.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phasemat_state_name(
    material: *const PhasematMaterial,
    index: size_t,
) -> *const c_char {
    // SAFETY: the caller's promise.
    let name = unsafe { material.as_ref() }.and_then(|material| material.state_names.get(index));
    name.map_or(ptr::null(), |name| name.as_ptr())
}

/// 1 if a symmetric solver will do; otherwise, or for a null material, 0. The tangent is then
/// symmetric, but for a long viscous increment in which the stress turns.
///
/// # Safety
/// `material` is null or live.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phasemat_is_symmetric(material: *const PhasematMaterial) -> c_int {
    // SAFETY: the caller's promise.
    unsafe { material.as_ref() }.is_some_and(|it| it.prepared().model.traits().symmetric).into()
}

/// 1 if the increment of time affects the answer; otherwise, or for a null material, 0.
///
/// # Safety
/// `material` is null or live.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phasemat_is_rate_dependent(material: *const PhasematMaterial) -> c_int {
    // SAFETY: the caller's promise.
    let material = unsafe { material.as_ref() };
    material.is_some_and(|it| it.prepared().model.traits().rate_dependent).into()
}
