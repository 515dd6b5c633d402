//! Chooses vector instructions at run time, so that one binary serves every x86-64.
//!
//! The compiler neither fuses nor reorders arithmetic, so both choices give the same bits.

/// Runs `work` with AVX2 if the processor has it. Only what is inlined into `work` gains.
#[inline(always)]
pub fn vectorized<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = fearless_simd::Level::new().as_avx2() {
        return fearless_simd::Simd::vectorize(avx2, work);
    }
    plainly(work)
}

/// Runs `work` in a function of its own, with the instructions that every processor has.
#[inline(never)]
pub fn plainly<R>(work: impl FnOnce() -> R) -> R {
    work()
}
