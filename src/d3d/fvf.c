#include "d3d/fvf.h"

#include "model/error.h"

#include <inttypes.h>

enum {
    RESERVED_BITS = 0x2001,
    W_BIT = 0x4000,
    XYZB1 = 0x006,
    LAST_BETA_BITS = 0x9000, /* the type of the last blend weight, which keeps its size */
    TEXTURE_COUNT_SHIFT = 8,
    TEXTURE_SIZE_SHIFT = 16
};

static uint32_t position_floats(uint32_t position)
{
    switch (position) {
    case 0: return 0;
    case VLIT_D3DFVF_XYZ: return 3;
    case VLIT_D3DFVF_XYZRHW:
    case VLIT_FVF_XYZW: return 4;
    default: return 4 + (position - XYZB1) / 2;
    }
}

static const char *fault_in(uint32_t code, uint32_t position, uint32_t texture_sets)
{
    if (code & RESERVED_BITS)
        return "it has a reserved bit";
    if ((position & W_BIT) && position != VLIT_FVF_XYZW)
        return "its position bits name no D3DFVF_XYZ* format";
    if (texture_sets > VLIT_FVF_TEXTURE_SETS)
        return "it has more than 8 sets of texture coordinates";
    if ((code & LAST_BETA_BITS) == LAST_BETA_BITS)
        return "it has both D3DFVF_LASTBETA_UBYTE4 and D3DFVF_LASTBETA_D3DCOLOR";
    return NULL;
}

vlit_result vlit_fvf_parse(uint32_t code, vlit_fvf *fvf, vlit_error *error)
{
    static const uint32_t texture_floats[] = {2, 3, 4, 1};
    const uint32_t position = code & VLIT_FVF_POSITION_MASK;
    const uint32_t texture_sets = code >> TEXTURE_COUNT_SHIFT & 15;
    const char *fault = fault_in(code, position, texture_sets);
    if (fault)
        return VLIT_FAIL(error, VLIT_ERROR_INVALID, "fvf is 0x%" PRIx32 "; %s", code, fault);

    *fvf = (vlit_fvf){.position = position};
    fvf->sizes[VLIT_FVF_POSITION] = 4 * position_floats(position);
    fvf->sizes[VLIT_FVF_NORMAL] = code & VLIT_D3DFVF_NORMAL ? 12 : 0;
    fvf->sizes[VLIT_FVF_POINT_SIZE] = code & VLIT_D3DFVF_PSIZE ? 4 : 0;
    fvf->sizes[VLIT_FVF_DIFFUSE] = code & VLIT_D3DFVF_DIFFUSE ? 4 : 0;
    fvf->sizes[VLIT_FVF_SPECULAR] = code & VLIT_D3DFVF_SPECULAR ? 4 : 0;
    for (uint32_t set = 0; set < texture_sets; set++) {
        const uint32_t format = code >> (TEXTURE_SIZE_SHIFT + 2 * set) & 3;
        fvf->sizes[VLIT_FVF_TEXTURE + set] = 4 * texture_floats[format];
    }
    for (int i = 0; i < VLIT_FVF_ELEMENTS; i++) {
        fvf->offsets[i] = fvf->size;
        fvf->size += fvf->sizes[i];
    }
    if (fvf->size == 0)
        return VLIT_FAIL(error, VLIT_ERROR_INVALID, "fvf is 0x%" PRIx32 "; it describes no element",
                         code);
    return VLIT_OK;
}

vlit_result vlit_d3d_fvf_size(uint32_t fvf, uint32_t *size, vlit_error *error)
{
    VLIT_REQUIRE(size, error);
    vlit_fvf parsed;
    VLIT_TRY(vlit_fvf_parse(fvf, &parsed, error));
    *size = parsed.size;
    return VLIT_OK;
}
