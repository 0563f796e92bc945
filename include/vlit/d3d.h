/* Lighting state kept as a Direct3D 7, 8 or 9 device keeps it, for code that is being ported.
 *
 * Set the state with Direct3D's own numbers and structs, then light vertices with
 * vlit_d3d_process_vertices, or get a vlit_job to record from vlit_d3d_describe.
 *
 * Layouts    A pointer to a D3DLIGHT9, D3DMATERIAL9, D3DVIEWPORT9, D3DVERTEXELEMENT9 or D3DMATRIX,
 *            or to their older forms, may be cast and passed. No Windows header is needed.
 * Errors     A call that fails leaves the state as it was. A bad value that Direct3D accepts is
 *            accepted and read back here too, and goes to the logger as a warning.
 * Threads    Any number of threads may use one vlit_d3d through const pointers, while none
 *            changes it. It belongs to no context. */
#ifndef VLIT_D3D_H
#define VLIT_D3D_H

#include "vlit.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct vlit_d3d vlit_d3d;
typedef struct vlit_d3d_block vlit_d3d_block;

/* ---- The whole state ---- */

/* As a new device has it. `allocator` may be null; its callbacks and `user` are kept until the
 * state is destroyed. On failure `*d3d` is null. */
VLIT_API vlit_result vlit_d3d_create(const vlit_allocator *allocator, vlit_d3d **d3d,
                                     vlit_error *error);
/* Null is ignored. */
VLIT_API void vlit_d3d_destroy(vlit_d3d *d3d);
/* Null for none. Its callback and `user` are kept until the next call, or the state's end. */
VLIT_API vlit_result vlit_d3d_set_logger(vlit_d3d *d3d, const vlit_logger *logger,
                                         vlit_error *error);
/* Saves or restores everything but the logger and a recording, with which lights exist and which
 * are on. It allocates only if `to` has never held as many lights. */
VLIT_API vlit_result vlit_d3d_copy(vlit_d3d *to, const vlit_d3d *from, vlit_error *error);

/* ---- Recorded state blocks ---- */

/* Until the block is ended, vlit_d3d_light_enable and the setters of the material, lights,
 * transforms, viewport and render states are recorded, and not applied. */
VLIT_API vlit_result vlit_d3d_begin_block(vlit_d3d *d3d, vlit_error *error);
/* The block keeps the state's allocator, and may outlive the state. On failure `*block` is null. */
VLIT_API vlit_result vlit_d3d_end_block(vlit_d3d *d3d, vlit_d3d_block **block, vlit_error *error);
/* Both touch only what was recorded, and are refused while `d3d` is recording. */
VLIT_API vlit_result vlit_d3d_block_apply(const vlit_d3d_block *block, vlit_d3d *d3d,
                                          vlit_error *error);
VLIT_API vlit_result vlit_d3d_block_capture(vlit_d3d_block *block, const vlit_d3d *d3d,
                                            vlit_error *error);
/* Null is ignored. */
VLIT_API void vlit_d3d_block_destroy(vlit_d3d_block *block);

/* ---- Material and lights ---- */

typedef struct vlit_d3d_material {
    vlit_color Diffuse, Ambient, Specular, Emissive;
    float Power;
} vlit_d3d_material;

typedef struct vlit_d3d_light {
    uint32_t Type; /* a D3DLIGHTTYPE or a vlit_light_type: their numbers agree */
    vlit_color Diffuse, Specular, Ambient;
    vlit_vec3 Position, Direction;
    float Range, Falloff;
    float Attenuation0, Attenuation1, Attenuation2;
    float Theta, Phi;
} vlit_d3d_light;

VLIT_API vlit_result vlit_d3d_set_material(vlit_d3d *d3d, const vlit_d3d_material *material,
                                           vlit_error *error);
VLIT_API vlit_result vlit_d3d_get_material(const vlit_d3d *d3d, vlit_d3d_material *material,
                                           vlit_error *error);

/* Any index will do, and any number of lights may be on. A new light is off; one that is set again
 * stays on or off. Only a negative attenuation is refused. Reading a light that does not exist is
 * an error. */
VLIT_API vlit_result vlit_d3d_set_light(vlit_d3d *d3d, uint32_t index, const vlit_d3d_light *light,
                                        vlit_error *error);
VLIT_API vlit_result vlit_d3d_get_light(const vlit_d3d *d3d, uint32_t index, vlit_d3d_light *light,
                                        vlit_error *error);
/* An index that was never set becomes a white directional light along +z. */
VLIT_API vlit_result vlit_d3d_light_enable(vlit_d3d *d3d, uint32_t index, bool enable,
                                           vlit_error *error);
VLIT_API vlit_result vlit_d3d_get_light_enable(const vlit_d3d *d3d, uint32_t index, bool *enabled,
                                               vlit_error *error);
/* Lists the lights that exist, on or off, oldest first, as a described job holds them. Writes at
 * most `capacity` indices, and how many exist to `count`. */
