//! The entries under the VUMAT shim: one for each precision of ABAQUS/Explicit, and one for what
//! only its newer releases pass.

use std::cell::Cell;
use std::fmt;

use arrayvec::ArrayVec;
use libc::{c_char, c_int};

use super::raw::{self, count};
use super::status::{PHASEMAT_OK, caught, guarded, reported, warn};
use crate::declare::walk::Deletion;
use crate::host::point::Caveats;
use crate::host::point::substep::MAX_SUBSTEPS;
use crate::host::report::{self, Name};
use crate::host::umat::{self, Trouble};
use crate::host::vumat::{Array, Block, CallKind, Elements, Info, Real, Values};
use crate::material::cache;

const NAME_LENGTH: usize = 80;
/// The most constants that are widened from single precision, which happens on the stack.
const MAX_SINGLE_PROPS: usize = 8192;
/// No system has smaller pages of memory.
const PAGE: usize = 4096;

thread_local! {
    /// The point at which this thread's last block failed.
    static FAILED_POINT: Cell<Option<usize>> = const { Cell::new(None) };
}

/// The VUMAT of ABAQUS/Explicit in double precision, for a shim; the arguments have the manual's
/// names. Arrays are (nblock, *) by columns, components come as 11, 22, 33, 12, 23, 31, and strains
/// have tensor shears. For ndir = 3 and nshr = 1 the name must hold _PSTRESS, _PSTRAIN or _AXIS;
/// with the first, the third column of `strain_inc` is set.
///
/// A hard increment is split into substeps. Any status but `PHASEMAT_OK` must end the job; if one
/// point is at fault, it and all later ones have their old values.
///
/// # Safety
/// Every array has its standard length, and `cmname` 80 bytes. `coord_mp` may be null.
#[rustfmt::skip]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phasemat_vumat_double(
    nblock: c_int, ndir: c_int, nshr: c_int, nstatev: c_int, nprops: c_int, lanneal: c_int,
    step_time: f64, total_time: f64, dt: f64, cmname: *const c_char, coord_mp: *const f64,
    props: *const f64, density: *const f64, strain_inc: *mut f64, temp_old: *const f64,
    stress_old: *const f64, state_old: *const f64, ener_intern_old: *const f64,
    ener_inelas_old: *const f64, temp_new: *const f64, stress_new: *mut f64, state_new: *mut f64,
    ener_intern_new: *mut f64, ener_inelas_new: *mut f64,
) -> c_int {
    let arguments = Arguments {
        nblock, ndir, nshr, nstatev, kind: call_kind(lanneal, step_time, total_time), dt, cmname,
        total_time, coord_mp, density, strain_inc,
        old: [temp_old, stress_old, state_old, ener_intern_old, ener_inelas_old],
        new: [temp_new, stress_new, state_new, ener_intern_new, ener_inelas_new],
    };
    // SAFETY: the caller's promise.
    unsafe { arguments.answer(|answer| answer(raw::slice(props, count(nprops)))) }
}

/// `phasemat_vumat_double` for arrays in single precision, and at most 8192 constants.
///
/// # Safety
/// As for `phasemat_vumat_double`.
#[rustfmt::skip]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phasemat_vumat_single(
    nblock: c_int, ndir: c_int, nshr: c_int, nstatev: c_int, nprops: c_int, lanneal: c_int,
    step_time: f64, total_time: f64, dt: f64, cmname: *const c_char, coord_mp: *const f32,
    props: *const f32, density: *const f32, strain_inc: *mut f32, temp_old: *const f32,
    stress_old: *const f32, state_old: *const f32, ener_intern_old: *const f32,
    ener_inelas_old: *const f32, temp_new: *const f32, stress_new: *mut f32, state_new: *mut f32,
    ener_intern_new: *mut f32, ener_inelas_new: *mut f32,
) -> c_int {
    let arguments = Arguments {
        nblock, ndir, nshr, nstatev, kind: call_kind(lanneal, step_time, total_time), dt, cmname,
        total_time, coord_mp, density, strain_inc,
        old: [temp_old, stress_old, state_old, ener_intern_old, ener_inelas_old],
        new: [temp_new, stress_new, state_new, ener_intern_new, ener_inelas_new],
    };
    // SAFETY: the caller's promise.
    unsafe { arguments.answer(|answer| widened(raw::slice(props, count(nprops)), answer)) }
}

