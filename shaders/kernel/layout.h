/* What the host and the kernels agree on. Both C and GLSL include this file.
 *
 * A kernel reads its dispatch's header, records from the table, and lights from a light set. Sizes
 * and offsets in those are counted in uvec4s, unless a comment says words or bytes. */
#ifndef VLIT_LAYOUT_H
#define VLIT_LAYOUT_H

#include "../../src/plan/records.h"

/* clang-format off */

/* ---- Specialization constants, after those of VLIT_MODEL ---- */

#define VLIT_ID(number) (16 * VLIT_MODEL_SIZE + (number))

#define VLIT_VARIANT(X) \
    X(uint, kernel, VLIT_ID(0))          /* VLIT_KERNEL_; for all but lighting, the rest are 0 */ \
    X(uint, blocks, VLIT_ID(1))          /* VLIT_BLOCKS_ */ \
    X(bool, culled, VLIT_ID(2))          /* the lights are found through a tree, and summed with care */ \
    X(bool, carried, VLIT_ID(3))         /* the sums are kept from one pass to the next */ \
    X(bool, ordered, VLIT_ID(4))         /* the vertices may be taken in their mesh's spatial order */ \
    X(bool, rigid, VLIT_ID(5))           /* the palette is VLIT_PALETTE_RIGID */ \
    X(bool, inputs_by_address, VLIT_ID(6)) \
    X(bool, outputs_by_address, VLIT_ID(7))

/* These are 0 for any other driver. record/lavapipe.c chooses them. */
#define VLIT_LAVAPIPE_VARIANT(X) \
    X(uint, fetch, VLIT_ID(8))           /* VLIT_FETCH_ */ \
    X(bool, paired, VLIT_ID(9))          /* the two colours are the words of one aligned pair */ \
    X(uint, power, VLIT_ID(10))          /* if not 0, every draw's */ \
    X(bool, whole_power, VLIT_ID(11))    /* each draw's power is whole, and below VLIT_WHOLE_POWERS */ \
    X(uint, omits, VLIT_ID(12))          /* the VLIT_NEEDS_ bits that no light has */ \
    X(bool, unrolled, VLIT_ID(13))       /* the lights are exactly these, in this order */ \
    X(uint, directional_lights, VLIT_ID(14)) X(uint, point_lights, VLIT_ID(15)) \
    X(uint, spot_lights, VLIT_ID(16))
#define VLIT_LAVAPIPE_WORDS(X)      /* with VLIT_FETCH_VERTICES, where each input is in a vertex */ \
    X(uint, word_0, VLIT_ID(17)) X(uint, word_1, VLIT_ID(18)) \
    X(uint, word_2, VLIT_ID(19)) X(uint, word_3, VLIT_ID(20)) \
    X(uint, word_4, VLIT_ID(21)) X(uint, word_5, VLIT_ID(22)) \
    X(uint, word_6, VLIT_ID(23)) X(uint, word_7, VLIT_ID(24))
#define VLIT_ID_LANES VLIT_ID(25)
#define VLIT_ID_VECTORS VLIT_ID(26)
#define VLIT_ID_WORKGROUP_BLOCKS VLIT_ID(27)
#define VLIT_IDS VLIT_ID(28)

/* clang-format on */

/* A constant with this value is read at run time instead, from the state or the header. */
#define VLIT_DYNAMIC 255

#define VLIT_KERNEL_LIGHT 0
#define VLIT_KERNEL_KEYS 1 /* these three are the steps of light_tree.comp */
#define VLIT_KERNEL_MERGE 2
#define VLIT_KERNEL_NODES 3
#define VLIT_KERNEL_PALETTE 4

/* How a block finds its vertices. */
#define VLIT_BLOCKS_IMPLICIT 0 /* the dispatch has one range, and no table of blocks */
#define VLIT_BLOCKS_LISTED 1   /* each block lies within one range */
#define VLIT_BLOCKS_PACKED 2   /* a block goes on into the ranges that follow */

