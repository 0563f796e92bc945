/* vlit: Direct3D's fixed-function vertex lighting, on Vulkan or on the processor.
 *
 * Describe the work as a vlit_job, make a vlit_context, and call vlit_job_run.
 *
 * Defaults   Zero is meaningful in this model, so start each struct from its *_default function.
 *            A struct that has none starts from all zeros.
 * Growth     No struct ever changes size. New fields take over `reserved` words, where zero means
 *            the earlier behaviour. Leave them zero: anything else is refused. A pointer among
 *            them shares a union with its word, so that offsets hold on 32-bit targets too.
 * Errors     A call that can fail returns a vlit_result and, if `error` is not null, a message that
 *            names the field. The library never prints, exits or aborts.
 * Ownership  No call keeps a pointer that it was given, unless its comment says so.
 * Threads    One thread at a time may use a context and what was made from it. Contexts share
 *            nothing, and calls that take no context may run anywhere at any time.
 * Matrices   Row-major for row vectors, as in Direct3D: the translation is in elements 12 to 14.
 *            A column-major, column-vector engine has the same sixteen floats in memory.
 */
#ifndef VLIT_VLIT_H
#define VLIT_VLIT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define VLIT_VERSION_MAJOR 1
#define VLIT_VERSION_MINOR 2
#define VLIT_VERSION_PATCH 0

#if defined(VLIT_STATIC)
#define VLIT_API
#elif defined(_WIN32) && defined(VLIT_BUILDING)
#define VLIT_API __declspec(dllexport)
#elif defined(_WIN32)
#define VLIT_API __declspec(dllimport)
#else
#define VLIT_API __attribute__((visibility("default")))
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef struct vlit_context vlit_context;
typedef struct vlit_mesh vlit_mesh;
typedef struct vlit_buffer vlit_buffer; /* one of the caller's Vulkan buffers: see vulkan.h */

/* ---- Results ---- */

typedef enum vlit_result {
    VLIT_OK = 0,
    VLIT_ERROR_INVALID = 1,     /* the description breaks a rule; nothing was written */
    VLIT_ERROR_UNSUPPORTED = 2, /* valid, but not for this context or device */
    VLIT_ERROR_LIMIT = 3,       /* a size overflows or cannot fit a budget */
    VLIT_ERROR_MEMORY = 4,      /* host or device memory ran out; the context is still usable */
    VLIT_ERROR_NO_DEVICE = 5,   /* no loader, no driver, or no device that matches */
    VLIT_ERROR_DEVICE = 6,      /* a Vulkan call failed; the context is still usable */
    VLIT_ERROR_LOST = 7,        /* the device was lost or timed out: only destroying is left */
    VLIT_ERROR_CANCELLED = 8    /* a callback returned false */
} vlit_result;

typedef struct vlit_error {
    char message[512]; /* written only on failure */
} vlit_error;

/* Static strings, such as "1.0.0" and "VLIT_ERROR_INVALID". */
VLIT_API const char *vlit_version(void);
VLIT_API const char *vlit_result_name(vlit_result result);

/* ---- The model ---- */

/* 1 is full. Negative values and values above 1 are ordinary. */
typedef struct vlit_color {
    float r, g, b, a;
} vlit_color;

typedef struct vlit_vec3 {
    float x, y, z;
} vlit_vec3;

typedef enum vlit_dialect {
    VLIT_DIALECT_D3D9 = 0,  /* Direct3D 7, 8 and 9 */
    VLIT_DIALECT_D3D6 = 1,  /* Direct3D 6 and older */
    VLIT_DIALECT_OPENGL = 2 /* OpenGL 1.x and OpenGL ES 1.1 */
} vlit_dialect;

/* Numbered as D3DLIGHTTYPE. */
typedef enum vlit_light_type {
    VLIT_LIGHT_POINT = 1,
    VLIT_LIGHT_SPOT = 2,
    VLIT_LIGHT_DIRECTIONAL = 3,
    VLIT_LIGHT_PARALLEL_POINT = 4 /* one direction a draw: from its origin to `position` */
} vlit_light_type;

/* In world space. Fields that the type or the dialect does not use are not looked at, and neither
 * is anything in a light that is not enabled. */
