/* The rules of a light. */
#include "model/validate_lights.h"

#include "model/numbers.h"

static const float PI = 3.14159265F;

static vlit_result check_reach(const vlit_light *light, vlit_dialect dialect, vlit_error *error)
{
    static const char *const names[] = {"attenuation[0]", "attenuation[1]", "attenuation[2]"};
    if (isnan(light->range))
        return INVALID("range is NaN; it must be a number");
    if (light->range < 0)
        return INVALID("range is %g; it must not be negative", (double)light->range);
    for (int i = 0; i < 3; i++) {
        const float value = light->attenuation[i];
        VLIT_TRY(check_finite(value, names[i], error));
        if (value < 0 && dialect != VLIT_DIALECT_D3D6)
            return INVALID("%s is %g; it must not be negative", names[i], (double)value);
    }
    return VLIT_OK;
}

static vlit_result check_cone(const vlit_light *light, vlit_dialect dialect, vlit_error *error)
{
    if (dialect != VLIT_DIALECT_OPENGL)
        VLIT_TRY(check_finite(light->theta, "theta", error));
    VLIT_TRY(check_finite(light->phi, "phi", error));
    if (dialect == VLIT_DIALECT_OPENGL && (light->phi < 0 || light->phi > PI))
        return INVALID(
            "phi is %.8g; in the opengl dialect it must be from 0 to pi, and a cutoff of "
            "180 degrees is a point light",
            (double)light->phi);
    return check_finite(light->falloff, "falloff", error);
}

vlit_result vlit_validate_light(const vlit_light *light, vlit_dialect dialect, vlit_error *error)
{
    const vlit_light_type type = light->type;
    if (type < VLIT_LIGHT_POINT || type > VLIT_LIGHT_PARALLEL_POINT)
        return INVALID("type is %d; it must be a vlit_light_type", (int)type);
    VLIT_TRY(check_rgb(light->diffuse, "diffuse", error));
    if (dialect != VLIT_DIALECT_D3D6) {
        VLIT_TRY(check_rgb(light->specular, "specular", error));
        VLIT_TRY(check_rgb(light->ambient, "ambient", error));
    }
    if (type != VLIT_LIGHT_DIRECTIONAL)
        VLIT_TRY(check_vec3(light->position, "position", error));
    if (type == VLIT_LIGHT_POINT || type == VLIT_LIGHT_SPOT)
        VLIT_TRY(check_reach(light, dialect, error));
    if (type == VLIT_LIGHT_DIRECTIONAL || type == VLIT_LIGHT_SPOT) {
        VLIT_TRY(check_vec3(light->direction, "direction", error));
        /* OpenGL takes a zero direction, and programs give one. */
        if (light->direction.x == 0 && light->direction.y == 0 && light->direction.z == 0 &&
            dialect != VLIT_DIALECT_OPENGL)
            return INVALID("direction is zero; a spot or directional light needs one");
    }
    if (type == VLIT_LIGHT_SPOT)
        VLIT_TRY(check_cone(light, dialect, error));
    return RESERVED(light, "reserved");
}

/* True only of a valid light, and of nearly every one. The types come in any order, so a branch on
 * them would be mispredicted. */
static bool plainly_valid(const vlit_light *light, vlit_dialect dialect)
{
    const unsigned type = light->type;
    const uint32_t direction = word_at(&light->direction, 0) | word_at(&light->direction, 4) |
                               word_at(&light->direction, 8);
    const uint32_t signs = word_at(light->attenuation, 0) | word_at(light->attenuation, 4) |
                           word_at(light->attenuation, 8);
    unsigned valid = type - VLIT_LIGHT_POINT < VLIT_LIGHT_PARALLEL_POINT;
    valid &= FINITE_BETWEEN(vlit_light, light, diffuse, range);
    valid &= FINITE_BETWEEN(vlit_light, light, falloff, reserved);
    valid &= all_zero(light->reserved, sizeof light->reserved);
    valid &= light->range >= 0;
    valid &= signs >> 31 == 0;
    valid &= (unsigned)(direction << 1 != 0) | (type == VLIT_LIGHT_POINT);
    if (dialect == VLIT_DIALECT_OPENGL)
        valid &= (unsigned)(light->phi >= 0) & (light->phi <= PI);
    return valid;
}

vlit_result vlit_validate_lights(const vlit_job *job, vlit_error *error)
{
    for (size_t i = 0; i < job->light_count; i++) {
        const vlit_light *light = &job->lights[i];
        if (light->enabled && !plainly_valid(light, job->dialect) &&
            vlit_validate_light(light, job->dialect, error) != VLIT_OK) {
            vlit_error_prefix(error, "lights[%zu].", i);
            return VLIT_ERROR_INVALID;
        }
    }
    return VLIT_OK;
}
