target_sources(vlit_objects PRIVATE fvf.c lights.c process.c render_states.c state.c)
