/* Takes a trial through the library, by its route. */
#ifndef VLIT_CLI_SUITE_TRIAL_RUN_H
#define VLIT_CLI_SUITE_TRIAL_RUN_H

#include "suite/trial.h"

/* Lights it, compares the colours, and checks that no other byte was written. */
void trial_run(trial *t, const checker *by, check *c);

#endif
