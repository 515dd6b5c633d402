//! Chooses vector instructions at run time, so that one binary serves every x86-64.
//!
//! The compiler neither fuses nor reorders arithmetic, so both choices give the same bits.

/// Runs `work` with AVX2 if the processor has it. Only what is inlined into `work` gains.
#[inline(always)]
pub fn vectorized<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = fearless_simd::Level::new().as_avx2().filter(|_| !is_under_valgrind()) {
        return fearless_simd::Simd::vectorize(avx2, work);
    }
    plainly(work)
}

/// The same, for generic code of which only some instances are worth compiling twice.
#[inline(always)]
pub fn vectorized_if<R>(is_worth_it: bool, work: impl FnOnce() -> R) -> R {
    if is_worth_it { vectorized(work) } else { plainly(work) }
}

#[inline(never)]
fn plainly<R>(work: impl FnOnce() -> R) -> R {
    work()
}

/// Valgrind 3.19 offers AVX2, but ends the process at an encoding of `vmovq` that LLVM uses with it.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn is_under_valgrind() -> bool {
    static IS_UNDER: once_cell::race::OnceBool = once_cell::race::OnceBool::new();
    #[cold]
    fn is_preloaded() -> bool {
        std::env::var("LD_PRELOAD").is_ok_and(|libraries| libraries.contains("vgpreload"))
    }
    IS_UNDER.get_or_init(is_preloaded)
}
