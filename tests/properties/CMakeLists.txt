vlit_add_suite(properties culling.c laws.c scenes.c snapshot.c suite.c)