typedef struct vlit_light {
    vlit_light_type type;
    bool enabled;
    bool no_specular;   /* d3d6 only */
    vlit_color diffuse; /* in d3d6, the light's one colour */
    vlit_color specular;
    vlit_color ambient;
    vlit_vec3 position;
    vlit_vec3 direction; /* the way the light travels; of any length, but zero only in opengl */
    float range;         /* FLT_MAX or infinity is unlimited */
    float falloff;
    float attenuation[3];
    float theta, phi; /* the full angles of the inner and outer cone, in radians */
    uint32_t reserved[5];
} vlit_light;

typedef struct vlit_material {
    vlit_color diffuse, ambient, specular, emissive;
    float power;
    uint32_t reserved[3];
} vlit_material;

/* Numbered as D3DMATERIALCOLORSOURCE, with two more. */
typedef enum vlit_source {
    VLIT_SOURCE_MATERIAL = 0,
    VLIT_SOURCE_COLOR1 = 1,
    VLIT_SOURCE_COLOR2 = 2,
    VLIT_SOURCE_COLOR3 = 3,
    VLIT_SOURCE_COLOR4 = 4
} vlit_source;

/* Numbered as D3DFOGMODE. */
typedef enum vlit_fog_mode {
    VLIT_FOG_NONE = 0,
    VLIT_FOG_EXP = 1,
    VLIT_FOG_EXP2 = 2,
    VLIT_FOG_LINEAR = 3
} vlit_fog_mode;

/* The fog factor, always within 0..1, replaces the specular alpha. 1 means no fog. */
typedef struct vlit_fog {
    vlit_fog_mode mode;
    float start, end, density;
    bool radial;
} vlit_fog;

typedef struct vlit_state {
    bool lighting;
    bool specular_enable;
    bool local_viewer;
    bool normalize_normals;
    bool color_vertex;
    bool right_handed; /* the infinite viewer is at +z instead of -z */
    vlit_color ambient;
    vlit_source diffuse_source, specular_source, ambient_source, emissive_source;
    vlit_fog fog;
    bool separate_specular; /* opengl only: highlights go to the specular output */
    bool rescale_normals;   /* undoes an even scale; normalize_normals wins over it */
    bool back_face;         /* lights the other side: N = -N */
    uint8_t reserved_byte;
    uint32_t reserved[4];
} vlit_state;

/* ---- Vertices and colours ---- */

/* What each may be used for. SNORM runs from -1 to 1 and UNORM from 0 to 1; SINT is not scaled. A
 * missing z is 0 and a missing alpha 1. The w of a position or a normal is ignored. As a normal,
 * BGRA8 and RGBA8 run from 0 to 1 too: no bias is taken off. */
typedef enum vlit_format {
    VLIT_FORMAT_NONE = 0,          /* absent */
    VLIT_FORMAT_FLOAT3 = 1,        /* position, normal, colour, weights, normal output */
    VLIT_FORMAT_FLOAT4 = 2,        /* position, normal, colour, weights, output */
    VLIT_FORMAT_HALF4 = 3,         /* position, normal, colour, weights, output */
    VLIT_FORMAT_SNORM16X4 = 4,     /* position, normal, colour */
    VLIT_FORMAT_SNORM8X4 = 5,      /* normal, colour */
    VLIT_FORMAT_SNORM10X3 = 6,     /* normal: one 32-bit word, x in the low bits */
    VLIT_FORMAT_UNORM16X4 = 7,     /* colour, weights */
    VLIT_FORMAT_BGRA8 = 8,         /* normal, colour, weights, output: D3DCOLOR, 0xAARRGGBB */
    VLIT_FORMAT_RGBA8 = 9,         /* normal, colour, weights, output: UBYTE4N */
    VLIT_FORMAT_FLOAT1 = 10,       /* weights */
    VLIT_FORMAT_FLOAT2 = 11,       /* position, weights */
    VLIT_FORMAT_HALF2 = 12,        /* position, weights */
    VLIT_FORMAT_UNORM16X2 = 13,    /* weights */
    VLIT_FORMAT_UINT8X4 = 14,      /* indices: UBYTE4 */
    VLIT_FORMAT_UINT8X4_BGRA = 15, /* indices: D3DCOLOR, so the first is the third byte */
    VLIT_FORMAT_UINT16X4 = 16,     /* indices */
    VLIT_FORMAT_SINT16X2 = 17,     /* position: SHORT2, or two of GL_SHORT */
    VLIT_FORMAT_SINT16X3 = 18,     /* position, normal */
    VLIT_FORMAT_SINT16X4 = 19,     /* position, normal: SHORT4 */
    VLIT_FORMAT_SNORM16X2 = 20,    /* position: SHORT2N */
    VLIT_FORMAT_SNORM16X3 = 21,    /* position, normal, colour: a normal of GL_SHORT */
    VLIT_FORMAT_SNORM8X3 = 22,     /* normal, colour: GL_BYTE */
    VLIT_FORMAT_UNORM16X3 = 23,    /* colour: three of GL_UNSIGNED_SHORT */
    VLIT_FORMAT_RGB8 = 24          /* colour: three of GL_UNSIGNED_BYTE */
} vlit_format;

