/* Direct3D's render states: their names and first values, and what they mean for lighting. */
#include "d3d/state.h"

#include <inttypes.h>
#include <math.h>

/* Floats, as bits. */
enum {
    ONE = 0x3f800000,
    SIXTY_FOUR = 0x42800000
};

/* The states that can ask for something which vlit does not do. */
enum {
    PATCHSEGMENTS = 164,
    ENABLEADAPTIVETESSELLATION = 184
};

/* Each has the name and the first value of the newest Direct3D that has it. */
static const struct {
    const char *name;
    uint32_t initial;
} STATES[VLIT_D3D_RENDER_STATES] = {
    [1] = {"D3DRENDERSTATE_TEXTUREHANDLE"},
    [2] = {"D3DRENDERSTATE_ANTIALIAS"},
    [3] = {"D3DRENDERSTATE_TEXTUREADDRESS"},
    [4] = {"D3DRENDERSTATE_TEXTUREPERSPECTIVE", 1},
    [5] = {"D3DRENDERSTATE_WRAPU"},
    [6] = {"D3DRENDERSTATE_WRAPV"},
    [7] = {"D3DRS_ZENABLE"},
    [8] = {"D3DRS_FILLMODE", 3},
    [9] = {"D3DRS_SHADEMODE", 2},
    [10] = {"D3DRS_LINEPATTERN"},
    [11] = {"D3DRENDERSTATE_MONOENABLE"},
    [12] = {"D3DRENDERSTATE_ROP2"},
    [13] = {"D3DRENDERSTATE_PLANEMASK"},
    [14] = {"D3DRS_ZWRITEENABLE", 1},
    [15] = {"D3DRS_ALPHATESTENABLE"},
    [16] = {"D3DRS_LASTPIXEL", 1},
    [17] = {"D3DRENDERSTATE_TEXTUREMAG"},
    [18] = {"D3DRENDERSTATE_TEXTUREMIN"},
    [19] = {"D3DRS_SRCBLEND", 2},
    [20] = {"D3DRS_DESTBLEND", 1},
    [21] = {"D3DRENDERSTATE_TEXTUREMAPBLEND"},
    [22] = {"D3DRS_CULLMODE", 3},
    [23] = {"D3DRS_ZFUNC", 4},
    [24] = {"D3DRS_ALPHAREF"},
    [25] = {"D3DRS_ALPHAFUNC", 8},
    [26] = {"D3DRS_DITHERENABLE"},
    [27] = {"D3DRS_ALPHABLENDENABLE"},
    [28] = {"D3DRS_FOGENABLE"},
    [29] = {"D3DRS_SPECULARENABLE"},
    [30] = {"D3DRS_ZVISIBLE"},
    [31] = {"D3DRENDERSTATE_SUBPIXEL"},
    [32] = {"D3DRENDERSTATE_SUBPIXELX"},
    [33] = {"D3DRENDERSTATE_STIPPLEDALPHA"},
    [34] = {"D3DRS_FOGCOLOR"},
    [35] = {"D3DRS_FOGTABLEMODE"},
    [36] = {"D3DRS_FOGSTART"},
    [37] = {"D3DRS_FOGEND", ONE},
    [38] = {"D3DRS_FOGDENSITY", ONE},
    [39] = {"D3DRENDERSTATE_STIPPLEENABLE"},
    [40] = {"D3DRS_EDGEANTIALIAS"},
    [41] = {"D3DRENDERSTATE_COLORKEYENABLE"},
    [43] = {"D3DRENDERSTATE_BORDERCOLOR"},
    [44] = {"D3DRENDERSTATE_TEXTUREADDRESSU"},
    [45] = {"D3DRENDERSTATE_TEXTUREADDRESSV"},
    [46] = {"D3DRENDERSTATE_MIPMAPLODBIAS"},
    [47] = {"D3DRS_ZBIAS"},
    [48] = {"D3DRS_RANGEFOGENABLE"},
    [49] = {"D3DRENDERSTATE_ANISOTROPY"},
    [50] = {"D3DRENDERSTATE_FLUSHBATCH"},
    [51] = {"D3DRENDERSTATE_TRANSLUCENTSORTINDEPENDENT"},
    [52] = {"D3DRS_STENCILENABLE"},
    [53] = {"D3DRS_STENCILFAIL", 1},
    [54] = {"D3DRS_STENCILZFAIL", 1},
    [55] = {"D3DRS_STENCILPASS", 1},
    [56] = {"D3DRS_STENCILFUNC", 8},
    [57] = {"D3DRS_STENCILREF"},
    [58] = {"D3DRS_STENCILMASK", UINT32_MAX},
    [59] = {"D3DRS_STENCILWRITEMASK", UINT32_MAX},
    [60] = {"D3DRS_TEXTUREFACTOR", UINT32_MAX},
    [64] = {"D3DRENDERSTATE_STIPPLEPATTERN00"},
    [65] = {"D3DRENDERSTATE_STIPPLEPATTERN01"},
    [66] = {"D3DRENDERSTATE_STIPPLEPATTERN02"},
    [67] = {"D3DRENDERSTATE_STIPPLEPATTERN03"},
    [68] = {"D3DRENDERSTATE_STIPPLEPATTERN04"},
    [69] = {"D3DRENDERSTATE_STIPPLEPATTERN05"},
    [70] = {"D3DRENDERSTATE_STIPPLEPATTERN06"},
    [71] = {"D3DRENDERSTATE_STIPPLEPATTERN07"},
    [72] = {"D3DRENDERSTATE_STIPPLEPATTERN08"},
    [73] = {"D3DRENDERSTATE_STIPPLEPATTERN09"},
    [74] = {"D3DRENDERSTATE_STIPPLEPATTERN10"},
    [75] = {"D3DRENDERSTATE_STIPPLEPATTERN11"},
    [76] = {"D3DRENDERSTATE_STIPPLEPATTERN12"},
    [77] = {"D3DRENDERSTATE_STIPPLEPATTERN13"},
    [78] = {"D3DRENDERSTATE_STIPPLEPATTERN14"},
    [79] = {"D3DRENDERSTATE_STIPPLEPATTERN15"},
    [80] = {"D3DRENDERSTATE_STIPPLEPATTERN16"},
    [81] = {"D3DRENDERSTATE_STIPPLEPATTERN17"},
    [82] = {"D3DRENDERSTATE_STIPPLEPATTERN18"},
    [83] = {"D3DRENDERSTATE_STIPPLEPATTERN19"},
    [84] = {"D3DRENDERSTATE_STIPPLEPATTERN20"},
    [85] = {"D3DRENDERSTATE_STIPPLEPATTERN21"},
    [86] = {"D3DRENDERSTATE_STIPPLEPATTERN22"},
    [87] = {"D3DRENDERSTATE_STIPPLEPATTERN23"},
    [88] = {"D3DRENDERSTATE_STIPPLEPATTERN24"},
    [89] = {"D3DRENDERSTATE_STIPPLEPATTERN25"},
    [90] = {"D3DRENDERSTATE_STIPPLEPATTERN26"},
    [91] = {"D3DRENDERSTATE_STIPPLEPATTERN27"},
    [92] = {"D3DRENDERSTATE_STIPPLEPATTERN28"},
    [93] = {"D3DRENDERSTATE_STIPPLEPATTERN29"},
    [94] = {"D3DRENDERSTATE_STIPPLEPATTERN30"},
    [95] = {"D3DRENDERSTATE_STIPPLEPATTERN31"},
    [128] = {"D3DRS_WRAP0"},
    [129] = {"D3DRS_WRAP1"},
    [130] = {"D3DRS_WRAP2"},
    [131] = {"D3DRS_WRAP3"},
    [132] = {"D3DRS_WRAP4"},
    [133] = {"D3DRS_WRAP5"},
    [134] = {"D3DRS_WRAP6"},
    [135] = {"D3DRS_WRAP7"},
    [136] = {"D3DRS_CLIPPING", 1},
    [137] = {"D3DRS_LIGHTING", 1},
    [138] = {"D3DRENDERSTATE_EXTENTS"},
    [139] = {"D3DRS_AMBIENT"},
    [140] = {"D3DRS_FOGVERTEXMODE"},
    [141] = {"D3DRS_COLORVERTEX", 1},
    [142] = {"D3DRS_LOCALVIEWER", 1},
    [143] = {"D3DRS_NORMALIZENORMALS"},
    [144] = {"D3DRENDERSTATE_COLORKEYBLENDENABLE"},
    [145] = {"D3DRS_DIFFUSEMATERIALSOURCE", VLIT_SOURCE_COLOR1},
    [146] = {"D3DRS_SPECULARMATERIALSOURCE", VLIT_SOURCE_COLOR2},
    [147] = {"D3DRS_AMBIENTMATERIALSOURCE"},
    [148] = {"D3DRS_EMISSIVEMATERIALSOURCE"},
    [151] = {"D3DRS_VERTEXBLEND"},
    [152] = {"D3DRS_CLIPPLANEENABLE"},
    [153] = {"D3DRS_SOFTWAREVERTEXPROCESSING"},
    [154] = {"D3DRS_POINTSIZE", ONE},
    [155] = {"D3DRS_POINTSIZE_MIN", ONE},
    [156] = {"D3DRS_POINTSPRITEENABLE"},
    [157] = {"D3DRS_POINTSCALEENABLE"},
    [158] = {"D3DRS_POINTSCALE_A", ONE},
    [159] = {"D3DRS_POINTSCALE_B"},
    [160] = {"D3DRS_POINTSCALE_C"},
    [161] = {"D3DRS_MULTISAMPLEANTIALIAS", 1},
    [162] = {"D3DRS_MULTISAMPLEMASK", UINT32_MAX},
    [163] = {"D3DRS_PATCHEDGESTYLE"},
    [164] = {"D3DRS_PATCHSEGMENTS", ONE},
    [165] = {"D3DRS_DEBUGMONITORTOKEN"},
    [166] = {"D3DRS_POINTSIZE_MAX", SIXTY_FOUR},
    [167] = {"D3DRS_INDEXEDVERTEXBLENDENABLE"},
    [168] = {"D3DRS_COLORWRITEENABLE", 15},
    [170] = {"D3DRS_TWEENFACTOR"},
    [171] = {"D3DRS_BLENDOP", 1},
    [172] = {"D3DRS_POSITIONDEGREE", 3},
    [173] = {"D3DRS_NORMALDEGREE", 1},
    [174] = {"D3DRS_SCISSORTESTENABLE"},
    [175] = {"D3DRS_SLOPESCALEDEPTHBIAS"},
    [176] = {"D3DRS_ANTIALIASEDLINEENABLE"},
    [178] = {"D3DRS_MINTESSELLATIONLEVEL", ONE},
    [179] = {"D3DRS_MAXTESSELLATIONLEVEL", ONE},
    [180] = {"D3DRS_ADAPTIVETESS_X"},
    [181] = {"D3DRS_ADAPTIVETESS_Y"},
    [182] = {"D3DRS_ADAPTIVETESS_Z", ONE},
    [183] = {"D3DRS_ADAPTIVETESS_W"},
    [184] = {"D3DRS_ENABLEADAPTIVETESSELLATION"},
    [185] = {"D3DRS_TWOSIDEDSTENCILMODE"},
    [186] = {"D3DRS_CCW_STENCILFAIL", 1},
    [187] = {"D3DRS_CCW_STENCILZFAIL", 1},
    [188] = {"D3DRS_CCW_STENCILPASS", 1},
    [189] = {"D3DRS_CCW_STENCILFUNC", 8},
    [190] = {"D3DRS_COLORWRITEENABLE1", 15},
    [191] = {"D3DRS_COLORWRITEENABLE2", 15},
    [192] = {"D3DRS_COLORWRITEENABLE3", 15},
    [193] = {"D3DRS_BLENDFACTOR", UINT32_MAX},
    [194] = {"D3DRS_SRGBWRITEENABLE"},
    [195] = {"D3DRS_DEPTHBIAS"},
    [198] = {"D3DRS_WRAP8"},
    [199] = {"D3DRS_WRAP9"},
    [200] = {"D3DRS_WRAP10"},
    [201] = {"D3DRS_WRAP11"},
    [202] = {"D3DRS_WRAP12"},
    [203] = {"D3DRS_WRAP13"},
    [204] = {"D3DRS_WRAP14"},
    [205] = {"D3DRS_WRAP15"},
    [206] = {"D3DRS_SEPARATEALPHABLENDENABLE"},
    [207] = {"D3DRS_SRCBLENDALPHA", 2},
    [208] = {"D3DRS_DESTBLENDALPHA", 1},
    [209] = {"D3DRS_BLENDOPALPHA", 1},
};

