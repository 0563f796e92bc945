/* A GLB's materials: unlit, so that a viewer shows the texture times the baked colour. */
#ifndef VLIT_CLI_BAKE_MATERIALS_H
#define VLIT_CLI_BAKE_MATERIALS_H

#include "bake/document.h"
#include "scene/scene.h"

/* One of the scene's images, as the file is to hold it. */
typedef struct glb_image {
    bool used;
    byte_array bytes;      /* none if it is left out */
    bool converted;        /* then the bytes are its own, and otherwise the scene's */
    const char *extension; /* that a texture needs to use it; or null */
    json_int_t index;
} glb_image;

/* Gives each image that a part uses the next bytes of the buffer, in the scene's order, and warns
 * of those that cannot be read. Returns one for each of the scene's, or null for lack of memory. */
glb_image *glb_images_add(glb_document *d, const scene *s);
void glb_images_free(glb_image *images, const scene *s);

/* Parts that look the same share one. Returns its index. */
json_int_t glb_material_add(glb_document *d, const glb_image *images, const mesh_surface *surface);

#endif
