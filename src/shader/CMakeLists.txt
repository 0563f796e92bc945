target_sources(vlit_objects PRIVATE block.c buffer.c from_d3d.c from_job.c uniforms.c)
