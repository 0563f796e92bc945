/* The life of a vlit_d3d, and its material, transforms and viewport. */
#include "d3d/state.h"

#include "model/numbers.h"

#include <inttypes.h>
#include <stdatomic.h>
#include <string.h>

vlit_result vlit_d3d_create(const vlit_allocator *allocator, vlit_d3d **d3d, vlit_error *error)
{
    VLIT_REQUIRE(d3d, error);
    *d3d = NULL;
    const vlit_allocator chosen = allocator ? *allocator : (vlit_allocator){0};
    if (!chosen.allocate != !chosen.release)
        return VLIT_FAIL(error, VLIT_ERROR_INVALID,
                         "allocator needs both allocate and release, or neither");
    vlit_d3d *made = vlit_allocate_zeroed(&chosen, 1, sizeof *made, error);
    if (!made)
        return VLIT_ERROR_MEMORY;
    static _Atomic uint64_t created;
    made->generation.owner = atomic_fetch_add(&created, 1) + 1;
    made->allocator = chosen;
    vlit_d3d_render_states_reset(made->values.render_states);
    for (int i = 0; i < VLIT_D3D_TRANSFORMS; i++) {
        for (int diagonal = 0; diagonal < 16; diagonal += 5)
            made->values.transforms[i][diagonal] = 1;
    }
    made->values.viewport.MaxZ = 1;
    *d3d = made;
    return VLIT_OK;
}

void vlit_d3d_destroy(vlit_d3d *d3d)
{
    if (!d3d)
        return;
    const vlit_allocator allocator = d3d->allocator;
    vlit_d3d_block_release(d3d->recording);
    vlit_release(&allocator, d3d->lights.items);
    vlit_release(&allocator, d3d);
}

vlit_result vlit_d3d_set_logger(vlit_d3d *d3d, const vlit_logger *logger, vlit_error *error)
{
    VLIT_REQUIRE(d3d, error);
    d3d->logger = logger ? *logger : (vlit_logger){0};
    return VLIT_OK;
}

vlit_result vlit_d3d_copy(vlit_d3d *to, const vlit_d3d *from, vlit_error *error)
{
    VLIT_REQUIRE(to, error);
    VLIT_REQUIRE(from, error);
    if (to == from)
        return VLIT_OK;
    const bool same_lights = vlit_d3d_lights_equal(&to->lights, &from->lights);
    if (!same_lights)
        VLIT_TRY(vlit_d3d_lights_copy(&to->allocator, &to->lights, &from->lights, error));
    if (!same_lights ||
        !vlit_d3d_same_bytes(to->values.transforms[VLIT_D3D_VIEW],
                             from->values.transforms[VLIT_D3D_VIEW], sizeof(float[16])))
        vlit_d3d_lights_changed(to);
    else if (!vlit_d3d_same_bytes(&to->values, &from->values, sizeof to->values))
        to->generation.colors++;
    to->values = from->values;
    return VLIT_OK;
}

/* The caller's structs may really be Direct3D's, so they are only ever copied as bytes. */
vlit_result vlit_d3d_set_material(vlit_d3d *d3d, const vlit_d3d_material *material,
                                  vlit_error *error)
{
    VLIT_REQUIRE(d3d, error);
    VLIT_REQUIRE(material, error);
    if (!all_finite(material, sizeof *material))
        VLIT_D3D_WARN(d3d, "the material holds NaN or infinity; a draw that uses it is refused");
    if (d3d->recording)
        return vlit_d3d_record(d3d->recording, VLIT_D3D_SET_MATERIAL, 0, material, sizeof *material,
                               error);
    d3d->generation.colors +=
        !vlit_d3d_same_bytes(&d3d->values.material, material, sizeof *material);
    memcpy(&d3d->values.material, material, sizeof *material);
    return VLIT_OK;
}

vlit_result vlit_d3d_get_material(const vlit_d3d *d3d, vlit_d3d_material *material,
                                  vlit_error *error)
{
    VLIT_REQUIRE(d3d, error);
    VLIT_REQUIRE(material, error);
    memcpy(material, &d3d->values.material, sizeof *material);
    return VLIT_OK;
}

vlit_result vlit_d3d_set_viewport(vlit_d3d *d3d, const vlit_d3d_viewport *viewport,
                                  vlit_error *error)
{
    VLIT_REQUIRE(d3d, error);
    VLIT_REQUIRE(viewport, error);
    vlit_d3d_viewport given;
    memcpy(&given, viewport, sizeof given);
    if (!(given.MaxZ > given.MinZ))
        VLIT_D3D_WARN(d3d, "the viewport's MaxZ is not above its MinZ, so MinZ + 0.001 is used");
    if (d3d->recording)
        return vlit_d3d_record(d3d->recording, VLIT_D3D_SET_VIEWPORT, 0, viewport, sizeof *viewport,
                               error);
    d3d->values.viewport = given;
    return VLIT_OK;
}