/* As an attribute's stride: every vertex has element 0, whatever `first_vertex` is. This is the
 * last glNormal or glColor, or a Direct3D stream of stride 0. No output may have it. */
#define VLIT_STRIDE_CONSTANT UINT32_MAX

/* Element i lies `offset + i * stride` bytes into `data`, or into `buffer` when the job is
 * recorded. A stride of 0 means tightly packed. Host memory needs no alignment. A buffer is read in
 * whole 32-bit words, so there the offset and the stride are multiples of 4, and an element of 3
 * or 6 bytes is followed by padding, the last one too. */
typedef struct vlit_attribute {
    const void *data;
    uint32_t stride;
    vlit_format format;
    const vlit_buffer *buffer;
    uint64_t offset;
} vlit_attribute;

/* Addressed as an attribute is. Bytes between elements are left alone, so colours can go into
 * unused fields of the vertices themselves. A job is refused if an output shares a byte with
 * another, or with an attribute or a matrix that any of its draws uses. */
typedef struct vlit_output {
    void *data;
    uint32_t stride;
    vlit_format format;
    const vlit_buffer *buffer;
    uint64_t offset;
} vlit_output;

/* What a vlit_pose needs of each vertex. What a draw's pose does not use is not looked at. */
typedef struct vlit_pose_attributes {
    vlit_attribute weights;
    vlit_attribute indices; /* without them, influence i takes matrix i */
    vlit_attribute position2, normal2;
    uint64_t reserved[12];
} vlit_pose_attributes;

/* Only the position is required. An attribute that reaches none of the draw's outputs is not read.
 * A normal that holds NaN or infinity counts as zero. In any other attribute that is read, they
 * give the vertex zero in every output. */
typedef struct vlit_vertices {
    vlit_attribute position;
    vlit_attribute normal;
    vlit_attribute colors[4]; /* color1 to color4 */
    union {
        const vlit_pose_attributes *pose; /* optional */
        uint64_t pose_word;
    };
    uint64_t reserved[11];
} vlit_vertices;

typedef struct vlit_box {
    vlit_vec3 min, max;
} vlit_box;

/* ---- Work ---- */

#define VLIT_MAX_MATRICES 65536

/* Moves a draw's vertices before `world` does. It blends or tweens, not both; all zeros does
 * neither.
 *
 * Blending   Each influence has a weight and picks a matrix. Weights are neither clamped nor
 *            normalised. An index past the matrices is ignored if its weight is 0, or is derived
 *            and within 0.006 of 0. Otherwise the vertex gets zero in every output.
 * Tweening   position becomes (1 - tween) position + tween position2, and the normal likewise. */
typedef struct vlit_pose {
    uint32_t influences;   /* 1 to 4 a vertex; 0 for no blending */
    uint32_t weight_count; /* `influences`, or one fewer: the last is then 1 minus the others */
    /* Sixteen floats each, tightly packed, `matrix_offset` bytes into `matrices`. A recorded job
     * may take them from `matrix_buffer` instead, which it then reads as it does attributes. */
    const float *matrices;
    const vlit_buffer *matrix_buffer;
    uint64_t matrix_offset;
    uint32_t matrix_count;

    bool tweened;
    float tween;
    uint32_t reserved_word;
    uint64_t reserved[8];
} vlit_pose;

