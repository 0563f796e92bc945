#include "model/validate.h"

#include "model/format.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#define INVALID(...) VLIT_FAIL(error, VLIT_ERROR_INVALID, __VA_ARGS__)
#define RESERVED(owner, name)                                                                      \
    check_reserved((owner)->reserved, sizeof(owner)->reserved, name, error)
#define BIT(format) (1U << VLIT_FORMAT_##format)

static const unsigned POSITION_FORMATS = BIT(FLOAT3) | BIT(FLOAT4) | BIT(HALF4) | BIT(SNORM16X4);
static const unsigned PACKED_NORMAL_FORMATS = BIT(SNORM8X4) | BIT(SNORM10X3);
static const unsigned OUTPUT_FORMATS = BIT(FLOAT4) | BIT(HALF4) | BIT(BGRA8) | BIT(RGBA8);
static const unsigned INPUT_COLOR_FORMATS = BIT(FLOAT3) | BIT(UNORM16X4);

static inline vlit_result check_reserved(const void *words, size_t size, const char *name,
                                         vlit_error *error)
{
    uint32_t any = 0;
    for (size_t at = 0; at < size; at += sizeof any) {
        uint32_t word = 0;
        memcpy(&word, (const char *)words + at, sizeof word);
        any |= word;
    }
    return any ? INVALID("%s is not zero; initialise the struct, or use a newer vlit", name)
               : VLIT_OK;
}

vlit_result vlit_validate_reserved(const void *words, size_t size, const char *name,
                                   vlit_error *error)
{
    return check_reserved(words, size, name, error);
}

static inline vlit_result check_finite(float value, const char *name, vlit_error *error)
{
    return isfinite(value) ? VLIT_OK
                           : INVALID("%s is %s; it must be a finite number", name,
                                     isnan(value) ? "NaN" : "infinite");
}

static inline vlit_result check_three(float x, float y, float z, const char *name,
                                      const char letters[3], vlit_error *error)
{
    if (isfinite(x) && isfinite(y) && isfinite(z))
        return VLIT_OK;
    const int bad = !isfinite(x) ? 0 : !isfinite(y) ? 1 : 2;
    const float values[] = {x, y, z};
    check_finite(values[bad], "", error);
    vlit_error_prefix(error, "%s.%c", name, letters[bad]);
    return VLIT_ERROR_INVALID;
}

static inline vlit_result check_rgb(vlit_color color, const char *name, vlit_error *error)
{
    return check_three(color.r, color.g, color.b, name, "rgb", error);
}

static inline vlit_result check_vec3(vlit_vec3 vector, const char *name, vlit_error *error)
{
    return check_three(vector.x, vector.y, vector.z, name, "xyz", error);
}

static vlit_result check_matrix(const float matrix[16], const char *name, vlit_error *error)
{
    for (int i = 0; i < 16; i++) {
        if (check_finite(matrix[i], "", error) != VLIT_OK) {
            vlit_error_prefix(error, "%s[%d]", name, i);
            return VLIT_ERROR_INVALID;
        }
    }
    return VLIT_OK;
}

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
        if (light->direction.x == 0 && light->direction.y == 0 && light->direction.z == 0)
            return INVALID("direction is zero; a spot or directional light needs one");
    }
    if (type == VLIT_LIGHT_SPOT) {
        VLIT_TRY(check_finite(light->theta, "theta", error));
        VLIT_TRY(check_finite(light->phi, "phi", error));
        VLIT_TRY(check_finite(light->falloff, "falloff", error));
    }
    return RESERVED(light, "reserved");
}

static vlit_result check_material(const vlit_material *material, vlit_error *error)
{
    VLIT_TRY(check_rgb(material->diffuse, "material.diffuse", error));
    VLIT_TRY(check_finite(material->diffuse.a, "material.diffuse.a", error));
    VLIT_TRY(check_rgb(material->specular, "material.specular", error));
    VLIT_TRY(check_finite(material->specular.a, "material.specular.a", error));
    VLIT_TRY(check_rgb(material->ambient, "material.ambient", error));
    VLIT_TRY(check_rgb(material->emissive, "material.emissive", error));
    VLIT_TRY(check_finite(material->power, "material.power", error));
    return RESERVED(material, "material.reserved");
}

