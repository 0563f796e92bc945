/* The render states are those of MinGW's Direct3D 7, 8 and 9 headers, and the manual has each. */
#include "fixture.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    NUMBERS = 1024,
    NAME_SIZE = 64
};

static char names[NUMBERS][NAME_SIZE];

/* A later header's name for a number replaces an earlier one's. */
static void read_header(const char *path, const char *prefix)
{
    FILE *file = fopen(path, "r");
    assert_non_null(file);
    char line[512], name[NAME_SIZE], digits[16];
    while (fgets(line, sizeof line, file)) {
        if (sscanf(line, " %63[A-Z0-9_] = %15[0-9x]", name, digits) != 2 ||
            strncmp(name, prefix, strlen(prefix)) != 0 || strstr(name, "FORCE_DWORD"))
            continue;
        const unsigned long number = strtoul(digits, NULL, 10);
        assert_between(number, 1, NUMBERS - 1);
        memcpy(names[number], name, sizeof name);
    }
    fclose(file);
}

static void every_state_has_its_name_and_no_other_exists(void **state)
{
    read_header(MINGW_INCLUDE_DIR "/d3dtypes.h", "D3DRENDERSTATE_");
    read_header(MINGW_INCLUDE_DIR "/d3d8types.h", "D3DRS_");
    read_header(MINGW_INCLUDE_DIR "/d3d9types.h", "D3DRS_");
    assert_string_equal(names[137], "D3DRS_LIGHTING");
    for (uint32_t i = 0; i < NUMBERS; i++) {
        const char *ours = vlit_d3d_render_state_name(i);
        assert_string_equal(ours ? ours : "", names[i]);
        assert_int_equal(vlit_d3d_set_render_state(*state, i, 0, NULL),
                         i < 256 ? VLIT_OK : VLIT_ERROR_INVALID);
    }
}

static void the_manual_lists_every_state(void **state)
{
    (void)state;
    static char manual[1 << 16];
    FILE *file = fopen(MANUAL, "r");
    assert_non_null(file);
    assert_between(fread(manual, 1, sizeof manual, file), 1, sizeof manual - 1);
    fclose(file);
    for (uint32_t i = 0; i < NUMBERS; i++) {
        const char *name = vlit_d3d_render_state_name(i);
        if (!name)
            continue;
        /* A numbered family, such as WRAP0 to WRAP15, is listed by its stem. */
        const char *stem = strchr(name, '_') + 1;
        char wanted[NAME_SIZE];
        snprintf(wanted, sizeof wanted, "`%.*s", (int)strcspn(stem, "0123456789"), stem);
        if (!strstr(manual, wanted))
            fail_msg("docs/porting.md lacks %s", name);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        D3D_TEST(every_state_has_its_name_and_no_other_exists),
        D3D_TEST(the_manual_lists_every_state),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