/* The vertices as they were lit, so that an engine blends only once. Either may be absent. */
typedef struct vlit_geometry_outputs {
    vlit_output position; /* FLOAT4: (P, 1) * projection, where P is in camera space */
    vlit_output normal;   /* FLOAT3, or HALF4 with w = 0: N, in camera space */
    float projection[16];
    uint64_t reserved[8];
} vlit_geometry_outputs;

typedef struct vlit_draw {
    vlit_vertices vertices;
    const vlit_mesh *mesh; /* if set, it is lit instead of `vertices` */
    uint64_t first_vertex; /* this vertex gives element 0 of the outputs */
    uint64_t vertex_count;
    float world[16];
    vlit_material material;
    vlit_state state;

    /* With `own_lights`, the draw takes only the enabled lights among these indices into the
     * job's; an index that is listed twice counts twice. Otherwise it takes every enabled light. */
    const uint32_t *light_indices;
    uint32_t light_index_count;
    bool own_lights;

    bool unclamped;                /* half and float outputs keep values outside 0..1 */
    vlit_output diffuse, specular; /* either may be absent */

    const vlit_box *bounds; /* ignored: every backend bounds the vertices itself */

    union {
        const vlit_pose *pose; /* optional */
        uint64_t pose_word;
    };
    union {
        const vlit_geometry_outputs *geometry; /* optional */
        uint64_t geometry_word;
    };
    uint64_t reserved[2];
} vlit_draw;

/* Draws run in no particular order, so each needs outputs of its own. */
typedef struct vlit_job {
    vlit_dialect dialect;
    float view[16];
    const vlit_light *lights;
    size_t light_count;
    const vlit_draw *draws;
    size_t draw_count;
    uint64_t reserved[4];
} vlit_job;

/* Enabled and black, at the origin, pointing along +z, with unlimited range, attenuation (1, 0, 0),
 * falloff 1 and both cone angles zero. */
VLIT_API vlit_light vlit_light_default(vlit_light_type type);
/* As a new Direct3D device: lighting, color_vertex and local_viewer on; diffuse from color1 and
 * specular from color2; fog off, with start 0, end 1 and density 1. */
VLIT_API vlit_state vlit_state_default(void);
/* The identity matrix, the default state, and Direct3D's default material, which is all zero. */
VLIT_API vlit_draw vlit_draw_default(void);
/* The d3d9 dialect and the identity matrix. */
VLIT_API vlit_job vlit_job_default(void);
/* No outputs yet, and the identity matrix. */
VLIT_API vlit_geometry_outputs vlit_geometry_outputs_default(void);

/* As a new OpenGL context has them, but with lighting on and the light enabled. The light is white,
 * as GL_LIGHT0 is, and shines along -z; a spot has exponent 0 and a cutoff of 90 degrees. */
VLIT_API vlit_state vlit_state_default_opengl(void);
VLIT_API vlit_material vlit_material_default_opengl(void);
VLIT_API vlit_light vlit_light_default_opengl(vlit_light_type type);

VLIT_API vlit_color vlit_color_unpack(uint32_t argb);
/* Clamps, and rounds to nearest, to 0xAARRGGBB. */
VLIT_API uint32_t vlit_color_pack(vlit_color color);
/* The bytes in one element; 0 for VLIT_FORMAT_NONE or an unknown format. */
VLIT_API uint32_t vlit_format_size(vlit_format format);

/* The checks that every call makes of a job, without the work. */
VLIT_API vlit_result vlit_job_validate(const vlit_job *job, vlit_error *error);

/* ---- Devices ---- */

typedef enum vlit_backend {
    VLIT_BACKEND_VULKAN = 0,
    VLIT_BACKEND_CPU = 1,
    VLIT_BACKEND_REFERENCE = 2
} vlit_backend;

typedef struct vlit_device_info {
    vlit_backend backend;
    uint32_t index;       /* Vulkan: the place in vkEnumeratePhysicalDevices */
    uint32_t api_version; /* Vulkan */
    uint32_t threads;     /* cpu and reference */
    bool gpu;             /* false for lavapipe and other software drivers */
    char name[256];
    char driver[256];   /* cpu: the instruction set */
    char unusable[128]; /* why vlit cannot use it; empty if it can */
    uint64_t reserved[8];
} vlit_device_info;

