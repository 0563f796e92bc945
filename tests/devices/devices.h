/* Other people's devices, as the shim presents them. Each function gives its number of failures. */
#ifndef VLIT_TESTS_DEVICES_DEVICES_H
#define VLIT_TESTS_DEVICES_DEVICES_H

int test_addresses(void);
int test_barriers(void);
int test_ordering(void);
int test_shapes(void);
int test_shim_checks(void);
int test_transfers(void);

#endif
