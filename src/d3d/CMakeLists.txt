target_sources(vlit_objects PRIVATE blocks.c describe.c errors.c layout.c lights.c process.c
               project.c render_states.c state.c)
