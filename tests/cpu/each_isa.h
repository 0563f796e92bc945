/* Running tests once for each instruction set that the processor has. */
#ifndef VLIT_TESTS_CPU_EACH_ISA_H
#define VLIT_TESTS_CPU_EACH_ISA_H

#include <stdbool.h>

/* Calls `tests` with each in turn as the device under test, and gives the status for main. */
int test_each_isa(int (*tests)(void), bool skip_the_best);

#endif
