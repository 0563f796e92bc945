target_sources(vlit_objects PRIVATE blocks.c cull.c draw.c lights.c matrix.c rig.c tree.c)
