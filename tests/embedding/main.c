#include "embedding/fixture.h"

static int suite(void)
{
    int failures = test_embedding_refusals();
    failures += test_embedding_frames();
    failures += test_embedding_host();
    failures += test_embedding_buffers();
    failures += test_embedding_poses();
    return failures + test_embedding_levels() + test_embedding_pipelines();
}

int main(int argc, char **argv)
{
    return test_main(argc, argv, suite);
}
