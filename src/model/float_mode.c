/* The registers are set directly where we can, since fesetenv takes as long as a small draw. */
#include "model/float_mode.h"

#if defined(__SSE2__) || (defined(_M_X64) && !defined(_M_ARM64EC))
#include <xmmintrin.h>
#define READ_MXCSR _mm_getcsr
#define WRITE_MXCSR _mm_setcsr
#else
#define READ_MXCSR() 0U
#define WRITE_MXCSR(value) (void)(value)
#endif

enum {
    MXCSR_DEFAULT = 0x1f80, /* round to nearest, and never trap */
    MXCSR_FLUSH = 0x8040,   /* subnormal results and operands */
    MXCSR_FLAGS = 0x3f,     /* the exceptions that have been raised */
    X87_DEFAULT = 0x37f,    /* as MXCSR_DEFAULT, at full precision */
    FPCR_FLUSH = 1 << 24
};

#if VLIT_FLOAT_REGISTERS && defined(__aarch64__)

vlit_float_mode vlit_float_mode_reset(void)
{
    vlit_float_mode mode;
    __asm__ volatile("mrs %0, fpcr" : "=r"(mode));
    vlit_float_mode_restore(0);
    return mode;
}

void vlit_float_mode_restore(vlit_float_mode mode)
{
    __asm__ volatile("msr fpcr, %0" : : "r"(mode) : "memory");
}

void vlit_flush_subnormals(bool flush)
{
    vlit_float_mode_restore(flush ? FPCR_FLUSH : 0);
}

#else
#if VLIT_FLOAT_REGISTERS

/* The x87 matters on 64 bits too, where MinGW's pow and exp use it. Its exception flags are cleared
 * first, or one that we raised would trap once the host's mode unmasks it. */
static void write_x87(uint16_t control)
{
    __asm__ volatile("fnclex; fldcw %0" : : "m"(control) : "memory");
}

vlit_float_mode vlit_float_mode_reset(void)
{
    uint16_t x87 = 0;
    __asm__ volatile("fnstcw %0" : "=m"(x87));
    const uint32_t mxcsr = READ_MXCSR();
    if (x87 != X87_DEFAULT)
        write_x87(X87_DEFAULT);
    if ((mxcsr & ~(uint32_t)MXCSR_FLAGS) != MXCSR_DEFAULT)
        vlit_flush_subnormals(false);
    return (uint64_t)x87 << 32 | mxcsr;
}

void vlit_float_mode_restore(vlit_float_mode mode)
{
    if (mode >> 32 != X87_DEFAULT)
        write_x87((uint16_t)(mode >> 32));
    WRITE_MXCSR((uint32_t)mode);
}

#else

vlit_float_mode vlit_float_mode_reset(void)
{
    fenv_t mode;
    fegetenv(&mode);
    fesetenv(FE_DFL_ENV);
    return mode;
}

void vlit_float_mode_restore(vlit_float_mode mode)
{
    fesetenv(&mode);
}

#endif

void vlit_flush_subnormals(bool flush)
{
    WRITE_MXCSR(flush ? MXCSR_DEFAULT | MXCSR_FLUSH : MXCSR_DEFAULT);
}

#endif
