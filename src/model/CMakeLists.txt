target_sources(vlit_objects PRIVATE defaults.c error.c format.c host.c validate.c)
