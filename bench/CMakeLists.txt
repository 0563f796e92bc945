# `vlit bench`. Each folder includes only those below it:
#   harness    what the flags ask for, as races
#   modes      the ways of lighting that are timed
#   timing     taking turns, and verifying every run
#   reports    tables, JSON, and comparing with an earlier run
#   workloads  what is lit; a new one goes into workload.h
target_sources(vlit_cli PRIVATE
    harness/ratios.c harness/schedule.c harness/selection.c
    modes/host.c modes/stream.c
    timing/contestant.c timing/judge.c timing/race.c timing/run.c
    reports/earlier.c reports/json.c reports/machine.c reports/report.c reports/result.c
    reports/table.c
    workloads/bunny.c workloads/draws.c workloads/job.c workloads/level.c workloads/lights.c
    workloads/port.c workloads/skeleton.c workloads/surface.c workloads/workload.c)
if(VLIT_VULKAN)
    target_sources(vlit_cli PRIVATE
        modes/canvas.c modes/dynamic.c modes/floor.c modes/frame.c modes/geometry.c modes/kernel.c
        modes/pass.c modes/pass_baselines.c modes/pass_list.c modes/plain.c modes/replay.c
        modes/rig.c)
    vlit_embed_shader(vlit_cli bench_prelit modes/pass.vert)
    vlit_embed_shader(vlit_cli bench_lighting modes/pass.vert -DLIGHTS)
    vlit_embed_shader(vlit_cli bench_picture modes/pass.frag)
    vlit_embed_shader(vlit_cli bench_probe modes/pass.frag -DPROBE)
    vlit_embed_shader(vlit_cli bench_floor modes/floor.comp)
    vlit_embed_shader(vlit_cli bench_plain modes/plain.comp)
    add_subdirectory(peers EXCLUDE_FROM_ALL)
endif()
