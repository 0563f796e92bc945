/* From the state and a vertex layout to a job. */
#include "d3d/describe.h"

#include "model/format.h"
#include "model/numbers.h"

#include <inttypes.h>

static const float IDENTITY[16] = {[0] = 1, [5] = 1, [10] = 1, [15] = 1};

/* Without an input, the vertices are taken to have whatever the state asks for. */
static bool has(const vlit_d3d_layout *in, int field)
{
    return !in || in->fields[field].format;
}

static vlit_pose choose_tweening(const vlit_d3d *d3d, const vlit_d3d_layout *in)
{
    if (!has(in, VLIT_D3D_POSITION2)) {
        VLIT_D3D_WARN(d3d, "the vertices have no second position, so they are not tweened");
        return (vlit_pose){0};
    }
    const uint32_t factor = d3d->values.render_states[VLIT_D3DRS_TWEENFACTOR];
    return (vlit_pose){.tweened = true, .tween = vlit_d3d_float_from(factor)};
}

static vlit_pose choose_blending(const vlit_d3d *d3d, const vlit_d3d_layout *in, uint32_t weights)
{
    if (weights > 0 && !has(in, VLIT_D3D_WEIGHTS)) {
        VLIT_D3D_WARN(d3d, "the vertices have no weights, so they are not blended");
        return (vlit_pose){0};
    }
    if (weights > 0 && in &&
        vlit_format_components(in->fields[VLIT_D3D_WEIGHTS].format) < weights) {
        VLIT_D3D_WARN(d3d, "the vertices have fewer than %" PRIu32 " weights", weights);
        weights = vlit_format_components(in->fields[VLIT_D3D_WEIGHTS].format);
    }
    const bool wants_indices = d3d->values.render_states[VLIT_D3DRS_INDEXEDVERTEXBLENDENABLE];
    if (wants_indices && has(in, VLIT_D3D_INDICES))
        return (vlit_pose){weights + 1, weights, .matrix_count = VLIT_D3D_WORLDS};
    if (wants_indices)
        VLIT_D3D_WARN(d3d, "the vertices have no indices, so each weight takes its own matrix");
    return weights > 0 ? (vlit_pose){weights + 1, weights, .matrix_count = weights + 1}
                       : (vlit_pose){0};
}

/* All but its matrices. */
static vlit_pose choose_pose(const vlit_d3d *d3d, const vlit_d3d_layout *in)
{
    const uint32_t mode = d3d->values.render_states[VLIT_D3DRS_VERTEXBLEND];
    if (in && in->transformed)
        return (vlit_pose){0};
    if (mode == VLIT_D3DVBF_TWEENING)
        return choose_tweening(d3d, in);
    if (mode == VLIT_D3DVBF_0WEIGHTS || (mode >= 1 && mode <= 3))
        return choose_blending(d3d, in, mode == VLIT_D3DVBF_0WEIGHTS ? 0 : mode);
    return (vlit_pose){0};
}

static vlit_pose_attributes pose_attributes(const vlit_attribute *fields, bool indexed)
{
    return (vlit_pose_attributes){
        .weights = fields[VLIT_D3D_WEIGHTS],
        .indices = indexed ? fields[VLIT_D3D_INDICES] : (vlit_attribute){0},
        .position2 = fields[VLIT_D3D_POSITION2],
        .normal2 = fields[fields[VLIT_D3D_NORMAL2].format ? VLIT_D3D_NORMAL2 : VLIT_D3D_NORMAL],
    };
}

static void keep_pose(const vlit_d3d_values *values, const vlit_attribute *fields,
                      const vlit_pose *chosen, vlit_d3d_pose *kept)
{
    const bool indexed = chosen->matrix_count == VLIT_D3D_WORLDS;
    kept->pose = *chosen;
    kept->pose.matrices = kept->matrices[0];
    kept->attributes = pose_attributes(fields, indexed);
    memcpy(kept->matrices, values->transforms + VLIT_D3D_WORLD,
           chosen->matrix_count * sizeof kept->matrices[0]);
    /* Games leave anything in the matrices that no vertex picks. That must not stop the draw. */
    for (size_t j = 0; indexed && j < VLIT_D3D_WORLDS; j++) {
        if (!all_finite(kept->matrices[j], sizeof kept->matrices[j]))
            memset(kept->matrices[j], 0, sizeof kept->matrices[j]);
    }
}

static vlit_output as_output(const vlit_attribute *field)
{
    return (vlit_output){(void *)field->data, field->stride, field->format, field->buffer,
                         field->offset};
}