/// Completes a call of either VUMAT entry with jInfoArray, and returns its final status. It refuses
/// EFFMOD, and puts the element and the integration point before the text of a point's failure.
///
/// Old releases pass the scalar lanneal in its place, and nothing says which it is. So `info` is
/// read only as far as its page of memory goes, believed only if it looks like the array, and never
/// written.
///
/// # Safety
/// `info` is null or points to an int.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phasemat_vumat_info(
    status: c_int,
    info: *const c_int,
    total_time: f64,
) -> c_int {
    let entry = |index: usize| {
        let address = info.wrapping_add(index);
        let is_mapped = !info.is_null() && address.addr() / PAGE == info.addr() / PAGE;
        // SAFETY: the page of `info` can be read, and a volatile read assumes nothing of it.
        is_mapped.then(|| unsafe { address.read_volatile() })
    };
    let Some(array) = Info::recognize(entry, total_time == 0.0) else { return status };
    if status == PHASEMAT_OK && array.wants_moduli {
        let remedy = "this library does not set the moduli that it asks for; remove it from \
            *USER MATERIAL, and ABAQUS takes the elastic ones from the data check. In a release \
            without EFFMOD, set kInfoArray to 0 in the shim";
        return reported("EFFMOD", &Trouble::Mismatch(remedy));
    }
    if status != PHASEMAT_OK
        && let Some((point, first)) = FAILED_POINT.take().zip(array.first_element)
        && let Some(element) = entry(first + point)
    {
        let cause = report::with_last(str::to_owned);
        report::remember(format_args!("element {element}, {array}: {cause}"));
    }
    status
}

/// The rest of a call, which waits for the constants in double precision.
type WithProps<'a> = &'a mut dyn FnMut(&[f64]) -> Result<(), Trouble>;

fn widened(props: &[f32], answer: WithProps) -> Result<(), Trouble> {
    if props.len() > MAX_SINGLE_PROPS {
        return Err(Trouble::refused(format_args!(
            "nprops = {} is more than the {MAX_SINGLE_PROPS} that single precision allows; \
             run with double=both",
            props.len()
        )));
    }
    let mut wide = ArrayVec::<f64, MAX_SINGLE_PROPS>::new();
    wide.extend(props.iter().copied().map(f64::from));
    answer(&wide)
}

fn call_kind(lanneal: c_int, step_time: f64, total_time: f64) -> CallKind {
    if lanneal != 0 {
        CallKind::Anneal
    } else if step_time == 0.0 && total_time == 0.0 {
        CallKind::DataCheck
    } else {
        CallKind::Increment
    }
}

struct Arguments<T> {
    nblock: c_int,
    ndir: c_int,
    nshr: c_int,
    nstatev: c_int,
    kind: CallKind,
    dt: f64,
    total_time: f64,
    cmname: *const c_char,
    coord_mp: *const T,
    density: *const T,
    strain_inc: *mut T,
    /// In the order of the fields of [`Values`].
    old: [*const T; 5],
    new: [*const T; 5],
}

