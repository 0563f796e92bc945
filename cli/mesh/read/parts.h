/* Adding geometries, instances and images to the model, within the limits. */
#ifndef VLIT_CLI_MESH_READ_PARTS_H
#define VLIT_CLI_MESH_READ_PARTS_H

#include "mesh/read/reader.h"

/* The model's last, filled with zeros; or null. `attributes` are geometry_attribute bits. */
mesh_geometry *parts_add_geometry(reader *r, size_t vertex_count, size_t triangle_count,
                                  unsigned attributes);

/* For a format that lists its vertices: makes the normals that are missing. */
bool parts_mend_listed(reader *r, mesh_geometry *geometry);
/* For a geometry with a vertex for every corner: joins equal ones first. */
bool parts_mend_corners(reader *r, mesh_geometry *geometry);

bool parts_within_limits(reader *r, size_t parts, uint64_t vertices, uint64_t triangles);

/* An instance of the last geometry, where it is, with no material. */
mesh_instance parts_instance(const reader *r);
/* An empty `name` stands for the file's. A texture is dropped if there is nowhere to read it. */
bool parts_add_instance(reader *r, const mesh_instance *instance, const char *name);

/* Repeated, and not transformed. */
mesh_texture parts_texture(size_t image);
/* The image's index among the model's; or, after a warning, READER_NONE. */
size_t parts_add_image(reader *r, const char *name, byte_array bytes);
size_t parts_add_image_file(reader *r, const char *beside, const char *name);

/* In the formats that predate glTF 2, black under a texture means that the texture has the colour.
 * Grey stands in for it. */
void parts_brighten_under_texture(vlit_color *diffuse);

#endif