const char *vlit_d3d_render_state_name(uint32_t state)
{
    return state < VLIT_D3D_RENDER_STATES ? STATES[state].name : NULL;
}

uint32_t vlit_d3d_float_bits(float value)
{
    uint32_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

void vlit_d3d_render_states_reset(uint32_t states[VLIT_D3D_RENDER_STATES])
{
    for (int i = 0; i < VLIT_D3D_RENDER_STATES; i++)
        states[i] = STATES[i].initial;
}

static vlit_result check_number(uint32_t state, vlit_error *error)
{
    if (state < VLIT_D3D_RENDER_STATES)
        return VLIT_OK;
    return VLIT_FAIL(error, VLIT_ERROR_INVALID,
                     "state is %" PRIu32 "; a D3DRENDERSTATETYPE is at most 255", state);
}

/* The states that vlit/d3d.h names. */
static bool reaches_colors(uint32_t state)
{
    static const bool used[VLIT_D3D_RENDER_STATES] = {
        [VLIT_D3DRS_FOGENABLE] = true,
        [VLIT_D3DRS_SPECULARENABLE] = true,
        [VLIT_D3DRS_FOGTABLEMODE] = true,
        [VLIT_D3DRS_FOGSTART] = true,
        [VLIT_D3DRS_FOGEND] = true,
        [VLIT_D3DRS_FOGDENSITY] = true,
        [VLIT_D3DRS_RANGEFOGENABLE] = true,
        [VLIT_D3DRS_LIGHTING] = true,
        [VLIT_D3DRS_AMBIENT] = true,
        [VLIT_D3DRS_FOGVERTEXMODE] = true,
        [VLIT_D3DRS_COLORVERTEX] = true,
        [VLIT_D3DRS_LOCALVIEWER] = true,
        [VLIT_D3DRS_NORMALIZENORMALS] = true,
        [VLIT_D3DRS_DIFFUSEMATERIALSOURCE] = true,
        [VLIT_D3DRS_SPECULARMATERIALSOURCE] = true,
        [VLIT_D3DRS_AMBIENTMATERIALSOURCE] = true,
        [VLIT_D3DRS_EMISSIVEMATERIALSOURCE] = true,
        [VLIT_D3DRS_VERTEXBLEND] = true,
        [VLIT_D3DRS_INDEXEDVERTEXBLENDENABLE] = true,
        [VLIT_D3DRS_TWEENFACTOR] = true,
    };
    return used[state];
}

/* What becomes of a value that means nothing, or null if it means something. */
static const char *fallback_for(uint32_t state, uint32_t value)
{
    switch (state) {
    case VLIT_D3DRS_FOGTABLEMODE:
    case VLIT_D3DRS_FOGVERTEXMODE:
        return value > VLIT_FOG_LINEAR ? "no D3DFOGMODE, so there is no vertex fog" : NULL;
    case VLIT_D3DRS_DIFFUSEMATERIALSOURCE:
    case VLIT_D3DRS_SPECULARMATERIALSOURCE:
    case VLIT_D3DRS_AMBIENTMATERIALSOURCE:
    case VLIT_D3DRS_EMISSIVEMATERIALSOURCE:
        return value > VLIT_SOURCE_COLOR2 ? "no D3DMATERIALCOLORSOURCE, so the material is used"
                                          : NULL;
    case VLIT_D3DRS_VERTEXBLEND:
        return value > 3 && value != VLIT_D3DVBF_TWEENING && value != VLIT_D3DVBF_0WEIGHTS
                   ? "no D3DVERTEXBLENDFLAGS, so nothing is blended"
                   : NULL;
    case VLIT_D3DRS_FOGSTART:
    case VLIT_D3DRS_FOGEND:
    case VLIT_D3DRS_FOGDENSITY:
    case VLIT_D3DRS_TWEENFACTOR:
        return isfinite(vlit_d3d_float_from(value)) ? NULL
                                                    : "not finite; a draw that uses it is refused";
    case PATCHSEGMENTS:
        return vlit_d3d_float_from(value) > 1 ? "above 1, but there are no N-patches" : NULL;
    default: return NULL;
    }
}

vlit_result vlit_d3d_set_render_state(vlit_d3d *d3d, uint32_t state, uint32_t value,
                                      vlit_error *error)
{
    VLIT_REQUIRE(d3d, error);
    VLIT_TRY(check_number(state, error));
    if (state == ENABLEADAPTIVETESSELLATION && value)
        return VLIT_FAIL(error, VLIT_ERROR_UNSUPPORTED,
                         "%s asks for tessellation, which vlit does not do; do it before lighting",
                         STATES[state].name);
    if (!STATES[state].name)
        VLIT_D3D_WARN(d3d, "render state %" PRIu32 " has no name, and no effect", state);
    const char *fallback = fallback_for(state, value);
    if (fallback)
        VLIT_D3D_WARN(d3d, "%s is %" PRIu32 ", which is %s", STATES[state].name, value, fallback);
    if (d3d->recording)
        return vlit_d3d_record(d3d->recording, VLIT_D3D_SET_RENDER_STATE, state, &value,
                               sizeof value, error);
    d3d->generation.colors += d3d->values.render_states[state] != value && reaches_colors(state);
    d3d->values.render_states[state] = value;
    return VLIT_OK;
}

vlit_result vlit_d3d_get_render_state(const vlit_d3d *d3d, uint32_t state, uint32_t *value,
                                      vlit_error *error)
{
    VLIT_REQUIRE(d3d, error);
    VLIT_REQUIRE(value, error);
    VLIT_TRY(check_number(state, error));
    *value = d3d->values.render_states[state];
    return VLIT_OK;
}

static vlit_source source_from(uint32_t value)
{
    return value <= VLIT_SOURCE_COLOR2 ? (vlit_source)value : VLIT_SOURCE_MATERIAL;
}

vlit_state vlit_d3d_render_states_translate(const vlit_d3d_values *values)
{
    const uint32_t *states = values->render_states;
    const bool vertex_fog = states[VLIT_D3DRS_FOGENABLE] &&
                            states[VLIT_D3DRS_FOGTABLEMODE] == VLIT_FOG_NONE &&
                            states[VLIT_D3DRS_FOGVERTEXMODE] <= VLIT_FOG_LINEAR;
    const vlit_fog fog = {
        .mode = vertex_fog ? (vlit_fog_mode)states[VLIT_D3DRS_FOGVERTEXMODE] : VLIT_FOG_NONE,
        .start = vlit_d3d_float_from(states[VLIT_D3DRS_FOGSTART]),
        .end = vlit_d3d_float_from(states[VLIT_D3DRS_FOGEND]),
        .density = vlit_d3d_float_from(states[VLIT_D3DRS_FOGDENSITY]),
        .radial = states[VLIT_D3DRS_RANGEFOGENABLE] != 0,
    };
    return (vlit_state){
        .lighting = states[VLIT_D3DRS_LIGHTING] != 0,
        .specular_enable = states[VLIT_D3DRS_SPECULARENABLE] != 0,
        .local_viewer = states[VLIT_D3DRS_LOCALVIEWER] != 0,
        .normalize_normals = states[VLIT_D3DRS_NORMALIZENORMALS] != 0,
        .color_vertex = states[VLIT_D3DRS_COLORVERTEX] != 0,
        .ambient = vlit_color_unpack(states[VLIT_D3DRS_AMBIENT]),
        .diffuse_source = source_from(states[VLIT_D3DRS_DIFFUSEMATERIALSOURCE]),
        .specular_source = source_from(states[VLIT_D3DRS_SPECULARMATERIALSOURCE]),
        .ambient_source = source_from(states[VLIT_D3DRS_AMBIENTMATERIALSOURCE]),
        .emissive_source = source_from(states[VLIT_D3DRS_EMISSIVEMATERIALSOURCE]),
        .fog = fog,
    };
}
