/* What 'vlit verify' found, for people and for CI. A failure to write is left in the stream. */
#ifndef VLIT_CLI_SUITE_REPORT_H
#define VLIT_CLI_SUITE_REPORT_H

#include "suite/check.h"

#include <stdio.h>

typedef struct report {
    const char *kind; /* "suite" or "inputs" */
    vlit_device_info device;
    check *checks;
    size_t count;
} report;

typedef struct report_totals {
    size_t passed, failed, errors, skipped;
    uint64_t compared, on_edge;
    double seconds;
    exit_status status; /* the gravest */
} report_totals;

report_totals report_total(const report *r);

void report_print_device(const report *r, FILE *stream);
/* The worst vertex is shown for a failure, or with `worst`. */
void report_print_check(const check *c, bool worst, FILE *stream);
void report_print_totals(const report *r, FILE *stream);

void report_write_junit(const report *r, FILE *stream);
exit_status report_write_json(const report *r, FILE *stream);

#endif