/* Lists the Vulkan devices. Writes at most `capacity` of them, and how many exist to `count`.
 * Without a loader or a driver, the message says what to install. */
VLIT_API vlit_result vlit_device_list(vlit_device_info *devices, size_t capacity, size_t *count,
                                      vlit_error *error);

/* ---- Contexts ---- */

typedef enum vlit_log_level {
    VLIT_LOG_INFO = 0,
    VLIT_LOG_WARNING = 1,
    VLIT_LOG_VALIDATION = 2 /* a warning or an error from the Vulkan validation layer */
} vlit_log_level;

/* May be called on any thread. */
typedef struct vlit_logger {
    void (*write)(void *user, vlit_log_level level, const char *message);
    void *user;
} vlit_logger;

/* Both or neither. `allocate` aligns as malloc does and returns null on failure. They are called
 * only on threads that are inside a vlit call, never from the tasks of vlit_threads. */
typedef struct vlit_allocator {
    void *(*allocate)(void *user, size_t size);
    void (*release)(void *user, void *memory);
    void *user;
} vlit_allocator;

/* The cpu and reference backends start threads when a job first needs them, and end them with the
 * context. These block the process's signals. A forked child may use and destroy such a context
 * that it inherits. */
typedef struct vlit_threads {
    uint32_t count; /* the most to use; 0 for every core */
    /* The caller's job system; with it, vlit starts no thread. It calls task(data, i) once for each
     * i below `tasks`, on any threads and in any order, and returns when all have finished. */
    void (*run)(void *user, uint32_t tasks, void (*task)(void *data, uint32_t index), void *data);
    void *user;
} vlit_threads;

/* What the Vulkan kernel is tuned for. Either profile is correct on any device. */
typedef enum vlit_profile {
    VLIT_PROFILE_AUTO = 0,
    VLIT_PROFILE_GPU = 1,
    VLIT_PROFILE_SOFTWARE = 2
} vlit_profile;

/* Forcing one that the processor or the build lacks gives VLIT_ERROR_UNSUPPORTED. */
typedef enum vlit_isa {
    VLIT_ISA_AUTO = 0,
    VLIT_ISA_BASELINE = 1,
    VLIT_ISA_AVX2 = 2,
    VLIT_ISA_AVX512 = 3,
    VLIT_ISA_NEON = 4
} vlit_isa;

/* Optimisations that can be switched off. None changes a colour by more than rounding. */
typedef enum vlit_feature {
    VLIT_FEATURE_CULLING = 1,
    VLIT_FEATURE_OBJECT_SPACE = 2,   /* moving the lights instead of the vertices */
    VLIT_FEATURE_HOST_IMPORT = 4,    /* the device working on the caller's memory in place */
    VLIT_FEATURE_UNIFIED_MEMORY = 8, /* skipping staging copies */
    VLIT_FEATURE_DEVICE_ADDRESS = 16 /* reaching buffers by address, not through descriptors */
} vlit_feature;

/* Work is cut to fit these, and the device's own where those are lower. 0 is the default. */
typedef struct vlit_limits {
    uint64_t buffer_range;        /* bytes in one binding; at least 16384 */
    uint64_t staging_memory;      /* bytes of vertices and colours in flight; at least 65536 */
    uint64_t work_per_submission; /* vertices times the lights evaluated for them */
    uint32_t group_count;         /* workgroups in one dispatch */
    uint32_t lights_per_pass;     /* a longer list is summed over several dispatches */
    uint32_t pipelines;           /* kept at once; the least recently used idle one makes room */
    uint32_t reserved[7];
} vlit_limits;

/* Callbacks and their `user` pointers are kept until the context is destroyed. */
typedef struct vlit_options {
    /* "vulkan" or null: the best Vulkan device, a software one if there is no other. An index or a
     * part of a name: that Vulkan device. "cpu", "reference", or "auto": a GPU, else "cpu". */
    const char *device;
    vlit_logger logger;
    vlit_allocator allocator;
    vlit_threads threads;
    vlit_limits limits;
    /* A submission that takes longer loses the context. Time in which the process is stopped does
     * not count. Work on the caller's memory in place is waited for, before the call fails. */
    double timeout_seconds;
    uint32_t disabled; /* vlit_feature bits */
    vlit_profile profile;
    vlit_isa isa;
    bool validate; /* load the validation layer, with synchronization validation, or fail */
    uint64_t reserved[8];
} vlit_options;