impl<T: Real> Arguments<T> {
    /// # Safety
    /// As for `phasemat_vumat_double`.
    unsafe fn answer(&self, lend_props: impl FnOnce(WithProps) -> Result<(), Trouble>) -> c_int {
        // SAFETY: the caller's promise.
        let name = unsafe { raw::slice(self.cmname.cast::<u8>(), NAME_LENGTH) };
        let points = count(self.nblock);
        if points == 0 {
            return PHASEMAT_OK;
        }
        let mut failed = None;
        let status = guarded(name, || {
            let model = umat::select(name)?;
            // SAFETY: the caller's promise.
            let block = unsafe { self.block(Elements::new(name, self.ndir, self.nshr)?) }?;
            lend_props(&mut |props| {
                let block = Block { deletion: Deletion::of(model.keys, props), ..block };
                let begun = cache::with_prepared(model, props, |material| {
                    block.begin(material)?;
                    failed = (0..points).find_map(|point| {
                        let trouble = caught(|| block.update(material, point)).err()?;
                        block.hold(point);
                        Some((point, trouble))
                    });
                    if failed.is_none() && self.kind == CallKind::Increment {
                        // One point after another is looked at, since a job has many increments.
                        let point = (self.total_time / self.dt).round() as usize % points;
                        if let warning @ Some(_) = block.state_warning(material, point) {
                            let caveats = Caveats { warning, ..Caveats::default() };
                            warn(format_args!("material {}", Name(name)), &caveats, false);
                        }
                    }
                    Ok(())
                });
                begun.map_err(Trouble::refused)?
            })
        });
        FAILED_POINT.set(failed.as_ref().map(|&(point, _)| point));
        failed.map_or(status, |(point, trouble)| {
            // Two-dimensional models have two coordinates.
            // SAFETY: the caller's promise.
            let coordinates = unsafe { self.array(self.coord_mp, 2 + usize::from(self.nshr == 3)) };
            let (name, place) = (Name(name), Place { coordinates, point });
            let subject = format_args!("material {name}, {place}");
            if trouble.is_lasting() {
                reported(subject, &trouble)
            } else {
                reported(format_args!("{subject}, even in {MAX_SUBSTEPS} substeps"), &trouble)
            }
        })
    }

    /// # Safety
    /// As for `phasemat_vumat_double`.
    unsafe fn block(&self, elements: Elements) -> Result<Block<'_, T>, Trouble> {
        let (components, nstatev) = (elements.columns.len(), count(self.nstatev));
        let missing = |[temperature, stress, state, internal, inelastic]: [*const T; 5]| {
            [temperature, stress, internal, inelastic].iter().any(|it| it.is_null())
                || (state.is_null() && nstatev > 0)
        };
        if self.density.is_null()
            || self.strain_inc.is_null()
            || missing(self.old)
            || missing(self.new)
        {
            return Err(Trouble::refused("no array but coordMp may be null"));
        }
        // SAFETY: the caller's promise; `elements` vouches for the number of components.
        unsafe {
            let values = |[temperature, stress, state, internal, inelastic]: [_; 5]| Values {
                temperature: self.array(temperature, 1),
                stress: self.array(stress, components),
                state: self.array(state, nstatev),
                internal: self.array(internal, 1),
                inelastic: self.array(inelastic, 1),
            };
            Ok(Block {
                elements,
                kind: self.kind,
                deletion: None,
                dt: self.dt,
                density: self.array(self.density, 1),
                strain: self.array(self.strain_inc, components),
                old: values(self.old),
                new: values(self.new),
            })
        }
    }

    /// # Safety
    /// Unless it is null, `pointer` is valid for so many columns, which no other thread uses.
    unsafe fn array(&self, pointer: *const T, columns: usize) -> Array<'_, T> {
        let points = count(self.nblock);
        // SAFETY: the caller's promise; a cell is laid out as its content.
        Array { cells: unsafe { raw::slice(pointer.cast::<Cell<T>>(), points * columns) }, points }
    }
}

/// Shows where a point is: a VUMAT is not told the element's number in every release.
struct Place<'a, T> {
    coordinates: Array<'a, T>,
    point: usize,
}

impl<T: Real> fmt::Display for Place<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "point {} of its block", self.point + 1)?;
        for (column, axis) in (0..self.coordinates.columns()).zip([" at x", ", y", ", z"]) {
            write!(f, "{axis} = {:?}", self.coordinates.get(self.point, column) as f32)?;
        }
        Ok(())
    }
}