vlit_result vlit_d3d_get_viewport(const vlit_d3d *d3d, vlit_d3d_viewport *viewport,
                                  vlit_error *error)
{
    VLIT_REQUIRE(d3d, error);
    VLIT_REQUIRE(viewport, error);
    memcpy(viewport, &d3d->values.viewport, sizeof *viewport);
    return VLIT_OK;
}

static vlit_result find_transform(uint32_t transform, uint32_t *place, vlit_error *error)
{
    static const struct {
        uint32_t first, count, place;
    } ranges[] = {
        {VLIT_D3DTS_WORLD, VLIT_D3D_WORLDS, VLIT_D3D_WORLD},
        {VLIT_D3DTS_VIEW, 1, VLIT_D3D_VIEW},
        {VLIT_D3DTS_PROJECTION, 1, VLIT_D3D_PROJECTION},
        {16, 8, VLIT_D3D_TEXTURE},
        {1, 1, VLIT_D3D_WORLD},     /* Direct3D 7's WORLD */
        {4, 3, VLIT_D3D_WORLD + 1}, /* and its WORLD1 to WORLD3 */
    };
    for (size_t i = 0; i < VLIT_COUNT(ranges); i++) {
        if (transform >= ranges[i].first && transform - ranges[i].first < ranges[i].count) {
            *place = ranges[i].place + (transform - ranges[i].first);
            return VLIT_OK;
        }
    }
    return VLIT_FAIL(error, VLIT_ERROR_INVALID,
                     "transform is %" PRIu32 "; it must be a D3DTRANSFORMSTATETYPE", transform);
}

static void store_transform(vlit_d3d *d3d, uint32_t place, const float matrix[16])
{
    if (vlit_d3d_same_bytes(d3d->values.transforms[place], matrix, sizeof(float[16])))
        return;
    memcpy(d3d->values.transforms[place], matrix, sizeof(float[16]));
    if (place == VLIT_D3D_VIEW) {
        vlit_d3d_lights_changed(d3d);
    } else if (place >= VLIT_D3D_WORLD) {
        d3d->generation.colors++;
        d3d->world_changes++;
    }
}

vlit_result vlit_d3d_set_transform(vlit_d3d *d3d, uint32_t transform, const float matrix[16],
                                   vlit_error *error)
{
    VLIT_REQUIRE(d3d, error);
    VLIT_REQUIRE(matrix, error);
    uint32_t place = 0;
    VLIT_TRY(find_transform(transform, &place, error));
    if (!all_finite(matrix, sizeof(float[16])))
        VLIT_D3D_WARN(d3d, "transform %" PRIu32 " holds NaN or infinity", transform);
    if (d3d->recording)
        return vlit_d3d_record(d3d->recording, VLIT_D3D_SET_TRANSFORM, transform, matrix,
                               sizeof(float[16]), error);
    store_transform(d3d, place, matrix);
    return VLIT_OK;
}

vlit_result vlit_d3d_get_transform(const vlit_d3d *d3d, uint32_t transform, float matrix[16],
                                   vlit_error *error)
{
    VLIT_REQUIRE(d3d, error);
    VLIT_REQUIRE(matrix, error);
    uint32_t place = 0;
    VLIT_TRY(find_transform(transform, &place, error));
    memcpy(matrix, d3d->values.transforms[place], sizeof(float[16]));
    return VLIT_OK;
}

void vlit_d3d_matrix_multiply(const float left[16], const float right[16], float product[16])
{
    float result[16];
    for (int i = 0; i < 16; i++) {
        double sum = 0;
        for (int k = 0; k < 4; k++)
            sum += (double)left[i / 4 * 4 + k] * right[k * 4 + i % 4];
        result[i] = (float)sum;
    }
    memcpy(product, result, sizeof result);
}

vlit_result vlit_d3d_multiply_transform(vlit_d3d *d3d, uint32_t transform, const float matrix[16],
                                        vlit_error *error)
{
    VLIT_REQUIRE(d3d, error);
    VLIT_REQUIRE(matrix, error);
    uint32_t place = 0;
    VLIT_TRY(find_transform(transform, &place, error));
    float product[16];
    vlit_d3d_matrix_multiply(matrix, d3d->values.transforms[place], product);
    store_transform(d3d, place, product);
    return VLIT_OK;
}