#define VLIT_FETCH_STORAGE 0
#define VLIT_FETCH_WORDS 1    /* a texel buffer for each attribute */
#define VLIT_FETCH_VERTICES 2 /* interleaved vertices: as texels of 16 bytes, or 8 by address */

/* ---- Sizes ---- */

#define VLIT_WORKGROUP_SIZE 64 /* also the most vertices in a packed block */
#define VLIT_UNCULLED_LIGHTS 8 /* culling more than this pays, even if most of them reach */
#define VLIT_RUN_LIGHTS 64     /* the most that are added plainly, before a compensated step */
#define VLIT_WHOLE_POWERS 128
#define VLIT_BRANCH_BITS 5 /* a node of the light tree has a child for each bit of a word */
#define VLIT_BRANCHES 32
#define VLIT_LEVELS 4 /* the lights, and three of nodes */
#define VLIT_MERGE_WAYS 4
#define VLIT_SET_BYTES_PER_LIGHT 137 /* its record, two lists, two sort entries, and nodes */

/* A tree is the spheres of its lights in their order, and then those of each level of nodes. */
#define VLIT_LEVEL_OFFSET(level, lights)                                                           \
    (((level) > 0 ? (lights) : 0) + ((level) > 1 ? (lights) / VLIT_BRANCHES + 1 : 0) +             \
     ((level) > 2 ? (lights) / VLIT_BRANCHES / VLIT_BRANCHES + 1 : 0))

/* The scratch buffer holds the overflow flag, and then each vertex's carried sums. */
#define VLIT_SCRATCH_SUMS 1
#define VLIT_SUMS_SIZE 3

/* ---- Descriptors ---- */

/* A draw's fields: position, normal, four colours, the two attributes that its pose uses, and the
 * four outputs. Each has a binding, but a device with too few makes the last ones share. */
#define VLIT_INPUTS 8
#define VLIT_FIELDS 12

#define VLIT_BINDING_HEADER 0
#define VLIT_BINDING_TABLE 1
#define VLIT_BINDING_LIGHTS 2  /* a storage buffer, or texel buffers of words and of uvec4s */
#define VLIT_BINDING_SCRATCH 3 /* or what the other kernels write */
#define VLIT_BINDING_INPUTS 4
#define VLIT_BINDING_OUTPUTS 5
#define VLIT_BINDING_PAIRS 6  /* lavapipe's: the first output again */
#define VLIT_BINDING_TEXELS 7 /* lavapipe's: the words of each input, then these */
#define VLIT_TEXELS_VERTICES 8
#define VLIT_TEXELS_SCRATCH 9
#define VLIT_TEXELS_TABLE_WORDS 10
#define VLIT_TEXELS_TABLE 11
#define VLIT_TEXELS 12

/* ---- Records ---- */

#define VLIT_CARRY_IN 1 /* the header's flags */
#define VLIT_CARRY_OUT 2
#define VLIT_HAS_LIGHTS 4
#define VLIT_INPUTS_BY_ADDRESS 8
#define VLIT_OUTPUTS_BY_ADDRESS 16

#define VLIT_ORDER_NONE 0
#define VLIT_ORDER_MESH 1  /* `order` is in bytes, after the range's first position */
#define VLIT_ORDER_TABLE 2 /* `order` is in words */

#define VLIT_LIGHT_SPHERE 0 /* the parts of a light that culling reads */
#define VLIT_LIGHT_CONE 4

/* clang-format off */

/* The lights of a draw, or of one pass over a long list. Lists are words that hold the offsets of
 * lights, and everything is counted from the start of the light set. */
#define VLIT_LIGHT_LIST(X) \
    X(uint, distant) X(uint, distant_count) \
    X(uint, local) X(uint, local_count) \
    X(uint, tree)                 /* over the local lights; 0 if they are not to be culled */ \
    X(uint, first) X(uint, end)   /* the local lights that this pass adds */ \
    X(uint, unused)

