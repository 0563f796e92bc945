#include "model/validate.h"

#include "model/numbers.h"

#include <inttypes.h>

vlit_result vlit_validate_reserved(const void *words, size_t size, const char *name,
                                   vlit_error *error)
{
    return check_reserved(words, size, name, error);
}

static bool comes_from_material(const vlit_draw *draw, vlit_source source)
{
    return source == VLIT_SOURCE_MATERIAL || !draw->state.color_vertex ||
           !vlit_draw_format(draw, VLIT_COLOR1 + (unsigned)source - VLIT_SOURCE_COLOR1);
}

static vlit_result check_highlight(const vlit_draw *draw, vlit_dialect dialect, vlit_error *error)
{
    const vlit_material *material = &draw->material;
    const vlit_state *state = &draw->state;
    VLIT_TRY(check_finite(material->power, "material.power", error));
    const bool d3d6 = dialect == VLIT_DIALECT_D3D6;
    if (!comes_from_material(draw, d3d6 ? VLIT_SOURCE_COLOR2 : state->specular_source))
        return VLIT_OK;
    VLIT_TRY(check_rgb(material->specular, "material.specular", error));
    if (dialect == VLIT_DIALECT_D3D9 && state->fog.mode == VLIT_FOG_NONE)
        VLIT_TRY(check_finite(material->specular.a, "material.specular.a", error));
    return VLIT_OK;
}

/* The material and the global ambient colour, as far as the draw uses them. */
static vlit_result check_colors(const vlit_draw *draw, vlit_dialect dialect, vlit_error *error)
{
    const vlit_material *material = &draw->material;
    const vlit_state *state = &draw->state;
    const bool d3d6 = dialect == VLIT_DIALECT_D3D6;
    if (!state->lighting || (d3d6 && !vlit_draw_format(draw, VLIT_NORMAL)))
        return VLIT_OK;
    if (comes_from_material(draw, d3d6 ? VLIT_SOURCE_COLOR1 : state->diffuse_source)) {
        VLIT_TRY(check_rgb(material->diffuse, "material.diffuse", error));
        VLIT_TRY(check_finite(material->diffuse.a, "material.diffuse.a", error));
    }
    if (state->specular_enable || dialect == VLIT_DIALECT_OPENGL)
        VLIT_TRY(check_highlight(draw, dialect, error));
    if (d3d6 || comes_from_material(draw, state->ambient_source))
        VLIT_TRY(check_rgb(material->ambient, "material.ambient", error));
    if (d3d6 || comes_from_material(draw, state->emissive_source))
        VLIT_TRY(check_rgb(material->emissive, "material.emissive", error));
    return check_rgb(state->ambient, "state.ambient", error);
}

static vlit_result check_source(vlit_source source, const char *name, vlit_error *error)
{
    return (unsigned)source <= VLIT_SOURCE_COLOR4
               ? VLIT_OK
               : INVALID("state.%s_source is %d; it must be a vlit_source", name, (int)source);
}

static inline vlit_result check_state(const vlit_state *state, vlit_error *error)
{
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
    const uint32_t reserved_byte = state->reserved_byte;
    VLIT_TRY(check_reserved(&reserved_byte, sizeof reserved_byte, "state.reserved_byte", error));
    return RESERVED(state, "state.reserved");
}

static inline vlit_result check_choice(const vlit_draw *draw, size_t light_count, vlit_error *error)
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

/* The values of those that the host will read and a vertex can pick. */
static vlit_result check_matrices(vlit_validator *self, const vlit_draw *draw, vlit_error *error)
{
    const vlit_pose *pose = draw->pose;
    if (!pose->matrices || (pose->matrix_buffer && self->place == VLIT_PLACE_BUFFER))
        return VLIT_OK;
    const float *matrices = vlit_pose_matrix(pose, 0);
    const uint32_t count =
        vlit_draw_format(draw, VLIT_INDICES) ? pose->matrix_count : pose->influences;
    if (matrices == self->finite_matrices && count <= self->finite_count)
        return VLIT_OK;
    self->finite_matrices = matrices;
    self->finite_count = count;
    if (all_finite(matrices, count * sizeof(float[16])))
        return VLIT_OK;
    uint32_t bad = 0;
    while (bad < count && check_matrix(vlit_pose_matrix(pose, bad), "", error) == VLIT_OK)
        bad++;
    vlit_error_prefix(error, "pose->matrices[%" PRIu32 "]", bad);
    return VLIT_ERROR_INVALID;
}