vlit_result vlit_d3d_describe_layouts(const vlit_d3d *d3d, const vlit_d3d_layout *in,
                                      const vlit_d3d_layout *out, uint64_t count, vlit_job *job,
                                      vlit_draw *draw, vlit_d3d_pose *pose, vlit_error *error)
{
    static const vlit_d3d_layout absent = {0};
    const vlit_pose chosen = choose_pose(d3d, in);
    const bool posed = chosen.influences > 0 || chosen.tweened;
    if (posed && !pose)
        return INVALID("D3DRS_VERTEXBLEND moves these vertices; use vlit_d3d_describe_posed");

    const vlit_d3d_values *values = &d3d->values;
    const vlit_d3d_material *material = &values->material;
    const vlit_attribute *fields = in ? in->fields : absent.fields;
    const bool transformed = in && in->transformed;
    *draw = (vlit_draw){
        .vertices = {fields[VLIT_D3D_POSITION],
                     fields[VLIT_D3D_NORMAL],
                     {fields[VLIT_D3D_DIFFUSE], fields[VLIT_D3D_SPECULAR]}},
        .vertex_count = count,
        .material = {material->Diffuse, material->Ambient, material->Specular, material->Emissive,
                     material->Power},
        /* Transformed vertices are lit and fogged already, so their colours pass through. */
        .state = transformed ? (vlit_state){0} : vlit_d3d_render_states_translate(values),
        .diffuse = as_output(&(out ? out : &absent)->fields[VLIT_D3D_DIFFUSE]),
        .specular = as_output(&(out ? out : &absent)->fields[VLIT_D3D_SPECULAR]),
    };
    const bool moved = !transformed && chosen.influences == 0;
    memcpy(draw->world, moved ? values->transforms[VLIT_D3D_WORLD] : IDENTITY, sizeof draw->world);
    if (posed) {
        keep_pose(values, fields, &chosen, pose);
        draw->pose = &pose->pose;
        draw->vertices.pose = &pose->attributes;
    }
    *job = (vlit_job){
        .lights = d3d->lights.items,
        .light_count = d3d->lights.count,
        .draws = draw,
        .draw_count = 1,
    };
    memcpy(job->view, values->transforms[VLIT_D3D_VIEW], sizeof job->view);
    return VLIT_OK;
}

static void move_attribute(vlit_attribute *attribute, const vlit_attribute *field)
{
    attribute->data = field->data;
    attribute->offset = field->offset;
}

static void move_output(vlit_output *output, const vlit_attribute *field)
{
    output->data = (void *)field->data;
    output->offset = field->offset;
}

void vlit_d3d_move_draw(const vlit_d3d_layout *in, const vlit_d3d_layout *out, uint64_t count,
                        vlit_draw *draw, vlit_d3d_pose *pose)
{
    draw->vertex_count = count;
    move_attribute(&draw->vertices.position, &in->fields[VLIT_D3D_POSITION]);
    move_attribute(&draw->vertices.normal, &in->fields[VLIT_D3D_NORMAL]);
    move_attribute(&draw->vertices.colors[0], &in->fields[VLIT_D3D_DIFFUSE]);
    move_attribute(&draw->vertices.colors[1], &in->fields[VLIT_D3D_SPECULAR]);
    move_output(&draw->diffuse, &out->fields[VLIT_D3D_DIFFUSE]);
    move_output(&draw->specular, &out->fields[VLIT_D3D_SPECULAR]);
    if (draw->pose)
        pose->attributes = pose_attributes(in->fields, pose->attributes.indices.format);
}

static vlit_result describe(const vlit_d3d *d3d, const vlit_d3d_input *input,
                            const vlit_d3d_output *output, uint64_t count, vlit_job *job,
                            vlit_draw *draw, vlit_d3d_pose *pose, vlit_error *error)
{
    VLIT_REQUIRE(d3d, error);
    VLIT_REQUIRE(job, error);
    VLIT_REQUIRE(draw, error);
    vlit_d3d_layout in, out;
    if (input)
        VLIT_TRY(vlit_d3d_lay_out_input(d3d, input, count, &in, error));
    if (output)
        VLIT_TRY(vlit_d3d_lay_out_output(output, count, &out, error));
    return vlit_d3d_describe_layouts(d3d, input ? &in : NULL, output ? &out : NULL, count, job,
                                     draw, pose, error);
}

vlit_result vlit_d3d_describe(const vlit_d3d *d3d, const vlit_d3d_input *input,
                              const vlit_d3d_output *output, uint64_t count, vlit_job *job,
                              vlit_draw *draw, vlit_error *error)
{
    return describe(d3d, input, output, count, job, draw, NULL, error);
}

vlit_result vlit_d3d_describe_posed(const vlit_d3d *d3d, const vlit_d3d_input *input,
                                    const vlit_d3d_output *output, uint64_t count, vlit_job *job,
                                    vlit_draw *draw, vlit_d3d_pose *pose, vlit_error *error)
{
    VLIT_REQUIRE(pose, error);
    return describe(d3d, input, output, count, job, draw, pose, error);
}
