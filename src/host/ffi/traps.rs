//! Keeps the host's floating-point traps from firing in our code.
//!
//! Fortran programs often run with traps on (`-fpe0`, `-ffpe-trap`), under which an overflow or a
//! NaN ends the process. Our code computes through both, checks the result and asks for a cut.

/// Runs `body` with all traps off, then restores the host's settings.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub fn masked<T>(body: impl FnOnce() -> T) -> T {
    use std::arch::asm;

    /// The bits of MXCSR that switch off the six traps.
    const MASKS: u32 = 0x1f80;
    // SAFETY: only the masks ever change, and to what Rust assumes while its code computes. The
    // blocks count as writing memory, so no load or store of `body` moves across them.
    let load = |control: u32| unsafe { asm!("ldmxcsr [{}]", in(reg) &control, options(nostack)) };

    let mut host = 0_u32;
    // SAFETY: stores four bytes in `host`.
    unsafe { asm!("stmxcsr [{}]", in(reg) &mut host, options(nostack, preserves_flags)) };
    let trapping = host & MASKS != MASKS;
    if trapping {
        load(host | MASKS);
    }
    #[cfg(windows)]
    let body = || x87_masked(body);
    let result = body();
    if trapping {
        load(host);
    }
    result
}

/// MinGW's `log1p` and `expm1` compute on the x87 unit, which has traps of its own.
#[cfg(all(target_arch = "x86_64", windows))]
#[inline(always)]
fn x87_masked<T>(body: impl FnOnce() -> T) -> T {
    use std::arch::asm;

    /// The bits of the control word that switch off the six traps.
    const MASKS: u16 = 0x3f;
    // SAFETY: as in `masked`. Without `fnclex`, an exception that was masked when it arose would
    // fire as soon as its trap is on again.
    let load =
        |control: u16| unsafe { asm!("fnclex", "fldcw [{}]", in(reg) &control, options(nostack)) };

    let mut host = 0_u16;
    // SAFETY: stores two bytes in `host`.
    unsafe { asm!("fnstcw [{}]", in(reg) &mut host, options(nostack, preserves_flags)) };
    let trapping = host & MASKS != MASKS;
    if trapping {
        load(host | MASKS);
    }
    let result = body();
    if trapping {
        load(host);
    }
    result
}

/// Runs `body`. On other processors the host's traps, if it has any, stay on.
#[cfg(not(target_arch = "x86_64"))]
#[inline(always)]
pub fn masked<T>(body: impl FnOnce() -> T) -> T {
    body()
}
