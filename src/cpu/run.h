/* Lighting draws: cutting them into pieces, and running those on the pool. */
#ifndef VLIT_CPU_RUN_H
#define VLIT_CPU_RUN_H

#include "model/backend.h"

/* As vlit_backend_calls has them. The colours are complete when either returns. */
vlit_result vlit_cpu_start(vlit_context *base, const vlit_draw *draws, size_t count,
                           vlit_error *error);
vlit_result vlit_cpu_run_next(vlit_context *base, const vlit_draw *draw, bool same_state,
                              vlit_error *error);

#endif
