vlit_add_suite(scale draws.c lights.c limits.c streams.c suite.c)
