/* What the equations span when float rounding moves their inputs. */
#ifndef VLIT_REFERENCE_INTERVAL_H
#define VLIT_REFERENCE_INTERVAL_H

#include "reference/equations.h"

/* `color` is the vertex's unclamped colour. The bounds are unclamped too, and hold it. */
void vlit_ref_interval(const ref_draw *draw, const ref_vertex *vertex, const double color[CHANNELS],
                       double low[CHANNELS], double high[CHANNELS]);

#endif
