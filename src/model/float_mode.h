/* The calling thread's floating-point mode. A host may round another way, trap, or, as Direct3D
 * does, cut the x87's precision, and do so on some of its threads only. */
#ifndef VLIT_MODEL_FLOAT_MODE_H
#define VLIT_MODEL_FLOAT_MODE_H

#include <stdbool.h>
#include <stdint.h>

#if defined(__GNUC__) && (defined(__x86_64__) || defined(__i386__) || defined(__aarch64__))
#define VLIT_FLOAT_REGISTERS 1
typedef uint64_t vlit_float_mode;
#else
#define VLIT_FLOAT_REGISTERS 0
#include <fenv.h>
typedef fenv_t vlit_float_mode;
#endif

/* Sets C's default mode, and returns the one to restore. */
vlit_float_mode vlit_float_mode_reset(void);
void vlit_float_mode_restore(vlit_float_mode mode);

/* Between those two calls. Subnormals are slow, and a high power makes them all the time, so the
 * cpu kernel runs with them flushed to zero. Its colours are also right where that cannot be done.
 */
void vlit_flush_subnormals(bool flush);

#endif
