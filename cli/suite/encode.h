/* Numbers as an attribute's bytes. */
#ifndef VLIT_CLI_SUITE_ENCODE_H
#define VLIT_CLI_SUITE_ENCODE_H

#include <vlit/vlit.h>

/* The values must lie within the format's range. */
void encode_element(vlit_format format, const float v[4], uint8_t *element);

#endif
