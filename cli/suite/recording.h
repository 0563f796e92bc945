/* Lights a trial as an engine would: in its own buffers, through a command buffer. */
#ifndef VLIT_CLI_SUITE_RECORDING_H
#define VLIT_CLI_SUITE_RECORDING_H

#include "suite/block.h"

/* Afterwards the block holds every byte that the device changed. */
vlit_result recording_light(const checker *by, const trial *t, block *b, vlit_error *error);

bool recording_has_addresses(const checker *by);

#endif
