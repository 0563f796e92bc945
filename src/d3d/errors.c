/* The rules of a draw are checked once, in src/model, which names the fields of a vlit_job. A
 * caller of vlit/d3d.h has never seen that job, so those names are translated here. */
#include "d3d/errors.h"

#include "model/host.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct translation {
    const char *ours, *theirs;
    const char *declared; /* for vertices that a declaration describes, if that differs */
} translation;

/* The first that matches is taken, so a name comes before its prefixes. */
static const translation NAMES[] = {
    {"draws[0].", ""},
    {"vertices.position", "input's D3DFVF_XYZ", "input's D3DDECLUSAGE_POSITION"},
    {"vertices.normal", "input's D3DFVF_NORMAL", "input's D3DDECLUSAGE_NORMAL"},
    {"vertices.colors[0]", "input's D3DFVF_DIFFUSE", "input's D3DDECLUSAGE_COLOR 0"},
    {"vertices.colors[1]", "input's D3DFVF_SPECULAR", "input's D3DDECLUSAGE_COLOR 1"},
    {"vertices.pose->weights", "input's D3DFVF_XYZB", "input's D3DDECLUSAGE_BLENDWEIGHT"},
    {"vertices.pose->indices", "input's D3DFVF_LASTBETA", "input's D3DDECLUSAGE_BLENDINDICES"},
    {"vertices.pose->position2", "input's D3DDECLUSAGE_POSITION 1"},
    {"vertices.pose->normal2", "input's D3DDECLUSAGE_NORMAL 1"},
    {"diffuse", "output's D3DFVF_DIFFUSE"},
    {"specular", "output's D3DFVF_SPECULAR"},
    {"material.diffuse", "material.Diffuse"},
    {"material.ambient", "material.Ambient"},
    {"material.specular", "material.Specular"},
    {"material.emissive", "material.Emissive"},
    {"material.power", "material.Power"},
    {"state.fog.start", "D3DRS_FOGSTART"},
    {"state.fog.end", "D3DRS_FOGEND"},
    {"state.fog.density", "D3DRS_FOGDENSITY"},
    {"pose->tween", "D3DRS_TWEENFACTOR"},
    {"world[", "D3DTS_WORLD["},
    {"view[", "D3DTS_VIEW["},
};

static const char *after(const char *text, const char *prefix)
{
    const size_t length = strlen(prefix);
    return strncmp(text, prefix, length) == 0 ? text + length : NULL;
}

static void append(vlit_error *to, const char *text, size_t length)
{
    const size_t used = strlen(to->message);
    snprintf(to->message + used, sizeof to->message - used, "%.*s", (int)length, text);
}

/* Appends the translation of the name that `text` starts with, and gives what follows the name.
 * Null if it starts with none. */
static const char *translate(const char *text, bool declared, vlit_error *to)
{
    const char *rest = after(text, "pose->matrices[");
    if (rest) {
        char *end = NULL, name[48];
        snprintf(name, sizeof name, "D3DTS_WORLDMATRIX(%lu)", strtoul(rest, &end, 10));
        append(to, name, strlen(name));
        return *end ? end + 1 : end;
    }
    for (const translation *name = NAMES; name < NAMES + VLIT_COUNT(NAMES); name++) {
        rest = after(text, name->ours);
        if (!rest)
            continue;
        const char *theirs = declared && name->declared ? name->declared : name->theirs;
        append(to, theirs, strlen(theirs));
        /* A vlit_format's number would mean nothing to the caller. */
        const char *wrong_format = after(rest, ".format is ");
        if (wrong_format) {
            static const char reason[] = " has a Type that is not one for this usage";
            append(to, reason, sizeof reason);
            return wrong_format + strlen(wrong_format);
        }
        if (*rest == '.' && strchr(theirs, ' ')) {
            append(to, ": ", 2);
            return rest + 1;
        }
        return rest;
    }
    return NULL;
}

void vlit_d3d_reword(const vlit_d3d_input *input, vlit_error *error)
{
    if (!error)
        return;
    vlit_error reworded = {""};
    bool at_name = true;
    for (const char *text = error->message; *text;) {
        const char *rest = at_name ? translate(text, input && input->declaration, &reworded) : NULL;
        if (!rest)
            append(&reworded, text, 1);
        text = rest ? rest : text + 1;
        at_name = rest ? text[-1] == '.' : isspace((unsigned char)text[-1]);
    }
    *error = reworded;
}
