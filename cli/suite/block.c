#include "suite/block.h"

#include "suite/encode.h"

#include <stdlib.h>
#include <string.h>

enum {
    GAP = 4, /* bytes in each record that nothing may write */
    FILLER = 0xa5
};

static draw_fields fields_of(vlit_draw *draw, draw_extras *extras)
{
    vlit_vertices *v = &draw->vertices;
    vlit_pose_attributes *pose = &extras->attributes;
    return (draw_fields){
        {&v->position, &v->normal, &v->colors[0], &v->colors[1], &v->colors[2], &v->colors[3],
         &pose->weights, &pose->indices, &pose->position2, &pose->normal2},
        {&draw->diffuse, &draw->specular, &extras->geometry.position, &extras->geometry.normal}};
}

draw_fields draw_copy(const vlit_draw *from, vlit_draw *to, draw_extras *extras)
{
    *to = *from;
    *extras = (draw_extras){0};
    if (from->pose) {
        extras->pose = *from->pose;
        to->pose = &extras->pose;
    }
    if (from->vertices.pose) {
        extras->attributes = *from->vertices.pose;
        to->vertices.pose = &extras->attributes;
    }
    if (from->geometry) {
        extras->geometry = *from->geometry;
        to->geometry = &extras->geometry;
    }
    return fields_of(to, extras);
}

static vlit_output as_output(vlit_attribute field, uint64_t first)
{
    return (vlit_output){(void *)field.data, field.stride, field.format, NULL,
                         field.offset + first * field.stride};
}

/* Appends an array of records, each of which holds fields `first` to `end`. */
static void add_records(block *b, int first, int end, size_t count, uint32_t gap)
{
    uint32_t stride = 0;
    for (int i = first; i < end; i++) {
        b->fields[i].offset = b->size + stride;
        stride += vlit_format_size(b->fields[i].format);
    }
    for (int i = first; i < end; i++)
        b->fields[i].stride = stride + gap;
    b->size += count * (stride + gap) + GAP;
}

static void plan_block(trial *t, block *b)
{
    vlit_draw draw;
    draw_extras extras;
    const draw_fields of = draw_copy(&t->draw, &draw, &extras);
    for (int i = 0; i < ATTRIBUTES; i++)
        b->fields[i].format = of.attributes[i]->format;
    for (int i = 0; i < OUTPUTS; i++)
        b->fields[ATTRIBUTES + i].format = of.outputs[i]->format;
    if (t->layout == TRIAL_PLANAR) {
        for (int i = 0; i < FIELDS; i++)
            add_records(b, i, i + 1, t->vertex_count, 0);
    } else if (t->layout == TRIAL_IN_PLACE) {
        add_records(b, 0, FIELDS, t->vertex_count, GAP);
    } else {
        const uint32_t odd = t->layout == TRIAL_UNALIGNED;
        b->size = odd;
        add_records(b, 0, ATTRIBUTES, t->vertex_count, odd);
        add_records(b, ATTRIBUTES, FIELDS, t->vertex_count, odd);
    }
}

static void fill_block(const trial *t, block *b)
{
    memset(b->bytes, FILLER, b->size);
    for (size_t i = 0; i < t->vertex_count; i++) {
        const trial_vertex *v = &t->vertices[i];
        /* The fourth component of a position or a normal must be ignored. */
        float values[ATTRIBUTES][4] = {{v->position.x, v->position.y, v->position.z, 0.5f},
                                       {v->normal.x, v->normal.y, v->normal.z, -0.3f},
                                       [8] = {v->position2.x, v->position2.y, v->position2.z, 0.2f},
                                       {v->normal2.x, v->normal2.y, v->normal2.z, 0.7f}};
        memcpy(values + 2, v->colors, sizeof v->colors);
        memcpy(values + 6, v->weights, sizeof v->weights);
        memcpy(values + 7, v->indices, sizeof v->indices);
        for (int k = 0; k < ATTRIBUTES; k++)
            encode_element(b->fields[k].format, values[k],
                           b->bytes + b->fields[k].offset + i * b->fields[k].stride);
    }
    memcpy(b->before, b->bytes, b->size);
    for (int k = 0; k < FIELDS; k++)
        b->fields[k].data = b->fields[k].format ? b->bytes : NULL;
}

static void make_draws(trial *t, block *b)
{
    for (size_t i = 0; i < t->draw_count; i++) {
        vlit_draw *draw = &b->draws[i];
        const draw_fields of = draw_copy(&t->draw, draw, &b->extras[i]);
        for (int k = 0; k < ATTRIBUTES; k++)
            *of.attributes[k] = b->fields[k];
        draw->first_vertex = t->vertex_count * i / t->draw_count;
        draw->vertex_count = t->vertex_count * (i + 1) / t->draw_count - draw->first_vertex;
        for (int k = 0; k < OUTPUTS; k++)
            *of.outputs[k] = as_output(b->fields[ATTRIBUTES + k], draw->first_vertex);
        if (t->vary)
            t->vary(t, i, draw);
    }
    t->job.draws = b->draws;
    t->job.draw_count = t->draw_count;
}

bool block_create(block *b, trial *t)
{
    *b = (block){0};
    plan_block(t, b);
    b->bytes = malloc(b->size);
    b->before = malloc(b->size);
    b->draws = calloc(t->draw_count, sizeof *b->draws);
    b->extras = calloc(t->draw_count, sizeof *b->extras);
    if (!b->bytes || !b->before || !b->draws || !b->extras)
        return false;
    fill_block(t, b);
    make_draws(t, b);
    return true;
}

void block_destroy(block *b)
{
    vlit_mesh_destroy(b->mesh);
    free(b->extras);
    free(b->draws);
    free(b->before);
    free(b->bytes);
}

static void blank_output(const vlit_output *out, uint64_t count)
{
    for (uint64_t i = 0; out->format && i < count; i++)
        memset(output_element(out, i), FILLER, vlit_format_size(out->format));
}

bool block_is_intact(block *b, const trial *t)
{
    for (size_t i = 0; i < t->draw_count; i++) {
        const draw_fields of = fields_of(&b->draws[i], &b->extras[i]);
        for (int k = 0; k < OUTPUTS; k++)
            blank_output(of.outputs[k], b->draws[i].vertex_count);
    }
    return memcmp(b->bytes, b->before, b->size) == 0;
}
