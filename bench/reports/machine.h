/* What the benchmark asks of the operating system. */
#ifndef VLIT_BENCH_REPORTS_MACHINE_H
#define VLIT_BENCH_REPORTS_MACHINE_H

#include <stddef.h>
#include <stdint.h>

/* The time that all of this process's threads have run. */
double machine_processor_seconds(void);

/* Waits, for at most half a second, until this process's other threads have gone to sleep. Idle
 * workers spin for a while first, and would take a core from the next contestant. */
void machine_settle(void);

/* The most memory that has been resident since the reset, where the system can reset that. */
void machine_reset_peak(void);
uint64_t machine_peak_bytes(void);

/* These give 0, or "unknown", where the system does not say. */
uint64_t machine_memory_bytes(void);
unsigned machine_cores(void);
void machine_processor_name(char *name, size_t size);
double machine_megahertz(void);

#endif