/* A state is a VLIT_LIGHT_LIST, VLIT_CONSTANTS and a VLIT_MODEL. These follow if it needs them. */
#define VLIT_EXTRAS(X) \
    X(mat4, projection) \
    X(mat3x4, box_axes)           /* orthonormal, in camera space: blocks are bounded along them */

/* Consecutive vertices under one state. */
#define VLIT_RANGE(X) \
    X(uint, state) X(uint, count) \
    X(uint, order_source) X(uint, order) \
    X(field_addresses, starts)    /* of the first vertex: a device address, or bytes into the binding */

/* The vertices that are lit together: on a GPU, a workgroup's. */
#define VLIT_BLOCK(X) \
    X(uint, range) \
    X(uint, first)                /* vertex of that range */ \
    X(uvec2, range_starts)        /* if packed, a bit for each vertex that begins the next range */

/* The uniform buffer of a lighting dispatch. */
#define VLIT_HEADER(X) \
    X(uint, blocks)               /* their offset; if they are implicit, the range's */ \
    X(uint, first_block) X(uint, end_block) \
    X(uint, block_vertices) \
    X(uint, flags) \
    X(uint, light_set)            /* its offset in the lights' buffer */ \
    X(uint, step_budget)          /* for one walk of the tree */ \
    X(uint, overflow_token)       /* what a block writes if it needs more; 0 for no budget */ \
    X(light_list, lights)         /* with VLIT_HAS_LIGHTS, these replace the states' */ \
    X(field_words, strides)       /* in bytes */

/* That of a dispatch of light_tree.comp. A sort entry is a key of two words and a light's offset. */
#define VLIT_TREE_HEADER(X) \
    X(uint, first) X(uint, end)   /* invocation */ \
    X(uint, light_set) \
    X(uint, count)                /* of lights, or of the nodes' children */ \
    X(uint, source)               /* keys: the list's word; otherwise sort entries, or children */ \
    X(uint, target)               /* sort entries, or nodes */ \
    X(uint, run)                  /* merging: how many are in order already */ \
    X(uint, spacing)              /* merging: of the lights at which invocations start */ \
    X(uint, is_lowest)            /* nodes: the source is sort entries, which become these two */ \
    X(uint, sorted_list) X(uint, spheres) \
    X(uint, is_flat)              /* keys: the third axis is left out */ \
    X(mat3x4, to_cell)            /* keys: from camera space to a cube of cells */

/* That of a dispatch of palette.comp. */
#define VLIT_PALETTE_HEADER(X) \
    X(uint, first) X(uint, end)   /* invocation */ \
    X(uint, matrices)             /* the offset of pairs of words: a VLIT_PALETTE, and an index */ \
    X(uint, origin)               /* the byte of the matrices' buffer at which its binding starts */

/* A pose whose matrices are in the caller's buffer. */
#define VLIT_PALETTE(X) \
    X(uvec2, matrices)            /* a device address, or bytes into a buffer */ \
    X(uint, bones) \
    X(float, side)                /* -1 for the back face */ \
    X(uint, inverts_4x4) X(uint, rescales) X(uvec2, unused) \
    X(mat4, world_view) \
    X(mat4, world_view_rest)      /* what rounding took from it */

/* clang-format on */

#define VLIT_LIGHT_LIST_SIZE 2
#define VLIT_STATE_SIZE (VLIT_LIGHT_LIST_SIZE + VLIT_CONSTANTS_SIZE + VLIT_MODEL_SIZE)
#define VLIT_EXTRAS_SIZE 7
#define VLIT_RANGE_SIZE 7
#define VLIT_HEADER_SIZE 7 /* the longest of the three */
#define VLIT_TREE_HEADER_SIZE 6
#define VLIT_PALETTE_SIZE 10
#define VLIT_CELL_BITS 20

#endif
