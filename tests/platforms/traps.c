/* Linked into a C program, makes an invalid operation, a division by zero or an overflow end it. */

#include <xmmintrin.h>

__attribute__((constructor)) static void switch_traps_on(void)
{
    enum { X87_MASKS = 0x01 | 0x04 | 0x08 };
    unsigned short x87;
    __asm__ volatile("fnstcw %0" : "=m"(x87));
    x87 &= (unsigned short)~X87_MASKS;
    __asm__ volatile("fnclex; fldcw %0" : : "m"(x87));
    _mm_setcsr(_mm_getcsr() & ~(unsigned)(_MM_MASK_INVALID | _MM_MASK_DIV_ZERO | _MM_MASK_OVERFLOW));
}
