target_sources(vlit_cli PRIVATE
    block.c check.c corner_cases.c encode.c format_cases.c model_cases.c path_cases.c pose_cases.c
    report.c suite.c trial.c trial_run.c verification.c workload_cases.c)
if(VLIT_VULKAN)
    target_sources(vlit_cli PRIVATE recording.c second_context.c)
endif()