VLIT_API vlit_result vlit_d3d_list_lights(const vlit_d3d *d3d, uint32_t *indices, size_t capacity,
                                          size_t *count, vlit_error *error);

/* ---- Transforms ---- */

/* The ones that vlit reads. Texture matrices are kept for reading back, and Direct3D 7's numbers
 * for the world matrices are taken too. */
enum {
    VLIT_D3DTS_VIEW = 2,
    VLIT_D3DTS_PROJECTION = 3,
    VLIT_D3DTS_WORLD = 256 /* plus the index, for blending */
};

typedef struct vlit_d3d_viewport {
    uint32_t X, Y, Width, Height;
    float MinZ, MaxZ;
} vlit_d3d_viewport;

VLIT_API vlit_result vlit_d3d_set_transform(vlit_d3d *d3d, uint32_t transform,
                                            const float matrix[16], vlit_error *error);
VLIT_API vlit_result vlit_d3d_get_transform(const vlit_d3d *d3d, uint32_t transform,
                                            float matrix[16], vlit_error *error);
/* The transform becomes `matrix` times what it was, so `matrix` acts on a vertex first. As in
 * Direct3D, it does so at once even while a block is recorded. */
VLIT_API vlit_result vlit_d3d_multiply_transform(vlit_d3d *d3d, uint32_t transform,
                                                 const float matrix[16], vlit_error *error);

/* Like the projection, it moves processed positions and changes no colour. It starts empty. A MaxZ
 * that is not above MinZ acts as MinZ + 0.001. */
VLIT_API vlit_result vlit_d3d_set_viewport(vlit_d3d *d3d, const vlit_d3d_viewport *viewport,
                                           vlit_error *error);
VLIT_API vlit_result vlit_d3d_get_viewport(const vlit_d3d *d3d, vlit_d3d_viewport *viewport,
                                           vlit_error *error);

/* ---- Render states ---- */

/* The ones that vlit reads. The rest of Direct3D's are kept for reading back. */
enum {
    VLIT_D3DRS_FOGENABLE = 28,
    VLIT_D3DRS_SPECULARENABLE = 29,
    VLIT_D3DRS_FOGTABLEMODE = 35, /* pixel fog is the renderer's work; it turns vertex fog off */
    VLIT_D3DRS_FOGSTART = 36,     /* this and the next two take vlit_d3d_float_bits */
    VLIT_D3DRS_FOGEND = 37,
    VLIT_D3DRS_FOGDENSITY = 38,
    VLIT_D3DRS_RANGEFOGENABLE = 48,
    VLIT_D3DRS_LIGHTING = 137,
    VLIT_D3DRS_AMBIENT = 139,       /* 0xAARRGGBB */
    VLIT_D3DRS_FOGVERTEXMODE = 140, /* a D3DFOGMODE or a vlit_fog_mode */
    VLIT_D3DRS_COLORVERTEX = 141,
    VLIT_D3DRS_LOCALVIEWER = 142,
    VLIT_D3DRS_NORMALIZENORMALS = 143,
    VLIT_D3DRS_DIFFUSEMATERIALSOURCE = 145, /* a D3DMATERIALCOLORSOURCE, or its vlit_source */
    VLIT_D3DRS_SPECULARMATERIALSOURCE = 146,
    VLIT_D3DRS_AMBIENTMATERIALSOURCE = 147,
    VLIT_D3DRS_EMISSIVEMATERIALSOURCE = 148,
    VLIT_D3DRS_VERTEXBLEND = 151, /* 0, the number of weights from 1 to 3, or one of those below */
    VLIT_D3DRS_INDEXEDVERTEXBLENDENABLE = 167,
    VLIT_D3DRS_TWEENFACTOR = 170 /* takes vlit_d3d_float_bits */
};

enum {
    VLIT_D3DVBF_TWEENING = 255,
    VLIT_D3DVBF_0WEIGHTS = 256
};

/* Any state up to 255 is kept, even one that has no name. Turning on adaptive tessellation gives
 * VLIT_ERROR_UNSUPPORTED. */
VLIT_API vlit_result vlit_d3d_set_render_state(vlit_d3d *d3d, uint32_t state, uint32_t value,
                                               vlit_error *error);
VLIT_API vlit_result vlit_d3d_get_render_state(const vlit_d3d *d3d, uint32_t state, uint32_t *value,
                                               vlit_error *error);
/* A static string such as "D3DRS_LIGHTING", or null if Direct3D has no such state. */
VLIT_API const char *vlit_d3d_render_state_name(uint32_t state);
VLIT_API uint32_t vlit_d3d_float_bits(float value);

/* ---- Vertices ---- */