VLIT_FORCED_INLINE vlit_result check_shading(const vlit_job *job, const vlit_draw *draw,
                                             vlit_error *error)
{
    VLIT_TRY(check_matrix(draw->world, "world", error));
    VLIT_TRY(check_state(&draw->state, error));
    if (!FINITE_BETWEEN(vlit_material, &draw->material, diffuse, reserved) ||
        !all_finite(&draw->state.ambient, sizeof draw->state.ambient))
        VLIT_TRY(check_colors(draw, job->dialect, error));
    VLIT_TRY(RESERVED(&draw->material, "material.reserved"));
    VLIT_TRY(check_choice(draw, job->light_count, error));
    return RESERVED(draw, "reserved");
}

vlit_result vlit_validate_state(const vlit_job *job, const vlit_draw *draw, vlit_error *error)
{
    return check_shading(job, draw, error);
}

static inline vlit_result check_memory(vlit_validator *self, const vlit_draw *draw,
                                       vlit_draw_memory *memory, vlit_error *error)
{
    VLIT_TRY(
        vlit_validate_fields(self->context, draw, self->job->dialect, self->place, memory, error));
    const bool blends = draw->pose && draw->pose->influences > 0 && draw->vertex_count > 0;
    return blends ? check_matrices(self, draw, error) : VLIT_OK;
}

vlit_result vlit_validate_memory(vlit_validator *self, const vlit_draw *draw, vlit_error *error)
{
    vlit_draw_memory memory;
    return check_memory(self, draw, &memory, error);
}

static bool compares_draws(const vlit_validator *self)
{
    return self->footprint && self->job->draw_count > 1;
}

static const vlit_allocator *allocator_of(const vlit_validator *self)
{
    static const vlit_allocator standard = {0};
    return self->context ? &self->context->options.allocator : &standard;
}

vlit_result vlit_validate_draw(vlit_validator *self, size_t index, vlit_error *error)
{
    const vlit_draw *draw = &self->job->draws[index];
    vlit_draw_memory memory;
    vlit_result result = check_memory(self, draw, &memory, error);
    if (result == VLIT_OK)
        result = check_shading(self->job, draw, error);
    if (result != VLIT_OK) {
        vlit_error_prefix(error, "draws[%zu].", index);
        return result;
    }
    if (!compares_draws(self))
        return VLIT_OK;
    if (index == 0)
        vlit_footprint_clear(self->footprint);
    return vlit_footprint_add(self->footprint, allocator_of(self), &memory.read, &memory.written,
                              index, error);
}

vlit_result vlit_validate_overlaps(const vlit_validator *self, vlit_error *error)
{
    return compares_draws(self)
               ? vlit_footprint_check(self->footprint, allocator_of(self), self->job, error)
               : VLIT_OK;
}

vlit_result vlit_validate_all_but_draws(const vlit_job *job, vlit_error *error)
{
    VLIT_REQUIRE(job, error);
    VLIT_TRY(RESERVED(job, "job.reserved"));
    if ((unsigned)job->dialect > VLIT_DIALECT_OPENGL)
        return INVALID("dialect is %d; it must be a vlit_dialect", (int)job->dialect);
    VLIT_TRY(check_matrix(job->view, "view", error));
    if (job->light_count > INT32_MAX || job->draw_count > INT32_MAX)
        return VLIT_FAIL(error, VLIT_ERROR_LIMIT, "%s passes the limit of %" PRId32,
                         job->light_count > INT32_MAX ? "light_count" : "draw_count", INT32_MAX);
    if (job->light_count > 0 && !job->lights)
        return INVALID("lights is null, but light_count is %zu", job->light_count);
    if (job->draw_count > 0 && !job->draws)
        return INVALID("draws is null, but draw_count is %zu", job->draw_count);
    return vlit_validate_lights(job, error);
}

vlit_result vlit_validate_with(vlit_validator *self, vlit_error *error)
{
    VLIT_TRY(vlit_validate_all_but_draws(self->job, error));
    for (size_t i = 0; i < self->job->draw_count; i++)
        VLIT_TRY(vlit_validate_draw(self, i, error));
    return vlit_validate_overlaps(self, error);
}

vlit_result vlit_validate_job(vlit_context *context, const vlit_job *job, vlit_place place,
                              vlit_error *error)
{
    if (context)
        return vlit_validate_with(&(vlit_validator){context, job, place, &context->footprint},
                                  error);
    vlit_footprint footprint = {0};
    vlit_validator validator = {NULL, job, place, &footprint};
    const vlit_result result = vlit_validate_with(&validator, error);
    vlit_footprint_release(&footprint, allocator_of(&validator));
    return result;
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
                              VLIT_FEATURE_HOST_IMPORT | VLIT_FEATURE_UNIFIED_MEMORY |
                              VLIT_FEATURE_DEVICE_ADDRESS;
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