static vlit_result check_source(vlit_source source, const char *name, vlit_error *error)
{
    return (unsigned)source <= VLIT_SOURCE_COLOR4
               ? VLIT_OK
               : INVALID("state.%s_source is %d; it must be a vlit_source", name, (int)source);
}

static vlit_result check_state(const vlit_state *state, vlit_error *error)
{
    VLIT_TRY(check_rgb(state->ambient, "state.ambient", error));
    VLIT_TRY(check_source(state->diffuse_source, "diffuse", error));
    VLIT_TRY(check_source(state->specular_source, "specular", error));
    VLIT_TRY(check_source(state->ambient_source, "ambient", error));
    VLIT_TRY(check_source(state->emissive_source, "emissive", error));
    const vlit_fog *fog = &state->fog;
    if ((unsigned)fog->mode > VLIT_FOG_LINEAR)
        return INVALID("state.fog.mode is %d; it must be a vlit_fog_mode", (int)fog->mode);
    if (fog->mode == VLIT_FOG_LINEAR) {
        VLIT_TRY(check_finite(fog->start, "state.fog.start", error));
        VLIT_TRY(check_finite(fog->end, "state.fog.end", error));
    } else if (fog->mode != VLIT_FOG_NONE) {
        VLIT_TRY(check_finite(fog->density, "state.fog.density", error));
    }
    return RESERVED(state, "state.reserved");
}

static vlit_result check_place(const vlit_attribute *element, vlit_place place, vlit_error *error)
{
    const bool located = element->data || element->buffer;
    if (element->data && element->buffer)
        return INVALID(" has both data and a buffer; give one");
    if (place == VLIT_PLACE_HOST && !element->data)
        return INVALID(".data is null; this call needs host memory");
    if (place == VLIT_PLACE_BUFFER && !element->buffer)
        return INVALID(".buffer is null; recording needs a registered buffer");
    if (place == VLIT_PLACE_STREAM && located)
        return INVALID(" has data or a buffer; a stream takes only its offset and stride");
    if (element->buffer && element->offset % 4 != 0)
        return INVALID(".offset is %" PRIu64 "; it must be a multiple of 4", element->offset);
    if (element->buffer && element->stride % 4 != 0)
        return INVALID(".stride is %" PRIu32 "; it must be a multiple of 4", element->stride);
    return VLIT_OK;
}

/* An attribute or an output. The message is to follow its name. */
static vlit_result check_elements(const vlit_attribute *element, unsigned formats, uint64_t count,
                                  vlit_place place, vlit_error *error)
{
    if (element->format == VLIT_FORMAT_NONE)
        return element->data || element->buffer ? INVALID(" has memory but no format") : VLIT_OK;
    const uint32_t size = vlit_format_size(element->format);
    if (size == 0 || !(formats >> element->format & 1))
        return INVALID(".format is %d, which is not one for this field", (int)element->format);
    const uint32_t stride = element->stride ? element->stride : size;
    if (stride < size)
        return INVALID(".stride is %" PRIu32 "; its format takes %" PRIu32 " bytes", stride, size);
    if (count == 0)
        return VLIT_OK;
    VLIT_TRY(check_place(element, place, error));
    const uint64_t most = (element->data ? SIZE_MAX : UINT64_MAX) / 2; /* NOLINT(*-branch-clone) */
    const bool small = (count | element->offset) < 1U << 15 && stride < 1U << 15;
    if (!small && (element->offset > most || count > (most - element->offset) / stride))
        return VLIT_FAIL(error, VLIT_ERROR_LIMIT,
                         ": %" PRIu64 " elements of %" PRIu32 " bytes from offset %" PRIu64
                         " pass the limit of %" PRIu64 " bytes",
                         count, stride, element->offset, most);
    return VLIT_OK;
}

