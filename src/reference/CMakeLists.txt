target_sources(vlit_objects PRIVATE backend.c equations.c matrix.c setup.c)
