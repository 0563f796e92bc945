target_sources(vlit_objects PRIVATE add.c frames.c from_d3d.c from_structs.c history.c linear.c
               ranges.c streams.c)
