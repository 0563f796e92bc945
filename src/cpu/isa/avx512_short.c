/* The same primitives, built into the kernel for short draws: see kernel/short.h. */
#define BATCH_VECTORS 1
#include "cpu/isa/avx512.c" /* NOLINT(bugprone-suspicious-include) */
