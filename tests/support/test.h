/* cmocka, with the headers that it needs first. */
#ifndef VLIT_TESTS_SUPPORT_TEST_H
#define VLIT_TESTS_SUPPORT_TEST_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#define TEST_COUNT(array) (sizeof(array) / sizeof((array)[0]))

#endif
