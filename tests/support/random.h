/* Seeded random values, the same on every platform and with every compiler. */
#ifndef VLIT_TESTS_SUPPORT_RANDOM_H
#define VLIT_TESTS_SUPPORT_RANDOM_H

#include <vlit/vlit.h>

/* Start it from any seed. */
typedef struct test_random {
    uint64_t state;
} test_random;

uint32_t test_below(test_random *random, uint32_t limit);
bool test_one_in(test_random *random, uint32_t chances);
float test_uniform(test_random *random, float low, float high);
/* Each channel or coordinate is drawn on its own. */
vlit_color test_color(test_random *random, float low, float high);
vlit_vec3 test_point(test_random *random, float extent);
vlit_vec3 test_direction(test_random *random);

/* A rotation, a uniform scale, and a translation of up to `shift` along each axis. */
void test_similarity(test_random *random, float scale, float shift, float matrix[16]);
/* `product` may be one of the factors. */
void test_multiply(const float a[16], const float b[16], float product[16]);
/* The first three components of (vector, w) * matrix. */
vlit_vec3 test_transform(vlit_vec3 vector, float w, const float matrix[16]);

#endif
