#include "mesh/formats/x/meshes.h"

#include "mesh/formats/x/vertex_data.h"

#include <inttypes.h>
#include <string.h>

bool x_pass_over(x_tokens *in, const x_object *object)
{
    static const char harmless[] =
        "template Header XSkinMeshHeader VertexDuplicationIndices "
        "FaceAdjacency AnimationOptions KeyValuePair ObjectMatrixComment";
    if (object->type.length == 0) {
        reader_leave_out(in->reader, "the reference to \"%.40s\"", object->name);
        return true;
    }
    if (!word_is_among(object->type, harmless))
        reader_leave_out(in->reader, "\"%.*s\" objects", WORD_QUOTE(object->type));
    return x_close(in);
}

bool x_read_material(x_tokens *in, x_material *material)
{
    float v[11];
    TRY(x_floats(in, "numbers of a material", COUNT_OF(v), v));
    /* Programs that never switched blending on left the alpha at 0, and meant opaque. */
    const vlit_color diffuse = {v[0], v[1], v[2], v[3] == 0 ? 1 : v[3]};
    *material = (x_material){.colors = {.diffuse = diffuse,
                                        .power = v[4],
                                        .specular = {v[5], v[6], v[7], 1},
                                        .emissive = {v[8], v[9], v[10], 1}}};
    for (x_object child; x_next_object(in, &child);) {
        if (word_is(child.type, "TextureFilename") && !material->texture) {
            const char *name = x_file_name(in, "names of textures");
            TRY(name && x_close(in));
            material->texture = *name ? name : NULL;
        } else {
            TRY(x_pass_over(in, &child));
        }
    }
    return !in->reader->failed;
}

/* A count, and then that many of `width` numbers each; or null. */
static void *read_vectors(x_tokens *in, const char *what, size_t width, uint32_t *count)
{
    float *values = x_count(in, what, count)
                        ? reader_allocate(in->reader, *count, width * sizeof *values)
                        : NULL;
    return values && x_floats(in, what, *count * width, values) ? values : NULL;
}

static bool read_faces(x_tokens *in, const char *what, size_t vertex_count, x_faces *faces)
{
    TRY(x_count(in, what, &faces->count));
    TRY(faces->sizes = reader_allocate(in->reader, faces->count, sizeof *faces->sizes));
    for (size_t i = 0; i < faces->count; i++) {
        TRY(x_integer(in, what, &faces->sizes[i]));
        for (uint32_t k = 0, index = 0; k < faces->sizes[i]; k++)
            TRY(x_index(in, what, vertex_count, &index) &&
                READER_APPEND(in->reader, faces->corners, index));
    }
    return true;
}

static bool read_normals(x_tokens *in, x_mesh *mesh)
{
    uint32_t count = 0;
    x_faces faces = {0};
    vlit_vec3 *normals = read_vectors(in, "normals", 3, &count);
    TRY(normals && read_faces(in, "faces of normals", count, &faces));
    if (count == 0)
        return true;
    mesh->normals = normals;
    mesh->normal_corners = faces.corners.items;
    if (faces.corners.count == 0 && count == mesh->vertex_count)
        return true;
    return (faces.corners.count > 0 && faces.count == mesh->faces.count &&
            memcmp(faces.sizes, mesh->faces.sizes, faces.count * sizeof *faces.sizes) == 0) ||
           X_FAIL(in, "the faces of a mesh's normals are not those of the mesh");
}

static bool read_texcoords(x_tokens *in, x_mesh *mesh)
{
    uint32_t count = 0;
    float *texcoords = read_vectors(in, "texture coordinates", 2, &count);
    TRY(texcoords);
    if (count > 0 && count != mesh->vertex_count)
        return X_FAIL(in, "a mesh has %" PRIu32 " texture coordinates for %" PRIu32 " vertices",
                      count, mesh->vertex_count);
    if (count > 0 && !mesh->texcoords)
        mesh->texcoords = texcoords;
    return true;
}

/* A short list of faces' materials goes on with its last. */
static bool read_material_list(x_tokens *in, x_mesh *mesh)
{
    reader *r = in->reader;
    const char *what = "materials of faces";
    uint32_t declared = 0;
    uint32_t listed = 0;
    uint32_t last = 0;
    TRY(x_integer(in, what, &declared) && x_count(in, what, &listed));
    TRY(mesh->face_materials = reader_allocate(r, mesh->faces.count, sizeof(uint32_t)));
    for (size_t i = 0; i < listed || i < mesh->faces.count; i++) {
        TRY(i >= listed || x_index(in, what, declared > 0 ? declared : 1, &last));
        if (i < mesh->faces.count)
            mesh->face_materials[i] = last;
    }
    mesh->materials.count = 0;
    for (x_object child; x_next_object(in, &child);) {
        x_material material = {child.name};
        if (child.type.length == 0 || word_is(child.type, "Material"))
            TRY((child.type.length == 0 || x_read_material(in, &material)) &&
                READER_APPEND(r, mesh->materials, material));
        else
            TRY(x_pass_over(in, &child));
    }
    for (size_t i = 0; mesh->materials.count > 0 && i < mesh->faces.count; i++) {
        if (mesh->face_materials[i] >= mesh->materials.count)
            return X_FAIL(in, "face %zu has the material %" PRIu32 ", which is out of range", i,
                          mesh->face_materials[i]);
    }
    return !r->failed;
}

static bool read_bone(x_tokens *in, x_mesh *mesh)
{
    const char *what = "weights of a bone";
    x_bone bone = {x_string(in, what)};
    TRY(bone.frame && x_count(in, what, &bone.count));
    TRY(bone.vertices = reader_allocate(in->reader, bone.count, sizeof *bone.vertices));
    TRY(bone.weights = reader_allocate(in->reader, bone.count, sizeof *bone.weights));
    for (size_t i = 0; i < bone.count; i++)
        TRY(x_index(in, what, mesh->vertex_count, &bone.vertices[i]));
    return x_floats(in, what, bone.count, bone.weights) && x_doubles(in, what, 16, bone.offset.m) &&
           READER_APPEND(in->reader, mesh->bones, bone);
}

static bool read_child(x_tokens *in, const x_object *child, x_mesh *mesh)
{
    static const struct {
        const char *type;
        bool (*read)(x_tokens *in, x_mesh *mesh);
    } children[] = {{"MeshNormals", read_normals},       {"MeshTextureCoords", read_texcoords},
                    {"MeshVertexColors", x_read_colors}, {"SkinWeights", read_bone},
                    {"DeclData", x_read_declared},       {"FVFData", x_read_fvf}};
    for (size_t i = 0; i < COUNT_OF(children); i++) {
        if (word_is(child->type, children[i].type))
            return children[i].read(in, mesh) && x_close(in);
    }
    return word_is(child->type, "MeshMaterialList") ? read_material_list(in, mesh)
                                                    : x_pass_over(in, child);
}

bool x_read_mesh(x_tokens *in, x_mesh *mesh)
{
    TRY(x_count(in, "vertices", &mesh->vertex_count));
    TRY(mesh->positions = reader_allocate(in->reader, mesh->vertex_count, sizeof(wide_point)));
    for (size_t i = 0; i < mesh->vertex_count; i++)
        TRY(x_doubles(in, "vertices", 3, mesh->positions[i].xyz));
    TRY(read_faces(in, "faces", mesh->vertex_count, &mesh->faces));
    for (x_object child; x_next_object(in, &child);)
        TRY(read_child(in, &child, mesh));
    mesh->texcoords = mesh->texcoords ? mesh->texcoords : mesh->packed_texcoords;
    return !in->reader->failed;
}