/* The best Vulkan device, every core, every optimisation, and a timeout of a minute. */
VLIT_API vlit_options vlit_options_default(void);

/* Null `options` means the defaults. On failure `*context` is null. */
VLIT_API vlit_result vlit_context_create(const vlit_options *options, vlit_context **context,
                                         vlit_error *error);
/* Destroy its meshes, frames and buffers first. Null is ignored. It never waits. If work that
 * timed out is still running, the Vulkan objects that it uses are left to it. Such work never
 * touches the caller's memory. */
VLIT_API void vlit_context_destroy(vlit_context *context);
/* Owned by the context. */
VLIT_API const vlit_device_info *vlit_context_device(const vlit_context *context);

/* Lights every draw, from host memory or resident meshes to host memory, and returns when the
 * colours are complete. Any size will do. After a device failure, outputs may be partly written. */
VLIT_API vlit_result vlit_job_run(vlit_context *context, const vlit_job *job, vlit_error *error);

typedef struct vlit_stats {
    /* Of the last run, stream or recording. The phases may overlap. */
    double plan_seconds; /* checking, converting states and lights, and recording */
    double upload_seconds;
    double dispatch_seconds;
    double readback_seconds;
    double compile_seconds; /* making pipelines, with their first dispatch */
    bool device_timed;      /* dispatch_seconds is from timestamp queries, not the host's clock */
    uint64_t vertices;
    uint64_t vertex_lights; /* an upper bound on the pairs lit */
    uint64_t dispatches;
    uint64_t submissions;

    /* Of the context's life. */
    uint64_t pipelines; /* alive now */
    uint64_t pipelines_compiled;
    uint64_t device_bytes; /* Vulkan memory held now */
    uint64_t peak_device_bytes;

    /* Of the last call again: those that the lighting kernel was dispatched with, idle ones too. On
     * a GPU each lights one vertex. */
    uint64_t invocations;
    uint64_t reserved[7];
} vlit_stats;

VLIT_API vlit_stats vlit_context_stats(const vlit_context *context);

/* ---- Resident meshes ---- */

/* Copies vertices from host memory to the backend, and orders them for culling, so that lighting
 * them uploads only lights and materials. Any number of draws may use one mesh, or parts of it.
 * The vertices may be freed as soon as it returns. */
VLIT_API vlit_result vlit_mesh_create(vlit_context *context, const vlit_vertices *vertices,
                                      uint64_t vertex_count, vlit_mesh **mesh, vlit_error *error);
/* No command buffer that uses it may be pending. Null is ignored. */
VLIT_API void vlit_mesh_destroy(vlit_mesh *mesh);

/* ---- Streaming ---- */

/* Callbacks run on the calling thread, in vertex order, while the device lights other chunks. They
 * return false to cancel, must not use the context, and must not keep the memory they are given. */
typedef struct vlit_stream {
    /* Fills `vertices` with `count` vertices from number `first`, which starts at the draw's
     * first_vertex, so that a cancelled stream can be resumed. */
    bool (*read)(void *user, uint64_t first, size_t count, void *vertices);
    /* Takes their colours. */
    bool (*write)(void *user, uint64_t first, size_t count, const void *colors);
    bool (*progress)(void *user, uint64_t finished, uint64_t total); /* optional */
    void *user;
    uint64_t memory_budget; /* bytes for all the chunks in flight; 0 for the default */
    uint64_t reserved[4];
} vlit_stream;

/* Lights a job of one draw whose vertices need never be in memory together. The draw's attributes
 * have no `data`: they share one stride, and their offsets give the layout of a vertex in `read`.
 * Its outputs do the same for `write`. A constant attribute does have `data`, and is no part of
 * that layout. `finished`, if not null, gets the number of vertices that `write` accepted, whatever
 * the result. A cancelled stream leaves the context usable. */
VLIT_API vlit_result vlit_job_stream(vlit_context *context, const vlit_job *job,
                                     const vlit_stream *stream, uint64_t *finished,
                                     vlit_error *error);

#ifdef __cplusplus
}
#endif

#endif