/* The common bits. Every FVF code of Direct3D 7, 8 and 9 is understood. */
enum {
    VLIT_D3DFVF_XYZ = 0x002,
    VLIT_D3DFVF_XYZRHW = 0x004,
    VLIT_D3DFVF_NORMAL = 0x010,
    VLIT_D3DFVF_PSIZE = 0x020,
    VLIT_D3DFVF_DIFFUSE = 0x040,
    VLIT_D3DFVF_SPECULAR = 0x080,
    VLIT_D3DFVF_TEX1 = 0x100, /* times the number of sets, up to 8 */
    VLIT_D3DFVF_XYZB1 = 0x006,
    VLIT_D3DFVF_XYZB2 = 0x008,
    VLIT_D3DFVF_XYZB3 = 0x00a,
    VLIT_D3DFVF_XYZB4 = 0x00c,
    VLIT_D3DFVF_XYZB5 = 0x00e,
    VLIT_D3DFVF_LASTBETA_UBYTE4 = 0x1000,
    VLIT_D3DFVF_LASTBETA_D3DCOLOR = 0x8000
};

enum {
    VLIT_D3DPV_DONOTCOPYDATA = 1
};

/* With Direct3D's numbers for D3DDECLTYPE, D3DDECLMETHOD and D3DDECLUSAGE. */
typedef struct vlit_d3d_element {
    uint16_t Stream, Offset;
    uint8_t Type, Method, Usage, UsageIndex;
} vlit_d3d_element;

/* What SetStreamSource takes. One with neither `data` nor `buffer` is not bound. */
typedef struct vlit_d3d_stream {
    const void *data;
    const vlit_buffer *buffer;
    uint64_t offset;
    uint32_t stride; /* 0 gives every vertex the first element */
    uint32_t reserved[3];
} vlit_d3d_stream;

typedef struct vlit_d3d_declaration {
    const vlit_d3d_element *elements; /* up to D3DDECL_END, whose Stream is 0xff */
    const vlit_d3d_stream *streams;
    uint32_t stream_count;
    uint32_t reserved[5];
} vlit_d3d_declaration;

/* Vertex i lies `offset + (first + i) * stride` bytes into `data`, or into `buffer` when the job is
 * recorded. A stride of 0 means the size of the FVF code. */
typedef struct vlit_d3d_input {
    const void *data;
    uint32_t fvf;
    uint32_t stride;
    uint64_t first;
    const vlit_buffer *buffer;
    uint64_t offset;
    union {
        const vlit_d3d_declaration *declaration; /* if set, all else but `first` must be zero */
        uint64_t declaration_word;
    };
    uint64_t reserved[1];
} vlit_d3d_input;

/* Addressed as an input is. Its code needs no position: DIFFUSE alone is an array of colours. */
typedef struct vlit_d3d_output {
    void *data;
    uint32_t fvf;
    uint32_t stride;
    uint64_t first;
    const vlit_buffer *buffer;
    uint64_t offset;
    uint64_t reserved[2];
} vlit_d3d_output;

/* The bytes in one vertex. */
VLIT_API vlit_result vlit_d3d_fvf_size(uint32_t fvf, uint32_t *size, vlit_error *error);

/* ProcessVertices, from host memory to host memory that does not overlap it. The context lights
 * the colours. An XYZ or XYZRHW output also gets its place in the viewport, blended or tweened
 * but unclipped. Normals, point sizes and texture coordinates that both have are copied, unless
 * `flags` is VLIT_D3DPV_DONOTCOPYDATA. Other bytes are left alone. A cpu context does not check or
 * plan the state again while that and the vertex formats stay the same, so call it at every draw.
 * Short calls leave the times in vlit_stats at zero. */
VLIT_API vlit_result vlit_d3d_process_vertices(const vlit_d3d *d3d, vlit_context *context,
                                               const vlit_d3d_input *input,
                                               const vlit_d3d_output *output, uint64_t count,
                                               uint32_t flags, vlit_error *error);

/* The state as a job of one draw, to run, record or compare. It writes only the output's colours.
 * With a null `input` or `output`, set the draw's mesh, attributes or outputs afterwards. `job`
 * points at `draw` and at the lights in `d3d`, so use it before those change. Vertices that the
 * state blends or tweens are refused: they need the next call. */
VLIT_API vlit_result vlit_d3d_describe(const vlit_d3d *d3d, const vlit_d3d_input *input,
                                       const vlit_d3d_output *output, uint64_t count, vlit_job *job,
                                       vlit_draw *draw, vlit_error *error);

/* What a described draw points to if it blends or tweens. It needs no initialising. */
typedef struct vlit_d3d_pose {
    vlit_pose pose;
    vlit_pose_attributes attributes;
    float matrices[256][16];
} vlit_d3d_pose;

/* The same for any vertices. The pose is copied to `pose`, so a draw keeps it while the state moves
 * on: give each draw of a job its own, and do not move it. If `draw->pose` comes back null, `pose`
 * was not needed. With a null `input`, the vertices must have what the state asks for. */
VLIT_API vlit_result vlit_d3d_describe_posed(const vlit_d3d *d3d, const vlit_d3d_input *input,
                                             const vlit_d3d_output *output, uint64_t count,
                                             vlit_job *job, vlit_draw *draw, vlit_d3d_pose *pose,
                                             vlit_error *error);

#ifdef __cplusplus
}
#endif

#endif