vlit_result vlit_validate_vertices(const vlit_vertices *vertices, uint64_t count, vlit_place place,
                                   vlit_error *error)
{
    for (unsigned i = 0; i < VLIT_ATTRIBUTES; i++) {
        const unsigned formats = i == 0   ? POSITION_FORMATS
                                 : i == 1 ? POSITION_FORMATS | PACKED_NORMAL_FORMATS
                                          : OUTPUT_FORMATS | INPUT_COLOR_FORMATS;
        const vlit_result result =
            check_elements(vlit_attribute_at(vertices, i), formats, count, place, error);
        if (result != VLIT_OK) {
            vlit_error_prefix(error, "vertices.%s", vlit_attribute_name(i));
            return result;
        }
    }
    if (count > 0 && vertices->position.format == VLIT_FORMAT_NONE)
        return INVALID("vertices.position is absent; every vertex needs one");
    return RESERVED(vertices, "vertices.reserved");
}

static vlit_result check_input(const vlit_context *context, const vlit_draw *draw, vlit_place place,
                               vlit_error *error)
{
    if (draw->vertex_count > UINT64_MAX - draw->first_vertex)
        return VLIT_FAIL(error, VLIT_ERROR_LIMIT,
                         "first_vertex plus vertex_count passes the limit of 64 bits");
    const uint64_t end = draw->first_vertex + draw->vertex_count;
    if (!draw->mesh)
        return vlit_validate_vertices(&draw->vertices, draw->vertex_count ? end : 0, place, error);
    if (place == VLIT_PLACE_STREAM)
        return INVALID("mesh is set; a stream takes its vertices from the read callback");
    if (context && draw->mesh->context != context)
        return INVALID("mesh belongs to another context");
    if (end > draw->mesh->vertex_count)
        return INVALID("vertex_count reaches vertex %" PRIu64 ", but the mesh has %" PRIu64, end,
                       draw->mesh->vertex_count);
    return VLIT_OK;
}

static vlit_result check_outputs(const vlit_draw *draw, vlit_place place, vlit_error *error)
{
    for (unsigned i = 0; i < VLIT_OUTPUTS; i++) {
        const vlit_attribute element = vlit_output_as_attribute(vlit_output_at(draw, i));
        const vlit_result result =
            check_elements(&element, OUTPUT_FORMATS, draw->vertex_count, place, error);
        if (result != VLIT_OK) {
            vlit_error_prefix(error, "%s", vlit_output_name(i));
            return result;
        }
    }
    if (place != VLIT_PLACE_ANY && draw->vertex_count > 0 && !draw->diffuse.format &&
        !draw->specular.format)
        return INVALID("diffuse and specular are both absent; the colours have nowhere to go");
    return VLIT_OK;
}

static vlit_result check_choice(const vlit_draw *draw, size_t light_count, vlit_error *error)
{
    if (!draw->own_lights)
        return draw->light_index_count ? INVALID("light_indices are given, but own_lights is off")
                                       : VLIT_OK;
    if (draw->light_index_count > 0 && !draw->light_indices)
        return INVALID("light_indices is null");
    for (uint32_t i = 0; i < draw->light_index_count; i++) {
        if (draw->light_indices[i] >= light_count)
            return INVALID("light_indices[%" PRIu32 "] is %" PRIu32 ", but there are %zu lights", i,
                           draw->light_indices[i], light_count);
    }
    return VLIT_OK;
}

static vlit_result check_bounds(const vlit_box *box, vlit_error *error)
{
    VLIT_TRY(check_vec3(box->min, "bounds.min", error));
    VLIT_TRY(check_vec3(box->max, "bounds.max", error));
    if (box->min.x > box->max.x || box->min.y > box->max.y || box->min.z > box->max.z)
        return INVALID("bounds.min is above bounds.max");
    return VLIT_OK;
}

