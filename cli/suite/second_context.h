/* A context for one trial, on the Vulkan device that is being checked. */
#ifndef VLIT_CLI_SUITE_SECOND_CONTEXT_H
#define VLIT_CLI_SUITE_SECOND_CONTEXT_H

#include "suite/trial.h"

bool second_context_needed(const trial_demands *demands);

/* It keeps the checker's options, and any limit of theirs that is lower still. On failure
 * `*context` is null. */
vlit_result second_context_create(const checker *by, const trial_demands *demands,
                                  vlit_context **context, vlit_error *error);

#endif
