//! From the caller's pointers to Rust's references, tolerating null and empty arrays.

/// # Safety
/// Unless it is null, `pointer` is valid for `len` values that nothing writes meanwhile.
#[inline]
pub unsafe fn slice<'a, T>(pointer: *const T, len: usize) -> &'a [T] {
    if pointer.is_null() {
        return &[];
    }
    // SAFETY: the caller's promise.
    unsafe { std::slice::from_raw_parts(pointer, len) }
}

/// # Safety
/// Unless it is null, `pointer` is valid for `len` values that nothing else uses meanwhile.
#[inline]
pub unsafe fn slice_mut<'a, T>(pointer: *mut T, len: usize) -> &'a mut [T] {
    if pointer.is_null() {
        return &mut [];
    }
    // SAFETY: the caller's promise.
    unsafe { std::slice::from_raw_parts_mut(pointer, len) }
}

/// # Safety
/// Unless it is null, which reads as zero, `pointer` is valid for one value.
#[inline]
pub unsafe fn read<T: Copy + Default>(pointer: *const T) -> T {
    // SAFETY: the caller's promise.
    unsafe { pointer.as_ref() }.copied().unwrap_or_default()
}

/// # Safety
/// Unless it is null, `pointer` is valid for one value.
#[inline]
pub unsafe fn write<T>(pointer: *mut T, value: T) {
    if !pointer.is_null() {
        // SAFETY: the caller's promise.
        unsafe { pointer.write(value) }
    }
}

/// A number that a host may have left uninitialized: zero unless it is finite.
///
/// # Safety
/// As for [`read`].
#[inline]
pub unsafe fn finite(pointer: *const f64) -> f64 {
    // SAFETY: the caller's promise.
    Some(unsafe { read(pointer) }).filter(|value| value.is_finite()).unwrap_or(0.0)
}

/// The tangent of a wrong material, which has no stiffness: the host may factorize before it cuts.
///
/// # Safety
/// Unless it is null, `matrix` is valid for `size` times `size` values.
#[cold]
pub unsafe fn write_identity(matrix: *mut f64, size: usize) {
    // SAFETY: the caller's promise.
    let matrix = unsafe { slice_mut(matrix, size * size) };
    matrix.fill(0.0);
    matrix.iter_mut().step_by(size + 1).for_each(|diagonal| *diagonal = 1.0);
}

/// A count from C or Fortran, where a negative one means none.
#[inline]
pub fn count(value: libc::c_int) -> usize {
    usize::try_from(value).unwrap_or(0)
}