static vlit_result check_draw(const vlit_context *context, const vlit_draw *draw,
                              size_t light_count, vlit_place place, vlit_error *error)
{
    VLIT_TRY(check_input(context, draw, place, error));
    VLIT_TRY(check_outputs(draw, place, error));
    VLIT_TRY(check_matrix(draw->world, "world", error));
    VLIT_TRY(check_material(&draw->material, error));
    VLIT_TRY(check_state(&draw->state, error));
    VLIT_TRY(check_choice(draw, light_count, error));
    if (draw->bounds)
        VLIT_TRY(check_bounds(draw->bounds, error));
    return RESERVED(draw, "reserved");
}

vlit_result vlit_validate_job(const vlit_context *context, const vlit_job *job, vlit_place place,
                              vlit_error *error)
{
    VLIT_REQUIRE(job, error);
    VLIT_TRY(RESERVED(job, "job.reserved"));
    if (job->dialect != VLIT_DIALECT_D3D9 && job->dialect != VLIT_DIALECT_D3D6)
        return INVALID("dialect is %d; it must be a vlit_dialect", (int)job->dialect);
    VLIT_TRY(check_matrix(job->view, "view", error));
    if (job->light_count > INT32_MAX || job->draw_count > INT32_MAX)
        return VLIT_FAIL(error, VLIT_ERROR_LIMIT, "%s passes the limit of %" PRId32,
                         job->light_count > INT32_MAX ? "light_count" : "draw_count", INT32_MAX);
    if (job->light_count > 0 && !job->lights)
        return INVALID("lights is null, but light_count is %zu", job->light_count);
    if (job->draw_count > 0 && !job->draws)
        return INVALID("draws is null, but draw_count is %zu", job->draw_count);

    for (size_t i = 0; i < job->light_count; i++) {
        const vlit_light *light = &job->lights[i];
        if (light->enabled && vlit_validate_light(light, job->dialect, error) != VLIT_OK) {
            vlit_error_prefix(error, "lights[%zu].", i);
            return VLIT_ERROR_INVALID;
        }
    }
    for (size_t i = 0; i < job->draw_count; i++) {
        const vlit_result result =
            check_draw(context, &job->draws[i], job->light_count, place, error);
        if (result != VLIT_OK) {
            vlit_error_prefix(error, "draws[%zu].", i);
            return result;
        }
    }
    return VLIT_OK;
}

vlit_result vlit_job_validate(const vlit_job *job, vlit_error *error)
{
    return vlit_validate_job(NULL, job, VLIT_PLACE_ANY, error);
}

static vlit_result check_at_least(uint64_t value, uint64_t least, const char *name,
                                  vlit_error *error)
{
    return value == 0 || value >= least
               ? VLIT_OK
               : VLIT_FAIL(error, VLIT_ERROR_LIMIT,
                           "options.limits.%s is %" PRIu64 "; it must be at least %" PRIu64, name,
                           value, least);
}

vlit_result vlit_validate_options(const vlit_options *options, vlit_error *error)
{
    const unsigned features = VLIT_FEATURE_CULLING | VLIT_FEATURE_OBJECT_SPACE |
                              VLIT_FEATURE_HOST_IMPORT | VLIT_FEATURE_UNIFIED_MEMORY;
    if (!options->allocator.allocate != !options->allocator.release)
        return INVALID("options.allocator needs both allocate and release, or neither");
    if (!(options->timeout_seconds > 0))
        return INVALID("options.timeout_seconds is %g; it must be above zero",
                       options->timeout_seconds);
    if (options->disabled & ~features)
        return INVALID("options.disabled has a bit that is no vlit_feature");
    if ((unsigned)options->profile > VLIT_PROFILE_SOFTWARE)
        return INVALID("options.profile is %d; it must be a vlit_profile", (int)options->profile);
    if ((unsigned)options->isa > VLIT_ISA_NEON)
        return INVALID("options.isa is %d; it must be a vlit_isa", (int)options->isa);
    VLIT_TRY(check_at_least(options->limits.buffer_range, 16384, "buffer_range", error));
    VLIT_TRY(check_at_least(options->limits.staging_memory, 65536, "staging_memory", error));
    VLIT_TRY(RESERVED(&options->limits, "options.limits.reserved"));
    return RESERVED(options, "options.reserved");
}
