//! How the C entries report: a status, and a text for the calling thread.

use std::ffi::CStr;
use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};

use libc::{c_char, c_int, size_t};

use super::{raw, traps};
use crate::host::point::Caveats;
use crate::host::report::{self, Name};
use crate::host::umat::Trouble;
use crate::numerics::Failure;

/// The call succeeded.
pub const PHASEMAT_OK: c_int = 0;
/// The increment could not be integrated; a smaller one may be. Stress and state are unchanged.
pub const PHASEMAT_CUT: c_int = 1;
/// The material, the state or an argument is wrong; no increment will succeed. Stress and state
/// are unchanged.
pub const PHASEMAT_REFUSED: c_int = 2;

/// The share of its size that a failed increment is to be tried with.
pub(super) const CUT: f64 = 0.25;

/// Runs the body of an entry for the material `name`. No panic leaves it.
#[inline(always)]
pub(super) fn guarded(name: &[u8], body: impl FnOnce() -> Result<(), Trouble>) -> c_int {
    match traps::masked(|| caught(body)) {
        Ok(()) => PHASEMAT_OK,
        Err(trouble) => reported(format_args!("material {}", Name(name)), &trouble),
    }
}

/// Runs `body`, and turns a panic into a failed increment.
#[inline(always)]
pub(super) fn caught(body: impl FnOnce() -> Result<(), Trouble>) -> Result<(), Trouble> {
    let fault = Failure::Invalid("the library met an internal fault; please report it");
    catch_unwind(AssertUnwindSafe(body)).unwrap_or_else(|_| Err(fault.into()))
}

/// Keeps the text of a trouble with `subject` as this thread's last, and returns its status.
#[cold]
pub(super) fn reported(subject: impl Display, trouble: &Trouble) -> c_int {
    report::remember(format_args!("{subject}: {trouble}"));
    status_of(trouble)
}

/// What a host does after a call that has no answer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reaction {
    /// It tries a smaller increment, and in the end stops.
    Cutback,
    /// It would go on with the old stress as if that were the answer, so it gets NaN.
    GoesOn,
}

impl Reaction {
    /// The end of the warning about a failed increment.
    pub(super) fn consequence(self) -> &'static str {
        match self {
            Self::Cutback => "so the increment is cut",
            Self::GoesOn => "and the host takes no cutback, so the stress is NaN",
        }
    }
}

/// Prints the trouble that was last reported, for a host that shows no text of ours.
#[cold]
pub(super) fn announce(trouble: &Trouble, reaction: Reaction) {
    if trouble.is_lasting() {
        report::with_last(report::print_once);
    } else {
        report::with_cut_warning(reaction.consequence(), report::print);
    }
}

/// Makes the outputs of a failed call NaN. The tangent stays finite if a smaller increment may
/// succeed, so that a host can see the failure as divergence and cut by itself.
///
/// # Safety
/// Unless they are null, `stress` has `components` values and `tangent` their square.
#[cold]
pub(super) unsafe fn void(stress: *mut f64, tangent: *mut f64, components: usize, why: &Trouble) {
    // SAFETY: the caller's promise.
    unsafe {
        raw::slice_mut(stress, components).fill(f64::NAN);
        if why.is_lasting() {
            raw::slice_mut(tangent, components * components).fill(f64::NAN);
        }
    }
}

/// Prints those of an answer's caveats that this process has not printed yet. `is_cut` tells whether
/// the host has been asked to repeat the increment.
#[cold]
pub(super) fn warn(place: impl Display, caveats: &Caveats, is_cut: bool) {
    report::warn_once(format_args!("{place}"), caveats, is_cut, report::print);
}

/// Whether the environment has `PHASEMAT_INCREMENTS=fixed`. Rust's own reader would lock and allocate.
pub(super) fn user_has_fixed_increments() -> bool {
    // SAFETY: `getenv` gives null, or a text that ends with a NUL.
    unsafe {
        let value = libc::getenv(c"PHASEMAT_INCREMENTS".as_ptr());
        !value.is_null() && CStr::from_ptr(value).to_bytes().eq_ignore_ascii_case(b"fixed")
    }
}

pub(super) fn status_of(trouble: &Trouble) -> c_int {
    if trouble.is_lasting() { PHASEMAT_REFUSED } else { PHASEMAT_CUT }
}

/// Copies the text of the calling thread's last error into `buffer`, cut to `capacity` bytes with
/// its closing NUL. Returns the length of the whole text, which is at most 1024.
///
/// # Safety
/// `buffer` is null or has room for `capacity` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phasemat_error_message(buffer: *mut c_char, capacity: size_t) -> size_t {
    // SAFETY: the caller's promise.
    let buffer = unsafe { raw::slice_mut(buffer.cast::<u8>(), capacity) };
    report::with_last(|text| {
        if let Some(room) = buffer.len().checked_sub(1) {
            let length = text.len().min(room);
            buffer[..length].copy_from_slice(&text.as_bytes()[..length]);
            buffer[length] = 0;
        }
        text.len()
    })
}
